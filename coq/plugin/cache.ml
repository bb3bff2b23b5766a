(* The certificates of Foo.v are kept in Foo.certqe/, each in a file named after its question. They
   are checked like any other, so the cache is not trusted. *)

open Names

(* coqc and the editors name the source on their command lines. Failing that, the load path may. *)
let source () =
  match DirPath.repr (Lib.library_dp ()) with
  | [] -> None
  | base :: parents ->
      let file = Id.to_string base ^ ".v" in
      let named = List.concat_map (fun word -> [ word; word ^ ".v" ]) (Array.to_list Sys.argv) in
      let on_path entry = Filename.concat (Loadpath.physical entry) file in
      let loadable = List.map on_path (Loadpath.find_with_logical_path (DirPath.make parents)) in
      let is_source path = Filename.basename path = file && Sys.file_exists path in
      List.find_opt is_source (named @ loadable)

let path (question : Question.t) =
  let text = String.concat "\n" (question.command @ [ question.script ]) in
  let file = Digest.to_hex (Digest.string text) ^ ".ron" in
  let beside source = Filename.concat (Filename.remove_extension source ^ ".certqe") file in
  if Options.cache () then Option.map beside (source ()) else None

let read path =
  Solver.undisturbed (fun () -> try Some (Solver.read_file path) with Sys_error _ -> None)

let warn_unwritable =
  CWarnings.create ~name:"certqe-cache-unwritable" ~category:"certqe" (fun why ->
      Pp.str ("The certificate could not be kept: " ^ why ^ "."))

(* A rename is atomic, so a reader sees all of a file or none of it. *)
let write path text =
  let partial = Printf.sprintf "%s.%s.%d.tmp" path (Unix.gethostname ()) (Unix.getpid ()) in
  Solver.undisturbed @@ fun () ->
  Fun.protect ~finally:(fun () -> Solver.remove partial) @@ fun () ->
  try
    (try Unix.mkdir (Filename.dirname path) 0o777 with Unix.Unix_error (EEXIST, _, _) -> ());
    Solver.write_file partial text;
    Sys.rename partial path
  with
  | Sys_error why -> warn_unwritable why
  | Unix.Unix_error (why, _, at) -> warn_unwritable (at ^ ": " ^ Unix.error_message why)
