(** Narrowing an interval around a root, by Abbott's quadratic refinement. Only [probe] matters for
    soundness; the rest chooses where to look. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Signs Integers Certificate Fractions Ball Isolation.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Refinement.
Context {Int : Integers}.

(** Two bounds on a number, in the scale of some precision. *)
Record bracket := Bracket { bracket_low : integer; bracket_high : integer }.

Definition scaled_floor p (a : fraction) := (idivmod (shift_up p (numerator a)) (denominator a)).1.

Definition bracket_of p (low high : fraction) :=
  Bracket (scaled_floor p low) (iadd (scaled_floor p high) ione).

(** From precision [p] to [twice p]. *)
Definition rescale p b := Bracket (shift_up p (bracket_low b)) (shift_up p (bracket_high b)).

Definition imax a b := if iltb a b then b else a.
Definition imin a b := if iltb a b then a else b.

Definition intersect a b :=
  Bracket (imax (bracket_low a) (bracket_low b)) (imin (bracket_high a) (bracket_high b)).

Definition width b := isub (bracket_high b) (bracket_low b).

(** A bracket, and the polynomial's values at its ends. *)
Record search := Search { found : bracket; value_low : ball; value_high : ball }.

Definition sixteen := of_nat 16.

Section Search.
Variables (value : integer -> ball) (isolated : integer -> bool) (sign_below : signs).

Definition probe (x : integer) (s : search) : search :=
  let: Bracket low high := found s in
  if [&& iltb low x, iltb x high & isolated x] then
    let y := value x in
    if ball_sign y == sign_below then Search (Bracket x high) y (value_high s)
    else if ball_sign y == signs_opp sign_below then Search (Bracket low x) (value_low s) y
    else s
  else s.

(** The middle may be the root itself, whose sign no ball settles. *)
Definition bisect (s : search) : search :=
  let whole := width (found s) in
  let part k := iadd (bracket_low (found s)) (ishiftr whole k) in
  let halved := probe (part ione) s in
  if iltb (width (found halved)) whole then halved else probe (part itwo) s.

(** Tries to catch the root within [2 ^ -gain] of the width from where the secant meets zero. It
    ends when the values are lost in their rounding errors. *)
Fixpoint improve (fuel : nat) (gain : integer) (s : search) : search :=
  if fuel is fuel.+1 then
    let whole := width (found s) in
    let fall := iabs (centre (value_low s)) in
    let total := iadd fall (iabs (centre (value_high s))) in
    let noise := iadd (radius (value_low s)) (radius (value_high s)) in
    if ileb whole sixteen || ileb total (imul sixteen noise) then s else
    let share part := (idivmod (imul whole part) total).1 in
    let secant := iadd (bracket_low (found s)) (share fall) in
    let step := imax (ishiftr whole gain) (iadd (share noise) itwo) in
    let tried := probe (iadd secant step) (probe (isub secant step) s) in
    if ileb (width (found tried)) (iadd step step) then improve fuel (iadd gain gain) tried else
    let halved := bisect tried in
    if iltb (width (found halved)) whole then improve fuel (imax (ishiftr gain ione) itwo) halved
    else halved
  else s.

End Search.

Definition most_rounds := (64 * 64)%N.

(** Narrows a bracket around the only root between [low] and [high], as far as precision [p] allows.
    The polynomial has [sign_below] at [low]. *)
Definition narrow p (coefficients : seq ball) (low high : fraction) sign_below gain b : bracket :=
  let outer := bracket_of p low high in
  let first := iadd (bracket_low outer) ione in
  let final := isub (bracket_high outer) ione in
  let isolated x := ileb first x && iltb x final in
  let value x := ball_horner p coefficients (exactly x) in
  let start := intersect b outer in
  let s := Search start (value (bracket_low start)) (value (bracket_high start)) in
  found (improve value isolated sign_below most_rounds gain s).

(** * Correctness *)

Definition brackets p b (x : R) := ival (bracket_low b) <= x * scale p <= ival (bracket_high b).

Lemma scaled_floorP p a : well_formed a -> floor_of (scaled_floor p a) (fvalue a * scale p).
Proof. by rewrite well_formedE mulrAC -ival_shift_up; apply: floor_divmod. Qed.

Lemma brackets_of p low high x : well_formed low -> well_formed high ->
  fvalue low < x < fvalue high -> brackets p (bracket_of p low high) x.
Proof.
move=> /(scaled_floorP p)/andP[down _] /(scaled_floorP p)/andP[_ /ltW up] /andP[/ltW ? /ltW ?].
by rewrite /brackets /= !ivalE (le_trans down) ?(le_trans _ up) // ler_pmul2r ?scale_gt0.
Qed.

Lemma brackets_rescale p b x : brackets p b x -> brackets (twice p) (rescale p b) x.
Proof. by rewrite /brackets /= scale_twice !ival_shift_up mulrA !ler_pmul2r ?scale_gt0. Qed.

Lemma brackets_intersect p a b x : brackets p a x -> brackets p b x -> brackets p (intersect a b) x.
Proof.
by rewrite /brackets /= /imax /imin => /andP[? ?] /andP[? ?]; do 2!case: ifP => _; apply/andP.
Qed.

Section Invariant.
Variables (value : integer -> ball) (isolated : integer -> bool) (sign_below : signs).
Variables (p : precision) (root : R).

Hypothesis tells_side : forall x, isolated x ->
  (ball_sign (value x) = sign_below -> ival x <= root * scale p) /\
  (ball_sign (value x) = signs_opp sign_below -> root * scale p <= ival x).

Let holds s := brackets p (found s) root.

Lemma probe_brackets x s : holds s -> holds (probe value isolated sign_below x s).
Proof.
case: s => -[low high] ? ? /[dup] same /andP[/= above under]; rewrite /probe /=.
case: and3P => // -[_ _ /tells_side[is_low is_high]].
by case: eqP => [/is_low ?|_]; last case: eqP => // /is_high ?; apply/andP.
Qed.

Lemma improve_brackets fuel gain s :
  holds s -> holds (improve value isolated sign_below fuel gain s).
Proof.
have halve s' : holds s' -> holds (bisect value isolated sign_below s').
  by rewrite /bisect; case: ifP => _; apply: probe_brackets.
elim: fuel gain s => //= fuel IH gain s start; case: ifP => // _.
set tried := probe _ _ _ _ _; have: holds tried by do 2!apply: probe_brackets.
by case: ifP => _; [apply: IH | move/halve; case: ifP => // _; apply: IH].
Qed.

End Invariant.

Lemma narrow_brackets p coefficients low high gain b (f : {poly R}) root :
  well_formed low -> well_formed high -> isolates f (fvalue low) (fvalue high) root ->
  outlines coefficients (scale p *: f) -> brackets p b root ->
  brackets p (narrow p coefficients low high (sign_of f.[fvalue low]) gain b) root.
Proof.
move=> good_low good_high isolated outlined start; apply: improve_brackets; last first.
  by apply/brackets_intersect/brackets_of => //; case: isolated.
move=> x; rewrite ilebE iltbE /= !ivalE addrK => /andP[first final].
have s0 := scale_gt0 p; pose y := ival x / scale p.
have inside : fvalue low < y < fvalue high.
  have /andP[_ up] := scaled_floorP p good_low; have /andP[down _] := scaled_floorP p good_high.
  by rewrite ltr_pdivl_mulr // ltr_pdivr_mulr // (lt_le_trans up) // (lt_le_trans final).
have /(contains_horner outlined)/ball_signP[->|->] : contains (exactly x) (y * scale p).
- by rewrite divfK ?gt_eqF //; apply: contains_exactly.
- by split; case: sign_ofP.
rewrite hornerZ sign_of_pmul //; split.
  by move/(isolates_left isolated inside)/ltW; rewrite ler_pdivr_mulr.
by move/(isolates_right isolated inside)/ltW; rewrite ler_pdivl_mulr.
Qed.

End Refinement.
