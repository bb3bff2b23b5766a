(* The sorts that a script has named. *)

module Names = Map.Make (String)

(* Provers declare sorts that they never use, so an [Other] one is refused only at a use. *)
type meaning = Known of Spec.sort | Parameter of int | Other

(* Each name with its arity. *)
type t = (int * meaning) Names.t

let start : t = Names.(empty |> add "Real" (0, Known Real) |> add "Bool" (0, Known Bool))

(* Whether the script has named none. *)
let is_start sorts = Names.cardinal sorts = Names.cardinal start

let rec meaning sorts parameters (sexp : Sexp.t) =
  let head, arguments =
    match sexp.token with List (head :: (_ :: _ as rest)) -> (head, rest) | _ -> (sexp, []) in
  match Sexp.symbol_opt head with
  | None -> Other
  | Some name -> (
      match (List.assoc_opt name parameters, Names.find_opt name sorts) with
      | Some place, _ -> if arguments = [] then Parameter place else Other
      | None, Some (arity, body) when arity = List.length arguments -> (
          match body with
          | Parameter place -> meaning sorts parameters (List.nth arguments place)
          | _ -> body)
      | None, _ -> Other)

let read sorts sexp =
  match meaning sorts [] sexp with
  | Known sort -> sort
  | _ -> Sexp.fail sexp "this sort is not supported: the sorts are Real and Bool"

let second_meaning name =
  Sexp.fail name "a second meaning for the sort `%s` is not supported" (Sexp.symbol name)

let add sorts name entry =
  if Names.mem (Sexp.symbol name) sorts then second_meaning name;
  Names.add (Sexp.symbol name) entry sorts

let declare sorts name = add sorts name (0, Other)

let define sorts name parameters body =
  (* Where the logic has integers, a solver refuses the definition and goes on with them. *)
  if Sexp.symbol name = "Int" then second_meaning name;
  (* A parameter is as a new sort: it hides neither another nor Real or Bool. *)
  ignore (List.fold_left declare start parameters);
  let places = List.mapi (fun place parameter -> (Sexp.symbol parameter, place)) parameters in
  add sorts name (List.length places, meaning sorts places body)
