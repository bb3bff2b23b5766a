(* From the extracted checker's data back to Coq's terms: the inverse of extraction.

   The Coq type says how the OCaml value is laid out, so this follows any change of the format. *)

open Constr
open Checker

let known name = EConstr.Unsafe.to_constr (Known.term name)
let apply name arguments = mkApp (known name, Array.of_list arguments)

(* How extraction lays out the values of a type. *)
type layout =
  | Inductive of { constants : constr array; blocks : (constr * layout Lazy.t array) array }
  | Sequence of { item_type : types; item : layout Lazy.t; nil : constr; cons : constr }
  | Special of (Obj.t -> constr)

module Types = Hashtbl.Make (Constr)

let constructor typ place =
  let head, parameters = decompose_appvect typ in
  mkApp (mkConstructUi (destInd head, place), parameters)

let boolean value = constructor (known Known.bool) (if value then 1 else 2)

let natural n =
  let succ = constructor (known Known.nat) 2 in
  let rec above found n = if n = 0 then found else above (mkApp (succ, [| found |])) (n - 1) in
  above (constructor (known Known.nat) 1) (Z.to_int n)

(* The kernel recurses along a list, so a long one is a sum of short ones. *)
let sequence item_type ~nil ~cons items =
  let longest = 256 in
  let join chunk = Option.cata (fun rest -> apply Known.append [ item_type; chunk; rest ]) chunk in
  let push (chunk, length, rest) item =
    if length = longest then (mkApp (cons, [| item; nil |]), 1, Some (join chunk rest))
    else (mkApp (cons, [| item; chunk |]), length + 1, rest)
  in
  let chunk, _, rest = List.fold_left push (nil, 0, None) (List.rev items) in
  join chunk rest

let integer n =
  let word i = mkInt (Uint63.of_int64 (Z.to_int64 (Z.extract (Z.abs n) (63 * i) 63))) in
  let count = (Z.numbits n + 62) / 63 and negative = Z.sign n < 0 in
  if count <= 1 then
    let sign = if negative then Known.negative_big else Known.positive_big in
    apply sign [ apply Known.small_big [ word 0 ] ]
  else
    let words = apply Known.list [ known Known.word ] in
    let limbs = List.rev (List.init count word) in
    apply Known.of_limbs
      [ boolean negative;
        sequence (known Known.word) ~nil:(constructor words 1) ~cons:(constructor words 2) limbs ]

let rec layout env seen typ =
  match Types.find_opt seen typ with
  | Some found -> found
  | None ->
      let found = lazy (new_layout env seen typ) in
      Types.add seen typ found;
      found

and new_layout env seen typ =
  let is name c = isRefX (Lazy.force name) (fst (decompose_appvect c)) in
  let reduced = Reduction.whd_all env typ in
  let head, parameters = decompose_appvect reduced in
  if is Known.integer typ then Special (fun value -> integer (Obj.obj value))
  else if is Known.nat head then Special (fun value -> natural (Obj.obj value))
  else if is Known.bool head then Special (fun value -> boolean (Obj.obj value))
  else if is Known.list head then
    Sequence { item_type = parameters.(0); item = layout env seen parameters.(0);
               nil = constructor reduced 1; cons = constructor reduced 2 }
  else
    let describe i signature =
      let fields, _ = Term.decompose_prod (Term.prod_appvect signature parameters) in
      let field (_, typ) = layout env seen typ in
      (constructor reduced (i + 1), Array.of_list (List.rev_map field fields))
    in
    let signatures = Inductiveops.type_of_constructors env (destInd head) in
    let all = List.mapi describe (Array.to_list signatures) in
    let constants, blocks = List.partition (fun (_, fields) -> Array.length fields = 0) all in
    Inductive { constants = Array.of_list (List.map fst constants); blocks = Array.of_list blocks }

let rec quote layout value =
  match Lazy.force layout with
  | Special quote -> quote value
  | Sequence { item_type; item; nil; cons } ->
      sequence item_type ~nil ~cons (List.rev (List.rev_map (quote item) (Obj.obj value)))
  | Inductive { constants; _ } when Obj.is_int value -> constants.(Obj.obj value)
  | Inductive { blocks; _ } ->
      let head, fields = blocks.(Obj.tag value) in
      assert (Obj.size value = Array.length fields);
      mkApp (head, Array.mapi (fun i field -> quote field (Obj.field value i)) fields)

let of_type typ value =
  let typ = EConstr.Unsafe.to_constr typ in
  EConstr.of_constr (quote (layout (Global.env ()) (Types.create 64) typ) (Obj.repr value))

let certificate_type () = Known.(apply certificate [ term big_integers ])
let certificate (c : Certificate.certificate) = of_type (certificate_type ()) c
let proposition (p : Goals.proposition) = of_type (Known.term Known.proposition) p
let name (x : Spec.name) = of_type (Known.term Known.n) x
let real (n : Z.t) = Known.apply Known.izr [ of_type (Known.term Known.z) (Zarith.to_z n) ]
let nat (n : Z.t) = of_type (Known.term Known.nat) n
let nats (ns : Z.t list) = of_type Known.(apply list [ term nat ]) ns

let success () =
  let unit = known Known.unit in
  EConstr.of_constr (mkApp (constructor (apply Known.result [ unit ]) 1, [| constructor unit 1 |]))
