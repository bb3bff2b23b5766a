(** Weispfenning's elimination sets. From any number, go left for as long as the sign conditions
    that hold there still hold. The way ends at infinity, or at or beside a root of one of them. *)
From mathcomp Require Import all_ssreflect all_algebra polyrcf Rstruct.
From Certqe Require Import Points Signs Approach.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Implicit Types (P : {poly R}) (relation inward : signs) (l : locus) (x : R).

(** The slopes, other than zero, at which a condition can become true as [x] moves [inward]. *)
Definition entry_slopes relation inward :=
  if relation is SEq then SNe else signs_mul (signs_and relation SNe) inward.

Definition entry_side relation inward := if has_zero relation then SEq else inward.

Variant is_end inward P relation : locus -> Prop :=
  IsEnd r of relation != SNever & P != 0 & P.[r] = 0
    & has_sign (signs_or (entry_slopes relation inward) SEq) P^`().[r]
  : is_end inward P relation (Near r (entry_side relation inward)).

(** * From the left *)

Definition beyond l x := match l with Near r SEq => r <= x | Near r _ => r < x | Far _ => true end.

Lemma beyond_le l x y : beyond l x -> x <= y -> beyond l y.
Proof. by case: l => // r [] /=; by [apply: le_trans | apply: lt_le_trans]. Qed.

Lemma beyond_total l l' :
  (forall x, beyond l x -> beyond l' x) \/ (forall x, beyond l' x -> beyond l x).
Proof.
have [[x inside outside]|none] := decideP (exists2 x, beyond l x & ~~ beyond l' x).
  right=> y further; apply: beyond_le inside _; apply: contraNle outside => /ltW.
  exact: beyond_le.
by left=> x inside; apply: contraT => outside; case: none; exists x.
Qed.

Lemma just_right r x0 : r < x0 -> eventually (Near r SGt) (fun x => r < x /\ x <= x0).
Proof.
move=> less; exists (x0 - r) => [|t]; rewrite ?subr_gt0 //= mul1r ltr_addl ltr_subr_addl.
by case/andP=> ? /ltW.
Qed.

Lemma far_left x0 : eventually (Far SLt) (fun x => x <= x0).
Proof.
have big : 0 < 1 + `|x0| by rewrite ltr_paddr ?ltr01.
exists (1 + `|x0|)^-1 => [|t /andP[t0]]; rewrite ?invr_gt0 //= mulN1r ler_oppl.
rewrite -{1}[t]invrK ltf_pinv ?posrE ?invr_gt0 // => /ltW; apply: le_trans.
by rewrite ler_paddl ?ler01 // -normrN ler_norm.
Qed.

(** The condition holds all the way from a left end up to [x0]. *)
Definition holds_up_to x0 P relation l :=
  [/\ l = Far SLt \/ is_end SGt P relation l, beyond l x0
    & forall x, beyond l x -> x <= x0 -> has_sign relation P.[x]].

Lemma sign_between P x y :
  x <= y -> (forall z, x <= z -> z <= y -> ~~ root P z) -> sign_of P.[x] = sign_of P.[y].
Proof.
move=> order none; have : Num.sg P.[x] = Num.sg P.[y].
  by apply: (@polyrN0_itv _ `[x, y]) => [z||]; rewrite in_itv /= ?lexx ?order // => /andP[/none].
by rewrite /sign_of -[P.[x] < 0]sgr_lt0 -[P.[x] == 0]sgr_eq0 => ->; rewrite sgr_lt0 sgr_eq0.
Qed.

Lemma last_root P x0 : P.[x0] != 0 -> (forall x, x <= x0 -> ~~ root P x) \/
  exists r, [/\ r < x0, P.[r] = 0 & forall x, r < x -> x <= x0 -> ~~ root P x].
Proof.
move=> nonzero; have [[z less is_root]|none] := decideP (exists2 z, z < x0 & root P z); last first.
  by left=> x; rewrite le_eqVlt => /predU1P[-> //|less]; apply/negP => ?; apply: none; exists x.
case: (prev_rootP P (z - 1) x0) => [zero|r _ root_r|? _ _ /(_ z)].
- by rewrite zero horner0 eqxx in nonzero.
- rewrite in_itv /= => /andP[_ before] none; right; exists r; split=> // x after.
  by rewrite le_eqVlt => /predU1P[-> //|?]; apply: none; rewrite in_itv /= after.
by rewrite in_itv /= less ltr_subl_addr ltr_addl ltr01 is_root => /(_ isT).
Qed.

Lemma left_end_of_nonzero P relation x0 :
  P.[x0] != 0 -> has_sign relation P.[x0] -> exists l, holds_up_to x0 P relation l.
Proof.
move=> nonzero holds; have [none|[r [less root_r none]]] := last_root nonzero.
  exists (Far SLt); split=> [||x _ before] //; first by left.
  by rewrite has_signE (sign_between before) -?has_signE // => z _ /none.
have same x : r < x -> x <= x0 -> sign_of P.[x] = sign_of P.[x0].
  by move=> after /sign_between; apply=> z /(lt_le_trans after)/none.
exists (Near r (entry_side relation SGt)); split.
- right; split=> //; first by case: (relation) holds.
    by apply: contraNneq nonzero => ->; rewrite horner0.
  rewrite has_sign_or /=; have [|simple] := eqVneq P^`().[r] 0; first by rewrite orbT.
  have /(eventually_both (just_right less)) := @sign_beside_simple_root P r SGt isT root_r simple.
  case/eventually_some => x [[after /(same _ after)->]]; rewrite mul1r has_signE => <-.
  by move: holds nonzero; rewrite has_signE; case: sign_ofP => [_|->|_]; rewrite ?eqxx //;
    case: (relation).
- by rewrite /entry_side; case: ifP => //= _; apply: ltW.
move=> x inside before; have [after|] := ltP r x; first by rewrite has_signE same // -has_signE.
move: inside; rewrite /entry_side; case: ifP => /= [weak ? ?|_ /lt_geF->] //.
by rewrite (@le_anti _ _ x r) ?root_r ?has_signE ?sign_of0; [case: (relation) weak | apply/andP].
Qed.

Lemma left_end P relation x0 : has_sign relation P.[x0] -> exists l, holds_up_to x0 P relation l.
Proof.
have [root_x0 holds|] := eqVneq P.[x0] 0; last exact: left_end_of_nonzero.
have [zero|P0] := eqVneq P 0.
  by exists (Far SLt); split=> [||x _ _] //; [left | move: holds; rewrite zero !horner0].
have weak : has_zero relation by move: holds; rewrite root_x0 has_signE sign_of0; case: (relation).
have [entering|leaving] := boolP (has_sign (signs_or (entry_slopes relation SGt) SEq) P^`().[x0]).
  exists (Near x0 (entry_side relation SGt)); split; last 2 [by rewrite /entry_side weak /=].
    by right; split=> //; case: (relation) weak.
  by rewrite /entry_side weak => x /= ? ?; rewrite (@le_anti _ _ x x0) //; apply/andP.
(* The condition holds just left of this root too, so start again from there. *)
have simple : P^`().[x0] != 0 by move: leaving; rewrite has_sign_or => /norP[].
have [bound positive beside] := @sign_beside_simple_root P x0 SLt isT root_x0 simple.
have {}beside x : x0 - bound < x -> x < x0 -> P.[x] != 0 /\ has_sign relation P.[x].
  move=> close less; have := beside (x0 - x); rewrite subr_gt0 less ltr_subl_addl -ltr_subl_addr.
  rewrite /= !mulN1r subKr sign_of_opp -[_ != 0]/(has_sign SNe _) !has_signE => -> //.
  by move: leaving; rewrite has_signE; case: sign_ofP => _; case: (relation) weak.
have /midf_lt[] : x0 - bound < x0 by rewrite ltr_subl_addr ltr_addl.
move: (_ / _) => y close less; have [nonzero holds_y] := beside y close less.
have [l [is_left reached so_far]] := left_end_of_nonzero nonzero holds_y.
exists l; split=> // [|x inside]; first exact: beyond_le reached (ltW less).
rewrite le_eqVlt => /predU1P[-> //|before]; have [/(so_far x inside) //|after] := leP x y.
by have [] := beside x (lt_trans close after) before.
Qed.

(** * Elimination sets *)

Section Conditions.
Variables (I : Type) (relation : I -> signs) (conditions : seq I).

(** Close to the locus, every condition holds that holds at [x0]. *)
Definition test_point_for inward (P : I -> {poly R}) x0 l :=
  (l = Far (signs_opp inward) \/
   exists2 i, List.In i conditions & is_end inward (P i) (relation i) l) /\
  eventually l (fun x => forall i, List.In i conditions ->
    has_sign (relation i) (P i).[x0] -> has_sign (relation i) (P i).[x]).

(** Take the greatest of the left ends. *)
Lemma lower_test_point (P : I -> {poly R}) x0 : exists l, test_point_for SGt P x0 l.
Proof.
have [l [is_left reached holds]] : exists l,
    [/\ l = Far SLt \/ exists2 i, List.In i conditions & is_end SGt (P i) (relation i) l,
        beyond l x0
      & forall i, List.In i conditions -> has_sign (relation i) (P i).[x0] ->
        forall x, beyond l x -> x <= x0 -> has_sign (relation i) (P i).[x]].
  elim: conditions => [|i rest [l [is_left reached holds]]] /=.
    by exists (Far SLt); split; auto.
  have {}is_left :
    l = Far SLt \/ exists2 j, i = j \/ List.In j rest & is_end SGt (P j) (relation j) l.
    by case: is_left => [|[j]]; eauto.
  have [/left_end[l' [is_left' reached' holds']]|/negP fails] :=
    boolP (has_sign (relation i) (P i).[x0]).
    have [later|earlier] := beyond_total l l'; first by exists l; split=> // j [<-|]; auto.
    by exists l'; split=> // [|j [<-|]]; auto; case: is_left'; eauto.
  by exists l; split=> // j [<-|/holds].
exists l; split=> //; suff /eventually_weaken : eventually l (fun x => beyond l x /\ x <= x0).
  by apply=> x [? ?] i ? ?; apply: holds.
case: is_left reached => [-> _|[i _ [r _ _ _ _]]]; first exact: eventually_weaken (far_left x0) _.
by rewrite /entry_side; case: ifP => _ /=; [move=> ?; apply/eventually_at | apply: just_right].
Qed.

Definition mirror l :=
  match l with Near r s => Near (- r) (signs_opp s) | Far s => Far (signs_opp s) end.

Lemma approach_mirror l t : approach (mirror l) t = - approach l t.
Proof.
have opposite s : direction (signs_opp s) = - direction s by case: s; rewrite /= ?oppr0 ?opprK.
by case: l => [r s|s] /=; rewrite opposite mulNr ?opprD.
Qed.

Lemma horner_mirror P x : (P \Po - 'X).[x] = P.[- x].
Proof. by rewrite horner_comp hornerN hornerX. Qed.

Lemma is_end_mirror P s l : is_end SGt (P \Po - 'X) s l -> is_end SLt P s (mirror l).
Proof.
case=> r possible P0; rewrite deriv_comp derivN derivX mulrN1 hornerN !horner_mirror -has_sign_opp.
have -> : mirror (Near r (entry_side s SGt)) = Near (- r) (entry_side s SLt) by case: (s).
move=> root_r slope; split=> //; last by case: (s) slope.
by apply: contraNneq P0 => ->; rewrite comp_poly0.
Qed.

Theorem test_point_exists inward (P : I -> {poly R}) x0 :
  is_side inward -> exists l, test_point_for inward P x0 l.
Proof.
case: inward => // _; last exact: lower_test_point.
have [l [is_left [bound positive holds]]] := lower_test_point (fun i => P i \Po - 'X) (- x0).
exists (mirror l); split; first by case: is_left => [->|[i ? /is_end_mirror]]; eauto.
by exists bound => // t /holds + i => /(_ i); rewrite !horner_mirror opprK approach_mirror.
Qed.

End Conditions.
