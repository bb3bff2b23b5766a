//! A quotient algebra given by multiplication matrices, and its trace forms.
//!
//! See "The algebra" and "The count" under "Hermite" in `docs/calculus/algebra.md`.

use crate::arithmetic::Poly;
use crate::format::Quotient;
use crate::rules::{Fault, Result, require};
use crate::work::{Metered, paid, spend};

/// A list of rows.
pub type Matrix = Vec<Vec<Poly>>;

/// The certificate's matrices act on linear forms, and their transposes on elements. A linear form
/// is the list of its values on the basis.
pub struct Algebra<'a> {
    data: &'a Quotient,
    denominator: Poly,
    transposes: Vec<Matrix>,
}

impl<'a> Algebra<'a> {
    pub fn new(data: &'a Quotient) -> Result<Algebra<'a>> {
        let Quotient { vars, basis, denominator, matrices } = data;
        let size = basis.len();
        spend([size, size, size, 16])?;
        require(vars.is_sorted_by(|a, b| a < b), Fault::NotAnAlgebra)?;
        require(matrices.len() == vars.len(), Fault::NotAnAlgebra)?;
        for matrix in matrices {
            require(matrix.len() == size, Fault::NotAnAlgebra)?;
            require(matrix.iter().all(|row| row.len() == size), Fault::NotAnAlgebra)?;
        }
        for scalar in matrices.iter().flatten().flatten().chain(denominator) {
            for var in scalar.try_variables()? {
                require(vars.binary_search(&var).is_err(), Fault::NotAnAlgebra)?;
            }
        }
        let transposes = matrices.iter().map(transpose).collect::<Metered<_>>()?;
        Ok(Algebra { data, denominator: Poly::try_product(denominator)?, transposes })
    }

    fn size(&self) -> usize {
        self.data.basis.len()
    }

    fn degree(&self, poly: &Poly) -> Metered<usize> {
        poly.try_total_degree(&self.data.vars)
    }

    fn unit_vector(&self, place: usize) -> Vec<Poly> {
        (0..self.size()).map(|i| Poly::constant(u8::from(i == place))).collect()
    }

    /// `denominator^degree * poly(matrices / denominator) * vector`, by Horner's scheme in the
    /// variables that have a matrix. In those, the polynomial has at most this degree.
    fn apply(
        &self,
        matrices: &[Matrix],
        poly: &Poly,
        degree: usize,
        vector: &[Poly],
    ) -> Metered<Vec<Poly>> {
        if poly.is_zero() {
            return Ok(paid(vector)?.map(|_| Poly::ZERO).collect());
        }
        // Only variables that occur get a level of the recursion, so it is no deeper than `poly`.
        let own = poly.try_variables()?;
        let vars = &self.data.vars[..matrices.len()];
        let Some(last) = own.iter().rev().find_map(|var| vars.binary_search(var).ok()) else {
            let scalar = poly.try_mul(&self.denominator.try_pow(degree)?)?;
            return vector.iter().map(|entry| entry.try_mul(&scalar)).collect();
        };
        let coefficients = poly.try_coefficients(vars[last])?;
        // An empty vector stands for zero.
        let mut sum = Vec::new();
        for (power, coefficient) in coefficients.iter().enumerate().rev() {
            let term = self.apply(&matrices[..last], coefficient, degree - power, vector)?;
            let entries = term.into_iter().zip(times(&matrices[last], &sum)?);
            sum = entries.map(|(a, b)| a.try_add(&b)).collect::<Metered<_>>()?;
        }
        Ok(sum)
    }

    /// The coordinates of a polynomial, times the denominator to the power of its degree.
    pub fn residue(&self, poly: &Poly) -> Metered<Vec<Poly>> {
        self.apply(&self.transposes, poly, self.degree(poly)?, &self.unit_vector(0))
    }

    /// These vanish if each member of the basis has its own coordinates, and the matrices commute.
    pub fn conditions(&self) -> Metered<Vec<Poly>> {
        let mut conditions = Vec::new();
        for (place, member) in self.data.basis.iter().enumerate() {
            let mut residue = self.residue(member)?;
            let own = self.denominator.try_pow(self.degree(member)?)?;
            residue[place].try_add_product(&own, &Poly::constant(-1))?;
            conditions.extend(residue);
        }
        let matrices = &self.data.matrices;
        for i in 0..matrices.len() {
            for j in paid(0..i)? {
                for (row_of_i, row_of_j) in matrices[i].iter().zip(&matrices[j]) {
                    let ij = times(&self.transposes[j], row_of_i)?;
                    let ji = times(&self.transposes[i], row_of_j)?;
                    for (ij, ji) in ij.into_iter().zip(&ji) {
                        // Most are zero, and there are too many to keep those.
                        if ij != *ji {
                            conditions.push(ij.try_sub(ji)?);
                        }
                    }
                }
            }
        }
        Ok(conditions)
    }

    /// That the first member of the basis is 1, and for each variable times a member of the basis,
    /// its difference from what the matrix says.
    pub fn border_relations(&self) -> Metered<Vec<Poly>> {
        let Quotient { vars, basis, matrices, .. } = self.data;
        let mut relations = vec![Poly::constant(1).try_sub(basis.first().unwrap_or(&Poly::ZERO))?];
        for (&var, matrix) in vars.iter().zip(matrices) {
            let scaled_var = self.denominator.try_mul(&Poly::variable(var))?;
            for (member, row) in basis.iter().zip(matrix) {
                relations.push(scaled_var.try_mul(member)?.try_sub(&Poly::try_dot(row, basis)?)?);
            }
        }
        Ok(relations)
    }

    /// A positive multiple of the trace, which sums the `j`-th coordinates of `basis[j] * f`.
    pub fn trace(&self) -> Metered<Vec<Poly>> {
        let units: Matrix = (0..self.size()).map(|place| self.unit_vector(place)).collect();
        let pairs = Vec::from_iter(self.data.basis.iter().zip(units.iter().map(Vec::as_slice)));
        let mut trace = vec![Poly::ZERO; self.size()];
        for form in self.products(&pairs)? {
            for (sum, entry) in trace.iter_mut().zip(&form) {
                sum.try_add_product(entry, &Poly::constant(1))?;
            }
        }
        Ok(trace)
    }

    /// A positive multiple of the linear form `f -> form(poly * f)`.
    pub fn multiplied(&self, form: &[Poly], poly: &Poly) -> Metered<Vec<Poly>> {
        Ok(self.products(&[(poly, form)])?.into_iter().flatten().collect())
    }

    /// A positive multiple of the matrix with the entries `form(basis[j] * basis[l])`.
    pub fn bilinear(&self, form: &[Poly]) -> Metered<Matrix> {
        self.products(&Vec::from_iter(self.data.basis.iter().map(|member| (member, form))))
    }

    /// For each pair, the linear form `f -> form(poly * f)`. All are scaled by one positive number.
    fn products(&self, pairs: &[(&Poly, &[Poly])]) -> Metered<Matrix> {
        // An even power of the denominator is positive, and so is what is left of it below.
        let mut degree = 0;
        for (poly, _) in pairs {
            degree = degree.max(self.degree(poly)?.next_multiple_of(2));
        }
        let mut forms = Vec::new();
        for (poly, form) in pairs {
            forms.push(self.apply(&self.data.matrices, poly, degree, form)?);
        }
        for factor in &self.data.denominator {
            let square = factor.try_mul(factor)?;
            for _ in paid(0..degree / 2)? {
                match divide_all(&forms, &square)? {
                    Some(smaller) => forms = smaller,
                    None => break,
                }
            }
        }
        Ok(forms)
    }
}

/// Of a square matrix.
fn transpose(matrix: &Matrix) -> Metered<Matrix> {
    let column = |j: usize| matrix.iter().map(|row| row[j].try_clone()).collect();
    (0..matrix.len()).map(column).collect()
}

fn times(matrix: &Matrix, vector: &[Poly]) -> Metered<Vec<Poly>> {
    matrix.iter().map(|row| Poly::try_dot(row, vector)).collect()
}

/// The quotients, if the divisor divides every entry.
fn divide_all(matrix: &Matrix, divisor: &Poly) -> Metered<Option<Matrix>> {
    let divide_row = |row: &Vec<Poly>| row.iter().map(|entry| entry.try_divide(divisor)).collect();
    matrix.iter().map(divide_row).collect()
}
