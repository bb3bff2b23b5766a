//! The geometry of one line: the stretch around a sample, the gaps between stretches, and samples.

use std::cmp::Ordering;

use super::cell::{Bound, Extent, Needed, Stretch};
use crate::algebra::flint::Rat;
use crate::algebra::real::{Point, RootId, Space};

/// The widest stretch around a sample on which the needed polynomials have no further root.
pub fn extent(space: &mut Space, sample: Point, needed: &Needed) -> Extent {
    let base = space.base(sample);
    let mut polys: Vec<_> = needed
        .iter()
        .map(|n| n.0)
        .filter(|&id| space.table.level(id) == space.level(base))
        .collect();
    // Of several polynomials with one root, the lightest becomes the bound.
    polys.sort_by_key(|&id| space.table[id].weight);
    let (mut lower, mut upper) = (None::<Bound>, None::<Bound>);
    for poly in polys {
        for root in space.fibre(base, poly).roots.clone() {
            let bound = Bound { poly, root };
            match space.locate_point(root, sample) {
                Ordering::Equal => return Extent::Section(bound),
                Ordering::Less if lower.is_none_or(|l| space.rank(l.root) < space.rank(root)) => {
                    lower = Some(bound)
                }
                Ordering::Greater
                    if upper.is_none_or(|u| space.rank(u.root) > space.rank(root)) =>
                {
                    upper = Some(bound)
                }
                _ => {}
            }
        }
    }
    Extent::Sector(lower, upper)
}

/// What the stretches of a line leave uncovered.
pub enum Gap {
    Interval(Option<RootId>, Option<RootId>),
    Point(Bound),
}

/// The known roots cut the line into pieces: root `k` is piece `2k + 1`. These are the first piece
/// that a stretch covers and the first past it.
fn span(space: &Space, base: Point, stretch: &Stretch) -> (usize, usize) {
    let piece = |bound: Bound| 2 * space.rank(bound.root) + 1;
    let open = usize::from(!stretch.cell.closed && matches!(stretch.extent, Extent::Sector(..)));
    let [lower, upper] = stretch.extent.ends();
    let end = 2 * space.roots_above(base).len() + 1;
    (
        lower.map_or(0, |bound| piece(bound) + open),
        upper.map_or(end, |bound| piece(bound) + 1 - open),
    )
}

/// The next gap to fill. Intervals come first: their samples are rational, and what is learnt there
/// may cover the points too.
pub fn gap(space: &Space, base: Point, stretches: &[Stretch], skip_points: bool) -> Option<Gap> {
    let roots = space.roots_above(base);
    let mut spans: Vec<(usize, usize)> =
        stretches.iter().map(|stretch| span(space, base, stretch)).collect();
    spans.sort_unstable();
    spans.push((2 * roots.len() + 1, 0));
    let (mut reached, mut point) = (0, None);
    for (start, end) in spans {
        if start == reached + 1 && reached % 2 == 1 {
            point = point.or(Some(roots[reached / 2]));
        } else if start > reached {
            let lower = reached.checked_sub(1).map(|piece| roots[piece / 2]);
            return Some(Gap::Interval(lower, roots.get((start - 1) / 2).copied()));
        }
        reached = reached.max(end);
    }
    let root = point.filter(|_| !skip_points)?;
    let bounds = stretches.iter().flat_map(|stretch| stretch.extent.bounds());
    bounds
        .filter(|bound| bound.root == root)
        .min_by_key(|bound| space.table[bound.poly].weight)
        .map(Gap::Point)
}

/// A light subset of the stretches that still covers the line, in rising order.
pub fn essential(
    space: &Space,
    base: Point,
    stretches: Vec<Stretch>,
    skip_points: bool,
) -> Vec<Stretch> {
    let mut sorted: Vec<_> =
        stretches.into_iter().map(|stretch| (span(space, base, &stretch), stretch)).collect();
    sorted.sort_by_key(|((_, end), _)| *end);
    // The lightest chain that ends in each stretch, and the stretch before it there.
    let mut chains: Vec<(u64, Option<usize>)> = Vec::new();
    for &((start, _), ref stretch) in &sorted {
        let joins = |end: usize| end >= start || skip_points && end + 1 == start && end % 2 == 1;
        let earlier = (0..chains.len()).rev().take_while(|&i| joins(sorted[i].0.1));
        let (weight, previous) = match start {
            0 => (0, None),
            _ => earlier.map(|i| (chains[i].0, Some(i))).min().unwrap_or((u64::MAX, None)),
        };
        let own: u64 = stretch.cell.needed.iter().map(|(id, _)| space.table[id].weight).sum();
        chains.push((weight.saturating_add(own + 1), previous));
    }
    let finished = (0..sorted.len()).filter(|&i| sorted[i].1.extent.ends()[1].is_none());
    let chain = std::iter::successors(finished.min_by_key(|&i| chains[i].0), |&i| chains[i].1);
    let mut chosen: Vec<Stretch> = chain.map(|i| sorted[i].1.clone()).collect();
    chosen.reverse();
    chosen
}

/// A sample strictly between two roots: the oldest one there, or else the simplest number.
pub fn sample(
    space: &mut Space,
    base: Point,
    mut lower: Option<RootId>,
    upper: Option<RootId>,
    usable: impl Fn(Point) -> bool,
) -> Point {
    let inside = |space: &mut Space, lower: Option<RootId>, x: &Rat| {
        lower.is_none_or(|root| space.locate(root, x).is_lt())
            && upper.is_none_or(|root| space.locate(root, x).is_gt())
    };
    let children = space.rational_children(base);
    let from = lower
        .map_or(0, |root| children.partition_point(|child| child.0 <= *space.value(root).ends().0));
    let to = upper.map_or(children.len(), |root| {
        children.partition_point(|child| child.0 < *space.value(root).ends().1)
    });
    let mut old: Vec<(Rat, Point)> =
        children[from..to].iter().filter(|child| usable(child.1)).cloned().collect();
    old.sort_by_key(|child| child.1);
    if let Some((_, point)) = old.into_iter().find(|child| inside(space, lower, &child.0)) {
        return point;
    }
    lower.into_iter().chain(upper).for_each(|root| space.refine(root, 1));
    loop {
        // Each miss narrows an interval, and so the range.
        let x = Rat::simplest_between(
            lower.map(|r| space.value(r).ends().0),
            upper.map(|r| space.value(r).ends().1),
        );
        if inside(space, lower, &x) {
            let roots = space.roots_above(base);
            // The interval of the root before may end at x.
            let first = roots.partition_point(|&root| *space.value(root).ends().1 < x);
            let near: Vec<RootId> = roots[first..].iter().copied().take(2).collect();
            match near.into_iter().find(|&root| space.locate(root, &x).is_eq()) {
                Some(root) => lower = Some(root),
                None => return space.extend(base, x),
            }
        }
    }
}
