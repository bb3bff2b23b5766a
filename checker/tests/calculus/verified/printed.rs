//! Compares the claims that the two checkers print.

use std::collections::HashMap;

use certqe_check::smtlib::{Sexp, Token, sexps};
use serde_json::{Map, Value};

pub type Fields = Map<String, Value>;

/// The fields that both are to print.
pub fn common(claim: &Fields, with_problem: bool) -> Fields {
    let mut fields = claim.clone();
    if with_problem {
        // The theorem is about the file's own formulas, so `certqe-verify` prints those.
        fields.remove("problem");
        fields.remove("assumption");
    }
    // Of two bounds, it prints only the one that a decision speaks of.
    if let Some(Value::Object(bounds)) = fields.get_mut("problem") {
        match claim["claim"].as_str() {
            Some("sat") => drop(bounds.remove("upper")),
            Some("unsat") => drop(bounds.remove("lower")),
            _ => {}
        }
    }
    fields
}

/// The same with the exceptions sorted, and the operands of the answer's junctions.
pub fn in_order(mut fields: Fields) -> Fields {
    let formula = sexps(fields["formula"].as_str().unwrap().bytes()).next().unwrap().unwrap();
    fields["formula"] = sorted(&formula, &HashMap::new()).into();
    fields["except"].as_array_mut().unwrap().sort_by_key(Value::to_string);
    fields
}

/// `shared` has what `let` has named.
fn sorted(term: &Sexp, shared: &HashMap<&str, String>) -> String {
    let Token::List(items) = &term.token else {
        let named = term.word().and_then(|name| shared.get(name));
        return named.cloned().unwrap_or_else(|| format!("{:?}", term.token));
    };
    let operator = items[0].word();
    if let (Some("let"), [_, bindings, body]) = (operator, &items[..]) {
        let mut inner = shared.clone();
        let bindings = bindings.bindings().unwrap();
        inner.extend(bindings.into_iter().map(|(name, value)| (name, sorted(value, shared))));
        return sorted(body, &inner);
    }
    let mut parts: Vec<String> = items.iter().map(|item| sorted(item, shared)).collect();
    if matches!(operator, Some("and" | "or")) {
        parts[1..].sort();
    }
    format!("({})", parts.join(" "))
}
