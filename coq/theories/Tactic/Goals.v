(** The goals of the tactics, as data. [meaning] is written so that it is convertible to the goal
    that the data was read from. *)
From Coq Require Import Reals QArith.
From Certqe Require Import Spec.
Local Open Scope R_scope.

Inductive expression :=
| Integer (n : Z)
| Natural (n : nat)
| Rational (q : Q)
| Symbol (x : name)
| Indicator (x : name)
| Opposite (a : expression)
| Inverse (a : expression)
| Sum (a b : expression)
| Difference (a b : expression)
| Product (a b : expression)
| Power (a : expression) (exponent : nat)
| Magnitude (a : expression)
| Minimum (a b : expression)
| Maximum (a b : expression).

Variant quantifier := Existential | Universal.

(** [SquareRoot] and [Unknown] give a name to a term that [Spec] cannot express. Their quantifier
    has no part in their meaning: it is the one that binds the name in the translation. *)
Inductive proposition :=
| Trivial
| Absurd
| Letter (x : name)
| Comparison (r : Spec.relation) (a b : expression)
| RootComparison (r : Spec.relation) (x : name) (index : nat) (a : expression)
| Negation (p : proposition)
| Conjunction (p q : proposition)
| Disjunction (p q : proposition)
| Implication (p q : proposition)
| Equivalence (p q : proposition)
| Binder (q : quantifier) (s : sort) (x : name) (p : proposition)
| SquareRoot (q : quantifier) (x : name) (a : expression) (p : proposition)
| Unknown (q : quantifier) (s : sort) (x : name) (p : proposition).

Record environment := { symbol : name -> R; letter : name -> Prop }.

Definition no_names := {| symbol _ := 0; letter _ := False |}.

Definition with_symbol (e : environment) (x : name) (r : R) :=
  {| symbol y := if N.eqb y x then r else symbol e y; letter := letter e |}.

Definition with_letter (e : environment) (x : name) (P : Prop) :=
  {| symbol := symbol e; letter y := if N.eqb y x then P else letter e y |}.

Fixpoint evaluate (e : environment) (a : expression) : R :=
  match a with
  | Integer n => IZR n
  | Natural n => INR n
  | Rational q => Q2R q
  | Symbol x => symbol e x
  | Indicator x => if whether (letter e x) then 1 else -1
  | Opposite a => - evaluate e a
  | Inverse a => / evaluate e a
  | Sum a b => evaluate e a + evaluate e b
  | Difference a b => evaluate e a - evaluate e b
  | Product a b => evaluate e a * evaluate e b
  | Power a exponent => evaluate e a ^ exponent
  | Magnitude a => Rabs (evaluate e a)
  | Minimum a b => Rmin (evaluate e a) (evaluate e b)
  | Maximum a b => Rmax (evaluate e a) (evaluate e b)
  end.

Section Meaning.

(** The unknown terms, by their names. They may depend on the variables in sight. *)
Variable unknowns : environment -> environment.

Fixpoint meaning (e : environment) (p : proposition) : Prop :=
  match p with
  | Trivial => True
  | Absurd => False
  | Letter x => letter e x
  | Comparison r a b => related r (evaluate e a) (evaluate e b)
  | RootComparison r x index a =>
      exists root, is_root (fun y => evaluate (with_symbol e x y) a) index root /\
                   related r (symbol e x) root
  | Negation p => ~ meaning e p
  | Conjunction p q => meaning e p /\ meaning e q
  | Disjunction p q => meaning e p \/ meaning e q
  | Implication p q => meaning e p -> meaning e q
  | Equivalence p q => meaning e p <-> meaning e q
  | Binder Existential Real x p => exists r, meaning (with_symbol e x r) p
  | Binder Existential Bool x p => exists P, meaning (with_letter e x P) p
  | Binder Universal Real x p => forall r, meaning (with_symbol e x r) p
  | Binder Universal Bool x p => forall P, meaning (with_letter e x P) p
  | SquareRoot _ x a p => meaning (with_symbol e x (sqrt (evaluate e a))) p
  | Unknown _ Real x p => meaning (with_symbol e x (symbol (unknowns e) x)) p
  | Unknown _ Bool x p => meaning (with_letter e x (letter (unknowns e) x)) p
  end.

End Meaning.

Definition valid (p : proposition) : Prop := forall unknowns e, meaning unknowns e p.

(** The kernel should unfold these, and leave the goal as it is. *)
Strategy expand [meaning evaluate related symbol letter with_symbol with_letter no_names].
