(* The content of a projected family is constant: it is read off the orders of the roots. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Families Initial Puiseux Reversal Splitting Apart RootOrders.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory. Local Open Scope ring_scope.

Implicit Types P : R -> ypoly.

(* P has degree n, and its leading coefficient and its discriminant are steady. *)
Definition squarefree P n :=
  [/\ family P, forall t, in01 t -> (size (P t) <= n.+1)%N, steady (fun t => (P t)`_n) &
      apart P (fun t => (P t)^`())].

Lemma projected_squarefree P : projected P -> squarefree P (size (P 0)).-1.
Proof.
case=> fP sP lc PP' _; split=> // [t /sP ->|]; first exact: leqSpred.
by apply: eq_steady lc => t /sP <-.
Qed.

Lemma squarefree_size P n t : squarefree P n -> in01 t -> size (P t) = n.+1.
Proof.
case=> _ sP [lc _] _ t01; apply/eqP; rewrite eqn_leq sP // ltnNge.
by apply: contra (lc _ t01) => /(nth_default 0) ->.
Qed.

Lemma squarefree_affine P n (S : ypoly) :
  size S = 2%N -> squarefree P n -> squarefree (fun t => P t \Po S) n.
Proof.
move=> sS /[dup] /squarefree_size sP [fP _ lc PP'].
have S1 : lead_coef S != 0 by rewrite lead_coef_eq0 -size_poly_eq0 sS.
split=> [|t /sP|//|]; first exact: family_comp; first by rewrite size_comp_poly2 // => ->.
  apply: eq_steady (steadyM lc (steady_cst (expf_neq0 n S1))) => t /sP sPt.
  have := @lead_coef_comp _ (P t) S.
  by rewrite ![lead_coef (_ _)]lead_coefE size_comp_poly2 // sPt sS => ->.
have S' : S^`() = (lead_coef S)%:P.
  apply/polyP => -[|i]; rewrite coef_deriv coefC lead_coefE sS //=.
  by rewrite nth_default ?sS ?mul0rn.
apply: eq_apart (apartM _ _ _ (apart_comp S PP') (apart_steady _ (steady_cst S1))).
  by move=> t _; rewrite deriv_comp S'.
all: by family_closure.
Qed.

Lemma squarefree_reversal P n :
  squarefree P n -> steady (fun t => (P t)`_0) -> squarefree (fun t => reversal n (P t)) n.
Proof.
case=> fP sP lc PP' P0; split=> [|t _||]; [exact: family_reversal | exact: size_poly | |].
  by apply: eq_steady P0 => t _; rewrite coef_reversal leqnn subnn.
have /(apart_reversal fP _ lc sP) PP'X : apart P (fun t => (P t)^`() * 'X).
  by apply: apartM PP' (apart_var fP P0); family_closure.
apply: (apart_ideal (PP'X n _ _) (family_cst n%:R) (family_cst (- 'X))) => [|t t01|t _].
- by family_closure.
- apply/leq_sizeP => -[|j] // lt; rewrite coefMX coef_deriv /=.
  by rewrite nth_default ?mul0rn // (leq_trans (sP _ t01)).
by rewrite reversal_deriv mulr_natl mulNr mulrC.
Qed.

Lemma content_reversal (p : ypoly) n : p != 0 -> (size p <= n.+1)%N ->
  reversal n p != 0 /\ content (reversal n p) = content p.
Proof.
case/coef_content=> i nz sp; have le : (i <= n)%N.
  by apply: contraNleq nz => lt; rewrite (nth_default _ (leq_trans sp lt)) coef0.
have {}nz : (reversal n p)`_(n - i)`_(content p) != 0 by rewrite coef_reversal leq_subr subKn.
split; first by apply: contraNneq nz => ->; rewrite !coef0.
apply: (content_eq nz) => k j lt; rewrite coef_reversal.
by case: ifP => _; rewrite ?coef0 // coef_lt_content.
Qed.

Lemma size_stretch k : size ('X^k *: 'X : ypoly) = 2%N.
Proof. by rewrite size_scale ?size_polyX // monic_neq0 ?monicXn. Qed.

Lemma content_stretch_const A n c k : integral_family A n c -> apart A (fun t => (A t)^`()) ->
  steady (fun t => (A t)`_0) -> const (fun t => content (A t \Po ('X^k *: 'X))).
Proof.
move=> iA AA' /(apart_var iA.1) AX t t01.
apply/eqP; rewrite -(eqr_nat [numDomainType of rat]) -(inj_eq (addIr (- c%:R))); apply/eqP.
move: t t01; apply: (sum_orders_const iA (family_cst 'X) AX (or_introl AA') (g := Num.min k%:R)).
move=> t /(integral_familyE iA) [_ _ oA [A0 _]].
exists (content (A t \Po ('X^k *: 'X))).+1 => N rs sp nz.
have X h : at_root N ('X : ypoly) h = h by rewrite /at_root map_polyX hornerX.
have N0 : 0 < N%:R :> rat by rewrite ltr0n; case: sp.
apply: (mulfI (lt0r_neq0 N0)); rewrite mulrBr -!natrM (content_splits A0 sp) //; last first.
  by move=> h /nz; rewrite X.
rewrite oA natrD addrC addKr natr_sum mulr_sumr; apply: eq_bigr => h _.
rewrite /ord_at X minr_pmulr ?ltW // -natrM mulrC divfK ?lt0r_neq0 //.
by rewrite /minn minElt ltr_nat; case: ifP.
Qed.

(* With k the order of the trailing coefficient, the roots z^k / h are finite at z = 0. *)
Lemma content_const P n :
  squarefree P n -> steady (fun t => (P t)`_0) -> const (fun t => content (P t)).
Proof.
move=> sqP P0; pose k := ord (P 0)`_0; pose A t := reversal n (P t \Po ('X^k *: 'X)).
have sqQ := squarefree_affine (size_stretch k) sqP.
have [|fA sA _ AA'] := squarefree_reversal sqQ.
  by apply: eq_steady P0 => t _; rewrite coef_stretch mulr1.
have iA : integral_family A n k.
  split=> // t t01; have kE : k = ord (P t)`_0 by rewrite P0.2.
  split=> [||i j lt]; rewrite ?sA // coef_reversal coef_stretch.
    by rewrite leqnn subnn mulr1 kE coef_ord_eq0 P0.1.
  case: ifP => _; rewrite ?coef0 //; case: (n - i)%N => [|m].
    by rewrite mulr1 coef_lt_ord -?kE.
  by rewrite exprSr mulrA coefMXn lt.
have A0 : steady (fun t => (A t)`_0).
  by case: sqQ => _ _ + _; apply: eq_steady => t _; rewrite coef_reversal subn0.
suff E t : in01 t -> content (A t \Po ('X^k *: 'X)) = (ord ('X^k ^+ n : zpoly) + content (P t))%N.
  by move=> t t01; have := content_stretch_const k iA AA' A0 t01; rewrite !E ?in01_0 // => /addnI.
move=> /(squarefree_size sqP) sP; have [||rev0 <-] := @content_reversal (P t) n.
- by rewrite -size_poly_eq0 sP.
- by rewrite sP.
rewrite -contentC -contentM ?polyC_eq0 ?expf_neq0 ?polyX_eq0 //; congr content.
apply/polyP => i; rewrite coef_stretch coefCM !coef_reversal coef_stretch.
by case: ifP => le; rewrite ?mul0r ?mulr0 // -mulrA -exprD subnK // mulrC.
Qed.

Lemma content_const_divX P n : squarefree P n -> (forall t, in01 t -> (P t)`_0 = 0) ->
  steady (fun t => (P t)`_1) -> const (fun t => content (P t)).
Proof.
case=> fP sP lc PP' P0 P1; have [Q fQ PQ] := family_divX fP.
have {}PQ t : in01 t -> P t = Q t * 'X by move=> t01; rewrite {1}(PQ t) P0 ?addr0.
have QP i t : in01 t -> (P t)`_i.+1 = (Q t)`_i by move/PQ->; rewrite coefMX.
case: n sP lc => [_ [/(_ _ in01_0)]|n sP lc]; first by rewrite P0 ?in01_0 ?eqxx.
have Q0 := eq_steady (QP 0%N) P1; have /content_const /(_ Q0) cQ : squarefree Q n.
  split=> // [t t01||]; [|exact: eq_steady (QP n) lc|].
    by apply/leq_sizeP => j lt; rewrite -QP // nth_default // (leq_trans (sP _ t01)).
  have /apart_sym QP' : apart (fun t => (P t)^`()) Q.
    apply: (apart_ideal (apart_sym PP') (family_cst 0) (family_cst 'X)) => t t01.
    by rewrite mul0r add0r mulrC PQ.
  apply: (apart_ideal QP' (family_cst 1) (family_cst 'X)) => t /PQ ->.
  by rewrite derivM derivX mulr1 mul1r addrC mulrC.
have nz t : in01 t -> Q t != 0 by move/Q0.1; apply: contraNneq => ->; rewrite coef0.
by move=> t t01; rewrite !PQ ?in01_0 // !contentM ?nz ?in01_0 ?polyX_eq0 // cQ.
Qed.

Theorem projected_content P : projected P -> const (fun t => content (P t)).
Proof.
move=> /[dup] /projected_squarefree sqP [_ _ _ _ [|[]|//]].
  exact: content_const sqP.
exact: content_const_divX sqP.
Qed.
