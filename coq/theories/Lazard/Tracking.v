(* Continuity of roots. If a real polynomial moves continuously and keeps its degree and its number
   of distinct complex zeros, then no zeros split or merge, and the real ones stay real. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder polyrcf complex.
From Certqe Require Import Continuity Zeros.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory. Local Open Scope ring_scope.

Local Notation C := (complex R).

Section Nearest.
Variables (K : numDomainType) (x : K).

Definition nearest (r : seq K) := head x (sort (fun a b => `|x - a| <= `|x - b|) r).

Lemma nearest_mem r : (0 < size r)%N -> nearest r \in r.
Proof.
rewrite /nearest; set le := fun a b => _.
by rewrite -(mem_sort le) -(size_sort le) -nth0; apply: mem_nth.
Qed.

Lemma nearest_le r : `|x - nearest r| ^+ size r <= `|(\prod_(y <- r) ('X - y%:P)).[x]|.
Proof.
rewrite horner_prod normr_prod /nearest; set le := fun a b => _.
have tot : total le by move=> a b; apply: real_leVge; apply: normr_real.
have tr : transitive le by move=> b a c; apply: le_trans.
rewrite -(perm_big _ (permEl (perm_sort le r))) -(size_sort le) /=.
rewrite -count_predT -iter_mulr_1 -big_const_seq !big_seq; apply: ler_prod => y.
rewrite normr_ge0 hornerXsubC /=; case: (sort le r) (sort_sorted tot r) => //= a s.
by move=> /(order_path_min tr) /allP min /predU1P [->|/min].
Qed.
End Nearest.

Lemma eq_in_sum_leq (T : eqType) (r : seq T) (f g : T -> nat) :
  {in r, forall x, f x <= g x}%N -> (\sum_(x <- r) f x = \sum_(x <- r) g x)%N -> {in r, f =1 g}.
Proof.
move=> le E x xr; apply/eqP; rewrite eqn_leq le //=; move: E; rewrite !(big_rem _ xr) /= => E.
rewrite -(leq_add2r (\sum_(y <- rem x r) g y)) -E leq_add2l !big_seq.
by apply: leq_sum => y /mem_rem /le.
Qed.

Lemma sum_count_mem (T : eqType) (r : seq T) (f : T -> nat) :
  (\sum_(x <- r) f x = \sum_(x <- undup r) f x * count_mem x r)%N.
Proof.
rewrite -big_undup_iterop_count; apply: eq_bigr => x _.
by rewrite Monoid.iteropE iter_addn_0.
Qed.

Lemma mem_rootsR (p : {poly R}) x : p != 0 -> (x \in rootsR p) = (x%:C%C \in zeros p).
Proof. by move=> p0; rewrite -roots_on_rootsR // mem_zeros // fmorph_root. Qed.

Section ComplexContinuity.
Variable t : R.

Lemma cont_at_toC (f : R -> R) : cont_at t f -> cont_at t (fun s => (f s)%:C%C).
Proof.
move=> cf e /[dup] /gtr0_real /RRe_real <-; rewrite ltcR => /cf /nearby_mono; apply=> s _.
by rewrite -rmorphB normc_def /= expr0n addr0 sqrtr_sqr ltcR.
Qed.

Lemma cont_at_Re (f : R -> C) : cont_at t f -> cont_at t (fun s => complex.Re (f s)).
Proof.
move=> cf e; rewrite -ltcR => /cf /nearby_mono; apply=> s _ lt.
by rewrite -ltcR -raddfB (le_lt_trans (normc_ge_Re _)).
Qed.

Lemma cont_at_conj (f : R -> C) : cont_at t f -> cont_at t (fun s => conjc (f s)).
Proof. by move=> cf e /cf /nearby_mono; apply=> s _; rewrite -rmorphB normcJ. Qed.

Lemma cont_at_neq (f g : R -> C) :
  cont_at t f -> cont_at t g -> nearby t (fun s => f s = g s -> f t = g t).
Proof.
move=> cf /cont_atN /(cont_atD cf) /cont_at_neq0; rewrite subr_eq0.
case: eqVneq => [E _|_ /(_ isT) /nearby_mono]; first exact: nearbyW.
by apply=> s _; rewrite subr_eq0 => /eqP.
Qed.

Lemma cont_at_horner (p : R -> {poly R}) b (x : R -> C) : in01 t ->
  (forall s, in01 s -> size (p s) <= b)%N -> (forall i, cont (fun s => (p s)`_i)) ->
  cont_at t x -> cont_at t (fun s => (toC (p s)).[x s]).
Proof.
move=> t01 sp cp cx.
apply: (@eq_cont_at _ _ (fun s => \sum_(i < b) ((p s)`_i)%:C%C * x s ^+ i)) => //.
  move=> s s01; rewrite (@horner_coef_wide _ b) ?size_map_poly ?sp //.
  by apply: eq_bigr => i _; rewrite coef_map.
apply: cont_at_big => [|i _]; first exact: cont_atD.
by apply: cont_atM (cont_at_toC _) (cont_atX _ cx) => e; apply: cp.
Qed.
End ComplexContinuity.

Section Tracking.
Variable L : R -> {poly R}.
Hypotheses (cL : forall i, cont (fun s => (L s)`_i)) (L0 : forall s, in01 s -> L s != 0).
Hypotheses (sL : const (fun s => size (L s))) (dL : const (fun s => ndistinct (L s))).

Section AtPoint.
Variable t : R.
Hypothesis t01 : in01 t.

Local Notation Z := (undup (zeros (L t))).

(* Where the zero x of L t has gone at time s. *)
Definition track x s := nearest x (zeros (L s)).

Let size_zerosL s : in01 s -> size (zeros (L s)) = size (zeros (L t)).
Proof. by move=> s01; apply: succn_inj; rewrite -!size_zeros ?L0 // sL // (sL t01). Qed.

Let degree_gt0 x : x \in Z -> (0 < size (zeros (L t)))%N.
Proof. by rewrite mem_undup; case: (zeros _). Qed.

Lemma track_zero x s : x \in Z -> in01 s -> track x s \in zeros (L s).
Proof. by move=> /degree_gt0 n0 s01; rewrite nearest_mem ?size_zerosL. Qed.

Lemma track_le x s : in01 s ->
  `|x - track x s| ^+ size (zeros (L t)) <= `|((lead_coef (L s))^-1)%:C%C * (toC (L s)).[x]|.
Proof.
move=> s01; rewrite zerosE hornerZ fmorphV mulKf ?fmorph_eq0 ?lead_coef_eq0 ?L0 //.
by rewrite -(size_zerosL s01) nearest_le.
Qed.

Lemma track_id x : x \in Z -> track x t = x.
Proof.
rewrite mem_undup mem_zeros ?L0 // => /rootP Lx; have := track_le x t01.
by rewrite Lx mulr0 normr0 -normrX normr_le0 expf_eq0 subr_eq0 => /andP [_ /eqP <-].
Qed.

Lemma cont_track x : x \in Z -> cont_at t (track x).
Proof.
move=> xZ e e0; have clc : cont (fun s => (lead_coef (L s))^-1).
  apply: contV => [|s /L0]; last by rewrite lead_coef_eq0.
  by apply: eq_cont (cL (size (L 0)).-1) => s s01; rewrite lead_coefE (sL s01).
have := cont_atM (cont_at_toC (clc t ^~ t01))
  (cont_at_horner t01 (fun s s01 => eq_leq (sL s01)) cL (cont_at_cst t x)).
move/(_ _ (exprn_gt0 (size (zeros (L t))) e0))/nearby_mono; apply=> s s01.
have /rootP -> : root (toC (L t)) x by rewrite -mem_zeros ?L0 // -mem_undup.
rewrite mulr0 subr0 track_id // => /(le_lt_trans (track_le x s01)).
by rewrite distrC ltr_pexpn2r ?(degree_gt0 xZ) ?nnegrE ?normr_ge0 ?ltW.
Qed.

Lemma track_inj : nearby t (fun s => {in Z &, injective (track^~ s)}).
Proof.
have := nearby_all (fun x xZ => nearby_all (fun y yZ =>
  cont_at_neq (@cont_track x xZ) (@cont_track y yZ))).
by move/nearby_mono; apply=> s _ inj x y xZ yZ /(inj _ xZ _ yZ); rewrite !track_id.
Qed.

Lemma track_onto : nearby t (fun s => perm_eq (undup (zeros (L s))) (map (track^~ s) Z)).
Proof.
apply: (nearby_mono track_inj) => s s01 inj.
have U : uniq (map (track^~ s) Z) by rewrite map_inj_in_uniq ?undup_uniq.
rewrite perm_sym uniq_perm ?undup_uniq //; apply: (uniq_min_size U _ _).2.
  by move=> _ /mapP [x xZ ->]; rewrite mem_undup track_zero.
by rewrite size_map -!/(ndistinct _) (dL s01) (dL t01).
Qed.

Lemma track_noroot (q : R -> {poly R}) b x : x \in Z ->
  (forall s, in01 s -> size (q s) <= b)%N -> (forall i, cont (fun s => (q s)`_i)) ->
  nearby t (fun s => root (toC (q s)) (track x s) -> root (toC (q t)) x).
Proof.
move=> xZ sq cq; have := cont_at_neq (cont_at_horner t01 sq cq (cont_track xZ)) (cont_at_cst t 0).
by move/nearby_mono; apply=> s _; rewrite track_id // => near /rootP /near /rootP.
Qed.

(* No multiplicity can grow, as a derivative stays away from 0, and their sum is the degree. *)
Lemma track_mu : nearby t (fun s =>
  {in Z, forall x, count_mem (track x s) (zeros (L s)) = count_mem x (zeros (L t))}).
Proof.
have le x : x \in Z ->
    nearby t (fun s => count_mem (track x s) (zeros (L s)) <= count_mem x (zeros (L t)))%N.
  move=> xZ; pose m := \mu_x (toC (L t)).
  apply: (nearby_mono (@track_noroot (fun s => (L s)^`(m)) (size (L 0)) x xZ _ _)).
  - move=> s s01; rewrite -(sL s01); apply/leq_sizeP => j le.
    by rewrite coef_derivn nth_default ?mul0rn // (leq_trans le) ?leq_addl.
  - move=> i; apply: eq_cont (contM (cL (m + i)) (cont_cst ((m + i) ^_ m)%:R)) => s _.
    by rewrite coef_derivn mulr_natr.
  move=> s s01; rewrite -!derivn_map !count_zeros ?L0 // -/m leqNgt => near; apply/negP => lt.
  by move: near; rewrite !root_derivn ?map_poly_eq0 ?L0 ?(ltnW lt) // ltnn => /(_ lt).
apply: (nearby_mono (nearby_and track_onto (nearby_all le))) => s s01 [onto] /eq_in_sum_leq.
have E (r : seq C) : (\sum_(x <- undup r) count_mem x r)%N = size r.
  by rewrite -sum1_size [RHS]sum_count_mem; apply: eq_bigr => x _; rewrite mul1n.
by apply; rewrite E -(size_zerosL s01) -E (perm_big _ onto) big_map.
Qed.

Lemma track_conj : nearby t (fun s => {in Z, forall x, conjc (track x s) = track (conjc x) s}).
Proof.
have := nearby_all (fun x xZ => nearby_all (fun y yZ =>
  cont_at_neq (cont_at_conj (@cont_track x xZ)) (@cont_track y yZ))).
move/(nearby_and track_onto)/nearby_mono; apply=> s s01 [onto near] x xZ.
have /mapP [y yZ E] : conjc (track x s) \in map (track^~ s) Z.
  by rewrite -(perm_mem onto) mem_undup zeros_conj ?L0 ?track_zero.
by have := near _ xZ _ yZ E; rewrite !track_id // => ->.
Qed.

Definition real_track (x : R) s := complex.Re (track x%:C%C s).

Let realZ x : x \in rootsR (L t) -> x%:C%C \in Z.
Proof. by rewrite mem_undup mem_rootsR ?L0. Qed.

Let fixed_real (x : C) : conjc x = x -> (complex.Re x)%:C%C = x.
Proof. by move=> xx; rewrite RRe_real // CrealE; apply/eqP. Qed.

Lemma real_trackE :
  nearby t (fun s => {in rootsR (L t), forall x, (real_track x s)%:C%C = track x%:C%C s}).
Proof.
by apply: (nearby_mono track_conj) => s _ J x /realZ /J; rewrite conjc_real => /fixed_real.
Qed.

Lemma real_track_mono :
  nearby t (fun s => {in rootsR (L t) &, {homo real_track^~ s : x y / x < y}}).
Proof.
suff: nearby t (fun s => forall x, x \in rootsR (L t) -> forall y, y \in rootsR (L t) ->
    x < y -> real_track x s < real_track y s).
  by move/nearby_mono; apply=> s _ mono x y /mono; apply.
apply: nearby_all => x /realZ xZ; apply: nearby_all => y /realZ yZ.
have [lt|_] := boolP (x < y); last exact: nearbyW.
have := cont_atD (cont_at_Re (cont_track yZ)) (cont_atN (cont_at_Re (cont_track xZ))).
move/cont_at_gt0; rewrite !track_id // subr_gt0 => /(_ lt) /nearby_mono.
by apply=> s _; rewrite subr_gt0.
Qed.

Lemma rootsR_track : nearby t (fun s => rootsR (L s) = map (real_track^~ s) (rootsR (L t))).
Proof.
have := nearby_and (nearby_and track_inj track_onto) track_conj.
move/(nearby_and (nearby_and real_trackE real_track_mono))/nearby_mono.
apply=> s s01 [[E mono] [[inj onto] J]]; apply: (irr_sorted_eq lt_trans ltxx).
- exact: sorted_roots.
- by apply: (homo_sorted_in mono); [apply/allP | apply: sorted_roots].
move=> y; rewrite mem_rootsR ?L0 //; apply/idP/mapP => [|[x xL ->]]; last first.
  by rewrite E // track_zero ?realZ.
rewrite -mem_undup (perm_mem onto) => /mapP [x xZ yx].
have /fixed_real xx : conjc x = x.
  by apply: inj; rewrite // -?J -?yx ?conjc_real // mem_undup zeros_conj ?L0 // -mem_undup.
exists (complex.Re x); first by rewrite mem_rootsR ?L0 // xx -mem_undup.
by rewrite /real_track xx -yx.
Qed.
End AtPoint.

Theorem const_size_rootsR : const (fun s => size (rootsR (L s))).
Proof.
by apply: locally_const => t /rootsR_track /nearby_mono; apply=> s _ ->; rewrite size_map.
Qed.

Variable i : nat.
Hypothesis lt_i : (i < size (rootsR (L 0%R)))%N.

Local Notation x t := (rootsR (L t))`_i.

Let x_root t : in01 t -> x t \in rootsR (L t).
Proof. by move=> t01; rewrite mem_nth ?const_size_rootsR. Qed.

Let x_zero t : in01 t -> (x t)%:C%C \in undup (zeros (L t)).
Proof. by move=> t01; rewrite mem_undup -mem_rootsR ?L0 ?x_root. Qed.

Lemma nth_root_track t : in01 t -> nearby t (fun s => (x s)%:C%C = track (x t)%:C%C s).
Proof.
move=> t01; apply: (nearby_mono (nearby_and (rootsR_track t01) (real_trackE t01))).
by move=> s _ [-> E]; rewrite (nth_map 0) ?const_size_rootsR // E ?x_root.
Qed.

Theorem cont_nth_root : cont (fun t => x t).
Proof.
move=> t e t01 /(cont_at_Re (cont_track t01 (x_zero t01))).
move/(nearby_and (nth_root_track t01))/nearby_mono; apply=> s _ [<-].
by rewrite track_id ?x_zero.
Qed.

Theorem const_mu_nth_root : const (fun t => \mu_(x t) (L t)).
Proof.
apply: locally_const => t t01.
apply: (nearby_mono (nearby_and (nth_root_track t01) (track_mu t01))).
by move=> s s01 [E mu]; rewrite -!mu_toC -!count_zeros ?L0 // E mu ?x_zero.
Qed.

(* No zero of L can become a zero of q near a point; so if their count is constant none ceases. *)
Theorem const_root_nth_root (q : R -> {poly R}) b :
  (forall s, in01 s -> size (q s) <= b)%N -> (forall j, cont (fun s => (q s)`_j)) ->
  const (fun s => ncommon (L s) (q s)) -> const (fun s => root (q s) (x s)).
Proof.
move=> sq cq common; apply: locally_const => t t01.
have := nearby_all (fun y yZ => @track_noroot t t01 q b y yZ sq cq).
move/(nearby_and (nearby_and (nth_root_track t01) (nearby_and (track_onto t01) (track_mu t01)))).
move/nearby_mono; apply=> s s01 [[E [onto mu]] sub].
have countE (a : pred C) r : count a r = (\sum_(y <- undup r) a y * count_mem y r)%N.
  by rewrite -sum_count_mem -sum1_count big_mkcond.
have := common _ s01; rewrite -(common _ t01) /ncommon countE [RHS]countE (perm_big _ onto) big_map.
move/eq_in_sum_leq => /(_ _ _ (x_zero t01)) same.
have /same /eqP : {in undup (zeros (L t)), forall y,
    root (toC (q s)) (track y s) * count_mem (track y s) (zeros (L s)) <=
    root (toC (q t)) y * count_mem y (zeros (L t))}%N.
  by move=> y yZ; rewrite mu // leq_mul //; case: (root _ _) (sub _ yZ) => // ->.
rewrite mu ?x_zero // eqn_pmul2r; last by rewrite -has_count has_pred1 -mem_undup x_zero.
by rewrite -E !fmorph_root; do 2!case: (root _ _).
Qed.
End Tracking.
