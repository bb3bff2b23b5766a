(** Finite sets as rising lists. Only their members matter to soundness; the order gives equal sets
    equal lists. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

Section Sets.
Variables (T : eqType) (order : rel T).

(** Drops each member that equals the next. *)
Fixpoint squeeze (xs : seq T) : seq T :=
  if xs is x :: rest then
    if rest is y :: _ then (if x == y then squeeze rest else x :: squeeze rest) else xs
  else [::].

Definition set_of (xs : seq T) := squeeze (sort order xs).

Definition union (xs ys : seq T) := squeeze (merge order xs ys).

Lemma mem_squeeze xs : squeeze xs =i xs.
Proof.
elim: xs => [|x [|y rest] IH] // z; rewrite [RHS]in_cons -IH [squeeze (x :: _)]/=.
by case: (x =P y) => [->|//]; rewrite -[LHS]/(z \in squeeze (y :: rest)) IH !inE orbA orbb.
Qed.

Lemma mem_set_of xs : set_of xs =i xs.
Proof. by move=> x; rewrite mem_squeeze mem_sort. Qed.

Lemma mem_union xs ys : union xs ys =i xs ++ ys.
Proof. by move=> x; rewrite mem_squeeze mem_merge. Qed.

Lemma all_set_of P xs : all P (set_of xs) = all P xs.
Proof. exact/eq_all_r/mem_set_of. Qed.

Lemma all_union P xs ys : all P (union xs ys) = all P xs && all P ys.
Proof. by rewrite -all_cat; apply/eq_all_r/mem_union. Qed.

End Sets.

Definition var_set : seq nat -> seq nat := set_of leq.
Definition id_set : seq N -> seq N := set_of N.leb.
Definition id_union : seq N -> seq N -> seq N := union N.leb.
