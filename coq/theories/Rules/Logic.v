(** The rules of logic, as in [docs/calculus/logic.md], and [Except]. Those for quantifiers speak
    of [Exists]; [negate] gives their duals. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Sets Constructors Fact.
Set Implicit Arguments.
Unset Strict Implicit.

Definition with_sides (F : fact) := MakeFact (assumptions F) (exceptions F).

Definition same_rule (f : formula) := equivalence f f.

Definition reverse (F : fact) := with_sides F (right_side F) (left_side F).

Definition link (F G : fact) : result fact :=
  require left_side G == right_side F else BrokenChain in
  Ok (MakeFact (id_union (assumptions F) (assumptions G)) (id_union (exceptions F) (exceptions G))
               (left_side F) (right_side G)).

Definition chain (first : fact) (rest : seq fact) : result fact := try_fold link first rest.

Section Logic.
Context {Int : Integers}.
Implicit Types (F G : fact) (f : formula) (vars : seq var).

Definition negate F : st fact :=
  let! l := negation (left_side F) in
  let! r := negation (right_side F) in
  ret (with_sides F l r).

(** An assumption that a polynomial does not vanish becomes an exception. *)
Definition except F (condition : formula) : st fact :=
  let! n := get_node condition in
  if n is Atom p SNe then
    let! poly := get_poly p in
    ensure ~~ is_zero poly else NotGeneric in
    ret (MakeFact [seq f <- assumptions F | f != condition] (id_union [:: p] (exceptions F))
                  (left_side F) (right_side F))
  else fail NotGeneric.

Definition avoid vars (occurring : seq (seq var)) :=
  all (fun used => ~~ has (mem vars) used) occurring.

Definition quantify_rule vars F : st fact :=
  let! assumed := st_map get_free (assumptions F) in
  ensure avoid vars assumed else BoundInAssumption in
  let! excepted := st_map get_variables (exceptions F) in
  ensure avoid vars excepted else BoundInException in
  let! l := quantify Exists vars (left_side F) in
  let! r := quantify Exists vars (right_side F) in
  ret (with_sides F l r).

(** [exists vars, inside /\ outside] is [(exists vars, inside) /\ outside]. *)
Definition scope vars (inside outside : formula) : st fact :=
  let! occurring := get_free outside in
  ensure ~~ has (mem vars) occurring else LeavesScope in
  let! both := conjunction [:: inside; outside] in
  let! narrow := quantify Exists vars inside in
  let! l := quantify Exists vars both in
  let! r := conjunction [:: narrow; outside] in
  ret (equivalence l r).

(** [exists] distributes over [\/]. *)
Definition distribute vars (cases : seq formula) : st fact :=
  let! whole := disjunction cases in
  let! each := st_map (quantify Exists vars) cases in
  let! l := quantify Exists vars whole in
  let! r := disjunction each in
  ret (equivalence l r).

(** Where a formula holds, the values of [vars] are a witness to [exists vars, f]. *)
Definition witness vars f : st fact :=
  let! l := quantify Exists vars f in assuming [:: f] [::] l TRUE.

(** * Soundness *)

Variable W : arena.

Lemma same_sound f : valid W (same_rule f).
Proof. exact: equivalence_valid. Qed.

Lemma reverse_sound F : valid W F -> valid W (reverse F).
Proof. by move=> [some agree]; split=> // e /agree. Qed.

Lemma negate_sound F : valid W F -> yields W (negate F) (valid W).
Proof.
move=> [some agree]; apply: yields_bind (negation_sound W _) _ => l is_l.
apply: yields_bind (negation_sound W _) _ => r is_r.
by apply: yields_ret; split=> // e /agree /= same; rewrite is_l is_r same.
Qed.

Lemma link_sound F G : valid W F -> valid W G -> sure (link F G) (valid W).
Proof.
move=> [someF agreeF] [someG agreeG]; apply: sure_require => /eqP linked; apply: sure_ok.
split=> [p|e] /=; first by rewrite mem_union mem_cat => /orP[/someF|/someG].
by rewrite /admits !all_union andbACA => /andP[/agreeF-> /agreeG<-]; rewrite linked.
Qed.

Lemma chain_sound first rest :
  valid W first -> (forall F, List.In F rest -> valid W F) -> sure (chain first rest) (valid W).
Proof.
move=> start each; apply: (sure_try_fold (inv := fun _ => valid W)) => // _ G F /each.
by move=> validG validF; apply: link_sound.
Qed.

Lemma except_sound F condition : valid W F -> yields W (except F condition) (valid W).
Proof.
move=> [some agree]; apply: yields_bind (get_node_sound W _) _ => -[] // p [] // found.
apply: yields_bind (get_poly_sound W p) _ => _ ->; apply: yields_ensure => /is_zeroPn not_zero.
apply: yields_ret; split=> [q|e] /=; first by rewrite mem_union => /predU1P[->|/some].
rewrite /admits all_union all_filter /= andbT => /and3P[others holds outside].
apply/agree/andP; split=> //; apply: sub_all others => f /=.
by case: eqP => // ->; rewrite (truthE found).
Qed.

Lemma avoid_sound (T : eqType) (used : T -> seq var) vars xs lists :
  List.Forall2 (fun x list => list = used x) xs lists -> avoid vars lists ->
  {in xs, forall x, ~~ has (mem vars) (used x)}.
Proof. by move=> each apart; apply/allP; elim: each apart => //= x _ ? ? -> _ IH /andP[-> /IH]. Qed.

Lemma quantify_rule_sound vars F : valid W F -> yields W (quantify_rule vars F) (valid W).
Proof.
move=> [some agree].
apply: yields_bind (yields_map (fun f _ => get_free_sound W f)) _ => ? /avoid_sound assumed.
apply: yields_ensure => {}/assumed assumed.
apply: yields_bind (yields_map (fun p _ => get_variables_sound W p)) _ => ? /avoid_sound excepted.
apply: yields_ensure => {}/excepted excepted.
apply: yields_bind (quantify_sound W _ _ _) _ => l is_l.
apply: yields_bind (quantify_sound W _ _ _) _ => r is_r.
apply: yields_ret; split=> // e /andP[/allP holds /allP outside]; rewrite is_l is_r.
apply: eq_quantified => e' near; apply/agree/andP; split; apply/allP => x listed.
  by rewrite (truth_variant (assumed _ listed) near) holds.
by rewrite (@value_depends _ W x e' e) ?outside // => v /(hasPn (excepted _ listed))/near.
Qed.

Lemma scope_sound vars inside outside : yields W (scope vars inside outside) (valid W).
Proof.
apply: yields_bind (get_free_sound W _) _ => _ ->; apply: yields_ensure => /truth_variant stays.
apply: yields_bind (conjunction_sound W _) _ => both is_both.
apply: yields_bind (quantify_sound W _ _ _) _ => narrow is_narrow.
apply: yields_bind (quantify_sound W _ _ _) _ => l is_l.
apply: yields_bind (conjunction_sound W _) _ => r is_r.
apply: yields_ret; apply: equivalence_valid => e; rewrite is_l is_r /= is_narrow andbT.
apply/decideP/andP => [[e' near]|[/decideP[e' near inner] outer]].
  by rewrite is_both /= (stays _ _ near) => /and3P[inner -> _]; split=> //; apply/decideP;
    exists e'.
by exists e'; rewrite // is_both /= inner (stays _ _ near) outer.
Qed.

Lemma distribute_sound vars cases : yields W (distribute vars cases) (valid W).
Proof.
apply: yields_bind (disjunction_sound W _) _ => whole is_whole.
apply: yields_bind (yields_map (fun f _ => quantify_sound W Exists vars f)) _ => each is_each.
apply: yields_bind (quantify_sound W _ _ _) _ => l is_l.
apply: yields_bind (junction_sound W Or _) _ => r is_r.
apply: yields_ret; apply: equivalence_valid => e; rewrite is_l is_r (joined_means _ _ is_each).
apply/decideP/hasP => [[e' near]|[f listed /decideP[e' near holds]]].
  by rewrite is_whole => /hasP[f listed holds]; exists f => //; apply/decideP; exists e'.
by exists e'; rewrite // is_whole; apply/hasP; exists f.
Qed.

Lemma witness_sound vars f : yields W (witness vars f) (valid W).
Proof.
apply: yields_bind (quantify_sound W _ _ _) _ => l is_l.
apply: assuming_sound => // e /andP[/andP[holds _] _].
by rewrite is_l truth_constant; apply/decideP; exists e.
Qed.

End Logic.
