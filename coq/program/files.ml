(* Finds and reads files. *)

let unreadable format = Printf.ksprintf (fun message -> raise (Input.Unreadable message)) format

(* Links to folders are not followed, since they may form a cycle. *)
let rec below folder =
  let inside name =
    let path = Filename.concat folder name in
    if (Unix.lstat path).st_kind = S_DIR then below path
    else if Filename.check_suffix name ".ron" || Filename.check_suffix name ".ron.gz" then [ path ]
    else []
  in
  List.concat_map inside (List.sort compare (Array.to_list (Sys.readdir folder)))

(* A folder stands for the certificates below it, in sorted order. *)
let certificates path =
  if not (Sys.file_exists path && Sys.is_directory path) then [ path ]
  else
    match below path with
    | [] -> unreadable "%s: this folder has no *.ron or *.ron.gz" path
    | files -> files

let bounded mebibytes channel =
  let buffer = Buffer.create 65536 and chunk = Bytes.create 65536 in
  let rec more () =
    match input channel chunk 0 (Bytes.length chunk) with
    | 0 -> Buffer.contents buffer
    | count when (Buffer.length buffer + count - 1) lsr 20 >= mebibytes ->
        unreadable "over %d MiB: see --max-size" mebibytes
    | count -> Buffer.add_subbytes buffer chunk 0 count; more ()
  in
  more ()

let of_file mebibytes path =
  let channel = open_in_bin path in
  Fun.protect ~finally:(fun () -> close_in_noerr channel) (fun () -> bounded mebibytes channel)

let expanded mebibytes path =
  let channel = Unix.open_process_args_in "gzip" [| "gzip"; "-dc"; "--"; path |] in
  let text =
    try bounded mebibytes channel with error -> ignore (Unix.close_process_in channel); raise error
  in
  if Unix.close_process_in channel <> WEXITED 0 then unreadable "gzip could not expand it";
  text

(* The bytes of a file or of standard input. A compressed file is expanded by gzip. *)
let read mebibytes path =
  try
    let text = if path = "-" then bounded mebibytes stdin else of_file mebibytes path in
    if not (String.starts_with ~prefix:"\x1f\x8b" text) then text
    else if path <> "-" && (Unix.stat path).st_kind = S_REG then expanded mebibytes path
    else unreadable "compressed input cannot come through a pipe: use zcat"
  with
  | Sys_error message ->
      (* The message starts with the path, which the caller names. *)
      unreadable "%s" (List.hd (List.rev (String.split_on_char ':' message)) |> String.trim)
  | Unix.Unix_error (error, call, _) -> unreadable "%s: %s" call (Unix.error_message error)
