(** The levels of a proof by cells, and the quantifier at each. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Integers Certificate Sets Constructors Fact.
Set Implicit Arguments.
Unset Strict Implicit.

(** The formula whose matrix is [matrix], and whose prefix binds the levels from [k] on. A free
    level has no quantifier. *)
Fixpoint prenex (matrix : point -> bool) k (prefix : seq (option quantifier)) : point -> bool :=
  match prefix with
  | [::] => matrix
  | None :: rest => prenex matrix k.+1 rest
  | Some q :: rest => quantified q [:: k] (prenex matrix k.+1 rest)
  end.

Lemma prenex_free matrix k n rest :
  prenex matrix k (nseq n None ++ rest) = prenex matrix (k + n) rest.
Proof. by elim: n k => [|n IH] k /=; rewrite ?addn0 ?IH ?addSnnS. Qed.

Lemma prenex_block matrix k n q rest e : prenex matrix k (nseq n (Some q) ++ rest) e =
  quantified q (iota k n) (prenex matrix (k + n) rest) e.
Proof.
elim: n k e => [|n IH] k e /=; first by rewrite quantified_nil addn0.
rewrite -[k :: iota _ _]cat1s quantified_cat.
by apply: eq_quantified => e' _; rewrite IH addSnnS.
Qed.

(** On a cylinder on which the matrix has one value, the quantifiers change nothing. *)
Lemma prenex_cylinder matrix k prefix (cylinder : point -> Prop) b :
  (forall e v x, k <= v -> cylinder e -> cylinder (update e v x)) ->
  (forall e, cylinder e -> matrix e = b) -> forall e, cylinder e -> prenex matrix k prefix e = b.
Proof.
elim: prefix k => [//|q rest IH] k moves settled e inside /=.
have {}IH := IH k.+1 (fun e v x later => moves e v x (ltnW later)) settled.
case: q => [q|]; last exact: IH.
rewrite -[b](quantified_nil q (fun=> b) e); apply: quantified_match => [e' /variant1->|_ _].
  by exists e => //; apply/IH/moves.
by exists e => //; apply: IH.
Qed.

Section Prefix.
Context {Int : Integers}.
Variable order : seq var.

(** The variables outside the order come after it, so that each variable has its own level. *)
Definition level_of (v : var) : nat := if v \in order then index v order else size order + v.
Definition variable_at (k : nat) : var := nth (k - size order) order k.

Lemma level_ofK : cancel level_of variable_at.
Proof.
move=> v; rewrite /level_of /variable_at; case: ifP => [/nth_index //|_].
by rewrite nth_default ?leq_addr ?addKn.
Qed.

(** The point by variables, given the point by levels. *)
Definition by_variables (e : point) : point := e \o level_of.

Lemma by_variablesK e : by_variables (e \o variable_at) = e.
Proof. by apply: point_ext => v; rewrite /by_variables /= level_ofK. Qed.

Lemma by_variables_update e v x :
  update (by_variables e) v x = by_variables (update e (level_of v) x).
Proof. by apply: point_ext => w; rewrite /by_variables /update /= (can_eq level_ofK). Qed.

Record split := Split { free_levels : nat; bound_levels : seq (option quantifier);
  matrix : formula }.

(** Gives each block of quantifiers the last of the levels that the blocks within it leave. *)
Fixpoint split_prefix (A : arena) (fuel : nat) (f : formula) : result split :=
  let? n := node_in A f in
  match n, fuel with
  | Quantified q vars body, fuel.+1 =>
      let? inner := split_prefix A fuel body in
      require size vars <= free_levels inner else BadOrder in
      let start := free_levels inner - size vars in
      require var_set (map level_of vars) == iota start (size vars) else BadOrder in
      Ok (Split start (nseq (size vars) (Some q) ++ bound_levels inner) (matrix inner))
  | _, _ => Ok (Split (size order) [::] f)
  end.

(** The quantifier of each level, and the matrix. *)
Definition read_prefix (A : arena) (problem : formula) (others : seq formula) :
    result (seq (option quantifier) * formula) :=
  require size order <= max_nesting else TooDeep in
  require size (var_set order) == size order else BadOrder in
  let? parts := split_prefix A (depth A problem) problem in
  require all (quantifier_free A) (matrix parts :: others) else QuantifierLeft in
  let is_free v := level_of v < free_levels parts in
  require all (fun f => all is_free (free A f)) (problem :: others) else BadOrder in
  Ok (nseq (free_levels parts) None ++ bound_levels parts, matrix parts).

Lemma quantified_levels q vars P e : quantified q vars P (by_variables e) =
  quantified q (map level_of vars) (P \o by_variables) e.
Proof.
have level_in v : (level_of v \in map level_of vars) = (v \in vars).
  exact/mem_map/can_inj/level_ofK.
apply: quantified_match => e' near; last first.
  by exists (by_variables e') => // v outside; apply: near; rewrite level_in.
exists (override e (map level_of vars) (e' \o variable_at)); first exact: variant_override.
congr P; apply: point_ext => v; rewrite /by_variables /override /= level_in level_ofK.
by case: ifPn => // /near.
Qed.

Variables (W A : arena).
Hypothesis AW : extends A W.

Definition holds (f : formula) (e : point) := truth W f (by_variables e).

Lemma split_prefix_sound fuel f : sure (split_prefix A fuel f) (fun parts =>
  holds f =1 prenex (holds (matrix parts)) (free_levels parts) (bound_levels parts)).
Proof.
elim: fuel f => [|fuel IH] f /=; apply: sure_bind (node_in_sound AW (f := f)) _.
  by case=> *; apply: sure_ok.
case=> [? ?|?|? ?|q vars body] is_node; try exact: sure_ok.
apply: sure_bind (IH body) _ => inner same; apply: sure_require => room.
apply: sure_require => /eqP levels; apply: sure_ok => e /=.
rewrite prenex_block subnK // -levels (eq_quantified_r _ _ _ (mem_set_of _ _)).
by rewrite /holds (truthE is_node) /= quantified_levels; apply: eq_quantified => e' _; apply: same.
Qed.

Lemma read_prefix_sound problem others : sure (read_prefix A problem others) (fun found =>
  holds problem =1 prenex (holds found.2) 0 found.1).
Proof.
do 2!apply: sure_require => _; apply: sure_bind (@split_prefix_sound _ _) _ => parts same.
by do 2!apply: sure_require => _; apply: sure_ok => e /=; rewrite prenex_free.
Qed.

End Prefix.
