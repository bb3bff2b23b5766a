(** Where the walk stands: a sample, and its position among the roots on the lines below it. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyrcf.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Fractions Isolation Euclid Sample Line.
From Certqe Require Import Valuation Kronecker Evaluation Paths Delineability Stack Tables.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Unification is very slow to unfold these. *)
Local Opaque compose content roots_over along sign_of side.

Section Site.
Context {Int : Integers}.
Variable T : step_tables.
Implicit Types (s : sample) (l : checked_line) (on : stretch) (a : point).

(** * Lines *)

Definition put_rationals s (p : mpoly) := foldr (put_coordinate s) p (iota 0 (level s)).

Definition vanishes s p : result bool := let? found :=
  sign s (put_rationals s p) in Ok (found == SEq).

(** It takes the place of a polynomial that vanishes on the whole line. *)
Definition lazard_evaluation s p : result mpoly :=
  let? d := lazard_derivative (radix T) (level s) (vanishes s) p in Ok (put_rationals s d).

Definition roots_of_line s : line -> result checked_line :=
  check_line (look_up T) (lazard_evaluation s) s.

(** * Stretches *)

Definition is_section on := if on is OnSection _ _ then true else false.
Definition subtree_of on := match on with OnSection _ t | OnSector _ _ _ t => t end.

(** A section is both its own bounds. *)
Definition lower_of on := match on with OnSection b _ => Some b | OnSector b _ _ _ => b end.
Definition upper_of on := match on with OnSection b _ => Some b | OnSector _ _ b _ => b end.

(** The sign of a point of the stretch less the root at a place, unless that is inside a sector. *)
Definition compare_place on (place : nat) : option signs :=
  match on with
  | OnSection b _ =>
      Some (if place == bound_place b then SEq else if (place < bound_place b)%N then SGt else SLt)
  | OnSector lower _ upper _ =>
      if oapp (fun b => place <= bound_place b)%N false lower then Some SGt
      else if oapp (fun b => bound_place b <= place)%N false upper then Some SLt else None
  end.

(** The [side] of the stretch at an indexed root, if the line shows it. *)
Definition position_on l on (id : local) (index : nat) : option (option signs) :=
  if places_of l id is Ok listed then
    if ~~ is_nullified l id && (0 < index <= size listed)%N
    then omap Some (compare_place on (nth 0%N listed index.-1)) else Some None
  else None.

(** * Sites *)

Record site := Site {
  site_sample :> sample;
  (** Every coordinate comes from a section, so the cell is a single point. *)
  single : bool;
  position : local -> nat -> option (option signs) }.

Definition first_site := Site (origin (look_up T)) true (fun _ _ => None).

Definition enter (base : site) l on : result site :=
  let? next := match on with
    | OnSection b _ => section_sample (look_up T) base l b
    | OnSector lower x upper _ => sector_sample (look_up T) base l lower x upper
    end in
  Ok (Site next (single base && is_section on)
        (fun id => if below (level base) (poly T id) then position base id
                   else position_on l on id)).

(** * Correctness *)

(** The site's sample is the first coordinates of [a], and the positions that it knows are right. *)
Record stands_at (here : site) a : Prop := StandsAt {
  stands_represents : represents (look_up T) here a;
  position_sound id index found (p := poly T id) : position here id index = Some found ->
    (0 < height p)%N /\ found = side (height p).-1 p index a }.

Lemma first_site_stands a : stands_at first_site a.
Proof. by split=> //; apply: origin_represents. Qed.

(** The roots of each fibre over [a] are the numbers [theta] at its places. *)
Record charts k a l (theta : nat -> R) : Prop := Charts {
  charts_rise : {mono theta : i j / (i < j)%N >-> i < j};
  charts_fibre id listed (p := poly T id) : places_of l id = Ok listed ->
    [/\ height p = k.+1, is_nullified l id = (along a k p == 0)
      & roots_over (radix T) k a p = map theta listed] }.

Definition is_listed l (b : bound) := lists l (bound_poly b) (bound_place b).

(** The bounds are roots, and [x] is on the stretch. *)
Definition lies_on l (theta : nat -> R) on (x : R) : Prop :=
  match on with
  | OnSection b _ => is_listed l b /\ x = theta (bound_place b)
  | OnSector lower _ upper _ =>
      (forall b, lower = Some b -> is_listed l b /\ theta (bound_place b) < x) /\
      (forall b, upper = Some b -> is_listed l b /\ x < theta (bound_place b))
  end.

Hypothesis right : tables_right T.

Lemma put_rationals_sound s a p : represents (look_up T) s a -> exists2 c, 0 < c &
  forall e, agree (level s) e a -> peval e (put_rationals s p) = c * peval e p.
Proof.
move=> at_a; have: all (gtn (level s)) (iota 0 (level s)) by apply/allP => v; rewrite mem_iota.
rewrite /put_rationals; elim: iota => [_|v vs IH /andP[low /IH[c c0 scaled]]] /=.
  by exists 1 => [|e _]; rewrite ?ltr01 ?mul1r.
have [_ [d d0 put]] := put_coordinate_sound v (foldr (put_coordinate s) p vs) at_a.
by exists (d * c) => [|e same]; [apply: mulr_gt0 | rewrite put ?same // scaled // mulrA].
Qed.

Lemma lazard_evaluation_sound s a p (k := level s) : represents (look_up T) s a ->
  height p = k.+1 ->
  sure (lazard_evaluation s p)
    (fun f => exists2 c, c != 0 & along a k f = c *: lazard (radix T) k a p).
Proof.
move=> at_a tall.
have tests q : below k q -> sure (vanishes s q) (fun zero => zero = (peval a q == 0)).
  move=> _; apply: sure_bind (sign_sound at_a (p := _)) _ => _ ->; apply: sure_ok.
  by have [c /gt_eqF c0 -> //] := put_rationals_sound q at_a; rewrite sign_of_eq0 mulf_eq0 c0.
apply: sure_bind (lazard_derivative_sound tests (eq_leq tall) (height_neq0 tall)) _.
move=> d [_ [c c0 scaled]]; apply: sure_ok;
  have [c' /lt0r_neq0 c'0 put] := put_rationals_sound d at_a.
exists (c' * c); first exact: mulf_neq0.
rewrite -scalerA -scaled; apply: alongP => x.
by rewrite hornerZ along_horner put //; apply: agree_update.
Qed.

Lemma describes_charts s a l theta : represents (look_up T) s a ->
  describes (look_up T) (lazard_evaluation s) s a l theta -> charts (level s) a l theta.
Proof.
move=> at_a described; split=> [|id listed p]; first exact: places_rise described.
move=> /(places_of_sound described)[_ [f [/look_up_poly-> tall null is_f all_roots]]].
split=> //; apply: roots_are_unique all_roots; split=> [|x]; first exact: sorted_roots_over.
rewrite mem_roots_over; last exact: expand_neq0 (eq_leq tall) (width_radix right id)
  (height_neq0 tall).
move: is_f; rewrite null; case: ifPn => [_ /(lazard_evaluation_sound at_a tall)[c c0 ->]|plain ->].
  exact: rootZ.
by have [_ ->] := lazard_along (radix_gt0 right) (eq_leq tall) plain.
Qed.

Lemma compare_place_sound k a l theta on x place found : charts k a l theta ->
  lies_on l theta on x -> compare_place on place = Some found -> sign_of (x - theta place) = found.
Proof.
move=> /charts_rise rise; have rise_le i j : (i <= j)%N -> theta i <= theta j.
  by rewrite leNgt rise -leqNgt.
case: on => [b ? [_ ->] [<-]|lower ? upper ? [low high]] /=.
  case: ltngtP => [early|late|->]; last by rewrite subrr sign_of0.
    by apply: sign_of_gt0; rewrite subr_gt0 rise.
  by apply: sign_of_lt0; rewrite subr_lt0 rise.
case: ifP => [|_]; last case: ifP => //.
  case: lower low => // b /(_ b erefl)[_ under] /rise_le early [<-].
  by apply: sign_of_gt0; rewrite subr_gt0 (le_lt_trans early).
case: upper high => // b /(_ b erefl)[_ over] /rise_le late [<-].
by apply: sign_of_lt0; rewrite subr_lt0 (lt_le_trans over).
Qed.

Lemma position_on_sound k a l theta on x id index found (p := poly T id) :
  charts k a l theta -> lies_on l theta on x -> position_on l on id index = Some found ->
  height p = k.+1 /\ found = side k p index (update a k x).
Proof.
move=> chart at_x; rewrite /position_on; case is_listed: places_of => [listed|//].
have [tall -> all_roots] := charts_fibre chart is_listed.
rewrite (sideE (radix_gt0 right) _ _ (eq_leq tall)) along_update.
rewrite roots_over_update all_roots size_map.
case: and3P => [[_ /prednK <- inside]|_ [<-]]; last by [].
rewrite update_same (nth_map 0%N _ _ inside); case compared: compare_place => [s|//] [<-].
by rewrite (compare_place_sound chart at_x compared).
Qed.

Lemma enter_sound (base : site) a l theta on (k := level base) : stands_at base a ->
  describes (look_up T) (lazard_evaluation base) base a l theta ->
  sure (enter base l on) (fun next => exists x,
    [/\ lies_on l theta on x, stands_at next (update a k x),
        level next = k.+1 & single next = single base && is_section on]).
Proof.
move=> [at_a placed] described.
pose on_it s := exists x,
  [/\ lies_on l theta on x, represents (look_up T) s (update a k x) & level s = k.+1].
apply: (sure_bind (P := on_it)) => [|s [x [at_x at_next higher]]].
  rewrite {}/on_it; case: on => [b ?|lower x upper ?] s.
    by case/(section_sample_sound at_a described); exists (theta (bound_place b)).
  by case/(sector_sample_sound at_a described); exists (fvalue x).
apply: sure_ok; exists x; split=> //; split=> //= id index found.
case: ifP => [low /placed[varying ->]|_]; last first.
  by case/(position_on_sound (describes_charts at_a described) at_x) => ->.
split=> //; apply: side_agree; rewrite prednK //; first exact: below_height.
by move=> v /leq_trans/(_ low) early; rewrite agree_update.
Qed.

Theorem roots_of_line_sound (base : site) a listed : stands_at base a ->
  sure (roots_of_line base listed) (fun l => exists2 theta, charts (level base) a l theta &
    forall on, sure (enter base l on) (fun next => exists x,
      [/\ lies_on l theta on x, stands_at next (update a (level base) x),
          level next = (level base).+1 & single next = single base && is_section on])).
Proof.
move=> stands l /(check_line_sound (stands_represents stands))[theta described].
exists theta => [|on]; last exact: enter_sound.
exact: describes_charts (stands_represents stands) described.
Qed.

End Site.
