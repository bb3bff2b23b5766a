(** Roots of real polynomials, as signs show them and intervals isolate them. *)
From mathcomp Require Import all_ssreflect all_algebra polyorder polyrcf Rstruct.
From Certqe Require Import Points Signs.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma sign_of_eq0 x : (sign_of x == SEq) = (x == 0).
Proof. by rewrite /sign_of; case: ltgtP. Qed.

Lemma sign_of_pmul (c x : R) : 0 < c -> sign_of (c * x) = sign_of x.
Proof. by rewrite sign_of_mul => /sign_of_gt0->; case: sign_ofP. Qed.

Lemma sign_of_pow (x : R) n : sign_of (x ^+ n) = signs_pow (sign_of x) n.
Proof.
have := has_sign_pow n (has_sign_of x); rewrite has_signE /signs_pow.
by case: n => [|n]; last case: odd; do 2?case: sign_ofP.
Qed.

Lemma opposite_signs x y : (signs_mul (sign_of x) (sign_of y) == SLt) = (x * y < 0).
Proof. by rewrite -sign_of_mul /sign_of; case: ltgtP. Qed.

Lemma root_dvdp (g f : {poly R}) x : g %| f -> root g x -> root f x.
Proof. by case/dvdpP => u ->; rewrite rootM orbC => ->. Qed.

Lemma root_between (f : {poly R}) low high :
  low <= high -> f.[low] * f.[high] < 0 -> exists2 x, low < x < high & root f x.
Proof.
by move=> ordered /ltr0_sg; rewrite sgrM => /(ivt_sign ordered)[x]; exists x.
Qed.

(** It has at most [n] distinct real roots. *)
Definition at_most (n : nat) (f : {poly R}) :=
  forall roots, uniq roots -> all (root f) roots -> (size roots <= n)%N.

Lemma at_most_size n (f : {poly R}) : f != 0 -> (size f <= n.+1)%N -> at_most n f.
Proof.
by move=> f0 short roots distinct zeros; rewrite -ltnS (leq_trans (max_poly_roots _ _ _) short).
Qed.

Lemma at_most_roots_are (f : {poly R}) roots :
  at_most (size roots) f -> sorted <%R roots -> all (root f) roots -> roots_are (horner f) roots.
Proof.
move=> few rising zeros; split=> // x; apply/idP/idP => [zero|/(allP zeros) //].
apply: contraT => new; rewrite -(ltnn (size roots)).
by apply: (few (x :: roots)); rewrite /= ?new ?lt_sorted_uniq // rootE zero.
Qed.

(** A common divisor of [f] and its derivative has each root less often than [f]. *)
Lemma root_without_repeated (f d q : {poly R}) (c : R) :
  f != 0 -> c != 0 -> d %| f^`() -> d * q = c *: f -> root q =1 root f.
Proof.
move=> f0 c0 /dvdpP[u slope] product x.
apply/idP/idP => zero; first by rewrite -(rootZ _ _ c0) -product rootM zero orbT.
have dq0 : d * q != 0 by rewrite product scaler_eq0 negb_or c0.
have ud0 : u * d != 0.
  by rewrite -slope -size_poly_gt0 size_deriv -subn1 subn_gt0 (root_size_gt1 f0 zero).
have := mu_deriv_root f0 zero; rewrite slope mu_mul // -(mu_mulC f x c0) -product mu_mul //.
by apply: contra_eqT => /muNroot->; rewrite addn0 addn1 ltn_eqF // ltnS leq_addl.
Qed.

Definition isolates (f : {poly R}) (low high x : R) :=
  [/\ low < x < high, f.[low] * f.[high] < 0 & forall y, low < y < high -> root f y -> y = x].

Section Isolated.
Variables (f : {poly R}) (low high x : R).
Hypothesis isolated : isolates f low high x.

Lemma isolates_root : root f x.
Proof.
have [/andP[above /(lt_trans above)/ltW ordered] change only] := isolated.
by have [y inside zero] := root_between ordered change; rewrite -(only y).
Qed.

Lemma isolates_left y : low < y < high -> sign_of f.[y] = sign_of f.[low] -> y < x.
Proof.
have [_ + only] := isolated => + /andP[above /ltW under] same.
rewrite -opposite_signs -same opposite_signs => /(root_between under)[z /andP[yz zh] zero].
by rewrite -(only z) // (lt_trans above).
Qed.

Lemma isolates_right y : low < y < high -> sign_of f.[y] = signs_opp (sign_of f.[low]) -> x < y.
Proof.
have [_ change only] := isolated => /andP[/ltW above under] opposite.
have: f.[low] * f.[y] < 0 by move: change; rewrite -!opposite_signs opposite; do 2!case: sign_ofP.
by case/(root_between above) => z /andP[lz zy] zero; rewrite -(only z) // lz (lt_trans zy).
Qed.

End Isolated.
