(* The approximate Puiseux roots of one polynomial A in R[z][y] that has no root at infinity: they
   exist, they reduce to the zeros of its Lazard evaluation, and their orders give contents. *)
From mathcomp Require Import all_ssreflect all_algebra complex.
From Certqe Require Import Valuation Initial Puiseux Zeros.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory. Local Open Scope ring_scope.

Section Splitting.
Variable R : rcfType.
Local Notation C := R[i].
Implicit Types (f : {poly R}) (A F : {poly {poly R}}) (h : {poly C}) (rs : seq {poly C}).

(* From R[z] to C[w], by z = w^N. *)
Definition ramify N f : {poly C} := toC f \Po 'X^N.

Fact ramify_is_rmorphism N : rmorphism (ramify N).
Proof. exact: (rmorphismP [rmorphism of comp_poly 'X^N \o map_poly (real_complex R)]). Qed.
Canonical ramify_additive N := Additive (ramify_is_rmorphism N).
Canonical ramify_rmorphism N := RMorphism (ramify_is_rmorphism N).

Lemma ramifyXn N k : ramify N 'X^k = 'X^(N * k).
Proof. by rewrite /ramify map_polyXn Xn_comp exprM. Qed.

Section Index.
Variable N : nat.
Hypothesis N0 : (0 < N)%N.

Lemma coef_ramify f j : (ramify N f)`_(N * j) = (f`_j)%:C%C.
Proof. by rewrite coef_ram // dvdn_mulr // mulKn // coef_map. Qed.

Lemma starts_ramify f n c : starts f n c -> starts (ramify N f) (N * n) c%:C%C.
Proof.
case/startsP=> g <- ->; apply/startsP; exists (ramify N g); last by rewrite rmorphM /= ramifyXn.
by rewrite -coef_ramify muln0.
Qed.

Lemma ramify_eq0 f : (ramify N f == 0) = (f == 0).
Proof. by rewrite comp_poly_eq0 ?map_poly_eq0 // size_polyXn. Qed.

Lemma ord_ramify f : ord (ramify N f) = (N * ord f)%N.
Proof.
have [->|f0] := eqVneq f 0; first by rewrite rmorph0 !ord0 muln0.
by case: (starts_neq0 (starts_ramify (starts_ord f))); rewrite // fmorph_eq0 coef_ord_eq0.
Qed.

Lemma euler_ramify f : euler (ramify N f) = ramify N (euler f) *+ N.
Proof.
apply/polyP => j; rewrite coefMn coef_euler !coef_ram //.
by case: ifP => [/divnK E|]; rewrite ?mul0rn // !coef_map coef_euler raddfMn -mulrnA E.
Qed.

Lemma vanishes_ramify e F : vanishes e F -> vanishes (N * e) (map_poly (ramify N) F).
Proof.
by move=> low i; rewrite coef_map; case: (@starts_ramify F`_i e _ (conj (low i) erefl)).
Qed.

Lemma slice_ramify e F : slice (N * e) (map_poly (ramify N) F) = toC (slice e F).
Proof. by apply/polyP => i; rewrite coef_slice [LHS]/= !coef_map /= coef_ramify coef_slice. Qed.

Lemma content_ramify F : F != 0 ->
  map_poly (ramify N) F != 0 /\ content (map_poly (ramify N) F) = (N * content F)%N.
Proof.
case/coef_content=> i Fi; have nz : (map_poly (ramify N) F)`_i`_(N * content F) != 0.
  by rewrite coef_map coef_ramify fmorph_eq0.
split; first by apply: contraNneq nz => ->; rewrite !coef0.
exact/(content_eq nz)/vanishes_ramify/vanishes_content.
Qed.
End Index.

(* F(w^N, h(w)), and its order in z. *)
Definition at_root N F h := (map_poly (ramify N) F).[h].
Definition ord_at N F h : rat := (ord (at_root N F h))%:R / N%:R.

(* The polynomials rs in w = z^(1/N) are the roots of A modulo z^k. *)
Definition splits A k N rs := [/\ (0 < N)%N, size rs = (size A).-1 & exists E,
  map_poly (ramify N) A =
  ramify N (lead_coef A) *: \prod_(h <- rs) ('X - h%:P) + 'X^(N * k) *: E].

Lemma splits_leq A k l N rs : splits A l N rs -> (k <= l)%N -> splits A k N rs.
Proof.
case=> N0 srs [E AE] le; split=> //; exists ('X^(N * (l - k)) *: E).
by rewrite scalerA -exprD -mulnDr subnKC.
Qed.

Lemma splits_root A k N rs h : splits A k N rs -> h \in rs -> 'X^(N * k) %| at_root N A h.
Proof.
case=> _ _ [E AE]; rewrite /at_root AE hornerD !hornerZ -root_prod_XsubC => /eqP ->.
by rewrite mulr0 add0r dvdp_mulr.
Qed.

(* The leading coefficient has the least order, so that no root tends to infinity with 1/z. *)
Definition integral A := A != 0 /\ vanishes (ord (lead_coef A)) A.

Lemma integral_splits A k : integral A -> exists N rs, splits A k N rs.
Proof.
case; rewrite -lead_coef_eq0 -coef_ord_eq0; move: (ord _) => c lc /vanishesP [B _ AB].
have Xc : 'X^c != 0 :> {poly R} by rewrite monic_neq0 ?monicXn.
move: lc; rewrite {A}AB lead_coefZ coefXnM ltnn subnn => lc.
have lcB : lead_coef (map_poly toC B) = toC (lead_coef B).
  by apply: lead_coef_map_inj; [apply: map_poly_inj | apply: map_poly0].
have [|N [rs [E [N0 srs BE]]]] := @puiseux _ k (map_poly toC B).
  by rewrite lcB coef_map fmorph_eq0.
exists N, rs; split=> //.
  by rewrite srs size_scale // size_map_inj_poly ?map_poly0 //; apply: map_poly_inj.
exists (ramify N 'X^c *: E); rewrite map_polyZ lead_coefZ rmorphM /=.
rewrite -map_poly_comp lcB in BE.
by rewrite [map_poly _ B]BE scalerDr !scalerA [_ * 'X^(N * k)]mulrC.
Qed.

Lemma splits_zeros A k N rs (c := ord (lead_coef A)) : A != 0 -> splits A k N rs -> (c < k)%N ->
  perm_eq (zeros (slice c A)) [seq h`_0 | h : {poly C} <- rs].
Proof.
rewrite -lead_coef_eq0 -coef_ord_eq0 -/c => lc [N0 _ [E AE]] lt.
apply: (@perm_zeros _ _ ((lead_coef A)`_c)%:C%C).
  by apply: contraNneq lc; rewrite lead_coefE -coef_slice => ->; rewrite coef0.
have -> : \prod_(x <- [seq h`_0 | h : {poly C} <- rs]) ('X - x%:P) =
    slice 0 (\prod_(h <- rs) ('X - h%:P)).
  rewrite slice0E rmorph_prod big_map; apply: eq_bigr => h _.
  by rewrite rmorphB /= map_polyX map_polyC /= horner_evalE horner_coef0.
rewrite -(slice_ramify N0) AE; apply/polyP => i.
rewrite coefZ !coef_slice !coefD !coefZ coefXnM ltn_pmul2l // lt addr0.
have /(starts_ramify N0)/startsM/(_ (starts0 _)) := starts_ord (lead_coef A).
by rewrite addn0 => top; case: (top (\prod_(h <- rs) ('X - h%:P))`_i).
Qed.

Lemma ncommon_splits A F e k N rs (c := ord (lead_coef A)) :
  A != 0 -> splits A k N rs -> (c < k)%N -> vanishes e F -> {in rs, forall h, at_root N F h != 0} ->
  ncommon (slice c A) (slice e F) = count (fun h => e%:R < ord_at N F h) rs.
Proof.
move=> A0 sp lt low nz; rewrite /ncommon (permP (splits_zeros A0 sp lt)) count_map.
have [N0 _ _] := sp; apply: eq_in_count => h /nz Fh /=.
rewrite ltr_pdivl_mulr ?ltr0n // -natrM ltr_nat mulnC -(slice_ramify N0).
exact: starts_eq0 (starts_horner _ (vanishes_ramify N0 low)) Fh.
Qed.

Lemma content_linear m h : h != 0 -> content ('X^m *: 'X - h%:P) = minn m (ord h).
Proof.
move=> h0; have E i j : ('X^m *: 'X - h%:P)`_i`_j =
    match i with 0%N => - h`_j | 1%N => (j == m)%:R | _ => 0 end.
  rewrite !coefB coefZ coefX coefC.
  by case: i => [|[|i]]; rewrite /= ?mulr0 ?mulr1 ?coef0 ?subr0 ?sub0r ?coefXn.
apply: (@content_eq _ _ (m < ord h)%N) => [|[|[|i]] j]; rewrite E // ?leq_min.
- by rewrite /minn; case: (m < _)%N; rewrite /= ?eqxx ?oner_eq0 // oppr_eq0 coef_ord_eq0.
- by case/andP=> _ /coef_lt_ord ->; rewrite oppr0.
by case/andP=> /ltn_eqF ->.
Qed.

(* One value of the Legendre transform of the Newton polygon. *)
Lemma content_splits A m k N rs (B := A \Po ('X^m *: 'X)) :
  A != 0 -> splits A k N rs -> (content B < k)%N -> {in rs, forall h, h != 0} ->
  (N * content B = N * ord (lead_coef A) + \sum_(h <- rs) minn (N * m) (ord h))%N.
Proof.
move=> A0 [N0 _ [E AE]] lt nz.
have sS (K : idomainType) n : size ('X^n *: 'X : {poly {poly K}}) = 2%N.
  by rewrite size_scale ?size_polyX // monic_neq0 ?monicXn.
have [|B0 cB] := @content_ramify _ N0 B; first by rewrite comp_poly2_eq0 ?sS.
rewrite -cB -(@content_congr _ _ (- (E \Po ('X^(N * m) *: 'X))) (N * k) B0) ?cB ?ltn_pmul2l //.
rewrite map_comp_poly map_polyZ map_polyX /= ramifyXn AE comp_polyD !comp_polyZ scalerN addrK.
rewrite rmorph_prod /= -[ramify N _ *: _]mul_polyC.
have [h|P0 cP] := @content_prod _ _ rs (fun h => ('X - h%:P) \Po ('X^(N * m) *: 'X)).
  by rewrite comp_poly2_eq0 ?sS ?polyXsubC_eq0.
rewrite contentM ?polyC_eq0 ?ramify_eq0 ?lead_coef_eq0 // contentC ord_ramify // cP.
congr (_ + _)%N; apply: eq_big_seq => h /nz h0.
by rewrite comp_polyB comp_polyX comp_polyC content_linear.
Qed.
End Splitting.
