(** The rule of real roots: a line's list has every root of each of its polynomials, in order. Its
    sections and sectors extend the sample. *)
From Coq Require Import BinNums BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Table Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Fractions Isolation Euclid Tower Sample Places Fibre.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Line.
Context {Int : Integers}.
Variable polynomials : local -> result mpoly.

(** What takes the place of a polynomial that vanishes on the whole line. *)
Variable lazard : mpoly -> result mpoly.
Variable s : sample.
Notation v := (level s).

Record checked_fibre := CheckedFibre {
  root_places : seq nat;
  nullified : bool;
  (** A polynomial over the sample with just those roots. *)
  reduced : mpoly }.

Record checked_line := CheckedLine { places : table listed_root; fibres : table checked_fibre }.

Definition check_fibre (places : table listed_root) (listed : fibre) : result checked_fibre :=
  require sorted ltn (fibre_places listed) else Disorder in
  let? roots := try_map (fun i => or_fail NoSuchEntry (place_at places i)) (fibre_places listed) in
  let? p := polynomials (fibre_poly listed) in
  require height p == v.+1 else Misplaced in
  let? restricted := restrict s (fibre_poly listed) in
  let? whole := if is_zero restricted then bind (lazard p) (trim (sign s) v) else Ok restricted in
  require ~~ is_zero whole else Misplaced in
  let? f := without_repeated polynomials s whole (fibre_repeated listed) in
  let? _ := check_roots polynomials s f roots (fibre_count listed) in
  Ok (CheckedFibre (fibre_places listed) (is_zero restricted) f).

(** Nothing shows that two polynomials with a root in one such interval have the same root. *)
Definition is_private (places : table listed_root) (place : nat) :=
  if place_at places place is Some (RootIn _ _) then true else false.

Definition none_shared places (all_fibres : seq fibre) :=
  sorted ltn (path.sort leq (filter (is_private places) (flatten (map fibre_places all_fibres)))).

Definition check_line (l : line) : result checked_line :=
  require all proper_place (line_roots l) && sorted before (line_roots l) else Disorder in
  let places := of_seq (line_roots l) in
  require none_shared places (line_fibres l) else SharedRoot in
  let add fibres listed :=
    let? checked := check_fibre places listed in Ok (put fibres (fibre_poly listed) checked) in
  let? fibres := try_fold add empty (line_fibres l) in Ok (CheckedLine places fibres).

Section Checked.
Variable l : checked_line.

Definition fibre_of (id : local) := or_fail MissingFibre (get (fibres l) id).

(** The places of a polynomial's roots. *)
Definition places_of (id : local) : result (seq nat) := let? f := fibre_of id in Ok (root_places f).

Definition is_nullified (id : local) := if get (fibres l) id is Some f then nullified f else false.

(** The polynomial has a fibre, which lists the place. *)
Definition lists (id : local) (place : nat) :=
  if get (fibres l) id is Some f then place \in root_places f else false.

Definition root_of (b : bound) : result listed_root :=
  let? listed := places_of (bound_poly b) in
  require bound_place b \in listed else NotItsRoot in
  or_fail NoSuchEntry (place_at (places l) (bound_place b)).

Definition section_sample (b : bound) : result sample :=
  let? root := root_of b in
  let zeros id := lists id (bound_place b) in
  if is_point root then Ok (push_rational polynomials s (low_end root) zeros) else
  let? f := fibre_of (bound_poly b) in
  let? g := witness polynomials s (reduced f) root in
  let? first := sign_above (sign s) v g (low_end root) in
  Ok (push_algebraic polynomials s (Number g (low_end root) (high_end root) first) zeros).

Definition check_bound (b : option bound) (on_its_side : listed_root -> bool) : result unit :=
  if b is Some b then let? root := root_of b in guard (on_its_side root) SampleOutside else Ok tt.

Definition sector_sample (lower : option bound) (x : fraction) (upper : option bound) :=
  require well_formed x else SampleOutside in
  let? _ := check_bound lower (before^~ (RootAt x)) in
  let? _ := check_bound upper (before (RootAt x)) in
  Ok (push_rational polynomials s x (fun _ => false)).

End Checked.

(** * Correctness *)

Variable e : point.
Notation over := (along e v).

(** [f] is the table's polynomial, or what takes its place. *)
Definition stands_in (id : local) (is_null : bool) (f : mpoly) := exists p,
  [/\ polynomials id = Ok p, height p = v.+1, is_null = (over p == 0)
    & if is_null then lazard p = Ok f else f = p].

Record fibre_holds (places : table listed_root) (id : local) (c : checked_fibre) : Prop := {
  same_roots : exists2 f, stands_in id (nullified c) f & root (over (reduced c)) =1 root (over f);
  places_sorted : sorted ltn (root_places c);
  few_roots : at_most (size (root_places c)) (over (reduced c));
  places_shown : forall i, i \in root_places c ->
    exists2 a, place_at places i = Some a & shown polynomials s e (reduced c) a }.

Definition vanishes_at (l : checked_line) (place : nat) (x : R) :=
  forall id c, get (fibres l) id = Some c -> place \in root_places c -> root (over (reduced c)) x.

(** The line is right about the sample [e], and [theta] gives the real number at each place. *)
Record describes (l : checked_line) (theta : nat -> R) : Prop := {
  line_arranged : arranged (places l);
  fibres_hold : forall id c, get (fibres l) id = Some c -> fibre_holds (places l) id c;
  theta_rises : {homo theta : i j / (i < j)%N >-> i < j};
  theta_placed : forall i a, place_at (places l) i = Some a ->
    inside a (theta i) /\ vanishes_at l i (theta i) }.

Lemma none_shared_sound places all_fibres f g i : none_shared places all_fibres ->
  List.In f all_fibres -> List.In g all_fibres ->
  is_private places i -> i \in fibre_places f -> i \in fibre_places g -> f = g.
Proof.
move=> /(sorted_uniq ltn_trans ltnn) + + + private in_f in_g; rewrite sort_uniq.
have later h rest : List.In h rest -> i \in fibre_places h ->
    i \in filter (is_private places) (flatten (map fibre_places rest)).
  move=> + in_h; rewrite mem_filter private.
  by elim: rest => //= k rest IH; rewrite mem_cat => -[->|/IH->]; rewrite ?in_h ?orbT.
elim: all_fibres => //= h rest IH; rewrite filter_cat cat_uniq => /and3P[_ /hasPn apart /IH {}IH].
case=> [is_f|has_f] [is_g|has_g]; [by rewrite -is_f | | | exact: IH].
  by have := apart i (later _ _ has_g in_g); rewrite /= mem_filter private is_f in_f.
by have := apart i (later _ _ has_f in_f); rewrite /= mem_filter private is_g in_g.
Qed.

(** All fibres that list a place have a common root in it: the point, the root of the one fibre, or
    the root of the common divisor. *)
Lemma common_root l i a : proper_place a -> place_at (places l) i = Some a ->
  (forall id c, get (fibres l) id = Some c -> fibre_holds (places l) id c) ->
  (forall id id', is_private (places l) i -> lists l id i -> lists l id' i -> id = id') ->
  exists2 x, inside a x & vanishes_at l i x.
Proof.
move=> proper is_a hold private; rewrite /lists in private.
have shows id c : get (fibres l) id = Some c -> i \in root_places c ->
    shown polynomials s e (reduced c) a.
  by move=> /hold/places_shown all /all[b]; rewrite is_a => -[<-].
case: (decideP (exists id, lists l id i)) => [[id]|none]; last first.
  have [x ?] := proper_inhabited proper; exists x => // id c is_c listed.
  by case: none; exists id; rewrite /lists is_c.
rewrite /lists; case is_c: get => [c|//] listed; move: shows; rewrite /shown /inside.
have [_ shows|interval shows] := boolP (is_point a); first by exists (fvalue (low_end a)).
have [g [is_g _ divides]] := shows _ _ is_c listed.
case/(root_between (ltW (proper_ends proper interval))) => x between zero.
exists x => // id' c' is_c' listed'; have [g' [is_g' _ divides' _]] := shows _ _ is_c' listed'.
suff same : Ok g = Ok g' by apply: root_dvdp divides' _; case: same => <-.
rewrite -is_g -is_g'; move: (private id id'); rewrite /is_private is_a is_c is_c'.
case: (a) interval => // low high _ /(_ isT listed listed') same.
by move: is_c'; rewrite -same is_c => -[->].
Qed.

Hypothesis at_e : represents polynomials s e.

Lemma check_fibre_sound places listed : arranged places -> sure (check_fibre places listed)
  (fun c => fibre_holds places (fibre_poly listed) c /\ root_places c = fibre_places listed).
Proof.
move=> /arranged_proper proper; apply: sure_require => rising.
apply: sure_bind (sure_try_map (fun i _ => sure_or_fail (x := place_at places i))) _ => roots found.
apply: sure_bind (sure_self (m := polynomials _)) _ => p is_p; apply: sure_require => /eqP tall.
apply: sure_bind (restrict_sound at_e (id := _)) _ => r [tight []].
rewrite is_p => _ [<-] [c /lt0r_neq0 c0 is_r].
have null : is_zero r = (over p == 0) by rewrite -(trimmed_eq0 tight) is_r scaler_eq0 (negPf c0).
apply: (@sure_bind _ _ _ _ (fun whole => trimmed e v whole /\ exists2 f,
  if is_zero r then lazard p = Ok f else f = p & root (over whole) =1 root (over f))).
  case: (is_zero r); last by apply: sure_ok; split=> //; exists p => // x; rewrite is_r rootZ.
  by case: lazard => // f whole /(trim_sound (sign_sound at_e))[? ->]; split=> //; exists f.
move=> whole [tight_whole [f is_f same]]; apply: sure_require => nonzero.
apply: sure_bind (without_repeated_sound at_e (conj tight_whole nonzero)) _ => g [good same'].
have all_proper a : List.In a roots -> proper_place a.
  by elim: found => //= i b ? ? /proper ? _ IH [<-|].
apply: sure_bind (check_roots_sound at_e good all_proper) _ => _ [few shows].
apply: sure_ok; split=> //; split=> //=.
- by exists f => [|x]; [exists p | rewrite same' same].
- by suff -> : size (fibre_places listed) = size roots by []; elim: found => //= _ _ ? ? _ _ ->.
move=> i in_list.
suff [a ? /shows] : exists2 a, place_at places i = Some a & List.In a roots by exists a.
elim: found in_list => // j a ? ? ? _ IH /predU1P[->|/IH[b]]; first by exists a => //; left.
by exists b => //; right.
Qed.

Theorem check_line_sound l :
  sure (check_line l) (fun checked => exists theta, describes checked theta).
Proof.
apply: sure_require => /andP[proper /(sorted_arranged proper) tidy].
apply: sure_require => unshared.
pose right fibres := forall id c, get fibres id = Some c ->
  fibre_holds (of_seq (line_roots l)) id c /\
  exists f, [/\ List.In f (line_fibres l), fibre_poly f = id & root_places c = fibre_places f].
apply: sure_bind (sure_try_fold (inv := fun _ => right) _ _) _
  => [id c|_ f so_far listed old|all held].
- by rewrite get_empty.
- apply: sure_bind (check_fibre_sound tidy) _ => c [holds same]; apply: sure_ok => id c'.
  by rewrite get_put; case: eqP => [-> [<-]|_ /old //]; split=> //; exists f.
apply: sure_ok; set checked := CheckedLine _ _.
have hold id c : get all id = Some c -> fibre_holds (places checked) id c by case/held.
have [i a is_a|theta] := choose_numbers (wanted := vanishes_at checked) tidy; last by exists theta.
apply: common_root (arranged_proper tidy is_a) _ _ _ => // id id' private; rewrite /lists /=.
case is_c: get => [c|//]; case is_c': get => [c'|//].
have [_ [f [has_f <- ->]]] := held _ _ is_c; have [_ [g [has_g <- ->]]] := held _ _ is_c'.
by move=> in_f /(none_shared_sound unshared has_f has_g private in_f)->.
Qed.

Variables (l : checked_line) (theta : nat -> R).
Hypothesis described : describes l theta.

Lemma places_rise : {mono theta : i j / (i < j)%N >-> i < j}.
Proof. exact/leW_mono/le_mono/(theta_rises described). Qed.

Lemma fibre_roots id c : get (fibres l) id = Some c ->
  roots_are (horner (over (reduced c))) (map theta (root_places c)).
Proof.
move=> is_c; have [_ rising few shows] := fibres_hold described is_c.
apply: at_most_roots_are; first by rewrite size_map.
  exact: homo_sorted (theta_rises described) _ rising.
apply/allP => _ /mapP[i listed ->]; have [a /(theta_placed described)[_ zero] _] := shows _ listed.
exact: zero is_c listed.
Qed.

Theorem places_of_sound id : sure (places_of l id) (fun listed => exists p f,
  [/\ polynomials id = Ok p, height p = v.+1, is_nullified l id = (along e v p == 0),
      if is_nullified l id then lazard p = Ok f else f = p
    & roots_are (horner (along e v f)) (map theta listed)]).
Proof.
apply: sure_bind (sure_or_fail (x := _)) _ => c is_c; apply: sure_ok; rewrite /is_nullified is_c.
have [f [p [? ? ? ?]] same] := same_roots (fibres_hold described is_c); exists p, f; split=> //.
by have [? all] := fibre_roots is_c; split=> // x; rewrite -all -!rootE same.
Qed.

Lemma listsP id place :
  reflect (exists2 listed, places_of l id = Ok listed & place \in listed) (lists l id place).
Proof using.
rewrite /lists /places_of /fibre_of; case: get => [c|] /=; last by right=> -[].
by apply: (iffP idP) => [|[_ [<-]]] //; exists (root_places c).
Qed.

Lemma root_of_sound b : sure (root_of l b) (fun a =>
  lists l (bound_poly b) (bound_place b) /\ place_at (places l) (bound_place b) = Some a).
Proof.
apply: sure_bind (sure_self (m := _)) _ => listed found; apply: sure_require => has.
by case: place_at => // a; apply: sure_ok; split=> //; apply/listsP; exists listed.
Qed.

Lemma listed_vanish i : vanish polynomials (update e v (theta i)) (lists l ^~ i).
Proof.
move=> id p /listsP[listed /places_of_sound[q [f [-> _ -> is_f [_ all]]]] has] [<-].
rewrite -along_horner; case: eqP is_f => [-> _|_ <-]; first exact: horner0.
by apply/eqP; rewrite all map_f.
Qed.

Theorem section_sample_sound b : sure (section_sample l b) (fun s' =>
  [/\ level s' = v.+1, represents polynomials s' (update e v (theta (bound_place b)))
    & lists l (bound_poly b) (bound_place b)]).
Proof.
apply: sure_bind (@root_of_sound b) _ => a [listed is_a]; have tidy := line_arranged described.
have /and3P[good_low good_high _] := arranged_proper tidy is_a.
have [+ _] := theta_placed described is_a; have := @listed_vanish (bound_place b).
rewrite /inside; case: ifPn => [_ zeros /eqP there|interval zeros between].
  by apply: sure_ok; split=> //; rewrite there in zeros *; apply: push_rational_represents.
apply: sure_bind (sure_or_fail (x := _)) _ => c is_c.
have [|a'] := places_shown (fibres_hold described is_c) (i := bound_place b).
  by rewrite /lists is_c in listed.
rewrite is_a => -[<-]; rewrite /shown (negPf interval) => -[g [-> [tight _] divides changes]] /=.
apply: sure_bind (sign_above_sound (sign_sound at_e) good_low) _ => _ ->.
apply: sure_ok; split=> //; apply: push_algebraic_represents => //; split=> //; split=> //= y there.
move/(root_dvdp divides); rewrite rootE (fibre_roots is_c).2 => /mapP[j has is_y].
have [other is_other _] := places_shown (fibres_hold described is_c) has.
rewrite is_y (inside_unique tidy is_other is_a (theta_placed described is_other).1) //.
by rewrite /inside (negPf interval) -is_y.
Qed.

Lemma check_bound_sound b on_its_side : sure (check_bound l b on_its_side) (fun _ =>
  forall named, b = Some named -> lists l (bound_poly named) (bound_place named) /\
  exists a, [/\ proper_place a, inside a (theta (bound_place named)) & on_its_side a]).
Proof.
case: b => // b; apply: sure_bind (@root_of_sound b) _ => a [listed is_a] _ /sure_guard side _ [<-].
have [? _] := theta_placed described is_a; have ? := arranged_proper (line_arranged described) is_a.
by split=> //; exists a.
Qed.

Theorem sector_sample_sound lower x upper : sure (sector_sample l lower x upper) (fun s' =>
  [/\ level s' = v.+1, represents polynomials s' (update e v (fvalue x)),
      forall b, lower = Some b ->
        lists l (bound_poly b) (bound_place b) /\ theta (bound_place b) < fvalue x
    & forall b, upper = Some b ->
        lists l (bound_poly b) (bound_place b) /\ fvalue x < theta (bound_place b)]).
Proof.
apply: sure_require => good; have proper : proper_place (RootAt x) by apply/and3P.
have there : inside (RootAt x) (fvalue x) := eqxx _.
apply: sure_bind (@check_bound_sound _ _) _ => _ above.
apply: sure_bind (@check_bound_sound _ _) _ => _ under.
apply: sure_ok; split=> //; first exact: push_rational_represents.
  by move=> b /above[? [a [good_a at_a /(before_precedes good_a proper)/(_ _ _ at_a there)]]].
by move=> b /under[? [a [good_a at_a /(before_precedes proper good_a)/(_ _ _ there at_a)]]].
Qed.

End Line.
