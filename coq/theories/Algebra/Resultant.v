(** Resultants by Collins's subresultant sequence. Each division is tested as it is made, so the
    theory of subresultants is not needed: only how each step changes Sylvester's determinant. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring zify.
From Certqe Require Import Points Integers Polynomial Coefficients Division Generic Sylvester.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Resultant.
Context {Int : Integers}.
Variable v : var.
Implicit Types (p q r a b g h : mpoly) (e : point).

(** [g ^ k / h ^ (k - 1)]. *)
Definition power_ratio g h k := if k is k.+1 then divide (ppow g k.+1) (ppow h k) else Some h.

Fixpoint subresultants fuel a b g h : option mpoly :=
  if degree v b == 0%N then power_ratio b h (degree v a)
  else if fuel is fuel.+1 then
    let gap := (degree v a - degree v b)%N in
    match divide (pseudo_remainder v a b) (pmul g (ppow h gap)),
          power_ratio (leading v b) h gap with
    | Some next, Some h =>
        if [&& below v.+1 next, (degree v next <= degree v b)%N & below v h]
        then subresultants fuel b next (leading v b) h else None
    | _, _ => None
    end
  else None.

(** Up to its sign. *)
Definition resultant p q :=
  if (degree v p < degree v q)%N then subresultants (degree v q) q p pone pone
  else subresultants (degree v p) p q pone pone.

(** The resultant of [p] and [q] in [v] is a constant, not zero, times [r]. *)
Definition check_resultant p q r : bool :=
  if [&& height p == v.+1 & below v.+1 q] then
    if resultant p q is Some s then peqb (normalise s).1 (normalise r).1 else false
  else false.

Definition check_discriminant p r : bool := check_resultant p (derivative v p) r.

(** * Correctness *)

Definition sylvester_at p q e := sylvester (degree v p) (degree v q) (along e v p) (along e v q).

Lemma power_ratio_sound g h k r e : power_ratio g h k = Some r ->
  peval e r * peval e h ^+ k = peval e g ^+ k * peval e h.
Proof.
case: k => [[<-]|k /divide_sound/(_ e)]; first by rewrite mulrC.
by rewrite !peval_pow => ->; rewrite exprS; ring.
Qed.

Lemma generically_leading b : below v.+1 b -> (0 < degree v b)%N ->
  generically (fun e => peval e (leading v b) != 0).
Proof.
move=> low positive; apply/(generically_nonzero (polynomial_peval _))/is_zeroPn.
move: positive; rewrite is_zero_leading /degree coefficients_outer // ltn_predRL size_outer.
by case: (b) => -[].
Qed.

(** The powers that one step of the sequence brings in cancel. *)
Lemma powers_cancel (r s s' l g h h' : R) n k gap : l != 0 -> h != 0 -> (k <= n.+1)%N ->
  h' * h ^+ gap = l ^+ gap * h ->
  (l ^+ gap.+1) ^+ n.+1 * s = l ^+ (gap + n.+1 - k) * (g * h ^+ gap) ^+ n.+1 * s' ->
  r * l ^+ k * h' ^+ n.+1 = s' * h' -> r * g ^+ n.+1 * h ^+ (gap + n.+1) = s * h.
Proof.
move=> l0 h0 low /(canRL (mulfK (expf_neq0 _ h0))) is_h' /(canRL (mulKf _))->;
  last by rewrite !expf_neq0.
have h'0 : h' != 0 by rewrite is_h' !mulf_neq0 ?invr_eq0 ?expf_neq0.
rewrite [h' ^+ _]exprSr mulrA => /(mulIf h'0) <-; rewrite is_h' -addnBA // !exprD.
have -> : l ^+ (n.+1 - k) = l ^+ n.+1 / l ^+ k by rewrite -{2}(subnK low) exprD mulfK ?expf_neq0.
rewrite [l ^+ gap.+1]exprS !exprMn exprVn !exprS.
have [lg hg] := (expf_neq0 gap l0, expf_neq0 gap h0).
move: (l ^+ gap) (h ^+ gap) lg hg => a b a0 b0.
move: (expf_neq0 n a0) (expf_neq0 n b0) (expf_neq0 n l0) (expf_neq0 k l0).
move: (a ^+ n) (b ^+ n) (l ^+ n) (l ^+ k) (g ^+ n) (h ^+ n) => *.
by field; do ![apply/andP; split].
Qed.

Lemma subresultants_sound fuel a b g h r :
  below v.+1 a -> below v.+1 b -> below v g -> below v h -> (degree v b <= degree v a)%N ->
  subresultants fuel a b g h = Some r ->
  generically (fun e => peval e h != 0 ->
    `|peval e r| * `|peval e g| ^+ degree v b * `|peval e h| ^+ degree v a =
    `|sylvester_at a b e| * `|peval e h|).
Proof.
elim/ltn_ind: fuel a b g h => fuel IH a b g h low_a low_b low_g low_h falling.
have [constant|positive] := posnP (degree v b).
  have -> : subresultants fuel a b g h = power_ratio b h (degree v a)
    by case: (fuel) => /=; rewrite constant.
  move=> ratio; apply: generically_always => e _; have := size_along e v b.
  rewrite /sylvester_at constant mulr1 -normrX -!normrM (power_ratio_sound e ratio) => short.
  by rewrite sylvester_constant // -(along_eval e v b) {1}(size1_polyC short) hornerC.
case: fuel IH => [|fuel] IH /=; rewrite gtn_eqF //; set gap := (degree v a - degree v b)%N.
case divided: divide => [next|//]; case ratio: power_ratio => [h'|//].
case: and3P => // -[low_next falls low_h'] /IH
  - /(_ (ltnSn _) low_b low_next (leading_below low_b) low_h' falls).
move/generically_mp; apply; apply: generically_mp (generically_leading low_b positive) _.
apply: generically_always => e l0 later h0; have is_h' := power_ratio_sound e ratio.
have {}/later : peval e h' != 0.
  by have := mulf_neq0 (expf_neq0 gap l0) h0; rewrite -is_h' mulf_eq0 => /norP[].
have [_ _ [Q]] := pseudo_remainder_sound e low_a low_b.
have -> : along e v (pseudo_remainder v a b) = (peval e g * peval e h ^+ gap) *: along e v next.
  apply: alongP => x; rewrite hornerZ along_horner (divide_sound divided) peval_mul peval_pow.
  by rewrite (below_update _ _ low_g) (below_update _ _ low_h).
have size_b : size (along e v b) = (degree v b).+1.
  apply/eqP; rewrite eqn_leq size_along ltnNge /=; apply: contra l0 => short.
  by rewrite -coef_along_leading // nth_default.
move/(sylvester_step (introT andP (conj falls falling)) (size_along _ _ _) size_b
  (size_along _ _ _)).
rewrite -!/(sylvester_at _ _ e) coef_along_leading // subSn // -/gap normrM !normrX
  -(subnK falling) -/gap.
move: falls; rewrite -(prednK positive) => falls; apply: powers_cancel; rewrite ?normr_eq0 //.
by rewrite -!normrX -!normrM is_h'.
Qed.

Lemma polynomial_sylvester_entry p q i j :
  polynomial (fun e => sylvester_mx (degree v p) (degree v q) (along e v p) (along e v q) i j).
Proof.
have shifted k s : polynomial (fun e => ('X^k * along e v s)`_j).
  apply: polynomial_ext
    (polynomial_peval (if (j < k)%N then pzero else nth pzero (coefficients v s) (j - k))) _.
  by move=> e; rewrite coefXnM coef_along; case: ifP; rewrite ?peval0.
case side: (i < degree v q)%N.
  by apply: polynomial_ext (shifted i p) _ => e; rewrite mxE /sylvester_row side.
by apply: polynomial_ext (shifted (i - degree v q)%N q) _ => e; rewrite mxE /sylvester_row side.
Qed.

Lemma resultant_sound p q r : below v.+1 p -> below v.+1 q -> resultant p q = Some r ->
  exists c, forall e, peval e r = c * sylvester_at p q e.
Proof.
move=> low_p low_q found.
apply: generically_same_norm (polynomial_peval r)
  (polynomial_det (@polynomial_sylvester_entry p q)) _.
move: found; rewrite /resultant; case: ltnP => [/ltnW|] falling /subresultants_sound.
all: move=> /(_ _ _ isT isT falling)/generically_mp; apply=> //; apply: generically_always => e.
all: rewrite peval1 normr1 !expr1n !mulr1 => /(_ (oner_neq0 _))-> //.
exact: sylvester_swap.
Qed.

Lemma check_resultant_multiple p q r : check_resultant p q r ->
  [/\ below v.+1 p, (0 < degree v p)%N & exists c, forall e, peval e r = c * sylvester_at p q e].
Proof.
rewrite /check_resultant; case: andP => // -[tall low_q]; case found: resultant => [s|//] same.
have low_p : below v.+1 p by rewrite /below (eqP tall).
split=> //; first by rewrite /degree coefficients_outer // ltn_predRL size_outer.
have [c is_s] := resultant_sound low_p low_q found.
have [[a [a0 _ of_s]] [b [_ _ of_r]]] := (normalise_sound s, normalise_sound r).
by exists (b / a * c) => e; rewrite -mulrA -is_s of_s of_r (peqb_eval e same) mulrA divfK.
Qed.

Theorem check_resultant_sound p q r :
  check_resultant p q r -> in_ideal (peval^~ p) (peval^~ q) (peval^~ r).
Proof.
case/check_resultant_multiple => _ positive [c is_r]; set m := degree v p; set n := degree v q.
have first : (0 < n + m)%N by rewrite ltn_addl.
pose weight i e := cofactor (sylvester_mx m n (along e v p) (along e v q)) i (Ordinal first).
pose part (side : bool) e :=
  c * \sum_(i < n + m) ((i < n)%N == side)%:R *
    (weight i e * e v ^+ (if side then val i else i - n)%N).
have parts side : polynomial (part side).
  apply/polynomial_scale/polynomial_sum => i; apply/polynomial_scale/polynomial_mul.
    exact/polynomial_cofactor/polynomial_sylvester_entry.
  exact/polynomial_exp/polynomial_variable.
exists (part true), (part false); split=> // e; rewrite is_r -!mulrA -mulrDr; congr (_ * _).
rewrite -[RHS](@coefficient_mx_combination _ _ (Ordinal first) (e v)) // => [|i].
  rewrite !mulr_suml -big_split; apply: eq_bigr => i _; rewrite -/(weight i e) /sylvester_row /=.
  by case: ifP => _; rewrite hornerM hornerXn along_eval /= ?mul0r ?mul1r ?addr0 ?add0r mulrA.
by apply: size_sylvester_row; apply: size_along.
Qed.

(** Each entry of the last column is a multiple of the leading coefficient. *)
Lemma last_column_of_discriminant p (n := degree v (derivative v p)) i :
  below v.+1 p -> (0 < degree v p)%N -> (i < n + degree v p)%N -> exists k, forall e,
  (sylvester_row n (along e v p) (along e v (derivative v p)) i)`_(n + degree v p).-1 =
  peval e (leading v p) * k.
Proof.
move=> low positive inside; rewrite /sylvester_row.
have top e j : (degree v p <= j)%N ->
  (along e v p)`_j = peval e (leading v p) * (j == degree v p)%:R.
  case: ltngtP => // [beyond|<-] _; last by rewrite coef_along_leading ?mulr1.
  by rewrite mulr0 nth_default // (leq_trans (size_along _ _ _)).
have close : (degree v p <= n.+1)%N.
  have [e] := generically_somewhere (generically_leading low positive); apply: contraNT.
  rewrite -ltnNge -ltn_predRL => /(leq_trans (size_along e _ _))/(nth_default 0)/eqP.
  by rewrite along_derivative coef_deriv prednK // coef_along_leading // mulrn_eq0 gtn_eqF.
case: ltnP => side; eexists=> e; rewrite coefXnM ifF; try lia.
  by rewrite top //; lia.
by rewrite along_derivative coef_deriv top -?mulrnAr //; lia.
Qed.

Theorem check_discriminant_sound p r : check_discriminant p r ->
  in_ideal (peval^~ p) (peval^~ (derivative v p)) (peval^~ r) /\
  is_factor (peval^~ (leading v p)) (peval^~ r).
Proof.
move=> checked; split; first exact: check_resultant_sound.
have [low positive [c is_r]] := check_resultant_multiple checked.
set q := derivative v p in is_r; set k := (degree v q + degree v p)%N.
have final : (k.-1 < k)%N by rewrite prednK // ltn_addl.
have /fin_all_exists[ratio column] (i : 'I_k) :=
  last_column_of_discriminant low positive (ltn_ord i).
exists (fun e => c * \sum_i ratio i *
  cofactor (sylvester_mx (degree v p) (degree v q) (along e v p) (along e v q)) i (Ordinal final)).
  apply/polynomial_scale/polynomial_sum => i.
  exact/polynomial_scale/polynomial_cofactor/polynomial_sylvester_entry.
move=> e; rewrite is_r mulrCA [in RHS]mulr_sumr /sylvester_at /sylvester
  (expand_det_col _ (Ordinal final)).
by apply/congr1/eq_bigr => i _; rewrite mxE column -mulrA.
Qed.

End Resultant.
