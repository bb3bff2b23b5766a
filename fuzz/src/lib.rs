//! What must hold of any input. A panic is a finding.

use certqe::{Problem, Syntax};
use certqe_check::language::print::Printer;
use certqe_check::smtlib::{Script, sexps};
use certqe_check::{Certificate, Problems, Settings, with_deep_stack};

/// A certificate is refused, or has a claim that can be printed.
pub fn certificate(text: &str) {
    let Ok(certificate) = Certificate::parse(text) else { return };
    let mut settings = Settings::default();
    settings.work = 1 << 24;
    if let Ok(claim) = certificate.check_with(&settings) {
        assert!(with_deep_stack(|| claim.to_string()).starts_with("claim:"));
    }
}

/// The checker's reader goes on after an error, as in a session, and poses a printable problem.
pub fn script(bytes: &[u8]) {
    with_deep_stack(|| {
        let mut script = Script::default();
        sexps(bytes.iter().copied()).flatten().for_each(|command| drop(script.execute(&command)));
        let statement = script.elimination();
        let free = script.arena.free(statement.lower);
        assert!(free.iter().all(|var| statement.free.contains(var)), "a variable has escaped");
        Printer::new(&script.arena, &statement.variables, &statement.free).formula(statement.lower);
    });
}

/// The solver reads a problem exactly if it converts it, and the checker reads the conversion.
pub fn problem(text: &str, syntax: Syntax) {
    Syntax::of_content(text);
    let converted = Problem::convert(text, syntax);
    assert_eq!(Problem::read(text, syntax).is_ok(), converted.is_ok());
    if let Ok(script) = converted {
        assert_eq!(Problems::read(script.as_bytes()).err(), None, "{script}");
    }
}
