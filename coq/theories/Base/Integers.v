(** The integers that the checker computes with. It is written once, for any implementation. *)
From Coq Require Import ZArith Reals.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Signs.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.

(** [igcd] and [ibits] only guide searches, so nothing is asked of them. *)
Class Integers := {
  integer : Type;
  to_Z : integer -> Z;
  of_Z : Z -> integer;
  of_nat : nat -> integer;
  izero : integer;
  ione : integer;
  iadd : integer -> integer -> integer;
  isub : integer -> integer -> integer;
  imul : integer -> integer -> integer;
  iopp : integer -> integer;
  iabs : integer -> integer;
  icompare : integer -> integer -> comparison;
  (** The floor of the quotient, and the remainder. *)
  idivmod : integer -> integer -> integer * integer;
  ishiftl : integer -> integer -> integer;
  ishiftr : integer -> integer -> integer;
  (** Not negative. *)
  igcd : integer -> integer -> integer;
  (** The number of binary digits of the magnitude. *)
  ibits : integer -> integer;

  to_of_Z n : to_Z (of_Z n) = n;
  to_Z_nat n : to_Z (of_nat n) = Z.of_nat n;
  to_Z_zero : to_Z izero = Z0;
  to_Z_one : to_Z ione = Zpos xH;
  to_Z_add a b : to_Z (iadd a b) = Z.add (to_Z a) (to_Z b);
  to_Z_sub a b : to_Z (isub a b) = Z.sub (to_Z a) (to_Z b);
  to_Z_mul a b : to_Z (imul a b) = Z.mul (to_Z a) (to_Z b);
  to_Z_opp a : to_Z (iopp a) = Z.opp (to_Z a);
  to_Z_abs a : to_Z (iabs a) = Z.abs (to_Z a);
  to_Z_compare a b : icompare a b = Z.compare (to_Z a) (to_Z b);
  to_Z_divmod a b : to_Z b <> Z0 ->
    (to_Z (idivmod a b).1, to_Z (idivmod a b).2) = Z.div_eucl (to_Z a) (to_Z b);
  to_Z_shiftl a n : Z.le Z0 (to_Z n) -> to_Z (ishiftl a n) = Z.shiftl (to_Z a) (to_Z n);
  to_Z_shiftr a n : Z.le Z0 (to_Z n) -> to_Z (ishiftr a n) = Z.shiftr (to_Z a) (to_Z n);
}.

(** The standard library's integers are one implementation. *)
Definition binary_integers : Integers.
Proof.
refine {| to_Z n := n; of_Z n := n; of_nat := Z.of_nat; izero := Z0; ione := Zpos xH;
          iadd := Z.add; isub := Z.sub; imul := Z.mul; iopp := Z.opp; iabs := Z.abs;
          icompare := Z.compare; idivmod := Z.div_eucl; ishiftl := Z.shiftl; ishiftr := Z.shiftr;
          igcd := Z.gcd; ibits n := if n is Z0 then Z0 else Z.succ (Z.log2 (Z.abs n)) |} => //.
abstract by move=> a b _; case: Z.div_eucl.
Defined.

Local Open Scope ring_scope.

Section Values.
Context {Int : Integers}.

Definition isign (a : integer) : signs :=
  match icompare a izero with Lt => SLt | Eq => SEq | Gt => SGt end.
Definition ieqb (a b : integer) : bool := if icompare a b is Eq then true else false.
Definition iltb (a b : integer) : bool := if icompare a b is Lt then true else false.
Definition ileb (a b : integer) : bool := if icompare a b is Gt then false else true.

(** The quotient, if it is exact. *)
Definition idivide (a b : integer) : option integer :=
  if ieqb b izero then None
  else let: (q, r) := idivmod a b in if ieqb r izero then Some q else None.

(** An integer as a real number. *)
Definition ival (a : integer) : R := IZR (to_Z a).

Lemma ival0 : ival izero = 0.
Proof. by rewrite /ival to_Z_zero. Qed.

Lemma ival1 : ival ione = 1.
Proof. by rewrite /ival to_Z_one. Qed.

Lemma ival_Z n : ival (of_Z n) = IZR n.
Proof. by rewrite /ival to_of_Z. Qed.

Lemma ival_nat n : ival (of_nat n) = n%:R.
Proof. by rewrite /ival to_Z_nat -INR_IZR_INZ; elim: n => // n IH; rewrite S_INR IH mulrSr. Qed.

Lemma ival_add a b : ival (iadd a b) = ival a + ival b.
Proof. by rewrite /ival to_Z_add plus_IZR. Qed.

Lemma ival_sub a b : ival (isub a b) = ival a - ival b.
Proof. by rewrite /ival to_Z_sub minus_IZR. Qed.

Lemma ival_mul a b : ival (imul a b) = ival a * ival b.
Proof. by rewrite /ival to_Z_mul mult_IZR. Qed.

Lemma ival_opp a : ival (iopp a) = - ival a.
Proof. by rewrite /ival to_Z_opp opp_IZR. Qed.

Lemma ival_abs a : ival (iabs a) = `|ival a|.
Proof. by rewrite /ival to_Z_abs abs_IZR. Qed.

Definition ivalE :=
  (ival0, ival1, ival_Z, ival_nat, ival_add, ival_sub, ival_mul, ival_opp, ival_abs).

Lemma icompareP a b :
  CompareSpec (ival a = ival b) (ival a < ival b) (ival b < ival a) (icompare a b).
Proof.
rewrite to_Z_compare /ival.
by case: Z.compare_spec => [->|/IZR_lt/RltP|/IZR_lt/RltP]; constructor.
Qed.

Lemma ieqbE a b : ieqb a b = (ival a == ival b).
Proof. by rewrite /ieqb; case: icompareP => [->|/lt_eqF|/gt_eqF]; rewrite ?eqxx. Qed.

Lemma iltbE a b : iltb a b = (ival a < ival b).
Proof. by rewrite /iltb; case: icompareP => [->|->|/lt_gtF]; rewrite ?ltxx. Qed.

Lemma ilebE a b : ileb a b = (ival a <= ival b).
Proof. by rewrite /ileb; case: icompareP => [->|/ltW|/lt_geF]; rewrite ?lexx. Qed.

Lemma isignE a : isign a = sign_of (ival a).
Proof.
by rewrite /isign; case: icompareP; rewrite ival0 => is_so;
  [rewrite is_so sign_of0 | rewrite sign_of_lt0 | rewrite sign_of_gt0].
Qed.

Lemma idivide_sound a b q : idivide a b = Some q -> ival a = ival b * ival q.
Proof.
rewrite /idivide ieqbE ival0; case: eqP => // b0.
have {}b0 : to_Z b <> Z0 by move=> zero; apply: b0; rewrite /ival zero.
have := Z_div_mod_full (to_Z a) _ b0; rewrite -(to_Z_divmod a b0).
case: idivmod => /= quotient rest [divided _]; rewrite ieqbE ival0; case: eqP => // exact [<-].
by rewrite {1}/ival divided plus_IZR mult_IZR -/(ival rest) exact Rplus_0_r.
Qed.

End Values.
