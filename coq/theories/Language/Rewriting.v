(** Replacing the atoms that have a given variable, and what the result means. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Points Result Table Integers Certificate Constructors Traversal.
Set Implicit Arguments.
Unset Strict Implicit.

Definition is_atomic (n : node) := match n with Atom _ _ | Root _ => true | _ => false end.

Section Rewriting.
Context {Int : Integers}.
Implicit Types (f g whole : formula) (n : node) (v : var) (vars : seq var).

(** Runs a test on each quantified part and the variables that it binds. *)
Definition each_binder (test : formula -> seq var -> st unit) whole : st unit :=
  let! plain := get_quantifier_free whole in
  if plain then ret tt else
  let! list := read (subformulas^~ whole) in
  let visit _ part := if part is (g, Quantified _ bound _) then test g bound else ret tt in
  st_fold visit tt list.

(** Nothing is captured when terms in these variables are put into the formula, or for them. *)
Definition never_binds whole vars : st unit :=
  each_binder (fun _ bound => ensure ~~ has (mem vars) bound else Captured in ret tt) whole.

Section MapAtoms.
Variables (v : var) (image : node -> st formula).

Definition image_in (images : table formula) f := lift (or_fail NoSuchEntry (get images f)).

Definition rebuild images n : st formula :=
  match n with
  | Junction c fs => let! gs := st_map (image_in images) fs in junction c gs
  | Quantified q vars body => let! g := image_in images body in quantify q vars g
  | _ => image n
  end.

Fixpoint add_image fuel (images : table formula) f : st (table formula) :=
  if get images f then ret images
  else if fuel is fuel.+1 then
    let! occurring := get_free f in
    if v \notin occurring then ret (put images f f) else
    let! n := get_node f in
    let! images := st_fold (add_image fuel) images (parts n) in
    let! g := rebuild images n in
    ret (put images f g)
  else fail TooDeep.

(** The formula with [image] in place of each atom in which [v] is free. *)
Definition map_atoms whole : st formula :=
  let! A := snapshot in
  let! images := add_image (depth A whole).+1 empty whole in
  image_in images whole.

End MapAtoms.

(** * Soundness *)

Variable W : arena.

Definition all_binders (P : formula -> seq var -> Prop) whole :=
  forall g q bound body, part_of W g whole -> node_of W g = Some (Quantified q bound body) ->
  P g bound.

Lemma each_binder_sound test P whole :
  (forall g bound, yields W (test g bound) (fun _ => P g bound)) ->
  yields W (each_binder test whole) (fun _ => all_binders P whole).
Proof.
move=> tests; apply: yields_bind (get_quantifier_free_sound W whole) _ => _ ->.
case: ifP => [plain|_].
  apply: yields_ret => g q bound body /quantifier_free_part/(_ plain) + found.
  by rewrite (quantifier_freeE found).
apply: yields_bind (yields_read (fun A AW => subformulas_sound AW (f := whole))) _.
move=> list [sound complete].
pose inv seen (_ : unit) := forall g q bound body,
  List.In (g, Quantified q bound body) seen -> P g bound.
apply: yields_weaken (yields_fold_seen (inv := inv) _ _) _ => [//|seen ? [g n] _ old|? all].
  have step : (forall q bound body, n = Quantified q bound body -> P g bound) ->
      inv (rcons seen (g, n)) tt.
    move=> new h q bound body; rewrite -cats1 => /(@List.in_app_or _ seen)[/old //|[[<-]|//]].
    exact: new.
  case: n step => [? ?|?|? ?|q bound body] step; try by apply: yields_ret; apply: step.
  by apply: yields_weaken (tests g bound) _ => ? new; apply: step => ? ? ? [_ <-].
move=> g q bound body /complete[n /[dup] /sound[_ ->] listed] [is_n].
by rewrite is_n in listed; apply: all listed.
Qed.

Definition binds_none whole vars := all_binders (fun _ bound => ~~ has (mem vars) bound) whole.

Lemma never_binds_sound whole vars :
  yields W (never_binds whole vars) (fun _ => binds_none whole vars).
Proof. by apply: each_binder_sound => g bound; apply: yields_ensure => ?; apply: yields_ret. Qed.

Lemma free_part whole vars g v :
  binds_none whole vars -> v \in vars -> part_of W g whole -> v \in free W g -> v \in free W whole.
Proof.
move=> unbound listed inside occurs; elim: inside unbound => // f n h found part _ IH unbound.
have /IH{}IH : binds_none h vars.
  by move=> k q bound body inside; apply/unbound/(part_below found part).
case: n found part => // [c fs|q bound body] found.
  by move=> part; rewrite (free_junction _ found); apply/hasP; exists h.
rewrite (free_quantified _ found) inE => /eqP<-; rewrite IH andbT.
by apply: contra (unbound _ _ _ _ (part_self W f) found) => ?; apply/hasP; exists v.
Qed.

Section Induction.
Variables (v : var) (image : node -> st formula) (whole : formula).
Variable P : formula -> formula -> Prop.
Hypothesis unchanged : forall f, v \notin free W f -> P f f.
Hypothesis at_atom : forall f n, part_of W f whole -> node_of W f = Some n -> is_atomic n ->
  yields W (image n) (P f).
Hypothesis at_junction : forall f c fs gs g, node_of W f = Some (Junction c fs) ->
  List.Forall2 P fs gs -> means W (fun e => joined c (truth W^~ e) gs) g -> P f g.
Hypothesis at_quantifier : forall f q vars body new g, part_of W f whole -> v \in free W f ->
  node_of W f = Some (Quantified q vars body) -> P body new ->
  means W (quantified q vars (truth W new)) g -> P f g.

Definition images_right (images : table formula) := forall f g, get images f = Some g -> P f g.

Lemma image_in_sound images f : images_right images -> yields W (image_in images f) (P f).
Proof. by move=> right; apply: yields_lift; apply: sure_weaken (@sure_or_fail _ _ _) (right f). Qed.

Lemma rebuild_sound images f n : images_right images -> part_of W f whole -> v \in free W f ->
  node_of W f = Some n -> yields W (rebuild image images n) (P f).
Proof.
move=> right inside occurs; case: n => [p s|r|c fs|q vars body] found; try exact: at_atom.
  apply: yields_bind (yields_map (fun g _ => image_in_sound g right)) _ => gs each.
  by apply: yields_weaken (junction_sound W c gs) _ => g; apply: at_junction found each.
apply: yields_bind (image_in_sound body right) _ => new inner.
by apply: yields_weaken (quantify_sound W q vars new) _ => g; apply: at_quantifier found inner.
Qed.

Lemma add_image_sound fuel images f : part_of W f whole -> images_right images ->
  yields W (add_image v image fuel images f) images_right.
Proof.
have extend old h g : images_right old -> P h g -> yields W (ret (put old h g)) images_right.
  by move=> right new; apply: yields_ret => a b; rewrite get_put; case: eqP => [-> [<-]|_ /right].
elim: fuel images f => [|fuel IH] images f inside right /=; case: ifP => _ //;
  try exact: yields_ret.
apply: yields_bind (get_free_sound W f) _ => _ ->.
case: ifPn => [/unchanged|/negPn occurs]; first exact: extend.
apply: yields_bind (get_node_sound W f) _ => n found.
apply: yields_bind (yields_fold right _) _ => [now g /InP/(part_step inside found)|now still].
  exact: IH.
by apply: yields_bind (rebuild_sound still inside occurs found) _ => g; apply: extend.
Qed.

Lemma map_atoms_ind : yields W (map_atoms v image whole) (P whole).
Proof.
apply: yields_skip => A; apply: yields_bind (add_image_sound _ (part_self W whole) _) _.
  by move=> f g; rewrite get_empty.
by move=> images; apply: image_in_sound.
Qed.

End Induction.

(** The substitution lemma. A point for the old formula is [related] to one for the new by a change
    of [v], which depends only on variables that no quantifier binds. *)
Lemma map_atoms_sound (related : point -> point -> Prop) v kept image whole
    (P := fun f g => forall a b, related a b -> truth W f a = truth W g b) :
  binds_none whole kept ->
  (forall a b, related a b -> variant [:: v] b a) ->
  (forall a b bound other, related a b -> ~~ has (mem kept) bound ->
     related (override a bound other) (override b bound other)) ->
  (forall f n, part_of W f whole -> node_of W f = Some n -> is_atomic n ->
     yields W (image n) (P f)) ->
  yields W (map_atoms v image whole) (P whole).
Proof.
move=> unbound only_v stable at_atom; apply: map_atoms_ind => //.
- by move=> f unused a b /only_v/variant1->; apply: truth_update.
- move=> f c fs gs g found each is_g a b ab; rewrite (truthE found) is_g; symmetry.
  by apply: joined_pairs; elim: each => // ? ? ? ? /(_ _ _ ab) ? _ ?; constructor.
move=> f q vars body new g inside _ found inner is_g a b ab; rewrite (truthE found) is_g.
have {}inner other := inner _ _ (stable _ _ _ other ab (unbound _ _ _ _ inside found)).
have itself e e' : variant vars e e' -> override e vars e' = e'.
  by move=> near; apply: point_ext => w; rewrite /override; case: ifPn => // /near.
apply: quantified_match => e' /itself near.
  by exists (override b vars e'); rewrite -?inner ?near //; apply: variant_override.
by exists (override a vars e'); rewrite ?inner ?near //; apply: variant_override.
Qed.

End Rewriting.
