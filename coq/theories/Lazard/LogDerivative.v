(* At a Puiseux root h of A, the order of F(h) is the value at z = 0 of the logarithmic derivative
   z d/dz F(h) / F(h). This is a rational function of z and h, so the power sums of the orders over
   all roots are quotients of coefficients of a trace. *)
From mathcomp Require Import all_ssreflect all_algebra complex ring.
From Certqe Require Import Valuation Initial Trace Splitting.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory. Local Open Scope ring_scope.

(* Implicit differentiation: a and a_z + a_y dh vanish along a root. *)
Lemma implicit_derivative (K : comRingType) (a az ay f fz fy dh u1 w r1 u2 v r2 : K) N :
  r1 * fy = u1 * a + w * ay -> u2 * a + v * f = r2 ->
  v * (r1 * fz - w * az) * (f *+ N) - (fz *+ N + fy * dh) * (r1 * r2) =
  - (u2 * (r1 * fz - w * az) *+ N + r2 * u1 * dh) * a - r2 * w * (az *+ N + ay * dh).
Proof.
move=> E1 <-; rewrite [(_ + fy * dh) * _]mulrA [_ * r1]mulrDl (mulrAC fy) (mulrC fy) E1.
have [n nE] : exists n : K, forall x, x *+ N = x * n by exists N%:R => x; rewrite mulr_natr.
by rewrite !nE; ring.
Qed.

Section Root.
Variables (R : rcfType) (A : {poly {poly R}}) (k N : nat) (rs : seq {poly R[i]}).
Hypothesis sp : splits A k N rs.
Implicit Types (F G U V W : {poly {poly R}}) (r : {poly R}) (h : {poly R[i]}).

Let N0 : (0 < N)%N. Proof. by case: sp. Qed.

Lemma at_rootD F G h : at_root N (F + G) h = at_root N F h + at_root N G h.
Proof. by rewrite /at_root rmorphD hornerD. Qed.

Lemma at_rootN F h : at_root N (- F) h = - at_root N F h.
Proof. by rewrite /at_root rmorphN hornerN. Qed.

Lemma at_rootM F G h : at_root N (F * G) h = at_root N F h * at_root N G h.
Proof. by rewrite /at_root rmorphM hornerM. Qed.

Lemma at_rootC r h : at_root N r%:P h = ramify N r.
Proof. by rewrite /at_root map_polyC hornerC. Qed.

Lemma euler_at_root F h :
  euler (at_root N F h) = at_root N (eulerz F) h *+ N + at_root N F^`() h * euler h.
Proof.
rewrite /at_root euler_horner deriv_map -hornerMn; congr (_.[h] + _); apply/polyP => i.
by rewrite coefMn coef_eulerz coef_map /= euler_ramify // -coef_eulerz [in RHS]coef_map.
Qed.

Lemma at_root_neq0 F U V r h :
  U * A + V * F = r%:P -> r != 0 -> (ord r < k)%N -> h \in rs -> at_root N F h != 0.
Proof.
move=> E r0 lt /(splits_root sp) /(dvdp_mull (at_root N U h)); apply: contraTneq => F0.
have := at_rootC r h; rewrite -E at_rootD !at_rootM F0 mulr0 addr0 => ->.
apply: contra r0 => /starts_small /(_ (_ : N * ord r < _)%N) []; first by rewrite ltn_pmul2l.
by move=> _ /eqP; rewrite coef_ramify // fmorph_eq0 coef_ord_eq0.
Qed.

Lemma log_derivative F U1 W r1 U2 V r2 h (r := r1 * r2) :
  r1%:P * F^`() = U1 * A + W * A^`() -> U2 * A + V * F = r2%:P -> r2 != 0 ->
  (ord r + ord r2 < k)%N -> h \in rs ->
  starts (at_root N (V * (r1%:P * eulerz F - W * eulerz A)) h) (N * ord r)
    (ratr (ord_at N F h) * (r`_(ord r))%:C%C).
Proof.
move=> E1 E2 r20 lt hr; have Ah := splits_root sp hr; pose f := at_root N F h.
have lt2 : (ord r2 < k)%N by apply: leq_ltn_trans lt; apply: leq_addl.
have f0 : f != 0 by apply: at_root_neq0 E2 r20 lt2 hr.
move/(congr1 (at_root N ^~ h)): E1; move/(congr1 (at_root N ^~ h)): E2.
rewrite !(at_rootD, at_rootM, at_rootN, at_rootC) -/f => E2 E1.
have le : (ord f <= N * ord r2)%N.
  have /starts_neq0 [] : starts (at_root N V h * f) (N * ord r2) (r2`_(ord r2))%:C%C.
  - apply: (@starts_congr _ _ _ (N * k)) (starts_ramify N0 (starts_ord r2)).
      by rewrite -E2 opprD addrCA subrr addr0 dvdpNr dvdp_mull.
    by rewrite ltn_pmul2l.
  - by rewrite fmorph_eq0 coef_ord_eq0.
  by rewrite mulf_eq0 => /norP [V0 _] <-; rewrite ordM ?leq_addl.
have [|fN0 ofN] := starts_neq0 (startsMn N (starts_ord f)).
  by rewrite mulrn_eq0 coef_ord_eq0 gtn_eqF.
apply: (starts_cancel fN0); rewrite ofN coefMn addnC.
have -> : ratr (ord_at N F h) * (r`_(ord r))%:C%C * (f`_(ord f) *+ N) =
    f`_(ord f) *+ ord f * (r`_(ord r))%:C%C.
  rewrite mulrAC fmorph_div !rmorph_nat -/f -[f`_ _ *+ N]mulr_natl mulrA.
  by rewrite divfK ?mulr_natl // pnatr_eq0 -lt0n.
have := startsM (starts_euler (starts_ord f)) (starts_ramify N0 (starts_ord r)).
apply: (@starts_congr _ _ _ (N * k)).
  rewrite euler_at_root rmorphM /= (implicit_derivative _ _ _ _ E1 E2) -euler_at_root.
  by rewrite dvdp_sub // dvdp_mull // dvdp_euler.
by rewrite (leq_ltn_trans (leq_add le (leqnn _))) // -mulnDr addnC ltn_pmul2l.
Qed.

Lemma power_sum G Q S o c (q : {poly R[i]} -> rat) m j (l := lead_coef A)
    (e := (ord l * m.+1 + o * j)%N) :
  {in rs, forall h, starts (at_root N G h) (N * o) (ratr (q h) * c%:C%C)} ->
  l ^+ m *: (G ^+ j * A^`()) = Q * A + S -> (size S <= (size A).-1)%N -> (e < k)%N ->
  (S * 'X)`_(size A).-1`_e = l`_(ord l) ^+ m.+1 * c ^+ j * ratr (\sum_(h <- rs) q h ^+ j).
Proof.
have [_ <- [E AE]] := sp; move=> sG /(congr1 (map_poly (ramify N))) + sS lt.
rewrite map_polyZ rmorphD !rmorphM !rmorphX /= -deriv_map AE.
case/trace_congr=> [|x Sx]; first exact: leq_trans (size_poly _ _) sS.
have sum : starts (\sum_(h <- rs) (map_poly (ramify N) G ^+ j).[h]) (N * o * j)
    (\sum_(h <- rs) (ratr (q h) * c%:C%C) ^+ j).
  by apply: starts_sum => h /sG /(startsX j); rewrite horner_exp.
have := startsM (startsX m.+1 (starts_ramify N0 (starts_ord l))) sum.
rewrite -!mulnA -mulnDr -/e => /(@starts_congr _ _ (ramify N (S * 'X)`_(size rs)) (N * k)) [].
- by rewrite -coef_map rmorphM /= map_polyX Sx addrC addKr dvdp_mull.
- by rewrite ltn_pmul2l.
move=> _; rewrite coef_ramify // => top; apply: complexI; rewrite top rmorphM fmorph_rat.
rewrite rmorphM !rmorphX rmorph_sum -mulrA [in RHS]mulr_sumr; congr (_ * _); apply: eq_bigr => h _.
by rewrite exprMn rmorphX mulrC.
Qed.
End Root.
