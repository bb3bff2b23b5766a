(* The checker's integers, on Zarith. Integers.v lists the laws that are trusted of them. *)

open BinNums

(* The digits come lowest first, and the last is 1. *)
let of_positive digits =
  let text = Buffer.create 32 in
  let rec write = function
    | Coq_xH -> Buffer.add_char text '1'
    | Coq_xO higher -> Buffer.add_char text '0'; write higher
    | Coq_xI higher -> Buffer.add_char text '1'; write higher
  in
  write digits;
  let length = Buffer.length text in
  Z.of_string_base 2 (String.init length (fun i -> Buffer.nth text (length - 1 - i)))

let of_n = function N0 -> Z.zero | Npos digits -> of_positive digits

let of_z = function
  | Z0 -> Z.zero
  | Zpos digits -> of_positive digits
  | Zneg digits -> Z.neg (of_positive digits)

let to_z n =
  match Z.sign n with
  | 0 -> Z0
  | 1 -> Zpos (Natural.to_positive n)
  | _ -> Zneg (Natural.to_positive (Z.neg n))

let compare a b =
  let order = Z.compare a b in
  if order < 0 then Datatypes.Lt else if order = 0 then Eq else Gt

(* The remainder has the sign of the divisor. *)
let floor_division a b =
  if Z.sign b = 0 then (Z.zero, a)
  else
    let quotient, rest = Z.div_rem a b in
    if Z.sign rest * Z.sign b < 0 then (Z.pred quotient, Z.add rest b) else (quotient, rest)

let shift left a places =
  if not (Z.fits_int places) then raise Out_of_memory;
  if left = (Z.sign places >= 0) then Z.shift_left a (abs (Z.to_int places))
  else Z.shift_right a (abs (Z.to_int places))

(* The type of integers is a field of the record, so extraction leaves it untyped. *)
let integer : Z.t -> Integers.integer = Obj.repr
let unary : (Z.t -> Z.t) -> Integers.integer -> Integers.integer = Obj.magic
let binary : (Z.t -> Z.t -> Z.t) -> Integers.integer -> Integers.integer -> Integers.integer =
  Obj.magic

let integers : Integers.coq_Integers =
  { to_Z = Obj.magic to_z;
    of_Z = (fun n -> integer (of_z n));
    of_nat = integer;
    izero = integer Z.zero;
    ione = integer Z.one;
    iadd = binary Z.add;
    isub = binary Z.sub;
    imul = binary Z.mul;
    iopp = unary Z.neg;
    iabs = unary Z.abs;
    icompare = Obj.magic compare;
    idivmod = Obj.magic floor_division;
    ishiftl = binary (fun a places -> shift true a places);
    ishiftr = binary (fun a places -> shift false a places);
    igcd = binary Z.gcd;
    ibits = unary (fun n -> Z.of_int (Z.numbits n)) }
