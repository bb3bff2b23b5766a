(** Stretches that cover a line: each starts where the one before it has reached. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Certificate Sectors.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** The bounds of a stretch, and whether its subtree holds on them too. *)
Record span := Span { span_low : option bound; span_high : option bound; has_ends : bool }.

(** Where one stretch ends and the next one starts. It is [held] if either has its ends. *)
Record joint := Joint { reached : bound; resumed : bound; held : bool }.

Definition joint_of (s next : span) : option joint :=
  if (span_high s, span_low next) is (Some high, Some low)
  then Some (Joint high low (has_ends s || has_ends next)) else None.

Definition covering (spans : seq span) : result (seq joint) :=
  if spans is s :: rest then
    require ~~ span_low s && ~~ span_high (last s rest) else Gap in
    let joints := pmap id (pairmap joint_of s rest) in
    require all (fun j => bound_place (resumed j) <= bound_place (reached j))%N joints else Gap in
    Ok joints
  else Err Gap.

(** Two open sectors meet at this section. *)
Definition left_out (j : joint) :=
  (bound_place (resumed j) == bound_place (reached j)) && ~~ held j.

(** * Correctness *)

Definition is_end (s : span) (b : bound) := span_low s = Some b \/ span_high s = Some b.

Lemma covering_joints spans : sure (covering spans) (fun joints => forall j, List.In j joints ->
  [/\ (bound_place (resumed j) <= bound_place (reached j))%N,
      exists2 s, List.In s spans & is_end s (reached j)
    & exists2 s, List.In s spans & is_end s (resumed j)]).
Proof.
case: spans => // s rest; apply: sure_require => _; apply: sure_require => ordered; apply: sure_ok.
elim: rest s ordered => // next rest IH s; rewrite [pmap _ _]/=.
have later b : (exists2 s', List.In s' (next :: rest) & is_end s' b) ->
    exists2 s', List.In s' [:: s, next & rest] & is_end s' b by case=> s'; exists s' => //; right.
case found: (joint_of s next) => [first|]; last by move=> /IH each j /each[? /later ? /later].
move=> /andP[ordered /IH each] j [<-|/each[? /later ? /later] //].
move: found ordered; rewrite /joint_of; case high: span_high => //; case low: span_low => // -[<-].
by split=> //; [exists s; [left | right] | exists next; [right; left | left]].
Qed.

Section Covers.
(** The heights of the bounds over some point, and the heights at which all is well. *)
Variables (height : bound -> R) (good : R -> Prop).

Definition within (s : span) :=
  between (has_ends s) (omap height (span_low s)) (omap height (span_high s)).

Definition tight (j : joint) := height (resumed j) <= height (reached j) /\
  (height (resumed j) = height (reached j) -> ~~ held j -> good (height (reached j))).

Lemma covering_covers spans : (forall s, List.In s spans -> forall y, within s y -> good y) ->
  sure (covering spans) (fun joints => (forall j, List.In j joints -> tight j) -> forall y, good y).
Proof.
case: spans => // s rest each; apply: sure_require => /andP[first final].
apply: sure_require => _; apply: sure_ok => joined y.
pose started s := if omap height (span_low s) is Some x then x < y ?<= if has_ends s else true.
have {first} : started s by rewrite /started; case: span_low first.
elim: rest s each final joined => [|next rest IH] s each final joined past.
  by apply: (each s (or_introl erefl)); apply/andP; split=> //; move: final => /=; case: span_high.
have [|outside] := boolP (within s y); first exact: each (or_introl erefl) y.
have [|early] := boolP (started next).
  apply: IH => [s' later|//|j later]; first by apply: each; right.
  by apply: joined => /=; case: joint_of => //= ?; right.
move: outside early joined; rewrite /within /between -/(started s) past /started /= /joint_of.
case: span_high => // high; case: span_low => // low /=; rewrite -!lteifNE => beyond early.
move=> /(_ _ (or_introl erefl))[/= ordered gap].
have at_high : y = height high by apply/le_anti; rewrite (lteifW beyond) (le_trans (lteifW early)).
have meet : height low = height high by apply/le_anti; rewrite ordered -at_high (lteifW early).
rewrite at_high; apply: (gap meet).
by move: beyond early; rewrite meet at_high !lteifxx negb_or => ->.
Qed.

End Covers.
