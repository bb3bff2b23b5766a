(** A polynomial as a plain term: a sum of monomials, the greatest first. *)
From Coq Require Import BinNat QArith_base Reals.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Integers Tree Polynomial Spec Valuations.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Polynomials.
Context {Int : Integers}.
Variable is_boolean : name -> bool.

Definition integer_term (n : Z) := Number (inject_Z n).

Definition variable_term (w : var) :=
  let x := N.of_nat w in
  if is_boolean x then IteTerm (BoolVar x) (integer_term (Zpos xH)) (integer_term (Zneg xH))
  else Var x.

Definition joined_by (join : term -> term -> term) (none : Z) :=
  fix loop ts :=
    match ts with [::] => integer_term none | [:: t] => t | t :: rest => join t (loop rest) end.

Definition sum_term := joined_by Add Z0.
Definition product_term := joined_by Mul (Zpos xH).

Definition with_power w (exponent : nat) (factors : seq term) :=
  if exponent is 0%N then factors else Pow (variable_term w) exponent :: factors.

(** Puts the monomials of [t], each times [factors], before [found]. *)
Fixpoint monomials (t : tree) (factors found : seq term) : seq term :=
  match t with
  | Constant c =>
      if ieqb c izero then found
      else product_term (if ieqb c ione then factors else integer_term (to_Z c) :: factors) :: found
  | Powers w cs =>
      let fix each exponent cs found :=
        if cs is c :: rest
        then each exponent.+1 rest (monomials c (with_power w exponent factors) found) else found in
      each 0%N cs found
  end.

Definition polynomial_term (p : mpoly) := sum_term (monomials (tree_of p) [::] [::]).

Variables (by_zero : R -> R) (v : valuation).
Local Notation value := (value by_zero v).
Local Notation e := (point_of is_boolean v).

Lemma integer_term_value n : value (integer_term n) = IZR n.
Proof. by rewrite -[LHS]/(Rmult (IZR n) (Rinv 1)) Rinv_1 Rmult_1_r. Qed.

Lemma variable_term_value w : value (variable_term w) = e w.
Proof.
rewrite /variable_term /point_of; case: is_boolean => //.
rewrite -[LHS]/(if whether _ then value (integer_term _) else value (integer_term _)).
by rewrite !integer_term_value (sameP (whetherP _) idP).
Qed.

Lemma sum_term_value ts : value (sum_term ts) = \sum_(t <- ts) value t.
Proof.
elim: ts => [|t [_|s ts IH]]; first by rewrite big_nil integer_term_value.
  by rewrite big_seq1.
by rewrite big_cons -IH.
Qed.

Lemma product_term_value ts : value (product_term ts) = \prod_(t <- ts) value t.
Proof.
elim: ts => [|t [_|s ts IH]]; first by rewrite big_nil integer_term_value.
  by rewrite big_seq1.
by rewrite big_cons -IH.
Qed.

Lemma with_power_value w exponent factors :
  \prod_(t <- with_power w exponent factors) value t =
    e w ^+ exponent * \prod_(t <- factors) value t.
Proof.
by case: exponent => [|n]; rewrite ?mul1r // big_cons -variable_term_value -RpowE.
Qed.

Lemma monomials_value t factors found : \sum_(m <- monomials t factors found) value m =
  tree_eval e t * \prod_(f <- factors) value f + \sum_(m <- found) value m.
Proof.
elim: t factors found => [c|w cs each] factors found /=.
  rewrite !ieqbE ival0 ival1; case: eqP => [->|_]; first by rewrite mul0r add0r.
  rewrite big_cons product_term_value.
  by case: eqP => [->|_]; rewrite ?mul1r // big_cons integer_term_value.
rewrite -[horner_rec _ _]mulr1 -[X in horner_rec _ _ * X](expr0 (e w)).
elim: each 0%N found => [|c rest first _ IH] exponent found /=; first by rewrite !mul0r add0r.
by rewrite IH first with_power_value exprS addrA !mulrDl !mulrA.
Qed.

Lemma polynomial_term_value p : value (polynomial_term p) = peval e p.
Proof. by rewrite sum_term_value monomials_value !big_nil mulr1 addr0. Qed.

End Polynomials.
