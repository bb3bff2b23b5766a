(* The Lazard evaluation of a projected family keeps its degree, its number of distinct zeros, and
   the number of zeros that it shares with a family that is apart from it.

   Near any t, a shift and a reversal move all roots away from infinity. Then each of the three
   numbers counts the roots at which some family has a high order. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder polyrcf complex.
From Certqe Require Import Families Initial Zeros Reversal Apart RootOrders Content.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory. Local Open Scope ring_scope.

Implicit Types (P Q : R -> ypoly) (p : ypoly).

Definition rigid P c :=
  [/\ const (fun t => size (slice c (P t))), const (fun t => ndistinct (slice c (P t))) &
      forall Q e, family Q -> apart P Q -> (forall t, in01 t -> vanishes e (Q t)) ->
        const (fun t => ncommon (slice c (P t)) (slice e (Q t)))].

Lemma slice_reversal e d p : slice e (reversal d p) = reversal d (slice e p).
Proof. by apply: map_reversal; rewrite coef0. Qed.

Lemma vanishes_reversal e d p : vanishes e p -> vanishes e (reversal d p).
Proof. by move=> low i j lt; rewrite coef_reversal; case: ifP; rewrite ?coef0 // low. Qed.

Lemma slice_deriv e p : slice e p^`() = (slice e p)^`().
Proof. by apply/polyP => i; rewrite coef_slice !coef_deriv coefMn coef_slice. Qed.

Lemma slice_shift e p a : slice e (p \Po ('X + a%:P%:P)) = slice e p \Po ('X + a%:P).
Proof.
elim/poly_ind: p => [|p b IH]; first by rewrite /slice !(comp_poly0, map_poly0).
have -> : slice e (p * 'X + b%:P) = slice e p * 'X + (b`_e)%:P.
  by apply/polyP => i; rewrite -!cons_poly_def coef_slice !coef_cons coef_slice; case: i.
rewrite !comp_poly_MXaddC -IH !mulrDr; apply/polyP => i.
rewrite coef_slice !coefD !coefMX !coefMC !coef_slice !coefC.
by case: (i == 0%N); rewrite ?coef0.
Qed.

Lemma vanishes_shift e p a : vanishes e p -> vanishes e (p \Po ('X + a%:P%:P)).
Proof.
move=> low i j lt; rewrite -coef_slice slice_shift.
suff -> : slice j p = 0 by rewrite comp_poly0 coef0.
by apply/polyP => k; rewrite coef_slice low ?coef0.
Qed.

(* The zeros of the derivative tell how many zeros are distinct. *)
Lemma ndistinct_const A n c : integral_family A n c -> apart A (fun t => (A t)^`()) ->
  const (fun t => ndistinct (slice c (A t))).
Proof.
move=> iA AA'; have [fA top] := iA; have sL t : in01 t -> size (slice c (A t)) = n.+1.
  by move=> /[dup] /top [_ nz _] /(integral_familyE iA) [sA _ _ _]; rewrite size_poly_eq ?sA.
case: n {iA} top sL => [_|n top] sL.
  suff E t : in01 t -> ndistinct (slice c (A t)) = 0%N by move=> t t01; rewrite !E ?in01_0.
  move/sL=> s1; have := @size_zeros _ (slice c (A t)); rewrite -size_poly_eq0 s1 /ndistinct.
  by move=> /(_ isT) [/esym /size0nil ->].
have iA' : integral_family (fun t => (A t)^`()) n c.
  split=> [|t /top [sA nz low]]; first exact: family_deriv.
  split=> [||i j lt]; rewrite ?coef_deriv ?coefMn ?mulrn_eq0 // ?low ?mul0rn //.
  by rewrite (leq_trans (size_poly _ _)) // -subn1 leq_subLR.
have low t : in01 t -> vanishes c (A t) by case/top.
have E t : in01 t ->
    (ncommon (slice c (A t)^`()) (slice c (A t)) + ndistinct (slice c (A t)))%N = n.+1.
  move/sL=> sz; apply: succn_inj.
  by rewrite slice_deriv ncommon_deriv // -size_poly_eq0 size_deriv sz.
move=> t t01; have := E _ t01; rewrite -(E _ in01_0).
by rewrite (ncommon_const iA' fA (apart_sym AA') (or_intror (frefl _)) low t01) => /addnI.
Qed.

Section AwayFromZero.
Variables (P : R -> ypoly) (n c : nat).
Hypotheses (sqP : squarefree P n) (low : forall t, in01 t -> vanishes c (P t)).
Hypothesis L0 : forall t, in01 t -> (slice c (P t))`_0 != 0.

Local Notation L t := (slice c (P t)).
Local Notation A := (fun t => reversal n (P t)).

Let sL t : in01 t -> (size (L t) <= n.+1)%N.
Proof. by move/(squarefree_size sqP) <-; apply: size_slice. Qed.

Let sqA : squarefree A n.
Proof.
have E t : in01 t -> (P t)`_0 != 0 /\ ord (P t)`_0 = c.
  by move=> t01; apply: starts_neq0 (L0 t01); split; [apply: low | rewrite coef_slice].
by apply: (squarefree_reversal sqP); split=> t /E [] // _ ->; rewrite (E _ in01_0).2.
Qed.

Let iA : integral_family A n c.
Proof.
have [fA sA _ _] := sqA; split=> // t t01; split; [exact: sA | | exact/vanishes_reversal/low].
by rewrite coef_reversal leqnn subnn -coef_slice L0.
Qed.

Lemma ncommon_with_infinity Q e : family Q -> apart P Q -> (forall t, in01 t -> vanishes e (Q t)) ->
  const (fun t => n.+1 - size (L t) + ncommon (L t) (slice e (Q t)))%N.
Proof.
move=> fQ PQ lowQ t t01; have [d sQ] := family_size fQ.
have [[fP sP lc _] [_ _ _ AA']] := (sqP, sqA).
have AQ := apart_reversal fP fQ lc sP (fun s _ => leqW (sQ s)) PQ.
have := ncommon_const iA (family_reversal d fQ) AQ (or_introl AA')
  (fun s s01 => vanishes_reversal d (lowQ s s01)) t01.
have sq s : (size (slice e (Q s)) <= d)%N by apply: leq_trans (size_slice _ _) _.
by rewrite !slice_reversal !ncommon_reversal ?L0 ?sL ?in01_0.
Qed.

Lemma rigid_away_from_zero : rigid P c.
Proof.
have cs : const (fun t => size (L t)).
  move=> t t01; rewrite -(subKn (sL t01)) -(subKn (sL in01_0)); congr (_ - _)%N.
  have none q : ncommon q (slice 0 (1 : ypoly)) = 0%N.
    rewrite /ncommon slice0E !rmorph1 (@eq_count _ _ pred0) ?count_pred0 // => x.
    exact: negbTE (root1 x).
  have P1 := apart_steady P (steady_cst (oner_neq0 _)).
  by have := @ncommon_with_infinity _ 0 (family_cst 1) P1 _ t t01; rewrite !none !addn0; apply.
split=> // [t t01|Q e fQ PQ lowQ t t01]; last first.
  by have := ncommon_with_infinity fQ PQ lowQ t01; rewrite cs // => /addnI.
have [_ _ _ /(ndistinct_const iA) /(_ t t01)] := sqA.
by rewrite !slice_reversal !ndistinct_reversal ?L0 ?sL ?in01_0 // cs // => /addnI.
Qed.
End AwayFromZero.

Lemma rigid_away_from P n c a : squarefree P n -> (forall t, in01 t -> vanishes c (P t)) ->
  (forall t, in01 t -> (slice c (P t)).[a] != 0) -> rigid P c.
Proof.
move=> /(squarefree_affine (size_XaddC a%:P)) sqS low La.
have L0 t : in01 t -> slice c (P t) != 0 by move/La; apply: contraNneq => ->; rewrite horner0.
have [|cs cd cc] := rigid_away_from_zero sqS (fun t t01 => vanishes_shift a (low t t01)).
  by move=> t /La; rewrite slice_shift -horner_coef0 horner_comp hornerD hornerX hornerC add0r.
split=> [t /cs|t /[dup] t01 /cd|Q e fQ PQ lowQ t t01].
- by rewrite !slice_shift !size_comp_poly2 ?size_XaddC.
- by rewrite !slice_shift !ndistinct_shift ?L0 ?in01_0.
have lowS s s01 := vanishes_shift a (lowQ s s01).
have := cc _ e (family_comp _ fQ) (apart_comp _ PQ) lowS t t01.
by rewrite !slice_shift !ncommon_shift ?L0 ?in01_0.
Qed.

(* The segment from t to a point near t stays near t. *)
Lemma nearby_path t (near : R -> Prop) : in01 t -> nearby t near -> nearby t (fun s => exists g,
  [/\ cont g, forall u, in01 u -> in01 (g u), forall u, in01 u -> near (g u), g 0 = t & g 1 = s]).
Proof.
move=> t01 [d d0 close]; exists d => // s s01 st.
have g01 u : in01 u -> in01 (t + u * (s - t)).
  move: t01 s01 => /andP [t0 t1] /andP [s0 s1] /andP [u0]; rewrite -subr_ge0 => u1.
  rewrite mulrBr addrCA -{1}[t]mul1r -mulrBl /in01 addr_ge0 ?mulr_ge0 //=.
  by rewrite -[leRHS](subrK u) [leRHS]addrC ler_add ?ler_pimulr.
exists (fun u => t + u * (s - t)); split=> // [|u u01||].
- exact: contD (cont_cst t) (contM cont_id (cont_cst _)).
- apply: close (g01 _ u01) (le_lt_trans _ st); case/andP: u01 => u0 u1.
  by rewrite addrC addKr normrM ler_pimull // ger0_norm.
- by rewrite mul0r addr0.
by rewrite mul1r addrC subrK.
Qed.

Lemma squarefree_rigid P n c : squarefree P n -> (forall t, in01 t -> vanishes c (P t)) ->
  (forall t, in01 t -> slice c (P t) != 0) -> rigid P c.
Proof.
case=> fP sP lc PP' low L0.
have local T (f : R -> T) : (forall g, cont g -> (forall u, in01 u -> in01 (g u)) ->
    rigid (fun u => P (g u)) c -> const (fun u => f (g u))) -> const f.
  move=> along; apply: locally_const => t t01; pose a := cauchy_bound (slice c (P t)).
  have La : (slice c (P t)).[a] != 0 by apply: (ge_cauchy_bound (L0 _ t01)); rewrite in_itv /= lexx.
  have ca : cont (fun s => (slice c (P s)).[a]).
    apply: eq_cont (cont_coefs 0 c (family_comp ('X + a%:P%:P) fP)) => s _.
    by rewrite -coef_slice slice_shift -horner_coef0 horner_comp hornerD hornerX hornerC add0r.
  apply: (nearby_mono (nearby_path t01 (cont_neq0 ca t01 La))) => s _ [g [cg g01 away <- <-]].
  apply: (along g cg g01 _ _ in01_1); apply: (@rigid_away_from _ n) away => [|u /g01 /low //].
  split=> [|u /g01 /sP //||]; first exact: family_along; first exact: steady_along lc.
  exact: apart_along PP'.
split=> [||Q e fQ PQ lowQ]; apply: local => g cg g01 [] // _ _.
by apply=> [||u /g01 /lowQ //]; [apply: family_along | apply: apart_along].
Qed.

Section Projected.
Variable P : R -> ypoly.
Hypothesis pP : projected P.

Let lazE t : in01 t -> laz (P t) = slice (content (P 0)) (P t).
Proof. by move/(projected_content pP) <-. Qed.

Lemma laz_neq0 t : in01 t -> laz (P t) != 0.
Proof.
by move/(squarefree_size (projected_squarefree pP)); rewrite laz_eq0 -size_poly_eq0 => ->.
Qed.

Lemma cont_laz i : cont (fun t => (laz (P t))`_i).
Proof.
have [/(cont_coefs i (content (P 0))) + _ _ _ _] := pP.
by apply: eq_cont => t /lazE ->; rewrite coef_slice.
Qed.

Theorem projected_rigid :
  [/\ const (fun t => size (laz (P t))), const (fun t => ndistinct (laz (P t))) &
      forall Q e, family Q -> apart P Q -> (forall t, in01 t -> vanishes e (Q t)) ->
        const (fun t => ncommon (laz (P t)) (slice e (Q t)))].
Proof.
have [t t01|t t01|cs cd cc] := @squarefree_rigid P _ (content (P 0)) (projected_squarefree pP).
- by apply: vanishes_content; rewrite (projected_content pP t01).
- by rewrite -lazE ?laz_neq0.
split=> [t t01|t t01|Q e fQ PQ low t t01]; rewrite (lazE t01).
- exact: cs.
- exact: cd.
exact: cc.
Qed.
End Projected.
