(** The rule that rewrites the operands of a junction in turn. Each premise may assume the other
    operands, as they stand at its turn, to be neutral. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Table Integers Certificate Sets Constructors Fact.
Set Implicit Arguments.
Unset Strict Implicit.

(** * Sets of operands *)

Definition pool := table bool.

Definition contains (O : pool) (f : formula) := if get O f is Some true then true else false.

Definition add_all : pool -> seq formula -> pool := foldl (fun O f => put O f true).

Definition take_out : pool -> seq formula -> result pool :=
  try_fold (fun O f => require contains O f else NotAnOperand in Ok (put O f false)).

Fixpoint trie_members (t : trie bool) : seq BinNums.positive :=
  if t is Fork even here odd then
    (if here is Some true then [:: xH] else [::]) ++
    map xO (trie_members even) ++ map xI (trie_members odd)
  else [::].

Definition members (O : pool) : seq formula :=
  (if at_zero O is Some true then [:: N0] else [::]) ++ map Npos (trie_members (at_positive O)).

Lemma in_trie_members t key : List.In key (trie_members t) <-> trie_get t key = Some true.
Proof.
elim: t key => [[]|even IHeven here odd IHodd key] //=; rewrite !List.in_app_iff !List.in_map_iff.
split=> [[|[|]]|]; first by case: here => [[]|] // [<-|].
- by move=> [k [<- /IHeven]].
- by move=> [k [<- /IHodd]].
by case: key => [k /IHodd|k /IHeven|/= ->] /=; eauto.
Qed.

Lemma mem_members O f : (f \in members O) = contains O f.
Proof.
rewrite mem_cat /contains /get orbC; case: InP => [/List.in_map_iff[k [<- /in_trie_members->]]|] //.
case: f => [|k] absent; first by case: at_zero => [[]|].
case found: trie_get => [[]|]; try by case: at_zero => [[]|].
by case: absent; apply/List.in_map/in_trie_members.
Qed.

Lemma contains_put O f b g : contains (put O f b) g = if g == f then b else contains O g.
Proof. by rewrite /contains get_put; case: eqP; case: b. Qed.

Lemma members_add_all O fs : members (add_all O fs) =i fs ++ members O.
Proof.
move=> g; rewrite [RHS]mem_cat !mem_members; elim: fs O => //= f fs IH O.
by rewrite IH contains_put inE; case: eqP; rewrite ?orbT.
Qed.

Lemma take_out_sound O fs : sure (take_out O fs) (fun rest => members O =i fs ++ members rest).
Proof.
apply: (sure_try_fold (inv := fun seen rest => members O =i seen ++ members rest)) => //.
move=> seen f rest _ same; apply: sure_require => present; apply: sure_ok => g.
rewrite same !(mem_cat _ _ (members _)) mem_rcons inE !mem_members contains_put.
by case: eqP => // ->; rewrite present orbT.
Qed.

(** * The rule *)

Section Replace.
Context {Int : Integers}.
Variable c : connective.

(** Whether the assumption holds wherever the operands are neutral. *)
Definition discharged (O : pool) (assumed : formula) : st bool :=
  let! source := (if c is And then ret assumed else negation assumed) in
  let! needed := operands c source in
  ret (all (contains O) needed).

Definition undischarged (O : pool) : seq formula -> seq formula -> st (seq formula) :=
  st_fold (fun open f =>
    let! granted := discharged O f in ret (if granted then open else f :: open)).

Record progress := Progress { standing : pool; assumed : seq formula; excepted : seq poly_id }.

Definition replace_once (now : progress) (F : fact) : st progress :=
  let! old := operands c (left_side F) in
  let! others := lift (take_out (standing now) old) in
  let! open := undischarged others (assumed now) (assumptions F) in
  let! new := operands c (right_side F) in
  ret (Progress (add_all others new) open (id_union (exceptions F) (excepted now))).

Definition replace (whole : formula) (premises : seq fact) : st fact :=
  let! first := operands c whole in
  let! final := st_fold replace_once (Progress (add_all empty first) [::] [::]) premises in
  let! rewritten := junction c (members (standing final)) in
  ret (MakeFact (id_set (assumed final)) (excepted final) whole rewritten).

(** * Soundness *)

Variable W : arena.

Definition neutral e (f : formula) := truth W f e != absorbing c.

Lemma all_neutral e fs : all (neutral e) fs = (joined c (truth W^~ e) fs != absorbing c).
Proof. by rewrite all_predC joinedE; case: has; case: c. Qed.

Lemma discharged_sound O f : yields W (discharged O f)
  (fun granted => forall e, granted -> all (neutral e) (members O) -> truth W f e).
Proof.
apply: (yields_bind (P := fun source => forall e, neutral e source = truth W f e)).
  rewrite /neutral; case: c; first by apply: yields_ret => e; case: truth.
  by apply: yields_weaken (negation_sound W f) _ => g is_g e; rewrite is_g; case: truth.
move=> source is_source; apply: yields_bind (operands_sound W c source) _ => needed same.
apply: yields_ret => e present /allP idle; rewrite -is_source /neutral -same -all_neutral.
by apply: sub_all present => g; rewrite -mem_members => /idle.
Qed.

Lemma undischarged_sound O earlier given : yields W (undischarged O earlier given) (fun open =>
  forall e, all (truth W^~ e) open ->
  all (truth W^~ e) earlier /\ (all (neutral e) (members O) -> all (truth W^~ e) given)).
Proof.
elim: given earlier => [|f given IH] earlier /=; first exact: yields_ret.
apply: (yields_bind (P := fun open => forall e, all (truth W^~ e) open ->
  all (truth W^~ e) earlier /\ (all (neutral e) (members O) -> truth W f e))).
  apply: yields_bind (discharged_sound O f) _ => granted sound; apply: yields_ret => e.
  by case: granted sound => [/(_ e isT)|_ /andP[]].
move=> open first; apply: yields_weaken (IH open) _ => final rest e /rest[/first[? now] later].
by split=> // idle; rewrite now ?later.
Qed.

Definition progress_right whole (now : progress) :=
  {in excepted now, forall p, nonzero W p} /\
  forall e, admits W (assumed now) (excepted now) e ->
    neutral e whole = all (neutral e) (members (standing now)).

Lemma replace_once_sound whole now F :
  valid W F -> progress_right whole now -> yields W (replace_once now F) (progress_right whole).
Proof.
move=> [someF agree] [some so_far].
apply: yields_bind (operands_sound W c _) _ => old is_old.
apply: yields_bind (yields_lift W (@take_out_sound _ old)) _ => others split_up.
apply: yields_bind (undischarged_sound _ _ _) _ => open granted.
apply: yields_bind (operands_sound W c _) _ => new is_new.
apply: yields_ret; split=> [p|e] /=; first by rewrite mem_union mem_cat => /orP[/someF|/some].
rewrite /admits all_union => /and3P[/granted[earlier holds] outsideF outside].
rewrite so_far ?/admits ?earlier // (eq_all_r split_up) (eq_all_r (members_add_all _ _)).
rewrite [LHS]all_cat [RHS]all_cat; apply: andb_id2r => /holds given.
by rewrite !all_neutral is_old is_new agree // /admits given.
Qed.

Lemma replace_sound whole premises :
  (forall F, List.In F premises -> valid W F) -> yields W (replace whole premises) (valid W).
Proof.
move=> each; apply: yields_bind (operands_sound W c whole) _ => first is_first.
apply: yields_bind (yields_fold (inv := progress_right whole) _ _) _.
- by split=> // e _; rewrite (eq_all_r (members_add_all _ _)) cats0 all_neutral is_first.
- by move=> now F /each; apply: replace_once_sound.
move=> final [some same]; apply: yields_bind (junction_sound W c _) _ => rewritten is_rewritten.
apply: yields_ret; split=> // e; rewrite /admits all_set_of => /same /=.
by rewrite all_neutral -is_rewritten /neutral; do 2!case: truth; case: c.
Qed.

End Replace.
