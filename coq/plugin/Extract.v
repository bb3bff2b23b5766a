(** The plugin runs the checker natively too: to learn a certificate's claim, and to say what is
    wrong with one. Nothing rests on that run, since the kernel repeats it. *)
From Certqe Require Import Directives Check Reflection.

Set Warnings "-extraction-reserved-identifier".
Separate Extraction check question proves eliminates replays.
