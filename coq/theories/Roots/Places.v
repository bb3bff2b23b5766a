(** The places of a line: points and open intervals, disjoint and rising. *)
From Coq Require Import BinNat Nnat Epsilon.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Table Integers Certificate Fractions.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Places.
Context {Int : Integers}.
Implicit Types (a b : listed_root).

Definition low_end a := match a with RootAt x | RootIn x _ | RootOf _ x _ => x end.
Definition high_end a := match a with RootAt x | RootIn _ x | RootOf _ _ x => x end.
Definition is_point a := if a is RootAt _ then true else false.

Definition proper_place a :=
  [&& well_formed (low_end a), well_formed (high_end a)
    & is_point a || fraction_lt (low_end a) (high_end a)].

(** Intervals are open, so neighbours may touch unless both are points. *)
Definition before a b :=
  if is_point a && is_point b then fraction_lt (high_end a) (low_end b)
  else ~~ fraction_lt (low_end b) (high_end a).

Definition place_at (places : table listed_root) (place : nat) := get places (N.of_nat place).

(** * Meaning *)

Definition inside a (x : R) : bool :=
  if is_point a then x == fvalue (low_end a) else fvalue (low_end a) < x < fvalue (high_end a).

Definition precedes a b := forall x y, inside a x -> inside b y -> x < y.

Lemma proper_ends a : proper_place a -> ~~ is_point a -> fvalue (low_end a) < fvalue (high_end a).
Proof. by case/and3P=> ? ? /orP[->//|]; rewrite fraction_ltE. Qed.

Lemma proper_inhabited a : proper_place a -> exists x, inside a x.
Proof.
move/proper_ends; rewrite /inside; case: is_point => [_|/(_ isT) ordered]; first by eexists.
by exists ((fvalue (low_end a) + fvalue (high_end a)) / 2%:R); rewrite !midf_lt.
Qed.

Lemma before_precedes a b : proper_place a -> proper_place b -> before a b -> precedes a b.
Proof.
move=> /and3P[_ good_a _] /and3P[good_b _ _]; rewrite /before !fraction_ltE // -leNgt => + x y.
have point c : is_point c -> low_end c = high_end c by case: c.
rewrite /inside; case: (is_point a) (point a) => [->//|_]; case: (is_point b) => /= ordered.
- by move=> /eqP-> /eqP->.
- by move=> /eqP-> /andP[/(le_lt_trans ordered)].
- by move=> /andP[_ under] /eqP->; apply: lt_le_trans ordered.
by move=> /andP[_ under] /andP[/(le_lt_trans ordered)/(lt_trans under)].
Qed.

Record arranged (places : table listed_root) : Prop := Arranged {
  arranged_proper : forall i a, place_at places i = Some a -> proper_place a;
  arranged_rising : forall i j a b,
    (i < j)%N -> place_at places i = Some a -> place_at places j = Some b -> precedes a b }.

Lemma place_at_of_seq roots i : place_at (of_seq roots) i = List.nth_error roots i.
Proof. by rewrite /place_at get_of_seq Nat2N.id. Qed.

Lemma sorted_arranged roots :
  all proper_place roots -> sorted before roots -> arranged (of_seq roots).
Proof.
move=> proper rising; split=> [i a|i j a b]; rewrite !place_at_of_seq.
  elim: roots i proper {rising} => [|c roots IH] [|i] //= /andP[good /IH rest]; last exact: rest.
  by case=> <-.
elim: roots i j a proper rising => [|c roots IH] [|i] [|j] a //= /andP[good proper] rising;
  last exact: IH i j a proper (path_sorted rising).
move=> _ [<-]; case: roots IH proper rising => [|next roots IH proper]; first by case: j.
have /andP[good_next _] := proper; case/andP=> /(before_precedes good good_next) near rising.
case: j => [[<-] //|j /(IH 0%N j.+1 next proper rising isT erefl) far x y at_c at_b].
by have [z at_next] := proper_inhabited good_next; apply: lt_trans (near _ z _ _) (far _ _ _ _).
Qed.

Lemma inside_unique places i j a b x : arranged places ->
  place_at places i = Some a -> place_at places j = Some b -> inside a x -> inside b x -> i = j.
Proof.
case=> _ rising is_a is_b in_a in_b; case: (ltngtP i j) => // /rising.
  by move/(_ _ _ is_a is_b _ _ in_a in_b); rewrite ltxx.
by move/(_ _ _ is_b is_a _ _ in_b in_a); rewrite ltxx.
Qed.

(** One number from each place, continued past the last so that they rise for ever. *)
Lemma choose_numbers roots (wanted : nat -> R -> Prop) : arranged (of_seq roots) ->
  (forall i a, place_at (of_seq roots) i = Some a -> exists2 x, inside a x & wanted i x) ->
  exists2 theta : nat -> R, {homo theta : i j / (i < j)%N >-> i < j} &
    forall i a, place_at (of_seq roots) i = Some a -> inside a (theta i) /\ wanted i (theta i).
Proof.
case=> _ rising each; pose n := size roots.
have present i : (i < n)%N = place_at (of_seq roots) i.
  by rewrite place_at_of_seq /n; elim: (roots) i => [|a rest IH] [|i] //=; apply: IH.
pose fits i x := forall a, place_at (of_seq roots) i = Some a -> inside a x /\ wanted i x.
pose pick i := epsilon (inhabits 0) (fits i).
have picked i : fits i (pick i).
  apply: epsilon_spec; rewrite /fits.
  by case: place_at (each i) => [a /(_ _ erefl)[x]|_]; [exists x => _ [<-] | exists 0].
exists (fun i => if (i < n)%N then pick i else pick n.-1 + i.+1%:R); last first.
  by move=> i a is_a; rewrite present is_a; apply: picked.
apply: homo_ltn => [|i]; first exact: lt_trans.
case: (ltngtP i.+1 n) => [+|_|<-]; rewrite ?ltr_add2l ?ltr_nat ?ltr_addl ?ltr0n //.
move=> /[dup] /ltnW; rewrite !present.
case is_a: place_at => [a|//]; case is_b: place_at => [b|//] _ _.
exact: rising (ltnSn i) is_a is_b _ _ (picked _ _ is_a).1 (picked _ _ is_b).1.
Qed.

End Places.
