(** Polynomials over the integers in recursive form, as plain data. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Integers.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Tree.
Context {Int : Integers}.

(** The coefficients are listed by rising degree. *)
Unset Elimination Schemes.
Inductive tree := Constant of integer | Powers of var & seq tree.
Set Elimination Schemes.

Lemma tree_ind (P : tree -> Prop) :
  (forall c, P (Constant c)) -> (forall v cs, List.Forall P cs -> P (Powers v cs)) -> forall t, P t.
Proof.
move=> constant powers; fix IH 1 => -[c|v cs]; first exact: constant.
by apply: powers; elim: cs => [|c cs rest]; constructor; [apply: IH | apply: rest].
Qed.

Fixpoint tree_eval (e : point) (t : tree) : R :=
  match t with
  | Constant c => ival c
  | Powers v cs => horner_rec (map (tree_eval e) cs) (e v)
  end.

Definition tree_zero := Constant izero.

Definition tree_is_zero t := if t is Constant c then ieqb c izero else false.

(** One more than the main variable. *)
Definition tree_height t := if t is Powers v _ then v.+1 else 0%N.

(** There are at least two coefficients, in smaller variables, and the last is not zero. So equal
    polynomials have equal trees. *)
Fixpoint canonical t :=
  if t is Powers v cs then
    [&& all (fun c => canonical c && (tree_height c <= v)%N) cs, (1 < size cs)%N
      & ~~ tree_is_zero (last tree_zero cs)]
  else true.

End Tree.
