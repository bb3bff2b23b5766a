//! Writes JSON. It is ASCII throughout, so no string in it can act on a terminal.

use crate::claim::PrintedCase;
use crate::{Claim, Kind, Place};

pub fn string(text: &str) -> String {
    let mut json = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') if byte != b'"' && byte != b'\\' => json.push(byte.into()),
            _ => json += &format!("\\u{unit:04x}"),
        }
    }
    json + "\""
}

fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

fn strings(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    array(texts.into_iter().map(|text| string(text.as_ref())))
}

/// The members of an object, without its braces.
pub fn members(fields: &[(&str, String)]) -> String {
    let members: Vec<String> =
        fields.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
    members.join(",")
}

fn object(fields: &[(&str, String)]) -> String {
    format!("{{{}}}", members(fields))
}

/// The members that state a claim. `docs/checking.md` lists them.
pub fn claim(claim: &Claim) -> String {
    let mut fields = vec![
        ("claim", string(claim.kind().name())),
        ("free", strings(claim.free())),
        ("formula", string(&claim.formula())),
        ("except", strings(claim.except())),
        ("plain", claim.is_plain().to_string()),
    ];
    if matches!(claim.kind(), Kind::Solve | Kind::Points) {
        fields.push(("boxes", strings(claim.boxes())));
    }
    if claim.kind() == Kind::Classify {
        fields.push(("regions", strings(claim.regions())));
    }
    let statement = &claim.statement;
    fields
        .push(("sorts", strings(statement.free.iter().map(|&var| statement.variable(var).sort()))));
    fields.push(("assumption", string(&claim.assumption())));
    let (lower, upper) = claim.bounds();
    if claim.is_exact() {
        fields.push(("problem", string(&lower)));
    } else {
        fields.push(("problem", object(&[("lower", string(&lower)), ("upper", string(&upper))])));
    }
    if claim.witnesses.is_some() {
        fields.push(("witnesses", array(claim.cases().iter().map(case))));
    }
    fields.push(("notes", strings(claim.notes())));
    members(&fields)
}

fn case(case: &PrintedCase) -> String {
    object(&[
        ("counterexample", case.counterexample.to_string()),
        ("values", strings(&case.values)),
        ("guard", string(&case.guard)),
    ])
}

pub fn places(places: &[&Place]) -> String {
    array(places.iter().map(|place| {
        object(&[
            ("command", string(&place.command)),
            ("line", place.position.line.to_string()),
            ("column", place.position.column.to_string()),
        ])
    }))
}
