(** The three theorems that the tactics apply. Each turns a run of the checker into a goal. *)
From Coq Require Import BinNums Rdefinitions Classical_Prop.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Result Integers Certificate Spec Check Goals Translation NormalForm.
Set Implicit Arguments.
Unset Strict Implicit.

Definition is_exact (p : proposition) := follows (fidelity_of p) && suffices (fidelity_of p).

Definition question (given p : proposition) :=
  {| posed := formula_of p; assumed := formula_of given |}.

Definition all_of := foldr And (Truth true).

(** Wherever the assumptions hold and no exception vanishes, the answer agrees with each problem. *)
Definition agreement (problems : seq problem) (answer : Spec.formula) (except : seq term) :=
  let off t := Compare Unequal t (number Z0) in
  Implies (And (all_of (map assumed problems)) (all_of (map off except)))
          (all_of [seq Iff (posed p) answer | p <- problems]).

(** A claim as a formula, and the quantifier that closes it. *)
Definition statement_of_claim (problems : seq problem) (c : claim) :=
  match c, problems with
  | Equivalent answer, _ => Ok (Certificate.Forall, agreement problems answer [::])
  | Generic answer except, _ => Ok (Certificate.Forall, agreement problems answer except)
  | Sat model, [:: p] => Ok (Certificate.Exists, And model (posed p))
  | Unsat, [:: p] => Ok (Certificate.Forall, Not (posed p))
  | _, _ => Err WrongConclusion
  end.

Section Reflection.
Context {Int : Integers}.
Implicit Types (p given answer : proposition) (hidden : seq nat) (c : certificate).

(** The certificate refutes the negation of [p]. *)
Definition proves p hidden c : result unit :=
  require suffices (fidelity_of p) else OtherProblem in
  let? claim := check (question Trivial (Negation p)) hidden c in
  if claim is Unsat then Ok tt else Err WrongConclusion.

(** The certificate has this answer to [p]. *)
Definition eliminates given p answer hidden c : result unit :=
  require all is_exact [:: given; p; answer] else OtherProblem in
  let? claim := check (question given p) hidden c in
  if claim is Equivalent found then same_formula found (formula_of answer) else Err WrongConclusion.

(** The certificate's claim about its own statement is [p]. *)
Definition replays p c : result unit :=
  require suffices (fidelity_of p) else OtherProblem in
  let? '(problems, claim) := check_alone c in
  let? '(q, f) := statement_of_claim problems claim in
  is_closure q f (formula_of p).

(** * Soundness *)

Lemma valid_of p : suffices (fidelity_of p) ->
  (forall by_zero v, true_at by_zero v (formula_of p)) -> valid p.
Proof. by move=> enough true unknowns e; apply: (formula_of_sound id unknowns p e).2. Qed.

Lemma exact_sound p unknowns e :
  is_exact p -> meaning unknowns e p <-> true_at id (valuation_of e) (formula_of p).
Proof. by have [forth back] := formula_of_sound id unknowns p e; case/andP=> /forth ? /back. Qed.

Theorem proves_sound p hidden c : proves p hidden c = Ok tt -> valid p.
Proof.
move: tt; apply: sure_require => /valid_of enough.
apply: sure_bind (@check_sound _ _ _ _) _ => -[] // refuted.
by apply: sure_ok; apply: enough => by_zero v; apply: NNPP (refuted by_zero v).
Qed.

Theorem eliminates_sound given p answer hidden c :
  eliminates given p answer hidden c = Ok tt -> valid (Implication given (Equivalence p answer)).
Proof.
move: tt; apply: sure_require => /and4P[is_given is_p is_answer _].
apply: sure_bind (@check_sound _ _ _ _) _ => -[] // found [_ agree].
apply: sure_weaken (@same_formula_sound _ _ _) _ => _ same unknowns e /=.
rewrite !exact_sound // -same => granted.
by symmetry; apply: agree.
Qed.

Lemma all_of_sound X (f : X -> Spec.formula) xs by_zero v :
  true_at by_zero v (all_of (map f xs)) <-> forall x, List.In x xs -> true_at by_zero v (f x).
Proof.
rewrite -List.Forall_forall; elim: xs => [|x xs IH]; first by split.
by rewrite List.Forall_cons_iff -IH.
Qed.

Lemma agreement_sound problems (answer : Spec.formula) except :
  (forall p : problem, List.In p problems -> answers p answer except) ->
  forall by_zero v, true_at by_zero v (agreement problems answer except).
Proof.
move=> each by_zero v; cbn -[all_of]; rewrite !all_of_sound => -[granted off] p listed.
apply: iff_sym; apply: (each p listed).2; first exact: granted.
by move=> t /off; rewrite -[X in _ -> _ <> X](number_value Z0).
Qed.

Theorem replays_sound p c : replays p c = Ok tt -> valid p.
Proof.
move: tt; apply: sure_require => /valid_of enough.
apply: sure_bind (@sure_self _ _) _ => -[problems claim] /check_alone_sound each.
have close q f : (if q is Certificate.Exists then exists by_zero v, true_at by_zero v f
    else forall by_zero v, true_at by_zero v f) ->
    sure (is_closure q f (formula_of p)) (fun=> valid p).
  by move=> true; apply: sure_weaken (@is_closure_sound _ _ _ _) _ => _ /(_ true).
case: claim each => [answer|answer except|model|] each.
- exact/(close Certificate.Forall)/agreement_sound.
- by apply/(close Certificate.Forall)/agreement_sound => problem /each[].
- case: problems each => [//|problem [|//]] /(_ _ (or_introl erefl)).
  move=> [[v solves] /(_ v solves)[by_zero true]].
  by apply: (close Certificate.Exists); exists by_zero, v; split; first apply: solves.
case: problems each => [//|problem [|//]] /(_ _ (or_introl erefl)) refuted.
exact: (close Certificate.Forall).
Qed.

End Reflection.
