(** Loads a certificate's tables and checks its steps. Every fact that is recorded is valid. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Result Table Integers Polynomial Certificate Index Constructors Fact.
From Certqe Require Import Logic Replace Rename Refutation Ideal Substitute Shift Cells.
Set Implicit Arguments.
Unset Strict Implicit.

Section Steps.
Context {Int : Integers}.
Implicit Type K : known.

(** * The tables

    Each entry's number in the arena must be its place in the certificate. *)

Definition load_poly (place : N) (t : Tree.tree) : st N :=
  let! p := intern (of_tree t) in
  ensure p == place else NotNormal in
  ret (N.succ place).

Definition load_node (polys place : N) (n : node) : st N :=
  ensure all (N.ltb^~ place) (parts n) else NoSuchEntry in
  ensure oapp (N.ltb^~ polys) true (node_poly n) else NoSuchEntry in
  let! f := build n in
  ensure f == place else NotNormal in
  let! built := get_node f in
  ensure (if compare_node built n is Eq then true else false) else NotNormal in
  let! A := snapshot in
  ensure depth A f <= max_nesting else TooDeep in
  ret (N.succ place).

Definition load (c : certificate) : st known :=
  let! polys := st_fold load_poly N0 (polynomials_of c) in
  let! formulas := st_fold (load_node polys) N0 (formulas_of c) in
  ret (Known polys formulas empty N0).

(** * The steps *)

(** The entries of the tables that a step names. *)
Definition named_formulas (s : step) : seq formula :=
  match s with
  | StepSame f | StepReplace _ f _ | StepWitness _ f | StepRename f _ _
  | StepSubstitute _ f _ | StepShift _ f _ | StepExcept _ f => [:: f]
  | StepScope _ inside outside => [:: inside; outside]
  | StepDistribute _ cases => cases
  | StepSigns s => [:: split_left s, split_right s & split_assume s ++ split_on s]
  | StepResolve given goal _ => goal :: given
  | StepCells s => [:: cells_assumption s; cells_problem s; cells_answer s]
  | _ => [::]
  end.

Definition named_polys (s : step) : seq poly_id :=
  let named I := identity_poly I :: flatten [seq map fst product.2 | product <- identity_sum I] in
  if s is StepSigns s then flatten (map named (split_identities s)) else [::].

Definition premise K (i : step_id) : st fact := lift (known_fact K i).
Definition premises K (ids : seq step_id) : st (seq fact) := lift (try_map (known_fact K) ids).

Definition apply_rule K (s : step) : st fact :=
  match s with
  | StepSame f => ret (same_rule f)
  | StepReverse i => let! F := premise K i in ret (reverse F)
  | StepNegate i => let! F := premise K i in negate F
  | StepChain i ids => let! F := premise K i in let! Fs := premises K ids in lift (chain F Fs)
  | StepReplace c whole ids => let! Fs := premises K ids in replace c whole Fs
  | StepQuantify vars i => let! F := premise K i in quantify_rule vars F
  | StepScope vars inside outside => scope vars inside outside
  | StepDistribute vars cases => distribute vars cases
  | StepWitness vars f => witness vars f
  | StepRename body from to => rename_rule body from to
  | StepSigns s => signs_rule s
  | StepResolve given goal ids => let! Fs := premises K ids in resolve given goal Fs
  | StepSubstitute v body kind => substitute_rule v body kind
  | StepShift v body degree => shift v body degree
  | StepCells s => cells s
  | StepIdeal s => ideal s
  | StepExcept i condition => let! F := premise K i in except F condition
  | StepUnproved rule => fail (Unproved rule)
  end.

Definition check_step K (s : step) : st fact :=
  ensure all (is_known_formula K) (named_formulas s) else NoSuchEntry in
  ensure all (is_known_poly K) (named_polys s) else NoSuchEntry in
  apply_rule K s.

(** Checks the next step, and records what it proves. *)
Definition take_step K (s : step) : st known :=
  let i := known_steps K in
  let! F := blame (InStep i) (check_step K s) in
  ret (Known (known_polys K) (known_formulas K) (put (known_facts K) i F) (N.succ i)).

Definition prove (c : certificate) : st known :=
  let! K := load c in st_fold take_step K (steps_of c).

(** * Soundness *)

Variable W : arena.

Lemma premise_sound K i : all_valid W K -> yields W (premise K i) (valid W).
Proof. by move=> sound; apply: yields_lift; apply: known_fact_sound. Qed.

Lemma premises_sound K ids :
  all_valid W K -> yields W (premises K ids) (fun Fs => forall F, List.In F Fs -> valid W F).
Proof.
move=> sound; apply: yields_lift.
apply: sure_weaken (sure_try_map (fun i _ => known_fact_sound (i := i) sound)) _ => Fs.
by elim=> // ? F ? ? ? _ rest ? [<-|/rest].
Qed.

Lemma apply_rule_sound K s : all_valid W K -> yields W (apply_rule K s) (valid W).
Proof.
move=> sound; case: s => *; rewrite /apply_rule.
all: try apply: yields_bind (premise_sound _ sound) _ => F validF.
all: try apply: yields_bind (premises_sound _ sound) _ => Fs validFs.
- by apply: yields_ret; apply: same_sound.
- by apply: yields_ret; apply: reverse_sound.
- exact: negate_sound.
- by apply: yields_lift; apply: chain_sound.
- exact: replace_sound.
- exact: quantify_rule_sound.
- exact: scope_sound.
- exact: distribute_sound.
- exact: witness_sound.
- exact: rename_sound.
- exact: signs_sound.
- exact: resolve_sound.
- exact: substitute_sound.
- exact: shift_sound.
- exact: cells_sound.
- exact: ideal_sound.
- exact: except_sound.
exact: yields_fail.
Qed.

Lemma take_step_sound K s : all_valid W K -> yields W (take_step K s) (all_valid W).
Proof.
move=> sound; apply: (yields_bind (P := valid W)) => [|F validF].
  by apply: yields_blame; do 2!apply: yields_ensure => _; apply: apply_rule_sound.
by apply: yields_ret => i G; rewrite /= get_put; case: eqP => [_ [<-]|_ /sound].
Qed.

Theorem prove_sound c : yields W (prove c) (all_valid W).
Proof.
apply: (yields_bind (P := all_valid W)) => [|K start].
  by do 2!apply: yields_skip => ?; apply: yields_ret => i F; rewrite get_empty.
by apply: yields_fold start _ => {}K s _; apply: take_step_sound.
Qed.

End Steps.
