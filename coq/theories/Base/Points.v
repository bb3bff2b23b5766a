(** Points with real coordinates, and functions of them. *)
From Coq Require Import Reals Classical_Prop Epsilon FunctionalExtensionality.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Notation R := Rdefinitions.R.

(** The truth value of any proposition. It is for specifications, and does not compute. *)
Definition decide (P : Prop) : bool := epsilon (inhabits true) (fun b : bool => b <-> P).

Lemma decideP (P : Prop) : reflect P (decide P).
Proof.
apply: Bool.iff_reflect; symmetry; apply: (epsilon_spec _ (fun b : bool => b <-> P)).
by case: (classic P) => ?; [exists true | exists false].
Qed.

Global Opaque decide.

(** * Points *)

(** A variable is its number. *)
Notation var := nat (only parsing).

Definition point := var -> R.

Definition update (e : point) (v : var) (x : R) : point := fun w => if w == v then x else e w.

(** The points have the same first [n] coordinates. *)
Definition agree (n : nat) (e e' : point) := forall v, (v < n)%N -> e v = e' v.

Lemma point_ext (e e' : point) : e =1 e' -> e = e'.
Proof. exact: functional_extensionality. Qed.

Lemma update_same e v x : update e v x v = x.
Proof. by rewrite /update eqxx. Qed.

Lemma update_other e v x w : w != v -> update e v x w = e w.
Proof. by rewrite /update => /negPf->. Qed.

Lemma update_id e v : update e v (e v) = e.
Proof. by apply: point_ext => w; rewrite /update; case: eqP => [->|]. Qed.

Lemma update_twice e v x y : update (update e v x) v y = update e v y.
Proof. by apply: point_ext => w; rewrite /update; case: eqP. Qed.

Lemma update_swap e v w x y : v != w -> update (update e v x) w y = update (update e w y) v x.
Proof.
move=> vw; apply: point_ext => u; rewrite /update.
by case: (u =P w) => // ->; rewrite eq_sym (negPf vw).
Qed.

(** * Polynomial functions *)

Inductive polynomial : (point -> R) -> Prop :=
| polynomial_constant c : polynomial (fun _ => c)
| polynomial_variable v : polynomial (fun e => e v)
| polynomial_add f g : polynomial f -> polynomial g -> polynomial (fun e => f e + g e)
| polynomial_mul f g : polynomial f -> polynomial g -> polynomial (fun e => f e * g e).

Lemma polynomial_ext f g : polynomial f -> f =1 g -> polynomial g.
Proof. by move=> pf /functional_extensionality <-. Qed.

Definition in_ideal (p q r : point -> R) :=
  exists u w, [/\ polynomial u, polynomial w & forall e, u e * p e + w e * q e = r e].

Definition is_factor (p r : point -> R) := exists2 u, polynomial u & forall e, r e = p e * u e.

(** * Indexed roots *)

(** All the real roots of [f], rising. The zero function has no such list. *)
Definition roots_are (f : R -> R) (roots : seq R) :=
  sorted <%R roots /\ forall x, (f x == 0) = (x \in roots).

Lemma roots_are_unique f roots roots' : roots_are f roots -> roots_are f roots' -> roots = roots'.
Proof. by move=> [up all] [up' all']; apply: lt_sorted_eq => // x; rewrite -all all'. Qed.

Lemma no_roots_of_zero f roots : (forall x, f x = 0) -> ~ roots_are f roots.
Proof.
move=> zero [rising all]; have: \prod_(r <- roots) ('X - r%:P) != 0 :> {poly R}.
  by rewrite monic_neq0 // monic_prod_XsubC.
move=> /(max_poly_roots (rs := [seq i%:R | i <- iota 0 (size roots).+1])).
rewrite size_prod_XsubC size_map size_iota ltnn map_inj_uniq ?iota_uniq; last first.
  by move=> i j /eqP; rewrite eqr_nat => /eqP.
by move=> few; suff: false by []; apply: few => //; apply/allP => x _;
  rewrite root_prod_XsubC -all zero.
Qed.

(** The [index]-th distinct real root of [f], counted from 1. *)
Definition indexed_root (f : R -> R) (index : nat) : option R :=
  let roots := epsilon (inhabits [::]) (roots_are f) in
  if decide (roots_are f roots) && (0 < index <= size roots)%N then Some roots`_index.-1 else None.

Lemma indexed_rootE f roots index : roots_are f roots ->
  indexed_root f index = if (0 < index <= size roots)%N then Some roots`_index.-1 else None.
Proof.
move=> listed; have chosen := epsilon_spec (inhabits [::]) _ (ex_intro (roots_are f) _ listed).
by rewrite /indexed_root (roots_are_unique chosen listed); case: decideP.
Qed.

Lemma indexed_root_none f index : (forall roots, ~ roots_are f roots) ->
  indexed_root f index = None.
Proof. by move=> none; rewrite /indexed_root; case: decideP => // /none. Qed.
