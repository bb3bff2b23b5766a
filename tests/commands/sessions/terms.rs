//! Terms, and an evaluator that shares nothing with the program's.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

use certqe_check::smtlib::Sexp;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// A name or a numeral, or an operator with its arguments.
#[derive(Clone, Debug)]
pub struct Term(pub String, pub Vec<Term>);

impl Term {
    pub fn leaf(name: &str) -> Term {
        Term(name.into(), Vec::new())
    }

    pub fn of(sexp: &Sexp) -> Term {
        match sexp.list() {
            Ok(items) => Term(
                items[0].word().unwrap_or("list").into(),
                items[1..].iter().map(Term::of).collect(),
            ),
            Err(_) => Term::leaf(sexp.word().unwrap()),
        }
    }

    pub fn with(&self, name: &str, image: &Term) -> Term {
        if self.0 == name {
            return image.clone();
        }
        Term(self.0.clone(), self.1.iter().map(|part| part.with(name, image)).collect())
    }

    /// Inner ones come first.
    pub fn quotients(&self) -> Vec<&Term> {
        let own = (self.0 == "/").then_some(self);
        self.1.iter().flat_map(Term::quotients).chain(own).collect()
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let arguments: String = self.1.iter().map(|part| format!(" {part}")).collect();
        if self.1.is_empty() { f.write_str(&self.0) } else { write!(f, "({}{arguments})", self.0) }
    }
}

/// A fraction in lowest terms. A truth value is 1 or 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number(BigInt, BigInt);

impl Number {
    fn new(above: BigInt, below: BigInt) -> Number {
        let divisor = above.gcd(&below) * below.signum();
        Number(above / &divisor, below / divisor)
    }

    pub fn truth(value: bool) -> Number {
        Number(u8::from(value).into(), 1.into())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

#[derive(Default)]
pub struct Model {
    pub constants: HashMap<String, Number>,
    /// The quotient by zero of each dividend.
    pub by_zero: HashMap<Number, Number>,
}

impl Model {
    pub fn value(&self, Term(head, arguments): &Term) -> Number {
        let values: Vec<Number> = arguments.iter().map(|term| self.value(term)).collect();
        match (head.as_str(), &values[..]) {
            ("true" | "false", []) => Number::truth(head == "true"),
            (name, []) => match name.trim_end_matches(".0").parse() {
                Ok(whole) => Number(whole, 1.into()),
                Err(_) => self.constants[name].clone(),
            },
            ("-", [Number(a, b)]) => Number(-a, b.clone()),
            ("+", [Number(a, b), Number(c, d)]) => Number::new(a * d + c * b, b * d),
            ("*", [Number(a, b), Number(c, d)]) => Number::new(a * c, b * d),
            ("/", [dividend, divisor]) if divisor.is_zero() => self.by_zero[dividend].clone(),
            ("/", [Number(a, b), Number(c, d)]) => Number::new(a * d, b * c),
            ("ite", [condition, yes, no]) => if condition.is_zero() { no } else { yes }.clone(),
            ("<", [Number(a, b), Number(c, d)]) => Number::truth(a * d < c * b),
            ("=", [a, b]) => Number::truth(a == b),
            ("xor", [a, b]) => Number::truth(a != b),
            ("or", [a, b]) => Number::truth(!a.is_zero() || !b.is_zero()),
            ("not", [a]) => Number::truth(a.is_zero()),
            _ => panic!("{head} with {} arguments", values.len()),
        }
    }
}
