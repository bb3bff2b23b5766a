(* Reads a goal into the syntax of Goals.v, so that its meaning there is convertible to it. *)

open EConstr
open Checker
open Goals

(* A term that has been given a name. It lives in the outermost scope that has all its variables. *)
type entry = { term : constr; id : int; sort : Spec.sort; radicand : expression option }

(* Whether a part is to be proved, may be assumed, or both, as on a side of an equivalence. *)
type polarity = Positive | Negative | Mixed

(* A binder of the goal, and the terms that depend on it, the last first. *)
type scope = { bound : int * Spec.sort; mutable entries : entry list }

(* A term that depends on bound variables, with these, the innermost first. *)
type unknown = { entry : entry; variables : (int * Spec.sort) list; shown : Pp.t Lazy.t }

type t = {
  env : Environ.env;
  sigma : Evd.evar_map;
  number : int -> Names.Name.t -> int;  (* from the order of appearance, and the binder's name *)
  roots : bool;  (* whether indexed roots are read, which only an exported theorem may have *)
  mutable count : int;
  mutable outermost : entry list;
  mutable unknowns : unknown list;
  mutable compares : bool;
}

type context = { state : t; env : Environ.env; scopes : scope list }

let start ?(number = fun id _ -> id) ?(roots = false) env sigma =
  { env; sigma; number; roots; count = 0; outermost = []; unknowns = []; compares = false }

(* The terms that count as free variables, in order. *)
let parameters state = List.rev state.outermost

let name id = Natural.to_n (Z.of_int id)

let fresh state binder =
  state.count <- state.count + 1;
  state.number (state.count - 1) binder

(* Names a term, once for all its occurrences. [radicand] is read only for a new one. *)
let named { state; env; scopes } sort ?radicand whole =
  let sigma = state.sigma in
  let innermost = Int.Set.min_elt_opt (Termops.free_rels sigma whole) in
  let skipped = Option.cata pred (List.length scopes) innermost in
  let term = Vars.lift (-skipped) whole and home = CList.skipn skipped scopes in
  let entries = match home with scope :: _ -> scope.entries | [] -> state.outermost in
  match List.find_opt (fun entry -> eq_constr sigma entry.term term) entries with
  | Some entry -> name entry.id
  | None ->
      let radicand = Option.map Lazy.force radicand in
      let entry = { term; id = fresh state Anonymous; sort; radicand } in
      (match home with
      | [] -> state.outermost <- entry :: state.outermost
      | scope :: _ ->
          scope.entries <- entry :: scope.entries;
          if radicand = None then
            let shown = lazy (Printer.pr_leconstr_env env sigma whole) in
            let variables = List.map (fun scope -> scope.bound) home in
            state.unknowns <- { entry; variables; shown } :: state.unknowns);
      name entry.id

let bound_at context index = (List.nth context.scopes (index - 1)).bound

let variable context sort c =
  match kind context.state.sigma c with
  | Rel index -> name (fst (bound_at context index))
  | _ -> named context sort c

(* Terms *)

let integer n = Integer (Zarith.to_z n)
let rational (n, d) = Rational { coq_Qnum = Zarith.to_z n; coq_Qden = Natural.to_positive d }

let unary =
  [ (Known.opp, fun a -> Opposite a); (Known.inv, fun a -> Inverse a);
    (Known.abs, fun a -> Magnitude a); (Known.square, fun a -> Product (a, a)) ]

let binary =
  [ (Known.plus, fun a b -> Sum (a, b)); (Known.mult, fun a b -> Product (a, b));
    (Known.minus, fun a b -> Difference (a, b)); (Known.div, fun a b -> Product (a, Inverse b));
    (Known.min, fun a b -> Minimum (a, b)); (Known.max, fun a b -> Maximum (a, b)) ]

(* [if whether p then 1 else -1], as in an exported answer. *)
let indicator context c =
  let sigma = context.state.sigma in
  let is_number n (_, branch) = eq_constr sigma branch (Quote.real n) in
  match kind sigma c with
  | Case (_, _, _, _, _, test, [| yes; no |]) when is_number Z.one yes && is_number Z.minus_one no
    -> (
      match decompose_app sigma test with
      | head, [ p ] when Known.is sigma Known.whether head ->
          Some (Indicator (variable context Bool p))
      | _ -> None)
  | _ -> None

let rec expression context c =
  let c = Shape.exposed context.env context.state.sigma c in
  match operation context c with Some a -> a | None -> Symbol (variable context Real c)

and operation ({ env; state = { sigma; _ }; _ } as context) c =
  let head, arguments = decompose_app sigma c in
  let is known = Known.is sigma known head and read = expression context in
  match arguments with
  | [] when is Known.zero -> Some (integer Z.zero)
  | [] when is Known.one -> Some (integer Z.one)
  | [] -> indicator context c
  | [ n ] when is Known.izr -> Option.map integer (Numeral.z env sigma n)
  | [ n ] when is Known.inr -> Option.map (fun n -> Natural n) (Numeral.nat env sigma n)
  | [ q ] when is Known.q2r -> Option.map rational (Numeral.q env sigma q)
  | [ a ] when is Known.sqrt -> Some (Symbol (named context Real ~radicand:(lazy (read a)) c))
  | [ a ] -> Option.map (fun make -> make (read a)) (Known.find sigma unary head)
  | [ a; n ] when is Known.pow -> Option.map (fun n -> Power (read a, n)) (Numeral.nat env sigma n)
  | [ a; b ] ->
      let apply make = let a = read a in make a (read b) in
      Option.map apply (Known.find sigma binary head)
  | _ -> None

(* Propositions *)

let opposite = function Positive -> Negative | Negative -> Positive | Mixed -> Mixed

(* An unknown term has to be taken for any value in a part that is to be proved, and for some value
   in one that is assumed. So an equivalence around it has to be read as two implications. *)
exception Mixed_unknown

let define quantifier polarity body { id; sort; radicand; _ } =
  match (radicand, polarity) with
  | Some a, _ -> SquareRoot (quantifier, name id, a, body)
  | None, Positive -> Unknown (Universal, sort, name id, body)
  | None, Negative -> Unknown (Existential, sort, name id, body)
  | None, Mixed -> raise Mixed_unknown

let enter context declaration bound =
  let scope = { bound; entries = [] } in
  (scope, { context with env = push_rel declaration context.env; scopes = scope :: context.scopes })

(* [is_root (fun x => a) index r /\ x < r] under a binder of [r], as in an exported answer. *)
let root_comparison context declaration body =
  let env = push_rel declaration context.env and sigma = context.state.sigma in
  let is_r = isRelN sigma 1 in
  let read f index relation x =
    let bound = bound_at context (x - 1) in
    let scope, inner = enter context declaration bound in
    let a = expression inner (Shape.body_of (Vars.lift (-1) f)) in
    if scope.entries <> [] then None
    else Some (RootComparison (relation, name (fst bound), index, a))
  in
  match Shape.of_term env sigma body with
  | And (defined, compared) -> (
      match (decompose_app sigma defined, Shape.comparison env sigma compared) with
      | (head, [ f; index; r ]), Some (relation, x, r')
        when Known.is sigma Known.is_root head && is_r r && is_r r' && isRel sigma x && not (is_r x)
             && Vars.noccurn sigma 1 f && Vars.noccurn sigma (destRel sigma x) f ->
          Option.bind (Numeral.nat env sigma index) (fun k -> read f k relation (destRel sigma x))
      | _ -> None)
  | _ -> None

let rec proposition ({ env; state; _ } as context) polarity c =
  let pair make first p second q =
    let p = proposition context first p in
    make p (proposition context second q)
  in
  let implication p q = pair (fun p q -> Implication (p, q)) (opposite polarity) p polarity q in
  match Shape.of_term env state.sigma c with
  | Constant value -> if value then Trivial else Absurd
  | Compared (relation, a, b) ->
      state.compares <- true;
      let a = expression context a in
      Comparison (relation, a, expression context b)
  | Not p -> Negation (proposition context (opposite polarity) p)
  | And (p, q) -> pair (fun p q -> Conjunction (p, q)) polarity p polarity q
  | Or (p, q) -> pair (fun p q -> Disjunction (p, q)) polarity p polarity q
  | Implies (p, q) -> implication p q
  | Iff (p, q) -> (
      try pair (fun p q -> Equivalence (p, q)) Mixed p Mixed q
      with Mixed_unknown when polarity <> Mixed ->
        let forth = implication p q in
        Conjunction (forth, implication q p))
  | Quantified (q, sort, declaration, body) -> (
      let may_be_root = state.roots && q = Existential in
      match if may_be_root then root_comparison context declaration body else None with
      | Some root -> root
      | None ->
          let id = fresh state (Context.Rel.Declaration.get_name declaration) in
          let scope, inner = enter context declaration (id, sort) in
          let body = proposition inner polarity body in
          Binder (q, sort, name id, List.fold_left (define q polarity) body scope.entries))
  | Other c -> Letter (variable context Bool c)

(* A whole formula, which binds its own square roots. Parameters are shared with earlier ones. *)
let formula (state : t) polarity c =
  let body = proposition { state; env = state.env; scopes = [] } polarity c in
  let roots, others = List.partition (fun entry -> entry.radicand <> None) state.outermost in
  state.outermost <- others;
  let leading = match body with Binder (q, _, _, _) -> q | _ -> Existential in
  List.fold_left (define (if polarity = Positive then Universal else leading) polarity) body roots

(* The two arguments of [meaning]. *)
let arguments state =
  let bind e { id; sort; term; _ } =
    let extend = if sort = Real then Known.with_symbol else Known.with_letter in
    Known.apply extend [ e; Quote.name (name id); term ]
  in
  let look_up (id, (sort : Spec.sort)) =
    let field = if sort = Real then Known.symbol else Known.letter in
    Known.apply field [ mkRel 1; Quote.name (name id) ]
  in
  let unknown { entry; variables; _ } =
    { entry with term = Vars.substl (List.map look_up variables) entry.term }
  in
  let environment = List.fold_left bind (Known.term Known.no_names) in
  let unknowns = environment (List.map unknown state.unknowns) in
  [ mkLambda (Context.anonR, Known.term Known.environment, unknowns);
    environment (parameters state) ]
