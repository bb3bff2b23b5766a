(** What becomes of an atom at a test point, as in [docs/calculus/substitution.md]. The atom's
    polynomial is given by its coefficients [g] in the variable that is eliminated. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Constructors Approach Quadratic.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Virtual.
Context {Int : Integers}.
Implicit Types (g : seq mpoly) (p q : mpoly) (relation side : signs).

(** Says of some number that it has a sign in the relation. *)
Definition sign_test := signs -> st formula.

Definition both p s q t : st formula :=
  let! first := atom p s in let! second := atom q t in conjunction [:: first; second].

(** * At a root *)

(** For [p + q sqrt d], where [norm] has the sign of [p^2 - q^2 d]. *)
Definition weak_surd p q norm relation : st formula :=
  if relation is SEq then both (pmul p q) SLe norm SEq else
  let! first := both p relation norm SGe in
  let! second := both q relation norm SLe in
  disjunction [:: first; second].

Definition surd p q norm : sign_test := fun relation =>
  if is_zero q then atom p relation else
  match relation with
  | SEq | SLe | SGe => weak_surd p q norm relation
  | SNe | SGt | SLt => let! opposed := weak_surd p q norm (signs_not relation) in negation opposed
  | SNever => ret FALSE
  | SAny => ret TRUE
  end.

Section Root.
Variables a b c : mpoly.

Definition discriminant_poly := psub (pmul b b) (pmul (pscale (of_nat 4) a) c).

Definition root_guard spec : st formula :=
  if spec is Linear slopes then both a SEq b slopes
  else if is_zero a then ret FALSE else both a SNe discriminant_poly SGe.

(** [b ^ degree] times [g] at [- c / b], by Horner's rule, and the next power of [b]. *)
Definition reduce_linear g : mpoly * mpoly :=
  foldr (fun next '(v, scale) => (psub (pmul next scale) (pmul v c), pmul scale b)) (pzero, pone) g.

Definition at_linear slopes g : sign_test :=
  let v := (reduce_linear g).1 in
  let factor := signs_pow (signs_and slopes (evident_signs b)) (size g).-1 in
  fun relation =>
    if factor != SNe then atom v (signs_mul relation factor)
    else if relation == signs_opp relation then atom v relation
    else atom (pmul v b) relation.

(** [u x + v] is [a ^ degree] times [g] at both roots, by Horner's rule with [a x^2 = - b x - c]. *)
Definition reduce_quadratic g : mpoly * mpoly * mpoly :=
  foldr (fun next '(u, v, scale) =>
           (psub (pmul v a) (pmul u b), psub (pmul next scale) (pmul u c), pmul scale a))
        (pzero, pzero, pone) g.

Definition at_quadratic (rising : bool) g : sign_test :=
  let: (u, v, _) := reduce_quadratic g in
  let p := psub (pmul v (pscale (of_nat 2) a)) (pmul u b) in
  let q := if rising then u else popp u in
  let norm := psub (pmul p p) (pmul (pmul q q) discriminant_poly) in
  if odd (size g) then surd (pmul p a) (pmul q a) norm else surd p q norm.

Definition at_root spec g : sign_test :=
  match spec with
  | Linear slopes => at_linear slopes g
  | Rising => at_quadratic true g
  | Falling => at_quadratic false g
  end.

End Root.

(** * Beside a root, and at an infinity *)

(** For [first_nonzero] of the numbers of these tests, in the direction of [side]. *)
Fixpoint first_sign side (tests : seq sign_test) relation : st formula :=
  match tests with
  | [::] => ret (constant (has_zero relation))
  | [:: test] => test relation
  | test :: rest =>
      let! later := first_sign side rest (signs_mul relation side) in
      let! decides := test (signs_and relation SNe) in
      let! zero := test SEq in
      let! deferred := conjunction [:: zero; later] in
      disjunction [:: decides; deferred]
  end.

(** Away from its roots, [g] is zero only if it vanishes identically. *)
Definition off_roots g (general : sign_test) : sign_test := fun relation =>
  match relation with
  | SEq => atoms g SEq
  | SNe => let! zero := atoms g SEq in negation zero
  | _ => general relation
  end.

Definition beside_root a b c spec side g : sign_test := off_roots g (fun relation =>
  first_sign side (map (at_root a b c spec) (traject derive g (size g))) relation).

Definition far side g : sign_test := off_roots g (fun relation =>
  first_sign side (map atom (rev g)) (signs_mul relation (signs_pow side (size g).+1))).

(** * Soundness, at one point *)

Variables (W : arena) (e : point).

Definition says (m : st formula) (b : bool) := yields W m (fun f => truth W f e = b).
Definition tests_sign (test : sign_test) (x : R) := forall s, says (test s) (has_sign s x).

Lemma says_at m P b : yields W m (means W P) -> P e = b -> says m b.
Proof. by move=> sound <-; apply: yields_weaken sound _. Qed.

Lemma atom_says p : tests_sign (atom p) (peval e p).
Proof. by move=> s; apply: says_at (atom_sound W p s) _. Qed.

Lemma both_says p s q t : says (both p s q t) (has_sign s (peval e p) && has_sign t (peval e q)).
Proof.
do 2!apply: yields_bind (atom_says _ _) _ => ? <-.
by apply: says_at (conjunction_sound W _) _; rewrite /= andbT.
Qed.

Lemma tests_sign_scale test k x : 0 < k -> tests_sign test (k * x) -> tests_sign test x.
Proof. by move=> k0 sound s; rewrite has_signE -(sign_of_pmul x k0) -has_signE. Qed.

Lemma surd_says p q norm w k : 0 <= w -> 0 < k ->
  k * peval e norm = surd_norm (peval e p) (peval e q) w ->
  tests_sign (surd p q norm) (peval e p + peval e q * w).
Proof.
move=> w0 k0 is_norm relation; rewrite /surd; case: ifP => [/(is_zero_eval e)->|_].
  by rewrite mul0r addr0; apply: atom_says.
have norm_sign s : has_sign s (peval e norm) = has_sign s (surd_norm (peval e p) (peval e q) w).
  by rewrite -is_norm !has_signE sign_of_pmul.
have weak s : s \in [:: SEq; SLe; SGe] ->
    says (weak_surd p q norm s) (has_sign s (peval e p + peval e q * w)).
  case: s => // _; first by apply: yields_weaken (both_says _ _ _ _) _ => f ->;
    rewrite norm_sign /= surd_eq0 // peval_mul.
  1,2: do 2![apply: yields_bind (both_says _ _ _ _) _ => ?; rewrite norm_sign => ?].
  1,2: apply: says_at (disjunction_sound W _) _.
    by rewrite /= surd_le0 // orbF; congr (_ || _).
  by rewrite /= surd_ge0 // orbF; congr (_ || _).
have strict s : signs_not s \in [:: SEq; SLe; SGe] ->
    says (let! opposed := weak_surd p q norm (signs_not s) in negation opposed)
         (has_sign s (peval e p + peval e q * w)).
  move/weak/yields_bind; apply=> f is_f.
  by apply: says_at (negation_sound W f) _; rewrite is_f has_sign_not negbK.
by case: relation; by [apply: weak | apply: strict | apply: yields_ret; rewrite truth_constant].
Qed.

Section Root.
Variables a b c : mpoly.
Let exists_at := root_exists (peval e a) (peval e b) (peval e c).
Let value_at := root_value (peval e a) (peval e b) (peval e c).

Lemma discriminant_eval :
  peval e (discriminant_poly a b c) = discriminant (peval e a) (peval e b) (peval e c).
Proof. by rewrite peval_sub !peval_mul peval_scale ival_nat. Qed.

Lemma root_guard_says spec : says (root_guard a b c spec) (exists_at spec).
Proof.
have quadratic : says (root_guard a b c Rising) (exists_at Rising).
  rewrite /exists_at /= -discriminant_eval; case: ifP => [/(is_zero_eval e)->|_].
    by apply: yields_ret; rewrite truth_constant eqxx.
  exact: both_says.
by case: spec => // slopes; apply: both_says.
Qed.

Lemma reduce_linear_eval g x : peval e c = - (peval e b * x) ->
  peval e (reduce_linear b c g).1 = peval e b ^+ (size g).-1 * (poly_at e g).[x].
Proof.
move=> is_c; suff [] : peval e (reduce_linear b c g).2 = peval e b ^+ size g /\
  peval e (reduce_linear b c g).1 = peval e b ^+ (size g).-1 * (poly_at e g).[x] by [].
elim: g => [|next g] /=; first by rewrite peval0 peval1 horner0 mulr0.
case: reduce_linear => /= v scale [is_scale is_v].
rewrite peval_sub !peval_mul is_scale is_v is_c poly_at_cons hornerMXaddC -exprSr; split=> //.
by case: (g) => [|? ?] /=; rewrite ?horner0 ?exprS; ring.
Qed.

Lemma at_linear_says slopes g : are_slopes slopes -> exists_at (Linear slopes) ->
  tests_sign (at_linear b c slopes g) (poly_at e g).[value_at (Linear slopes)].
Proof.
move=> proper /andP[_ slope] relation; rewrite /at_linear; set n := _.-1; set y := _.[_].
have b0 : peval e b != 0 by move: slope; rewrite -[_ != 0]/(has_sign SNe _) !has_signE;
  case: sign_ofP; case: (slopes) proper.
have is_v : peval e (reduce_linear b c g).1 = peval e b ^+ n * y.
  by apply: reduce_linear_eval; rewrite /value_at /=; field.
set known := signs_and slopes _.
have : has_sign known (peval e b) by rewrite has_sign_and slope evident_signs_sound.
have : ~~ has_zero known by rewrite /known; case: (slopes) proper; case: evident_signs.
move=> strict /(has_sign_pow n); set factor := signs_pow known n.
have {strict} : ~~ has_zero factor.
  by rewrite /factor /signs_pow; case: (n) => // m; case: ifP; case: (known) strict.
case: (factor =P SNe) => [either _ _|/eqP] /=; last first.
  move=> one_sign strict allowed; apply: says_at (atom_sound W _ _) _; move: allowed.
  rewrite is_v !has_signE sign_of_mul.
  by do 2!case: sign_ofP => _; case: (factor) one_sign strict => //; case: relation.
case: ifP => [symmetric|_]; apply: says_at (atom_sound W _ _) _.
  rewrite is_v has_sign_scale ?expf_neq0 //; congr has_sign.
  by case: sign_ofP (expf_neq0 n b0) => [_|->|_]; rewrite ?eqxx //; case: relation symmetric.
rewrite peval_mul is_v mulrAC -exprSr !has_signE sign_of_pmul // exprn_even_gt0 ?b0 ?orbT //= negbK.
by move: either; rewrite /factor /signs_pow; case: (n) => // m; case: ifP => //; case: (known).
Qed.

Lemma reduce_quadratic_eval g x : peval e a * x * x + peval e b * x + peval e c = 0 ->
  let: (u, v, scale) := reduce_quadratic a b c g in
  peval e scale = peval e a ^+ size g /\
  peval e a * (peval e u * x + peval e v) = peval e a ^+ size g * (poly_at e g).[x].
Proof.
move=> /(canRL (addKr _)) is_c; elim: g => [|next g] /=.
  by rewrite peval0 peval1 horner0 mul0r addr0 !mulr0.
case: reduce_quadratic => -[u v] scale [is_scale reduced].
rewrite !peval_sub !peval_mul is_scale is_c poly_at_cons hornerMXaddC exprSr; split=> //.
rewrite [RHS]mulrDr [_ * (_.[x] * x)]mulrACA -reduced; ring.
Qed.

Lemma at_quadratic_says (rising : bool) g (spec := if rising then Rising else Falling) :
  exists_at spec -> tests_sign (at_quadratic a b c rising g) (poly_at e g).[value_at spec].
Proof.
set D := discriminant (peval e a) (peval e b) (peval e c); move=> guard.
have /andP[a0 /sqr_sqrtr square] : (peval e a != 0) && (0 <= D) by case: (rising) @spec guard.
have w0 := sqrtr_ge0 D; set w := Num.sqrt D in square w0.
pose signed := if rising then w else - w; set x := value_at spec.
have is_x : x = (- peval e b + signed) / (2%:R * peval e a).
  by rewrite /x /spec /signed; case: (rising).
have signed_square : signed ^+ 2 = D by rewrite /signed; case: (rising); rewrite ?sqrrN.
have := reduce_quadratic_eval g (quadratic_formula a0 signed_square is_x); rewrite /at_quadratic.
case: reduce_quadratic => -[u v] _ [_ reduced]; set p := psub _ (pmul u b);
  set q := if rising then _ else _.
set norm := psub _ _; have is_norm : peval e norm = surd_norm (peval e p) (peval e q) w.
  by rewrite [LHS]peval_sub !peval_mul discriminant_eval -/D -square.
have sum : peval e p + peval e q * w = 2%:R * peval e a ^+ size g * (poly_at e g).[x].
  have -> : peval e q * w = peval e u * signed.
    by rewrite /q /signed; case: (rising); rewrite ?peval_opp ?mulNr ?mulrN.
  by rewrite -mulrA -reduced is_x peval_sub !peval_mul peval_scale ival_nat; field.
have positive n : ~~ odd n -> 0 < 2%:R * peval e a ^+ n.
  by move=> even; rewrite mulr_gt0 ?ltr0n // exprn_even_gt0 // a0 orbT.
case: ifPn => [is_odd|/positive/tests_sign_scale]; last first.
  by apply; rewrite -sum; apply: surd_says w0 ltr01 _; rewrite mul1r.
apply: tests_sign_scale (positive (size g).+1 _) _; first by rewrite /= is_odd.
have -> : 2%:R * peval e a ^+ (size g).+1 * (poly_at e g).[x] =
    peval e (pmul p a) + peval e (pmul q a) * w.
  by rewrite !peval_mul [_ * w]mulrAC -mulrDl sum exprSr mulrA mulrAC.
apply: (@surd_says _ _ _ _ (peval e a ^+ 2)) => //; first by rewrite exprn_even_gt0.
by rewrite is_norm /surd_norm !peval_mul; ring.
Qed.

Lemma at_root_says spec g : proper_spec spec -> exists_at spec ->
  tests_sign (at_root a b c spec g) (poly_at e g).[value_at spec].
Proof.
by case: spec => [slopes|_|_];
  [apply: at_linear_says | apply: (@at_quadratic_says true) | apply: (@at_quadratic_says false)].
Qed.

End Root.

Lemma first_sign_says side tests xs : is_side side -> List.Forall2 tests_sign tests xs ->
  tests_sign (first_sign side tests) (first_nonzero (direction side) xs).
Proof.
move=> proper; elim=> [|test x rest ys sound each IH] relation.
  by apply: yields_ret; rewrite truth_constant has_signE sign_of0; case: relation.
case: each IH => [_|next y others zs _ _]; first by rewrite /= mulr0; case: eqP => [<-|].
move: (y :: zs) => {}ys IH; apply: yields_bind (IH _) _ => later is_later.
apply: yields_bind (sound _) _ => decides is_decides.
apply: yields_bind (sound _) _ => zero is_zero.
apply: yields_bind (conjunction_sound W _) _ => deferred is_deferred.
apply: says_at (disjunction_sound W _) _.
rewrite /= is_deferred /= is_decides is_zero is_later has_sign_and /=.
case: eqP; rewrite ?andbT ?andbF ?orbF //= => _.
by rewrite has_sign_scale ?direction_neq0 ?sign_of_direction.
Qed.

Lemma poly_at_eq0 g : (poly_at e g == 0) = all (fun p => has_sign SEq (peval e p)) g.
Proof.
elim: g => [|p rest /= <-]; first exact: eqxx.
by rewrite poly_at_cons -[LHS]size_poly_eq0 size_MXaddC andbC; case: ifP.
Qed.

(** Close to the locus, [g] has a sign in the relation exactly if the test holds. *)
Definition tests_near l g (test : sign_test) := forall s,
  yields W (test s) (fun f => eventually l (fun x => has_sign s (poly_at e g).[x] = truth W f e)).

Lemma off_roots_sound l g general y : is_side (side_of l) -> tests_sign general y ->
  eventually l (fun x => sign_of (poly_at e g).[x] = sign_of y) ->
  tests_near l g (off_roots g general).
Proof.
move=> proper sound same_sign; have zero : yields W (atoms g SEq)
    (fun f => eventually l (fun x => ((poly_at e g).[x] == 0) = truth W f e)).
  apply: yields_weaken (atoms_sound W g SEq) _ => f ->.
  by rewrite -poly_at_eq0; apply: eventually_zero.
have other s : yields W (general s)
    (fun f => eventually l (fun x => has_sign s (poly_at e g).[x] = truth W f e)).
  apply: yields_weaken (sound s) _ => f ->.
  by apply: eventually_weaken same_sign _ => x; rewrite !has_signE => ->.
case; try exact: other; first exact: zero.
apply: yields_bind zero _ => f is_f; apply: yields_weaken (negation_sound W f) _ => h ->.
by apply: eventually_weaken is_f _ => x <-.
Qed.

Lemma beside_root_sound a b c spec side g
    (r := root_value (peval e a) (peval e b) (peval e c) spec) :
  is_side side -> proper_spec spec -> root_exists (peval e a) (peval e b) (peval e c) spec ->
  tests_near (Near r side) g (beside_root a b c spec side g).
Proof.
move=> proper named guard; apply: off_roots_sound (sign_beside r proper (size_poly_at e g)) => //.
apply: first_sign_says => //; move: (size g) => n.
elim: n g => [|n IH] g; constructor; first exact: at_root_says.
by rewrite -poly_at_derive; apply: IH.
Qed.

Lemma far_sound side g : is_side side -> tests_near (Far side) g (far side g).
Proof.
move=> proper; apply: off_roots_sound (sign_far (map (peval e) g) proper) => // relation.
rewrite has_sign_scale ?expf_neq0 ?direction_neq0 // size_map.
have -> : sign_of (direction side ^+ (size g).+1) = signs_pow side (size g).+1.
  elim: (size g) => [|n IH]; first exact: sign_of_direction.
  by rewrite exprS sign_of_mul IH sign_of_direction //=; case: (odd n); case: (side) proper.
apply: first_sign_says; rewrite // -map_rev.
by elim: (rev g) => [|p rest IH]; constructor=> //; apply: atom_says.
Qed.

End Virtual.
