(** The library leaves the user's settings, syntax and names as they were. *)
From Coq Require Import Reals Lia ZArith.
Ltac Zify.zify_post_hook ::= Z.div_mod_to_equations.
Definition valid := 0.
From Certqe Require Import Certqe.

Check eq_refl : valid = 0.
Check 1 + 1 : nat.
Fail Check seq nat.
Fail Check proposition.
Fail Check is_root.

(** Words that the libraries below use in their syntax. *)
Definition words (is of lp require ensure Certqe certqe Eliminate : nat) := is + of + lp.

(** Bullets are strict. *)
Goal True /\ True.
Proof. split. - exact I. Fail exact I. - exact I. Qed.

(** Patterns have their parameters. *)
Check fun p : {n | n = 0} => match p with exist _ n _ => n end.

(** [rewrite] is Coq's own, and the user's extension of [lia] is in force. *)
Goal forall m n, m = n -> n = 0 -> m = 0. intros m n first second. now rewrite first, second. Qed.
Goal forall n, (n mod 2 < 2)%Z. lia. Qed.
