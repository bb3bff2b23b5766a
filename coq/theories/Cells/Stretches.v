(** What a base must keep so that a stretch extends over it, and keeps the needs of its subtree. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Isolation Sample Line Continuity Kronecker Paths Delineability Stack.
From Certqe Require Import Sectors Tables Site Needs.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Unification is very slow to unfold these. *)
Local Opaque invariant roots_over branch sign_of side.

Section Stretches.
Context {Int : Integers}.
Variables (T : step_tables) (k : nat) (l : checked_line).

Definition bounds_of (on : stretch) : seq bound := pmap id [:: lower_of on; upper_of on].

(** The bounds are delineable, and keep their order. *)
Definition for_bounds (on : stretch) : pairs :=
  let ids := map bound_poly (bounds_of on) in
  [seq (id, id) | id <- ids] ++ zip ids (behead ids).

(** The resultant alone keeps a sign on a section; and to be non-zero is to have valuation zero. *)
Definition on_section (here : site) (own : local) (n : local * need) : result pairs :=
  let? resultant_suffices := match n.2 with
    | KeepSign => Ok true
    | KeepValuation => let? s := sign_at here n.1 in Ok (s != SEq)
    | KeepPosition => Ok false
    end in
  if resultant_suffices && ~~ is_nullified l own then Ok [:: (own, n.1)]
  else Ok [:: (own, n.1); (n.1, n.1)].

(** The bound that keeps the root at a place out of the sector. *)
Definition fence (on : stretch) (place : nat) : result bound :=
  or_fail RootInSector match compare_place on place with
                       | Some SGt => lower_of on | Some SLt => upper_of on | _ => None end.

Definition on_sector (on : stretch) (id : local) : result pairs :=
  let? listed := places_of l id in
  let? fences := try_map (fence on) listed in
  Ok ((id, id) :: [seq (other, id) | other <- undup (map bound_poly fences)]).

Definition is_lower (n : local * need) := below k (poly T n.1).

(** The pairs for the needs of the line's own level. [here] is the stretch's site. *)
Definition for_stretch (here : site) (on : stretch) (ns : needs) : result pairs :=
  let for_need n :=
    if is_lower n then Ok [::]
    else if on is OnSection b _ then on_section here (bound_poly b) n else on_sector on n.1 in
  let? found := try_map for_need ns in Ok (for_bounds on ++ flatten found).

(** * Correctness *)

Variables (theta : nat -> R) (g : R -> point).
Hypotheses (right : tables_right T) (chart : charts T k (g 0) l theta) (cont_g : continuous k g).

Local Notation B := (radix T).
Local Notation kept ps := {in ps, forall pair, keeps_pair T k g pair}.

(** The section over the path that starts at a bound. *)
Definition wall (b : bound) : R -> R :=
  branch B k g (poly T (bound_poly b)) (theta (bound_place b)).

Lemma listed_root b (p := poly T (bound_poly b)) : is_listed l b ->
  height p = k.+1 /\ theta (bound_place b) \in roots_over B k (g 0) p.
Proof.
by move=> /listsP[listed /(charts_fibre chart)[tall _ ->] member]; split=> //; apply: map_f.
Qed.

(** The bound is a root of a delineable polynomial. *)
Definition is_wall b := is_listed l b /\ keeps_pair T k g (bound_poly b, bound_poly b).

Lemma wall_delineable b : is_wall b -> delineable B k g (poly T (bound_poly b)).
Proof. by move=> [/listed_root[tall _] /(_ tall tall)[]]. Qed.

Lemma cont_wall b : is_wall b -> cont (wall b).
Proof. by move=> is_b; apply: (delineable_cont (wall_delineable is_b)) (listed_root is_b.1).2. Qed.

Lemma wall0 b : is_listed l b -> wall b 0 = theta (bound_place b).
Proof. by move=> /listed_root[_ /branch0]. Qed.

Lemma wall_zero b e : is_wall b -> agree k (g 1) e ->
  peval (update e k (wall b 1)) (poly T (bound_poly b)) = 0.
Proof.
move=> is_b ends; have [/eq_leq low member] := listed_root is_b.1.
rewrite -(branch_zero (radix_gt0 right) low (wall_delineable is_b) member in01_1).
exact/esym/(below_eval low)/agree_next.
Qed.

(** Walls keep the order of their places. *)
Lemma walls_order b b' t : is_listed l b -> is_wall b' ->
  keeps_pair T k g (bound_poly b, bound_poly b') -> in01 t ->
  (wall b t < wall b' t) = (bound_place b < bound_place b')%N /\
  (wall b' t < wall b t) = (bound_place b' < bound_place b)%N.
Proof.
move=> listed is_b' pair t01; have [tall member] := listed_root listed.
have [tall' member'] := listed_root is_b'.1.
have same := branch_beside (pair tall tall') (wall_delineable is_b') member member'.
rewrite -2!(charts_rise chart) -(wall0 listed) -(wall0 is_b'.1).
by split; [apply: parallel_lt same t01 | apply: parallel_gt same t01].
Qed.

(** Beside its own sections, a delineable polynomial keeps everything. *)
Lemma beside_keeps h id n (q := poly T id) : cont h -> height q = k.+1 -> delineable B k g q ->
  beside B k g q h -> keeps T k.+1 (lifted k g h) (id, n).
Proof.
move=> cont_h tall del near; rewrite /keeps /= => _; have low := eq_leq tall.
have steady := beside_invariant low (width_radix right id) del near.
have signs := invariant_sign (radix_gt0 right) (continuous_lifted cont_g cont_h) low steady.
case: n; [exact: signs | exact: steady | split=> [|index]; first exact: signs].
by rewrite /= tall; apply: (beside_side (radix_gt0 right) index low del near).
Qed.

Lemma on_section_sound (here : site) b n :
  stands_at T here (update (g 0) k (theta (bound_place b))) ->
  is_wall b -> height (poly T n.1) = k.+1 ->
  sure (on_section here (bound_poly b) n)
    (fun ps => kept ps -> keeps T k.+1 (lifted k g (wall b)) n).
Proof.
case: n => id n /stands_represents at_here is_b /= tall; have [own member] := listed_root is_b.1.
pose sign_kept := const (fun t => sign_of (peval (lifted k g (wall b) t) (poly T id))).
apply: (sure_bind (P := fun suffices : bool =>
  suffices -> sign_kept -> keeps T k.+1 (lifted k g (wall b)) (id, n))) => [|suffices enough].
  case: n; [by apply: sure_ok => _ signs ? | | exact: sure_ok].
  apply: sure_bind (sign_at_sound at_here (id := id)) _ => _ [_ [/look_up_poly-> _ ->]].
  apply: sure_ok; rewrite -(wall0 is_b.1) /keeps /= => nonzero signs _.
  apply: (invariant_nonzero (radix_gt0 right) (eq_leq tall)) => t /signs same.
  by rewrite -sign_of_eq0 same.
case: ifP => [/andP[/enough by_sign _]|_]; apply: sure_ok => pairs_kept.
all: have escort := pairs_kept _ (mem_head _ _) own tall.
  exact/by_sign/(branch_sign (radix_gt0 right) cont_g (eq_leq tall) escort member).
have [|del _] := pairs_kept (id, id) _ tall tall; first by rewrite !inE eqxx orbT.
exact: beside_keeps (cont_wall is_b) tall del (branch_beside escort del member).
Qed.

Definition ends_at (t : R) (b : option bound) := omap (wall^~ t) b.

Lemma fence_sound lower x upper tree place :
  sure (fence (OnSector lower x upper tree) place) (fun b =>
    lower = Some b /\ (place <= bound_place b)%N \/ upper = Some b /\ (bound_place b <= place)%N).
Proof.
apply: sure_weaken (@sure_or_fail _ _ _) _ => b /=.
case: ifP => [early is_b|_]; first by left; rewrite is_b in early.
by case: ifP => // late is_b; right; rewrite is_b in late.
Qed.

Lemma on_sector_sound lower x upper tree h n :
  (forall b, lower = Some b \/ upper = Some b -> is_listed l b) -> cont h ->
  (forall t, in01 t -> between false (ends_at t lower) (ends_at t upper) (h t)) ->
  sure (on_sector (OnSector lower x upper tree) n.1)
    (fun ps => kept ps -> keeps T k.+1 (lifted k g h) n).
Proof.
case: n => id n bounds cont_h inside; apply: sure_bind (@sure_self _ _) _ => listed /= is_listed.
apply: sure_bind (@try_map_In _ _ _ _) _ => fences each; apply: sure_ok => pairs_kept.
have [tall _ all_roots] := charts_fibre chart is_listed.
have self := pairs_kept _ (mem_head _ _).
apply: beside_keeps cont_h (tall) (self tall tall).1 _ => y.
rewrite all_roots => /mapP[place member ->]; have [b fenced is_b] := each _ (InP _ _ member).
have root : is_wall (Bound id place) by split=> //; apply/listsP; exists listed.
have pair : keeps_pair T k g (bound_poly b, id).
  by apply/pairs_kept/predU1r/(map_f (pair^~ id)); rewrite mem_undup; apply/InP/List.in_map.
have order t side := @walls_order b _ t (bounds b side) root pair.
have [[is_lower early]|[is_upper late]] := fence_sound is_b.
  apply: parallel_above => t t01; have /andP[+ _] := inside t t01; rewrite is_lower.
  by apply: le_lt_trans; rewrite leNgt (order t (or_introl is_lower) t01).1 -leqNgt.
apply: parallel_below => t t01; have /andP[_] := inside t t01; rewrite is_upper => /lt_le_trans;
  apply.
by rewrite leNgt (order t (or_intror is_upper) t01).2 -leqNgt.
Qed.

Lemma bounds_walls on x b : lies_on l theta on x -> kept (for_bounds on) ->
  lower_of on = Some b \/ upper_of on = Some b -> is_wall b.
Proof.
move=> at_x pairs_kept side; split.
  by case: on at_x side {pairs_kept} => [? ? [? _] [] [<-] //|? ? ? ? [low high] [/low[]|/high[]]].
apply: pairs_kept; rewrite /for_bounds /bounds_of mem_cat; apply/orP; left.
by case: side => ->; [|case: lower_of => [?|]]; rewrite /= !inE eqxx ?orbT.
Qed.

Lemma sector_proper lower x upper tree y t (on := OnSector lower x upper tree) :
  lies_on l theta on y -> kept (for_bounds on) -> in01 t ->
    proper (ends_at t lower) (ends_at t upper).
Proof.
move=> at_y pairs_kept t01; have walls := bounds_walls at_y pairs_kept.
move: at_y pairs_kept walls; rewrite {}/on; case: lower upper => [b|] [b'|]; try by [].
move=> [low high] pairs_kept walls.
have [[listed under] [_ over]] := (low b erefl, high b' erefl).
have [|order _] := walls_order listed (walls b' (or_intror erefl)) _ t01.
  by apply: pairs_kept; rewrite !inE eqxx !orbT.
by rewrite /proper /= order -(charts_rise chart) (lt_trans under).
Qed.

(** A path to any point of the stretch over the end of [g], along which the needs hold. *)
Definition lifts (on : stretch) (x : R) (ns : needs) :=
  forall y, between (is_section on) (ends_at 1 (lower_of on)) (ends_at 1 (upper_of on)) y ->
  exists h, [/\ cont h, h 0 = x, h 1 = y, is_section on -> still k g -> const h
              & {in ns, forall n, keeps T k.+1 (lifted k g h) n}].

Theorem for_stretch_sound (here : site) on x ns :
  lies_on l theta on x -> stands_at T here (update (g 0) k x) ->
  {in filter is_lower ns, forall n, keeps T k g n} ->
  sure (for_stretch here on ns) (fun ps => kept ps ->
    [/\ forall b, lower_of on = Some b \/ upper_of on = Some b -> is_wall b,
        ~~ is_section on -> proper (ends_at 1 (lower_of on)) (ends_at 1 (upper_of on))
      & lifts on x ns]).
Proof.
move=> at_x at_here lower_kept; apply: sure_bind (@try_map_members _ _ _ _) _ => found each.
apply: sure_ok => pairs_kept.
have bounds_kept : kept (for_bounds on) by move=> ? member; apply: pairs_kept;
  rewrite mem_cat member.
have walls := bounds_walls at_x bounds_kept.
have all_needs h : (forall n, height (poly T n.1) = k.+1 ->
    sure (if on is OnSection b _ then on_section here (bound_poly b) n else on_sector on n.1)
         (fun ps => kept ps -> keeps T k.+1 (lifted k g h) n)) ->
    {in ns, forall n, keeps T k.+1 (lifted k g h) n}.
  move=> own_level n needed; have [ps among] := each n needed; case: ifPn => [low _|high is_ps].
    by apply: (keeps_lifted right _ low); apply: lower_kept; rewrite mem_filter low.
  case: (ltngtP (height (poly T n.1)) k.+1) => [/(negP high) //|higher|tall].
    by rewrite /keeps /= [(_ <= k.+1)%N]leqNgt higher andbF.
  apply: (own_level n tall ps is_ps) => pair member.
  by apply: pairs_kept; rewrite mem_cat; apply/orP; right; apply/flattenP; exists ps.
case: on at_x bounds_kept walls all_needs {each pairs_kept} => [b ?|lower ? upper ?].
  move=> [listed is_x] _ walls all_needs; split=> // y /le_anti <-; rewrite is_x in at_here *.
  have is_b := walls b (or_introl erefl).
  exists (wall b); split=> [||//|_|]; [exact: cont_wall | exact: wall0 | exact: branch_still |].
  by apply: all_needs => n; apply: on_section_sound.
move=> at_x bounds_kept walls all_needs; have ordered := sector_proper at_x bounds_kept.
split=> [//|_|y inside]; first exact: ordered in01_1.
have [||h [cont_h h0 h1 stays]] := @sector_path _ wall lower upper x y _ ordered _ inside.
- by move=> b /walls/cont_wall.
- case: at_x => low high; apply/andP; split.
    by case: (lower) low => //= b /(_ b erefl)[/wall0->].
  by case: (upper) high => //= b /(_ b erefl)[/wall0->].
exists h; split=> //; apply: all_needs => n _.
by apply: on_sector_sound => // b /walls[].
Qed.

End Stretches.
