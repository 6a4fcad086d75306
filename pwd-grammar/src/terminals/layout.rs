//! The tokens `newline`, `indent` and `dedent`, and the table's account of when they are given.

use super::uses::Uses;
use super::{Spelling, Terminals, names};
use crate::diagnostic::{Place, Report, lints};
use crate::syntax::{
    self, Grammar, LAYOUT_ITEMS, LayoutSetting, NewlinePolicy, TokenMention, TokenName,
};
use pwd_core::table::{
    Alphabet, END, Layout, LayoutStart, Lexicon, MOST_FREE_PAIRS, Newline, Pattern, Token, TokenId,
};

/// What errors call each of [`LAYOUT_ITEMS`].
const LABELS: [&str; 3] = ["end of line", "an indented block", "end of the block"];

/// Adds the layout, if the grammar has any. Its tokens come after all others.
pub(super) fn collect(
    grammar: &Grammar,
    uses: &Uses<'_>,
    terminals: &mut Terminals,
    report: &mut Report,
) {
    let is_named = LAYOUT_ITEMS.map(|item| uses.names_built_in(item, grammar));
    if grammar.layout.is_empty() && is_named == [false; 3]
        || terminals.lexicon.alphabet != Alphabet::Lexed
    {
        return;
    }
    let is_printed = grammar.layout.iter().any(|it| matches!(it.setting, LayoutSetting::Start(_)));
    for mention in grammar.layout.iter().flat_map(|it| it.setting.mentions()) {
        let TokenMention::Written(terminal, place) = mention else { continue };
        if terminals.spellings.contains_key(terminal)
            || terminals.declared_literal(mention).is_some()
        {
            continue;
        }
        // The lexer never gives this token, but a printed derivative may have read it before.
        let name = names::of_terminal(terminal);
        if !is_printed {
            let message = format!("no rule has the token {}", names::spelling_of(terminal));
            let help = "spell it as the rules do, or remove it";
            warn_of_idle_layout(grammar, place, message, help, report);
        }
        let token = terminals.add(Token { name, ..Token::default() });
        terminals.spellings.insert(terminal.clone(), Spelling::Token(token));
    }

    let newline = terminals.lexicon.tokens.len() as TokenId;
    for (name, label) in LAYOUT_ITEMS.into_iter().zip(LABELS) {
        let token = terminals.add(Token {
            name: name.into(),
            label: Some(label.into()),
            ..Token::default()
        });
        terminals.named.entry(name.into()).or_insert(token);
        terminals.named.insert(format!("::{name}"), token);
    }
    let mut layout = Layout { newline, keeps_levels: is_named[1], ..Layout::default() };
    for declaration in &grammar.layout {
        terminals.apply(&declaration.setting, &mut layout);
    }
    terminals.lexicon.layout = Some(layout);

    if !report.has_errors() && !skips_line_feeds(&terminals.lexicon) {
        let skip = grammar.tokens.iter().find(|it| matches!(it.name, TokenName::Skip));
        let Some(declaration) = skip.or(grammar.tokens.first()) else { return };
        let message = "no `skip` matches a line feed, so no line ever ends in a `newline`".into();
        let help = "skip line ends like other white space: `skip = r\"\\s+\";`";
        warn_of_idle_layout(grammar, &declaration.place, message, help, report);
    }
}

pub(crate) fn warn_of_idle_layout(
    grammar: &Grammar,
    place: &Place,
    message: String,
    help: &str,
    report: &mut Report,
) {
    if !grammar.allowed.iter().any(|lint| lint == lints::IDLE_LAYOUT) {
        report.warning(lints::IDLE_LAYOUT, place, message, help.into());
    }
}

impl Terminals {
    fn apply(&self, setting: &LayoutSetting, layout: &mut Layout) {
        let all = |tokens: &[TokenMention]| tokens.iter().map(|it| self.mentioned(it)).collect();
        match setting {
            LayoutSetting::Newline(policy) => {
                layout.policy = match policy {
                    NewlinePolicy::Wanted => Newline::Wanted,
                    NewlinePolicy::Needed => Newline::Needed,
                    NewlinePolicy::After(tokens) => Newline::After(all(tokens)),
                    NewlinePolicy::Always => Newline::Always,
                }
            }
            LayoutSetting::Free(pairs) => {
                let pairs =
                    pairs.iter().map(|[open, close]| (self.mentioned(open), self.mentioned(close)));
                layout.free = pairs.take(MOST_FREE_PAIRS).collect();
            }
            LayoutSetting::Start(syntax::LayoutStart { after, levels, open, gap }) => {
                layout.keeps_levels |= !levels.is_empty();
                let after = after.as_ref().map(|it| self.mentioned(it));
                layout.start = Some(LayoutStart {
                    after,
                    levels: levels.clone(),
                    open: all(open),
                    gap: gap.clone(),
                });
            }
        }
    }

    /// A name that stands for no token has been reported.
    fn mentioned(&self, mention: &TokenMention) -> TokenId {
        let token = match mention {
            TokenMention::Named(name) => self.named(&name.text),
            TokenMention::Written(terminal, _) => match self.spelling(terminal) {
                Spelling::Token(token) => Some(token),
                _ => self.declared_literal(mention),
            },
        };
        token.unwrap_or(END)
    }

    /// The token that was declared as just this literal.
    fn declared_literal(&self, mention: &TokenMention) -> Option<TokenId> {
        let TokenMention::Written(syntax::Terminal::Literal { text, .. }, _) = mention else {
            return None;
        };
        let mut declared = (0..).zip(&self.lexicon.tokens).take(1 + self.declarations.len());
        declared.find(|(_, token)| token.literal.as_ref() == Some(text)).map(|(id, _)| id)
    }
}

/// Whether a gap may break, as far as the characters of the skips' patterns tell.
fn skips_line_feeds(lexicon: &Lexicon) -> bool {
    let line_feed = lexicon.class_of('\n');
    let mut holds: Vec<bool> = Vec::with_capacity(lexicon.patterns.len());
    for pattern in &lexicon.patterns {
        holds.push(match pattern {
            Pattern::Classes(classes) => classes.contains(&line_feed),
            Pattern::Sequence(parts) | Pattern::Union(parts) => {
                parts.iter().any(|&it| holds[it as usize])
            }
            Pattern::Intersection(parts) => parts.iter().all(|&it| holds[it as usize]),
            Pattern::Complement(_) => true,
            Pattern::Recursion(_) | Pattern::End => false,
            Pattern::Repeat { pattern, .. } | Pattern::Lazy(pattern) => holds[*pattern as usize],
        });
    }
    let mut skips = lexicon.matchers.iter().filter(|it| it.token.is_none() && !it.no_break);
    skips.any(|skip| skip.via.is_some() || holds[skip.pattern as usize])
}
