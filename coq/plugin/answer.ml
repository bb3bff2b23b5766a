(* The checker's formulas, as Coq terms in the user's parameters. *)

open EConstr
open Checker

(* A coefficient, and the variables with their exponents. *)
type monomial = Z.t * (Spec.name * Z.t) list

(* The checker gives a polynomial as a sum of products of powers. *)
let monomials (sum : Spec.term) : monomial list =
  let rec factors : Spec.term -> monomial = function
    | Number q -> (Zarith.of_z q.coq_Qnum, [])
    | Pow ((Var x | IteTerm (BoolVar x, _, _)), exponent) -> (Z.one, [ (x, exponent) ])
    | Mul (a, b) ->
        let c, first = factors a and d, second = factors b in
        (Z.mul c d, first @ second)
    | _ -> invalid_arg "Answer.monomials"
  in
  let rec summands found : Spec.term -> _ = function
    | Add (a, rest) -> summands (factors a :: found) rest
    | last -> List.rev (factors last :: found)
  in
  summands [] sum

let parameter state x =
  List.find (fun (entry : Reify.entry) -> Reify.name entry.id = x) (Reify.parameters state)

(* [if whether p then 1 else -1] *)
let indicator p =
  let bool = Globnames.destIndRef (Lazy.force Known.bool) in
  let info = Inductiveops.make_case_info (Global.env ()) bool Relevant IfStyle in
  let returns = ([| Context.anonR |], Known.term Known.real) in
  let branches = Array.map (fun n -> ([||], Quote.real n)) [| Z.one; Z.minus_one |] in
  mkCase (info, EInstance.empty, [||], returns, NoInvert, Known.apply Known.whether [ p ], branches)

let polynomial state sum =
  let power (x, exponent) =
    let entry = parameter state x in
    let base = if entry.sort = Real then entry.term else indicator entry.term in
    if Z.equal exponent Z.one then base else Known.apply Known.pow [ base; Quote.nat exponent ]
  in
  let product (c, powers) =
    let times a b = Known.apply Known.mult [ a; b ] in
    match List.map power powers with
    | first :: rest when Z.equal c Z.one -> List.fold_left times first rest
    | factors -> List.fold_left times (Quote.real c) factors
  in
  let add found (c, powers) =
    let operator = if Z.sign c < 0 then Known.minus else Known.plus in
    Known.apply operator [ found; product (Z.abs c, powers) ]
  in
  let all = monomials sum in
  List.fold_left add (product (List.hd all)) (List.tl all)

let compared (relation : Spec.relation) a b =
  let equation = Known.apply Known.eq [ Known.term Known.real; a; b ] in
  match relation with
  | Equal -> equation
  | Unequal -> Known.apply Known.not_ [ equation ]
  | _ -> Known.apply (fst (List.find (fun (_, r) -> r = relation) Shape.orders)) [ a; b ]

let formula state answer =
  let rec write letter : Spec.formula -> constr = function
    | Truth value -> Known.term (if value then Known.true_ else Known.false_)
    | BoolVar x -> letter x
    | Compare (relation, a, b) -> compared relation (polynomial state a) (polynomial state b)
    | Not f -> Known.apply Known.not_ [ write letter f ]
    | And (f, g) -> Known.apply Known.and_ [ write letter f; write letter g ]
    | Or (f, g) -> Known.apply Known.or_ [ write letter f; write letter g ]
    | Let (DefineBool (x, f), g) ->
        let shared = write letter f in
        write (fun y -> if y = x then shared else letter y) g
    | _ -> CErrors.user_err (Pp.str "The solver's answer is not made of polynomials.")
  in
  write (fun x -> (parameter state x).term) answer
