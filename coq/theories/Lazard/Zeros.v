(* The complex zeros of a real polynomial, with multiplicity, and two ways to count them. *)
From mathcomp Require Import all_ssreflect all_algebra polyorder complex.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory. Local Open Scope ring_scope.

Section Multiplicity.
Variable K : numFieldType.
Implicit Types p : {poly K}.

Lemma mu_prod_XsubC x (rs : seq K) : \mu_x (\prod_(r <- rs) ('X - r%:P)) = count_mem x rs.
Proof.
elim: rs => [|r rs IH]; first by rewrite big_nil mu_polyC.
rewrite big_cons mu_mul ?IH /=; last by rewrite monic_neq0 // rpredM ?monicXsubC ?monic_prod_XsubC.
by have [->|ne] := eqVneq r x; rewrite ?mu_XsubC // muNroot // root_XsubC eq_sym.
Qed.

Lemma mu_derivS p x : p != 0 -> root p x -> p^`() != 0 /\ \mu_x p = (\mu_x p^`()).+1.
Proof.
move=> p0; rewrite -mu_gt0 //; have [q qx] := mu_spec x p0; case: (\mu_x p) => // m -> _.
pose g := q^`() * ('X - x%:P) + q *+ m.+1.
have -> : (q * ('X - x%:P) ^+ m.+1)^`() = g * ('X - x%:P) ^+ m.
  by rewrite derivM deriv_exp derivXsubC mul1r mulrDl -mulrA -exprS mulrnAr mulrnAl.
have gx : ~~ root g x.
  by rewrite rootE hornerD hornerM hornerXsubC subrr mulr0 add0r hornerMn mulrn_eq0.
rewrite cofactor_XsubC_mu // mulf_neq0 ?expf_neq0 ?polyXsubC_eq0 //.
by apply: contraNneq gx => ->; rewrite root0.
Qed.

Lemma root_derivn p x k : p != 0 -> (k <= \mu_x p)%N -> root p^`(k) x = (k < \mu_x p)%N.
Proof.
elim: k p => [|k IH] p p0 le; first by rewrite mu_gt0.
have [|dp0 E] := @mu_derivS p x p0; first by rewrite -mu_gt0 // (leq_trans _ le).
by rewrite derivSn IH -1?ltnS -?E.
Qed.
End Multiplicity.

Notation toC := (map_poly (real_complex _)).

Section Zeros.
Variable R : rcfType.
Implicit Types (p q : {poly R}) (x : R[i]).

Definition zeros p : seq R[i] := sval (closed_field_poly_normal (toC p)).
Definition ndistinct p := size (undup (zeros p)).
(* The total multiplicity of the zeros of p at which q vanishes. *)
Definition ncommon p q := count (root (toC q)) (zeros p).

Lemma zerosE p : toC p = (lead_coef p)%:C%C *: \prod_(x <- zeros p) ('X - x%:P).
Proof. by rewrite /zeros -lead_coef_map; case: closed_field_poly_normal. Qed.

Lemma size_zeros p : p != 0 -> size p = (size (zeros p)).+1.
Proof.
move=> p0; rewrite -(size_map_poly [rmorphism of real_complex R]) /= zerosE.
by rewrite size_scale ?size_prod_XsubC // fmorph_eq0 lead_coef_eq0.
Qed.

Lemma count_zeros p x : p != 0 -> count_mem x (zeros p) = \mu_x (toC p).
Proof. by move=> p0; rewrite zerosE mu_mulC ?mu_prod_XsubC // fmorph_eq0 lead_coef_eq0. Qed.

Lemma mem_zeros p x : p != 0 -> (x \in zeros p) = root (toC p) x.
Proof. by move=> p0; rewrite -has_pred1 has_count count_zeros // mu_gt0 ?map_poly_eq0. Qed.

Lemma perm_zeros p c rs :
  p != 0 -> toC p = c *: \prod_(x <- rs) ('X - x%:P) -> perm_eq (zeros p) rs.
Proof.
move=> p0 E; apply/allP => x _ /=; rewrite count_zeros // E mu_mulC ?mu_prod_XsubC //.
by apply: contraNneq p0 => c0; move/eqP: E; rewrite c0 scale0r map_poly_eq0.
Qed.

Lemma mu_toC p (a : R) : \mu_(a%:C%C) (toC p) = \mu_a p.
Proof.
have [->|/(mu_spec a) [q qa {1}->]] := eqVneq p 0; first by rewrite rmorph0 !mu0.
by rewrite rmorphM rmorphX rmorphB /= map_polyX map_polyC cofactor_XsubC_mu // fmorph_root.
Qed.

Lemma zeros_conj p x : p != 0 -> x \in zeros p -> conjc x \in zeros p.
Proof.
move=> p0; rewrite !mem_zeros // -complex_root_conj -map_poly_comp.
by rewrite (eq_map_poly (@conjc_real R)).
Qed.

(* A zero of multiplicity m is a zero of the derivative of multiplicity m - 1. *)
Lemma ncommon_deriv p : p^`() != 0 -> (ncommon p^`() p + ndistinct p).+1 = size p.
Proof.
move=> dp0; have p0 : p != 0 by apply: contraNneq dp0 => ->; rewrite deriv0.
rewrite size_zeros // /ncommon -size_filter -size_cat; congr _.+1; apply/perm_size/allP => x _ /=.
rewrite count_cat (count_uniq_mem _ (undup_uniq _)) mem_undup mem_zeros // count_filter.
have [px|px] := boolP (root (toC p) x).
  rewrite (@eq_count _ _ (pred1 x)) => [|y /=]; last by case: eqP => // ->.
  rewrite !count_zeros // -deriv_map addn1.
  by case: (mu_derivS _ px) => [|_ <-]; rewrite ?map_poly_eq0.
rewrite count_zeros // muNroot // (@eq_count _ _ pred0) ?count_pred0 // => y /=.
by case: eqP => // ->; rewrite (negPf px).
Qed.

Lemma size_undup_perm_map (f : R[i] -> R[i]) r s :
  injective f -> perm_eq r (map f s) -> size (undup r) = size (undup s).
Proof. by move=> inj /perm_mem/perm_undup/perm_size ->; rewrite undup_map_inj // size_map. Qed.

Section Shift.
Variables (p : {poly R}) (a : R).
Hypothesis p0 : p != 0.

Lemma toC_shift q : toC (q \Po ('X + a%:P)) = toC q \Po ('X + a%:C%C%:P).
Proof. by rewrite map_comp_poly rmorphD /= map_polyX map_polyC. Qed.

Lemma zeros_shift : perm_eq (zeros (p \Po ('X + a%:P))) [seq x - a%:C%C | x <- zeros p].
Proof.
apply: (@perm_zeros _ (lead_coef p)%:C%C); first by rewrite comp_poly2_eq0 ?size_XaddC.
rewrite toC_shift zerosE comp_polyZ rmorph_prod big_map; congr (_ *: _); apply: eq_bigr => x _.
by rewrite /= comp_polyB comp_polyX comp_polyC polyCB opprB addrA.
Qed.

Lemma ndistinct_shift : ndistinct (p \Po ('X + a%:P)) = ndistinct p.
Proof. exact: size_undup_perm_map (addIr _) zeros_shift. Qed.

Lemma ncommon_shift q : ncommon (p \Po ('X + a%:P)) (q \Po ('X + a%:P)) = ncommon p q.
Proof.
rewrite /ncommon (permP zeros_shift) count_map; apply: eq_count => x /=.
by rewrite toC_shift root_comp !hornerE subrK.
Qed.
End Shift.
End Zeros.
