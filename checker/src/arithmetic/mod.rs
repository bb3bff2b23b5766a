//! Exact arithmetic: everything that the rules compute with.

/// Implements operators from a table of their methods.
macro_rules! operators {
    ($($op:ident::$f:ident($a:ident: $A:ty $(, $b:ident: $B:ty)?) -> $C:ty $body:block)*) => {$(
        impl std::ops::$op$(<$B>)? for $A {
            type Output = $C;
            fn $f(self $(, $b: $B)?) -> $C {
                let $a = self;
                $body
            }
        }
    )*};
}

pub(crate) mod ball;
pub(crate) mod grid;
pub mod minors;
pub(crate) mod modular;
mod notation;
mod poly;
mod rational;
mod signs;

pub use self::{notation::Integer, poly::*, rational::Rational, signs::Signs};
