//! Recognition with no lexer, where whole derivatives are remembered.
//!
//! Such grammars fork at most characters, and often never return to the stack: in `ws "[" ws`
//! beside another `ws`, the array may begin at any space. But with no forest to keep, a context is
//! only a language. So equal contexts are made once, a derivative is named by its set of foci, and
//! to derive one that has been seen before is one look-up.

use super::{Goal, Parser};
use crate::engine::graph::Derived;
use crate::engine::ids::{ContextId, FrameId};
use crate::engine::lexeme::Lexeme;
use crate::engine::limits::Halt;
use crate::engine::packed::{Keep, NIL};
use crate::engine::zipper::{Focus, Mark, Zipper};
use crate::interner::Interner;
use crate::language::Language;
use crate::room::heap_size;
use crate::table::Gap;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// Remembering begins once this many characters, and one in [`SHARE`], were taken on the graph.
const WARM_UP: u64 = 64;
const SHARE: u64 = 32;
/// The most bytes that the tables may hold, unless the cache's limit is lower.
const TABLES: usize = 16 << 20;

const UNKNOWN: u32 = u32::MAX;
/// As the context of a caller: the very context that it calls.
const ITSELF: ContextId = ContextId(u32::MAX - 1);

struct States {
    /// Each state as its foci.
    foci: Interner,
    /// For each state, a row with the row of its derivative by each token.
    rows: Vec<u32>,
    width: usize,
    /// Each context as its calls and its callers, and the id that it has in the zipper.
    contexts: Interner,
    context_ids: Vec<ContextId>,
    words: Vec<u32>,
}

impl Parser {
    /// Whether the graph has taken enough of the text since `mark` to be worth remembering.
    pub(super) fn should_remember_states(&self, (tokens, offset): (u64, u32)) -> bool {
        let on_graph = self.statistics.graph_tokens - tokens;
        self.goal == Goal::Recognition
            && on_graph >= WARM_UP.max(u64::from(self.end() - offset) / SHARE)
    }

    /// Takes characters on the graph, up to the end of `text` or the first that is rejected.
    pub(super) fn read_by_states(&mut self, text: &str) -> Result<(), Halt> {
        let language = Arc::clone(self.language());
        self.graph.begin(Keep::Nothing, false);
        let mut states = States::new(language.table.token_count());
        let (mut at, mut row) = (self.graph_end as usize, states.row_of(&mut self.foci));
        loop {
            (at, row) = states.pass_known_ascii(&language, text.as_bytes(), (at, row));
            let Some(character) = text[at..].chars().next() else { break };
            let start = at as u32;
            at += character.len_utf8();
            let token = language.token_of(character);
            let next = states.rows[row as usize + token as usize];
            if next != UNKNOWN {
                row = next;
                continue;
            }
            let lexeme = Lexeme { token, start, end: at as u32, gap: Gap::Glued };
            match self.learn_state(&mut states, row, lexeme)? {
                Some(next) => row = next,
                None => return Ok(()),
            }
        }
        states.load(row, &mut self.foci);
        self.graph_end = text.len() as u32;
        Ok(())
    }

    /// The row of the derivative by `lexeme`. If there is none, the parser is left before it.
    #[cold]
    fn learn_state(
        &mut self,
        states: &mut States,
        row: u32,
        lexeme: Lexeme,
    ) -> Result<Option<u32>, Halt> {
        states.load(row, &mut self.foci);
        self.graph_end = lexeme.start;
        let mark = self.zipper.mark();
        if self.derive_on_graph(lexeme) == Derived::Nothing {
            return Ok(None);
        }
        let Self { cache, zipper, foci, .. } = self;
        states.share_contexts(zipper, mark, foci);
        let next = states.row_of(foci);
        states.rows[row as usize + lexeme.token as usize] = next;

        // To start afresh takes time in the live contexts, which the tables must first outgrow.
        let room = TABLES.min(cache.limit) + zipper.context_count();
        let is_stale = states.memory() > room || cache.is_full(zipper.context_count());
        if is_stale {
            zipper.collect(Mark::default(), foci);
            *states = States::new(states.width);
            self.renew_cache_if_full();
        }
        self.check_budgets(lexeme)?;
        Ok(Some(if is_stale { states.row_of(&mut self.foci) } else { next }))
    }
}

impl States {
    fn new(width: usize) -> Self {
        Self {
            foci: Interner::new(),
            rows: Vec::new(),
            width,
            contexts: Interner::new(),
            context_ids: Vec::new(),
            words: Vec::new(),
        }
    }

    /// Takes the ASCII characters from `at` whose derivatives are known. Gives the offset and the
    /// row after them.
    #[inline]
    fn pass_known_ascii(
        &self,
        language: &Language,
        bytes: &[u8],
        (mut at, mut row): (usize, u32),
    ) -> (usize, u32) {
        while let Some(&byte) = bytes.get(at).filter(|byte| byte.is_ascii()) {
            match self.rows[row as usize + language.token_of(byte.into()) as usize] {
                UNKNOWN => break,
                next => (at, row) = (at + 1, next),
            }
        }
        (at, row)
    }

    fn row_of(&mut self, foci: &mut Vec<Focus>) -> u32 {
        self.spell(foci);
        let (state, is_new) = self.foci.intern(0, &self.words);
        if is_new {
            self.rows.resize(self.rows.len() + self.width, UNKNOWN);
        }
        state * self.width as u32
    }

    fn load(&self, row: u32, foci: &mut Vec<Focus>) {
        let words = self.foci.get(row / self.width as u32)[1..].chunks_exact(2);
        foci.clear();
        foci.extend(words.map(|it| Focus {
            frame: FrameId(it[0]),
            context: ContextId(it[1]),
            read: NIL,
        }));
    }

    /// Makes a set of `foci`, and writes it to `words`.
    fn spell(&mut self, foci: &mut Vec<Focus>) {
        foci.sort_unstable();
        foci.dedup_by_key(|focus| (focus.frame, focus.context));
        self.words.clear();
        self.words.extend(foci.iter().flat_map(|focus| [focus.frame.0, focus.context.0]));
    }

    /// Puts an equal older context, where there is one, in the place of each made since `mark`.
    fn share_contexts(&mut self, zipper: &mut Zipper, mark: Mark, foci: &mut [Focus]) {
        let first = ContextId::at(zipper.base().index() + mark.contexts);
        let made = zipper.split_off(mark);
        let mut moved = alloc::vec![ContextId::UNKNOWN; made.len()];
        let renamed = |focus: &Focus, moved: &[ContextId]| {
            let context = focus.context.since(first).map_or(focus.context, |it| moved[it]);
            Focus { context, ..*focus }
        };
        let callers_of = |index: usize, moved: &[ContextId]| -> Vec<Focus> {
            made[index].1.iter().map(|caller| renamed(caller, moved)).collect()
        };

        let mut has_progressed = true;
        while core::mem::take(&mut has_progressed) {
            for (index, &(calls, _)) in made.iter().enumerate() {
                if moved[index] != ContextId::UNKNOWN {
                    continue;
                }
                moved[index] = ITSELF;
                let mut callers = callers_of(index, &moved);
                let is_ready = callers.iter().all(|caller| caller.context != ContextId::UNKNOWN);
                moved[index] = if is_ready {
                    self.context(zipper, calls, &mut callers)
                } else {
                    ContextId::UNKNOWN
                };
                has_progressed |= is_ready;
            }
        }
        // Contexts that call each other come only of hidden left recursion, and are not shared.
        let tangled: Vec<usize> =
            (0..made.len()).filter(|&index| moved[index] == ContextId::UNKNOWN).collect();
        tangled.iter().for_each(|&index| moved[index] = zipper.open(made[index].0, 0));
        for index in tangled {
            zipper.close(moved[index], &callers_of(index, &moved));
        }
        foci.iter_mut().for_each(|focus| *focus = renamed(focus, &moved));
    }

    fn context(
        &mut self,
        zipper: &mut Zipper,
        calls: FrameId,
        callers: &mut Vec<Focus>,
    ) -> ContextId {
        self.spell(callers);
        let (index, is_new) = self.contexts.intern(calls.0, &self.words);
        if is_new {
            let id = zipper.open(calls, 0);
            callers.iter_mut().filter(|it| it.context == ITSELF).for_each(|it| it.context = id);
            zipper.close(id, callers);
            self.context_ids.push(id);
        }
        self.context_ids[index as usize]
    }

    fn memory(&self) -> usize {
        self.foci.memory()
            + self.contexts.memory()
            + heap_size(&self.rows)
            + heap_size(&self.context_ids)
    }
}
