From Coq Require Import Reals.
From Certqe Require Import Certqe.
Local Open Scope R_scope.

Definition converges (a b : R) := forall x y, let c := 1 + b - a in
  x^2 - y^2 - c * x + b = 0 /\ 2 * x * y - c * y = 0 -> x^2 + y^2 < 1.

Theorem stability a b : a > 0 -> converges a b <-> b < 1 /\ a < 2 * (1 + b).
Proof. unfold converges. certqe. Qed.

Theorem step_is_small a b : a > 0 -> converges a b -> a < 4.
Proof.
intros positive stable. unfold converges in stable.
certqe_eliminate in stable using positive.
(* stable : b - 1 < 0 /\ a - 2 * b - 2 < 0 *)
certqe.
Qed.
