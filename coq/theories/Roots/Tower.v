(** Real algebraic coordinates, each a root of a polynomial over the earlier ones, and the exact
    sign of a polynomial in them. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Tree Polynomial Coefficients Certificate.
From Certqe Require Import Lazy Fractions Ball Isolation Refinement Euclid.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Tower.
Context {Int : Integers}.
Implicit Types (p : mpoly) (e : point).

(** The only root of [defining] between two fractions, over the earlier coordinates. *)
Record number := Number {
  defining : mpoly; number_low : fraction; number_high : fraction; sign_below : signs }.

(** Each stage doubles the precision: 128 bits at stage 0, and [2 ^ 18] at the last. *)
Definition coarsest := digits 64.
Definition precision_at (stage : nat) := iter stage.+1 twice coarsest.
Definition stages := 12%N.

(** A value that these stages leave unsettled is divided by the coordinate's polynomial. *)
Definition doubt_stages := 2%N.

(** A value that these leave unsettled is so small that Euclid's algorithm is worth its cost. *)
Definition suspect_stages := 5%N.

Record enclosure := Enclosure {
  stages_done : nat; reached : precision; bounds : bracket; as_ball : ball }.

Record coordinate := Coordinate { variable : var; value : number; enclosures : stream enclosure }.

(** The last coordinate comes first. *)
Definition tower := seq coordinate.

Fixpoint coordinate_ball (t : tower) (stage : nat) (v : var) : option ball :=
  if t is c :: base then
    if variable c == v then Some (as_ball (stream_nth (enclosures c) stage))
    else coordinate_ball base stage v
  else None.

Definition map_all X Y (f : X -> option Y) :=
  fix each (xs : seq X) : option (seq Y) :=
    if xs is x :: rest then
      if f x is Some y then (if each rest is Some ys then Some (y :: ys) else None) else None
    else Some [::].

(** Encloses the value, in the scale of the stage's precision. *)
Definition enclose (t : tower) (stage : nat) : tree -> option ball :=
  let p := precision_at stage in
  fix value u :=
    match u with
    | Constant c => Some (exactly (shift_up p c))
    | Powers v cs =>
        if coordinate_ball t stage v is Some x then
          if map_all value cs is Some balls then Some (ball_horner p balls x) else None
        else None
    end.

(** Encloses the coefficients in [v], all times one positive number. *)
Definition coefficient_balls t stage v p : option (seq ball) :=
  if map_all (omap exactly \o as_constant) (outer v p) is Some exact then Some exact
  else map_all (enclose t stage \o tree_of) (outer v p).

Definition enclosure_of count precision b :=
  Enclosure count precision b (spanning (bracket_low b) (bracket_high b)).

Definition next_enclosure (base : tower) v (x : number) (last : enclosure) : enclosure :=
  let stage := stages_done last in
  let precision := twice (reached last) in
  let start := rescale (reached last) (bounds last) in
  let gain := if stage is 0%N then itwo else ishiftr (bits (reached last)) ione in
  enclosure_of stage.+1 precision
    (if map_all (enclose base stage \o tree_of) (outer v (defining x)) is Some balls
     then narrow precision balls (number_low x) (number_high x) (sign_below x) gain start
     else start).

Definition extend (base : tower) v (x : number) : tower :=
  let start := enclosure_of 0 coarsest (bracket_of coarsest (number_low x) (number_high x)) in
  Coordinate v x (iterates (next_enclosure base v x) start) :: base.

(** The sign, if one of [count] stages settles it. *)
Fixpoint settle (t : tower) p (stage count : nat) : option signs :=
  if count is count.+1 then
    if enclose t stage (tree_of p) is Some b then
      let s := ball_sign b in if s is SAny then settle t p stage.+1 count else Some s
    else None
  else None.

(** Whether the number is a root of [p]: whether their common divisor changes sign around it. *)
Definition shares_root base_sign v (x : number) p : result bool :=
  let? divisor := common_divisor base_sign v (degree v p).+1 (defining x) p in
  changes_sign base_sign v divisor (number_low x) (number_high x).

Fixpoint tower_sign (t : tower) p : result signs :=
  if as_constant p is Some c then Ok (isign c)
  else if t is c :: base then
    let v := variable c in
    if below v p then tower_sign base p else
    require below v.+1 p else Misplaced in
    if settle t p 0 doubt_stages is Some s then Ok s else
    let? r := remainder (tower_sign base) v p (defining (value c)) in
    if is_zero r then Ok SEq else
    if settle t p doubt_stages (suspect_stages - doubt_stages) is Some s then Ok s else
    let? shared := shares_root (tower_sign base) v (value c) r in
    if shared then Ok SEq
    else or_fail TooPrecise (settle t p suspect_stages (stages - suspect_stages))
  else Err Misplaced.

(** * Correctness *)

Definition denotes e v (x : number) (y : R) :=
  let f := along e v (defining x) in
  [/\ trimmed e v (defining x), well_formed (number_low x), well_formed (number_high x),
      isolates f (fvalue (number_low x)) (fvalue (number_high x)) y
    & sign_below x = sign_of f.[fvalue (number_low x)]].

Inductive locates e : tower -> Prop :=
| locates_nil : locates e [::]
| locates_extend base v x : locates e base -> denotes e v x (e v) -> locates e (extend base v x).

Definition encloses e (t : tower) := forall stage v b,
  coordinate_ball t stage v = Some b -> contains b (e v * scale (precision_at stage)).

Lemma map_all_outlines X (f : X -> option ball) (value : X -> R) (c : R) xs balls :
  List.Forall (fun x => forall b, f x = Some b -> contains b (c * value x)) xs ->
  map_all f xs = Some balls -> outlines balls (c *: Poly (map value xs)).
Proof.
move=> each; elim: each balls => [|x rest first _ IH] balls /=.
  by case=> <-; apply/outlines_nil; rewrite scaler0.
case: (f x) first => // b /(_ _ erefl) first; case: map_all IH => // bs /(_ _ erefl) others [<-].
by rewrite cons_poly_def scalerDr scalerAl -[c *: _%:P]mul_polyC -polyCM; apply: outlines_cons.
Qed.

Lemma enclose_sound e t stage u b : encloses e t -> enclose t stage u = Some b ->
  contains b (scale (precision_at stage) * tree_eval e u).
Proof.
move=> enclosed; elim: u b => [c|v cs each] b.
  by case=> <-; rewrite mulrC -ival_shift_up; apply: contains_exactly.
rewrite [enclose _ _ _]/=; case: coordinate_ball (enclosed stage v) => // x /(_ _ erefl) near.
case found: map_all => [balls|//] [<-]; rewrite [tree_eval _ _]/= -horner_Poly -hornerZ.
exact: contains_horner (map_all_outlines each found) near.
Qed.

Lemma enclose_outer e t stage v p balls : encloses e t -> below v.+1 p ->
  map_all (enclose t stage \o tree_of) (outer v p) = Some balls ->
  outlines balls (scale (precision_at stage) *: along e v p).
Proof.
move=> enclosed /along_outer->; apply: map_all_outlines.
by apply/List.Forall_forall => c _ b; apply: enclose_sound.
Qed.

Lemma extend_encloses e base v x :
  encloses e base -> denotes e v x (e v) -> encloses e (extend base v x).
Proof.
move=> enclosed [[low _] good_low good_high isolated is_sign] stage w b.
rewrite /extend [coordinate_ball _ _ _]/=; case: eqP => [<- [<-]|_ /enclosed //].
rewrite stream_nth_iterates /precision_at; set start := enclosure_of _ _ _.
suff /(_ stage.+1)[bounded -> /contains_spanning //] : forall n, exists2 bounded,
    iter n (next_enclosure base v x) start = enclosure_of n (iter n twice coarsest) bounded &
    brackets (iter n twice coarsest) bounded (e v).
elim=> [|n [bounded is_last /brackets_rescale inside]].
  by eexists; first reflexivity; apply: brackets_of => //; case: isolated.
rewrite iterS is_last; eexists; first reflexivity.
case found: map_all => [balls|//]; rewrite is_sign.
exact: narrow_brackets (enclose_outer enclosed low found) inside.
Qed.

Lemma locates_encloses e t : locates e t -> encloses e t.
Proof. by elim=> // base v x _; apply: extend_encloses. Qed.

Lemma coefficient_balls_sound e t stage v p balls : locates e t -> below v.+1 p ->
  coefficient_balls t stage v p = Some balls ->
  exists2 c, c != 0 & outlines balls (c *: along e v p).
Proof.
move=> /locates_encloses enclosed low; rewrite /coefficient_balls.
case found: map_all => [exact|]; last first.
  move/(enclose_outer enclosed low).
  by exists (scale (precision_at stage)); rewrite ?lt0r_neq0 ?scale_gt0.
case=> <-; exists 1; rewrite ?oner_neq0 // along_outer //; apply: map_all_outlines found.
apply/List.Forall_forall => q _ b /=; case is_constant: as_constant => [c|//] [<-].
by rewrite mul1r (as_constant_eval e is_constant); apply: contains_exactly.
Qed.

Lemma settle_sound e t p stage count s :
  locates e t -> settle t p stage count = Some s -> s = sign_of (peval e p).
Proof.
move/locates_encloses => enclosed; elim: count stage => //= count IH stage.
case found: enclose => [b|//]; case: (ball_signP (enclose_sound enclosed found)) => ->.
  exact: IH.
by rewrite sign_of_pmul ?scale_gt0 // -/(peval e p); case: sign_ofP => _ [].
Qed.

Lemma shares_root_sound e base_sign v x y p :
  tells_signs base_sign e -> denotes e v x y -> trimmed e v p ->
  sure (shares_root base_sign v x p) (fun shared => shared -> root (along e v p) y).
Proof.
move=> exact [[low _] good_low good_high [/andP[above under] _ only] _] tight.
apply: sure_bind (common_divisor_sound exact low tight) _ => divisor common.
move=> shared /(changes_sign_sound exact good_low good_high)->.
by case/(root_between (ltW (lt_trans above under))) => z inside /common[/(only _ inside)->].
Qed.

Lemma denotes_nonzero e v x y : denotes e v x y -> ~~ is_zero (defining x).
Proof.
case=> _ _ _ [_ + _] _; apply: contraTN => /(along_is_zero v e)->.
by rewrite horner0 mul0r ltxx.
Qed.

Theorem tower_sign_sound e t : locates e t -> tells_signs (tower_sign t) e.
Proof.
have constant p c : as_constant p = Some c -> sure (Ok (isign c)) (eq^~ (sign_of (peval e p))).
  by move/(as_constant_eval e)->; apply: sure_ok; rewrite isignE.
elim=> [|base v x located exact is_x] p.
  by rewrite /=; case: as_constant (constant p) => // c; apply.
have settled := settle_sound (locates_extend located is_x).
rewrite /extend in settled *; move: (iterates _ _) settled => balls settled.
rewrite /tower_sign -/tower_sign; case: as_constant (constant p) => [c|_]; first exact.
case: ifP => _; first exact: exact.
apply: sure_require => low; case early: settle => [s|].
  exact: sure_ok (settled _ _ _ _ early).
have [tight _ _ /isolates_root on_curve _] := is_x.
apply: sure_bind (remainder_roots exact low tight (denotes_nonzero is_x)) _ => r [tight_r same].
have zero : root (along e v r) (e v) -> sure (Ok SEq) (eq^~ (sign_of (peval e p))).
  by rewrite same // rootE along_eval => /eqP->; apply: sure_ok; rewrite sign_of0.
case: ifP => [/(along_is_zero v e) vanishes|_]; first by apply: zero; rewrite vanishes root0.
case late: settle => [s|]; first exact: sure_ok (settled _ _ _ _ late).
apply: sure_bind (shares_root_sound exact is_x tight_r) _ => -[/(_ isT)/zero //|_].
by case final: settle => [s|//]; apply: sure_ok (settled _ _ _ _ final).
Qed.

End Tower.
