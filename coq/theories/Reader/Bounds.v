(** A proposition between two formulas. They differ only where a term in it has no known value. *)
From Coq Require Import BinNat Classical_Prop.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Points Integers Certificate Constructors.
Set Implicit Arguments.
Unset Strict Implicit.

Record bounds := Bounds { lower : formula; upper : formula }.

Definition exactly (f : formula) := Bounds f f.

Section Bounds.
Context {Int : Integers}.
Implicit Types (a b : bounds) (P Q : Prop).

Definition bounds_not a : st bounds :=
  let! l := negation (upper a) in let! u := negation (lower a) in ret (Bounds l u).

Definition bounds_join c a b : st bounds :=
  let! l := junction c [:: lower a; lower b] in
  let! u := junction c [:: upper a; upper b] in ret (Bounds l u).

Definition bounds_implies a b : st bounds :=
  let! excused := bounds_not a in bounds_join Or excused b.

Definition bounds_select condition a b : st bounds :=
  let! yes := bounds_join And condition a in
  let! otherwise := bounds_not condition in
  let! no := bounds_join And otherwise b in
  bounds_join Or yes no.

Definition bounds_iff a b : st bounds := let! negated := bounds_not b in bounds_select a b negated.

Definition bounds_quantify q (v : var) a : st bounds :=
  let! l := quantify q [:: v] (lower a) in
  let! u := quantify q [:: v] (upper a) in ret (Bounds l u).

Variable W : arena.

Definition between (e : point) P a := (truth W (lower a) e -> P) /\ (P -> truth W (upper a) e).

Lemma between_iff e P Q a : between e P a -> (P <-> Q) -> between e Q a.
Proof. by rewrite /between; tauto. Qed.

Lemma yields_between e P Q (m : st bounds) :
  yields W m (between e P) -> (P <-> Q) -> yields W m (between e Q).
Proof. by move=> sound same; apply: yields_weaken sound _ => a /between_iff; apply. Qed.

Lemma between_exactly e P f : (truth W f e <-> P) -> between e P (exactly f).
Proof. by []. Qed.

Lemma bounds_not_sound e P a : between e P a -> yields W (bounds_not a) (between e (~ P)).
Proof.
move=> [low high]; apply: yields_bind (negation_sound W _) _ => l is_l.
apply: yields_bind (negation_sound W _) _ => u is_u; apply: yields_ret.
by rewrite /between /= is_l is_u; split=> [/negP|?]; last apply/negP; tauto.
Qed.

Lemma bounds_join_sound e c P Q a b : between e P a -> between e Q b ->
  yields W (bounds_join c a b) (between e (if c is And then P /\ Q else P \/ Q)).
Proof.
move=> [? ?] [? ?]; apply: yields_bind (junction_sound W _ _) _ => l is_l.
apply: yields_bind (junction_sound W _ _) _ => u is_u; apply: yields_ret.
rewrite /between /= {}is_l {}is_u; case: c; rewrite /= ?andbT ?orbF.
  by rewrite -!(rwP andP); tauto.
by rewrite -!(rwP orP); tauto.
Qed.

Lemma bounds_implies_sound e P Q a b :
  between e P a -> between e Q b -> yields W (bounds_implies a b) (between e (P -> Q)).
Proof.
move=> Pa Qb; apply: yields_bind (bounds_not_sound Pa) _ => excused notP.
by apply: yields_between (bounds_join_sound Or notP Qb) _; case: (classic P); tauto.
Qed.

Lemma bounds_select_sound e C P Q condition a b :
  between e C condition -> between e P a -> between e Q b ->
  yields W (bounds_select condition a b) (between e (C /\ P \/ ~ C /\ Q)).
Proof.
move=> Cc Pa Qb; apply: yields_bind (bounds_join_sound And Cc Pa) _ => yes is_yes.
apply: yields_bind (bounds_not_sound Cc) _ => otherwise notC.
apply: yields_bind (bounds_join_sound And notC Qb) _ => no is_no.
exact: (bounds_join_sound Or is_yes is_no).
Qed.

Lemma bounds_iff_sound e P Q a b :
  between e P a -> between e Q b -> yields W (bounds_iff a b) (between e (P <-> Q)).
Proof.
move=> Pa Qb; apply: yields_bind (bounds_not_sound Qb) _ => negated notQ.
by apply: yields_between (bounds_select_sound Pa Qb notQ) _; case: (classic P); tauto.
Qed.

Lemma bounds_quantify_sound e q v (P : R -> Prop) a : (forall x, between (update e v x) (P x) a) ->
  yields W (bounds_quantify q v a)
    (between e (if q is Exists then exists x, P x else forall x, P x)).
Proof.
move=> each; apply: yields_bind (quantify_sound W _ _ _) _ => l is_l.
apply: yields_bind (quantify_sound W _ _ _) _ => u is_u; apply: yields_ret.
rewrite /between [lower _]/= [upper _]/= {}is_l {}is_u; case: q; split.
- by case/exists1P=> x /(each x).1; exists x.
- by case=> x /(each x).2 holds; apply/exists1P; exists x.
- by move/forall1P=> all x; apply: (each x).1.
by move=> all; apply/forall1P => x; apply: (each x).2.
Qed.

End Bounds.
