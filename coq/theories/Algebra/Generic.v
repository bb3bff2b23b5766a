(** Polynomial functions form an integral domain: what holds off the zeros of one, and is an
    identity, holds everywhere. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Integers Tree Polynomial.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Implicit Types (f g : point -> R) (e : point).

Lemma polynomial_sum I (r : seq I) (F : I -> point -> R) :
  (forall i, polynomial (F i)) -> polynomial (fun e => \sum_(i <- r) F i e).
Proof.
move=> each; elim: r => [|i r IH].
  by apply: polynomial_ext (polynomial_constant 0) _ => e; rewrite big_nil.
by apply: polynomial_ext (polynomial_add (each i) IH) _ => e; rewrite big_cons.
Qed.

Lemma polynomial_prod I (r : seq I) (F : I -> point -> R) :
  (forall i, polynomial (F i)) -> polynomial (fun e => \prod_(i <- r) F i e).
Proof.
move=> each; elim: r => [|i r IH].
  by apply: polynomial_ext (polynomial_constant 1) _ => e; rewrite big_nil.
by apply: polynomial_ext (polynomial_mul (each i) IH) _ => e; rewrite big_cons.
Qed.

Lemma polynomial_scale c f : polynomial f -> polynomial (fun e => c * f e).
Proof. exact: polynomial_mul (polynomial_constant c). Qed.

Lemma polynomial_exp f n : polynomial f -> polynomial (fun e => f e ^+ n).
Proof.
move=> pf; elim: n => [|n IH]; first exact: (polynomial_constant 1).
by apply: polynomial_ext (polynomial_mul pf IH) _ => e; rewrite exprS.
Qed.

Lemma polynomial_det n (M : point -> 'M[R]_n) :
  (forall i j, polynomial (fun e => M e i j)) -> polynomial (fun e => \det (M e)).
Proof. by move=> each; apply: polynomial_sum => s; apply/polynomial_scale/polynomial_prod. Qed.

Lemma polynomial_cofactor n (M : point -> 'M[R]_n) i j :
  (forall i j, polynomial (fun e => M e i j)) -> polynomial (fun e => cofactor (M e) i j).
Proof.
move=> each; apply/polynomial_scale/polynomial_det => k l.
by apply: polynomial_ext (each _ _) _ => e; rewrite !mxE.
Qed.

Lemma polynomial_peval {Int : Integers} p : polynomial (peval^~ p).
Proof.
rewrite /peval; elim: (tree_of p) => [c|v cs] /=; first exact: polynomial_constant.
elim=> [|c rest head _ tail] /=; first exact: polynomial_constant.
exact: polynomial_add (polynomial_mul tail (polynomial_variable v)) head.
Qed.

Lemma polynomial_on_line f (start way : point) : polynomial f ->
  exists P : {poly R}, forall t, P.[t] = f (fun v => way v * t + start v).
Proof.
elim=> [c|v|g h _ [G onG] _ [H onH]|g h _ [G onG] _ [H onH]].
- by exists c%:P => t; rewrite hornerC.
- by exists ((way v)%:P * 'X + (start v)%:P) => t; rewrite hornerMXaddC hornerC.
- by exists (G + H) => t; rewrite hornerD onG onH.
by exists (G * H) => t; rewrite hornerM onG onH.
Qed.

Definition nonzero f := exists e, f e != 0.

(** On the line through a point where [f] is not zero and one where [g] is not. *)
Lemma nonzero_mul f g : polynomial f -> polynomial g -> nonzero f -> nonzero g ->
  nonzero (fun e => f e * g e).
Proof.
move=> pf pg [a fa] [b gb]; pose way v := b v - a v.
have [[F onF] [G onG]] := (polynomial_on_line a way pf, polynomial_on_line a way pg).
have F0 : F != 0.
  apply: contra_neq fa => F0; rewrite -(horner0 0) -F0 onF.
  by congr f; apply: point_ext => v; rewrite mulr0 add0r.
have G0 : G != 0.
  apply: contra_neq gb => G0; rewrite -(horner0 1) -G0 onG.
  by congr g; apply: point_ext => v; rewrite mulr1 subrK.
pose ts : seq R := [seq i%:R | i <- iota 0 (size (F * G))].
have /allPn[t _] : ~~ all (root (F * G)) ts.
  apply: contra (mulf_neq0 F0 G0) => /roots_geq_poly_eq0-> //; last by rewrite size_map size_iota.
  by rewrite map_inj_uniq ?iota_uniq // => i j /eqP; rewrite eqr_nat => /eqP.
by rewrite rootE hornerM onF onG => ?; eexists; eassumption.
Qed.

Lemma zero_or_nonzero f : (forall e, f e = 0) \/ nonzero f.
Proof.
case: (decideP (nonzero f)) => [|none]; [by right | left => e].
by apply/eqP/contraT => ?; case: none; exists e.
Qed.

(** It holds wherever some polynomial that is not zero does not vanish. *)
Definition generically (P : point -> Prop) :=
  exists w, [/\ polynomial w, nonzero w & forall e, w e != 0 -> P e].

Lemma generically_always (P : point -> Prop) : (forall e, P e) -> generically P.
Proof.
move=> always; exists (fun _ => 1); split=> //; first exact: polynomial_constant.
by exists (fun _ => 0); apply: oner_neq0.
Qed.

Lemma generically_nonzero f : polynomial f -> nonzero f -> generically (fun e => f e != 0).
Proof. by exists f. Qed.

Lemma generically_mp (P Q : point -> Prop) :
  generically P -> generically (fun e => P e -> Q e) -> generically Q.
Proof.
move=> [w [pw w0 wP]] [u [pu u0 uPQ]]; exists (fun e => w e * u e).
split; [exact: polynomial_mul | exact: nonzero_mul |].
by move=> e; rewrite mulf_eq0 => /norP[/wP + /uPQ]; auto.
Qed.

Lemma generically_somewhere P : generically P -> exists e, P e.
Proof. by move=> [w [_ [e ?] wP]]; exists e; apply: wP. Qed.

Lemma generically_same_norm f g : polynomial f -> polynomial g ->
  generically (fun e => `|f e| = `|g e|) -> exists c, forall e, f e = c * g e.
Proof.
move=> pf pg same; pose skew c e := f e + c * g e.
have skews c : polynomial (skew c) by apply/polynomial_add/polynomial_scale.
have [zero|plus] := zero_or_nonzero (skew 1).
  by exists (-1) => e; apply/eqP; rewrite mulNr -addr_eq0; apply/eqP/zero.
have [zero|minus] := zero_or_nonzero (skew (-1)).
  by exists 1 => e; apply/eqP; rewrite -subr_eq0 -mulNr; apply/eqP/zero.
suff /generically_somewhere[] : generically (fun _ => False) by [].
apply: generically_mp same _; apply: generically_mp (generically_nonzero (skews _) plus) _.
apply: generically_mp (generically_nonzero (skews _) minus) _; apply: generically_always => e.
rewrite /skew mulN1r mul1r subr_eq0 addr_eq0 => /negPf differ /negPf not_opposite /eqP.
by rewrite eqr_norm2 differ not_opposite.
Qed.
