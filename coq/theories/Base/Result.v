(** Computations that may fail with a fault, and what is known when they do not. *)
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

(** The rules and conclusions of the format that have no proof here. *)
Variant unproved :=
  RuleHermite | RuleBoundary | RuleWitnessed | RulePoints | RuleClassify | RulePolar.

(** A side condition that does not hold, named as in [docs/calculus]. *)
Inductive fault :=
| NoSuchEntry | NotNormal | TooDeep | TooLarge | TooPrecise | TooMuchWork
| OtherProblem | OtherAssumption | BadStatement | WrongConclusion | QuantifierLeft | StrayVariable
| OpenAssumption | ExceptionInDecision | BadWitness | BadModel
| BrokenChain | NotAnOperand | BoundInAssumption | BoundInException | LeavesScope | NotFresh
| Captured
| FalseIdentity | OpenCase | NotAConflict | NotUnit | NoConflict | NotGeneric
| DegreeViolation | NotAnEquation | OutOfReach | NotAPower
| BadOrder | NotATree | Misplaced | Unsettled | WrongAnswer | Gap | SampleOutside | RootInSector
| NotItsRoot | MissingFibre | MissingFactors | MissingResultant | MissingDiscriminant
| FalseResultant | NotASample
| Disorder | NotARoot | SharedRoot | NotADivisor | RootsLeftOut | NotSturm
| Unproved of unproved
| InStep of BinNums.N & fault.

Variant result X := Ok of X | Err of fault.
Arguments Err {X}.

Definition bind X Y (m : result X) (k : X -> result Y) : result Y :=
  match m with Ok x => k x | Err why => Err why end.

Definition guard (condition : bool) (why : fault) : result unit :=
  if condition then Ok tt else Err why.

Definition or_fail X (why : fault) (x : option X) : result X :=
  if x is Some x then Ok x else Err why.

Notation "'let?' x := m 'in' k" := (bind m (fun x => k))
  (at level 200, x name, m at level 200, k at level 200,
   format "'[v' 'let?'  x  :=  m  'in' '/' k ']'").
Notation "'let?' ' p := m 'in' k" := (bind m (fun x => let: p := x in k))
  (at level 200, p pattern, m at level 200, k at level 200, only parsing).
Notation "'require' c 'else' why 'in' k" := (bind (guard c why) (fun _ => k))
  (at level 200, c at level 200, why at level 200, k at level 200,
   format "'[v' 'require'  c  'else'  why  'in' '/' k ']'").

Fixpoint try_fold X S (step : S -> X -> result S) (state : S) (xs : seq X) : result S :=
  if xs is x :: rest then
    match step state x with Ok next => try_fold step next rest | Err why => Err why end
  else Ok state.

Definition try_all X (job : X -> result unit) : seq X -> result unit := try_fold (fun _ => job) tt.

Fixpoint try_map X Y (job : X -> result Y) (xs : seq X) : result (seq Y) :=
  if xs is x :: rest then let? y := job x in let? ys := try_map job rest in Ok (y :: ys)
  else Ok [::].

(** * Partial correctness *)

(** If the computation succeeds, its value satisfies [Q]. *)
Definition sure X (m : result X) (Q : X -> Prop) := forall x, m = Ok x -> Q x.

Lemma sure_ok X (x : X) (Q : X -> Prop) : Q x -> sure (Ok x) Q.
Proof. by move=> Qx _ [<-]. Qed.

Lemma sure_self X (m : result X) : sure m (fun x => m = Ok x).
Proof. by []. Qed.

Lemma sure_weaken X (m : result X) (P Q : X -> Prop) :
  sure m P -> (forall x, P x -> Q x) -> sure m Q.
Proof. by move=> mP PQ x /mP /PQ. Qed.

Lemma sure_bind X Y (m : result X) (k : X -> result Y) P Q :
  sure m P -> (forall x, P x -> sure (k x) Q) -> sure (bind m k) Q.
Proof. by case: m => // x /(_ x erefl) Px; apply. Qed.

Lemma sure_guard condition why : sure (guard condition why) (fun _ => condition).
Proof. by case: condition. Qed.

Lemma sure_require X (condition : bool) why (k : result X) Q :
  (condition -> sure k Q) -> sure (require condition else why in k) Q.
Proof. by case: condition => // /(_ isT). Qed.

Lemma sure_or_fail X why (x : option X) : sure (or_fail why x) (fun y => x = Some y).
Proof. by case: x => // x y [->]. Qed.

(** The invariant speaks of the members that have been folded so far. *)
Lemma sure_try_fold X S (step : S -> X -> result S) (inv : seq X -> S -> Prop) state xs :
  inv [::] state ->
  (forall seen x s, List.In x xs -> inv seen s -> sure (step s x) (inv (rcons seen x))) ->
  sure (try_fold step state xs) (inv xs).
Proof.
rewrite -[inv xs]/(inv ([::] ++ xs)).
elim: xs [::] state => [|x xs IH] seen s start keeps /=.
  by rewrite cats0; apply: sure_ok.
apply: sure_bind (keeps _ _ _ (or_introl erefl) start) _ => next inv_next.
by rewrite -cat_rcons; apply: IH => // ? ? ? ?; apply: keeps; right.
Qed.

Lemma sure_try_all X (job : X -> result unit) xs :
  sure (try_all job xs) (fun _ => forall x, List.In x xs -> job x = Ok tt).
Proof.
rewrite /try_all; elim: xs => //= x xs IH; case done_x: (job x) => [[]|//].
by apply: sure_weaken IH _ => _ rest y [<-|/rest].
Qed.

Lemma sure_try_map X Y (job : X -> result Y) (P : X -> Y -> Prop) xs :
  (forall x, List.In x xs -> sure (job x) (P x)) -> sure (try_map job xs) (List.Forall2 P xs).
Proof.
elim: xs => [|x xs IH] each /=; first exact: sure_ok.
apply: sure_bind (each _ (or_introl erefl)) _ => y Pxy.
by apply: sure_bind (IH (fun x xs => each x (or_intror xs))) _ => ys ?; apply: sure_ok; constructor.
Qed.

Lemma InP (T : eqType) (x : T) xs : reflect (List.In x xs) (x \in xs).
Proof.
elim: xs => [|y xs IH]; first by right.
by rewrite inE eq_sym; apply: (iffP predU1P) => -[|/IH]; by [left | right].
Qed.
