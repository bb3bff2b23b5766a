(** A polynomial as one in a single variable, which need not be its greatest. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring.
From Certqe Require Import Points Integers Tree TreeRing Polynomial.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma poly_ext (P Q : {poly R}) : (forall x, P.[x] = Q.[x]) -> P = Q.
Proof.
move=> same; apply/eqP; rewrite -subr_eq0; apply/eqP.
apply: (@roots_geq_poly_eq0 _ _ [seq i%:R | i <- iota 0 (size (P - Q))]).
- by apply/allP => x _; rewrite rootE !hornerE same subrr.
- by rewrite map_inj_uniq ?iota_uniq // => i j /eqP; rewrite eqr_nat => /eqP.
by rewrite size_map size_iota.
Qed.

Section Coefficients.
Context {Int : Integers}.
Implicit Types (p q : mpoly) (ps : seq mpoly) (e : point).

(** Adds a first column to a table of rows. *)
Fixpoint prepend (column : seq mpoly) (rows : seq (seq mpoly)) :=
  if column is c :: rest then (c :: head [::] rows) :: prepend rest (behead rows)
  else map (cons pzero) rows.

Fixpoint coefficients_in fuel v p : seq mpoly :=
  if fuel is fuel.+1 then
    if below v.+1 p then outer v p
    else let main := (height p).-1 in
      let rows := foldr prepend [::] (map (coefficients_in fuel v) (outer main p)) in
      map (of_coefficients main) rows
  else [:: p].

(** By rising degree. *)
Definition coefficients v p := coefficients_in (height p).+1 v p.
Definition degree v p := (size (coefficients v p)).-1.

Fixpoint scale_from (i : nat) ps :=
  if ps is p :: rest then pscale (of_nat i) p :: scale_from i.+1 rest else [::].

(** The coefficients of the derivative. *)
Definition derive ps := scale_from 1 (behead ps).
Definition derivative v p := of_coefficients v (derive (coefficients v p)).

(** Horner's rule at [n / d]. It also returns the power of [d] that clears the denominators. *)
Fixpoint homogeneous (n d : integer) p ps : mpoly * integer :=
  if ps is next :: rest then
    let: (value, power) := homogeneous n d next rest in
    let power := imul power d in (padd (pscale power p) (pscale n value), power)
  else (p, ione).

(** [d ^ degree v p] times the polynomial at [v = n / d]. *)
Definition substitute v (n d : integer) p :=
  if coefficients v p is c :: rest then (homogeneous n d c rest).1 else pzero.

(** The polynomial on the line through [e] on which only [v] varies. *)
Definition along e v p : {poly R} := poly_at e (coefficients v p).

(** * Correctness *)

Lemma below_eval n p e e' : below n p -> (forall v, (v < n)%N -> e v = e' v) ->
  peval e p = peval e' p.
Proof.
elim: n p => [|n IH] p; first by case: p => -[].
move=> /outer_below low same; rewrite -!(outer_eval _ n p) same //; congr (_.[_]).
apply/polyP => i; rewrite !coef_poly_at; apply: IH => [|v /ltnW/same //].
by elim: outer low i => [_ []|c cs IH /andP[? /IH ?] []].
Qed.

Lemma below_update v p e x : below v p -> peval (update e v x) p = peval e p.
Proof. by move/below_eval; apply=> w /ltn_eqF/negbT/update_other. Qed.

Lemma poly_at_update v ps e x : all (below v) ps -> poly_at (update e v x) ps = poly_at e ps.
Proof. by elim: ps => //= p ps IH /andP[low /IH same]; rewrite !poly_at_cons same below_update. Qed.

Lemma outer_horner e v p x : below v.+1 p -> (poly_at e (outer v p)).[x] = peval (update e v x) p.
Proof. by move/outer_below => low; rewrite -(outer_eval _ v) update_same poly_at_update. Qed.

Lemma prepend_eval e main column rows :
  poly_at e (map (of_coefficients main) (prepend column rows)) =
  poly_at e (map (of_coefficients main) rows) * (e main)%:P + poly_at e column.
Proof.
have nil : poly_at e [::] = 0 by [].
have row c cs : (peval e (of_coefficients main (c :: cs)))%:P =
    (peval e (of_coefficients main cs))%:P * (e main)%:P + (peval e c)%:P.
  by rewrite !of_coefficients_eval poly_at_cons hornerMXaddC polyCD polyCM.
elim: column rows => [|c column IH] rows /=.
  by elim: rows => [|r rows IH] /=; rewrite ?poly_at_cons ?IH ?row ?peval0 nil ?polyC0; ring.
rewrite !poly_at_cons IH row; case: rows => [|r rows] /=; last by rewrite poly_at_cons; ring.
by rewrite of_coefficients_eval nil horner0 polyC0; ring.
Qed.

Lemma along_horner e v p x : (along e v p).[x] = peval (update e v x) p.
Proof.
rewrite /along /coefficients; move: (ltnSn (height p)); move: {2 3}(height p).+1 => fuel.
elim: fuel p => // fuel IH p enough /=.
case: ifPn => [|high]; first exact: outer_horner.
have {high}[main tall later] : exists2 main, height p = main.+1 & (v < main)%N.
  by move: high; rewrite /below -ltnNge; case: (height p) => // main; exists main.
rewrite tall /= -(outer_eval _ main p) update_other ?gtn_eqF //.
have /outer_below : below main.+1 p by rewrite /below tall.
elim: (outer main p) => [_|c cs rest /andP[low /rest sum]] /=; first by rewrite !horner0.
rewrite prepend_eval poly_at_cons hornerMXaddC hornerD hornerM hornerC sum IH //.
by rewrite tall in enough; apply: leq_ltn_trans low _.
Qed.

Lemma along_eval e v p : (along e v p).[e v] = peval e p.
Proof. by rewrite along_horner update_id. Qed.

(** To show an equation about [along], compare the values. *)
Lemma alongP e v p P : (forall x, peval (update e v x) p = P.[x]) -> along e v p = P.
Proof. by move=> same; apply: poly_ext => x; rewrite along_horner. Qed.

Lemma along_update e v p x : along (update e v x) v p = along e v p.
Proof. by apply: alongP => y; rewrite update_twice along_horner. Qed.

Lemma coef_along e v p i : (along e v p)`_i = peval e (nth pzero (coefficients v p) i).
Proof. exact: coef_poly_at. Qed.

Lemma coefficients_outer v p : below v.+1 p -> coefficients v p = outer v p.
Proof. by rewrite /coefficients /= => ->. Qed.

Lemma along_outer e v p : below v.+1 p -> along e v p = poly_at e (outer v p).
Proof. by rewrite /along => /coefficients_outer->. Qed.

Lemma size_along e v p : (size (along e v p) <= (degree v p).+1)%N.
Proof. exact: leq_trans (size_poly_at _ _) (leqSpred _). Qed.

Lemma coef_along_leading e v p : below v.+1 p ->
  (along e v p)`_(degree v p) = peval e (leading v p).
Proof. by move=> low; rewrite coef_along leading_nth /degree coefficients_outer. Qed.

Lemma along_below e v p : below v p -> along e v p = (peval e p)%:P.
Proof. by move=> low; apply: alongP => x; rewrite hornerC below_update. Qed.

Lemma along_sub e v p q : along e v (psub p q) = along e v p - along e v q.
Proof. by apply: alongP => x; rewrite hornerD hornerN !along_horner peval_sub. Qed.

Lemma along_mul e v p q : along e v (pmul p q) = along e v p * along e v q.
Proof. by apply: alongP => x; rewrite hornerM !along_horner peval_mul. Qed.

Lemma along_of_coefficients e v ps : all (below v) ps ->
  along e v (of_coefficients v ps) = poly_at e ps.
Proof.
by move=> low; apply: alongP => x; rewrite of_coefficients_eval update_same poly_at_update.
Qed.

Lemma poly_at_derive e ps : poly_at e (derive ps) = (poly_at e ps)^`().
Proof.
apply/polyP => i; rewrite coef_deriv !coef_poly_at -nth_behead /derive -[i.+1]add1n.
elim: (behead ps) i 1%N => [|p rest IH] [|i] first /=; rewrite ?peval0 ?mul0rn //.
  by rewrite peval_scale ival_nat addn0 mulr_natl.
by rewrite IH addSnnS.
Qed.

Lemma derivative_eval e v p : peval e (derivative v p) = (along e v p)^`().[e v].
Proof. by rewrite of_coefficients_eval poly_at_derive. Qed.

Lemma along_derivative e v p : along e v (derivative v p) = (along e v p)^`().
Proof. by apply: alongP => x; rewrite derivative_eval along_update update_same. Qed.

Lemma substitute_eval e v n d p : ival d != 0 ->
  peval e (substitute v n d p) = ival d ^+ degree v p * peval (update e v (ival n / ival d)) p.
Proof.
move=> d0; rewrite -along_horner /substitute /degree /along.
case: coefficients => [|c cs] /=; first by rewrite peval0 horner0 mulr0.
suff [] : ival (homogeneous n d c cs).2 = ival d ^+ size cs /\ peval e (homogeneous n d c cs).1 =
  ival d ^+ size cs * (poly_at e (c :: cs)).[ival n / ival d] by [].
elim: cs c => [|next cs IH] c; rewrite poly_at_cons hornerMXaddC /=.
  by rewrite ival1 horner0 mul0r add0r mul1r.
case: homogeneous (IH next) => /= value power [is_power is_value].
by rewrite peval_add !peval_scale ival_mul is_power is_value exprSr; split=> //; field.
Qed.

(** * The representation is canonical *)

Lemma is_zeroP p : reflect (forall e, peval e p = 0) (is_zero p).
Proof.
apply: (iffP idP) => [zero e|]; first exact: is_zero_eval.
move: (height p) (below_height p) => n; elim: n p => [|n IH] p low zero.
  by case: p low {zero}(zero (fun _ => 0)) => -[] // c ? _;
    rewrite /peval /is_zero /= ieqbE ival0 => ->.
rewrite -(is_zero_leading n); apply: IH (leading_below low) _ => e.
by rewrite -coef_along_leading // (@alongP _ _ _ 0) ?coef0 // => x; rewrite zero horner0.
Qed.

Lemma is_zeroPn p : reflect (exists e, peval e p != 0) (~~ is_zero p).
Proof.
apply: (iffP idP) => [|[e]]; last by apply: contra => /(is_zero_eval e)->.
move=> /is_zeroP some; apply/decideP/contraT => /decideP none; case: some => e.
by apply/eqP/contraT => ?; case: none; exists e.
Qed.

(** So any operation keeps [below] if its values do. *)
Lemma belowP n p :
  reflect (forall e v x, (n <= v)%N -> peval (update e v x) p = peval e p) (below n p).
Proof.
apply: (iffP idP) => [low e v x /(below_le low)/below_update //|constant].
rewrite /below leqNgt; apply/negP; case tall: (height p) => [//|v] /constant {}constant.
have low : below v.+1 p by rewrite /below tall.
have : is_zero (leading v p).
  apply/is_zeroP => e; rewrite -coef_along_leading // (@alongP _ _ _ (peval e p)%:P) => [|x].
    rewrite coefC /degree coefficients_outer //.
    by have := size_outer v p; rewrite tall eqxx; case: size => [|[]].
  by rewrite constant hornerC.
by rewrite is_zero_leading; case: p tall {low constant} => -[].
Qed.

Lemma below_add n p q : below n p -> below n q -> below n (padd p q).
Proof. by move=> /belowP lp /belowP lq; apply/belowP => *; rewrite !peval_add lp ?lq. Qed.

Lemma below_mul n p q : below n p -> below n q -> below n (pmul p q).
Proof. by move=> /belowP lp /belowP lq; apply/belowP => *; rewrite !peval_mul lp ?lq. Qed.

Lemma below_scale n c p : below n p -> below n (pscale c p).
Proof. by move=> /belowP lp; apply/belowP => *; rewrite !peval_scale lp. Qed.

Lemma below_pow n p k : below n p -> below n (ppow p k).
Proof. by move=> /belowP lp; apply/belowP => *; rewrite !peval_pow lp. Qed.

Lemma below_of_coefficients v ps : all (below v) ps -> below v.+1 (of_coefficients v ps).
Proof.
move=> low; apply/belowP => e w x later; rewrite !of_coefficients_eval update_other ?ltn_eqF //.
by rewrite poly_at_update //; apply: sub_all low => p /below_le; apply; apply: ltnW.
Qed.

Lemma below_derivative n v p : below n p -> below n (derivative v p).
Proof.
move=> /belowP low; apply/belowP => e w x later; rewrite !derivative_eval.
have [<-|other] := eqVneq w v.
  by rewrite along_update (@alongP _ _ _ (peval e p)%:P) ?derivC ?horner0 // => y;
    rewrite low ?hornerC.
rewrite update_other 1?eq_sym // (@alongP _ _ _ (along e v p)) // => y.
by rewrite update_swap // low // along_horner.
Qed.

Lemma below_substitute k v n d p : ival d != 0 -> below k p -> below k (substitute v n d p).
Proof.
move=> d0 /belowP low; apply/belowP => e w x later; rewrite !substitute_eval //.
by have [<-|other] := eqVneq w v; [rewrite update_twice | rewrite update_swap // low].
Qed.

End Coefficients.

Arguments coefficients : simpl never.
