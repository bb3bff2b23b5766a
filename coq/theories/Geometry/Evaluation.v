(** The Lazard evaluation, computed as the first derivative, in lexicographic order, that does not
    vanish on the whole line over a point. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder ring zify.
From Certqe Require Import Families Points Result Integers Polynomial Coefficients Kronecker.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma In_nth T (default x : T) xs : List.In x xs ->
  exists i, (i < size xs)%N /\ nth default xs i = x.
Proof. by elim: xs => //= y xs IH [->|/IH[i ?]]; [exists 0%N | exists i.+1]. Qed.

Section Evaluation.
Context {Int : Integers}.
Variables (B k : nat).
(** Whether a polynomial below [k] is zero at the point. *)
Variable vanishes : mpoly -> result bool.

(** Whether the first [known] coordinates make [p] vanish identically. It has [free] variables
    beyond them. *)
Fixpoint annuls (known free : nat) (p : mpoly) : result bool :=
  if free is free.+1 then
    try_fold (fun so_far c => if so_far : bool then annuls known free c else Ok false) true
      (outer (known + free)%N p)
  else vanishes p.

Fixpoint differentiate (fuel : nat) (v : var) (p : mpoly) : result mpoly :=
  if fuel is fuel.+1 then
    let? zero := annuls v.+1 (k - v)%N p in
    if zero then differentiate fuel v (derivative v p) else Ok p
  else Err TooLarge.

Definition lazard_derivative (p : mpoly) : result mpoly :=
  try_fold (fun p v => differentiate B v p) p (iota 0 k).

Variable a : point.
Hypothesis vanishes_sound :
  forall p, below k p -> sure (vanishes p) (fun zero => zero = (peval a p == 0)).

Definition annulled known p := forall e, agree known e a -> peval e p = 0.

Lemma annuls_sound known free p : (known <= k)%N -> below (known + free) p ->
  sure (annuls known free p) (fun zero => zero <-> annulled known p).
Proof.
move=> inside; elim: free p => [|free IH] p /=.
  rewrite addn0 => low; apply: sure_weaken (vanishes_sound (below_le low inside)) _ => _ ->.
  by split=> [/eqP zero e /(below_eval low)->|/(_ a)->].
rewrite addnS; set v := (known + free)%N => low.
pose inv seen (so_far : bool) := so_far <-> forall c, List.In c seen -> annulled known c.
apply: sure_weaken (sure_try_fold (inv := inv) _ _) _ => [|seen c so_far listed|zero tested] //.
  have low_c : below v c by have [i [_ <-]] := In_nth pzero listed; apply: nth_outer_below.
  rewrite /inv -cats1; case: so_far => -[earlier later].
    apply: sure_weaken (IH _ low_c) _ => zero tested; apply: iff_trans tested _.
    by split=> [? d /List.in_app_iff[/earlier|[<-|]]|]; auto using List.in_or_app, List.in_eq.
  by apply: sure_ok; split=> // each; apply: later => d ?; apply/each/List.in_or_app; left.
apply: iff_trans tested _; split=> [each e same|annul c /(In_nth pzero)[i [_ <-]] e same].
  rewrite -(outer_eval e v); elim: outer each => [|c cs rest] each; first exact: horner0.
  by rewrite poly_at_cons hornerMXaddC rest ?each ?mul0r ?addr0 // => [|d ?];
    [left | apply: each; right].
rewrite -coef_poly_at -along_outer // (@alongP _ _ _ _ 0) ?coef0 // => x.
by rewrite horner0 annul // => w early; rewrite update_other ?same // ltn_eqF // ltn_addr.
Qed.

Notation derivatives v m p := (iter m (derivative v) p).

Lemma along_derivatives e v m p : along e v (derivatives v m p) = (along e v p)^`(m).
Proof. by elim: m => //= m <-; rewrite along_derivative. Qed.

Lemma differentiate_sound fuel v p : (v < k)%N -> below k.+1 p ->
  sure (differentiate fuel v p) (fun d => [/\ below k.+1 d, ~ annulled v.+1 d & exists m,
    [/\ (m < fuel)%N, d = derivatives v m p &
        forall j, (j < m)%N -> annulled v.+1 (derivatives v j p)]]).
Proof.
move=> inside; elim: fuel p => // fuel IH p low /=.
apply: sure_bind (annuls_sound inside _) _ => [|[] tested]; first by rewrite addSn subnKC // ltnW.
  apply: sure_weaken (IH _ (below_derivative v low)) _ => d [? ? [m [few is_d earlier]]].
  split=> //; exists m.+1; rewrite iterSr; split=> // -[_|j]; first exact/tested.
  by rewrite iterSr; apply: earlier.
by apply: sure_ok; split=> // [/tested //|]; exists 0%N.
Qed.

(** The curve of Kronecker's substitution, with the first [v] coordinates left at the point. *)
Definition pinned v (z y : R) : point :=
  fun w => if (w < v)%N then a w else update (nudged B k a z) k y w.

Lemma bivariate_pinned v p : bivariate (fun z y => peval (pinned v z y) p).
Proof.
exists (compose (peval^~ p) (fun w => if (w < v)%N then (a w)%:P%:P else curve B k a w)) => z y.
rewrite composeE; last exact: polynomial_peval.
congr peval; apply: point_ext => w; rewrite /pinned -curveE.
by case: ifP; rewrite // value_z hornerC.
Qed.

(** On that curve, the lowest term of [p] is a multiple of [L], at an order that has room for one
    more digit. *)
Definition leads v p (L : {poly R}) := exists n c T, [/\ (n < B ^ (k - v))%N, c != 0, bivariate T &
  forall z y, peval (pinned v z y) p = z ^+ n * (c * L.[y] + z * T z y)].

(** Taylor's formula in the variable [v], whose first [m] terms vanish. *)
Lemma taylor_pinned v m p : (v < k)%N ->
  (forall j, (j < m)%N -> annulled v.+1 (derivatives v j p)) ->
  exists2 T, bivariate T & forall z y, let h := z ^+ (B ^ (k - v.+1)) in
    peval (pinned v z y) p = h ^+ m *
      (m`!%:R^-1 * peval (pinned v.+1 z y) (derivatives v m p) + h * T z y).
Proof.
move=> inside earlier; pose term j z y := j`!%:R^-1 * peval (pinned v.+1 z y) (derivatives v j p).
exists (fun z y => \sum_(j < degree v p) term (m + j.+1)%N z y * z ^+ (B ^ (k - v.+1)) ^+ j).
  apply: bivariate_sum => j; apply: bivariate_mul;
    last exact/bivariate_exp/bivariate_exp/bivariate_z.
  exact/(bivariate_mul (bivariate_constant _))/bivariate_pinned.
move=> z y h; set e := pinned v.+1 z y.
have -> : pinned v z y = update e v (e v + h).
  apply: point_ext => w; rewrite /update /e /pinned /update /nudged !ltnS leqnn.
  by case: (ltngtP w v) => // ->; rewrite ltn_eqF // inside.
rewrite -along_horner (@nderiv_taylor_wide _ (m + (degree v p).+1)); first last.
- exact: leq_trans (size_along _ _ _) (leq_addl _ _).
- exact: mulrC.
have terms j : (along e v p)^`N(j).[e v] = term j z y.
  rewrite /term -(along_eval _ v) along_derivatives nderivn_def hornerMn -[X in _ =
    _ * X]mulr_natl mulKf //.
  by rewrite pnatr_eq0 gtn_eqF // fact_gt0.
under eq_bigr do rewrite terms.
rewrite big_split_ord big1 => [|j _] /=; last first.
  by rewrite /term earlier ?mulr0 ?mul0r // => w early; rewrite /pinned early.
rewrite add0r big_ord_recl /= addn0 mulrDr mulrC !mulr_sumr; congr (_ + _); apply: eq_bigr => j _.
by rewrite /bump add1n exprD exprS -/h; move: (h ^+ m) (h ^+ j) (term _ z y) => *; ring.
Qed.

Lemma leads_step v m p L : (v < k)%N -> (m < B)%N ->
  (forall j, (j < m)%N -> annulled v.+1 (derivatives v j p)) ->
  leads v.+1 (derivatives v m p) L -> leads v p L.
Proof.
move=> inside digit /(taylor_pinned inside)[S good_S taylor] [n [c [T [small c0 good_T lowest]]]].
set b := (B ^ (k - v.+1))%N in taylor small *.
exists (b * m + n)%N, (m`!%:R^-1 * c), (fun z y => m`!%:R^-1 * T z y + z ^+ (b - n.+1) * S z y);
  split.
- by rewrite -subnSK // expnS -/b; nia.
- by rewrite mulf_neq0 // invr_eq0 pnatr_eq0 gtn_eqF // fact_gt0.
- apply: bivariate_add (bivariate_mul (bivariate_constant _) good_T) (bivariate_mul _ good_S).
  exact/bivariate_exp/bivariate_z.
move=> z y; rewrite taylor lowest exprD exprM -[in z ^+ b * _](subnK small) exprD exprS.
by move: (z ^+ b ^+ m) (z ^+ n) (z ^+ (b - n.+1)) m`!%:R^-1 L.[y] => *; ring.
Qed.

Lemma differentiate_all count v p : (v + count = k)%N -> below k.+1 p -> ~ annulled v p ->
  sure (try_fold (fun p v => differentiate B v p) p (iota v count))
    (fun d => [/\ below k.+1 d, ~ annulled k d & leads v p (along a k d)]).
Proof.
elim: count v p => [|count IH] v p + low alive /=.
  rewrite addn0 => vk; rewrite vk in alive *; apply: sure_ok; split=> //.
  exists 0%N, 1, (fun _ _ => 0); split=> [|||z y]; rewrite ?subnn ?oner_neq0 //.
    exact: bivariate_constant.
  rewrite mulr0 addr0 !mul1r along_horner; apply: below_eval low _ => w.
  by rewrite ltnS /pinned /update; case: ltngtP.
move=> total; have inside : (v < k)%N by lia.
apply: sure_bind (differentiate_sound inside low) _ => q [low_q alive_q [m [digit is_q earlier]]].
apply: sure_weaken (IH v.+1 _ _ low_q alive_q) _ => [|d [? ?]]; first by rewrite addSnnS.
by rewrite is_q => /(leads_step inside digit earlier).
Qed.

Theorem lazard_derivative_sound p : below k.+1 p -> ~~ is_zero p ->
  sure (lazard_derivative p)
    (fun d => below k.+1 d /\ exists2 c, c != 0 & along a k d = c *: lazard B k a p).
Proof.
move=> low /is_zeroPn[e /eqP nonzero].
apply: sure_weaken (@differentiate_all k 0%N p erefl low _) _ => [zero|d [low_d alive]].
  by apply/nonzero/zero.
move=> [n [c [T [_ c0 good lowest]]]]; split=> //; exists c^-1; first by rewrite invr_eq0.
apply: (canRL (scalerK c0)); apply/esym/(laz_unique (n := n) _ good) => [|z y].
  rewrite scaler_eq0 (negPf c0); apply/eqP => zero; apply: alive => b same.
  rewrite -(horner0 (b k)) -zero along_horner; apply: below_eval low_d _ => w.
  by rewrite ltnS /update; case: ltngtP => // [/same|->].
by rewrite expandE along_horner hornerZ -lowest.
Qed.

End Evaluation.
