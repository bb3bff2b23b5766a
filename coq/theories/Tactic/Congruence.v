(** How [certqe_eliminate] replaces a part of a proposition by its answer. *)

Section Congruence.
Variables P Q P' Q' : Prop.
Hypotheses (first : P <-> P') (second : Q <-> Q').

Lemma negation : ~ P <-> ~ P'.
Proof using first. clear second; tauto. Qed.

Lemma conjunction : P /\ Q <-> P' /\ Q'.
Proof. tauto. Qed.

Lemma disjunction : P \/ Q <-> P' \/ Q'.
Proof. tauto. Qed.

Lemma implication : (P -> Q) <-> (P' -> Q').
Proof. tauto. Qed.

Lemma equivalence : (P <-> Q) <-> (P' <-> Q').
Proof. tauto. Qed.

End Congruence.
