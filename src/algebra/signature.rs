//! The signature of the trace form of a parametric system, at rational values of the parameters.
//! It is lifted from primes without a check, so it serves for pictures alone.

use certqe_check::arithmetic::Signs;

use super::budget::{Budget, Stop};
use super::flint::{Int, MPoly, Rat};
use super::groebner::{
    Elements, Exponents, Fields, Lanes, Order, Plan, Primes, Quotient, Specialisation, Trace,
    reconstruct,
};

/// A system whose Gröbner basis is learnt once, and replayed at each point.
pub struct TraceForm {
    system: Vec<MPoly>,
    order: Order,
    /// `None` if there are infinitely many complex solutions for most values of the parameters.
    program: Option<Program>,
}

struct Program {
    trace: Trace,
    plan: Plan,
    /// The distinct products of two members of the basis.
    products: Elements,
    /// For each two members, the place of their product.
    table: Vec<Vec<usize>>,
    primes: Primes,
}

impl TraceForm {
    /// The variables that the order leaves out are the parameters. There must be an equation.
    pub fn new(system: Vec<MPoly>, order: Order, budget: &mut Budget) -> Result<TraceForm, Stop> {
        let program = Program::new(&system, &order, budget)?;
        Ok(TraceForm { system, order, program })
    }

    /// The number of distinct real solutions, or 0 if there are infinitely many complex ones.
    /// There is a value for each variable of the ring; those of the unknowns are not read.
    pub fn signature(&self, values: &[Rat], budget: &mut Budget) -> Result<i64, Stop> {
        if let Some(program) = self.program.as_ref().filter(|program| program.fits(values)) {
            return program.signature(values, budget);
        }
        let parameters = (0..values.len()).filter(|var| !self.order.variables().contains(var));
        let fixed = |poly: &MPoly| {
            parameters.clone().fold(poly.clone(), |poly, var| poly.substitute(var, &values[var]))
        };
        let system: Vec<MPoly> = self.system.iter().map(fixed).collect();
        Program::new(&system, &self.order, budget)?.map_or(Ok(0), |p| p.signature(values, budget))
    }
}

impl Program {
    fn new(system: &[MPoly], order: &Order, budget: &mut Budget) -> Result<Option<Program>, Stop> {
        let mut primes = Primes::for_input(system);
        let mut trace = Trace::learn(system[0].ring(), system, order, &mut primes, budget)?;
        let Some(quotient) = Quotient::new(&trace) else { return Ok(None) };
        trace.reduced_basis(budget)?;
        let product = |a: &Exponents, b: &Exponents| a.iter().zip(b).map(|(a, b)| a + b).collect();
        let row = |a| quotient.basis.iter().map(|b| product(a, b)).collect::<Vec<Exponents>>();
        let rows: Vec<_> = quotient.basis.iter().map(row).collect();
        let mut monomials = rows.concat();
        monomials.sort();
        monomials.dedup();
        let place = |monomial: &Exponents| monomials.partition_point(|other| other < monomial);
        let table = rows.iter().map(|row| row.iter().map(place).collect()).collect();
        let products = quotient.elements(&mut trace, &monomials, budget)?;
        // Every slot is replayed: a reduction to zero stays one only if no pivot at all vanishes.
        let plan = trace.plan(trace.slots());
        Ok(Some(Program { trace, plan, products, table, primes }))
    }

    /// Whether the basis specialises to this point.
    fn fits(&self, values: &[Rat]) -> bool {
        self.traces(self.primes.clone().fields(), values).is_some()
    }

    /// The trace of each product.
    fn traces(&self, fields: Fields, values: &[Rat]) -> Option<Vec<Lanes>> {
        let residue = |value: &Rat| {
            let inverse = fields.inverse(fields.integer(value.denominator()))?;
            Some(fields.mul(fields.integer(value.numerator()), inverse))
        };
        let values = values.iter().map(residue).collect::<Option<_>>()?;
        let products =
            self.products.at(&self.trace.replay(&self.plan, Specialisation { fields, values })?);
        let diagonal = |row: &Vec<usize>| {
            let entries =
                row.iter().enumerate().map(|(j, &place)| products[place].coordinate(&fields, j));
            entries.fold(Lanes::ZERO, |sum, entry| fields.add(sum, entry))
        };
        let form: Vec<Lanes> = self.table.iter().map(diagonal).collect();
        Some(products.iter().map(|product| product.under(&fields, &form)).collect())
    }

    fn signature(&self, values: &[Rat], budget: &mut Budget) -> Result<i64, Stop> {
        let image = |fields, _: &[bool]| Some(vec![self.traces(fields, values)?]);
        let lifted = reconstruct(1, self.plan.work, &mut self.primes.clone(), budget, image)?;
        let row =
            |row: &Vec<usize>| row.iter().map(|&at| lifted[0].numerators[at].clone()).collect();
        Ok(signature(self.table.iter().map(row).collect()))
    }
}

/// By Lagrange's reduction. Dividing each Schur complement by its content keeps the numbers far
/// smaller than the minors.
fn signature(mut matrix: Vec<Vec<Int>>) -> i64 {
    let mut signature = 0;
    while let Some(i) = matrix.iter().position(|row| row.iter().any(|entry| !entry.is_zero())) {
        let j = matrix[i].iter().position(|entry| !entry.is_zero()).expect("the row is not zero");
        let k = if matrix[j][j].is_zero() { i } else { j };
        if matrix[k][k].is_zero() {
            // Both diagonal entries are zero, so the sum of the two vectors is not isotropic.
            let other = matrix[j].clone();
            matrix[i].iter_mut().zip(&other).for_each(|(entry, more)| *entry += more);
            matrix.iter_mut().for_each(|row| row[i] = &row[i] + &row[j]);
        }
        let mut column = matrix.remove(k);
        let pivot = column.remove(k);
        let (positive, size) = (pivot.sign() == Signs::Gt, pivot.abs());
        signature += if positive { 1 } else { -1 };
        let mut content = Int::ZERO;
        for (row, first) in matrix.iter_mut().zip(&column) {
            row.remove(k);
            let minus = if positive { -first } else { first.clone() };
            for (entry, other) in row.iter_mut().zip(&column) {
                *entry *= &size;
                entry.add_product(&minus, other);
                content = content.gcd(entry);
            }
        }
        let content = content.max(Int::ONE);
        matrix.iter_mut().flatten().for_each(|entry| *entry = entry.div_floor(&content));
    }
    signature
}
