//! The command `certqe-check`, run as a user would run it.

mod files;
mod limits;
mod shards;
mod verdicts;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use certqe_check::Certificate;
use certqe_check::arithmetic::{Poly, Signs};
use certqe_check::format::{Conclusion, Document, Step, StepId, VERSION};
use certqe_check::language::{Formula, Node, PolyId, Statement, Variable};
use tempfile::TempDir;

/// A certificate that `x > bound` is equivalent to itself.
fn document(bound: i64) -> Document {
    let constants = certqe_check::language::Arena::default();
    let [yes, no] = [Formula::TRUE, Formula::FALSE].map(|value| constants.node(value).clone());
    Document {
        version: VERSION,
        statement: Statement {
            variables: vec![Variable::Real("x".into())],
            free: vec![0],
            lower: Formula(2),
            upper: Formula(2),
            assumption: Formula::TRUE,
        },
        conclusion: Conclusion::Answer { lower: StepId(0), upper: StepId(0) },
        polynomials: vec![Poly::variable(0) - &Poly::constant(bound)],
        formulas: vec![yes, no, Node::Atom(PolyId(0), Signs::Gt)],
        steps: vec![Step::Same(Formula(2))],
    }
}

fn text(document: Document) -> Vec<u8> {
    let mut text = Vec::new();
    Certificate(document).write(&mut text).unwrap();
    text
}

fn valid(bound: i64) -> Vec<u8> {
    text(document(bound))
}

/// Its step is about another formula.
fn invalid() -> Vec<u8> {
    text(Document { steps: vec![Step::Same(Formula::TRUE)], ..document(0) })
}

/// The script that `valid(bound)` is about.
fn problem(bound: i64) -> String {
    format!("(declare-const x Real) (assert (> x {bound}))")
}

#[derive(Debug)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Outcome {
    /// This field of each line of JSON.
    fn column(&self, field: &str) -> Vec<String> {
        let object = |line| serde_json::from_str::<serde_json::Value>(line).unwrap();
        self.out.lines().map(|line| object(line)[field].as_str().unwrap().to_string()).collect()
    }

    /// Nothing is accepted, for this reason.
    #[track_caller]
    fn refuses(&self, status: i32, reason: &str) {
        let refused = self.status == status && !self.out.contains("accepted");
        assert!(refused && self.err.contains(reason), "{self:?}");
    }
}

/// The folder in which the command runs.
struct Desk(TempDir);

impl Desk {
    fn new() -> Desk {
        Desk(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, contents: impl AsRef<[u8]>) -> &Desk {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_certqe-check"));
        // A tab stands for a space within an argument.
        command.args(arguments.split(' ').map(|argument| argument.replace('\t', " ")));
        command.current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.pipe(arguments, b"")
    }

    fn pipe(&self, arguments: &str, input: &[u8]) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        finish(child)
    }
}

fn finish(child: std::process::Child) -> Outcome {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { status: output.status.code().unwrap(), out, err }
}
