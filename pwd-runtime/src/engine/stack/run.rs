//! The inner loop. It takes the steps that the cache already knows, and stops at anything else.

use super::stepper::{SplitSink, Stepper};
use super::{Cursor, Stack, StackEntry};
use crate::actions::Scanned;
use crate::engine::cache::{StepKind, Steps};
use crate::engine::ids::PairRow;
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::Halt;
use crate::table::TokenId;

/// A longer chain of reductions is left to the exact look-ahead, which remembers its answers.
const FORESIGHT: usize = 16;

/// Why the inner loop stopped.
pub(crate) enum Stall {
    /// The next token is not sure.
    BeforeToken,
    /// The token is sure, and some of its reductions may have been made.
    Within(Lexeme),
    Accepted,
}

/// `next` finds the token after an offset, given the pair there.
#[inline(always)]
pub(crate) fn run(
    stack: &mut Stack,
    steps: &Steps,
    max_depth: u32,
    mut next: impl FnMut(PairRow, usize) -> Scanned,
    mut sink: impl SplitSink,
) -> Result<Stall, Halt> {
    let cells = &steps.cells[..];
    let mut stepper = Stepper::new(stack, steps, max_depth);
    let stall = 'tokens: loop {
        let Cursor { pair, depth, end: at } = stepper.cursor;
        let Scanned { mut token, start, end } = next(pair, at as usize);
        if token >= Scanned::CONTESTED {
            // Reductions cannot be taken back from the sink, so a token with rivals needs proof.
            token &= !Scanned::CONTESTED;
            if !is_sure_to_shift(steps, &stepper.entries[..depth], pair, token) {
                break Stall::BeforeToken;
            }
        }
        // Only a stalled step can depend on the glue, so it is worked out then.
        let lexeme = Lexeme { token, start: start as u32, end: end as u32, glued: false };
        let mut step = &cells[Steps::cell(pair, token)];
        if !step.kind.takes_token() {
            stepper.undo.begin_token(stepper.cursor);
            loop {
                if !stepper.reduce(step, lexeme.start, &mut sink)? {
                    break 'tokens if step.kind == StepKind::Accept {
                        Stall::Accepted
                    } else {
                        Stall::Within(lexeme)
                    };
                }
                step = &cells[Steps::cell(stepper.cursor.pair, token)];
                if step.kind.takes_token() {
                    break;
                }
            }
        }
        if !stepper.shift(step, lexeme, &mut sink)? {
            break Stall::Within(lexeme);
        }
    };
    stack.cursor = stepper.cursor;
    Ok(stall)
}

/// Whether a few known reductions lead to a shift of `token`. It makes none of them.
fn is_sure_to_shift(
    steps: &Steps,
    entries: &[StackEntry],
    mut pair: PairRow,
    token: TokenId,
) -> bool {
    let mut depth = entries.len();
    for _ in 0..FORESIGHT {
        // An unknown pair, and the token of a scan that is unsure, lie past all cells.
        match steps.cells.get(pair.index().saturating_add(1 + token as usize)) {
            Some(step) if step.kind == StepKind::Reduce => {
                depth -= step.half.entries_replaced();
                pair = steps.returns[entries[depth - 1].caller.index() + step.column()];
            }
            step => return step.is_some_and(|step| step.kind.takes_token()),
        }
    }
    false
}
