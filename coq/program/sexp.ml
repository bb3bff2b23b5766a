(* The s-expressions of SMT-LIB. *)

type t = { offset : int; token : token }

and token =
  | Word of string  (* a simple symbol, a keyword or a number *)
  | Quoted of string  (* a symbol between bars *)
  | Text
  | List of t list

let max_depth = 20_000

let fail sexp format = Input.fail sexp.offset format

let is_space = function ' ' | '\t' | '\n' | '\r' | '\012' -> true | _ -> false
let is_special c = is_space c || String.contains "();|\"" c

let word input = Input.take input (fun c -> not (is_special c))

(* Files that are joined may each start with a byte-order mark. *)
let is_at_a_mark input =
  Input.peek input = '\xef' && Input.look_ahead input (fun () -> word input = "\xef\xbb\xbf")

let rec skip_space input =
  ignore (Input.take input is_space);
  if Input.accept input ";" then (
    ignore (Input.take input (fun c -> c <> '\n' && c <> '\r'));
    skip_space input)
  else if is_at_a_mark input then (ignore (word input); skip_space input)

let delimited input start mark =
  let inside = Input.take input (( <> ) mark) in
  if Input.at_end input then Input.fail start "this `%c` is never closed" mark;
  Input.advance input;
  inside

let rec read input depth =
  let offset = Input.offset input in
  if depth > max_depth then Input.fail offset "nested more than %d deep" max_depth;
  let rec items before =
    skip_space input;
    if Input.accept input ")" then List (List.rev before)
    else if Input.at_end input then Input.fail offset "this `(` is never closed"
    else items (read input (depth + 1) :: before)
  in
  (* In a string, a doubled mark stands for itself. *)
  let rec text () =
    ignore (delimited input offset '"');
    if Input.accept input "\"" then text () else Text
  in
  let quoted () =
    let name = delimited input offset '|' in
    if String.ends_with ~suffix:"\\" name then
      Input.fail offset "solvers differ on whether `\\|` ends a symbol";
    Quoted name
  in
  let token =
    if Input.accept input "(" then items []
    else if Input.accept input ")" then Input.fail offset "this `)` closes nothing"
    else if Input.accept input "|" then quoted ()
    else if Input.accept input "\"" then text ()
    else Word (word input)
  in
  { offset; token }

let next input =
  skip_space input;
  if Input.at_end input then None else Some (read input 0)

(* Many tools write -1 for (- 1). *)
let is_negative_number word =
  match String.split_on_char '-' word with
  | [ ""; magnitude ] -> (
      match String.split_on_char '.' magnitude with
      | ([ _ ] | [ _; _ ]) as parts -> Input.is_digits (String.concat "" parts)
      | _ -> false)
  | _ -> false

(* Some solvers read -1x as -1 and x. *)
let is_symbol word =
  let is_cut_short = word.[0] = '-' && word <> "-" && Input.is_digit word.[1] in
  not (Input.is_digit word.[0] || word.[0] = '#' || String.contains word ':')
  && (is_negative_number word || not is_cut_short)

let symbol_opt sexp =
  match sexp.token with
  | Word name when is_symbol name -> Some name
  | Quoted name -> Some name
  | _ -> None

let symbol sexp =
  match symbol_opt sexp with Some name -> name | None -> fail sexp "expected a symbol"

let is_keyword sexp = match sexp.token with Word word -> word.[0] = ':' | _ -> false

let rec words sexp =
  match sexp.token with Word word -> [ word ] | List items -> List.concat_map words items | _ -> []

(* The names that [:named] gives anywhere in a text. *)
let rec labels sexp =
  let rec among = function
    | { token = Word ":named"; _ } :: (name :: _ as rest) -> name :: among rest
    | item :: rest -> labels item @ among rest
    | [] -> []
  in
  match sexp.token with List items -> among items | _ -> []

(* Different bytes are different symbols, so they may not be printed as one name. [seen] has the
   bytes of each name so far. *)
let rec check_spellings seen sexp =
  match sexp.token with
  | (Word bytes | Quoted bytes) when String.exists (fun c -> c >= '\x80') bytes ->
      let name = Text.utf_8 bytes in
      if Option.value (Hashtbl.find_opt seen name) ~default:bytes <> bytes then
        fail sexp "`%s` is written both in UTF-8 and in Latin-1" name;
      Hashtbl.replace seen name bytes
  | List items -> List.iter (check_spellings seen) items
  | _ -> ()

let list sexp = match sexp.token with List items -> items | _ -> fail sexp "expected `(`"

(* A list of the form ((name item) ...), with distinct names. *)
let bindings sexp =
  let seen = Hashtbl.create 8 in
  let binding pair =
    match list pair with
    | [ name; _ ] when Hashtbl.mem seen (symbol name) -> fail name "this name is bound twice"
    | [ name; item ] -> Hashtbl.add seen (symbol name) (); (name, item)
    | _ -> fail pair "expected a pair"
  in
  List.map binding (list sexp)
