(* Two reasons for a list of rationals that moves continuously to stand still. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Continuity.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory. Local Open Scope ring_scope.

(* Sum over both lists a polynomial that vanishes at all their items but one. *)
Lemma power_sums_perm (K : numDomainType) (r s : seq K) :
  (forall j, (j <= size r + size s)%N -> \sum_(x <- r) x ^+ j = \sum_(x <- s) x ^+ j) ->
  perm_eq r s.
Proof.
move=> sums; apply/allP => a _ /=; pose p := \prod_(b <- filter (predC1 a) (r ++ s)) ('X - b%:P).
have sp : (size p <= (size r + size s).+1)%N.
  by rewrite size_prod_XsubC ltnS size_filter -size_cat count_size.
have pa : ~~ root p a by rewrite root_prod_XsubC mem_filter /= eqxx.
have E u : {subset u <= r ++ s} -> \sum_(x <- u) p.[x] = p.[a] *+ count_mem a u.
  move=> sub; rewrite -sum1_count -sumrMnr [RHS]big_mkcond; apply: eq_big_seq => x /sub xrs /=.
  by case: eqVneq => [-> //|ne]; apply/rootP; rewrite root_prod_XsubC mem_filter /= ne.
apply/eqP/(mulrIn pa); rewrite -!E => [|x xs|x xr]; rewrite ?mem_cat ?xs ?xr ?orbT //.
rewrite !(eq_bigr _ (fun x _ => horner_coef_wide x sp)) exchange_big [RHS]exchange_big /=.
by apply: eq_bigr => j _; rewrite -!mulr_sumr sums ?leq_ord.
Qed.

Lemma sqrt2_irrational (q : rat) : q ^+ 2 != 2%:R.
Proof.
apply/eqP => q2; have : numq q ^+ 2 = 2%:R * denq q ^+ 2.
  by apply: (@intr_inj [numDomainType of rat]); rewrite [RHS]rmorphM !rmorphX /= numqE exprMn q2.
move/(congr1 (fun n => odd (logn 2 (absz n)))); rewrite [in RHS]abszM !abszX lognM //.
  by rewrite !lognX oddD !oddM.
by rewrite expn_gt0 absz_gt0 denq_neq0.
Qed.

Lemma rational_const (f : R -> R) :
  cont f -> (forall t, in01 t -> exists q, f t = ratr q) -> const f.
Proof.
move=> cf fQ t t01; apply/eqP; rewrite -subr_eq0; apply/negPn/negP => ne.
pose g s := (f s - f 0) / (f t - f 0) * 2%:R.
have cg : cont g by apply: contM (contM (contB cf (cont_cst _)) (cont_cst _)) (cont_cst _).
have [|s s01] := @cont_ivt g 0 t (Num.sqrt 2%:R) cg in01_0 t01.
  rewrite /g subrr !mul0r sqrtr_ge0 divff // mul1r -ler_sqr ?nnegrE ?sqrtr_ge0 ?ler0n //.
  by rewrite sqr_sqrtr ?ler0n // -natrX ler_nat.
rewrite /g; have [[[a ->] [b ->]] [c ->]] := (fQ _ s01, fQ _ in01_0, fQ _ t01).
move=> E; case/eqP: (sqrt2_irrational ((a - b) / (c - b) * 2%:R)).
apply: (fmorph_inj [rmorphism of @ratr [numFieldType of R]]).
by rewrite rmorphX rmorphM fmorph_div !rmorphB !rmorph_nat /= E sqr_sqrtr ?ler0n.
Qed.
