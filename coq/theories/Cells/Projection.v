(** Lazard's projection: the valuations that a base must keep for the sake of some pairs. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate Sets.
From Certqe Require Import Euclid Sample Continuity Kronecker Paths Delineability Tables Site Needs.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Unification is very slow to unfold these. *)
Local Opaque invariant along.

Section Projection.
Context {Int : Integers}.
Variables (T : step_tables) (base : site).
Local Notation k := (level base).

(** The factors of a coefficient that is not zero at the sample, unless the leading one or a
    constant one serves. Failing that, they are those of Lazard's trailing coefficient. *)
Definition kept_coefficient (id : local) : result factors :=
  let cs := outer k (poly T id) in
  let? over := restrict base id in
  if (degree k over).+1 == size cs then Ok [::] else
  if has (fun c => (height c == 0%N) && ~~ is_zero c) cs then Ok [::] else
  let place := if is_zero over then find (fun c => ~~ is_zero c) cs else degree k over in
  let? found := factorise (step_products T) (nth pzero cs place) in
  require all_below T k found.2 else Misplaced in Ok found.2.

Definition for_delineable (id : local) : result factors :=
  let? kept := kept_coefficient id in
  let? discriminant := resultant_of_pair (step_resultants T) id id in Ok (kept ++ discriminant).

Definition for_pair (pair : local * local) : result factors :=
  if pair.1 == pair.2 then Ok [::] else resultant_of_pair (step_resultants T) pair.1 pair.2.

(** Replaces the pairs by valuations of lower levels. A single point needs nothing. *)
Definition project (lower : needs) (ps : pairs) : result needs :=
  if single base then Ok [::] else
  let ps := pair_set ps in
  let? own := try_map for_delineable (id_set (map fst ps)) in
  let? shared := try_map for_pair ps in
  Ok (need_set ([seq (f.1, KeepValuation) | f <- flatten (own ++ shared)] ++ lower)).

(** * Correctness *)

Variable a : point.
Hypotheses (right : tables_right T) (at_a : stands_at T base a).

Section Path.
Variable g : R -> point.
Hypotheses (g_continuous : continuous k g) (g_start : g 0 = a).

Definition valuations_kept (fs : factors) := {in fs, forall f, keeps T k g (f.1, KeepValuation)}.

Lemma invariant_factors p c (fs : factors) : c != 0 ->
  (forall e, peval e p = c * product_at T e fs) ->
  all (fun f => 0 < height (poly T f.1) <= k)%N fs -> valuations_kept fs ->
    invariant (radix T) k g p.
Proof.
move=> c0 product /allP levels kept.
apply: (invariant_product (factors := [seq (poly T f.1, f.2) | f <- fs]) c0) => [e|].
  by rewrite big_map product.
by move=> _ /List.in_map_iff[f [<- /InP member]]; apply: kept (levels _ member).
Qed.

Lemma coefficient_over id over (p := poly T id) : height p = k.+1 -> restrict base id = Ok over ->
  if is_zero over then degree k over = 0%N
  else peval a (nth pzero (outer k p) (degree k over)) != 0.
Proof.
move=> tall /(restrict_sound (stands_represents at_a))[[low lead] [_ /look_up_poly-> [c _ scaled]]].
case: ifP lead => [zero _|_].
  rewrite /degree coefficients_outer //; have := size_outer k over.
  by case: eqP => [/height_neq0|_]; [rewrite zero | case: size => [|[]]].
rewrite -coef_along_leading // scaled coefZ coef_along coefficients_outer ?(eq_leq tall) //.
  by rewrite mulf_eq0 => /norP[].
exact: eq_leq.
Qed.

Lemma kept_coefficient_sound id : height (poly T id) = k.+1 ->
  sure (kept_coefficient id) (fun fs => valuations_kept fs -> anchored (radix T) k g (poly T id)).
Proof.
move=> tall; apply: sure_bind (@sure_self _ _) _ => over /(coefficient_over tall) top.
case: eqP => [full|_].
  apply: sure_ok => _; apply: ByLeading; rewrite g_start leading_nth -full.
  by case: ifP top => // _ flat; have := size_outer k (poly T id); rewrite -full flat tall eqxx.
case: ifP => [/(has_nthP pzero)[i _ /andP[/eqP/eq_leq constant /is_zeroPn[e nonzero]]]|_].
  have nowhere e' : peval e' (nth pzero (outer k (poly T id)) i) != 0.
    by rewrite (below_eval (e' := e) constant).
  apply: sure_ok => _; apply: (ByCoefficient (nowhere _)).
  by apply: (invariant_nonzero (radix_gt0 right) (below_le constant _)) => // t _.
apply: sure_bind (factorise_sound right (p := _)) _ => -[s fs] /= [varying [c [c0 _ product]]].
apply: sure_require => low; apply: sure_ok => /(invariant_factors c0 product).
rewrite all_predI varying => /(_ low); case: ifP top => _ top steady.
  by apply: (ByTrailing steady) => j /(before_find pzero)/negbFE.
by apply: ByCoefficient steady; rewrite g_start.
Qed.

Lemma resultant_invariant r (fs : factors) : all (fun f => 0 < height (poly T f.1) <= k)%N fs ->
  (forall e, peval e r = product_at T e fs) -> valuations_kept fs ->
  below k r /\ invariant (radix T) k g r.
Proof.
move=> levels product kept; split; last first.
  by apply: invariant_factors (oner_neq0 _) _ levels kept => e; rewrite mul1r.
apply/belowP => e v x later; rewrite 2!product; apply: eq_big_seq => f /(allP levels)/andP[_ low].
by rewrite below_update // (below_le low).
Qed.

Lemma pair_kept p q own shared : for_delineable p = Ok own -> for_pair (p, q) = Ok shared ->
  valuations_kept own -> valuations_kept shared -> keeps_pair T k g (p, q).
Proof.
move=> is_own is_shared + kept_shared tall _; move: own is_own.
apply: sure_bind (kept_coefficient_sound tall) _ => fs anchor.
apply: sure_bind (resultant_of_pair_sound right tall (q := p)) _ => ds [d []].
rewrite eqxx => levels product [ideal divides]; apply: sure_ok => kept.
have [|low steady] := resultant_invariant levels product.
  by move=> f member; apply: kept; rewrite mem_cat member orbT.
have [|del others] := projection_escorts (radix_gt0 right) g_continuous (eq_leq tall)
                        (And3 low steady ideal) divides.
  by apply: anchor => f member; apply: kept; rewrite mem_cat member.
move: is_shared; rewrite /for_pair /=; case: eqP => [<- _|/eqP/negPf other];
  first exact: escorts_self.
move=> /(resultant_of_pair_sound right tall)[r [{}levels {}product]]; rewrite other => {}ideal.
by have [{}low {}steady] := resultant_invariant levels product kept_shared; apply: (others _ r).
Qed.

End Path.

Theorem project_sound lower ps : sure (project lower ps) (fun ns =>
  forall g, leaves base a g -> {in ns, forall n, keeps T k g n} ->
  {in lower, forall n, keeps T k g n} /\ {in ps, forall pair, keeps_pair T k g pair}).
Proof.
rewrite /project; case: ifP => [one|_].
  apply: sure_ok => g [_ _ /(_ one) still_g] _.
  by split=> ? _; [apply: keeps_still | apply: keeps_pair_still].
apply: sure_bind (@try_map_members _ _ _ _) _ => own each_own.
apply: sure_bind (@try_map_members _ _ _ _) _ => shared each_shared.
apply: sure_ok => g [cont_g start _] kept; split=> [n member|[p q] member].
  by apply: kept; rewrite mem_set_of mem_cat member orbT.
have listed : (p, q) \in pair_set ps by rewrite mem_set_of.
have [|fs in_own is_own] := each_own p; first by rewrite mem_set_of (map_f fst listed).
have [rs in_shared is_shared] := each_shared _ listed.
have all_kept some : some \in own ++ shared -> valuations_kept g some.
  move=> among f factor; apply: kept; rewrite mem_set_of mem_cat; apply/orP; left.
  by apply/mapP; exists f => //; apply/flattenP; exists some.
by apply: (pair_kept cont_g start is_own is_shared); apply: all_kept;
  rewrite mem_cat ?in_own ?in_shared ?orbT.
Qed.

End Projection.
