//! Recognition with no lexer, where whole derivatives are remembered.
//!
//! Such grammars fork at most characters, and often never return to the stack: in `ws "[" ws`
//! beside another `ws`, the array may begin at any space. But with no forest to keep, a context is
//! only a language. So equal contexts are made once, a derivative is named by its set of foci, and
//! to derive one that has been seen before is one look-up.

use super::zipper::Mark;
use super::{Automaton, ContextId, Focus, Goal, Halt, Lexeme, Parser, Zipper, heap_size};
use crate::forest::packed::NIL;
use crate::interner::Interner;
use crate::table::Alphabet;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// Remembering begins once this many characters, and one in [`SHARE`], were taken on the graph.
const WARM_UP: u64 = 64;
const SHARE: u64 = 32;
/// The most bytes that the tables may hold, unless the cache's limit is lower.
const TABLES: usize = 16 << 20;

const UNKNOWN: u32 = u32::MAX;
/// As the context of a caller: the very context that it calls.
const ITSELF: ContextId = ContextId::MAX - 1;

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
            && self.language().table.lexicon.alphabet == Alphabet::Characters
    }

    /// Takes characters on the graph, up to the end of `text` or the first that is rejected.
    pub(super) fn read_by_states(&mut self, text: &str) -> Result<(), Halt> {
        let language = Arc::clone(self.language());
        let mut states = States::new(language.table.token_count());
        let (from, mut row) = (self.graph_end as usize, states.row_of(&mut self.foci));
        for (offset, character) in text[from..].char_indices() {
            let token = language.token_of(character);
            let next = states.rows[row as usize + token as usize];
            if next != UNKNOWN {
                row = next;
                continue;
            }
            let start = (from + offset) as u32;
            let lexeme =
                Lexeme { token, start, end: start + character.len_utf8() as u32, glued: true };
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
        let Self { automaton, zipper, graph, foci, spare_foci, .. } = self;
        states.load(row, foci);
        self.graph_end = lexeme.start;
        let mark = zipper.mark();
        spare_foci.clear();
        graph.settle(automaton, zipper, (foci, lexeme.start), lexeme);
        graph.shift(automaton, zipper, lexeme, spare_foci);
        self.statistics.graph_tokens += 1;
        self.statistics.graph_steps += core::mem::take(&mut graph.work);
        if spare_foci.is_empty() {
            zipper.cut_back(mark);
            return Ok(None);
        }
        core::mem::swap(foci, spare_foci);
        states.share_contexts(zipper, mark, foci);
        let next = states.row_of(foci);
        states.rows[row as usize + lexeme.token as usize] = next;

        // To start afresh takes time in the live contexts, which the tables must first outgrow.
        let room = TABLES.min(Automaton::limit_under(self.limits)) + zipper.context_count();
        let is_stale = states.memory() > room || automaton.is_full(zipper);
        if is_stale {
            zipper.collect(Mark::default(), foci);
            *states = States::new(states.width);
            self.renew_automaton_if_full();
        }
        self.check_memory(lexeme)?;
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
        foci.extend(words.map(|it| Focus { frame: it[0], context: it[1], read: NIL }));
    }

    /// Makes a set of `foci`, and writes it to `words`.
    fn spell(&mut self, foci: &mut Vec<Focus>) {
        foci.sort_unstable();
        foci.dedup_by_key(|focus| (focus.frame, focus.context));
        self.words.clear();
        self.words.extend(foci.iter().flat_map(|focus| [focus.frame, focus.context]));
    }

    /// Puts an equal older context, where there is one, in the place of each made since `mark`.
    fn share_contexts(&mut self, zipper: &mut Zipper, mark: Mark, foci: &mut [Focus]) {
        let first = zipper.base() + mark.contexts as ContextId;
        let made = zipper.contexts.split_off(mark.contexts);
        let all_callers = zipper.callers.split_off(mark.callers);
        let mut moved = alloc::vec![UNKNOWN; made.len()];
        let renamed = |focus: &Focus, moved: &[ContextId]| {
            let context =
                focus.context.checked_sub(first).map_or(focus.context, |it| moved[it as usize]);
            Focus { context, ..*focus }
        };
        let mut callers = Vec::new();
        let load_callers = |index: usize, moved: &[ContextId], callers: &mut Vec<Focus>| {
            let range = made[index].callers.start as usize - mark.callers
                ..made[index].callers.end as usize - mark.callers;
            callers.clear();
            callers.extend(all_callers[range].iter().map(|caller| renamed(caller, moved)));
        };

        let mut has_progressed = true;
        while core::mem::take(&mut has_progressed) {
            for (index, context) in made.iter().enumerate() {
                if moved[index] != UNKNOWN {
                    continue;
                }
                moved[index] = ITSELF;
                load_callers(index, &moved, &mut callers);
                let is_ready = callers.iter().all(|caller| caller.context != UNKNOWN);
                moved[index] = if is_ready {
                    self.context(zipper, context.calls, &mut callers)
                } else {
                    UNKNOWN
                };
                has_progressed |= is_ready;
            }
        }
        // Contexts that call each other come only of hidden left recursion, and are not shared.
        let tangled: Vec<usize> =
            (0..made.len()).filter(|&index| moved[index] == UNKNOWN).collect();
        tangled.iter().for_each(|&index| moved[index] = zipper.open(made[index].calls, 0));
        for index in tangled {
            load_callers(index, &moved, &mut callers);
            zipper.close(moved[index], &callers);
        }
        foci.iter_mut().for_each(|focus| *focus = renamed(focus, &moved));
    }

    fn context(&mut self, zipper: &mut Zipper, calls: u32, callers: &mut Vec<Focus>) -> ContextId {
        self.spell(callers);
        let (index, is_new) = self.contexts.intern(calls, &self.words);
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
