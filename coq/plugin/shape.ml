(* The outermost connective of a proposition. *)

open EConstr
open Checker

(* The body of a quantifier is under its binder. *)
type t =
  | Constant of bool
  | Compared of Spec.relation * constr * constr
  | Not of constr
  | And of constr * constr
  | Or of constr * constr
  | Implies of constr * constr
  | Iff of constr * constr
  | Quantified of Goals.quantifier * Spec.sort * rel_declaration * constr
  | Other of constr

(* Passes over casts, redexes and local definitions at the head. *)
let rec exposed env sigma c =
  let head, arguments = decompose_app sigma c in
  let again head = exposed env sigma (Reductionops.beta_applist sigma (head, arguments)) in
  match kind sigma head with
  | Cast (inner, _, _) -> again inner
  | LetIn (_, value, _, body) -> again (Vars.subst1 value body)
  | Lambda _ when arguments <> [] -> again head
  | Var x -> Option.cata (fun body -> again (of_constr body)) c (Environ.named_body x env)
  | _ -> c

let sort_of env sigma typ : Spec.sort option =
  let reduced = Reductionops.whd_all env sigma typ in
  if Known.is sigma Known.real reduced then Some Real
  else if eq_constr sigma reduced mkProp then Some Bool
  else None

let is_proposition env sigma c =
  eq_constr sigma (Reductionops.whd_all env sigma (Retyping.get_type_of env sigma c)) mkProp

(* The body of a function, under a binder of its argument. *)
let body_of f = mkApp (Vars.lift 1 f, [| mkRel 1 |])

let orders =
  Spec.[ (Known.lt, Less); (Known.le, LessEqual); (Known.ge, GreaterEqual); (Known.gt, Greater) ]

let rec comparison env sigma c =
  match decompose_app sigma c with
  | head, [ typ; a; b ] when Known.is sigma Known.eq head && sort_of env sigma typ = Some Real ->
      Some (Spec.Equal, a, b)
  | head, [ inner ] when Known.is sigma Known.not_ head -> (
      match comparison env sigma inner with Some (Equal, a, b) -> Some (Unequal, a, b) | _ -> None)
  | head, [ a; b ] -> Option.map (fun relation -> (relation, a, b)) (Known.find sigma orders head)
  | _ -> None

let of_term env sigma c =
  let c = exposed env sigma c in
  let head, arguments = decompose_app sigma c in
  let is known = Known.is sigma known head in
  let quantified q binder typ body =
    match sort_of env sigma typ with
    | Some sort -> Quantified (q, sort, LocalAssum (binder, typ), body)
    | None -> Other c
  in
  match (comparison env sigma c, kind sigma head, arguments) with
  | Some (relation, a, b), _, _ -> Compared (relation, a, b)
  | _, Prod (_, p, q), _ when Vars.noccurn sigma 1 q && is_proposition env sigma p ->
      Implies (p, Vars.lift (-1) q)
  | _, Prod (binder, typ, body), _ -> quantified Universal binder typ body
  | _, _, [] when is Known.true_ || is Known.false_ -> Constant (is Known.true_)
  | _, _, [ p ] when is Known.not_ -> Not p
  | _, _, [ p; q ] when is Known.and_ -> And (p, q)
  | _, _, [ p; q ] when is Known.or_ -> Or (p, q)
  | _, _, [ p; q ] when is Known.iff -> Iff (p, q)
  | _, _, [ typ; property ] when is Known.ex ->
      let binder = match kind sigma property with Lambda (x, _, _) -> x | _ -> Context.anonR in
      quantified Existential binder typ (body_of property)
  | _ -> Other c
