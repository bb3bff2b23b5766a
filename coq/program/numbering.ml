(* Gives each binder in force a number of its own, so that nothing is ever captured.

   A variable must get the number that the certificate has for it. The solver counts as it reads,
   and also counts the hidden variables that stand for quotients by zero, so those are passed over
   here. A wrong guess can only make the checker reject. *)

module Numbers = Map.Make (Int)

type variable = string * Spec.sort

type t = {
  listed : variable array;  (* the certificate's *)
  given : variable Numbers.t;
  next : int;
  next_abbreviation : int;
}

let hidden_variable = ("quotient", Spec.Real)

(* The numbers of abbreviations lie above those of all variables. *)
let start listed = { listed; given = Numbers.empty; next = 0; next_abbreviation = 1 lsl 32 }

let rec past_hidden numbering number =
  if number < Array.length numbering.listed && numbering.listed.(number) = hidden_variable then
    past_hidden numbering (number + 1)
  else number

let give numbering number (name, sort) = Numbers.add number (Text.utf_8 name, sort) numbering.given

let variable numbering variable =
  let number =
    if variable = hidden_variable then numbering.next else past_hidden numbering numbering.next
  in
  (number, { numbering with given = give numbering number variable; next = number + 1 })

let abbreviation numbering variable =
  let number = numbering.next_abbreviation in
  let given = give numbering number variable in
  (number, { numbering with given; next_abbreviation = number + 1 })

let find numbering number = Numbers.find_opt number numbering.given

(* The numbers that have been passed over, if the variables end here. *)
let hidden numbering =
  List.init (past_hidden numbering numbering.next) Fun.id
  |> List.filter (fun number -> find numbering number = None)
