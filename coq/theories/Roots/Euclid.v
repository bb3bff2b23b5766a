(** Euclid's algorithm on polynomials in [v] over a point, of which only signs can be asked. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Division.
From Certqe Require Import Certificate Fractions Isolation.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Euclid.
Context {Int : Integers}.
Implicit Types (p q d : mpoly) (e : point).

Definition tells_signs (sign : mpoly -> result signs) e :=
  forall p, sure (sign p) (fun s => s = sign_of (peval e p)).

(** It keeps its degree in [v], its greatest variable, over the point. *)
Definition trimmed e v p := below v.+1 p /\ (peval e (leading v p) == 0) = is_zero p.

Variables (sign : mpoly -> result signs) (v : var).

Fixpoint drop_zeros (falling : seq mpoly) : result (seq mpoly) :=
  if falling is c :: rest then
    let? s := sign c in if s == SEq then drop_zeros rest else Ok falling
  else Ok [::].

(** Drops the leading coefficients that vanish at the point. *)
Definition trim p : result mpoly :=
  require below v.+1 p else Misplaced in
  let? falling := drop_zeros (rev (outer v p)) in Ok (of_coefficients v (rev falling)).

(** A non-zero multiple of the remainder over the point. Exact division is much the cheaper, since
    its numbers do not grow. *)
Definition remainder p d : result mpoly :=
  if divide p d is Some _ then Ok pzero else trim (pseudo_remainder v p d).

(** A non-zero multiple of the quotient, where [d] divides [p] over the point. *)
Definition quotient p d : option mpoly :=
  if divide p d is Some q then Some q else
  let scaled := pmul p (ppow (leading v d) ((degree v p).+1 - degree v d)) in
  divide (psub scaled (pseudo_remainder v p d)) d.

Fixpoint common_divisor (fuel : nat) p q : result mpoly :=
  if is_zero q then Ok p
  else if fuel is fuel.+1 then
    let? r := remainder p q in common_divisor fuel q (normalise r).1
  else Err TooMuchWork.

Definition sign_above p (x : fraction) : result signs := sign (at_fraction v x p).

Definition changes_sign p (low high : fraction) : result bool :=
  let? first := sign_above p low in
  let? final := sign_above p high in Ok (signs_mul first final == SLt).

(** * Correctness *)

Variable e : point.

Lemma size_along_leading e' p : below v.+1 p ->
  (degree v p < size (along e' v p))%N = (peval e' (leading v p) != 0).
Proof.
move=> /(coef_along_leading e')<-; have := size_along e' v p; rewrite leq_eqVlt ltnS.
case/predU1P=> [full|short]; last by rewrite ltnNge short nth_default ?eqxx.
by rewrite -[in RHS](succnK (degree v p)) -full lead_coef_eq0 -size_poly_gt0 full leqnn.
Qed.

Lemma along_is_zero e' p : is_zero p -> along e' v p = 0.
Proof. by move=> zero; apply: alongP => x; rewrite horner0 is_zero_eval. Qed.

Lemma trimmed_size p : trimmed e v p ->
  size (along e v p) = if is_zero p then 0%N else (degree v p).+1.
Proof.
case=> low; case: ifP => [/along_is_zero-> _|_ lead]; first exact: size_poly0.
by apply/eqP; rewrite eqn_leq size_along size_along_leading // lead.
Qed.

Lemma trimmed_eq0 p : trimmed e v p -> (along e v p == 0) = is_zero p.
Proof. by rewrite -size_poly_eq0 => /trimmed_size->; case: is_zero. Qed.

Lemma trimmed_lead p : trimmed e v p -> lead_coef (along e v p) = peval e (leading v p).
Proof.
move=> tight; rewrite lead_coefE trimmed_size // -coef_along_leading; last by case: tight.
by case: ifP => // /along_is_zero->; rewrite !coef0.
Qed.

Lemma trimmed_by_lead p :
  below v.+1 p -> peval e (leading v p) != 0 -> trimmed e v p /\ ~~ is_zero p.
Proof.
move=> low lead; suff nonzero : ~~ is_zero p by rewrite /trimmed (negPf lead) (negPf nonzero).
by rewrite -(is_zero_leading v); apply/is_zeroPn; exists e.
Qed.

Lemma trimmed_by_size p : below v.+1 p ->
  (forall e', size (along e' v p) <= size (along e v p))%N -> trimmed e v p.
Proof.
move=> low longest; split=> //; rewrite -(is_zero_leading v).
apply/idP/idP => [|/is_zero_eval-> //]; apply: contraLR => /is_zeroPn[e'].
by rewrite -!size_along_leading // => /leq_trans; apply.
Qed.

Lemma trimmed_normalise p : trimmed e v p -> trimmed e v (normalise p).1 /\
  exists2 c, c != 0 & along e v (normalise p).1 = c *: along e v p.
Proof.
have [c [c0 _ multiple]] := normalise_sound p; move: (normalise p).1 multiple => q multiple tight.
have {}multiple e' : peval e' q = c^-1 * peval e' p by rewrite multiple mulKf.
have scaled e' : along e' v q = c^-1 *: along e' v p.
  by apply: alongP => x; rewrite hornerZ along_horner.
split; last by exists c^-1; rewrite ?invr_eq0.
apply: trimmed_by_size => [|e'].
  by case: tight => /belowP low _; apply/belowP => *; rewrite !multiple low.
rewrite !scaled !size_scale ?invr_eq0 // (trimmed_size tight).
by case: ifP => [/along_is_zero->|_]; rewrite ?size_poly0 ?size_along.
Qed.

Lemma along_pseudo_remainder p d : below v.+1 p -> trimmed e v d -> ~~ is_zero d ->
  along e v (pseudo_remainder v p d) =
  peval e (leading v d) ^+ ((degree v p).+1 - degree v d) *: (along e v p %% along e v d).
Proof.
move=> low tight nonzero; have [_ short [Q divided]] := pseudo_remainder_sound e low tight.1.
by rewrite -modpZl divided modp_addl_mul_small // (trimmed_size tight) (negPf nonzero).
Qed.

Lemma along_divide p d q : divide p d = Some q -> along e v p = along e v d * along e v q.
Proof. by move/divide_sound => product; apply: alongP => x; rewrite hornerM !along_horner. Qed.

Lemma quotient_sound p d q : below v.+1 p -> trimmed e v d -> ~~ is_zero d ->
  along e v d %| along e v p -> quotient p d = Some q ->
  exists2 c, c != 0 & along e v d * along e v q = c *: along e v p.
Proof.
move=> low tight nonzero /modp_eq0 divides; rewrite /quotient.
case exactly: divide => [q'|].
  by case=> <-; exists 1; rewrite ?oner_neq0 // scale1r -(along_divide exactly).
move/along_divide <-; rewrite along_sub along_pseudo_remainder // divides scaler0 subr0.
exists (peval e (leading v d) ^+ ((degree v p).+1 - degree v d)).
  by rewrite expf_neq0 ?tight.2.
rewrite along_mul mulrC along_below ?peval_pow ?mul_polyC //.
exact/below_pow/leading_below/tight.1.
Qed.

Hypothesis exact : tells_signs sign e.

Lemma trim_sound p : sure (trim p) (fun q => trimmed e v q /\ along e v q = along e v p).
Proof.
apply: sure_require => low; rewrite along_outer //.
elim/last_ind: (outer v p) (outer_below low) => [_|cs c IH low_all].
  apply: sure_ok; rewrite along_of_coefficients //; split=> //.
  by apply: trimmed_by_size => [|e']; rewrite ?below_of_coefficients ?along_of_coefficients.
rewrite rev_rcons /=; case: (sign c) (@exact c) => // _ /(_ _ erefl)-> /=; rewrite sign_of_eq0.
have last_coef : (poly_at e (rcons cs c))`_(size cs) = peval e c.
  by rewrite coef_poly_at nth_rcons ltnn eqxx.
case: eqP => [zero|nonzero].
  suff -> : poly_at e (rcons cs c) = poly_at e cs.
    by apply: IH; move: low_all; rewrite all_rcons => /andP[].
  apply/polyP => i; rewrite !coef_poly_at nth_rcons; case: ltnP => // /(nth_default pzero)->.
  by case: eqP; rewrite ?peval0.
apply: sure_ok; rewrite rev_cons revK along_of_coefficients //; split=> //.
apply: trimmed_by_size => [|e']; rewrite ?below_of_coefficients ?along_of_coefficients //.
rewrite (leq_trans (size_poly_at _ _)) // size_rcons ltnNge.
by apply/negP => /(nth_default 0); rewrite last_coef.
Qed.

Lemma remainder_sound p d : below v.+1 p -> trimmed e v d -> ~~ is_zero d ->
  sure (remainder p d) (fun r => trimmed e v r /\
    exists2 c, c != 0 & along e v r = c *: (along e v p %% along e v d)).
Proof.
move=> low tight nonzero; rewrite /remainder; case exactly: divide => [q|].
  have zero : is_zero pzero by apply/is_zeroP => ?; apply: peval0.
  apply: sure_ok; split; first by apply: trimmed_by_size => // e'; rewrite !along_is_zero.
  by exists 1; rewrite ?oner_neq0 // (along_divide exactly) modp_mulr scaler0 along_is_zero.
move=> r /trim_sound[tight_r ->]; rewrite along_pseudo_remainder //; split=> //.
by eexists; last reflexivity; rewrite expf_neq0 ?tight.2.
Qed.

(** At a root of the divisor, the remainder vanishes with the dividend. *)
Lemma remainder_roots p d : below v.+1 p -> trimmed e v d -> ~~ is_zero d ->
  sure (remainder p d) (fun r => trimmed e v r /\
    forall x, root (along e v d) x -> root (along e v r) x = root (along e v p) x).
Proof.
move=> low tight nonzero r /(remainder_sound low tight nonzero)[? [c c0 ->]]; split=> // x zero.
rewrite rootZ // !rootE [in RHS](divp_eq (along e v p) (along e v d)).
by rewrite hornerD hornerM (eqP zero) mulr0 add0r.
Qed.

Lemma common_divisor_sound fuel p q : below v.+1 p -> trimmed e v q ->
  sure (common_divisor fuel p q) (fun d =>
    forall x, root (along e v d) x -> root (along e v p) x /\ root (along e v q) x).
Proof.
elim: fuel p q => [|fuel IH] p q low tight /=; case: ifPn => [/along_is_zero->|nonzero] //.
1,2: by apply: sure_ok => x; rewrite root0.
apply: sure_bind (remainder_roots low tight nonzero) _ => r [+ same].
case/trimmed_normalise => next [c c0 scaled].
by move=> d /(IH _ _ tight.1 next) common x /common[root_q]; rewrite scaled rootZ // same.
Qed.

Lemma sign_above_sound p x : well_formed x ->
  sure (sign_above p x) (fun s => s = sign_of (along e v p).[fvalue x]).
Proof. by move=> good s /exact->; apply: at_fraction_sign. Qed.

Lemma changes_sign_sound p low high : well_formed low -> well_formed high ->
  sure (changes_sign p low high) (fun changes =>
    changes = ((along e v p).[fvalue low] * (along e v p).[fvalue high] < 0)).
Proof.
move=> good_low good_high; apply: sure_bind (sign_above_sound good_low) _ => _ ->.
apply: sure_bind (sign_above_sound good_high) _ => _ ->.
by apply: sure_ok; rewrite opposite_signs.
Qed.

End Euclid.
