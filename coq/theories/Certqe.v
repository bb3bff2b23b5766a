(** The tactics [certqe], [certqe_eliminate] and [certqe_replay], and the command
    [Certqe Eliminate]. Only their syntax is imported: the user's names and notations stay. *)
From Certqe Require Export Plugin.
From Certqe Require Congruence BigIntegers Reflection.

Certqe Restore Settings.
