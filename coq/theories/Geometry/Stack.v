(** The sections and sectors over a path, and what polynomials keep on them. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder polyrcf.
From Certqe Require Import Families Points Signs Integers Polynomial Coefficients.
From Certqe Require Import Kronecker Paths Delineability.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Unification is very slow to unfold these. *)
Local Opaque compose content roots_over multiplicity branch along sign_of.

Implicit Type h : R -> R.

(** Two functions are equal throughout, or one stays below the other. *)
Definition parallel (h h' : R -> R) := const (fun t => sign_of (h t - h' t)).

Lemma parallel_sign relation h h' t : parallel h h' -> in01 t ->
  has_sign relation (h t - h' t) = has_sign relation (h 0 - h' 0).
Proof. by move=> same /same/(congr1 (meets^~ relation)); rewrite 2![has_sign _ _]has_signE. Qed.

Lemma parallel_eq h h' t : parallel h h' -> in01 t -> (h t == h' t) = (h 0 == h' 0).
Proof. by move=> same t01; rewrite -[LHS]subr_eq0 -[RHS]subr_eq0; apply: (parallel_sign SEq). Qed.

Lemma parallel_lt h h' t : parallel h h' -> in01 t -> (h t < h' t) = (h 0 < h' 0).
Proof. by move=> same t01; rewrite -[LHS]subr_lt0 -[RHS]subr_lt0; apply: (parallel_sign SLt). Qed.

Lemma parallel_gt h h' t : parallel h h' -> in01 t -> (h' t < h t) = (h' 0 < h 0).
Proof. by move=> same t01; rewrite -[LHS]subr_gt0 -[RHS]subr_gt0; apply: (parallel_sign SGt). Qed.

Lemma parallel_above h h' : (forall t, in01 t -> h' t < h t) -> parallel h h'.
Proof. by move=> lt t t01; rewrite [LHS]sign_of_gt0 1?[RHS]sign_of_gt0 ?subr_gt0 ?lt ?in01_0. Qed.

Lemma parallel_below h h' : (forall t, in01 t -> h t < h' t) -> parallel h h'.
Proof. by move=> lt t t01; rewrite [LHS]sign_of_lt0 1?[RHS]sign_of_lt0 ?subr_lt0 ?lt ?in01_0. Qed.

Section Stack.
Context {Int : Integers}.
Implicit Types p q : mpoly.

(** The sign of coordinate [k] less the [index]-th root of [p], if there is one. *)
Definition side k p (index : nat) (e : point) : option signs :=
  omap (fun x => sign_of (e k - x)) (indexed_root (fun x => peval (update e k x) p) index).

Variables (B k : nat) (g : R -> point).
Hypothesis B_gt0 : (0 < B)%N.

Local Notation roots_over := (roots_over B k).
Local Notation branch := (branch B k g).
Local Notation delineable := (delineable B k g).
Local Notation escorts := (escorts B k g).

Lemma side_agree p index e e' : below k.+1 p -> agree k.+1 e e' ->
  side k p index e = side k p index e'.
Proof.
move=> low same; rewrite /side same //; congr (omap _ (indexed_root _ _)).
apply: FunctionalExtensionality.functional_extensionality => x.
by apply: below_eval low _ => v /same; rewrite /update => ->.
Qed.

Lemma sideE p index e : below k.+1 p -> side k p index e =
  if (along e k p != 0) && (0 < index <= size (roots_over e p))%N
  then Some (sign_of (e k - (roots_over e p)`_index.-1)) else None.
Proof.
move=> low; rewrite /side; have [zero|nonzero] /= := eqVneq (along e k p) 0.
  rewrite indexed_root_none // => roots; apply: no_roots_of_zero => x.
  by rewrite -along_horner zero horner0.
rewrite (@indexed_rootE _ (roots_over e p)); first by case: ifP.
split=> [|x]; first exact: sorted_roots_over.
have [_ plain] := lazard_along B_gt0 low nonzero.
by rewrite mem_roots_over -?laz_eq0 -/(lazard _ _ _ _) plain // rootE along_horner.
Qed.

Lemma branch_zero p x t : below k.+1 p -> delineable p -> x \in roots_over (g 0) p -> in01 t ->
  peval (lifted k g (branch p x) t) p = 0.
Proof.
move=> low del listed t01; rewrite -along_horner.
have [->|/(lazard_along B_gt0 low)[_ <-]] := eqVneq (along (g t) k p) 0; first exact: horner0.
exact/rootP/branch_root.
Qed.

(** The graph of [h] is a section of [q], or stays in one of its sectors. *)
Definition beside q h := {in roots_over (g 0) q, forall x, parallel h (branch q x)}.

(** A continuous function that is always a root, or never, cannot go from one root to another. *)
Lemma root_beside q h : delineable q -> cont h ->
  const (fun t => root (lazard B k (g t) q) (h t)) -> beside q h.
Proof.
move=> del cont_h on x listed.
have cont_gap y : y \in roots_over (g 0) q -> cont (fun t => h t - branch q y t).
  by move/(delineable_cont del); apply: contB.
apply: const_sign (cont_gap _ listed) (locally_const _) => t t01.
have [gap|/eqP] := decideP (h t = branch q x t); last first.
  rewrite -subr_eq0 => gap; apply: nearby_mono (cont_neq0 (cont_gap _ listed) t01 gap) _.
  by move=> s _ /negPf far; apply: etrans far (esym (negPf gap)).
have: nearby t (fun s => forall y, y \in roots_over (g 0) q -> y != x -> h s - branch q y s != 0).
  apply: nearby_all => y listed_y; have [_|other] := eqVneq y x; first exact: nearbyW.
  apply: nearby_mono (cont_neq0 (cont_gap _ listed_y) t01 _) _ => //.
  by rewrite subr_eq0 gap (inj_in_eq (branch_inj del t01)) // eq_sym.
move/nearby_mono; apply=> s s01 others.
have: h s \in roots_over (g s) q.
  by rewrite mem_roots_over ?(delineable_neq0 del) // on // -(on t) // gap branch_root.
rewrite (roots_over_branches del s01) => /mapP[y listed_y is_y].
have y_x : y = x by apply/eqP/(contraTT (others y listed_y)); rewrite subr_eq0; apply/eqP.
by congr (_ == 0); rewrite is_y y_x gap [LHS]subrr [RHS]subrr.
Qed.

Theorem branch_beside p q x : escorts p q -> delineable q -> x \in roots_over (g 0) p ->
  beside q (branch p x).
Proof.
move=> [del_p meets] del_q listed; apply: root_beside (del_q) (delineable_cont del_p listed) _.
move=> t t01; rewrite /lazard /laz (delineable_content del_q t01).
apply: meets listed t t01 => s s01.
by rewrite (delineable_content del_q s01).
Qed.

Lemma beside_multiplicity q h : delineable q -> beside q h ->
  const (fun t => \mu_(h t) (lazard B k (g t) q)).
Proof.
move=> del near t t01; have [listed|off] := boolP (h 0 \in roots_over (g 0) q).
  have /eqP-> : h t == branch q (h 0) t by rewrite (parallel_eq (near _ listed)) ?branch0.
  by rewrite (delineable_multiplicity del listed t01) branch0.
rewrite !muNroot // -mem_roots_over ?(delineable_neq0 del) ?in01_0 // roots_over_branches //.
apply: contra off => /mapP[x listed /eqP].
by rewrite (parallel_eq (near _ listed)) ?branch0 // => /eqP->.
Qed.

Theorem beside_invariant q h : below k.+1 q -> (width q <= B)%N -> delineable q -> beside q h ->
  invariant B k.+1 (lifted k g h) q.
Proof.
move=> low narrow del near.
have next t := @germ_next _ B k (lifted k g h t) q low narrow.
have same t : expand B k (lifted k g h t) q = expand B k (g t) q by apply/expand_agree/agree_update.
have nonzero t : in01 t -> expand B k (lifted k g h t) q != 0 by rewrite same;
  apply: delineable_neq0.
split=> t t01; first by case: (next t (nonzero t t01)).
rewrite (next t (nonzero t t01)).2 (next 0 (nonzero 0 in01_0)).2 /lazard !same /lifted !update_same.
by rewrite (delineable_content del t01) (beside_multiplicity del near t01).
Qed.

Theorem beside_side q h index : below k.+1 q -> delineable q -> beside q h ->
  const (fun t => side k q index (lifted k g h t)).
Proof.
move=> low del near t t01; rewrite 2!(sideE _ _ low) /lifted 2!along_update 2!update_same.
rewrite 2!roots_over_update -(content_nullified B_gt0 low (delineable_neq0 del t01)).
rewrite -(content_nullified B_gt0 low (delineable_neq0 del in01_0)).
rewrite (delineable_content del t01) (delineable_count del t01).
case: and3P => [[_ /prednK <- listed]|_]; last reflexivity.
apply: (congr1 Some); have := near _ (mem_nth 0 listed) t t01.
by rewrite (branch_nth t listed) [branch _ _ 0](branch_nth 0 listed); apply.
Qed.

(** On a section, a sign is kept even if [q] is not delineable. *)
Theorem branch_sign p q x : continuous k g -> below k.+1 q -> escorts p q ->
  x \in roots_over (g 0) p -> const (fun t => sign_of (peval (lifted k g (branch p x) t) q)).
Proof.
move=> cont_g low [del meets] listed; apply: const_sign.
  exact/(cont_peval B_gt0)/low/continuous_lifted/(delineable_cont del).
move=> t /(meets 0%N (fun _ _ => isT) x listed).
by rewrite 2!(expand_coef0 B_gt0 _ low) /root 2!along_horner.
Qed.

End Stack.
