(** What a subtree needs, and the cell on which it then holds. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Sets Sample Continuity Kronecker Paths Delineability Stack Closure.
From Certqe Require Import Tables Site.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Unification is very slow to unfold these. *)
Local Opaque invariant sign_of side.

(** What a polynomial must keep throughout a cell: its sign, its Lazard valuation, or its sign and
    the cell's position among its roots. *)
Variant need := KeepSign | KeepValuation | KeepPosition.

Definition need_rank n : N :=
  match n with KeepSign => 0 | KeepValuation => 1 | KeepPosition => 2 end.

Lemma need_rank_inj : injective need_rank.
Proof. by do 2!case. Qed.

Canonical need_eqType := EqType need (InjEqMixin need_rank_inj).

Definition needs := seq (local * need).

Definition lexicographic (x y x' y' : N) :=
  match N.compare x x' with Lt => true | Eq => N.leb y y' | Gt => false end.

Definition need_set : needs -> needs :=
  set_of (fun m n => lexicographic m.1 (need_rank m.2) n.1 (need_rank n.2)).

(** Above the cell, the first polynomial must be delineable, and the second must meet each of its
    sections everywhere or nowhere. *)
Definition pairs := seq (local * local).

Definition pair_set : pairs -> pairs := set_of (fun m n => lexicographic m.1 m.2 n.1 n.2).

(** Each member has its image among the results. *)
Lemma try_map_In X Y (job : X -> result Y) xs : sure (try_map job xs) (fun ys =>
  forall x, List.In x xs -> exists2 y, List.In y ys & job x = Ok y).
Proof.
apply: sure_weaken (sure_try_map (fun x _ => @sure_self _ (job x))) _ => ys.
by elim=> // x y ? ? is_y _ IH z [<-|/IH[w later]]; [exists y; first left | exists w; first right].
Qed.

Lemma try_map_members (X Y : eqType) (job : X -> result Y) xs :
  sure (try_map job xs) (fun ys => {in xs, forall x, exists2 y, y \in ys & job x = Ok y}).
Proof. by move=> ys /try_map_In each x /InP/each[y /InP]; exists y. Qed.

Record verdict := Verdict {
  needs_of : needs;
  (** It holds on the closure of the cell. *)
  is_closed : bool;
  (** The polynomials of the sections that are left out. *)
  skipped : seq local }.

Section Cell.
Context {Int : Integers}.
Variable T : step_tables.
Implicit Types (g : R -> point) (a e : point) (here : site).

Definition keeps k g (n : local * need) : Prop :=
  let p := poly T n.1 in
  let keeps_sign := const (fun t => sign_of (peval (g t) p)) in
  (0 < height p <= k)%N ->
  match n.2 with
  | KeepSign => keeps_sign
  | KeepValuation => invariant (radix T) k g p
  | KeepPosition => keeps_sign /\ forall index, const (fun t => side (height p).-1 p index (g t))
  end.

Definition keeps_pair k g (pair : local * local) :=
  height (poly T pair.1) = k.+1 -> height (poly T pair.2) = k.+1 ->
  escorts (radix T) k g (poly T pair.1) (poly T pair.2).

(** A path from the sample. If the cell is a single point, it stays there. *)
Definition leaves here a g :=
  [/\ continuous (level here) g, g 0 = a & single here -> still (level here) g].

(** The cylinder over the ends of the paths from the sample that keep the needs. *)
Definition cell here a (ns : needs) e := exists g,
  [/\ leaves here a g, {in ns, forall n, keeps (level here) g n} & agree (level here) (g 1) e].

(** Where a verdict is claimed. *)
Definition region here a (v : verdict) : point -> Prop :=
  if is_closed v then closure (cell here a (needs_of v)) else cell here a (needs_of v).

Lemma cell_region here a v e : cell here a (needs_of v) e -> region here a v e.
Proof. by rewrite /region; case: ifP => // _; apply: closure_sub. Qed.

Lemma region_closed here a v : is_closed v -> closed (region here a v).
Proof. by rewrite /region => ->; apply: closure_closed. Qed.

Lemma region_least here a v (F : point -> Prop) : (is_closed v -> closed F) ->
  (forall e, cell here a (needs_of v) e -> F e) -> forall e, region here a v e -> F e.
Proof. by rewrite /region; case: ifP => // _ /(_ isT) closed_F sub e; apply. Qed.

Lemma region_weaken here a v w e : {subset needs_of w <= needs_of v} ->
  (is_closed v -> is_closed w) -> region here a v e -> region here a w e.
Proof.
move=> fewer also; apply: region_least e => [/also/region_closed //|e [g [path kept ends]]].
by apply: cell_region; exists g; split=> // n /fewer/kept.
Qed.

Lemma region_update here a v e k x :
  (level here <= k)%N -> region here a v e -> region here a v (update e k x).
Proof.
move=> later inside; move: e inside x.
apply: region_least => [/(@region_closed here a)/closed_lines|e [g [path kept ends]] x].
  by apply.
apply: cell_region; exists g; split=> // u early.
by rewrite update_other ?ends // ltn_eqF // (leq_trans early).
Qed.

Hypothesis right : tables_right T.

(** Everything is invariant on a single point. *)
Lemma keeps_still k g n : still k g -> keeps k g n.
Proof.
move=> still_g; rewrite /keeps; case tall: height => [//|v] /= early.
have low : below v.+1 (poly T n.1) by apply: eq_leq.
have same t : in01 t -> agree v.+1 (g t) (g 0) by move=> t01 u /leq_trans/(_ early); apply: still_g.
have signs : const (fun t => sign_of (peval (g t) (poly T n.1))).
  by move=> t /same/(below_eval low)->.
case: n.2; [exact: signs | | by split=> [//|index t /same/(side_agree _ low)]].
exact: invariant_still still_g (below_le low early) (width_radix right _) (height_neq0 tall).
Qed.

Lemma keeps_pair_still k g pair : still k g -> keeps_pair k g pair.
Proof. by move=> still_g tall _; apply: escorts_still still_g tall (width_radix right _). Qed.

(** A need of a lower level passes down as it is. *)
Lemma keeps_lifted k g h n : below k (poly T n.1) -> keeps k g n -> keeps k.+1 (lifted k g h) n.
Proof.
rewrite /keeps => low; case tall: height => [//|v] /= + _.
have early : (v < k)%N by rewrite -tall.
have same t : agree v.+1 (lifted k g h t) (g t).
  by move=> u /leq_trans/(_ early); apply: Paths.agree_update.
have value t := below_eval (eq_leq tall) (same t).
move/(_ early); case: n.2 => [signs t t01||[signs sides]].
- by rewrite (value t) (value 0); apply: signs.
- exact: invariant_lifted low (width_radix right _).
split=> [|index] t t01; first by rewrite (value t) (value 0); apply: signs.
by rewrite 2!(side_agree index (eq_leq tall) (same _)); apply: sides.
Qed.

End Cell.
