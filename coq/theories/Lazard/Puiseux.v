(* The Newton-Puiseux theorem to a finite precision: after a substitution z = w^N, a polynomial in
   C[z][y] splits into linear factors modulo any given power of z. No series are needed. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory. Local Open Scope ring_scope.

Section Coefficients.
Variables (R : comRingType) (c : R).
Lemma coef_shift (p : {poly R}) i : (p \Po ('X + c%:P))`_i = p^`N(i).[c].
Proof.
elim/poly_ind: p i => [|p b IH] i; first by rewrite comp_poly0 linear0 coef0 horner0.
rewrite comp_poly_MXaddC mulrDr !coefD coefMX coefMC coefC !IH.
case: i => [|i] /=; first by rewrite !nderivn0 hornerMXaddC add0r.
by rewrite nderivnMXaddC hornerD hornerMX addr0.
Qed.

Lemma coef_stretch (p : {poly R}) i : (p \Po (c *: 'X))`_i = p`_i * c ^+ i.
Proof.
elim/poly_ind: p i => [|p b IH] i; first by rewrite comp_poly0 coef0 mul0r.
rewrite comp_poly_MXaddC -scalerAr !coefD coefZ !coefMX coefC.
by case: i => [|i] /=; rewrite ?mulr0 ?mulr1 // !addr0 IH exprS mulrCA.
Qed.

Lemma coef_ram (p : {poly R}) d i : (0 < d)%N ->
  (p \Po 'X^d)`_i = if (d %| i)%N then p`_(i %/ d) else 0.
Proof.
move=> d0; elim/poly_ind: p i => [|p b IH] i; first by rewrite comp_poly0 !coef0 if_same.
rewrite comp_poly_MXaddC !coefD coefMXn coefMX !coefC; case: (ltnP i d) => h.
  by rewrite /dvdn modn_small // divn_small //=; case: (i == 0%N); rewrite ?addr0.
rewrite IH -(subnK h) addnK dvdn_addl // divnDr // divnn d0 addn1 /= addn_eq0.
by rewrite (gtn_eqF d0) andbF !addr0.
Qed.

Lemma Xn_comp n (p : {poly R}) : 'X^n \Po p = p ^+ n.
Proof. by rewrite rmorphX /= comp_polyX. Qed.

Lemma factor_remainder (p : {poly R}) : exists q, p = q * ('X - c%:P) + p.[c]%:P.
Proof.
have /factor_theorem [q E] : root (p - p.[c]%:P) c by rewrite rootE !hornerE subrr.
by exists q; rewrite -E subrK.
Qed.

Lemma size_lead_quotient (p q : {poly R}) b : (0 < (size p).-1)%N ->
  p = q * ('X - c%:P) + b%:P -> size q = (size p).-1 /\ lead_coef q = lead_coef p.
Proof.
move=> + E; rewrite {p}E; have [->|q0 _] := eqVneq q 0.
  by rewrite mul0r add0r size_polyC; case: (b != 0).
have sq : size (q * ('X - c%:P)) = (size q).+1.
  by rewrite size_Mmonic ?monicXsubC // size_XsubC addn2.
have lt : (size b%:P < size (q * ('X - c%:P))%R)%N.
  by rewrite sq ltnS (leq_trans (size_polyC_leq1 _)) ?size_poly_gt0.
by rewrite size_addl // lead_coefDl // sq lead_coef_Mmonic ?monicXsubC.
Qed.
End Coefficients.

Section Puiseux.
Variable C : numClosedFieldType.
Implicit Types A B : {poly {poly C}}.
(* Ramification z = w^N, and reduction at z = 0. *)
Notation ram N := (map_poly (comp_poly 'X^N)).
Notation red := (map_poly (horner_eval (0 : C))).

(* A has a root modulo z^k. *)
Definition solvable k A := exists N r, (0 < N)%N /\ 'X^(N * k) %| (ram N A).[r].

Lemma coef_red A i : (red A)`_i = A`_i`_0.
Proof. by rewrite coef_map /= horner_evalE horner_coef0. Qed.

Lemma ram1 A : ram 1 A = A.
Proof. by apply/polyP => i; rewrite coef_map /= expr1 comp_polyXr. Qed.

Lemma ramM d N A : ram (N * d) A = ram N (ram d A).
Proof. by apply/polyP => i; rewrite !coef_map /= -comp_polyA Xn_comp exprM. Qed.

Lemma solvable_subst A B S d n k k' : (0 < d)%N -> ram d A \Po S = 'X^n *: B ->
  (d * k <= n + k')%N -> solvable k' B -> solvable k A.
Proof.
move=> d0 E le [N [r [N0 dv]]]; exists (N * d)%N, (ram N S).[r].
split; first by rewrite muln_gt0 N0.
rewrite ramM -horner_comp -map_comp_poly E map_polyZ hornerZ /= Xn_comp -exprM.
apply: dvdp_trans (dvdp_mul (dvdpp _) dv).
by rewrite -exprD dvdp_exp2l // -mulnDr -mulnA leq_mul2l le orbT.
Qed.

(* The Newton polygon of A lies above the line of slope -p/d through (m, 0). *)
Definition above A m p d := forall i j, A`_i`_j != 0 -> (p * m <= d * j + p * i)%N.

(* Substitute z = w^d and y = w^p y: the terms on that line make up the new reduction. *)
Lemma rescale A m p d : (0 < d)%N -> above A m p d -> exists2 B,
  ram d A \Po ('X^p *: 'X) = 'X^(p * m) *: B &
  forall i, (red B)`_i = if (p * m < p * i)%N then 0 else (A`_i \Po 'X^d)`_(p * m - p * i).
Proof.
move=> d0 ab; pose f i := (A`_i \Po 'X^d) * 'X^(p * i).
pose g i := \poly_(j < size (f i)) (f i)`_(j + p * m).
have gE i j : (g i)`_j = (f i)`_(j + p * m).
  by rewrite coef_poly; case: ltnP => // h; rewrite nth_default // (leq_trans h) ?leq_addr.
have BE i : (\poly_(i < size A) g i)`_i = g i.
  rewrite coef_poly; case: ltnP => // h; apply/polyP => j.
  by rewrite gE /f (nth_default _ h) comp_poly0 mul0r !coef0.
exists (\poly_(i < size A) g i) => [|i]; last by rewrite coef_red BE gE coefMXn.
apply/polyP => i; rewrite coef_stretch coefZ BE coef_map /= -exprM; apply/polyP => j.
rewrite coefXnM gE; case: ltnP => h; last by rewrite subnK.
rewrite coefMXn coef_ram //; case: ltnP => // h1; case: ifP => // /divnK h2.
by apply/eqP; apply: contraTT h => /ab; rewrite (mulnC d) h2 subnK // -leqNgt.
Qed.

(* The last edge of the Newton polygon before (m, 0), unless it is steep. *)
Lemma slope A m : above A m 1 1 \/ exists i j,
  [/\ A`_i`_j != 0, (j < m - i)%N & above A m j (m - i)].
Proof.
pose P (x : 'I_m * 'I_m) := (A`_x.1`_x.2 != 0) && (x.2 < m - x.1)%N.
have mk i j : A`_i`_j != 0 -> (j < m - i)%N ->
    exists2 x, P x & (x.1 = i :> nat /\ x.2 = j :> nat).
  move=> h l; have [a b] : (i < m /\ j < m)%N by lia.
  by exists (Ordinal a, Ordinal b); rewrite // /P /= h.
have [x0 Px0|no] := pickP P; last first.
  left=> i j h; have [/(mk _ _ h) [x]|] := ltnP j (m - i); [by rewrite no | clear; lia].
pose F (x : 'I_m * 'I_m) : rat := (x.2 : nat)%:R / (m - x.1)%:R.
right; case: (Order.TotalTheory.arg_minP F Px0) => x /andP [nz lt] mn.
exists x.1, x.2; split=> // i j h.
suff : (x.2 * (m - i) <= j * (m - x.1))%N by move: (x.2 : nat) (m - x.1)%N; clear; nia.
have [l|l] := ltnP j (m - i); last by rewrite mulnC leq_mul // ltnW.
have [y /mn] := mk _ _ h l; rewrite /F => + [e1 e2]; rewrite e1 e2.
rewrite ler_pdivr_mulr ?ltr0n ?(leq_ltn_trans _ lt) // mulrAC.
by rewrite ler_pdivl_mulr ?ltr0n ?(leq_ltn_trans _ l) // -!natrM ler_nat.
Qed.

(* Newton's step at a root a of the reduction, of multiplicity at most m. A steep edge gains
   precision. Any other edge lowers m, as its polynomial has no term of degree m - 1. *)
Lemma newton m k A a : root (red A) a -> (red A)^`N(m).[a] != 0 -> solvable k A.
Proof.
elim/ltn_ind: m k A a => m IHm; elim=> [|k IHk] A0 a.
  by move=> _ _; exists 1%N, 0; rewrite muln0 dvd1p.
pose A := A0 \Po ('X + a%:P%:P) => rt nz.
have AE i : A`_i`_0 = (red A0)^`N(i).[a].
  rewrite -coef_red map_comp_poly rmorphD /= map_polyX map_polyC /=.
  by rewrite horner_evalE hornerC coef_shift.
have m0 : (0 < m)%N by case: (m) nz => //; rewrite nderivn0 (eqP rt) eqxx.
have [/existsP [i /IHm]|/existsPn low] := boolP [exists i : 'I_m, (red A0)^`N(i).[a] != 0].
  by move=> /(_ (ltn_ord i)); apply.
apply: (@solvable_subst _ A ('X + a%:P%:P) 1 0 _ k.+1); rewrite ?ram1 ?scale1r ?mul1n //.
have step p d : (0 < d)%N -> (0 < p)%N -> above A m p d -> exists B b,
  [/\ ram d A \Po ('X^p *: 'X) = 'X^(p * m) *: B, root (red B) b, size (red B) = m.+1 &
    forall i, (i <= m)%N -> (red B)`_i = (A`_i \Po 'X^d)`_(p * (m - i))].
  move=> d0 p0 /(rescale d0) [B E c]; exists B.
  have top : (red B)`_m != 0 by rewrite c ltnn subnn coef_ram // dvdn0 div0n AE.
  have sz : size (red B) = m.+1.
    apply/eqP; rewrite eqn_leq; apply/andP; split.
      by apply/leq_sizeP => j h; rewrite c ltn_pmul2l // h.
    by rewrite ltnNge; apply: contra top => h; rewrite nth_default.
  have /closed_rootP [b rb] : size (red B) != 1%N by rewrite sz eqSS -lt0n.
  by exists b; split=> // i h; rewrite c ltn_pmul2l // ltnNge h mulnBr.
have lead (L : {poly C}) : size L = m.+1 -> L`_m != 0.
  by move=> s; rewrite -[m]/(m.+1.-1) -s -lead_coefE lead_coef_eq0 -size_poly_eq0 s.
have tay (L : {poly C}) j b : size L = m.+1 ->
    L^`N(j).[b] = \sum_(i < m.+1 - j) (L`_(j + i) *+ 'C(j + i, j)) * b ^+ i.
  by move=> s; rewrite /nderivn horner_poly s.
have [/step [//|//|B [b [E rb sz _]]]|[i [j [nzj lt ab]]]] := slope A m.
  apply: (solvable_subst _ E _ (IHk B b rb _)) => //; first by rewrite !mul1n -add1n leq_add2r.
  by rewrite tay // subSnn big_ord1 addn0 binn mulr1 lead.
have d0 : (0 < m - i)%N by apply: leq_ltn_trans lt.
have im : (i < m)%N by rewrite -subn_gt0.
have j0 : (0 < j)%N by case: (j) nzj => //; rewrite AE (negPf (low (Ordinal im))).
have [B [b [E rb sz c]]] := step _ _ d0 j0 ab.
apply: (solvable_subst d0 E (leq_addl _ _)).
have [b0|bn] := eqVneq b 0.
  apply: (IHm i im _ B b rb); rewrite b0 horner_coef0 coef_nderivn addn0 binn.
  by rewrite mulr1n c 1?ltnW // coef_ram // dvdn_mull // mulnK.
apply: (IHm m.-1 _ _ B b rb); first by rewrite prednK.
have [e1 e2] : (m.+1 - m.-1 = 2 /\ m - m.-1 = 1)%N by move: m0; clear; lia.
rewrite tay // e1 big_ord_recl big_ord1 /= addn0 addn1 prednK // c ?leq_pred //.
rewrite e2 muln1 coef_ram // gtnNdvd // mul0rn mul0r add0r mulf_neq0 //.
by rewrite mulrn_eq0 negb_or lead // -lt0n bin_gt0 leq_pred.
Qed.

Theorem puiseux_root k A : (1 < size (red A))%N ->
  exists N r, (0 < N)%N /\ 'X^(N * k) %| (ram N A).[r].
Proof.
move=> s; have /closed_rootP [a ra] : size (red A) != 1%N by rewrite gtn_eqF.
apply: (@newton (size (red A)).-1 k A a ra).
rewrite /nderivn horner_poly.
have -> : (size (red A) - (size (red A)).-1 = 1)%N by move: (size _) s; clear; lia.
by rewrite big_ord1 addn0 binn mulr1 mulr1n -lead_coefE lead_coef_eq0 -size_poly_gt0 ltnW.
Qed.

Theorem puiseux k A : (lead_coef A)`_0 != 0 -> exists N (rs : seq {poly C}) E,
  [/\ (0 < N)%N, size rs = (size A).-1 &
      ram N A = (lead_coef A \Po 'X^N) *: \prod_(r <- rs) ('X - r%:P) + 'X^(N * k) *: E].
Proof.
move sA : (size A).-1 => n; elim: n k A sA => [|n IH] k A sA lc.
  exists 1%N, [::], 0; rewrite ram1 big_nil scaler0 addr0 comp_polyXr alg_polyC lead_coefE sA.
  by split=> //; apply: size1_polyC; case: (size A) sA => // _ /= ->.
have [|d [r [d0 /dvdpP [e Ar]]]] := @puiseux_root k A.
  by rewrite size_map_poly_id0 /= ?horner_evalE ?horner_coef0 //; case: (size A) sA => // _ /= ->.
have lc0 : (lead_coef A \Po 'X^d)`_0 != 0 by rewrite coef_ram // dvdn0 div0n.
have lcd : lead_coef A \Po 'X^d != 0 by apply: contraNneq lc0 => ->; rewrite coef0.
have [B AB] := factor_remainder r (ram d A).
have [|sB lB] := size_lead_quotient _ AB; rewrite ?size_map_poly_id0 ?sA //.
rewrite size_map_poly_id0 // sA in sB; rewrite lead_coef_map_eq //= in lB.
have [||N [rs [E [N0 srs BE]]]] := IH (d * k)%N B; rewrite ?sB ?lB //.
exists (N * d)%N, (r \Po 'X^N :: rs), (E * ('X - (r \Po 'X^N)%:P) + (e \Po 'X^N)%:P).
split; rewrite /= ?srs ?muln_gt0 ?N0 // ramM {1}AB rmorphD rmorphM rmorphB /= BE lB Ar.
rewrite map_polyX !map_polyC /= -comp_polyA comp_polyM !Xn_comp -!exprM mulnA big_cons.
by rewrite mulrDl -!scalerAl scalerDr addrA -[_ *: _%:P]mul_polyC -polyCM mulrC [_ * 'X^_]mulrC.
Qed.
End Puiseux.
