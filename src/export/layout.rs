//! Where lines break, and how far they are indented.

use pretty::RcDoc;

pub type Doc = RcDoc<'static>;

const WIDTH: usize = 100;

/// Coq reads `a + b + ...` as a tree as deep as it is long, so a longer row is bracketed in parts.
pub const LONGEST_ROW: usize = 200;

pub fn render(doc: &Doc) -> String {
    doc.pretty(WIDTH).to_string()
}

pub fn text(text: impl Into<String>) -> Doc {
    Doc::text(text.into())
}

/// Its later lines stand further in, up to a point: deep nesting would leave no room.
fn indented(doc: Doc, step: isize) -> Doc {
    Doc::nesting(move |margin| doc.clone().nest(if margin < WIDTH / 2 { step } else { 0 }))
}

pub fn bracketed(doc: Doc) -> Doc {
    text("(").append(indented(doc, 1)).append(")")
}

/// The body follows on the same line if it fits there whole, and else under the head.
pub fn headed(head: Doc, body: Doc) -> Doc {
    head.append(indented(Doc::line().append(body), 2).group())
}

/// As many on a line as fit.
pub fn filled(items: impl IntoIterator<Item = Doc>) -> Doc {
    indented(Doc::intersperse(items, Doc::softline()), 2)
}

/// All on one line, or each on its own.
pub fn stacked(items: impl IntoIterator<Item = Doc>, operator: &'static str) -> Doc {
    Doc::intersperse(items, text(operator).append(Doc::line())).group()
}

/// The same for an associative operator, with any number of operands.
pub fn joined(operands: &[Doc], operator: &'static str) -> Doc {
    if operands.len() <= LONGEST_ROW {
        return stacked(operands.iter().cloned(), operator);
    }
    let rows = operands.chunks(LONGEST_ROW).map(|row| bracketed(joined(row, operator)));
    joined(&rows.collect::<Vec<_>>(), operator)
}

/// Each remark starts a line.
pub fn comment(remarks: &[String]) -> String {
    let paragraph =
        |remark: &String| Doc::intersperse(remark.split(' ').map(text), Doc::softline());
    let paragraphs = Doc::intersperse(remarks.iter().map(paragraph), Doc::hardline());
    render(&text("(* ").append(paragraphs.nest(3)).append(" *)"))
}
