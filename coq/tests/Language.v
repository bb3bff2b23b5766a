(** Each construct that [certqe] reads, with Coq's meaning. *)
From Coq Require Import Reals QArith.
From Certqe Require Import Certqe.
Local Open Scope R_scope.

(** * Numbers *)

Goal 0.1 + 0.2 = 0.3 /\ 1e3 = 1000 /\ 1.5e-3 * 2e3 = 3 /\ 0x1f = 31. certqe. Qed.
Goal Q2R (1 # 3) + Q2R (-2 # 6) = 0 /\ Q2R (1 + 1) = IZR (5 - 3). certqe. Qed.
Goal INR 3 = R1 + R1 + R1 + R0. certqe. Qed.
Goal forall x, x * 2^100 = 3^100 -> x > 515377520732011331036461129765621272702 / 2^71. certqe. Qed.
Goal forall x, x^0 = 1 /\ x^(1 + 1) = x² /\ 0^0 = 1. certqe. Qed.

(** * Division *)

Goal / 0 = 0 /\ 1 / 0 = 2 / 0. certqe. Qed.
Goal forall x, x / x = 1 <-> x <> 0. certqe. Qed.
Goal forall x, / / x = x. certqe. Qed.
Goal forall x y, / (x * y) = / x * / y. certqe. Qed.
Goal exists x, x * / x <> 1. certqe. Qed.
Goal forall y, exists x, 1 / x = y. certqe. Qed.
Goal forall x, x > 0 -> 1 / (1 + 1 / (1 + 1 / x)) = (x + 1) / (2 * x + 1). certqe. Qed.
Goal forall x, x / x = 1. Fail certqe. Abort.

(** * Square roots *)

Goal sqrt (-1) = 0 /\ 1.414 < sqrt 2 < 1.415. certqe. Qed.
Goal forall x, sqrt (x^2) = Rabs x. certqe. Qed.
Goal forall x, sqrt x * sqrt x = Rmax x 0. certqe. Qed.
Goal forall x y, 0 <= x -> 0 <= y -> sqrt (x * y) <= (x + y) / 2. certqe. Qed.
Goal sqrt (3 + 2 * sqrt 2) = 1 + sqrt 2. certqe. Qed.
Goal forall y, (exists x, sqrt x = y) <-> y >= 0. certqe. Qed.
Goal forall a, ~ (forall x, sqrt (x + sqrt a) <= a). certqe. Qed.
Goal forall x, sqrt x * sqrt x = x. Fail certqe. Abort.

(** * Other functions, and connectives *)

Goal forall x y, Rmin x y + Rmax x y = x + y /\ Rabs (x + y) <= Rabs x + Rabs y. certqe. Qed.
Goal True /\ ~ False. certqe. Qed.
Goal forall P Q : Prop, ((P -> Q) -> P) -> P. certqe. Qed.
Goal forall x, exists P : Prop, P <-> x > 0. certqe. Qed.
Goal forall a, a > 0 -> ex (Rgt a). certqe. Qed.
Goal forall x, let y := x + 1 in let P := y > x in P /\ (fun z => z > x) y. certqe. Qed.
Goal ~ exists x, let y := x * x in y < 0. certqe. Qed.

(** * Terms that count as variables *)

Goal forall x, sin x ^ 2 + cos x ^ 2 = 1 -> sin x * cos x <= 1 / 2. certqe. Qed.
Goal forall (n : nat) x, x^n * x^n >= 0. certqe. Qed.
Goal forall n, IZR n + PI = PI + IZR n. certqe. Qed.
Goal forall f : R -> R, ~ exists x, f x * f x < 0. certqe. Qed.
Goal forall f : R -> R, exists d, forall x, exists y, y > f x + d. certqe. Qed.
Goal forall f : R -> R, (exists x, sqrt (f x) < 0) <-> False. certqe. Qed.
Goal forall P : R -> Prop, ~ exists x, P x /\ (P x -> x * x < 0). certqe. Qed.
Goal forall f : R -> R, exists x, f x = 0. Fail certqe. Abort.
Goal forall f : R -> R, (forall x, f x > 0) -> False. Fail certqe. Abort.

(** * Contexts *)

Goal forall (n : nat) (P : Prop) x, n = 0%nat -> P -> (P -> x > 0) -> x >= 0. certqe. Qed.
Goal forall x, x * x < 0 -> 1%nat = 0%nat. certqe. Qed.
Goal forall x, x * x < 0 -> {x > 0} + {x < 0}. certqe. Qed.
Goal False -> 1 < 0. certqe. Qed.
Goal forall x, x > 0 -> x * x > 0 /\ x + x > x. split; certqe. Qed.
Goal forall x, exists y, y > x /\ (y > x -> y >= x).
Proof. eexists; split; [|certqe]. apply Rlt_plus_1. Qed.

Definition transparent : {x | x * x > 2}. exists 2; certqe. Defined.

Section InASection.
Variable c : R.
Hypothesis large : c > 1.
Let d := c * c.
Lemma square_is_larger : d > c. certqe. Qed.
End InASection.

Module Shadows.
Definition Rplus := Rmult.
Definition valid := False.
Goal Rplus 2 3 = 5. Fail certqe. Abort.
Goal 2 + 3 = 5. certqe. Qed.
End Shadows.
