//! Sends the scout through a fork, lexes for it, and takes the route that it finds on the stack.

use super::scanning::{lex_in_full, scanned};
use super::{Goal, Parser};
use crate::Span;
use crate::actions::{ActionError, Scanned};
use crate::engine::cache::{Cache, Certainty, Mission, StepKind};
use crate::engine::ids::{BundleId, PairRow};
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::Halt;
use crate::engine::lookahead::{Input, Lexing, LineTokens, Lines};
use crate::engine::scout::Scout;
use crate::engine::stack::{Foresight, Stepper, Tokens, UNSURE};
use crate::table::{Alphabet, END, Gap};
use alloc::sync::Arc;

/// Recognition needs no memory for a long fork on the graph, so it leaves those to the graph,
/// unless they nest as deeply as they are long.
const MOST_TOKENS_TO_RECOGNIZE: usize = 2048;

/// After the scanner has read this many bytes of a token that cannot come, the scout gives up.
const LONGEST_VAIN_SCAN: usize = 64;

impl Parser {
    /// What the scout is to do at each fork of this parse, if it is to go at all.
    pub(super) fn mission(&self) -> Option<Mission> {
        let most_legs = self.limits.memory / 4 / Scout::LEG_SIZE;
        let has_lexer = self.language().table.lexicon.alphabet != Alphabet::Characters;
        let (certainty, most_tokens) = match self.goal {
            Goal::OnlyTree | Goal::AnyTree => (Certainty::Only, most_legs),
            Goal::FirstTree => (Certainty::First, most_legs),
            Goal::Recognition if has_lexer => (Certainty::Doubtful, MOST_TOKENS_TO_RECOGNIZE),
            Goal::Recognition | Goal::Forest(_) => return None,
        };
        // Where reductions can go round, only a whole route is sure to end.
        let glances = self.limits.glances && !self.language().analysis.can_loop;
        // A layout cannot be taken back, and any other goal has no use for part of a doubtful route.
        let may_stop_short = self.goal == Goal::FirstTree && self.language().layout.is_none();
        self.limits.scouts.then_some(Mission {
            certainty,
            most_legs,
            most_tokens,
            glances,
            may_stop_short,
        })
    }

    /// Says whether the scout has found a route through the fork at `first`. With no `input`, it
    /// looks at that token alone. The layout is left before the route's last token.
    #[inline(never)]
    pub(super) fn find_route(&mut self, mut first: Lexeme, input: Option<&Input<'_>>) -> bool {
        let Self { scout, cache, zipper, lexing, statistics, mission, .. } = self;
        let Some(mission) = *mission else { return false };
        if !cache.language().analysis.has_gap_guards {
            first.gap = Gap::Skipped;
        }
        // A token's guard may look at what the actions have done, so it is not asked ahead of them.
        let input =
            input.filter(|it| it.conditions.is_none() && cache.language().conditions.is_none());
        let (mut lines, mut before) = (None, zipper.stack.cursor.end as usize);
        let lex = |cache: &mut Cache, bundle: BundleId, last: Lexeme| {
            let (input, at) = (input?, last.end as usize);
            if cache.language().layout.is_none() {
                let found = scan(cache, lexing, input, bundle, at);
                let has_gap = cache.language().analysis.has_gap_guards && found.start == at;
                return lexeme(found, Gap::plain(has_gap));
            }
            let lines = lines.get_or_insert_with(|| lexing.lines.clone());
            let last = (last, core::mem::replace(&mut before, at));
            lex_lines(cache, (lexing, lines), input, bundle, last)
        };
        let is_found = scout.find_route(cache, (&zipper.stack, first), mission, lex);
        statistics.scout_steps += scout.leg_count() as u64;
        if is_found {
            statistics.scouted_tokens += scout.lexemes.len() as u64;
            if let Some(lines) = lines {
                lexing.lines = lines;
            }
        }
        is_found
    }

    /// Takes the steps of the scout's route, and says whether the last of them took a token.
    pub(super) fn follow_route(
        &mut self,
        sink: &mut impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<bool, Halt> {
        let Self { scout, cache, zipper, chooser, limits, goal, .. } = self;
        let (Cache { bundles, steps, frames, .. }, stack) = (cache, &mut zipper.stack);
        let is_ordered = *goal == Goal::FirstTree;
        let mut stepper = Stepper::new(stack, steps, limits.depth);
        let mut lexemes = &scout.lexemes[..];
        'route: for &trace in scout.route.iter().rev() {
            for step in bundles.steps(trace) {
                while !stepper.take(
                    step,
                    lexemes[0],
                    &mut chooser.listening((&frames.language.table, is_ordered), sink),
                )? {
                    if step.kind == StepKind::Accept {
                        lexemes = &[];
                        break 'route;
                    }
                    stack.cursor = stepper.cursor;
                    stack.prepare(steps, frames, step);
                    stepper = Stepper::new(stack, steps, limits.depth);
                }
                lexemes = &lexemes[usize::from(step.kind == StepKind::Shift)..];
            }
        }
        stack.cursor = stepper.cursor;
        if scout.lexemes.len() > lexemes.len() {
            stack.undo.end_token();
        }
        Ok(lexemes.is_empty())
    }
}

#[inline(always)]
fn lexeme(Scanned { token, start, end }: Scanned, gap: Gap) -> Option<Lexeme> {
    let (start, end) = (start as u32, end as u32);
    (token != Scanned::UNSURE).then_some(Lexeme {
        token: token & !Scanned::CONTESTED,
        start,
        end,
        gap,
    })
}

/// The token after `at`, among those that may follow `bundle`. That is a few too many, so a token
/// may beat a rival here and then not fit. But no route is then found, so no harm is done.
#[inline(always)]
fn scan(
    cache: &mut Cache,
    lexing: &mut Lexing,
    input: &Input<'_>,
    bundle: BundleId,
    at: usize,
) -> Scanned {
    let sight = cache.bundles.sight(bundle).unwrap_or_else(|| cache.learn_sight(bundle));
    let (Cache { frames, bundles, lexer, .. }, text) = (cache, input.text);
    let language = &*frames.language;
    if let Some(scanner) = language.scanner
        && sight.is_scanned
        && lexing.trusts_scanner(text)
    {
        let found = scanner(text.as_bytes(), at);
        let token = found.token & !Scanned::CONTESTED;
        let is_wanted = || bundles.frames(bundle).any(|it| frames[it].next.contains(token));
        if (token == found.token || is_wanted()) && (input.is_whole || found.end < text.len()) {
            return found;
        }
        // The scanner remembers nothing, so to have it read far in vain could be quadratic.
        if found.end > found.start + LONGEST_VAIN_SCAN {
            return UNSURE;
        }
    }
    let Some(mode) = sight.mode else {
        return match text[at..].chars().next() {
            _ if language.table.lexicon.alphabet != Alphabet::Characters => UNSURE,
            Some(it) => {
                Scanned { token: language.token_of(it), start: at, end: at + it.len_utf8() }
            }
            None if input.is_whole => Scanned { token: END, start: at, end: at },
            None => UNSURE,
        };
    };
    match lexer.next_if_plain(text, mode, at, &mut lexing.progress) {
        Some(found) => scanned(found),
        None => {
            let may_back_up = input.is_whole && lexing.cut.is_some();
            lex_in_full(
                lexer,
                (&input.for_lexer(language), may_back_up),
                mode,
                at,
                &mut lexing.progress,
            )
        }
    }
}

/// With a layout: moves `lines` past the `last` token, given where the one before it ended, and
/// finds the next.
fn lex_lines(
    cache: &mut Cache,
    (lexing, lines): (&mut Lexing, &mut Lines),
    input: &Input<'_>,
    bundle: BundleId,
    (last, before): (Lexeme, usize),
) -> Option<Lexeme> {
    let language = Arc::clone(cache.language());
    let (layout, text, at) = (language.layout.as_ref()?, input.text.as_bytes(), last.end as usize);
    lines.advance(layout, last, text, before);
    let scan = |_: PairRow, at: usize| scan(cache, lexing, input, bundle, at);
    let found = LineTokens::new(scan, layout, lines, text).next(Foresight::BLIND, at);
    let skipped = text.get(at..found.start)?;
    let gap = match language.analysis.has_gap_guards {
        false => Gap::Skipped,
        true if layout.breaks(skipped)? => Gap::Broken,
        true => Gap::plain(skipped.is_empty()),
    };
    lexeme(found, gap)
}
