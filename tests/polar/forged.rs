//! Each forgery would prove something false, were one side condition not checked.

use certqe::{Certificate, Kind};
use certqe_check::Fault;
use certqe_check::arithmetic::{Integer, Poly};
use certqe_check::format::{
    Combination, Conclusion, Document, Hermite, Minors, Polar, Step, StepId, VERSION,
};
use certqe_check::language::{Arena, Formula, PolyId, Statement, Variable};
use certqe_check::rules::algebra::equations;

use crate::examples::QUADRICS;
use crate::{Form, claim, polar, value};

/// For `x0` a parameter, and `x1`, `x2`, … bound: a compact certificate in the given coordinates.
fn compact(equation: &str, bound: u32, degrees: &[u32]) -> Certificate {
    let (mut arena, equation) = (Arena::default(), poly(equation));
    let (vars, body) = ((1..=bound).collect::<Vec<_>>(), equations(&mut arena, [&equation]));
    let problem = arena.exists(&vars, body);
    let data = Polar {
        vars,
        equations: vec![equation],
        shears: Vec::new(),
        point: vec![(0, Integer(5.into()))],
        noether: degrees.iter().map(|&degree| (Vec::new(), degree)).collect(),
    };
    Certificate(Document {
        version: VERSION,
        statement: Statement {
            variables: (0..=bound).map(|var| Variable::Real(format!("x{var}"))).collect(),
            free: vec![0],
            lower: problem,
            upper: problem,
            assumption: Formula::TRUE,
        },
        conclusion: Conclusion::Polar(Box::new(data), None),
        polynomials: vec![Poly::clone(arena.poly(PolyId(0)))],
        formulas: (0..=problem.0).map(|id| arena.node(Formula(id)).clone()).collect(),
        steps: Vec::new(),
    })
}

fn poly(text: &str) -> Poly {
    text.parse().unwrap()
}

fn fault(certificate: &Certificate) -> Fault {
    let part = |shard: &str| certificate.check_shard(&Default::default(), shard.parse().unwrap());
    assert!(["1/3", "2/3", "3/3"].into_iter().any(|shard| part(shard).is_err()));
    certificate.check().err().expect("the forgery is rejected").fault
}

fn altered(mut certificate: Certificate, change: impl FnOnce(&mut Polar)) -> Certificate {
    let Conclusion::Polar(data, _) = &mut certificate.0.conclusion else { unreachable!() };
    change(data);
    certificate
}

/// A circle of radius 1 around `(x0, 0)`.
fn circle() -> Certificate {
    compact("1*x2^2+1*x1^2-2*x0*x1+1*x0^2-1", 2, &[2, 2])
}

/// It has real points, but none with `x1 = 0`, and `x1` has no critical point on it.
fn hyperbola() -> Certificate {
    compact("1*x1*x2-1", 2, &[3, 3])
}

#[test]
fn the_honest_certificates_are_accepted() {
    assert_eq!(circle().check().unwrap().kind(), Kind::Equivalent);
    let turned = altered(hyperbola(), |data| data.shears.push((1, poly("1*x2"))));
    assert_eq!(value(&turned.check().unwrap(), &[]), Some(true));
}

#[test]
fn a_set_that_is_not_in_noether_position() {
    assert_eq!(fault(&hyperbola()), Fault::NotNoether { variety: 0 });
}

/// The surface itself is finite over `(x1, x2)`. Its polar curve is the hyperbola.
#[test]
fn a_polar_curve_that_is_not_in_noether_position() {
    let cofactors = vec![(0, poly("2")), (1, poly("-2*x2")), (2, poly("-1*x3"))];
    let no_critical_point = Combination { scale: Vec::new(), poly: poly("2"), cofactors };
    let forged = altered(compact("1*x3^2-1*x1*x2+1", 3, &[0, 3, 3]), |data| {
        data.noether[0].0.push(no_critical_point)
    });
    assert_eq!(fault(&forged), Fault::NotNoether { variety: 1 });
}

#[test]
fn a_polar_variety_left_unexamined() {
    assert_eq!(fault(&compact("1*x3^2-1*x1*x2+1", 3, &[3])), Fault::MissingPolarVariety);
}

/// Without its critical points, the circle would be empty for `x0 > 1`.
#[test]
fn a_polar_system_left_out() {
    let mut certificate = polar("exists x, y. (x - a)^2 + y^2 = 1", Form::Plain).into_certificate();
    let steps = certificate.0.steps.clone();
    for (place, _) in (0..).zip(&steps).filter(|(_, step)| matches!(step, Step::Hermite(_))) {
        let Conclusion::Polar(_, step) = &mut certificate.0.conclusion else { unreachable!() };
        *step = Some(StepId(place));
        assert_eq!(fault(&certificate), Fault::WrongConclusion);
    }
}

#[test]
fn other_equations_than_the_problems() {
    let empty = altered(circle(), |data| data.equations = vec![poly("1*x2^2+1*x1^2+1")]);
    assert_eq!(fault(&empty), Fault::WrongConclusion);
}

/// The first variable would be set to zero, and then be counted as the second.
#[test]
fn a_variable_listed_twice() {
    let twice = altered(circle(), |data| data.vars = vec![1, 1, 2]);
    assert_eq!(fault(&twice), Fault::WrongConclusion);
}

/// With no rows, the one minor is 1, and so every polar variety is empty.
#[test]
fn no_equations() {
    let mut certificate = altered(circle(), |data| {
        (data.equations, data.noether) = (Vec::new(), vec![(Vec::new(), 0); 3]);
    });
    (certificate.0.statement.lower, certificate.0.statement.upper) = (Formula::TRUE, Formula::TRUE);
    assert_eq!(fault(&certificate), Fault::WrongConclusion);
}

#[test]
fn a_change_that_is_not_one_of_coordinates() {
    for shear in [(2, "-1*x2+2"), (0, "1"), (1, "1*x0")] {
        let changed = altered(circle(), |data| data.shears.push((shear.0, poly(shear.1))));
        assert_eq!(fault(&changed), Fault::NotInvertible);
    }
}

#[test]
fn a_member_that_is_not_in_the_ideal() {
    for scale in [Vec::new(), vec![Poly::ZERO]] {
        let one = Combination { scale, poly: poly("1"), cofactors: Vec::new() };
        let forged = altered(hyperbola(), |data| data.noether.fill((vec![one], 0)));
        assert_eq!(fault(&forged), Fault::FalseIdentity { identity: 0 });
    }
}

/// At `x0 = 0` this is the hyperbola.
#[test]
fn a_position_shown_at_one_point_gives_only_almost() {
    let certificate = compact("1*x0*x2^2+1*x1*x2-1", 2, &[3, 3]);
    assert_eq!(certificate.check().unwrap().kind(), Kind::Almost);
    let mut boolean = certificate.clone();
    boolean.0.statement.variables[0] = Variable::Bool("p".into());
    assert_eq!(fault(&boolean), Fault::BadStatement);
    assert_eq!(fault(&altered(certificate, |data| data.point.clear())), Fault::BadModel);
}

#[test]
fn a_degree_past_the_limit() {
    assert_eq!(fault(&altered(circle(), |data| data.noether[0].1 = u32::MAX)), Fault::TooMuchWork);
}

fn with_hermite(certificate: &Certificate, change: impl FnOnce(&mut Hermite)) -> Certificate {
    let mut certificate = certificate.clone();
    let hermite = certificate.0.steps.iter_mut().find_map(|step| match step {
        Step::Hermite(step) if !step.minors.is_empty() => Some(step),
        _ => None,
    });
    change(hermite.unwrap());
    certificate
}

#[test]
fn a_wrong_matrix_entry_or_minor() {
    let honest = polar(QUADRICS, Form::Plain).into_certificate();
    let entry = with_hermite(&honest, |step| {
        let entry = &mut step.algebra.matrices[0][3][0];
        *entry = entry.clone() + &poly("1");
    });
    assert_eq!(fault(&entry), Fault::MissingRelation);
    let changes: [fn(&mut Minors); 6] = [
        |listed| listed.minors[2].1 = listed.minors[2].1.clone() + &poly("1"),
        |listed| listed.minors[3].0.0 *= -1,
        |listed| listed.minors.truncate(2),
        |listed| listed.divisor.0 *= 0,
        // A multiple of the first prime, which only the bound on the height finds out.
        |listed| listed.minors[3].0.0 += (1u64 << 62) - 57,
        // All the minors would be zero.
        |listed| {
            listed.scales.fill(Poly::ZERO);
            listed.minors.iter_mut().for_each(|minor| minor.0.0 *= 0);
        },
    ];
    for change in changes {
        let forged = with_hermite(&honest, |step| change(step.minors[0].as_mut().unwrap()));
        assert_eq!(fault(&forged), Fault::FalseMinors);
    }
}

/// Where a root vanishes, the scaled matrix says nothing about the form.
#[test]
fn a_root_of_the_divisor_is_excepted() {
    let solution = polar(QUADRICS, Form::Plain);
    let root = Poly::variable(solution.certificate().0.statement.free[0]);
    let scaled = with_hermite(solution.certificate(), |step| {
        let listed = step.minors[0].as_mut().unwrap();
        listed.scales.iter_mut().for_each(|scale| *scale = &*scale * &root);
        listed.roots.push(root.clone());
    });
    let point = [("a", "0"), ("b", "0")];
    assert!(value(&claim(&solution), &point).is_some());
    assert_eq!(value(&scaled.check().unwrap(), &point), None);
}
