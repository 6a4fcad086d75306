//! The table's lexer, as the inner loop and the scout call it. What they cannot be sure of, they
//! leave to the exact lexer.

use crate::actions::Scanned;
use crate::engine::stack::UNSURE;
use crate::lexer::{Found, Lexer, Match, Mode, Progress, Text};
use crate::table::END;

/// Called on each of the lexer's two paths. Were they to meet first, the match would pass through
/// memory, and a loaded grammar would take a quarter longer.
#[inline(always)]
pub(super) fn scanned(found: Match) -> Scanned {
    let token = match found.found {
        Found::Token(token) if found.contested => token | Scanned::CONTESTED,
        Found::Token(token) => token,
        Found::End => END,
        _ => return UNSURE,
    };
    Scanned { token, start: found.start, end: found.end }
}

/// The token after `at`, where known transitions alone do not find it.
///
/// An error may have to name the first token at which the lexer backed up from the end of the text.
/// Only the exact lexer notes that, and it `may_back_up` here once that has been done.
#[inline(never)]
pub(super) fn lex_in_full(
    lexer: &mut Lexer,
    (text, may_back_up): (&Text<'_>, bool),
    mode: Mode,
    at: usize,
    progress: &mut Progress,
) -> Scanned {
    let found = lexer.next(*text, mode, at, progress);
    let has_backed_up = found.reached_end && found.end < text.text.len();
    match found.found {
        // Which readings a tie has depends on all that is looked for.
        Found::Token(it) if text.lexicon.tokens[it as usize].is_tie() => UNSURE,
        Found::Token(_) if has_backed_up && !may_back_up => UNSURE,
        _ => scanned(found),
    }
}
