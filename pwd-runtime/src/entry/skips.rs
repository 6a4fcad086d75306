//! Tells a sink of skipped text, for a grammar that has an action on a `skip`.
//!
//! The engine passes over skipped text without a trace. So the gap before each token is lexed again,
//! skip by skip, and no other grammar pays for it.

use super::pool::{Origin, Parsers};
use crate::Span;
use crate::actions::{ActionError, Compiled, Driver, Scanned, Sink};
use crate::bits::BitSet;
use crate::engine::Input;
use crate::lexer::{Conditions, Found, Lexer, Progress, Text};
use crate::table::{END, SkipSet, Skips, TokenId};
use alloc::sync::Arc;

/// A driver that adds the event `u32::MAX - action` for each match of a `skip` with an action.
#[derive(Debug)]
pub struct WithSkips<'a, D> {
    /// Its lexer finds the skips.
    pub grammar: &'static Compiled,
    /// All that `driver` reads.
    pub text: &'a str,
    /// Tells of the tokens and the rules.
    pub driver: D,
}

impl<D: Driver> Driver for WithSkips<'_, D> {
    type Error = D::Error;

    #[inline]
    fn offset(&self) -> usize {
        self.driver.offset()
    }

    #[inline]
    fn drive<const TOKENS: u32, const LINES: bool>(
        self,
        scanner: impl Fn(&[u8], usize) -> Scanned,
        mut sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), D::Error> {
        self.run::<TOKENS>(None, &mut sink, |driver, sink| {
            driver.drive::<TOKENS, LINES>(scanner, sink)
        })
    }

    #[inline]
    fn drive_guarded<const TOKENS: u32, const LINES: bool>(
        self,
        conditions: Conditions<'_>,
        scanner: impl Fn(&[u8], usize) -> Scanned,
        mut sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), D::Error> {
        self.run::<TOKENS>(Some(conditions), &mut sink, |driver, sink| {
            driver.drive_guarded::<TOKENS, LINES>(conditions, scanner, sink)
        })
    }

    fn failure(text: &str, span: Span, cause: ActionError) -> D::Error {
        D::failure(text, span, cause)
    }
}

impl<D: Driver> WithSkips<'_, D> {
    fn run<const TOKENS: u32>(
        self,
        conditions: Option<Conditions<'_>>,
        sink: &mut Sink<'_>,
        drive: impl FnOnce(D, &mut Sink<'_>) -> Result<(), D::Error>,
    ) -> Result<(), D::Error> {
        let Self { grammar, text, driver } = self;
        // The parser that `driver` reads with is busy, so the lexer is another's.
        Parsers::new(Origin::Compiled(grammar)).with(|parser| {
            let language = Arc::clone(parser.language());
            let input = Input::whole(text, conditions).for_lexer(&language);
            let lexer = &mut parser.cache.lexer;
            let mut gaps =
                Gaps { lexer, input, progress: Progress::default(), passed: 0, last_set: 0 };
            let mut failure = None;
            let outcome = drive(driver, &mut |event, span| {
                // A token of the layout lies inside a gap, whose skips wait for the next with text.
                if event < TOKENS && !language.table.lexicon.is_textless(event) {
                    // The text of an `error` item was dropped, and may hold skips too.
                    let is_item = Some(event) == language.table.lexicon.error;
                    let end = if is_item { span.end } else { span.start };
                    failure = gaps.pass_to(event, end, sink).err();
                    gaps.passed = gaps.passed.max(span.end);
                }
                // The driver would place the failure at the token, so it is only told to stop.
                if failure.is_some() { Err("".into()) } else { sink(event, span) }
            });
            if outcome.is_ok() {
                failure = gaps.pass_to(END, text.len(), sink).err();
            }
            failure.map_or(outcome, |(span, cause)| Err(D::failure(text, span, cause)))
        })
    }
}

/// A text with no sentence in it. This tells only of its end, which runs the skips before that.
#[cfg(feature = "std")]
pub(super) struct Blank {
    pub length: usize,
    pub offset: usize,
}

#[cfg(feature = "std")]
impl Driver for Blank {
    /// There is no value to build, so it stops with `None` if no action fails.
    type Error = Option<crate::error::Error>;

    fn offset(&self) -> usize {
        self.offset
    }

    fn drive<const TOKENS: u32, const LINES: bool>(
        self,
        _scanner: impl Fn(&[u8], usize) -> Scanned,
        mut sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Self::Error> {
        _ = sink(crate::table::END, Span::from(self.length..self.length));
        Err(None)
    }

    fn failure(text: &str, span: Span, cause: ActionError) -> Self::Error {
        Some(crate::error::Error::action(span, cause).located_in(text))
    }
}

struct Gaps<'a> {
    lexer: &'a mut Lexer,
    input: Text<'a>,
    /// What scans have shown of the text, which keeps them linear.
    progress: Progress,
    /// Where the last token or skip ends.
    passed: usize,
    /// The skips that go with the last token.
    last_set: SkipSet,
}

impl Gaps<'_> {
    /// Runs the actions of the skips before `token`, which starts at `end`.
    fn pass_to(
        &mut self,
        token: TokenId,
        end: usize,
        sink: &mut Sink<'_>,
    ) -> Result<(), (Span, ActionError)> {
        let set = self.input.lexicon.tokens[token as usize].skip_set;
        let near = Skips::NONE.with(set).with(core::mem::replace(&mut self.last_set, set));
        while self.passed < end {
            let start = self.passed;
            // Else it is a skip of a third file, whose token could have come here.
            let skip = [near, Skips::ALL].into_iter().find_map(|skips| {
                let skip = self.lexer.skip_at(self.input, (skips, start), &mut self.progress);
                skip.filter(|&(_, skip_end)| skip_end <= end)
            });
            let Some((matcher, skip_end)) = skip else {
                self.passed = self.end_of_dropped(start).min(end);
                continue;
            };
            self.passed = skip_end;
            if let Some(action) = self.input.lexicon.matchers[matcher as usize].action {
                let span = Span { start, end: skip_end };
                sink(u32::MAX - action, span).map_err(|cause| (span, cause))?;
            }
        }
        Ok(())
    }

    /// The end of a token or a character that recovery dropped, or of a byte order mark. What looks
    /// like a comment inside a dropped string is none.
    #[cold]
    fn end_of_dropped(&mut self, start: usize) -> usize {
        let count = self.input.lexicon.tokens.len();
        let mut all = BitSet::new(count);
        (0..)
            .take(count)
            .filter(|&it| !self.input.lexicon.tokens[it as usize].no_skip)
            .for_each(|token| _ = all.insert(token));
        let mode = self.lexer.mode(self.input.lexicon, &all, false);
        let next = self.lexer.next(self.input, mode, start, &mut self.progress);
        match next.found {
            Found::Token(_) => next.end,
            _ => start + self.input.text[start..].chars().next().map_or(1, char::len_utf8),
        }
    }
}
