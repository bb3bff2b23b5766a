(* Operations that keep families families, and keep them apart. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Families Initial Reversal.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Implicit Types (P Q A B U V : R -> ypoly) (r : R -> zpoly) (S : ypoly).

Lemma family_size P : family P -> exists b, forall t, (size (P t) <= b)%N.
Proof. by case=> -[b bP] _; exists b => t; case: (bP t). Qed.

Lemma cont_coefs P i j : family P -> cont (fun t => (P t)`_i`_j).
Proof. by case. Qed.

Lemma family_coef P i : family P -> family (fun t => ((P t)`_i)%:P).
Proof.
case=> -[b bP] cP; split=> [|[|k] j].
- exists b.+1 => t; split=> [|k]; first exact: leq_trans (size_polyC_leq1 _) _.
  by rewrite coefC; case: ifP => _; rewrite ?size_poly0 // leqW // (bP t).2.
- by apply: eq_cont (cP i j) => t _; rewrite coefC.
by apply: eq_cont (cont_cst 0) => t _; rewrite coefC coef0.
Qed.

Lemma family_poly P n (f : nat -> nat) : family P -> family (fun t => \poly_(i < n) (P t)`_(f i)).
Proof.
move=> fP; apply: (@eq_family (fun t => \sum_(i < n) ((P t)`_(f i))%:P * 'X^i)).
  by move=> t; rewrite poly_def; apply: eq_bigr => i _; rewrite mul_polyC.
by apply: family_sum => i _; apply: familyM (family_coef _ fP) (family_cst _).
Qed.

Lemma family_reversal P d : family P -> family (fun t => reversal d (P t)).
Proof. exact: family_poly. Qed.

Lemma family_comp P S : family P -> family (fun t => P t \Po S).
Proof.
move=> fP; have [b bP] := family_size fP.
apply: (@eq_family (fun t => \sum_(i < b) ((P t)`_i)%:P * S ^+ i)).
  move=> t; rewrite /comp_poly (@horner_coef_wide _ b) ?size_map_polyC //.
  by apply: eq_bigr => i _; rewrite coef_map.
by apply: family_sum => i _; apply: familyM (family_coef _ fP) (family_cst _).
Qed.

Lemma family_eulerz P : family P -> family (fun t => eulerz (P t)).
Proof.
case/familyP=> -[b bP] cP; apply/familyP; split=> [|i j].
  by exists b => t i j le; rewrite coef_eulerz coef_euler bP ?mul0rn.
apply: eq_cont (contM (cP i j) (cont_cst j%:R)) => t _.
by rewrite coef_eulerz coef_euler mulr_natr.
Qed.

(* Splits a goal [family (fun t => ...)] along the operations of its expression. *)
Ltac family_closure :=
  first [ assumption | lazymatch goal with
  | |- family (fun _ => ?p) => exact: family_cst
  | |- family (fun t => _ + _) => apply: familyD; family_closure
  | |- family (fun t => - _) => apply: familyN; family_closure
  | |- family (fun t => _ * _) => apply: familyM; family_closure
  | |- family (fun t => _ ^+ _) => apply: familyX; family_closure
  | |- family (fun t => _^`()) => apply: family_deriv; family_closure
  | |- family (fun t => _ \Po _) => apply: family_comp; family_closure
  | |- family (fun t => (_`_ _)%:P) => apply: family_coef; family_closure
  | |- family (fun t => eulerz _) => apply: family_eulerz; family_closure
  | |- family (fun t => reversal _ _) => apply: family_reversal; family_closure
  end ].

Lemma family_divX P : family P -> exists2 Q, family Q & forall t, P t = Q t * 'X + ((P t)`_0)%:P.
Proof.
move=> fP; have [b bP] := family_size fP.
exists (fun t => \poly_(i < b) (P t)`_i.+1) => [|t]; first exact: family_poly.
apply/polyP => -[|i]; rewrite -cons_poly_def coef_cons //= coef_poly.
by case: ltnP => // le; rewrite nth_default // leqW // (leq_trans (bP t)).
Qed.

(* Pseudo-division, with an exponent that does not depend on t. *)
Lemma family_division A P n : family A -> family P -> (forall t, in01 t -> size (A t) <= n.+1)%N ->
  exists m Q B, family B /\
    forall t, in01 t -> (A t)`_n ^+ m *: P t = Q t * A t + B t /\ (size (B t) <= n)%N.
Proof.
move=> fA fP sA; have [b sP] : exists b, forall t, in01 t -> (size (P t) <= b + n)%N.
  by have [b bP] := family_size fP; exists b => t _; rewrite (leq_trans (bP t)) ?leq_addr.
elim: b P fP sP => [|b IH] P fP sP.
  by exists 0%N, (fun=> 0), P; split=> // t /sP; rewrite scale1r mul0r add0r.
pose T t := ((P t)`_(b + n))%:P * 'X^b.
have [|t t01|m [Q [B [fB E]]]] := IH (fun t => ((A t)`_n)%:P * P t - T t * A t).
- by rewrite /T; family_closure.
- apply/leq_sizeP => j; rewrite coefB -mulrA !coefCM coefXnM leq_eqVlt => /predU1P [<-|lt].
    by rewrite ltnNge leq_addr addKn mulrC subrr.
  rewrite (nth_default _ (leq_trans (sP _ t01) lt)) [(A t)`_(j - b)]nth_default.
    by rewrite if_same !mulr0 subrr.
  by rewrite (leq_trans (sA _ t01)) // ltn_subRL.
exists m.+1, (fun t => (A t)`_n ^+ m *: T t + Q t), B; split=> // t /E [{}E sB]; split=> //.
by rewrite mulrDl -addrA -E -scalerAl -scalerDr addrC subrK mul_polyC scalerA exprSr.
Qed.

(* The steady element is itself a family. *)
Lemma apart_family P Q : family P -> family Q -> apart P Q -> exists U V r,
  [/\ family U, family V, family (fun t => (r t)%:P), steady r &
      forall t, in01 t -> U t * P t + V t * Q t = (r t)%:P].
Proof.
move=> fP fQ [U [V [r [fU fV sr E]]]]; exists U, V, (fun t => (U t * P t + V t * Q t)`_0).
split=> // [||t /E ->]; rewrite ?coefC //; first by family_closure.
by apply: eq_steady sr => t /E ->; rewrite coefC.
Qed.

Lemma apart_sym P Q : apart P Q -> apart Q P.
Proof. by case=> U [V [r [fU fV sr E]]]; exists V, U, r; split=> // t /E; rewrite addrC. Qed.

Lemma apart_steady P r : steady r -> apart P (fun t => (r t)%:P).
Proof.
exists (fun=> 0), (fun=> 1), r; split=> // [||t _]; try exact: family_cst.
by rewrite mul0r mul1r add0r.
Qed.

Lemma apart_ideal P Q B U V : apart P Q -> family U -> family V ->
  (forall t, in01 t -> Q t = U t * P t + V t * B t) -> apart P B.
Proof.
case=> U1 [V1 [r [fU1 fV1 sr E]]] fU fV QB.
exists (fun t => U1 t + V1 t * U t), (fun t => V1 t * V t), r.
split=> // [||t t01]; try by family_closure.
by rewrite -E // QB // mulrDl mulrDr !mulrA addrA.
Qed.

Lemma eq_apart P Q B : (forall t, in01 t -> Q t = B t) -> apart P Q -> apart P B.
Proof. by move=> QB [U [V [r [fU fV sr E]]]]; exists U, V, r; split=> // t t01; rewrite -QB ?E. Qed.

Lemma apartM P Q B : family P -> family Q -> family B ->
  apart P Q -> apart P B -> apart P (fun t => Q t * B t).
Proof.
move=> fP fQ fB [U [V [r [fU fV sr E]]]] [U1 [V1 [r1 [fU1 fV1 sr1 E1]]]].
exists (fun t => U t * (U1 t * P t + V1 t * B t) + V t * Q t * U1 t), (fun t => V t * V1 t).
exists (fun t => r t * r1 t); split=> [|||t t01]; [family_closure.. | exact: steadyM |].
rewrite polyCM -E // -E1 // [RHS]mulrDl [V t * Q t * (_ + _)]mulrDr mulrDl -addrA.
by rewrite mulrAC mulrACA -[_ * U1 t * P t]mulrA.
Qed.

Lemma apartX P Q n : family P -> family Q -> apart P Q -> apart P (fun t => Q t ^+ n).
Proof.
move=> fP fQ PQ; elim: n => [|n IH]; first exact/(apart_steady P)/steady_cst/oner_neq0.
by apply: eq_apart (apartM fP fQ (familyX n fQ) PQ IH) => t _; rewrite exprS.
Qed.

Lemma apart_var P : family P -> steady (fun t => (P t)`_0) -> apart P (fun=> 'X).
Proof.
case/family_divX=> Q /familyN fQ E /(apart_steady P) /apart_ideal /(_ (family_cst 1) fQ).
by apply=> t _; rewrite mul1r mulNr {2}(E t) addrC addKr.
Qed.

Lemma apart_comp P Q S : apart P Q -> apart (fun t => P t \Po S) (fun t => Q t \Po S).
Proof.
case=> U [V [r [fU fV sr E]]]; exists (fun t => U t \Po S), (fun t => V t \Po S), r.
split=> // [||t t01]; try exact: family_comp.
by rewrite -!comp_polyM -comp_polyD E // comp_polyC.
Qed.

(* Reversal turns U P + V Q = r into a like identity for r y^m, and y is apart from reversed P. *)
Lemma apart_reversal P Q n d : family P -> family Q -> steady (fun t => (P t)`_n) ->
  (forall t, in01 t -> size (P t) <= n.+1)%N -> (forall t, in01 t -> size (Q t) <= d.+1)%N ->
  apart P Q -> apart (fun t => reversal n (P t)) (fun t => reversal d (Q t)).
Proof.
move=> fP fQ lc sP sQ /(apart_family fP fQ) [U [V [r [fU fV fr sr E]]]].
have [[a sU] [b sV]] := (family_size fU, family_size fV).
have fA := family_reversal n fP; have fX := family_cst 'X.
have /(apartX (a + b + d + n) fA fX) : apart (fun t => reversal n (P t)) (fun=> 'X).
  by apply: (apart_var fA); apply: eq_steady lc => t _; rewrite coef_reversal subn0.
move/(apartM fA fr (family_cst _) (apart_steady _ sr))/apart_ideal.
move/(_ _ _ _ (family_reversal (a + b + d) fU) (family_reversal (a + b + n) fV)); apply=> t t01.
rewrite -!reversalM ?sP ?sQ //; last 2 first.
- by rewrite leqW // (leq_trans (sV t)) // addnAC leq_addl.
- by rewrite leqW // (leq_trans (sU t)) // -addnA leq_addr.
by rewrite (addnAC _ n) -reversalD E // reversalC mul_polyC.
Qed.

Section Reparametrise.
Variable g : R -> R.
Hypotheses (cg : cont g) (g01 : forall t, in01 t -> in01 (g t)).

Lemma const_along T (f : R -> T) : const f -> const (fun t => f (g t)).
Proof. by move=> cf t t01; rewrite (cf _ (g01 t01)) (cf _ (g01 in01_0)). Qed.

Lemma family_along P : family P -> family (fun t => P (g t)).
Proof. by case=> -[b bP] cP; split=> [|i j]; [exists b | apply: cont_comp (cP i j) cg g01]. Qed.

Lemma steady_along r : steady r -> steady (fun t => r (g t)).
Proof. by case=> r0 /const_along; split=> // t /g01 /r0. Qed.

Lemma apart_along P Q : apart P Q -> apart (fun t => P (g t)) (fun t => Q (g t)).
Proof.
case=> U [V [r [/family_along fU /family_along fV /steady_along sr E]]].
by exists (fun t => U (g t)), (fun t => V (g t)), (fun t => r (g t)); split=> // t /g01 /E.
Qed.
End Reparametrise.
