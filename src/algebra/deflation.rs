//! Resultants of polynomials in powers of their variables, as symmetric problems have them.

use num_integer::gcd;

use super::flint::MPoly;
use super::resultant::Plan;

/// Two polynomials with each variable in place of a power of it. The second has lost a power of
/// the eliminated variable first, as a derivative must.
pub struct Deflation {
    polys: [MPoly; 2],
    var: usize,
    /// For each variable of the ring.
    strides: Vec<usize>,
    shift: usize,
}

impl Deflation {
    /// `None` if no variable has a stride.
    pub fn new(p: &MPoly, q: &MPoly, var: usize) -> Option<Deflation> {
        let shift = q.exponents(var).min()?;
        let offset = |v: usize| if v == var { shift } else { 0 };
        let stride = |v| p.exponents(v).chain(q.exponents(v).map(|e| e - offset(v))).fold(0, gcd);
        let strides: Vec<usize> = (0..p.ring().variables()).map(|v| stride(v).max(1)).collect();
        strides.iter().any(|&stride| stride > 1).then(|| {
            let first = map_exponents(p, |v, e| e / strides[v]);
            let second = map_exponents(q, |v, e| (e - offset(v)) / strides[v]);
            Deflation { polys: [first, second], var, strides, shift }
        })
    }

    pub fn plan(&self) -> Plan<'_> {
        Plan::new(&self.polys[0], &self.polys[1], self.var)
    }

    /// The resultant of the original polynomials, as a product of two powers:
    /// res(P(xˢ), xᵏ·Q(xˢ)) = res(P, Q)ˢ · (±P(0))ᵏ, with the sign of (-1) to the degree of P(xˢ).
    pub fn resultant(&self) -> [(MPoly, u32); 2] {
        let (p, stride) = (&self.polys[0], self.strides[self.var]);
        let constant = p.coefficient(self.var, 0);
        let signed = if p.degree(self.var) * stride % 2 == 1 { -&constant } else { constant };
        let inflate = |poly: &MPoly| map_exponents(poly, |v, e| e * self.strides[v]);
        [(inflate(&self.plan().resultant()), stride as u32), (inflate(&signed), self.shift as u32)]
    }
}

/// `image` is asked only about positive exponents.
fn map_exponents(poly: &MPoly, image: impl Fn(usize, usize) -> usize) -> MPoly {
    poly.ring().sum(poly.map_terms(Clone::clone, |var, exponent| (var, image(var, exponent))))
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck, TestResult};

    use super::*;
    use crate::algebra::flint::{Int, Ring};

    type Terms = Vec<(i8, u8, u8)>;

    #[test]
    fn the_powers_multiply_to_the_resultant() {
        fn property(p: Terms, q: Terms, strides: (u8, u8), shift: u8) -> TestResult {
            let (inner, outer) = (usize::from(1 + strides.0 % 3), usize::from(1 + strides.1 % 3));
            let build = |terms: &Terms, shift: usize| {
                Ring::new(2).sum(terms.iter().map(|&(c, i, j)| {
                    let (i, j) = (usize::from(i % 3), usize::from(j % 4));
                    (Int::from(i64::from(c)), [(0, i * inner), (1, j * outer + shift)])
                }))
            };
            let (p, q) = (build(&p, 0), build(&q, usize::from(shift % 3)));
            let Some(deflation) = Deflation::new(&p, &q, 1).filter(|_| p.degree(1) > 0) else {
                return TestResult::discard();
            };
            let [first, second] = deflation.resultant().map(|(base, e)| base.pow(e as usize));
            (&first * &second == p.resultant(&q, 1)).into()
        }
        let generator = Gen::from_size_and_seed(8, 1);
        QuickCheck::new().rng(generator).quickcheck(property as fn(_, _, _, _) -> _);
    }
}
