(* Prints a verdict, as text or as JSON, in the form that docs/checking.md gives. *)

open Spec
open Verdict

let status = function
  | Accepted _ -> "accepted"
  | Rejected _ -> "rejected"
  | Unproved _ -> "unproved"
  | Error _ -> "error"

let kind = function
  | Equivalent _ -> "equivalent"
  | Generic _ -> "generic"
  | Sat _ -> "sat"
  | Unsat -> "unsat"

let formula_of = function Equivalent f | Generic (f, _) | Sat f -> f | Unsat -> Truth false
let exceptions_of = function Generic (_, except) -> except | _ -> []

let rec is_plain = function
  | CompareRoot _ -> false
  | Not f -> is_plain f
  | And (f, g) | Or (f, g) | Let (DefineBool (_, f), g) -> is_plain f && is_plain g
  | _ -> true

let names found = Print.names found.name_of (List.map (fun (number, _, _) -> number) found.free)
let assumption found = (snd (List.hd found.problems)).assumed

(* What a claim does not say, where its reader might take it to. *)
let notes found =
  match found.claim with
  | Generic _ when assumption found <> Truth true ->
      [ "an exception may vanish wherever the assumption holds, and then the answer may be wrong \
         on all of that set" ]
  | _ -> []

let place (command, (line, column)) =
  if command = "end"
  then Printf.sprintf "the assertions in force at the end, line %d, column %d" line column
  else Printf.sprintf "%s at line %d, column %d" command line column

let lines found unanswered =
  let name = names found and buffer = Buffer.create 256 in
  let line label text = Printf.bprintf buffer "%-9s %s\n" (label ^ ":") (Text.unmistakable text) in
  let sorted (_, name, sort) = Printf.sprintf "(%s %s)" (Print.symbol name) (Print.sort sort) in
  line "claim" (kind found.claim);
  line "free" ("(" ^ String.concat " " (List.map sorted found.free) ^ ")");
  if assumption found <> Truth true then line "assuming" (Print.formula name (assumption found));
  List.iter (fun (label, problem) -> line label (Print.formula name problem.posed)) found.problems;
  (match found.claim with
  | Equivalent answer | Generic (answer, _) -> line "answer" (Print.formula name answer)
  | Sat model -> line "model" (Print.formula name model)
  | Unsat -> ());
  List.iter (fun t -> line "except" (Print.term name t)) (exceptions_of found.claim);
  List.iter (line "note") (notes found);
  List.iter (fun query -> line "query" (place query)) found.answered;
  List.iter (fun query -> line "unanswered" (place query)) (Option.value unanswered ~default:[]);
  Buffer.contents buffer

let array item items = "[" ^ String.concat "," (List.map item items) ^ "]"
let members fields =
  "{" ^ String.concat "," (List.map (fun (key, json) -> Text.json key ^ ":" ^ json) fields) ^ "}"

let fields found unanswered =
  let name = names found in
  let formula f = Text.json (Print.formula name f) in
  let query (command, (line, column)) =
    members [ ("command", Text.json command); ("line", string_of_int line);
              ("column", string_of_int column) ]
  in
  let problem =
    match List.map (fun (label, problem) -> (label, formula problem.posed)) found.problems with
    | [ ("problem", json) ] -> json
    | bounds -> members bounds
  in
  [ ("claim", Text.json (kind found.claim));
    ("free", array (fun (_, name, _) -> Text.json name) found.free);
    ("formula", formula (formula_of found.claim));
    ("except", array (fun t -> Text.json (Print.term name t)) (exceptions_of found.claim));
    ("plain", string_of_bool (is_plain (formula_of found.claim)));
    ("sorts", array (fun (_, _, sort) -> Text.json (Print.sort sort)) found.free);
    ("assumption", formula (assumption found));
    ("problem", problem);
    ("notes", array Text.json (notes found)) ]
  @ match unanswered with
    | Some unanswered ->
        [ ("queries", array query found.answered); ("unanswered", array query unanswered) ]
    | None -> []

(* A claim without its last lines would read as a stronger one, so no limit may cut it short. *)
let write channel text = Limits.unwatched (fun () -> output_string channel text; flush channel)

(* [unanswered] is given with --problem. *)
let print ~json unanswered (file, verdict) =
  let head = [ ("file", Text.json file); ("status", Text.json (status verdict)) ] in
  match verdict with
  | Accepted found when json -> write stdout (members (head @ fields found unanswered) ^ "\n")
  | Accepted found -> write stdout (Text.printable file ^ ": accepted\n" ^ lines found unanswered)
  | Rejected reason | Unproved reason | Error reason ->
      if json then write stdout (members (head @ [ ("message", Text.json reason) ]) ^ "\n")
      else write stderr (Text.printable (file ^ ": " ^ status verdict ^ ": " ^ reason) ^ "\n")
