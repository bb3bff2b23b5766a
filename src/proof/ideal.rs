//! Steps that rest on membership in an ideal.

use certqe_check::arithmetic::Poly;
use certqe_check::format::{Combination, Ideal, Step};
use certqe_check::language::{Connective, Formula};
use certqe_check::unmetered::equations;

use super::{Proof, Rewrite};
use crate::algebra::convert::Embedding;
use crate::algebra::groebner::Line;

/// A line of the Gröbner engine, as a certificate has it.
pub fn combination(line: &Line, embedding: &Embedding) -> Combination {
    let cofactor = |(member, poly): &(usize, _)| (*member as u32, embedding.export(poly));
    Combination {
        scale: (!line.scale.is_one()).then(|| Poly::constant(&line.scale)).into_iter().collect(),
        poly: embedding.export(&line.poly),

        cofactors: line.cofactors.iter().map(cofactor).collect(),
    }
}

impl Proof {
    /// From `true` to the equations of the last `count` lines. It assumes that the hypotheses
    /// vanish, and that no scale does.
    pub fn by_ideal(
        &mut self,
        hypotheses: Vec<Poly>,
        lines: Vec<Combination>,
        count: usize,
    ) -> Rewrite {
        let concluded = lines[lines.len() - count..].iter().map(|line| &line.poly);
        let to = equations(&mut self.arena, concluded);
        let members = (hypotheses.len() + lines.len()) as u32;
        let conclusions = (members - count as u32..members).collect();
        self.log(Formula::TRUE, to, Step::Ideal(Box::new(Ideal { hypotheses, lines, conclusions })))
    }

    /// A rewrite, without those of its assumptions that a lemma, from `true`, establishes.
    pub fn cut(&mut self, lemma: Rewrite, rewrite: Rewrite) -> Rewrite {
        let removal = self.reverse(lemma);
        self.replace(Connective::And, rewrite.from, &[lemma, rewrite, removal])
    }

    /// Turns the assumption that a polynomial does not vanish into an exception.
    pub fn except(&mut self, rewrite: Rewrite, nonzero: Formula) -> Rewrite {
        let poly = self.arena.node(nonzero).poly().map(|poly| Poly::clone(self.arena.poly(poly)));
        let step = Step::Except(self.step(rewrite), nonzero);
        self.log_generic(rewrite.from, rewrite.to, step, poly.into_iter().collect())
    }
}
