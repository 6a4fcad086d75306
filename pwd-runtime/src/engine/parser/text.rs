//! Reads a whole text. The inner loop takes the steps that are already known; all else stalls it,
//! and the parser then sees to that one token.

use super::scanning::{lex_in_full, scanned};
use super::{Goal, Parser};
use crate::Span;
use crate::actions::{ActionError, Scanned, Sink};
use crate::engine::cache::Cache;
use crate::engine::ids::PairRow;
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::{Halt, Limit, Limits};
use crate::engine::lookahead::{Input, Lexed, LineTokens};
use crate::engine::stack::{Glance, Stall, UNSURE, run};
use crate::table::{Alphabet, END, Gap, RuleId};

#[derive(Clone, Copy, PartialEq)]
enum Reached {
    Token,
    End,
    EndOfPart,
}

impl Parser {
    /// Gets ready to read `input` as a sentence of `rule`.
    #[inline]
    pub fn begin_text(
        &mut self,
        rule: RuleId,
        goal: Goal,
        limits: Limits,
        input: Input<'_>,
    ) -> Result<(), Halt> {
        let text = input.text;
        if text.len() > Limits::LARGEST_INPUT {
            return Err(Halt::Limit(Span::default(), Limit::Input));
        }
        self.begin(rule, goal, limits, 0);
        if text.as_bytes().first().is_some_and(|byte| !byte.is_ascii()) {
            let (mut prospect, lexing) = self.prospect();
            let at = prospect.first_offset(input, lexing);
            self.begin(rule, goal, limits, at as u32);
        }
        // It would take the cut for the end of the input.
        if input.uncut.is_some() {
            self.lexing.distrust_scanner();
        }
        Ok(())
    }

    /// Reads to the end, with the scanner and the sink compiled into the loop.
    /// `TOKENS` is the number of tokens, and `LINES` whether the grammar has a layout.
    #[inline]
    pub fn read_scanned<const TOKENS: u32, const LINES: bool>(
        &mut self,
        input @ Input { text, .. }: Input<'_>,
        scanner: impl Fn(&[u8], usize) -> Scanned,
        mut sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Halt> {
        let is_ordered = self.goal == Goal::FirstTree;
        while !is_ordered && self.language().scanner.is_some() && self.lexing.trusts_scanner(text) {
            let (steps, covers_all) = (&self.cache.steps, self.language().unscanned.is_empty());
            let stall = if self.is_on_stack() {
                let next = |pair: PairRow, at: usize| {
                    let is_covered = covers_all || steps.pair(pair).is_scanned;
                    if is_covered { scanner(text.as_bytes(), at) } else { UNSURE }
                };
                // The test below is always true. It tells the optimiser which events a call can
                // have, so that it keeps only the sink's shifts there, or only its reductions.
                let sink = split(
                    #[inline(always)]
                    |is_shift, event, span| {
                        if is_shift == (event < TOKENS) { sink(event, span) } else { Ok(()) }
                    },
                );
                let (stack, depth) = (&mut self.zipper.stack, self.limits.depth);
                let steps = (steps, &Glance::new(&self.cache.bundles, self.mission));
                if !LINES {
                    run(stack, steps, depth, next, sink)?
                } else if let Some(layout) = &self.cache.language().layout {
                    let tokens =
                        LineTokens::new(next, layout, &mut self.lexing.lines, text.as_bytes());
                    run(stack, steps, depth, tokens, sink)?
                } else {
                    Stall::BeforeToken
                }
            } else {
                Stall::BeforeToken
            };
            if matches!(stall, Stall::Accepted) {
                return Ok(());
            }
            if self.get_past_with_any_sink(stall, input, &mut sink)? == Reached::End {
                return Ok(());
            }
        }
        self.read_with_any_sink(input, &mut sink)
    }

    /// Not generic, so that it is compiled once and not in each user's crate.
    fn get_past_with_any_sink(
        &mut self,
        stall: Stall,
        input: Input<'_>,
        mut sink: &mut Sink<'_>,
    ) -> Result<Reached, Halt> {
        let left = match stall {
            Stall::BeforeToken => self.try_guarded_token(input, sink)?,
            stall => Some(stall),
        };
        left.map_or(Ok(Reached::Token), |stall| self.get_past(stall, input, &mut sink))
    }

    fn read_with_any_sink(&mut self, input: Input<'_>, sink: &mut Sink<'_>) -> Result<(), Halt> {
        self.read(input, sink)
    }

    /// Reads with no sink, for the details of an error. It uses the copy of the loop that every
    /// typed parse has, so that a program links no other.
    pub fn read_again(&mut self, input: Input<'_>) -> Result<(), Halt> {
        self.read_with_any_sink(input, &mut |_, _| Ok(()))
    }

    /// Reads to the end, with whichever lexer the grammar has.
    pub fn read(
        &mut self,
        input: Input<'_>,
        sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Halt> {
        self.read_part(input, sink).map(|_| ())
    }

    /// Takes all the tokens that `input` is sure to make, and says whether `END` was one.
    #[inline]
    pub fn read_part(
        &mut self,
        input: Input<'_>,
        mut sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<bool, Halt> {
        let mark = (self.statistics.graph_tokens, self.end());
        loop {
            let stall = if self.is_on_stack() {
                match self.goal {
                    Goal::FirstTree => self.run_any::<true>(input, &mut sink)?,
                    _ => self.run_any::<false>(input, &mut sink)?,
                }
            } else {
                if let Some(read_by_states) = self.parts.read_by_states
                    && self.should_remember_states(mark)
                {
                    read_by_states(self, input.text)?;
                }
                Stall::BeforeToken
            };
            match self.get_past(stall, input, &mut sink)? {
                Reached::Token => {}
                reached => return Ok(reached == Reached::End),
            }
        }
    }

    #[inline]
    fn run_any<const IS_ORDERED: bool>(
        &mut self,
        input @ Input { text, is_whole, .. }: Input<'_>,
        sink: &mut impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<Stall, Halt> {
        let Cache { steps, frames, lexer, bundles, .. } = &mut self.cache;
        let known = (&*steps, &Glance::new(bundles, self.mission));
        let (language, stack, depth) =
            (&*frames.language, &mut self.zipper.stack, self.limits.depth);
        let (lexicon, sink) = (
            &language.table.lexicon,
            #[inline(always)]
            |is_shift: bool, event, span| {
                if IS_ORDERED && !is_shift {
                    self.chooser.heard.note(&language.table, event, span);
                }
                sink(event, span)
            },
        );
        if lexicon.alphabet == Alphabet::Characters {
            let next = |_: PairRow, start: usize| match text[start..].chars().next() {
                Some(it) => {
                    Scanned { token: language.token_of(it), start, end: start + it.len_utf8() }
                }
                None => UNSURE,
            };
            return run(stack, known, depth, next, sink);
        }
        let scanner = language.scanner.filter(|_| self.lexing.trusts_scanner(text));
        let needs_only_scanner =
            !IS_ORDERED && is_whole && language.unscanned.is_empty() && language.layout.is_none();
        if let Some(scanner) = scanner.filter(|_| needs_only_scanner) {
            return run(stack, known, depth, |_: PairRow, at| scanner(text.as_bytes(), at), sink);
        }
        let input = input.for_lexer(language);
        let may_back_up = is_whole && self.lexing.cut.is_some();
        let next = inlined(
            #[inline(always)]
            |pair: PairRow, at: usize| {
                let pair = steps.pair(pair);
                if let Some(scanner) = scanner.filter(|_| pair.is_scanned) {
                    let scanned = scanner(text.as_bytes(), at);
                    return if is_whole || scanned.end < text.len() { scanned } else { UNSURE };
                }
                let Some(mode) = pair.mode else { return UNSURE };
                let progress = &mut self.lexing.progress;
                match lexer.next_if_plain(input.text, mode, at, progress) {
                    Some(found) => scanned(found),
                    None => lex_in_full(lexer, (&input, may_back_up), mode, at, progress),
                }
            },
        );
        match &language.layout {
            None => run(stack, known, depth, next, sink),
            Some(layout) => {
                let tokens = LineTokens::new(next, layout, &mut self.lexing.lines, text.as_bytes());
                run(stack, known, depth, tokens, sink)
            }
        }
    }

    /// Takes the token that the loop stalled at, and if that begins a fork, perhaps all of the fork.
    fn get_past(
        &mut self,
        stall: Stall,
        input: Input<'_>,
        sink: &mut impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<Reached, Halt> {
        let last = match stall {
            Stall::Accepted => return Ok(Reached::End),
            Stall::Within(lexeme) => {
                let lexeme = Lexeme { gap: self.gap_before(lexeme, input), ..lexeme };
                self.resume(lexeme, Some(&input), sink)?
            }
            Stall::BeforeToken => match self.lex_exactly(input) {
                Lexed::Token(lexeme) if self.is_on_stack() => {
                    self.zipper.stack.undo.begin_token(self.zipper.stack.cursor);
                    self.resume(lexeme, Some(&input), sink)?
                }
                Lexed::Token(lexeme) => self.take_from(input, lexeme, sink).map(|()| lexeme)?,
                Lexed::Stuck { .. } => return Err(Halt::Rejected),
                Lexed::NeedsMore => return Ok(Reached::EndOfPart),
            },
        };
        Ok(if last.token == END { Reached::End } else { Reached::Token })
    }

    /// The next token, among just those that the contexts can take.
    fn lex_exactly(&mut self, input: Input<'_>) -> Lexed {
        if self.is_on_stack() {
            let has_scanner = self.lexing.trusts_scanner(input.text);
            self.cache.learn_mode(self.zipper.stack.cursor.pair, has_scanner);
        }
        let at = self.end() as usize;
        let (mut prospect, lexing) = self.prospect();
        prospect.lex(input, at, lexing)
    }

    /// As [`Self::take`], for the token that the lexer found next in `input`.
    pub fn take_from(
        &mut self,
        input: Input<'_>,
        lexeme: Lexeme,
        sink: &mut Sink<'_>,
    ) -> Result<(), Halt> {
        let at = self.end() as usize;
        self.take(lexeme, sink)?;
        self.lexing.advance(self.cache.language(), lexeme, input, at);
        Ok(())
    }

    fn gap_before(&mut self, lexeme: Lexeme, input: Input<'_>) -> Gap {
        if !self.language().analysis.has_gap_guards {
            return Gap::Skipped;
        }
        let range = self.end() as usize..lexeme.start as usize;
        let (mut prospect, lexing) = self.prospect();
        prospect.gap(input, range, lexing)
    }
}

/// Lets a closure take attributes, and be inferred as a sink.
#[inline(always)]
fn split<S: FnMut(bool, u32, Span) -> Result<(), ActionError>>(sink: S) -> S {
    sink
}

/// The same for a lexer.
#[inline(always)]
fn inlined<L: FnMut(PairRow, usize) -> Scanned>(lexer: L) -> L {
    lexer
}
