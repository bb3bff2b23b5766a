(** Paths in the space of the first [k] variables, and polynomials whose Lazard valuation is
    constant along them. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder.
From Certqe Require Import Families Points Signs Integers Polynomial Coefficients Kronecker.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition continuous k (g : R -> point) := forall v, (v < k)%N -> cont (g^~ v).

Definition still k (g : R -> point) := forall t, in01 t -> agree k (g t) (g 0).

(** The path over [g] whose coordinate [k] is [h]. *)
Definition lifted k (g : R -> point) (h : R -> R) t := update (g t) k (h t).

Lemma agree_update k a x : agree k (update a k x) a.
Proof. by move=> v /ltn_eqF/negbT/update_other. Qed.

Lemma agree_next k a b x : agree k a b -> agree k.+1 (update a k x) (update b k x).
Proof. by move=> same v; rewrite ltnS leq_eqVlt /update; case: eqP => // _ /same. Qed.

Lemma continuous_lifted k g h : continuous k g -> cont h -> continuous k.+1 (lifted k g h).
Proof.
move=> cont_g cont_h v; rewrite ltnS leq_eqVlt /lifted /update.
by case: eqP => // _ /cont_g.
Qed.

Lemma still_lifted k g h : still k g -> const h -> still k.+1 (lifted k g h).
Proof.
move=> still_g const_h t t01 v; rewrite ltnS leq_eqVlt /lifted /update.
by case: eqP => _ low; [apply: const_h | apply: still_g].
Qed.

Lemma coef0M (K : ringType) (P Q : {poly K}) : (P * Q)`_0 = P`_0 * Q`_0.
Proof. by rewrite coefM big_ord1. Qed.

Lemma const_sign (f : R -> R) :
  cont f -> const (fun t => f t == 0) -> const (fun t => sign_of (f t)).
Proof.
move=> cont_f zeros t t01; have [f0|f0] := eqVneq (f 0) 0.
  by move: (zeros t t01); rewrite f0 eqxx => /eqP->.
have /(const_sg cont_f)/(_ t t01) same : forall s, in01 s -> f s != 0 by move=> s /zeros->.
by rewrite /sign_of -sgr_lt0 -sgr_eq0 same sgr_lt0 sgr_eq0.
Qed.

Section Invariance.
Context {Int : Integers}.
Variable B : nat.
Hypothesis B_gt0 : (0 < B)%N.
Implicit Types (p q : mpoly) (g : R -> point).

Lemma family_curve k g v : continuous k g -> family (fun t => curve B k (g t) v).
Proof.
move=> cont_g; rewrite /curve; case: eqP => _; first exact: family_cst.
case: ltnP => [/cont_g/family_cont moving|_]; last exact: family_cst.
by apply: eq_family (familyD moving (family_cst _)) => t; rewrite polyCD.
Qed.

Lemma family_expand k g p : continuous k g -> family (fun t => expand B k (g t) p).
Proof.
move=> cont_g; apply: family_compose => [|v]; [exact: polynomial_peval | exact: family_curve].
Qed.

Lemma cont_peval k g p : continuous k g -> below k p -> cont (fun t => peval (g t) p).
Proof.
move=> /(family_expand p)[_ coefs] low.
by apply: eq_cont (coefs 0%N 0%N) => t _; apply: germ_coef0.
Qed.

(** [p] has one Lazard valuation along the path. *)
Definition invariant k g p := steady (fun t => germ B k (g t) p).

(** The valuation is zero exactly where the value is not. *)
Lemma invariant_sign k g p : continuous k g -> below k p -> invariant k g p ->
  const (fun t => sign_of (peval (g t) p)).
Proof.
move=> cont_g low [nonzero same]; apply: const_sign; first exact: cont_peval low.
have zeroE t : in01 t -> (peval (g t) p == 0) = (0 < ord (germ B k (g t) p))%N.
  by move=> /nonzero/mu_gt0->; rewrite rootE horner_coef0 germ_coef0.
by move=> t t01; rewrite !zeroE ?same ?in01_0.
Qed.

Lemma invariant_nonzero k g p :
  below k p -> (forall t, in01 t -> peval (g t) p != 0) -> invariant k g p.
Proof.
move=> low nonzero; have unit t : in01 t -> (germ B k (g t) p)`_0 != 0.
  by rewrite germ_coef0 //; apply: nonzero.
split=> t /unit; first by apply: contraNneq => ->; rewrite coef0.
by move=> /ord_eq-> //; rewrite (ord_eq (unit _ in01_0)).
Qed.

Lemma invariant_still k g p :
  still k g -> below k p -> (width p <= B)%N -> ~~ is_zero p -> invariant k g p.
Proof.
move=> still_g low narrow nonzero.
apply: eq_steady (steady_cst (germ_neq0 (g 0) low narrow nonzero)) => t /still_g same.
by rewrite /germ (expand_agree _ _ same).
Qed.

Lemma invariant_lifted k g h p : below k p -> (width p <= B)%N ->
  invariant k g p -> invariant k.+1 (lifted k g h) p.
Proof.
move=> low narrow [nonzero same].
have next t : in01 t -> germ B k.+1 (lifted k g h t) p != 0 /\
    ord (germ B k.+1 (lifted k g h t) p) = (B * ord (germ B k (g t) p))%N.
  move=> t01; have := @germ_next _ B k (lifted k g h t) p (leqW low) narrow.
  rewrite /lazard (expand_agree _ _ (agree_update _ _)) expand_below // contentC lazC.
  by rewrite mu_polyC addn0 polyC_eq0 nonzero //; apply.
by split=> t t01; [case: (next t) | rewrite (next t t01).2 (next 0 in01_0).2 same].
Qed.

Lemma invariant_product k g p c (factors : seq (mpoly * nat)) : c != 0 ->
  (forall e, peval e p = c * \prod_(f <- factors) peval e f.1 ^+ f.2) ->
  (forall f, List.In f factors -> invariant k g f.1) -> invariant k g p.
Proof.
move=> c0 product each.
have: steady (fun t => c%:P * \prod_(f <- factors) germ B k (g t) f.1 ^+ f.2).
  apply: steadyM; first by apply: steady_cst; rewrite polyC_eq0.
  elim: factors each {product} => [_|[q n] rest IH each].
    by apply: eq_steady (steady_cst (oner_neq0 _)) => t _; rewrite big_nil.
  have {}IH := IH (fun f later => each f (or_intror later)).
  have {each}first : invariant k g q by apply: (each (q, n)); left.
  elim: n => [|n power]; first by apply: eq_steady IH => t _; rewrite big_cons mul1r.
  by apply: eq_steady (steadyM first power) => t _; rewrite !big_cons exprS mulrA.
apply: eq_steady => t _; apply: poly_ext => z; rewrite germE product hornerCM horner_prod.
by under eq_bigr do rewrite horner_exp germE.
Qed.

Lemma invariant_factor k g p r : continuous k g ->
  is_factor (peval^~ p) (peval^~ r) -> invariant k g r -> invariant k g p.
Proof.
move=> cont_g [u polynomial_u product] steady_r.
pose U t := compose u (curve B k (g t)).
have [_ cont_U] : family U by apply: family_compose => // v; apply: family_curve.
have [_ cont_P] := family_expand p cont_g.
apply: steady_factor (cont_P 0%N) (cont_U 0%N) _; apply: eq_steady steady_r => t _.
rewrite /germ -coef0M; congr (_ : ypoly)`_0; apply: ypoly_ext => z y.
by rewrite /at_z rmorphM hornerM !composeE //; apply: polynomial_peval.
Qed.

End Invariance.
