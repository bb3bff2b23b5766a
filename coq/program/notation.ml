(* How numbers and polynomials are written in a certificate: "-7/2", "3*x0^2*x1-5". *)

let max_variable = 1 lsl 18
let max_degree = 100_000

let is_hex = function '0' .. '9' | 'a' .. 'f' | 'A' .. 'F' -> true | _ -> false

(* Decimal if it fits 64 signed bits; hexadecimal at any size. *)
let read_integer input =
  let plus = Input.accept input "+" in
  let negative = (not plus) && Input.accept input "-" in
  let hex = (not plus) && Input.accept input "0x" in
  let digits = Input.take input (if hex then is_hex else Input.is_digit) in
  if digits = "" then Input.fail 0 "expected an integer";
  let magnitude = Z.of_string_base (if hex then 16 else 10) digits in
  let value = if negative then Z.neg magnitude else magnitude in
  if not (hex || Z.fits_int64 value) then Input.fail 0 "a decimal integer must fit 64 bits";
  value

let read_fraction input =
  let above = read_integer input in
  let below = if Input.accept input "/" then read_integer input else Z.one in
  if Z.sign below <= 0 then Input.fail 0 "the denominator is not positive";
  Certificate.{ numerator = Zarith.integer above; denominator = Zarith.integer below }

let read_up_to limit what input =
  match int_of_string_opt (Input.take input Input.is_digit) with
  | Some n when n <= limit -> n
  | _ -> Input.fail 0 "expected %s of at most %d" what limit

(* Variables with their positive exponents, the greatest variable first. *)
let rec read_powers input previous powers =
  if Input.accept input "*x" then (
    let var = read_up_to max_variable "a variable" input in
    let exponent =
      if Input.accept input "^" then read_up_to max_degree "an exponent" input else 1 in
    if var <= previous then Input.fail 0 "the variables of a term must rise";
    read_powers input var (if exponent = 0 then powers else (var, exponent) :: powers))
  else powers

let rec read_terms input terms =
  if Input.at_end input then terms
  else (
    if terms <> [] && Input.peek input <> '+' && Input.peek input <> '-' then
      Input.fail 0 "expected a sign between two terms";
    if Input.accept input "+" && not (Input.is_digit (Input.peek input)) then
      Input.fail 0 "expected an integer";
    let coefficient = read_integer input in
    read_terms input ((read_powers input (-1) [], coefficient) :: terms))

(* The terms come by falling powers, and those of each coefficient stay so. A power takes room for
   all the lower ones, so a short text could fill the memory: [room] is what is left. *)
let rec nest room terms =
  match terms with
  | ((main, degree) :: _, _) :: _ ->
      room := !room - (degree * (16 + (degree / 1024)));
      if !room < 0 then Input.fail 0 "the degrees are too high for so short a text";
      let groups = Array.make (degree + 1) [] in
      let rec deal = function
        | ((var, exponent) :: lower, coefficient) :: rest when var = main ->
            groups.(exponent) <- (lower, coefficient) :: groups.(exponent);
            deal rest
        | rest -> rest
      in
      let constant = deal terms in
      let coefficient i group = nest room (if i = 0 then constant else List.rev group) in
      Tree.Powers (Z.of_int main, Array.to_list (Array.mapi coefficient groups))
  | _ -> Tree.Constant (Zarith.integer (List.fold_left Z.add Z.zero (List.map snd terms)))

let falling (a, _) (b, _) =
  List.compare (fun (v, i) (w, j) -> if v <> w then Int.compare v w else Int.compare i j) b a

(* Reads all of a string. An error points at the string. *)
let whole read (value : Ron.t) =
  let input = Input.{ text = Ron.string value; offset = 0 } in
  try
    let result = read input in
    if not (Input.at_end input) then Input.fail 0 "expected the end";
    result
  with Input.Error_at (_, message) ->
    Input.fail value.offset "%s, at byte %d of this string" message (Input.offset input)

let integer = whole (fun input -> Zarith.integer (read_integer input))
let fraction = whole read_fraction
let polynomial room = whole (fun input -> nest room (List.sort falling (read_terms input [])))
