(** Between the valuations of [Spec] and the points of the rules, where a Boolean is a real that is
    true where it is positive. *)
From Coq Require Import BinNat Nnat Reals Rlogic FunctionalExtensionality.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Signs Spec.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma whetherP (P : Prop) : reflect P (whether P).
Proof. by rewrite /whether; case: sig_not_dec => ?; constructor=> //; case: (decideP P). Qed.

Lemma valuation_ext (v w : valuation) :
  Spec.real v =1 Spec.real w -> boolean v =1 boolean w -> v = w.
Proof. by case: v w => ? ? [? ?] /= /functional_extensionality-> /functional_extensionality->. Qed.

Definition signs_of_relation (r : Spec.relation) : signs :=
  match r with
  | Less => SLt | LessEqual => SLe | Equal => SEq
  | Unequal => SNe | GreaterEqual => SGe | Greater => SGt
  end.

Lemma relatedP r (x y : R) : reflect (related r x y) (has_sign (signs_of_relation r) (x - y)).
Proof.
case: r; rewrite /= ?subr_lt0 ?subr_le0 ?subr_eq0 ?subr_ge0 ?subr_gt0; try exact: RltP.
- exact: RleP.
- exact: eqP.
- by apply: (iffP idP) => /eqP.
by apply: (iffP idP) => [/RleP/Rle_ge|/Rge_le/RleP].
Qed.

Definition sign_value (b : bool) : R := if b then 1 else -1.

Lemma sign_value_gt0 b : (0 < sign_value b) = b.
Proof. by case: b; rewrite /= ?ltr01 ?ltr0N1. Qed.

Section Sorts.
Variable is_boolean : name -> bool.

Definition point_of (v : valuation) : point := fun w =>
  let x := N.of_nat w in if is_boolean x then sign_value (boolean v x) else Spec.real v x.

(** The valuation with the values that a point gives to [vars]. *)
Definition overlay_point (v : valuation) (vars : seq var) (e : point) : valuation :=
  {| Spec.real x :=
       if (N.to_nat x \in vars) && ~~ is_boolean x then e (N.to_nat x) else Spec.real v x;
     boolean x :=
       if (N.to_nat x \in vars) && is_boolean x then 0 < e (N.to_nat x) else boolean v x |}.

Lemma overlay_own v vars e : {in vars, e =1 point_of v} -> overlay_point v vars e = v.
Proof.
move=> same; apply: valuation_ext => x /=; case: andP => // -[/same->]; rewrite /point_of N2Nat.id.
  by move/negPf->.
by move->; rewrite sign_value_gt0.
Qed.

Lemma overlay_update v vars e w r :
  w \notin vars -> overlay_point v vars (update e w r) = overlay_point v vars e.
Proof.
move=> outside; apply: valuation_ext => x /=; case: andP => // -[inside _];
  by rewrite update_other //; apply: contraNneq outside => <-.
Qed.

Lemma eqb_of_nat w w' : N.eqb (N.of_nat w) (N.of_nat w') = (w == w').
Proof. exact: (inj_eq Nat2N.inj). Qed.

Lemma point_of_real v w r : ~~ is_boolean (N.of_nat w) ->
  point_of (set_real v (N.of_nat w) r) = update (point_of v) w r.
Proof.
move=> /negPf is_real; apply: point_ext => u; rewrite /point_of /update /= eqb_of_nat.
by case: eqP => // ->; rewrite is_real.
Qed.

Lemma point_of_boolean v w b : is_boolean (N.of_nat w) ->
  point_of (set_boolean v (N.of_nat w) b) = update (point_of v) w (sign_value b).
Proof.
move=> is_so; apply: point_ext => u; rewrite /point_of /update /= eqb_of_nat.
by case: eqP => // ->; rewrite is_so.
Qed.

Lemma point_of_unseen v x b : ~~ is_boolean x -> point_of (set_boolean v x b) = point_of v.
Proof.
move=> /negPf unseen; apply: point_ext => u; rewrite /point_of /=.
by case: N.eqb_spec => // ->; rewrite unseen.
Qed.

End Sorts.
