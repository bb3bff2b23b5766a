(** The places at which virtual substitution tests a formula: a number, the numbers just beside one,
    and those far out. A polynomial has one sign at each, which its coefficients tell. *)
From mathcomp Require Import all_ssreflect all_algebra polyrcf Rstruct ring.
From Certqe Require Import Points Signs.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** A side is [SLt] for the left and [SGt] for the right. [Near r SEq] is [r] itself. *)
Variant locus := Near of R & signs | Far of signs.

Definition is_side s := match s with SLt | SGt => true | _ => false end.
Definition side_of (l : locus) := match l with Near _ s | Far s => s end.
Definition direction s : R := match s with SLt => -1 | SGt => 1 | _ => 0 end.

Definition approach (l : locus) (t : R) : R :=
  match l with Near r s => r + direction s * t | Far s => direction s / t end.

(** [Q] holds of all numbers close enough to the locus. *)
Definition eventually (l : locus) (Q : R -> Prop) :=
  exists2 bound : R, 0 < bound & forall t, 0 < t < bound -> Q (approach l t).

Lemma direction_square s : is_side s -> direction s * direction s = 1.
Proof. by case: s => //= _; rewrite ?mulrNN mulr1. Qed.

Lemma direction_neq0 s : is_side s -> direction s != 0.
Proof. by case: s => //= _; rewrite ?oppr_eq0 oner_neq0. Qed.

Lemma sign_of_direction s : is_side s -> sign_of (direction s) = s.
Proof. by case: s => //= _; [rewrite sign_of_lt0 ?ltrN10 | rewrite sign_of_gt0 ?ltr01]. Qed.

Lemma sign_of_pmul t x : 0 < t -> sign_of (t * x) = sign_of x.
Proof. by rewrite sign_of_mul => /sign_of_gt0->; case: sign_ofP. Qed.

(** * [eventually] is a proper filter *)

Lemma always l (Q : R -> Prop) : (forall x, Q x) -> eventually l Q.
Proof. by exists 1; rewrite ?ltr01. Qed.

Lemma eventually_weaken l (P Q : R -> Prop) :
  eventually l P -> (forall x, P x -> Q x) -> eventually l Q.
Proof. by move=> [bound positive holds] PQ; exists bound => // t /holds/PQ. Qed.

Lemma eventually_both l P Q :
  eventually l P -> eventually l Q -> eventually l (fun x => P x /\ Q x).
Proof.
move=> [a a0 holdsP] [b b0 holdsQ]; exists (Num.min a b) => [|t]; rewrite lt_minr ?a0 //.
by case/and3P=> t0 ta tb; split; [apply: holdsP | apply: holdsQ]; rewrite t0.
Qed.

Lemma eventually_some l Q : eventually l Q -> exists x, Q x.
Proof.
by move=> [bound /midf_lt[low high] holds]; eexists; apply/holds/andP; split; eassumption.
Qed.

Lemma eventually_at r Q : eventually (Near r SEq) Q <-> Q r.
Proof.
split=> [[bound /midf_lt[low high]]|holds]; last first.
  by exists 1 => [|t _]; rewrite /= ?ltr01 ?mul0r ?addr0.
by move/(_ ((0 + bound) / 2%:R)); rewrite low high /= mul0r addr0; apply.
Qed.

Lemma eventually_avoids l z : is_side (side_of l) -> eventually l (fun x => x != z).
Proof.
move=> /direction_neq0 d0; have once : injective (approach l).
  by case: l d0 => [r s|s] /= d0 t u; [move/addrI/mulfI | move/mulfI => /(_ d0)/invr_inj]; auto.
have [[t t0 <-]|never] := decideP (exists2 t, 0 < t & approach l t = z).
  by exists t => // u /andP[_ /lt_eqF]; rewrite (inj_eq once) => ->.
by exists 1 => [|t /andP[t0 _]]; rewrite ?ltr01 //; apply/eqP => hit; apply: never; exists t.
Qed.

(** * Signs *)

Implicit Types (P : {poly R}) (xs : seq R).

Lemma eventually_zero l P : is_side (side_of l) -> eventually l (fun x => (P.[x] == 0) = (P == 0)).
Proof.
move=> side; have [->|P0] := eqVneq P 0; first by apply: always => x; rewrite horner0 eqxx.
suff /eventually_weaken : eventually l (fun x => x \notin rootsR P).
  by apply=> x; rewrite -(roots_on_rootsR P0 x) in_itv => /negPf.
elim: rootsR => [|z zs /(eventually_both (eventually_avoids z side))/eventually_weaken]; last first.
  by apply=> x; rewrite inE negb_or => -[->].
exact: always.
Qed.

Lemma sign_near P r s : is_side s -> P.[r] != 0 ->
  eventually (Near r s) (fun x => sign_of P.[x] = sign_of P.[r]).
Proof.
rewrite -normr_gt0 => side /[dup] nonzero /(poly_cont r P)[bound positive close].
exists bound => // t /andP[t0 small] /=; have := close (r + direction s * t).
have -> : `|r + direction s * t - r| = t.
  by rewrite addrC addKr normrM (gtr0_norm t0); case: (s) side => //= _;
    rewrite ?normrN normr1 mul1r.
move=> /(_ small); rewrite ltr_distl; case: (sign_ofP P.[r]) nonzero => [low|->|high].
- by rewrite ltr0_norm // subrr => _ /andP[_ /sign_of_lt0].
- by rewrite normr0 ltxx.
by rewrite gtr0_norm // subrr => _ /andP[/sign_of_gt0].
Qed.

(** The first member that is not zero, times [d] for each member before it. *)
Fixpoint first_nonzero (d : R) xs : R :=
  if xs is x :: rest then (if x == 0 then d * first_nonzero d rest else x) else 0.

Lemma mean_value P (r d t : R) : 0 < t ->
  exists2 u, 0 < u < t & P.[r + d * t] - P.[r] = t * (d * P^`().[r + d * u]).
Proof.
move=> /(mvt (P \Po (r%:P + d *: 'X)))[u]; rewrite in_itv /= => inside.
rewrite deriv_comp derivD derivC derivZ derivX hornerM !horner_comp !hornerE => mean.
by exists u => //; rewrite mean subr0 [RHS]mulrC [d * _.[_]]mulrC.
Qed.

Definition derivatives P n (r : R) := [seq Q.[r] | Q <- traject (@deriv _) P n].

(** Beside a number, the lowest derivative that is not zero gives the sign. *)
Lemma sign_beside P r s n : is_side s -> (size P <= n)%N -> eventually (Near r s) (fun x =>
  sign_of P.[x] = sign_of (first_nonzero (direction s) (derivatives P n r))).
Proof.
rewrite /derivatives => side; elim: n P => [|n IH] P short /=.
  by apply: always => x; move/size_poly_leq0P: short => ->; rewrite horner0.
case: eqP => [root|/eqP]; last exact: sign_near.
have [|bound positive slope] := IH P^`().
  by apply: leq_trans (size_poly _ _) _; rewrite -subn1 leq_subLR.
exists bound => // t /andP[t0 small]; have [u /andP[u0 less]] := mean_value P r (direction s) t0.
by rewrite root subr0 /= => ->; rewrite sign_of_pmul // !sign_of_mul slope // u0 (lt_trans less).
Qed.

Lemma sign_beside_simple_root P r s : is_side s -> P.[r] = 0 -> P^`().[r] != 0 ->
  eventually (Near r s) (fun x => sign_of P.[x] = sign_of (direction s * P^`().[r])).
Proof.
by move=> side root /negPf simple; have := @sign_beside P r s _ side (leqW (leqnSn _));
  rewrite /derivatives /= root eqxx simple.
Qed.

Lemma sign_beside_zero xs s : is_side s ->
  eventually (Near 0 s) (fun x => sign_of (Poly xs).[x] = sign_of (first_nonzero (direction s) xs)).
Proof.
move=> side; elim: xs => [|c xs [bound positive rest]] /=.
  by apply: always => x; rewrite horner0.
case: eqP => [->|/eqP c0]; last first.
  by have := @sign_near (cons_poly c (Poly xs)) 0 s side; rewrite horner_cons mulr0 add0r; apply.
exists bound => // t /[dup] /andP[t0 _] /rest /=; rewrite horner_cons addr0 add0r => same.
by rewrite mulrA mulrC sign_of_pmul // mulrC !sign_of_mul same.
Qed.

Lemma horner_rev xs x y : x * y = 1 -> (Poly xs).[x] = y * x ^+ size xs * (Poly (rev xs)).[y].
Proof.
have horner_rcons cs c : (Poly (rcons cs c)).[y] = (Poly cs).[y] + c * y ^+ size cs.
  elim: cs => [|a cs IH] /=; first by rewrite horner_cons horner0 mul0r mulr1.
  by rewrite !horner_cons IH exprSr mulrDl mulrA addrAC.
move=> inverse; elim: xs => [|c xs IH] /=; first by rewrite !horner0 mulr0.
rewrite rev_cons horner_rcons horner_cons IH size_rev mulrDr; congr (_ + _).
  by rewrite exprS; ring.
rewrite mulrACA -mulrA mulrCA exprS -(mulrA x) -exprMn inverse expr1n mulr1.
by rewrite [y * x]mulrC inverse mulr1.
Qed.

(** Far out, the highest coefficient that is not zero gives the sign. *)
Lemma sign_far xs s : is_side s -> eventually (Far s) (fun x => sign_of (Poly xs).[x] =
  sign_of (direction s ^+ (size xs).+1 * first_nonzero (direction s) (rev xs))).
Proof.
move=> side; have [bound positive reversed] := sign_beside_zero (rev xs) side.
exists bound => // t /[dup] /andP[t0 _] /reversed /=; rewrite add0r; set d := direction s => same.
rewrite (@horner_rev _ _ (d * t)); last by rewrite mulrACA direction_square // mul1r mulVf ?gt_eqF.
rewrite [LHS]sign_of_mul [RHS]sign_of_mul same exprMn mulrACA -exprS mulrC sign_of_pmul //.
by rewrite mulr_gt0 ?exprn_gt0 ?invr_gt0.
Qed.
