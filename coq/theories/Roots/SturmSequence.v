(** Checks a Sturm sequence over a point, and counts the real roots by it. *)
From mathcomp Require Import all_ssreflect all_algebra qe_rcf_th Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Division.
From Certqe Require Import Isolation Euclid Sturm.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section SturmSequence.
Context {Int : Integers}.
Variables (sign : mpoly -> result signs) (v : var).

(** [c] is a negative multiple of the remainder of [a] by [b]. The pseudo-remainder is the
    remainder times a power of the leading coefficient of [b]. *)
Definition check_member (a b c : mpoly) (sign_b sign_c : signs) : result unit :=
  let? r := trim sign v (pseudo_remainder v a b) in
  let? sign_r := sign (leading v r) in
  let sign_power := signs_pow sign_b ((degree v a).+1 - degree v b) in
  require signs_mul sign_r sign_power == signs_opp sign_c else NotSturm in
  let? skew := trim sign v (psub (pmul r (leading v c)) (pmul c (leading v r))) in
  guard (is_zero skew) NotSturm.

(** Adds what [a] and [b] contribute to the count of the [later] members, which starts from the sign
    of [c]. The signs are those of the leading coefficients. *)
Definition step (a b c : mpoly) (sign_a sign_b : signs) (later : signs -> result integer) :=
  require (sign_b != SEq) && (degree v b < degree v a)%N else NotSturm in
  let? sign_c := sign (leading v c) in
  let? _ := check_member a b c sign_b sign_c in
  let? count := later sign_c in
  Ok (if odd (degree v a - degree v b)
      then (if sign_a == sign_b then iadd count ione else isub count ione) else count).

(** The changes of sign in [a, b, rest] at minus infinity, less those at plus infinity. *)
Fixpoint changes_lost (a b : mpoly) (sign_a sign_b : signs) (rest : seq mpoly) : result integer :=
  if rest is c :: rest then
    step a b c sign_a sign_b (fun sign_c => changes_lost b c sign_b sign_c rest)
  else step a b pzero sign_a sign_b (fun _ => Ok izero).

(** The number of real roots, if [f], its derivative and [rest] are a Sturm sequence. *)
Definition sturm (f : mpoly) (rest : seq mpoly) : result integer :=
  let slope := derivative v f in
  let? sign_f := sign (leading v f) in
  let? sign_slope := sign (leading v slope) in
  changes_lost f slope sign_f sign_slope rest.

(** * Correctness *)

Variable e : point.
Hypothesis exact : tells_signs sign e.
Notation lead p := (peval e (leading v p)).
Notation over := (along e v).

Lemma check_member_sound a b c : below v.+1 a -> below v.+1 b -> below v.+1 c ->
  lead b != 0 -> (lead c = 0 -> over c = 0) ->
  sure (check_member a b c (sign_of (lead b)) (sign_of (lead c)))
       (fun _ => exists2 k, 0 < k & over c = - k *: (over a %% over b)).
Proof.
move=> low_a low_b low_c lead_b lead_c; have [tight_b nonzero] := trimmed_by_lead low_b lead_b.
apply: sure_bind (trim_sound exact (p := _)) _ => r [tight_r].
rewrite along_pseudo_remainder //; set n := (_ - _)%N => is_r.
apply: sure_bind (@exact _) _ => _ ->; apply: sure_require => /eqP signs.
apply: sure_bind (trim_sound exact (p := _)) _ => skew [_ is_skew] _ /sure_guard.
move/(along_is_zero v e).
rewrite is_skew along_sub !along_mul !(along_below e (leading_below _)) //; last exact: tight_r.1.
rewrite ![_ * _%:P]mulrC !mul_polyC is_r scalerA => /subr0_eq multiple.
have power0 : lead b ^+ n != 0 by rewrite expf_neq0.
have {}signs : sign_of (lead r * lead b ^+ n) = sign_of (- lead c).
  by rewrite sign_of_mul sign_of_pow sign_of_opp.
have [zero|r0] := eqVneq (lead r) 0.
  exists 1; rewrite ?ltr01 // lead_c; last first.
    by apply/eqP; rewrite -oppr_eq0 -sign_of_eq0 -signs zero mul0r sign_of0.
  move/eqP: zero; rewrite -trimmed_lead // lead_coef_eq0 is_r scaler_eq0 (negPf power0).
  by move/eqP->; rewrite scaler0.
exists (- lead c * lead b ^+ n / lead r); last first.
  by rewrite !mulNr opprK mulrC -scalerA multiple scalerK.
rewrite -(pmulr_lgt0 _ (_ : 0 < lead r ^+ 2)) ?exprn_even_gt0 // expr2 mulrA divfK // -mulrA.
rewrite -[_ < _]/(has_sign SGt _) has_signE sign_of_mul -signs [_ * lead r]mulrC.
by have := mulf_neq0 r0 power0; rewrite -sign_of_eq0; case: sign_ofP.
Qed.

Lemma cross_by_leads a b : below v.+1 a -> below v.+1 b -> lead a != 0 -> lead b != 0 ->
  (degree v b < degree v a)%N -> crossR (over a * over b) =
  if odd (degree v a - degree v b) then (if sign_of (lead a) == sign_of (lead b) then 1 else -1)
  else 0.
Proof.
move=> low_a low_b a0 b0 /ltnW falls.
have [tight_a /negPf nonzero_a] := trimmed_by_lead low_a a0.
have [tight_b /negPf nonzero_b] := trimmed_by_lead low_b b0.
rewrite cross_mul ?trimmed_eq0 ?nonzero_a ?nonzero_b // !trimmed_lead // !trimmed_size //.
rewrite nonzero_a nonzero_b addnS /= negbK oddB // oddD sgzM /sign_of /sgz.
by rewrite (negPf a0) (negPf b0); case: (lead a < 0); case: (lead b < 0).
Qed.

Lemma step_sound a b c later : all (below v.+1) [:: a; b; c] -> lead a != 0 ->
  (lead b != 0 -> sure (later (sign_of (lead c)))
     (fun count => (lead c = 0 -> over c = 0) /\ ival count = (cindexR (over c) (over b))%:~R)) ->
  sure (step a b c (sign_of (lead a)) (sign_of (lead b)) later)
       (fun count => lead b != 0 /\ ival count = (cindexR (over b) (over a))%:~R).
Proof.
case/and4P=> low_a low_b low_c _ a0 rest.
apply: sure_require; rewrite sign_of_eq0 => /andP[b0 falls].
apply: sure_bind (@exact _) _ => _ ->; case member: check_member => [[]|//].
apply: sure_bind (rest b0) _ => count [lead_c is_count].
have [k k0 is_c] := check_member_sound low_a low_b low_c b0 lead_c member.
have [tight nonzero] := trimmed_by_lead low_b b0.
apply: sure_ok; split=> //; rewrite (index_step _ k0 is_c) ?trimmed_eq0 // cross_by_leads //.
by rewrite addrC rmorphD /= -is_count; case: odd; first case: ifP; rewrite ?ivalE ?addr0.
Qed.

Lemma changes_lost_sound a b rest : all (below v.+1) [:: a, b & rest] -> lead a != 0 ->
  sure (changes_lost a b (sign_of (lead a)) (sign_of (lead b)) rest)
       (fun count => lead b != 0 /\ ival count = (cindexR (over b) (over a))%:~R).
Proof.
elim: rest a b => [|c rest IH] a b /= /and3P[low_a low_b low_rest] a0.
  apply: step_sound => //= [|_]; first by rewrite low_a low_b.
  apply: sure_ok; rewrite (@along_is_zero _ v e pzero) ?cindexR0p ?ival0 //.
  by apply/is_zeroP => ?; apply: peval0.
apply: step_sound => //= [|b0 count /IH[] //=].
  by case/andP: low_rest => ->; rewrite low_a low_b.
  by rewrite low_b.
by move/eqP.
Qed.

Theorem sturm_sound f rest listed : trimmed e v f -> ~~ is_zero f -> all (below v.+1) rest ->
  sure (sturm f rest) (fun count => ival count <= listed%:R -> at_most listed (over f)).
Proof.
move=> tight nonzero low_rest; do 2!apply: sure_bind (@exact _) _ => _ ->.
move=> count /changes_lost_sound[||_ ->]; rewrite /= ?below_derivative ?tight.1 ?tight.2 //.
rewrite along_derivative -[listed%:R]/(listed%:Z%:~R) ler_int => few roots distinct zeros.
by rewrite -lez_nat (le_trans _ few) // index_counts_roots ?trimmed_eq0.
Qed.

End SturmSequence.
