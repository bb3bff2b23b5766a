(** Intervals whose ends may be missing, and paths between two moving ends. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring.
From Certqe Require Import Continuity Points Closure.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Implicit Types low high : option R.

(** A missing end is infinite. *)
Definition between (ends_too : bool) low high (y : R) :=
  (if low is Some x then x < y ?<= if ends_too else true) &&
  (if high is Some x then y < x ?<= if ends_too else true).

Definition proper low high := if (low, high) is (Some x, Some y) then x < y else true.

Lemma proper_between low high : proper low high -> exists y, between false low high y.
Proof.
rewrite /between; case: low high => [a|] [b|] /= ordered; last by exists 0.
- by exists ((a + b) / 2%:R); rewrite !midf_lt.
- by exists (a + 1); rewrite ltr_addl ltr01.
by exists (b - 1); rewrite ltr_subl_addr ltr_addl ltr01.
Qed.

Lemma between_near low high y d : proper low high -> between true low high y -> 0 < d ->
  exists2 x, `|x - y| < d & between false low high x.
Proof.
move=> ordered inside d0; have before : y - d < y by rewrite ltr_subl_addr ltr_addl.
have after : y < y + d by rewrite ltr_addl.
have [|x] := @proper_between (Some (if low is Some a then Num.max (y - d) a else y - d))
                             (Some (if high is Some b then Num.min (y + d) b else y + d)).
  rewrite /proper; case: low high ordered inside => [a|] [b|] ordered /andP[/= low_y y_high];
  by rewrite ?(lt_maxl, lt_minr) (lt_trans before after)
             ?(le_lt_trans low_y after) ?(lt_le_trans before y_high).
move=> /andP[/= above under]; exists x; rewrite ?ltr_distl /between.
all: apply/andP; split; [case: (low) above => // a | case: (high) under => // b].
all: by rewrite ?lt_maxl ?lt_minr => /andP[].
Qed.

(** A closed set that holds an open interval holds its ends. *)
Lemma closed_ends F e k low high : closed F -> proper low high ->
  (forall y, between false low high y -> F (update e k y)) ->
  forall y, between true low high y -> F (update e k y).
Proof.
move=> closed_F ordered holds y inside; apply: (closed_F _ k) => d /(between_near ordered inside).
by move=> [x close /holds]; exists x; rewrite ?update_same ?update_twice.
Qed.

Lemma positive_path (x y : R) : 0 < x -> 0 < y ->
  exists h, [/\ cont h, h 0 = x, h 1 = y & forall t, in01 t -> 0 < h t].
Proof.
move=> x0 y0; exists (fun t => (1 - t) * x + t * y); split.
- by apply: contD; apply: contM (cont_cst _); [apply: contB (cont_cst _) _|]; apply: cont_id.
- by rewrite subr0 mul1r mul0r addr0.
- by rewrite subrr mul1r mul0r add0r.
move=> t /andP[]; rewrite le0r => /predU1P[-> _|t0 t1]; first by rewrite subr0 mul1r mul0r addr0.
by apply: ltr_paddl; [rewrite mulr_ge0 ?subr_ge0 // ltW | apply: mulr_gt0].
Qed.

(** Between two walls that never meet, any start is joined to any end. *)
Lemma sector_path T (wall : T -> R -> R) (lower upper : option T) (x y : R)
    (inside := fun t => between false (omap (wall^~ t) lower) (omap (wall^~ t) upper)) :
  (forall b, lower = Some b \/ upper = Some b -> cont (wall b)) ->
  (forall t, in01 t -> proper (omap (wall^~ t) lower) (omap (wall^~ t) upper)) ->
  inside 0 x -> inside 1 y ->
  exists h, [/\ cont h, h 0 = x, h 1 = y & forall t, in01 t -> inside t (h t)].
Proof.
rewrite {}/inside /between /proper.
case: lower upper => [low|] [high|] /= cont_ends ordered; rewrite ?andbT.
- have [cont_a cont_b] : cont (wall low) /\ cont (wall high).
    by split; apply: cont_ends; [left | right].
  move: (wall low) (wall high) cont_a cont_b ordered => a b cont_a cont_b ordered.
  rewrite -[a 0 < x]subr_gt0 -[x < _]subr_gt0 -[a 1 < y]subr_gt0 -[y < _]subr_gt0.
  move=> /andP[ax xb] /andP[ay yb].
  (* The path divides the interval in the ratio of two positive functions. *)
  have [u [cont_u u0 u1 u_gt0]] := positive_path ax ay.
  have [w [cont_w w0 w1 w_gt0]] := positive_path xb yb.
  have sum_gt0 t : in01 t -> 0 < u t + w t by move=> t01; rewrite addr_gt0 ?u_gt0 ?w_gt0.
  have ends t (z : R) : in01 t -> u t = z - a t -> w t = b t - z ->
      (u t * b t + w t * a t) / (u t + w t) = z.
    move=> /sum_gt0/lt0r_neq0 nonzero ut wt.
    by apply: (canLR (mulfK nonzero)); rewrite ut wt; ring.
  exists (fun t => (u t * b t + w t * a t) / (u t + w t)); split.
  + by apply: cont_div => [||t /sum_gt0/lt0r_neq0 //]; apply: contD => //; apply: contM.
  + exact: ends in01_0 u0 w0.
  + exact: ends in01_1 u1 w1.
  move=> t t01; rewrite ltr_pdivl_mulr ?ltr_pdivr_mulr ?sum_gt0 // ![_ * (_ + _)]mulrC !mulrDl.
  by rewrite ltr_add2r ltr_add2l !ltr_pmul2l ?ordered ?u_gt0 ?w_gt0.
- rewrite -subr_gt0 -[_ < y]subr_gt0 => ax /(positive_path ax)[u [cont_u u0 u1 u_gt0]].
  exists (fun t => u t + wall low t); rewrite u0 u1 !subrK; split=> // [|t /u_gt0].
    by apply: contD => //; apply: cont_ends; left.
  by rewrite ltr_addr andbT.
- rewrite -subr_gt0 -[y < _]subr_gt0 => xb /(positive_path xb)[w [cont_w w0 w1 w_gt0]].
  exists (fun t => wall high t - w t); rewrite w0 w1 !subKr; split=> // [|t /w_gt0].
    by apply: contB => //; apply: cont_ends; right.
  by rewrite ltr_subl_addr ltr_addl.
exists (fun t => x + t * (y - x)); rewrite mul0r addr0 mul1r [x + _]addrC subrK; split=> //.
exact: contD (cont_cst _) (contM cont_id (cont_cst _)).
Qed.
