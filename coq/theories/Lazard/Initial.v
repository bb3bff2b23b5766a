(* Initial terms of polynomials in z, and the coefficient of a power of z in K[z][y]. *)
From mathcomp Require Import all_ssreflect all_algebra.
From Certqe Require Import Valuation.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section Initial.
Variable K : fieldType.
Implicit Types (f g h : {poly K}) (P Q : {poly {poly K}}).

(* f = c z^n + O(z^(n+1)), where c may be 0. *)
Definition starts f n c := (forall j, (j < n)%N -> f`_j = 0) /\ f`_n = c.

Lemma startsP f n c : starts f n c <-> exists2 g : {poly K}, g`_0 = c & f = g * 'X^n.
Proof.
split=> [[low <-]|[g <- ->]]; last by split=> [j|]; rewrite coefMXn ?ltnn ?subnn // => ->.
have E j : (\poly_(j < size f) f`_(j + n))`_j = f`_(j + n).
  by rewrite coef_poly; case: ltnP => // le; rewrite nth_default // (leq_trans le) ?leq_addr.
exists (\poly_(j < size f) f`_(j + n)); first by rewrite E.
by apply/polyP => j; rewrite coefMXn E; case: ltnP => [/low|/subnK ->].
Qed.

Lemma starts_ord f : starts f (ord f) f`_(ord f).
Proof. by split=> // j /coef_lt_ord. Qed.

Lemma starts0 f : starts f 0 f`_0.
Proof. by []. Qed.

Lemma starts_small f m n : 'X^m %| f -> (n < m)%N -> starts f n 0.
Proof.
by case/dvdpP=> g -> lt; split=> [j /ltn_trans /(_ lt) jm|]; rewrite coefMXn ?lt ?jm.
Qed.

Lemma startsD f g n c d : starts f n c -> starts g n d -> starts (f + g) n (c + d).
Proof. by move=> [lf <-] [lg <-]; split=> [j lt|]; rewrite coefD // lf ?lg ?addr0. Qed.

Lemma startsMn f n c k : starts f n c -> starts (f *+ k) n (c *+ k).
Proof. by move=> [lf <-]; split=> [j lt|]; rewrite coefMn // lf ?mul0rn. Qed.

Lemma starts_sum (T : eqType) (r : seq T) F n c :
  {in r, forall i, starts (F i) n (c i)} -> starts (\sum_(i <- r) F i) n (\sum_(i <- r) c i).
Proof.
move=> sF; rewrite !big_seq; apply: (big_ind2 (starts^~ n)) => // [|f a g b]; last exact: startsD.
by split=> [j _|]; rewrite coef0.
Qed.

Lemma startsM f g m n c d : starts f m c -> starts g n d -> starts (f * g) (m + n) (c * d).
Proof.
move=> /startsP [u <- ->] /startsP [v <- ->]; apply/startsP.
by exists (u * v); rewrite -?horner_coef0 ?hornerM // mulrACA exprD.
Qed.

Lemma startsX f n c k : starts f n c -> starts (f ^+ k) (n * k) (c ^+ k).
Proof.
move=> /startsP [g <- ->]; apply/startsP.
by exists (g ^+ k); rewrite -?horner_coef0 ?horner_exp // exprMn exprM.
Qed.

Lemma starts_congr f g m n c : 'X^m %| g - f -> (n < m)%N -> starts f n c -> starts g n c.
Proof. by move=> /starts_small small /small /startsD sum /sum; rewrite subrK add0r. Qed.

Lemma starts_neq0 f n c : starts f n c -> c != 0 -> f != 0 /\ ord f = n.
Proof.
move=> [low <-] fn; split; last exact: ord_eq.
by apply: contraNneq fn => ->; rewrite coef0.
Qed.

Lemma starts_eq0 f n c : starts f n c -> f != 0 -> (c == 0) = (n < ord f)%N.
Proof.
move=> s f0; apply/idP/idP => [|/coef_lt_ord]; last by case: s => _ -> ->.
case: s => low <-; rewrite -coef_ord_eq0 in f0.
by case: ltngtP f0 => // [/low ->|<- /negPf ->]; rewrite ?eqxx.
Qed.

Lemma starts_cancel f g n c :
  g != 0 -> starts (f * g) (n + ord g) (c * g`_(ord g)) -> starts f n c.
Proof.
rewrite -coef_ord_eq0 => g0 [low top].
have lf j : (j < n)%N -> f`_j = 0.
  move=> lt; apply: contraTeq lt => fj; rewrite -leqNgt (leq_trans _ (ord_leq fj)) // leqNgt.
  have [_ E] := startsM (starts_ord f) (starts_ord g).
  apply: contra fj; rewrite -(ltn_add2r (ord g)) => /low /eqP.
  by rewrite E mulf_eq0 (negPf g0) orbF coef_ord_eq0 => /eqP ->; rewrite coef0.
split=> //; apply: (mulIf g0); rewrite -top.
by have [_ ->] := startsM (conj lf erefl) (starts_ord g).
Qed.

(* Euler's derivation z d/dz multiplies the initial term by the order. *)
Definition euler f := f^`() * 'X.

Lemma coef_euler f j : (euler f)`_j = f`_j *+ j.
Proof. by rewrite coefMX coef_deriv; case: j. Qed.

Lemma eulerD f g : euler (f + g) = euler f + euler g.
Proof. by rewrite /euler derivD mulrDl. Qed.

Lemma eulerM f g : euler (f * g) = euler f * g + f * euler g.
Proof. by rewrite /euler derivM mulrDl mulrAC mulrA. Qed.

Lemma starts_euler f n c : starts f n c -> starts (euler f) n (c *+ n).
Proof. by move=> [low <-]; split=> [j lt|]; rewrite coef_euler // low ?mul0rn. Qed.

Lemma dvdp_euler f n : 'X^n %| f -> 'X^n %| euler f.
Proof.
case/dvdpP=> g ->; have /starts_euler/startsP [u _ ->] : starts (g * 'X^n) n g`_0.
  by apply/startsP; exists g.
exact: dvdp_mull.
Qed.

Definition eulerz P := map_poly euler P.

Lemma coef_eulerz P i : (eulerz P)`_i = euler P`_i.
Proof. by rewrite coef_map_id0 // /euler deriv0 mul0r. Qed.

Lemma euler_horner P h : euler P.[h] = (eulerz P).[h] + P^`().[h] * euler h.
Proof.
have euler0 : euler 0 = 0 by rewrite /euler deriv0 mul0r.
elim/poly_ind: P => [|P c IH]; first by rewrite /eulerz map_poly0 deriv0 !horner0 mul0r addr0.
have -> : eulerz (P * 'X + c%:P) = eulerz P * 'X + (euler c)%:P.
  by apply/polyP => i; rewrite -!cons_poly_def coef_eulerz !coef_cons coef_eulerz; case: i.
rewrite derivMXaddC !hornerMXaddC hornerD hornerMX eulerD eulerM IH !mulrDl -!addrA.
by congr (_ + _); rewrite mulrAC addrC -addrA addrCA.
Qed.

(* The coefficient of z^e. *)
Definition slice e P : {poly K} := map_poly (fun c : {poly K} => c`_e) P.
(* z^e divides P. *)
Definition vanishes e P := forall i j, (j < e)%N -> P`_i`_j = 0.

Lemma coef_slice e P i : (slice e P)`_i = P`_i`_e.
Proof. by rewrite coef_map_id0 ?coef0. Qed.

Lemma size_slice e P : (size (slice e P) <= size P)%N.
Proof. exact: size_poly. Qed.

Lemma vanishes_content e P : (e <= content P)%N -> vanishes e P.
Proof. by move=> le i j lt; apply/coef_lt_content/(leq_trans lt). Qed.

Lemma vanishesP e P : vanishes e P -> exists2 Q, slice 0 Q = slice e P & P = 'X^e *: Q.
Proof.
move=> low; have E i : P`_i = 'X^e * (P`_i %/ 'X^e).
  have /startsP [g _ ->] : starts P`_i e P`_i`_e by split; first exact: low.
  by rewrite mulpK ?monic_neq0 ?monicXn // mulrC.
have cE i : (map_poly (fun c => c %/ 'X^e) P)`_i = P`_i %/ 'X^e by rewrite coef_map_id0 ?div0p.
exists (map_poly (fun c => c %/ 'X^e) P); apply/polyP => i; last by rewrite coefZ cE.
by rewrite !coef_slice cE [in RHS]E coefXnM ltnn subnn.
Qed.

Lemma slice0E P : slice 0 P = map_poly (horner_eval 0) P.
Proof. by apply: eq_map_poly => c; rewrite horner_evalE horner_coef0. Qed.

Lemma starts_horner e P h : vanishes e P -> starts P.[h] e (slice e P).[h`_0].
Proof.
case/vanishesP=> Q <- ->; apply/startsP; exists Q.[h]; last by rewrite hornerZ mulrC.
by rewrite slice0E -!horner_coef0 -[h.[0]]/(horner_eval 0 h) horner_map.
Qed.

Lemma coef_content P : P != 0 -> exists i, P`_i`_(content P) != 0.
Proof. by rewrite -laz_eq0 -lead_coef_eq0 lead_coefE coef_laz; exists (size (laz P)).-1. Qed.

Lemma content_congr P Q m : P != 0 -> (content P < m)%N -> content (P + 'X^m *: Q) = content P.
Proof.
move=> /coef_content [i nz] lt.
have E k j : (j <= content P)%N -> (P + 'X^m *: Q)`_k`_j = P`_k`_j.
  by move=> le; rewrite !coefD coefZ coefXnM (leq_ltn_trans le lt) addr0.
by apply: (@content_eq _ _ i) => [|k j jc]; rewrite E ?(ltnW jc) // coef_lt_content.
Qed.

Lemma content_prod T (r : seq T) (F : T -> {poly {poly K}}) : (forall i, F i != 0) ->
  \prod_(i <- r) F i != 0 /\ content (\prod_(i <- r) F i) = (\sum_(i <- r) content (F i))%N.
Proof.
move=> F0; elim: r => [|i r [nz IH]]; first by rewrite !big_nil oner_neq0 contentC ordC.
by rewrite !big_cons mulf_neq0 // contentM // IH.
Qed.
End Initial.
