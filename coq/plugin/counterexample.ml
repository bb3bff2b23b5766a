(* A checked model of the goal's negation, in the user's terms. *)

open Pp
open Checker

(* The coefficients, by rising degree, of a polynomial in one variable. *)
let coefficients (monomials : Answer.monomial list) =
  let degree (_, powers) = match powers with (_, n) :: _ -> Z.to_int n | [] -> 0 in
  let at i = Option.cata fst Z.zero (List.find_opt (fun m -> degree m = i) monomials) in
  List.init (1 + List.fold_left max 0 (List.map degree monomials)) at

(* The simple real roots below [bound], nearly: each lies between two roots of the derivative. *)
let rec nearly_roots bound p =
  let sign x = Q.sign (List.fold_right (fun c found -> Q.(of_bigint c + (x * found))) p Q.zero) in
  let rec halve low high steps =
    let middle = Q.div_2exp (Q.add low high) 1 in
    if steps = 0 then middle
    else if sign middle = sign low then halve middle high (steps - 1)
    else halve low middle (steps - 1)
  in
  let rec between = function
    | low :: (high :: _ as rest) when sign low * sign high < 0 ->
        halve low high (40 + (2 * Z.numbits bound)) :: between rest
    | _ :: rest -> between rest
    | [] -> []
  in
  match p with
  | [] | [ _ ] -> []
  | _ :: higher ->
      let turns = nearly_roots bound (List.mapi (fun i c -> Z.mul (Z.of_int (i + 1)) c) higher) in
      between ((Q.of_bigint (Z.neg bound) :: turns) @ [ Q.of_bigint bound ])

let approximation p index =
  let bound = Z.succ (List.fold_left Z.max Z.zero (List.map Z.abs p)) in
  match List.nth_opt (nearly_roots bound p) (Z.to_int index - 1) with
  | Some root -> str (Printf.sprintf ", about %.6g" (Q.to_float root))
  | None -> mt ()

let show (state : Reify.t) = Printer.pr_leconstr_env state.env state.sigma

(* The model's equations, each in one parameter, as that parameter and what is said of it. *)
let rec values state (model : Spec.formula) =
  match model with
  | And (f, g) -> values state f @ values state g
  | Compare (_, sum, _) -> (
      let monomials = Answer.monomials sum in
      match (List.concat_map snd monomials, coefficients monomials) with
      | [ (x, _) ], [ c; _ ] when (Answer.parameter state x).sort = Bool ->
          [ (x, str (if Z.sign c < 0 then " holds" else " fails")) ]
      | [ (x, _) ], [ c; slope ] -> [ (x, str (" = " ^ Q.to_string (Q.make (Z.neg c) slope))) ]
      | _ -> [])
  | CompareRoot (_, x, index, sum) ->
      let root = str (" = real root " ^ Z.to_string index ^ " of") in
      let nearly = approximation (coefficients (Answer.monomials sum)) index in
      [ (x, root ++ spc () ++ show state (Answer.polynomial state sum) ++ nearly) ]
  | _ -> []

(* The terms of which the solver knew nothing, and that are no plain variables. *)
let abstracted (state : Reify.t) =
  let compound (entry : Reify.entry) =
    if EConstr.isVar state.sigma entry.term then None else Some (show state entry.term)
  in
  let unknowns = List.rev_map (fun (it : Reify.unknown) -> Lazy.force it.shown) state.unknowns in
  CList.uniquize_key string_of_ppcmds (List.filter_map compound (Reify.parameters state) @ unknowns)

let note label items =
  if items = [] then mt ()
  else fnl () ++ hov 2 (str label ++ spc () ++ prlist_with_sep pr_comma Fun.id items ++ str ".")

let message state ~is_proposition ~left_aside model =
  let found = values state model and terms = abstracted state in
  let line (entry : Reify.entry) =
    let write value = fnl () ++ str "  " ++ hov 2 (show state entry.term ++ value) in
    Option.map write (List.assoc_opt (Reify.name entry.id) found)
  in
  let lines = List.filter_map line (Reify.parameters state) in
  str (if not is_proposition then "The goal is no proposition, and no contradiction follows."
       else if terms = [] && left_aside = [] then "The goal is false."
       else "The goal does not follow by real arithmetic alone.")
  ++ (if lines = [] then mt () else str " A counterexample:" ++ seq lines)
  ++ note "These terms were taken for variables:" terms
  ++ note "These hypotheses were left aside:" (List.map Names.Id.print left_aside)
