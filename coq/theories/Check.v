(** The checker, and the theorem that what it claims is true. [Spec] has all that the statements
    use, but for the certificate, of which they assume nothing. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Points Result Table Integers Certificate Constructors Fact Steps.
From Certqe Require Import Bounds Spec Valuations Reading ReadBack Claims.
Set Implicit Arguments.
Unset Strict Implicit.

Section Check.
Context {Int : Integers}.

Section Statement.
Variables (c : certificate) (is_boolean : name -> bool).
Local Notation S := (statement_of c).

Definition establish : st claim := let! K := prove c in conclude S is_boolean K (conclusion_of c).

(** The problem is read into the certificate's tables, where equal formulas have equal numbers. *)
Definition bind_problem (deciding : bool) (p : problem) (hidden : seq var) : st unit :=
  let! b := read_problem is_boolean (free_variables S) hidden deciding (posed p) in
  ensure (lower b == lower_bound S) && (upper b == upper_bound S) else OtherProblem in
  let! granted := blame (fun _ => OtherAssumption)
    (read_problem is_boolean (free_variables S) [::] true (assumed p)) in
  ensure upper granted == assumption S else OtherAssumption in ret tt.

Definition own_problem (side : N) : st problem :=
  let back f := read (fun A => read_back is_boolean (variable_count S) A false f) in
  let! f := back side in
  let! given := back (assumption S) in ret {| posed := f; assumed := given |}.

End Statement.

Definition is_decision (claim : claim) := if claim is (Sat _ | Unsat) then true else false.

Definition with_sorts X (c : certificate) (m : (name -> bool) -> st X) : result X :=
  let sorts := of_seq (variable_sorts (statement_of c)) in
  let? '(x, _) := perform (m (boolean_in sorts)) in Ok x.

(** What the certificate proves about the user's problem. The problem's variables must have the
    certificate's numbers, and [hidden] lists those that it keeps for quotients by zero. *)
Definition check (p : problem) (hidden : seq var) (c : certificate) : result claim :=
  with_sorts c (fun is_boolean =>
    let! claim := establish c is_boolean in
    let! _ := bind_problem c is_boolean (is_decision claim) p hidden in ret claim).

(** What the certificate proves about its own statement. Where a divisor may be zero, that has two
    bounds, and an answer is claimed of both. *)
Definition check_alone (c : certificate) : result (seq problem * claim) :=
  with_sorts c (fun is_boolean =>
    let! claim := establish c is_boolean in
    let! problems := st_map (own_problem c is_boolean) (sides (statement_of c) claim) in
    ret (problems, claim)).

(** Whether a certificate states this problem, without its proof. It only serves to choose among the
    queries of a file. *)
Definition states (deciding : bool) (p : problem) (hidden : seq var) (c : certificate) :=
  with_sorts c (fun is_boolean => let! _ := load c in bind_problem c is_boolean deciding p hidden).

(** * Soundness *)

Section Soundness.
Variables (c : certificate) (is_boolean : name -> bool) (W : arena).
Local Notation S := (statement_of c).
Local Notation at_point := (point_of is_boolean).
Hypothesis beyond : forall n, ~~ is_boolean (N.add (variable_count S) n).

Lemma establish_sound : yields W (establish c is_boolean) (concluded S is_boolean W).
Proof. by apply: yields_bind (prove_sound W c) _ => K facts; apply: conclude_sound. Qed.

Definition is_granted (p : problem) :=
  forall by_zero v, true_at by_zero v (assumed p) -> truth W (assumption S) (at_point v).

(** A claim about two bounds is one about whatever lies between them. *)
Lemma holds_between p b claim :
  is_granted p -> encloses is_boolean W (is_decision claim) (posed p) b ->
  (claim <> Unsat -> holds_of S is_boolean W claim (lower b)) ->
  ((forall model, claim <> Sat model) -> holds_of S is_boolean W claim (upper b)) -> holds p claim.
Proof.
move=> granted; have answered answer except : encloses is_boolean W false (posed p) b ->
    agrees S is_boolean W (lower b) answer except ->
    agrees S is_boolean W (upper b) answer except -> answers p answer except.
  move=> between [plain low] [_ high]; split=> // by_zero v /granted assumed off.
  split=> [/(low _ _ assumed off)/(between v).2|/(between v).1/(high _ _ assumed off) //].
  exact.
case: claim => [answer|answer except|model|] between low high.
- by apply: answered; [| apply: low | apply: high].
- by have [//|? ?] := low; have [//|? _] := high; split=> //; apply: answered.
- by have [//|? all] := low; split=> // v /all/(between v).2.
by move=> by_zero v /(between v).1; apply/negP/high.
Qed.

Lemma bind_problem_sound claim p hidden : concluded S is_boolean W claim ->
  yields W (bind_problem c is_boolean (is_decision claim) p hidden) (fun _ => holds p claim).
Proof.
move=> proved; apply: yields_bind (read_problem_sound _ _ _ W _ _) _ => b between.
apply: yields_ensure => /andP[/eqP is_lower /eqP is_upper].
apply: yields_bind (yields_blame _ (read_problem_sound _ _ _ W _ _)) _ => granted above.
apply: yields_ensure => /eqP is_assumption; apply: yields_ret; apply: holds_between between _ _.
- by move=> by_zero v /(above v).1; rewrite is_assumption.
- move=> kind; apply: proved; rewrite is_lower.
  by case: (claim) kind => *; rewrite ?mem_undup ?mem_head.
move=> kind; apply: proved; rewrite is_upper.
by case: (claim) kind => [||model /(_ model)|] *; rewrite ?mem_undup ?inE ?eqxx ?orbT.
Qed.

Lemma own_problem_sound claim side :
  holds_of S is_boolean W claim side -> yields W (own_problem c is_boolean side) (holds^~ claim).
Proof.
have back f : yields W (read (fun A => read_back is_boolean (variable_count S) A false f))
    (fun t => forall by_zero v, true_at by_zero v t <-> truth W f (at_point v)).
  by apply: yields_all => by_zero; apply: yields_read => A AW; apply: read_back_sound.
move=> proved; apply: yields_bind (back _) _ => f is_f.
apply: yields_bind (back _) _ => given is_given.
apply: yields_ret; apply: (@holds_between _ (exactly side)) => // [by_zero v /is_given //|v].
split=> [by_zero /is_f //|holds].
by case: is_decision => [|by_zero]; first exists id; apply/is_f.
Qed.

End Soundness.

Lemma with_sorts_sound X c (m : (name -> bool) -> st X) Q :
  (forall is_boolean W, (forall n, ~~ is_boolean (N.add (variable_count (statement_of c)) n)) ->
     yields W (m is_boolean) Q) ->
  sure (with_sorts c m) Q.
Proof.
move=> sound; apply: sure_bind (@sure_self _ _) _ => -[x W] ran; apply: sure_ok.
by apply: perform_sound ran _; apply: sound; apply: not_boolean_beyond.
Qed.

Theorem check_sound problem hidden certificate claim :
  check problem hidden certificate = Ok claim -> holds problem claim.
Proof.
move: claim; apply: with_sorts_sound => is_boolean W beyond.
apply: yields_bind (establish_sound W beyond) _ => claim proved.
by apply: yields_bind (bind_problem_sound _ _ proved) _ => _ ?; apply: yields_ret.
Qed.

Theorem check_alone_sound certificate problems claim :
  check_alone certificate = Ok (problems, claim) ->
  forall problem, List.In problem problems -> holds problem claim.
Proof.
apply: (with_sorts_sound (Q := fun found => forall p, List.In p found.1 -> holds p found.2)).
move=> is_boolean W beyond; apply: yields_bind (establish_sound W beyond) _ => {}claim proved.
apply: yields_bind (yields_map (P := fun _ p => holds p claim) _) _ => [side|{}problems each].
  by move/InP/proved; apply: own_problem_sound.
by apply: yields_ret => /=; elim: each => // ? p ? ? ? _ rest ? [<-|/rest].
Qed.

End Check.
