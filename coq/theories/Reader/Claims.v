(** From the facts to the claim. The kind of claim is derived from the proof. *)
From Coq Require Import BinNat Nnat FunctionalExtensionality.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Polynomial Certificate Sets.
From Certqe Require Import Constructors Fact Spec Valuations Monomials ReadBack.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * Sorts *)

Definition variable_count (S : statement) := N.of_nat (size (variable_sorts S)).

Definition boolean_in (sorts : table Certificate.sort) (x : name) :=
  if get sorts x is Some SortBool then true else false.

Lemma not_boolean_beyond S n :
  ~~ boolean_in (of_seq (variable_sorts S)) (N.add (variable_count S) n).
Proof.
rewrite /boolean_in get_of_seq N2Nat.inj_add Nat2N.id (List.nth_error_None _ _).2 //.
exact/ssrnat.leP/leq_addr.
Qed.

(** The bounds of the statement that a claim speaks of. *)
Definition sides (S : statement) (c : claim) : seq N :=
  match c with
  | Sat _ => [:: lower_bound S]
  | Unsat => [:: upper_bound S]
  | _ => undup [:: lower_bound S; upper_bound S]
  end.

Section Claims.
Context {Int : Integers}.
Variables (S : statement) (is_boolean : name -> bool) (K : known).

Local Notation free_vars := (free_variables S).
Local Notation count := (variable_count S).

(** Both lists rise. *)
Definition among (vars : seq var) : st unit :=
  ensure subseq vars free_vars else StrayVariable in ret tt.

Definition has_no_strays (f : N) : st unit :=
  ensure is_known_formula K f else NoSuchEntry in let! vars := get_free f in among vars.

Definition check_statement : st unit :=
  ensure sorted ltn free_vars && all (gtn (size (variable_sorts S))) free_vars else BadStatement in
  let! _ := has_no_strays (lower_bound S) in
  let! _ := has_no_strays (upper_bound S) in
  has_no_strays (assumption S).

(** What a step shows [left] to be equivalent to under the statement's assumption, and where not. *)
Definition rewrites (step left : N) : st (N * seq N) :=
  let! F := lift (known_fact K step) in
  let! given := operands Certificate.And (assumption S) in
  let! open := all_operands Certificate.And (assumptions F) in
  ensure all (mem given) open else OpenAssumption in
  ensure left_side F == left else WrongConclusion in
  ret (right_side F, exceptions F).

Definition answer_back (f : N) : st Spec.formula :=
  let! vars := get_free f in
  let! _ := among vars in
  read (fun A => read_back is_boolean count A true f).

(** A Boolean is 1 or -1, so as an exception it excepts nothing. *)
Definition exception_back (p : poly_id) : st (seq term) :=
  let! vars := get_variables p in
  let! _ := among vars in
  let! poly := get_poly p in
  if as_boolean is_boolean poly then ret [::] else
  let t := polynomial_term is_boolean poly in
  ensure all (is_real is_boolean count) vars && is_polynomial false t else BadStatement in
  ret [:: t].

Definition conclude_answer (lower_step upper_step : N) : st claim :=
  let! '(f, first) := rewrites lower_step (lower_bound S) in
  let! answer := answer_back f in
  ensure is_quantifier_free answer else QuantifierLeft in
  let! '(g, second) := rewrites upper_step (upper_bound S) in
  ensure g == f else WrongConclusion in
  let except := id_union first second in
  let! terms := st_map exception_back except in
  ret (if except is [::] then Equivalent answer else Generic answer (flatten terms)).

(** The existential closure of [body] has this value. *)
Definition decides (step body : N) (value : bool) : st unit :=
  let! closure := quantify Certificate.Exists free_vars body in
  let! '(f, except) := rewrites step closure in
  ensure f == constant value else WrongConclusion in
  ensure nilp except else ExceptionInDecision in
  ensure assumption S == TRUE else OtherAssumption in ret tt.

(** An equation of degree 1 in [w] alone. A Boolean's value must be 1 or -1. *)
Definition is_linear (w : var) (poly : mpoly) :=
  if map as_constant (outer w poly) is [:: Some c; Some slope] then
    if is_boolean (N.of_nat w) then ieqb slope ione && ieqb (iabs c) ione else ~~ ieqb slope izero
  else false.

(** The atom allows [w] at most one value. *)
Definition defines (f : N) (w : var) : st unit :=
  let! vars := get_free f in
  ensure vars == [:: w] else BadModel in
  let! n := get_node f in
  match n with
  | Atom p SEq => let! poly := get_poly p in ensure is_linear w poly else BadModel in ret tt
  | Root (RootAtom u SEq _ _ false) =>
      ensure (u == w) && ~~ is_boolean (N.of_nat w) else BadModel in ret tt
  | _ => fail BadModel
  end.

Fixpoint define_all (atoms : seq N) (vars : seq var) : st unit :=
  match atoms, vars with
  | [::], [::] => ret tt
  | f :: atoms, w :: vars => let! _ := defines f w in define_all atoms vars
  | _, _ => fail BadModel
  end.

Definition conclude_sat (atoms : seq N) (step : N) : st claim :=
  ensure all (is_known_formula K) atoms else NoSuchEntry in
  let! _ := define_all atoms free_vars in
  let! model := conjunction atoms in
  let! both := conjunction [:: model; lower_bound S] in
  let! _ := decides step both true in
  let! _ := let! vars := get_free both in among vars in
  let! equations := answer_back model in ret (Sat equations).

Definition conclude (c : conclusion) : st claim :=
  let! _ := check_statement in
  match c with
  | ConcludeAnswer lower_step upper_step => conclude_answer lower_step upper_step
  | ConcludeSat atoms step => conclude_sat atoms step
  | ConcludeUnsat step => let! _ := decides step (upper_bound S) false in ret Unsat
  | ConcludeUnproved rule => fail (Unproved rule)
  end.

(** * Soundness *)

Variable W : arena.
Hypotheses (facts : all_valid W K) (beyond : forall n, ~~ is_boolean (N.add count n)).
Local Notation at_point := (point_of is_boolean).

Definition agrees (f : N) (answer : Spec.formula) (except : seq term) :=
  is_quantifier_free answer /\ forall by_zero v,
    truth W (assumption S) (at_point v) ->
    (forall t, List.In t except -> Spec.value by_zero v t <> 0) ->
    true_at by_zero v answer <-> truth W f (at_point v).

(** [Spec.holds], with a formula of the arena for the problem. *)
Definition holds_of (c : claim) (f : N) :=
  match c with
  | Equivalent answer => agrees f answer [::]
  | Generic answer except =>
      agrees f answer except /\ forall t, List.In t except -> nonzero_polynomial t
  | Sat model =>
      let solves v := forall by_zero, true_at by_zero v model in
      (exists v, solves v) /\ forall v, solves v -> truth W f (at_point v)
  | Unsat => forall e, ~~ truth W f e
  end.

Definition concluded (c : claim) := {in sides S c, forall f, holds_of c f}.

Lemma among_sound vars : yields W (among vars) (fun _ => {subset vars <= free_vars}).
Proof. by apply: yields_ensure => /mem_subseq inside; apply: yields_ret. Qed.

Lemma rewrites_sound step left : yields W (rewrites step left) (fun outcome =>
  {in outcome.2, forall p, nonzero W p} /\ forall e, truth W (assumption S) e ->
    all (fun p => Truth.value W p e != 0) outcome.2 -> truth W left e = truth W outcome.1 e).
Proof.
apply: yields_bind (yields_lift W (known_fact_sound facts (i := step))) _ => F [some agree].
apply: yields_bind (operands_sound W _ _) _ => given /= is_given.
apply: yields_bind (all_operands_sound W _ _) _ => open /= is_open.
apply: yields_ensure => /allP granted; apply: yields_ensure => /eqP <-; apply: yields_ret.
split=> // e; rewrite -is_given => /allP assumed off; apply: agree.
by rewrite /admits off andbT -is_open; apply/allP => f /granted/assumed.
Qed.

Lemma answer_back_sound f : yields W (answer_back f)
  (fun t => forall by_zero v, true_at by_zero v t <-> truth W f (at_point v)).
Proof.
apply: yields_skip => ?; apply: yields_skip => ?; apply: yields_all => by_zero.
by apply: yields_read => A AW; apply: read_back_sound.
Qed.

Definition any_valuation := {| Spec.real _ := 0; boolean _ := false |}.

(** A point whose Booleans are 1 or -1 comes from a valuation. *)
Lemma from_valuation (vars : seq var) (e : point) :
  {in vars, forall w, is_boolean (N.of_nat w) -> e w = sign_value (0 < e w)} ->
  exists v, {in vars, at_point v =1 e}.
Proof.
move=> signs; exists (overlay_point is_boolean any_valuation vars e) => w listed.
by rewrite /point_of /= Nat2N.id listed; case sorted: is_boolean; rewrite //= -signs.
Qed.

Lemma exception_back_sound p : nonzero W p -> yields W (exception_back p) (fun terms =>
  (forall t, List.In t terms -> nonzero_polynomial t) /\ forall by_zero v,
    (forall t, List.In t terms -> Spec.value by_zero v t <> 0) ->
    Truth.value W p (at_point v) != 0).
Proof.
move=> [e some]; apply: yields_bind (get_variables_sound W p) _ => _ ->; apply: yields_skip => _.
apply: yields_bind (get_poly_sound W p) _ => _ ->; case found: as_boolean => [w|].
  have [sorted is_w] := as_boolean_sound found; apply: yields_ret; split=> // _ v _.
  by rewrite /Truth.value is_w /point_of sorted; case: boolean; rewrite /= ?oppr_eq0 oner_neq0.
apply: yields_ensure => /andP[/allP reals plain]; apply: yields_ret; split; last first.
  by move=> by_zero v /(_ _ (or_introl erefl))/eqP; rewrite polynomial_term_value.
move=> _ [<-|//]; split=> //; have [|v same] := @from_valuation (variables_of W p) e.
  by move=> w /reals/andP[_ /negPf->].
by exists v => by_zero; apply/eqP; rewrite polynomial_term_value [peval _ _](value_depends same).
Qed.

Lemma exceptions_back_sound (except : seq N) : {in except, forall p, nonzero W p} ->
  yields W (st_map exception_back except) (fun terms =>
    (forall t, List.In t (flatten terms) -> nonzero_polynomial t) /\ forall by_zero v,
      (forall t, List.In t (flatten terms) -> Spec.value by_zero v t <> 0) ->
      all (fun p => Truth.value W p (at_point v) != 0) except).
Proof.
move=> some; apply: yields_weaken (yields_map _) _ => [p /InP/some/exception_back_sound|terms].
  exact: id.
elim=> //= p ts ps rest [first off_first] _ [others off_others].
split=> [t /(List.in_app_or ts)[/first|/others] //|by_zero v off].
by rewrite (off_first by_zero) ?(off_others by_zero) // => t ?; apply/off/List.in_or_app; auto.
Qed.

Lemma conclude_answer_sound i j : yields W (conclude_answer i j) concluded.
Proof.
apply: yields_bind (rewrites_sound _ _) _ => -[f first] /= [some_first is_lower].
apply: yields_bind (answer_back_sound f) _ => answer is_answer; apply: yields_ensure => plain.
apply: yields_bind (rewrites_sound _ _) _ => -[g second] /= [some_second is_upper].
apply: yields_ensure => /eqP same; rewrite {g}same in is_upper.
apply: yields_bind (exceptions_back_sound _) _ => [p|terms [proper off]].
  by rewrite mem_union mem_cat => /orP[/some_first|/some_second].
have both side except : side \in undup [:: lower_bound S; upper_bound S] ->
    (forall by_zero v, (forall t, List.In t except -> Spec.value by_zero v t <> 0) ->
       all (fun p => Truth.value W p (at_point v) != 0) (id_union first second)) ->
    agrees side answer except.
  rewrite mem_undup !inE => which avoids; split=> // by_zero v assumed /avoids.
  rewrite all_union is_answer => /andP[/(is_lower _ assumed) low /(is_upper _ assumed) high].
  by case/orP: which => /eqP->; rewrite ?low ?high.
by apply: yields_ret; case: id_union both off => [|p ps] both off side /both; [apply | split; auto].
Qed.

Lemma decides_sound step body value : yields W (decides step body value)
  (fun _ => forall e, quantified Certificate.Exists free_vars (truth W body) e = value).
Proof.
apply: yields_bind (quantify_sound W _ _ _) _ => closure is_closure.
apply: yields_bind (rewrites_sound _ _) _ => -[f except] [_ agree].
apply: yields_ensure => /eqP is_f; apply: yields_ensure => /nilP none.
apply: yields_ensure => /eqP nothing; apply: yields_ret => e.
by rewrite -is_closure agree /= ?is_f ?none ?nothing ?truth_constant.
Qed.

(** Wherever [P] holds, [w] has the same value, which a Boolean can have. *)
Definition pins (P : point -> bool) (w : var) := forall e, P e ->
  (forall e', P e' -> e' w = e w) /\ (is_boolean (N.of_nat w) -> e w = sign_value (0 < e w)).

Lemma is_linear_sound w poly : is_linear w poly -> pins (fun e => peval e poly == 0) w.
Proof.
rewrite /is_linear; have := fun e => outer_eval e w poly.
case: outer => [|c0 [|c1 [|? ?]]] //= value; case is_c: (as_constant c0) => [c|] //;
  case is_slope: (as_constant c1) => [slope|] //.
have {}value e : (peval e poly == 0) = (ival slope * e w == - ival c).
  rewrite -value !poly_at_cons !hornerMXaddC horner0 mul0r add0r addr_eq0.
  by rewrite (as_constant_eval e is_c) (as_constant_eval e is_slope).
rewrite !ieqbE !ivalE => shape e; rewrite value => /eqP is_w; split.
  move=> e'; rewrite value -is_w => /eqP; apply: mulfI.
  by case: ifP shape => // _ /andP[/eqP-> _]; apply: oner_neq0.
move=> sorted; move: shape is_w; rewrite sorted eqr_norml => /and3P[/eqP-> unit _].
rewrite mul1r => ->.
by case/orP: unit => /eqP->; rewrite ?opprK ?ltr01 ?ltr0N1.
Qed.

Lemma defines_sound f w : yields W (defines f w) (fun _ => pins (truth W f) w).
Proof.
apply: yields_bind (get_free_sound W f) _ => _ ->; apply: yields_ensure => /eqP only.
apply: yields_bind (get_node_sound W f) _ => -[p []|[u [] p index []]||] // /truthE is_node.
  apply: yields_bind (get_poly_sound W p) _ => _ ->.
  apply: yields_ensure => /is_linear_sound pinned.
  apply: yields_ret => e; rewrite is_node => /pinned[unique ?].
  by split=> // e'; rewrite is_node => /unique.
apply: yields_ensure => /andP[/eqP same /negPf real_w]; apply: yields_ret => e holds.
split=> [e'|]; last by rewrite real_w.
have -> : truth W f e' = truth W f (update e w (e' w)).
  by apply: truth_depends; rewrite only => x /[!inE] /eqP->; rewrite update_same.
move: holds; rewrite !is_node /= /root_truth /= same update_same.
have twice x := congr1 (Truth.value W p) (update_twice e w (e' w) x).
rewrite (functional_extensionality _ _ twice).
by case: indexed_root => // root; rewrite !subr_eq0 => /eqP-> /eqP.
Qed.

Lemma define_all_sound atoms vars : yields W (define_all atoms vars)
  (fun _ => {in vars, forall w, pins (fun e => all (truth W^~ e) atoms) w}).
Proof.
elim: atoms vars => [|f atoms IH] [|u vars] //=.
apply: yields_bind (defines_sound f u) _ => _ first; apply: yields_weaken (IH vars) _ => _ rest.
move=> w /predU1P[-> e /andP[/first[unique ?] _]|/rest pinned e /andP[_ /pinned[unique ?]]];
  by split=> // e' /andP[? ?]; apply: unique.
Qed.

Lemma conclude_sat_sound atoms step : yields W (conclude_sat atoms step) concluded.
Proof.
apply: yields_ensure => _; apply: yields_bind (define_all_sound _ _) _ => _ pinned.
apply: yields_bind (conjunction_sound W _) _ => model is_model.
apply: yields_bind (conjunction_sound W _) _ => both is_both.
apply: yields_bind (decides_sound _ _ _) _ => _ /(_ (fun _ => 0))/decideP[e _ holds].
apply: (yields_bind (P := fun _ => {subset free W both <= free_vars})) => [|_ closed].
  by apply: yields_bind (get_free_sound W both) _ => _ ->; apply: among_sound.
apply: yields_bind (answer_back_sound model) _ => equations is_equations.
have satisfies v : {in free_vars, at_point v =1 e} -> truth W both (at_point v).
  by move=> same; rewrite (@truth_depends _ W both _ e) // => w /closed/same.
move: holds; rewrite is_both /= is_model => /andP[at_e _].
apply: yields_ret => _ /[!inE] /eqP->; split=> [|v /(_ id)/is_equations].
  have [|v /satisfies] := @from_valuation free_vars e; first by move=> w /pinned/(_ e at_e)[].
  by rewrite is_both => /andP[? _]; exists v => by_zero; apply/is_equations.
rewrite is_model => at_v.
suff /satisfies : {in free_vars, at_point v =1 e} by rewrite is_both => /and3P[].
by move=> w /pinned/(_ e at_e)[unique _]; apply: unique.
Qed.

Lemma conclude_sound c : yields W (conclude c) concluded.
Proof.
apply: yields_skip => _; case: c => [i j|step|atoms step|//].
- exact: conclude_answer_sound.
- apply: yields_bind (decides_sound _ _ _) _ => _ none; apply: yields_ret => _ /[!inE] /eqP-> e.
  by apply: contraFN (none e) => holds; apply/decideP; exists e.
exact: conclude_sat_sound.
Qed.

End Claims.
