(** The integers of the tactics: trees of machine words, on which [vm_compute] is fast. *)
From Coq Require Import ZArith Uint63 List.
From Bignums Require Import BigZ.
From Certqe Require Import Integers.

(** A large integer is passed as its digits to the base 2⁶³, the highest first. *)
Definition of_limbs (negative : bool) (limbs : list int) : bigZ :=
  let append high low := BigN.add (BigN.shiftl high (BigN.N0 63%uint63)) (BigN.N0 low) in
  (if negative then BigZ.Neg else BigZ.Pos) (fold_left append limbs BigN.zero).

Definition bits (a : bigZ) : bigZ :=
  let magnitude := BigZ.to_N a in
  BigZ.Pos (if BigN.eqb magnitude BigN.zero then BigN.zero else BigN.succ (BigN.log2 magnitude)).

Lemma div_eucl_spec a b :
  (BigZ.to_Z (fst (BigZ.div_eucl a b)), BigZ.to_Z (snd (BigZ.div_eucl a b))) =
  Z.div_eucl (BigZ.to_Z a) (BigZ.to_Z b).
Proof. generalize (BigZ.spec_div_eucl a b). now destruct BigZ.div_eucl. Qed.

Definition big_integers : Integers := {|
  integer := bigZ;
  Integers.to_Z := BigZ.to_Z;
  Integers.of_Z := BigZ.of_Z;
  Integers.of_nat n := BigZ.of_Z (Z.of_nat n);
  izero := BigZ.zero;
  ione := BigZ.one;
  iadd := BigZ.add;
  isub := BigZ.sub;
  imul := BigZ.mul;
  iopp := BigZ.opp;
  iabs := BigZ.abs;
  icompare := BigZ.compare;
  idivmod := BigZ.div_eucl;
  ishiftl := BigZ.shiftl;
  ishiftr := BigZ.shiftr;
  igcd := BigZ.gcd;
  ibits := bits;
  to_of_Z := BigZ.spec_of_Z;
  to_Z_nat n := BigZ.spec_of_Z (Z.of_nat n);
  to_Z_zero := BigZ.spec_0;
  to_Z_one := BigZ.spec_1;
  to_Z_add := BigZ.spec_add;
  to_Z_sub := BigZ.spec_sub;
  to_Z_mul := BigZ.spec_mul;
  to_Z_opp := BigZ.spec_opp;
  to_Z_abs := BigZ.spec_abs;
  to_Z_compare := BigZ.spec_compare;
  to_Z_divmod a b _ := div_eucl_spec a b;
  to_Z_shiftl a n _ := BigZ.spec_shiftl a n;
  to_Z_shiftr a n _ := BigZ.spec_shiftr a n |}.
