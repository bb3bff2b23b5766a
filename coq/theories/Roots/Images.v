(** Descartes' rule on the pieces into which some cuts part the line. A Möbius map takes the
    positive numbers to each piece, and the polynomial's image is computed on balls. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring.
From Certqe Require Import Points Result Signs Integers Certificate Fractions Ball.
From Certqe Require Import Isolation Descartes.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Images.
Context {Int : Integers}.
Implicit Types (bs : seq ball) (f : {poly R}).

Definition times (c : integer) : ball -> ball := if ieqb c ione then id else ball_scale c.

(** [carry + (x + a) * f(x)], where [times_a] multiplies by [a]. *)
Fixpoint times_linear (times_a : ball -> ball) (carry : ball) bs : seq ball :=
  if bs is b :: rest then ball_add (times_a b) carry :: times_linear times_a b rest else [:: carry].

(** [f(x + offset)]. *)
Definition taylor_shift (offset : integer) bs :=
  if ieqb offset izero then bs else foldr (times_linear (times offset)) [::] bs.

(** [power * f(ratio * x)]. *)
Fixpoint dilate (ratio power : integer) bs :=
  if bs is b :: rest then times power b :: dilate ratio (imul power ratio) rest else [::].

(** A multiple of [f(x / unit)], and the factor. *)
Fixpoint contract (unit : integer) bs : seq ball * integer :=
  if bs is b :: rest then
    if rest is [::] then (bs, ione) else
    let: (contracted, power) := contract unit rest in
    let power := imul power unit in (times power b :: contracted, power)
  else ([::], ione).

(** A multiple of [f((offset + step * x) / unit)]. *)
Definition affine (offset step unit : integer) bs :=
  dilate step ione (taylor_shift offset (contract unit bs).1).

Definition ray_image (start : fraction) (way : integer) :=
  affine (numerator start) way (denominator start).

(** Small factors that take [a] and [b] to a common multiple. *)
Definition cofactors (a b : integer) : integer * integer :=
  let common := igcd a b in
  if (idivide b common, idivide a common) is (Some for_a, Some for_b) then (for_a, for_b)
  else (b, a).

(** By [x -> low + (high - low) / (x + 1)]. *)
Definition segment_image (low high : fraction) bs :=
  let: (for_low, for_high) := cofactors (denominator low) (denominator high) in
  let offset := imul (numerator low) for_low in
  let step := isub (imul (numerator high) for_high) offset in
  taylor_shift ione (rev (affine offset step (imul (denominator low) for_low) bs)).

Fixpoint images_above bs (cut : fraction) (later : seq fraction) : seq (seq ball) :=
  if later is next :: later then segment_image cut next bs :: images_above bs next later
  else [:: ray_image cut ione bs].

(** The possible signs of each image's coefficients. *)
Definition image_signs bs cut later : seq (seq signs) :=
  map (map ball_sign) (ray_image cut (iopp ione) bs :: images_above bs cut later).

(** An image's constant term is a multiple of the value at a cut. *)
Definition allows_at_most (listed : nat) (images : seq (seq signs)) :=
  all (fun image => ~~ has_zero (head SEq image)) images &&
  (sumn (map variations images) <= listed)%N.

(** Tries finer and finer balls, as long as some sign is not settled. *)
Fixpoint descartes_from (balls : nat -> option (seq ball)) cut later listed (stage count : nat) :=
  if count is count.+1 then
    if balls stage is Some bs then
      let images := image_signs bs cut later in
      if allows_at_most listed images then true
      else if has (has (pred1 SAny)) images then
        descartes_from balls cut later listed stage.+1 count
      else false
    else false
  else false.

(** Whether the rule allows at most [listed] roots in all. *)
Definition descartes balls (stages : nat) (cuts : seq fraction) (listed : nat) : result bool :=
  require all well_formed cuts && sorted fraction_lt cuts else Disorder in
  Ok (if cuts is cut :: later then descartes_from balls cut later listed 0 stages else false).

(** * Correctness *)

Definition draws bs (value : R -> R) := exists2 g, outlines bs g & forall x, g.[x] = value x.

Lemma contains_times c b x : contains b x -> contains (times c b) (ival c * x).
Proof. by rewrite /times ieqbE ival1; case: eqP => [->|_ /contains_scale //]; rewrite mul1r. Qed.

Lemma draws_nil value : (forall x, 0 = value x) -> draws [::] value.
Proof. by move=> zero; exists 0 => [|x]; [apply/outlines_nil | rewrite horner0]. Qed.

Lemma draws_cons b bs (c : R) rest value : contains b c -> draws bs rest ->
  (forall x, rest x * x + c = value x) -> draws (b :: bs) value.
Proof.
move=> bc [g outlined same] sum; exists (g * 'X + c%:P); first exact: outlines_cons.
by move=> x; rewrite hornerMXaddC same.
Qed.

Lemma draws_times_linear a bs f : outlines bs f -> forall carry c, contains carry c ->
  draws (times_linear (times a) carry bs) (fun x => f.[x] * (x + ival a) + c).
Proof.
move: bs f; apply: outlines_ind => [|b bs y f by_ _ IH] carry c near /=.
  by apply: (draws_cons near (draws_nil (fun _ => erefl))) => x; rewrite horner0 !mul0r.
apply: (draws_cons (contains_add (contains_times a by_) near) (IH _ _ by_)) => x.
by rewrite hornerMXaddC; ring.
Qed.

Lemma draws_shift a bs f : outlines bs f -> draws (taylor_shift a bs) (fun x => f.[x + ival a]).
Proof.
rewrite /taylor_shift ieqbE ival0; case: eqP => [-> ?|_]; first by exists f => // x; rewrite addr0.
move: bs f; apply: outlines_ind => [|b bs c f bc _ [g outlined same]].
  by apply: draws_nil => x; rewrite horner0.
have [h ? is_h] := draws_times_linear a outlined bc.
by exists h => // x; rewrite is_h same hornerMXaddC.
Qed.

Lemma draws_dilate ratio bs f : outlines bs f ->
  forall power, draws (dilate ratio power bs) (fun x => ival power * f.[ival ratio * x]).
Proof.
move: bs f; apply: outlines_ind => [|b bs c f bc _ IH] power.
  by apply: draws_nil => x; rewrite horner0 mulr0.
by apply: (draws_cons (contains_times power bc) (IH _)) => x; rewrite hornerMXaddC ival_mul; ring.
Qed.

Lemma draws_contract unit bs f : ival unit != 0 -> outlines bs f ->
  ival (contract unit bs).2 != 0 /\
  draws (contract unit bs).1 (fun x => ival (contract unit bs).2 * f.[x / ival unit]).
Proof.
move=> unit0; move: bs f; apply: outlines_ind => [|b bs c f bc] /=.
  by rewrite ival1 oner_neq0; split=> //; apply: draws_nil => x; rewrite horner0 mulr0.
case: bs => [/outlines_nil-> _|b' bs _].
  rewrite ival1 oner_neq0; split=> //; apply: (draws_cons bc (draws_nil (fun _ => erefl))) => x.
  by rewrite hornerMXaddC horner0 !mul0r mul1r.
case: contract => /= contracted power [power0 rest]; split; first by rewrite ival_mul mulf_neq0.
by apply: (draws_cons (contains_times _ bc) rest) => x; rewrite hornerMXaddC ival_mul; field.
Qed.

Lemma outlines_rev bs f : outlines bs f ->
  exists2 g, outlines (rev bs) g & forall x, x != 0 -> root g x = root f x^-1.
Proof.
move=> outlined; suff /(_ [::] 0)[|g ? is_g] : forall done h, outlines done h ->
    exists2 g, outlines (catrev bs done) g &
    forall x, x != 0 -> g.[x] = x ^+ size bs * (h.[x] + f.[x^-1] / x).
- exact/outlines_nil.
- exists g => // x x0; rewrite !rootE is_g // horner0 add0r !mulf_eq0 expf_eq0 invr_eq0 (negPf x0).
  by rewrite andbF orbF.
move: bs f outlined; apply: outlines_ind => [|b bs c f bc _ IH] done h outlined.
  by exists h => // x _; rewrite horner0 mul0r addr0 mul1r.
have [g ? is_g] := IH _ _ (outlines_cons bc outlined).
by exists g => // x x0; rewrite is_g // !hornerMXaddC /= exprS; field.
Qed.

Lemma affine_roots offset step unit bs f : ival unit != 0 -> outlines bs f ->
  exists2 g, outlines (affine offset step unit bs) g &
  forall x, root g x = root f ((ival step * x + ival offset) / ival unit).
Proof.
move=> unit0 /(draws_contract unit0)[power0 [f1 /(draws_shift offset)[f2 + is_f2] is_f1]].
case/(draws_dilate step)/(_ ione) => g ? is_g; exists g => // x.
by rewrite !rootE is_g is_f2 is_f1 ival1 mul1r mulf_eq0 (negPf power0).
Qed.

(** The roots of [f] in the piece are those of the image that are not negative. *)
Definition image_on (piece : pred R) f bs :=
  exists g (back : R -> R), [/\ outlines bs g, {in piece &, injective back}
    & forall y, piece y -> root f y -> 0 <= back y /\ root g (back y)].

Lemma image_count piece f bs roots :
  image_on piece f bs -> ~~ has_zero (head SEq (map ball_sign bs)) ->
  uniq roots -> all (root f) roots -> (count piece roots <= variations (map ball_sign bs))%N.
Proof.
case=> g [back [outlined injective maps]] settled distinct /allP zeros.
have possible i : has_sign (nth SEq (map ball_sign bs) i) g`_i.
  have [inside|beyond] := ltnP i (size bs).
    rewrite (nth_map (exactly izero)) //.
    by case: (ball_signP (outlined i)) => ->; rewrite ?has_sign_of.
  have := outlined i; rewrite (nth_default _ beyond) (nth_default SEq) ?size_map //.
  by rewrite /contains /= ival0 subr0 normr_le0.
have at_zero : ~~ root g 0.
  apply: contra settled; have := possible 0%N; rewrite rootE horner_coef0 nth0 => + /eqP zero.
  by rewrite zero has_signE sign_of0; case: head.
rewrite -size_filter -(size_map back); apply: descartes_rule possible _ _.
- by apply: contraNneq at_zero => ->; apply: root0.
- rewrite map_inj_in_uniq ?filter_uniq //; apply: sub_in2 injective => y.
  by rewrite mem_filter => /andP[].
move=> x /mapP[y]; rewrite mem_filter => /andP[/maps inside /zeros/inside[ge0 zero]] ->.
by rewrite lt0r ge0 andbT; split=> //; apply: contraNneq at_zero => <-.
Qed.

Lemma ray_image_on (piece : pred R) start way bs f : well_formed start -> ival way != 0 ->
  (forall y, piece y -> 0 <= (y - fvalue start) / ival way) ->
  outlines bs f -> image_on piece f (ray_image start way bs).
Proof.
rewrite well_formedE => positive way0 side; have unit0 := lt0r_neq0 positive.
case/(affine_roots (numerator start) way unit0) => g ? is_g.
exists g, (fun y => (y - fvalue start) / ival way * ival (denominator start)); split=> //.
  by move=> y z _ _ /(mulIf unit0)/(mulIf (invr_neq0 way0))/addIr.
move=> y /side ge0 zero; split; first by rewrite pmulr_lge0.
by rewrite is_g (_ : _ / _ = y) // /fvalue; field; apply/andP.
Qed.

Lemma cofactorsP a b : ival a != 0 -> ival b != 0 ->
  ival (cofactors a b).1 != 0 /\ ival b * ival (cofactors a b).2 = ival a * ival (cofactors a b).1.
Proof.
move=> a0 b0; rewrite /cofactors; case for_a: idivide => [x|]; last by rewrite mulrC.
case for_b: idivide => [y|] /=; last by rewrite mulrC.
move: b0; rewrite (idivide_sound for_a) (idivide_sound for_b) mulf_eq0 mulrAC => /norP[].
by split.
Qed.

Lemma segment_image_on low high bs f : well_formed low -> well_formed high -> outlines bs f ->
  image_on (fun y => fvalue low < y <= fvalue high) f (segment_image low high bs).
Proof.
rewrite !well_formedE /segment_image => /lt0r_neq0 low0 /lt0r_neq0 high0.
case: cofactors (cofactorsP low0 high0) => /= for_low for_high [for0 common] outlined.
set offset := imul _ for_low; set step := isub _ _; set unit := imul _ for_low.
have unit0 : ival unit != 0 by rewrite ival_mul mulf_neq0.
have [f1 /outlines_rev[f2 + is_f2] is_f1] := affine_roots offset step unit0 outlined.
case/(draws_shift ione) => g ? is_g.
have span : ival step = (fvalue high - fvalue low) * ival unit.
  by rewrite !ivalE -[ival for_high](mulKf high0) common /fvalue; field; apply/andP.
have start : ival offset = fvalue low * ival unit by rewrite !ivalE mulrA divfK.
move: (fvalue low) (fvalue high) span start => l h span start.
have apart y : l < y <= h -> h - l != 0 /\ y - l != 0.
  by case/andP=> above /(lt_le_trans above) ?; rewrite !subr_eq0 !gt_eqF.
exists g, (fun y => (h - l) / (y - l) - 1); split=> //.
  by move=> y z /apart[long _] _ /addIr/(mulfI long)/invr_inj/addIr.
move=> y /[dup] /apart[long off] /andP[above under] zero; split.
  by rewrite subr_ge0 ler_pdivl_mulr ?subr_gt0 // mul1r ler_add2r.
rewrite rootE is_g ival1 subrK -rootE is_f2 ?mulf_neq0 ?invr_eq0 // is_f1 span start.
by rewrite (_ : _ / ival unit = y) //; field; apply/and3P.
Qed.

Lemma images_above_count bs f cut later roots :
  outlines bs f -> all well_formed (cut :: later) -> uniq roots -> all (root f) roots ->
  let images := map (map ball_sign) (images_above bs cut later) in
  all (fun image => ~~ has_zero (head SEq image)) images ->
  (count (fun y => fvalue cut < y)%R roots <= sumn (map variations images))%N.
Proof.
move=> outlined + distinct zeros; elim: later cut => [|next later IH] cut /= /andP[good].
  move=> _ /andP[settled _]; rewrite addn0; apply: image_count settled distinct zeros.
  apply: ray_image_on; rewrite ?ival1 ?oner_neq0 // => y /ltW.
  by rewrite divr1 subr_ge0.
move=> /[dup] /IH others /andP[good_next _] /andP[settled /others rest].
have first := image_count (segment_image_on good good_next outlined) settled distinct zeros.
apply: leq_trans (leq_add first rest); rewrite -count_predUI (leq_trans _ (leq_addr _ _)) //.
by apply: sub_count => y /= ->; case: leP.
Qed.

Lemma allows_at_most_sound bs f cut later listed :
  outlines bs f -> all well_formed (cut :: later) ->
  allows_at_most listed (image_signs bs cut later) -> at_most listed f.
Proof.
move=> outlined good /andP[/= /andP[first rest] few] roots distinct zeros.
apply: leq_trans few; rewrite -(count_predC (fun y => fvalue cut < y)) addnC leq_add //.
  apply: image_count first distinct zeros; case/andP: good => good _.
  apply: ray_image_on; rewrite ?ivalE ?oppr_eq0 ?oner_neq0 //= => y.
  by rewrite invrN1 mulrN1 opprB subr_ge0 leNgt.
exact: images_above_count outlined good distinct zeros rest.
Qed.

Theorem descartes_sound balls stages cuts listed f :
  (forall stage bs, balls stage = Some bs -> exists2 c, c != 0 & outlines bs (c *: f)) ->
  sure (descartes balls stages cuts listed) (fun few => few -> at_most listed f).
Proof.
move=> outlined; apply: sure_require => /andP[good _]; apply: sure_ok.
case: cuts good => // cut later good; elim: stages 0%N => //= count IH stage.
case found: balls => [bs|//]; have [c c0 scaled] := outlined _ _ found.
case: ifP => [/(allows_at_most_sound scaled good) few _|_]; last by case: ifP => // _ /IH.
by move=> roots /few + zeros; apply; apply: sub_all zeros => x; rewrite rootZ.
Qed.

End Images.
