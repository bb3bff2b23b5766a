(** What the checker claims. With the statements of the theorems in [Check], this file is all that
    an auditor must read. It rests on the standard library alone. *)
From Coq Require Import Reals Rlogic QArith List Sorted.
Import ListNotations.
Local Open Scope R_scope.

(** * Syntax *)

(** Real and Boolean variables are named apart, by numbers. *)
Definition name := N.

Variant sort := Real | Bool.
Variant relation := Less | LessEqual | Equal | Unequal | GreaterEqual | Greater.

Inductive term :=
| Number (q : Q)
| Var (x : name)
| Neg (a : term)
| Add (a b : term)
| Sub (a b : term)
| Mul (a b : term)
| Div (a b : term)
| Pow (a : term) (exponent : nat)
| Abs (a : term)
| Min (a b : term)
| Max (a b : term)
| IteTerm (condition : formula) (a b : term)
| LetTerm (d : definition) (a : term)

with formula :=
| Truth (b : bool)
| BoolVar (x : name)
| Compare (r : relation) (a b : term)
| CompareRoot (r : relation) (x : name) (index : nat) (a : term)
| Not (f : formula)
| And (f g : formula)
| Or (f g : formula)
| Implies (f g : formula)
| Iff (f g : formula)
| Ite (condition f g : formula)
| Exists (s : sort) (x : name) (f : formula)
| Forall (s : sort) (x : name) (f : formula)
| Let (d : definition) (f : formula)

with definition :=
| DefineReal (x : name) (a : term)
| DefineBool (x : name) (f : formula).

(** * Meaning *)

Record valuation := { real : name -> R; boolean : name -> bool }.

Definition set_real (v : valuation) (x : name) (r : R) : valuation :=
  {| real y := if N.eqb y x then r else real v y; boolean := boolean v |}.

Definition set_boolean (v : valuation) (x : name) (b : bool) : valuation :=
  {| real := real v; boolean y := if N.eqb y x then b else boolean v y |}.

Definition related (r : relation) (a b : R) : Prop :=
  match r with
  | Less => a < b | LessEqual => a <= b | Equal => a = b
  | Unequal => a <> b | GreaterEqual => a >= b | Greater => a > b
  end.

(** [true] exactly if [P] holds. *)
Definition whether (P : Prop) : bool := if sig_not_dec P then true else false.

(** [f] has finitely many roots, and [r] is the [index]-th from the left, counted from 1. *)
Definition is_root (f : R -> R) (index : nat) (r : R) : Prop :=
  exists before after, let roots := before ++ r :: after in
    Sorted Rlt roots /\ (forall x, In x roots <-> f x = 0) /\ index = S (length before).

Section Meaning.

(** As in SMT-LIB, [a / 0] is some function of [a], of which nothing is known. *)
Variable by_zero : R -> R.

Fixpoint value (v : valuation) (t : term) : R :=
  match t with
  | Number q => Q2R q
  | Var x => real v x
  | Neg a => - value v a
  | Add a b => value v a + value v b
  | Sub a b => value v a - value v b
  | Mul a b => value v a * value v b
  | Div a b => if whether (value v b = 0) then by_zero (value v a) else value v a / value v b
  | Pow a exponent => value v a ^ exponent
  | Abs a => Rabs (value v a)
  | Min a b => Rmin (value v a) (value v b)
  | Max a b => Rmax (value v a) (value v b)
  | IteTerm condition a b => if whether (true_at v condition) then value v a else value v b
  | LetTerm d a => value (define v d) a
  end

with true_at (v : valuation) (f : formula) : Prop :=
  match f with
  | Truth b => b = true
  | BoolVar x => boolean v x = true
  | Compare r a b => related r (value v a) (value v b)
  | CompareRoot r x index a =>
      exists root, is_root (fun y => value (set_real v x y) a) index root /\
                   related r (real v x) root
  | Not f => ~ true_at v f
  | And f g => true_at v f /\ true_at v g
  | Or f g => true_at v f \/ true_at v g
  | Implies f g => true_at v f -> true_at v g
  | Iff f g => true_at v f <-> true_at v g
  | Ite condition f g =>
      true_at v condition /\ true_at v f \/ ~ true_at v condition /\ true_at v g
  | Exists Real x f => exists r, true_at (set_real v x r) f
  | Exists Bool x f => exists b, true_at (set_boolean v x b) f
  | Forall Real x f => forall r, true_at (set_real v x r) f
  | Forall Bool x f => forall b, true_at (set_boolean v x b) f
  | Let d f => true_at (define v d) f
  end

with define (v : valuation) (d : definition) : valuation :=
  match d with
  | DefineReal x a => set_real v x (value v a)
  | DefineBool x f => set_boolean v x (whether (true_at v f))
  end.

End Meaning.

(** * The shape of an answer *)

(** A polynomial. With [booleans], it may have factors that depend on a Boolean variable. *)
Fixpoint is_polynomial (booleans : bool) (t : term) : bool :=
  match t with
  | Number _ | Var _ => true
  | Add a b | Mul a b => is_polynomial booleans a && is_polynomial booleans b
  | Pow a _ => is_polynomial booleans a
  | IteTerm (BoolVar _) (Number _) (Number _) => booleans
  | _ => false
  end.

Fixpoint is_quantifier_free (f : formula) : bool :=
  match f with
  | Truth _ | BoolVar _ => true
  | Compare _ a (Number _) | CompareRoot _ _ _ a => is_polynomial true a
  | Not f => is_quantifier_free f
  | And f g | Or f g | Let (DefineBool _ f) g => is_quantifier_free f && is_quantifier_free g
  | _ => false
  end.

(** * Claims *)

(** The user's formula, and where an answer to it is wanted. *)
Record problem := { posed : formula; assumed : formula }.

Variant claim :=
| Equivalent (answer : formula)
| Generic (answer : formula) (except : list term)
| Sat (model : formula)
| Unsat.

(** Wherever the assumption holds and no exception vanishes, the answer agrees with the problem,
    whatever a division by zero yields. *)
Definition answers (p : problem) (answer : formula) (except : list term) : Prop :=
  is_quantifier_free answer = true /\
  forall by_zero v,
    true_at by_zero v (assumed p) -> (forall t, In t except -> value by_zero v t <> 0) ->
    true_at by_zero v answer <-> true_at by_zero v (posed p).

Definition nonzero_polynomial (t : term) : Prop :=
  is_polynomial false t = true /\ exists v, forall by_zero, value by_zero v t <> 0.

Definition holds (p : problem) (c : claim) : Prop :=
  match c with
  | Equivalent answer => answers p answer []
  | Generic answer except =>
      answers p answer except /\ forall t, In t except -> nonzero_polynomial t
  | Sat model =>
      (* The model's equations have a solution, and any solution satisfies the formula. *)
      let solves v := forall by_zero, true_at by_zero v model in
      (exists v, solves v) /\ forall v, solves v -> exists by_zero, true_at by_zero v (posed p)
  | Unsat => forall by_zero v, ~ true_at by_zero v (posed p)
  end.
