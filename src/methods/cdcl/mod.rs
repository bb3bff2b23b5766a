//! Decides quantifier-free formulas by clause learning over the simplex method, with monomials as
//! unknowns. Lemmas about products refine that abstraction (Cimatti, Griggio, Irfan, Roveri and
//! Sebastiani's incremental linearisation), and the runner adds lemmas of other methods.

mod activity;
mod certify;
mod descent;
mod domains;
mod encode;
mod lemma;
mod runner;
mod sat;
mod search;
mod simplex;
mod sketch;
mod tropical;

pub use self::runner::enlist;
