(** A real algebraic point, built a coordinate at a time, and exact signs at it. Rational
    coordinates are substituted, and a polynomial in which none is left is called specialised. *)
From Coq Require Import BinNums.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Lazy Fractions Isolation Euclid Tower.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Sample.
Context {Int : Integers}.
Implicit Types (p q : mpoly) (e : point).

(** The step's table. *)
Variable polynomials : local -> result mpoly.

Record sample := Sample {
  (** The number of coordinates, which is the variable of the line above. *)
  level : nat;
  algebraic : tower;
  rational : var -> option fraction;
  (** A polynomial of the table, with the rational coordinates put in. *)
  specialise : local -> result mpoly;
  (** The sign of a polynomial of the table. *)
  sign_at : local -> result signs }.

(** The sign of a specialised polynomial. *)
Definition sign (s : sample) : mpoly -> result signs := tower_sign (algebraic s).

(** Puts in coordinate [v], if that is rational. *)
Definition put_coordinate (s : sample) v p :=
  if rational s v is Some x then at_fraction v x p else p.

(** A polynomial of the table on the line above the sample: specialised and trimmed. *)
Definition restrict (s : sample) (id : local) : result mpoly :=
  let? p := specialise s id in trim (sign s) (level s) p.

Definition origin := Sample 0 [::] (fun _ => None) polynomials (fun _ => Err Misplaced).

(** The polynomials among [zeros] are known to vanish at the new sample. *)
Definition push (base : sample) t rational specialise (zeros : local -> bool) : sample :=
  let v := level base in
  let signs := remember (fun id =>
    if zeros id then Ok SEq else let? p := specialise id in tower_sign t p) in
  Sample v.+1 t rational specialise (fun id =>
    let? p := polynomials id in
    if below v p then sign_at base id else require below v.+1 p else Misplaced in recall signs id).

Definition push_rational (base : sample) (x : fraction) : (local -> bool) -> sample :=
  let v := level base in
  let specialised := remember (fun id => let? p := specialise base id in Ok (at_fraction v x p)) in
  push base (algebraic base) (fun w => if w == v then Some x else rational base w)
       (recall specialised).

Definition push_algebraic (base : sample) (x : number) : (local -> bool) -> sample :=
  push base (extend (algebraic base) (level base) x) (rational base) (specialise base).

(** * Correctness *)

(** Above the first [n] coordinates of [e], [q] is a positive multiple of [p]. *)
Definition stands_for n e q p :=
  (forall k, below k p -> below k q) /\
  exists2 c, 0 < c & forall e', agree n e e' -> peval e' q = c * peval e' p.

(** The sample is the first coordinates of [e]. *)
Record represents (s : sample) e : Prop := Represents {
  algebraic_sound : forall e', agree (level s) e e' -> locates e' (algebraic s);
  rational_sound : forall v x, rational s v = Some x ->
    [/\ (v < level s)%N, well_formed x & e v = fvalue x];
  specialise_sound : forall id, sure (specialise s id) (fun q =>
    exists2 p, polynomials id = Ok p & stands_for (level s) e q p);
  sign_at_sound : forall id, sure (sign_at s id) (fun found =>
    exists p, [/\ polynomials id = Ok p, below (level s) p & found = sign_of (peval e p)]) }.

Lemma stands_for_refl n e p : stands_for n e p p.
Proof. by split=> //; exists 1 => [|? _]; rewrite ?ltr01 ?mul1r. Qed.

Lemma stands_for_agree n n' e e' q p :
  (n <= n')%N -> agree n e e' -> stands_for n e q p -> stands_for n' e' q p.
Proof.
move=> more same [low [c c0 multiple]]; split=> //; exists c => // e'' same'.
by apply: multiple => v early; rewrite same // same' // (leq_trans early).
Qed.

Lemma agree_update n e x : agree n e (update e n x).
Proof. by move=> v early; rewrite update_other // ltn_eqF. Qed.

Lemma stands_for_along n e q p :
  stands_for n e q p -> exists2 c, 0 < c & along e n q = c *: along e n p.
Proof.
case=> _ [c c0 multiple]; exists c => //; apply: alongP => x.
by rewrite hornerZ along_horner; apply/multiple/agree_update.
Qed.

Lemma origin_represents e : represents origin e.
Proof.
split=> // [? _|id p listed]; first exact: locates_nil.
by exists p => //; apply: stands_for_refl.
Qed.

Lemma represents_agree s e e' : represents s e -> agree (level s) e e' -> represents s e'.
Proof.
case=> located values specialised signs same; split.
- by move=> e'' same'; apply: located => v early; rewrite same ?same'.
- by move=> v x /values[early ? <-]; rewrite same.
- by move=> id q /specialised[p ? /(stands_for_agree (leqnn _) same)]; exists p.
by move=> id found /signs[p [? low ->]]; exists p; rewrite (below_eval low same).
Qed.

Lemma represents_locates s e : represents s e -> locates e (algebraic s).
Proof. by move/algebraic_sound; apply. Qed.

Theorem sign_sound s e : represents s e -> tells_signs (sign s) e.
Proof. by move/represents_locates/tower_sign_sound. Qed.

Lemma put_coordinate_sound s e v p : represents s e ->
  (forall k, below k p -> below k (put_coordinate s v p)) /\
  exists2 c, 0 < c & forall e', e' v = e v -> peval e' (put_coordinate s v p) = c * peval e' p.
Proof.
move=> /rational_sound/(_ v); rewrite /put_coordinate.
case: rational => [x /(_ _ erefl)[_ good ->]|_].
  split=> [k|]; first exact: below_at_fraction.
  have [c c0 multiple] := at_fraction_eval v p good.
  by exists c => // e' same; rewrite multiple -same update_id.
by split=> //; exists 1 => [|? _]; rewrite ?ltr01 ?mul1r.
Qed.

Lemma restrict_sound s e id : represents s e -> sure (restrict s id) (fun q =>
  trimmed e (level s) q /\ exists2 p, polynomials id = Ok p &
  exists2 c, 0 < c & along e (level s) q = c *: along e (level s) p).
Proof.
move=> at_e; apply: sure_bind (specialise_sound at_e (id := id)) _ => q [p listed].
move=> /stands_for_along multiple r /(trim_sound (sign_sound at_e))[tight ->].
by split=> //; exists p.
Qed.

(** * Adding a coordinate *)

Definition vanish e (zeros : local -> bool) :=
  forall id p, zeros id -> polynomials id = Ok p -> peval e p = 0.

Lemma push_represents base e t values specialised zeros (n := (level base).+1) :
  represents base e -> vanish e zeros -> (forall e', agree n e e' -> locates e' t) ->
  (forall v x, values v = Some x -> [/\ (v < n)%N, well_formed x & e v = fvalue x]) ->
  (forall id, sure (specialised id) (fun q =>
     exists2 p, polynomials id = Ok p & stands_for n e q p)) ->
  represents (push base t values specialised zeros) e.
Proof.
move=> at_e vanishing located known stands; split=> //= id.
case listed: (polynomials id) => [p|//] /=; case: ifP => [low|_].
  move=> found /(sign_at_sound at_e)[q []]; rewrite listed => -[<-] _ ->.
  by exists p; split=> //; apply: ltnW.
apply: sure_require => low; rewrite recall_remember; case: ifP => [zero|_].
  by apply: sure_ok; exists p; rewrite (vanishing id) ?sign_of0.
apply: sure_bind (stands id) _ => q []; rewrite listed => _ [<-] [_ [c c0 multiple]].
move=> found /(tower_sign_sound (located e (fun _ _ => erefl)))->.
by exists p; rewrite multiple ?sign_of_pmul.
Qed.

Lemma push_rational_represents base e x zeros (e' := update e (level base) (fvalue x)) :
  represents base e -> well_formed x -> vanish e' zeros ->
  represents (push_rational base x zeros) e'.
Proof.
move=> /represents_agree/(_ (@agree_update _ e (fvalue x))); rewrite -/e' => at_e good vanishing.
have is_x : e' (level base) = fvalue x by apply: update_same.
apply: push_represents => // [e'' same|v y|id].
- by apply: (algebraic_sound at_e) => v /ltnW/same.
- by case: eqP => [-> [<-] //|_ /(rational_sound at_e)[/ltnW]].
rewrite recall_remember; apply: sure_bind (specialise_sound at_e (id := id)) _.
move=> q [p listed [low [c c0 multiple]]]; apply: sure_ok; exists p => //.
split=> [k /low|]; first exact: below_at_fraction.
have [d d0 put] := at_fraction_eval (level base) q good; exists (d * c); first exact: mulr_gt0.
by move=> e'' same; rewrite put -is_x same // update_id multiple ?mulrA // => v /ltnW/same.
Qed.

Lemma denotes_agree v e e' x y : agree v e e' -> denotes e v x y -> denotes e' v x y.
Proof.
move=> same [[low lead]]; rewrite /denotes /trimmed -(below_eval (leading_below low) same).
suff -> : along e' v (defining x) = along e v (defining x) by [].
apply: alongP => z; rewrite along_horner; apply: (below_eval low) => w.
by rewrite /update ltnS leq_eqVlt; case: eqP => //= _ /same.
Qed.

Lemma push_algebraic_represents base e x y zeros (e' := update e (level base) y) :
  represents base e -> denotes e (level base) x y -> vanish e' zeros ->
  represents (push_algebraic base x zeros) e'.
Proof.
move=> /represents_agree/(_ (@agree_update _ e y)); rewrite -/e' => at_e is_x vanishing.
apply: push_represents => // [e'' same|v z /(rational_sound at_e)[/ltnW] //|id q].
  apply: locates_extend; first by apply: (algebraic_sound at_e) => v /ltnW/same.
  rewrite -same // /e' update_same; apply: denotes_agree is_x => v early.
  by rewrite -same 1?ltnW //; apply: agree_update.
by case/(specialise_sound at_e) => p ? stands; exists p => //; apply: stands_for_agree stands.
Qed.

End Sample.
