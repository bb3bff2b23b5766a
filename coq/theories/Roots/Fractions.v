(** Fractions that are only compared and substituted, so they are never brought to lowest terms. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Signs Integers Polynomial Coefficients Certificate.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Fractions.
Context {Int : Integers}.
Implicit Types (a b : fraction) (p : mpoly).

Definition fvalue a : R := ival (numerator a) / ival (denominator a).

Definition well_formed a := iltb izero (denominator a).

Definition fraction_lt a b :=
  iltb (imul (numerator a) (denominator b)) (imul (numerator b) (denominator a)).

(** A positive multiple of the polynomial at [v = a]. *)
Definition at_fraction v a p :=
  if below v p then p else substitute v (numerator a) (denominator a) p.

Lemma well_formedE a : well_formed a = (0 < ival (denominator a)).
Proof. by rewrite /well_formed iltbE ival0. Qed.

Lemma fraction_ltE a b : well_formed a -> well_formed b -> fraction_lt a b = (fvalue a < fvalue b).
Proof.
rewrite !well_formedE /fraction_lt iltbE !ival_mul => a0 b0.
by rewrite ltr_pdivl_mulr // [in RHS]mulrAC ltr_pdivr_mulr.
Qed.

Lemma at_fraction_eval v a p : well_formed a ->
  exists2 c, 0 < c & forall e, peval e (at_fraction v a p) = c * peval (update e v (fvalue a)) p.
Proof.
rewrite well_formedE /at_fraction => a0; case: ifP => [low|_].
  by exists 1 => [|e]; rewrite ?ltr01 // mul1r below_update.
by exists (ival (denominator a) ^+ degree v p) => [|e]; rewrite ?exprn_gt0 ?substitute_eval ?gt_eqF.
Qed.

Lemma at_fraction_sign e v a p : well_formed a ->
  sign_of (peval e (at_fraction v a p)) = sign_of (along e v p).[fvalue a].
Proof.
case/(at_fraction_eval v p) => c c0 ->.
by rewrite sign_of_mul (sign_of_gt0 c0) along_horner; case: sign_ofP.
Qed.

Lemma below_at_fraction n v a p : well_formed a -> below n p -> below n (at_fraction v a p).
Proof.
by rewrite well_formedE /at_fraction => a0 low; case: ifP; rewrite // below_substitute ?gt_eqF.
Qed.

End Fractions.
