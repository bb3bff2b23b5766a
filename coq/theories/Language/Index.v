(** Red-black search trees, by which equal entries are found and shared. Whoever uses one compares
    what it finds with what was asked for, so nothing is proved of the trees themselves. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect.
From Certqe Require Import Signs Integers Tree Certificate.
Set Implicit Arguments.
Unset Strict Implicit.

Section SearchTree.
Variables (K V : Type) (compare : K -> K -> comparison).

Variant colour := Red | Black.
Inductive search_tree := NoKeys | Keys of colour & search_tree & K & V & search_tree.

Fixpoint search (t : search_tree) (key : K) : option V :=
  if t is Keys _ less k v more then
    match compare key k with Lt => search less key | Eq => Some v | Gt => search more key end
  else None.

(** Okasaki's rebalancing. *)
Definition balance c less k v more :=
  match c, less, k, v, more with
  | Black, Keys Red (Keys Red a k1 v1 b) k2 v2 c, k3, v3, d
  | Black, Keys Red a k1 v1 (Keys Red b k2 v2 c), k3, v3, d
  | Black, a, k1, v1, Keys Red (Keys Red b k2 v2 c) k3 v3 d
  | Black, a, k1, v1, Keys Red b k2 v2 (Keys Red c k3 v3 d) =>
      Keys Red (Keys Black a k1 v1 b) k2 v2 (Keys Black c k3 v3 d)
  | _, _, _, _, _ => Keys c less k v more
  end.

Fixpoint file_below t key value :=
  if t is Keys c less k v more then
    match compare key k with
    | Lt => balance c (file_below less key value) k v more
    | Eq => Keys c less key value more
    | Gt => balance c less k v (file_below more key value)
    end
  else Keys Red NoKeys key value NoKeys.

Definition file_under t key value :=
  if file_below t key value is Keys _ less k v more then Keys Black less k v more else NoKeys.

End SearchTree.

Arguments NoKeys {K V}.

(** * Orders *)

Local Notation "a >>> b" := (match a with Eq => b | Lt => Lt | Gt => Gt end)
  (at level 60, right associativity).

Definition compare_seq X (compare : X -> X -> comparison) :=
  fix loop xs ys :=
    match xs, ys with
    | [::], [::] => Eq
    | [::], _ => Lt
    | _, [::] => Gt
    | x :: xs, y :: ys => compare x y >>> loop xs ys
    end.

Definition compare_nat (m n : nat) := if eqn m n then Eq else if m <= n then Lt else Gt.

Definition compare_bool (a b : bool) := if a then if b then Eq else Gt else if b then Lt else Eq.

Definition compare_signs s t :=
  compare_bool (has_negative s) (has_negative t) >>> compare_bool (has_zero s) (has_zero t) >>>
  compare_bool (has_positive s) (has_positive t).

Definition compare_node (m n : node) : comparison :=
  match m, n with
  | Atom p s, Atom q t => N.compare p q >>> compare_signs s t
  | Root (RootAtom v s p i a), Root (RootAtom w t q j b) =>
      N.compare p q >>> compare_nat v w >>> compare_nat i j >>> compare_signs s t >>>
      compare_bool a b
  | Junction And fs, Junction And gs | Junction Or fs, Junction Or gs => compare_seq N.compare fs gs
  | Quantified Exists vs f, Quantified Exists ws g
  | Quantified Forall vs f, Quantified Forall ws g =>
      N.compare f g >>> compare_seq compare_nat vs ws
  | Atom _ _, _ => Lt | _, Atom _ _ => Gt
  | Root _, _ => Lt | _, Root _ => Gt
  | Junction And _, _ => Lt | _, Junction And _ => Gt
  | Junction Or _, _ => Lt | _, Junction Or _ => Gt
  | Quantified Exists _ _, _ => Lt | _, Quantified Exists _ _ => Gt
  end.

Lemma compare_seq_eq X (compare : X -> X -> comparison) xs ys :
  (forall x y, compare x y = Eq -> x = y) -> compare_seq compare xs ys = Eq -> xs = ys.
Proof.
move=> same; elim: xs ys => [|x xs IH] [|y ys] //=.
by case order: (compare x y) => // /IH->; rewrite (same _ _ order).
Qed.

Lemma compare_nat_eq m n : compare_nat m n = Eq -> m = n.
Proof. by rewrite /compare_nat; case: eqnP => //; case: ifP. Qed.

Lemma compare_node_eq m n : compare_node m n = Eq -> m = n.
Proof.
have both a b : a >>> b = Eq -> a = Eq /\ b = Eq by case: a.
have signs s t : compare_signs s t = Eq -> s = t by case: s; case: t.
case: m n => [p s|[v s p i a]|[] fs|[] vs f] [q t|[w t q j b]|[] gs|[] ws g] //=.
- by move=> /both[/N.compare_eq-> /signs->].
- move=> /both[/N.compare_eq->] /both[/compare_nat_eq->] /both[/compare_nat_eq->] /both[/signs->].
  by case: a; case: b.
1,2: by move=> /(compare_seq_eq N.compare_eq)->.
all: by move=> /both[/N.compare_eq-> /(compare_seq_eq compare_nat_eq)->].
Qed.

Fixpoint compare_tree {Int : Integers} (s t : tree) : comparison :=
  match s, t with
  | Constant a, Constant b => icompare a b
  | Constant _, _ => Lt
  | _, Constant _ => Gt
  | Powers v cs, Powers w ds => compare_nat v w >>> compare_seq compare_tree cs ds
  end.
