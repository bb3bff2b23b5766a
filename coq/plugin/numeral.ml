(* The values of closed terms of nat, Z and Q. *)

open EConstr

(* The place of a constructor in its type, from 1, and its arguments. *)
let constructed sigma c =
  let head, arguments = decompose_app sigma c in
  match kind sigma head with Construct ((_, place), _) -> (place, arguments) | _ -> raise Exit

let rec natural_above found sigma c =
  match constructed sigma c with _, [ less ] -> natural_above (Z.succ found) sigma less | _ -> found

let positive sigma c =
  let rec digits found c =
    match constructed sigma c with
    | 1, [ higher ] -> digits ("1" :: found) higher
    | _, [ higher ] -> digits ("0" :: found) higher
    | _ -> "1" :: found
  in
  Z.of_string_base 2 (String.concat "" (digits [] c))

let signed sigma c =
  match constructed sigma c with
  | 2, [ magnitude ] -> positive sigma magnitude
  | _, [ magnitude ] -> Z.neg (positive sigma magnitude)
  | _ -> Z.zero

let fraction sigma c =
  match constructed sigma c with
  | _, [ above; below ] -> (signed sigma above, positive sigma below)
  | _ -> raise Exit

let rec is_closed env sigma c =
  match kind sigma c with
  | Var x -> (
      match Environ.named_body x env with
      | Some body -> is_closed env sigma (of_constr body)
      | None -> false)
  | Evar _ -> false
  | _ -> fold sigma (fun closed part -> closed && is_closed env sigma part) true c

(* A decimal such as 1e9 has a power in it, so what is no literal is computed. *)
let value read env sigma c =
  let literal c = try Some (read sigma c) with Exit -> None in
  match literal c with
  | None when Vars.closed0 sigma c && is_closed env sigma c -> literal (Redexpr.cbv_vm env sigma c)
  | found -> found

let nat = value (natural_above Z.zero)
let z = value signed
let q = value fraction
