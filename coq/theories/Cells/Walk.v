(** Walks the tree of cells, and works out what each subtree needs. *)
From Coq Require Import BinNums.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Polynomial Certificate Sets.
From Certqe Require Import Constructors Sample Line Continuity Kronecker Paths Closure Sectors.
From Certqe Require Import Prefix Tables Site Needs Leaves Projection Stretches Covering Parts.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Walk.
Context {Int : Integers}.
Variables (A : arena) (c : cells_step) (matrix : formula).
Variables (T : step_tables) (atoms : atom_table) (lines : table line).

(** Below an [Answer] there is its value, which the problem is shown to have. Above it there is
    none, and the answer is shown to be right. *)
Implicit Type answer : option bool.

Local Notation leaf := (leaf A (cells_order c) T atoms).

(** Above an [Answer], a leaf must falsify the assumption. *)
Definition walk_leaf here answer readings : result verdict :=
  let? found := leaf here readings (if answer then matrix else cells_assumption c) in
  require found.1 == odflt false answer else if answer then WrongAnswer else Unsettled in
  Ok found.2.

Definition walk_subtree (walk_line : site -> option bool -> N -> result verdict)
    here answer (tree : subtree) : result verdict :=
  match tree with
  | Line place => walk_line here answer place
  | Leaf readings => walk_leaf here answer readings
  | Answer readings body =>
      require ~~ answer else Misplaced in
      let? found := leaf here readings (cells_answer c) in
      let? problem := match body with
        | BodyLeaf own => walk_leaf here (Some found.1) own
        | BodyLine place => walk_line here (Some found.1) place
        | BodySample => Err NotASample
        end in
      Ok (Verdict (needs_of found.2 ++ needs_of problem)
                  (is_closed found.2 && is_closed problem) [::])
  end.

Section OneLine.
Variable walk_above : site -> option bool -> subtree -> result verdict.
Variables (base : site) (answer : option bool).

Definition walk_stretch (l : checked_line) (on : stretch) : result part :=
  let? here := enter T base l on in
  let? found := walk_above here answer (subtree_of on) in
  let? ps := for_stretch T (level base) l here on (needs_of found) in
  let lower := filter (is_lower T (level base)) (needs_of found) in
  Ok (Part on lower ps (is_closed found) (skipped found)).

(** True under an existential quantifier, or false under a universal one. *)
Definition is_witness (q : option quantifier) :=
  match q, answer with Some Exists, Some true | Some Forall, Some false => true | _, _ => false end.

(** A witness needs no covering. It is never closed, since it may escape to infinity. *)
Definition walk_one_line (q : option quantifier) (place : N) : result verdict :=
  require isSome q == isSome answer else Misplaced in
  let? listed := or_fail NoSuchEntry (get lines place) in
  let? l := roots_of_line T base listed in
  let? parts := try_map (walk_stretch l) (line_stretches listed) in
  require ~~ nilp parts else Gap in
  let? joints := if is_witness q then Ok [::] else covering (map span_of parts) in
  let gaps := gaps_of joints in
  require nilp gaps || cells_generic c && ~~ answer else Gap in
  let? ns := project T base (flatten (map part_needs parts))
                     (map for_joint joints ++ flatten (map part_pairs parts)) in
  Ok (Verdict ns [&& ~~ is_witness q, nilp gaps & all part_closed parts]
              (id_set (gaps ++ flatten (map part_skipped parts)))).

End OneLine.

Fixpoint walk_line (prefix : seq (option quantifier)) base answer (place : N) : result verdict :=
  if prefix is q :: rest then walk_one_line (walk_subtree (walk_line rest)) base answer q place
  else Err Misplaced.

(** Checks that the answer is right everywhere, save where a returned polynomial vanishes. *)
Definition whole_space prefix : result (seq local) :=
  let? found := walk_subtree (walk_line prefix) (first_site T) None (cells_top c) in
  Ok (skipped found).

(** * Correctness *)

Variable W : arena.
Hypotheses (AW : extends A W) (right : tables_right T).
Hypothesis atoms_ok : atoms_right W (cells_order c) T atoms.

Local Notation holds := (holds (cells_order c) W).

(** What a subtree at level [k] claims about a point. *)
Definition claim k prefix answer (gaps : seq local) (e : point) : Prop :=
  if answer is Some b then prenex (holds matrix) k prefix e = b
  else all (fun id => peval e (poly T id) != 0) gaps -> holds (cells_assumption c) e ->
       prenex (holds matrix) k prefix e = holds (cells_answer c) e.

Lemma claim_mono k prefix answer gaps gaps' e : {subset gaps <= gaps'} ->
  claim k prefix answer gaps e -> claim k prefix answer gaps' e.
Proof. by case: answer => //= sub right_off /allP off; apply/right_off/allP => id /sub/off. Qed.

(** The claim holds on the subtree's cell, and on its closure if the subtree is closed. *)
Definition walks X prefix (walk : site -> option bool -> X -> result verdict) :=
  forall (here : site) a answer x, stands_at T here a -> sure (walk here answer x) (fun v =>
    forall e, region T here a v e -> claim (level here) prefix answer (skipped v) e).

Lemma walk_leaf_sound prefix : walks prefix walk_leaf.
Proof.
move=> here a answer readings at_a.
apply: sure_bind (leaf_sound AW right atoms_ok at_a (readings := _) (f := _)) _ => found settled.
apply: sure_require => /eqP expected; apply: sure_ok; rewrite {}expected in settled.
case: answer settled => [b|] /= settled; last by move=> e /settled->.
by apply: prenex_cylinder settled => e v x; apply: region_update.
Qed.

Lemma walk_subtree_sound prefix above : walks prefix above -> walks prefix (walk_subtree above).
Proof.
move=> lines_ok here a answer [readings|readings body|place] at_a;
  [exact: walk_leaf_sound | | exact: lines_ok].
case: answer => //; apply: sure_require => _.
apply: sure_bind (leaf_sound AW right atoms_ok at_a (readings := _) (f := _)) _ => found settled.
apply: (sure_bind (P := fun v => forall e, region T here a v e ->
                                 claim (level here) prefix (Some found.1) (skipped v) e)).
  by case: body => [own|place|//]; [apply: walk_leaf_sound | apply: lines_ok].
move=> problem same; apply: sure_ok => e inside _ _; rewrite settled ?same //.
all: by apply: region_weaken inside => [n member|/andP[] //]; rewrite mem_cat member ?orbT.
Qed.

Section LineSound.
Variable prefix : seq (option quantifier).
Variable above : site -> option bool -> subtree -> result verdict.
Hypothesis above_ok : walks prefix above.
Variables (base : site) (a : point) (answer : option bool).
Hypothesis at_a : stands_at T base a.
Local Notation k := (level base).

(** The stretches lie in a set on which the claim of the next level holds. *)
Lemma walk_stretches_sound listed stretches : sure (roots_of_line T base listed) (fun l =>
  exists2 theta, charts T k a l theta &
  sure (try_map (walk_stretch above base answer l) stretches) (fun parts => exists G,
    [/\ all part_closed parts -> closed G,
        forall e, G e -> claim k.+1 prefix answer (flatten (map part_skipped parts)) e
      & forall x, List.In x parts -> lies_in T base a l theta G x])).
Proof.
move=> l /(roots_of_line_sound right at_a)[theta chart entered]; exists theta => //.
elim: stretches => [|on rest IH] /=.
  by apply: sure_ok; exists (fun _ => false : Prop); split=> // _; apply: closed_empty.
apply: sure_bind (@sure_self _ _) _ => x is_x;
  apply: sure_bind IH _ => parts [G [shut claimed inside]].
apply: sure_ok; move: x is_x; apply: sure_bind (entered on) _ => here [y [at_y at_here higher one]].
apply: sure_bind (above_ok at_here) _ => v; rewrite higher => claimed_too.
apply: sure_bind (stretch_lies_in right chart at_y at_here higher one) _ => ps first.
apply: sure_ok; exists (fun e => region T here (update a k y) v e \/ G e); split=> /=.
- by move=> /andP[? /shut]; apply/closed_or/region_closed.
- by move=> e [/claimed_too|/claimed]; apply: claim_mono => id member; rewrite mem_cat member ?orbT.
by move=> x [<-|/inside]; [apply: lies_in_mono first; left | apply: lies_in_mono; right].
Qed.

Lemma claim_witness q gaps gaps' e y : is_witness answer q ->
  claim k.+1 prefix answer gaps (update e k y) -> claim k (q :: prefix) answer gaps' e.
Proof.
case: q answer => [[]|] [[]|] //= _ witness; first by apply/exists1P; exists y.
by apply/forall1P => /(_ y); rewrite witness.
Qed.

Lemma claim_covered q gaps e : isSome q = isSome answer ->
  (forall y, claim k.+1 prefix answer gaps (update e k y)) -> claim k (q :: prefix) answer gaps e.
Proof.
case: q answer => [q|] [b|] //= _ each; last by have := each (e k); rewrite update_id.
rewrite -[b](quantified_nil q (fun=> b) e); apply: quantified_match => [e' /variant1->|_ _].
  by exists e.
by exists (update e k 0); first exact: variant_update.
Qed.

Theorem walk_one_line_sound q place : sure (walk_one_line above base answer q place) (fun v =>
  forall e, region T base a v e -> claim k (q :: prefix) answer (skipped v) e).
Proof.
apply: sure_require => /eqP matching; apply: sure_bind (@sure_self _ _) _ => listed _.
apply: sure_bind (@walk_stretches_sound listed (line_stretches listed)) _ => l [theta chart walked].
apply: sure_bind walked _ => parts [G [shut claimed inside]]; apply: sure_require => some.
apply: sure_bind (@sure_self _ _) _ => joints covered; apply: sure_require => may_skip.
apply: sure_bind (project_sound right at_a (lower := _) (ps := _)) _ => ns projected.
have {projected}upheld e : cell T base a ns e -> exists2 g, agree k (g 1) e & upholds T base a g
    (flatten (map part_needs parts)) (map for_joint joints ++ flatten (map part_pairs parts)).
  by move=> [g [path /(projected g path)[? ?] ends]]; exists g.
apply: sure_ok => e; case: ifP covered => witness covered.
  move=> /upheld[g ends path]; have [x among] : exists x, List.In x parts.
    by case: (parts) some => // x; exists x; left.
  have [_ [y /claimed] + _] := inside x among g e (upholds_part among path) ends.
  exact: claim_witness.
pose in_gap e := has (fun id => peval e (poly T id) == 0) (gaps_of joints).
move=> in_region; apply: claim_covered matching _ => y.
have [/claimed|gap] : G (update e k y) \/ in_gap (update e k y).
- move: e in_region y; apply: region_least => [|e /upheld[g ends path] y].
    move=> /and3P[_ /nilP none /shut closed_G].
    by rewrite /in_gap none; apply: (closed_lines (closed_or closed_G closed_empty)).
  exact: (parts_cover right chart y inside ends covered path).
- by apply: claim_mono => id member; rewrite mem_set_of mem_cat member orbT.
case: answer may_skip => [b|_] /=; first by rewrite andbF orbF => /nilP none;
  rewrite /in_gap none in gap.
by rewrite all_set_of all_cat all_predC -/(in_gap _) gap.
Qed.

End LineSound.

Lemma walk_line_sound prefix : walks prefix (walk_line prefix).
Proof.
elim: prefix => [//|q rest IH] here a answer place at_a.
exact: (walk_one_line_sound (walk_subtree_sound IH) at_a).
Qed.

Theorem whole_space_sound prefix :
  sure (whole_space prefix) (fun gaps => forall e, claim 0 prefix None gaps e).
Proof.
have at_origin := first_site_stands T (fun=> 0).
apply: sure_bind (walk_subtree_sound (@walk_line_sound prefix) at_origin) _ => v claimed.
apply: sure_ok => e; apply/claimed/cell_region; exists (fun _ _ => 0).
by split=> // n _; apply: keeps_still.
Qed.

End Walk.
