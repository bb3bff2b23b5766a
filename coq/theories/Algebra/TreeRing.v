(** Sums and products of trees. Each recurs on the coefficients in the greatest variable. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring.
From Certqe Require Import Points Integers Tree.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** Combines like members, and keeps the rest of the longer list. *)
Definition overlay T (f : T -> T -> T) := fix overlay (xs ys : seq T) :=
  match xs, ys with
  | x :: xs', y :: ys' => f x y :: overlay xs' ys'
  | [::], _ => ys
  | _, [::] => xs
  end.

Section TreeRing.
Context {Int : Integers}.
Implicit Types (a b c t : tree) (cs : seq tree) (e : point).

(** The coefficients in [v], where no greater variable occurs. *)
Definition tree_outer v t :=
  if t is Powers main cs then (if main == v then cs else [:: t]) else [:: t].

Fixpoint drop_zeros cs :=
  if cs is c :: rest then
    match drop_zeros rest with
    | [::] => if tree_is_zero c then [::] else [:: c]
    | kept => c :: kept
    end
  else [::].

(** The coefficients must be in smaller variables. *)
Definition tree_nest v cs :=
  match (if tree_is_zero (last tree_zero cs) then drop_zeros cs else cs) with
  | [::] => tree_zero
  | [:: c] => c
  | kept => Powers v kept
  end.

Definition top_variable a b := (maxn (tree_height a) (tree_height b)).-1.

Fixpoint tree_add fuel a b {struct fuel} :=
  if (a, b) is (Constant x, Constant y) then Constant (iadd x y)
  else if tree_is_zero a then b
  else if tree_is_zero b then a
  else if fuel is fuel.+1 then
    let v := top_variable a b in
    tree_nest v (overlay (tree_add fuel) (tree_outer v a) (tree_outer v b))
  else a.

Definition convolve (add mul : tree -> tree -> tree) (ys : seq tree) := fix convolve xs :=
  if xs is x :: rest then
    let shifted := tree_zero :: convolve rest in
    if tree_is_zero x then shifted else overlay add (map (mul x) ys) shifted
  else [::].

Fixpoint tree_mul fuel a b {struct fuel} :=
  if (a, b) is (Constant x, Constant y) then Constant (imul x y)
  else if tree_is_zero b then b
  else if fuel is fuel.+1 then
    let v := top_variable a b in
    tree_nest v (convolve (tree_add fuel) (tree_mul fuel) (tree_outer v b) (tree_outer v a))
  else a.

(** * Correctness *)

(** Canonical, and in the variables below [n]. *)
Definition fits n t := canonical t && (tree_height t <= n)%N.

Definition sum_at e x cs := horner_rec (map (tree_eval e) cs) x.

Lemma sum_at_cons e x c cs : sum_at e x (c :: cs) = sum_at e x cs * x + tree_eval e c.
Proof. by []. Qed.

Lemma fits_le n n' t : fits n t -> (n <= n')%N -> fits n' t.
Proof. by rewrite /fits => /andP[-> low] /(leq_trans low). Qed.

Lemma tree_is_zero_eval e t : tree_is_zero t -> tree_eval e t = 0.
Proof. by case: t => //= c; rewrite ieqbE ival0 => /eqP. Qed.

Lemma tree_outer_eval e v t : sum_at e (e v) (tree_outer v t) = tree_eval e t.
Proof.
have single : sum_at e (e v) [:: t] = tree_eval e t by rewrite sum_at_cons mul0r add0r.
by case: t single => // main cs; rewrite /tree_outer; case: eqP => // ->.
Qed.

Lemma tree_outer_fits v t : fits v.+1 t -> all (fits v) (tree_outer v t).
Proof.
case: t => // main cs /andP[good low]; rewrite /tree_outer.
case: eqP => [<-|/eqP other]; first by case/and3P: good.
by rewrite /= /fits good /= ltn_neqAle other andbT.
Qed.

Lemma drop_zeros_eval e x cs : sum_at e x (drop_zeros cs) = sum_at e x cs.
Proof.
elim: cs => //= c cs; rewrite sum_at_cons => <-; case: drop_zeros => //.
by case: ifP => // /(tree_is_zero_eval e)->; rewrite mul0r addr0.
Qed.

Lemma drop_zeros_all (P : pred tree) cs : all P cs -> all P (drop_zeros cs).
Proof.
elim: cs => //= c cs IH /andP[Pc /IH]; case: drop_zeros => [|? ?] /=; rewrite ?Pc //.
by case: ifP; rewrite //= Pc.
Qed.

Lemma drop_zeros_last cs :
  (0 < size (drop_zeros cs))%N -> ~~ tree_is_zero (last tree_zero (drop_zeros cs)).
Proof. by elim: cs => //= c cs; case: drop_zeros => //=; case: ifP => //= ->. Qed.

Lemma tree_nest_eval e v cs : tree_eval e (tree_nest v cs) = sum_at e (e v) cs.
Proof.
rewrite /tree_nest; set kept := (if _ then _ else cs).
have <- : sum_at e (e v) kept = sum_at e (e v) cs
  by rewrite /kept; case: ifP; rewrite ?drop_zeros_eval.
by case: kept => [|c []] //; rewrite /= ?ival0 // sum_at_cons mul0r add0r.
Qed.

Lemma tree_nest_fits v cs : all (fits v) cs -> fits v.+1 (tree_nest v cs).
Proof.
rewrite /tree_nest => good; set kept := (if _ then _ else cs).
have : all (fits v) kept by rewrite /kept; case: ifP; rewrite ?drop_zeros_all.
have : (0 < size kept)%N -> ~~ tree_is_zero (last tree_zero kept).
  by rewrite /kept; case: ifP => [_|->] //; apply: drop_zeros_last.
case: kept => [|c [|c' rest]] // => [_ /andP[/fits_le-> //]|/(_ isT) leading each].
by apply/andP; split=> //; apply/and3P.
Qed.

(** [f] computes the operation [op] in the variables below [n]. *)
Definition computes n (f : tree -> tree -> tree) (op : R -> R -> R) :=
  forall a b, fits n a -> fits n b ->
  fits n (f a b) /\ forall e, tree_eval e (f a b) = op (tree_eval e a) (tree_eval e b).

Section Lists.
Variables (n : nat) (add mul : tree -> tree -> tree).
Hypothesis adds : computes n add +%R.

Lemma overlay_adds xs ys : all (fits n) xs -> all (fits n) ys ->
  all (fits n) (overlay add xs ys) /\
  forall e z, sum_at e z (overlay add xs ys) = sum_at e z xs + sum_at e z ys.
Proof.
elim: xs ys => [|x xs IH] ys; first by split=> // e z; rewrite add0r.
case: ys => [|y ys]; first by split=> // e z; rewrite addr0.
move=> /= /andP[/adds head /IH tail] /andP[/head[-> first] /tail[-> rest]].
by split=> // e z; rewrite !sum_at_cons first rest; ring.
Qed.

Hypothesis multiplies : computes n mul *%R.

Lemma map_multiplies x ys : fits n x -> all (fits n) ys ->
  all (fits n) (map (mul x) ys) /\
  forall e z, sum_at e z (map (mul x) ys) = tree_eval e x * sum_at e z ys.
Proof.
move=> /multiplies head; elim: ys => [|y ys IH]; first by split=> // e z; rewrite mulr0.
move=> /= /andP[/head[-> first] /IH[-> rest]].
by split=> // e z; rewrite !sum_at_cons first rest; ring.
Qed.

Lemma convolve_multiplies xs ys : all (fits n) xs -> all (fits n) ys ->
  all (fits n) (convolve add mul ys xs) /\
  forall e z, sum_at e z (convolve add mul ys xs) = sum_at e z xs * sum_at e z ys.
Proof.
move=> + good_ys; elim: xs => [|x xs IH]; first by split=> // e z; rewrite mul0r.
move=> /= /andP[good_x /IH[good rest]]; case: ifP => [zero|_].
  by split=> // e z; rewrite !sum_at_cons rest (tree_is_zero_eval e zero) /= ival0; ring.
have [good_row row] := map_multiplies good_x good_ys.
have [-> sum] := overlay_adds (ys := tree_zero :: _) good_row good.
by split=> // e z; rewrite sum row !sum_at_cons rest /= ival0; ring.
Qed.

End Lists.

Variant pair_spec n a b : Prop :=
| BothConstant x y of a = Constant x & b = Constant y
| SomeVariable (v := top_variable a b) of (v < n)%N & all (fits v) (tree_outer v a)
    & all (fits v) (tree_outer v b)
    & forall T (k : integer -> integer -> T) other,
      (if (a, b) is (Constant x, Constant y) then k x y else other) = other.

Lemma pairP n a b : fits n a -> fits n b -> pair_spec n a b.
Proof.
move=> /andP[good_a low_a] /andP[good_b low_b].
have [|positive] := posnP (maxn (tree_height a) (tree_height b)).
  move/eqP; rewrite -leqn0 geq_max {good_a good_b low_a low_b}.
  by case: a b => // x [] // y _; apply: BothConstant.
apply: SomeVariable; rewrite /top_variable ?tree_outer_fits /fits ?prednK ?good_a ?good_b //=.
- by rewrite geq_max low_a.
- exact: leq_maxl.
- exact: leq_maxr.
by case: (a) (b) positive => [?|? ?] [].
Qed.

Lemma tree_add_computes fuel n : (n <= fuel)%N -> computes n (tree_add fuel) +%R.
Proof.
elim/ltn_ind: fuel n => fuel IH n enough a b good_a good_b.
case: (pairP good_a good_b) => [x y -> ->|v low good_as good_bs mixed].
  by case: (fuel); split=> // e; rewrite /= ival_add.
case: fuel IH {enough}(leq_trans low enough) => // fuel IH enough; rewrite /= mixed -/v.
case: ifP => [zero|_]; first by split=> // e; rewrite (tree_is_zero_eval e zero) add0r.
case: ifP => [zero|_]; first by split=> // e; rewrite (tree_is_zero_eval e zero) addr0.
have [good sum] := overlay_adds (IH fuel (ltnSn _) v enough) good_as good_bs.
split; first exact: fits_le (tree_nest_fits good) low.
by move=> e; rewrite tree_nest_eval sum !tree_outer_eval.
Qed.

Lemma tree_mul_computes fuel n : (n <= fuel)%N -> computes n (tree_mul fuel) *%R.
Proof.
elim/ltn_ind: fuel n => fuel IH n enough a b good_a good_b.
case: (pairP good_a good_b) => [x y -> ->|v low good_as good_bs mixed].
  by case: (fuel); split=> // e; rewrite /= ival_mul.
case: fuel IH {enough}(leq_trans low enough) => // fuel IH enough; rewrite /= mixed -/v.
case: ifP => [zero|_]; first by split=> // e; rewrite (tree_is_zero_eval e zero) mulr0.
have adds := @tree_add_computes fuel v enough.
have [good product] := convolve_multiplies adds (IH fuel (ltnSn _) v enough) good_as good_bs.
split; first exact: fits_le (tree_nest_fits good) low.
by move=> e; rewrite tree_nest_eval product !tree_outer_eval.
Qed.

End TreeRing.
