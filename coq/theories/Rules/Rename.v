(** The rule that renames a bound variable. *)
From Coq Require Import BinNat FunctionalExtensionality.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Integers Polynomial Variables Certificate.
From Certqe Require Import Constructors Rewriting Fact.
Set Implicit Arguments.
Unset Strict Implicit.

Section Rename.
Context {Int : Integers}.
Variables (body : formula) (from to : var).

Definition new_name (v : var) := if v == from then to else v.

Definition rename_atom (n : node) : st formula :=
  match n with
  | Atom p s => let! poly := get_poly p in atom (rename new_name poly) s
  | Root (RootAtom v s p index otherwise) =>
      let! poly := get_poly p in
      let! q := intern (rename new_name poly) in
      insert (Root (RootAtom (new_name v) s q index otherwise))
  | _ => fail OutOfReach
  end.

(** [exists from, body] is [exists to, body[from := to]]. *)
Definition rename_rule : st fact :=
  let! occurring := get_free body in
  ensure to \notin occurring else NotFresh in
  let! _ := never_binds body [:: from; to] in
  let! renamed := map_atoms from rename_atom body in
  let! l := quantify Exists [:: from] body in
  let! r := quantify Exists [:: to] renamed in
  ret (equivalence l r).

Variable W : arena.

Lemma new_name_point (e : point) : e \o new_name = update e from (e to).
Proof. by apply: point_ext => v; rewrite /= /new_name /update; case: eqP. Qed.

Lemma new_name_eq v w : v != to -> w != to -> (new_name v == new_name w) = (v == w).
Proof.
rewrite /new_name; case: (v =P from) => [->|/eqP/negPf v_other]; case: (w =P from) => [->|] //.
- by rewrite !eqxx.
- by move=> /eqP/negPf w_other _ /negPf; rewrite ![_ == w]eq_sym w_other.
by rewrite v_other => /negPf.
Qed.

Lemma rename_atom_sound f n : node_of W f = Some n -> to \notin free W f ->
  yields W (rename_atom n) (means W (fun e => truth W f (e \o new_name))).
Proof.
move=> found; rewrite (freeE found); case: n found => // [p s|[v s p index otherwise]] found /=.
  move=> _; apply: yields_bind (get_poly_sound W p) _ => _ ->.
  by apply: yields_means (atom_sound W _ _) _ => e; rewrite (truthE found) rename_eval.
rewrite mem_insert_var eq_sym => /norP[v_other fresh].
apply: yields_bind (get_poly_sound W p) _ => _ ->.
apply: yields_bind (intern_sound W _) _ => q is_q.
apply: yields_means (insert_means W _) _ => e; rewrite (truthE found) /= /root_truth /=.
rewrite (_ : (fun x => _) = fun x => value W p (update (e \o new_name) v x)) //.
apply: functional_extensionality => x; rewrite is_q rename_eval; apply: value_depends => w used.
by rewrite /update /= new_name_eq //; apply: contraNneq fresh => <-.
Qed.

Lemma rename_sound : yields W rename_rule (valid W).
Proof.
apply: yields_bind (get_free_sound W _) _ => _ ->; apply: yields_ensure => fresh.
apply: yields_bind (never_binds_sound W _ _) _ => _ unbound.
apply: yields_bind (map_atoms_sound (related := fun a b => a = b \o new_name) unbound _ _ _) _.
- by move=> _ b ->; rewrite new_name_point; apply: variant_update.
- move=> _ b bound other ->; rewrite has_sym /= orbF => /norP[/negPf free_from /negPf free_to].
  apply: point_ext => v; rewrite /override /= /new_name.
  by case: eqP => // ->; rewrite free_from free_to.
- move=> f n inside found _; apply: yields_weaken (rename_atom_sound found _) _.
    by apply: contra fresh; apply: free_part unbound _ inside; rewrite !inE eqxx orbT.
  by move=> g is_g _ b ->.
move=> renamed /(_ _ _ erefl) is_renamed.
apply: yields_bind (quantify_sound W _ _ _) _ => l is_l.
apply: yields_bind (quantify_sound W _ _ _) _ => r is_r.
apply: yields_ret; apply: equivalence_valid => e; rewrite is_l is_r.
have same x : truth W renamed (update e to x) = truth W body (update e from x).
  rewrite -is_renamed new_name_point update_same.
  by have [->|other] := eqVneq to from; rewrite ?update_twice // update_swap // truth_update.
by apply/exists1P/exists1P => -[x holds]; exists x; rewrite ?same // -same.
Qed.

End Rename.
