(** Exact division, primitive parts and pseudo-remainders. Lists here hold coefficients by falling
    degree, as long division meets them. *)
From mathcomp Require Import all_ssreflect all_algebra Rstruct ring zify.
From Certqe Require Import Points Signs Integers Tree TreeRing Polynomial Coefficients.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Division.
Context {Int : Integers}.
Implicit Types (p q d : mpoly) (ps rest tail : seq mpoly) (e : point).

(** Adds [factor] times [tail] to the first members of [rest]. *)
Definition add_multiple factor tail rest :=
  overlay padd (map (pmul factor) tail) rest.

Fixpoint long_division (digit_of : mpoly -> option mpoly) tail steps rest quotient :=
  match steps, rest with
  | steps.+1, top :: rest =>
      if digit_of top is Some digit then
        let rest := if tail is [::] then rest else add_multiple (popp digit) tail rest in
        long_division digit_of tail steps rest (digit :: quotient)
      else None
  | _, _ => if all is_zero rest then Some quotient else None
  end.

Definition divide_outer (divide : mpoly -> mpoly -> option mpoly) v p d :=
  if rev (outer v d) is lead :: tail then
    let rest := rev (outer v p) in
    omap (of_coefficients v) (long_division (divide^~ lead) tail (size rest - size tail) rest [::])
  else None.

Fixpoint divide_in fuel p d {struct fuel} : option mpoly :=
  if (tree_of p, tree_of d) is (Constant a, Constant b) then omap pconst (idivide a b)
  else if is_zero p then Some p
  else if fuel is fuel.+1 then divide_outer (divide_in fuel) (maxn (height p) (height d)).-1 p d
  else None.

(** The quotient, if there is one over the integers. *)
Definition divide p d := divide_in (maxn (height p) (height d)) p d.

Fixpoint leading_integer (t : tree) : integer :=
  match t with
  | Constant c => c
  | Powers _ cs =>
      (fix final cs :=
         match cs with [::] => izero | [:: c] => leading_integer c | _ :: cs => final cs end) cs
  end.

Fixpoint integer_content (so_far : integer) (t : tree) : integer :=
  if ieqb so_far ione then so_far
  else match t with
       | Constant c => igcd so_far c
       | Powers _ cs => foldl integer_content so_far cs
       end.

(** The primitive multiple with a positive leading integer, and the sign of the ratio. *)
Definition normalise p : mpoly * signs :=
  let lead := leading_integer (tree_of p) in
  let content := integer_content (iabs lead) (tree_of p) in
  let ratio := if iltb lead izero then iopp content else content in
  if ieqb ratio ione || ieqb ratio izero then (p, SGt)
  else if divide p (pconst ratio) is Some q then (q, isign ratio) else (p, SGt).

(** A coefficient is scaled only when the divisor reaches it, and it enters the [window]. *)
Fixpoint pseudo_division lead tail scale (window rest : seq mpoly) :=
  if rest is next :: rest then
    let wider := rcons window (pmul next scale) in
    let window := add_multiple (popp (head pzero wider)) tail (map (pmul lead) (behead wider)) in
    pseudo_division lead tail (pmul scale lead) window rest
  else window.

(** No variable of either polynomial may exceed [v]. *)
Definition pseudo_remainder v p d :=
  let tail := behead (rev (outer v d)) in
  let falling := rev (outer v p) in
  let window := take (size tail) falling in
  of_coefficients v
    (rev (pseudo_division (leading v d) tail pone window (drop (size tail) falling))).

(** * Correctness *)

Definition falling_at e ps := poly_at e (rev ps).

Lemma falling_nil e : falling_at e [::] = 0.
Proof. by []. Qed.

Lemma falling_rcons e ps p : falling_at e (rcons ps p) = falling_at e ps * 'X + (peval e p)%:P.
Proof. by rewrite /falling_at rev_rcons poly_at_cons. Qed.

Lemma falling_cons e p ps :
  falling_at e (p :: ps) = (peval e p)%:P * 'X^(size ps) + falling_at e ps.
Proof.
elim/last_ind: ps => [|ps q IH]; first by rewrite (falling_rcons e [::]) falling_nil expr0; ring.
by rewrite -rcons_cons !falling_rcons IH size_rcons exprS; ring.
Qed.

Lemma falling_cat e ps rest :
  falling_at e (ps ++ rest) = falling_at e ps * 'X^(size rest) + falling_at e rest.
Proof.
elim: ps => [|p ps IH] /=; first by rewrite mul0r add0r.
by rewrite !falling_cons IH size_cat exprD; ring.
Qed.

Lemma falling_scale e q ps : falling_at e (map (pmul q) ps) = (peval e q)%:P * falling_at e ps.
Proof.
elim: ps => [|p ps IH] /=; first by rewrite mulr0.
by rewrite !falling_cons IH size_map peval_mul polyCM; ring.
Qed.

Lemma add_multiple_spec e factor tail rest gap : size rest = (size tail + gap)%N ->
  size (add_multiple factor tail rest) = size rest /\
  falling_at e (add_multiple factor tail rest) =
    falling_at e rest + (peval e factor)%:P * falling_at e tail * 'X^gap.
Proof.
rewrite /add_multiple; elim: tail rest => [|t tail IH] rest /=.
  by rewrite falling_nil mulr0 mul0r addr0.
case: rest => //= r rest [long]; have [same sum] := IH _ long.
by rewrite !falling_cons same sum long exprD peval_add peval_mul polyCD polyCM; split=> //; ring.
Qed.

Lemma long_division_sound e x digit_of lead tail steps rest quotient result :
  (forall top digit, digit_of top = Some digit -> peval e top = peval e lead * peval e digit) ->
  steps = (size rest - size tail)%N ->
  long_division digit_of tail steps rest quotient = Some result ->
  (falling_at e (lead :: tail)).[x] * (poly_at e result).[x] =
  (falling_at e rest).[x] +
    (falling_at e (lead :: tail)).[x] * (poly_at e quotient).[x] * x ^+ steps.
Proof.
move=> exact; elim: steps rest quotient => [|steps IH] rest quotient.
  move=> _ /=; case: ifP => // zeros [->]; suff -> : falling_at e rest = 0 by rewrite horner0; ring.
  elim: rest zeros => //= r rest IH /andP[/(is_zero_eval e) zero /IH rest0].
  by rewrite falling_cons zero rest0 mul0r addr0.
case: rest => //= top rest count; have long : size rest = (size tail + steps)%N by lia.
case: (digit_of top) (exact top) => // digit /(_ _ erefl) is_top.
have [same sum] := add_multiple_spec e (popp digit) long.
have -> : (if tail is [::] then rest else add_multiple (popp digit) tail rest) =
  add_multiple (popp digit) tail rest by case: (tail).
move/IH->; last by rewrite same long addKn.
rewrite sum poly_at_cons !falling_cons is_top long peval_opp.
rewrite !(hornerXn, hornerD, hornerM, hornerC, hornerX) exprD [x ^+ _.+1]exprS.
by move: (falling_at e tail).[x] (poly_at e quotient).[x] (x ^+ steps) => *; ring.
Qed.

Definition divides_at e (divide : mpoly -> mpoly -> option mpoly) :=
  forall p d q, divide p d = Some q -> peval e p = peval e d * peval e q.

Lemma divide_outer_sound e inner v : divides_at e inner -> divides_at e (divide_outer inner v).
Proof.
move=> exact p d q; rewrite /divide_outer -(outer_eval e v d) -{2}[outer v d]revK.
case: rev => // lead tail; case found: long_division => [result|//] [<-].
rewrite of_coefficients_eval (long_division_sound (e v) (fun top => exact top lead) erefl found).
by rewrite horner0 mulr0 mul0r addr0 /falling_at revK outer_eval.
Qed.

Lemma divide_sound p d q : divide p d = Some q -> forall e, peval e p = peval e d * peval e q.
Proof.
move=> + e; suff sound fuel : divides_at e (divide_in fuel) by apply: sound.
elim/ltn_ind: fuel => fuel IH {}p {}d {}q.
have others : (if is_zero p then Some p else if fuel is fuel.+1
    then divide_outer (divide_in fuel) (maxn (height p) (height d)).-1 p d else None) = Some q ->
    peval e p = peval e d * peval e q.
  case: ifP => [/(is_zero_eval e) zero [<-]|_]; first by rewrite zero mulr0.
  by case: fuel IH => // fuel IH; apply/divide_outer_sound/IH.
case: fuel {IH} others => [|fuel] /=; rewrite {4 5}/peval.
all: rewrite {1 2}/peval; case: (tree_of p) => [a|? ? //]; case: (tree_of d) => [b|? ? //] _.
all: by case found: idivide => [c|//] [<-]; apply: idivide_sound.
Qed.

Lemma normalise_sound p : exists c, [/\ c != 0, (normalise p).2 = sign_of c &
  forall e, peval e p = c * peval e (normalise p).1].
Proof.
have same : exists c, [/\ c != 0, SGt = sign_of c & forall e, peval e p = c * peval e p].
  by exists 1; split=> [||e]; rewrite ?mul1r ?oner_neq0 ?sign_of_gt0 ?ltr01.
rewrite /normalise; move: (if iltb _ _ then _ else _) => ratio; case: ifPn => // /norP[_].
rewrite ieqbE ival0; case found: divide => [q|//] nonzero.
by exists (ival ratio); split=> //; [apply: isignE | apply: divide_sound found].
Qed.

Lemma below_add_multiple v factor tail rest : below v factor ->
  all (below v) tail -> all (below v) rest -> all (below v) (add_multiple factor tail rest).
Proof.
rewrite /add_multiple => low; elim: tail rest => //= t tail IH [|r rest] /andP[low_t low_tail] /=.
  by rewrite below_mul // all_map => _; apply: sub_all low_tail => ?; apply: below_mul.
by case/andP => low_r /IH->; rewrite ?below_add ?below_mul.
Qed.

Lemma pseudo_division_spec e v lead tail scale window rest
    (result := pseudo_division lead tail scale window rest) :
  all (below v) [:: lead, scale & tail] -> all (below v) window -> all (below v) rest ->
  size window = size tail ->
  [/\ all (below v) result, size result = size tail & exists Q,
    (peval e lead)%:P ^+ size rest *
      (falling_at e window * 'X^(size rest) + (peval e scale)%:P * falling_at e rest) =
    Q * falling_at e (lead :: tail) + falling_at e result].
Proof.
rewrite {}/result => /and3P[low_lead + low_tail].
elim: rest scale window => [|next rest IH] scale window low_scale low_window /=.
  by split=> //; exists 0; rewrite falling_nil !expr0; ring.
case/andP=> low_next low_rest long; have := falling_rcons e window (pmul next scale).
have : all (below v) (rcons window (pmul next scale)) by rewrite all_rcons below_mul.
have : size (rcons window (pmul next scale)) = (size tail).+1 by rewrite size_rcons long.
case: rcons => //= top others [width] /andP[low_top low_others].
rewrite falling_cons width => /(canRL (addKr _)) is_others.
have [|same sum] := @add_multiple_spec e (popp top) tail (map (pmul lead) others) 0.
  by rewrite size_map addn0.
have [||||low narrow [Q divided]] :=
  IH (pmul scale lead) (add_multiple (popp top) tail (map (pmul lead) others)) => //.
- exact: below_mul.
- rewrite below_add_multiple ?below_scale // all_map.
  by apply: sub_all low_others => ?; apply: below_mul.
- by rewrite same size_map.
split=> //; exists (Q + (peval e lead)%:P ^+ size rest * 'X^(size rest) * (peval e top)%:P).
rewrite [RHS]addrC mulrDl addrA [_ + Q * _]addrC -divided sum falling_scale is_others !falling_cons.
by rewrite !peval_mul peval_opp !polyCM polyCN !exprS expr0; ring.
Qed.

Lemma pseudo_remainder_sound e v p d (r := pseudo_remainder v p d) :
  below v.+1 p -> below v.+1 d ->
  [/\ below v.+1 r, (size (along e v r) <= degree v d)%N & exists Q,
    peval e (leading v d) ^+ ((degree v p).+1 - degree v d) *: along e v p =
    Q * along e v d + along e v r].
Proof.
move=> low_p low_d; rewrite {}/r /pseudo_remainder.
set tail := behead _; set falling := rev (outer v p); set lead := leading v d.
have split_d : rev (outer v d) = lead :: tail.
  rewrite /lead /tail /leading; case/lastP: (outer v d) (size_outer_gt0 v d) => // cs c _.
  by rewrite rev_rcons last_rcons.
have -> : degree v d = size tail by rewrite /degree coefficients_outer // -size_rev split_d.
have -> : (degree v p).+1 = size falling.
  by rewrite /degree coefficients_outer // size_rev prednK ?size_outer_gt0.
have -> : along e v p = falling_at e falling by rewrite /falling_at revK along_outer.
have -> : along e v d = falling_at e (lead :: tail)
  by rewrite -split_d /falling_at revK along_outer.
have : all (below v) falling by rewrite all_rev outer_below.
have : all (below v) (lead :: tail) by rewrite -split_d all_rev outer_below.
move=> /andP[low_lead low_tail] low_all; have [short|long] := leqP (size falling) (size tail).
  have low_rising : all (below v) (rev falling) by rewrite all_rev.
  rewrite take_oversize // drop_oversize //= below_of_coefficients // along_of_coefficients //.
  split=> //; first by rewrite (leq_trans (size_poly_at _ _)) // size_rev.
  by exists 0; rewrite (eqP short) scale1r mul0r add0r.
move: low_all; rewrite -{1}(cat_take_drop (size tail) falling) all_cat =>
  /andP[low_window low_rest].
have [||low narrow [Q divided]] :=
  @pseudo_division_spec e v lead tail pone _ _ _ low_window low_rest.
- exact/and3P.
- by rewrite size_take long.
rewrite below_of_coefficients ?along_of_coefficients ?all_rev //; split=> //.
  by rewrite (leq_trans (size_poly_at _ _)) // size_rev narrow.
exists Q; rewrite -[RHS]divided peval1 mul1r -falling_cat cat_take_drop size_drop.
by rewrite -mul_polyC rmorphX.
Qed.

End Division.
