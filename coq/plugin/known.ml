(* The constants of Coq's libraries and of ours that the plugin reads and writes. They are looked up
   by their full paths, so what a user imports or shadows has no bearing on them. *)

open EConstr

type t = Names.GlobRef.t Lazy.t

let at path : t = lazy (Nametab.global_of_path (Libnames.path_of_string path))
let logic name = at ("Coq.Init.Logic." ^ name)
let reals name = at ("Coq.Reals." ^ name)
let ours name = at ("Certqe." ^ name)

let term (known : t) = mkRef (Lazy.force known, EInstance.empty)
let apply known arguments = applist (term known, arguments)
let is sigma (known : t) c = isRefX sigma (Lazy.force known) c

let find sigma table c =
  List.find_map (fun (known, found) -> if is sigma known c then Some found else None) table

let true_ = logic "True"
let false_ = logic "False"
let not_ = logic "not"
let and_ = logic "and"
let or_ = logic "or"
let iff = logic "iff"
let ex = logic "ex"
let eq = logic "eq"
let eq_refl = logic "eq_refl"
let iff_refl = logic "iff_refl"
let trivial = logic "I"
let conj = logic "conj"
let proj1 = logic "proj1"
let proj2 = logic "proj2"

let nat = at "Coq.Init.Datatypes.nat"
let bool = at "Coq.Init.Datatypes.bool"
let list = at "Coq.Init.Datatypes.list"
let append = at "Coq.Init.Datatypes.app"
let unit = at "Coq.Init.Datatypes.unit"
let n = at "Coq.Numbers.BinNums.N"
let z = at "Coq.Numbers.BinNums.Z"

let real = reals "Rdefinitions.RbaseSymbolsImpl.R"
let zero = reals "Rdefinitions.RbaseSymbolsImpl.R0"
let one = reals "Rdefinitions.RbaseSymbolsImpl.R1"
let plus = reals "Rdefinitions.RbaseSymbolsImpl.Rplus"
let mult = reals "Rdefinitions.RbaseSymbolsImpl.Rmult"
let opp = reals "Rdefinitions.RbaseSymbolsImpl.Ropp"
let lt = reals "Rdefinitions.RbaseSymbolsImpl.Rlt"
let inv = reals "Rdefinitions.RinvImpl.Rinv"
let minus = reals "Rdefinitions.Rminus"
let div = reals "Rdefinitions.Rdiv"
let le = reals "Rdefinitions.Rle"
let ge = reals "Rdefinitions.Rge"
let gt = reals "Rdefinitions.Rgt"
let izr = reals "Rdefinitions.IZR"
let q2r = reals "Rdefinitions.Q2R"
let inr = reals "Raxioms.INR"
let pow = reals "Rpow_def.pow"
let abs = reals "Rbasic_fun.Rabs"
let min = reals "Rbasic_fun.Rmin"
let max = reals "Rbasic_fun.Rmax"
let square = reals "RIneq.Rsqr"
let sqrt = reals "R_sqrt.sqrt"

let is_root = ours "Spec.is_root"
let whether = ours "Spec.whether"
let result = ours "Base.Result.result"
let integer = ours "Base.Integers.integer"
let certificate = ours "Certificate.certificate"
let big_integers = ours "Tactic.BigIntegers.big_integers"
let of_limbs = ours "Tactic.BigIntegers.of_limbs"
let word = at "Coq.Numbers.Cyclic.Int63.PrimInt63.int"
let positive_big = at "Bignums.BigZ.BigZ.BigZ.Pos"
let negative_big = at "Bignums.BigZ.BigZ.BigZ.Neg"
let small_big = at "Bignums.BigN.BigN.BigN.N0"

let goals name = ours ("Tactic.Goals." ^ name)
let proposition = goals "proposition"
let environment = goals "environment"
let no_names = goals "no_names"
let with_symbol = goals "with_symbol"
let with_letter = goals "with_letter"
let symbol = goals "symbol"
let letter = goals "letter"
let valid = goals "valid"

let reflection name = ours ("Tactic.Reflection." ^ name)
let congruence name = ours ("Tactic.Congruence." ^ name)
