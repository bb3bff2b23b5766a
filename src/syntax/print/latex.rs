//! Names in LaTeX's math mode. Distinct names stay distinct, and none becomes a command.

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta \
    ιiota κkappa λlambda μmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon \
    φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi \
    ΨPsi ΩOmega";

fn greek(c: char) -> Option<String> {
    let command = GREEK.split(' ').find_map(|entry| entry.strip_prefix(c));
    command.map(|command| format!("\\{command}"))
}

pub fn name(name: &str) -> String {
    let mut chars = name.chars();
    let letter = chars.next().and_then(|c| greek(c).or(c.is_ascii_alphabetic().then(|| c.into())));
    let is_index =
        |text: &&str| !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric());
    match (letter, chars.as_str().strip_prefix('_').filter(is_index)) {
        (Some(letter), _) if chars.as_str().is_empty() => letter,
        (Some(letter), Some(index)) => format!("{letter}_{{{index}}}"),
        (Some(_), None) if is_index(&name) => format!("\\mathit{{{name}}}"),
        // A frame of quotes shows that `1` or `a + b` is one name.
        _ if name.starts_with(char::is_alphabetic) && name.chars().all(is_wordlike) => {
            format!("\\textit{{{}}}", escape(name))
        }
        _ => format!("\\texttt{{\"{}\"}}", escape(name)),
    }
}

fn is_wordlike(c: char) -> bool {
    c.is_alphanumeric() || "_'".contains(c)
}

/// For text mode.
fn escape(name: &str) -> String {
    let escaped = |c: char| match c {
        '\\' => "\\textbackslash{}".to_string(),
        '^' => "\\textasciicircum{}".to_string(),
        '~' => "\\textasciitilde{}".to_string(),
        '`' => "\\textasciigrave{}".to_string(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' | ' ' => format!("\\{c}"),
        '₀'..='₉' => format!("\\textsubscript{{{}}}", c as u32 - '₀' as u32),
        _ if c.is_control() => format!("<{:02X}>", c as u32),
        _ => greek(c).map_or(c.to_string(), |letter| format!("\\ensuremath{{{letter}}}")),
    };
    name.chars().map(escaped).collect()
}
