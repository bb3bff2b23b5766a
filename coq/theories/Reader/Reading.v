(** From the user's formula to the two bounds in normal form that a certificate speaks of. *)
From Coq Require Import BinNat Nnat QArith_base Reals.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Polynomial Certificate.
From Certqe Require Import Constructors Bounds Cases Quotients Spec Valuations.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Scheme term_induction := Induction for term Sort Prop
  with formula_induction := Induction for Spec.formula Sort Prop
  with definition_induction := Induction for definition Sort Prop.

Local Notation "'read!' x := m 'in' k" := (then_read m (fun x => k))
  (at level 200, x name, m at level 200, k at level 200).

Section Reading.
Context {Int : Integers}.

(** The sorts and the free variables of the statement, and the numbers for hidden variables. *)
Variables (is_boolean : name -> bool) (constants spare : seq var).

(** What the names in sight stand for, and the variables of the quantifiers around. *)
Record scope := Scope { reals : table cases; booleans : table bounds; binders : seq var }.

Definition with_real sc x a := Scope (put (reals sc) x a) (booleans sc) (binders sc).
Definition with_boolean sc x b := Scope (reals sc) (put (booleans sc) x b) (binders sc).

Definition with_variable sc (s : Spec.sort) (w : var) : st scope :=
  if s is Real then ret (with_real sc (N.of_nat w) (of_variable w))
  else let! f := atom (pvar w) SGt in ret (with_boolean sc (N.of_nat w) (exactly f)).

Definition look_up X (names : table X) x : reading X :=
  plainly (lift (or_fail OtherProblem (get names x))).

Definition of_number (q : Q) :=
  of_ratio (Ratio (pconst (of_Z (Qnum q))) (pconst (of_Z (Zpos (Qden q))))).

Definition unary X Y (operation : X -> st Y) (m : reading X) : reading Y :=
  read! a := m in plainly (operation a).

Definition binary X Y Z (operation : X -> Y -> st Z) (m : reading X) (n : reading Y) : reading Z :=
  read! a := m in unary (operation a) n.

(** A bound variable is new, so that nothing is captured. *)
Definition read_binder q sc s x (body : scope -> reading bounds) : reading bounds :=
  let w := N.to_nat x in
  if [|| w \in binders sc, w \in constants | w \in spare] then plainly (fail OtherProblem) else
  read! inner := plainly (with_variable (Scope (reals sc) (booleans sc) (w :: binders sc)) s w) in
  unary (bounds_quantify q w) (body inner).

Fixpoint read_term sc (t : term) : reading cases :=
  match t with
  | Number q => plainly (ret (of_number q))
  | Var x => look_up (reals sc) x
  | Neg a => unary (fun a => ret (cases_opp a)) (read_term sc a)
  | Add a b => binary cases_add (read_term sc a) (read_term sc b)
  | Sub a b => binary cases_sub (read_term sc a) (read_term sc b)
  | Mul a b => binary cases_mul (read_term sc a) (read_term sc b)
  | Div a b =>
      read! a := read_term sc a in read! b := read_term sc b in quotient_of constants spare a b
  | Pow a exponent => unary (cases_pow^~ exponent) (read_term sc a)
  | Abs a => unary (fun a => cases_extreme SGe a (cases_opp a)) (read_term sc a)
  | Min a b => binary (cases_extreme SLe) (read_term sc a) (read_term sc b)
  | Max a b => binary (cases_extreme SGe) (read_term sc a) (read_term sc b)
  | IteTerm condition a b =>
      read! c := read_formula sc condition in
      binary (cases_select c) (read_term sc a) (read_term sc b)
  | LetTerm d a => read! inner := read_definition sc d in read_term inner a
  end

with read_formula sc (f : Spec.formula) : reading bounds :=
  match f with
  | Truth b => plainly (ret (exactly (constant b)))
  | BoolVar x => look_up (booleans sc) x
  | Compare r a b => binary (cases_compare (signs_of_relation r)) (read_term sc a) (read_term sc b)
  (* Only answers have indexed roots. *)
  | CompareRoot _ _ _ _ => plainly (fail OtherProblem)
  | Not f => unary bounds_not (read_formula sc f)
  | And f g => binary (bounds_join Certificate.And) (read_formula sc f) (read_formula sc g)
  | Or f g => binary (bounds_join Certificate.Or) (read_formula sc f) (read_formula sc g)
  | Implies f g => binary bounds_implies (read_formula sc f) (read_formula sc g)
  | Iff f g => binary bounds_iff (read_formula sc f) (read_formula sc g)
  | Ite condition f g =>
      read! c := read_formula sc condition in
      binary (bounds_select c) (read_formula sc f) (read_formula sc g)
  | Exists s x f => read_binder Certificate.Exists sc s x (read_formula^~ f)
  | Forall s x f => read_binder Certificate.Forall sc s x (read_formula^~ f)
  | Let d f => read! inner := read_definition sc d in read_formula inner f
  end

with read_definition sc (d : definition) : reading scope :=
  match d with
  | DefineReal x a => unary (fun a => ret (with_real sc x a)) (read_term sc a)
  | DefineBool x f => unary (fun b => ret (with_boolean sc x b)) (read_formula sc f)
  end.

Definition first_scope : st scope :=
  st_fold (fun sc w => with_variable sc (if is_boolean (N.of_nat w) then Bool else Real) w)
          (Scope empty empty [::]) constants.

(** The bounds of a closed formula, with the hidden variables still free. *)
Definition read_closed (f : Spec.formula) : st (bounds * seq quotient) :=
  let! sc := first_scope in read_formula sc f [::].

(** A model may choose the hidden variables, but an answer must be right for all of them. *)
Definition read_problem (deciding : bool) (f : Spec.formula) : st bounds :=
  let! '(b, Qs) := read_closed f in
  let! laws := conjunction (map congruence Qs) in
  let! unlawful := negation laws in
  let! l :=
    if deciding then conjunction [:: laws; lower b] else disjunction [:: unlawful; lower b] in
  let! u := conjunction [:: laws; upper b] in
  let! l :=
    quantify (if deciding then Certificate.Exists else Certificate.Forall) (map hidden Qs) l in
  let! u := quantify Certificate.Exists (map hidden Qs) u in
  ret (Bounds l u).

(** * Soundness *)

Variable W : arena.
Local Notation reads := (reads constants spare W).

Definition stands_for sc (v : valuation) (e : point) :=
  (forall x a, get (reals sc) x = Some a -> describes W e (Spec.real v x) a) /\
  (forall x b, get (booleans sc) x = Some b -> between W e (boolean v x) b).

Lemma with_real_sound sc v e x r a :
  stands_for sc v e -> describes W e r a -> stands_for (with_real sc x a) (set_real v x r) e.
Proof.
move=> [old ?] new; split=> // y b; rewrite get_put /= -[N.eqb y x]/(y == x).
by case: eqP => [_ [<-]|_ /old].
Qed.

Lemma with_boolean_sound sc v e x (truth : bool) b :
  stands_for sc v e -> between W e truth b ->
  stands_for (with_boolean sc x b) (set_boolean v x truth) e.
Proof.
move=> [? old] new; split=> // y a; rewrite get_put /= -[N.eqb y x]/(y == x).
by case: eqP => [_ [<-]|_ /old].
Qed.

Definition set_variable v s x (r : R) :=
  if s is Real then set_real v x r else set_boolean v x (0 < r).

Lemma with_variable_sound sc v e s w : stands_for sc v e ->
  yields W (with_variable sc s w) (fun inner =>
    stands_for inner (set_variable v s (N.of_nat w) (e w)) e).
Proof.
move=> old; case: s; first by apply: yields_ret; apply: with_real_sound (of_variable_sound W e w).
apply: yields_bind (atom_sound W _ _) _ => f is_f; apply: yields_ret.
by apply: with_boolean_sound => //; apply: between_exactly; rewrite is_f peval_var.
Qed.

Lemma with_variable_binders sc s w :
  yields W (with_variable sc s w) (fun inner => binders inner = binders sc).
Proof. by case: s; last apply: yields_skip => f; apply: yields_ret. Qed.

(** The valuation in which a subterm stands depends on the point, through the variables in sight. *)
Definition setting := (R -> R) -> point -> valuation.

Definition sees (vars : seq var) (V : setting) := forall by_zero e w r,
  w \notin vars -> w \notin constants -> V by_zero (update e w r) = V by_zero e.

Definition fits sc (V : setting) : assertion :=
  fun by_zero e => sees (binders sc) V /\ stands_for sc (V by_zero e) e.

Definition term_is_read t := forall sc V, reads (fits sc V) (read_term sc t)
  (fun a by_zero e => describes W e (Spec.value by_zero (V by_zero e) t) a).

Definition formula_is_read f := forall sc V, reads (fits sc V) (read_formula sc f)
  (fun b by_zero e => between W e (true_at by_zero (V by_zero e) f) b).

Definition definition_is_read d := forall sc V, reads (fits sc V) (read_definition sc d)
  (fun inner => fits inner (fun by_zero e => define by_zero (V by_zero e) d)).

Lemma reads_unary X Y pre (m : reading X) (operation : X -> st Y) first (post : Y -> assertion) :
  reads pre m first ->
  (forall a by_zero e, pre by_zero e -> first a by_zero e ->
     yields W (operation a) (fun c => post c by_zero e)) ->
  reads pre (unary operation m) post.
Proof.
by move=> sound right; apply: reads_then sound _ => a; apply: reads_plainly => ? ? []; apply: right.
Qed.

Lemma reads_also X (pre more : assertion) (m : reading X) post :
  reads pre m post -> reads (fun by_zero e => pre by_zero e /\ more by_zero e) m post.
Proof. by move/reads_weaken; apply=> // ? ? []. Qed.

Lemma reads_binary X Y Z pre (m : reading X) (n : reading Y) (operation : X -> Y -> st Z)
    first second (post : Z -> assertion) :
  reads pre m first -> reads pre n second ->
  (forall a b by_zero e, pre by_zero e -> first a by_zero e -> second b by_zero e ->
     yields W (operation a b) (fun c => post c by_zero e)) ->
  reads pre (binary operation m n) post.
Proof.
move=> left right sound; apply: reads_then left _ => a.
by apply: reads_unary (reads_also right) _ => b ? ? []; apply: sound.
Qed.

Lemma reads_fail X pre why (post : X -> assertion) : reads pre (plainly (fail why)) post.
Proof. exact: reads_plainly. Qed.

Lemma read_binder_sound q sc V s x f : formula_is_read f ->
  reads (fits sc V) (read_binder q sc s x (read_formula^~ f)) (fun b by_zero e =>
    let body r := true_at by_zero (set_variable (V by_zero e) s x r) f in
    between W e (if q is Certificate.Exists then exists r, body r else forall r, body r) b).
Proof.
move=> body; rewrite /read_binder; case: ifPn => [_|]; first exact: reads_fail.
set w := N.to_nat x; rewrite !negb_or => /and3P[unbound not_constant not_spare].
pose V' by_zero e := set_variable (V by_zero e) s x (e w).
apply: (reads_then (middle := fits^~ V')) => [|inner].
  apply: reads_plainly => by_zero e [local known]; apply: yields_both.
    apply: yields_weaken (with_variable_binders _ _ _) _ => inner -> ? ? u r /norP[other outer] ?.
    by rewrite /V' local // update_other // eq_sym.
  by rewrite /V' -[x in set_variable _ _ x]N2Nat.id; apply: with_variable_sound.
apply: reads_unary => [|b by_zero e [[local _] _]].
  apply: reads_bound not_constant not_spare _.
  by apply: reads_weaken (body inner V') _ (fun _ _ _ => id) => ? ? [].
move=> each; apply: bounds_quantify_sound => r.
by have := each r; rewrite /V' local // update_same.
Qed.

Lemma of_number_sound e q : describes W e (Q2R q) (of_number q).
Proof.
have nonzero : IZR (Zpos (Qden q)) <> 0 by apply: not_0_IZR.
apply: of_ratio_sound; rewrite /equals /= !peval_const !ival_Z; split; first exact/eqP.
by rewrite /Q2R -[_ * IZR _]/(Rmult _ _) Rmult_assoc Rinv_l // Rmult_1_r.
Qed.

Lemma Rmax_by_sign (x y : R) : Rmax x y = if has_sign SGe (x - y)%R then x else y.
Proof.
by rewrite /= subr_ge0; case: leP => [|/ltW] /RleP; [apply: Rmax_left | apply: Rmax_right].
Qed.

Lemma Rmin_by_sign (x y : R) : Rmin x y = if has_sign SLe (x - y)%R then x else y.
Proof.
by rewrite /= subr_le0; case: leP => [|/ltW] /RleP; [apply: Rmin_left | apply: Rmin_right].
Qed.

Lemma Rabs_by_sign (x : R) : Rabs x = if has_sign SGe (x - - x)%R then x else - x.
Proof. by rewrite /= opprK -mulr2n pmulrn_lge0 // -[Rabs x]/`|x|; case: ger0P. Qed.

Lemma Rdiv_by_zero (z x y : R) :
  (if whether (y = 0) then z else Rdiv x y) = if y == 0 then z else x / y.
Proof. by rewrite (sameP (whetherP _) eqP); case: ifPn => // /RdivE->. Qed.

Lemma between_whether e P b : between W e P b -> between W e (whether P) b.
Proof. by move/between_iff; apply; split=> /whetherP. Qed.

Lemma read_formula_sound f : formula_is_read f.
Proof.
move: f; apply: (@formula_induction term_is_read _ definition_is_read).
- by move=> q sc V; apply: reads_plainly => *; apply: yields_ret; apply: of_number_sound.
- move=> x sc V; apply: reads_plainly => by_zero e [_ [known _]].
  by apply: yields_lift; apply: sure_weaken (@sure_or_fail _ _ _) (known x).
- by move=> t a sc V; apply: reads_unary (a sc V) _ => *; apply: yields_ret; apply: cases_opp_sound.
- by move=> ? a ? b sc V; apply: reads_binary (a sc V) (b sc V) _ => *; apply: cases_add_sound.
- by move=> ? a ? b sc V; apply: reads_binary (a sc V) (b sc V) _ => *; apply: cases_sub_sound.
- by move=> ? a ? b sc V; apply: reads_binary (a sc V) (b sc V) _ => *; apply: cases_mul_sound.
- move=> s a t b sc V; apply: reads_then (a sc V) _ => ?.
  apply: reads_then (reads_also (b sc V)) _ => ?.
  pose value_of t by_zero e := Spec.value by_zero (V by_zero e) t.
  apply: reads_weaken (@quotient_of_sound _ _ _ W (value_of s) (value_of t) _ _) _ _.
    by move=> ? ? [[]].
  by move=> *; rewrite [Spec.value _ _ _]Rdiv_by_zero.
- move=> ? a n sc V; apply: reads_unary (a sc V) _ => *.
  by rewrite [Spec.value _ _ _]RpowE; apply: cases_pow_sound.
- move=> ? a sc V; apply: reads_unary (a sc V) _ => *; rewrite [Spec.value _ _ _]Rabs_by_sign.
  by apply: cases_extreme_sound => //; apply: cases_opp_sound.
- move=> ? a ? b sc V; apply: reads_binary (a sc V) (b sc V) _ => *.
  by rewrite [Spec.value _ _ _]Rmin_by_sign; apply: cases_extreme_sound.
- move=> ? a ? b sc V; apply: reads_binary (a sc V) (b sc V) _ => *.
  by rewrite [Spec.value _ _ _]Rmax_by_sign; apply: cases_extreme_sound.
- move=> ? c ? a ? b sc V; apply: reads_then (c sc V) _ => ?.
  apply: reads_binary (reads_also (a sc V)) (reads_also (b sc V)) _ => ? ? ? ? [_ /between_whether].
  exact: cases_select_sound.
- move=> ? d ? a sc V; apply: reads_then (d sc V) _ => inner.
  by apply: reads_weaken (a inner _) (fun _ _ => @proj2 _ _) _.
- move=> b sc V; apply: reads_plainly => *; apply: yields_ret.
  by apply: between_exactly; rewrite truth_constant.
- move=> x sc V; apply: reads_plainly => by_zero e [_ [_ known]].
  by apply: yields_lift; apply: sure_weaken (@sure_or_fail _ _ _) (known x).
- move=> r ? a ? b sc V; apply: reads_binary (a sc V) (b sc V) _ => ? ? ? ? _ is_a is_b.
  by apply: yields_between (cases_compare_sound _ is_a is_b) _; split=> /relatedP.
- by move=> * sc V; apply: reads_fail.
- by move=> ? f sc V; apply: reads_unary (f sc V) _ => *; apply: bounds_not_sound.
- move=> ? f ? g sc V; apply: reads_binary (f sc V) (g sc V) _ => ? ? ? ? _.
  exact: (bounds_join_sound Certificate.And).
- move=> ? f ? g sc V; apply: reads_binary (f sc V) (g sc V) _ => ? ? ? ? _.
  exact: (bounds_join_sound Certificate.Or).
- by move=> ? f ? g sc V; apply: reads_binary (f sc V) (g sc V) _ => *; apply: bounds_implies_sound.
- by move=> ? f ? g sc V; apply: reads_binary (f sc V) (g sc V) _ => *; apply: bounds_iff_sound.
- move=> ? c ? f ? g sc V; apply: reads_then (c sc V) _ => ?.
  apply: reads_binary (reads_also (f sc V)) (reads_also (g sc V)) _ => ? ? ? ? [_].
  exact: bounds_select_sound.
- move=> s x f body sc V.
  apply: reads_weaken (@read_binder_sound Certificate.Exists sc V s x f body) _ _ => // b ? e.
  move/between_iff; apply; case: s => //; split=> [[r]|[truth]]; first by exists (0 < r).
  by exists (sign_value truth); rewrite /set_variable sign_value_gt0.
- move=> s x f body sc V.
  apply: reads_weaken (@read_binder_sound Certificate.Forall sc V s x f body) _ _ => // b ? e.
  move/between_iff; apply; case: s => //; split=> all truth; last exact: all.
  by rewrite -[truth]sign_value_gt0; apply: all.
- move=> ? d ? f sc V; apply: reads_then (d sc V) _ => inner.
  by apply: reads_weaken (f inner _) (fun _ _ => @proj2 _ _) _.
- move=> x ? a sc V; apply: reads_unary (a sc V) _ => ? ? ? [local known] ?; apply: yields_ret.
  by split; [move=> *; rewrite local | apply: with_real_sound].
move=> x ? f sc V; apply: reads_unary (f sc V) _ => ? ? ? [local known] /between_whether ?.
by apply: yields_ret; split; [move=> *; rewrite local | apply: with_boolean_sound].
Qed.

Lemma first_scope_sound v e :
  yields W first_scope (fun sc => stands_for sc (overlay_point is_boolean v constants e) e).
Proof.
apply: yields_fold => [|sc w /InP listed known]; first by split=> ? ?; rewrite get_empty.
apply: yields_weaken (with_variable_sound _ w known) _ => inner; congr stands_for.
case sorted: is_boolean; apply: valuation_ext => x //=;
  by case: N.eqb_spec => // ->; rewrite Nat2N.id listed sorted.
Qed.

Local Notation at_point := (point_of is_boolean).

Lemma read_closed_sound v f : yields W (read_closed f) (fun outcome =>
  coherent constants spare W outcome.2 /\ forall by_zero e,
    variant (map hidden outcome.2) (at_point v) e -> faithful W by_zero e outcome.2 ->
    between W e (true_at by_zero v f) outcome.1).
Proof.
apply: yields_bind (yields_all (first_scope_sound v)) _ => sc known.
pose V : setting := fun _ => overlay_point is_boolean v constants.
apply: yields_weaken (@read_formula_sound f sc V [::] _ _) _.
- by split=> //; apply: coherent_nil.
- by move=> ? e _; split=> [? ? ? ? _|]; [apply: overlay_update | apply: known].
move=> outcome [[good _] sound]; split=> // by_zero e near /sound[_].
rewrite /V overlay_own // => w listed; apply: near.
by apply: contraL listed => /(hidden_spare good)/andP[].
Qed.

(** What a claim about the bounds says of the formula. *)
Definition encloses (deciding : bool) (f : Spec.formula) (b : bounds) := forall v,
  (forall by_zero, true_at by_zero v f -> truth W (upper b) (at_point v)) /\
  (truth W (lower b) (at_point v) ->
     if deciding then exists by_zero, true_at by_zero v f else forall by_zero, true_at by_zero v f).

Lemma read_problem_sound deciding f : yields W (read_problem deciding f) (encloses deciding f).
Proof.
apply: yields_all => v; apply: yields_bind (read_closed_sound v f) _ => -[b Qs] /= [good sound].
apply: yields_bind (conjunction_sound W _) _ => laws is_laws.
have {}is_laws e : truth W laws e = lawful W e Qs by rewrite is_laws all_map.
apply: yields_bind (negation_sound W _) _ => unlawful is_unlawful.
apply: (yields_bind (P := means W (fun e =>
  (if deciding then andb else implb) (lawful W e Qs) (truth W (lower b) e)))) => [|l is_l].
  by case: deciding; apply: yields_means (junction_sound W _ _) _ => e;
    rewrite /= ?is_unlawful is_laws ?andbT ?orbF ?implybE.
apply: yields_bind (conjunction_sound W _) _ => u is_u.
apply: yields_bind (quantify_sound W _ _ _) _ => l' is_l'.
apply: yields_bind (quantify_sound W _ _ _) _ => u' is_u'; apply: yields_ret.
rewrite [lower _]/= [upper _]/= {}is_l' {}is_u'; split=> [by_zero holds|].
  have [e near right] := faithful_attained good by_zero (at_point v); apply/decideP; exists e => //.
  by rewrite is_u /= is_laws (faithful_lawful good right) (sound _ _ near right).2.
case: deciding is_l => is_l /decideP => [[e near]|all by_zero].
  rewrite is_l => /andP[/(lawful_faithful good)[by_zero right] holds].
  by exists by_zero; apply: (sound _ _ near right).1.
have [e near right] := faithful_attained good by_zero (at_point v).
by apply: (sound _ _ near right).1; have := all e near; rewrite is_l (faithful_lawful good right).
Qed.

End Reading.
