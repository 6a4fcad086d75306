//! From the literals, patterns and token declarations of a grammar to its [`Lexicon`].
//!
//! There are three alphabets, each with a module: `lexed`, `characters` (no lexer) and `foreign`
//! (someone else's tokens). This stage also runs on a grammar that failed its checks, so it passes
//! over what they have reported.

mod characters;
mod classes;
mod declared;
mod foreign;
mod layout;
mod lexed;
mod names;
mod patterns;
mod regex;
mod standalone;
#[cfg(test)]
mod tests;
mod ties;
mod uses;
mod words;

use crate::diagnostic::Report;
use crate::syntax::{Grammar, Terminal, TokenName};
use names::json_string;
use patterns::Patterns;
use pwd_core::table::{Alphabet, Lexicon, PatternId, SkipSet, Slot, Token, TokenId};
use std::collections::HashMap;
use std::ops::Range;
use uses::Uses;

pub(crate) use layout::warn_of_idle_layout;
pub(crate) use names::{of_terminal, spelling_of};
#[cfg(feature = "text")]
pub(crate) use standalone::DEFAULT_MODE;

/// A grammar's tokens, and what its rules' terminals stand for.
#[derive(Clone, Debug, Default)]
pub struct Terminals {
    pub lexicon: Lexicon,
    /// For each `via`, the index of its declaration in [`Grammar::tokens`].
    pub vias: Vec<usize>,
    /// The same for each `if`.
    pub conditions: Vec<usize>,
    /// The same for each declared token. These come first, after `END`.
    declarations: Vec<usize>,
    /// The tokens that are ties.
    ties: Range<TokenId>,
    named: HashMap<String, TokenId>,
    spellings: HashMap<Terminal, Spelling>,
    /// Where a terminal is written in modules that skip differently, the token that it is in each.
    by_skip_set: HashMap<(Terminal, SkipSet), TokenId>,
}

/// What a terminal in a rule stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Spelling {
    /// `""`
    Empty,
    Token(TokenId),
    /// With no lexer: a literal, or one class.
    Slots(Vec<Slot>),
    /// With no lexer: any other pattern.
    Pattern {
        pattern: PatternId,
        name: String,
    },
}

/// Finds the tokens of `grammar`, and reports the mistakes in them.
pub fn collect(grammar: &Grammar, report: &mut Report) -> Terminals {
    let uses = Uses::of(grammar);
    let mut terminals = Terminals::default();
    terminals.add(Token { name: "end of input".into(), ..Token::default() });
    terminals.lexicon.encoding = grammar.encoding;
    terminals.declare(grammar);
    standalone::check(grammar, report);
    if grammar.is_foreign() {
        foreign::collect(&uses, &mut terminals, report);
    } else if grammar.standalone.is_none() && grammar.tokens.is_empty() {
        characters::collect(&uses, &mut terminals, report);
    } else {
        lexed::collect(grammar, &uses, &mut terminals, report);
    }
    if uses.has_error_item || !uses.prose.is_empty() {
        let error = terminals.add(Token { name: "error".into(), ..Token::default() });
        terminals.lexicon.error = Some(error);
        // No text is read as `error`, but the parser gets as far as one, and so can name it.
        for &prose in &uses.prose {
            let slot = Slot { symbols: vec![error], name: Some(of_terminal(prose)), joins: false };
            terminals.spellings.insert(prose.clone(), Spelling::Slots(vec![slot]));
        }
    }
    layout::collect(grammar, &uses, &mut terminals, report);
    terminals
}

/// One regular expression as a lexicon without tokens, or why it is refused.
pub fn regex(pattern: &str) -> Result<(Lexicon, PatternId), String> {
    let mut patterns = Patterns::default();
    let pattern = patterns
        .terminal(&Terminal::Regex(pattern.into()))
        .map_err(|mistake| format!("{}; {}", mistake.message, mistake.help))?;
    let mut lexicon = Lexicon::default();
    patterns.finish(&mut lexicon);
    Ok((lexicon, pattern))
}

impl Terminals {
    /// The token that was declared as `name`.
    pub fn named(&self, name: &str) -> Option<TokenId> {
        self.named.get(name).copied()
    }

    /// The index in [`Grammar::tokens`] of the declaration of `token`, if it has one.
    pub fn declaration(&self, token: TokenId) -> Option<usize> {
        self.declarations.get((token as usize).checked_sub(1)?).copied()
    }

    /// What `terminal`, which is written in a rule, stands for.
    pub fn spelling(&self, terminal: &Terminal) -> Spelling {
        self.spellings.get(terminal).cloned().unwrap_or(Spelling::Empty)
    }

    /// The same, in a rule whose tokens go with the skips `set`.
    pub fn spelling_in(&self, terminal: &Terminal, set: SkipSet) -> Spelling {
        let own = self.by_skip_set.get(&(terminal.clone(), set));
        own.map_or_else(|| self.spelling(terminal), |&token| Spelling::Token(token))
    }

    /// The tokens that `any` stands for, in rising order, without their ties.
    ///
    /// A `#[no_skip]` token would turn skipping off wherever `any` stands, so it is left out.
    pub fn any(&self) -> Vec<TokenId> {
        let Lexicon { alphabet, tokens, matchers, class_count, .. } = &self.lexicon;
        let mut any: Vec<TokenId> = match alphabet {
            Alphabet::Characters => (1..=*class_count).collect(),
            Alphabet::Foreign => (1..).take(self.declarations.len()).collect(),
            Alphabet::Lexed => matchers.iter().filter_map(|matcher| matcher.token).collect(),
        };
        if any.iter().any(|&token| !tokens[token as usize].no_skip) {
            any.retain(|&token| !tokens[token as usize].no_skip);
        }
        any.sort_unstable();
        any.dedup();
        any
    }

    /// The ties that can be read as one of `tokens`, which are in rising order.
    pub fn ties_of(&self, tokens: &[TokenId]) -> Vec<TokenId> {
        let has_one = |tie: &Token| tie.readings.iter().any(|it| tokens.binary_search(it).is_ok());
        self.ties.clone().filter(|&tie| has_one(&self.lexicon.tokens[tie as usize])).collect()
    }

    fn add(&mut self, token: Token) -> TokenId {
        self.lexicon.tokens.push(token);
        self.lexicon.tokens.len() as TokenId - 1
    }

    /// Numbers the declared tokens in the order written.
    fn declare(&mut self, grammar: &Grammar) {
        for (index, declaration) in grammar.tokens.iter().enumerate() {
            let (name, literal) = match &declaration.name {
                TokenName::Skip => continue,
                TokenName::Named(name) => (name.text.clone(), None),
                TokenName::Literal(text) => (json_string(text), Some(text.clone())),
            };
            let (label, no_skip) = (declaration.attributes.label.clone(), declaration.no_skip);
            let skip_set = grammar.skip_set(&declaration.attributes);
            let token =
                self.add(Token { name, label, literal, no_skip, skip_set, ..Token::default() });
            self.declarations.push(index);
            if let TokenName::Named(name) = &declaration.name {
                self.named.entry(name.text.clone()).or_insert(token);
            }
        }
    }
}

/// A diagnostic that does not know its place yet.
#[derive(Clone, Debug)]
struct Mistake {
    message: String,
    help: String,
}

impl Mistake {
    fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { message: message.into(), help: help.into() }
    }

    fn report(self, place: &crate::diagnostic::Place, report: &mut Report) {
        report.error(place, self.message, self.help);
    }
}

fn matches_nothing(subject: &str) -> Mistake {
    Mistake::new(
        format!("{subject} can match nothing"),
        "look for an empty class, a `&` whose sides share no text, or a `-` that takes all away",
    )
}
