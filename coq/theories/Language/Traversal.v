(** Walks over a formula that visit each shared part once. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Points Result Table Integers Certificate Constructors.
Set Implicit Arguments.
Unset Strict Implicit.

Section Traversal.
Context {Int : Integers}.
Implicit Types (A : arena) (f g : formula) (n : node) (e : point).

(** * Subformulas *)

Record visited := Visited { marked : table unit; listed : seq (formula * node) }.

Fixpoint visit A fuel (seen : visited) f : result visited :=
  if get (marked seen) f then Ok seen
  else if fuel is fuel.+1 then
    let? n := node_in A f in
    let? seen := try_fold (visit A fuel) seen (parts n) in
    Ok (Visited (put (marked seen) f tt) ((f, n) :: listed seen))
  else Err TooDeep.

(** The formula and all its parts, each once with its node, parts first. *)
Definition subformulas A f : result (seq (formula * node)) :=
  let? seen := visit A (depth A f).+1 (Visited empty [::]) f in Ok (rev (listed seen)).

(** * Kleene's three-valued evaluation *)

Section Kleene.
Variables (A : arena) (known : formula -> node -> option bool).

Definition values := table (option bool).

(** Stops at the first operand that settles the whole. [total] says that all so far have values. *)
Definition kleene_operands (part : values -> formula -> option bool * values) (absorbs : bool) :=
  fix loop (total : bool) done fs :=
    if fs is f :: rest then
      let: (value, done) := part done f in
      if value is Some b then (if eqb b absorbs then (value, done) else loop total done rest)
      else loop false done rest
    else (if total then Some (~~ absorbs) else None, done).

Fixpoint kleene fuel (done : values) f : option bool * values :=
  match node_of A f, fuel with
  | Some (Junction c fs as n), fuel.+1 =>
      if get done f is Some value then (value, done) else
      let: (settled, done) := kleene_operands (kleene fuel) (absorbing c) true done fs in
      let value := if settled is None then known f n else settled in
      (value, put done f value)
  | Some n, _ => (known f n, done)
  | None, _ => (None, done)
  end.

(** [known] is asked about every formula that its operands do not settle. *)
Definition evaluate f : option bool := (kleene (depth A f).+1 empty f).1.

End Kleene.

(** * Soundness *)

Variables (W A : arena).
Hypothesis AW : extends A W.

(** The list holds exactly the parts of [f], and their nodes. *)
Definition lists_parts f (list : seq (formula * node)) :=
  (forall g n, List.In (g, n) list -> part_of W g f /\ node_of W g = Some n) /\
  (forall g, part_of W g f -> exists n, List.In (g, n) list).

Section Visit.
Variable whole : formula.

Definition covers (seen : visited) f :=
  forall g, part_of W g f -> exists n, List.In (g, n) (listed seen).

Definition visited_right (seen : visited) :=
  (forall g n, List.In (g, n) (listed seen) -> part_of W g whole /\ node_of W g = Some n) /\
  (forall f, get (marked seen) f -> covers seen f).

Lemma visit_sound fuel seen f : part_of W f whole -> visited_right seen ->
  sure (visit A fuel seen f) (fun next =>
    [/\ visited_right next, covers next f & forall g, covers seen g -> covers next g]).
Proof.
elim: fuel seen f => [|fuel IH] seen f inside right /=.
  by case: ifP => // /right.2 done; apply: sure_ok.
case: ifP => [/right.2 done|_]; first exact: sure_ok.
apply: sure_bind (node_in_sound AW (f := f)) _ => n found.
pose inv (fs : seq formula) next :=
  visited_right next /\ forall g, g \in fs \/ covers seen g -> covers next g.
apply: sure_bind (sure_try_fold (inv := inv) _ _) _ => [|fs g now /InP part [now_right old]|].
- by split=> // g [].
- apply: sure_weaken (IH _ _ (part_step inside found part) now_right) _ => next [? new keeps].
  split=> // h; rewrite mem_rcons => -[/predU1P[-> //|?]|?]; apply/keeps/old; by [left | right].
move=> next [[sound marks] old]; apply: sure_ok; set final := Visited _ _.
have keeps g : covers next g -> covers final g by move=> all h /all[m]; exists m; right.
have new : covers final f.
  rewrite /final => g inner.
  case: inner found => [|f' m h -> part below [same]]; first by exists n; left.
  by rewrite same in part; have [k] := old h (or_introl part) g below; exists k; right.
split=> //; last by move=> g ?; apply/keeps/old; right.
split=> [g m [[<- <-]|/sound] //|g].
by rewrite get_put; case: eqP => [->|_ /marks/keeps].
Qed.

End Visit.

Lemma subformulas_sound f : sure (subformulas A f) (lists_parts f).
Proof.
apply: sure_bind (visit_sound (part_self W f) _) _; first by split=> // g; rewrite get_empty.
move=> seen [[sound _] all _]; apply: sure_ok.
have same x : List.In x (rev (listed seen)) <-> List.In x (listed seen).
  by rewrite [X in _ <-> X]List.in_rev List.rev_alt.
by split=> [g n /same/sound|g /all[n /same]] //; exists n.
Qed.

Section KleeneSound.
Variables (known : formula -> node -> option bool) (e : point).
Hypothesis known_right :
  forall f n b, node_of W f = Some n -> known f n = Some b -> truth W f e = b.

Definition values_right (done : values) :=
  forall f b, get done f = Some (Some b) -> truth W f e = b.

Definition evaluates (truth : bool) (outcome : option bool * values) :=
  (forall b, outcome.1 = Some b -> truth = b) /\ values_right outcome.2.

Lemma kleene_operands_sound part c fs done :
  (forall done f, values_right done -> evaluates (truth W f e) (part done f)) ->
  values_right done ->
  evaluates (joined c (truth W^~ e) fs) (kleene_operands part (absorbing c) true done fs).
Proof.
move=> each; suff general (total : bool) earlier : (total -> earlier = ~~ absorbing c) ->
    values_right done -> evaluates (joined c id [:: earlier; joined c (truth W^~ e) fs])
                                   (kleene_operands part (absorbing c) total done fs).
  by move/(general true _ (fun _ => erefl)); case: (c); rewrite /= ?andbT ?orbF.
elim: fs done total earlier => [|f fs IH] done total earlier neutral right /=.
  by split=> // b; case: total neutral => // -> // [<-]; case: (c).
have -> : joined c id [:: earlier; joined c (truth W^~ e) (f :: fs)] =
    joined c id [:: joined c id [:: earlier; truth W f e]; joined c (truth W^~ e) fs].
  by case: (c); rewrite /= ?andbT ?orbF ?andbA ?orbA.
case: (part done f) (each done f right) => -[b|] next [/= value still]; last exact: IH.
rewrite (value b erefl); case: eqbP => [->|other].
  by split=> // _ [<-]; case: (c); case: (earlier).
by apply: IH => // /neutral->; case: (c) (b) other => -[].
Qed.

Lemma kleene_sound fuel done f :
  values_right done -> evaluates (truth W f e) (kleene A known fuel done f).
Proof.
have asked g n now : node_of A g = Some n -> values_right now ->
  evaluates (truth W g e) (known g n, now).
  by move=> /(node_extends AW) found; split=> // b; apply: known_right.
elim: fuel done f => [|fuel IH] done f right /=; case found: node_of => [n|] //.
  by case: n found => *; apply: asked.
case: n found => [||c fs found|] *; try exact: asked.
case remembered: get => [value|]; first by split=> // b /= is_b; apply: right; rewrite -is_b.
case: kleene_operands (kleene_operands_sound c fs IH right) => settled next [/= sound still].
set value := if settled is None then _ else _.
have is_right b : value = Some b -> truth W f e = b.
  have {}found := node_extends AW found; rewrite /value.
  by case: (settled) sound => [a sound /sound|_ /(known_right found)] //; rewrite (truthE found).
by split=> // g b; rewrite get_put; case: eqP => [-> [/is_right]|_ /still].
Qed.

Lemma evaluate_sound f b : evaluate A known f = Some b -> truth W f e = b.
Proof. by apply: (kleene_sound _ _ _).1 => g ?; rewrite get_empty. Qed.

End KleeneSound.

End Traversal.
