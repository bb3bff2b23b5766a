(** Comparing polynomial formulas by their normal forms. This lets a theorem be written as a person
    would write it, rather than as the checker returns it. *)
From Coq Require Import BinNat Nnat QArith_base Reals FunctionalExtensionality.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Polynomial Certificate Sets.
From Certqe Require Import Constructors Bounds Spec Valuations ReadBack.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** Real and Boolean variables take turns. A Boolean is true where its variable is positive. *)
Definition variable_of (s : Spec.sort) (x : name) : var :=
  ((if s is Bool then true else false) + (N.to_nat x).*2)%N.

Lemma eq_variable_of s x y : (variable_of s y == variable_of s x) = N.eqb y x.
Proof. by rewrite eqn_add2l (inj_eq double_inj) (inj_eq N2Nat.inj). Qed.

Lemma variables_apart x y : variable_of Real x != variable_of Bool y.
Proof. by apply/eqP => /(congr1 odd); rewrite !oddD !odd_double. Qed.

(** The Booleans on which the factors of a polynomial depend. *)
Fixpoint conditions (t : term) (found : seq name) : seq name :=
  match t with
  | Neg a | Pow a _ => conditions a found
  | Add a b | Sub a b | Mul a b => conditions a (conditions b found)
  | IteTerm (BoolVar x) _ _ => x :: found
  | _ => found
  end.

Section NormalForm.
Context {Int : Integers}.

Fixpoint polynomial_of (given : table bool) (t : term) : result mpoly :=
  let binary operation a b :=
    let? p := polynomial_of given a in let? q := polynomial_of given b in Ok (operation p q) in
  match t with
  | Number (Qmake n xH) => Ok (pconst (of_Z n))
  | Var x => Ok (pvar (variable_of Real x))
  | Neg a => let? p := polynomial_of given a in Ok (popp p)
  | Add a b => binary padd a b
  | Sub a b => binary psub a b
  | Mul a b => binary pmul a b
  | Pow a exponent => let? p := polynomial_of given a in Ok (ppow p exponent)
  | IteTerm (BoolVar x) a b =>
      let? value := or_fail NotNormal (get given x) in
      if value then polynomial_of given a else polynomial_of given b
  | _ => Err NotNormal
  end.

(** The formulas that [Let] has named, and the variables that are free in them. *)
Record abbreviations := Abbreviations { named : table N; pinned : seq var }.

Definition boolean_of (A : abbreviations) (x : name) : st N :=
  if get (named A) x is Some f then ret f else atom (pvar (variable_of Bool x)) SGt.

Definition choose_by (condition yes no : N) : st N :=
  let! otherwise := negation condition in
  let! first := conjunction [:: condition; yes] in
  let! second := conjunction [:: otherwise; no] in
  disjunction [:: first; second].

Fixpoint by_cases A (xs : seq name) (given : table bool) (t : term) (leaf : mpoly -> st N) : st N :=
  if xs is x :: rest then
    let! condition := boolean_of A x in
    let! yes := by_cases A rest (put given x true) t leaf in
    let! no := by_cases A rest (put given x false) t leaf in
    choose_by condition yes no
  else let! poly := lift (polynomial_of given t) in leaf poly.

Definition about_polynomial A t := by_cases A (id_set (conditions t [::])) empty t.

Definition bind_variable A q s x (body : st N) : st N :=
  ensure (variable_of s x \notin pinned A) && (if s is Bool then ~~ get (named A) x else true)
    else Captured in
  let! matrix := body in quantify q [:: variable_of s x] matrix.

Fixpoint normal_form A (f : Spec.formula) : st N :=
  let binary operation g h :=
    let! a := normal_form A g in let! b := normal_form A h in operation a b in
  match f with
  | Truth b => ret (constant b)
  | BoolVar x => boolean_of A x
  | Compare r a b => about_polynomial A (Sub a b) (atom^~ (signs_of_relation r))
  | CompareRoot r x index a => about_polynomial A a (fun poly =>
      let! p := intern poly in
      insert (Root (RootAtom (variable_of Real x) (signs_of_relation r) p index false)))
  | Not g => let! a := normal_form A g in negation a
  | And g h => binary (fun a b => conjunction [:: a; b]) g h
  | Or g h => binary (fun a b => disjunction [:: a; b]) g h
  | Implies g h => binary (fun a b => let! excused := negation a in disjunction [:: excused; b]) g h
  | Iff g h => binary (fun a b => let! negated := negation b in choose_by a b negated) g h
  | Exists s x g => bind_variable A Certificate.Exists s x (normal_form A g)
  | Forall s x g => bind_variable A Certificate.Forall s x (normal_form A g)
  | Let (DefineBool x g) h =>
      let! a := normal_form A g in
      let! vars := get_free a in
      normal_form (Abbreviations (put (named A) x a) (var_set (vars ++ pinned A))) h
  | _ => fail NotNormal
  end.

Definition normalised := normal_form (Abbreviations empty [::]).

(** Whether [g] has the normal form of [f], after [close]. *)
Definition matches_after (close : N -> st N) (f g : Spec.formula) : result unit :=
  let? '(same, _) := perform (
    let! a := normalised f in let! closed := close a in let! b := normalised g in
    ret (closed == b)) in
  guard same WrongConclusion.

Definition same_formula := matches_after (@ret _ _).
Definition is_closure q := matches_after (fun f => let! vars := get_free f in quantify q vars f).

(** * Soundness *)

Definition respects (given : table bool) (v : valuation) :=
  forall x b, get given x = Some b -> boolean v x = b.

Definition has_reals (v : valuation) (e : point) :=
  forall x, Spec.real v x = e (variable_of Real x).

Lemma has_reals_set v e x r :
  has_reals v e -> has_reals (set_real v x r) (update e (variable_of Real x) r).
Proof. by move=> old y; rewrite /update /= eq_variable_of old. Qed.

Lemma polynomial_of_sound given t : sure (polynomial_of given t) (fun poly =>
  forall by_zero v e, respects given v -> has_reals v e -> Spec.value by_zero v t = peval e poly).
Proof.
elim: t => [[n [] //]|x|a Ha|a Ha b Hb|a Ha b Hb|a Ha b Hb|//|a Ha k|//|//|//|[] // x a Ha b Hb|//].
- by apply: sure_ok => *; rewrite peval_const ival_Z; apply: Monomials.integer_term_value.
- by apply: sure_ok => ? v e _ reals; rewrite peval_var -reals.
- by apply: sure_bind Ha _ => p Ha; apply: sure_ok => z v e *; rewrite peval_opp -(Ha z v).
- apply: sure_bind Ha _ => p Ha; apply: sure_bind Hb _ => q Hb; apply: sure_ok => z v e *.
  by rewrite peval_add -(Ha z v) -?(Hb z v).
- apply: sure_bind Ha _ => p Ha; apply: sure_bind Hb _ => q Hb; apply: sure_ok => z v e *.
  by rewrite peval_sub -(Ha z v) -?(Hb z v).
- apply: sure_bind Ha _ => p Ha; apply: sure_bind Hb _ => q Hb; apply: sure_ok => z v e *.
  by rewrite peval_mul -(Ha z v) -?(Hb z v).
- by apply: sure_bind Ha _ => p Ha; apply: sure_ok => z v e *; rewrite peval_pow -(Ha z v) -?RpowE.
apply: sure_bind (@sure_or_fail _ _ _) _ => value found.
have chosen z v : respects given v ->
    Spec.value z v (IteTerm (BoolVar x) a b) = Spec.value z v (if value then a else b).
  move=> /(_ _ _ found) <-; rewrite -[LHS]/(if whether (boolean v x) then _ else _).
  by rewrite (sameP (whetherP _) idP); case: boolean.
by case: value {found} chosen => chosen poly; [move/Ha | move/Hb] => is_poly *;
  rewrite chosen //; apply: is_poly.
Qed.

Section Arena.
Variables (W : arena) (by_zero : R -> R).
Local Notation true_at := (true_at by_zero).

Definition agrees A (v : valuation) (e : point) := has_reals v e /\ forall x,
  boolean v x = if get (named A) x is Some f then truth W f e else 0 < e (variable_of Bool x).

Definition is_pinned A := forall x f, get (named A) x = Some f -> {subset free W f <= pinned A}.

Lemma boolean_of_sound A x v e : agrees A v e ->
  yields W (boolean_of A x) (fun f => truth W f e = boolean v x).
Proof.
case=> _ ->; rewrite /boolean_of; case: get => [f|]; first exact: yields_ret.
by apply: yields_weaken (atom_sound W _ _) _ => f ->; rewrite peval_var.
Qed.

Lemma choose_by_sound condition yes no : yields W (choose_by condition yes no)
  (means W (fun e => if truth W condition e then truth W yes e else truth W no e)).
Proof.
apply: yields_bind (negation_sound W _) _ => otherwise is_otherwise.
apply: yields_bind (conjunction_sound W _) _ => first is_first.
apply: yields_bind (conjunction_sound W _) _ => second is_second.
apply: yields_means (disjunction_sound W _) _ => e.
by rewrite /= is_first is_second /= is_otherwise; do 3!case: truth.
Qed.

Lemma about_polynomial_sound A t leaf v e P : agrees A v e ->
  (forall poly, (forall v' e', boolean v' = boolean v -> has_reals v' e' ->
                   Spec.value by_zero v' t = peval e' poly) ->
     yields W (leaf poly) (fun f => P <-> truth W f e)) ->
  yields W (about_polynomial A t leaf) (fun f => P <-> truth W f e).
Proof.
move=> near sound; rewrite /about_polynomial.
have : respects empty v by move=> x b; rewrite get_empty.
elim: (id_set _) empty => [|x xs IH] given right.
  apply: yields_bind (yields_lift W (@polynomial_of_sound given t)) _ => poly is_poly.
  by apply: sound => v' e' same; apply: is_poly; rewrite /respects same.
apply: yields_bind (boolean_of_sound x near) _ => condition is_condition.
have /IH taken : respects (put given x (boolean v x)) v.
  by move=> y b; rewrite get_put; case: eqP => [-> []|_ /right].
case: boolean is_condition taken => is_condition taken.
  apply: yields_bind taken _ => yes is_yes; apply: yields_skip => no.
  by apply: yields_weaken (choose_by_sound _ _ _) _ => f ->; rewrite is_condition.
apply: yields_skip => yes; apply: yields_bind taken _ => no is_no.
by apply: yields_weaken (choose_by_sound _ _ _) _ => f ->; rewrite is_condition.
Qed.

Definition assign v s x (r : R) := if s is Real then set_real v x r else set_boolean v x (0 < r).

Lemma agrees_assign A v e s x r : is_pinned A -> agrees A v e ->
  (variable_of s x \notin pinned A) && (if s is Bool then ~~ get (named A) x else true) ->
  agrees A (assign v s x r) (update e (variable_of s x) r).
Proof.
move=> within [reals booleans] /andP[unpinned unnamed].
have kept y f : get (named A) y = Some f -> truth W f (update e (variable_of s x) r) = truth W f e.
  by move/within => inside; apply/truth_update/(contra (inside _)).
case: s unnamed kept {unpinned} => unnamed kept; split=> [|y] /=; first exact: has_reals_set.
- rewrite booleans; case found: get => [f|]; first by rewrite (kept y).
  by rewrite update_other // eq_sym variables_apart.
- by move=> y; rewrite update_other ?variables_apart //; apply: reals.
rewrite {2}/update eq_variable_of; case: N.eqb_spec => [->|_]; first by case: get unnamed.
by rewrite booleans; case found: get => [f|//]; rewrite (kept y).
Qed.

Definition normalises (f : Spec.formula) := forall A v e, is_pinned A -> agrees A v e ->
  yields W (normal_form A f) (fun g => true_at v f <-> truth W g e).

Lemma bind_variable_sound A q s x f v e : normalises f -> is_pinned A -> agrees A v e ->
  yields W (bind_variable A q s x (normal_form A f)) (fun g =>
    true_at v (if q is Certificate.Exists then Exists s x f else Forall s x f) <-> truth W g e).
Proof.
move=> body within near; apply: yields_ensure => /(agrees_assign _ within near) assigned.
apply: yields_bind (yields_all (fun r => body _ _ _ within (assigned r))) _ => matrix instance.
apply: yields_weaken (quantify_sound W _ _ _) _ => g ->.
case: q; [rewrite -(rwP (exists1P _ _ _)) | rewrite -(rwP (forall1P _ _ _))];
  case: s {assigned} instance => instance; split.
- by case=> r /instance; exists r.
- by case=> r /instance; exists r.
- by case=> b; rewrite -[b]sign_value_gt0 => /instance; exists (sign_value b).
- by case=> r /instance; exists (0 < r).
- by move=> all r; apply/instance/all.
- by move=> all r; apply/instance/all.
- by move=> all r; apply/instance/all.
by move=> all b; rewrite -[b]sign_value_gt0; apply/instance.
Qed.

Lemma root_normalises r x index t : normalises (CompareRoot r x index t).
Proof.
move=> A v e _ near; apply: (about_polynomial_sound near) => poly is_poly.
apply: yields_bind (intern_sound W poly) _ => p is_p.
apply: yields_weaken (insert_means W _) _ => g ->; rewrite true_at_root /= /root_truth /= near.1.
have -> : (fun y => Spec.value by_zero (set_real v x y) t) =
          (fun y => Truth.value W p (update e (variable_of Real x) y)).
  by apply: functional_extensionality => y; rewrite is_p; apply/is_poly/has_reals_set/near.1.
split=> [[root [/is_rootP-> /relatedP //]]|].
by case found: indexed_root => [root|//] /relatedP; exists root; rewrite is_rootP.
Qed.

Lemma let_normalises x f g : normalises f -> normalises g -> normalises (Let (DefineBool x f) g).
Proof.
move=> first second A v e within near; apply: yields_bind (first A v e within near) _ => a is_a.
apply: yields_bind (get_free_sound W a) _ => _ ->; apply: second => [y h|].
  rewrite /= get_put => found w used; rewrite mem_set_of mem_cat.
  by case: eqP found => [_ [->]|_ /within->]; rewrite ?used ?orbT.
split=> [|y]; first exact: near.1.
rewrite /= get_put -[N.eqb y x]/(y == x); case: eqP => _; last exact: near.2.
by apply/whetherP/idP => /is_a.
Qed.

Lemma normal_form_sound : forall f, normalises f.
Proof.
fix IH 1 => f A v e within near.
have binary g h operation (Q : N -> Prop) : normalises g -> normalises h ->
    (forall a b, true_at v g <-> truth W a e -> true_at v h <-> truth W b e ->
       yields W (operation a b) Q) ->
    yields W (let! a := normal_form A g in let! b := normal_form A h in operation a b) Q.
  move=> first second sound; apply: yields_bind (first A v e within near) _ => a is_a.
  by apply: yields_bind (second A v e within near) _ => b; apply: sound.
case: f => [b|x|r a b|r x index t|g|g h|g h|g h|g h|? ? ?|s x g|s x g|[? ?|x g] h].
- by apply: yields_ret; rewrite truth_constant.
- by apply: yields_weaken (boolean_of_sound x near) _ => f ->.
- apply: (about_polynomial_sound near) => poly /(_ v e erefl near.1) is_poly.
  apply: yields_weaken (atom_sound W _ _) _ => f ->.
  by rewrite -is_poly; apply: rwP (relatedP _ _ _).
- exact: root_normalises.
- apply: yields_bind (IH g A v e within near) _ => a is_a.
  by apply: yields_weaken (negation_sound W _) _ => f ->; rewrite true_at_not is_a (rwP negP).
- apply: binary (IH g) (IH h) _ => a b is_a is_b.
  apply: yields_weaken (conjunction_sound W _) _ => f ->.
  by rewrite -[true_at _ _]/(true_at v g /\ true_at v h) is_a is_b /= andbT (rwP andP).
- apply: binary (IH g) (IH h) _ => a b is_a is_b.
  apply: yields_weaken (disjunction_sound W _) _ => f ->.
  by rewrite -[true_at _ _]/(true_at v g \/ true_at v h) is_a is_b /= orbF (rwP orP).
- apply: binary (IH g) (IH h) _ => a b is_a is_b.
  apply: yields_bind (negation_sound W _) _ => excused is_excused.
  apply: yields_weaken (disjunction_sound W _) _ => f ->.
  rewrite -[true_at _ _]/(true_at v g -> true_at v h) is_a is_b /= orbF is_excused -implybE.
  exact: rwP implyP.
- apply: binary (IH g) (IH h) _ => a b is_a is_b.
  apply: yields_bind (negation_sound W _) _ => negated is_negated.
  apply: yields_weaken (choose_by_sound _ _ _) _ => f ->.
  rewrite -[true_at _ _]/(true_at v g <-> true_at v h) is_a is_b is_negated.
  by do 2!case: truth; intuition.
- exact: yields_fail.
- exact: (bind_variable_sound Certificate.Exists s x (IH g)).
- exact: (bind_variable_sound Certificate.Forall s x (IH g)).
- exact: yields_fail.
exact: (let_normalises x (IH g) (IH h)).
Qed.

End Arena.

Definition valuation_at (e : point) :=
  {| Spec.real x := e (variable_of Real x); boolean x := 0 < e (variable_of Bool x) |}.

Lemma valuation_at_onto v : exists e, v = valuation_at e.
Proof.
exists (fun w =>
  if odd w then sign_value (boolean v (N.of_nat w./2)) else Spec.real v (N.of_nat w./2)).
by apply: valuation_ext => x; cbn -[variable_of odd half];
  rewrite /variable_of half_bit_double oddD odd_double N2Nat.id //; apply/esym/sign_value_gt0.
Qed.

Lemma normalised_sound W f : yields W (normalised f)
  (fun g => forall by_zero e, true_at by_zero (valuation_at e) f <-> truth W g e).
Proof.
apply: yields_all => by_zero; apply: yields_all => e.
by apply: normal_form_sound => [x g|]; last split=> // x; rewrite /= get_empty.
Qed.

Lemma matches_after_sound close f g (Q : Prop) :
  (forall W a, (forall by_zero e, true_at by_zero (valuation_at e) f <-> truth W a e) ->
     yields W (close a) (fun b =>
       (forall by_zero e, true_at by_zero (valuation_at e) g <-> truth W b e) -> Q)) ->
  sure (matches_after close f g) (fun _ => Q).
Proof.
move=> sound; apply: sure_bind (@sure_self _ _) _ => -[same W] ran.
apply: sure_weaken (@sure_guard _ _) _ => _; pattern same; apply: perform_sound ran _.
apply: yields_bind (normalised_sound W f) _ => a /sound closing.
apply: yields_bind closing _ => closed enough.
apply: yields_bind (normalised_sound W g) _ => b is_b.
by apply: yields_ret => /eqP equal; apply: enough; rewrite equal.
Qed.

Theorem same_formula_sound f g :
  sure (same_formula f g) (fun _ => forall by_zero v, true_at by_zero v f <-> true_at by_zero v g).
Proof.
apply: matches_after_sound => W a is_f; apply: yields_ret => is_g by_zero v.
by have [e ->] := valuation_at_onto v; rewrite is_f is_g.
Qed.

Theorem is_closure_sound q f g : sure (is_closure q f g) (fun _ =>
  (if q is Certificate.Exists then exists by_zero v, true_at by_zero v f
   else forall by_zero v, true_at by_zero v f) -> forall by_zero v, true_at by_zero v g).
Proof.
apply: matches_after_sound => W a is_a; apply: yields_bind (get_free_sound W a) _ => _ ->.
apply: yields_weaken (quantify_sound W _ _ _) _ => closed is_closed is_g holds by_zero v.
have [e ->] := valuation_at_onto v; rewrite is_g is_closed.
case: q {is_closed} holds => [[other [w]]|all].
  have [e' -> /is_a holds] := valuation_at_onto w; apply/decideP.
  exists (override e (free W a) e'); first exact: variant_override.
  by rewrite (@truth_depends _ W a _ e') // /override => u ->.
by apply/decideP => e' _; apply/(is_a by_zero).
Qed.

End NormalForm.
