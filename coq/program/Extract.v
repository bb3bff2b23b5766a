(** Turns the checker into OCaml, a file for each module. *)
From Certqe Require Import Check Directives.

Set Warnings "-extraction-reserved-identifier".
Separate Extraction check check_alone states.
