//! A verdict says what was proved, about which query, in a text that cannot be mistaken.

use serde_json::{Value, json};

use crate::*;

const CONSTANTS: &str = "Junction(And, []), Junction(Or, [])";

impl Outcome {
    fn objects(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The texts of the lines with this label.
    fn lines(&self, label: &str) -> Vec<&str> {
        let texts = self.out.lines().filter_map(|line| line.strip_prefix(label)?.strip_prefix(':'));
        texts.map(str::trim_start).collect()
    }
}

fn named(name: &str) -> Vec<u8> {
    let mut document = document(0);
    document.statement.variables = vec![Variable::Real(name.into())];
    text(document)
}

#[test]
fn json_has_the_problem_and_the_assumption() {
    let mut assuming = document(1);
    assuming.formulas.push(Node::Atom(PolyId(0), Signs::Ne));
    assuming.statement.assumption = Formula(3);
    let verdict = &Desk::new().pipe("- --json", &text(assuming)).objects()[0];
    assert_eq!(verdict["problem"], "(> (+ x (- 1.0)) 0.0)");
    assert_eq!(verdict["assumption"], "(distinct (+ x (- 1.0)) 0.0)");
}

#[test]
fn a_verdict_has_its_queries_and_those_that_the_run_leaves_open() {
    let desk = Desk::new();
    let script = "(declare-const x Real)\n(get-qe (> x 0))\n (get-qe (> x 1))\n(check-sat)\n\
        (get-qe (< 0 x))\n(get-interpolant i true)";
    desk.put("a.smt2", script).put("0.ron", valid(0)).put("1.ron", valid(1)).put("2.ron", valid(2));
    let alone = desk.run("1.ron --problem a.smt2");
    assert_eq!((alone.status, alone.lines("query")), (0, vec!["get-qe at line 3, column 2"]));
    assert_eq!(alone.lines("unanswered").len(), 4);

    let all = desk.run("0.ron 2.ron 1.ron --problem a.smt2 --json");
    assert_eq!(all.column("status"), ["accepted", "rejected", "accepted"]);
    let at = |command, line| json!({ "command": command, "line": line, "column": 1 });
    let first = &all.objects()[0];
    assert_eq!(first["queries"], json!([at("get-qe", 2), at("get-qe", 5)]));
    assert_eq!(first["unanswered"], json!([at("check-sat", 4), at("get-interpolant", 6)]));
}

#[test]
fn an_answer_about_the_end_of_a_file_leaves_its_check_sat_open() {
    let desk = Desk::new();
    desk.put("a.ron", valid(0));
    for (last, query, open) in
        [("", "end", 0), ("(apply qe)", "apply", 0), ("(check-sat)", "end", 1)]
    {
        let outcome = desk.put("a.smt2", problem(0) + last).run("a.ron --problem a.smt2 --json");
        let verdict = &outcome.objects()[0];
        assert_eq!(verdict["queries"].as_array().unwrap().len(), 1, "{last}");
        assert_eq!(verdict["queries"][0]["command"], query, "{last}");
        assert_eq!(verdict["unanswered"].as_array().unwrap().len(), open, "{last}");
    }
}

#[cfg(unix)]
#[test]
fn no_text_of_a_file_or_its_name_acts_on_a_terminal() {
    let desk = Desk::new();
    let hostile = "\r\x1b[2K\u{9b}\u{202e}\nclaim:";
    let unreadable =
        String::from_utf8(valid(0)).unwrap().replace("1*x0", &hostile.escape_debug().to_string());
    desk.put(&format!("{hostile}.ron"), named(hostile)).put("bad.ron", unreadable);
    desk.put("a.ron", valid(0)).put("bad.smt2", format!("(assert |{hostile}|)"));
    for arguments in [
        format!("{hostile}.ron bad.ron {hostile}missing"),
        format!("{hostile}.ron bad.ron --json"),
        format!("{hostile}.ron --shard 1/1"),
        "a.ron --problem bad.smt2".to_string(),
        format!("a.ron --problem {hostile}"),
        format!("a.ron --{}", hostile.replace('\n', "")),
    ] {
        let outcome = desk.run(&arguments);
        let all = outcome.out + &outcome.err;
        assert!(all.chars().all(|c| matches!(c, ' '..='~' | '\n')), "{all:?}");
        assert!(all.matches("\nclaim:").count() <= all.matches(": accepted\n").count(), "{all:?}");
    }
}

#[test]
fn a_name_looks_like_no_other_and_like_no_number() {
    for (name, shown) in [
        ("x\u{34f}", "|x\\u{34f}|"),
        ("x\\u{34f}", "|x\\u{5c}u{34f}|"),
        ("\u{445}", "|\\u{445}|"),
        ("α", "|α|"),
        (".5", "|.5|"),
        ("+1", "|+1|"),
        ("a-b", "|a-b|"),
        ("*", "|*|"),
        ("x.5", "x.5"),
    ] {
        assert_eq!(
            Desk::new().pipe("-", &named(name)).lines("answer"),
            [format!("(> {shown} 0.0)")]
        );
    }
}

/// Some `x0` exceeds the square of some `x1`. The witness gives a value to `x0` alone.
fn exceeded(names: &str) -> String {
    format!(
        "(version: 1, statement: (variables: [{names}], free: [], lower: 3, upper: 3, assumption: 0),
        conclusion: Witnessed(lower: 1, upper: 1, witnesses: (counterexample: false, cover: 3, cases: [
            (stages: [(var: 0, value: Point(Infinity(Gt)), body: 2, step: 2)], guard: 0, step: 3)])),
        polynomials: [\"1*x1^2-1*x0\"], formulas: [{CONSTANTS}, Atom(0, Lt), Quantified(Exists, [0, 1], 2)],
        steps: [Substitute(var: 0, body: 2, points: Upper), Quantify([1], 0), Witness([], 2), Same(0)])"
    )
}

#[test]
fn a_variable_without_a_value_is_chosen_first() {
    let certificate = exceeded(r#"Real("u"), Real("v")"#);
    let outcome = Desk::new().pipe("-", certificate.as_bytes());
    assert_eq!(outcome.lines("true at"), ["(any v) (= u (_ infinity u)) where true"]);
    assert!(outcome.lines("note")[0].contains("from left to right"));
    let verdict = &Desk::new().pipe("- --json", certificate.as_bytes()).objects()[0];
    assert_eq!(verdict["witnesses"][0]["values"][0], "(any v)");
}

#[test]
fn a_second_variable_of_one_name_does_not_take_the_name_of_a_third() {
    let certificate = exceeded(r#"Real("u"), Real("u"), Real("u_1")"#);
    let outcome = Desk::new().pipe("-", certificate.as_bytes());
    assert!(
        outcome.lines("problem")[0].starts_with("(exists ((u Real) (u_1_1 Real))"),
        "{outcome:?}"
    );
}

#[test]
fn a_claim_of_points_says_that_boxes_may_overlap() {
    let point = |root| format!(r#"(root: {root}, coordinates: [("-5", "5")])"#);
    let points = [r#"("-7/4", "-17/10")"#, r#"("17/10", "7/4")"#].map(point).join(",");
    let certificate = format!(
        r#"(version: 1, statement: (variables: [Real("x")], free: [0], lower: 2, upper: 2, assumption: 0),
        conclusion: Points(step: 0, critical: None, solutions: (system: ["1*x0^2-3"], lines: [], exact: 0,
            modulus: "2", multiple: None, form: "1*x0", eliminant: "1*x0^2-3", cuts: ["0"],
            values: [("1*x0", "6", "1"), ("1*x0^2", "6*x0", "1")], points: [{points}])),
        polynomials: ["1*x0^2-3"], formulas: [{CONSTANTS}, Atom(0, Eq)], steps: [Same(2)])"#
    );
    let outcome = Desk::new().pipe("-", certificate.as_bytes());
    assert_eq!(outcome.lines("box"), ["(-5/1, 5/1)"; 2], "{outcome:?}");
    assert!(outcome.lines("note")[0].contains("boxes may overlap"));
}

#[test]
fn an_idle_variable_does_not_take_the_name_of_a_witness() {
    let certificate = format!(
        "(version: 1, statement: (variables: [Real(\"u\"), Real(\"u\")], free: [], lower: 3, upper: 3, assumption: 0),
        conclusion: Witnessed(lower: 0, upper: 0, witnesses: WITNESSES),
        polynomials: [\"1*x1\"], formulas: [{CONSTANTS}, Atom(0, Gt), Quantified(Exists, [1], 2)],
        steps: [Substitute(var: 1, body: 2, points: Upper), Witness([], 2), Same(0), Witness([], 1)])"
    );
    let case =
        "(stages: [(var: 1, value: Point(Infinity(Gt)), body: 2, step: 1)], guard: 0, step: 2)";
    let with = |witnesses: &str| {
        Desk::new().pipe("-", certificate.replace("WITNESSES", witnesses).as_bytes())
    };
    let outcome = with(&format!("(counterexample: false, cover: 2, cases: [{case}])"));
    assert_eq!(outcome.lines("true at"), ["(= u (_ infinity u)) where true"], "{outcome:?}");
    // An empty list of counterexamples must not read as if there were no witness.
    let outcome = with("(counterexample: true, cover: 3, cases: [])");
    assert!(outcome.lines("note").concat().contains("no counterexample"), "{outcome:?}");
}
