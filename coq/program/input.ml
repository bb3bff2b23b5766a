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

let read text parse =
  let input = { text; offset = 0 } in
  let is_wide (offset, mark) = has_at text offset mark 0 in
  if List.exists is_wide [ (0, "\xff\xfe"); (0, "\xfe\xff"); (0, "\000"); (1, "\000") ] then
    raise (Unreadable "the text is in UTF-16 or UTF-32: convert it to UTF-8");
  ignore (accept input "\xef\xbb\xbf");
  let locate = locator input in
  try parse input
  with Error_at (offset, message) ->
    let line, column = locate offset in
    raise (Unreadable (Printf.sprintf "line %d, column %d: %s" line column message))
