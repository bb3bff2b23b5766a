(* Lazard's theorem along a path: the real roots of the Lazard evaluation of a projected family are
   continuous functions of t, constant in number and in multiplicity. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyorder polyrcf.
From Certqe Require Import Families Tracking Content Rigidity.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Theorem lift P : projected P ->
  [/\ const (fun t => content (P t)), const (fun t => size (laz (P t))),
      const (fun t => size (rootsR (laz (P t)))) &
      forall i, (i < size (rootsR (laz (P 0%R))))%N ->
        cont (nthroot P i) /\ const (fun t => \mu_(nthroot P i t) (laz (P t)))].
Proof.
move=> pP; have [sL dL _] := projected_rigid pP; have cL := cont_laz pP; have L0 := laz_neq0 pP.
split=> // [||i lt]; first exact: projected_content.
  exact: const_size_rootsR cL L0 sL dL.
by split; [exact: (cont_nth_root cL L0 sL dL lt) | exact: (const_mu_nth_root cL L0 sL dL lt)].
Qed.
