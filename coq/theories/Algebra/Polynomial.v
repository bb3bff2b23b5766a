(** Polynomials over the integers in any number of variables, known by their values. *)
From Coq Require Import BinNums BinInt.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Integers Tree TreeRing.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Polynomial.
Context {Int : Integers}.

Record mpoly := MPoly { tree_of : tree; tree_canonical : canonical tree_of }.
Implicit Types (p q : mpoly) (ps : seq mpoly) (e : point).

Definition peval e p : R := tree_eval e (tree_of p).

(** One more than the main variable, which is the greatest. *)
Definition height p := tree_height (tree_of p).
Definition main_variable p : option var := if tree_of p is Powers v _ then Some v else None.

(** All its variables are less than [n]. *)
Definition below (n : nat) p := (height p <= n)%N.

Definition as_constant p := if tree_of p is Constant c then Some c else None.
Definition is_zero p := tree_is_zero (tree_of p).

Lemma below_fits n p : below n p -> fits n (tree_of p).
Proof. by rewrite /fits tree_canonical. Qed.

Lemma below_height p : below (height p) p.
Proof. exact: leqnn. Qed.

Lemma below_le n n' p : below n p -> (n <= n')%N -> below n' p.
Proof. exact: leq_trans. Qed.

Lemma as_constant_eval e p c : as_constant p = Some c -> peval e p = ival c.
Proof. by case: p => -[] // ? ? [<-]. Qed.

Lemma is_zero_eval e p : is_zero p -> peval e p = 0.
Proof. exact: tree_is_zero_eval. Qed.

(** * The ring *)

Definition pconst (c : integer) := @MPoly (Constant c) isT.
Definition pzero := pconst izero.
Definition pone := pconst ione.

Fact variable_canonical v : canonical (Powers v [:: tree_zero; Constant ione]).
Proof. by rewrite /= ieqbE ival0 ival1 oner_neq0. Qed.

Definition pvar v := MPoly (variable_canonical v).

Section Operation.
Variables (f : nat -> tree -> tree -> tree) (op : R -> R -> R).
Hypothesis correct : forall fuel n, (n <= fuel)%N -> computes n (f fuel) op.

Fact operation_spec p q (result := f (maxn (height p) (height q)) (tree_of p) (tree_of q)) :
  canonical result /\ forall e, tree_eval e result = op (peval e p) (peval e q).
Proof.
have [||/andP[]] // :=
  correct (leqnn (maxn (height p) (height q))) (a := tree_of p) (b := tree_of q).
  exact/below_fits/leq_maxl.
exact/below_fits/leq_maxr.
Qed.

End Operation.

Definition padd p q := MPoly (proj1 (operation_spec tree_add_computes p q)).
Definition pmul p q := MPoly (proj1 (operation_spec tree_mul_computes p q)).
Definition pscale (c : integer) p := if ieqb c ione then p else pmul (pconst c) p.
Definition popp p := pscale (iopp ione) p.
Definition psub p q := padd p (popp q).
Definition ppow p (exponent : nat) := if exponent is n.+1 then iter n (pmul^~ p) p else pone.
Definition pproduct ps := if ps is p :: rest then foldl pmul p rest else pone.

Lemma peval_const e c : peval e (pconst c) = ival c.
Proof. by []. Qed.

Lemma peval0 e : peval e pzero = 0.
Proof. exact: ival0. Qed.

Lemma peval1 e : peval e pone = 1.
Proof. exact: ival1. Qed.

Lemma peval_var e v : peval e (pvar v) = e v.
Proof. by rewrite /peval /= ival0 ival1 mul0r add0r mul1r addr0. Qed.

Lemma peval_add e p q : peval e (padd p q) = peval e p + peval e q.
Proof. exact: (operation_spec tree_add_computes p q).2. Qed.

Lemma peval_mul e p q : peval e (pmul p q) = peval e p * peval e q.
Proof. exact: (operation_spec tree_mul_computes p q).2. Qed.

Lemma peval_scale e c p : peval e (pscale c p) = ival c * peval e p.
Proof. by rewrite /pscale ieqbE ival1; case: eqP => [->|_]; rewrite ?mul1r ?peval_mul. Qed.

Lemma peval_opp e p : peval e (popp p) = - peval e p.
Proof. by rewrite peval_scale !ivalE mulN1r. Qed.

Lemma peval_sub e p q : peval e (psub p q) = peval e p - peval e q.
Proof. by rewrite peval_add peval_opp. Qed.

Lemma peval_pow e p exponent : peval e (ppow p exponent) = peval e p ^+ exponent.
Proof.
by case: exponent => [|n]; [apply: peval1 | elim: n => //= n IH; rewrite peval_mul IH -exprSr].
Qed.

Lemma peval_product e ps : peval e (pproduct ps) = \prod_(p <- ps) peval e p.
Proof.
case: ps => [|p ps] /=; first by rewrite big_nil peval1.
rewrite big_cons; elim: ps p => [|q ps IH] p /=; first by rewrite big_nil mulr1.
by rewrite IH big_cons peval_mul mulrA.
Qed.

(** * Coefficients in the greatest variable *)

Fixpoint pack (cs : seq tree) : all canonical cs -> seq mpoly :=
  match cs with
  | [::] => fun _ => [::]
  | c :: rest => fun good => MPoly (proj1 (elimT andP good)) :: pack (proj2 (elimT andP good))
  end.

Fact outer_canonical v p : all canonical (tree_outer v (tree_of p)).
Proof.
case: p => -[//|main cs] good; rewrite /tree_outer /tree_of; case: eqP => _; last exact/andP.
by case/and3P: good => + _ _; apply: sub_all => c /andP[].
Qed.

(** By rising degree, and never empty. If the main variable is not [v], it is [p] alone. *)
Definition outer v p : seq mpoly := pack (outer_canonical v p).
Definition leading v p := last p (outer v p).

Lemma outer_trees v p : map tree_of (outer v p) = tree_outer v (tree_of p).
Proof. by rewrite /outer; elim: tree_outer (outer_canonical v p) => //= c cs IH ?; rewrite IH. Qed.

(** The polynomial in one variable whose coefficients are the values of [ps]. *)
Definition poly_at e ps : {poly R} := Poly (map (peval e) ps).

Lemma poly_at_cons e p ps : poly_at e (p :: ps) = poly_at e ps * 'X + (peval e p)%:P.
Proof. exact: cons_poly_def. Qed.

Lemma coef_poly_at e ps i : (poly_at e ps)`_i = peval e (nth pzero ps i).
Proof. by rewrite coef_Poly; elim: ps i => [|p ps IH] [|i] //=; rewrite peval0. Qed.

Lemma size_poly_at e ps : (size (poly_at e ps) <= size ps)%N.
Proof. by rewrite -(size_map (peval e)) size_Poly. Qed.

Lemma horner_poly_at e ps x : (poly_at e ps).[x] = sum_at e x (map tree_of ps).
Proof. by rewrite horner_Poly /sum_at -map_comp. Qed.

Lemma outer_eval e v p : (poly_at e (outer v p)).[e v] = peval e p.
Proof. by rewrite horner_poly_at outer_trees tree_outer_eval. Qed.

Lemma outer_below v p : below v.+1 p -> all (below v) (outer v p).
Proof.
by move/below_fits/tree_outer_fits; rewrite -outer_trees all_map; apply: sub_all => c /andP[].
Qed.

Lemma size_outer v p : (1 < size (outer v p))%N = (height p == v.+1).
Proof.
rewrite -(size_map tree_of) outer_trees; case: p => -[//|main cs] /= /[dup] /and3P[_ long _] good.
by rewrite /height /= eqSS; case: eqP.
Qed.

Lemma size_outer_gt0 v p : (0 < size (outer v p))%N.
Proof.
rewrite -(size_map tree_of) outer_trees; case: p => -[//|main cs] /= /and3P[_ /ltnW long _].
by case: eqP.
Qed.

Lemma leading_nth v p : leading v p = nth pzero (outer v p) (size (outer v p)).-1.
Proof. by rewrite nth_last /leading; case: outer (size_outer_gt0 v p). Qed.

Lemma leading_below v p : below v.+1 p -> below v (leading v p).
Proof.
by move/outer_below/(all_nthP pzero); rewrite leading_nth; apply; rewrite prednK ?size_outer_gt0.
Qed.

Lemma is_zero_leading v p : is_zero (leading v p) = is_zero p.
Proof.
rewrite /is_zero /leading -last_map outer_trees; case: p => -[//|main cs] /= /and3P[_].
by case: eqP => // _; case: cs => //= c cs _ /negPf.
Qed.

Fact nest_canonical v ps : all (below v) ps -> canonical (tree_nest v (map tree_of ps)).
Proof.
move=> low; suff /tree_nest_fits/andP[] : all (fits v) (map tree_of ps) by [].
by rewrite all_map; apply: sub_all low => p /below_fits.
Qed.

(** The sum of each [ps`_i] times [v ^ i]. *)
Definition of_coefficients v ps : mpoly :=
  match Sumbool.sumbool_of_bool (all (below v) ps) with
  | left low => MPoly (nest_canonical low)
  | right _ => foldr (fun p sum => padd p (pmul sum (pvar v))) pzero ps
  end.

Lemma of_coefficients_eval e v ps : peval e (of_coefficients v ps) = (poly_at e ps).[e v].
Proof.
rewrite /of_coefficients; case: Sumbool.sumbool_of_bool => [low|_].
  by rewrite horner_poly_at -tree_nest_eval.
elim: ps => [|p ps IH]; first by rewrite horner0 peval0.
by rewrite poly_at_cons hornerMXaddC -IH peval_add peval_mul peval_var addrC.
Qed.

(** * Renaming, and reading any tree *)

Fixpoint rename_tree (name : var -> var) (t : tree) : mpoly :=
  match t with
  | Constant c => pconst c
  | Powers v cs => of_coefficients (name v) (map (rename_tree name) cs)
  end.

Definition of_tree := rename_tree id.
Definition rename name p := rename_tree name (tree_of p).

Lemma rename_tree_eval e name t : peval e (rename_tree name t) = tree_eval (e \o name) t.
Proof.
elim: t => //= v cs each; rewrite of_coefficients_eval horner_Poly; congr horner_rec.
by elim: each => //= c rest -> _ ->.
Qed.

Lemma rename_eval e name p : peval e (rename name p) = peval (e \o name) p.
Proof. exact: rename_tree_eval. Qed.

(** * Equality *)

Fixpoint tree_eqb (a b : tree) {struct a} : bool :=
  match a, b with
  | Constant x, Constant y => ieqb x y
  | Powers v xs, Powers w ys =>
      let fix each xs ys {struct xs} :=
        match xs, ys with
        | x :: xs, y :: ys => if tree_eqb x y then each xs ys else false
        | [::], [::] => true
        | _, _ => false
        end in
      if v == w then each xs ys else false
  | _, _ => false
  end.

Definition peqb p q := tree_eqb (tree_of p) (tree_of q).

Lemma peqb_eval e p q : peqb p q -> peval e p = peval e q.
Proof.
rewrite /peqb /peval; elim: (tree_of p) (tree_of q) => [x|v xs each] [y|w ys] //=.
  by rewrite ieqbE => /eqP.
case: eqP => // <-; elim: each ys => [|x rest head _ tail] [|y ys] //=.
by case: ifP => // /head-> /tail->.
Qed.

End Polynomial.

Arguments peval : simpl never.
Arguments padd : simpl never.
Arguments pmul : simpl never.
Arguments ppow : simpl never.
Arguments outer : simpl never.
Arguments poly_at : simpl never.
Arguments of_coefficients : simpl never.
