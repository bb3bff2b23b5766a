(** Sets of signs. A relation such as [<= 0] is the set of signs that satisfy it. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Variant signs := SNever | SLt | SEq | SLe | SGt | SNe | SGe | SAny.

Definition has_negative s := match s with SLt | SLe | SNe | SAny => true | _ => false end.
Definition has_zero s := match s with SEq | SLe | SGe | SAny => true | _ => false end.
Definition has_positive s := match s with SGt | SNe | SGe | SAny => true | _ => false end.

Definition signs_of (negative zero positive : bool) : signs :=
  match negative, zero, positive with
  | false, false, false => SNever | true, false, false => SLt
  | false, true, false => SEq | true, true, false => SLe
  | false, false, true => SGt | true, false, true => SNe
  | false, true, true => SGe | true, true, true => SAny
  end.

Definition signs_eqb s t :=
  match s, t with
  | SNever, SNever | SLt, SLt | SEq, SEq | SLe, SLe => true
  | SGt, SGt | SNe, SNe | SGe, SGe | SAny, SAny => true
  | _, _ => false
  end.

Lemma signs_eqP : Equality.axiom signs_eqb.
Proof. by do 2!case; constructor. Qed.

Canonical signs_eqType := EqType signs (EqMixin signs_eqP).

Definition signs_and s t :=
  signs_of (has_negative s && has_negative t) (has_zero s && has_zero t)
           (has_positive s && has_positive t).

Definition signs_or s t :=
  signs_of (has_negative s || has_negative t) (has_zero s || has_zero t)
           (has_positive s || has_positive t).

Definition signs_not s := signs_of (~~ has_negative s) (~~ has_zero s) (~~ has_positive s).

Definition meets s t := if signs_and s t is SNever then false else true.

Definition signs_when (condition : bool) s := if condition then s else SNever.

(** The signs that an opposite, a product, a sum and a power can have. *)
Definition signs_opp s := signs_of (has_positive s) (has_zero s) (has_negative s).

Definition signs_mul s t :=
  signs_or (signs_or (signs_when (has_positive s) t) (signs_when (has_negative s) (signs_opp t)))
           (signs_when (has_zero s && meets t SAny) SEq).

Definition signs_add s t :=
  if meets (signs_and s SNe) (signs_opp t) then SAny
  else signs_or (signs_and s t) (signs_or (signs_when (has_zero s) t) (signs_when (has_zero t) s)).

Definition signs_pow s (exponent : nat) :=
  if exponent is 0%N then SGt
  else if odd exponent then s else signs_and (signs_or s (signs_opp s)) SGe.

(** Whether a number with one of these signs satisfies [relation], if that is settled. *)
Definition satisfies s relation : option bool :=
  if meets s (signs_not relation) then (if meets s relation then None else Some false)
  else Some true.

(** * Meaning *)

Definition has_sign (s : signs) (x : R) : bool :=
  match s with
  | SNever => false | SLt => x < 0 | SEq => x == 0 | SLe => x <= 0
  | SGt => 0 < x | SNe => x != 0 | SGe => 0 <= x | SAny => true
  end.

(** The one sign that a number has. *)
Definition sign_of (x : R) : signs := if x < 0 then SLt else if x == 0 then SEq else SGt.

Variant sign_of_spec (x : R) : signs -> Prop :=
| SignNegative of x < 0 : sign_of_spec x SLt
| SignZero of x = 0 : sign_of_spec x SEq
| SignPositive of 0 < x : sign_of_spec x SGt.

Lemma sign_ofP x : sign_of_spec x (sign_of x).
Proof. by rewrite /sign_of; case: ltgtP; constructor. Qed.

Lemma sign_of_lt0 x : x < 0 -> sign_of x = SLt.
Proof. by rewrite /sign_of => ->. Qed.

Lemma sign_of0 : sign_of 0 = SEq.
Proof. by rewrite /sign_of ltxx eqxx. Qed.

Lemma sign_of_gt0 x : 0 < x -> sign_of x = SGt.
Proof. by rewrite /sign_of; case: ltgtP. Qed.

Lemma has_signE s x : has_sign s x = meets (sign_of x) s.
Proof. by rewrite /sign_of; case: s => /=; case: (ltgtP x 0). Qed.

Lemma has_sign_of x : has_sign (sign_of x) x.
Proof. by rewrite has_signE; case: sign_ofP. Qed.

Lemma sign_of_opp x : sign_of (- x) = signs_opp (sign_of x).
Proof. by rewrite /sign_of oppr_lt0 oppr_eq0; case: ltgtP. Qed.

Lemma sign_of_mul x y : sign_of (x * y) = signs_mul (sign_of x) (sign_of y).
Proof.
have positive a : 0 < a -> sign_of (a * y) = sign_of y.
  by move=> a0; rewrite /sign_of pmulr_rlt0 // mulf_eq0 gt_eqF.
case: (sign_ofP x) => [x0|->|/positive->]; last by case: sign_ofP.
  by rewrite -[x]opprK mulNr sign_of_opp positive ?oppr_gt0 //; case: sign_ofP.
by rewrite mul0r sign_of0; case: sign_ofP.
Qed.

Lemma has_sign_and s t x : has_sign (signs_and s t) x = has_sign s x && has_sign t x.
Proof. by rewrite !has_signE; case: sign_ofP; case: s; case: t. Qed.

Lemma has_sign_or s t x : has_sign (signs_or s t) x = has_sign s x || has_sign t x.
Proof. by rewrite !has_signE; case: sign_ofP; case: s; case: t. Qed.

Lemma has_sign_not s x : has_sign (signs_not s) x = ~~ has_sign s x.
Proof. by rewrite !has_signE; case: sign_ofP; case: s. Qed.

Lemma has_sign_opp s x : has_sign (signs_opp s) x = has_sign s (- x).
Proof. by rewrite !has_signE sign_of_opp; case: sign_ofP; case: s. Qed.

(** A factor that is not zero moves into the relation. *)
Lemma has_sign_scale s c x : c != 0 -> has_sign s (c * x) = has_sign (signs_mul s (sign_of c)) x.
Proof.
rewrite !has_signE sign_of_mul; case: (sign_ofP c) => [_ _|->|_ _]; rewrite ?eqxx //.
all: by case: sign_ofP; case: s.
Qed.

Lemma has_sign_mul s t x y : has_sign s x -> has_sign t y -> has_sign (signs_mul s t) (x * y).
Proof. by rewrite !has_signE sign_of_mul; do 2!case: sign_ofP => _; case: s => //; case: t. Qed.

Lemma has_sign_add s t x y : has_sign s x -> has_sign t y -> has_sign (signs_add s t) (x + y).
Proof.
have: has_sign (signs_add (sign_of x) (sign_of y)) (x + y).
  case: (sign_ofP x) => [x0|->|x0]; case: (sign_ofP y) => [y0|->|y0] //=;
    rewrite ?addr0 ?add0r //; last exact: addr_gt0.
  by rewrite -[0]addr0 ltr_add.
by rewrite !has_signE; do 3!case: sign_ofP => _ //; move=> _; case: s => //; case: t.
Qed.

Lemma has_sign_pow s x exponent : has_sign s x -> has_sign (signs_pow s exponent) (x ^+ exponent).
Proof.
suff power : sign_of (x ^+ exponent) = signs_pow (sign_of x) exponent.
  by rewrite !has_signE power /signs_pow; case: {power}exponent => [|n]; last case: ifP => _;
    case: sign_ofP; case: s.
elim: exponent => [|n IH]; first by rewrite sign_of_gt0 ?ltr01.
by rewrite exprS sign_of_mul {}IH; case: n => [|n] /=; last case: (odd n); case: sign_ofP.
Qed.

Lemma satisfies_sound s relation value x :
  has_sign s x -> satisfies s relation = Some value -> has_sign relation x = value.
Proof. by rewrite !has_signE; case: sign_ofP => _; case: s => //; case: relation => // _ []. Qed.
