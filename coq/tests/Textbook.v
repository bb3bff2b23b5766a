(** Goals from textbooks. *)
From Coq Require Import Reals.
From Certqe Require Import Certqe.
Local Open Scope R_scope.

Theorem motzkin x y : x^4 * y^2 + x^2 * y^4 + 1 >= 3 * x^2 * y^2.
Proof. certqe. Qed.

Theorem schur x y z : 0 <= x -> 0 <= y -> 0 <= z ->
  0 <= x * (x - y) * (x - z) + y * (y - x) * (y - z) + z * (z - x) * (z - y).
Proof. certqe. Qed.

Theorem nesbitt a b c : 0 < a -> 0 < b -> 0 < c -> a / (b + c) + b / (c + a) + c / (a + b) >= 3 / 2.
Proof. certqe. Qed.

Theorem am_gm a b c d : 0 <= a -> 0 <= b -> 0 <= c -> 0 <= d ->
  a * b * c * d <= ((a + b + c + d) / 4)^4.
Proof. certqe. Qed.

Theorem quadratic_formula a b c x : a <> 0 ->
  a * x^2 + b * x + c = 0 <->
  b^2 - 4 * a * c >= 0 /\ (x = (- b + sqrt (b^2 - 4 * a * c)) / (2 * a) \/
                           x = (- b - sqrt (b^2 - 4 * a * c)) / (2 * a)).
Proof. certqe. Qed.

Theorem cube_is_continuous x epsilon : 0 < epsilon ->
  exists delta, 0 < delta /\ forall y, Rabs (y - x) < delta -> Rabs (y^3 - x^3) < epsilon.
Proof. certqe. Qed.
