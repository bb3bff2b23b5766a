(** Lazard's valuation and evaluation, by Kronecker's substitution.

    Put [a v + z ^ (B ^ (k - 1 - v))] for each variable [v < k], where [B] is above all degrees.
    The order at [z = 0] is then the Lazard valuation at [a], written in base [B]. If the variable
    [k] is kept as [y], the coefficient of the lowest power of [z] is the Lazard evaluation. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder polyrcf.
From Certqe Require Import Families Points Integers Tree Polynomial Coefficients.
From Certqe Require Export Generic Composition.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Kronecker.
Context {Int : Integers}.
Implicit Types (p q : mpoly) (a : point).

Fixpoint tree_width (t : tree) : nat :=
  if t is Powers _ cs then foldr (fun c => maxn (tree_width c)) (size cs) cs else 1%N.

(** One more than the greatest degree in any variable. *)
Definition width p := tree_width (tree_of p).

Lemma size_outer_width v p : (size (outer v p) <= width p)%N.
Proof.
have wide cs n : (n <= foldr (fun c => maxn (tree_width c)) n cs)%N.
  by elim: cs => //= c cs IH; rewrite leq_max IH orbT.
rewrite -(size_map tree_of) outer_trees;
  case: p => -[//|main cs] /= /[dup] /and3P[_ /ltnW long _] ?.
by case: eqP => _; apply: leq_trans (wide _ _).
Qed.

Lemma width_leading v p : (width (leading v p) <= width p)%N.
Proof.
rewrite /width /leading -last_map outer_trees; case: (tree_of p) => // main cs.
rewrite /TreeRing.tree_outer; case: eqP => // _; case/lastP: cs => // cs c.
rewrite last_rcons /= foldr_rcons; move: (size _) => n.
by elim: cs => [|d cs IH] /=; rewrite leq_max ?leqnn ?IH ?orbT.
Qed.

Lemma nth_outer_below v p i : below v.+1 p -> below v (nth pzero (outer v p) i).
Proof. by move/outer_below; elim: outer i => [[]|c cs IH [|i] /andP[] //= _ /IH]. Qed.

Variable B : nat.

Definition nudged k a (z : R) : point :=
  fun v => if (v < k)%N then a v + z ^+ (B ^ (k - v.+1)) else 0.

Definition curve k a (v : var) : ypoly :=
  if v == k then 'X else if (v < k)%N then ((a v)%:P + 'X^(B ^ (k - v.+1)))%:P else 0.

Definition expand k a p : ypoly := compose (peval^~ p) (curve k a).

(** For a polynomial below [k]: its order is the Lazard valuation at [a]. *)
Definition germ k a p : zpoly := (expand k a p)`_0.

(** The Lazard evaluation over [a]. *)
Definition lazard k a p : {poly R} := laz (expand k a p).

Lemma curveE k a z y : (fun v => (at_z z (curve k a v)).[y]) = update (nudged k a z) k y.
Proof.
apply: point_ext => v; rewrite /curve /update /nudged; case: eqP => _; first by rewrite value_y.
by case: ifP => _; rewrite ?value_z ?hornerD ?hornerC ?hornerXn // /at_z rmorph0 horner0.
Qed.

Lemma expandE k a p z : at_z z (expand k a p) = along (nudged k a z) k p.
Proof.
apply: poly_ext => y.
by rewrite composeE ?curveE ?along_horner //; apply: polynomial_peval.
Qed.

Lemma germE k a p z : (germ k a p).[z] = peval (nudged k a z) p.
Proof.
rewrite -coef_at_z -horner_coef0 expandE along_horner; congr peval; apply: point_ext => v.
by rewrite /update /nudged; case: eqP => // ->; rewrite ltnn.
Qed.

Lemma expand_agree k a b p : agree k a b -> expand k a p = expand k b p.
Proof.
move=> same; apply: ypoly_ext => z y; rewrite !expandE; congr (along _ _ _).[_].
by apply: point_ext => v; rewrite /nudged; case: ifP => // /same->.
Qed.

Lemma expand_below k a p : below k p -> expand k a p = (germ k a p)%:P.
Proof.
by move=> low; apply: ypoly_ext => z y; rewrite expandE along_below // value_z germE hornerC.
Qed.

Lemma coef_expand k a p i : below k.+1 p -> (expand k a p)`_i = germ k a (nth pzero (outer k p) i).
Proof.
move=> low; apply: poly_ext => z.
by rewrite -coef_at_z expandE along_outer // coef_poly_at germE.
Qed.

Lemma expand_derivative k a p : expand k a (derivative k p) = (expand k a p)^`().
Proof.
by apply: ypoly_ext => z y; rewrite expandE along_derivative -expandE deriv_map.
Qed.

Hypothesis B_gt0 : (0 < B)%N.

Lemma germ_coef0 k a p : below k p -> (germ k a p)`_0 = peval a p.
Proof.
move=> low; rewrite -horner_coef0 germE; apply: below_eval low _ => v inside.
by rewrite /nudged inside expr0n expn_eq0 gtn_eqF // addr0.
Qed.

Lemma expand_coef0 k a p :
  below k.+1 p -> map_poly (fun c : zpoly => c`_0) (expand k a p) = along a k p.
Proof.
move=> low; apply/polyP => i; rewrite coef_map_id0 ?coef0 // coef_expand // germ_coef0.
  by rewrite along_outer // coef_poly_at.
exact: nth_outer_below.
Qed.

(** Unless [p] is nullified, its Lazard evaluation is the plain one. *)
Lemma lazard_along k a p : below k.+1 p -> along a k p != 0 ->
  content (expand k a p) = 0%N /\ lazard k a p = along a k p.
Proof.
move=> low; rewrite /lazard -expand_coef0 // -lead_coef_eq0 lead_coefE coef_map_id0 ?coef0 //.
by rewrite /laz => /content_leq; rewrite leqn0 => /eqP->.
Qed.

Lemma content_nullified k a p : below k.+1 p -> expand k a p != 0 ->
  (0 < content (expand k a p))%N = (along a k p == 0).
Proof.
move=> low nonzero; rewrite lt0n; have [zero|/(lazard_along low)[-> //]] := eqVneq (along a k p) 0.
by apply: contra nonzero => /eqP flat; rewrite -laz_eq0 /laz flat expand_coef0 ?zero.
Qed.

(** The last digit of the valuation is a multiplicity in the Lazard evaluation. *)
Theorem germ_next k a p : below k.+1 p -> (width p <= B)%N -> expand k a p != 0 ->
  germ k.+1 a p != 0 /\
  ord (germ k.+1 a p) = (B * content (expand k a p) + \mu_(a k) (lazard k a p))%N.
Proof.
move=> low narrow nonzero; apply: last_digit nonzero _ _ => [|z].
  apply/leq_sizeP => i far; rewrite coef_expand // nth_default.
    by apply: poly_ext => z; rewrite germE peval0 horner0.
  exact: leq_trans (size_outer_width _ _) (leq_trans narrow far).
rewrite germE expandE along_horner; congr peval; apply: point_ext => v.
rewrite /update /nudged ltnS subSS; case: ltngtP => // [less|->]; last by rewrite subnn.
by rewrite -exprM -expnS subnSK.
Qed.

Lemma germ_neq0 k a p : below k p -> (width p <= B)%N -> ~~ is_zero p -> germ k a p != 0.
Proof.
elim: k p => [|k IH] p low narrow nonzero.
  have [e] := is_zeroPn _ nonzero; apply: contra_neq => zero.
  by rewrite -(horner0 0) -zero germE; apply: below_eval low _.
suff /(germ_next low narrow)[] : expand k a p != 0 by [].
have := IH _ (leading_below low) (leq_trans (width_leading _ _) narrow).
rewrite is_zero_leading leading_nth -coef_expand // => /(_ nonzero).
by apply: contra_neq => ->; rewrite coef0.
Qed.

Lemma expand_neq0 k a p : below k.+1 p -> (width p <= B)%N -> ~~ is_zero p -> expand k a p != 0.
Proof.
move=> low narrow; rewrite -(is_zero_leading k).
move/(germ_neq0 a (leading_below low) (leq_trans (width_leading _ _) narrow)).
by rewrite leading_nth -coef_expand //; apply: contra_neq => ->; rewrite coef0.
Qed.

End Kronecker.
