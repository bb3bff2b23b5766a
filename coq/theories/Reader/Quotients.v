(** Division, where [t / 0] is an unknown function of [t]. Outside quantifiers a hidden variable
    stands for its value, and a formula says that equal dividends have equal quotients (Ackermann's
    reduction). Under them, the term has no known value. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Variables Certificate.
From Certqe Require Import Constructors Bounds Cases.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Quotients.
Context {Int : Integers}.

(** The variable is the value of [dividend / 0], for use where [zero_divisor] holds. By
    [congruence], it agrees with the earlier quotients. *)
Record quotient := Quotient {
  hidden : var; dividend : cases; zero_divisor : formula; congruence : formula }.

Implicit Types (Q : quotient) (Qs : seq quotient) (a b : cases) (e : point) (by_zero : R -> R).

(** The free variables of the problem, and the numbers that hidden variables may take, in turn. *)
Variables (constants spare : seq var).

Definition ground Qs := map hidden Qs ++ constants.

Definition case_within (allowed : seq var) (c : case) : st bool :=
  let! in_guard := get_free (case_guard c) in
  let: Ratio n d := case_ratio c in
  ret (all (mem allowed) (in_guard ++ variables n ++ variables d)).

(** It has a value everywhere, which depends on these variables only. *)
Definition is_function_of allowed a : st bool :=
  let! each := st_map (case_within allowed) (case_list a) in ret (total a && all id each).

Definition same_case (c d : case) :=
  [&& case_guard c == case_guard d, peqb (top (case_ratio c)) (top (case_ratio d))
    & peqb (bottom (case_ratio c)) (bottom (case_ratio d))].

Definition same_call a zero Q :=
  if zero_divisor Q == zero
  then total (dividend Q) && all2 same_case (case_list a) (case_list (dividend Q))
  else false.

Definition equation a b : st formula :=
  let! equal := cases_compare SEq a b in
  ensure lower equal == upper equal else OtherProblem in ret (lower equal).

Definition law (v : var) a zero Q : st formula :=
  let! alike := equation a (dividend Q) in
  let! same := conjunction [:: zero; zero_divisor Q; alike] in
  let! other := negation same in
  let! equal := atom (psub (pvar v) (pvar (hidden Q))) SEq in
  disjunction [:: equal; other].

(** The hidden variable for [a / 0], an earlier one if the call is the same. *)
Definition hide a zero Qs : st (var * seq quotient) :=
  if filter (same_call a zero) Qs is Q :: _ then ret (hidden Q, Qs) else
  let v := nth 0%N spare (size Qs) in
  let! in_zero := get_free zero in
  ensure [&& v \in spare, v \notin ground Qs & all (mem (ground Qs)) in_zero] else OtherProblem in
  let! laws := st_map (law v a zero) Qs in
  let! lawful := conjunction laws in
  ret (v, Quotient v a zero lawful :: Qs).

Definition quotient_of a b Qs : st (cases * seq quotient) :=
  let! partial := cases_div a b in
  if total partial || nilp spare then ret (partial, Qs) else
  let! ground_dividend := is_function_of (ground Qs) a in
  let! ground_divisor := is_function_of (ground Qs) b in
  if ground_dividend && ground_divisor then
    let! zero := equation b (of_ratio (Ratio pzero pone)) in
    let! '(v, Qs) := hide a zero Qs in
    let! whole := or_else partial v in ret (whole, Qs)
  else ret (partial, Qs).

(** * What the hidden variables mean *)

Variable W : arena.

(** The hidden variable has the value that [by_zero] prescribes. *)
Definition obeys by_zero e Q :=
  exists2 x, describes W e x (dividend Q) & truth W (zero_divisor Q) e -> e (hidden Q) = by_zero x.

Definition faithful by_zero e Qs := forall Q, List.In Q Qs -> obeys by_zero e Q.

Definition lawful e Qs := all (fun Q => truth W (congruence Q) e) Qs.

Record coherent Qs : Prop := Coherent {
  hidden_spare : {in map hidden Qs, forall v, (v \in spare) && (v \notin constants)};
  faithful_local by_zero e e' :
    {in ground Qs, e =1 e'} -> faithful by_zero e Qs -> faithful by_zero e' Qs;
  faithful_attained by_zero e : exists2 e', variant (map hidden Qs) e e' & faithful by_zero e' Qs;
  faithful_lawful by_zero e : faithful by_zero e Qs -> lawful e Qs;
  lawful_faithful e : lawful e Qs -> exists by_zero, faithful by_zero e Qs }.

Lemma coherent_nil : coherent [::].
Proof. by split=> [//|? ? ? _ _ ? []|by_zero e|//|e _]; [exists e | exists id]. Qed.

Lemma faithful_cons by_zero e Q Qs :
  faithful by_zero e (Q :: Qs) <-> obeys by_zero e Q /\ faithful by_zero e Qs.
Proof. by split=> [all|[? rest] ? [<-|/rest] //]; split=> [|? ?]; apply: all; [left | right]. Qed.

Definition local_to (allowed : seq var) a :=
  forall e e' x, {in allowed, e =1 e'} -> describes W e x a -> describes W e' x a.

(** What the congruence of a new quotient says, if its dividend has the value [x]. *)
Definition agrees_with e (v : var) zero (x : R) Q :=
  forall y, describes W e y (dividend Q) ->
    truth W zero e -> truth W (zero_divisor Q) e -> x = y -> e v = e (hidden Q).

Section NewQuotient.
Variables (v : var) (a : cases) (zero laws : formula) (Qs : seq quotient).
Hypotheses (old : coherent Qs) (is_spare : v \in spare) (fresh : v \notin ground Qs).
Hypotheses (local_a : local_to (ground Qs) a) (local_zero : depends_on (ground Qs) (truth W zero)).
Hypothesis valued : forall by_zero e, faithful by_zero e Qs -> exists x, describes W e x a.
Hypothesis laws_mean : forall by_zero e x, faithful by_zero e Qs -> describes W e x a ->
  truth W laws e <-> forall Q, List.In Q Qs -> agrees_with e v zero x Q.
Hypothesis totals : forall Q, List.In Q Qs -> total (dividend Q).

Let new := Quotient v a zero laws.

Lemma new_attained by_zero e :
  exists2 e', variant (map hidden (new :: Qs)) e e' & faithful by_zero e' (new :: Qs).
Proof.
have [e' near right] := faithful_attained old by_zero e; have [x is_x] := valued right.
have same : {in ground Qs, e' =1 update e' v (by_zero x)}.
  by move=> w used; rewrite update_other //; apply: contraNneq fresh => <-.
exists (update e' v (by_zero x)); first by move=> w /norP[/update_other-> /near].
apply/faithful_cons; split; last exact: faithful_local right.
by exists x; [apply: local_a is_x | rewrite update_same].
Qed.

Lemma new_lawful by_zero e : faithful by_zero e (new :: Qs) -> lawful e (new :: Qs).
Proof.
case/faithful_cons=> -[x /= is_x own] right; rewrite (faithful_lawful old right) andbT.
apply/(laws_mean right is_x) => Q listed y is_y /own-> + ->; have [z is_z other] := right Q listed.
by move/other->; rewrite (describes_unique (totals listed) is_y is_z).
Qed.

Lemma new_faithful e : lawful e (new :: Qs) -> exists by_zero, faithful by_zero e (new :: Qs).
Proof.
case/andP=> /= law_holds /(lawful_faithful old)[by_zero right]; have [x is_x] := valued right.
exists (fun y => if truth W zero e && (x == y) then e v else by_zero y).
apply/faithful_cons; split; first by exists x => //= ->; rewrite eqxx.
move=> Q listed; have [y is_y own] := right Q listed; exists y => // at_zero.
case: andP => [[also /eqP same]|_]; last exact: own.
by rewrite ((laws_mean right is_x).1 law_holds Q listed y).
Qed.

Lemma coherent_cons : coherent (new :: Qs).
Proof.
split; [| |exact: new_attained|exact: new_lawful|exact: new_faithful].
  move=> w /predU1P[->|/(hidden_spare old) //].
  by move: fresh; rewrite is_spare mem_cat => /norP[].
move=> by_zero e e' same /faithful_cons[[x /= is_x own] right].
have earlier : {in ground Qs, e =1 e'} by move=> w used; apply/same/predU1P; right.
apply/faithful_cons; split; last exact: faithful_local right.
by exists x; [apply: local_a is_x | rewrite /= -(local_zero earlier) -same ?mem_head].
Qed.

End NewQuotient.

(** * Soundness *)

Lemma is_function_of_sound allowed a :
  yields W (is_function_of allowed a) (fun is_so => is_so -> total a /\ local_to allowed a).
Proof.
pose local c (is_so : bool) := is_so -> forall e e', {in allowed, e =1 e'} ->
  applies W e c = applies W e' c /\
  forall x, equals e x (case_ratio c) -> equals e' x (case_ratio c).
apply: yields_bind (yields_map (P := local) _) _ => [[guard [n d]] _|each all].
  apply: yields_bind (get_free_sound W _) _ => _ ->; apply: yields_ret.
  rewrite /local !all_cat => /and3P[/allP in_guard /allP in_n /allP in_d] e e' same; split.
    by apply: truth_depends => v /in_guard/same.
  by rewrite /equals /= !(@variables_eval _ _ e e') // => v; [move/in_n/same | move/in_d/same].
apply: yields_ret => /andP[complete passed]; split=> // e e' x same [sound some].
have {all passed each}[moved covers] : (forall c, List.In c (case_list a) -> local c true) /\
    has (applies W e) (case_list a) = has (applies W e') (case_list a).
  elim: all passed => //= c is_so ? ? first _ IH /andP[/first own /IH[rest ->]].
  by rewrite (own _ _ same).1; split=> // d [<- _|/rest].
split=> [c listed|]; last by rewrite -covers.
by have [<- transfer] := moved c listed isT _ _ same; move/(sound c listed)/transfer.
Qed.

Lemma same_call_sound e a zero Q x y : same_call a zero Q ->
  describes W e x a -> describes W e y (dividend Q) -> zero_divisor Q = zero /\ x = y.
Proof.
rewrite /same_call; case: eqP => // -> /andP[complete same] [is_x _] [is_y /(_ complete) some].
split=> //.
elim: (case_list a) (case_list (dividend Q)) same is_x is_y some => [|c cs IH] [|d ds] //=.
case/andP=> /and3P[/eqP guards /(peqb_eval e) tops /(peqb_eval e) bottoms] same is_x is_y.
case/orP=> [active|]; last by apply: IH => // ? ?; [apply: is_x | apply: is_y]; right.
apply: equals_unique (is_y d (or_introl erefl) active); rewrite /equals -tops -bottoms.
by apply: is_x; [left | rewrite /applies guards].
Qed.

Lemma equation_sound e x y a b : describes W e x a -> describes W e y b ->
  yields W (equation a b) (fun f => truth W f e = (x == y)).
Proof.
move=> is_x is_y; apply: yields_bind (cases_compare_sound SEq is_x is_y) _ => equal [low high].
apply: yields_ensure => /eqP same; apply: yields_ret.
by rewrite -subr_eq0; apply/idP/idP; rewrite // same.
Qed.

Lemma law_sound by_zero e v x a zero Q :
  describes W e x a -> obeys by_zero e Q -> total (dividend Q) ->
  yields W (law v a zero Q) (fun f => truth W f e <-> agrees_with e v zero x Q).
Proof.
move=> is_x [y is_y _] complete; apply: yields_bind (equation_sound is_x is_y) _ => alike is_alike.
apply: yields_bind (conjunction_sound W _) _ => same is_same.
apply: yields_bind (negation_sound W _) _ => other is_other.
apply: yields_bind (atom_sound W _ _) _ => equal is_equal.
apply: yields_weaken (disjunction_sound W _) _ => f ->.
rewrite /= is_equal is_other is_same /= is_alike peval_sub !peval_var subr_eq0.
rewrite orbF andbT orbC -implybE.
split=> [law z /(describes_unique complete is_y)<- first second /eqP third|law].
  by apply/eqP/(implyP law)/and3P.
by apply/implyP => /and3P[first second /eqP third]; apply/eqP/(law y).
Qed.

(** * Computations that may hide quotients *)

Definition reading X := seq quotient -> st (X * seq quotient).

Definition plainly X (m : st X) : reading X := fun Qs => let! x := m in ret (x, Qs).

Definition then_read X Y (m : reading X) (k : X -> reading Y) : reading Y :=
  fun Qs => let! '(x, Qs) := m Qs in k x Qs.

Definition assertion := (R -> R) -> point -> Prop.

Definition in_order Qs := coherent Qs /\ forall Q, List.In Q Qs -> total (dividend Q).

(** A Hoare triple, whose assertions hold wherever the hidden variables are faithful. *)
Definition reads X (pre : assertion) (m : reading X) (post : X -> assertion) :=
  forall Qs, in_order Qs -> (forall by_zero e, faithful by_zero e Qs -> pre by_zero e) ->
  yields W (m Qs) (fun outcome => in_order outcome.2 /\ forall by_zero e,
    faithful by_zero e outcome.2 -> faithful by_zero e Qs /\ post outcome.1 by_zero e).

Lemma yields_each X (m : st X) (pre : assertion) (post : X -> assertion) :
  (forall by_zero e, pre by_zero e -> yields W m (fun x => post x by_zero e)) ->
  yields W m (fun x => forall by_zero e, pre by_zero e -> post x by_zero e).
Proof. by move=> each; do 3!apply: yields_all => ?; apply: each. Qed.

Lemma reads_plainly X (pre : assertion) (m : st X) (post : X -> assertion) :
  (forall by_zero e, pre by_zero e -> yields W m (fun x => post x by_zero e)) ->
  reads pre (plainly m) post.
Proof.
move=> /yields_each sound Qs good given; apply: yields_bind sound _ => x each.
by apply: yields_ret; split=> //; auto.
Qed.

Lemma reads_then X Y pre (m : reading X) (k : X -> reading Y) middle post : reads pre m middle ->
  (forall x, reads (fun by_zero e => pre by_zero e /\ middle x by_zero e) (k x) post) ->
  reads pre (then_read m k) post.
Proof.
move=> first second Qs good given.
apply: yields_bind (first Qs good given) _ => -[x next] [still mid].
apply: yields_weaken (second x next still _) _ => [by_zero e /mid[/given] //|outcome [? final]].
by split=> // by_zero e /final[/mid[]].
Qed.

Lemma reads_weaken X (pre pre' : assertion) (m : reading X) (post post' : X -> assertion) :
  reads pre' m post' -> (forall by_zero e, pre by_zero e -> pre' by_zero e) ->
  (forall x by_zero e, post' x by_zero e -> post x by_zero e) -> reads pre m post.
Proof.
move=> sound before after Qs good given; apply: yields_weaken (sound Qs good _) _; first by auto.
by move=> outcome [? final]; split=> // by_zero e /final[? /after].
Qed.

(** Hidden variables do not depend on a bound one. *)
Lemma reads_bound X pre (m : reading X) post v : v \notin constants -> v \notin spare ->
  reads pre m post -> reads pre m (fun x by_zero e => forall r, post x by_zero (update e v r)).
Proof.
move=> not_constant not_spare sound Qs good given.
apply: yields_weaken (sound Qs good given) _ => outcome [still final].
split=> // by_zero e right; split=> [|r]; first exact: (final _ _ right).1.
apply: (proj2 (final _ _ _)); apply: (faithful_local still.1) right => w used.
rewrite update_other //; apply: contraTneq used => ->; rewrite mem_cat (negPf not_constant) orbF.
by apply: contra not_spare => /(hidden_spare still.1)/andP[].
Qed.

Lemma hide_sound (x : (R -> R) -> point -> R) a zero Qs :
  in_order Qs -> total a -> local_to (ground Qs) a ->
  (forall by_zero e, faithful by_zero e Qs -> describes W e (x by_zero e) a) ->
  yields W (hide a zero Qs) (fun outcome => in_order outcome.2 /\ forall by_zero e,
    faithful by_zero e outcome.2 ->
    faithful by_zero e Qs /\ (truth W zero e -> e outcome.1 = by_zero (x by_zero e))).
Proof.
move=> [good totals] complete local is_x; rewrite /hide.
case found: filter => [|Q rest]; last first.
  have /List.filter_In[listed same] : List.In Q (filter (same_call a zero) Qs).
    by rewrite found; left.
  apply: yields_ret; split=> //= by_zero e right; have [y is_y own] := right Q listed.
  by have [<- ->] := same_call_sound same (is_x _ _ right) is_y.
move: (nth _ _ _) => v; apply: yields_bind (get_free_sound W zero) _ => _ ->.
apply: yields_ensure => /and3P[is_spare fresh /allP in_zero].
pose is_law Q f := forall by_zero e y, faithful by_zero e Qs -> describes W e y a ->
  truth W f e <-> agrees_with e v zero y Q.
apply: yields_bind (yields_map (P := is_law) _) _ => [Q listed|laws each].
  apply: yields_all => by_zero; do 2!apply: yields_all => ?; apply: yields_all => right.
  by apply: yields_all => is_y; apply: law_sound is_y (right Q listed) (totals Q listed).
apply: yields_bind (conjunction_sound W _) _ => all_laws is_all.
apply: yields_ret; split; last first.
  move=> by_zero e /faithful_cons[[y /= is_y own] right].
  by rewrite (describes_unique complete (is_x _ _ right) is_y).
split=> [|Q [<-|/totals] //]; apply: coherent_cons => //.
- by move=> e e' same; apply: truth_depends => w /in_zero/same.
- by move=> by_zero e /is_x; exists (x by_zero e).
move=> by_zero e y right is_y; rewrite is_all.
elim: each => //= Q f ? ? /(_ _ _ _ right is_y) first _ rest; rewrite -(rwP andP) first rest.
by split=> [[? others] ? [<-|/others] //|all]; split=> *; apply: all; [left | right].
Qed.

Lemma quotient_of_sound (x y : (R -> R) -> point -> R) a b :
  reads (fun by_zero e => describes W e (x by_zero e) a /\ describes W e (y by_zero e) b)
    (quotient_of a b)
    (fun c by_zero e => describes W e
       (if y by_zero e == 0 then by_zero (x by_zero e) else x by_zero e / y by_zero e) c).
Proof.
move=> Qs good given.
apply: yields_bind (yields_each (pre := fun by_zero e => faithful by_zero e Qs) _) _.
  move=> by_zero e /given[is_x is_y].
  apply: (cases_div_sound (z := if y by_zero e == 0 then by_zero (x by_zero e) else _) is_x is_y).
  by move/negPf->.
move=> partial is_partial; set goal := (post in yields _ _ post).
have unknown : yields W (ret (partial, Qs)) goal.
  by apply: yields_ret; split=> // by_zero e /[dup] /is_partial[].
case: ifP => // _; apply: yields_bind (is_function_of_sound _ a) _ => ground_a local_a.
apply: yields_bind (is_function_of_sound _ b) _ => ground_b local_b.
case: andP => // -[/local_a[total_a {}local_a] /local_b[total_b _]].
apply: yields_bind (yields_each (pre := fun by_zero e => faithful by_zero e Qs) _) _.
  move=> by_zero e /given[_ is_y].
  exact: equation_sound is_y (of_ratio_sound W (equals_poly e pzero)).
move=> zero is_zero.
apply: yields_bind (hide_sound zero good total_a local_a (fun _ _ right => (given _ _ right).1)) _.
move=> [v next] /= [still is_v].
apply: yields_bind (yields_each (pre := fun by_zero e => faithful by_zero e next) _) _.
  move=> by_zero e /is_v[right own]; apply: or_else_sound (is_partial _ _ right).2 _.
  by rewrite total_a total_b negbK => /[dup] vanishes ->; rewrite own // (is_zero _ _ right) peval0.
by move=> whole is_whole; apply: yields_ret; split=> // by_zero e /[dup] /is_v[? _] /is_whole.
Qed.

End Quotients.
