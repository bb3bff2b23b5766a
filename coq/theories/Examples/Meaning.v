(** The definitions of [Spec] mean what they should. Each is shown by a claim that holds and by one
    that does not, with no checker in sight. *)
From Coq Require Import Reals Rlogic QArith List Sorted Lra Classical_Prop.
From Certqe Require Import Spec.
Import ListNotations.
Local Open Scope R_scope.

Lemma whether_true (P : Prop) : P -> whether P = true.
Proof. unfold whether; destruct sig_not_dec; tauto. Qed.

Lemma whether_false (P : Prop) : ~ P -> whether P = false.
Proof. unfold whether; destruct sig_not_dec; tauto. Qed.

Definition a := Var 0%N.
Definition x := Var 1%N.
Definition int (n : Z) := Number (inject_Z n).
Definition plainly (f : formula) := {| posed := f; assumed := Truth true |}.
Definition everywhere (r : R) := {| real _ := r; boolean _ := false |}.

Lemma Q2R_integer n : Q2R (inject_Z n) = IZR n.
Proof. unfold Q2R; cbn; field. Qed.

Ltac spell_out := cbn in *; rewrite ?Q2R_integer in *.

(** * Terms and binders *)

Example decimals by_zero v : value by_zero v (Number (150 # 100)) = 3 / 2.
Proof. cbn; unfold Q2R; cbn; lra. Qed.

Example conditional by_zero v :
  value by_zero v (IteTerm (Compare Less a (int 0)) (Neg a) a) = Rabs (real v 0%N).
Proof.
spell_out; unfold Rabs; destruct Rcase_abs; [rewrite whether_true | rewrite whether_false]; lra.
Qed.

(** A definition is evaluated where it stands, and an inner binder does not capture it. *)
Example no_capture by_zero v :
  true_at by_zero v (Let (DefineReal 0%N x) (Exists Real 1%N (Compare Less a x))) =
  exists r, real v 1%N < r.
Proof. reflexivity. Qed.

Example booleans by_zero v :
  true_at by_zero v (Exists Bool 0%N (BoolVar 0%N)) /\
  ~ true_at by_zero v (Forall Bool 0%N (BoolVar 0%N)).
Proof. split; [now exists true | intro all; discriminate (all false)]. Qed.

(** * Indexed roots *)

Example second_root : is_root (fun r => r * r - 1) 2 1.
Proof.
exists [-1], []; cbn; split; [repeat constructor; lra | split; [intro r | reflexivity]].
split; [intros [<- | [<- | []]]; lra | intro root].
destruct (Rmult_integral (r + 1) (r - 1)); lra.
Qed.

Example not_the_first_root : ~ is_root (fun r => r * r - 1) 1 1.
Proof.
intros ([|] & after & rising & all & first); [|discriminate].
destruct (proj2 (all (-1))) as [|later]; [lra | lra |].
apply (Sorted_extends Rlt_trans) in rising; rewrite Forall_forall in rising.
specialize (rising _ later); lra.
Qed.

(** * Equivalence *)

Definition has_square_root := plainly (Exists Real 1%N (Compare Equal (Mul x x) a)).

Example right_answer : holds has_square_root (Equivalent (Compare GreaterEqual a (int 0))).
Proof.
split; [reflexivity | intros by_zero v _ _]; spell_out; split.
- intro; exists (sqrt (real v 0%N)); apply sqrt_sqrt; lra.
- intros [r <-]; nra.
Qed.

Example wrong_at_one_point : ~ holds has_square_root (Equivalent (Compare Greater a (int 0))).
Proof.
intros [_ agree]; destruct (agree id (everywhere 0) eq_refl) as [_ wrong]; [easy | spell_out].
assert (0 > 0) by (apply wrong; exists 0; lra); lra.
Qed.

Example no_answer_with_quantifiers : ~ holds has_square_root (Equivalent (posed has_square_root)).
Proof. now intros []. Qed.

Example under_an_assumption :
  holds {| posed := posed has_square_root; assumed := Compare Greater a (int 0) |}
        (Equivalent (Truth true)).
Proof.
split; [reflexivity | intros by_zero v positive _]; spell_out; split; [intros _ | reflexivity].
exists (sqrt (real v 0%N)); apply sqrt_sqrt; lra.
Qed.

(** * Exceptions *)

Definition has_inverse := plainly (Exists Real 1%N (Compare Equal (Mul a x) (int 1))).

Example generic_answer : holds has_inverse (Generic (Truth true) [a]).
Proof.
split; [split; [reflexivity | intros by_zero v _ off] | intros t [<- | []]].
- specialize (off a (or_introl eq_refl)); spell_out; split; [intros _ | reflexivity].
  now exists (/ real v 0%N); field.
- split; [reflexivity | exists (everywhere 1); intro; cbn; lra].
Qed.

(** Excepting everything would make any answer right. *)
Example no_zero_exception p answer : ~ holds p (Generic answer [Mul a (int 0)]).
Proof.
intros [_ all]; destruct (all _ (or_introl eq_refl)) as [_ [v nonzero]].
apply (nonzero id); spell_out; lra.
Qed.

(** * Decisions, and division by zero *)

Definition quotient_is (n : Z) := Compare Equal (Div (int 1) a) (int n).
Definition a_is (n : Z) := Compare Equal a (int n).

Example any_quotient_by_zero n : holds (plainly (quotient_is n)) (Sat (a_is 0)).
Proof.
split; [exists (everywhere 0); intro; now spell_out | intros v zero].
specialize (zero id); exists (fun _ => IZR n); spell_out; now rewrite whether_true.
Qed.

Example wrong_model : ~ holds (plainly (quotient_is 5)) (Sat (a_is 1)).
Proof.
intros [_ all]; destruct (all (everywhere 1)) as [by_zero wrong]; [intro; now spell_out|].
spell_out; rewrite whether_false in wrong; lra.
Qed.

Example no_empty_model p : ~ holds p (Sat (Truth false)).
Proof. intros [[v solves] _]; discriminate (solves id). Qed.

Example one_quotient_at_a_time : holds (plainly (And (quotient_is 5) (quotient_is 6))) Unsat.
Proof. intros by_zero v [five six]; spell_out; lra. Qed.

Example not_unsat : ~ holds (plainly (And (a_is 0) (quotient_is 5))) Unsat.
Proof.
intro none; apply (none (fun _ => 5) (everywhere 0)); spell_out; now rewrite whether_true.
Qed.
