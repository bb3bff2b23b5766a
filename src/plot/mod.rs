//! Draws where a checked answer in one or two variables is true. Only the drawing is approximate:
//! each vertical line is decided exactly.

mod region;
mod samples;
mod scan;
mod signatures;
mod svg;
mod sweep;

use certqe_check::{Certificate, Claim, Kind};

use self::region::Region;

/// The lower and the upper end.
pub type Range = [f64; 2];

/// The share of its extent by which a view exceeds what it has to show, on each side.
const MARGIN: f64 = 0.3;

/// The picture, as SVG. `claim` is the certificate's; `ranges` override the view, by variable.
pub fn plot(
    certificate: &Certificate,
    claim: &Claim,
    ranges: &[(String, Range)],
    with_samples: bool,
) -> Result<String, String> {
    let names = claim.free();
    if !matches!(claim.kind(), Kind::Equivalent | Kind::Generic | Kind::Almost) {
        return Err(format!("the claim is `{}`, which has no answer to plot", claim.kind().name()));
    } else if !(1..=2).contains(&names.len()) {
        return Err(format!("a plot needs one or two free variables, not {}", names.len()));
    } else if let Some((name, _)) = ranges.iter().find(|range| !names.contains(&&*range.0)) {
        return Err(format!("`{name}` is not a free variable; these are: {}", names.join(", ")));
    }
    let (arena, _, answer, ..) = claim.parts();
    if !arena.is_quantifier_free(answer) {
        return Ok(scan::plot(claim, ranges));
    }
    let mut region = Region::new(claim)?;
    let points = samples::samples(certificate, &region.order);
    let samples: Vec<(Vec<f64>, bool)> = points.iter().map(|at| region.sample(at)).collect();

    let mut landmarks = region.landmarks();
    if !region.is_surveyed() {
        landmarks.extend(samples.iter().map(|sample| sample.0.clone()));
    }
    let variables = &claim.parts().1.variables;
    let names: Vec<&str> = region.order.iter().map(|&var| variables[var as usize].name()).collect();
    let range = |(level, name): (usize, &&str)| match ranges.iter().rfind(|range| range.0 == *name)
    {
        Some(given) => given.1,
        None => view(landmarks.iter().filter_map(|point| point.get(level).copied()).collect()),
    };
    let view: Vec<Range> = names.iter().enumerate().map(range).collect();

    let transposed = !names.is_sorted();
    let mut canvas = svg::Canvas::new(&view, transposed);
    match view[..] {
        [across, up] => canvas.shape(&sweep::sweep(&mut region, across, up)),
        _ => canvas.intervals(&region.line(view[0])),
    }
    canvas.axes(&names);
    if with_samples {
        canvas.samples(&samples);
    }
    let exact = claim.kind() == Kind::Equivalent;
    let legend = if exact { "true" } else { "true, up to the listed exceptions" };
    Ok(canvas.finish(legend, with_samples && !samples.is_empty()))
}

/// A range around the values. Of many values, the outermost are given up.
fn view(mut values: Vec<f64>) -> Range {
    values.retain(|value| value.is_finite());
    values.sort_by(f64::total_cmp);
    let outliers = values.len() / 32;
    let (low, high) = match values[outliers..values.len() - outliers] {
        [low, .., high] if high - low > 1e-9 * high.abs().max(low.abs()) => (low, high),
        [only, ..] => (only - only.abs().max(1.0), only + only.abs().max(1.0)),
        [] => (-1.0, 1.0),
    };
    [low - MARGIN * (high - low), high + MARGIN * (high - low)]
}
