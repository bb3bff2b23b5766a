//! QEPCAD's and Redlog's input, and telling the syntaxes apart.

use certqe::Syntax;

use crate::{SAMPLES, answer, assert_meanings, assert_refusals, equivalent, read};

#[test]
fn the_samples_are_recognised_and_mean_the_same() {
    for (extension, syntax, text) in SAMPLES {
        assert_eq!(Syntax::of_content(text), syntax);
        assert_eq!(
            Syntax::of_path(format!("a.{}", extension.to_uppercase()).as_ref()),
            Some(syntax)
        );
        assert!(equivalent(&answer(text, syntax), "u <= -2 and u - v <= 1000"), "{extension}");
    }
}

#[test]
fn content_that_looks_like_another_syntax_is_told_apart() {
    let cases = [
        ("(not (x > 0))", Syntax::Text),
        ("(not (> x 0))", Syntax::Smt2),
        ("[a + b] (c + d) > 0", Syntax::Text),
        ("for all x. x > 0 # not rlqe", Syntax::Text),
        ("(asserted > 0)", Syntax::Text),
        ("(E x)[x^2 = a].", Syntax::Qepcad),
        ("x > _root_1 x^2 - 2", Syntax::Qepcad),
        ("ex(x, x^2 = a)", Syntax::Redlog),
    ];
    for (text, syntax) in cases {
        assert_eq!(Syntax::of_content(text), syntax, "{text}");
    }
}

#[test]
fn qepcad_has_counting_quantifiers_and_roots() {
    let cases = [
        ("[] (a,x) 1 (Ex)[1/2 x^2 = a].", "a >= 0"),
        ("[a [1]. b] (a,x) 1 (A x)[x > 0 ==> x > a].", "a <= 0"),
        ("[a] title\n(a,x) 1 (E x)[x^2 < a].", "a > 0"),
        ("(a,x) 1 (E x)[x^2 < a].", "a > 0"),
        ("[] (a,x) 1 (F x)[x^2 <= a].", "a > 0"),
        ("[] (a,x) 1 (G x)[x^2 > a].", "a <= 0"),
        ("[] (a,x) 1 (C x)[x^2 <= a /\\ x /= 0].", "a <= 0"),
        ("[] (a,x) 1 (X0 x)[x^2 = a].", "a < 0"),
        ("[] (a,x) 1 (X1 x)[x^2 <= a].", "a = 0"),
        ("[] (a,x) 1 (X 2 x)[x^2 + a x + 1 = 0].", "a*a > 4"),
        ("[] (a) 1 [a > _root_2 (a - 1)^2 (a - 3)].", "a > 3"),
        ("[] (a) 1 [a > _root_-1 a^2 - 2 \\/ ~TRUE].", "a > 0 and a*a > 2"),
        ("[] (E,x) 2 (E x) (x) > 0 <==> FALSE.", "E*x*x <= 0"),
        ("[] (a,e3) 2 [2e3 = a].", "2*e3 = a"),
        ("[] (a,x) 1 (E x)[a x = 1]. # why\nassume [a > 0 /\\\n a < 2]\ngo\nfinish", "0 < a < 2"),
    ];
    assert_meanings(Syntax::Qepcad, &cases);
}

#[test]
fn qepcad_keeps_the_order_of_its_variables_and_notes_its_commands() {
    let (problem, notes) =
        read("[] (c,a,b,x) 3 (E x)[a x = b].\ngo\nsol T\nquit\n[", Syntax::Qepcad);
    assert_eq!(problem.free(), ["c", "a", "b"]);
    assert!(notes[0].ends_with("go, sol") && notes[1].contains("after line 4"), "{notes:?}");
}

#[test]
fn qepcad_input_must_agree_with_its_header() {
    let cases = [
        ("[]\n(a,x)\n1\n(E x)[ax = 1].", "line 4, column 7: `ax` is not in the list"),
        ("[] (a,x) 1 (E a)[a x = 1].", "`a` is out of place"),
        ("[] (a,x) 1 [a x = 1].", "`x` has no quantifier"),
        ("[] (a)\n[a = 1].", "no header"),
        ("[] (a,a) 2 [a = 1].", "listed twice"),
        ("[] (a) 2 [a = 1].", "number of free variables"),
        ("[] (a,x) 1 (E x)[a = x].\nassume [x > 0]", "`x` is not a free variable"),
        ("[] (a) 1 [a > 1]. /\\ [a < 2].", "the formula ended"),
        ("[] (a) 1 [a > 1 000].", "two numbers"),
        ("[] (a) 1 [2 a > _root_1 a].", "its variable"),
    ];
    assert_refusals(Syntax::Qepcad, &cases);
}

#[test]
fn qepcad_commands_may_be_cut_short() {
    let cases = [
        ("[] (a) 1 [a > 1].\nass [a < 2]\nfin", "1 < a < 2"),
        ("[] (a) 1 [a > 1].\nq\nassume [a < 2]", "a > 1"),
        ("[] (a) 1 [a > 1].\ncontinue\n[] (a) 1 [a > 0].\nassume [a < 2]", "a > 1"),
        (
            "[] (a) 1 [a = 1].\nprop\ngo\neqn-const-poly\na - 1.\nrem-pj 1,1\nn\nd-stat\nsol\nT",
            "a = 1",
        ),
        ("[] (a) 1 [a = (3/2)^2 - 3/(2^2) + a^2/4 - 1/4 a^2].", "a = 3/2"),
    ];
    assert_meanings(Syntax::Qepcad, &cases);
}

#[test]
fn what_qepcad_would_read_otherwise_is_refused() {
    let cases = [
        ("[] (x) 1 [x = 3/2^2].", "column 15: ambiguous"),
        ("[] (x) 1 [x > 0].\nassume [x < 1/2²]", "whole fraction"),
        ("[] (x) 1 [x > 0].\ngo\ngo\ngo\nnegate-truth-values\nfinish", "another set"),
        ("[] (x) 1 [x > 0].\ngo\ngo\ngo\nn", "another set"),
        ("[] (x,y) 2 [x > y].\ngo\ngo\ngo\nclosure", "another set"),
        ("[] (x) 1 [x > 0].\nasume [x < 1]", "not a command"),
        ("[] (x) 1 [x > 0].\nx < 1.", "not a command"),
        ("[] (x) 1 [x > 0].\ngo\nassume [x < 1]", "move it up"),
        ("[] (x) 1 [x = 0].\neqn-const-poly x\nassume [x < 1].", "expected `.`"),
    ];
    assert_refusals(Syntax::Qepcad, &cases);
}

#[test]
fn redlog_folds_the_letters_that_are_not_escaped() {
    let cases = [
        ("rlqe all(x!_1, X!_1 = x!_1);", "true"),
        ("rlqe(A!-B > a!-b);", "false"),
        ("rlqe all(x, !X = x);", "false"),
        ("rlqe !e!x(x, !x > a !and X < 0);", "a < 0"),
    ];
    assert_meanings(Syntax::Redlog, &cases);
}

#[test]
fn redlog_settings_are_passed_over_only_if_they_change_nothing() {
    let cases = [
        ("algebraic; algebraic a := 2; rlqe(a > b);", "b < 2"),
        ("load_package(redlog); off nat, rlverbose, rounded; linelength 80; rlqe(a > 0);", "a > 0"),
        ("on rlnzden, rladdcond; rlqe(1/a >= 0);", "a > 0"),
        ("on rlposden; f := a/2 > 0; off rlposden; rlqe(f or 1/a < 0);", "a != 0"),
    ];
    assert_meanings(Syntax::Redlog, &cases);
    let cases = [
        ("algebraic let a = 2; rlqe(a > 3);", "`let` is not supported"),
        ("algebraic rlset integers; rlqe ex(x, 2*x = 1);", "only the reals"),
        ("load_package redlog\nrlset integers; rlqe ex(x, 2*x = 1);", "`;` is missing"),
        ("off raise, lower; rlqe ex(X, X > x);", "switch `raise`"),
        ("on modular; rlqe(a > 0);", "switch `modular`"),
        ("on rlposden; rlqe ex(x, 1/x < 0);", "divisor's sign"),
        ("on rlnzden; rlqe all(x, x^-2 >= 0);", "divisor's sign"),
        ("a := 1; resetreduce; rlqe(a > 0);", "not supported"),
        ("rlqe(a > nil);", "not supported"),
        ("rlqe ex(e1, 2E1 = 1 + e1);", "ambiguous"),
    ];
    assert_refusals(Syntax::Redlog, &cases);
}

#[test]
fn redlog_notes_its_constants_and_what_follows_the_end() {
    let notes = |text| read(text, Syntax::Redlog).1.concat();
    assert!(notes("rlqe(i^2 = -1);").contains("imaginary unit"));
    assert!(notes("rlqe ex(E, e > 3);").contains("Euler"));
    assert!(notes("rlqe(a > 0); end; rlqe(a < 0);").contains("passed over"));
    assert_eq!(notes("rlqe(a > 0); end;"), "");
}

#[test]
fn redlog_statements_build_the_problem() {
    let cases = [
        ("rlset(OFSF); f := x**2 = a$ rlqe ex(x, f);", "a >= 0"),
        ("RLQE ALL({X, y}, x^2 + Y^2 > A);", "a < 0"),
        ("comment a = 1; on time; g := rlqe ex(x, 2 x = a and x neq 0); end; junk", "a != 0"),
        ("rlqe(a geq 0 impl b > 0 equiv (c > 0 repl false));", "a < 0 or b > 0"),
        ("rlqe(ex(x, a*x = 1), {a >= 0, a < 1});", "0 < a < 1"),
        ("p := x; p := p + 1; rlqe rlall(p^2 > a, {a});", "a < 0"),
        ("rlqe rlex(x^2 < 0);", "false"),
        ("f := x > y; rlqe sub(x = y, y = 2*x, f);", "y > 2*x"),
        ("rlqe sub({x = 1}, x = a);", "a = 1"),
        ("f := a > 0; rlqe f; rlqe not f;", "a <= 0"),
        ("rlqe(a!-b > 1/c);", "`a-b` > 1/c"),
    ];
    assert_meanings(Syntax::Redlog, &cases);
    assert!(read("rlqe(a > 0);\nrlqe(a < 0);", Syntax::Redlog).1[0].contains("line 2"));
}

#[test]
fn redlog_beyond_formulas_over_the_reals_is_refused() {
    let cases = [
        ("rlset integers; rlqe ex(x, 2*x = a);", "only the reals"),
        ("rlqe for i := 1:3 mkand x > i;", "`for` is not supported"),
        ("rlqe(f(x) > 0);", "not a known function"),
        ("rlqe(a b > 0);", "not a known operator"),
        ("rlqe(a^2^3 > 0);", "ambiguous"),
        ("rlqe(a > 0 impl b > 0 impl c > 0);", "ambiguous"),
        ("f := x > 0; x := 1; rlqe f;", "already a variable"),
        ("f := a > 0; on time\nrlqe(b > 0);", "`;` is missing"),
        ("rlqe phi;", "expected a formula"),
        ("load_package redlog;", "no formula"),
    ];
    assert_refusals(Syntax::Redlog, &cases);
}

#[test]
fn a_script_that_asks_about_something_else_binds_once_converted() {
    let cases = [
        (
            "(declare-const a Real) (assert (> a 1)) (get-qe (exists ((x Real)) (< a x))) (exit)",
            "a > 1",
        ),
        ("(declare-const a Real) (assert (> a 1)) (apply qe) (assert (< a 2))", "1 < a < 2"),
        ("(declare-const a Real) (push 1) (assert (> a 1)) (check-sat) (pop 1)", "true"),
    ];
    assert_meanings(Syntax::Smt2, &cases);
}
