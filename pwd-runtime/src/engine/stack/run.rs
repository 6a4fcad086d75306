//! The inner loop. It takes the steps that the cache already knows, and stops at anything else.

use super::stepper::{SplitSink, Stepper};
use super::{Cursor, Glance, Stack, StackEntry};
use crate::actions::Scanned;
use crate::engine::cache::{Step, StepKind, Steps};
use crate::engine::ids::PairRow;
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::Halt;
use crate::table::{Gap, TokenId};

/// The most reductions that [`Foresight::takes`] follows. A longer chain is left to the exact
/// look-ahead of `zipper::walk`, which remembers its answers.
const FORESIGHT: usize = 16;

/// Stalls the loop, and so leaves the next token to the exact lexer, `Prospect::lex`.
pub(crate) const UNSURE: Scanned = Scanned { token: Scanned::UNSURE, start: 0, end: 0 };

/// Where the inner loop gets its tokens.
pub(crate) trait Tokens {
    /// Whether there is a layout. Its tokens have no text, so several may start at one place.
    const HAS_TEXTLESS: bool = false;

    /// The token after `at`.
    fn next(&mut self, sight: Foresight<'_>, at: usize) -> Scanned;

    /// Is told that `lexeme`, the token after `at`, was shifted.
    #[inline(always)]
    fn taken(&mut self, _lexeme: Lexeme, _at: usize) {}
}

/// A lexer with no state: it finds the token after an offset, given the pair there.
impl<F: FnMut(PairRow, usize) -> Scanned> Tokens for F {
    #[inline(always)]
    fn next(&mut self, sight: Foresight<'_>, at: usize) -> Scanned {
        self(sight.pair, at)
    }
}

/// The stack between two tokens, to ask what the known steps would do.
#[derive(Clone, Copy)]
pub(crate) struct Foresight<'a> {
    pub pair: PairRow,
    cells: &'a [Step],
    returns: &'a [PairRow],
    entries: &'a [StackEntry],
    depth: usize,
}

/// Why the inner loop stopped.
pub(crate) enum Stall {
    /// The lexer that the loop was given cannot tell which token comes next. Nothing has changed.
    BeforeToken,
    /// The next step on this token is unknown, a fork or a rejection, or needs more room. Some
    /// reductions may already have been made for the token.
    Within(Lexeme),
    Accepted,
}

/// Takes tokens from `tokens`, and sends their events to `sink`, until it stalls.
#[inline(always)]
pub(crate) fn run<T: Tokens>(
    stack: &mut Stack,
    (steps, glance): (&Steps, &Glance<'_>),
    max_depth: u32,
    mut tokens: T,
    mut sink: impl SplitSink,
) -> Result<Stall, Halt> {
    let cells = &steps.cells[..];
    let mut stepper = Stepper::new(stack, steps, max_depth);
    let stall = 'tokens: loop {
        let Cursor { pair, depth, end: at } = stepper.cursor;
        let sight =
            Foresight { pair, cells, returns: stepper.returns, entries: stepper.entries, depth };
        let Scanned { mut token, start, end } = tokens.next(sight, at as usize);
        if token >= Scanned::CONTESTED {
            // If the parser cannot take this token, one of its rivals is the right one. Events
            // cannot be taken back, so that is found out before any is sent.
            token &= !Scanned::CONTESTED;
            if sight.takes(token) != Some(true) {
                break Stall::BeforeToken;
            }
        }
        // No step of this loop depends on the gap. The true one is worked out after a stall.
        let lexeme = Lexeme { token, start: start as u32, end: end as u32, gap: Gap::Skipped };
        let mut step = &cells[Steps::cell(pair, token)];
        if !step.kind.takes_token() {
            stepper.undo.begin_token(stepper.cursor);
            loop {
                if stepper.reduce(step, lexeme.start, &mut sink)? {
                    step = &cells[Steps::cell(stepper.cursor.pair, token)];
                } else if step.is_short_fork()
                    && let Cursor { pair, depth, .. } = stepper.cursor
                    && let Some(settled) = glance.settle(pair, token, &stepper.entries[..depth])
                {
                    step = settled;
                } else if step.kind == StepKind::Accept {
                    break 'tokens Stall::Accepted;
                } else {
                    break 'tokens Stall::Within(lexeme);
                }
                if step.kind.takes_token() {
                    break;
                }
            }
        }
        if !stepper.shift(step, lexeme, &mut sink)? {
            break Stall::Within(lexeme);
        }
        tokens.taken(lexeme, at as usize);
        if T::HAS_TEXTLESS {
            stepper.undo.end_token();
        }
    };
    stack.cursor = stepper.cursor;
    Ok(stall)
}

impl Foresight<'_> {
    /// For a caller with no stack to look at: [`Self::takes`] always gives `None`.
    pub const BLIND: Self =
        Self { pair: PairRow::UNKNOWN, cells: &[], returns: &[], entries: &[], depth: 0 };

    /// Whether `token` would be shifted, if a few known reductions tell. It makes none of them.
    #[inline]
    pub fn takes(self, token: TokenId) -> Option<bool> {
        let Self { mut pair, cells, returns, entries, mut depth } = self;
        for _ in 0..FORESIGHT {
            // An unknown pair, and the token of a scan that is unsure, lie past all cells.
            let step = cells.get(pair.index().saturating_add(1 + token as usize))?;
            match step.kind {
                StepKind::Reduce => {
                    depth -= step.half.entries_replaced();
                    pair = returns[entries[depth - 1].caller.index() + step.column()];
                }
                // This pushes an entry, which a reduction would need; so only a shift may follow.
                StepKind::Empty => {
                    let pair = returns[step.caller.index() + step.column()];
                    let next = cells.get(pair.index().saturating_add(1 + token as usize))?;
                    return next.kind.takes_token().then_some(true);
                }
                StepKind::Reject => return Some(false),
                kind => return kind.takes_token().then_some(true),
            }
        }
        None
    }
}
