//! Writes the text of a certificate directly, for what no table could hold.

/// `formulas` are numbered from 2. The problem is `true`, and the first step would have to say so.
pub fn text(polynomials: &str, formulas: &str, steps: &str) -> String {
    format!(
        "(version: 1, conclusion: Answer(lower: 0, upper: 0), polynomials: [{polynomials}],
          statement: (variables: [], free: [], lower: 0, upper: 0, assumption: 0),
          formulas: [Junction(And, []), Junction(Or, []), {formulas}], steps: [Same(0), {steps}])"
    )
}

pub fn list(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}
