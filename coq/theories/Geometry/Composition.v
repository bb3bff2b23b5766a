(** Elements of R[z][y] known by their values: substitution into a polynomial function, and the
    lowest term in [z]. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder ring.
From Certqe Require Import Families Points Coefficients.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Implicit Types (P Q : ypoly) (F G : R -> R -> R).

Definition at_z (z : R) (P : ypoly) : {poly R} := map_poly (horner_eval z) P.

Lemma coef_at_z z P i : (at_z z P)`_i = (P`_i).[z].
Proof. exact: coef_map. Qed.

Lemma value_y z y : (at_z z 'X).[y] = y.
Proof. by rewrite /at_z map_polyX hornerX. Qed.

Lemma value_z z y (f : zpoly) : (at_z z f%:P).[y] = f.[z].
Proof. by rewrite /at_z map_polyC hornerC. Qed.

Lemma value_add z y P Q : (at_z z (P + Q)).[y] = (at_z z P).[y] + (at_z z Q).[y].
Proof. by rewrite /at_z rmorphD hornerD. Qed.

Lemma value_mul z y P Q : (at_z z (P * Q)).[y] = (at_z z P).[y] * (at_z z Q).[y].
Proof. by rewrite /at_z rmorphM hornerM. Qed.

Lemma ypoly_ext (P Q : ypoly) : (forall z y, (at_z z P).[y] = (at_z z Q).[y]) -> P = Q.
Proof.
by move=> same; apply/polyP => i; apply: poly_ext => z; rewrite -!coef_at_z (poly_ext (same z)).
Qed.

(** * Polynomial functions of [z] and [y] *)

Definition bivariate F := exists P, forall z y, (at_z z P).[y] = F z y.

Lemma bivariate_constant c : bivariate (fun _ _ => c).
Proof. by exists c%:P%:P => z y; rewrite value_z hornerC. Qed.

Lemma bivariate_z : bivariate (fun z _ => z).
Proof. by exists 'X%:P => z y; rewrite value_z hornerX. Qed.

Lemma bivariate_add F G : bivariate F -> bivariate G -> bivariate (fun z y => F z y + G z y).
Proof. by move=> [P isF] [Q isG]; exists (P + Q) => z y; rewrite value_add isF isG. Qed.

Lemma bivariate_mul F G : bivariate F -> bivariate G -> bivariate (fun z y => F z y * G z y).
Proof. by move=> [P isF] [Q isG]; exists (P * Q) => z y; rewrite value_mul isF isG. Qed.

Lemma bivariate_exp F n : bivariate F -> bivariate (fun z y => F z y ^+ n).
Proof. by move=> [P isF]; exists (P ^+ n) => z y; rewrite -isF /at_z rmorphX horner_exp. Qed.

Lemma bivariate_sum n (F : 'I_n -> R -> R -> R) :
  (forall i, bivariate (F i)) -> bivariate (fun z y => \sum_i F i z y).
Proof.
move=> /fin_all_exists[P isF]; exists (\sum_i P i) => z y.
by rewrite /at_z rmorph_sum horner_sum; apply: eq_bigr => i _; apply: isF.
Qed.

(** * Substitution *)

Definition compose (f : point -> R) (s : var -> ypoly) : ypoly :=
  Epsilon.epsilon (inhabits 0)
    (fun P => forall z y, (at_z z P).[y] = f (fun v => (at_z z (s v)).[y])).

Lemma composeE f s z y : polynomial f ->
  (at_z z (compose f s)).[y] = f (fun v => (at_z z (s v)).[y]).
Proof.
move=> pf; suff /(Epsilon.epsilon_spec (inhabits 0)) :
  bivariate (fun z y => f (fun v => (at_z z (s v)).[y])) by apply.
elim: pf => [c|v|*|*]; [exact: bivariate_constant | by exists (s v) | |].
  exact: bivariate_add.
exact: bivariate_mul.
Qed.

Lemma family_compose f (s : R -> var -> ypoly) :
  polynomial f -> (forall v, family (s^~ v)) -> family (fun t => compose f (s t)).
Proof.
move=> + each; elim=> [c|v|g h pg G ph H|g h pg G ph H].
- apply: eq_family (family_cst c%:P%:P) => t; apply: ypoly_ext => z y.
  by rewrite composeE ?value_z ?hornerC //; constructor.
- by apply: eq_family (each v) => t; apply: ypoly_ext => z y; rewrite composeE //; constructor.
- apply: eq_family (familyD G H) => t; apply: ypoly_ext => z y.
  by rewrite value_add !composeE //; constructor.
apply: eq_family (familyM G H) => t; apply: ypoly_ext => z y.
by rewrite value_mul !composeE //; constructor.
Qed.

(** * The lowest term *)

Lemma laz_split P : exists T, P = ('X^(content P))%:P * (map_poly polyC (laz P) + 'X%:P * T).
Proof.
exists (map_poly (fun c : zpoly => \poly_(j < size c) c`_(j + (content P).+1)) P).
apply/polyP => i; rewrite coefCM coefD coefCM coef_map coef_map_id0 /=; last first.
  by apply/polyP => j; rewrite coef_poly !coef0 if_same.
apply/polyP => j; rewrite coefXnM; case: ltnP => [|late]; first exact: coef_lt_content.
rewrite coefD coefC coefXM coef_laz coef_poly -{1}(subnK late); case: (j - _)%N => [|n] /=.
  by rewrite addr0.
by rewrite add0r addSnnS; case: ltnP => // far; rewrite nth_default // (leq_trans far) ?leq_addr.
Qed.

Lemma laz_unique P n (L : {poly R}) F : L != 0 -> bivariate F ->
  (forall z y, (at_z z P).[y] = z ^+ n * (L.[y] + z * F z y)) -> laz P = L.
Proof.
move=> L0 [T isF] lowest; have is_P : P = ('X^n)%:P * (map_poly polyC L + 'X%:P * T).
  apply: ypoly_ext => z y; rewrite lowest !(value_mul, value_add, value_z) hornerXn hornerX isF.
  by congr (_ * (_.[y] + _)); apply/polyP => i; rewrite coef_at_z coef_map hornerC.
have at_n i : P`_i`_n = L`_i.
  by rewrite is_P coefCM coefXnM ltnn subnn !coefD coefCM coefXM coef_map coefC addr0.
suff is_n : content P = n by apply/polyP => i; rewrite coef_laz is_n.
apply: (@content_eq _ _ (size L).-1) => [|i j early];
  first by rewrite at_n -lead_coefE lead_coef_eq0.
by rewrite is_P coefCM coefXnM early.
Qed.

(** The order of P(z^B, a + z) has two digits in base [B], if [B] is above the degree in [y]. *)
Lemma last_digit B a P (g : zpoly) : P != 0 -> (size P <= B)%N ->
  (forall z, g.[z] = (at_z (z ^+ B) P).[a + z]) ->
  g != 0 /\ ord g = (B * content P + \mu_a (laz P))%N.
Proof.
rewrite -laz_eq0 => L0 narrow is_g; set m := \mu_a _; have [u ua is_L] := mu_spec a L0.
have digit : (m < B)%N.
  apply: leq_trans narrow; apply: leq_trans (size_poly _ _ : (size (laz P) <= _)%N).
  by rewrite -(size_exp_XsubC m a) dvdp_leq // root_mu.
have [T is_P] := laz_split P; pose shift : {poly R} := a%:P + 'X.
pose rest := (map_poly (comp_poly 'X^B) T).[shift].
have is_rest z : rest.[z] = (at_z (z ^+ B) T).[a + z].
  rewrite -horner_evalE -horner_map -map_poly_comp /= [horner_eval z _]hornerD hornerC hornerX.
  by congr (_.[_]); apply: eq_map_poly => c; rewrite /= !horner_evalE horner_comp hornerXn.
have {}is_g : g = 'X^(B * content P + m) * ((u \Po shift) + 'X * ('X^(B - m.+1) * rest)).
  apply: poly_ext => z; rewrite is_g {1}is_P !(value_mul, value_add, value_z) -is_rest.
  have -> : at_z (z ^+ B) (map_poly polyC (laz P)) = laz P.
    by apply/polyP => i; rewrite coef_at_z coef_map hornerC.
  rewrite {1}is_L -/m !(hornerXn, horner_exp, horner_comp, hornerM, hornerD, hornerN, hornerC,
    hornerX).
  rewrite [a + z - a]addrC addKr exprD exprM -[in z ^+ B * _](subnK digit) exprD exprS.
  by move: (z ^+ B ^+ _) (z ^+ m) (z ^+ (B - m.+1)) u.[_] rest.[z] => *; ring.
have lowest : g`_(B * content P + m) != 0.
  rewrite is_g coefXnM ltnn subnn coefD coefXM addr0 -horner_coef0 horner_comp.
  by rewrite hornerD hornerC hornerX addr0.
split; first by apply: contra_neq lowest => ->; rewrite coef0.
by apply: ord_eq lowest _ => j early; rewrite is_g coefXnM early.
Qed.
