(** Interval arithmetic on integers. The caller keeps track of the binary point. *)
From Coq Require Import ZArith.
From Coq Require RIneq.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Signs Integers.
Set Implicit Arguments.
Unset Strict Implicit.
Import Rdefinitions (IZR) RIneq (IZR_le, IZR_lt, lt_0_IZR, mult_IZR, succ_IZR).
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Ball.
Context {Int : Integers}.

(** * Floors and shifts *)

Definition itwo := iadd ione ione.

Definition floor_of (n : integer) (x : R) := ival n <= x < ival n + 1.

Lemma floor_of_div (n : integer) (a b : Z) :
  to_Z n = Z.div a b -> 0 < IZR b -> floor_of n (IZR a / IZR b).
Proof.
move=> quotient b0; rewrite /floor_of ler_pdivl_mulr // ltr_pdivr_mulr // /ival quotient.
move/RltP/lt_0_IZR: b0 => b0; rewrite ![_ * IZR b]mulrC; apply/andP; split.
  by apply/RleP; rewrite -[_ * _]mult_IZR; apply/IZR_le/Z.mul_div_le.
by apply/RltP; rewrite -[_ + 1]succ_IZR -[_ * _]mult_IZR; apply/IZR_lt/Z.mul_succ_div_gt.
Qed.

Lemma floor_divmod a b : 0 < ival b -> floor_of (idivmod a b).1 (ival a / ival b).
Proof.
move=> b0; apply: (floor_of_div _ b0); rewrite /Z.div -to_Z_divmod // => zero.
by rewrite /ival zero ltxx in b0.
Qed.

(** The number of binary digits after the point. *)
Record precision := Precision { bits : integer; bits_ge0 : Z.le Z0 (to_Z bits) }.

(** What stands for 1 at a precision. *)
Definition scale (p : precision) : R := IZR (Z.pow 2 (to_Z (bits p))).

Definition shift_up p a := ishiftl a (bits p).
Definition shift_down p a := ishiftr a (bits p).

Lemma scale_gt0 p : 0 < scale p.
Proof. exact/RltP/IZR_lt/Z.pow_pos_nonneg/bits_ge0. Qed.

Lemma ival_shift_up p a : ival (shift_up p a) = ival a * scale p.
Proof. by rewrite /ival to_Z_shiftl ?Z.shiftl_mul_pow2 ?mult_IZR //; apply: bits_ge0. Qed.

Lemma floor_shift_down p a : floor_of (shift_down p a) (ival a / scale p).
Proof.
by apply: floor_of_div (scale_gt0 p); rewrite to_Z_shiftr ?Z.shiftr_div_pow2 //; apply: bits_ge0.
Qed.

Fact digits_ge0 n : Z.le Z0 (to_Z (of_nat n)).
Proof. by rewrite to_Z_nat; apply: Nat2Z.is_nonneg. Qed.

Definition digits (n : nat) := Precision (@digits_ge0 n).

Fact twice_ge0 p : Z.le Z0 (to_Z (iadd (bits p) (bits p))).
Proof. by rewrite to_Z_add; apply: Z.add_nonneg_nonneg; apply: bits_ge0. Qed.

Definition twice p := Precision (@twice_ge0 p).

Lemma scale_twice p : scale (twice p) = scale p * scale p.
Proof. by rewrite /scale /= to_Z_add Z.pow_add_r ?mult_IZR //; apply: bits_ge0. Qed.

(** * Balls *)

Record ball := Ball { centre : integer; radius : integer }.

Definition contains (b : ball) (x : R) := `|x - ival (centre b)| <= ival (radius b).

Definition exactly c := Ball c izero.

Definition spanning (low high : integer) : ball :=
  let middle := ishiftr (iadd low high) ione in
  let left_part := isub middle low in
  let right_part := isub high middle in
  Ball middle (if iltb left_part right_part then right_part else left_part).

(** The sign that all its members have, or [SAny]. *)
Definition ball_sign b : signs :=
  if iltb (radius b) (iabs (centre b)) then isign (centre b)
  else if ieqb (radius b) izero then SEq else SAny.

Definition ball_add a b := Ball (iadd (centre a) (centre b)) (iadd (radius a) (radius b)).

Definition ball_scale c b := Ball (imul c (centre b)) (imul (iabs c) (radius b)).

(** Each of the two shifts is off by less than one. *)
Definition ball_mul p (x : ball) : ball -> ball :=
  let greatest := iadd (iabs (centre x)) (radius x) in
  fun b =>
    let error := iadd (imul (iabs (centre b)) (radius x)) (imul greatest (radius b)) in
    Ball (shift_down p (imul (centre b) (centre x))) (iadd (shift_down p error) itwo).

Lemma contains_exactly c : contains (exactly c) (ival c).
Proof. by rewrite /contains /= subrr normr0 ival0. Qed.

Lemma contains_spanning low high x : ival low <= x <= ival high -> contains (spanning low high) x.
Proof.
case/andP=> above under; rewrite /contains /spanning /=; set middle := ishiftr _ _.
have: `|x - ival middle| <= Num.max (ival (isub middle low)) (ival (isub high middle)).
  rewrite le_maxr !ival_sub; case: (lerP x (ival middle)) => _.
    by rewrite ler_add2l ler_opp2 above.
  by rewrite ler_add2r under orbT.
by rewrite iltbE; case: ltP.
Qed.

Lemma ball_signP b x : contains b x -> ball_sign b = SAny \/ ball_sign b = sign_of x.
Proof.
rewrite /contains /ball_sign iltbE ieqbE isignE ival_abs ival0; move: (ival (centre b)) => c near.
case: ltP => [far|small]; last first.
  case: eqP near small => [->|]; last by left.
  by rewrite !normr_le0 subr_eq0 => /eqP-> /eqP->; right; rewrite sign_of0.
right; have := le_lt_trans near far; case: (sign_ofP c) => [c0|->|c0].
- by rewrite (ltr0_norm c0) ltr_distl subrr => /andP[_ /sign_of_lt0].
- by rewrite normr0 normr_lt0.
- by rewrite (gtr0_norm c0) ltr_distl subrr => /andP[/sign_of_gt0].
Qed.

Lemma contains_add a b x y : contains a x -> contains b y -> contains (ball_add a b) (x + y).
Proof.
rewrite /contains /= !ival_add opprD addrACA => ax by_.
exact: le_trans (ler_norm_add _ _) (ler_add ax by_).
Qed.

Lemma contains_scale c b x : contains b x -> contains (ball_scale c b) (ival c * x).
Proof. by rewrite /contains /= !ivalE -mulrBr normrM; apply: ler_wpmul2l. Qed.

Lemma contains_mul p a b x y :
  contains a (x * scale p) -> contains b y -> contains (ball_mul p a b) (y * x).
Proof.
rewrite /contains /ball_mul /=; set X := x * _ => ax by_.
set error := iadd (imul _ _) _; set product := imul (centre b) _.
have near : `|y * X - ival product| <= ival error.
  rewrite !ivalE -[y in y * X](subrK (ival (centre b))) mulrDl -addrA -mulrBr addrC.
  apply: le_trans (ler_norm_add _ _) (ler_add _ _); rewrite normrM; first exact: ler_wpmul2l.
  rewrite mulrC; apply: ler_pmul => //; rewrite -ler_subl_addl.
  exact: le_trans (ler_sub_dist _ _) ax.
have /andP[_ /ltW error_up] := floor_shift_down p error.
have /andP[down /ltW up] := floor_shift_down p product.
apply: le_trans (ler_dist_add (ival product / scale p) _ _) _.
rewrite ival_add [ival itwo]ival_add ival1 addrA; apply: ler_add; last first.
  by rewrite ger0_norm ?subr_ge0 // ler_subl_addl.
apply: le_trans error_up; rewrite ler_pdivl_mulr ?scale_gt0 //.
by rewrite -[E in _ * E](gtr0_norm (scale_gt0 p)) -normrM mulrBl divfK ?gt_eqF ?scale_gt0 // -mulrA.
Qed.

(** * Polynomials with balls for coefficients *)

(** The balls contain the coefficients, by rising degree. *)
Definition outlines (bs : seq ball) (f : {poly R}) :=
  forall i, contains (nth (exactly izero) bs i) f`_i.

Lemma outlines_nil f : outlines [::] f <-> f = 0.
Proof.
split=> [all|-> i]; last by rewrite nth_nil coef0 -ival0; apply: contains_exactly.
apply/polyP => i; have := all i.
by rewrite nth_nil coef0 /contains /= ival0 subr0 normr_le0 => /eqP.
Qed.

Lemma outlines_cons b bs c f : contains b c -> outlines bs f -> outlines (b :: bs) (f * 'X + c%:P).
Proof. by move=> first rest [|i]; rewrite -cons_poly_def coef_cons //=. Qed.

Lemma outlines_ind (P : seq ball -> {poly R} -> Prop) :
  P [::] 0 ->
  (forall b bs c f, contains b c -> outlines bs f -> P bs f -> P (b :: bs) (f * 'X + c%:P)) ->
  forall bs f, outlines bs f -> P bs f.
Proof.
move=> nil cons; elim=> [f /outlines_nil-> //|b bs IH f all].
have rest : outlines bs (Poly (behead f)).
  by move=> i; rewrite coef_Poly nth_behead; apply: (all i.+1).
suff -> : f = Poly (behead f) * 'X + (f`_0)%:P by apply: cons (all 0%N) rest (IH _ rest).
by apply/polyP => -[|i]; rewrite -cons_poly_def coef_cons //= coef_Poly nth_behead.
Qed.

(** Horner's rule at a ball of precision [p]. The value is in the scale of the coefficients. *)
Definition ball_horner p (coefficients : seq ball) (x : ball) : ball :=
  let times_x := ball_mul p x in
  let fix sum bs :=
    match bs with
    | [::] => exactly izero
    | b :: rest => if rest is [::] then b else ball_add (times_x (sum rest)) b
    end in
  sum coefficients.

Lemma contains_horner p bs f a x :
  outlines bs f -> contains a (x * scale p) -> contains (ball_horner p bs a) f.[x].
Proof.
move=> + ax; move: bs f; apply: outlines_ind => [|b bs c f bc].
  by rewrite horner0 -ival0; apply: contains_exactly.
rewrite hornerMXaddC; case: bs => [/outlines_nil-> _|b' bs _ rest].
  by rewrite horner0 mul0r add0r.
exact: contains_add (contains_mul ax rest) bc.
Qed.

End Ball.

Arguments ball_sign : simpl never.
Arguments ball_horner : simpl never.
