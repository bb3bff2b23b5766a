(* From the text of a certificate to the data that the checker takes, field for field. *)

open Certificate
open Ron

type t = { certificate : certificate; variables : (string * Spec.sort) array }

let id value = Natural.to_n (natural value)
let ids = list id
let naturals = list natural

let signs =
  one_of "a relation"
    Signs.[ ("Never", SNever); ("Lt", SLt); ("Eq", SEq); ("Le", SLe); ("Gt", SGt); ("Ne", SNe);
            ("Ge", SGe); ("Any", SAny) ]

let connective = one_of "`And` or `Or`" [ ("And", And); ("Or", Or) ]
let quantifier = one_of "`Exists` or `Forall`" [ ("Exists", Exists); ("Forall", Forall) ]

let node value =
  match value.shape with
  | Tuple ("Atom", [ poly; relation ]) -> Atom (id poly, signs relation)
  | Struct ("Root", _) ->
      let f = fields "Root" [ "var"; "signs"; "poly"; "index"; "otherwise" ] value in
      Root { root_var = field f "var" natural; root_signs = field f "signs" signs;
             root_poly = field f "poly" id; root_index = field f "index" natural;
             root_otherwise = field f "otherwise" bool }
  | Tuple ("Junction", [ kind; parts ]) -> Junction (connective kind, ids parts)
  | Tuple ("Quantified", [ kind; vars; body ]) ->
      Quantified (quantifier kind, naturals vars, id body)
  | _ -> expected "a formula" value

let conclusion value =
  match value.shape with
  | Struct ("Answer", _) ->
      let f = fields "Answer" [ "lower"; "upper" ] value in
      ConcludeAnswer (field f "lower" id, field f "upper" id)
  | Tuple ("Unsat", [ step ]) -> ConcludeUnsat (id step)
  | Struct ("Sat", _) ->
      let f = fields "Sat" [ "model"; "step" ] value in
      ConcludeSat (field f "model" ids, field f "step" id)
  | Struct ("Witnessed", _) -> ConcludeUnproved RuleWitnessed
  | Struct ("Points", _) -> ConcludeUnproved RulePoints
  | Tuple ("Classify", _) -> ConcludeUnproved RuleClassify
  | Tuple ("Polar", _) -> ConcludeUnproved RulePolar
  | _ -> expected "a conclusion" value

(* Cells *)

let reading value =
  match value.shape with
  | Tuple ("S", [ poly ]) -> ReadSign (id poly)
  | Tuple ("P", [ poly ]) -> ReadPosition (id poly)
  | _ -> expected "a reading" value

let body value =
  match value.shape with
  | Tuple ("Leaf", [ readings ]) -> BodyLeaf (list reading readings)
  | Tuple ("Line", [ line ]) -> BodyLine (id line)
  | Word "Sample" -> BodySample
  | _ -> expected "a leaf, a line or a sample" value

let subtree value =
  match value.shape with
  | Tuple ("Leaf", [ readings ]) -> Leaf (list reading readings)
  | Tuple ("Answer", [ readings; below ]) -> Answer (list reading readings, body below)
  | Tuple ("Line", [ line ]) -> Line (id line)
  | _ -> expected "a subtree" value

let bound value =
  match value.shape with
  | Tuple (("" | "Bound"), [ poly; place ]) -> { bound_poly = id poly; bound_place = natural place }
  | _ -> expected "a bound" value

let listed_root value =
  let fraction = Notation.fraction in
  match value.shape with
  | Tuple ("At", [ at ]) -> RootAt (fraction at)
  | Tuple ("In", [ low; high ]) -> RootIn (fraction low, fraction high)
  | Tuple ("Of", [ poly; low; high ]) -> RootOf (id poly, fraction low, fraction high)
  | _ -> expected "a root" value

let count value =
  match value.shape with
  | Tuple ("Descartes", [ cuts ]) -> Descartes (list Notation.fraction cuts)
  | Tuple ("Sturm", [ members ]) -> Sturm (ids members)
  | _ -> expected "a count" value

let fibre value =
  let f = fields "Fibre" [ "poly"; "roots"; "repeated"; "count" ] value in
  { fibre_poly = field f "poly" id; fibre_places = field_or [] f "roots" naturals;
    fibre_repeated = field_or None f "repeated" (option id);
    fibre_count = Option.value ~default:ByDegree (field_or None f "count" (option count)) }

let stretch value =
  match value.shape with
  | Tuple ("Section", [ root; above ]) -> OnSection (bound root, subtree above)
  | Tuple ("Sector", [ low; sample; high; above ]) ->
      OnSector (option bound low, Notation.fraction sample, option bound high, subtree above)
  | _ -> expected "a stretch" value

let line value =
  let f = fields "Line" [ "roots"; "fibres"; "stretches" ] value in
  { line_roots = field_or [] f "roots" (list listed_root);
    line_fibres = field_or [] f "fibres" (list fibre);
    line_stretches = field f "stretches" (list stretch) }

let factors = list (pair id natural)

let resultant value =
  let f = fields "Resultant" [ "of"; "factors"; "constant" ] value in
  let resultant_of, resultant_with = field f "of" (pair id id) in
  { resultant_of; resultant_with; resultant_factors = field f "factors" factors;
    resultant_constant = field_or None f "constant" (option Notation.integer) }

let cells poly value =
  let f = fields "Cells" [ "assumption"; "problem"; "answer"; "order"; "generic"; "polynomials";
                           "products"; "resultants"; "top"; "lines" ] value in
  { cells_assumption = field f "assumption" id; cells_problem = field f "problem" id;
    cells_answer = field f "answer" id; cells_order = field f "order" naturals;
    cells_generic = field f "generic" bool; cells_polynomials = field f "polynomials" (list poly);
    cells_products = field f "products" (list factors);
    cells_resultants = field f "resultants" (list resultant);
    cells_top = field f "top" subtree; cells_lines = field f "lines" (list line) }

(* Signs and Ideal *)

let identity value =
  match value.shape with
  | Tuple (("" | "Identity"), [ scale; poly; sum ]) ->
      { identity_scale = Notation.integer scale; identity_poly = id poly;
        identity_sum = list (pair Notation.integer factors) sum }
  | _ -> expected "an identity" value

let case_split value =
  let f = fields "Signs" [ "assume"; "left"; "right"; "identities"; "split" ] value in
  { split_assume = field_or [] f "assume" ids; split_left = field f "left" id;
    split_right = field f "right" id; split_identities = field_or [] f "identities" (list identity);
    split_on = field_or [] f "split" ids }

let combination poly value =
  let f = fields "Combination" [ "scale"; "poly"; "cofactors" ] value in
  { combination_scale = field f "scale" (list poly); combination_poly = field f "poly" poly;
    combination_cofactors = field f "cofactors" (list (pair id poly)) }

let ideal poly value =
  let f = fields "Ideal" [ "hypotheses"; "lines"; "conclusions" ] value in
  { ideal_hypotheses = field f "hypotheses" (list poly);
    ideal_lines = field f "lines" (list (combination poly));
    ideal_conclusions = field f "conclusions" ids }

(* Steps *)

let test_points value =
  match value.shape with
  | Word "Lower" -> Lower
  | Word "Upper" -> Upper
  | Tuple ("Gauss", [ equation ]) -> Gauss (id equation)
  | _ -> expected "test points" value

let step poly value =
  match value.shape with
  | Tuple ("Same", [ formula ]) -> StepSame (id formula)
  | Tuple ("Reverse", [ premise ]) -> StepReverse (id premise)
  | Tuple ("Negate", [ premise ]) -> StepNegate (id premise)
  | Tuple ("Chain", [ first; rest ]) -> StepChain (id first, ids rest)
  | Tuple ("Replace", [ kind; formula; premises ]) ->
      StepReplace (connective kind, id formula, ids premises)
  | Tuple ("Quantify", [ vars; premise ]) -> StepQuantify (naturals vars, id premise)
  | Struct ("Scope", _) ->
      let f = fields "Scope" [ "vars"; "inside"; "outside" ] value in
      StepScope (field f "vars" naturals, field f "inside" id, field f "outside" id)
  | Tuple ("Distribute", [ vars; parts ]) -> StepDistribute (naturals vars, ids parts)
  | Tuple ("Witness", [ vars; formula ]) -> StepWitness (naturals vars, id formula)
  | Struct ("Rename", _) ->
      let f = fields "Rename" [ "formula"; "from"; "to" ] value in
      StepRename (field f "formula" id, field f "from" natural, field f "to" natural)
  | Struct ("Signs", _) -> StepSigns (case_split value)
  | Struct ("Resolve", _) ->
      let f = fields "Resolve" [ "assume"; "formula"; "hints" ] value in
      StepResolve (field f "assume" ids, field f "formula" id, field f "hints" ids)
  | Struct ("Substitute", _) ->
      let f = fields "Substitute" [ "var"; "body"; "points" ] value in
      StepSubstitute (field f "var" natural, field f "body" id, field f "points" test_points)
  | Struct ("Shift", _) ->
      let f = fields "Shift" [ "var"; "body"; "degree" ] value in
      StepShift (field f "var" natural, field f "body" id, field f "degree" natural)
  | Struct ("Cells", _) -> StepCells (cells poly value)
  | Struct ("Ideal", _) -> StepIdeal (ideal poly value)
  | Tuple ("Except", [ premise; atom ]) -> StepExcept (id premise, id atom)
  | Struct ("Hermite", _) -> StepUnproved RuleHermite
  | Struct ("Boundary", _) -> StepUnproved RuleBoundary
  | _ -> expected "a step" value

(* The whole *)

let variable value =
  match value.shape with
  | Tuple ("Real", [ name ]) -> (string name, Spec.Real)
  | Tuple ("Bool", [ name ]) -> (string name, Spec.Bool)
  | _ -> expected "a variable" value

let statement value =
  let f = fields "Statement" [ "variables"; "free"; "lower"; "upper"; "assumption" ] value in
  let variables = Array.of_list (field f "variables" (list variable)) in
  let sort (_, sort) = if sort = Spec.Real then SortReal else SortBool in
  ( variables,
    { variable_sorts = Array.to_list (Array.map sort variables);
      free_variables = field f "free" naturals; lower_bound = field f "lower" id;
      upper_bound = field f "upper" id; assumption = field f "assumption" id } )

(* Another version may have other fields, so this is asked first. *)
let check_version value =
  match value.shape with
  | Struct (_, all) ->
      let version = field (value, all) "version" natural in
      if not (Z.equal version Z.one) then
        Input.fail value.offset "format version %s is unknown: this checker reads 1"
          (Z.to_string version)
  | _ -> expected "a certificate" value

let certificate text =
  Input.read text @@ fun input ->
  let value = parse input in
  check_version value;
  let f = fields "Certificate"
      [ "version"; "statement"; "conclusion"; "polynomials"; "formulas"; "steps" ] value in
  let poly = Notation.polynomial (ref ((1 lsl 28) + (256 * String.length text))) in
  let variables, statement_of = field f "statement" statement in
  let certificate =
    { statement_of; conclusion_of = field f "conclusion" conclusion;
      polynomials_of = field f "polynomials" (list poly);
      formulas_of = field f "formulas" (list node); steps_of = field f "steps" (list (step poly)) }
  in
  { certificate; variables }
