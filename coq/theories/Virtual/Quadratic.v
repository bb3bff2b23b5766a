(** The roots of [a x^2 + b x + c], named by the slope there, and the signs of surds. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring.
From Certqe Require Import Points Signs.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** A double root is both [Rising] and [Falling]. *)
Variant root_spec := Linear of signs | Rising | Falling.

Definition are_slopes s := match s with SLt | SGt | SNe => true | _ => false end.

Definition proper_spec spec := if spec is Linear slopes then are_slopes slopes else true.

(** The roots at which the slope is zero or has one of these signs. *)
Definition root_specs (slopes : signs) : seq root_spec :=
  match slopes with
  | SLt => [:: Linear SLt; Falling]
  | SGt => [:: Linear SGt; Rising]
  | SNe => [:: Linear SNe; Rising; Falling]
  | _ => [::]
  end.

Section Roots.
Variables a b c : R.

Definition discriminant := b * b - 4%:R * a * c.

Definition root_exists spec : bool :=
  if spec is Linear slopes then (a == 0) && has_sign slopes b else (a != 0) && (0 <= discriminant).

Definition root_value spec : R :=
  match spec with
  | Linear _ => - c / b
  | Rising => (- b + Num.sqrt discriminant) / (2%:R * a)
  | Falling => (- b - Num.sqrt discriminant) / (2%:R * a)
  end.

Lemma quadratic_formula x w : a != 0 -> w ^+ 2 = discriminant -> x = (- b + w) / (2%:R * a) ->
  a * x * x + b * x + c = 0.
Proof.
move=> a0 square ->; transitivity ((w ^+ 2 - discriminant) / (4%:R * a)).
  by rewrite /discriminant; field.
by rewrite square subrr mul0r.
Qed.

Lemma named_root x slopes : are_slopes slopes -> (a != 0) || (b != 0) ->
  a * x * x + b * x + c = 0 -> has_sign (signs_or slopes SEq) (2%:R * a * x + b) ->
  exists2 spec, List.In spec (root_specs slopes) & root_exists spec /\ root_value spec = x.
Proof.
move=> proper + /(canRL (addKr _)); rewrite addr0 /root_exists /root_value /discriminant => + ->.
have [->|a0 _] := eqVneq a 0.
  rewrite mulr0 !mul0r !add0r has_sign_or /= => b0; rewrite (negPf b0) orbF => slope.
  by exists (Linear slopes); [case: (slopes) proper => //; left | split=> //; field].
set slope := 2%:R * a * x + b.
have -> : b * b - 4%:R * a * - (a * x * x + b * x) = slope ^+ 2 by rewrite /slope; ring.
rewrite sqr_ge0 sqrtr_sqr => allowed.
have [[listed /ger0_norm->]|[listed /ler0_norm->]] :
    List.In Rising (root_specs slopes) /\ 0 <= slope \/
    List.In Falling (root_specs slopes) /\ slope <= 0.
- by case: (slopes) proper allowed => //= _; last case/orP: (le_total 0 slope); auto 6.
- by exists Rising => //; split=> //; rewrite /slope; field.
by exists Falling => //; split=> //; rewrite /slope; field.
Qed.

End Roots.

(** * Surds

    Where [p^2 - q^2 w^2] is positive, [p + q w] has the sign of [p], and where it is negative, that
    of [q]. *)

Implicit Types p q w : R.

Definition surd_norm p q w := p * p - q * q * (w * w).

Lemma surd_le0 p q w : 0 <= w ->
  (p + q * w <= 0) = (p <= 0) && (0 <= surd_norm p q w) || (q <= 0) && (surd_norm p q w <= 0).
Proof.
have squares (x y : R) : (x * x <= y * y) = (`|x| <= `|y|).
  by rewrite -[RHS]ler_sqr ?nnegrE // !real_normK ?num_real.
move=> w0; rewrite subr_ge0 subr_le0 mulrACA !squares normrM (ger0_norm w0).
case: (ler0P p) => p0; case: (ler0P q) => q0 /=.
- by rewrite le_total ler_naddl // mulr_le0_ge0.
- by rewrite orbF -[RHS]subr_le0 opprK addrC.
- by rewrite mulNr -[RHS]subr_le0 opprK.
by rewrite lt_geF // ltr_paddr // mulr_ge0 // ltW.
Qed.

Lemma surd_ge0 p q w : 0 <= w ->
  (0 <= p + q * w) = (0 <= p) && (0 <= surd_norm p q w) || (0 <= q) && (surd_norm p q w <= 0).
Proof. by move=> /(surd_le0 (- p) (- q)); rewrite /surd_norm !mulrNN mulNr -opprD !oppr_le0. Qed.

Lemma surd_eq0 p q w : 0 <= w -> (p + q * w == 0) = (p * q <= 0) && (surd_norm p q w == 0).
Proof.
move=> w0; have -> : surd_norm p q w = (p + q * w) * (p - q * w) by rewrite /surd_norm; ring.
rewrite mulf_eq0 addr_eq0 subr_eq0; have [->|other] /= := eqVneq p (- (q * w)).
  by rewrite mulNr oppr_le0 mulrAC mulr_ge0 // -expr2 sqr_ge0.
case: (p =P q * w) other => [->|]; rewrite ?andbF //.
rewrite eq_sym eqNr mulf_eq0 andbT => /norP[q0 w_neq0].
by rewrite mulrAC -expr2 lt_geF // mulr_gt0 // lt_def ?sqrf_eq0 ?sqr_ge0 ?q0 ?w_neq0.
Qed.
