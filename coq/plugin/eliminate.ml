(* The tactic certqe_eliminate, and the command Certqe Eliminate. *)

open EConstr
open Checker
module Declaration = Context.Named.Declaration

let iff p q = Known.apply Known.iff [ p; q ]

(* An answer, and the proof that the formula is equivalent to it, given one of the theorem. *)
type elimination = { answer : constr; theorem : Certify.theorem; equivalence : constr -> constr }

let is_hypothesis env sigma h = Shape.is_proposition env sigma (Declaration.get_type h)
let variable declaration = mkVar (Declaration.get_id declaration)

(* The conjunction of hypotheses, with its proof. *)
let rec conjunction = function
  | [] -> Known.(term true_, term trivial)
  | [ h ] -> (Declaration.get_type h, variable h)
  | h :: rest ->
      let p = Declaration.get_type h and q, others = conjunction rest in
      (Known.apply Known.and_ [ p; q ], Known.apply Known.conj [ p; q; variable h; others ])

let exactly (state : Reify.t) c =
  try Reify.formula state Mixed c
  with Reify.Mixed_unknown ->
    CErrors.user_err
      Pp.(str "A bound variable occurs in" ++ spc () ++ Lazy.force (List.hd state.unknowns).shown
          ++ str "," ++ spc () ++ str "which is not real arithmetic.")

(* Whether it has no quantifier or square root, and divides by constants only. *)
let is_plain p =
  let rec term ~constant : Goals.expression -> bool = function
    | Integer _ | Natural _ | Rational _ -> true
    | Symbol _ | Indicator _ -> not constant
    | Inverse a -> term ~constant:true a
    | Opposite a | Power (a, _) | Magnitude a -> term ~constant a
    | Sum (a, b) | Difference (a, b) | Product (a, b) | Minimum (a, b) | Maximum (a, b) ->
        term ~constant a && term ~constant b
  in
  let rec formula : Goals.proposition -> bool = function
    | Trivial | Absurd | Letter _ -> true
    | Comparison (_, a, b) -> term ~constant:false a && term ~constant:false b
    | Negation p -> formula p
    | Conjunction (p, q) | Disjunction (p, q) | Implication (p, q) | Equivalence (p, q) ->
        formula p && formula q
    | RootComparison _ | Binder _ | SquareRoot _ | Unknown _ -> false
  in
  formula p

let check_assumption env sigma h =
  if not (is_plain (exactly (Reify.start env sigma) (Declaration.get_type h))) then
    Certify.error
      (Names.Id.to_string (Declaration.get_id h)
      ^ " cannot be assumed: it has a quantifier or a square root, or divides by a variable.")

let eliminate clock env sigma hypotheses formula =
  List.iter (check_assumption env sigma) hypotheses;
  let given, granted = conjunction hypotheses in
  let read state =
    let p = exactly state formula in
    (state, exactly state given, p)
  in
  let accept loaded =
    let state, assumed, p = read (Certify.numbered_as loaded env sigma) in
    match Certify.claim loaded (Reflection.question assumed p) with
    | Equivalent found ->
        let answer = Answer.formula state found in
        let stated = exactly state answer and hidden = Quote.nats (Question.hidden loaded) in
        let arguments = List.map Quote.proposition [ assumed; p; stated ] @ [ hidden ] in
        let conclusion = Quote.proposition (Implication (assumed, Equivalence (p, stated))) in
        let theorem = Certify.by_reflection "eliminates" arguments loaded conclusion in
        let equivalence lemma =
          mkApp (Certify.instance state lemma (mkArrowR given (iff formula answer)), [| granted |])
        in
        { answer; theorem; equivalence }
    | Generic _ | Sat _ | Unsat -> Certify.reject loaded WrongConclusion
  in
  let state, assumed, p = read (Reify.start env sigma) in
  let problem = Reflection.question assumed p in
  Certify.answered clock (Question.elimination (Reify.parameters state) problem) accept

(* The tactic *)

(* A proposition with its outermost quantified parts replaced. *)
type rewriting = {
  result : constr;
  theorems : Certify.theorem list;
  proof : (Certify.theorem -> constr) -> constr;  (* of the equivalence, given those of these *)
}

let rec rewrite eliminate env sigma c =
  let unchanged =
    { result = c; theorems = []; proof = (fun _ -> Known.apply Known.iff_refl [ c ]) }
  in
  let congruence name make parts =
    let rewritten = CList.map_left (rewrite eliminate env sigma) parts in
    let results = List.map (fun part -> part.result) rewritten in
    let proof lemma =
      let proofs = List.map (fun part -> part.proof lemma) rewritten in
      Known.apply (Known.congruence name) (parts @ results @ proofs)
    in
    match List.concat_map (fun part -> part.theorems) rewritten with
    | [] -> unchanged
    | theorems -> { result = make results; theorems; proof }
  in
  let arrow parts = mkArrowR (List.hd parts) (List.nth parts 1) in
  match Shape.of_term env sigma c with
  | Not p -> congruence "negation" (Known.apply Known.not_) [ p ]
  | And (p, q) -> congruence "conjunction" (Known.apply Known.and_) [ p; q ]
  | Or (p, q) -> congruence "disjunction" (Known.apply Known.or_) [ p; q ]
  | Iff (p, q) -> congruence "equivalence" (Known.apply Known.iff) [ p; q ]
  | Implies (p, q) -> congruence "implication" arrow [ p; q ]
  | Quantified _ ->
      let { answer; theorem; equivalence } = eliminate c in
      let proof lemma = equivalence (lemma theorem) in
      { result = answer; theorems = [ theorem ]; proof }
  | Constant _ | Compared _ | Other _ -> unchanged

let check_proposition env sigma c =
  if not (Shape.is_proposition env sigma c) then
    CErrors.user_err Pp.(Printer.pr_leconstr_env env sigma c ++ str " is not a proposition.")

let tactic ~using target =
  Certify.limited None @@ fun clock ->
  Proofview.Goal.enter @@ fun goal ->
  let env = Proofview.Goal.env goal and sigma = Proofview.Goal.sigma goal in
  let given = List.map (fun id -> Tacmach.pf_get_hyp id goal) using in
  let statement id = Tacmach.pf_get_hyp_typ id goal in
  let before = Option.cata statement (Proofview.Goal.concl goal) target in
  List.iter (check_proposition env sigma) (before :: List.map Declaration.get_type given);
  let { result; theorems; proof } = rewrite (eliminate clock env sigma given) env sigma before in
  if theorems = [] then Certify.error "There is no quantifier over the reals to eliminate.";
  let by direction lemmas premise =
    let equivalence = proof (fun theorem -> List.assq theorem (List.combine theorems lemmas)) in
    Known.apply direction [ mkArrowR before result; mkArrowR result before; equivalence; premise ]
  in
  match target with
  | None ->
      Certify.refine clock theorems @@ fun sigma lemmas ->
      let sigma, rest = Evarutil.new_evar env sigma result in
      (sigma, by Known.proj2 lemmas rest)
  | Some id ->
      let from_old sigma lemmas = (sigma, by Known.proj1 lemmas (mkVar id)) in
      Tacticals.tclTHENFIRST (Tactics.assert_before_replacing id result)
        (Certify.refine clock theorems from_old)

(* The command *)

(* The formula, with its binders as named variables, the last first. *)
let interpret env binders formula =
  let sigma, (_, ((inner, context), _)) =
    Constrintern.interp_context_evars env (Evd.from_env env) binders
  in
  let sigma, formula = Constrintern.interp_casted_constr_evars inner sigma formula mkProp in
  let sigma = Pretyping.(solve_remaining_evars all_and_fail_flags inner sigma) in
  let close named = Vars.substl (List.map variable named) in
  let push binder (env, named) =
    let taken = Environ.ids_of_named_context_val (Environ.named_context_val env) in
    let binder = Context.Rel.Declaration.map_constr (close named) binder in
    let declaration = Declaration.of_rel_decl (fun x -> Namegen.next_name_away x taken) binder in
    (push_named declaration env, declaration :: named)
  in
  let env, named = List.fold_right push context (env, []) in
  (env, sigma, named, close named formula)

let command name binders formula =
  Declare.check_exists name;
  let clock = Certify.clock None in
  let env, sigma, named, formula = interpret (Global.env ()) binders formula in
  let declare () =
    let given = List.rev (List.filter (is_hypothesis env sigma) named) in
    let { answer; theorem; equivalence } = eliminate clock env sigma given formula in
    let typ = Termops.it_mkNamedProd_or_LetIn (iff formula answer) named in
    let body = Termops.it_mkNamedLambda_or_LetIn (equivalence theorem.proof) named in
    let info = Declare.Info.make ~kind:(IsProof Theorem) () in
    let cinfo = Declare.CInfo.make ~name ~typ:(Some typ) () in
    clock.doing <- Certify.in_kernel;
    ignore (Declare.declare_definition ~info ~cinfo ~opaque:true ~body sigma);
    let shown = Printer.pr_letype_env (Global.env ()) sigma typ in
    Feedback.msg_notice Pp.(hov 2 (Names.Id.print name ++ str " :" ++ spc () ++ shown))
  in
  let within seconds = Control.timeout (float_of_int seconds) declare () in
  match clock.seconds with
  | None -> declare ()
  | Some seconds -> if within seconds = None then CErrors.user_err (Certify.out_of_time clock)
