(* The plugin's settings, and the user's, which loading MathComp must not change. *)

open Ltac_plugin

(* In seconds. Zero is no limit. *)
let timeout = Goptions.declare_nat_option_and_ref ~depr:false ~key:[ "Certqe"; "Timeout" ] ~value:60
let cache = Goptions.declare_bool_option_and_ref ~depr:false ~key:[ "Certqe"; "Cache" ] ~value:true

(* MathComp sets these for whoever loads it, even without an import. *)
let options = [ "Asymmetric Patterns"; "Bullet Behavior"; "SsrOldRewriteGoalsOrder" ]
let hooks = [ "Coq.micromega.Zify.zify_pre_hook"; "Coq.micromega.Zify.zify_post_hook" ]

(* Coq's own ways to change a setting would record the change in the user's file. *)
let setting name = Summary.Dyn.name (name ^ "-SUMMARY")

let as_in before now name =
  match setting name with
  | Some (Any tag) -> Summary.modify_summary now tag (Summary.project_from_summary before tag)
  | None -> now

let hide_from_search now prefix =
  match setting "Search Blacklist" with
  | Some (Any tag) ->
      let tag : CString.Set.t Summary.Dyn.tag = Obj.magic tag in
      Summary.modify_summary now tag (CString.Set.add prefix (Summary.project_from_summary now tag))
  | None -> now

let remembered = ref ignore

let remember () =
  let before = Summary.freeze_summaries ~marshallable:false in
  let hook path =
    let name = Tacenv.locate_tactic (Libnames.qualid_of_string path) in
    (name, Tacenv.interp_ltac name)
  in
  let hooks = List.map hook hooks in
  let mathcomp = Libnames.dirpath_of_string "mathcomp.ssreflect.ssreflect" in
  let unseen = "Certqe." :: (if Library.library_is_loaded mathcomp then [] else [ "mathcomp." ]) in
  remembered :=
    fun () ->
      let now = Summary.freeze_summaries ~marshallable:false in
      let restored = List.fold_left (as_in before) now options in
      Summary.unfreeze_summaries (List.fold_left hide_from_search restored unseen);
      List.iter (fun (name, body) -> Tacenv.redefine_ltac false name body) hooks

let restore () = !remembered ()

(* The action is taken whenever the file that has the command is loaded. *)
let on_load name action =
  let load_function _ () = action () in
  let declared = Libobject.(declare_object { (default_object name) with load_function }) in
  fun () -> Lib.add_leaf (declared ())

let remember_on_load = on_load "certqe-remember" remember
let restore_on_load = on_load "certqe-restore" restore
