(* Coq's nat, on Zarith. Extract.v names these. *)

type t = Z.t

let zero = Z.zero
let is_zero n = Z.equal n Z.zero
let succ = Z.succ
let pred = Z.pred
let add = Z.add
let mul = Z.mul
let sub m n = if Z.leq m n then Z.zero else Z.sub m n
let equal = Z.equal
let leq = Z.leq
let is_odd = Z.is_odd

(* Of a number above zero. *)
let to_positive n =
  let rec below digits i =
    if i < 0 then digits
    else below (if Z.testbit n i then BinNums.Coq_xI digits else Coq_xO digits) (i - 1)
  in
  below BinNums.Coq_xH (Z.numbits n - 2)

let to_n n = if is_zero n then BinNums.N0 else Npos (to_positive n)
