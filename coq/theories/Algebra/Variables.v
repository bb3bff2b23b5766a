(** The variables that occur in a polynomial. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Integers Tree Polynomial.
Set Implicit Arguments.
Unset Strict Implicit.

(** Keeps a list rising and without repeats. *)
Fixpoint insert_var (v : var) (vars : seq var) :=
  if vars is w :: rest then
    if v < w then v :: vars else if v == w then vars else w :: insert_var v rest
  else [:: v].

Lemma mem_insert_var v vars w : (w \in insert_var v vars) = (w == v) || (w \in vars).
Proof.
elim: vars => [|u rest IH] /=; first by rewrite inE orbF.
by case: ltngtP => [//|_|->]; rewrite !inE ?IH; [rewrite orbCA | rewrite orbA orbb].
Qed.

Section Variables.
Context {Int : Integers}.

Fixpoint add_variables (vars : seq var) (t : tree) :=
  if t is Powers v cs then foldl add_variables (insert_var v vars) cs else vars.

(** In rising order. *)
Definition variables (p : mpoly) := add_variables [::] (tree_of p).

Lemma variables_eval p e e' : {in variables p, e =1 e'} -> peval e p = peval e' p.
Proof.
rewrite /variables /peval; move: (tree_of p) [::] => t vars same.
suff [] : {in vars, e =1 e'} /\ tree_eval e t = tree_eval e' t by [].
elim: t vars same => // v cs each vars /= same.
suff [agree ->] : {in insert_var v vars, e =1 e'} /\ map (tree_eval e) cs = map (tree_eval e') cs.
  by split=> [w listed|]; rewrite agree // mem_insert_var ?eqxx ?listed ?orbT.
by elim: each (insert_var v vars) same => //= c rest head _ tail seen /tail[/head[? ->] ->].
Qed.

End Variables.
