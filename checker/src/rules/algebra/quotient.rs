//! A quotient algebra given by multiplication matrices, and its trace forms.

use crate::prelude::*;

type Matrix = Vec<Vec<Poly>>;

/// The certificate's matrices act on linear forms, and their transposes on elements.
pub struct Algebra<'a> {
    data: &'a Quotient,
    denominator: Poly,
    transposes: Vec<Matrix>,
}

fn times(matrix: &Matrix, vector: &[Poly]) -> Vec<Poly> {
    matrix.iter().map(|row| Poly::dot(row, vector)).collect()
}

impl<'a> Algebra<'a> {
    pub fn new(data: &'a Quotient) -> Result<Algebra<'a>> {
        let (Quotient { vars, matrices, .. }, size) = (data, data.basis.len());
        spend([size, size, size, 16])?;
        let square = |m: &Matrix| m.len() == size && m.iter().all(|row| row.len() == size);
        let shaped = matrices.len() == vars.len() && matrices.iter().all(square);
        let mut scalars = matrices.iter().flatten().flatten().chain(&data.denominator);
        let scalar = scalars.all(|entry| vars.iter().all(|&var| entry.degree(var) == 0));
        require(shaped && scalar && vars.is_sorted_by(|a, b| a < b), Fault::NotAnAlgebra)?;
        let column = |m: &Matrix, j: usize| m.iter().map(|row| row[j].clone()).collect();
        let transpose = |m: &Matrix| (0..size).map(|j| column(m, j)).collect();
        let transposes = matrices.iter().map(transpose).collect();
        Ok(Algebra { data, denominator: Poly::product(&data.denominator), transposes })
    }

    fn unit(&self, place: usize) -> Vec<Poly> {
        (0..self.data.basis.len()).map(|i| Poly::constant(u8::from(i == place))).collect()
    }

    /// `denominator^degree * poly(matrices / denominator) * vector`, by Horner's scheme in the
    /// variables that have a matrix. In those, the polynomial has at most this degree.
    fn apply(&self, matrices: &[Matrix], poly: &Poly, degree: usize, vector: &[Poly]) -> Vec<Poly> {
        let Some((matrix, rest)) = matrices.split_last().filter(|_| !poly.is_zero()) else {
            let scalar = poly * &self.denominator.pow(degree);
            return vector.iter().map(|entry| entry * &scalar).collect();
        };
        let parts = poly.coefficients(self.data.vars[rest.len()]);
        parts.iter().enumerate().rfold(Vec::new(), |sum, (power, part)| {
            let term = self.apply(rest, part, degree - power, vector);
            term.into_iter().zip(times(matrix, &sum)).map(|(a, b)| a + &b).collect()
        })
    }

    /// The coordinates of a polynomial, times the denominator to the power of its degree.
    pub fn residue(&self, poly: &Poly) -> Vec<Poly> {
        self.apply(&self.transposes, poly, poly.total_degree(&self.data.vars), &self.unit(0))
    }

    /// These vanish if each member of the basis has its own coordinates, and the matrices commute.
    pub fn conditions(&self) -> Vec<Poly> {
        let mut all = Vec::new();
        for (place, member) in self.data.basis.iter().enumerate() {
            let mut coordinates = self.residue(member);
            let own = self.denominator.pow(member.total_degree(&self.data.vars));
            coordinates[place].add_product(&own, &Poly::constant(-1));
            all.extend(coordinates);
        }
        let pairs = || self.data.matrices.iter().zip(&self.transposes);
        for (i, (a, a_transposed)) in pairs().enumerate() {
            for (b, b_transposed) in pairs().take(i) {
                let ab = a.iter().flat_map(|row| times(b_transposed, row));
                let ba = b.iter().flat_map(|row| times(a_transposed, row));
                all.extend(ab.zip(ba).map(|(ab, ba)| ab - &ba));
            }
        }
        all
    }

    /// For each variable times a member of the basis, its difference from what the matrix says.
    pub fn border_relations(&self) -> Vec<Poly> {
        let Quotient { vars, basis, matrices, .. } = self.data;
        let mut all = vec![Poly::constant(1) - &Poly::dot(&self.unit(0), basis)];
        for (&var, matrix) in vars.iter().zip(matrices) {
            let scaled = &self.denominator * &Poly::variable(var);
            let relation = |(b, row): (&Poly, &Vec<Poly>)| &scaled * b - &Poly::dot(row, basis);
            all.extend(basis.iter().zip(matrix).map(relation));
        }
        all
    }

    /// For each pair, the linear form `f -> form(poly * f)`. All are scaled by one positive number.
    pub fn shifted(&self, pairs: &[(&Poly, &[Poly])]) -> Matrix {
        let degrees = pairs.iter().map(|pair| pair.0.total_degree(&self.data.vars));
        let even = degrees.fold(0, Ord::max).next_multiple_of(2);
        let apply = |pair: &(&Poly, &[Poly])| self.apply(&self.data.matrices, pair.0, even, pair.1);
        let mut forms: Matrix = pairs.iter().map(apply).collect();
        for square in self.data.denominator.iter().map(|factor| factor.pow(2)) {
            for _ in 0..even / 2 {
                let divided = |form: &Vec<Poly>| form.iter().map(|e| e.divide(&square)).collect();
                let Some(smaller) = forms.iter().map(divided).collect() else { break };
                forms = smaller;
            }
        }
        forms
    }

    /// A positive multiple of the trace, which sums the `j`-th coordinates of `basis[j] * f`.
    pub fn trace(&self) -> Vec<Poly> {
        let units: Matrix = (0..self.data.basis.len()).map(|place| self.unit(place)).collect();
        let pairs: Vec<_> = self.data.basis.iter().zip(units.iter().map(Vec::as_slice)).collect();
        let forms = self.shifted(&pairs);
        let total = |k| forms.iter().fold(Poly::ZERO, |sum, form: &Vec<Poly>| sum + &form[k]);
        (0..units.len()).map(total).collect()
    }
}
