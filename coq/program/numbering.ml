(* Gives each binder in force a number of its own, so that nothing is ever captured.

   A variable must get the number that the certificate has for it. There are two guesses, and a
   wrong one can only make the checker reject. *)

module Numbers = Map.Make (Int)

type variable = string * Spec.sort

type guess =
  (* The solver counts as it reads, and also counts the hidden variables that stand for quotients by
     zero, so those are passed over. *)
  | Counting
  (* Another text of the problem may have other idle variables. These rising numbers are in use, and
     each goes to the next variable with its name. *)
  | Matching of int list

type t = {
  guess : guess;
  listed : variable array;  (* the certificate's *)
  has_hidden : bool;
  given : variable Numbers.t;
  next : int;
  kept : int;  (* no definition has a variable from this number on *)
  next_abbreviation : int;
}

let hidden_variable = ("quotient", Spec.Real)

(* The numbers of abbreviations lie above those of all variables. *)
let start guess listed =
  { guess; listed; has_hidden = Array.mem hidden_variable listed; given = Numbers.empty; next = 0;
    kept = 0; next_abbreviation = 1 lsl 32 }

let lists numbering variable number =
  number < Array.length numbering.listed && numbering.listed.(number) = variable

let is_hidden numbering = lists numbering hidden_variable

let rec past_hidden numbering number =
  if is_hidden numbering number then past_hidden numbering (number + 1) else number

let give numbering number (name, sort) = Numbers.add number (Text.utf_8 name, sort) numbering.given

let abbreviation numbering variable =
  let number = numbering.next_abbreviation in
  let given = give numbering number variable in
  (number, { numbering with given; next_abbreviation = number + 1 })

let variable numbering ((name, sort) as variable) =
  let take number =
    (number, { numbering with given = give numbering number variable; next = number + 1 }) in
  let may_take number = variable = hidden_variable || not (is_hidden numbering number) in
  match numbering.guess with
  | Counting when may_take numbering.next -> take numbering.next
  | Counting -> take (past_hidden numbering numbering.next)
  | Matching in_use -> (
      match List.find_opt (fun number -> number >= numbering.next && may_take number) in_use with
      | Some number when lists numbering (Text.utf_8 name, sort) number -> take number
      | _ -> abbreviation numbering variable)

let keep numbering = { numbering with kept = numbering.next }

(* Takes back the numbers of variables that were given [since], but for those that are kept. *)
let release numbering ~since =
  let next = max since.next numbering.kept in
  let later = List.init (max 0 (numbering.next - next)) (( + ) next) in
  { numbering with next; given = List.fold_right Numbers.remove later numbering.given }

let find numbering number = Numbers.find_opt number numbering.given

(* The numbers that have been passed over, if the variables end here. *)
let hidden numbering =
  let passed =
    match numbering.guess with
    | Counting -> List.init (past_hidden numbering numbering.next) Fun.id
    | Matching in_use -> List.filter (is_hidden numbering) in_use
  in
  List.filter (fun number -> find numbering number = None) passed
