//! Prints the `layout` declarations of a derivative.

use crate::analysis::LayoutFacts;
use crate::hash::Map;
use crate::table::{LayoutStart, Lexicon, Newline, TokenId};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The declarations of a grammar that goes on at `start`. `spellings` has how each token with a
/// matcher is written, and gets the layout's own.
pub(super) fn declare(
    lexicon: &Lexicon,
    layout: &LayoutFacts,
    start: &LayoutStart,
    spellings: &mut Map<TokenId, String>,
) -> String {
    for token in layout.newline..=layout.dedent() {
        spellings.insert(token, lexicon.tokens[token as usize].name.clone());
    }
    let spell = |token: TokenId| {
        let readings = lexicon.tokens[token as usize].readings.iter().copied();
        let token =
            readings.max_by_key(|&it| layout.roles[it as usize].can_end_line).unwrap_or(token);
        // The lexer never gives a token that has no matcher, so any text can stand for it.
        spellings.get(&token).cloned().unwrap_or_else(|| format!("\"\\0{token}\""))
    };
    let list = |tokens: &[TokenId], separator| {
        tokens.iter().map(|&it| spell(it)).collect::<Vec<_>>().join(separator)
    };

    let policy = match &layout.policy {
        Newline::Wanted => "wanted".into(),
        Newline::Needed => "needed".into(),
        Newline::After(tokens) => format!("after({})", list(tokens, " | ")),
        Newline::Always => "always".into(),
    };
    let pairs: Vec<String> =
        layout.free.iter().map(|&pair| list(&<[TokenId; 2]>::from(pair), " ")).collect();
    let levels: Vec<String> = start.levels.iter().map(|level| format!("{level:?}")).collect();
    let parts = [
        ("after", list(start.after.as_slice(), "")),
        ("levels", levels.join(", ")),
        ("open", list(&start.open, ", ")),
        ("gap", if start.gap.is_empty() { String::new() } else { format!("{:?}", start.gap) }),
    ];
    let parts = parts.iter().filter(|part| !part.1.is_empty());
    let start: Vec<String> = parts.map(|(word, inside)| format!("{word}({inside})")).collect();

    let settings = [("newline", policy), ("free", pairs.join(" | ")), ("start", start.join(" "))];
    let settings = settings.iter().filter(|setting| !setting.1.is_empty());
    settings.map(|(word, value)| format!("layout {word} = {value};\n")).collect()
}
