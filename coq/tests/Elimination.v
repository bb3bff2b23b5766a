(** [certqe_eliminate] and [Certqe Eliminate]. The solver may choose among equivalent answers. *)
From Coq Require Import Reals Lra.
From Certqe Require Import Certqe.
Local Open Scope R_scope.

Goal forall u, u = -3 -> exists x, x^2 + u * x + 1 = 0 /\ x > 0.
Proof. intros u is_u. certqe_eliminate. lra. Qed.

Goal forall u, (exists x, x^2 + u * x + 1 = 0 /\ x > 0) -> u < 0.
Proof. intros u root. certqe_eliminate in root. lra. Qed.

(** Only the quantified parts change. *)
Goal forall (P : nat -> Prop) a, P 0%nat -> ~ (forall x, x^2 > a) ->
  P 0%nat /\ ((exists x, x^2 = a) <-> a > -1).
Proof.
intros P a holds; certqe_eliminate; intros not_below.
split; [exact holds | lra].
Qed.

Goal forall a b, a > 0 -> b >= 0 -> exists x, a * x^2 = b.
Proof. intros a b positive ?. certqe_eliminate using positive. lra. Qed.

Goal forall t, exp t > 0 -> exists x, x > 0 /\ 1 / x = exp t.
Proof. intros t positive. certqe_eliminate. lra. Qed.

Goal forall a, a > 4 -> forall x, Rabs x <= 2 -> x < sqrt a.
Proof. intros a large. certqe_eliminate. lra. Qed.

Goal forall (P : Prop) a, P -> exists x, x * x = a \/ P.
Proof. intros P a holds. certqe_eliminate. tauto. Qed.

Goal forall a b, b = 0 -> exists x, x * x = a / b.
Proof. intros a b ->. certqe_eliminate. exact I. Qed.

Goal exists x, sin x = 0. Fail certqe_eliminate. Abort.
Goal forall a, 1 / a > 0 -> exists x, x > a. intros a H. Fail certqe_eliminate using H. Abort.
Goal 1 > 0. Fail certqe_eliminate. Abort.

Certqe Eliminate has_root (b c : R) : exists x, x^2 + b * x + c = 0.
Goal forall b c, c < 0 -> exists x, x^2 + b * x + c = 0.
Proof. intros; apply has_root; certqe. Qed.

Certqe Eliminate quotient a b : exists x, x * x = a / b.
Certqe Eliminate stable (a b : R) (step : a > 0) : forall x y, let c := 1 + b - a in
  x^2 - y^2 - c * x + b = 0 /\ 2 * x * y - c * y = 0 -> x^2 + y^2 < 1.

Section InASection.
Variable c : R.
Certqe Eliminate has_square_root : exists x, x * x = c.
End InASection.
Check has_square_root 1.
