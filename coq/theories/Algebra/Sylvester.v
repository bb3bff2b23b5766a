(** Sylvester's determinant at formal degrees, and how Euclid's algorithm changes its magnitude. *)
From mathcomp Require Import all_ssreflect all_fingroup all_algebra Rstruct zify.
From Certqe Require Import Points.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Implicit Types (a b q r : {poly R}) (rows : nat -> {poly R}).

Definition coefficient_mx k rows : 'M[R]_k := \matrix_(i, j) (rows i)`_j.

(** [n] shifts of [a], then shifts of [b]. *)
Definition sylvester_row n a b i := if (i < n)%N then 'X^i * a else 'X^(i - n) * b.

(** For [a] of degree at most [m], and [b] of degree at most [n]. *)
Definition sylvester_mx m n a b := coefficient_mx (n + m) (sylvester_row n a b).
Definition sylvester m n a b := \det (sylvester_mx m n a b).

Lemma coefficient_mx_reorder k rows rows' (place : nat -> nat) :
  (forall i, (i < k)%N -> (place i < k)%N /\ rows' i = rows (place i)) ->
  (forall i j, (i < k)%N -> (j < k)%N -> place i = place j -> i = j) ->
  `|\det (coefficient_mx k rows')| = `|\det (coefficient_mx k rows)|.
Proof.
move=> placed distinct; pose s (i : 'I_k) := Ordinal (proj1 (placed _ (ltn_ord i))).
have s_inj : injective s by move=> i j [/distinct same]; apply/val_inj/same.
have -> : coefficient_mx k rows' = row_perm (perm s_inj) (coefficient_mx k rows).
  by apply/matrixP => i j; rewrite !mxE permE (proj2 (placed _ (ltn_ord i))).
by rewrite row_permE det_mulmx det_perm normrMsign.
Qed.

Lemma sylvester_swap m n a b : `|sylvester m n a b| = `|sylvester n m b a|.
Proof.
rewrite /sylvester /sylvester_mx addnC.
apply: (@coefficient_mx_reorder _ _ _ (fun i => if i < n then i + m else i - n)%N).
  move=> i inside; rewrite /sylvester_row; case: (ltnP i n) => side; (split; first lia).
    by rewrite ltnNge leq_addl addnK.
  by rewrite ifT //; lia.
by move=> i j; case: (ltnP i n); case: (ltnP j n); lia.
Qed.

Lemma size_sylvester_row m n a b i : (size a <= m.+1)%N -> (size b <= n.+1)%N -> (i < n + m)%N ->
  (size (sylvester_row n a b i) <= n + m)%N.
Proof.
rewrite /sylvester_row => short_a short_b inside; case: ltnP => side.
all: by apply: leq_trans (size_mul_leq _ _) _; rewrite size_polyXn; lia.
Qed.

(** Only the last row has an entry in the last column. *)
Lemma sylvester_drop m n a b : (size a <= m.+1)%N -> (size b <= n.+1)%N ->
  sylvester m.+1 n a b = b`_n * sylvester m n a b.
Proof.
move=> short_a short_b; rewrite /sylvester /sylvester_mx addnS (expand_det_col _ ord_max).
rewrite big_ord_recr /= big1 => [|i _]; last first.
  by rewrite mxE /= nth_default ?mul0r // size_sylvester_row.
rewrite add0r mxE /= {1}/sylvester_row ltnNge leq_addr /= addKn coefXnM ltnNge leq_addl addnK /=.
rewrite /cofactor -signr_odd oddD addbb mul1r; congr (_ * \det _).
by apply/matrixP => i j; rewrite !mxE !lift_max.
Qed.

Lemma sylvester_drops k m n a b : (size a <= m.+1)%N -> (size b <= n.+1)%N ->
  sylvester (k + m) n a b = b`_n ^+ k * sylvester m n a b.
Proof.
move=> short_a short_b; elim: k => [|k IH]; first by rewrite mul1r.
by rewrite addSn sylvester_drop ?IH ?exprS ?mulrA //; lia.
Qed.

Lemma sylvester_constant m a b : (size b <= 1)%N -> sylvester m 0 a b = b`_0 ^+ m.
Proof.
move=> constant; rewrite -[sylvester m 0 a b]/(sylvester m 0 0 b) -{1}[m]addn0.
by rewrite sylvester_drops ?size_poly0 // /sylvester det_mx00 mulr1.
Qed.

Lemma sylvester_scale m n c a b : sylvester m n (c *: a) b = c ^+ n * sylvester m n a b.
Proof.
pose scales := \row_(i < n + m) if (i < n)%N then c else 1.
rewrite /sylvester; have -> : sylvester_mx m n (c *: a) b = diag_mx scales *m sylvester_mx m n a b.
  apply/matrixP => i j; rewrite mul_diag_mx !mxE /sylvester_row.
  by case: ifP => _; rewrite ?mul1r // -scalerAr coefZ.
rewrite det_mulmx det_diag big_split_ord /= [X in _ * X * _]big1 ?mulr1 => [|i _].
  by rewrite (eq_bigr (fun _ => c)) ?prodr_const ?card_ord // => i _; rewrite mxE /= ltn_ord.
by rewrite mxE /= ltnNge leq_addr.
Qed.

(** Multiples of the rows of [b] are added to those of [a]. *)
Lemma sylvester_reduce m n c q a b : (size q + n <= m.+1)%N ->
  sylvester m n (c *: a + q * b) b = c ^+ n * sylvester m n a b.
Proof.
move=> short; pose band k p := \matrix_(i < k, j < n + m) ('X^i * p : {poly R})`_j.
have stacked p : sylvester_mx m n p b = col_mx (band n p) (band m b).
  by apply/matrixP => i j; rewrite !mxE /sylvester_row; case: splitP => k ->; rewrite mxE ?addKn.
pose shifts := \matrix_(i < n, j < m) ('X^i * q)`_j.
rewrite /sylvester !stacked.
suff -> : band n (c *: a + q * b) = c *: band n a + shifts *m band m b.
  rewrite -mul_scalar_mx -[X in col_mx _ X]mul1mx -[X in col_mx _ X]add0r -(mul0mx _ (band n a)).
  by rewrite -mul_block_col det_mulmx det_ublock det1 det_scalar mulr1.
apply/matrixP => i j; rewrite !mxE mulrDr coefD -scalerAr coefZ; congr (_ + _).
have spelt : 'X^i * q = \poly_(k < m) ('X^i * q)`_k.
  apply/polyP => k; rewrite coef_poly; case: ltnP => // far; rewrite nth_default //.
  by apply: leq_trans (size_mul_leq _ _) _; rewrite size_polyXn; have := ltn_ord i; lia.
rewrite mulrA spelt poly_def mulr_suml coef_sum; apply: eq_bigr => k _.
by rewrite !mxE -scalerAl coefZ.
Qed.

(** One step of Euclid's algorithm, from [a] and [b] to [b] and [r]. *)
Lemma sylvester_step m n k c d q a b r :
  (k <= n <= m)%N -> (size a <= m.+1)%N -> size b = n.+1 -> (size r <= k.+1)%N ->
  c *: a = q * b + d *: r ->
  `|c| ^+ n * `|sylvester m n a b| = `|b`_n| ^+ (m - k) * `|d| ^+ n * `|sylvester n k b r|.
Proof.
move=> falling short_a size_b short_r divided.
have short_dr : (size (d *: r) <= k.+1)%N by apply: leq_trans (size_scale_leq _ _) _.
have short_q : (size (- q) + n <= m.+1)%N.
  rewrite size_opp; have [->|q0] := eqVneq q 0; first by rewrite size_poly0; lia.
  have : (size (c *: a - d *: r)%R <= m.+1)%N.
    rewrite (leq_trans (size_add _ _)) // geq_max size_opp (leq_trans (size_scale_leq _ _)) //=.
    by apply: leq_trans short_dr _; lia.
  by rewrite divided addrK size_mul // -?size_poly_gt0 size_b // addnS.
rewrite -normrX -normrM -(sylvester_reduce _ _ _ short_q) divided mulNr addrC addKr.
rewrite -{1}(@subnK k m) ?sylvester_drops ?size_b //; last lia.
by rewrite sylvester_scale !normrM !normrX mulrA (sylvester_swap n).
Qed.

(** By Cramer's rule, the determinant is a combination of the rows. *)
Lemma coefficient_mx_combination k rows (first : 'I_k) x :
  first = 0%N :> nat -> (forall i, (i < k)%N -> (size (rows i) <= k)%N) ->
  \sum_(i < k) cofactor (coefficient_mx k rows) i first * (rows i).[x] =
    \det (coefficient_mx k rows).
Proof.
move=> is_first short; set M := coefficient_mx k rows; pose powers := \col_(j < k) x ^+ j.
have := congr1 (fun A : 'M_k => (A *m powers) first ord0) (mul_adj_mx M).
rewrite /= mul_scalar_mx -mulmxA !mxE is_first mulr1 => <-; apply: eq_bigr => i _.
by rewrite !mxE (horner_coef_wide _ (short _ (ltn_ord i))); under [in RHS]eq_bigr do rewrite !mxE.
Qed.
