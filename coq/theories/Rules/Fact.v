(** What a step proves. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Table Integers Certificate Sets Constructors.
Set Implicit Arguments.
Unset Strict Implicit.

(** Wherever the assumptions hold and no exception vanishes, the two sides agree. *)
Record fact := MakeFact {
  assumptions : seq formula; exceptions : seq poly_id; left_side : formula; right_side : formula }.

Definition equivalence := MakeFact [::] [::].

(** What a step may refer to: the certificate's tables, and the facts so far. *)
Record known := Known {
  known_polys : N; known_formulas : N; known_facts : table fact; known_steps : N }.

Definition is_known_poly (K : known) (p : poly_id) := N.ltb p (known_polys K).
Definition is_known_formula (K : known) (f : formula) := N.ltb f (known_formulas K).
Definition known_fact (K : known) (i : step_id) := or_fail NoSuchEntry (get (known_facts K) i).

Definition max_nesting := 200 * 100.

Section Fact.
Context {Int : Integers}.

(** The fact that assumes the conjuncts of [given]. *)
Definition assuming (given : seq formula) (except : seq poly_id) (l r : formula) : st fact :=
  let! conjuncts := all_operands And given in ret (MakeFact conjuncts (id_set except) l r).

Variable W : arena.

Definition nonzero (p : poly_id) := exists e, value W p e != 0%R.

Definition admits (given : seq formula) (except : seq poly_id) (e : point) :=
  all (truth W^~ e) given && all (fun p => value W p e != 0%R) except.

Record valid (F : fact) : Prop := Valid {
  exceptions_nonzero : {in exceptions F, forall p, nonzero p};
  sides_agree e :
    admits (assumptions F) (exceptions F) e -> truth W (left_side F) e = truth W (right_side F) e }.

Definition all_valid (K : known) := forall i F, get (known_facts K) i = Some F -> valid F.

Lemma known_fact_sound K i : all_valid K -> sure (known_fact K i) valid.
Proof. by move=> all; apply: sure_weaken (@sure_or_fail _ _ _) (all i). Qed.

Lemma equivalence_valid l r : truth W l =1 truth W r -> valid (equivalence l r).
Proof. by move=> same; split. Qed.

Lemma assuming_sound given except l r : {in except, forall p, nonzero p} ->
  (forall e, admits given except e -> truth W l e = truth W r e) ->
  yields W (assuming given except l r) valid.
Proof.
move=> some agree; apply: yields_bind (all_operands_sound W And given) _ => conjuncts /= same.
apply: yields_ret; split=> [p|e] /=; first by rewrite mem_set_of; apply: some.
by rewrite /admits same all_set_of; apply: agree.
Qed.

End Fact.
