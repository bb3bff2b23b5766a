(* The reversal y^d p(1/y) of a polynomial of degree at most d. It exchanges 0 and infinity. *)
From mathcomp Require Import all_ssreflect all_algebra polyorder complex.
From Certqe Require Import Zeros.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory. Local Open Scope ring_scope.

Section Reversal.
Variable K : comRingType.
Implicit Types p q : {poly K}.

Definition reversal d p := \poly_(i < d.+1) p`_(d - i).

Lemma coef_reversal d p i : (reversal d p)`_i = if (i <= d)%N then p`_(d - i) else 0.
Proof. exact: coef_poly. Qed.

Lemma size_reversal d p : p`_0 != 0 -> size (reversal d p) = d.+1.
Proof. by move=> p0; rewrite size_poly_eq //= subnn. Qed.

Lemma reversalD d p q : reversal d (p + q) = reversal d p + reversal d q.
Proof. by apply/polyP => i; rewrite !(coefD, coef_reversal); case: ifP; rewrite ?addr0. Qed.

Lemma reversalZ d c p : reversal d (c *: p) = c *: reversal d p.
Proof. by apply/polyP => i; rewrite !(coefZ, coef_reversal); case: ifP; rewrite ?mulr0. Qed.

Lemma reversalMX d p : reversal d.+1 (p * 'X) = reversal d p.
Proof.
apply/polyP => i; rewrite !coef_reversal coefMX subn_eq0 ltnNge -subnS subSS.
by case: (leqP i d) => [/leqW ->|_]; rewrite ?if_same.
Qed.

Lemma reversal_addn k d p : (size p <= d.+1)%N -> reversal (k + d) p = 'X^k * reversal d p.
Proof.
move=> sp; apply/polyP => i; rewrite coefXnM !coef_reversal leq_subLR.
case: (ltnP i k) => [lt|le]; last by rewrite subnBA // addnC.
by rewrite nth_default ?if_same // (leq_trans sp) // ltn_subRL ltn_add2r.
Qed.

Lemma reversalC d c : reversal d c%:P = c *: 'X^d.
Proof.
rewrite -[d in LHS]addn0 reversal_addn ?size_polyC_leq1 // mulrC -mul_polyC; congr (_ * _).
by apply/polyP => -[|i]; rewrite coef_reversal !coefC.
Qed.

Lemma reversalM d e p q : (size p <= d.+1)%N -> (size q <= e.+1)%N ->
  reversal (d + e) (p * q) = reversal d p * reversal e q.
Proof.
move=> + sq; have const k c : reversal (k + e) (c%:P * q) = reversal k c%:P * reversal e q.
  by rewrite mul_polyC reversalZ reversal_addn // reversalC scalerAl.
elim: d p => [p /size1_polyC -> //|d IH].
elim/poly_ind => [_|p c _ sp]; first exact: const.
rewrite mulrDl mulrAC !reversalD const addSn !reversalMX mulrDl IH //.
by move: sp; rewrite size_MXaddC; case: eqP => [->|]; rewrite ?size_poly0.
Qed.

Lemma reversal_deriv d p : reversal d (p^`() * 'X) = reversal d p *+ d - (reversal d p)^`() * 'X.
Proof.
have E q j : (q^`() * 'X)`_j = q`_j *+ j by rewrite coefMX coef_deriv; case: j.
apply/polyP => i; rewrite coefB coefMn E !coef_reversal E.
by case: ifP => le; rewrite ?mul0rn ?subr0 // mulrnBr.
Qed.
End Reversal.

Lemma map_reversal (K L : comRingType) (f : K -> L) d p :
  f 0 = 0 -> map_poly f (reversal d p) = reversal d (map_poly f p).
Proof. by move=> f0; apply/polyP => i; rewrite !(coef_map_id0, coef_reversal) //; case: ifP. Qed.

Section Field.
Variable K : fieldType.

Lemma reversal_prod (rs : seq K) : 0 \notin rs ->
  reversal (size rs) (\prod_(x <- rs) ('X - x%:P)) =
  \prod_(x <- rs) - x *: \prod_(x <- rs) ('X - x^-1%:P).
Proof.
elim: rs => [_|x rs IH]; first by rewrite !big_nil reversalC.
rewrite inE eq_sym => /norP [x0 /IH {}IH]; rewrite !big_cons /= -add1n.
rewrite reversalM ?size_XsubC ?size_prod_XsubC // IH -scalerAr [- x * _]mulrC -scalerA.
congr (_ *: _); rewrite scalerAl; congr (_ * _).
rewrite reversalD -polyCN -{1}['X]mul1r reversalMX !reversalC scale1r scalerBr addrC.
by rewrite -[_ *: x^-1%:P]mul_polyC -polyCM mulNr divff // polyCN opprK.
Qed.

Lemma horner_reversal d (p : {poly K}) x :
  (size p <= d.+1)%N -> x != 0 -> (reversal d p).[x^-1] * x ^+ d = p.[x].
Proof.
move=> sp x0; rewrite horner_poly (horner_coef_wide _ sp) mulr_suml (reindex_inj rev_ord_inj).
apply: eq_bigr => i _ /=; rewrite subSS subKn ?leq_ord // -mulrA exprVn; congr (_ * _).
by rewrite -[in x ^+ d](subnK (leq_ord i)) exprD mulKf ?expf_neq0.
Qed.
End Field.

Section Zeros.
Variables (R : rcfType) (p : {poly R}) (d : nat).
Hypotheses (p00 : p`_0 != 0) (sp : (size p <= d.+1)%N).

Let p0 : p != 0. Proof. by apply: contraNneq p00 => ->; rewrite coef0. Qed.

Let no0 : 0 \notin zeros p.
Proof. by rewrite mem_zeros // rootE horner_coef0 coef_map fmorph_eq0. Qed.

Lemma zeros_reversal :
  perm_eq (zeros (reversal d p)) (nseq (d.+1 - size p) 0 ++ map GRing.inv (zeros p)).
Proof.
apply: (@perm_zeros _ _ ((lead_coef p)%:C%C * \prod_(x <- zeros p) - x)).
  by rewrite -size_poly_eq0 size_reversal.
move: sp; rewrite size_zeros // ltnS subSS => le.
rewrite map_reversal // zerosE reversalZ -{1}(subnK le) reversal_addn ?size_prod_XsubC //.
rewrite reversal_prod // -scalerAr scalerA big_cat big_map /=; congr (_ *: (_ * _)).
by elim: (d - _)%N => [|k IH]; rewrite /= ?big_nil // big_cons subr0 exprS IH.
Qed.

Lemma ndistinct_reversal : ndistinct (reversal d p) = ((0 < d.+1 - size p) + ndistinct p)%N.
Proof.
rewrite /ndistinct (perm_size (perm_undup (perm_mem zeros_reversal))).
elim: (d.+1 - _)%N => [|k IH] /=; first by rewrite undup_map_inj ?size_map //; apply: invr_inj.
rewrite mem_cat mem_nseq eqxx -{1}invr0 (mem_map invr_inj) (negPf no0).
by case: k IH => [|k] //= ->.
Qed.

(* With e above the degree of q, the zeros at infinity count as common. *)
Lemma ncommon_reversal e (q : {poly R}) : (size q <= e)%N ->
  ncommon (reversal d p) (reversal e q) = (d.+1 - size p + ncommon p q)%N.
Proof.
move=> sq; rewrite /ncommon (permP zeros_reversal) count_cat count_nseq count_map.
rewrite rootE horner_coef0 coef_map coef_reversal subn0 /= nth_default // eqxx mul1n.
congr (_ + _)%N; apply: eq_in_count => x /(memPn no0) x0 /=.
rewrite !rootE -(@horner_reversal _ e (toC q) x) ?size_map_poly 1?leqW //.
by rewrite mulf_eq0 expf_eq0 (negPf x0) andbF orbF map_reversal.
Qed.
End Zeros.
