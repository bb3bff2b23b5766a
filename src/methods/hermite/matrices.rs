//! Multiplication matrices over the parameters, by pseudo-division.

use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::{Int, MPoly};
use crate::algebra::groebner::{Exponents, Order, divides, times_variable};

/// A polynomial with its leading term in the bound variables.
pub(super) struct Divisor {
    pub poly: MPoly,
    pub lead: Exponents,
    pub coefficient: MPoly,
}

/// A multiple of a border monomial, less a combination of the basis.
pub(super) struct Relation {
    pub poly: MPoly,
    /// Its product with these is in the ideal.
    pub cancelled: Vec<MPoly>,
    /// It takes the monomial's coefficient to the common denominator.
    pub multiplier: MPoly,
}

pub struct Algebra {
    pub(super) basis: Vec<MPoly>,
    /// The irreducible factors of the leading coefficients.
    pub(super) units: Vec<MPoly>,
    pub(super) denominator: Vec<MPoly>,
    /// Row `j` of matrix `i` has the coordinates of variable `i` times member `j` of the basis.
    pub(super) matrices: Vec<Vec<Vec<MPoly>>>,
    pub(super) relations: Vec<Relation>,
}

/// The terms in the variables of the order, falling, with coefficients in the parameters.
fn terms(poly: &MPoly, order: &Order) -> Vec<(Exponents, MPoly)> {
    let mut terms = vec![(Exponents::new(), poly.clone())];
    for &var in order.variables() {
        let split = |(exponents, poly): (Exponents, MPoly)| {
            let parts = (0..).zip(poly.coefficients(var)).filter(|part| !part.1.is_zero());
            parts.map(move |(e, part)| ([&exponents[..], &[e]].concat(), part))
        };
        terms = terms.into_iter().flat_map(split).collect();
    }
    terms.sort_by(|a, b| order.compare(&b.0, &a.0));
    terms
}

impl Divisor {
    pub fn new(poly: &MPoly, order: &Order) -> Divisor {
        let (lead, coefficient) = terms(poly, order).swap_remove(0);
        Divisor { poly: poly.clone(), lead, coefficient }
    }

    /// The multiple whose leading monomial is `monomial`.
    fn raised(&self, monomial: &[u32], order: &Order) -> MPoly {
        let gaps: Exponents = monomial.iter().zip(&self.lead).map(|(m, l)| m - l).collect();
        &self.poly * &order.monomial(self.poly.ring(), &gaps)
    }
}

/// Takes the units out of a polynomial, and returns them, each as often as it divided.
fn strip(poly: &mut MPoly, units: &[MPoly]) -> Vec<MPoly> {
    let mut stripped = Vec::new();
    for unit in units {
        while let Some(quotient) = poly.divide(unit) {
            *poly = quotient;
            stripped.push(unit.clone());
        }
    }
    stripped
}

/// A member of the ideal with this leading monomial, whose other monomials are under the staircase.
fn border_relation(
    monomial: &[u32],
    divisors: &[Divisor],
    units: &[MPoly],
    order: &Order,
    budget: &mut Budget,
) -> Result<MPoly, Stop> {
    let divisor = |monomial: &[u32]| divisors.iter().find(|d| divides(&d.lead, monomial));
    let mut poly = divisor(monomial).expect("it is beyond the staircase").raised(monomial, order);
    loop {
        let mut tail = terms(&poly, order).into_iter().skip(1);
        let Some((divisor, monomial, mut coefficient)) =
            tail.find_map(|(m, c)| Some((divisor(&m)?, m, c)))
        else {
            return Ok(poly);
        };
        let mut scale = divisor.coefficient.clone();
        for unit in units {
            while let Some(smaller) =
                scale.divide(unit).and_then(|s| Some((s, coefficient.divide(unit)?)))
            {
                (scale, coefficient) = smaller;
            }
        }
        budget.spend(
            30_000
                + 500 * poly.size()
                + 20 * (poly.size() * scale.size() + coefficient.size() * divisor.poly.size()),
        )?;
        poly =
            (&(&poly * &scale) - &(&coefficient * &divisor.raised(&monomial, order))).normalised();
    }
}

impl Algebra {
    pub(super) fn new(
        staircase: Vec<Exponents>,
        divisors: &[Divisor],
        units: Vec<MPoly>,
        order: &Order,
        budget: &mut Budget,
    ) -> Result<Algebra, Stop> {
        let (ring, width) = (divisors[0].poly.ring(), order.variables().len());
        let products = |var| staircase.iter().map(move |monomial| times_variable(monomial, var));
        let mut border: Vec<Exponents> =
            (0..width).flat_map(products).filter(|m| !staircase.contains(m)).collect();
        border.sort();
        border.dedup();
        let mut relations: Vec<Relation> = Vec::new();
        let (mut integer, mut denominator) = (Int::ONE, Vec::<MPoly>::new());
        for monomial in &border {
            let mut poly = border_relation(monomial, divisors, &units, order, budget)?;
            let cancelled = strip(&mut poly, &units);
            let mut lead = Divisor::new(&poly, order).coefficient;
            for same in strip(&mut lead, &units).chunk_by(|a, b| a == b) {
                let present = denominator.iter().filter(|&factor| *factor == same[0]).count();
                denominator.extend(same.iter().skip(present).cloned());
            }
            integer = integer.lcm(&lead.content());
            relations.push(Relation { poly, cancelled, multiplier: ring.one() });
        }
        denominator.extend((!integer.is_one()).then(|| ring.constant(&integer)));
        let common = denominator.iter().fold(ring.one(), |product, factor| &product * factor);
        for relation in &mut relations {
            let lead = Divisor::new(&relation.poly, order).coefficient;
            relation.multiplier = common.divide(&lead).expect("it is a common multiple");
        }
        let row = |product: Exponents| {
            let known = match border.binary_search(&product) {
                Ok(place) => {
                    terms(&-&(&relations[place].poly * &relations[place].multiplier), order)
                }
                Err(_) => vec![(product, common.clone())],
            };
            let entry = |b: &Exponents| {
                known.iter().find(|term| term.0 == *b).map_or(ring.zero(), |term| term.1.clone())
            };
            staircase.iter().map(entry).collect()
        };
        let matrices = (0..width).map(|var| products(var).map(row).collect()).collect();
        let basis = staircase.iter().map(|monomial| order.monomial(ring, monomial)).collect();
        Ok(Algebra { basis, units, denominator, matrices, relations })
    }

    /// The words in all the matrices.
    pub(super) fn size(&self) -> u64 {
        self.matrices.iter().flatten().flatten().map(MPoly::size).sum()
    }

    /// A guess at the work of one Hermite form: its characteristic polynomial takes `size^4 / 4`
    /// products, of an entry with a polynomial of about `size / 2` times an entry's degree.
    pub(super) fn work(&self, sides: usize) -> u64 {
        let entries = || self.matrices.iter().flatten().flatten();
        let mut parameters: Vec<usize> = entries().flat_map(MPoly::variables).collect();
        parameters.sort_unstable();
        parameters.dedup();
        let size = self.basis.len() as f64;
        let depth =
            (2 * self.basis.iter().map(MPoly::total_degree).fold(0, Ord::max) + sides) as f64;
        let degree = depth * entries().map(MPoly::total_degree).fold(0, Ord::max) as f64;
        let words = 1.0 + depth * entries().map(MPoly::height).fold(0, Ord::max) as f64 / 64.0;
        let terms =
            |degree: f64| (1..=parameters.len()).map(|i| 1.0 + degree / i as f64).product::<f64>();
        let product =
            terms(degree / 2.0) * terms(degree * size / 4.0) * (40.0 + words * words * size / 2.0);
        (size.powi(4) / 4.0 * product) as u64
    }
}
