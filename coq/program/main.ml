(* The command certqe-verify. *)

let usage =
  {|Checks certificates of real quantifier elimination with a checker that is proved
sound in Coq, and prints the statements that they prove.

Usage: certqe-verify [OPTIONS] CERT.ron...
  Certificates, folders of them, or - for standard input

Exit status:
  0  all accepted
  1  one is rejected
  2  one is unreadable, or bad usage
  3  one has a rule that is not proved; or gave up, at --timeout or --memory

Options:|}

let paths = ref []
let problem = ref None
let assume = ref None
let json = ref false
let seconds = ref infinity
let mebibytes = ref None
let max_size = ref 1024

let read_arguments () =
  let add path = paths := !paths @ [ path ] in
  let once option cell =
    Arg.String (fun text ->
        if !cell <> None then raise (Arg.Bad (option ^ " is given twice"));
        cell := Some text)
  in
  let options =
    [ ("--problem", once "--problem" problem,
       "FILE.smt2 Reject a certificate of any other problem");
      ("--assume", once "--assume" assume,
       "TERM Allow this assumption, an SMT-LIB term about the problem's constants");
      ("--json", Arg.Set json, " Print a line of JSON for each certificate");
      ("--timeout", Arg.Set_float seconds, "SECONDS Give up when the whole run has taken so long");
      ("--memory", Arg.Int (fun n -> mebibytes := Some n),
       "MiB Give up when so much memory is in use, on Linux [default: half of the machine's]");
      ("--max-size", Arg.Set_int max_size,
       "MiB Refuse a file that is larger, once expanded [default: 1024]");
      ("-", Arg.Unit (fun () -> add "-"), "");
      ("--", Arg.Rest add, "") ]
  in
  let words = Array.map (function "-h" -> "--help" | word -> word) Sys.argv in
  words.(0) <- "";
  (try Arg.parse_argv words (Arg.align options) add usage with
  | Arg.Help text -> print_string text; exit 0
  | Arg.Bad text ->
      let first = List.hd (String.split_on_char '\n' text) in
      Limits.quit 2 (String.sub first 2 (String.length first - 2) ^ " See --help."));
  if !paths = [] then Limits.quit 2 "no certificate is given. See --help.";
  if !assume <> None && !problem = None then Limits.quit 2 "--assume needs --problem";
  if not (!seconds >= 0.) then Limits.quit 2 "--timeout needs a number of seconds"

let from source read =
  try read () with Input.Unreadable message -> Limits.quit 2 (source ^ ": " ^ message)

let problem_file path =
  let text = from path (fun () -> Files.read !max_size path) in
  let plain = from path (fun () -> Script.read text [||]) in
  let try_out term = from "--assume" (fun () -> ignore (Script.assumption (snd plain) term)) in
  Option.iter try_out !assume;
  Verdict.{ text; assume = !assume; plain }

(* The queries that want an answer. The end of a file is one if there is no other. *)
let queries (file : Verdict.problem_file) =
  let wanted = match file.plain with [], ending -> [ ending ] | queries, _ -> queries in
  List.map (fun (query : Script.query) -> (query.command, query.place)) wanted

(* A verdict lists the queries that the run leaves open, so it waits until they are known. *)
let judge_all file certificates =
  let unanswered = ref (Option.map queries file) and waiting = Queue.create () in
  let flush () = Queue.iter (Report.print ~json:!json !unanswered) waiting; Queue.clear waiting in
  let judge path =
    let verdict =
      try Verdict.of_text file (Files.read !max_size path)
      with Input.Unreadable message -> Error message
    in
    (match verdict with
    | Accepted { answered; _ } ->
        let is_open query = not (List.mem query answered) in
        unanswered := Option.map (List.filter is_open) !unanswered
    | _ -> ());
    Queue.add (path, verdict) waiting;
    if Option.value !unanswered ~default:[] = [] then flush ();
    Report.status verdict
  in
  let statuses = List.map judge certificates in
  flush ();
  statuses

let run () =
  let certificates = List.concat_map Files.certificates !paths in
  let statuses = judge_all (Option.map problem_file !problem) certificates in
  let count status = List.length (List.filter (( = ) status) statuses) in
  let status =
    if count "error" > 0 then 2
    else if count "rejected" > 0 then 1
    else if count "unproved" > 0 then 3
    else 0
  in
  if certificates = [ List.hd !paths ] then exit status;
  Limits.quit status
    (Printf.sprintf "%d accepted, %d rejected, %d in error, %d with a rule that is not proved"
       (count "accepted") (count "rejected") (count "error") (count "unproved"))

let () =
  Limits.deepen_stack ();
  read_arguments ();
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  Limits.watch ~seconds:!seconds ~mebibytes:!mebibytes;
  try run () with
  | Input.Unreadable message | Sys_error message -> Limits.quit 2 message
  | Unix.Unix_error (error, _, path) -> Limits.quit 2 (path ^ ": " ^ Unix.error_message error)
  | Stack_overflow -> Limits.quit 3 "gave up: the stack is too small; see ulimit -s"
  | Out_of_memory -> Limits.quit 3 "gave up: out of memory"
