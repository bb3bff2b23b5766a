(** The rule of ideals: a chain of identities, each a sum of cofactors times earlier members. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Polynomial Certificate.
From Certqe Require Import Constructors Fact.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Ideal.
Context {Int : Integers}.

(** The hypotheses, and then the polynomials of the lines so far. *)
Record ideal_members := IdealMembers { member_table : table mpoly; member_count : N }.

Definition add_member (M : ideal_members) (poly : mpoly) :=
  IdealMembers (put (member_table M) (member_count M) poly) (N.succ (member_count M)).

Definition member_at (M : ideal_members) place := or_fail NoSuchEntry (get (member_table M) place).

Definition scales (line : combination) := map of_tree (combination_scale line).

Definition combine (M : ideal_members) : seq (N * Tree.tree) -> result mpoly :=
  let add sum term :=
    let? member := member_at M term.1 in Ok (padd sum (pmul (of_tree term.2) member)) in
  try_fold add pzero.

Definition add_line (M : ideal_members) (line : combination) : result ideal_members :=
  let poly := of_tree (combination_poly line) in
  let? sum := combine M (combination_cofactors line) in
  require peqb sum (pmul (pproduct (scales line)) poly) else FalseIdentity in
  Ok (add_member M poly).

Definition ideal (step : ideal_step) : st fact :=
  let hypotheses := map of_tree (ideal_hypotheses step) in
  let first := foldl add_member (IdealMembers empty N0) hypotheses in
  let! M := lift (try_fold add_line first (ideal_lines step)) in
  let! concluded := lift (try_map (member_at M) (ideal_conclusions step)) in
  let! conclusion := atoms concluded SEq in
  let! invertible := atoms (flatten (map scales (ideal_lines step))) SNe in
  let! vanishing := atoms hypotheses SEq in
  assuming [:: invertible; vanishing] [::] TRUE conclusion.

(** * Soundness *)

Section Point.
Variable e : point.

Definition all_vanish (M : ideal_members) :=
  forall place poly, get (member_table M) place = Some poly -> peval e poly = 0.

Lemma add_member_sound M poly : all_vanish M -> peval e poly = 0 -> all_vanish (add_member M poly).
Proof. by move=> old new place q; rewrite /= get_put; case: eqP => [_ [<-]|_ /old]. Qed.

Lemma member_at_sound M place :
  all_vanish M -> sure (member_at M place) (fun poly => peval e poly = 0).
Proof. by move=> zero; apply: sure_weaken (@sure_or_fail _ _ _) (zero place). Qed.

Lemma combine_sound M terms : all_vanish M -> sure (combine M terms) (fun sum => peval e sum = 0).
Proof.
move=> zero; apply: (sure_try_fold (inv := fun _ sum => peval e sum = 0)) => [|_ term sum _ sum0].
  exact: peval0.
apply: sure_bind (member_at_sound (place := _) zero) _ => member member0.
by apply: sure_ok; rewrite peval_add peval_mul sum0 member0 mulr0 addr0.
Qed.

Lemma add_line_sound M line :
  all_vanish M -> all (fun poly => peval e poly != 0) (scales line) ->
  sure (add_line M line) all_vanish.
Proof.
move=> zero invertible; apply: sure_bind (combine_sound (terms := _) zero) _ => sum sum0.
apply: sure_require => /(peqb_eval e)/esym/eqP; rewrite sum0 peval_mul peval_product mulf_eq0.
rewrite -[_ == 0]negbK prodf_seq_neq0 invertible => /eqP new.
by apply: sure_ok; apply: add_member_sound.
Qed.

Lemma lines_sound hypotheses lines :
  all (fun poly => peval e poly == 0) hypotheses ->
  all (fun poly => peval e poly != 0) (flatten (map scales lines)) ->
  sure (try_fold add_line (foldl add_member (IdealMembers empty N0) hypotheses) lines) all_vanish.
Proof.
move=> zero invertible; apply: (sure_try_fold (inv := fun _ => all_vanish)) => [|_ line M listed].
  elim/last_ind: hypotheses zero => [_ ? ?|rest poly IH]; first by rewrite get_empty.
  by rewrite all_rcons foldl_rcons => /andP[/eqP new /IH old]; apply: add_member_sound.
move/add_line_sound; apply; elim: lines listed invertible => //= first rest IH.
by rewrite all_cat => -[->|/IH later] /andP[] // _ /later.
Qed.

End Point.

Lemma ideal_sound W step : yields W (ideal step) (valid W).
Proof.
apply: yields_bind (yields_lift W (@sure_self _ _)) _ => M checked.
apply: yields_bind (yields_lift W (sure_try_map (fun place _ => @sure_or_fail _ _ _))) _.
move=> polys each; apply: yields_bind (atoms_sound W _ _) _ => conclusion is_conclusion.
apply: yields_bind (atoms_sound W _ _) _ => invertible is_invertible.
apply: yields_bind (atoms_sound W _ _) _ => vanishing is_vanishing.
apply: assuming_sound => // e; rewrite /admits /= !andbT is_invertible is_vanishing.
move=> /andP[scaled /lines_sound/(_ scaled _ checked) zero]; rewrite truth_constant is_conclusion.
by elim: each => //= place poly ? ? /zero-> _ <-; rewrite eqxx.
Qed.

End Ideal.
