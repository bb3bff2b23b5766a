//! The rule of quotient algebras: signatures of Hermite's forms count real solutions.

use super::{equations, quotient::Algebra};
use crate::{arithmetic::Signs::*, prelude::*, rules::logic};

/// The most solutions that a formula may ask for.
pub const MAX_COUNT: u32 = 1000;

/// The most inequalities of one system. Each can triple the number of forms.
pub const MAX_SIDES: usize = 24;

pub fn hermite(arena: &mut Arena, step: &Hermite, premise: &Fact) -> Result<Fact> {
    let Hermite { algebra, generic, .. } = step;
    let mut fact = logic::quantify(arena, &algebra.vars, premise)?;
    let mut listed = step.minors.iter().map(Option::as_ref);
    let minors: MinorsOf = &mut |h| listed.next().flatten().map(|m| verified(h, m)).transpose();
    let count = Count::new(arena, algebra, premise.right, *generic, minors)?;
    fact.left = at_least(arena, step.at_least, &algebra.vars, premise.left)?;
    fact.right = count.at_least(arena, step.at_least);
    let needed = [equations(arena, &count.vanishing), atoms(arena, &algebra.denominator, Ne)];
    require(!needed.contains(&Formula::FALSE), Fault::NotTheQuotient)?;
    fact.except.extend(count.except.into_iter().map(|poly| arena.intern(poly.normalise().0)));
    Ok(fact.assuming(arena, &needed))
}

/// The lower triangle of a form with the same signature, where it is regular and no root vanishes.
pub fn rescaled(form: &[Vec<Poly>], by: &Minors) -> Option<Vec<Vec<Poly>>> {
    let divisor = Poly::product(&by.roots).pow(2).scaled(by.divisor.0.abs());
    let scaled = |i: usize, j: usize| Some(&form[i][j] * &(by.scales.get(i)? * by.scales.get(j)?));
    (0..form.len()).map(|i| (0..=i).map(|j| scaled(i, j)?.divide(&divisor)).collect()).collect()
}

fn verified(form: &[Vec<Poly>], listed: &Minors) -> Result<Minors> {
    let triangle = rescaled(form, listed).ok_or(Fault::FalseMinors)?;
    require(!form.is_empty() && listed.minors.len() == form.len(), Fault::FalseMinors)?;
    let claimed: Vec<Poly> = listed.minors.iter().map(|(c, m)| m.scaled(c.0.clone())).collect();
    minors::check(&triangle, &claimed).map(|()| listed.clone())
}

/// Gives the leading minors of a form, none of them zero, or leaves the form to Berkowitz's method.
pub type MinorsOf<'a> = &'a mut dyn FnMut(&[Vec<Poly>]) -> Result<Option<Minors>>;

/// There are `count` distinct values of `vars` that satisfy the body.
pub fn at_least(arena: &mut Arena, count: u32, vars: &[Var], body: Formula) -> Result<Formula> {
    require(arena.is_quantifier_free(body), Fault::QuantifierLeft)?;
    let last = arena.free(body).iter().chain(vars).copied().fold(0, Ord::max);
    require(count <= MAX_COUNT && last < Var::MAX / MAX_COUNT, Fault::TooLarge)?;
    spend([count as usize, count as usize, vars.len(), 1 << 16])?;
    // The first copy has the variables themselves, and the others have fresh ones.
    let name = |copy: u32, var: Var| copy * (last + 1) + var;
    let (mut bound, mut parts) = (Vec::new(), Vec::new());
    for copy in 0..count {
        bound.extend(vars.iter().map(|&var| name(copy, var)));
        let rename = |formula, &var| logic::renamed(arena, formula, var, name(copy, var));
        parts.push(vars.iter().fold(body, rename));
        for other in 0..copy {
            let apart = |&var| Poly::variable(name(copy, var)) - &Poly::variable(name(other, var));
            let same = equations(arena, &vars.iter().map(apart).collect::<Vec<_>>());
            parts.push(arena.not(same));
        }
    }
    let all = arena.and(parts);
    Ok(arena.exists(&bound, all))
}

/// The number of solutions of a conjunction, as a weighted sum of signs.
pub struct Count {
    /// The count is right where these vanish, and neither a denominator nor one of `except` does.
    pub vanishing: Vec<Poly>,
    pub except: Vec<Poly>,
    /// `unit` times the count is the sum of each positive weight times the sign of a product.
    terms: Vec<(i64, [Poly; 2])>,
    unit: i64,
}

impl Count {
    pub fn new(
        arena: &mut Arena,
        data: &Quotient,
        body: Formula,
        generic: bool,
        minors_of: MinorsOf,
    ) -> Result<Count> {
        let algebra = Algebra::new(data)?;
        let mut atoms = BTreeSet::from_iter(arena.operands(Connective::And, &body).to_vec());
        let border = equations(arena, &algebra.border_relations());
        let stated = arena.operands(Connective::And, &border).iter().all(|atom| atoms.remove(atom));
        require(stated, Fault::MissingRelation)?;
        let (mut vanishing, mut sides) = (algebra.conditions(), Vec::new());
        for atom in atoms {
            match *arena.node(atom) {
                Node::Atom(poly, Eq) => vanishing.extend(algebra.residue(arena.poly(poly))),
                Node::Atom(poly, signs) => sides.push((arena.poly(poly), signs)),
                _ => return Err(Fault::NotAConjunction),
            }
        }
        require(sides.len() <= MAX_SIDES, Fault::TooLarge)?;
        // The formula must not depend on how the atoms are numbered.
        sides.sort_by_cached_key(|&(poly, signs)| (poly.terms(), signs));
        let (mut forms, unit) = (vec![(1i64, algebra.trace())], 1 << sides.len());
        for (poly, signs) in sides {
            require(forms.len() * data.basis.len().max(1) <= MAX_NESTING, Fault::TooLarge)?;
            // Twice the indicator of a set of signs is a quadratic polynomial in the sign.
            let [below, at, above] = [Lt, Eq, Gt].map(|sign| i64::from(signs.meets(sign)));
            for (weight, mut form) in mem::take(&mut forms) {
                for factor in [2 * at, above - below, above + below - 2 * at] {
                    let next = algebra.shifted(&[(poly, &form)]).concat();
                    forms.extend((factor != 0).then_some((weight * factor, form)));
                    form = next;
                }
            }
        }
        let (mut except, mut terms) = (Vec::new(), Vec::new());
        for (weight, form) in forms {
            let rows: Vec<_> = data.basis.iter().map(|member| (member, &form[..])).collect();
            let matrix = algebra.shifted(&rows);
            let listed = minors_of(&matrix)?;
            let (mut sequence, minors) = match &listed {
                Some(listed) => (Vec::new(), negated(&listed.minors)),
                None => berkowitz(&matrix)?,
            };
            // Jacobi's rule on the leading minors, or Descartes' on the characteristic polynomial.
            if listed.is_some() || generic && !minors.iter().any(Poly::is_zero) {
                except.extend(listed.into_iter().flat_map(|listed| listed.roots));
                except.extend(minors.iter().filter(|m| m.as_constant().is_none()).cloned());
                sequence = minors;
            }
            let term = |c: &[Poly]| (weight.abs(), [c[0].scaled(-weight.signum()), c[1].clone()]);
            terms.extend(sequence.windows(2).map(term));
        }
        Ok(Count { vanishing, except, terms, unit })
    }

    pub fn at_least(&self, arena: &mut Arena, count: u32) -> Formula {
        let mut terms = Vec::new();
        for (weight, pair) in &self.terms {
            let [a, b] = pair.each_ref().map(|p| [Lt, Gt].map(|sign| arena.atom(p.clone(), sign)));
            let ways = [(0, 1), (1, 0), (0, 0), (1, 1)].map(|(i, j)| arena.and([a[i], b[j]]));
            terms.push((*weight, arena.or([ways[0], ways[1]]), arena.or([ways[2], ways[3]])));
        }
        reaches(arena, &terms, self.unit * i64::from(count), &mut HashMap::new())
    }
}

/// A weight, and the formulas for the term to be negative and to be positive.
type Summand = (i64, Formula, Formula);

/// By the number of terms and the sum that is needed.
type Answers = HashMap<(usize, i64), Formula>;

/// The terms add up to at least `need`. Equal questions share their formula.
fn reaches(arena: &mut Arena, terms: &[Summand], need: i64, done: &mut Answers) -> Formula {
    let most: i64 = terms.iter().map(|term| term.0).sum();
    if need <= -most || need > most || spend([1 << 15]).is_err() {
        return Formula::constant(need <= -most);
    } else if let Some(&known) = done.get(&(terms.len(), need)) {
        return known;
    }
    let (weight, negative, positive) = terms[0];
    let cases = [(Formula::TRUE, -1), (arena.not(negative), 0), (positive, 1)];
    let ways = cases.map(|(condition, least)| {
        let rest = reaches(arena, &terms[1..], need - least * weight, done);
        arena.and([condition, rest])
    });
    *done.entry((terms.len(), need)).or_insert(arena.or(ways))
}

/// The leading minors of `-form`, up to positive factors, from those of the form.
fn negated(minors: &[(Integer, Poly)]) -> Vec<Poly> {
    let signs = [-1, 1].into_iter().cycle();
    let signed = minors.iter().zip(signs).map(|((c, m), sign)| m.scaled(c.0.signum() * sign));
    iter::once(Poly::constant(1)).chain(signed).collect()
}

/// The coefficients of `det(T - matrix)` by falling degree, and the leading minors of `-matrix`
/// by rising size, without a division (Berkowitz, 1984).
fn berkowitz(matrix: &[Vec<Poly>]) -> Result<(Vec<Poly>, Vec<Poly>)> {
    spend([matrix.len(); 4])?;
    let (mut coefficients, mut minors) = (vec![Poly::constant(1)], vec![Poly::constant(1)]);
    for (k, row) in matrix.iter().enumerate() {
        let mut column: Vec<Poly> = matrix[..k].iter().map(|above| above[k].clone()).collect();
        let mut series = vec![Poly::constant(1), -&row[k]];
        for power in 1..=k {
            series.push(-&Poly::dot(row, &column));
            let rows = matrix[..k].iter().filter(|_| power < k);
            column = rows.map(|above| Poly::dot(above, &column)).collect();
        }
        let convolve = |i: usize| Poly::dot(&coefficients, series[..=i].iter().rev());
        coefficients = (0..k + 2).map(convolve).collect();
        minors.extend(coefficients.last().cloned());
    }
    Ok((coefficients, minors))
}
