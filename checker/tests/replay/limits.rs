//! The caps on size, time and memory.

use certqe_check::language::{Arena, Quantifier};

use crate::*;

#[test]
fn a_file_may_be_as_large_as_the_limit_and_no_larger() {
    let (desk, mut padded) = (Desk::new(), valid(0));
    padded.resize(1 << 20, b' ');
    assert_eq!(desk.put("a.ron", &padded).run("a.ron --max-size 1").status, 0);
    padded.push(b' ');
    desk.put("a.ron", &padded).run("a.ron --max-size 1").refuses(2, "over 1 MiB");
    #[cfg(feature = "gzip")]
    desk.put("a.ron", files::gzip(&padded)).run("a.ron --max-size 1").refuses(2, "over 1 MiB");
}

#[test]
fn the_allowance_of_work_can_be_lowered() {
    Desk::new().pipe("- --max-work 0", &valid(0)).refuses(1, "work");
}

/// Its input never ends, so only a cap can end it.
fn stalled(options: &str) -> Outcome {
    let desk = Desk::new();
    let mut child = desk.command(&format!("- {options}")).spawn().unwrap();
    let _open = child.stdin.take();
    finish(child)
}

#[test]
fn it_gives_up_at_the_timeout() {
    stalled("--timeout 0.1").refuses(3, "over 0.1 seconds");
}

#[cfg(target_os = "linux")]
#[test]
fn it_gives_up_at_the_cap_on_memory() {
    stalled("--memory 0").refuses(3, "over 0 MiB of memory");
}

/// Each level has the one before under two quantifiers.
fn doubling(levels: u32) -> Vec<u8> {
    let (mut arena, mut document) = (Arena::default(), document(0));
    let mut formula = Formula::TRUE;
    for var in 1..=levels {
        let atom = arena.atom(Poly::variable(var), Signs::Gt);
        let body = arena.and([formula, atom]);
        let both =
            [Quantifier::Exists, Quantifier::Forall].map(|q| arena.quantify(q, &[var], body));
        formula = arena.or(both);
        document.statement.variables.push(Variable::Real(format!("y{var}")));
    }

    (document.statement.lower, document.statement.upper) = (Formula::TRUE, Formula::TRUE);
    (document.statement.assumption, document.steps) = (formula, vec![Step::Same(Formula::TRUE)]);
    document.polynomials = (1..=levels).map(Poly::variable).collect();
    document.formulas = (0..=formula.0).map(|id| arena.node(Formula(id)).clone()).collect();
    text(document)
}

#[test]
fn a_statement_that_doubles_with_each_quantifier_is_not_printed() {
    let [small, large] = [5, 100].map(|levels| Desk::new().pipe("-", &doubling(levels)));
    assert_eq!(small.out.matches("(> y1 0.0)").count(), 32, "{small:?}");
    assert!(large.out.contains("assuming: too large to print"), "{large:?}");
}

#[test]
fn a_long_name_to_a_high_power_is_not_printed() {
    let mut document = document(0);
    document.statement.variables = vec![Variable::Real("x".repeat(20_000))];
    document.polynomials = vec!["1*x0^100000".parse().unwrap()];
    let outcome = Desk::new().pipe("-", &text(document));
    assert!(outcome.out.contains("problem:  too large to print"), "{outcome:?}");
}
