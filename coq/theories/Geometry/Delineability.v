(** Lazard's theorem along a path: a polynomial is delineable if its projection is invariant. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder polyrcf.
From Certqe Require Import Families Lift Meet Points Signs Integers Polynomial Coefficients.
From Certqe Require Import Kronecker Paths.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Unification is very slow to unfold these. *)
Local Opaque compose content rootsR multiplicity.

Section Delineability.
Context {Int : Integers}.
Variables (B k : nat) (g : R -> point).
Implicit Types p q r : mpoly.

Definition roots_over a p := rootsR (lazard B k a p).

(** The root that is [x] at the start of the path. *)
Definition branch p (x : R) (t : R) : R := (roots_over (g t) p)`_(index x (roots_over (g 0) p)).

(** The Lazard evaluation takes the same derivatives all along the path, and its real roots move
    continuously, with constant multiplicities. *)
Record delineable p := Delineable {
  delineable_neq0 : forall t, in01 t -> expand B k (g t) p != 0;
  delineable_content : const (fun t => content (expand B k (g t) p));
  delineable_count : const (fun t => size (roots_over (g t) p));
  delineable_cont : {in roots_over (g 0) p, forall x, cont (branch p x)};
  delineable_multiplicity :
    {in roots_over (g 0) p, forall x, const (fun t => \mu_(branch p x t) (lazard B k (g t) p))} }.

(** [p] is delineable, and [q] meets each of its sections everywhere or nowhere. With [e = 0] that
    is said of the values of [q], and with its content for [e], of its Lazard evaluation. *)
Definition escorts p q := delineable p /\
  forall e, (forall t, in01 t -> (e <= content (expand B k (g t) q))%N) ->
  {in roots_over (g 0) p, forall x,
    const (fun t => root (map_poly (fun c : zpoly => c`_e) (expand B k (g t) q)) (branch p x t))}.

Hypothesis B_gt0 : (0 < B)%N.

Lemma sorted_roots_over a p : sorted <%R (roots_over a p).
Proof. exact: sorted_roots. Qed.

Lemma roots_over_update a x p : roots_over (update a k x) p = roots_over a p.
Proof. by rewrite /roots_over /lazard (expand_agree _ _ (agree_update _ _)). Qed.

Lemma uniq_roots_over a p : uniq (roots_over a p).
Proof. exact: uniq_roots. Qed.

Lemma mem_roots_over a p x :
  expand B k a p != 0 -> (x \in roots_over a p) = root (lazard B k a p) x.
Proof. by rewrite -laz_eq0 => /roots_on_rootsR<-. Qed.

Lemma branch_nth p i t : (i < size (roots_over (g 0%R) p))%N ->
  branch p (roots_over (g 0) p)`_i t = (roots_over (g t) p)`_i.
Proof. by move=> listed; rewrite /branch index_uniq ?uniq_roots_over. Qed.

Lemma branch0 p x : x \in roots_over (g 0) p -> branch p x 0 = x.
Proof. exact: nth_index. Qed.

Lemma roots_over_branches p t : delineable p -> in01 t ->
  roots_over (g t) p = [seq branch p x t | x <- roots_over (g 0) p].
Proof.
move=> /delineable_count count /count same; apply: (@eq_from_nth _ 0) => [|i]; rewrite ?size_map //.
by rewrite same => listed; rewrite (nth_map 0) ?branch_nth.
Qed.

Lemma branch_inj p t : delineable p -> in01 t ->
  {in roots_over (g 0) p &, injective (branch p ^~ t)}.
Proof.
move=> /delineable_count count /count same x y listed_x listed_y /eqP.
rewrite nth_uniq ?uniq_roots_over ?same ?index_mem // => /eqP place.
by rewrite -(nth_index 0 listed_x) place nth_index.
Qed.

Lemma branch_root p x t : delineable p -> x \in roots_over (g 0) p -> in01 t ->
  root (lazard B k (g t) p) (branch p x t).
Proof.
move=> del listed t01; rewrite -(mem_roots_over _ (delineable_neq0 del t01)).
by rewrite (roots_over_branches del t01); apply/mapP; exists x.
Qed.

Lemma escorts_self p : delineable p -> escorts p p.
Proof.
move=> del; split=> [//|e /(_ 0 in01_0)]; rewrite leq_eqVlt => /predU1P[->|early] x listed.
  have on t : in01 t -> root (map_poly (fun c : zpoly => c`_(content (expand B k (g 0) p)))
                                       (expand B k (g t) p)) (branch p x t).
    by move=> t01; rewrite -(delineable_content del t01); apply: branch_root.
  by move=> t t01; rewrite [LHS](on t t01) [RHS](on 0 in01_0).
have zero t : in01 t -> map_poly (fun c : zpoly => c`_e) (expand B k (g t) p) = 0.
  move=> t01; apply/polyP => i; rewrite coef_map_id0 ?coef0 // coef_lt_content //.
  by rewrite (delineable_content del t01).
by move=> t t01; rewrite (zero t t01) (zero 0 in01_0) [LHS]root0 [RHS]root0.
Qed.

Lemma branch_still p x : still k g -> const (branch p x).
Proof. by move=> same t /same/expand_agree start; rewrite /branch /roots_over /lazard start. Qed.

Lemma escorts_still p q :
  still k g -> height p = k.+1 -> (width p <= B)%N -> escorts p q.
Proof.
move=> still_g tall narrow; have fixed := branch_still p _ still_g.
have same r t : in01 t -> expand B k (g t) r = expand B k (g 0) r by move/still_g/expand_agree.
split=> [|e _ x _ t t01]; last by rewrite same ?fixed.
split=> [t _|t t01|t t01|x _|x _ t t01].
- by apply: expand_neq0; rewrite /below ?tall //; case: p tall {narrow fixed} => -[].
- by rewrite same.
- by rewrite /roots_over /lazard same.
- by apply: eq_cont (cont_cst (branch p x 0)) => t /fixed->.
by rewrite /lazard same ?fixed.
Qed.

(** The ideal of [p] and [q] holds an invariant polynomial of lower level. *)
Definition eliminates r p q :=
  [/\ below k r, invariant B k g r & in_ideal (peval^~ p) (peval^~ q) (peval^~ r)].

(** What the projection needs beside the leading coefficient and the discriminant. *)
Variant anchored p : Prop :=
| ByLeading of peval (g 0) (leading k p) != 0
| ByCoefficient i (c := nth pzero (outer k p) i) of peval (g 0) c != 0 & invariant B k g c
| ByTrailing i of invariant B k g (nth pzero (outer k p) i)
    & forall j, (j < i)%N -> is_zero (nth pzero (outer k p) j).

Hypothesis g_continuous : continuous k g.

Let family_of p t := expand B k (g t) p.

Lemma eliminates_apart r p q : eliminates r p q -> apart (family_of p) (family_of q).
Proof.
move=> [low steady_r [u [w [polynomial_u polynomial_w identity]]]].
have along_path f : polynomial f -> family (fun t => compose f (curve B k (g t))).
  by move=> ?; apply: family_compose => // v; apply: family_curve.
do 3!eexists; split; [exact: along_path polynomial_u | exact: along_path polynomial_w |
                      exact: steady_r | move=> t _].
rewrite -expand_below //; apply: ypoly_ext => z y.
by rewrite /at_z rmorphD !rmorphM hornerD !hornerM !composeE //; apply: polynomial_peval.
Qed.

Lemma size_expand a p : below k.+1 p -> germ B k a (leading k p) != 0 ->
  size (expand B k a p) = size (outer k p).
Proof.
move=> low nonzero; apply/anti_leq/andP; split.
  apply/leq_sizeP => i beyond; rewrite coef_expand // nth_default //.
  by apply: poly_ext => z; rewrite germE peval0 horner0.
rewrite -(prednK (size_outer_gt0 k p)) ltnNge; apply: contra nonzero => short.
by rewrite leading_nth -coef_expand // nth_default.
Qed.

(** A coefficient that is nowhere zero keeps [p] from being nullified. *)
Lemma content_anchored p i (c := nth pzero (outer k p) i) : below k.+1 p ->
  peval (g 0) c != 0 -> invariant B k g c -> const (fun t => content (family_of p t)).
Proof.
move=> low nonzero steady_c.
have low_c : below k c.
  by rewrite /c; elim: outer (outer_below low) (i) => [_ []|? ? IH /andP[? /IH ?] []].
suff zero t : in01 t -> content (family_of p t) = 0%N by move=> t t01; rewrite !zero ?in01_0.
move=> t01; apply: (@content_eq _ _ i) => //; rewrite coef_expand // germ_coef0 // -/c.
rewrite -[_ != 0]/(has_sign SNe _) has_signE (invariant_sign B_gt0 g_continuous low_c) //.
by rewrite -has_signE.
Qed.

Lemma projection_projected p d : below k.+1 p ->
  eliminates d p (derivative k p) -> is_factor (peval^~ (leading k p)) (peval^~ d) -> anchored p ->
  projected (family_of p).
Proof.
move=> low discriminant divides anchor.
have lead : invariant B k g (leading k p).
  by case: discriminant => _ steady_d _; apply: invariant_factor divides steady_d.
have sizeE t : in01 t -> size (family_of p t) = size (outer k p) by move/lead.1; apply: size_expand.
have squarefree : apart (family_of p) (fun t => (family_of p t)^`()).
  have [U [V [r [? ? ? identity]]]] := eliminates_apart discriminant.
  by exists U, V, r; split=> // t /identity; rewrite /family_of expand_derivative.
split=> //; first exact: family_expand.
- by move=> t t01; rewrite !sizeE ?in01_0.
- by apply: eq_steady lead => t t01; rewrite lead_coefE sizeE // coef_expand // -leading_nth.
case: anchor => [|i c nonzero steady_c|i steady_c absent].
- by rewrite leading_nth in lead * => nonzero; apply/Or33/(content_anchored low nonzero).
- exact/Or33/(content_anchored low nonzero).
have zero j t : (j < i)%N -> (family_of p t)`_j = 0.
  by move/absent => ?; rewrite coef_expand //; apply: poly_ext => z;
    rewrite germE is_zero_eval ?horner0.
have {absent steady_c}trailing : steady (fun t => (family_of p t)`_i).
  by apply: eq_steady steady_c => t _; rewrite coef_expand.
case: i zero trailing => [|[|i]] zero trailing; first exact: Or31.
  by apply: Or32; split=> [t _|]; [apply: zero | apply: trailing].
(* The square of y does not divide a polynomial whose discriminant is not zero. *)
have [U [V [r [_ _ [/(_ 0 in01_0) + _] /(_ 0 in01_0)/polyP/(_ 0%N)]]]] := squarefree.
by rewrite coefD !coef0M coef_deriv !zero // !mulr0 addr0 coefC /= => /eqP + /esym.
Qed.

Theorem projection_escorts p d : below k.+1 p ->
  eliminates d p (derivative k p) -> is_factor (peval^~ (leading k p)) (peval^~ d) -> anchored p ->
  delineable p /\ forall q r, eliminates r p q -> escorts p q.
Proof.
move=> low discriminant divides anchor.
have projected_p := projection_projected low discriminant divides anchor.
have del : delineable p.
  have [content _ count each] := lift projected_p.
  split=> [t t01|||x|x]; rewrite -?index_mem; [|exact: content|exact: count|..].
  - by case: projected_p => _ _ [/(_ t t01) + _] _ _; rewrite lead_coef_eq0.
  - by case/each.
  by case/each.
split=> [//|q r /eliminates_apart far]; split=> [//|e early x]; rewrite -index_mem.
exact: meet projected_p (family_expand B q g_continuous) far early _.
Qed.

End Delineability.
