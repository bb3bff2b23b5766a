//! The rule of boundaries. The parameter is `x`, and the bound variable `y`.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::arithmetic::Integer;
use certqe_check::format::*;
use certqe_check::unmetered::is_coercive;

use crate::build::tree::*;
use crate::build::*;

/// A proof in the making.
struct Draft {
    problem: &'static str,
    equations: Vec<&'static str>,
    inequalities: Vec<&'static str>,
    boundary: Vec<&'static str>,
    gauge: (&'static str, Step),
    strata: Vec<[Step; 2]>,
    samples: Vec<(&'static str, Step)>,
    /// Steps that premises refer to. They come first.
    lemmas: Vec<Step>,
}

/// `poly` is a sum of integers times products.
fn identity(poly: &str, sum: &[(i32, &[&str])]) -> Identity {
    let product = |(scale, factors): &(i32, &[&str])| {
        Product(Integer((*scale).into()), factors.iter().map(|factor| (p(factor), 1)).collect())
    };
    Identity(Integer(1.into()), p(poly), sum.iter().map(product).collect())
}

fn follows(assume: &[&str], formula: &str, identities: impl Into<Vec<Identity>>) -> Step {
    let (assume, identities) = (assume.iter().map(|text| f(text)).collect(), identities.into());
    let (left, right) = (f("true"), f(formula));
    Step::Signs(Box::new(CaseSplit { assume, left, right, identities, split: Vec::new() }))
}

/// A stratum whose critical points need no further condition.
fn stratum(assume: &[&str], identities: impl Into<Vec<Identity>>) -> [Step; 2] {
    [Step::Same(f("true")), follows(assume, "false", identities)]
}

/// One of its minors is a constant.
fn regular() -> [Step; 2] {
    stratum(&["false"], [])
}

fn decided(body: &str) -> Step {
    Step::Substitute { var: Y, body: f(body), points: TestPoints::Lower }
}

fn sample(answer: &str) -> Subtree {
    let Subtree::Leaf(readings) = leaf(answer) else { unreachable!() };
    Subtree::Answer(readings, Body::Sample)
}

const ZERO: (&str, u32) = ("x", 0);

fn two_sides() -> Subtree {
    line("0", [fibre("x", &[0])], [below(ZERO, "-1", sample("x")), above(ZERO, "1", sample("x"))])
}

impl Draft {
    fn check(self, answer: &str, top: Subtree) -> Result<Kind, Fault> {
        let mut steps = self.lemmas;
        let mut push = |step| {
            steps.push(step);
            StepId(steps.len() as u32 - 1)
        };
        let polys = |texts: Vec<&str>| texts.into_iter().map(poly).collect();
        let samples = self.samples.into_iter();
        let step = Boundary {
            system: System {
                equations: polys(self.equations),
                inequalities: polys(self.inequalities),
            },
            boundary: self.boundary.into_iter().map(local).collect(),
            gauge: (poly(self.gauge.0), push(self.gauge.1)),
            strata: self.strata.into_iter().map(|[near, at]| (push(near), push(at))).collect(),
            samples: samples
                .map(|(x, step)| (each(x, |c| c.parse().unwrap()), push(step)))
                .collect(),
            cells: Cells { generic: true, ..cells(self.problem, answer, top, &[]) },
        };
        push(Step::Boundary(Box::new(step)));
        verdict(document(f(self.problem), steps))
    }

    /// The false claim that the problem is true everywhere, as it is at 1.
    fn claims_truth(self) -> Result<Kind, Fault> {
        self.check("true", line("0", [fibre("x", &[0])], [whole("1", sample(""))]))
    }
}

/// `y = x` meets `y = 0` only where `x = 0`.
fn crossing() -> [Identity; 1] {
    [identity("x", &[(1, &["y"]), (-1, &["y - x"])])]
}

/// The problem means `x > 0`.
fn honest() -> Draft {
    let square = identity("y^2 - 2*x*y + x^2", &[(1, &["y - x", "y - x"])]);
    Draft {
        problem: "exists y. y - x = 0 & y > 0",
        equations: vec!["y - x"],
        inequalities: vec!["y"],
        boundary: vec!["x"],
        gauge: ("y^2 - 2*x*y + x^2", follows(&["y - x = 0"], "y^2 - 2*x*y + x^2 <= 0", [square])),
        strata: vec![regular(), stratum(&["y - x = 0", "y = 0", "x != 0"], crossing())],
        samples: vec![("-1", decided("y + 1 = 0 & y > 0")), ("1", decided("y - 1 = 0 & y > 0"))],
        lemmas: Vec::new(),
    }
}

/// With no boundary, and this for the stratum of the inequality.
fn without_boundary(stratum: [Step; 2]) -> Draft {
    Draft { boundary: vec![], strata: vec![regular(), stratum], ..honest() }
}

#[test]
fn an_honest_proof_is_accepted_with_any_weight() {
    assert_eq!(honest().check("x > 0", two_sides()), Ok(Kind::Generic));
    let weighed = Draft { inequalities: vec!["7*y"], ..honest() };
    assert_eq!(weighed.check("x > 0", two_sides()), Ok(Kind::Generic));
}

#[test]
fn another_system() {
    let fewer = Draft { inequalities: vec![], ..without_boundary(regular()) };
    assert_eq!(fewer.claims_truth(), Err(NotTheSystem));
    let negative_weight = Draft { problem: "exists y. y - x = 0 & y < 0", ..honest() };
    assert_eq!(negative_weight.check("x > 0", two_sides()), Err(NotTheSystem));
    let universal = Draft { problem: "forall y. y - x = 0 & y > 0", ..honest() };
    assert_eq!(universal.check("x > 0", two_sides()), Err(NotTheSystem));
}

#[test]
fn a_subset_left_out() {
    let draft = Draft { boundary: vec![], strata: vec![regular()], ..honest() };
    assert_eq!(draft.claims_truth(), Err(SubsetLeftOut));
}

/// Only the pair of inequalities has a critical point: the interval closes at `x = 0`.
#[test]
fn the_largest_subset_left_out() {
    let draft = |boundary, strata| {
        let product = identity("y^2 - x*y", &[(1, &["y", "y - x"])]);
        Draft {
            problem: "exists y. y > 0 & y - x < 0",
            equations: vec![],
            inequalities: vec!["y", "x - y"],
            boundary,
            gauge: ("y^2 - x*y", follows(&["y > 0", "y - x < 0"], "y^2 - x*y <= 0", [product])),
            strata,
            samples: vec![
                ("-1", decided("y > 0 & y + 1 < 0")),
                ("1", decided("y > 0 & y - 1 < 0")),
            ],
            lemmas: Vec::new(),
        }
    };
    let mut strata = vec![regular(), regular(), regular()];
    assert_eq!(draft(vec![], strata.clone()).claims_truth(), Err(SubsetLeftOut));
    // The two inequalities are equal at a critical point. They are not opposite.
    let opposite =
        [follows(&["x = 0", "y > 0", "y - x < 0"], "false", crossing()), regular()[1].clone()];
    let forged = draft(vec![], [&strata[..], &[opposite]].concat());
    assert_eq!(forged.claims_truth(), Err(NotALimitSet { stratum: 3 }));
    strata.push(stratum(&["y - x = 0", "y = 0", "x != 0"], crossing()));
    assert_eq!(draft(vec!["x"], strata).check("x > 0", two_sides()), Ok(Kind::Generic));
}

#[test]
fn a_boundary_factor_left_out() {
    let draft = Draft { boundary: vec![], ..honest() };
    assert_eq!(draft.claims_truth(), Err(BoundaryLeftOut { stratum: 1 }));
}

#[test]
fn the_singular_fibre_left_out() {
    let draft = |boundary| {
        let fold = identity("x", &[(1, &["y", "y"]), (-1, &["y^2 - x"])]);
        Draft {
            problem: "exists y. y^2 - x = 0",
            equations: vec!["y^2 - x"],
            inequalities: vec![],
            boundary,
            gauge: ("y^2 - x", follows(&["y^2 - x = 0"], "y^2 - x <= 0", [])),
            strata: vec![stratum(&["y^2 - x = 0", "y = 0", "x != 0"], [fold])],
            samples: vec![("-1", decided("y^2 + 1 = 0")), ("1", decided("y^2 - 1 = 0"))],
            lemmas: Vec::new(),
        }
    };
    assert_eq!(draft(vec![]).claims_truth(), Err(BoundaryLeftOut { stratum: 0 }));
    assert_eq!(draft(vec!["x"]).check("x > 0", two_sides()), Ok(Kind::Generic));
}

#[test]
fn a_boundary_polynomial_that_is_zero_or_has_a_bound_variable() {
    let zero = Draft { boundary: vec!["0"], ..without_boundary(regular()) };
    assert_eq!(zero.claims_truth(), Err(NotABoundary { poly: local("0") }));
    let bound =
        Draft { boundary: vec!["y"], ..without_boundary(stratum(&["y = 0", "y != 0"], [])) };
    assert_eq!(bound.claims_truth(), Err(NotABoundary { poly: local("y") }));
}

/// The hyperbola has no critical point, and changes its side at infinity.
#[test]
fn an_unbounded_fibre() {
    let draft = |gauge| {
        let one = || [identity("x*y - 1", &[(1, &["x", "y"]), (-1, &[])])];
        Draft {
            problem: "exists y. x*y - 1 = 0 & y > 0",
            equations: vec!["x*y - 1"],
            boundary: vec![],
            gauge,
            strata: ["x = 0", "y = 0"].map(|zero| stratum(&["x*y - 1 = 0", zero], one())).into(),
            ..honest()
        }
    };
    let unproved = ("y^2 - 1", follows(&["y^2 - 1 <= 0"], "y^2 - 1 <= 0", []));
    assert_eq!(draft(unproved).claims_truth(), Err(Unbounded));
    let another = ("y^2 - 1", follows(&["y > 0"], "y >= 0", []));
    assert_eq!(draft(another).claims_truth(), Err(Unbounded));
    let difference = identity("x^2*y^2 - x*y", &[(1, &["x", "y", "x*y - 1"])]);
    let flat = follows(&["x*y - 1 = 0"], "x^2*y^2 - x*y <= 0", [difference]);
    assert_eq!(draft(("x^2*y^2 - x*y", flat)).claims_truth(), Err(Unbounded));
}

#[test]
fn a_gauge_grows_in_every_direction() {
    for gauge in ["y^2 + z^2 - x^5", "2*y^4 + z^4 - x*y*z^2 - 1"] {
        assert!(is_coercive(&poly(gauge), &[Y, Z]), "{gauge}");
    }
    let flat = ["y^2 - z^2", "y^2 - z", "y^3 + z^3", "y^2 + x*z^2", "y^2 + z^2 + 3*y*z", "y + z"];
    for gauge in flat.into_iter().chain(["y^2 + x*y^2", "y^2 + y*z", "x^2", "0"]) {
        assert!(!is_coercive(&poly(gauge), &[Y, Z]), "{gauge}");
    }
    assert!(!is_coercive(&poly("x"), &[Y]));
}

#[test]
fn a_limit_set_that_is_not_closed() {
    let open = [follows(&["y > 0"], "y > 0", []), follows(&["y > 0", "y = 0"], "false", [])];
    assert_eq!(without_boundary(open).claims_truth(), Err(NotALimitSet { stratum: 1 }));
}

#[test]
fn the_inequalities_vanish_only_in_the_limit() {
    let both = || follows(&["y > 0", "y = 0"], "false", []);
    let early = [both(), follows(&["false"], "false", [])];
    assert_eq!(without_boundary(early).claims_truth(), Err(NotALimitSet { stratum: 1 }));
    let late = [Step::Same(f("true")), both()];
    assert_eq!(without_boundary(late).claims_truth(), Err(BoundaryLeftOut { stratum: 1 }));
}

#[test]
fn a_premise_that_refutes_nothing() {
    for side in ["true", "false"] {
        let idle = [Step::Same(f("true")), Step::Same(f(side))];
        assert_eq!(without_boundary(idle).claims_truth(), Err(BoundaryLeftOut { stratum: 1 }));
    }
}

#[test]
fn a_boundary_hidden_among_the_exceptions_of_a_premise() {
    let on_boundary = follows(&["y - x = 0", "y = 0"], "x = 0", crossing());
    let lemmas = vec![on_boundary, Step::Cells(Box::new(generically_nonzero()))];
    let hidden = [Step::Same(f("true")), Step::Chain(StepId(0), vec![StepId(1)])];
    let draft = Draft { lemmas, ..without_boundary(hidden) };
    assert_eq!(draft.claims_truth(), Err(BoundaryLeftOut { stratum: 1 }));
}

#[test]
fn a_sample_that_is_not_decided() {
    const SENTENCE: &str = "exists y. y - 1 = 0 & y > 0";
    let another = decided("y + 1 = 0 & y > 0");
    let assumed = by_signs(&["false"], SENTENCE, "false");
    for step in [another, assumed, Step::Same(f(SENTENCE))] {
        let mut draft = honest();
        draft.samples[1].1 = step;
        assert_eq!(draft.check("false", two_sides()), Err(Undecided { sample: 1 }));
    }
}

#[test]
fn a_cell_whose_sample_is_not_listed() {
    let mut draft = honest();
    draft.samples.remove(0);
    assert_eq!(draft.check("true", two_sides()), Err(NotASample));
    let alone =
        cells("exists y. y - x = 0 & y > 0", "true", line("", [], [whole("1", sample(""))]), &[]);
    assert_eq!(check(alone), Err(NotASample));
}

#[test]
fn a_section_takes_no_value_from_its_neighbours() {
    assert_eq!(honest().check("x >= 0", around_zero("x", |_| sample("x"))), Err(NotASample));
}

#[test]
fn a_cell_left_out() {
    let right = line("0", [fibre("x", &[0])], [above(ZERO, "1", sample(""))]);
    assert_eq!(honest().check("true", right), Err(Gap));
}

#[test]
fn a_cell_across_the_boundary() {
    assert_eq!(honest().claims_truth(), Err(RootInSector { poly: local("x") }));
}

#[test]
fn an_answer_that_differs_from_a_sample() {
    assert_eq!(honest().check("x < 0", two_sides()), Err(WrongAnswer));
}

#[test]
fn the_subsets_are_those_with_at_most_one_row_too_many() {
    let system = System { equations: vec![poly("x"); 2], inequalities: vec![poly("y"); 5] };
    let count = |columns| system.subsets(columns, 32).unwrap().len();
    assert_eq!([1, 2, 3, 4, 5, 6].map(count), [1, 6, 16, 26, 31, 32]);
}

#[test]
fn malformed_samples_have_an_exception_or_another_length() {
    let mut excepting = honest();
    excepting.lemmas.push(excepting.samples[1].1.clone());
    excepting.samples[1].1 = Step::Except(StepId(0), f("x != 0"));
    let mut long = honest();
    long.samples[1].0 = "1, 1";
    for draft in [excepting, long] {
        assert_eq!(draft.check("x > 0", two_sides()), Err(Undecided { sample: 1 }));
    }
}
