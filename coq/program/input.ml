(* A text that is being read, and errors that point into it. *)

type t = { text : string; mutable offset : int }

(* What is wrong, with its position if it has one. *)
exception Unreadable of string

exception Error_at of int * string

let fail offset format = Printf.ksprintf (fun message -> raise (Error_at (offset, message))) format

let offset input = input.offset
let at_end input = input.offset >= String.length input.text
let peek input = if at_end input then '\000' else input.text.[input.offset]
let advance input = input.offset <- input.offset + 1

let rec has_at text offset mark i =
  i = String.length mark
  || (offset + i < String.length text && text.[offset + i] = mark.[i]
      && has_at text offset mark (i + 1))

(* Passes over [mark] if it comes next. *)
let accept input mark =
  let found = has_at input.text input.offset mark 0 in
  if found then input.offset <- input.offset + String.length mark;
  found

let take input wanted =
  let start = input.offset in
  while (not (at_end input)) && wanted (peek input) do advance input done;
  String.sub input.text start (input.offset - start)

let look_ahead input test =
  let start = input.offset in
  let found = test () in
  input.offset <- start;
  found

let is_digit c = '0' <= c && c <= '9'
let is_digits word = word <> "" && String.for_all is_digit word

(* Gives the line and the column of rising offsets. They count from 1, and count characters. *)
let locator { text; offset } =
  let reached = ref offset and line = ref 1 and column = ref 1 in
  fun offset ->
    for i = !reached to offset - 1 do
      if text.[i] = '\n' || (text.[i] = '\r' && not (has_at text i "\r\n" 0)) then (
        incr line;
        column := 1)
      else if Char.code text.[i] land 0xc0 <> 0x80 then incr column
    done;
    reached := offset;
    (!line, !column)

(* The text after a byte-order mark of UTF-16, in UTF-8. [get] reads a unit. *)
let of_utf_16 get text =
  let buffer = Buffer.create (String.length text) in
  let unit i = if i + 1 < String.length text then get text i else -1 in
  let rec from i =
    if i < String.length text then (
      let is_pair = unit i lsr 10 = 0x36 && unit (i + 2) lsr 10 = 0x37 in
      let paired = 0x10000 + ((unit i land 0x3ff) lsl 10) + (unit (i + 2) land 0x3ff) in
      let code = if is_pair then paired else unit i in
      if not (Uchar.is_valid code) then raise (Unreadable "damaged UTF-16: save it as UTF-8");
      Buffer.add_utf_8_uchar buffer (Uchar.of_int code);
      from (i + if is_pair then 4 else 2))
  in
  from 2;
  Buffer.contents buffer

let narrowed text =
  let narrow =
    if has_at text 0 "\xff\xfe" 0 then of_utf_16 String.get_uint16_le text
    else if has_at text 0 "\xfe\xff" 0 then of_utf_16 String.get_uint16_be text
    else text
  in
  if has_at narrow 0 "\000" 0 || has_at narrow 1 "\000" 0 then
    raise (Unreadable "this is UTF-32, or UTF-16 without a byte-order mark: save it as UTF-8");
  narrow

let read text parse =
  let input = { text = narrowed text; offset = 0 } in
  ignore (accept input "\xef\xbb\xbf");
  let locate = locator input in
  try parse input
  with Error_at (offset, message) ->
    let line, column = locate offset in
    raise (Unreadable (Printf.sprintf "line %d, column %d: %s" line column message))
