(** The instance of a formula at a test point. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Constructors Rewriting Approach Quadratic Virtual.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** An infinity, or a root of a polynomial, on one side or, with [SEq], exactly. *)
Variant test_point := AtInfinity of signs | AtRoot of poly_id & root_spec & signs.

Definition proper_point t :=
  match t with
  | AtInfinity side => is_side side
  | AtRoot _ spec side => proper_spec spec && (is_side side || (side == SEq))
  end.

Section Instance.
Context {Int : Integers}.
Variable v : var.
Implicit Types (body : formula) (image : seq mpoly -> sign_test) (e : point).

Definition atom_image image (n : node) : st formula :=
  if n is Atom p relation then let! poly := get_poly p in image (coefficients v poly) relation
  else fail OutOfReach.

(** Replaces each atom with [v]. [image] gets its coefficients and its relation. *)
Definition rewrite_atoms image body : st formula :=
  let! _ := never_binds body [:: v] in map_atoms v (atom_image image) body.

(** How far out is far enough, or how close is close enough, may not depend on a bound variable. *)
Definition outside_binders body : st unit :=
  each_binder (fun part _ =>
    let! occurring := get_free part in ensure v \notin occurring else OutOfReach in ret tt) body.

Definition rewrite_near_root a b c spec side body : st formula :=
  rewrite_atoms (if side == SEq then at_root a b c spec else beside_root a b c spec side) body.

(** The test point exists, and [body] holds there. *)
Definition instance body (t : test_point) : st formula :=
  match t with
  | AtInfinity side => let! _ := outside_binders body in rewrite_atoms (far side) body
  | AtRoot p spec side =>
      let! _ := (if side == SEq then ret tt else outside_binders body) in
      let! parameters := get_variables p in
      let! _ := never_binds body parameters in
      let! poly := get_poly p in
      let f := coefficients v poly in
      ensure (size f <= 3)%N else DegreeViolation in
      let: (a, b, c) := (nth pzero f 2, nth pzero f 1, nth pzero f 0) in
      let! guard := root_guard a b c spec in
      if guard == FALSE then ret FALSE else
      let! holds := rewrite_near_root a b c spec side body in
      conjunction [:: guard; holds]
  end.

(** * Soundness *)

Variable W : arena.

(** The polynomial in [v] that an entry is, with the other variables as in [e]. *)
Definition in_v e (p : poly_id) : {poly R} := along e v (poly_of W p).

Definition named_root_of (P : {poly R}) spec : option R :=
  if root_exists P`_2 P`_1 P`_0 spec then Some (root_value P`_2 P`_1 P`_0 spec) else None.

(** Where the test point is, if it exists. *)
Definition locate e t : option locus :=
  match t with
  | AtInfinity side => Some (Far side)
  | AtRoot p spec side => omap (Near^~ side) (named_root_of (in_v e p) spec)
  end.

Definition is_quadratic t := if t is AtRoot p _ _ then forall e, (size (in_v e p) <= 3)%N else True.

(** Close to the locus, [f] has the value that [g] has at [e]. *)
Definition tends_to e l f g := eventually l (fun x => truth W f (update e v x) = truth W g e).

Definition instance_of body t g :=
  forall e, if locate e t is Some l then tends_to e l body g else truth W g e = false.

Definition is_outside_binders := all_binders W (fun part _ => v \notin free W part).

Lemma outside_binders_sound body :
  yields W (outside_binders body) (fun _ => is_outside_binders body).
Proof.
apply: each_binder_sound => part _; apply: yields_bind (get_free_sound W part) _ => _ ->.
by apply: yields_ensure => ?; apply: yields_ret.
Qed.

Lemma rewrite_atoms_near e l image body : is_outside_binders body ->
  (forall g, tests_near W e l g (image g)) ->
  yields W (rewrite_atoms image body) (tends_to e l body).
Proof.
move=> outside sound; apply: yields_skip => _; apply: map_atoms_ind.
- by move=> f unused; apply: always => x; apply: truth_update.
- move=> f [] // p s _ found _; apply: yields_bind (get_poly_sound W p) _ => _ ->.
  apply: yields_weaken (sound _ s) _ => g /eventually_weaken; apply=> x <-.
  by rewrite (truthE found) along_horner.
- move=> f c fs gs g found each is_g.
  suff /eventually_weaken : eventually l (fun x =>
      List.Forall2 (fun f g => truth W g e = truth W f (update e v x)) fs gs).
    by apply=> x /(joined_pairs c); rewrite (truthE found) is_g.
  elim: each => [|? ? ? ? first _ rest]; first by apply: always.
  by apply: eventually_weaken (eventually_both first rest) _ => x [? ?]; constructor.
by move=> f q vars inner new g inside occurs /(outside _ _ _ _ inside); rewrite occurs.
Qed.

(** The substitution lemma, for an image that is given the coefficients. *)
Lemma rewrite_atoms_sound (related : point -> point -> Prop) kept image body :
  binds_none W body kept ->
  (forall a b, related a b -> variant [:: v] b a) ->
  (forall a b bound other, related a b -> ~~ has (mem (v :: kept)) bound ->
     related (override a bound other) (override b bound other)) ->
  (forall a b g, related a b -> tests_sign W b (image g) (poly_at b g).[a v]) ->
  yields W (rewrite_atoms image body)
    (fun g => forall a b, related a b -> truth W body a = truth W g b).
Proof.
move=> unbound only_v stable sound; apply: yields_bind (never_binds_sound W _ _) _ => _ unbound_v.
apply: (map_atoms_sound _ only_v stable).
  move=> f q bound inner inside found; rewrite has_sym -cat1s has_cat negb_or !(has_sym bound).
  by rewrite (unbound _ _ _ _ inside found) (unbound_v _ _ _ _ inside found).
move=> f [] // p s _ found _; apply: yields_bind (get_poly_sound W p) _ => _ ->.
apply: yields_all => a; apply: yields_all => b; apply: yields_all => ab.
apply: yields_weaken (sound _ _ _ ab s) _ => g ->.
by rewrite (truthE found) along_horner -(variant1 (only_v _ _ ab)).
Qed.

Section Root.
Variables (p : poly_id) (spec : root_spec) (body : formula).
Let coefficient := nth pzero (coefficients v (poly_of W p)).
Hypothesis named : proper_spec spec.

(** A root is one number whose parameters are not captured, so it may go under quantifiers. *)
Lemma rewrite_at_root_sound : binds_none W body (variables_of W p) ->
  yields W (rewrite_atoms (at_root (coefficient 2) (coefficient 1) (coefficient 0) spec) body)
    (fun g => forall e r, named_root_of (in_v e p) spec = Some r ->
                          truth W body (update e v r) = truth W g e).
Proof.
pose related a b := exists2 r, named_root_of (in_v b p) spec = Some r & a = update b v r.
move=> unbound; apply: yields_weaken (rewrite_atoms_sound (related := related) unbound _ _ _) _.
- by move=> _ b [r _ ->]; apply: variant_update.
- move=> _ b bound other [r is_r ->]; rewrite has_sym => /norP[/= /negPf free_v /hasPn apart].
  exists r; last by apply: point_ext => w; rewrite /override /update; case: eqP => // ->;
    rewrite free_v.
  rewrite -is_r; congr named_root_of; apply: alongP => x; rewrite along_horner.
  by apply: (@value_depends _ W p) => w /apart /= /negPf unbound_w;
    rewrite /update /override unbound_w.
- move=> _ b g [r + ->]; rewrite update_same /named_root_of !coef_along.
  by case: ifP => // guard [<-]; apply: at_root_says.
by move=> g sound e r is_r; apply: sound; exists r.
Qed.

Lemma rewrite_near_root_sound side : is_side side || (side == SEq) ->
  (side != SEq -> is_outside_binders body) -> binds_none W body (variables_of W p) ->
  yields W (rewrite_near_root (coefficient 2) (coefficient 1) (coefficient 0) spec side body)
    (fun g => forall e r, named_root_of (in_v e p) spec = Some r ->
                          tends_to e (Near r side) body g).
Proof.
rewrite /rewrite_near_root; case: eqP => [-> _ _ /rewrite_at_root_sound/yields_weaken|_].
  by apply=> g sound e r /sound ?; apply/eventually_at.
rewrite orbF => proper /(_ isT) outside _; apply: yields_all => e; apply: yields_all => r.
apply: yields_all; rewrite /named_root_of !coef_along; case: ifP => // guard [<-].
by apply: rewrite_atoms_near => // g; apply: beside_root_sound.
Qed.

End Root.

(** Where the test point exists, the instance has the value that the body has at all numbers close
    enough to it. Elsewhere it is false. *)
Theorem instance_sound body t : proper_point t ->
  yields W (instance body t) (fun g => is_quadratic t /\ instance_of body t g).
Proof.
case: t => [side proper|p spec side /andP[named proper]].
  apply: yields_bind (outside_binders_sound body) _ => _ outside; apply: yields_both => //.
  by apply: yields_all => e; apply: rewrite_atoms_near => // g; apply: far_sound.
apply: (yields_bind (P := fun _ => side != SEq -> is_outside_binders body)) => [|_ outside].
  by case: eqP => _; [apply: yields_ret | apply: yields_weaken (outside_binders_sound body) _].
apply: yields_bind (get_variables_sound W p) _ => _ ->.
apply: yields_bind (never_binds_sound W _ _) _ => _ unbound.
apply: yields_bind (get_poly_sound W p) _ => _ ->; apply: yields_ensure => short.
apply: yields_both; first by split=> ? ? ? _ _ _ e; apply: leq_trans (size_poly_at _ _) short.
apply: yields_bind (yields_all (fun e => root_guard_says W e _ _ _ spec)) _ => guard guarded.
have {}guarded e : truth W guard e = named_root_of (in_v e p) spec.
  by rewrite guarded /named_root_of !coef_along; case: ifP.
case: eqP => [never|_].
  by apply: yields_ret => e /=; case: named_root_of (guarded e); rewrite never truth_constant.
apply: yields_bind (rewrite_near_root_sound named proper outside unbound) _ => holds sound.
apply: yields_weaken (conjunction_sound W _) _ => g is_g e; rewrite /tends_to is_g /= guarded andbT.
by case found: named_root_of => [r|//]; apply: sound.
Qed.

End Instance.
