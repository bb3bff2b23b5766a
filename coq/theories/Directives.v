(** All the directives of extraction that a program trusts, besides those of [ExtrOcamlBasic].

    The checker's integers are an argument, which the OCaml module [Zarith] supplies. [nat] becomes
    Zarith's integers too, by the module [Natural]. [N], [Z] and [positive] stay as they are. *)
From Coq Require Export Extraction ExtrOcamlBasic.
From Coq Require Import BinNat.
From mathcomp Require Import ssrnat.

Extract Inductive nat => "Natural.t" ["Natural.zero" "Natural.succ"]
  "(fun zero succ n -> if Natural.is_zero n then zero () else succ (Natural.pred n))".

Extract Inlined Constant Nat.add => "Natural.add".
Extract Inlined Constant Nat.mul => "Natural.mul".
Extract Inlined Constant Nat.sub => "Natural.sub".
Extract Inlined Constant eqn => "Natural.equal".
Extract Inlined Constant leq => "Natural.leq".
Extract Inlined Constant odd => "Natural.is_odd".
Extract Constant N.of_nat => "Natural.to_n".

Extraction Blacklist List String Nat Int Bool Lazy Result.
