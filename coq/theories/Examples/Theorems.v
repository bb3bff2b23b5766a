(** The checker runs inside Coq: it turns certificates that certqe wrote into theorems, and rejects
    forgeries. *)
From Coq Require Import Reals QArith List.
From Certqe Require Import Result Signs Integers Tree Certificate Spec Check.
Import ListNotations.
Local Open Scope N_scope.

Local Existing Instance binary_integers.

Definition c (n : Z) : tree := Constant (n : integer).
Definition whole (n : Z) := Fraction (n : integer) 1%Z.
Definition int (n : Z) := Number (inject_Z n).
Definition plainly (f : formula) := {| posed := f; assumed := Truth true |}.

(** * Which numbers have a square root? By cells. *)

Definition has_square_root := plainly (Exists Real 1 (Compare Equal (Mul (Var 1) (Var 1)) (Var 0))).

Definition square_root_proof (answer : signs) : certificate :=
  let a := Powers 0 [c 0; c 1] in
  let x := Powers 1 [c 0; c 1] in
  let equation := Powers 1 [Powers 0 [c 0; c (-1)]; c 0; c 1] in
  let at_root := OnSection (Bound 1 0) (Leaf [ReadSign 1]) in
  let above line := Answer [ReadSign 0] (BodyLine line) in
  {| statement_of := Statement [SortReal; SortReal] [0%nat] 3 3 0;
     conclusion_of := ConcludeAnswer 0 0;
     polynomials_of := [equation; a];
     formulas_of := [Junction Certificate.And []; Junction Certificate.Or []; Atom 0 SEq;
                     Quantified Certificate.Exists [1%nat] 2; Atom 1 answer];
     steps_of := [StepCells {|
       cells_assumption := 0; cells_problem := 3; cells_answer := 4; cells_order := [0; 1]%nat;
       cells_generic := false; cells_polynomials := [a; equation; x];
       cells_products := [[(1, 1%nat)]; [(0, 1%nat)]];
       cells_resultants := [ResultantEntry 1 1 [(0, 1%nat)] (Some (-4)%Z)];
       cells_top := Line 3;
       cells_lines := [
         MakeLine [] [Fibre 1 [] None (Descartes [whole 0])]
                  [OnSector None (whole 0) None (Leaf [ReadSign 1])];
         MakeLine [RootAt (whole 0)] [Fibre 1 [0%nat] (Some 2) ByDegree] [at_root];
         MakeLine [RootAt (whole (-1)); RootAt (whole 1)]
                  [Fibre 1 [0; 1]%nat None ByDegree] [at_root];
         MakeLine [RootAt (whole 0)] [Fibre 0 [0%nat] None ByDegree]
                  [OnSector None (whole (-1)) (Some (Bound 0 0)) (above 0);
                   OnSection (Bound 0 0) (above 1);
                   OnSector (Some (Bound 0 0)) (whole 1) None (above 2)]] |}] |}.

Example square_root_accepted : check has_square_root [] (square_root_proof SGe) =
  Ok (Equivalent (Compare GreaterEqual (Pow (Var 0) 1) (int 0))).
Proof. vm_compute; reflexivity. Qed.

Theorem square_roots (a : R) : (a >= 0 <-> exists x, x * x = a)%R.
Proof.
destruct (check_sound square_root_accepted) as [_ agree].
specialize (agree id {| real _ := a; boolean _ := false |} eq_refl (fun _ => False_ind _)).
cbn in agree; unfold Q2R in agree; cbn in agree; now rewrite Rmult_0_l, Rmult_1_r in agree.
Qed.

Example own_statement : check_alone (square_root_proof SGe) =
  Ok ([plainly (Exists Real 1
         (Compare Equal (Add (Pow (Var 1) 2) (Mul (int (-1)) (Pow (Var 0) 1))) (int 0)))],
      Equivalent (Compare GreaterEqual (Pow (Var 0) 1) (int 0))).
Proof. vm_compute; reflexivity. Qed.

Example forged_answer :
  check has_square_root [] (square_root_proof SGt) = Err (InStep 0 WrongAnswer).
Proof. vm_compute; reflexivity. Qed.

Example another_problem :
  check (plainly (Exists Real 1 (Compare Equal (Pow (Var 1) 3) (Var 0)))) [] (square_root_proof SGe)
  = Err OtherProblem.
Proof. vm_compute; reflexivity. Qed.

(** * No half of a square is below -1. By virtual substitution. *)

Definition negative_square :=
  plainly (Let (DefineReal 7 (Mul (Var 0) (Var 0)))
               (Compare Less (Div (Var 7) (int 2)) (int (-1)))).

Definition negative_square_proof : certificate :=
  {| statement_of := Statement [SortReal] [0%nat] 2 2 0;
     conclusion_of := ConcludeUnsat 0;
     polynomials_of := [Powers 0 [c 2; c 0; c 1]];
     formulas_of := [Junction Certificate.And []; Junction Certificate.Or []; Atom 0 SLt];
     steps_of := [StepSubstitute 0 2 Lower] |}.

Theorem no_negative_square : holds negative_square Unsat.
Proof.
apply (check_sound (hidden := []) (certificate := negative_square_proof)); vm_compute; reflexivity.
Qed.
