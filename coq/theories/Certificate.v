(** Format 1 as plain data, field for field as in [docs/calculus]. Nothing here is believed until a
    rule has checked it. Entries of tables are named by their places, from 0. *)
From Coq Require Import BinNums.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Points Result Signs Integers Tree.

Notation poly_id := N (only parsing).
Notation formula := N (only parsing).
Notation step_id := N (only parsing).
(** A place among the polynomials of one [Cells] step. *)
Notation local := N (only parsing).

Variant connective := And | Or.
Variant quantifier := Exists | Forall.

Record root_atom := RootAtom {
  root_var : var; root_signs : signs; root_poly : poly_id; root_index : nat;
    root_otherwise : bool }.

Variant node :=
| Atom of poly_id & signs
| Root of root_atom
| Junction of connective & seq formula
| Quantified of quantifier & seq var & formula.

Variant sort := SortReal | SortBool.

(** Names have no bearing on what holds, so only the sorts are kept. *)
Record statement := Statement {
  variable_sorts : seq sort;
  free_variables : seq var;
  lower_bound : formula;
  upper_bound : formula;
  assumption : formula }.

Variant conclusion :=
| ConcludeAnswer of step_id & step_id
| ConcludeUnsat of step_id
| ConcludeSat of seq formula & step_id
| ConcludeUnproved of unproved.

Variant test_points := Lower | Upper | Gauss of formula.

(** The sign of a polynomial, or the position among its roots. *)
Variant reading := ReadSign of local | ReadPosition of local.

Variant body := BodyLeaf of seq reading | BodyLine of N | BodySample.
Variant subtree := Leaf of seq reading | Answer of seq reading & body | Line of N.

(** A root of a polynomial, by its place among the line's roots. *)
Record bound := Bound { bound_poly : local; bound_place : nat }.

Definition factors := seq (local * nat).

Section Format.
Context {Int : Integers}.

(** Not reduced. A rule that needs the denominator to be positive must test that. *)
Record fraction := Fraction { numerator : integer; denominator : integer }.

(** * Cells *)

Variant listed_root :=
| RootAt of fraction
| RootIn of fraction & fraction
| RootOf of local & fraction & fraction.

Variant root_count := ByDegree | Descartes of seq fraction | Sturm of seq local.

Record fibre := Fibre {
  fibre_poly : local;
  fibre_places : seq nat;
  fibre_repeated : option local;
  fibre_count : root_count }.

Variant stretch :=
| OnSection of bound & subtree
| OnSector of option bound & fraction & option bound & subtree.

Record line := MakeLine {
  line_roots : seq listed_root; line_fibres : seq fibre; line_stretches : seq stretch }.

Record resultant_entry := ResultantEntry {
  resultant_of : local;
  resultant_with : local;
  resultant_factors : factors;
  resultant_constant : option integer }.

Record cells_step := CellsStep {
  cells_assumption : formula;
  cells_problem : formula;
  cells_answer : formula;
  cells_order : seq var;
  cells_generic : bool;
  cells_polynomials : seq tree;
  cells_products : seq factors;
  cells_resultants : seq resultant_entry;
  cells_top : subtree;
  cells_lines : seq line }.

(** * Signs *)

(** A constant times a polynomial is a sum of constants times products of powers. *)
Record identity := Identity {
  identity_scale : integer;
  identity_poly : poly_id;
  identity_sum : seq (integer * seq (poly_id * nat)) }.

Record case_split := CaseSplit {
  split_assume : seq formula;
  split_left : formula;
  split_right : formula;
  split_identities : seq identity;
  split_on : seq formula }.

(** * Ideal *)

Record combination := Combination {
  combination_scale : seq tree; combination_poly : tree; combination_cofactors : seq (N * tree) }.

Record ideal_step := IdealStep {
  ideal_hypotheses : seq tree; ideal_lines : seq combination; ideal_conclusions : seq N }.

(** * Steps *)

Variant step :=
| StepSame of formula
| StepReverse of step_id
| StepNegate of step_id
| StepChain of step_id & seq step_id
| StepReplace of connective & formula & seq step_id
| StepQuantify of seq var & step_id
| StepScope (vars : seq var) (inside outside : formula)
| StepDistribute of seq var & seq formula
| StepWitness of seq var & formula
| StepRename (body : formula) (from to : var)
| StepSigns of case_split
| StepResolve (assume : seq formula) (refuted : formula) (hints : seq step_id)
| StepSubstitute (v : var) (body : formula) (points : test_points)
| StepShift (v : var) (body : formula) (degree : nat)
| StepCells of cells_step
| StepIdeal of ideal_step
| StepExcept of step_id & formula
| StepUnproved of unproved.

Record certificate := MakeCertificate {
  statement_of : statement;
  conclusion_of : conclusion;
  polynomials_of : seq tree;
  formulas_of : seq node;
  steps_of : seq step }.

End Format.
