(* The key lemma: the orders of F at the Puiseux roots of A do not depend on t, if A and F are
   apart. Their power sums are rational, and continuous in t. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct complex.
From Certqe Require Import Families Initial Zeros Splitting LogDerivative PowerSums Apart.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory. Local Open Scope ring_scope.

(* A has degree n and content c, and its leading coefficient has order c. *)
Definition integral_family (A : R -> ypoly) n c := family A /\
  forall t, in01 t -> [/\ (size (A t) <= n.+1)%N, (A t)`_n`_c != 0 & vanishes c (A t)].

Section RootOrders.
Variables (A F : R -> ypoly) (n c : nat).
Hypotheses (iA : integral_family A n c) (fF : family F) (AF : apart A F).
(* Along a root h of A, the term F'(h) h' of the chain rule is known: either A is squarefree, which
   gives h' by implicit differentiation, or F'(h) is 0. *)
Hypothesis chain : apart A (fun t => (A t)^`()) \/ forall t, (F t)^`() = A t.

Let fA : family A. Proof. by case: iA. Qed.

Lemma integral_familyE t : in01 t ->
  [/\ size (A t) = n.+1, lead_coef (A t) = (A t)`_n, ord (lead_coef (A t)) = c & integral (A t)].
Proof.
case/iA.2=> le top low; have sA : size (A t) = n.+1.
  apply/eqP; rewrite eqn_leq le ltnNge; apply: contra top => /(nth_default 0) ->.
  by rewrite coef0.
by rewrite /integral -size_poly_eq0 lead_coefE sA /= (ord_eq top (low n)).
Qed.

Let splits_exist k t : in01 t -> exists N rs, splits (A t) k N rs.
Proof. by case/integral_familyE=> _ _ _; apply: integral_splits. Qed.

(* A property of the roots of every A t, once they are known precisely enough. *)
Definition precisely (p : R -> nat -> seq {poly complex R} -> Prop) :=
  exists k, forall t N rs, in01 t -> splits (A t) k N rs -> p t N rs.

Lemma precisely_and p q :
  precisely p -> precisely q -> precisely (fun t N rs => p t N rs /\ q t N rs).
Proof.
move=> [k kp] [l lq]; exists (k + l)%N => t N rs t01 /splits_leq sp.
by split; [apply/kp/sp/leq_addr | apply/lq/sp/leq_addl].
Qed.

Lemma values_neq0 : precisely (fun t N rs => {in rs, forall h, at_root N (F t) h != 0}).
Proof.
have [U [V [r [_ _ [r0 cr] E]]]] := AF; exists (ord (r 0)).+1 => t N rs t01 sp h.
by apply: (at_root_neq0 sp (E _ t01)); rewrite ?r0 ?cr.
Qed.

Lemma chain_identity : exists U W r, [/\ family W, family (fun t => (r t)%:P), steady r &
  forall t, in01 t -> (r t)%:P * (F t)^`() = U t * A t + W t * (A t)^`()].
Proof.
case: chain => [/(apart_family fA (family_deriv fA)) [U [V [r [_ fV fr sr E]]]]|E].
  exists (fun t => (F t)^`() * U t), (fun t => (F t)^`() * V t), r.
  by split=> // [|t /E <-]; [family_closure | rewrite mulrC mulrDr !mulrA].
exists (fun=> 1), (fun=> 0), (fun=> 1); split=> [|||t _]; try exact: family_cst.
  exact/steady_cst/oner_neq0.
by rewrite E mul0r addr0.
Qed.

(* The orders of F are the initial coefficients of a family G, up to a continuous factor. *)
Lemma orders_as_values : exists G o (u : R -> R),
  [/\ family G, cont u, forall t, in01 t -> u t != 0 & precisely (fun t N rs =>
    {in rs, forall h, starts (at_root N (G t) h) (N * o) (ratr (ord_at N (F t) h) * (u t)%:C%C)})].
Proof.
have [U1 [W [r1 [fW fr1 sr1 E1]]]] := chain_identity.
have [U2 [V [r2 [_ fV fr2 sr2 E2]]]] := apart_family fA fF AF.
have [r0 cr] := steadyM sr1 sr2; pose o := ord (r1 0 * r2 0).
exists (fun t => V t * ((r1 t)%:P * eulerz (F t) - W t * eulerz (A t))), o.
exists (fun t => (r1 t * r2 t)`_o); split.
- by family_closure.
- by apply: eq_cont (cont_coefs 0 o (familyM fr1 fr2)) => t _; rewrite -polyCM coefC.
- by move=> t t01; rewrite /o -(cr t) // coef_ord_eq0 r0.
exists (o + ord (r2 0%R)).+1 => t N rs t01 sp h; rewrite /o -(cr t) //.
by apply: (log_derivative sp (E1 _ t01) (E2 _ t01)); rewrite ?sr2.1 // cr // sr2.2.
Qed.

Lemma power_sum_cont j : exists2 f : R -> R,
  cont f & precisely (fun t N rs => f t = ratr (\sum_(h <- rs) ord_at N (F t) h ^+ j)).
Proof.
have [G [o [u [fG cu u0 [k sG]]]]] := orders_as_values.
have [||m [Q [S [fS E]]]] := @family_division A (fun t => G t ^+ j * (A t)^`()) n fA.
- by family_closure.
- by move=> t /iA.2 [].
pose e := (c * m.+1 + o * j)%N; pose d t := (A t)`_n`_c ^+ m.+1 * u t ^+ j.
have d0 t : in01 t -> d t != 0.
  by move=> t01; rewrite mulf_neq0 ?expf_neq0 ?u0 //; case: (iA.2 _ t01).
exists (fun t => (S t * 'X)`_n`_e / d t).
  apply: cont_div d0; first exact: cont_coefs (familyM fS (family_cst _)).
  exact: contM (contX _ (cont_coefs _ _ fA)) (contX _ cu).
exists (k + e).+1 => t N rs t01 sp; have [sA lA oA _] := integral_familyE t01.
have /(sG _ _ _ t01) {}sG : splits (A t) k N rs by apply/(splits_leq sp)/leqW/leq_addr.
have := @power_sum _ _ _ _ _ sp _ (Q t) (S t) _ _ _ m j sG; rewrite /= oA lA sA -/e -/(d t).
by have [QS sS] := E _ t01; move=> /(_ QS sS (leq_addl _ _)) ->; rewrite mulrC mulKf ?d0.
Qed.

Lemma power_sum_const j :
  exists q : rat, precisely (fun t N rs => \sum_(h <- rs) ord_at N (F t) h ^+ j = q).
Proof.
have [f cf [k fE]] := power_sum_cont j.
have fQ t : in01 t -> exists q, f t = ratr q.
  by move=> t01; have [N [rs /(fE _ _ _ t01) ->]] := splits_exist k t01; eexists.
have [q f0] := fQ _ in01_0; exists q, k => t N rs t01 /(fE _ _ _ t01).
by rewrite (rational_const cf fQ) // f0 => /fmorph_inj.
Qed.

Theorem orders_const :
  exists vs, precisely (fun t N rs => perm_eq [seq ord_at N (F t) h | h <- rs] vs).
Proof.
have [q [k qE]] : exists q : nat -> rat, precisely (fun t N rs =>
    forall j, (j < (n + n).+1)%N -> \sum_(h <- rs) ord_at N (F t) h ^+ j = q j).
  elim: (n + n).+1 => [|b [q qE]]; first by exists (fun=> 0), 0%N.
  have [qb /(precisely_and qE) [k both]] := power_sum_const b.
  exists (fun j => if j == b then qb else q j), k => t N rs t01 /(both _ _ _ t01) [low top] j.
  by rewrite ltnS leq_eqVlt; case: eqP => [->|_ /low].
have [N0 [rs0 sp0]] := splits_exist k in01_0.
exists [seq ord_at N0 (F 0) h | h <- rs0], k => t N rs t01 sp; apply: power_sums_perm => j.
have [[_ srs _] [_ srs0 _]] := (sp, sp0); rewrite !size_map srs srs0 !big_map.
have [[-> _ _ _] [-> _ _ _]] := (integral_familyE t01, integral_familyE in01_0).
by move=> le; rewrite (qE _ _ _ t01 sp) // (qE _ _ _ in01_0 sp0).
Qed.

(* So is any quantity that precise enough roots give as a sum over the orders. *)
Corollary sum_orders_const (f : R -> rat) (g : rat -> rat) :
  (forall t, in01 t -> exists k, forall N rs, splits (A t) k N rs ->
     {in rs, forall h, at_root N (F t) h != 0} -> f t = \sum_(h <- rs) g (ord_at N (F t) h)) ->
  const f.
Proof.
move=> fE; have [vs /(precisely_and values_neq0) [k both]] := orders_const.
suff E t : in01 t -> f t = \sum_(v <- vs) g v by move=> t t01; rewrite !E ?in01_0.
move=> t01; have [l {}fE] := fE _ t01; have [N [rs /splits_leq sp]] := splits_exist (k + l) t01.
have [nz /(perm_big _) <-] := both _ _ _ t01 (sp _ (leq_addr _ _)).
by rewrite big_map; apply/fE/nz/sp/leq_addl.
Qed.

Corollary ncommon_const e : (forall t, in01 t -> vanishes e (F t)) ->
  const (fun t => ncommon (slice c (A t)) (slice e (F t))).
Proof.
move=> low t t01; apply/eqP; rewrite -(eqr_nat [numDomainType of rat]); apply/eqP; move: t t01.
apply: (@sum_orders_const _ (fun v => (e%:R < v)%R%:R)) => t t01; exists c.+1 => N rs sp nz.
have [_ _ oA [A0 _]] := integral_familyE t01.
rewrite -{1}oA (ncommon_splits A0 sp _ (low _ t01) nz) ?oA // -sum1_count big_mkcond natr_sum.
by apply: eq_bigr => h _; case: ifP.
Qed.
End RootOrders.
