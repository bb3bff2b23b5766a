(* The sum of the values of F at the roots of A is read off the remainder of F A' by A. *)
From mathcomp Require Import all_ssreflect all_algebra.
From Certqe Require Import Puiseux.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section Trace.
Variable K : idomainType.
Implicit Types (F Q S : {poly K}) (rs : seq K).

Lemma trace_formula F rs (A := \prod_(r <- rs) ('X - r%:P)) : exists Q S,
  [/\ F * A^`() = Q * A + S, (size S <= size rs)%N & (S * 'X)`_(size rs) = \sum_(r <- rs) F.[r]].
Proof.
rewrite {}/A; elim: rs => [|r rs [Q [S [E sS top]]]].
  by exists 0, 0; rewrite !big_nil derivC mulr0 !mul0r addr0 size_poly0 coef0.
have [G FG] := factor_remainder r F; rewrite !big_cons /= -top.
have := size_prod_XsubC rs id; have := monic_prod_XsubC rs xpredT id.
move: (\prod_(r <- rs) _) E => A E /monicP + sA; rewrite lead_coefE sA /= => A1.
exists (G + Q), (F.[r] *: A + S * ('X - r%:P)); split.
- rewrite derivM derivXsubC mul1r mulrDr mulrCA E {1}FG; move: ('X - _) => Y.
  by rewrite mulrDr !mulrDl mul_polyC -mulrA (mulrCA Y) (mulrC Y S) addrACA.
- rewrite (leq_trans (size_add _ _)) // geq_max -{1}sA size_scale_leq.
  by rewrite (leq_trans (size_mul_leq _ _)) // size_XsubC addn2.
by rewrite coefMX /= coefD coefZ A1 mulr1 mulrBr coefB coefMC (nth_default _ sS) mul0r subr0.
Qed.

(* The same for a pseudo-remainder by a polynomial B that splits modulo e. *)
Lemma trace_congr F Q S E rs l e m (B := l *: \prod_(r <- rs) ('X - r%:P) + e *: E) :
  l ^+ m *: (F * B^`()) = Q * B + S -> (size S <= size rs)%N ->
  exists x, (S * 'X)`_(size rs) = l ^+ m.+1 * (\sum_(r <- rs) F.[r]) + x * e.
Proof.
rewrite {}/B; have [Q1 [S1 [+ sS1 <-]]] := trace_formula F rs.
have := size_prod_XsubC rs id; have /monicP := monic_prod_XsubC rs xpredT id.
move: (\prod_(r <- rs) _) => A A1 sA FA + sS.
have uA : lead_coef A \is a GRing.unit by rewrite A1 unitr1.
rewrite derivD !derivZ !mulrDr -!scalerAr FA => /(congr1 (fun G => G %% A)).
rewrite !(Pdiv.IdomainUnit.modpD uA, Pdiv.IdomainUnit.modpZl uA) !modp_mull.
rewrite (@modp_small _ S) ?(@modp_small _ S1) ?sA // scaler0 !add0r.
move=> /esym /(canRL (addKr _)) ->; move: (_ %% A) (_ %% A) => G H.
exists (l ^+ m * (G * 'X)`_(size rs) - (H * 'X)`_(size rs)).
rewrite addrC scalerDr !scalerA -exprSr [_ * 'X]mulrBl [_ * 'X]mulrDl -!scalerAl coefB coefD !coefZ.
by rewrite mulrBl addrA mulrAC (mulrC e).
Qed.
End Trace.
