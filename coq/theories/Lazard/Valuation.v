(* The order at z = 0 of a polynomial in z, and the content and Lazard evaluation of a polynomial
   in y over K[z]. *)
From mathcomp Require Import all_ssreflect all_algebra polyorder.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section Order.
Variable K : idomainType.
Implicit Types f g : {poly K}.

(* The least exponent that occurs in f; 0 if f is 0. *)
Definition ord f := \mu_0 f.

Lemma ord0 : ord 0 = 0%N. Proof. exact: mu0. Qed.

Lemma ordC c : ord c%:P = 0%N. Proof. exact: mu_polyC. Qed.

Lemma ord_spec f : f != 0 -> exists2 g : {poly K}, g`_0 != 0 & f = g * 'X^(ord f).
Proof. by case/(mu_spec 0) => g; rewrite rootE horner_coef0 subr0; exists g. Qed.

Lemma coef_lt_ord f j : (j < ord f)%N -> f`_j = 0.
Proof. by have [->|/ord_spec [g _ {2}->]] := eqVneq f 0; rewrite ?coef0 // coefMXn => ->. Qed.

Lemma coef_ord_eq0 f : (f`_(ord f) == 0) = (f == 0).
Proof.
have [->|/ord_spec [g g0 {1}->]] := eqVneq f 0; first by rewrite coef0 eqxx.
by rewrite coefMXn ltnn subnn (negPf g0).
Qed.

Lemma ord_leq f j : f`_j != 0 -> (ord f <= j)%N.
Proof. by rewrite leqNgt; apply: contra => /coef_lt_ord ->. Qed.

Lemma ord_eq f n : f`_n != 0 -> (forall j, (j < n)%N -> f`_j = 0) -> ord f = n.
Proof.
move=> fn low; apply/eqP; rewrite eqn_leq ord_leq // leqNgt.
by apply: contra fn => /low /eqP; rewrite coef_ord_eq0 => /eqP ->; rewrite coef0.
Qed.

Lemma ordM f g : f != 0 -> g != 0 -> ord (f * g) = (ord f + ord g)%N.
Proof. by move=> f0 g0; apply/mu_mul/mulf_neq0. Qed.

Lemma coef_ordM f g : (f * g)`_(ord (f * g)) = f`_(ord f) * g`_(ord g).
Proof.
have [->|f0] := eqVneq f 0; first by rewrite mul0r !coef0 mul0r.
have [->|g0] := eqVneq g 0; first by rewrite mulr0 !coef0 mulr0.
rewrite ordM //; case/ord_spec: f0 => u _; case/ord_spec: g0 => v _.
move: (ord f) (ord g) => m n -> ->.
by rewrite mulrACA -exprD !coefMXn !ltnn !subnn -!horner_coef0 hornerM.
Qed.
End Order.

Section Content.
Variable K : idomainType.
Implicit Types P Q : {poly {poly K}}.

(* The least order of a non-zero coefficient of P: see [content_eq]. *)
Definition content P := ord (swapXY P).
(* The coefficient of z^(content P) in P. *)
Definition laz P : {poly K} := map_poly (fun c : {poly K} => c`_(content P)) P.

Lemma coef_laz P i : (laz P)`_i = P`_i`_(content P).
Proof. by rewrite coef_map_id0 ?coef0. Qed.

Lemma lazE P : laz P = (swapXY P)`_(content P).
Proof. by apply/polyP => i; rewrite coef_laz coef_swapXY. Qed.

Lemma laz_eq0 P : (laz P == 0) = (P == 0).
Proof. by rewrite lazE coef_ord_eq0 swapXY_eq0. Qed.

Lemma coef_lt_content P i j : (j < content P)%N -> P`_i`_j = 0.
Proof. by move=> lt; rewrite -coef_swapXY (coef_lt_ord lt) coef0. Qed.

Lemma content_leq P i j : P`_i`_j != 0 -> (content P <= j)%N.
Proof. by rewrite leqNgt; apply: contra => /coef_lt_content ->. Qed.

Lemma content_eq P i n :
  P`_i`_n != 0 -> (forall i j, (j < n)%N -> P`_i`_j = 0) -> content P = n.
Proof.
move=> Pn low; apply: ord_eq => [|j lt].
  by apply: contra Pn; rewrite -coef_swapXY => /eqP ->; rewrite coef0.
by apply/polyP => k; rewrite coef_swapXY low ?coef0.
Qed.

Lemma contentC f : content f%:P = ord f.
Proof.
have [->|f0] := eqVneq f 0; first by rewrite /content raddf0 !ord0.
apply: (@content_eq _ 0) => [|[|i] j lt]; rewrite coefC /= ?coef0 ?coef_ord_eq0 //.
exact: coef_lt_ord.
Qed.

Lemma lazC f : laz f%:P = (f`_(ord f))%:P.
Proof. by apply/polyP => -[|i]; rewrite coef_laz contentC !coefC /= ?coef0 ?if_same. Qed.

Lemma contentM P Q : P != 0 -> Q != 0 -> content (P * Q) = (content P + content Q)%N.
Proof. by move=> P0 Q0; rewrite /content rmorphM ordM ?swapXY_eq0. Qed.

Lemma lazM P Q : laz (P * Q) = laz P * laz Q.
Proof. by rewrite !lazE /content rmorphM coef_ordM. Qed.
End Content.
