//! Finds where a sentence ends in a text that goes on. No action runs here.

use super::job::{Job, Settings, ignore_events};
use crate::engine::{Goal, Halt, Input, Lexed, Limits, Parser};
use crate::table::{END, Gap};

/// The longest sentence at the start of a text.
#[derive(Clone, Copy)]
pub(super) struct Prefix {
    /// With the skipped text after it.
    pub length: usize,
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only streams need it"))]
    pub last_token_end: u32,
}

impl<'a> Job<'a> {
    /// The job of parsing the first `length` bytes of `whole`, with the tokens that they have there.
    pub(super) fn for_prefix(
        parser: &'a mut Parser,
        settings: Settings,
        whole: &'a str,
        length: usize,
    ) -> Self {
        let uncut = parser.language().looks_past_tokens.then_some(whole);
        Self { uncut, ..Self::new(parser, settings, &whole[..length]) }
    }

    /// Gets ready to look for the end of a sentence, and gives the offset that it starts at.
    pub(super) fn begin_prefix(&mut self) -> Result<u32, Halt> {
        let limits = Limits { depth: u32::MAX, ..self.settings.limits };
        self.parser.begin_text(self.settings.rule, Goal::Recognition, limits, self.input())?;
        Ok(self.parser.end())
    }

    pub(super) fn longest_prefix(&mut self) -> Result<Prefix, Halt> {
        self.begin_prefix()?;
        let stop = self.parser.read(self.input(), ignore_events);
        self.prefix_after(stop)
    }

    /// Whether text after this one could change its longest prefix.
    pub(super) fn may_go_on(&mut self) -> bool {
        let input = Input { is_whole: false, ..self.input() };
        self.begin_prefix().and_then(|_| self.parser.read_part(input, ignore_events)).is_ok()
    }

    /// The longest sentence, once the parser has got as far as it can. If there is none, the parser
    /// is left where it stopped.
    pub(super) fn prefix_after(&mut self, stop: Result<(), Halt>) -> Result<Prefix, Halt> {
        let last = match stop {
            Ok(()) => Some(Prefix { length: self.text.len(), last_token_end: self.parser.end() }),
            Err(Halt::Rejected) => end_here(self.input(), self.parser).0,
            Err(halt) => return Err(halt),
        };
        last.map_or_else(|| self.last_end(), Ok)
    }

    /// Reads again, asking after each token whether the sentence could end there.
    fn last_end(&mut self) -> Result<Prefix, Halt> {
        self.begin_prefix()?;
        let mut last = None;
        loop {
            let (here, next) = end_here(self.input(), self.parser);
            last = here.or(last);
            let taken = match next {
                Lexed::Token(lexeme) if lexeme.token != END => {
                    self.parser.take_from(self.input(), lexeme, &mut ignore_events)
                }
                _ => Err(Halt::Rejected),
            };
            match taken {
                Ok(()) => {}
                Err(Halt::Rejected) => return last.ok_or(Halt::Rejected),
                Err(halt) => return Err(halt),
            }
        }
    }
}

/// The sentence that can end here, if one can, and what comes next.
fn end_here(input @ Input { text, .. }: Input<'_>, parser: &mut Parser) -> (Option<Prefix>, Lexed) {
    let end = parser.end();
    let (at, (mut prospect, lexing)) = (end as usize, parser.prospect());
    let next = prospect.lex(input, at, lexing);
    let after_skips = match next {
        Lexed::Token(lexeme) => lexeme.start as usize,
        Lexed::Stuck { start } => start,
        Lexed::NeedsMore => at,
    };
    let gap = prospect.gap(input, at..after_skips, lexing);
    // The indentation of the next line is left for what reads on from there.
    let blanks = text[..after_skips].trim_end_matches([' ', '\t']);
    let keeps_levels = prospect.cache.language().layout.as_ref().is_some_and(|it| it.keeps_levels);
    let is_at_line =
        keeps_levels && gap == Gap::Broken && blanks.ends_with('\n') && after_skips < text.len();
    let after_skips = if is_at_line { blanks.len().max(at) } else { after_skips };
    let mut ends = [(after_skips, gap), (at, Gap::Glued)].into_iter();
    let length = ends.find(|&(_, gap)| prospect.can_end_at(gap, lexing)).map(|end| end.0);
    (length.map(|length| Prefix { length, last_token_end: end }), next)
}
