(** Whoever has loaded MathComp before the library keeps its settings. *)
From Coq Require Import Reals.
From mathcomp Require Import ssreflect.
From Certqe Require Import Certqe.

Check fun p : {n | n = 0} => match p with exist n _ => n end.
Goal forall x, (0 <= x * x)%R. by move=> x; certqe. Qed.
