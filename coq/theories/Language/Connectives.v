(** The meaning of junctions, of blocks of quantifiers, and of comparisons with indexed roots. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct.
From Certqe Require Import Points Signs Certificate.
Set Implicit Arguments.
Unset Strict Implicit.

(** * Junctions *)

(** The value of one operand that settles the whole. *)
Definition absorbing c := if c is Or then true else false.

Definition dual_connective c := if c is Or then And else Or.

Definition same_connective c d := match c, d with And, And | Or, Or => true | _, _ => false end.

Lemma same_connectiveP c d : reflect (c = d) (same_connective c d).
Proof. by case: c; case: d; constructor. Qed.

Definition joined c X (P : pred X) (xs : seq X) := if c is Or then has P xs else all P xs.

Lemma joinedE c X (P : pred X) xs :
  joined c P xs = if has (fun x => P x == absorbing c) xs then absorbing c else ~~ absorbing c.
Proof. by case: c; elim: xs => //= x xs ->; case: (P x). Qed.

Lemma joined1 c X (P : pred X) x : joined c P [:: x] = P x.
Proof. by case: c; rewrite /= ?andbT ?orbF. Qed.

Lemma joined_flatten c X (P : pred X) xss : joined c P (flatten xss) = joined c (joined c P) xss.
Proof. by case: c; elim: xss => //= xs xss <-; rewrite ?all_cat ?has_cat. Qed.

Lemma joined_dual c X (P : pred X) xs :
  joined (dual_connective c) (fun x => ~~ P x) xs = ~~ joined c P xs.
Proof. by case: c; rewrite /= ?has_predC ?all_predC. Qed.

Lemma eq_joined c (X : eqType) (P Q : pred X) xs : {in xs, P =1 Q} -> joined c P xs = joined c Q xs.
Proof. by case: c; [apply: eq_in_all | apply: eq_in_has]. Qed.

Lemma eq_joined_r c (X : eqType) (P : pred X) xs ys : xs =i ys -> joined c P xs = joined c P ys.
Proof. by case: c => same; [apply: eq_all_r | apply: eq_has_r]. Qed.

Lemma joined_pairs c X Y (P : pred X) (Q : pred Y) xs ys :
  List.Forall2 (fun x y => Q y = P x) xs ys -> joined c Q ys = joined c P xs.
Proof. by case: c; elim=> //= x y ? ? -> _ ->. Qed.

(** * Quantifiers *)

Definition dual_quantifier q := if q is Exists then Forall else Exists.

Definition same_quantifier q r :=
  match q, r with Exists, Exists | Forall, Forall => true | _, _ => false end.

Lemma same_quantifierP q r : reflect (q = r) (same_quantifier q r).
Proof. by case: q; case: r; constructor. Qed.

(** The points differ at most in these variables. *)
Definition variant (vars : seq var) (e e' : point) := forall v, v \notin vars -> e' v = e v.

Definition quantified q vars (P : point -> bool) (e : point) : bool :=
  if q is Exists then decide (exists2 e', variant vars e e' & P e')
  else decide (forall e', variant vars e e' -> P e').

(** The point with the values that another gives to [vars]. *)
Definition override (e : point) (vars : seq var) (other : point) : point :=
  fun v => if v \in vars then other v else e v.

Lemma variant_override vars e other : variant vars e (override e vars other).
Proof. by move=> v /negPf outside; rewrite /override outside. Qed.

Lemma quantified_dual q vars P e :
  quantified (dual_quantifier q) vars (fun e => ~~ P e) e = ~~ quantified q vars P e.
Proof.
case: q => /=; apply/decideP/negP.
- by move=> none /decideP[e' /none /negP].
- by move=> none e' near; apply/negP => holds; apply/none/decideP; exists e'.
- by move=> [e' near /negP fails] /decideP/(_ _ near).
move=> not_all; apply/decideP/contraT => /decideP none; case: not_all; apply/decideP => e' near.
by apply: contraT => fails; case: none; exists e'.
Qed.

(** Two blocks agree if each instance of one has an instance of the other with its value. *)
Lemma quantified_match q vs ws (P Q : point -> bool) a b :
  (forall a', variant vs a a' -> exists2 b', variant ws b b' & P a' = Q b') ->
  (forall b', variant ws b b' -> exists2 a', variant vs a a' & P a' = Q b') ->
  quantified q vs P a = quantified q ws Q b.
Proof.
move=> forth back; case: q; apply/decideP/decideP.
- by move=> [a' /forth[b' near ->]]; exists b'.
- by move=> [b' /back[a' near <-]]; exists a'.
- by move=> each b' /back[a' /each + <-].
- by move=> each a' /forth[b' /each + ->].
Qed.

Lemma eq_quantified q vars (P Q : point -> bool) e :
  (forall e', variant vars e e' -> P e' = Q e') -> quantified q vars P e = quantified q vars Q e.
Proof. by move=> same; apply: quantified_match => e' near; exists e'; rewrite ?same. Qed.

Lemma quantified_nil q P e : quantified q [::] P e = P e.
Proof.
have only e' : variant [::] e e' -> e' = e by move=> near; apply: point_ext => v; apply: near.
by case: q; apply/decideP/idP; [case=> ? /only-> | exists e | apply | move=> ? ? /only->].
Qed.

Lemma variant1 v e e' : variant [:: v] e e' -> e' = update e v (e' v).
Proof.
move=> near; apply: point_ext => w; rewrite /update.
by case: eqP => [->|/eqP other] //; rewrite near ?inE.
Qed.

Lemma variant_update v e x : variant [:: v] e (update e v x).
Proof. by move=> w; rewrite inE; apply: update_other. Qed.

Lemma exists1P v (P : point -> bool) e :
  reflect (exists x, P (update e v x)) (quantified Exists [:: v] P e).
Proof.
apply: (iffP (decideP _)) => [[e' /variant1->]|[x]]; first by exists (e' v).
by exists (update e v x); first apply: variant_update.
Qed.

Lemma forall1P v (P : point -> bool) e :
  reflect (forall x, P (update e v x)) (quantified Forall [:: v] P e).
Proof.
apply: (iffP (decideP _)) => [each x|each e' /variant1-> //].
exact/each/variant_update.
Qed.

Lemma quantified_cat q vs ws P e :
  quantified q (vs ++ ws) P e = quantified q vs (quantified q ws P) e.
Proof.
have join a b : variant vs e a -> variant ws a b -> variant (vs ++ ws) e b.
  by move=> first second v; rewrite mem_cat => /norP[/first<- /second].
have split b : variant (vs ++ ws) e b -> variant ws (override e vs b) b.
  move=> near v /negPf outer; rewrite /override; case: ifP => // inner.
  by rewrite near // mem_cat inner outer.
case: q; apply/decideP/decideP.
- move=> [b /split near holds]; exists (override e vs b); first exact: variant_override.
  by apply/decideP; exists b.
- by move=> [a first /decideP[b /(join _ _ first)]]; exists b.
- by move=> each a first; apply/decideP => b /(join _ _ first) /each.
- by move=> each b /split; move/decideP: (each _ (@variant_override vs e b)); apply.
Qed.

(** [P] depends on no variable outside [used]. *)
Definition depends_on X (used : seq var) (P : point -> X) :=
  forall a b : point, {in used, a =1 b} -> P a = P b.

(** A block sees only the variables that its body uses. *)
Lemma quantified_used q used vs ws P (a b : point) : depends_on used P ->
  {in used, vs =i ws} -> (forall v, v \in used -> v \notin vs -> a v = b v) ->
  quantified q vs P a = quantified q ws P b.
Proof.
move=> local same agree; apply: quantified_match => [a'|b'] near.
  exists (override b ws a'); first exact: variant_override.
  apply: local => v is_used; rewrite /override -same //.
  by case: ifPn => // outside; rewrite near ?agree.
exists (override a vs b'); first exact: variant_override.
apply: local => v is_used; rewrite /override.
by case: ifPn => // outside; rewrite near ?agree // -same.
Qed.

Lemma eq_quantified_r q vs ws P e : vs =i ws -> quantified q vs P e = quantified q ws P e.
Proof.
by move=> same; apply: quantified_match => e' near; exists e' => // v;
  [rewrite -same | rewrite same]; apply: near.
Qed.

(** * Indexed roots *)

(** The value of a [Root] node, where [f] is its polynomial. *)
Definition root_truth (r : root_atom) (f : point -> R) (e : point) : bool :=
  if indexed_root (fun x => f (update e (root_var r) x)) (root_index r) is Some root
  then has_sign (root_signs r) (e (root_var r) - root)%R else root_otherwise r.
