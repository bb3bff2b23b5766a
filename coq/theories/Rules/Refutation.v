(** Quantifier-free reasoning, as in [docs/calculus/refutation.md]: case splits on signs, and unit
    propagation. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Polynomial Certificate.
From Certqe Require Import Sets Constructors Traversal Fact.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** What is supposed about an arbitrary point. *)
Record supposition := Supposition {
  supposed_signs : table signs;
  supposed_values : table bool;
  (** No point is like this. *)
  absurd : bool }.

Definition nothing_supposed := Supposition empty empty false.

Section Refutation.
Context {Int : Integers}.
Implicit Types (A : arena) (S : supposition) (f : formula) (p : poly_id).

(** * Suppositions *)

Definition possible_signs A S p : signs :=
  if get (supposed_signs S) p is Some s then s
  else if poly_in A p is Ok poly then evident_signs poly else SAny.

Definition restrict A S p s : supposition :=
  let left := signs_and (possible_signs A S p) s in
  Supposition (put (supposed_signs S) p left) (supposed_values S) (absurd S || (left == SNever)).

(** The value of a formula, without a look inside it. *)
Definition node_value A S f (n : node) : option bool :=
  match n with
  | Atom p relation => satisfies (possible_signs A S p) relation
  | Junction c [::] => Some (~~ absorbing c)
  | _ => get (supposed_values S) f
  end.

Definition direct_value A S f := obind (node_value A S f) (node_of A f).

Definition suppose S f : st supposition :=
  let! A := snapshot in
  let! n := get_node f in
  if n is Atom p relation then ret (restrict A S p relation) else
  let! opposed := negation f in
  ret (Supposition (supposed_signs S) (put (put (supposed_values S) f true) opposed false)
                   (absurd S || (node_value A S f n == Some false))).

(** * Signs *)

Definition expand_product A (product : integer * seq (poly_id * nat)) : result mpoly :=
  let power factor := let? poly := poly_in A factor.1 in Ok (ppow poly factor.2) in
  let? powers := try_map power product.2 in
  Ok (pscale product.1 (pproduct powers)).

Definition check_identity A (I : identity) : result unit :=
  let? poly := poly_in A (identity_poly I) in
  let? products := try_map (expand_product A) (identity_sum I) in
  require ~~ ieqb (identity_scale I) izero else FalseIdentity in
  guard (is_zero (foldl padd (pscale (iopp (identity_scale I)) poly) products)) FalseIdentity.

Definition product_signs A S (product : integer * seq (poly_id * nat)) : signs :=
  foldl (fun s factor => signs_mul s (signs_pow (possible_signs A S factor.1) factor.2))
        (isign product.1) product.2.

(** Bounds the sign of the identity's polynomial by the signs of its summands. *)
Definition deduce A S (I : identity) : supposition :=
  let sum :=
    foldl (fun s product => signs_add s (product_signs A S product)) SEq (identity_sum I) in
  restrict A S (identity_poly I) (signs_mul sum (isign (identity_scale I))).

Section Split.
Variable step : case_split.

(** Closes a case, or hands it on to be split. *)
Definition settle (split : supposition -> st unit) S : st unit :=
  let! A := snapshot in
  let S := foldl (deduce A) S (split_identities step) in
  let value := evaluate A (node_value A S) in
  if absurd S then ret tt
  else if has (fun f => value f == Some false) (split_assume step) then ret tt
  else if (value (split_left step), value (split_right step)) is (Some l, Some r)
  then ensure l == r else OpenCase in ret tt
  else split S.

Fixpoint split_cases (fs : seq formula) S : st unit :=
  if fs is f :: rest then
    let! A := snapshot in
    if direct_value A S f then split_cases rest S else
    let! opposed := negation f in
    let! first := suppose S f in
    let! _ := settle (split_cases rest) first in
    let! second := suppose S opposed in
    settle (split_cases rest) second
  else fail OpenCase.

(** The two sides agree in every case that the assumptions and the identities leave possible. *)
Definition signs_rule : st fact :=
  ensure (size (split_on step) <= max_nesting)%N else TooDeep in
  let! _ := read (fun A => try_all (check_identity A) (split_identities step)) in
  let! S := st_fold suppose nothing_supposed (split_assume step) in
  let! _ := settle (split_cases (split_on step)) S in
  ret (MakeFact (id_set (split_assume step)) [::] (split_left step) (split_right step)).

End Split.

(** * Resolve *)

(** Formulas that, by the premise, do not all hold. *)
Definition conflict (F : fact) : st (seq formula) :=
  if right_side F == FALSE then ret (left_side F :: assumptions F)
  else ensure right_side F == TRUE else NotAConflict in
    let! refuted := negation (left_side F) in ret (refuted :: assumptions F).

Definition propagate S (F : fact) : st supposition :=
  let! members := conflict F in
  let! A := snapshot in
  if [seq f <- members | direct_value A S f != Some true] is open :: others then
    ensure all (pred1 open) others else NotUnit in
    let! consequence := negation open in suppose S consequence
  else suppose S FALSE.

(** Under the given formulas the goal is false, by reverse unit propagation along the hints. *)
Definition resolve (given : seq formula) (goal : formula) (hints : seq fact) : st fact :=
  let! first := st_fold suppose nothing_supposed (rcons given goal) in
  let! final := st_fold propagate first hints in
  ensure absurd final else NoConflict in
  ret (MakeFact (id_set given) (id_set (flatten (map exceptions hints))) goal FALSE).

(** * Soundness *)

Variable W : arena.

Definition product_value e (product : integer * seq (poly_id * nat)) :=
  ival product.1 * \prod_(factor <- product.2) value W factor.1 e ^+ factor.2.

Definition identity_holds e (I : identity) :=
  ival (identity_scale I) != 0 /\
  ival (identity_scale I) * value W (identity_poly I) e =
    \sum_(product <- identity_sum I) product_value e product.

Section Point.
Variable e : point.

Record describes S : Prop := Describes {
  not_absurd : absurd S = false;
  signs_right p s : get (supposed_signs S) p = Some s -> has_sign s (value W p e);
  values_are_right f b : get (supposed_values S) f = Some b -> truth W f e = b }.

Lemma nothing_describes : describes nothing_supposed.
Proof. by split=> // ? ?; rewrite get_empty. Qed.

Section Snapshot.
Variable A : arena.
Hypothesis AW : extends A W.

Lemma possible_signs_sound S p : describes S -> has_sign (possible_signs A S p) (value W p e).
Proof.
move=> right; rewrite /possible_signs; case found: get => [s|]; first exact: signs_right found.
by case known: poly_in => [poly|//]; rewrite (poly_in_sound AW known) evident_signs_sound.
Qed.

Lemma restrict_sound S p s :
  describes S -> has_sign s (value W p e) -> describes (restrict A S p s).
Proof.
move=> right new; have [possible signs values] := right.
have both : has_sign (signs_and (possible_signs A S p) s) (value W p e).
  by rewrite has_sign_and possible_signs_sound.
split=> //= [|q t]; first by rewrite possible; case: signs_and both.
by rewrite get_put; case: eqP => [-> [<-]|_ /signs].
Qed.

Lemma node_value_sound S : describes S ->
  forall f n b, node_of W f = Some n -> node_value A S f n = Some b -> truth W f e = b.
Proof.
move=> right f [p s|r|c [|g fs]|q vars body] b found; try exact: values_are_right.
  by rewrite (truthE found); apply/satisfies_sound/possible_signs_sound.
by rewrite (truthE found) => -[<-]; case: (c).
Qed.

Lemma direct_value_sound S f b : describes S -> direct_value A S f = Some b -> truth W f e = b.
Proof.
rewrite /direct_value; case found: node_of => [n|//] /node_value_sound; apply.
exact: node_extends found.
Qed.

Lemma expand_product_sound product :
  sure (expand_product A product) (fun poly => peval e poly = product_value e product).
Proof.
apply: sure_bind (sure_try_map (P := fun x poly => peval e poly = value W x.1 e ^+ x.2) _) _.
  move=> factor _; apply: sure_bind (poly_in_sound AW (p := _)) _ => _ ->.
  by apply: sure_ok; rewrite peval_pow.
move=> powers each; apply: sure_ok; rewrite peval_scale peval_product; congr (_ * _).
by elim: each => [|? ? ? ? first _ rest]; rewrite ?big_nil // !big_cons first rest.
Qed.

Lemma check_identity_sound I : sure (check_identity A I) (fun _ => identity_holds e I).
Proof.
apply: sure_bind (poly_in_sound AW (p := _)) _ => _ ->.
apply: sure_bind (sure_try_map (fun x _ => @expand_product_sound x)) _ => products each.
apply: sure_require; rewrite ieqbE ival0 => scaled.
apply: sure_weaken (@sure_guard _ _) _ => _ /(is_zero_eval e) zero; split=> //.
have sum start : peval e (foldl padd start products) =
    peval e start + \sum_(product <- identity_sum I) product_value e product.
  elim: each start => [|? ? ? ? first _ rest] start /=; first by rewrite big_nil addr0.
  by rewrite rest big_cons peval_add first addrA.
by move/eqP: zero; rewrite sum peval_scale ival_opp mulNr addrC subr_eq0 => /eqP.
Qed.

Lemma product_signs_sound S product :
  describes S -> has_sign (product_signs A S product) (product_value e product).
Proof.
move=> right; rewrite /product_signs /product_value; elim/last_ind: product.2 => [|xs x IH].
  by rewrite big_nil mulr1 /= isignE has_sign_of.
rewrite foldl_rcons -cats1 big_cat big_seq1 /= mulrA.
exact/(has_sign_mul IH)/has_sign_pow/possible_signs_sound.
Qed.

Lemma deduce_sound S I : identity_holds e I -> describes S -> describes (deduce A S I).
Proof.
move=> [scaled sum] right; apply: restrict_sound => //; rewrite isignE -has_sign_scale // {}sum.
elim/last_ind: (identity_sum I) => [|xs x IH]; first by rewrite big_nil /=.
by rewrite foldl_rcons -cats1 big_cat big_seq1; apply/(has_sign_add IH)/product_signs_sound.
Qed.

End Snapshot.

Lemma suppose_sound S f :
  yields W (suppose S f) (fun next => describes S -> truth W f e -> describes next).
Proof.
apply: yields_bind (snapshot_sound W) _ => A AW.
apply: yields_bind (get_node_sound W f) _ => n found; set other := and_then _ _.
have general : yields W other (fun next => describes S -> truth W f e -> describes next).
  apply: yields_bind (negation_sound W f) _ => opposed is_opposed; apply: yields_ret => right holds.
  have [possible signs values] := right; split=> //= [|g b].
    by rewrite possible; case: eqP => // /(node_value_sound AW right found); rewrite holds.
  rewrite !get_put; case: eqP => [-> [<-]|_]; first by rewrite is_opposed holds.
  by case: eqP => [-> [<-]|_ /values].
move: other general; case: n found => // p s found _ _; apply: yields_ret => right.
by rewrite (truthE found); apply: restrict_sound.
Qed.

Lemma suppose_all_sound fs : yields W (st_fold suppose nothing_supposed fs)
  (fun S => all (truth W^~ e) fs -> describes S).
Proof.
apply: (yields_fold_seen (inv := fun seen S => all (truth W^~ e) seen -> describes S)).
  by move=> _; apply: nothing_describes.
move=> seen S f _ right; apply: yields_weaken (suppose_sound S f) _ => next sound.
by rewrite all_rcons => /andP[holds /right/sound]; apply.
Qed.

Section Split.
Variable step : case_split.
Hypothesis identities : forall I, List.In I (split_identities step) -> identity_holds e I.

Definition closes (m : supposition -> st unit) := forall S,
  yields W (m S) (fun _ => describes S -> all (truth W^~ e) (split_assume step) ->
    truth W (split_left step) e = truth W (split_right step) e).

Lemma settle_sound split : closes split -> closes (settle step split).
Proof.
move=> handed S; apply: yields_bind (snapshot_sound W) _ => A AW /=; set next := foldl _ _ _.
have deduced : describes S -> describes next.
  rewrite /next; elim: (split_identities step) (S) identities => //= I rest IH now each right.
  by apply: IH; [auto | apply: deduce_sound; auto].
have evaluated right := evaluate_sound AW (node_value_sound AW (deduced right)).
case: ifP => [is_absurd|_]; first by apply: yields_ret => /deduced[]; rewrite is_absurd.
case: hasP => [[f assumed /eqP refuted]|_].
  by apply: yields_ret => right /allP/(_ f assumed); rewrite (evaluated right _ _ refuted).
have open := yields_weaken (handed next) (fun _ sound right => sound (deduced right)).
case is_l: evaluate => [l|//]; case is_r: evaluate => [r|//].
apply: yields_ensure => /eqP same; apply: yields_ret => right _.
by rewrite (evaluated right _ _ is_l) (evaluated right _ _ is_r).
Qed.

Lemma split_cases_sound fs : closes (split_cases step fs).
Proof.
elim: fs => [|f rest IH] S //=; apply: yields_skip => A; case: ifP => // _.
apply: yields_bind (negation_sound W f) _ => opposed is_opposed.
apply: yields_bind (suppose_sound S f) _ => first if_true.
apply: yields_bind (settle_sound IH first) _ => _ first_closed.
apply: yields_bind (suppose_sound S opposed) _ => second if_false.
apply: yields_weaken (settle_sound IH second) _ => _ second_closed right.
by case: (boolP (truth W f e)); rewrite -?is_opposed; auto.
Qed.

End Split.

Lemma conflict_sound F : valid W F -> yields W (conflict F)
  (fun members => admits W [::] (exceptions F) e -> ~~ all (truth W^~ e) members).
Proof.
move=> [_ /(_ e)]; rewrite /conflict /admits /=; case: eqP => [->|_] agree.
  apply: yields_ret => outside; apply/andP => -[+ given].
  by rewrite agree ?truth_constant //; apply/andP.
apply: yields_ensure => /eqP is_true; apply: yields_bind (negation_sound W _) _ => g is_g.
apply: yields_ret => outside; apply/andP => -[+ given].
by rewrite is_g agree ?is_true ?truth_constant //; apply/andP.
Qed.

Lemma propagate_sound S F : valid W F -> yields W (propagate S F)
  (fun next => describes S -> admits W [::] (exceptions F) e -> describes next).
Proof.
move=> /conflict_sound/yields_bind; apply=> members conflicting.
apply: yields_bind (snapshot_sound W) _ => A AW; set open := filter _ _.
have some_false : describes S -> admits W [::] (exceptions F) e -> ~~ all (truth W^~ e) open.
  move=> right /conflicting; apply: contra; rewrite all_filter; apply: sub_all => f /=.
  by case: eqP => // /(direct_value_sound AW right).
case: open some_false => [|f others] some_false.
  by apply: yields_weaken (yields_any W _) _ => ? _ /some_false/[apply].
apply: yields_ensure => only; apply: yields_bind (negation_sound W f) _ => g is_g.
apply: yields_weaken (suppose_sound S g) _ => next sound right /(some_false right) fails.
apply: sound; rewrite // is_g; apply: contra fails => holds /=; rewrite holds.
by apply: sub_all only => _ /eqP->.
Qed.

End Point.

Lemma signs_sound step : yields W (signs_rule step) (valid W).
Proof.
apply: (@yields_weaken _ _ _ _ (fun F => forall e : point, exceptions F = [::] /\
  (all (truth W^~ e) (assumptions F) -> truth W (left_side F) e = truth W (right_side F) e))).
  apply: yields_all => e; apply: yields_ensure => _.
  apply: (yields_bind
    (P := fun _ => forall I, List.In I (split_identities step) -> identity_holds e I)).
    apply: yields_read => A AW; apply: sure_weaken (@sure_try_all _ _ _) _ => _ each I /each.
    exact: check_identity_sound.
  move=> _ identities; apply: yields_bind (suppose_all_sound e _) _ => S right.
  apply: yields_bind (settle_sound identities (split_cases_sound identities _) S) _ => _ closed.
  by apply: yields_ret; split; rewrite //= all_set_of; auto.
by move=> F each; split=> [|e /andP[/(each e).2]] //; rewrite (each (fun _ => 0)).1.
Qed.

Lemma resolve_sound given goal hints :
  (forall F, List.In F hints -> valid W F) -> yields W (resolve given goal hints) (valid W).
Proof.
move=> each; apply: yields_bind (yields_all (suppose_all_sound^~ _)) _ => first start.
pose inv seen S := forall e,
  admits W (rcons given goal) (flatten (map exceptions seen)) e -> describes e S.
apply: yields_bind (yields_fold_seen (inv := inv) _ _) _ => [e /andP[/start] //|seen S F|].
  move=> /each sound right;
    apply: yields_weaken (yields_all (fun e => propagate_sound e S sound)) _.
  move=> next step e; rewrite /admits map_rcons flatten_rcons all_cat andbA => /andP[/right].
  exact: step.
move=> final right; apply: yields_ensure => is_absurd; apply: yields_ret; split=> [p|e] /=.
  rewrite mem_set_of; elim: hints each {right} => //= F rest IH each.
  by rewrite mem_cat => /orP[]; [apply/exceptions_nonzero/each; left | apply: IH; auto].
rewrite /admits !all_set_of truth_constant => admitted; apply: contraTF is_absurd => holds.
by have [|->] := right e; rewrite // /admits all_rcons holds.
Qed.

End Refutation.
