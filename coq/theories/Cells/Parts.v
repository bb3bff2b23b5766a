(** The stretches of one line, put together. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Certificate Sample Line.
From Certqe Require Import Continuity Kronecker Paths Delineability Stack Closure Sectors.
From Certqe Require Import Tables Site Needs Stretches Covering.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Unification is very slow to unfold these. *)
Local Opaque invariant roots_over branch sign_of side.

Section Parts.
Context {Int : Integers}.

(** A stretch that has been walked. Its needs and pairs are those of the line's base. *)
Record part := Part {
  part_stretch : stretch;
  part_needs : needs;
  part_pairs : pairs;
  part_closed : bool;
  part_skipped : seq local }.

Definition span_of (x : part) :=
  let on := part_stretch x in Span (lower_of on) (upper_of on) (part_closed x || is_section on).

Definition for_joint (j : joint) := (bound_poly (reached j), bound_poly (resumed j)).

(** The polynomials of the sections that are left out. *)
Definition gaps_of (joints : seq joint) := [seq bound_poly (reached j) | j <- joints & left_out j].

(** * Correctness *)

Variables (T : step_tables) (base : site) (a : point) (l : checked_line) (theta : nat -> R).
Local Notation k := (level base).
Hypotheses (right : tables_right T) (chart : charts T k a l theta).

Definition upholds (g : R -> point) (ns : needs) (ps : pairs) :=
  [/\ leaves base a g, {in ns, forall n, keeps T k g n}
    & {in ps, forall pair, keeps_pair T k g pair}].

(** Over the end of each path that upholds what the part asks, its stretch is not empty, and lies
    in [G]. *)
Definition lies_in (G : point -> Prop) (x : part) :=
  forall g e, upholds g (part_needs x) (part_pairs x) -> agree k (g 1) e ->
  [/\ forall b, is_end (span_of x) b -> is_wall T k l g b, exists y, G (update e k y)
    & forall y, within (wall T k theta g ^~ 1) (span_of x) y -> G (update e k y)].

Lemma lies_in_mono (G G' : point -> Prop) x : (forall e, G e -> G' e) -> lies_in G x ->
  lies_in G' x.
Proof.
move=> sub inside g e path /(inside g e path)[walls [y /sub some] all_of].
by split=> [//||y' /all_of/sub //]; exists y.
Qed.

Theorem stretch_lies_in (here : site) on x (v : verdict) :
  lies_on l theta on x -> stands_at T here (update a k x) ->
  level here = k.+1 -> single here = single base && is_section on ->
  sure (for_stretch T k l here on (needs_of v)) (fun ps =>
    lies_in (region T here (update a k x) v)
            (Part on (filter (is_lower T k) (needs_of v)) ps (is_closed v) (skipped v))).
Proof.
move=> at_x at_here higher one ps is_ps g e [[cont_g start still_g] /= lower_kept pairs_kept] ends.
have chart_g := chart; rewrite -start in chart_g at_here *.
have [walls ordered lift] :=
  for_stretch_sound right chart_g cont_g at_x at_here lower_kept is_ps pairs_kept.
set low := ends_at _ _ _ _ _ _ in ordered; set high := ends_at _ _ _ _ _ _ in ordered.
have {lift}in_cell y :
    between (is_section on) low high y -> region T here (update (g 0) k x) v (update e k y).
  move=> /lift[h [cont_h <- <- const_h kept]]; apply: cell_region; exists (lifted k g h).
  rewrite /leaves higher one; split=> //; last exact: agree_next.
  split=> [|//|/andP[/still_g stays /const_h]]; first exact: continuous_lifted.
  by move/(_ stays); apply: still_lifted.
split=> [//||y]; rewrite /within /=.
  case: (on) @low @high ordered in_cell => /= [b _ _|? _ ? _ /(_ isT) ordered] in_cell.
    by exists (wall T k theta g b 1); apply: in_cell; rewrite /between /= lexx.
  by have [y /in_cell] := proper_between ordered; exists y.
case: (is_section on) ordered in_cell => [_|/(_ isT) ordered] in_cell; rewrite ?orbT ?orbF.
  exact: in_cell.
case shut: (is_closed v); last exact: in_cell.
exact: closed_ends (region_closed shut) ordered in_cell y.
Qed.

Lemma upholds_part g parts x ps : List.In x parts ->
  upholds g (flatten (map part_needs parts)) (ps ++ flatten (map part_pairs parts)) ->
  upholds g (part_needs x) (part_pairs x).
Proof.
move=> among [path needs_kept pairs_kept]; split=> [//|n member|pair member].
  by apply/needs_kept/flattenP; exists (part_needs x) => //; apply/InP/List.in_map.
apply: pairs_kept; rewrite mem_cat; apply/orP; right.
by apply/flattenP; exists (part_pairs x) => //; apply/InP/List.in_map.
Qed.

(** The covering at the sample covers the line over each point of the cell, but for its gaps. *)
Theorem parts_cover G parts g e y : (forall x, List.In x parts -> lies_in G x) -> agree k (g 1) e ->
  sure (covering (map span_of parts)) (fun joints =>
    upholds g (flatten (map part_needs parts))
            (map for_joint joints ++ flatten (map part_pairs parts)) ->
    G (update e k y) \/ has (fun id => peval (update e k y) (poly T id) == 0) (gaps_of joints)).
Proof.
move=> inside ends joints covered upheld; have [[_ start _] _ pairs_kept] := upheld.
have chart_g := chart; rewrite -start in chart_g.
have each x among := inside x among g e (upholds_part among upheld) ends.
have walls b : (exists2 s, List.In s (map span_of parts) & is_end s b) -> is_wall T k l g b.
  by move=> [_ /List.in_map_iff[x [<- /each[walls _ _]]]]; apply: walls.
move: y; apply: (covering_covers (height := wall T k theta g ^~ 1) _ covered).
  by move=> _ /List.in_map_iff[x [<- /each[_ _ all_of]]] y /all_of; left.
move=> j among; have [ordered /walls high /walls low] := covering_joints covered among.
have [||before after] := walls_order chart_g (t := 1) high.1 low; [|exact: in01_1|].
  by apply: pairs_kept; rewrite mem_cat; apply/orP; left; apply/InP/(List.in_map for_joint).
split=> [|meet open]; first by rewrite leNgt before -leqNgt.
right; apply/hasP; exists (bound_poly (reached j)); last exact/eqP/(wall_zero right chart_g high).
apply/InP/(List.in_map (fun j => bound_poly (reached j)))/List.filter_In; split=> //.
by rewrite /left_out open eqn_leq ordered leqNgt -after meet ltxx.
Qed.

End Parts.
