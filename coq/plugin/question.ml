(* A problem as the solver reads it, in SMT-LIB. The solver's reader and the checker's give such a
   text and its formula the same normal form. *)

open Checker
open Spec

type t = { command : string list; script : string }

let variable id = "v" ^ string_of_int id
let name x = "v" ^ Z.to_string (Zarith.of_n x)
let sort = function Real -> "Real" | Bool -> "Bool"

let relation = function
  | Less -> "<" | LessEqual -> "<=" | Equal -> "="
  | Unequal -> "distinct" | GreaterEqual -> ">=" | Greater -> ">"

type sexp = Word of string | List of sexp list

let call head arguments = List (Word head :: arguments)

let integer n =
  let magnitude = Word (Z.to_string (Z.abs n)) in
  if Z.sign n < 0 then call "-" [ magnitude ] else magnitude

(* Chains are written flat, since the solver has a limit on nesting. *)
let rec term = function
  | Number { coq_Qnum; coq_Qden = Coq_xH } -> integer (Zarith.of_z coq_Qnum)
  | Number { coq_Qnum; coq_Qden } ->
      call "/" [ integer (Zarith.of_z coq_Qnum); integer (Zarith.of_positive coq_Qden) ]
  | Var x -> Word (name x)
  | Neg a -> call "-" [ term a ]
  | (Add _ | Sub _) as sum -> call "+" (summands [] sum)
  | Mul _ as product -> call "*" (factors [] product)
  | Div (a, b) -> call "/" [ term a; term b ]
  | Pow (a, exponent) -> call "^" [ term a; integer exponent ]
  | Abs a -> call "abs" [ term a ]
  | Min (a, b) -> call "min" [ term a; term b ]
  | Max (a, b) -> call "max" [ term a; term b ]
  | IteTerm (condition, a, b) -> call "ite" [ formula condition; term a; term b ]
  | LetTerm (d, a) -> call "let" [ definition d; term a ]

and summands later = function
  | Add (a, b) -> summands (term b :: later) a
  | Sub (a, b) -> summands (term (Neg b) :: later) a
  | a -> term a :: later

and factors later = function Mul (a, b) -> factors (term b :: later) a | a -> term a :: later

and formula = function
  | Truth value -> Word (string_of_bool value)
  | BoolVar x -> Word (name x)
  | Compare (r, a, b) -> call (relation r) [ term a; term b ]
  | CompareRoot _ -> invalid_arg "only answers have indexed roots"
  | Not f -> call "not" [ formula f ]
  | And _ as f -> chain "and" (function And (f, g) -> Some (f, g) | _ -> None) f
  | Or _ as f -> chain "or" (function Or (f, g) -> Some (f, g) | _ -> None) f
  | Implies _ as f -> chain "=>" (function Implies (f, g) -> Some (f, g) | _ -> None) f
  | Iff (f, g) -> call "=" [ formula f; formula g ]
  | Ite (condition, f, g) -> call "ite" [ formula condition; formula f; formula g ]
  | Exists (s, x, f) -> call "exists" [ List [ call (name x) [ Word (sort s) ] ]; formula f ]
  | Forall (s, x, f) -> call "forall" [ List [ call (name x) [ Word (sort s) ] ]; formula f ]
  | Let (d, f) -> call "let" [ definition d; formula f ]

and chain head split whole =
  let rec operands f =
    match split f with Some (f, g) -> formula f :: operands g | None -> [ formula f ]
  in
  call head (operands whole)

and definition = function
  | DefineReal (x, a) -> List [ call (name x) [ term a ] ]
  | DefineBool (x, f) -> List [ call (name x) [ formula f ] ]

let text sexp =
  let buffer = Buffer.create 256 in
  let rec write = function
    | Word word -> Buffer.add_string buffer word
    | List items ->
        Buffer.add_char buffer '(';
        List.iteri (fun i item -> if i > 0 then Buffer.add_char buffer ' '; write item) items;
        Buffer.add_char buffer ')'
  in
  write sexp;
  Buffer.contents buffer

let script (parameters : Reify.entry list) commands =
  let declare (entry : Reify.entry) =
    call "declare-const" [ Word (variable entry.id); Word (sort entry.sort) ]
  in
  String.concat "\n" (List.map text (List.map declare parameters @ commands))

let decision parameters problem =
  { command = [ "smt" ];
    script = script parameters [ call "assert" [ formula problem.posed ]; call "check-sat" [] ] }

let elimination parameters problem =
  let assumption = [ "--assume"; text (formula problem.assumed) ] in
  { command = "qe" :: (if problem.assumed = Truth true then [] else assumption);
    script = script parameters [ call "assert" [ formula problem.posed ] ] }

(* The solver numbers the variables as it meets them, among others that it keeps for quotients by
   zero. Its own copies of a variable come later. A name that it has not met is beyond them all. *)
let numbering (loaded : Load.t) =
  let places = Hashtbl.create 16 in
  let note place (name, _) = if not (Hashtbl.mem places name) then Hashtbl.add places name place in
  Array.iteri note loaded.variables;
  fun id name -> Option.default (Array.length loaded.variables + id) (Hashtbl.find_opt places name)

let hidden (loaded : Load.t) =
  let place i (name, _) = if name = "quotient" then Some (Z.of_int i) else None in
  List.filter_map Fun.id (List.mapi place (Array.to_list loaded.variables))
