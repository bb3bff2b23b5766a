(** What the formulas of an arena mean. *)
From Coq Require Import BinNat FunctionalExtensionality.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Signs Table Integers Polynomial Variables Certificate.
From Certqe Require Import Sets Connectives Arena.
Set Implicit Arguments.
Unset Strict Implicit.

Section Truth.
Context {Int : Integers}.
Variable W : arena.
Implicit Types (f g : formula) (p : poly_id) (n : node) (e : point).

Definition value p e : R := peval e (poly_of W p).

(** The meaning of a node, given that of its parts. *)
Definition node_truth (part : formula -> point -> bool) n e : bool :=
  match n with
  | Atom p s => has_sign s (value p e)
  | Root r => root_truth r (value (root_poly r)) e
  | Junction c fs => joined c (part^~ e) fs
  | Quantified q vars body => quantified q vars (part body) e
  end.

Fixpoint truth_within fuel f e : bool :=
  if fuel is fuel.+1 then
    if node_of W f is Some n then node_truth (truth_within fuel) n e else false
  else false.

(** A number that names no formula is false. *)
Definition truth f : point -> bool := truth_within (depth W f).+1 f.

Lemma eq_node_truth part part' n e :
  (forall g, g \in parts n -> part g =1 part' g) -> node_truth part n e = node_truth part' n e.
Proof.
case: n => //= [c fs|q vars body] same; first by apply: eq_joined => g /same.
by apply: eq_quantified => e' _; rewrite same ?inE.
Qed.

Lemma truth_absent f e : node_of W f = None -> truth f e = false.
Proof. by rewrite /truth /= => ->. Qed.

Lemma truthE f n : node_of W f = Some n -> forall e, truth f e = node_truth truth n e.
Proof.
have enough g : forall i j, depth W g < i -> depth W g < j -> truth_within i g =1 truth_within j g.
  elim/(@formula_ind _ W): g => [g absent|g m found IH] [//|i] [//|j] low_i low_j e /=.
    by rewrite absent.
  rewrite found; apply: eq_node_truth => h /[dup] /(depth_part found) lower /IH.
  by apply; apply: leq_trans lower _.
move=> found e; rewrite {1}/truth [LHS]/= found.
by apply: eq_node_truth => g /(depth_part found) lower; apply: enough.
Qed.

Lemma truth_constant b e : truth (constant b) e = b.
Proof. by rewrite (truthE (node_constant W b)); case: b. Qed.

(** * Free variables *)

Lemma value_depends p : depends_on (variables_of W p) (value p).
Proof. by rewrite variables_ofE => a b; apply: variables_eval. Qed.

Lemma free_junction f c fs v : node_of W f = Some (Junction c fs) ->
  (v \in free W f) = has (fun g => v \in free W g) fs.
Proof. by move/freeE->; rewrite mem_set_of; elim: fs => //= g fs <-; rewrite mem_cat. Qed.

Lemma free_quantified f q vars body v : node_of W f = Some (Quantified q vars body) ->
  (v \in free W f) = (v \notin vars) && (v \in free W body).
Proof. by move/freeE->; rewrite mem_filter. Qed.

(** The coincidence lemma. *)
Lemma truth_depends f : depends_on (free W f) (truth f).
Proof.
elim/(@formula_ind _ W): f => [f absent|f n found IH] a b; first by rewrite !truth_absent.
rewrite !(truthE found); case: n found IH => [p s|r|c fs|q vars body] found IH /=.
- by rewrite (freeE found) => /value_depends->.
- rewrite (freeE found) /root_truth /= => same; rewrite same ?mem_insert_var ?eqxx //.
  rewrite (_ : (fun x => _) = fun x => value (root_poly r) (update b (root_var r) x)) //.
  apply: functional_extensionality => x; apply: value_depends => v used.
  by rewrite /update same // mem_insert_var used orbT.
- move=> same; apply: eq_joined => g part; apply: IH => // v used.
  by apply: same; rewrite (free_junction _ found); apply/hasP; exists g.
move=> same; apply: (quantified_used q (IH body (mem_head _ _))) => // v used outside.
by apply: same; rewrite (free_quantified _ found) outside.
Qed.

Lemma truth_variant f vars e e' :
  ~~ has (mem vars) (free W f) -> variant vars e e' -> truth f e' = truth f e.
Proof. by move=> /hasPn apart near; apply: truth_depends => v /apart/near. Qed.

Lemma truth_update f v e x : v \notin free W f -> truth f (update e v x) = truth f e.
Proof.
by move=> unused; apply: truth_depends => w used; apply: update_other;
  apply: contraNneq unused => <-.
Qed.

(** * Subformulas *)

Inductive part_of g : formula -> Prop :=
| part_self : part_of g g
| part_below f n h : node_of W f = Some n -> h \in parts n -> part_of g h -> part_of g f.

Lemma part_trans f g h : part_of h g -> part_of g f -> part_of h f.
Proof. by move=> inner; elim=> // f' n k found part _; apply: part_below found part. Qed.

Lemma part_step f g n h : part_of g f -> node_of W g = Some n -> h \in parts n -> part_of h f.
Proof.
by move=> outer found part; apply: part_trans outer; apply: part_below found part (part_self _).
Qed.

Lemma quantifier_free_part f g : part_of g f -> quantifier_free W f -> quantifier_free W g.
Proof.
elim=> // f' n h /quantifier_freeE-> part _ IH plain; apply: IH.
by case: n part plain => //= c fs part /allP; apply.
Qed.

End Truth.

Arguments truth : simpl never.
