//! The matchers of a `#[standalone_lexer]`: their order, their modes and what they yield.

use super::{Terminals, names};
use crate::diagnostic::Report;
use crate::syntax::{Grammar, Name, PatternKind, TokenDeclaration, Yield};
use pwd_core::table::{Commands, Matcher, ModeId, Move, Standalone};
use std::collections::HashMap;

/// The mode of the tokens that name none.
pub(crate) const DEFAULT_MODE: &str = "DEFAULT_MODE";

/// Puts `matchers` in the lexicon. Each has the index of its declaration, unless it is in a rule.
pub(super) fn arrange(
    grammar: &Grammar,
    mut matchers: Vec<(Option<usize>, Matcher)>,
    terminals: &mut Terminals,
    report: &mut Report,
) {
    matchers.sort_by_key(|(declaration, _)| *declaration);
    let modes = Modes::of(grammar);
    let start = grammar.standalone.iter().flatten().map(|mode| modes.id(mode, report));
    let mut standalone = Standalone { start: start.collect(), ..Standalone::default() };
    if standalone.start.is_empty() {
        standalone.start.push(0);
    }
    for (declaration, mut matcher) in matchers {
        let mut commands = Commands::default();
        if let Some(written) = declaration.map(|index| &grammar.tokens[index].attributes.commands) {
            match &written.yields {
                Yield::Own | Yield::Fragment => {}
                Yield::Skip => matcher.token = None,
                Yield::More => (matcher.token, commands.more) = (None, true),
                Yield::Other(name) => {
                    matcher.token = terminals.named(&name.text);
                    if matcher.token.is_none() {
                        let message = format!("there is no token named `{}`", name.text);
                        report.error(&name.place, message, "name a token of this grammar");
                    }
                }
            }
            commands.mode = written.mode.as_ref().map_or(0, |mode| modes.id(mode, report));
            commands.moves.extend(written.moves.iter().map(|step| match step {
                Move::Push(mode) => Move::Push(modes.id(mode, report)),
                Move::Set(mode) => Move::Set(modes.id(mode, report)),
                Move::Pop => Move::Pop,
            }));
        }
        terminals.lexicon.matchers.push(Matcher { is_word: false, ..matcher });
        standalone.commands.push(commands);
    }
    // Such a lexer names every sign, and a reader of a message wants the sign.
    for token in terminals.lexicon.tokens.iter_mut().filter(|token| token.label.is_none()) {
        token.label =
            token.literal.as_deref().map(names::json_string).filter(|it| *it != token.name);
    }
    standalone.modes = modes.names.into_iter().map(String::from).collect();
    terminals.lexicon.standalone = Some(standalone);
}

/// Reports what a grammar has that only the other kind of lexer can do.
pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    if grammar.standalone.is_some() {
        if let Some(header) = grammar.header.as_ref().filter(|_| grammar.is_foreign()) {
            let help = "remove `#[standalone_lexer]`: the tokens come from another lexer";
            report.error(&header.name.place, "a grammar with `for` has no lexer", help);
        }
        return grammar.tokens.iter().for_each(|token| check_token(token, report));
    }
    let help = "put `#[standalone_lexer]` on the header, or `#![standalone_lexer]` at the top";
    for place in grammar.tokens.iter().filter_map(|token| token.attributes.commands.place.as_ref())
    {
        report.error(place, "only a standalone lexer has this attribute", help);
    }
    for part in grammar.patterns().flat_map(|pattern| pattern.descendants()) {
        if let PatternKind::Lazy(_) = part.kind {
            let help = format!("stop at a closer with `until`, or {help}");
            report.error(&part.place, "only a standalone lexer has `lazy` in its patterns", help);
        }
    }
}

fn check_token(token: &TokenDeclaration, report: &mut Report) {
    let commands = &token.attributes.commands;
    let is_fragment = matches!(commands.yields, Yield::Fragment);
    let (message, help) = if token.no_skip || token.overlap.also {
        (
            "a standalone lexer never asks the parser, so it has no `#[no_skip]` and no `#[also]`",
            "tell the tokens apart with a mode",
        )
    } else if is_fragment && (commands.mode.is_some() || !commands.moves.is_empty()) {
        ("a fragment is never looked for, so it has no mode", "keep `#[fragment]` alone")
    } else {
        return;
    };
    report.error(&token.place, message, help);
}

struct Modes<'g> {
    names: Vec<&'g str>,
    ids: HashMap<&'g str, ModeId>,
}

impl<'g> Modes<'g> {
    /// A mode is declared by its tokens.
    fn of(grammar: &'g Grammar) -> Self {
        let named =
            grammar.tokens.iter().filter_map(|token| token.attributes.commands.mode.as_ref());
        let mut modes = Self { names: Vec::new(), ids: HashMap::new() };
        for name in [DEFAULT_MODE].into_iter().chain(named.map(|name| name.text.as_str())) {
            if *modes.ids.entry(name).or_insert(modes.names.len() as ModeId) as usize
                == modes.names.len()
            {
                modes.names.push(name);
            }
        }
        modes
    }

    fn id(&self, Name { text, place }: &Name, report: &mut Report) -> ModeId {
        self.ids.get(text.as_str()).copied().unwrap_or_else(|| {
            let help = format!("put `#[mode({text})]` before the tokens that it looks for");
            report.error(place, format!("no token is in the mode `{text}`"), help);
            0
        })
    }
}
