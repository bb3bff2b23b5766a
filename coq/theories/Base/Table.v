(** Finite maps from the numbers by which a certificate names its entries. *)
From Coq Require Import BinNums BinPos BinNat Nnat.
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

Section Table.
Variable A : Type.

Inductive trie := Tip | Fork of trie & option A & trie.

Fixpoint trie_get (t : trie) (key : positive) {struct key} : option A :=
  if t is Fork even here odd then
    match key with xH => here | xO key => trie_get even key | xI key => trie_get odd key end
  else None.

Fixpoint trie_set (t : trie) (key : positive) (x : A) {struct key} : trie :=
  match t, key with
  | Tip, xH => Fork Tip (Some x) Tip
  | Tip, xO key => Fork (trie_set Tip key x) None Tip
  | Tip, xI key => Fork Tip None (trie_set Tip key x)
  | Fork even _ odd, xH => Fork even (Some x) odd
  | Fork even here odd, xO key => Fork (trie_set even key x) here odd
  | Fork even here odd, xI key => Fork even here (trie_set odd key x)
  end.

Lemma trie_get_set t key x other :
  trie_get (trie_set t key x) other = if Pos.eqb other key then Some x else trie_get t other.
Proof.
have tip k : trie_get Tip k = None by case: k.
by elim: key t other => [k IH|k IH|] [|? ? ?] [o|o|] /=; rewrite ?IH ?tip.
Qed.

Record table := Table { at_zero : option A; at_positive : trie }.

Definition empty : table := Table None Tip.

Definition get (t : table) (key : N) : option A :=
  if key is Npos key then trie_get (at_positive t) key else at_zero t.

Definition put (t : table) (key : N) (x : A) : table :=
  if key is Npos key then Table (at_zero t) (trie_set (at_positive t) key x)
  else Table (Some x) (at_positive t).

Lemma get_empty key : get empty key = None.
Proof. by case: key => // -[]. Qed.

Lemma get_put t key x other :
  get (put t key x) other = if other == key then Some x else get t other.
Proof. by case: key other => [|key] [|other] //=; rewrite trie_get_set. Qed.

Fixpoint put_from (t : table) (first : N) (xs : seq A) : table :=
  if xs is x :: rest then put_from (put t first x) (N.succ first) rest else t.

(** Each member at its place, from 0. *)
Definition of_seq : seq A -> table := put_from empty N0.

Lemma get_of_seq xs key : get (of_seq xs) key = List.nth_error xs (N.to_nat key).
Proof.
suff general t first : get (put_from t first xs) key =
    if N.to_nat first <= N.to_nat key < N.to_nat first + size xs
    then List.nth_error xs (N.to_nat key - N.to_nat first) else get t key.
  rewrite general get_empty subn0 /=; case: ltnP => // /leP beyond.
  by symmetry; apply/List.nth_error_None.
elim: xs t first => [|x xs IH] t first /=; first by rewrite addn0; case: leqP.
rewrite IH get_put N2Nat.inj_succ addSnnS -(inj_eq N2Nat.inj).
case: (ltngtP (N.to_nat first) (N.to_nat key)) => [later|//|->] /=;
  first by rewrite -(subnSK later).
by rewrite subnn addnS ltnS leq_addr.
Qed.

End Table.

Arguments empty {A}.
Arguments get : simpl never.
Arguments put : simpl never.
