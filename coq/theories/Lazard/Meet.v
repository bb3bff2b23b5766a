(* A family Q that is apart from a projected family P meets a real root of P for all t or for none.
   With e the content of Q this is about the Lazard evaluation of Q; with e = 0, about its value. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder polyrcf.
From Certqe Require Import Families Initial Apart Tracking Rigidity.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Theorem meet P Q e : projected P -> family Q -> apart P Q ->
  (forall t, in01 t -> (e <= content (Q t))%N) ->
  forall i, (i < size (rootsR (laz (P 0%R))))%N ->
    const (fun t => root (map_poly (fun c : zpoly => c`_e) (Q t)) (nthroot P i t)).
Proof.
move=> pP fQ PQ le i lt; have [sL dL common] := projected_rigid pP; have [b sQ] := family_size fQ.
apply: (@const_root_nth_root _ (cont_laz pP) (laz_neq0 pP) sL dL i lt (fun t => slice e (Q t)) b).
- by move=> t _; apply: leq_trans (size_slice _ _) _.
- by move=> j; apply: eq_cont (cont_coefs j e fQ) => t _; rewrite coef_slice.
by apply: common => // t /le /vanishes_content.
Qed.
