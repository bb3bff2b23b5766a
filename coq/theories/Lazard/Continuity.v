(* Continuous functions on the interval [0, 1], which is connected. *)
From Coq Require Reals Classical_Prop.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory. Local Open Scope ring_scope.

Notation R := Rdefinitions.R.

Definition in01 (t : R) := 0 <= t <= 1.
(* P holds at all points of [0, 1] that are close enough to t. *)
Definition nearby (t : R) (P : R -> Prop) :=
  exists2 d : R, 0 < d & forall s, in01 s -> `|s - t| < d -> P s.
(* The values are real or complex. *)
Definition cont (K : numFieldType) (f : R -> K) :=
  forall t (e : K), in01 t -> 0 < e -> nearby t (fun s => `|f s - f t| < e).
Definition const T (f : R -> T) := forall t, in01 t -> f t = f 0.

Lemma in01_0 : in01 0. Proof. by rewrite /in01 lexx ler01. Qed.

Lemma in01_1 : in01 1. Proof. by rewrite /in01 lexx ler01. Qed.

Lemma nearbyW t (P : R -> Prop) : (forall s, in01 s -> P s) -> nearby t P.
Proof. by move=> all; exists 1 => [|s /all //]; apply: ltr01. Qed.

Lemma nearby_mono t (P Q : R -> Prop) :
  nearby t P -> (forall s, in01 s -> P s -> Q s) -> nearby t Q.
Proof. by case=> d d0 near PQ; exists d => // s s01 /(near _ s01); apply: PQ. Qed.

Lemma nearby_and t (P Q : R -> Prop) : nearby t P -> nearby t Q -> nearby t (fun s => P s /\ Q s).
Proof.
case=> d d0 nP [e e0 nQ]; exists (Num.min d e) => [|s s01]; rewrite lt_minr ?d0 //.
by case/andP=> /(nP _ s01) ? /(nQ _ s01).
Qed.

Lemma nearby_all (T : eqType) (r : seq T) t (P : T -> R -> Prop) :
  (forall x, x \in r -> nearby t (P x)) -> nearby t (fun s => forall x, x \in r -> P x s).
Proof.
elim: r => [|y r IH] near; first exact: nearbyW.
have /IH nr : forall x, x \in r -> nearby t (P x) by move=> x xr; apply/near/mem_behead.
apply: (nearby_mono (nearby_and (near _ (mem_head _ _)) nr)) => s _ [Py Pr] x.
by case/predU1P => [->|/Pr].
Qed.

(* Continuity at one point. *)
Definition cont_at (K : numFieldType) (t : R) (f : R -> K) :=
  forall e : K, 0 < e -> nearby t (fun s => `|f s - f t| < e).

Section AtPoint.
Variables (K : numFieldType) (t : R).
Implicit Types f g : R -> K.

Lemma eq_cont_at f g : in01 t -> (forall s, in01 s -> f s = g s) -> cont_at t f -> cont_at t g.
Proof. by move=> t01 fg cf e /cf /nearby_mono; apply=> s s01; rewrite !fg. Qed.

Lemma cont_at_cst (c : K) : cont_at t (fun=> c).
Proof. by move=> e e0; apply: nearbyW => s _; rewrite subrr normr0. Qed.

Lemma cont_atD f g : cont_at t f -> cont_at t g -> cont_at t (fun s => f s + g s).
Proof.
move=> cf cg e e0; have h0 : 0 < e / 2%:R by rewrite divr_gt0 ?ltr0n.
apply: (nearby_mono (nearby_and (cf _ h0) (cg _ h0))) => s _ [df dg].
have -> : e = e / 2%:R + e / 2%:R by rewrite -mulr2n -[RHS]mulr_natr divfK ?pnatr_eq0.
by rewrite opprD addrACA (le_lt_trans (ler_norm_add _ _)) ?ltr_add.
Qed.

Lemma cont_atN f : cont_at t f -> cont_at t (fun s => - f s).
Proof. by move=> cf e /cf /nearby_mono; apply=> s _; rewrite -opprD normrN. Qed.

(* The increment of g is at most a bounded multiple of that of f. *)
Lemma cont_at_dominated f g (b : K) : 0 < b -> cont_at t f ->
  nearby t (fun s => `|g s - g t| <= `|f s - f t| * b) -> cont_at t g.
Proof.
move=> b0 cf dom e e0; apply: (nearby_mono (nearby_and dom (cf _ (divr_gt0 e0 b0)))).
by move=> s _ [le]; rewrite ltr_pdivl_mulr //; apply: le_lt_trans.
Qed.

Lemma cont_at_bounded f : cont_at t f -> nearby t (fun s => `|f s| <= `|f t| + 1).
Proof.
move/(_ _ ltr01)/nearby_mono; apply=> s _ /ltW.
by rewrite -ler_subl_addl; apply: le_trans (ler_sub_dist _ _).
Qed.

Lemma cont_atM f g : cont_at t f -> cont_at t g -> cont_at t (fun s => f s * g s).
Proof.
have pos (x : K) : 0 < `|x| + 1 by rewrite ltr_paddl ?ltr01.
move=> cf cg; have cl : cont_at t (fun s => (f s - f t) * g s).
  apply: (cont_at_dominated (pos (g t)) cf); apply: (nearby_mono (cont_at_bounded cg)).
  by move=> s _ le; rewrite subrr mul0r subr0 normrM ler_wpmul2l.
have cr : cont_at t (fun s => f t * g s).
  apply: (cont_at_dominated (pos (f t)) cg); apply: nearbyW => s _.
  by rewrite -mulrBr normrM mulrC ler_wpmul2l // ler_addl ler01.
by move=> e /(cont_atD cl cr) /nearby_mono; apply=> s _; rewrite -!mulrDl !subrK.
Qed.

Lemma cont_at_big op (x : K) T (r : seq T) (p : pred T) (F : T -> R -> K) :
  (forall f g, cont_at t f -> cont_at t g -> cont_at t (fun s => op (f s) (g s))) ->
  (forall i, p i -> cont_at t (F i)) -> cont_at t (fun s => \big[op/x]_(i <- r | p i) F i s).
Proof.
move=> cop cF; rewrite unlock; elim: r => [|i r IH] /=; first exact: cont_at_cst.
by case: (boolP (p i)) => // /cF ci; apply: cop.
Qed.

Lemma cont_atX f n : cont_at t f -> cont_at t (fun s => f s ^+ n).
Proof.
move=> cf e /(@cont_at_big _ 1 _ (index_iota 0 n) xpredT _ cont_atM (fun _ _ => cf)).
by move/nearby_mono; apply=> s _; rewrite !prodr_const_nat subn0.
Qed.

Lemma cont_at_neq0 f : cont_at t f -> f t != 0 -> nearby t (fun s => f s != 0).
Proof.
rewrite -normr_gt0 => cf /cf /nearby_mono; apply=> s _.
by apply: contraTneq => ->; rewrite sub0r normrN ltxx.
Qed.

Lemma cont_atV f : cont_at t f -> f t != 0 -> cont_at t (fun s => (f s)^-1).
Proof.
move=> cf f0; pose h := `|f t| / 2%:R; have h0 : 0 < h by rewrite divr_gt0 ?ltr0n ?normr_gt0.
apply: (@cont_at_dominated f _ (h * `|f t|)^-1) => //.
  by rewrite invr_gt0 mulr_gt0 ?normr_gt0.
apply: (nearby_mono (cf _ h0)) => s _ lt; have le : h <= `|f s|.
  rewrite -(ler_add2r h) -mulr2n -mulr_natr divfK ?pnatr_eq0 // -ler_subl_addl.
  by rewrite (le_trans (ler_sub_dist _ _)) // distrC ltW.
have s0 : f s != 0 by rewrite -normr_gt0 (lt_le_trans h0).
have -> : (f s)^-1 - (f t)^-1 = (f t - f s) / (f s * f t).
  by rewrite invfM mulrBl mulrCA divff // mulr1 mulVKf.
rewrite normrM distrC ler_wpmul2l // normfV normrM lef_pinv ?ler_wpmul2r //.
  by rewrite posrE mulr_gt0 ?normr_gt0.
by rewrite posrE mulr_gt0 ?normr_gt0.
Qed.
End AtPoint.

Lemma contP (K : numFieldType) (f : R -> K) : cont f <-> forall t, in01 t -> cont_at t f.
Proof. by split=> [cf t t01 e|cf t e t01]; apply: cf. Qed.

Section Closure.
Variable K : numFieldType.
Implicit Types f g : R -> K.

Lemma eq_cont f g : (forall t, in01 t -> f t = g t) -> cont f -> cont g.
Proof. by move=> fg /contP cf; apply/contP => t t01; apply: eq_cont_at (cf _ t01). Qed.

Lemma cont_cst (c : K) : cont (fun=> c).
Proof. by apply/contP => t _; apply: cont_at_cst. Qed.

Lemma contD f g : cont f -> cont g -> cont (fun t => f t + g t).
Proof. by move=> /contP cf /contP cg; apply/contP => t t01; apply: cont_atD; auto. Qed.

Lemma contN f : cont f -> cont (fun t => - f t).
Proof. by move=> /contP cf; apply/contP => t /cf /cont_atN. Qed.

Lemma contB f g : cont f -> cont g -> cont (fun t => f t - g t).
Proof. by move=> cf /contN; apply: contD. Qed.

Lemma contM f g : cont f -> cont g -> cont (fun t => f t * g t).
Proof. by move=> /contP cf /contP cg; apply/contP => t t01; apply: cont_atM; auto. Qed.

Lemma contX f n : cont f -> cont (fun t => f t ^+ n).
Proof. by move=> /contP cf; apply/contP => t /cf; apply: cont_atX. Qed.

Lemma cont_sum T (r : seq T) (p : pred T) (F : T -> R -> K) :
  (forall i, p i -> cont (F i)) -> cont (fun t => \sum_(i <- r | p i) F i t).
Proof.
move=> cF; apply/contP => t t01; apply: cont_at_big => [|i /cF /contP]; last exact.
exact: cont_atD.
Qed.

Lemma cont_neq0 f t : cont f -> in01 t -> f t != 0 -> nearby t (fun s => f s != 0).
Proof. by move=> /contP cf /cf; apply: cont_at_neq0. Qed.

Lemma contV f : cont f -> (forall t, in01 t -> f t != 0) -> cont (fun t => (f t)^-1).
Proof. by move=> /contP cf f0; apply/contP => t t01; apply: cont_atV; auto. Qed.

Lemma cont_div f g :
  cont f -> cont g -> (forall t, in01 t -> g t != 0) -> cont (fun t => f t / g t).
Proof. by move=> cf cg /(contV cg); apply: contM. Qed.

Lemma cont_comp f (h : R -> R) :
  cont f -> cont h -> (forall t, in01 t -> in01 (h t)) -> cont (fun t => f (h t)).
Proof.
move=> cf ch h01 t e t01 /(cf _ _ (h01 _ t01)) [d /(ch _ _ t01) near close].
by apply: (nearby_mono near) => s /h01; apply: close.
Qed.
End Closure.

Lemma cont_id : cont (fun t : R => t).
Proof. by move=> t e _ e0; exists e. Qed.

Lemma cont_at_gt0 t (f : R -> R) : cont_at t f -> 0 < f t -> nearby t (fun s => 0 < f s).
Proof. by move=> cf /cf /nearby_mono; apply=> s _; rewrite ltr_distl subrr => /andP []. Qed.

(* Induction along the interval, by the least upper bound of the points that are reached. *)
Theorem locally_const T (f : R -> T) :
  (forall t, in01 t -> nearby t (fun s => f s = f t)) -> const f.
Proof.
move=> loc b /andP [b0 b1]; pose E x := 0 <= x <= b /\ f x = f 0.
have E0 : E 0 by split; rewrite // lexx.
have Eb : Raxioms.is_upper_bound E b by move=> x [/andP [_ /RleP]].
have [m [ub least]] := Raxioms.completeness E (ex_intro _ b Eb) (ex_intro _ 0 E0).
have m0 : 0 <= m by apply/RleP/ub.
have mb : m <= b by apply/RleP/least.
have sub x : 0 <= x <= b -> in01 x by case/andP=> x0 xb; rewrite /in01 x0 (le_trans xb).
have [|d d0 near] := loc m; first by rewrite sub ?m0.
have fm : f m = f 0.
  apply: Classical_Prop.NNPP => ne; suff /least/RleP : Raxioms.is_upper_bound E (m - d).
    by rewrite ler_addl oppr_ge0 leNgt d0.
  move=> x Ex; apply/RleP; rewrite leNgt; apply/negP => lt; apply: ne.
  have /RleP xm := ub _ Ex; case: Ex => /sub x01 <-; rewrite (near x) //.
  by rewrite ltr_distl lt ltr_spaddr.
have [lt|le] := ltP b (m + d).
  by rewrite near ?sub ?b0 ?lexx // ger0_norm ?subr_ge0 // ltr_subl_addl.
have [] := midf_lt (ltr_spaddr d0 (lexx m)); move: (_ / _) => x mx xd.
have xb : 0 <= x <= b by rewrite (le_trans m0 (ltW mx)) (le_trans (ltW xd)).
suff /ub/RleP : E x by rewrite leNgt mx.
by split; rewrite // near ?sub // gtr0_norm ?subr_gt0 // ltr_subl_addl.
Qed.

Lemma const_sg (f : R -> R) :
  cont f -> (forall t, in01 t -> f t != 0) -> const (fun t => Num.sg (f t)).
Proof.
move=> /contP cf f0; apply: locally_const => t t01.
case: (ltgtP (f t) 0) (f0 _ t01) => // [neg|pos] _.
  apply: (nearby_mono (cont_at_gt0 (cont_atN (cf _ t01)) _)) => [|s _]; rewrite oppr_gt0 //.
  by move=> ?; rewrite !ltr0_sg.
by apply: (nearby_mono (cont_at_gt0 (cf _ t01) pos)) => s _ ?; rewrite !gtr0_sg.
Qed.

Theorem cont_ivt (f : R -> R) a b y :
  cont f -> in01 a -> in01 b -> f a <= y <= f b -> exists2 t, in01 t & f t = y.
Proof.
move=> cf a01 b01 /andP [ay yb]; apply: Classical_Prop.NNPP => none.
have ne t : in01 t -> f t - y != 0.
  by move=> t01; rewrite subr_eq0; apply/eqP => ft; apply: none; exists t.
have sg := const_sg (contB cf (cont_cst y)) ne.
move: yb; rewrite -subr_ge0 -sgr_ge0 sg // -(sg a) // sgr_ge0 subr_ge0 => ya.
by have := ne _ a01; rewrite subr_eq0 eq_le ay ya.
Qed.
