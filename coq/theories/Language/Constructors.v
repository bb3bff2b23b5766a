(** The constructors that keep every formula in normal form, as in [docs/calculus/format.md].
    Soundness needs only that each keeps the meaning. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Division Certificate Sets.
From Certqe Require Export Connectives Arena Truth State.
Set Implicit Arguments.
Unset Strict Implicit.

Section Constructors.
Context {Int : Integers}.
Implicit Types (f g : formula) (fs : seq formula) (e : point) (poly : mpoly).

(** The signs that a polynomial can have, for all that its shape shows. *)
Definition evident_signs poly := if as_constant poly is Some c then isign c else SAny.

Definition atom poly (s : signs) : st formula :=
  if satisfies (evident_signs poly) s is Some b then ret (constant b)
  else let: (normal, ratio) := normalise poly in
    let! p := intern normal in insert (Atom p (signs_mul s ratio)).

(** The formula as a list of conjuncts, or of disjuncts. *)
Definition operands c f : st (seq formula) :=
  let! n := get_node f in
  ret (if n is Junction own fs then (if same_connective own c then fs else [:: f]) else [:: f]).

Definition all_operands c fs : st (seq formula) :=
  let! lists := st_map (operands c) fs in ret (id_set (flatten lists)).

Definition junction c fs : st formula :=
  let! flat := all_operands c fs in
  if flat is [:: only] then ret only
  else if constant (absorbing c) \in flat then ret (constant (absorbing c))
  else insert (Junction c flat).

Definition conjunction := junction And.
Definition disjunction := junction Or.

(** Each of the polynomials has one of these signs. *)
Definition atoms (polys : seq mpoly) s : st formula :=
  let! fs := st_map (atom^~ s) polys in conjunction fs.

(** Binds those of [vars] that are free in [body], in one block with a like quantifier. *)
Definition quantify q (vars : seq var) body : st formula :=
  let! occurring := get_free body in
  let used := [seq v <- vars | v \in occurring] in
  if used is [::] then ret body else
  let! n := get_node body in
  let: (inner, matrix) :=
    if n is Quantified own inner matrix then
      if same_quantifier own q then (inner, matrix) else ([::], body)
    else ([::], body) in
  insert (Quantified q (var_set (used ++ inner)) matrix).

(** The formula that means what the node says. *)
Definition build (n : node) : st formula :=
  match n with
  | Atom p s => let! poly := get_poly p in atom poly s
  | Root _ => insert n
  | Junction c fs => junction c fs
  | Quantified q vars body => quantify q vars body
  end.

Definition known_negation f : st formula :=
  let! known := recall_negation f in lift (or_fail NoSuchEntry known).

(** The negation of a formula whose parts have been negated. *)
Definition dual f : st formula :=
  let! n := get_node f in
  match n with
  | Atom p s => insert (Atom p (signs_not s))
  | Root (RootAtom v s p index otherwise) =>
      insert (Root (RootAtom v (signs_not s) p index (~~ otherwise)))
  | Junction c fs =>
      let! gs := st_map known_negation fs in insert (Junction (dual_connective c) (id_set gs))
  | Quantified q vars body =>
      let! g := known_negation body in insert (Quantified (dual_quantifier q) vars g)
  end.

Section Soundness.
Variable W : arena.

(** The formula holds exactly where [P] does. *)
Definition means (P : point -> bool) f := forall e, truth W f e = P e.

Lemma yields_means (m : st formula) (P Q : point -> bool) :
  yields W m (means P) -> P =1 Q -> yields W m (means Q).
Proof. by move=> sound same; apply: yields_weaken sound _ => f is_P e; rewrite is_P. Qed.

Lemma insert_means n : yields W (insert n) (means (node_truth W (truth W) n)).
Proof. by apply: yields_weaken (insert_sound W n) _ => f /truthE. Qed.

Lemma evident_signs_sound poly e : has_sign (evident_signs poly) (peval e poly).
Proof.
rewrite /evident_signs; case found: as_constant => [c|//].
by rewrite (as_constant_eval e found) isignE has_sign_of.
Qed.

Lemma atom_sound poly s : yields W (atom poly s) (means (fun e => has_sign s (peval e poly))).
Proof.
rewrite /atom; case settled: satisfies => [b|].
  apply: yields_ret => e.
  by rewrite truth_constant (satisfies_sound (evident_signs_sound poly e) settled).
case: normalise (normalise_sound poly) => normal ratio [c [/= nonzero -> scaled]].
apply: yields_bind (intern_sound W normal) _ => p is_normal.
by apply: yields_means (insert_means _) _ => e /=; rewrite is_normal scaled has_sign_scale.
Qed.

Lemma operands_sound c f :
  yields W (operands c f) (fun fs => forall e, joined c (truth W^~ e) fs = truth W f e).
Proof.
apply: yields_bind (get_node_sound W f) _ => n found; apply: yields_ret => e.
case: n found => [||own fs found|] *; rewrite ?joined1 //.
by case: same_connectiveP => [<-|_]; rewrite ?joined1 // (truthE found).
Qed.

Lemma all_operands_sound c fs : yields W (all_operands c fs)
  (fun flat => forall e, joined c (truth W^~ e) flat = joined c (truth W^~ e) fs).
Proof.
apply: yields_bind (yields_map (fun f _ => operands_sound c f)) _ => lists each.
apply: yields_ret => e; rewrite (eq_joined_r _ _ (mem_set_of _ _)) joined_flatten.
by apply: joined_pairs; elim: each => // f gs ? ? same _ ?; constructor.
Qed.

Lemma junction_sound c fs : yields W (junction c fs) (means (fun e => joined c (truth W^~ e) fs)).
Proof.
apply: yields_bind (all_operands_sound c fs) _ => flat; apply: yields_means.
have general : yields W (if constant (absorbing c) \in flat then ret (constant (absorbing c))
    else insert (Junction c flat)) (means (fun e => joined c (truth W^~ e) flat)).
  case: ifP => [absorbed|_]; last exact: insert_means.
  apply: yields_ret => e; rewrite truth_constant joinedE; case: hasP => // -[].
  by exists (constant (absorbing c)); rewrite ?truth_constant.
by case: flat general => [|only []] // _; apply: yields_ret => e; rewrite joined1.
Qed.

Lemma conjunction_sound fs : yields W (conjunction fs) (means (fun e => all (truth W^~ e) fs)).
Proof. exact: junction_sound. Qed.

Lemma disjunction_sound fs : yields W (disjunction fs) (means (fun e => has (truth W^~ e) fs)).
Proof. exact: junction_sound. Qed.

Lemma joined_means c X (P : X -> point -> bool) xs fs e :
  List.Forall2 (fun x => means (P x)) xs fs -> joined c (truth W^~ e) fs = joined c (P^~ e) xs.
Proof. by move=> each; apply: joined_pairs; elim: each => // x f ? ? same _ ?; constructor. Qed.

Lemma atoms_sound polys s :
  yields W (atoms polys s) (means (fun e => all (fun poly => has_sign s (peval e poly)) polys)).
Proof.
apply: yields_bind (yields_map (fun poly _ => atom_sound poly s)) _ => fs each.
by apply: yields_means (junction_sound And fs) _ => e; rewrite (joined_means _ _ each).
Qed.

Lemma quantify_sound q vars body :
  yields W (quantify q vars body) (means (quantified q vars (truth W body))).
Proof.
apply: yields_bind (get_free_sound W body) _ => _ -> /=; set used := filter _ _.
apply: (@yields_means _ (quantified q used (truth W body))); last first.
  move=> e; apply: (quantified_used q (@truth_depends _ W body)) => // v occurs.
  by rewrite mem_filter occurs.
case: used => [|v rest]; first by apply: yields_ret => e; rewrite quantified_nil.
move: (v :: rest) => used; apply: yields_bind (get_node_sound W body) _ => n found.
have block inner matrix : means (quantified q inner (truth W matrix)) body ->
    yields W (insert (Quantified q (var_set (used ++ inner)) matrix))
      (means (quantified q used (truth W body))).
  move=> is_block; apply: yields_means (insert_means _) _ => e /=.
  by rewrite (eq_quantified_r _ _ _ (mem_set_of _ _)) quantified_cat; apply: eq_quantified.
have plain := block [::] body (fun e => esym (quantified_nil _ _ _)).
case: n found => // own inner matrix /truthE found.
by case: same_quantifierP => // same; apply: block; rewrite -same.
Qed.

Lemma known_negation_sound f : yields W (known_negation f) (opposite W f).
Proof.
apply: yields_bind (recall_negation_sound W f) _ => known right.
by apply: yields_lift; apply: sure_weaken (@sure_or_fail _ _ _) right.
Qed.

Lemma dual_sound f : yields W (dual f) (opposite W f).
Proof.
apply: yields_bind (get_node_sound W f) _ => n /truthE is_node.
apply: (@yields_means _ (fun e => ~~ node_truth W (truth W) n e)) => [|e]; last by rewrite is_node.
case: n {is_node} => [p s|[v s p index otherwise]|c fs|q vars body].
- by apply: yields_means (insert_means _) _ => e; apply: has_sign_not.
- apply: yields_means (insert_means _) _ => e; rewrite /= /root_truth /=.
  by case: indexed_root => // root; apply: has_sign_not.
- apply: yields_bind (yields_map (fun g _ => known_negation_sound g)) _ => gs each.
  apply: yields_means (insert_means _) _ => e /=.
  by rewrite (eq_joined_r _ _ (mem_set_of _ _)) (joined_means _ _ each) joined_dual.
apply: yields_bind (known_negation_sound body) _ => g opposed.
by apply: yields_means (insert_means _) _ => e /=; rewrite -quantified_dual; apply: eq_quantified.
Qed.

End Soundness.

Fixpoint negation_within fuel f : st formula :=
  let! known := recall_negation f in
  if known is Some g then ret g
  else if fuel is fuel.+1 then
    let! n := get_node f in
    let! _ := st_map (negation_within fuel) (parts n) in
    remember_negation (dual_sound^~ f)
  else fail TooDeep.

Definition negation f : st formula := let! A := snapshot in negation_within (depth A f).+1 f.

Lemma negation_sound W f : yields W (negation f) (means W (fun e => ~~ truth W f e)).
Proof.
apply: yields_skip => A; apply: yields_bind (recall_negation_sound W f) _ => -[g|] right.
  exact/yields_ret/right.
by do 2!apply: yields_skip => ?; apply: remember_negation_sound.
Qed.

End Constructors.
