(** A real term as a list of cases, each a guard and a fraction of polynomials. Where no guard
    holds, its value is not known. The operations must give the very polynomials that the solver's
    reader gives, or no certificate would be about the problem. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring.
From Certqe Require Import Points Result Signs Integers Polynomial Division Certificate.
From Certqe Require Import Constructors Bounds.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition max_cases := (128 * 128)%N.

Section Cases.
Context {Int : Integers}.

Record ratio := Ratio { top : mpoly; bottom : mpoly }.
Record case := Case { case_guard : formula; case_ratio : ratio }.

(** With [total], the guards are known to cover every point. *)
Record cases := Cases { case_list : seq case; total : bool }.

Implicit Types (r s : ratio) (c d : case) (cs ds : seq case) (a b : cases) (x y z : R).

(** * Fractions *)

Definition ratio_opp r := Ratio (popp (top r)) (bottom r).
Definition ratio_mul r s := Ratio (pmul (top r) (top s)) (pmul (bottom r) (bottom s)).

(** A denominator that divides the other is not multiplied in again. *)
Definition ratio_add r s :=
  if divide (bottom r) (bottom s) is Some k then Ratio (padd (pmul (top s) k) (top r)) (bottom r)
  else if divide (bottom s) (bottom r) is Some k
  then Ratio (padd (pmul (top r) k) (top s)) (bottom s)
  else Ratio (padd (pmul (top r) (bottom s)) (pmul (top s) (bottom r)))
             (pmul (bottom r) (bottom s)).

(** A polynomial that has one of these signs exactly where the fraction has. *)
Definition cleared (signs : signs) r :=
  if (signs == signs_opp signs) || (evident_signs (bottom r) == SGt) then top r
  else pmul (top r) (bottom r).

(** * Lists of cases *)

Definition collect (job : case -> st (seq case)) cs : st (seq case) :=
  let! lists := st_map job cs in
  let all := flatten lists in ensure (size all <= max_cases)%N else TooLarge in ret all.

Definition contradictory (guard : formula) : st bool :=
  let! conjuncts := operands And guard in
  let! negated := st_map negation conjuncts in ret (has (mem conjuncts) negated).

Definition pair_up (operation : ratio -> ratio -> ratio) c d : st (seq case) :=
  let! guard := conjunction [:: case_guard c; case_guard d] in
  let! absurd := contradictory guard in
  ret (if absurd then [::] else [:: Case guard (operation (case_ratio c) (case_ratio d))]).

Definition pairs operation cs ds := collect (fun c => collect (pair_up operation c) ds) cs.

Definition restrict (condition : formula) c : st (seq case) :=
  let! guard := conjunction [:: condition; case_guard c] in
  ret (if guard == FALSE then [::] else [:: Case guard (case_ratio c)]).

Definition within condition := collect (restrict condition).

Definition invert c : st (seq case) :=
  let: Case guard (Ratio n d) := c in
  let! defined := atom n SNe in
  if defined == FALSE then ret [::]
  else let! guard := conjunction [:: guard; defined] in ret [:: Case guard (Ratio d n)].

(** The term has a value, with one of these signs. *)
Definition surely signs cs : st formula :=
  let! each := st_map (fun c =>
    let! has := atom (cleared signs (case_ratio c)) signs in
    conjunction [:: case_guard c; has]) cs in
  disjunction each.

(** * Terms *)

Definition of_ratio r := Cases [:: Case TRUE r] true.
Definition of_variable v := of_ratio (Ratio (pvar v) pone).

Definition combine operation a b : st cases :=
  let! cs := pairs operation (case_list a) (case_list b) in ret (Cases cs (total a && total b)).

Definition cases_opp a :=
  Cases [seq Case (case_guard c) (ratio_opp (case_ratio c)) | c <- case_list a] (total a).

Definition cases_add := combine ratio_add.
Definition cases_sub a b := cases_add a (cases_opp b).
Definition cases_mul := combine ratio_mul.

Fixpoint cases_pow a (exponent : nat) : st cases :=
  match exponent with
  | 0 => combine (fun _ _ => Ratio pone pone) a a
  | 1 => ret a
  | less.+1 => let! power := cases_pow a less in cases_mul power a
  end%N.

Definition never_zero c := ~~ has_zero (evident_signs (top (case_ratio c))).

(** It has no value where the divisor is zero. *)
Definition cases_div a b : st cases :=
  let! inverse := collect invert (case_list b) in
  let! cs := pairs ratio_mul (case_list a) inverse in
  ret (Cases cs [&& total a, total b & all never_zero (case_list b)]).

(** The term, with the value of a variable where it has none. *)
Definition or_else a (v : var) : st cases :=
  let! defined := disjunction (map case_guard (case_list a)) in
  let! undefined := negation defined in
  let! rest := within undefined (case_list (of_variable v)) in
  ret (Cases (case_list a ++ rest) true).

Definition cases_select (condition : bounds) a b : st cases :=
  let! otherwise := negation (upper condition) in
  let! yes := within (lower condition) (case_list a) in
  let! no := within otherwise (case_list b) in
  ret (Cases (yes ++ no) [&& total a, total b & lower condition == upper condition]).

(** [a - b] has one of these signs. *)
Definition cases_compare signs a b : st bounds :=
  let! difference := cases_sub a b in
  let! l := surely signs (case_list difference) in
  if total difference then ret (exactly l) else
  let! refuted := surely (signs_not signs) (case_list difference) in
  let! u := negation refuted in ret (Bounds l u).

(** The greater of two terms if [order] is [SGe], the lesser if it is [SLe]. *)
Definition cases_extreme order a b : st cases :=
  let! first := cases_compare order a b in cases_select first a b.

(** * Soundness, at one point *)

Variables (W : arena) (e : point).

Definition equals x r := peval e (bottom r) != 0 /\ peval e (top r) = x * peval e (bottom r).

Lemma equals_unique x y r : equals x r -> equals y r -> x = y.
Proof. by move=> [nonzero is_x] [_]; rewrite is_x => /(mulIf nonzero). Qed.

Lemma equals_poly p : equals (peval e p) (Ratio p pone).
Proof. by rewrite /equals /= peval1 mulr1 oner_neq0. Qed.

Lemma ratio_opp_sound x r : equals x r -> equals (- x) (ratio_opp r).
Proof. by rewrite /equals /= peval_opp mulNr => -[? ->]. Qed.

Lemma ratio_mul_sound x y r s : equals x r -> equals y s -> equals (x * y) (ratio_mul r s).
Proof. by rewrite /equals /= !peval_mul mulrACA => -[? ->] [? ->]; rewrite mulf_neq0. Qed.

Lemma ratio_add_sound x y r s : equals x r -> equals y s -> equals (x + y) (ratio_add r s).
Proof.
move=> [r0 is_x] [s0 is_y]; rewrite /ratio_add /equals.
case first: divide => [k|]; last case second: divide => [k|];
  rewrite /= peval_add !peval_mul is_x is_y ?mulf_neq0 //; split=> //.
- by rewrite (divide_sound first); ring.
- by rewrite (divide_sound second); ring.
by ring.
Qed.

Lemma cleared_sound signs x r :
  equals x r -> has_sign signs (peval e (cleared signs r)) = has_sign signs x.
Proof.
move=> [nonzero is_x]; have positive k : 0 < k -> has_sign signs (x * k) = has_sign signs x.
  by move=> k0; rewrite !has_signE sign_of_mul (sign_of_gt0 k0); case: sign_ofP.
rewrite /cleared; case: orP => [[/eqP even|/eqP evident]|_].
- rewrite is_x mulrC has_sign_scale //; congr has_sign.
  by case: sign_ofP nonzero => [||] => [_ _|->|_ _]; rewrite ?eqxx //; case: (signs) even.
- by rewrite is_x positive //; have := evident_signs_sound (bottom r) e; rewrite evident.
by rewrite peval_mul is_x -mulrA positive // -expr2 exprn_even_gt0.
Qed.

Definition applies c := truth W (case_guard c) e.

(** The fraction of each case that applies satisfies [P], and if [covered], some case applies. *)
Definition guarded (P : ratio -> Prop) (covered : bool) cs :=
  (forall c, List.In c cs -> applies c -> P (case_ratio c)) /\ (covered -> has applies cs).

Definition describes x a := guarded (equals x) (total a) (case_list a).

Lemma guarded_weaken (P Q : ratio -> Prop) (covered less : bool) cs :
  guarded P covered cs -> (forall r, P r -> Q r) -> (less -> covered) -> guarded Q less cs.
Proof. by move=> [each some] PQ implied; split; auto. Qed.

Lemma guarded_nil P (covered : bool) : ~~ covered -> guarded P covered [::].
Proof. by case: covered. Qed.

Lemma guarded_one (P : ratio -> Prop) (covered : bool) c :
  (applies c -> P (case_ratio c)) -> (covered -> applies c) -> guarded P covered [:: c].
Proof. by move=> sound some; split=> [? [<-|]|/some /= ->]. Qed.

Lemma guarded_cat P first second cs ds :
  guarded P first cs -> guarded P second ds -> guarded P (first || second) (cs ++ ds).
Proof.
move=> [left some] [right other]; split=> [c /(List.in_app_or cs ds)[/left|/right] //|].
by rewrite has_cat => /orP[/some->|/other->]; rewrite ?orbT.
Qed.

Lemma some_case cs (test : pred case) : has test cs -> exists2 c, List.In c cs & test c.
Proof.
elim: cs => //= c cs IH /orP[passes|/IH[d listed passes]]; first by exists c; first left.
by exists d; first right.
Qed.

Lemma describes_unique x y a : total a -> describes x a -> describes y a -> x = y.
Proof.
move=> complete [is_x /(_ complete)/some_case[c listed active]] [is_y _].
exact: equals_unique (is_x c listed active) (is_y c listed active).
Qed.

(** If a job keeps every case that applies, where [wanted], then so does [collect]. *)
Lemma collect_sound P Q (covered wanted : bool) job cs : guarded P covered cs ->
  (forall c, List.In c cs -> (applies c -> P (case_ratio c)) ->
     yields W (job c) (guarded Q (applies c && wanted))) ->
  yields W (collect job cs) (guarded Q (covered && wanted)).
Proof.
move=> [sound some] each.
apply: yields_bind (yields_map (fun c listed => each c listed (sound c listed))) _ => lists all.
apply: yields_ensure => _; apply: yields_ret.
apply: (@guarded_weaken Q Q (has applies cs && wanted)) => //; last by case/andP=> /some->.
by elim: all => //= c ds ? ? first _ rest; rewrite andb_orl; apply: guarded_cat.
Qed.

Lemma contradictory_sound guard :
  yields W (contradictory guard) (fun absurd => absurd -> ~~ truth W guard e).
Proof.
apply: yields_bind (operands_sound W And guard) _ => conjuncts /(_ e) /= <-.
apply: yields_bind (yields_map (fun f _ => negation_sound W f)) _ => negated each.
apply: yields_ret => /hasP[g is_negated is_conjunct]; apply/negP => /[dup] /allP/(_ g is_conjunct).
elim: each is_negated => //= f h ? ? is_h _ IH /predU1P[->|/IH rest /rest absurd /andP[] //].
by rewrite is_h => /negPf->.
Qed.

Lemma pairs_sound (P Q S : ratio -> Prop) first second operation cs ds :
  guarded P first cs -> guarded Q second ds -> (forall r s, P r -> Q s -> S (operation r s)) ->
  yields W (pairs operation cs ds) (guarded S (first && second)).
Proof.
move=> Pcs Qds right; apply: collect_sound Pcs _ => c _ Pc; rewrite andbC.
apply: collect_sound Qds _ => d _ Qd.
apply: yields_bind (conjunction_sound W _) _ => guard /(_ e); rewrite /= andbT andbC => both.
apply: yields_bind (contradictory_sound guard) _ => absurd refuted; apply: yields_ret.
case: absurd refuted => [/(_ isT)|_]; first by rewrite both; apply: guarded_nil.
by apply: guarded_one; rewrite /applies /= both // => /andP[/Qd ? /Pc ?]; apply: right.
Qed.

Lemma within_sound P covered condition cs : guarded P covered cs ->
  yields W (within condition cs)
    (guarded (fun r => truth W condition e /\ P r) (covered && truth W condition e)).
Proof.
move=> Pcs; apply: collect_sound Pcs _ => c _ Pc.
apply: yields_bind (conjunction_sound W _) _ => guard /(_ e); rewrite /= andbT andbC => both.
apply: yields_ret; case: eqP => [absurd|_].
  by apply: guarded_nil; rewrite -both absurd truth_constant.
by apply: guarded_one; rewrite /applies /= both // => /andP[/Pc].
Qed.

Lemma surely_sound signs x a : describes x a ->
  yields W (surely signs (case_list a))
    (fun f => truth W f e = has applies (case_list a) && has_sign signs x).
Proof.
case=> sound _; pose holds c f := truth W f e = applies c && has_sign signs x.
apply: yields_bind (yields_map (P := holds) _) _ => [c /sound is_x|each all].
  apply: yields_bind (atom_sound W _ _) _ => f is_f.
  apply: yields_weaken (conjunction_sound W _) _ => g /(_ e); rewrite /holds /= andbT is_f => ->.
  by apply: andb_id2l => /is_x/cleared_sound.
apply: yields_weaken (disjunction_sound W _) _ => f ->.
by elim: all => //= c g ? ? -> _ ->; rewrite andb_orl.
Qed.

Lemma of_ratio_sound x r : equals x r -> describes x (of_ratio r).
Proof. by move=> is_x; apply: guarded_one; rewrite // /applies truth_constant. Qed.

Lemma of_variable_sound v : describes (e v) (of_variable v).
Proof. by apply: of_ratio_sound; rewrite -(peval_var e v); apply: equals_poly. Qed.

Lemma combine_sound x y z operation a b : describes x a -> describes y b ->
  (forall r s, equals x r -> equals y s -> equals z (operation r s)) ->
  yields W (combine operation a b) (describes z).
Proof.
move=> is_x is_y right; apply: yields_bind (pairs_sound is_x is_y right) _ => cs sound.
exact: yields_ret.
Qed.

Lemma cases_opp_sound x a : describes x a -> describes (- x) (cases_opp a).
Proof.
move=> [sound some]; split; last by rewrite /= has_map.
by move=> _ /List.in_map_iff[c [<- /sound is_x]] /is_x/ratio_opp_sound.
Qed.

Lemma cases_add_sound x y a b :
  describes x a -> describes y b -> yields W (cases_add a b) (describes (x + y)).
Proof. by move=> is_x is_y; apply: combine_sound is_x is_y _; apply: ratio_add_sound. Qed.

Lemma cases_sub_sound x y a b :
  describes x a -> describes y b -> yields W (cases_sub a b) (describes (x - y)).
Proof. by move=> is_x /cases_opp_sound; apply: cases_add_sound. Qed.

Lemma cases_mul_sound x y a b :
  describes x a -> describes y b -> yields W (cases_mul a b) (describes (x * y)).
Proof. by move=> is_x is_y; apply: combine_sound is_x is_y _; apply: ratio_mul_sound. Qed.

Lemma cases_pow_sound x a exponent :
  describes x a -> yields W (cases_pow a exponent) (describes (x ^+ exponent)).
Proof.
move=> is_x; elim: exponent => [|[_|n IH]]; [|exact: yields_ret|].
  by apply: (combine_sound is_x is_x) => *; rewrite expr0 -(peval1 e); apply: equals_poly.
by apply: yields_bind IH _ => power is_power; rewrite exprSr; apply: cases_mul_sound.
Qed.

Lemma invert_sound y c : (applies c -> equals y (case_ratio c)) ->
  yields W (invert c) (guarded (fun r => y != 0 /\ equals y^-1 r) (applies c && (y != 0))).
Proof.
case: c => guard [n d] is_y.
apply: yields_bind (atom_sound W _ _) _ => defined /(_ e) /= is_defined.
have both : truth W guard e && truth W defined e = truth W guard e && (y != 0).
  by apply: andb_id2l => /is_y[/= d0]; rewrite is_defined => ->; rewrite mulf_eq0 (negPf d0) orbF.
case: eqP => [absurd|_].
  by apply/yields_ret/guarded_nil; rewrite -both absurd truth_constant andbF.
apply: yields_bind (conjunction_sound W _) _ => g /(_ e); rewrite /= andbT both => is_g.
apply/yields_ret/guarded_one; rewrite /applies /= is_g // => /andP[/is_y[/= d0 is_n] y0].
by rewrite /equals /= is_n mulKf ?mulf_neq0.
Qed.

Lemma never_zero_sound y b : describes y b -> total b -> all never_zero (case_list b) -> y != 0.
Proof.
move=> [sound some] /some/some_case[c listed active]; have [_] := sound c listed active.
move=> is_top /List.forallb_forall/(_ c listed); apply: contraTneq => y0.
have := evident_signs_sound (top (case_ratio c)) e.
by rewrite is_top y0 mul0r has_signE sign_of0 /never_zero; case: evident_signs.
Qed.

(** [z] is the quotient, or anything if the divisor is zero. *)
Lemma cases_div_sound x y z a b : describes x a -> describes y b -> (y != 0 -> z = x / y) ->
  yields W (cases_div a b) (fun quotient => describes z quotient /\
    guarded (equals z) [&& total a, total b & y != 0] (case_list quotient)).
Proof.
move=> is_x is_y is_z.
apply: yields_bind (collect_sound is_y (fun c _ => @invert_sound y c)) _ => inverse is_inverse.
apply: yields_bind (pairs_sound (S := equals z) is_x is_inverse _) _ => [r s|cs sound].
  by move=> + [/is_z->]; apply: ratio_mul_sound.
apply: yields_ret; split=> //; apply: (guarded_weaken sound) => //=.
by case/and3P=> -> /[dup] + ->; apply: never_zero_sound.
Qed.

Lemma or_else_sound z (covered : bool) a v :
  guarded (equals z) covered (case_list a) -> (~~ covered -> e v = z) ->
  yields W (or_else a v) (describes z).
Proof.
move=> [sound some] fallback; apply: yields_bind (disjunction_sound W _) _ => defined is_defined.
apply: yields_bind (negation_sound W _) _ => undefined /(_ e).
rewrite is_defined has_map -/(has applies _) => is_undefined.
apply: yields_bind (within_sound undefined (of_variable_sound v)) _ => rest.
rewrite is_undefined /= => is_rest; apply: yields_ret.
rewrite /describes /= -(orbN (has applies (case_list a))); apply: guarded_cat => //.
by apply: (guarded_weaken is_rest) => // r [/(contra some)/fallback->].
Qed.

Lemma cases_select_sound (C : bool) x y condition a b :
  between W e C condition -> describes x a -> describes y b ->
  yields W (cases_select condition a b) (describes (if C then x else y)).
Proof.
move=> [low high] is_x is_y; apply: yields_bind (negation_sound W _) _ => otherwise negated.
apply: yields_bind (within_sound _ is_x) _ => yes is_yes.
apply: yields_bind (within_sound _ is_y) _ => no; rewrite negated => is_no.
apply/yields_ret/(guarded_weaken (P := equals (if C then x else y))).
- apply: guarded_cat; first by apply: guarded_weaken is_yes _ (@id _) => r [/low->].
  by apply: guarded_weaken is_no _ (@id _) => r [/(contra high)/negPf->].
- by [].
by case/and3P=> -> -> /eqP->; apply: orbN.
Qed.

Lemma cases_compare_sound signs x y a b : describes x a -> describes y b ->
  yields W (cases_compare signs a b) (between W e (has_sign signs (x - y))).
Proof.
move=> is_x is_y; apply: yields_bind (cases_sub_sound is_x is_y) _ => difference is_difference.
apply: yields_bind (surely_sound signs is_difference) _ => l is_l.
case: ifP => [/is_difference.2 covered|_].
  by apply: yields_ret; apply: between_exactly; rewrite is_l covered.
apply: yields_bind (surely_sound _ is_difference) _ => refuted is_refuted.
apply: yields_bind (negation_sound W _) _ => u is_u; apply: yields_ret.
by rewrite /between /= is_u is_refuted is_l has_sign_not; split=> [/andP[]|->] //; rewrite andbF.
Qed.

Lemma cases_extreme_sound order x y a b : describes x a -> describes y b ->
  yields W (cases_extreme order a b) (describes (if has_sign order (x - y) then x else y)).
Proof.
move=> is_x is_y; apply: yields_bind (cases_compare_sound order is_x is_y) _ => first is_first.
exact: cases_select_sound.
Qed.

End Cases.
