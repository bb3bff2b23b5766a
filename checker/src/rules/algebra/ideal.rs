//! The rule of ideals: a chain of identities, each a sum of cofactors times earlier members.

use crate::prelude::*;

pub fn ideal(arena: &mut Arena, Ideal { hypotheses, lines, conclusions }: &Ideal) -> Result<Fact> {
    let members = members(hypotheses, lines);
    tasks::duties(lines.len(), |identity| {
        let defect = defect(&lines[identity], &members[..hypotheses.len() + identity])?;
        require(defect.is_zero(), Fault::FalseIdentity { identity })
    })?;
    let concluded = conclusions.iter().map(|&place| members.get(place as usize).copied());
    let concluded: Vec<&Poly> = concluded.collect::<Option<_>>().ok_or(Fault::NoSuchEntry)?;
    let fact = Fact::new(Formula::TRUE, atoms(arena, &concluded, Signs::Eq));
    let scales: Vec<&Poly> = lines.iter().flat_map(|line| &line.scale).collect();
    let given = [atoms(arena, &scales, Signs::Ne), atoms(arena, hypotheses, Signs::Eq)];
    Ok(fact.assuming(arena, &given))
}

pub fn members<'a>(hypotheses: &'a [Poly], lines: &'a [Combination]) -> Vec<&'a Poly> {
    hypotheses.iter().chain(lines.iter().map(|line| &line.poly)).collect()
}

/// The difference of the two sides of a line.
pub fn defect(line: &Combination, earlier: &[&Poly]) -> Result<Poly> {
    let start = &-&Poly::product(&line.scale) * &line.poly;
    line.cofactors.iter().try_fold(start, |sum, (place, cofactor)| {
        Ok(sum.plus(cofactor, earlier.get(*place as usize).ok_or(Fault::NoSuchEntry)?))
    })
}

/// The line's polynomial is in the ideal of the earlier members, whatever the variables are.
pub fn member(line: &Combination, earlier: &[&Poly], identity: usize) -> Result<()> {
    let units = line.scale.iter().all(|scale| scale.as_constant().is_some_and(|c| !c.is_zero()));
    require(defect(line, earlier)?.is_zero() && units, Fault::FalseIdentity { identity })
}
