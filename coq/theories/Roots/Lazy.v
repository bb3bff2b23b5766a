(** Caches without state. A coinductive value is computed when it is first inspected, and only
    once, both in the extracted program and in Coq's virtual machine. *)
From Coq Require Import BinNums.
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.
Local Set Warnings "-non-recursive".

Section Lazy.
Variable A : Type.

CoInductive delayed := Delayed of A.

CoFixpoint delay (job : unit -> A) : delayed := Delayed (job tt).

Definition force (d : delayed) : A := let: Delayed x := d in x.

(** * Iterates *)

(** Extraction delays only the constructor of a coinductive value, and not a [let] before it, so
    each member is delayed by itself. *)
CoInductive stream := Next of delayed & stream.

CoFixpoint successors (next : A -> A) (last : delayed) : stream :=
  let first := delay (fun _ => next (force last)) in Next first (successors next first).

(** [next x], [next (next x)], and so on. *)
Definition iterates (next : A -> A) (x : A) : stream := successors next (Delayed x).

Fixpoint stream_nth (s : stream) (n : nat) : A :=
  let: Next x rest := s in if n is n.+1 then stream_nth rest n else force x.

Lemma stream_nth_iterates next x n : stream_nth (iterates next x) n = iter n.+1 next x.
Proof.
rewrite /iterates -[x in RHS]/(force (Delayed x)).
by elim: n (Delayed x) => // n IH last; rewrite iterSr [LHS]IH.
Qed.

(** * Functions that remember their values *)

CoInductive values := Values of delayed & values & values.

CoFixpoint tabulate (f : positive -> A) : values :=
  Values (delay (fun _ => f xH))
         (tabulate (fun key => f (xO key))) (tabulate (fun key => f (xI key))).

Fixpoint value_at (t : values) (key : positive) : A :=
  let: Values here even odd := t in
  match key with xH => force here | xO key => value_at even key | xI key => value_at odd key end.

Record memo := Memo { memo_zero : delayed; memo_positive : values }.

Definition remember (f : N -> A) : memo :=
  Memo (delay (fun _ => f N0)) (tabulate (fun key => f (Npos key))).

Definition recall (m : memo) (key : N) : A :=
  if key is Npos key then value_at (memo_positive m) key else force (memo_zero m).

Lemma recall_remember f key : recall (remember f) key = f key.
Proof.
suff tabulated g k : value_at (tabulate g) k = g k by case: key => //= key; rewrite tabulated.
by elim: k g => [k IH|k IH|] g //=; rewrite IH.
Qed.

End Lazy.

Arguments recall : simpl never.
