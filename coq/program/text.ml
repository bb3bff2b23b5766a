(* Makes text from a file safe to show, as "Names" in docs/checking.md says. *)

(* The character that starts at byte [i] of a text in UTF-8, and its length. *)
let decode text i =
  let byte k = if i + k < String.length text then Char.code text.[i + k] else 0 in
  let continued length first least =
    let tail = List.init (length - 1) (fun k -> byte (k + 1)) in
    let code = List.fold_left (fun code next -> (code lsl 6) lor (next land 0x3f)) first tail in
    if List.for_all (fun next -> next land 0xc0 = 0x80) tail && code >= least && Uchar.is_valid code
    then Some (code, length) else None
  in
  match byte 0 with
  | b when b < 0x80 -> Some (b, 1)
  | b when b land 0xe0 = 0xc0 -> continued 2 (b land 0x1f) 0x80
  | b when b land 0xf0 = 0xe0 -> continued 3 (b land 0x0f) 0x800
  | b when b land 0xf8 = 0xf0 -> continued 4 (b land 0x07) 0x10000
  | _ -> None

let rec is_utf_8 text i =
  i >= String.length text
  || match decode text i with Some (_, length) -> is_utf_8 text (i + length) | None -> false

(* What is not UTF-8 is taken for Latin-1. *)
let iter action text =
  let rec from i =
    if i < String.length text then (
      let code, length = Option.get (decode text i) in
      action code;
      from (i + length))
  in
  if is_utf_8 text 0 then from 0 else String.iter (fun c -> action (Char.code c)) text

let escaped stays escape text =
  let buffer = Buffer.create (String.length text) in
  let add code =
    if stays code then Buffer.add_utf_8_uchar buffer (Uchar.of_int code) else escape buffer code
  in
  iter add text;
  Buffer.contents buffer

let braced buffer code = Printf.bprintf buffer "\\u{%x}" code
let utf_8 = escaped (fun _ -> true) braced
let is_plain code = 0x20 <= code && code < 0x7f && code <> Char.code '\\'

(* The Greek letters that look like no Latin letter or digit. *)
let greek =
  let letters = ref [] in
  iter (fun code -> letters := code :: !letters) "αβγδεζηθλμξπστφχψωΓΔΘΛΞΠΣΦΨΩ";
  !letters

(* For statements: different texts look different. *)
let unmistakable = escaped (fun code -> is_plain code || List.mem code greek) braced

(* For messages and file names: one line that cannot act on a terminal. *)
let printable =
  let acting = [ (0, 8); (10, 0x1f); (0x7f, 0x9f); (0x61c, 0x61c); (0x200b, 0x200f);
                 (0x2028, 0x202e); (0x2060, 0x206f); (0xfeff, 0xfeff) ] in
  escaped (fun code -> List.for_all (fun (low, high) -> code < low || high < code) acting) braced

let json text =
  let units buffer code =
    let above = code - 0x10000 in
    let surrogates = [ 0xd800 + (above lsr 10); 0xdc00 + (above land 0x3ff) ] in
    List.iter (Printf.bprintf buffer "\\u%04x") (if above < 0 then [ code ] else surrogates)
  in
  "\"" ^ escaped (fun code -> is_plain code && code <> Char.code '"') units text ^ "\""
