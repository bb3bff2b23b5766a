(* The tactics certqe and certqe_replay. *)

open EConstr
open Checker
module Declaration = Context.Named.Declaration

(* Whether a proposition compares reals or is absurd, and the other propositions in it. *)
let survey env sigma statement =
  let state = Reify.start env sigma in
  let is_absurd = Reify.formula state Negative statement = Absurd in
  let letter (entry : Reify.entry) = if entry.sort = Bool then Some entry.term else None in
  (state.compares || is_absurd, List.filter_map letter (Reify.parameters state))

(* The hypotheses that are of use, and the others. One is of use if it compares reals, or shares a
   proposition with the conclusion or with one that is of use. *)
let relevant env sigma conclusion =
  let is_hypothesis h = Shape.is_proposition env sigma (Declaration.get_type h) in
  let hypotheses = List.rev (List.filter is_hypothesis (named_context env)) in
  let rec unused known others =
    let is_known letter = List.exists (eq_constr sigma letter) known in
    let is_of_use (_, (compares, letters)) = compares || List.exists is_known letters in
    match List.partition is_of_use others with
    | [], _ -> List.map fst others
    | used, rest -> unused (List.concat_map (fun (_, (_, letters)) -> letters) used @ known) rest
  in
  let surveyed = List.map (fun h -> (h, survey env sigma (Declaration.get_type h))) hypotheses in
  let left_aside = unused (snd (survey env sigma conclusion)) surveyed in
  List.partition (fun h -> not (List.memq h left_aside)) hypotheses

let decide clock =
  Proofview.Goal.enter @@ fun goal ->
  let env = Proofview.Goal.env goal and sigma = Proofview.Goal.sigma goal in
  let wanted = Proofview.Goal.concl goal in
  (* A goal that is no proposition can still follow from a contradiction. *)
  let is_proposition = Shape.is_proposition env sigma wanted in
  let conclusion = if is_proposition then wanted else Known.term Known.false_ in
  let used, left_aside = relevant env sigma conclusion in
  let whole = List.fold_right (fun h -> mkArrowR (Declaration.get_type h)) used conclusion in
  let read state = (state, Reify.formula state Positive whole) in
  let negated p = Reflection.question Trivial (Negation p) in
  let accept loaded =
    let state, p = read (Certify.numbered_as loaded env sigma) in
    match Certify.claim loaded (negated p) with
    | Unsat ->
        let p = Quote.proposition p and hidden = Quote.nats (Question.hidden loaded) in
        (state, Certify.by_reflection "proves" [ p; hidden ] loaded p)
    | Sat model ->
        let left_aside = List.map Declaration.get_id left_aside in
        CErrors.user_err (Counterexample.message state ~is_proposition ~left_aside model)
    | Equivalent _ | Generic _ -> Certify.reject loaded WrongConclusion
  in
  let state, p = read (Reify.start env sigma) in
  let question = Question.decision (Reify.parameters state) (negated p) in
  let state, theorem = Certify.answered clock question accept in
  let proofs = List.map (fun h -> mkVar (Declaration.get_id h)) used in
  let apply sigma lemmas =
    (sigma, applist (Certify.instance state (List.hd lemmas) whole, proofs))
  in
  Proofview.tclTHEN
    (if is_proposition then Proofview.tclUNIT () else Tactics.elim_type conclusion)
    (Certify.refine clock [ theorem ] apply)

let certqe seconds =
  Certify.limited seconds (fun clock -> Proofview.tclTHEN Tactics.intros (decide clock))

(* A binder of the goal is the certificate's variable of the same name. *)
let replay text =
  Proofview.Goal.enter @@ fun goal ->
  let env = Proofview.Goal.env goal and sigma = Proofview.Goal.sigma goal in
  let conclusion = Proofview.Goal.concl goal in
  try
    let loaded = Certify.load text in
    let numbering = Question.numbering loaded in
    let number id binder = numbering id (Pp.string_of_ppcmds (Names.Name.print binder)) in
    let state = Reify.start ~number ~roots:true env sigma in
    let p = Reify.formula state Positive conclusion in
    match Reflection.replays Zarith.integers p loaded.certificate with
    | Err fault -> Certify.reject loaded fault
    | Ok () ->
        let p = Quote.proposition p in
        let theorem = Certify.by_reflection "replays" [ p ] loaded p in
        Tactics.exact_no_check (Certify.instance state theorem.proof conclusion)
  with Certify.Rejected why ->
    Certify.error ("The certificate does not prove this goal: " ^ why ^ ".")
