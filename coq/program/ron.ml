(* The part of RON in which certificates are written, and the means to take a value apart. *)

type t = { offset : int; shape : shape }

and shape =
  | Word of string  (* a number, or a name with no brackets *)
  | Text of string
  | List of t list
  | Tuple of string * t list  (* the name may be empty *)
  | Struct of string * (string * t) list

let max_depth = 128

let is_word = function 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> true | _ -> false

let rec skip_comment input start depth =
  if depth = 0 then ()
  else if Input.at_end input then Input.fail start "this comment is never closed"
  else if Input.accept input "*/" then skip_comment input start (depth - 1)
  else if Input.accept input "/*" then skip_comment input start (depth + 1)
  else (Input.advance input; skip_comment input start depth)

let rec skip_space input =
  let start = Input.offset input in
  match Input.peek input with
  | ' ' | '\t' | '\n' | '\r' -> Input.advance input; skip_space input
  | '/' when Input.accept input "//" -> ignore (Input.take input (( <> ) '\n')); skip_space input
  | '/' when Input.accept input "/*" -> skip_comment input start 1; skip_space input
  | _ -> ()

let accept input mark = skip_space input; Input.accept input mark

let expect input mark =
  if not (accept input mark) then Input.fail (Input.offset input) "expected `%s`" mark

(* The character that a backslash stands for. *)
let escape input buffer =
  let start = Input.offset input in
  let simple = [ ("\"", '"'); ("'", '\''); ("\\", '\\'); ("n", '\n'); ("r", '\r'); ("t", '\t');
                 ("0", '\000') ] in
  match List.find_opt (fun (mark, _) -> Input.accept input mark) simple with
  | Some (_, meaning) -> Buffer.add_char buffer meaning
  | None when Input.accept input "u{" -> (
      match int_of_string_opt ("0x" ^ Input.take input is_word) with
      | Some code when Uchar.is_valid code && Input.accept input "}" ->
          Buffer.add_utf_8_uchar buffer (Uchar.of_int code)
      | _ -> Input.fail start "this is not the code of a character")
  | None -> Input.fail start "this escape is not known"

let text input start =
  let buffer = Buffer.create 32 in
  while
    Buffer.add_string buffer (Input.take input (fun c -> c <> '"' && c <> '\\'));
    Input.accept input "\\"
  do escape input buffer done;
  if not (Input.accept input "\"") then Input.fail start "this string is never closed";
  Buffer.contents buffer

(* Items with commas between them, and perhaps after the last. *)
let sequence input close item =
  let rec more items =
    if accept input close then List.rev items
    else
      let items = item () :: items in
      if accept input "," then more items else (expect input close; List.rev items)
  in
  more []

let starts_with_field input =
  Input.look_ahead input (fun () ->
      skip_space input;
      Input.take input is_word <> "" && accept input ":")

let rec value input depth =
  skip_space input;
  let offset = Input.offset input in
  if depth > max_depth then Input.fail offset "nested more than %d deep" max_depth;
  let item () = value input (depth + 1) in
  let field () =
    let name = Input.take input is_word in
    expect input ":";
    (name, item ())
  in
  let shape =
    if Input.accept input "\"" then Text (text input offset)
    else if Input.accept input "[" then List (sequence input "]" item)
    else
      let name = Input.take input is_word in
      if not (accept input "(") then
        if name = "" then Input.fail offset "expected a value" else Word name
      else if starts_with_field input then Struct (name, sequence input ")" field)
      else Tuple (name, sequence input ")" item)
  in
  { offset; shape }

let parse input =
  let whole = value input 0 in
  skip_space input;
  if not (Input.at_end input) then Input.fail (Input.offset input) "expected the end of the text";
  whole

(* Taking values apart *)

let expected what value = Input.fail value.offset "expected %s" what

let string value = match value.shape with Text text -> text | _ -> expected "a string" value

let list item value =
  match value.shape with
  | List items -> List.rev (List.rev_map item items)
  | _ -> expected "a list" value

let pair first second value =
  match value.shape with
  | Tuple ("", [ a; b ]) -> (first a, second b)
  | _ -> expected "a pair" value

let option item value =
  match value.shape with
  | Word "None" -> None
  | Tuple ("Some", [ inner ]) -> Some (item inner)
  | _ -> Some (item value)

let one_of what choices value =
  match value.shape with
  | Word word when List.mem_assoc word choices -> List.assoc word choices
  | _ -> expected what value

let bool = one_of "`true` or `false`" [ ("true", true); ("false", false) ]

let natural value =
  match value.shape with
  | Word word when Input.is_digits word && Z.numbits (Z.of_string word) <= 32 -> Z.of_string word
  | _ -> expected "a natural number below 2^32" value

(* The fields of a struct, of which each is one of [known] and none is there twice. *)
let fields name known value =
  let rec check = function
    | [] -> ()
    | (field, at) :: _ when not (List.mem field known) ->
        Input.fail at.offset "`%s` is not a field of %s" field name
    | (field, _) :: rest when List.mem_assoc field rest ->
        Input.fail (List.assoc field rest).offset "the field `%s` is there twice" field
    | _ :: rest -> check rest
  in
  match value.shape with
  | Struct (own, fields) when own = "" || own = name -> check fields; (value, fields)
  | _ -> expected ("the fields of " ^ name) value

let field (whole, fields) name read =
  match List.assoc_opt name fields with
  | Some value -> read value
  | None -> Input.fail whole.offset "the field `%s` is missing" name

let field_or default (_, fields) name read =
  Option.fold ~none:default ~some:read (List.assoc_opt name fields)
