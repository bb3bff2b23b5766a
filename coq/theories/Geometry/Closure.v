(** Sets of points that are closed on each line parallel to an axis. That is all that closed cells
    need, since the end of a sector is approached along its own line. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct polyrcf.
From Certqe Require Import Points Signs Integers Polynomial Coefficients.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Implicit Types (F G : point -> Prop) (e : point).

Definition closed F := forall e v,
  (forall d, 0 < d -> exists2 x, `|x - e v| < d & F (update e v x)) -> F e.

Definition closure F e := forall G, closed G -> (forall e', F e' -> G e') -> G e.

Lemma closure_closed F : closed (closure F).
Proof.
move=> e v near G closed_G sub; apply: (closed_G e v) => d /near[x close inside].
by exists x => //; apply: inside.
Qed.

Lemma closure_sub F e : F e -> closure F e.
Proof. by move=> inside G _; apply. Qed.

Lemma closed_or F G : closed F -> closed G -> closed (fun e => F e \/ G e).
Proof.
move=> closed_F closed_G e v near; case: (decideP (F e)) => [|outside]; [by left | right].
apply: (closed_G e v) => d d0; apply/decideP/contraT => /decideP far; case: outside.
apply: (closed_F e v) => d' d'0; have [|x] := near (Num.min d d'); first by rewrite lt_minr d0.
by rewrite lt_minr => /andP[? ?] [|?]; [exists x | case: far; exists x].
Qed.

Lemma closed_empty : closed (fun _ => false).
Proof. by move=> e v /(_ 1 ltr01)[]. Qed.

Lemma closed_lines F k : closed F -> closed (fun e => forall y, F (update e k y)).
Proof.
move=> closed_F e v near y; have [same|other] := eqVneq v k.
  by have [x _ /(_ y)] := near 1 ltr01; rewrite same update_twice.
apply: (closed_F _ v) => d /near[x close /(_ y) inside].
by exists x; [rewrite update_other | rewrite -update_swap].
Qed.

Lemma closed_sign {Int : Integers} p s : closed (fun e => has_sign (signs_or s SEq) (peval e p)).
Proof.
move=> e v near; have [zero|nonzero] := eqVneq (peval e p) 0.
  by rewrite has_sign_or zero /= eqxx orbT.
have [|d d0 close] := @poly_cont _ (e v) (along e v p) `|peval e p|; first by rewrite normr_gt0.
have [x /close] := near d d0; rewrite along_eval along_horner ltr_distl !has_signE.
case: (sign_ofP (peval e p)) nonzero => [negative _|->|positive _]; rewrite ?eqxx //.
  by rewrite ltr0_norm // subrr => /andP[_ /sign_of_lt0->].
by rewrite gtr0_norm // subrr => /andP[/sign_of_gt0->].
Qed.
