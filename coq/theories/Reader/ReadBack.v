(** From a formula in normal form back to a plain tree, which is what gets printed. *)
From Coq Require Import BinNat Nnat Reals Sorted FunctionalExtensionality.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Polynomial Certificate Sets.
From Certqe Require Import Constructors Spec Valuations Monomials.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * Indexed roots, as [Spec] defines them *)

Lemma sorted_rising (roots : seq R) : reflect (Sorted Rlt roots) (sorted <%R roots).
Proof.
apply: (iffP idP); last first.
  by elim=> // x [//|y rest] _ /= -> /(@HdRel_inv R)/RltP->.
elim: roots => // x [|y rest] IH; first by do 2!constructor.
by case/andP=> /RltP less /IH rising; constructor=> //; constructor.
Qed.

Lemma is_rootP f index r : is_root f index r <-> indexed_root f index = Some r.
Proof.
have listed roots : roots_are f roots <-> Sorted Rlt roots /\ forall x, List.In x roots <-> f x = 0.
  split=> -[/sorted_rising rising all]; split=> // x.
    by rewrite (rwP (InP _ _)) -all; split=> /eqP.
  by apply/eqP/InP => /all.
split=> [[before [after [rising [all ->]]]]|].
  rewrite (@indexed_rootE _ (before ++ r :: after)); last exact/listed.
  by rewrite size_cat /= addnS ltnS leq_addr nth_cat ltnn subnn.
rewrite /indexed_root; move: (Epsilon.epsilon _ _) => roots.
case: decideP => // /listed[rising all]; case: index => //= i; case: ifP => // inside [<-].
exists (take i roots), (drop i.+1 roots).
rewrite -drop_nth // -[List.app _ _]/(_ ++ _) cat_take_drop.
by rewrite -[length _]/(size _) size_take inside.
Qed.

(** * Unfolding

    [simpl] does not fold the mutual definitions of [Spec] again. *)
Lemma true_at_compare by_zero v r a b :
  true_at by_zero v (Compare r a b) = related r (value by_zero v a) (value by_zero v b).
Proof. by []. Qed.

Lemma true_at_root by_zero v r x index t : true_at by_zero v (CompareRoot r x index t) =
  exists root, is_root (fun y => value by_zero (set_real v x y) t) index root /\
               related r (Spec.real v x) root.
Proof. by []. Qed.

Lemma true_at_not by_zero v f : true_at by_zero v (Not f) = ~ true_at by_zero v f.
Proof. by []. Qed.

Section ReadBack.
Context {Int : Integers}.

(** The statement has [count] variables. A shared part is named by [count] plus its number. *)
Variables (is_boolean : name -> bool) (count : N) (A : arena).

(** An answer has no quantifiers, and may take a Boolean for 1 or -1. In a statement it is the other
    way round. *)
Variable is_answer : bool.

Definition is_real (w : var) := N.ltb (N.of_nat w) count && ~~ is_boolean (N.of_nat w).

Definition as_boolean (poly : mpoly) : option var :=
  if main_variable poly is Some w then
    if is_boolean (N.of_nat w) && peqb poly (pvar w) then Some w else None
  else None.

(** A set of signs, by the comparisons that [Spec] has. *)
Definition comparing (compare : Spec.relation -> Spec.formula) (s : signs) :=
  match s with
  | SNever => Truth false | SLt => compare Less | SEq => compare Equal | SLe => compare LessEqual
  | SGt => compare Greater | SNe => compare Unequal | SGe => compare GreaterEqual
  | SAny => Or (compare LessEqual) (compare Greater)
  end.

Definition term_back (p : poly_id) : result term :=
  let? vars := variables_in A p in
  require is_answer || all is_real vars else BadStatement in
  let? poly := poly_in A p in Ok (polynomial_term is_boolean poly).

Definition atom_back (p : poly_id) s : result Spec.formula :=
  let? poly := poly_in A p in
  match as_boolean poly, s with
  | Some w, SGt => Ok (BoolVar (N.of_nat w))
  | Some w, SLe => Ok (Not (BoolVar (N.of_nat w)))
  | _, _ => let? t := term_back p in Ok (comparing (fun r => Compare r t (integer_term Z0)) s)
  end.

Definition root_back (r : root_atom) : result Spec.formula :=
  require is_real (root_var r) else BadStatement in
  let? t := term_back (root_poly r) in
  let compared := comparing (fun c => CompareRoot c (N.of_nat (root_var r)) (root_index r) t) in
  Ok (if root_otherwise r then Not (compared (signs_not (root_signs r)))
      else compared (root_signs r)).

Fixpoint junction_back (c : connective) (fs : seq Spec.formula) :=
  match fs with
  | [::] => Truth (~~ absorbing c)
  | [:: f] => f
  | f :: rest =>
      if c is Certificate.And then And f (junction_back c rest) else Or f (junction_back c rest)
  end.

Definition binder_back (q : quantifier) (w : var) (body : Spec.formula) :=
  let x := N.of_nat w in
  let s := if is_boolean x then Bool else Real in
  if q is Certificate.Exists then Exists s x body else Forall s x body.

(** Marks the junctions that are reached twice without crossing a quantifier. *)
Fixpoint count_uses fuel (state : table bool * seq N) (f : N) :=
  let: (uses, repeated) := state in
  match node_of A f, get uses f, fuel with
  | Some (Junction _ fs), None, fuel.+1 => foldl (count_uses fuel) (put uses f false, repeated) fs
  | Some (Junction _ (_ :: _)), Some false, _ => (put uses f true, f :: repeated)
  | _, _, _ => state
  end.

Definition shared_parts f := id_set (count_uses (depth A f).+1 (empty, [::]) f).2.

Definition naming (back : table unit -> N -> result Spec.formula) f :=
  fix loop (named : table unit) (shared : seq N) :=
    if shared is g :: rest then
      let? part := back named g in
      let? body := loop (put named g tt) rest in Ok (Let (DefineBool (N.add count g) part) body)
    else back named f.

Fixpoint formula_back fuel (named : table unit) (f : N) : result Spec.formula :=
  if get named f then Ok (BoolVar (N.add count f)) else
  if fuel is fuel.+1 then
    let? n := node_in A f in
    match n with
    | Atom p s => atom_back p s
    | Root r => root_back r
    | Junction c fs =>
        let? parts := try_map (formula_back fuel named) fs in Ok (junction_back c parts)
    | Quantified q vars body =>
        require ~~ is_answer else QuantifierLeft in
        let? matrix := naming (formula_back fuel) body empty (shared_parts body) in
        Ok (foldr (binder_back q) matrix vars)
    end
  else Err TooDeep.

Definition read_back f := naming (formula_back (depth A f).+1) f empty (shared_parts f).

(** * Soundness *)

Variables (W : arena) (by_zero : R -> R).
Hypotheses (AW : extends A W) (beyond : forall n, ~~ is_boolean (N.add count n)).
Local Notation true_at := (true_at by_zero).
Local Notation at_point := (point_of is_boolean).

(** In a statement, only the sign of a Boolean counts. *)
Definition matches (e' e : point) := forall w,
  if is_boolean (N.of_nat w) && ~~ is_answer then (0 < e' w) = (0 < e w) else e' w = e w.

Lemma matches_refl e : matches e e.
Proof. by move=> w; case: ifP. Qed.

Lemma matches_update e' e w x y : matches e' e ->
  (if is_boolean (N.of_nat w) && ~~ is_answer then (0 < x) = (0 < y) else x = y) ->
  matches (update e' w x) (update e w y).
Proof. by move=> old new u; rewrite /update; case: (u =P w) => [->|_] //; apply: old. Qed.

Definition says (P : point -> bool) (t : Spec.formula) :=
  forall v e, matches (at_point v) e -> true_at v t <-> P e.

Lemma term_back_sound p : sure (term_back p) (fun t =>
  forall v e, matches (at_point v) e -> Spec.value by_zero v t = Truth.value W p e).
Proof.
apply: sure_bind (variables_in_sound AW (p := p)) _ => _ ->; apply: sure_require => allowed.
apply: sure_bind (poly_in_sound AW (p := p)) _ => _ ->; apply: sure_ok => v e same.
rewrite polynomial_term_value; apply: value_depends => w used; have := same w.
by case/orP: allowed => [->|/allP/(_ w used)/andP[_ /negPf->]]; rewrite ?andbF.
Qed.

Lemma comparing_sound v compare s (difference : option R) :
  (forall r, true_at v (compare r) <-> oapp (has_sign (signs_of_relation r)) false difference) ->
  true_at v (comparing compare s) <-> oapp (has_sign s) false difference.
Proof.
move=> each; case: s; try exact: each; first by case: (difference).
rewrite -[true_at _ _]/(true_at v (compare LessEqual) \/ true_at v (compare Greater)).
by rewrite !each (rwP orP); case: (difference) => //= x; case: leP.
Qed.

Lemma as_boolean_sound poly w : as_boolean poly = Some w ->
  is_boolean (N.of_nat w) /\ forall e, peval e poly = e w.
Proof.
rewrite /as_boolean; case: main_variable => // u; case: andP => // -[sorted same] [<-].
by split=> // e; rewrite (peqb_eval e same) peval_var.
Qed.

Lemma atom_back_sound p s : sure (atom_back p s) (says (fun e => has_sign s (Truth.value W p e))).
Proof.
apply: sure_bind (poly_in_sound AW (p := p)) _ => _ ->.
have general :
  sure (let? t := term_back p in Ok (comparing (fun r => Compare r t (integer_term Z0)) s))
    (says (fun e => has_sign s (Truth.value W p e))).
  apply: sure_bind (@term_back_sound p) _ => t is_t; apply: sure_ok => v e /is_t <-.
  apply: (@comparing_sound _ _ _ (Some _)) => r.
  by rewrite true_at_compare integer_term_value -[X in Some X]subr0; apply: rwP (relatedP _ _ _).
case found: as_boolean => [w|//]; have [sorted is_w] := as_boolean_sound found.
have sign v e : matches (at_point v) e -> (0 < Truth.value W p e) = boolean v (N.of_nat w).
  move/(_ w); rewrite /Truth.value is_w /point_of sorted /=.
  by case: is_answer => <-; rewrite sign_value_gt0.
case: s general => // _; apply: sure_ok => v e /sign /=; last by move->.
by rewrite leNgt => ->; split=> /negP.
Qed.

Lemma root_back_sound r : sure (root_back r) (says (root_truth r (Truth.value W (root_poly r)))).
Proof.
case: r => w s p index otherwise; apply: sure_require => /andP[_ /= real_w].
apply: sure_bind (@term_back_sound p) _ => t is_t; apply: sure_ok => v e same.
rewrite /root_truth /=.
set f := fun x => Truth.value W p (update e w x).
have is_f : (fun x => Spec.value by_zero (set_real v (N.of_nat w) x) t) = f.
  apply: functional_extensionality => x; apply: is_t.
  by rewrite point_of_real //; apply: matches_update => //; case: ifP.
have is_w : Spec.real v (N.of_nat w) = e w by have := same w; rewrite /point_of (negPf real_w).
have compared s' : true_at v (comparing (fun c => CompareRoot c (N.of_nat w) index t) s') <->
    oapp (has_sign s') false (omap (fun root => e w - root) (indexed_root f index)).
  apply: comparing_sound => c; rewrite true_at_root is_f is_w.
  split=> [[root [/is_rootP-> /relatedP //]]|].
  by case found: indexed_root => [root|//] /relatedP; exists root; rewrite is_rootP.
case: otherwise; rewrite ?true_at_not compared; case: indexed_root => //= root.
by rewrite has_sign_not; split=> [/negP/negPn|->].
Qed.

Lemma junction_back_sound c v e fs parts :
  List.Forall2 (fun f t => true_at v t <-> truth W f e) fs parts ->
  true_at v (junction_back c parts) <-> joined c (truth W^~ e) fs.
Proof.
elim=> [|f t rest ts first]; first by case: c.
case=> [_|g u rest' ts' _ _]; first by rewrite joined1.
move: (g :: rest') => gs; case: c => others.
  by split=> [[/first /= -> /others]|/andP[/first ? /others]].
by split=> [[/first /= -> //|/others /= ->]|/orP[/first|/others]]; [apply: orbT | left | right].
Qed.

Lemma binder_back_sound q w P t :
  ~~ is_answer -> says P t -> says (quantified q [:: w] P) (binder_back q w t).
Proof.
move=> statement body v e same; rewrite /binder_back; case sorted: is_boolean.
  have instance x : true_at (set_boolean v (N.of_nat w) (0 < x)) t <-> P (update e w x).
    apply: body; rewrite point_of_boolean //; apply: matches_update => //.
    by rewrite sorted statement sign_value_gt0.
  case: q; [rewrite -(rwP (exists1P _ _ _)) | rewrite -(rwP (forall1P _ _ _))]; split.
  - by case=> b; rewrite -[b]sign_value_gt0 => /instance; exists (sign_value b).
  - by case=> x /instance; exists (0 < x).
  - by move=> all x; apply/instance/all.
  by move=> all b; rewrite -[b]sign_value_gt0; apply/instance.
have instance x : true_at (set_real v (N.of_nat w) x) t <-> P (update e w x).
  by apply: body; rewrite point_of_real ?sorted //; apply: matches_update; rewrite ?sorted.
case: q; [rewrite -(rwP (exists1P _ _ _)) | rewrite -(rwP (forall1P _ _ _))].
  by split=> -[x /instance]; exists x.
by split=> all x; apply/instance/all.
Qed.

(** The tree says [f], given that the names of the shared parts have their values. *)
Definition says_given (named : table unit) f t := forall v e, matches (at_point v) e ->
  (forall g, get named g -> boolean v (N.add count g) = truth W g e) -> true_at v t <-> truth W f e.

Lemma naming_sound back f shared : (forall named g, sure (back named g) (says_given named g)) ->
  sure (naming back f empty shared) (says (truth W f)).
Proof.
move=> each; suff general named : sure (naming back f named shared) (says_given named f).
  by move=> t /general is_t v e same; apply: is_t => // g; rewrite get_empty.
elim: shared named => //= g rest IH named; apply: sure_bind (each named g) _ => part is_part.
apply: sure_bind (IH _) _ => body is_body; apply: sure_ok => v e same known.
apply: is_body => [|h]; first by rewrite /= point_of_unseen.
rewrite get_put /=; case: N.eqb_spec => [/N.add_cancel_l-> _|other].
  by apply/whetherP/idP => /(is_part v e same known).
by case: eqP other => [->|_ _ /known].
Qed.

Lemma formula_back_sound fuel named f : sure (formula_back fuel named f) (says_given named f).
Proof.
have by_name (names : table unit) g : get names g -> says_given names g (BoolVar (N.add count g)).
  by move=> listed v e _ /(_ g listed) <-.
elim: fuel named f => [|fuel IH] named f /=; case: ifP => [/by_name|_ //]; try exact: sure_ok.
apply: sure_bind (node_in_sound AW (f := f)) _ => n /truthE is_node.
have plain m : sure m (says (node_truth W (truth W) n)) -> sure m (says_given named f).
  by move=> sound t /sound is_t v e /is_t; rewrite is_node.
case: n is_node plain => [p s|r|c fs|q vars body] is_node plain.
- exact/plain/atom_back_sound.
- exact/plain/root_back_sound.
- apply: sure_bind (sure_try_map (fun g _ => IH named g)) _ => parts each.
  apply: sure_ok => v e same known; rewrite is_node; apply: junction_back_sound.
  by elim: each => // g t ? ? is_t _ ?; constructor=> //; apply: is_t.
apply: plain; apply: sure_require => statement.
apply: sure_bind (naming_sound IH) _ => matrix is_matrix.
apply: sure_ok; elim: vars {is_node} => [|w vars inner] v e same.
  by rewrite [node_truth _ _ _ _]quantified_nil; apply: is_matrix.
by rewrite [node_truth _ _ _ _](quantified_cat q [:: w] vars); apply: binder_back_sound.
Qed.

Lemma read_back_sound f :
  sure (read_back f) (fun t => forall v, true_at v t <-> truth W f (at_point v)).
Proof.
apply: sure_weaken (naming_sound (@formula_back_sound _)) _ => t is_t v.
exact/is_t/matches_refl.
Qed.

End ReadBack.
