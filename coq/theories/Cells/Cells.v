(** The rule of cells: a cylindrical covering, valid by Lazard's theorem.

    [Prefix] and [Tables] check what holds for the whole tree, and [Walk] the tree. [Needs] says
    where a subtree is claimed to hold. [Leaves] evaluates formulas, [Stretches], [Covering] and
    [Parts] make cells of a line, and [Projection] finds what they need of their base. *)
From Coq Require Import BinNums.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Polynomial Coefficients Division.
From Certqe Require Import Certificate Sets Constructors Fact Prefix Tables Site Leaves Walk.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Cells.
Context {Int : Integers}.

Definition line_of (tree : subtree) : option N :=
  match tree with Line place | Answer _ (BodyLine place) => Some place | _ => None end.

(** Keeps the walk as short as the certificate. *)
Definition is_tree (c : cells_step) (lines : table line) : result (table unit) :=
  let mark used place :=
    require get lines place else NoSuchEntry in
    require ~~ get used place else NotATree in Ok (put used place tt) in
  let subtrees := map subtree_of (flatten (map line_stretches (cells_lines c))) in
  try_fold mark empty (pmap line_of (cells_top c :: subtrees)).

(** The polynomials of the sections that are left out, in the certificate's variables. *)
Definition check_cells (c : cells_step) (A : arena) : result (seq mpoly) :=
  let order := cells_order c in
  let others := [:: cells_assumption c; cells_answer c] in
  let lines := of_seq (cells_lines c) in
  let? '(prefix, matrix) := read_prefix order A (cells_problem c) others in
  let? _ := is_tree c lines in
  let? T := read_tables c in
  let? atoms := find_atoms A order T (matrix :: others) in
  let? gaps := whole_space A c matrix T atoms lines prefix in
  Ok [seq rename (variable_at order) (poly T id) | id <- gaps].

Lemma check_cells_sound (W A : arena) c : extends A W -> sure (check_cells c A) (fun gaps =>
  forall e, all (fun p => peval e p != 0) gaps -> truth W (cells_assumption c) e ->
  truth W (cells_problem c) e = truth W (cells_answer c) e).
Proof.
move=> AW; apply: sure_bind (read_prefix_sound AW (others := _)) _ => -[prefix matrix] /= is_prenex.
apply: sure_bind (@sure_self _ _) _ => _ _; apply: sure_bind (@read_tables_sound _ c) _ => T right.
apply: sure_bind (find_atoms_sound AW right (formulas := _)) _ => atoms atoms_ok.
apply: sure_bind (whole_space_sound AW right atoms_ok (prefix := prefix)) _ => gaps claimed.
apply: sure_ok => e; have := claimed (e \o variable_at (cells_order c)).
rewrite /= -is_prenex /holds by_variablesK all_map => right_off off; apply: right_off.
by apply: sub_all off => id; rewrite /= rename_eval.
Qed.

Definition exception (p : mpoly) : st poly_id :=
  ensure ~~ is_zero p else Misplaced in intern (normalise p).1.

Lemma exception_sound W p : yields W (exception p) (fun id =>
  nonzero W id /\ forall e, (value W id e != 0) = (peval e p != 0)).
Proof.
apply: yields_ensure => /is_zeroPn[somewhere not_zero].
apply: yields_weaken (intern_sound W _) _ => id is_normal.
have same e : (value W id e != 0) = (peval e p != 0).
  by have [c [/negPf c0 _ ->]] := normalise_sound p; rewrite is_normal mulf_eq0 c0.
by split=> //; exists somewhere; rewrite same.
Qed.

Definition cells (c : cells_step) : st fact :=
  let! gaps := read (check_cells c) in
  let! except := st_map exception gaps in
  assuming [:: cells_assumption c] except (cells_problem c) (cells_answer c).

Theorem cells_sound W c : yields W (cells c) (valid W).
Proof.
apply: yields_bind (yields_read (fun A => @check_cells_sound W A c)) _ => gaps right_off.
apply: yields_bind (yields_map (fun p _ => exception_sound W p)) _ => except each.
apply: assuming_sound => [id|e /andP[/andP[assumed _] off]].
  by elim: each => // ? ? ? ? [? _] _ IH /predU1P[->|/IH].
by apply: right_off assumed; elim: each off => //= ? ? ? ? [_ ->] _ IH /andP[-> /IH].
Qed.

End Cells.
