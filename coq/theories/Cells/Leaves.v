(** The value that the readings at a sample give a formula, there and on the whole cell. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Polynomial Coefficients Certificate.
From Certqe Require Import Constructors Traversal Sample.
From Certqe Require Import Continuity Kronecker Paths Stack Closure Prefix Tables Site Needs.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Unification is very slow to unfold these. *)
Local Opaque invariant sign_of indexed_root.

Section Leaves.
Context {Int : Integers}.
Variables (A : arena) (order : seq var) (T : step_tables).

(** * The factors of the atoms *)

Definition atom_table := table (signs * factors).

(** The polynomial of an indexed root can be read if it is a single factor. *)
Definition only_factor (fs : factors) : option local :=
  if fs is [:: (id, 1%N)] then Some id else None.

Definition is_of_level (r : root_atom) id := height (poly T id) == (level_of order (root_var r)).+1.

(** An atom whose factors are not listed has no known value anywhere. *)
Definition add_atom (atoms : atom_table) (n : node) : result atom_table :=
  if node_poly n is Some p then
    let? polynomial := poly_in A p in
    if factorise (step_products T) (rename (level_of order) polynomial) is Ok found then
      require if n is Root r then oapp (is_of_level r) true (only_factor found.2) else true
      else BadOrder in
      Ok (put atoms p found)
    else Ok atoms
  else Ok atoms.

Definition find_atoms (formulas : seq formula) : result atom_table :=
  let add_all atoms f :=
    let? listed := subformulas A f in try_fold add_atom atoms (map snd listed) in
  try_fold add_all empty formulas.

(** * Readings *)

Variable atoms : atom_table.

Definition need_of (r : reading) : local * need :=
  match r with ReadSign id => (id, KeepSign) | ReadPosition id => (id, KeepPosition) end.

Definition read_signs (here : site) (ns : needs) : result (table signs) :=
  let read_one found n :=
    let? _ := poly_level T n.1 in let? s := sign_at here n.1 in Ok (put found n.1 s) in
  try_fold read_one empty ns.

(** The signs that were read are known, up to the [slack]. *)
Definition atom_value (found : table signs) (slack : signs) p relation : option bool :=
  if get atoms p is Some (s, fs) then
    let possible id := if get found id is Some s then signs_or s slack else SAny in
    satisfies (foldl (fun s f => signs_mul s (signs_pow (possible f.1) f.2)) s fs) relation
  else None.

Definition root_value (here : site) (ns : needs) (r : root_atom) : option bool :=
  if obind (fun found => only_factor found.2) (get atoms (root_poly r)) is Some id then
    if is_of_level r id && below (level here) (poly T id) && ((id, KeepPosition) \in ns) then
      obind (oapp (satisfies^~ (root_signs r)) (Some (root_otherwise r)))
            (position here id (root_index r))
    else None
  else None.

Definition on_cell here ns found (_ : formula) (n : node) : option bool :=
  match n with
  | Atom p relation => atom_value found SNever p relation
  | Root r => root_value here ns r
  | _ => None
  end.

(** On the closure of the cell, any of the signs may have become zero. *)
Definition on_closure found (_ : formula) (n : node) : option bool :=
  if n is Atom p relation then atom_value found SEq p relation else None.

Definition leaf (here : site) (readings : seq reading) (f : formula) : result (bool * verdict) :=
  let ns := map need_of readings in
  let? found := read_signs here ns in
  let? b := or_fail Unsettled (evaluate A (on_cell here ns found) f) in
  Ok (b, Verdict ns (evaluate A (on_closure found) f == Some b) [::]).

End Leaves.

(** * Correctness *)

Section Correctness.
Context {Int : Integers}.
Variables (W A : arena) (order : seq var) (T : step_tables).
Hypotheses (AW : extends A W) (right : tables_right T).

Lemma eq_indexed_root (f f' : R -> R) index :
  (forall x, (f x == 0) = (f' x == 0)) -> indexed_root f index = indexed_root f' index.
Proof.
move=> same; have [[roots [rising all_roots]]|none] := decideP (exists roots, roots_are f roots).
  by rewrite !(@indexed_rootE _ roots) //; split=> // x; rewrite -same.
rewrite !indexed_root_none // => roots [rising all_roots]; apply: none; exists roots => //.
by split=> // x; rewrite same.
Qed.

Definition atoms_right (atoms : atom_table) := forall p found, get atoms p = Some found ->
  factorised T (fun e => value W p (by_variables order e)) found.1 found.2.

Lemma find_atoms_sound formulas : sure (find_atoms A order T formulas) atoms_right.
Proof.
apply: (sure_try_fold (inv := fun _ => atoms_right)) => [p found|_ f atoms _ old].
  by rewrite get_empty.
apply: sure_bind (@sure_self _ _) _ => listed _.
apply: (sure_try_fold (inv := fun _ => atoms_right)) => // _ n {old}atoms _ old.
rewrite /add_atom; case: node_poly => [p|]; last exact: sure_ok.
apply: sure_bind (poly_in_sound AW (p := p)) _ => _ ->.
case is_found: factorise => [found|]; last exact: sure_ok.
apply: sure_require => _; apply: sure_ok => q other; rewrite get_put.
case: eqP => [-> [<-]|_ /old //].
have [varying [c [c0 is_sign product]]] := factorise_sound right is_found.
by split=> //; exists c; split=> // e; rewrite -product rename_eval.
Qed.

Variables (atoms : atom_table) (here : site) (a : point).
Hypotheses (atoms_ok : atoms_right atoms) (at_a : stands_at T here a).

Definition signs_right (ns : needs) (found : table signs) := forall id s, get found id = Some s ->
  [/\ (0 < height (poly T id) <= level here)%N, s = sign_of (peval a (poly T id))
    & exists n, (id, n) \in ns].

Lemma read_signs_sound ns : sure (read_signs T here ns) (signs_right ns).
Proof.
apply: (sure_try_fold (inv := fun _ => signs_right ns)) => [id s|_ [id n] found /InP needed old].
  by rewrite get_empty.
apply: sure_bind (@poly_level_sound _ T id) _ => k tall.
apply: sure_bind (sign_at_sound (stands_represents at_a) (id := id)) _.
move=> _ [_ [/look_up_poly-> low ->]]; apply: sure_ok => other s; rewrite get_put.
by case: eqP => [-> [<-]|_ /old //]; split=> //; [rewrite {1}tall | exists n].
Qed.

Definition fits (found : table signs) slack e :=
  forall id s, get found id = Some s -> has_sign (signs_or s slack) (peval e (poly T id)).

Lemma cell_fits ns found slack e : signs_right ns found -> cell T here a ns e -> fits found slack e.
Proof.
move=> read [g [[cont_g start _] kept ends]] id s /read[levels -> [n /kept/(_ levels) keeps_n]].
have low : below (level here) (poly T id) by case/andP: levels.
suff signs : const (fun t => sign_of (peval (g t) (poly T id))).
  by rewrite has_sign_or -(below_eval low ends) -start -(signs 1 in01_1) has_sign_of.
case: n keeps_n => [//||[] //]; exact: (invariant_sign (radix_gt0 right) cont_g low).
Qed.

Lemma closed_fits found : closed (fits found SEq).
Proof.
move=> e v near id s is_s; apply: (@closed_sign _ (poly T id) s e v) => d /near[x close inside].
by exists x => //; apply: inside.
Qed.

Lemma atom_value_sound found slack p relation b e : fits found slack e ->
  atom_value atoms found slack p relation = Some b ->
  has_sign relation (value W p (by_variables order e)) = b.
Proof.
move=> fit; rewrite /atom_value; case is_found: get => [[s fs]|//]; apply: satisfies_sound.
have [_ [c [_ /= -> ->]]] := atoms_ok is_found; rewrite /product_at.
elim: fs c (sign_of c) (has_sign_of c) {is_found} => [|f fs IH] c so_far known /=.
  by rewrite big_nil mulr1.
rewrite big_cons mulrA; apply/IH/has_sign_mul/has_sign_pow => //.
by case is_s: get => [s'|//]; apply: fit.
Qed.

Lemma root_value_sound ns r b e : cell T here a ns e ->
  root_value order T atoms here ns r = Some b ->
  root_truth r (value W (root_poly r)) (by_variables order e) = b.
Proof.
move=> [g [[_ start _] kept ends]]; rewrite /root_value.
case is_found: get => [[s [|[id [|[|?]]] []]]|] //=.
case: ifP => // /andP[/andP[/eqP tall low] /kept[|_ sides]]; first by rewrite [X in (0 < X)%N]tall.
case placed: position => [found|//] /=; have [_] := position_sound at_a placed.
rewrite -start -(sides _ 1 in01_1) /= tall /= (side_agree _ (eq_leq tall) (e' := e)); last first.
  by move=> v early; apply/ends/(leq_trans early); rewrite -tall.
have [_ [c [c0 _ product]]] := atoms_ok is_found.
rewrite /root_truth /side (eq_indexed_root _ (f' := fun x =>
  peval (update e (level_of order (root_var r)) x) (poly T id))) => [|x].
  by case: indexed_root => [x ->|-> []] //=; apply/satisfies_sound/has_sign_of.
by rewrite by_variables_update product /product_at big_seq1 mulf_eq0 (negPf c0).
Qed.

Theorem leaf_sound readings f : sure (leaf A order T atoms here readings f) (fun found =>
  forall e, region T here a found.2 e -> holds order W f e = found.1).
Proof.
apply: sure_bind (@read_signs_sound _) _ => found read.
apply: sure_bind (@sure_or_fail _ _ _) _ => b settled; apply: sure_ok => e.
rewrite /region /=; case: eqP => [settled_too|_] inside.
  have fit : fits found SEq e by apply: inside => [|e']; [apply: closed_fits | apply: cell_fits].
  apply: (evaluate_sound AW) settled_too => g [p relation|?|? ?|? ? ?] b' //= /truthE->.
  exact: atom_value_sound.
apply: (evaluate_sound AW) settled => g [p relation|r|? ?|? ? ?] b' //= /truthE->.
  exact/atom_value_sound/(cell_fits _ read).
exact: root_value_sound.
Qed.

End Correctness.
