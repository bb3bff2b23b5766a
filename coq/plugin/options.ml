(* The plugin's settings, and the user's, which loading MathComp must not change. *)

open Ltac_plugin

(* In seconds. Zero is no limit. *)
let timeout = Goptions.declare_nat_option_and_ref ~depr:false ~key:[ "Certqe"; "Timeout" ] ~value:60
let cache = Goptions.declare_bool_option_and_ref ~depr:false ~key:[ "Certqe"; "Cache" ] ~value:true

(* MathComp sets these for whoever loads it, even without an import. *)
let options = [ "Asymmetric Patterns"; "Bullet Behavior"; "SsrOldRewriteGoalsOrder" ]
let hooks = [ "Coq.micromega.Zify.zify_pre_hook"; "Coq.micromega.Zify.zify_post_hook" ]

let remembered = ref ignore

let remember () =
  let before = Summary.freeze_summaries ~marshallable:false in
  let hook path =
    let name = Tacenv.locate_tactic (Libnames.qualid_of_string path) in
    (name, Tacenv.interp_ltac name)
  in
  let hooks = List.map hook hooks in
  let as_before now option =
    match Summary.Dyn.name (option ^ "-SUMMARY") with
    | Some (Any tag) -> Summary.modify_summary now tag (Summary.project_from_summary before tag)
    | None -> now
  in
  remembered :=
    fun () ->
      let now = Summary.freeze_summaries ~marshallable:false in
      Summary.unfreeze_summaries (List.fold_left as_before now options);
      List.iter (fun (name, body) -> Tacenv.redefine_ltac false name body) hooks

let restore () = !remembered ()

(* The action is taken whenever the file that has the command is loaded. *)
let on_load name action =
  let load_function _ () = action () in
  let declared = Libobject.(declare_object { (default_object name) with load_function }) in
  fun () -> Lib.add_leaf (declared ())

let remember_on_load = on_load "certqe-remember" remember
let restore_on_load = on_load "certqe-restore" restore
