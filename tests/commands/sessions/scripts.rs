//! Writes random scripts, and keeps track of what is in force in them.

use quickcheck::{Arbitrary, Gen};

use super::terms::Term;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sort {
    Real,
    Bool,
}

/// A declared name stands for itself. A function's meaning is a term in `a`.
#[derive(Clone, Debug)]
struct Name {
    symbol: String,
    sort: Sort,
    meaning: Term,
    is_function: bool,
}

#[derive(Clone, Debug, Default)]
struct State {
    names: Vec<Name>,
    /// With their definitions expanded.
    assertions: Vec<Term>,
    has_refusal: bool,
}

/// What the response to a command must be.
#[derive(Clone, Debug)]
pub enum Expected {
    Success,
    Error,
    /// Anything but an error, and no `sat` after a refusal.
    Result {
        has_refusal: bool,
    },
    /// After `sat`, a value for each of these.
    Model(Vec<String>),
    /// After `sat`, the value of a quotient, which is free if it divides by zero.
    Quotient(Term),
    /// After `sat`, the term's value, which for an assertion or an assumption is true.
    Value {
        term: Term,
        must_hold: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Script(pub Vec<(String, Expected)>);

struct Writer<'a> {
    g: &'a mut Gen,
    commands: Vec<(String, Expected)>,
    state: State,
    pushed: Vec<State>,
    global: bool,
}

impl Arbitrary for Script {
    fn arbitrary(g: &mut Gen) -> Script {
        let mut writer = Writer {
            g,
            commands: Vec::new(),
            state: State::default(),
            pushed: Vec::new(),
            global: false,
        };
        writer.start();
        (0..24).for_each(|_| writer.step());
        Script(writer.commands)
    }
}

impl Writer<'_> {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.g.choose(choices).unwrap().clone()
    }

    fn say(&mut self, command: impl Into<String>) {
        self.commands.push((command.into(), Expected::Success));
    }

    fn start(&mut self) {
        self.global = self.pick(&[false, false, true]);
        self.say("(set-option :print-success true)");
        self.say(format!("(set-option :global-declarations {})", self.global));
        [Sort::Real, Sort::Real, Sort::Bool].into_iter().for_each(|sort| self.declare(sort));
    }

    /// After a `pop` the symbols are used again, with other sorts and meanings.
    fn symbol(&self) -> String {
        format!("n{}", self.state.names.len())
    }

    fn add(&mut self, sort: Sort, meaning: Term, is_function: bool) {
        self.state.names.push(Name { symbol: self.symbol(), sort, meaning, is_function });
    }

    fn declare(&mut self, sort: Sort) {
        self.say(format!("(declare-const {} {sort:?})", self.symbol()));
        self.add(sort, Term::leaf(&self.symbol()), false);
    }

    /// A term as it is written, and what it means.
    fn term(&mut self, sort: Sort, depth: u32) -> (Term, Term) {
        use Sort::{Bool, Real};
        if depth == 0 || self.pick(&[true, false, false, false]) {
            return self.leaf(sort);
        }
        let operators: &[(&str, &[Sort])] = match sort {
            Real => &[
                ("+", &[Real; 2]),
                ("-", &[Real]),
                ("/", &[Real; 2]),
                ("ite", &[Bool, Real, Real]),
            ],
            Bool => &[
                ("<", &[Real; 2]),
                ("=", &[Real; 2]),
                ("or", &[Bool; 2]),
                ("xor", &[Bool; 2]),
                ("not", &[Bool]),
            ],
        };
        let (operator, sorts) = self.pick(operators);
        let (written, meant) = sorts.iter().map(|&sort| self.term(sort, depth - 1)).unzip();
        (Term(operator.into(), written), Term(operator.into(), meant))
    }

    fn leaf(&mut self, sort: Sort) -> (Term, Term) {
        let names: Vec<Name> =
            self.state.names.iter().filter(|name| name.sort == sort).cloned().collect();
        let literals = if sort == Sort::Real { &["0", "0", "1", "3"][..] } else { &["true"] };
        let literal = Term::leaf(self.pick(literals));
        if names.is_empty() || self.pick(&[true, false, false]) {
            return (literal.clone(), literal);
        }
        match self.pick(&names) {
            Name { symbol, meaning, is_function: true, .. } => {
                (Term(symbol, vec![literal.clone()]), meaning.with("a", &literal))
            }
            Name { symbol, meaning, .. } => (Term::leaf(&symbol), meaning),
        }
    }

    fn return_to(&mut self, earlier: State) {
        let names = if self.global { self.state.names.clone() } else { earlier.names };
        self.state = State { names, ..earlier };
    }

    fn step(&mut self) {
        let sort = self.pick(&[Sort::Real, Sort::Bool]);
        match u8::arbitrary(self.g) % 20 {
            0 => self.declare(sort),
            1 => {
                let (written, meant) = self.term(sort, 1);
                self.say(format!("(define-fun {} () {sort:?} {written})", self.symbol()));
                self.add(sort, meant, false);
            }
            2 => {
                let operator = self.pick(&["*", "/"]).to_string();
                let (written, meant) = self.leaf(Sort::Real);
                self.say(format!(
                    "(define-fun {} ((a Real)) Real ({operator} {written} a))",
                    self.symbol()
                ));
                self.add(Sort::Real, Term(operator, vec![meant, Term::leaf("a")]), true);
            }
            3..=5 => {
                let count = self.pick(&[1, 1, 2]);
                self.say(format!("(push {count})"));
                self.pushed.extend(vec![self.state.clone(); count]);
            }
            6..=8 => match self.pushed.pop() {
                Some(earlier) => {
                    self.say("(pop 1)");
                    self.return_to(earlier);
                }
                None => self.commands.push(("(pop 1)".into(), Expected::Error)),
            },
            9 if bool::arbitrary(self.g) => {
                self.say("(reset)");
                (self.state, self.pushed) = Default::default();
                self.start();
            }
            9 => {
                self.say("(reset-assertions)");
                self.pushed.clear();
                self.return_to(State::default());
            }
            10 => {
                // Nothing of it may stay: neither the name nor the quotient.
                let first = format!("(! (= (/ 1 0) 5) :named {})", self.symbol());
                let refused = self.pick(&["(is_int 0.5)", "missing", "(exists ((k Int)) false)"]);
                self.commands.push((format!("(assert (and {first} {refused}))"), Expected::Error));
                self.state.has_refusal = true;
            }
            11..=15 => {
                let (written, meant) = self.term(Sort::Bool, 2);
                self.state.assertions.push(meant.clone());
                if bool::arbitrary(self.g) {
                    return self.say(format!("(assert {written})"));
                }
                self.say(format!("(assert (! {written} :named {}))", self.symbol()));
                self.add(Sort::Bool, meant, false);
            }
            _ => self.query(sort),
        }
    }

    /// Asks for a result, the model, and the values of the formulas and of one more term.
    fn query(&mut self, sort: Sort) {
        let mut formulas = self.state.assertions.clone();
        let mut command = "(check-sat)".to_string();
        if bool::arbitrary(self.g) {
            let (written, meant) = self.term(Sort::Bool, 2);
            command = format!("(check-sat-assuming ({written}))");
            formulas.push(meant);
        }
        self.commands.push((command, Expected::Result { has_refusal: self.state.has_refusal }));
        let declared = self.state.names.iter().filter(|name| name.meaning.0 == name.symbol);
        let declared = declared.map(|name| name.symbol.clone()).collect();
        self.commands.push(("(get-model)".into(), Expected::Model(declared)));
        let (written, meant) = self.term(sort, 2);
        for quotient in formulas.iter().chain([&meant]).flat_map(Term::quotients) {
            self.commands
                .push((format!("(get-value ({quotient}))"), Expected::Quotient(quotient.clone())));
        }
        for term in formulas {
            self.commands
                .push((format!("(get-value ({term}))"), Expected::Value { term, must_hold: true }));
        }
        self.commands.push((
            format!("(get-value ({written}))"),
            Expected::Value { term: meant, must_hold: false },
        ));
    }
}
