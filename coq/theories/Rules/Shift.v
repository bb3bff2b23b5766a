(** The rule that lowers the degree of a variable whose exponents have a common divisor. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra polyrcf Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Certificate.
From Certqe Require Import Constructors Fact Virtual Instance.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma power_range (d : nat) (y : R) : has_sign (signs_pow SAny d.+1) y -> exists x, x ^+ d.+1 = y.
Proof.
have positive (z : R) : 0 <= z -> exists x, x ^+ d.+1 = z.
  move=> z0; have [||x _] := @poly_ivt _ ('X^(d.+1) - z%:P) 0 (z + 1).
    by rewrite addr_ge0 ?ler01.
    rewrite !(hornerD, hornerN, hornerC, hornerXn) expr0n subr_le0 z0 subr_ge0 /=.
    by apply: le_trans (ler_eexpr _ _); rewrite ?ler_addl ?ler_addr ?ler01.
  by rewrite rootE !(hornerD, hornerN, hornerC, hornerXn) subr_eq0 => /eqP; exists x.
rewrite /signs_pow; case: ifP => [is_odd _|_ /positive //].
case/orP: (le_total 0 y) => [/positive //|]; rewrite -oppr_ge0 => /positive[x power].
by exists (- x); rewrite exprNn -signr_odd is_odd power mulN1r opprK.
Qed.

Section Shift.
Context {Int : Integers}.
Variables (v : var) (body : formula).

(** Drops [skip] coefficients, and then [gap] after each one that it keeps. They must be zero. *)
Fixpoint thin_out (gap skip : nat) (g : seq mpoly) : option (seq mpoly) :=
  match g, skip with
  | [::], _ => Some [::]
  | c :: rest, 0%N => omap (cons c) (thin_out gap gap rest)
  | c :: rest, skip.+1 => if is_zero c then thin_out gap skip rest else None
  end.

Definition lower_atom gap (g : seq mpoly) : sign_test := fun relation =>
  if thin_out gap 0 g is Some h then atom (of_coefficients v h) relation else fail NotAPower.

(** Puts [v] in place of [v ^ degree], with the condition that such a power exists. *)
Definition shift (degree : nat) : st fact :=
  ensure (0 < degree)%N else NotAPower in
  let! lowered := rewrite_atoms v (lower_atom degree.-1) body in
  let! range := atom (pvar v) (signs_pow SAny degree) in
  let! shifted := conjunction [:: lowered; range] in
  let! l := quantify Exists [:: v] body in
  let! r := quantify Exists [:: v] shifted in
  ret (equivalence l r).

Lemma thin_out_sound e x gap skip g h : thin_out gap skip g = Some h ->
  (poly_at e g).[x] = (poly_at e h).[x ^+ gap.+1] * x ^+ skip.
Proof.
elim: g skip h => [|c g IH] skip h /=; first by case=> <-; rewrite !horner0 mul0r.
rewrite poly_at_cons hornerMXaddC; case: skip => [|skip].
  case found: thin_out => [rest|//] [<-].
  by rewrite poly_at_cons hornerMXaddC (IH _ _ found) mulr1 -mulrA -exprSr.
by case: ifP => // /(is_zero_eval e)-> /IH->; rewrite addr0 -mulrA -exprSr.
Qed.

Lemma shift_sound W degree : yields W (shift degree) (valid W).
Proof.
apply: yields_ensure; case: degree => // gap _.
pose related (a b : point) := b = update a v (a v ^+ gap.+1).
apply: yields_bind (rewrite_atoms_sound (related := related) (kept := [::]) _ _ _ _) _.
- by move=> f q bound ? _ _; rewrite has_sym.
- by move=> a _ -> w; rewrite inE => /update_other->.
- move=> a _ bound other ->; rewrite has_sym => /norP[/= /negPf unbound _].
  by apply: point_ext => w; rewrite /override /update; case: eqP => // ->; rewrite unbound.
- move=> a b g ab relation; rewrite /lower_atom /says; case found: thin_out => [h|//].
  apply: says_at (atom_sound W _ _) _.
  by rewrite of_coefficients_eval (thin_out_sound _ _ found) mulr1 ab update_same.
move=> lowered /(_ _ _ erefl) is_lowered.
apply: yields_bind (atom_sound W _ _) _ => range is_range.
apply: yields_bind (conjunction_sound W _) _ => shifted is_shifted.
apply: yields_bind (quantify_sound W _ _ _) _ => l is_l.
apply: yields_bind (quantify_sound W _ _ _) _ => r is_r.
apply: yields_ret; apply: equivalence_valid => e; rewrite is_l is_r.
have {}is_shifted y : truth W shifted (update e v y) =
    truth W lowered (update e v y) && has_sign (signs_pow SAny gap.+1) y.
  by rewrite is_shifted [LHS]/= is_range peval_var update_same andbT.
apply/exists1P/exists1P => [[x]|[y]].
  rewrite is_lowered update_twice update_same => holds; exists (x ^+ gap.+1).
  by rewrite is_shifted holds has_sign_pow.
rewrite is_shifted => /andP[holds /power_range[x power]].
by exists x; rewrite is_lowered update_twice update_same power.
Qed.

End Shift.
