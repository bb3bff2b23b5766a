(** From a goal to a formula of [Spec]. Coq's [/ 0] is 0, and so is the square root of a negative
    number. A square root or an unknown term becomes a bound variable. *)
From Coq Require Import Reals QArith Qreals Bool Classical_Prop FunctionalExtensionality Lra.
From Certqe Require Import Spec Goals.
Local Open Scope R_scope.

Definition number (n : Z) := Number (inject_Z n).

(** Any name will do for the divisor, since no other is in its scope. *)
Definition inverse (a : term) :=
  let divisor := Var 0%N in
  LetTerm (DefineReal 0%N a)
          (IteTerm (Compare Equal divisor (number 0)) (number 0) (Div (number 1) divisor)).

Fixpoint term_of (a : expression) : term :=
  match a with
  | Integer n => number n
  | Natural n => number (Z.of_nat n)
  | Rational q => Number q
  | Symbol x => Var x
  | Indicator x => IteTerm (BoolVar x) (number 1) (number (-1))
  | Opposite a => Neg (term_of a)
  | Inverse a => inverse (term_of a)
  | Sum a b => Add (term_of a) (term_of b)
  | Difference a b => Sub (term_of a) (term_of b)
  | Product a b => Mul (term_of a) (term_of b)
  | Power a exponent => Pow (term_of a) exponent
  | Magnitude a => Abs (term_of a)
  | Minimum a b => Min (term_of a) (term_of b)
  | Maximum a b => Max (term_of a) (term_of b)
  end.

Definition is_square_root (root radicand : term) :=
  Or (And (Compare Less radicand (number 0)) (Compare Equal root (number 0)))
     (And (Compare GreaterEqual root (number 0)) (Compare Equal (Mul root root) radicand)).

Definition bind (q : quantifier) := match q with Existential => Exists | Universal => Forall end.
Definition guard (q : quantifier) := match q with Existential => And | Universal => Implies end.

Fixpoint formula_of (p : proposition) : formula :=
  match p with
  | Trivial => Truth true
  | Absurd => Truth false
  | Letter x => BoolVar x
  | Comparison r a b => Compare r (term_of a) (term_of b)
  | RootComparison r x index a => CompareRoot r x index (term_of a)
  | Negation p => Not (formula_of p)
  | Conjunction p q => And (formula_of p) (formula_of q)
  | Disjunction p q => Or (formula_of p) (formula_of q)
  | Implication p q => Implies (formula_of p) (formula_of q)
  | Equivalence p q => Iff (formula_of p) (formula_of q)
  | Binder q s x p | Unknown q s x p => bind q s x (formula_of p)
  | SquareRoot q x a p =>
      bind q Real x (guard q (is_square_root (Var x) (term_of a)) (formula_of p))
  end.

Fixpoint mentions (x : name) (a : expression) : bool :=
  match a with
  | Integer _ | Natural _ | Rational _ | Indicator _ => false
  | Symbol y => N.eqb y x
  | Opposite a | Inverse a | Power a _ | Magnitude a => mentions x a
  | Sum a b | Difference a b | Product a b | Minimum a b | Maximum a b =>
      mentions x a || mentions x b
  end.

(** An unknown term is only an instance of its variable, so one direction is lost. *)
Record fidelity := { follows : bool; suffices : bool }.

Definition exact := {| follows := true; suffices := true |}.
Definition reversed f := {| follows := suffices f; suffices := follows f |}.
Definition both f g :=
  {| follows := follows f && follows g; suffices := suffices f && suffices g |}.

(** Whether the translation follows from the proposition, and whether it suffices for it. *)
Fixpoint fidelity_of (p : proposition) : fidelity :=
  match p with
  | Trivial | Absurd | Letter _ | Comparison _ _ _ | RootComparison _ _ _ _ => exact
  | Negation p => reversed (fidelity_of p)
  | Conjunction p q | Disjunction p q => both (fidelity_of p) (fidelity_of q)
  | Implication p q => both (reversed (fidelity_of p)) (fidelity_of q)
  | Equivalence p q => let f := both (fidelity_of p) (fidelity_of q) in both f (reversed f)
  | Binder _ _ _ p => fidelity_of p
  | SquareRoot _ x a p =>
      if mentions x a then {| follows := false; suffices := false |} else fidelity_of p
  | Unknown Existential _ _ p => {| follows := follows (fidelity_of p); suffices := false |}
  | Unknown Universal _ _ p => {| follows := false; suffices := suffices (fidelity_of p) |}
  end.

(** * Soundness *)

Definition valuation_of (e : environment) :=
  {| real := symbol e; boolean x := whether (letter e x) |}.

Lemma whether_true (P : Prop) : whether P = true <-> P.
Proof. unfold whether; destruct Rlogic.sig_not_dec; split; try easy; tauto. Qed.

Lemma whether_boolean b : whether (b = true) = b.
Proof. apply eq_true_iff_eq, whether_true. Qed.

Lemma valuation_with_letter e x P :
  valuation_of (with_letter e x P) = set_boolean (valuation_of e) x (whether P).
Proof.
unfold valuation_of, set_boolean; cbn; f_equal; extensionality y; now destruct N.eqb.
Qed.

Lemma evaluate_unmentioned e x r a :
  mentions x a = false -> evaluate (with_symbol e x r) a = evaluate e a.
Proof.
induction a; cbn; rewrite ?orb_false_iff; intros absent; try easy.
1: now rewrite absent.
all: now rewrite ?IHa, ?IHa1, ?IHa2.
Qed.

Lemma sqrt_spec radicand root :
  radicand < 0 /\ root = 0 \/ root >= 0 /\ root * root = radicand <-> root = sqrt radicand.
Proof.
split.
- intros [[negative ->]|[positive <-]]; [rewrite sqrt_neg_0 | rewrite sqrt_square]; lra.
- intros ->; destruct (Rlt_le_dec radicand 0); [left; rewrite sqrt_neg_0; lra | right].
  split; [apply Rle_ge, sqrt_pos | now apply sqrt_sqrt].
Qed.

Section Soundness.
Variables (by_zero : R -> R) (unknowns : environment -> environment).

Lemma number_value n : Q2R (inject_Z n) = IZR n.
Proof. unfold Q2R; cbn; field. Qed.

Lemma inverse_value v a : value by_zero v (inverse a) = / value by_zero v a.
Proof.
cbn -[Q2R]; fold (value by_zero v a); rewrite !number_value.
destruct whether eqn:zero; [|apply Rmult_1_l].
now rewrite (proj1 (whether_true _) zero), Rinv_0.
Qed.

Lemma term_of_sound e a : value by_zero (valuation_of e) (term_of a) = evaluate e a.
Proof.
induction a; cbn [term_of evaluate]; rewrite <- ?IHa, <- ?IHa1, <- ?IHa2; try reflexivity.
- apply number_value.
- rewrite INR_IZR_INZ; apply number_value.
- cbn -[Q2R]; now rewrite whether_boolean, !number_value.
- apply inverse_value.
Qed.

Local Notation true_in e := (true_at by_zero (valuation_of e)).

Lemma is_square_root_sound e x a r : mentions x a = false ->
  true_in (with_symbol e x r) (is_square_root (Var x) (term_of a)) <-> r = sqrt (evaluate e a).
Proof.
intros absent; rewrite <- sqrt_spec, <- (evaluate_unmentioned e x r a absent), <- term_of_sound.
cbn -[Q2R]; now rewrite N.eqb_refl, number_value.
Qed.

Definition faithful (f : fidelity) (P translation : Prop) :=
  (follows f = true -> P -> translation) /\ (suffices f = true -> translation -> P).

Lemma faithful_iff f P Q : Q <-> P -> faithful f P Q.
Proof. unfold faithful; tauto. Qed.

Lemma bind_sound f q s x (P : environment -> Prop) body e :
  (forall e, faithful f (P e) (true_in e body)) ->
  faithful f match q, s with
             | Existential, Real => exists r, P (with_symbol e x r)
             | Existential, Bool => exists Q, P (with_letter e x Q)
             | Universal, Real => forall r, P (with_symbol e x r)
             | Universal, Bool => forall Q, P (with_letter e x Q)
             end (true_in e (bind q s x body)).
Proof.
intros each.
assert (reals := fun r => each (with_symbol e x r)).
assert (letters := fun Q => each (with_letter e x Q)).
assert (booleans := fun b => letters (b = true)).
setoid_rewrite valuation_with_letter in letters.
setoid_rewrite valuation_with_letter in booleans; setoid_rewrite whether_boolean in booleans.
destruct q, s; cbn; split; intros kept.
- intros [r holds]; exists r; now apply (reals r).
- intros [r holds]; exists r; now apply (reals r).
- intros [Q holds]; exists (whether Q); now apply (letters Q).
- intros [b holds]; exists (b = true); now apply (booleans b).
- intros holds r; now apply (reals r).
- intros holds r; apply (reals r), holds; assumption.
- intros holds b; now apply (booleans b).
- intros holds Q; apply (letters Q), holds; assumption.
Qed.

Lemma square_root_sound q x a body e : mentions x a = false ->
  true_in e (bind q Real x (guard q (is_square_root (Var x) (term_of a)) body)) <->
  true_in (with_symbol e x (sqrt (evaluate e a))) body.
Proof.
intros absent; assert (defined := fun r => is_square_root_sound e x a r absent).
destruct q; cbn -[is_square_root]; split.
- intros [r [is_r holds]]; apply defined in is_r; now subst r.
- intros holds; exists (sqrt (evaluate e a)); split; [now apply defined | exact holds].
- intros holds; now apply holds, defined.
- intros holds r is_r; apply defined in is_r; now subst r.
Qed.

Theorem formula_of_sound p e :
  faithful (fidelity_of p) (meaning unknowns e p) (true_in e (formula_of p)).
Proof.
revert e; induction p as [| |x|r a b|r x index a|p IH|p IHp q IHq|p IHp q IHq|p IHp q IHq
                         |p IHp q IHq|q s x p IH|q x a p IH|q s x p IH]; intros e.
7-10: specialize (IHp e); specialize (IHq e); revert IHp IHq; unfold faithful; cbn.
7-10: rewrite !andb_true_iff; tauto.
- now apply faithful_iff.
- now apply faithful_iff.
- apply faithful_iff, whether_true.
- apply faithful_iff; cbn [meaning]; now rewrite <- !term_of_sound.
- apply faithful_iff; cbn [meaning].
  now rewrite <- (functional_extensionality _ _ (fun y => term_of_sound (with_symbol e x y) a)).
- specialize (IH e); revert IH; unfold faithful; cbn; tauto.
- generalize (bind_sound _ q s x _ _ e IH); now destruct q, s.
- cbn [fidelity_of]; destruct (mentions x a) eqn:absent; [easy|].
  unfold faithful; cbn [formula_of]; rewrite (square_root_sound q x a _ e absent); apply IH.
- destruct (bind_sound _ q s x _ _ e IH) as [forth back]; cbn [formula_of].
  destruct q, s; split; try discriminate; cbn [meaning]; eauto.
Qed.

End Soundness.
