(* Families of polynomials in R[z][y] that depend continuously on t in [0, 1], and the hypotheses
   of Lazard's theorem about them.

   Along a path g in the base, a polynomial p becomes the family
   p(g_0(t) + z^(B^(k-1)), ..., g_(k-1)(t) + z, y), with B above all degrees. Then [ord] encodes
   the Lazard valuation, and [laz] is the Lazard evaluation. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder polyrcf.
From Certqe Require Export Valuation Continuity.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory. Local Open Scope ring_scope.

Notation zpoly := {poly R}.            (* in z *)
Notation ypoly := {poly {poly R}}.     (* in y, over R[z] *)

(* Bounded degrees and continuous coefficients. *)
Definition family (P : R -> ypoly) :=
  (exists b, forall t, (size (P t) <= b)%N /\ forall i, (size ((P t)`_i)%R <= b)%N) /\
  forall i j, cont (fun t => (P t)`_i`_j).

Definition steady (f : R -> zpoly) :=
  (forall t, in01 t -> f t != 0) /\ const (fun t => ord (f t)).

(* The ideal of P and Q holds a steady element, such as their resultant. *)
Definition apart (P Q : R -> ypoly) := exists U V r,
  [/\ family U, family V, steady r & forall t, in01 t -> U t * P t + V t * Q t = (r t)%:P].

(* Lazard's projection of P is steady: the leading coefficient, the discriminant and the trailing
   coefficient. The last is not needed if the content is known to be constant. *)
Definition projected (P : R -> ypoly) :=
  [/\ family P, const (fun t => size (P t)), steady (fun t => lead_coef (P t)),
      apart P (fun t => (P t)^`()) &
      [\/ steady (fun t => (P t)`_0),
          (forall t, in01 t -> (P t)`_0 = 0) /\ steady (fun t => (P t)`_1) |
          const (fun t => content (P t))]].

(* The real roots of the Lazard evaluation, in increasing order. *)
Definition nthroot (P : R -> ypoly) i t := (rootsR (laz (P t)))`_i.

Section Closure.
Implicit Types P Q : R -> ypoly.

Lemma familyP P : family P <->
  (exists b, forall t i j, (b <= maxn i j)%N -> (P t)`_i`_j = 0) /\
  forall i j, cont (fun t => (P t)`_i`_j).
Proof.
split=> -[[b bP] cP]; split=> //; exists b => t.
  move=> i j; have [sP /(_ i) si] := bP t; rewrite leq_max => /orP [] le.
    by rewrite (nth_default _ (leq_trans sP le)) coef0.
  exact: nth_default (leq_trans si le).
split=> [|i]; apply/leq_sizeP => k le; last by rewrite bP // leq_max le orbT.
by apply/polyP => j; rewrite bP ?coef0 // leq_max le.
Qed.

Lemma eq_family P Q : P =1 Q -> family P -> family Q.
Proof. by move/FunctionalExtensionality.functional_extensionality ->. Qed.

Lemma family_cst (p : ypoly) : family (fun=> p).
Proof.
split=> [|i j]; last exact: cont_cst.
exists (maxn (size p) (sizeY p)) => _; split=> [|i]; first exact: leq_maxl.
by rewrite leq_max max_size_coefXY orbT.
Qed.

Lemma family_cont (f : R -> R) : cont f -> family (fun t => (f t)%:P%:P).
Proof.
move=> cf; apply/familyP; split=> [|i j].
  by exists 1%N => t [|i] [|j] //; rewrite coefC /= ?coefC.
apply: (@eq_cont _ (fun t => if (i == 0%N) && (j == 0%N) then f t else 0)).
  by move=> t _; rewrite coefC; case: (i == 0%N); rewrite /= coefC ?if_same.
by case: (_ && _) => //; apply: cont_cst.
Qed.

Lemma familyD P Q : family P -> family Q -> family (fun t => P t + Q t).
Proof.
move=> /familyP [[a aP] cP] /familyP [[b bQ] cQ]; apply/familyP; split=> [|i j].
  by exists (maxn a b) => t i j; rewrite geq_max !coefD => /andP [/aP -> /bQ ->]; rewrite addr0.
by apply: eq_cont (contD (cP i j) (cQ i j)) => t _; rewrite !coefD.
Qed.

Lemma familyN P : family P -> family (fun t => - P t).
Proof.
move=> /familyP [[b bP] cP]; apply/familyP; split=> [|i j].
  by exists b => t i j; rewrite !coefN => /bP ->; rewrite oppr0.
by apply: eq_cont (contN (cP i j)) => t _; rewrite !coefN.
Qed.

Lemma familyM P Q : family P -> family Q -> family (fun t => P t * Q t).
Proof.
move=> /familyP [[a aP] cP] /familyP [[b bQ] cQ].
have E t i j : (P t * Q t)`_i`_j =
    \sum_(k < i.+1) \sum_(l < j.+1) (P t)`_k`_l * (Q t)`_(i - k)`_(j - l).
  by rewrite coefM coef_sum; apply: eq_bigr => k _; rewrite coefM.
apply/familyP; split=> [|i j]; last first.
  apply: eq_cont (fun t _ => esym (E t i j)) _.
  by apply: cont_sum => k _; apply: cont_sum => l _; apply: contM.
exists (a + b)%N => t i j le; rewrite E big1 // => k _; rewrite big1 // => l _.
have [/aP ->|] := leqP a (maxn k l); rewrite ?mul0r // gtn_max => /andP [/ltnW ka /ltnW la].
have sub m n : (m <= a -> a + b <= n -> b <= n - m)%N.
  by move=> ma abn; rewrite -(addKn a b) leq_sub.
by rewrite bQ ?mulr0 //; move: le; rewrite !leq_max => /orP [] /sub ->; rewrite ?orbT.
Qed.

Lemma familyX P n : family P -> family (fun t => P t ^+ n).
Proof.
move=> fP; elim: n => [|n IH]; first exact: (family_cst 1).
by apply: eq_family (familyM fP IH) => t; rewrite exprS.
Qed.

Lemma family_big op (x : ypoly) T (r : seq T) (p : pred T) (F : T -> R -> ypoly) :
  (forall P Q, family P -> family Q -> family (fun t => op (P t) (Q t))) ->
  (forall i, p i -> family (F i)) -> family (fun t => \big[op/x]_(i <- r | p i) F i t).
Proof.
move=> fop fF; rewrite unlock; elim: r => [|i r IH] /=; first exact: family_cst.
by case: (boolP (p i)) => // /fF fi; apply: fop.
Qed.

Lemma family_sum T (r : seq T) (p : pred T) (F : T -> R -> ypoly) :
  (forall i, p i -> family (F i)) -> family (fun t => \sum_(i <- r | p i) F i t).
Proof. exact/family_big/familyD. Qed.

Lemma family_deriv P : family P -> family (fun t => (P t)^`()).
Proof.
move=> /familyP [[b bP] cP]; apply/familyP; split=> [|i j].
  exists b => t i j le; rewrite coef_deriv coefMn bP ?mul0rn //.
  by move: le; rewrite !leq_max => /orP [/leqW|] ->; rewrite ?orbT.
apply: eq_cont (contM (cP i.+1 j) (cont_cst i.+1%:R)) => t _.
by rewrite coef_deriv coefMn mulr_natr.
Qed.
End Closure.

Section Steady.
Implicit Types f g : R -> zpoly.

Lemma eq_steady f g : (forall t, in01 t -> f t = g t) -> steady f -> steady g.
Proof. move=> fg [f0 cf]; split=> t t01; rewrite -!fg ?in01_0 //; [exact: f0 | exact: cf]. Qed.

Lemma steady_cst (c : zpoly) : c != 0 -> steady (fun=> c).
Proof. by []. Qed.

Lemma steadyM f g : steady f -> steady g -> steady (fun t => f t * g t).
Proof.
move=> [f0 cf] [g0 cg]; split=> t t01; first by rewrite mulf_neq0 ?f0 ?g0.
by rewrite !ordM ?f0 ?g0 ?in01_0 // cf // cg.
Qed.

Lemma ord_semicontinuous f t : (forall j, cont (fun s => (f s)`_j)) -> in01 t -> f t != 0 ->
  nearby t (fun s => ord (f s) <= ord (f t))%N.
Proof.
rewrite -coef_ord_eq0 => cf t01 /(cont_neq0 (cf _) t01) /nearby_mono.
by apply=> s _; apply: ord_leq.
Qed.

(* Orders can only drop near a point, so if their sum is constant then each of them is. *)
Lemma steady_factor f g :
  (forall j, cont (fun t => (f t)`_j)) -> (forall j, cont (fun t => (g t)`_j)) ->
  steady (fun t => f t * g t) -> steady f.
Proof.
move=> cf cg [fg0 cfg]; have nz t : in01 t -> f t != 0 /\ g t != 0.
  by move/fg0; rewrite mulf_eq0 => /norP.
split=> [t /nz [] //|]; apply: locally_const => t t01; have [ft gt] := nz _ t01.
have := nearby_and (ord_semicontinuous cf t01 ft) (ord_semicontinuous cg t01 gt).
move/nearby_mono; apply=> s s01 [lef leg]; have [fs gs] := nz _ s01.
apply/eqP; rewrite eqn_leq lef -(leq_add2r (ord (g t))) -ordM // cfg // -(cfg s) //.
by rewrite ordM // leq_add2l.
Qed.
End Steady.
