(** The part of a proof by cells that no sample affects: polynomials, factors and resultants. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Result Signs Table Integers Tree Polynomial Coefficients.
From Certqe Require Import Division Resultant Certificate Index Kronecker.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Tables.
Context {Int : Integers}.

(** * Polynomials *)

Record polynomials := Polynomials {
  by_place : table mpoly;
  (** It is above all their degrees: the base of Kronecker's substitution. *)
  radix : nat }.

Definition read_polynomials (trees : seq tree) :=
  let ps := map of_tree trees in Polynomials (of_seq ps) (foldr (fun p => maxn (width p)) 1%N ps).

Variable P : polynomials.

Definition look_up (id : local) : result mpoly := or_fail NoSuchEntry (get (by_place P) id).
Definition poly (id : local) : mpoly := odflt pzero (get (by_place P) id).

Lemma height_neq0 (p : mpoly) k : height p = k.+1 -> ~~ is_zero p.
Proof. by case: p => -[]. Qed.

Lemma look_up_poly id p : look_up id = Ok p -> p = poly id.
Proof. by rewrite /look_up /poly; case: get => // ? []. Qed.

(** The level of a polynomial, which may not be constant. *)
Definition poly_level (id : local) : result nat :=
  let? p := look_up id in if height p is k.+1 then Ok k else Err Misplaced.

Lemma poly_level_sound id : sure (poly_level id) (fun k => height (poly id) = k.+1).
Proof.
apply: sure_bind (@look_up_poly id) _ => p ->.
by case: height => // k; apply: sure_ok.
Qed.

(** * Products *)

Definition product_at (e : point) (fs : factors) : R := \prod_(f <- fs) peval e (poly f.1) ^+ f.2.

Definition multiply (fs : factors) : result mpoly :=
  let power f :=
    require (0 < f.2)%N else Misplaced in
    let? _ := poly_level f.1 in Ok (ppow (poly f.1) f.2) in
  let? powers := try_map power fs in Ok (pproduct powers).

Lemma multiply_sound fs : sure (multiply fs) (fun p =>
  all (fun f => 0 < height (poly f.1))%N fs /\ forall e, peval e p = product_at e fs).
Proof.
pose is_power f p := (0 < height (poly f.1))%N /\ p = ppow (poly f.1) f.2.
apply: sure_bind (sure_try_map (P := is_power) _) _ => [f _|powers each].
  apply: sure_require => _; apply: sure_bind (@poly_level_sound f.1) _ => k tall.
  by apply: sure_ok; rewrite /is_power tall.
apply: sure_ok; split=> [|e]; first by elim: each => //= f p ? ? [->].
rewrite peval_product /product_at.
by elim: each => [|f p ? ? [_ ->] _ IH]; rewrite ?big_nil // !big_cons IH peval_pow.
Qed.

(** The function is a constant of this sign times the product, whose factors are not constant. *)
Definition factorised (f : point -> R) (s : signs) (fs : factors) :=
  all (fun f => 0 < height (poly f.1))%N fs /\
  exists c, [/\ c != 0, s = sign_of c & forall e, f e = c * product_at e fs].

Record product := Product { normal : mpoly; ratio : signs; product_factors : factors }.

Record products := Products { product_table : table product; product_index : search_tree tree N }.

Definition read_product (fs : factors) : result product :=
  let? whole := multiply fs in
  let: (normal, ratio) := normalise whole in Ok (Product normal ratio fs).

Definition read_products (listed : seq factors) : result products :=
  let? entries := try_map read_product listed in
  let file '(index, place) x :=
    (file_under compare_tree index (tree_of (normal x)) place, N.succ place) in
  Ok (Products (of_seq entries) (foldl file (NoKeys, N0) entries).1).

Lemma read_product_sound fs : sure (read_product fs) (fun x =>
  factorised (peval^~ (normal x)) (ratio x) (product_factors x)).
Proof.
apply: sure_bind (@multiply_sound fs) _ => whole [varying product].
case: normalise (normalise_sound whole) => p s /= [c [c0 -> scaled]].
apply: sure_ok; split=> //; exists c^-1; split=> [||e] /=; first by rewrite invr_eq0.
  by rewrite /sign_of invr_lt0 invr_eq0.
by rewrite -product scaled mulKf.
Qed.

(** The listed factors of a polynomial, and the sign of its ratio to their product. *)
Definition factorise (known : products) (p : mpoly) : result (signs * factors) :=
  let: (key, s) := normalise p in
  let? place := or_fail MissingFactors (search compare_tree (product_index known) (tree_of key)) in
  let? x := or_fail MissingFactors (get (product_table known) place) in
  require peqb key (normal x) else MissingFactors in
  Ok (signs_mul s (ratio x), product_factors x).

Definition products_right (known : products) :=
  forall p, sure (factorise known p) (fun found => factorised (peval^~ p) found.1 found.2).

Lemma read_products_sound listed : sure (read_products listed) products_right.
Proof.
apply: sure_bind (sure_try_map (fun fs _ => @read_product_sound fs)) _ => entries each.
apply: sure_ok => p; rewrite /factorise /=.
case: normalise (normalise_sound p) => key s /= [c [c0 -> scaled]].
apply: sure_bind (@sure_self _ _) _ => place _; apply: sure_bind (@sure_or_fail _ _ _) _ => x.
rewrite get_of_seq => /(@List.nth_error_In _ _ _ _) member.
apply: sure_require => same; apply: sure_ok => /=.
have [varying [d [d0 -> product]]] : factorised (peval^~ (normal x)) (ratio x) (product_factors x).
  by elim: each member => // ? ? ? ? ? _ IH [<-|/IH].
split=> //; exists (c * d); split=> [||e]; [exact: mulf_neq0 | by rewrite sign_of_mul |].
by rewrite scaled (peqb_eval e same) product mulrA.
Qed.

(** * Resultants *)

Definition resultants := table (table factors).

(** The factors of the resultant; of a polynomial with itself, those of its leading coefficient
    times its discriminant. *)
Definition resultant_of_pair (known : resultants) (p q : local) : result factors :=
  or_fail (if p == q then MissingDiscriminant else MissingResultant)
          (obind (fun row => get row q) (get known p)).

Definition file_resultant (known : resultants) p q fs : resultants :=
  put known p (put (odflt empty (get known p)) q fs).

Definition all_below k (fs : factors) := all (fun f => below k (poly f.1)) fs.

(** The constant, if one is given, must not be zero. Nothing else rests on it. *)
Definition read_resultant (known : resultants) (entry : resultant_entry) : result resultants :=
  let: ResultantEntry p q fs constant := entry in
  let? k := poly_level p in
  let? other := poly_level q in
  let? r := multiply fs in
  require (other == k) && all_below k fs else Misplaced in
  require ~~ oapp (ieqb izero) false constant else FalseResultant in
  require if p == q then check_discriminant k (poly p) r else check_resultant k (poly p) (poly q) r
  else FalseResultant in
  Ok (file_resultant (file_resultant known p q fs) q p fs).

Definition read_resultants : seq resultant_entry -> result resultants :=
  try_fold read_resultant empty.

Definition is_resultant k (p q : local) (fs : factors) := exists r,
  [/\ all (fun f => 0 < height (poly f.1) <= k)%N fs, forall e, peval e r = product_at e fs &
      if p == q then in_ideal (peval^~ (poly p)) (peval^~ (derivative k (poly p))) (peval^~ r) /\
                     is_factor (peval^~ (leading k (poly p))) (peval^~ r)
      else in_ideal (peval^~ (poly p)) (peval^~ (poly q)) (peval^~ r)].

Definition resultants_right (known : resultants) := forall k p q,
  height (poly p) = k.+1 -> sure (resultant_of_pair known p q) (is_resultant k p q).

Lemma file_resultant_right known k p q fs : resultants_right known ->
  height (poly p) = k.+1 -> is_resultant k p q fs -> resultants_right (file_resultant known p q fs).
Proof.
move=> old tall new k' p' q' tall'; have := old k' p' q' tall'.
rewrite /resultant_of_pair get_put; case: (p' =P p) tall' => // ->; rewrite tall => -[<-] /=.
rewrite get_put; case: (q' =P q) => [-> _|_]; first exact: sure_ok.
by case: (get known p) => //=; rewrite get_empty.
Qed.

Lemma is_resultant_sym k p q fs : is_resultant k p q fs -> is_resultant k q p fs.
Proof.
have [-> //|other [r [low product]]] := eqVneq p q.
rewrite (negPf other) => -[u [w [? ? identity]]]; exists r; split=> //.
by rewrite eq_sym (negPf other); exists w, u; split=> // e; rewrite addrC.
Qed.

Lemma read_resultant_sound known entry :
  resultants_right known -> sure (read_resultant known entry) resultants_right.
Proof.
case: entry => p q fs constant old; apply: sure_bind (@poly_level_sound p) _ => k tall_p.
apply: sure_bind (@poly_level_sound q) _ => other tall_q.
apply: sure_bind (@multiply_sound fs) _ => r [varying product].
apply: sure_require => /andP[/eqP same low]; apply: sure_require => _.
apply: sure_require => checked; apply: sure_ok; rewrite {}same in tall_q.
have new : is_resultant k p q fs.
  exists r; split=> //; first by rewrite all_predI varying.
  by case: eqP checked => _; [apply: check_discriminant_sound | apply: check_resultant_sound].
exact: file_resultant_right (file_resultant_right old tall_p new) tall_q (is_resultant_sym new).
Qed.

Lemma read_resultants_sound entries : sure (read_resultants entries) resultants_right.
Proof.
apply: (sure_try_fold (inv := fun _ => resultants_right)) => [k p q _|_ entry known _].
  by rewrite /resultant_of_pair get_empty.
exact: read_resultant_sound.
Qed.

End Tables.

Section Together.
Context {Int : Integers}.

Record step_tables := StepTables {
  step_polynomials :> polynomials; step_products : products; step_resultants : resultants }.

Definition read_tables (c : cells_step) : result step_tables :=
  let P := read_polynomials (cells_polynomials c) in
  let? products := read_products P (cells_products c) in
  let? resultants := read_resultants P (cells_resultants c) in
  Ok (StepTables P products resultants).

Record tables_right (T : step_tables) : Prop := TablesRight {
  radix_gt0 : (0 < radix T)%N;
  width_radix id : (width (poly T id) <= radix T)%N;
  factorise_sound : products_right T (step_products T);
  resultant_of_pair_sound : resultants_right T (step_resultants T) }.

Lemma read_tables_sound c : sure (read_tables c) tables_right.
Proof.
apply: sure_bind (@read_products_sound _ _ _) _ => known_products products_ok.
apply: sure_bind (@read_resultants_sound _ _ _) _ => known_resultants resultants_ok.
apply: sure_ok; split=> //= [|id]; rewrite ?/poly /= ?get_of_seq.
  by elim: map => //= p ps IH; rewrite leq_max IH orbT.
by elim: map (N.to_nat id) => [|p ps IH] [|i] //=; rewrite leq_max ?leqnn ?IH ?orbT.
Qed.

End Together.
