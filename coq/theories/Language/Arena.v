(** The tables of polynomials and formulas, in which equal entries have equal numbers. They only
    grow, so a number keeps its meaning. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Points Result Table Integers Tree Polynomial Variables Certificate.
From Certqe Require Import Sets Index.
Set Implicit Arguments.
Unset Strict Implicit.

(** The empty conjunction is formula 0, and the empty disjunction is formula 1. *)
Definition constant (value : bool) : formula := if value then N0 else Npos xH.
Notation TRUE := (constant true).
Notation FALSE := (constant false).

(** The immediate subformulas. *)
Definition parts (n : node) : seq formula :=
  match n with Junction _ fs => fs | Quantified _ _ body => [:: body] | _ => [::] end.

Definition node_poly (n : node) : option poly_id :=
  match n with Atom p _ => Some p | Root r => Some (root_poly r) | _ => None end.

(** A node, with what is computed once about it. *)
Record entry := Entry {
  entry_node : node; entry_free : seq var; entry_quantifier_free : bool; entry_depth : nat }.

Definition constant_entry c := Entry (Junction c [::]) [::] true 0.

Section Arena.
Context {Int : Integers}.

Record tables := Tables {
  poly_table : table (mpoly * seq var);
  poly_count : N;
  poly_index : search_tree tree poly_id;
  entry_table : table entry;
  entry_count : N;
  entry_index : search_tree node formula }.

Implicit Types (T : tables) (f : formula) (p : poly_id) (n : node).

(** * Looking up *)

Definition has_poly T p : bool := get (poly_table T) p.
Definition has_formula T f : bool := get (entry_table T) f.

Definition poly_of T p := if get (poly_table T) p is Some (poly, _) then poly else pzero.
Definition variables_of T p := if get (poly_table T) p is Some (_, vars) then vars else [::].

Definition node_of T f : option node := omap entry_node (get (entry_table T) f).

(** The free variables, in rising order. *)
Definition free T f := oapp entry_free [::] (get (entry_table T) f).
Definition quantifier_free T f := oapp entry_quantifier_free true (get (entry_table T) f).
Definition depth T f := oapp entry_depth 0 (get (entry_table T) f).

Definition node_free T n : seq var :=
  match n with
  | Atom p _ => variables_of T p
  | Root r => insert_var (root_var r) (variables_of T (root_poly r))
  | Junction _ fs => var_set (flatten (map (free T) fs))
  | Quantified _ vars body => [seq v <- free T body | v \notin vars]
  end.

Definition node_quantifier_free T n :=
  if n is Quantified _ _ _ then false else all (quantifier_free T) (parts n).

Definition node_depth T n := foldr (fun f => maxn (depth T f).+1) 0 (parts n).

Definition summary T n := Entry n (node_free T n) (node_quantifier_free T n) (node_depth T n).

(** All that the node refers to is in the tables. *)
Definition grounded T n := all (has_formula T) (parts n) && oapp (has_poly T) true (node_poly n).

(** * Growing *)

Definition extends (A W : tables) :=
  (forall p x, get (poly_table A) p = Some x -> get (poly_table W) p = Some x) /\
  (forall f x, get (entry_table A) f = Some x -> get (entry_table W) f = Some x).

Lemma extends_trans A B C : extends A B -> extends B C -> extends A C.
Proof. by move=> [pAB fAB] [pBC fBC]; split=> [p x /pAB/pBC | f x /fAB/fBC]. Qed.

Section Extends.
Variables (A W : tables).
Hypothesis AW : extends A W.

Lemma poly_extends p : has_poly A p -> get (poly_table W) p = get (poly_table A) p.
Proof. by rewrite /has_poly; case found: get => [x|//] _; apply: AW.1. Qed.

Lemma entry_extends f : has_formula A f -> get (entry_table W) f = get (entry_table A) f.
Proof. by rewrite /has_formula; case found: get => [x|//] _; apply: AW.2. Qed.

Lemma node_extends f n : node_of A f = Some n -> node_of W f = Some n.
Proof. by rewrite /node_of; case found: get => [x|//]; rewrite (AW.2 _ _ found). Qed.

Lemma grounded_extends n : grounded A n -> grounded W n.
Proof.
case/andP=> known_parts known_poly; apply/andP; split.
  by apply: sub_all known_parts => f known; rewrite /has_formula entry_extends.
by case: node_poly known_poly => //= p known; rewrite /has_poly poly_extends.
Qed.

Lemma summary_extends n : grounded A n -> summary W n = summary A n.
Proof.
rewrite /grounded /summary /node_depth; case: n => [p s|r|c fs|q vars f] /=; rewrite ?andbT.
1,2: by rewrite /variables_of => /poly_extends->.
  move=> known; congr (Entry _ (var_set (flatten _)) _ _);
  by elim: fs known => //= f fs IH /andP[/entry_extends + /IH->];
    rewrite /free /quantifier_free /depth => ->.
by rewrite /free /depth => /entry_extends->.
Qed.

End Extends.

(** * The invariant *)

Record well_formed T : Prop := WellFormed {
  polys_formed p x : get (poly_table T) p = Some x ->
    N.lt p (poly_count T) /\ x.2 = variables x.1;
  entries_formed f x : get (entry_table T) f = Some x ->
    [/\ N.lt f (entry_count T), grounded T (entry_node x) & summary T (entry_node x) = x];
  constants_formed value :
    node_of T (constant value) = Some (Junction (if value then And else Or) [::]) }.

Record arena := Arena { tables_of :> tables; arena_formed : well_formed tables_of }.

Definition first_tables : tables :=
  let file index c f := file_under compare_node index (Junction c [::]) f in
  Tables empty N0 NoKeys (put (put empty TRUE (constant_entry And)) FALSE (constant_entry Or))
         (N.succ FALSE) (file (file NoKeys And TRUE) Or FALSE).

Fact first_formed : well_formed first_tables.
Proof.
split=> [p x|f x|[]] //=; first by rewrite get_empty.
by rewrite !get_put get_empty; do 2?[case: eqP => [-> [<-] //|_]].
Qed.

Definition first_arena := Arena first_formed.

(** * New polynomials *)

Definition with_poly T (poly : mpoly) :=
  let p := poly_count T in
  Tables (put (poly_table T) p (poly, variables poly)) (N.succ p)
         (file_under compare_tree (poly_index T) (tree_of poly) p)
         (entry_table T) (entry_count T) (entry_index T).

Lemma with_poly_extends (A : arena) poly : extends A (with_poly A poly).
Proof.
split=> //= p x found; rewrite get_put; case: eqP => // last.
by have [] := polys_formed (arena_formed A) found; rewrite last => /N.lt_irrefl.
Qed.

Fact with_poly_formed (A : arena) poly : well_formed (with_poly A poly).
Proof.
have AB := with_poly_extends A poly; have [polys entries constants] := arena_formed A.
split=> [p x|f x /entries[early known same]|//].
  rewrite /= get_put; case: eqP => [-> [<-]|_ /polys[/N.lt_lt_succ_r]] //.
  by split=> //; apply: N.lt_succ_diag_r.
by rewrite (grounded_extends AB) // (summary_extends AB).
Qed.

Definition find_poly T (poly : mpoly) : option poly_id :=
  if search compare_tree (poly_index T) (tree_of poly) is Some p then
    if get (poly_table T) p is Some (known, _) then (if peqb known poly then Some p else None)
    else None
  else None.

Definition add_poly (A : arena) poly : poly_id * arena :=
  if find_poly A poly is Some p then (p, A) else (poly_count A, Arena (with_poly_formed A poly)).

Lemma add_poly_spec A poly (p := (add_poly A poly).1) (B := (add_poly A poly).2) :
  [/\ extends A B, has_poly B p & forall e, peval e (poly_of B p) = peval e poly].
Proof.
rewrite {}/p {}/B /add_poly /has_poly /poly_of; case found: find_poly => [p|] /=.
  move: found; rewrite /find_poly; case: search => // q; case known: get => [[old vars]|//].
  by case: ifP => // same [<-]; rewrite known; split=> // e; apply: peqb_eval.
by rewrite get_put eqxx; split=> //; apply: with_poly_extends.
Qed.

(** * New formulas *)

Definition with_node T n :=
  let f := entry_count T in
  Tables (poly_table T) (poly_count T) (poly_index T) (put (entry_table T) f (summary T n))
         (N.succ f) (file_under compare_node (entry_index T) n f).

Lemma with_node_extends (A : arena) n : extends A (with_node A n).
Proof.
split=> //= f x found; rewrite get_put; case: eqP => // last.
by have [] := entries_formed (arena_formed A) found; rewrite last => /N.lt_irrefl.
Qed.

Fact with_node_formed (A : arena) n : grounded A n -> well_formed (with_node A n).
Proof.
have AB := with_node_extends A n; have [polys entries constants] := arena_formed A.
move=> known_n; split=> [//|f x|value]; last exact: node_extends (constants value).
rewrite [get _ _]get_put; case: eqP => [-> [<-]|_ /entries[/N.lt_lt_succ_r early known same]].
  by rewrite (grounded_extends AB) // (summary_extends AB) //; split=> //; apply: N.lt_succ_diag_r.
by rewrite (grounded_extends AB) // (summary_extends AB).
Qed.

Definition find_node T n : option formula :=
  if search compare_node (entry_index T) n is Some f then
    if omap (compare_node n) (node_of T f) is Some Eq then Some f else None
  else None.

Definition add_node (A : arena) n : result (formula * arena) :=
  if find_node A n is Some f then Ok (f, A)
  else if Sumbool.sumbool_of_bool (grounded A n) is left known
  then Ok (entry_count A, Arena (with_node_formed known))
  else Err NoSuchEntry.

Lemma add_node_spec A n f B : add_node A n = Ok (f, B) -> extends A B /\ node_of B f = Some n.
Proof.
rewrite /add_node; case found: find_node => [g|].
  move=> [<- <-]; move: found; rewrite /find_node; case: search => // h.
  case known: node_of => [m|//] /=; case same: compare_node => // -[<-].
  by rewrite (compare_node_eq same).
case: Sumbool.sumbool_of_bool => // known [<- <-]; split; first exact: with_node_extends.
by rewrite /node_of /= get_put eqxx.
Qed.

(** * What the invariant says *)

Variable W : arena.

Lemma node_constant value :
  node_of W (constant value) = Some (Junction (if value then And else Or) [::]).
Proof. exact/constants_formed/arena_formed. Qed.

Lemma variables_ofE p : variables_of W p = variables (poly_of W p).
Proof.
rewrite /variables_of /poly_of; case found: get => [[poly vars]|//].
by have [] := polys_formed (arena_formed W) found.
Qed.

Lemma node_summary f n : node_of W f = Some n -> get (entry_table W) f = Some (summary W n).
Proof.
rewrite /node_of; case found: get => [x|//] [<-].
by have [_ _ ->] := entries_formed (arena_formed W) found.
Qed.

Lemma freeE f n : node_of W f = Some n -> free W f = node_free W n.
Proof. by rewrite /free => /node_summary->. Qed.

Lemma quantifier_freeE f n : node_of W f = Some n ->
  quantifier_free W f = node_quantifier_free W n.
Proof. by rewrite /quantifier_free => /node_summary->. Qed.

Lemma depth_part f n g : node_of W f = Some n -> g \in parts n -> depth W g < depth W f.
Proof.
rewrite {2}/depth => /node_summary-> /=; rewrite /node_depth; elim: parts => //= h fs IH.
by rewrite leq_max => /predU1P[->|/IH->]; rewrite ?leqnn ?orbT.
Qed.

(** Induction on formulas. *)
Lemma formula_ind (P : formula -> Prop) :
  (forall f, node_of W f = None -> P f) ->
  (forall f n, node_of W f = Some n -> (forall g, g \in parts n -> P g) -> P f) -> forall f, P f.
Proof.
move=> absent step f; have [bound] := ubnP (depth W f); elim: bound f => // bound IH f low.
case found: (node_of W f) => [n|]; last exact: absent.
by apply: (step _ _ found) => g /(depth_part found) lower; apply/IH/(leq_trans lower).
Qed.

End Arena.

Arguments constant : simpl never.
