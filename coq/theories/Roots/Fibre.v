(** One fibre of a line: a polynomial over the sample has a root at each listed place, and no more
    roots than places. *)
From Coq Require Import BinNums.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Integers Polynomial Coefficients Certificate.
From Certqe Require Import Fractions Isolation Euclid Tower Sample Images SturmSequence Places.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Fibre.
Context {Int : Integers}.
Implicit Types (p f d : mpoly).
Variables (polynomials : local -> result mpoly) (s : sample).
Notation v := (level s).

(** A divisor or a member of a Sturm sequence, whose leading coefficient must not vanish. *)
Definition helper (id : local) : result mpoly :=
  let? p := polynomials id in
  require below v.+1 p else Misplaced in
  let? d := specialise s id in
  let? lead := sign s (leading v d) in
  require lead != SEq else Misplaced in Ok d.

Definition check_divides d f : result unit :=
  let? r := remainder (sign s) v f d in guard (is_zero r) NotADivisor.

Definition without_repeated f (repeated : option local) : result mpoly :=
  if repeated is Some id then
    let? d := helper id in
    let? _ := check_divides d f in
    let? _ := check_divides d (derivative v f) in
    let? q := or_fail NotADivisor (quotient v f d) in trim (sign s) v q
  else Ok f.

(** The polynomial whose signs show the root. *)
Definition witness f (root : listed_root) : result mpoly :=
  if root is RootOf id _ _ then helper id else Ok f.

Definition divisor_of (root : listed_root) := if root is RootOf id _ _ then Some id else None.

Definition check_root f (root : listed_root) : result unit :=
  let? g := witness f root in
  let? found :=
    if root is RootAt x then let? there := sign_above (sign s) v g x in Ok (there == SEq)
    else changes_sign (sign s) v g (low_end root) (high_end root) in
  guard found NotARoot.

Definition counts_at_most f (count : root_count) (listed : nat) : result bool :=
  match count with
  | ByDegree => Ok (degree v f <= listed)%N
  | Descartes cuts =>
      descartes (fun stage => coefficient_balls (algebraic s) stage v f) stages cuts listed
  | Sturm ids =>
      let? rest := try_map helper ids in
      let? roots := sturm (sign s) v f rest in Ok (ileb roots (of_nat listed))
  end.

Definition check_roots f (roots : seq listed_root) (count : root_count) : result unit :=
  let? _ := try_all (fun id => let? d := helper id in check_divides d f)
                    (undup (pmap divisor_of roots)) in
  let? _ := try_all (check_root f) roots in
  let? complete := counts_at_most f count (size roots) in
  guard complete RootsLeftOut.

(** * Correctness *)

Variable e : point.
Hypothesis at_e : represents polynomials s e.
Notation over := (along e v).

Let exact := sign_sound at_e.

Definition usable f := trimmed e v f /\ ~~ is_zero f.

Lemma helper_sound id : sure (helper id) usable.
Proof.
apply: sure_bind (sure_self (m := polynomials id)) _ => p listed; apply: sure_require => low.
apply: sure_bind (specialise_sound at_e (id := id)) _ => d []; rewrite listed => _ [<-] [keeps _].
apply: sure_bind (@exact _) _ => _ ->; apply: sure_require; rewrite sign_of_eq0 => lead.
exact: sure_ok (trimmed_by_lead (keeps _ low) lead).
Qed.

Lemma check_divides_sound d f : usable d -> below v.+1 f ->
  sure (check_divides d f) (fun _ => over d %| over f).
Proof.
case=> tight nonzero low; apply: sure_bind (remainder_sound exact low tight nonzero) _.
move=> r [tight_r [c c0 is_r]] _ /sure_guard.
by rewrite -(trimmed_eq0 tight_r) is_r scaler_eq0 (negPf c0).
Qed.

Lemma without_repeated_sound f repeated : usable f ->
  sure (without_repeated f repeated) (fun g => usable g /\ root (over g) =1 root (over f)).
Proof.
case: repeated => [id [tight nonzero]|?]; last exact: sure_ok.
have f0 : over f != 0 by rewrite trimmed_eq0.
apply: sure_bind (@helper_sound id) _ => d good.
apply: sure_bind (check_divides_sound good tight.1) _ => _ divides.
apply: sure_bind (check_divides_sound good (below_derivative v tight.1)) _ => _.
rewrite along_derivative => repeats; apply: sure_bind (sure_or_fail (x := _)) _ => q.
case/(quotient_sound tight.1 good.1 good.2 divides) => c c0 product g.
case/(trim_sound exact) => tight_g is_g.
rewrite /usable -(trimmed_eq0 tight_g) is_g; split; last exact: root_without_repeated product.
by split=> //; apply: contra_eq_neq product => ->; rewrite mulr0 eq_sym scaler_eq0 negb_or c0.
Qed.

(** [f] is zero at the point, or has a divisor that changes sign across the interval. *)
Definition shown f (a : listed_root) :=
  if is_point a then is_true (root (over f) (fvalue (low_end a)))
  else exists g, [/\ witness f a = Ok g, usable g, over g %| over f
                   & (over g).[fvalue (low_end a)] * (over g).[fvalue (high_end a)] < 0].

Lemma check_root_sound f a : usable f -> proper_place a ->
  (forall id, divisor_of a = Some id -> sure (helper id) (fun d => over d %| over f)) ->
  sure (check_root f a) (fun _ => shown f a).
Proof.
move=> good /and3P[good_low good_high _] divides; rewrite /check_root /shown.
case is_g: witness => [g|//] /=.
have [usable_g divisor] : usable g /\ over g %| over f.
  case: (a) is_g divides => [? [<-]|? ? [<-]|id _ _] /=; rewrite ?dvdpp //.
  by move=> is_g /(_ _ erefl _ is_g); split=> //; apply: helper_sound is_g.
case: (a) good_low good_high => [x|low high|id low high] /= good_low good_high.
  case there: sign_above => [sgn|//] /= _ /sure_guard.
  by rewrite (sign_above_sound exact good_low there) sign_of_eq0; apply: root_dvdp.
all: apply: sure_bind (changes_sign_sound exact good_low good_high) _ => _ -> _ /sure_guard.
all: by exists g.
Qed.

Lemma counts_at_most_sound f count listed : usable f ->
  sure (counts_at_most f count listed) (fun few => few -> at_most listed (over f)).
Proof.
case=> tight nonzero; case: count => [|cuts|ids] /=.
- apply: sure_ok => few; apply: at_most_size; first by rewrite trimmed_eq0.
  exact: leq_trans (size_along _ _ _) _.
- apply: descartes_sound => stage bs.
  exact: coefficient_balls_sound (represents_locates at_e) tight.1.
apply: sure_bind (sure_try_map (fun id _ => @helper_sound id)) _ => rest each.
have low : all (below v.+1) rest by elim: each => //= ? d ? ds [[-> _] _].
apply: sure_bind (sturm_sound (listed := listed) exact tight nonzero low) _ => count few.
by apply: sure_ok; rewrite ilebE ival_nat.
Qed.

Theorem check_roots_sound f roots count :
  usable f -> (forall a, List.In a roots -> proper_place a) ->
  sure (check_roots f roots count)
       (fun _ => at_most (size roots) (over f) /\ forall a, List.In a roots -> shown f a).
Proof.
move=> good proper; apply: sure_bind (sure_try_all (xs := _)) _ => _ divisors.
apply: sure_bind (sure_try_all (xs := _)) _ => _ each.
apply: sure_bind (counts_at_most_sound good) _ => few complete _ /sure_guard/complete.
split=> // a listed.
apply: check_root_sound (good) (proper _ listed) _ _ (each _ listed) => id named d is_d.
have /InP/divisors : id \in undup (pmap divisor_of roots).
  rewrite mem_undup; elim: (roots) listed => //= b rest IH [->|/IH].
    by rewrite named mem_head.
  by case: divisor_of => //= ? ?; apply: mem_behead.
by rewrite is_d; apply: check_divides_sound (helper_sound is_d) good.1.1 _.
Qed.

End Fibre.
