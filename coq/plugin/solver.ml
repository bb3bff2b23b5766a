(* Runs the solver. It never outlives the call, whatever ends that. *)

exception Failed of string

let fail format = Printf.ksprintf (fun message -> raise (Failed message)) format

let read_file path =
  let channel = open_in_bin path in
  Fun.protect ~finally:(fun () -> close_in_noerr channel) @@ fun () ->
  really_input_string channel (in_channel_length channel)

let write_file path text =
  let channel = open_out_bin path in
  Fun.protect ~finally:(fun () -> close_out_noerr channel) @@ fun () ->
  output_string channel text;
  close_out channel

let remove path = try Sys.remove path with Sys_error _ -> ()

let with_temporary suffix use =
  let path = Filename.temp_file "certqe" suffix in
  Fun.protect ~finally:(fun () -> remove path) (fun () -> use path)

(* Unlike [Fun.protect], it lets an interrupt during [restore] through as it is. *)
let restoring restore job =
  match job () with
  | result -> restore (); result
  | exception failure ->
      let failure = Exninfo.capture failure in
      restore ();
      Exninfo.iraise failure

let masking mode job =
  let usual = Unix.sigprocmask mode [ Sys.sigint; Sys.sigalrm ] in
  restoring (fun () -> ignore (Unix.sigprocmask SIG_SETMASK usual)) job

(* An interrupt or a time limit waits until the job is done, so that nothing is left behind. *)
let undisturbed job = masking SIG_BLOCK job

(* Left alone, coqc would die of an interrupt at once, and the solver would go on. *)
let catching_interrupts job =
  let usual = Sys.signal Sys.sigint (Signal_handle (fun _ -> raise Sys.Break)) in
  let restore () = Sys.set_signal Sys.sigint usual in
  (match usual with Signal_default -> () | Signal_ignore | Signal_handle _ -> restore ());
  restoring restore job

let rec persistently call = try call () with Unix.Unix_error (EINTR, _, _) -> persistently call

let start arguments output =
  let named = match Sys.getenv_opt "CERTQE" with Some "" -> None | found -> found in
  let program = Option.default "certqe" named in
  let nothing = Unix.openfile Filename.null [ O_RDONLY; O_CLOEXEC ] 0 in
  Fun.protect ~finally:(fun () -> Unix.close nothing; Unix.close output) @@ fun () ->
  try Unix.create_process program (Array.of_list (program :: arguments)) nothing output output
  with Unix.Unix_error (why, _, _) ->
    if named = None then
      fail "The solver certqe is not on PATH. Put it there, or set CERTQE to its path."
    else fail "CERTQE is %s, which cannot be run: %s." program (Unix.error_message why)

(* An editor interrupts by a flag, so the wait is in short turns. Only the last words are kept. *)
let drain input =
  let chunk = Bytes.create 4096 in
  let rec more said =
    Control.check_for_interrupt ();
    match persistently (fun () -> Unix.select [ input ] [] [] 0.1) with
    | [], _, _ -> more said
    | _ -> (
        match persistently (fun () -> Unix.read input chunk 0 (Bytes.length chunk)) with
        | 0 -> said
        | length ->
            let said = said ^ Bytes.sub_string chunk 0 length in
            let kept = min 1000 (String.length said) in
            more (String.sub said (String.length said - kept) kept))
  in
  more ""

(* What the solver has printed, and how it ended. *)
let run arguments =
  let input, output = Unix.pipe ~cloexec:true () in
  Fun.protect ~finally:(fun () -> Unix.close input) @@ fun () ->
  let process = start arguments output in
  let wait () = snd (persistently (fun () -> Unix.waitpid [] process)) in
  try
    masking SIG_UNBLOCK @@ fun () ->
    let said = drain input in
    (said, wait ())
  with interruption ->
    let interruption = Exninfo.capture interruption in
    (try Unix.kill process Sys.sigkill; ignore (wait ()) with Unix.Unix_error _ -> ());
    Exninfo.iraise interruption

let reason said (status : Unix.process_status) =
  let lines = List.map String.trim (String.split_on_char '\n' said) in
  let unprefixed line prefix =
    if CString.is_prefix prefix line then
      String.sub line (String.length prefix) (String.length line - String.length prefix)
    else line
  in
  let plain line = List.fold_left unprefixed line [ "; "; "certqe: "; "gave up: " ] in
  match (List.filter (fun line -> line <> "" && line <> "unknown") lines, status) with
  | _, (WSIGNALED _ | WSTOPPED _) -> "it was ended by a signal"
  | [], WEXITED code -> Printf.sprintf "it ended with status %d" code
  | lines, _ -> String.concat "\n" (List.map plain lines)

(* The text of a certificate. The caller keeps the time: the solver's own limit is only there to end
   it if Coq is killed. *)
let certificate ~seconds (question : Question.t) =
  catching_interrupts @@ fun () ->
  undisturbed @@ fun () ->
  with_temporary ".smt2" @@ fun problem ->
  with_temporary ".ron" @@ fun certificate ->
  write_file problem question.script;
  let limit = Option.cata (fun n -> [ "--timeout"; string_of_int (n + 1) ]) [] seconds in
  let options = [ "--proved-rules"; "--no-check"; "--cert"; certificate ] @ limit in
  let said, status = run (question.command @ (problem :: options)) in
  match read_file certificate with
  | "" | (exception Sys_error _) -> fail "The solver gave up: %s." (reason said status)
  | text -> text
