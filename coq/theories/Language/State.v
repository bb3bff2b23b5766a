(** Computations that add to the arena.

    What one achieves is stated about a final arena [W], which extends every arena that it meets.
    Meanings are taken in [W], so they never change, and [yields] has the rules of an error monad.
    The rules never open a computation: they use only the primitives and lemmas of this file. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Points Result Table Integers Polynomial Certificate Arena Truth.
Set Implicit Arguments.
Unset Strict Implicit.

Section State.
Context {Int : Integers}.

Record state := State { current : arena; negations : table formula }.

Definition opposite (W : arena) f g := forall e, truth W g e = ~~ truth W f e.

(** The negations that are remembered are right. *)
Definition consistent (S : state) :=
  forall (W : arena) f g, extends (current S) W -> get (negations S) f = Some g -> opposite W f g.

Record st X := St {
  run : state -> result (X * state);
  run_grows S x S' :
    run S = Ok (x, S') -> consistent S -> extends (current S) (current S') /\ consistent S' }.

(** If [m] succeeds, on the way to the arena [W], its value satisfies [Q]. *)
Variant yields (W : arena) X (m : st X) (Q : X -> Prop) : Prop :=
  Yields of forall S x S', run m S = Ok (x, S') -> consistent S -> extends (current S') W -> Q x.

(** Runs a computation from the start. *)
Definition perform X (m : st X) : result (X * arena) :=
  let? '(x, final) := run m (State first_arena empty) in Ok (x, current final).

Lemma perform_sound X (m : st X) x W Q : perform m = Ok (x, W) -> yields W m Q -> Q x.
Proof.
rewrite /perform; case ran: run => [[y S]|//] [<- <-] [sound]; apply: sound ran _ _ => //.
by move=> ? f g _; rewrite get_empty.
Qed.

(** * The primitives *)

Definition run_read X (r : arena -> result X) S := let? x := r (current S) in Ok (x, S).

Fact read_grows X (r : arena -> result X) S x S' :
  run_read r S = Ok (x, S') -> consistent S -> extends (current S) (current S') /\ consistent S'.
Proof. by rewrite /run_read; case: r => // y [_ <-]. Qed.

(** Looks at the arena as it stands. *)
Definition read X (r : arena -> result X) : st X := St (@read_grows X r).
Definition lift X (r : result X) : st X := read (fun _ => r).
Definition ret X (x : X) : st X := lift (Ok x).
Definition fail X (why : fault) : st X := lift (Err why).

Definition run_then X Y (m : st X) (k : X -> st Y) S :=
  match run m S with Ok (x, next) => run (k x) next | Err why => Err why end.

Fact then_grows X Y (m : st X) (k : X -> st Y) S y S' :
  run_then m k S = Ok (y, S') -> consistent S -> extends (current S) (current S') /\ consistent S'.
Proof.
rewrite /run_then; case first: run => [[x next]|//] second /(run_grows first)[early].
by case/(run_grows second) => /(extends_trans early).
Qed.

Definition and_then X Y (m : st X) (k : X -> st Y) : st Y := St (@then_grows X Y m k).

Lemma consistent_grown S (B : arena) :
  consistent S -> extends (current S) B -> consistent (State B (negations S)).
Proof. by move=> right early W f g /(extends_trans early); apply: right. Qed.

Definition run_intern poly S :=
  let: (p, B) := add_poly (current S) poly in Ok (p, State B (negations S)).

Fact intern_grows poly S p S' :
  run_intern poly S = Ok (p, S') -> consistent S ->
  extends (current S) (current S') /\ consistent S'.
Proof.
rewrite /run_intern.
case: add_poly (add_poly_spec (current S) poly) => q B [early _ _] [_ <-] right.
by split=> //; apply: consistent_grown.
Qed.

Definition intern (poly : mpoly) : st poly_id := St (@intern_grows poly).

Definition run_insert n S :=
  let? '(f, B) := add_node (current S) n in Ok (f, State B (negations S)).

Fact insert_grows n S f S' :
  run_insert n S = Ok (f, S') -> consistent S -> extends (current S) (current S') /\ consistent S'.
Proof.
rewrite /run_insert; case added: add_node => [[g B]|//] [_ <-] right.
by have [early _] := add_node_spec added; split=> //; apply: consistent_grown.
Qed.

(** The node as it is. The constructors give it its normal form first. *)
Definition insert (n : node) : st formula := St (@insert_grows n).

Definition run_recall f S := Ok (get (negations S) f, S).

Fact recall_grows f S x S' :
  run_recall f S = Ok (x, S') -> consistent S -> extends (current S) (current S') /\ consistent S'.
Proof. by case=> _ <-. Qed.

Definition recall_negation (f : formula) : st (option formula) := St (@recall_grows f).

Section Remember.
Variables (f : formula) (m : st formula).
Hypothesis negates : forall W, yields W m (opposite W f).

Definition run_remember S :=
  let? '(g, next) := run m S in Ok (g, State (current next) (put (put (negations next) f g) g f)).

Fact remember_grows S g S' :
  run_remember S = Ok (g, S') -> consistent S -> extends (current S) (current S') /\ consistent S'.
Proof.
rewrite /run_remember; case ran: run => [[h next]|//] [_ <-] right.
have [early still] := run_grows ran right; split=> // W a b /= late.
have [/(_ _ _ _ ran right late) opposed] := negates W.
rewrite !get_put; case: eqP => [-> [<-] e|_]; first by rewrite opposed negbK.
by case: eqP => [-> [<-]|_] //; apply: still.
Qed.

(** Runs [m], and remembers that it gave the negation of [f]. *)
Definition remember_negation : st formula := St remember_grows.

End Remember.

(** * Their rules *)

Variable W : arena.

Lemma yields_weaken X (m : st X) (P Q : X -> Prop) :
  yields W m P -> (forall x, P x -> Q x) -> yields W m Q.
Proof. by move=> [sound] PQ; split=> S x S' ran right /(sound _ _ _ ran right)/PQ. Qed.

Lemma yields_any X (m : st X) : yields W m (fun _ => True).
Proof. by []. Qed.

(** What holds for each parameter holds for all at once. *)
Lemma yields_all X I (m : st X) (Q : I -> X -> Prop) :
  (forall i, yields W m (Q i)) -> yields W m (fun x => forall i, Q i x).
Proof. by move=> each; split=> S x S' ran right late i; case: (each i) => /(_ S x S'); apply. Qed.

Lemma yields_both X (m : st X) (P Q : X -> Prop) :
  yields W m P -> yields W m Q -> yields W m (fun x => P x /\ Q x).
Proof. by move=> [first] [second]; split=> S x S' ran right late; split; eauto. Qed.

Lemma yields_read X (r : arena -> result X) Q :
  (forall A : arena, extends A W -> sure (r A) Q) -> yields W (read r) Q.
Proof.
move=> sound; split=> S x S' /=; rewrite /run_read.
by case found: r => [y|//] [<- <-] _ /sound; apply.
Qed.

Lemma yields_lift X (r : result X) Q : sure r Q -> yields W (lift r) Q.
Proof. by move=> sound; apply: yields_read. Qed.

Lemma yields_ret X (x : X) (Q : X -> Prop) : Q x -> yields W (ret x) Q.
Proof. by move=> Qx; apply: yields_lift; apply: sure_ok. Qed.

Lemma yields_fail X why (Q : X -> Prop) : yields W (fail X why) Q.
Proof. exact: yields_lift. Qed.

Lemma yields_bind X Y (m : st X) (k : X -> st Y) P Q :
  yields W m P -> (forall x, P x -> yields W (k x) Q) -> yields W (and_then m k) Q.
Proof.
move=> [first] rest; split=> S y S' /=; rewrite /run_then.
case ran: run => [[x next]|//] ran' right late; have [_ still] := run_grows ran right.
have [/extends_trans/(_ late) early _] := run_grows ran' still.
by have [] := rest x (first _ _ _ ran right early); apply; eauto.
Qed.

(** For a computation whose value needs no proof. *)
Lemma yields_skip X Y (m : st X) (k : X -> st Y) Q :
  (forall x, yields W (k x) Q) -> yields W (and_then m k) Q.
Proof. by move=> rest; apply: yields_bind (yields_any m) _. Qed.

Lemma yields_ensure X (condition : bool) why (k : st X) Q :
  (condition -> yields W k Q) -> yields W (if condition then k else fail X why) Q.
Proof. by case: condition => [/(_ isT)|_] //; apply: yields_fail. Qed.

Lemma intern_sound poly : yields W (intern poly) (fun p => forall e, value W p e = peval e poly).
Proof.
split=> S p S' /=; rewrite /run_intern.
case: add_poly (add_poly_spec (current S) poly) => /= q B [_ known same] [<- <-] _ late e.
by rewrite -same /value /poly_of (poly_extends late).
Qed.

Lemma insert_sound n : yields W (insert n) (fun f => node_of W f = Some n).
Proof.
split=> S f S' /=; rewrite /run_insert; case added: add_node => [[g B]|//] [<- <-] _ late.
by have [_] := add_node_spec added; apply: node_extends.
Qed.

Lemma recall_negation_sound f :
  yields W (recall_negation f) (fun known => forall g, known = Some g -> opposite W f g).
Proof. by split=> S x S' [<- <-] right late g; apply: right. Qed.

Lemma remember_negation_sound f m negates :
  yields W (@remember_negation f m negates) (opposite W f).
Proof.
split=> S g S' /=; rewrite /run_remember; case ran: run => [[h next]|//] [<- <-].
by have [sound] := negates W; apply: sound ran.
Qed.

End State.

Arguments fail {Int X}.
Arguments ret : simpl never.
Arguments and_then : simpl never.

Notation "'let!' x := m 'in' k" := (and_then m (fun x => k))
  (at level 200, x name, m at level 200, k at level 200,
   format "'[v' 'let!'  x  :=  m  'in' '/' k ']'").
Notation "'let!' ' p := m 'in' k" := (and_then m (fun x => let: p := x in k))
  (at level 200, p pattern, m at level 200, k at level 200, only parsing).
Notation "'ensure' c 'else' why 'in' k" := (if c is true then k else fail why)
  (at level 200, c at level 200, why at level 200, k at level 200, only parsing).

Section Derived.
Context {Int : Integers}.

(** * Loops *)

Fixpoint st_fold X S (step : S -> X -> st S) (state : S) (xs : seq X) : st S :=
  if xs is x :: rest then let! next := step state x in st_fold step next rest else ret state.

Fixpoint st_map X Y (job : X -> st Y) (xs : seq X) : st (seq Y) :=
  if xs is x :: rest then let! y := job x in let! ys := st_map job rest in ret (y :: ys)
  else ret [::].

(** Puts a fault into its context. *)
Definition run_blame X (wrap : fault -> fault) (m : st X) S :=
  match run m S with Ok done => Ok done | Err why => Err (wrap why) end.

Fact blame_grows X wrap (m : st X) S x S' :
  run_blame wrap m S = Ok (x, S') -> consistent S ->
  extends (current S) (current S') /\ consistent S'.
Proof.
by rewrite /run_blame; case ran: run => [done|//] [same]; apply: (@run_grows _ _ m _ x);
  rewrite -same.
Qed.

Definition blame X wrap (m : st X) : st X := St (@blame_grows X wrap m).

(** * Looking up, with a fault for a number that names nothing *)

Definition entry_in (A : arena) f := or_fail NoSuchEntry (get (entry_table A) f).
Definition node_in A f := let? x := entry_in A f in Ok (entry_node x).
Definition free_in A f := let? x := entry_in A f in Ok (entry_free x).
Definition quantifier_free_in A f := let? x := entry_in A f in Ok (entry_quantifier_free x).
Definition poly_in (A : arena) p := let? x := or_fail NoSuchEntry (get (poly_table A) p) in Ok x.1.
Definition variables_in (A : arena) p :=
  let? x := or_fail NoSuchEntry (get (poly_table A) p) in Ok x.2.

Definition snapshot : st arena := read (@Ok _).
Definition get_node f := read (node_in^~ f).
Definition get_free f := read (free_in^~ f).
Definition get_quantifier_free f := read (quantifier_free_in^~ f).
Definition get_poly p := read (poly_in^~ p).
Definition get_variables p := read (variables_in^~ p).

Variable W : arena.

Section Snapshot.
Variable A : arena.
Hypothesis AW : extends A W.

Lemma node_in_sound f : sure (node_in A f) (fun n => node_of W f = Some n).
Proof.
by apply: sure_bind (@sure_or_fail _ _ _) _ => x /AW.2 found _ [<-]; rewrite /node_of found.
Qed.

Lemma free_in_sound f : sure (free_in A f) (fun vars => vars = free W f).
Proof.
by apply: sure_bind (@sure_or_fail _ _ _) _ => x /AW.2 found _ [<-]; rewrite /free found.
Qed.

Lemma quantifier_free_in_sound f : sure (quantifier_free_in A f) (fun b => b = quantifier_free W f).
Proof.
by apply: sure_bind (@sure_or_fail _ _ _) _ => x /AW.2 found _ [<-]; rewrite /quantifier_free found.
Qed.

Lemma poly_in_sound p : sure (poly_in A p) (fun poly => poly = poly_of W p).
Proof.
by apply: sure_bind (@sure_or_fail _ _ _) _ => -[? ?] /AW.1 found _ [<-]; rewrite /poly_of found.
Qed.

Lemma variables_in_sound p : sure (variables_in A p) (fun vars => vars = variables_of W p).
Proof.
by apply: sure_bind (@sure_or_fail _ _ _) _ => -[? ?] /AW.1 found _ [<-];
  rewrite /variables_of found.
Qed.

End Snapshot.

Lemma snapshot_sound : yields W snapshot (fun A => extends A W).
Proof. by apply: yields_read => A; apply: (@sure_ok _ A (fun A : arena => extends A W)). Qed.

Lemma get_node_sound f : yields W (get_node f) (fun n => node_of W f = Some n).
Proof. by apply: yields_read => A AW; apply: node_in_sound. Qed.

Lemma get_free_sound f : yields W (get_free f) (fun vars => vars = free W f).
Proof. by apply: yields_read => A AW; apply: free_in_sound. Qed.

Lemma get_quantifier_free_sound f :
  yields W (get_quantifier_free f) (fun b => b = quantifier_free W f).
Proof. by apply: yields_read => A AW; apply: quantifier_free_in_sound. Qed.

Lemma get_poly_sound p : yields W (get_poly p) (fun poly => poly = poly_of W p).
Proof. by apply: yields_read => A AW; apply: poly_in_sound. Qed.

Lemma get_variables_sound p : yields W (get_variables p) (fun vars => vars = variables_of W p).
Proof. by apply: yields_read => A AW; apply: variables_in_sound. Qed.

Lemma yields_blame X wrap (m : st X) Q : yields W m Q -> yields W (blame wrap m) Q.
Proof.
move=> [sound]; split=> S x S' /=; rewrite /run_blame.
by case ran: run => [done|//] [same]; apply: sound; rewrite -same.
Qed.

Lemma yields_fold X S (step : S -> X -> st S) (inv : S -> Prop) state xs :
  inv state -> (forall s x, List.In x xs -> inv s -> yields W (step s x) inv) ->
  yields W (st_fold step state xs) inv.
Proof.
elim: xs state => [|x xs IH] s start keeps /=; first exact: yields_ret.
apply: yields_bind (keeps _ _ (or_introl erefl) start) _ => next /IH; apply=> ? ? ?.
by apply: keeps; right.
Qed.

(** The invariant speaks of the members that have been folded so far. *)
Lemma yields_fold_seen X S (step : S -> X -> st S) (inv : seq X -> S -> Prop) state xs :
  inv [::] state ->
  (forall seen s x, List.In x xs -> inv seen s -> yields W (step s x) (inv (rcons seen x))) ->
  yields W (st_fold step state xs) (inv xs).
Proof.
rewrite -[in inv xs](cat0s xs); elim: xs [::] state => [|x xs IH] seen s start keeps /=.
  by rewrite cats0; apply: yields_ret.
apply: yields_bind (keeps _ _ _ (or_introl erefl) start) _ => next inv_next.
by rewrite -cat_rcons; apply: IH => // ? ? ? ?; apply: keeps; right.
Qed.

Lemma yields_map X Y (job : X -> st Y) (P : X -> Y -> Prop) xs :
  (forall x, List.In x xs -> yields W (job x) (P x)) ->
  yields W (st_map job xs) (List.Forall2 P xs).
Proof.
elim: xs => [|x xs IH] each /=; first exact: yields_ret.
apply: yields_bind (each _ (or_introl erefl)) _ => y Pxy.
apply: yields_bind (IH (fun x xs => each x (or_intror xs))) _ => ys ?.
by apply: yields_ret; constructor.
Qed.

End Derived.

#[export] Hint Resolve yields_fail : core.
