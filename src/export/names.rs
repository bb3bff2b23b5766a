//! Names as Coq's identifiers. No name becomes anything else, and no two look alike.

use certqe_check::arithmetic::Var;
use certqe_check::language::Variable;
use rustc_hash::{FxHashMap, FxHashSet};

/// The keywords of Coq and of the plugins that are loaded, the constants that a theorem names, and
/// the two names that a certificate may not have.
const RESERVED: &str = "_ Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set \
    Theorem Type Variable as at by cofix else end exists exists2 fix for forall fun if IF in is \
    isn't let lib lp match mod of return then using where with R True False true false";

/// Greek and Cyrillic letters, each before the letter that it can be taken for.
const LOOK_ALIKES: &str = "ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΥY ΧX ιi νv οo υu АA ВB ЕE КK МM \
    НH ОO РP СC ТT УY ХX аa еe оo рp сc уy хx ЅS ІI ЈJ ѕs іi јj ЁË ёë ЇÏ їï ГΓ ПΠ ФΦ кκ фφ";

/// The Unicode tables of Coq are older than Rust's, so these are letters that both know.
fn is_letter(c: char) -> bool {
    matches!(
        c,
        'A'..='Z' | 'a'..='z' | '_'
            | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ſ'
            | 'Α'..='Ρ' | 'Σ'..='Ω' | 'α'..='ω'
            | 'Ѐ'..='џ'
            | 'ぁ'..='ん' | 'ァ'..='ヺ'
            | '\u{4e00}'..='\u{9fa5}'
    )
}

fn continues_identifier(c: char) -> bool {
    is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉' | '\'')
}

/// Whether it is spelt as one, which keywords are too.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(is_letter) && name.chars().all(continues_identifier)
}

/// The same for names that a reader cannot tell apart.
fn appearance(name: &str) -> String {
    let model =
        |c: char| LOOK_ALIKES.split(' ').find_map(|pair| pair.strip_prefix(c)?.parse().ok());
    name.chars().map(|c| if c.is_ascii() { c } else { model(c).unwrap_or(c) }).collect()
}

fn is_reserved(name: &str) -> bool {
    // SSReflect keeps these for the names that it makes.
    let is_internal = name.starts_with('_') && name.ends_with('_');
    let seen = appearance(name);
    is_internal || RESERVED.split(' ').any(|word| word == seen)
}

/// The name itself if it may be bound in Coq, and otherwise one that is near it.
pub fn identifier(name: &str) -> String {
    let mut mended = String::new();
    for c in name.chars() {
        match c {
            _ if continues_identifier(c) => mended.push(c),
            ' '..='~' => mended.push('_'),
            _ => mended += &format!("u{:04X}", u32::from(c)),
        }
    }
    if !mended.starts_with(is_letter) {
        mended.insert(0, 'v');
    }
    if is_reserved(&mended) {
        mended.push('\'');
    }
    mended
}

/// The identifiers that have been given out.
pub struct Names {
    appearances: FxHashSet<String>,
    /// The last number that was put after each stem.
    numbers: FxHashMap<String, usize>,
}

impl Names {
    pub fn new() -> Names {
        Names { appearances: FxHashSet::default(), numbers: FxHashMap::default() }
    }

    /// Whether the identifier was still to be had.
    fn take(&mut self, identifier: &str) -> bool {
        self.appearances.insert(appearance(identifier))
    }

    /// A new identifier: the stem with a number.
    pub fn numbered(&mut self, stem: &str) -> String {
        loop {
            let number = self.numbers.entry(stem.into()).or_default();
            *number += 1;
            let candidate = format!("{stem}{number}");
            if self.take(&candidate) {
                return candidate;
            }
        }
    }

    /// A new identifier that is near the name.
    pub fn fresh(&mut self, name: &str) -> String {
        let near = identifier(name);
        if self.take(&near) { near } else { self.numbered(&format!("{near}_")) }
    }

    /// An identifier for each variable. Those that are `shown` choose first, in that order, and a
    /// name that needs no mending is not lost to one that does.
    pub fn rename(&mut self, variables: &[Variable], shown: &[Var]) -> Vec<Variable> {
        let shown = shown.iter().map(|&var| var as usize);
        let is_sound =
            |&place: &usize| identifier(variables[place].name()) == variables[place].name();
        let mut chosen = vec![None; variables.len()];
        for place in shown.clone().filter(is_sound) {
            let name = variables[place].name();
            if self.take(name) {
                chosen[place] = Some(name.to_string());
            }
        }
        for place in shown.chain(0..variables.len()) {
            chosen[place].get_or_insert_with(|| self.fresh(variables[place].name()));
        }
        let renamed = |(variable, name): (&Variable, _)| match variable {
            Variable::Real(_) => Variable::Real(name),
            Variable::Bool(_) => Variable::Bool(name),
        };
        variables.iter().zip(chosen.into_iter().flatten()).map(renamed).collect()
    }
}

/// For a comment: what each of the `shown` variables was called, if that has changed.
pub fn legend(given: &[Variable], renamed: &[Variable], shown: &[Var]) -> Vec<String> {
    let pairs = shown.iter().map(|&var| (renamed[var as usize].name(), given[var as usize].name()));
    let changed = pairs.filter(|(new, old)| new != old);
    changed.map(|(new, old)| format!("{new} stands for |{}|.", in_comment(old))).collect()
}

/// Within a comment Coq still reads strings and the brackets of comments.
fn in_comment(name: &str) -> String {
    let escaped = |c: char| {
        let stays = continues_identifier(c) || (matches!(c, ' '..='~') && !"\"\\".contains(c));
        if stays { c.to_string() } else { c.escape_unicode().to_string() }
    };
    let text: String = name.chars().map(escaped).collect();
    text.replace("(*", "(\\u{2a}").replace("*)", "\\u{2a})")
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck};

    use super::*;

    fn renamed(names: &[impl AsRef<str>], shown: &[Var]) -> Vec<String> {
        let variables = Vec::from_iter(names.iter().map(|n| Variable::Real(n.as_ref().into())));
        let renamed = Names::new().rename(&variables, shown);
        renamed.iter().map(|variable| variable.name().to_string()).collect()
    }

    #[test]
    fn a_sound_name_is_kept_even_if_another_mends_to_it() {
        let names = ["a b", "a_b", "x", "x", "x_1", "in", "in'", "λ₁", "温度"];
        let expected = ["a_b_1", "a_b", "x", "x_2", "x_1", "in'_1", "in'", "λ₁", "温度"];
        assert_eq!(renamed(&names, &Vec::from_iter(0..9)), expected);
    }

    #[test]
    fn a_variable_of_the_proof_alone_gives_way() {
        assert_eq!(renamed(&["x", "x", "a_b", "a b"], &[1, 3]), ["x_1", "x", "a_b_1", "a_b"]);
    }

    #[test]
    fn letters_of_other_scripts_pass_for_nothing_else() {
        let names = ["a", "\u{430}", "\u{422}rue"];
        assert_eq!(renamed(&names, &[0, 1, 2]), ["a", "\u{430}_1", "\u{422}rue'"]);
    }

    #[test]
    fn any_names_become_distinct_identifiers_and_end_no_comment() {
        fn holds(recipes: Vec<Vec<u8>>, others: Vec<String>) -> bool {
            const PIECES: [&str; 12] =
                ["_", "x", "\u{445}", "1", "'", " ", "(", "*", ")", "\"", "in", "∀"];
            let piece = |&choice: &u8| PIECES[usize::from(choice) % PIECES.len()];
            let spelt = recipes.iter().map(|recipe| recipe.iter().take(4).map(piece).collect());
            let names: Vec<String> = spelt.chain(others).collect();
            let new = renamed(&names, &Vec::from_iter((0..names.len() as Var).step_by(2)));
            let is_inert =
                |text: String| ["(*", "*)", "\"", "\n"].iter().all(|s| !text.contains(s));
            new.iter().all(|name| is_identifier(name) && !is_reserved(name))
                && FxHashSet::from_iter(new.iter().map(|name| appearance(name))).len()
                    == names.len()
                && names.iter().all(|name| is_inert(in_comment(name)))
        }
        QuickCheck::new().rng(Gen::from_size_and_seed(30, 1)).quickcheck(holds as fn(_, _) -> _);
    }
}
