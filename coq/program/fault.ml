(* The reasons for which a certificate is not accepted, in words. *)

open Result0

let unproved = function
  | RuleHermite -> "Hermite"
  | RuleBoundary -> "Boundary"
  | RuleWitnessed -> "Witnessed"
  | RulePoints -> "Points"
  | RuleClassify -> "Classify"
  | RulePolar -> "Polar"

let rule : Certificate.step -> string = function
  | StepSame _ -> "Same"
  | StepReverse _ -> "Reverse"
  | StepNegate _ -> "Negate"
  | StepChain _ -> "Chain"
  | StepReplace _ -> "Replace"
  | StepQuantify _ -> "Quantify"
  | StepScope _ -> "Scope"
  | StepDistribute _ -> "Distribute"
  | StepWitness _ -> "Witness"
  | StepRename _ -> "Rename"
  | StepSigns _ -> "Signs"
  | StepResolve _ -> "Resolve"
  | StepSubstitute _ -> "Substitute"
  | StepShift _ -> "Shift"
  | StepCells _ -> "Cells"
  | StepIdeal _ -> "Ideal"
  | StepExcept _ -> "Except"
  | StepUnproved rule -> unproved rule

let rec is_unproved = function
  | Unproved _ -> true
  | InStep (_, fault) -> is_unproved fault
  | _ -> false

let rec message steps = function
  | InStep (place, fault) ->
      let place = Z.to_int (Zarith.of_n place) in
      Printf.sprintf "step %d (%s): %s" place (rule (List.nth steps place)) (message steps fault)
  | Unproved rule ->
      Printf.sprintf "the rule %s is not proved in Coq: use certqe-check, or solve with --verified"
        (unproved rule)
  | NoSuchEntry -> "it refers to an entry that is not in its table, or not before it"
  | NotNormal -> "a table has an entry twice, out of order, or not in normal form"
  | TooDeep -> "it is past the limit on nesting"
  | TooLarge -> "it is past a limit on size"
  | TooPrecise -> "it is past the limit on precision"
  | TooMuchWork -> "it is past a limit on work"
  | OtherProblem -> "it is about another problem"
  | OtherAssumption -> "it rests on an assumption that was not given"
  | BadStatement -> "the variables are ill listed or ill named, or a Boolean is used as a real"
  | WrongConclusion -> "the concluding step does not prove the claim"
  | QuantifierLeft -> "a formula that must be quantifier-free is not"
  | StrayVariable -> "a variable occurs where it is not among the free variables"
  | OpenAssumption -> "the conclusion still assumes a formula"
  | ExceptionInDecision -> "a decision cannot have exceptions"
  | BadWitness -> "a witness gives a value twice, to a variable that is not its own, or no number"
  | BadModel -> "the model does not give each free variable one value"
  | BrokenChain -> "a link does not start where the one before it ends"
  | NotAnOperand -> "a premise rewrites what is not an operand"
  | BoundInAssumption -> "a variable is quantified, but an assumption mentions it"
  | BoundInException -> "a variable is quantified, but an exception mentions it"
  | LeavesScope -> "a formula with a variable is moved across its quantifier"
  | NotFresh -> "a variable is not fresh"
  | Captured -> "a variable is bound again inside the formula"
  | FalseIdentity -> "an identity does not hold"
  | OpenCase -> "in one case the two sides are not shown to agree"
  | NotAConflict -> "a hint does not refute a set of formulas"
  | NotUnit -> "a hint leaves more than one formula open"
  | NoConflict -> "the hints end without a conflict"
  | NotGeneric -> "only the assumption that a polynomial is not zero can become an exception"
  | DegreeViolation -> "the variable has too high a degree"
  | NotAnEquation -> "the formula of a Gauss step is not an equation among the conjuncts"
  | OutOfReach -> "the variable occurs in an indexed root, or under a quantifier"
  | NotAPower -> "an exponent is not a multiple of the shift"
  | BadOrder -> "the order is not the free variables, then the prefix, each once"
  | NotATree -> "a line is used twice"
  | Misplaced -> "a subtree of this kind, or a polynomial, does not belong at this level"
  | Unsettled -> "the readings at a leaf do not settle its formula"
  | WrongAnswer -> "on one cell the answer does not have the problem's value"
  | Gap -> "the stretches do not cover the line"
  | SampleOutside -> "a sample is not inside its sector"
  | RootInSector -> "a polynomial has a root inside a sector that needs it"
  | NotItsRoot -> "a bound is not among the roots of a polynomial"
  | MissingFibre -> "the roots of a polynomial are not listed"
  | MissingFactors -> "the factors of an atom or a coefficient are not listed"
  | MissingResultant -> "a resultant is not listed"
  | MissingDiscriminant -> "a discriminant is not listed"
  | FalseResultant -> "a resultant is not as listed"
  | NotASample -> "a cell is not open, or its sample is not among the decided ones"
  | Disorder -> "roots or cut points are not in rising order"
  | NotARoot -> "a polynomial is not shown to have a listed root"
  | SharedRoot -> "a root of two polynomials does not name their common divisor"
  | NotADivisor -> "a listed divisor does not divide a polynomial"
  | RootsLeftOut -> "a polynomial may have more roots than are listed"
  | NotSturm -> "the Sturm sequence of a polynomial is not one"
