(* From a question to a proof: the cache or the solver, the native checker, and then the kernel. *)

open EConstr
open Checker

exception Rejected of string

let error message = CErrors.user_err (Pp.str message)

let load text =
  try Load.certificate text
  with Input.Unreadable why -> raise (Rejected ("it is unreadable: " ^ why))

let reject (loaded : Load.t) fault =
  raise (Rejected (Fault.message loaded.certificate.steps_of fault))

let claim (loaded : Load.t) problem =
  match Check.check Zarith.integers problem (Question.hidden loaded) loaded.certificate with
  | Ok claim -> claim
  | Err fault -> reject loaded fault

(* Begins to read a goal again, now with the certificate's numbers for its variables. *)
let numbered_as loaded =
  let numbering = Question.numbering loaded in
  Reify.start ~number:(fun id _ -> numbering id (Question.variable id)) ~roots:false

(* The time limit of one call, and what the call is doing. *)
type clock = { seconds : int option; mutable doing : string }

let clock seconds =
  let seconds = Option.default (Options.timeout ()) seconds in
  { seconds = (if seconds > 0 then Some seconds else None); doing = "reading the goal" }

let in_kernel = "the kernel was checking the certificate"

let out_of_time clock =
  Pp.str (Printf.sprintf "Gave up after %d s, while %s. See \"Set Certqe Timeout\"."
            (Option.get clock.seconds) clock.doing)

let limited seconds tactic =
  Proofview.Goal.enter @@ fun _ ->
  let clock = clock seconds in
  let explain = function
    | Logic_monad.Tac_Timeout, info -> Tacticals.tclZEROMSG ~info (out_of_time clock)
    | other, info -> Proofview.tclZERO ~info other
  in
  match clock.seconds with
  | None -> tactic clock
  | Some seconds -> Proofview.tclORELSE (Proofview.tclTIMEOUT seconds (tactic clock)) explain

let warn_damaged =
  CWarnings.create ~name:"certqe-cache-damaged" ~category:"certqe" (fun damage ->
      Pp.str (damage ^ " The solver has written it again."))

(* What [accept] makes of the question's certificate. It raises [Rejected] at a wrong one. *)
let answered clock question accept =
  let path = Cache.path question in
  let check text =
    clock.doing <- "checking the certificate";
    accept (load text)
  in
  let solve () =
    clock.doing <- "the solver was searching";
    let text = Solver.certificate ~seconds:clock.seconds question in
    match check text with
    | result -> Option.iter (fun path -> Cache.write path text) path; result
    | exception Rejected why -> Solver.fail "The solver's certificate is rejected: %s." why
  in
  match Option.map check (Option.bind path Cache.read) with
  | Some result -> result
  | None -> ( try solve () with Solver.Failed why -> error why)
  | exception Rejected why -> (
      let damage = "The cached certificate " ^ Option.get path ^ " is rejected: " ^ why ^ "." in
      match solve () with
      | result -> warn_damaged damage; result
      | exception Solver.Failed why -> error (damage ^ "\n" ^ why))

(* That a proposition is valid, and the proof. *)
type theorem = { statement : types; proof : constr }

(* Applies a theorem of Reflection.v. The certificate is named, so that the kernel types it once. *)
let by_reflection rule arguments (loaded : Load.t) conclusion =
  let arguments = (Known.term Known.big_integers :: arguments) @ [ mkRel 1 ] in
  let result = Known.(apply result [ term unit ]) and success = Quote.success () in
  let run = Known.apply (Known.reflection rule) arguments in
  let succeeds = Known.apply Known.eq [ result; run; success ] in
  let computed = mkCast (Known.apply Known.eq_refl [ result; success ], VMcast, succeeds) in
  let proof = Known.apply (Known.reflection (rule ^ "_sound")) (arguments @ [ computed ]) in
  let certificate = Quote.certificate loaded.certificate in
  { statement = Known.apply Known.valid [ conclusion ];
    proof = mkLetIn (Context.anonR, certificate, Quote.certificate_type (), proof) }

(* A proof that a proposition is valid, as one of the goal that it was read from. *)
let instance state validity goal =
  mkCast (applist (validity, Reify.arguments state), DEFAULTcast, goal)

(* Gives the theorem to the kernel now, within the time limit. Qed does not check it again. *)
let establish clock theorem =
  Proofview.Goal.enter @@ fun _ ->
  clock.doing <- in_kernel;
  Abstract.tclABSTRACT None (Tactics.exact_no_check theorem.proof)

(* Refines the goal by the term that [build] makes of a lemma for each theorem. *)
let refine clock theorems build =
  Proofview.Goal.enter @@ fun goal ->
  let closed = Environ.reset_context (Proofview.Goal.env goal) in
  let term sigma =
    let lemma sigma theorem = Evarutil.new_evar closed sigma theorem.statement in
    let sigma, lemmas = CList.fold_left_map lemma sigma theorems in
    build sigma lemmas
  in
  Proofview.tclTHEN (Refine.refine ~typecheck:false term)
    (Proofview.tclEXTEND (List.map (establish clock) theorems) (Proofview.tclUNIT ()) [])
