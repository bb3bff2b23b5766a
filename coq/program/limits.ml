(* The process's stack, and its caps on time and memory. *)

let quit status message =
  prerr_endline ("certqe-verify: " ^ Text.printable message);
  exit status

(* Extracted code recurses along lists. The stack's size is fixed when a program starts, so this one
   starts again. Only the part in use takes memory. *)
let deepen_stack () =
  let mark = "CERTQE_VERIFY_STACK" in
  if Sys.getenv_opt mark = None then (
    Unix.putenv mark "deep";
    let script = {|ulimit -s "$(ulimit -H -s)"; exec "$0" "$@"|} in
    let arguments = Sys.executable_name :: List.tl (Array.to_list Sys.argv) in
    try Unix.execv "/bin/sh" (Array.of_list ("sh" :: "-c" :: script :: arguments))
    with Unix.Unix_error _ -> ())

(* An amount of memory that Linux reports, in MiB. *)
let measure file label =
  let of_line line =
    let spaced = String.map (fun c -> if c = '\t' then ' ' else c) line in
    match List.filter (( <> ) "") (String.split_on_char ' ' spaced) with
    | [ own; kib; "kB" ] when own = label -> Some (int_of_string kib / 1024)
    | _ -> None
  in
  (* This runs often, and the buffer of a channel would hurry the garbage collector. *)
  match Unix.openfile file [ O_RDONLY ] 0 with
  | exception Unix.Unix_error _ -> None
  | source ->
      let text = Bytes.create 2000 in
      let length = Unix.read source text 0 (Bytes.length text) in
      Unix.close source;
      List.find_map of_line (String.split_on_char '\n' (Bytes.sub_string text 0 length))

let watch ~seconds ~mebibytes =
  let total = Option.value (measure "/proc/meminfo" "MemTotal:") ~default:max_int in
  let mebibytes = Option.value mebibytes ~default:(total / 2) in
  let start = Unix.gettimeofday () in
  let look _ =
    if Unix.gettimeofday () -. start >= seconds then
      quit 3 (Printf.sprintf "gave up: over %g seconds; see --timeout" seconds);
    if measure "/proc/self/status" "VmRSS:" > Some mebibytes then
      quit 3 (Printf.sprintf "gave up: over %d MiB of memory; see --memory" mebibytes)
  in
  Sys.set_signal Sys.sigalrm (Signal_handle look);
  ignore (Unix.setitimer ITIMER_REAL { it_interval = 0.02; it_value = 0.02 })

let unwatched action =
  let before = Unix.sigprocmask SIG_BLOCK [ Sys.sigalrm ] in
  action ();
  ignore (Unix.sigprocmask SIG_SETMASK before)
