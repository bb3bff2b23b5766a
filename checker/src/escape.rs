//! Makes text from a file safe to show.

/// The Greek letters that look like no Latin letter or digit.
const GREEK: &str = "αβγδεζηθλμξπστφχψωΓΔΘΛΞΠΣΦΨΩ";

/// For messages and file names: one line that cannot act on a terminal. Letters of any script stay.
pub fn printable(text: &str) -> String {
    escaped(text, |c| c == '\t' || !(c.is_control() || directs_layout(c)))
}

/// For statements: different texts look different. Only ASCII and some Greek letters stay.
pub fn unmistakable(text: &str) -> String {
    escaped(text, |c| (matches!(c, ' '..='~') && c != '\\') || GREEK.contains(c))
}

/// Marks of direction, separators of lines, and characters of no width.
fn directs_layout(c: char) -> bool {
    matches!(
        c,
        '\u{61c}'
            | '\u{200b}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{feff}'
    )
}

fn escaped(text: &str, stays: impl Fn(char) -> bool) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if stays(c) {
            shown.push(c);
        } else {
            shown.extend(c.escape_unicode());
        }
    }
    shown
}
