(** Sturm's theorem, for sequences whose members are known up to positive factors. It is stated a
    step at a time, by the Cauchy index [cindexR b a] of [b / a] on the whole line. *)
From mathcomp Require Import all_ssreflect all_algebra polyrcf qe_rcf_th Rstruct.
From Certqe Require Import Points.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Implicit Types a b c f : {poly R}.

Lemma index_counts_roots f roots : f != 0 -> uniq roots -> all (root f) roots ->
  (size roots)%:Z <= cindexR f^`() f.
Proof.
move=> f0 distinct /allP zeros.
have -> : cindexR f^`() f = size (rootsR f).
  rewrite -[f^`()]mulr1 -[LHS]taq_cindex /taq -sum1_size -natz natr_sum.
  by apply: eq_bigr => x _; rewrite hornerC sgz1.
by apply: uniq_leq_size => // x /zeros zero; rewrite -(roots_on_rootsR f0).
Qed.

Lemma index_scale k a b : cindexR (k *: b) a = sgz k * cindexR b a.
Proof. by rewrite /cindexR mulr_sumr; apply: eq_bigr => x _; rewrite jump_mulCp. Qed.

(** The two ends of the line differ in the change of sign between [a] and [b] only if their degrees
    differ in parity. *)
Lemma cross_mul a b : a != 0 -> b != 0 ->
  crossR (a * b) = if odd (size a + size b) then sgz (lead_coef a * lead_coef b) else 0.
Proof.
move=> a0 b0; rewrite /crossR /sgp_minfty /sgp_pinfty size_mul // -signr_odd -lead_coefM.
have -> : odd (size a + size b).-2 = odd (size a + size b).
  by rewrite (polySpred a0) (polySpred b0) addnS /= negbK.
rewrite /variation -sgrM sgr_lt0 sgz_sgr -mulrA -expr2; case: odd.
  by rewrite mulN1r oppr_lt0 exprn_even_gt0 //= lead_coef_eq0 mulf_neq0 ?mulr1.
by rewrite mul1r ltNge sqr_ge0 mulr0.
Qed.

Lemma index_step a b c k : b != 0 -> 0 < k -> c = - k *: (a %% b) ->
  cindexR b a = crossR (a * b) + cindexR c b.
Proof.
move=> b0 k0 ->; rewrite cindexR_rec /next_mod; congr (_ + _).
have lead0 : lead_coef b ^+ Pdiv.Ring.rscalp a b != 0 by rewrite expf_neq0 ?lead_coef_eq0.
rewrite Pdiv.Field.modpE scalerA !index_scale !(sgzN, sgzM) (gtr0_sgz k0) mulN1r.
by rewrite -[sgz _^-1]sgz_sgr sgrV sgz_sgr.
Qed.
