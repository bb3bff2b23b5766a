//! The part of a proof by cells that no sample affects: the order, factors and resultants.

use crate::prelude::*;

pub struct Tables<'a> {
    pub arena: &'a Arena,
    pub proof: &'a Cells,
    pub matrix: Formula,
    /// The quantifier of each level; none at the free ones.
    pub prefix: Vec<Option<Quantifier>>,
    /// The polynomial of an atom is a constant of this sign times these factors.
    pub atoms: IdMap<PolyId, (Signs, &'a Factors)>,
    /// The factors of a normalised polynomial, and the sign of their product's ratio to it.
    products: HashMap<Poly, (Signs, &'a Factors)>,
    resultants: IdMap<(Local, Local), &'a Factors>,
}

impl<'a> Tables<'a> {
    pub fn new(arena: &'a Arena, proof: &'a Cells) -> Result<Tables<'a>> {
        let (prefix, matrix) = prefix(arena, proof)?;
        let (atoms, products, resultants) = Default::default();
        let mut this = Tables { arena, proof, matrix, prefix, atoms, products, resultants };
        is_tree(proof)?;
        for factors in &proof.products {
            let (product, ratio) = expand(&this.factors(factors)?).normalise();
            this.products.insert(product, (ratio, factors));
        }
        this.find_atoms()?;
        tasks::each(proof.resultants.len(), |i| this.check_resultant(&proof.resultants[i]))?;
        this.resultants.extend(proof.resultants.iter().map(|r| (ordered(r.of), &r.factors)));
        Ok(this)
    }

    pub fn poly(&self, id: Local) -> Result<&'a Poly> {
        self.proof.polynomials.get(id as usize).ok_or(Fault::NoSuchEntry)
    }

    /// The level of a polynomial, which may not be constant.
    pub fn level(&self, id: Local) -> Result<Var> {
        self.poly(id)?.main_variable().ok_or(Fault::Misplaced)
    }

    /// Looks the factors up. None is constant, so their product is not zero.
    fn factors(&self, factors: &Factors) -> Result<Vec<(&'a Poly, u32)>> {
        let look_up = |&(id, exponent): &(Local, u32)| {
            require(exponent > 0, Fault::Misplaced)?;
            self.level(id).and(Ok((self.poly(id)?, exponent)))
        };
        factors.iter().map(look_up).collect()
    }

    /// The listed factors of a polynomial, and the sign of its ratio to their product.
    pub fn factorise(&self, poly: Poly) -> Result<(Signs, &'a Factors)> {
        let (normal, sign) = poly.normalise();
        let &(ratio, factors) = self.products.get(&normal).ok_or(Fault::MissingFactors)?;
        Ok((sign * ratio, factors))
    }

    /// An atom whose factors are not listed has no known value anywhere.
    fn find_atoms(&mut self) -> Result<()> {
        let Tables { arena, proof, .. } = *self;
        let levels: IdMap<Var, Var> = proof.order.iter().copied().zip(0..).collect();
        let formulas = [proof.assumption, proof.answer, self.matrix];
        for part in formulas.into_iter().flat_map(|formula| arena.subformulas(formula)) {
            let Some(poly) = arena.node(part).poly() else { continue };
            let renamed = arena.poly(poly).rename(|var| levels[&var]);
            let Ok(found) = self.factorise(renamed) else { continue };
            self.atoms.insert(poly, found);
            if let (Node::Root(atom), &[(factor, 1)]) = (arena.node(part), &found.1[..]) {
                require(self.level(factor)? == levels[&atom.var], Fault::BadOrder)?;
            }
        }
        Ok(())
    }

    fn check_resultant(&self, entry: &Resultant) -> Result<()> {
        let ((of, with), factors) = (entry.of, self.factors(&entry.factors)?);
        let (var, fault) = (self.level(of)?, Fault::FalseResultant { of, with });
        let lower = factors.iter().all(|factor| factor.0.main_variable() < Some(var));
        require(self.level(with)? == var && lower, Fault::Misplaced)?;
        let p = self.poly(of)?;
        let q = if of == with { &p.derivative(var) } else { self.poly(with)? };
        let Some(constant) = entry.constant.as_ref().map(|c| Poly::constant(c.0.clone())) else {
            let equal = |r: Poly| r.normalise().0 == expand(&factors).normalise().0;
            return tasks::duty(0, || require(p.resultant(q, var).is_some_and(equal), fault));
        };
        require(!constant.is_zero(), fault.clone())?;
        grid::resultant(p, q, &[factors, vec![(&constant, 1)]].concat(), fault)
    }

    /// The factors of the resultant; of a polynomial with itself, those of its leading
    /// coefficient times its discriminant.
    pub fn resultant(&self, pair: (Local, Local)) -> Result<&'a Factors> {
        self.resultants.get(&ordered(pair)).copied().ok_or(match ordered(pair) {
            (poly, with) if poly == with => Fault::MissingDiscriminant { poly },
            (of, with) => Fault::MissingResultant { of, with },
        })
    }
}

fn ordered((p, q): (Local, Local)) -> (Local, Local) {
    (p.min(q), p.max(q))
}

fn expand(factors: &[(&Poly, u32)]) -> Poly {
    Poly::product(factors.iter().map(|(factor, exponent)| factor.pow(*exponent as usize)))
}

/// The quantifier of each level, and the matrix.
fn prefix(arena: &Arena, proof: &Cells) -> Result<(Vec<Option<Quantifier>>, Formula)> {
    let (mut blocks, mut matrix) = (Vec::new(), proof.problem);
    while let Node::Quantified(quantifier, vars, body) = arena.node(matrix) {
        blocks.push((*quantifier, vars));
        matrix = *body;
    }
    let plain = [matrix, proof.answer, proof.assumption].map(|f| arena.is_quantifier_free(f));
    require(plain == [true; 3], Fault::QuantifierLeft)?;
    require(proof.order.len() <= MAX_NESTING, Fault::TooDeep)?;
    let set = |vars: &[Var]| vars.iter().copied().collect::<BTreeSet<Var>>();
    require(set(&proof.order).len() == proof.order.len(), Fault::BadOrder)?;

    let (mut free, mut prefix) = (&proof.order[..], vec![None; proof.order.len()]);
    for (quantifier, vars) in blocks.into_iter().rev() {
        let start = free.len().checked_sub(vars.len()).ok_or(Fault::BadOrder)?;
        require(set(&free[start..]) == set(vars), Fault::BadOrder)?;
        prefix[start..free.len()].fill(Some(quantifier));
        free = &free[..start];
    }
    let (free, formulas) = (set(free), [proof.problem, proof.answer, proof.assumption]);
    let listed = formulas.iter().flat_map(|&f| arena.free(f)).all(|var| free.contains(var));
    require(listed, Fault::BadOrder).map(|()| (prefix, matrix))
}

/// Keeps the walk as short as the certificate.
fn is_tree(proof: &Cells) -> Result<()> {
    let mut unused = vec![true; proof.lines.len()];
    let stretches = proof.lines.iter().flat_map(|line| &line.stretches);
    for subtree in stretches.map(Stretch::subtree).chain([&proof.top]) {
        if let Subtree::Line(line) | Subtree::Answer(_, Body::Line(line)) = subtree {
            let slot = unused.get_mut(*line as usize).ok_or(Fault::NoSuchEntry)?;
            require(mem::take(slot), Fault::NotATree)?;
        }
    }
    Ok(())
}
