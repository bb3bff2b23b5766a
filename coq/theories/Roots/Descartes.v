(** Descartes' rule of signs: a real polynomial has no more positive roots than its coefficients
    have changes of sign. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Signs.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition may_be (positive : bool) (s : signs) :=
  if positive then has_positive s else has_negative s.

(** The length of the longest alternating subsequence that starts with the given sign, where each
    member may take any of its possible signs. *)
Fixpoint alternation (positive : bool) (ss : seq signs) : nat :=
  if ss is s :: rest then
    if may_be positive s then (alternation (~~ positive) rest).+1 else alternation positive rest
  else 0%N.

(** The most changes of sign that a sequence with these possible signs can have. *)
Definition variations (ss : seq signs) : nat :=
  (maxn (alternation true ss) (alternation false ss)).-1.

Lemma alternation_flip positive ss :
  (alternation positive ss <= (alternation (~~ positive) ss).+1)%N.
Proof.
elim: ss positive => //= s ss IH positive; rewrite negbK.
have := IH (~~ positive); rewrite negbK.
by do 2!case: ifP => _ //; move=> _; apply/leqW.
Qed.

Lemma alternation_cons positive s ss :
  (alternation positive ss <= alternation positive (s :: ss))%N.
Proof. by rewrite /=; case: ifP => // _; apply: alternation_flip. Qed.

(** * The signs of a polynomial's coefficients *)

Definition runs positive (f : {poly R}) := alternation positive (map sign_of f).

Lemma runs0 positive : runs positive 0 = 0%N.
Proof. by rewrite /runs polyseq0. Qed.

Lemma runsE positive f c :
  runs positive (f * 'X + c%:P) = alternation positive (sign_of c :: map sign_of f).
Proof.
rewrite /runs -cons_poly_def polyseq_cons; case: (polyseq f) => //=.
by rewrite polyseqC; case: eqP => //= ->; rewrite sign_of0; case: positive.
Qed.

Lemma may_be_sign positive x : may_be positive (sign_of x) = if positive then 0 < x else x < 0.
Proof. by rewrite /sign_of; case: positive; case: ltgtP. Qed.

(** A factor with a positive root adds a change of sign. The carry [c] serves the induction. *)
Lemma runs_mul positive (a c : R) (f : {poly R}) : 0 < a -> ~~ may_be positive (sign_of c) ->
  (runs positive f + ((0 < runs positive f) || (c != 0%R)) <=
   runs positive (f * (a%:P - 'X) - c%:P))%N.
Proof.
move=> a0; have carry b y : ~~ may_be b (sign_of y) -> y != 0 -> may_be b (sign_of (- y)).
  by rewrite sign_of_opp -[y == 0]/(has_sign SEq y) has_signE; case: b; case: sign_ofP.
elim/poly_ind: f positive c => [|f x IH] positive c other.
  rewrite mul0r -polyCN -[0 in X in (_ <= X)%N](mul0r 'X) runsE runs0 /=.
  by case: eqP => //= /eqP/(carry _ _ other)->.
have -> : (f * 'X + x%:P) * (a%:P - 'X) - c%:P = (f * (a%:P - 'X) - x%:P) * 'X + (x * a - c)%:P.
  rewrite polyCB polyCM mulrDl mulrAC [x%:P * _]mulrBr [(_ - x%:P) * _]mulrBl.
  by rewrite [x%:P * _ - _]addrC !addrA.
rewrite !runsE [alternation _ (sign_of x :: _)]/= -!/(runs _ f); case: ifPn => [same|different].
  have leads : may_be positive (sign_of (x * a - c)).
    move: same other; rewrite !may_be_sign subr_gt0 subr_lt0.
    case: (positive); rewrite -leNgt => x0.
      by move/le_lt_trans; apply; rewrite mulr_gt0.
    by apply: lt_le_trans; rewrite pmulr_llt0.
  have x0 : x != 0 by apply: contraTneq same => ->; rewrite sign_of0; case: (positive).
  rewrite /= leads addSn ltnS; apply: leq_trans (IH _ _ _); first by rewrite x0 orbT.
  by move: same; case: (positive); case: sign_ofP.
have := leq_trans (IH _ _ different) (alternation_cons _ (sign_of (x * a - c)) _).
case: (runs positive f) => // /=; have [-> _|_] := eqVneq x 0; last by apply: leq_trans; case: eqP.
by case: eqP => //= /eqP/(carry _ _ other); rewrite mul0r sub0r => ->.
Qed.

Lemma runs_roots (f : {poly R}) roots : f != 0 -> uniq roots ->
  (forall x, x \in roots -> 0 < x /\ root f x) -> exists positive, (size roots < runs positive f)%N.
Proof.
elim: roots f => [|a roots IH] f.
  move=> + _ _; elim/poly_ind: f => [|f c IH]; first by rewrite eqxx.
  case: (sign_ofP c) (runsE ^~ f ^~ c) => [_ is_so _|-> is_so|_ is_so _].
  - by exists false; rewrite is_so.
  - rewrite {1}addr0 mulf_eq0 => /norP[/IH[positive some] _].
    by exists positive; rewrite is_so (leq_trans some) ?alternation_cons.
  - by exists true; rewrite is_so.
move=> f0 /andP[new distinct] each; have [a0 /factor_theorem[g factored]] := each a (mem_head _ _).
have {}factored : f = - g * (a%:P - 'X) - 0%:P by rewrite subr0 mulNr -mulrN opprB.
have [||positive many] := IH (- g) _ distinct.
- by apply: contra_neq f0 => zero; rewrite factored zero mul0r subr0.
- move=> x listed; have [|x0] := each x; first by rewrite inE listed orbT.
  rewrite factored subr0 rootM -opprB !rootN root_XsubC => /orP[//|/eqP same].
  by rewrite -same listed in new.
exists positive; rewrite factored; apply: leq_trans (runs_mul _ a0 _).
  by rewrite (leq_trans _ many) // addn1.
by rewrite sign_of0; case: (positive).
Qed.

Theorem descartes_rule (f : {poly R}) (ss : seq signs) roots :
  f != 0 -> (forall i, has_sign (nth SEq ss i) f`_i) -> uniq roots ->
  (forall x, x \in roots -> 0 < x /\ root f x) -> (size roots <= variations ss)%N.
Proof.
move=> f0 possible distinct /(runs_roots f0 distinct)[positive many].
suff longer : (runs positive f <= alternation positive ss)%N.
  rewrite -ltnS (leq_trans many) // (leq_trans longer) // (leq_trans _ (leqSpred _)) //.
  by case: (positive); rewrite ?leq_maxl ?leq_maxr.
rewrite /runs; elim: (polyseq f) ss positive possible {many} => // c cs IH ss positive possible.
have /IH rest i : has_sign (nth SEq (behead ss) i) cs`_i.
  by rewrite nth_behead; apply: (possible i.+1).
rewrite /=; case: ifP => [same|_].
  have : may_be positive (head SEq ss).
    move: (possible 0%N) same; rewrite nth0 has_signE /=.
    by case: sign_ofP; case: (positive); case: head.
  by case: (ss) rest => [_|s ? rest /= ->]; [case: (positive) | apply: rest].
by apply: leq_trans (rest _) _; case: (ss) => // s ?; apply: alternation_cons.
Qed.
