(** Virtual substitution in degree at most 2 (Weispfenning 1988, 1997). *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Constructors Traversal Fact Approach Quadratic Elimination.
From Certqe Require Import Virtual Instance.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** Where an atom can become true as the variable moves [inward]. *)
Definition endpoints inward (condition : poly_id * signs) : seq test_point :=
  let: (p, relation) := condition in
  let side := entry_side relation inward in
  [seq AtRoot p spec side | spec <- root_specs (entry_slopes relation inward)].

Section Substitute.
Context {Int : Integers}.
Variables (v : var) (body : formula).

Definition add_condition (A : arena) found (part : formula * node) :
    result (seq (poly_id * signs)) :=
  let? occurring := free_in A part.1 in
  if v \notin occurring then Ok found else
  match part.2 with
  | Atom p relation => Ok ((p, relation) :: found)
  | Junction _ _ => Ok found
  | _ => Err OutOfReach
  end.

(** The atoms with [v], which may occur nowhere else. *)
Definition conditions (A : arena) : result (seq (poly_id * signs)) :=
  let? list := subformulas A body in try_fold (add_condition A) [::] list.

(** Test points, and a formula for what they leave out. *)
Definition elimination_set := (seq test_point * formula)%type.

Definition ends inward : st elimination_set :=
  let! found := read conditions in
  ret (AtInfinity (signs_opp inward) :: flatten (map (endpoints inward) found), FALSE).

(** The roots of an equation leave out that it vanishes identically. *)
Definition gauss (equation : formula) : st elimination_set :=
  let! conjuncts := operands And body in
  ensure equation \in conjuncts else NotAnEquation in
  let! n := get_node equation in
  if n is Atom p SEq then
    let! others := conjunction [seq f <- conjuncts | f != equation] in
    let! poly := get_poly p in
    let! vanishes := atoms (coefficients v poly) SEq in
    let! remaining := quantify Exists [:: v] others in
    let! rest := conjunction [:: vanishes; remaining] in
    ret (endpoints SGt (p, SEq), rest)
  else fail NotAnEquation.

Definition test_set (kind : test_points) : st elimination_set :=
  match kind with Lower => ends SGt | Upper => ends SLt | Gauss equation => gauss equation end.

Definition substitute_rule (kind : test_points) : st fact :=
  let! '(points, rest) := test_set kind in
  let! cases := st_map (instance v body) points in
  let! l := quantify Exists [:: v] body in
  let! r := disjunction (rest :: cases) in
  ret (equivalence l r).

(** * Soundness *)

Variable W : arena.

Definition holds_at (e : point) (x : R) := truth W body (update e v x).

(** The body holds close to one of the test points. *)
Definition caught e (points : seq test_point) :=
  exists t l, [/\ List.In t points, locate v W e t = Some l & eventually l (holds_at e)].

Definition all_quadratic points := forall t, List.In t points -> is_quadratic v W t.

(** The rest has a witness, and each witness is caught or is left to the rest. *)
Definition eliminates (set : elimination_set) :=
  [/\ forall t, List.In t set.1 -> proper_point t,
      forall e, truth W set.2 e -> exists x, holds_at e x
    & all_quadratic set.1 -> forall e x, holds_at e x -> truth W set.2 e \/ caught e set.1].

Lemma endpoints_proper inward condition t :
  is_side inward -> List.In t (endpoints inward condition) -> proper_point t.
Proof. by case: condition inward => p [] [] //= _; do ?case=> [<-|] //. Qed.

Lemma endpoints_complete e inward p relation l :
  is_side inward -> all_quadratic (endpoints inward (p, relation)) ->
  is_end inward (in_v v W e p) relation l ->
  exists2 t, List.In t (endpoints inward (p, relation)) & locate v W e t = Some l.
Proof.
move=> side quadratic [r possible]; set P := in_v v W e p => nonzero.
have slopes : are_slopes (entry_slopes relation inward).
  by case: (relation) possible; case: (inward) side.
have short : (size P <= 3)%N.
  by move: quadratic; rewrite /endpoints;
    case: entry_slopes slopes => // _ /(_ _ (or_introl erefl)); apply.
have short' : (size P^`() <= 2)%N by apply: leq_trans (size_poly _ _) _; rewrite -subn1 leq_subLR.
have -> : P.[r] = P`_2 * r * r + P`_1 * r + P`_0.
  by rewrite (horner_coef_wide _ short) !big_ord_recr big_ord0 /=; ring.
have -> : P^`().[r] = 2%:R * P`_2 * r + P`_1.
  rewrite (horner_coef_wide _ short') !big_ord_recr big_ord0 /= !coef_deriv.
  by rewrite add0r mulr1 mulr_natl addrC.
move=> root slope; have [|spec listed [guard is_r]] := named_root slopes _ root slope.
  rewrite -negb_and; apply: contra nonzero => /andP[/eqP a0 /eqP b0]; move: root.
  rewrite a0 b0 !mul0r !add0r => c0; apply/eqP/polyP => -[|[|[|i]]]; rewrite coef0 //.
  exact/nth_default/(leq_trans short).
exists (AtRoot p spec (entry_side relation inward)); first by apply/List.in_map_iff; exists spec.
by rewrite /= /named_root_of guard is_r.
Qed.

Definition accounts_for (found : seq (poly_id * signs)) (part : formula * node) :=
  v \in free W part.1 ->
  match part.2 with Atom p s => List.In (p, s) found | Junction _ _ => True | _ => False end.

(** The body has no negations, so it stays true if its atoms do. *)
Definition monotone_in (found : seq (poly_id * signs)) := forall e x y,
  (forall c, List.In c found ->
     has_sign c.2 (in_v v W e c.1).[x] -> has_sign c.2 (in_v v W e c.1).[y]) ->
  holds_at e x -> holds_at e y.

Lemma add_conditions_sound (A : arena) list : extends A W ->
  sure (try_fold (add_condition A) [::] list)
       (fun found => forall part, List.In part list -> accounts_for found part).
Proof.
move=> AW; apply: (sure_try_fold
  (inv := fun seen found => forall part, List.In part seen -> accounts_for found part)) => //.
move=> seen [f n] found _ old; apply: sure_bind (free_in_sound AW (f := f)) _ => _ -> /=.
have step next : List.incl found next -> accounts_for next (f, n) ->
    sure (Ok next)
      (fun next => forall part, List.In part (rcons seen (f, n)) -> accounts_for next part).
  move=> more new; apply: sure_ok => part;
    rewrite -cats1 => /(@List.in_app_or _ seen)[/old|[<-|]] //.
  by move=> earlier /earlier; case: part.2 => // p s /more.
case: ifP => [/negP unused|_]; first by apply: step => // /unused.
by case: n step => // [p s|c fs] step; apply: step => //; [right | left].
Qed.

Lemma conditions_sound (A : arena) : extends A W -> sure (conditions A) monotone_in.
Proof.
move=> AW; apply: sure_bind (subformulas_sound AW (f := body)) _ => list [sound complete].
apply: sure_weaken (add_conditions_sound AW) _ => found accounted e x y atoms_stay.
suff : forall f, part_of W f body -> truth W f (update e v x) -> truth W f (update e v y).
  by apply; apply: part_self.
elim/(@formula_ind _ W) => [f absent|f n is_n IH inside]; first by rewrite !truth_absent.
have [occurs|unused] := boolP (v \in free W f); last by rewrite !truth_update.
have [m /[dup] /sound[_]] := complete f inside; rewrite is_n => -[<-] /accounted/(_ occurs) /=.
have {}IH g (part : g \in parts n) := IH g part (part_step inside is_n part).
rewrite !(truthE is_n); case: n {is_n} IH => // [p s _ /atoms_stay|[] fs IH _] /=.
- by rewrite !along_horner.
- by move=> /allP each; apply/allP => g part; apply/IH/each.
by move=> /hasP[g part holds]; apply/hasP; exists g; last apply: IH.
Qed.

Lemma ends_sound inward : is_side inward -> yields W (ends inward) eliminates.
Proof.
move=> side; apply: yields_bind (yields_read conditions_sound) _ => found monotone.
have members t : List.In t (flatten (map (endpoints inward) found)) <->
    exists c, List.In c found /\ List.In t (endpoints inward c).
  by rewrite -List.in_flat_map List.flat_map_concat_map.
apply: yields_ret; split=> [t|e|quadratic e x holds] /=; rewrite ?truth_constant //.
  by case=> [<-|/members[c [_]]]; [case: (inward) side | apply: endpoints_proper].
have [l [is_test close]] := test_point_exists snd found (fun c => in_v v W e c.1) x side.
have {}close : eventually l (holds_at e) by apply: eventually_weaken close _ => y /monotone; apply.
right.
case: is_test => [is_l|[[p relation] listed /(endpoints_complete side)[|t is_point located]]].
- by exists (AtInfinity (signs_opp inward)), l; split=> //; [left | rewrite is_l].
- by move=> t ?; apply: quadratic; right; apply/members; eauto.
by exists t, l; split=> //; right; apply/members; eauto.
Qed.

Lemma gauss_sound equation : yields W (gauss equation) eliminates.
Proof.
apply: yields_bind (operands_sound W And body) _ => conjuncts /= is_body.
apply: yields_ensure => listed; apply: yields_bind (get_node_sound W _) _ => -[] // p [] // found.
apply: yields_bind (conjunction_sound W _) _ => others is_others.
apply: yields_bind (get_poly_sound W p) _ => _ ->.
apply: yields_bind (atoms_sound W _ _) _ => vanishes is_vanishes.
apply: yields_bind (quantify_sound W _ _ _) _ => remaining is_remaining.
apply: yields_bind (conjunction_sound W _) _ => rest is_rest.
have {}is_body e x : holds_at e x = ((in_v v W e p).[x] == 0) && truth W others (update e v x).
  rewrite /holds_at -is_body is_others along_horner -[_ == 0](truthE found).
  apply: (eq_all_r (s2 := equation :: _)) => f; rewrite inE mem_filter.
  by case: eqP => // ->.
have {}is_rest e :
  truth W rest e = (in_v v W e p == 0) && quantified Exists [:: v] (truth W others) e.
  by rewrite is_rest -is_remaining /= is_vanishes andbT poly_at_eq0.
apply: yields_ret; split=> [t|e|quadratic e x holds]; first exact: (@endpoints_proper SGt (p, SEq)).
  by rewrite is_rest => /andP[/eqP zero /exists1P[x ?]]; exists x;
    rewrite is_body zero horner0 eqxx.
have := holds; rewrite is_body is_rest => /andP[/eqP root other].
have [_|nonzero] := eqVneq (in_v v W e p) 0; first by left; apply/exists1P; exists x.
have [|t ? ?] := @endpoints_complete e SGt p SEq (Near x SEq) isT quadratic.
  exact: (@IsEnd SGt _ SEq).
by right; exists t, (Near x SEq); split=> //; apply/eventually_at.
Qed.

Lemma test_set_sound kind : yields W (test_set kind) eliminates.
Proof.
by case: kind => [||equation]; [apply: ends_sound | apply: ends_sound | apply: gauss_sound].
Qed.

Lemma instance_true t g e : instance_of v W body t g ->
  truth W g e <-> exists2 l, locate v W e t = Some l & eventually l (holds_at e).
Proof.
move/(_ e); case: locate => [l tends|->]; last by split=> // -[].
split=> [holds|[_ [<-] /(eventually_both tends)/eventually_some[x [<-]]] //].
by exists l => //; apply: eventually_weaken tends _ => x; rewrite holds.
Qed.

Lemma substitute_sound kind : yields W (substitute_rule kind) (valid W).
Proof.
apply: yields_bind (test_set_sound kind) _ => -[points rest] [/= proper sound complete].
apply: yields_bind (yields_map (fun t listed => instance_sound v W body (proper t listed))) _.
move=> cases each; apply: yields_bind (quantify_sound W _ _ _) _ => l is_l.
apply: yields_bind (disjunction_sound W _) _ => r is_r.
have quadratic : all_quadratic points by elim: each => // t g ? ? [? _] _ IH ? [<-|/IH].
have some_case e : has (truth W^~ e) cases <-> caught e points.
  elim: each => [|t g ts gs [_ /(instance_true e) first] _ IH] /=; first by split=> // -[? [? []]].
  split=> [/orP[/first[at_t ? ?]|/IH[u [at_u [? ? ?]]]]|[u [at_u [[<-|?] ? ?]]]].
  - by exists t, at_t; split=> //; left.
  - by exists u, at_u; split=> //; right.
  - by apply/orP; left; apply/first; exists at_u.
  by apply/orP; right; apply/IH; exists u, at_u.
apply: yields_ret; apply: equivalence_valid => e; rewrite is_l is_r.
apply/exists1P/orP => [[x /(complete quadratic)[|/some_case]]|[/sound //|]]; auto.
by case/some_case => t [at_t [_ _ /eventually_some]].
Qed.

End Substitute.
