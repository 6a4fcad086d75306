//! What a frame by itself makes of the next token, with every guard obeyed.

use super::frames::{Frames, body_of, rest_of};
use crate::analysis::Subset;
use crate::engine::ids::FrameId;
use crate::engine::lexeme::Lookahead;
use crate::hash::Map;
use crate::language::Language;
use crate::lexer::Terms;
use crate::room::heap_size;
use crate::table::{Alphabet, AlternativeId, Body, SymbolId};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

/// To list what can come next takes a view for every token, each as large as the grammar.
const MOST_BYTES_IN_VIEWS: usize = 16 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Outlook {
    /// Whether the frame can take the token, perhaps after empty matches.
    pub takes: bool,
    /// Whether a `!` or a `&` on the way names it.
    pub watches: bool,
    /// In [`Outlooks::finishes`]: the symbols that the frame can finish by empty matches.
    pub finishes: Range<u32>,
}

/// The grammar as it looks before one token: what can be empty there, and what can begin with it.
pub(crate) struct TokenView {
    pub nullable: Arc<Subset>,
    pub takes: Subset,
    watches: Subset,
}

#[derive(Default)]
pub(crate) struct Outlooks {
    pub finishes: Vec<SymbolId>,
    known: Map<(FrameId, Lookahead), Outlook>,
    views: Map<Lookahead, TokenView>,
    shared: Shared,
    bytes_in_views: usize,
}

/// What keeps the work for a view in proportion to the uses of its token, not to the grammar.
#[derive(Default)]
struct Shared {
    /// The guards and the patterns.
    tests: Option<Vec<AlternativeId>>,
    /// What can be empty, by the guards that fail. For most tokens they are the same.
    nullable: Map<Vec<AlternativeId>, Arc<Subset>>,
}

impl Outlooks {
    #[inline]
    pub fn of(&mut self, frames: &mut Frames, frame: FrameId, lookahead: Lookahead) -> Outlook {
        if !frames[frame].next.contains(lookahead.token) {
            return Outlook { takes: false, watches: false, finishes: 0..0 };
        }
        match self.known.get(&(frame, lookahead)) {
            Some(outlook) => outlook.clone(),
            None => self.learn(frames, frame, lookahead),
        }
    }

    pub fn view(&mut self, frames: &mut Frames, lookahead: Lookahead) -> &TokenView {
        if self.bytes_in_views > MOST_BYTES_IN_VIEWS {
            (self.views, self.shared, self.bytes_in_views) = Default::default();
        }
        self.views.entry(lookahead).or_insert_with(|| {
            let view =
                TokenView::new(&frames.language, &mut frames.terms, &mut self.shared, lookahead);
            self.bytes_in_views += 3 * (view.takes.symbols.memory() + view.takes.slots.memory());
            view
        })
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.finishes)
            + self.known.allocation_size()
            + self.views.allocation_size()
            + self.bytes_in_views
    }

    #[cold]
    fn learn(&mut self, frames: &mut Frames, frame: FrameId, lookahead: Lookahead) -> Outlook {
        let (mut takes, mut watches) = (false, false);
        let classes = frames.language.table.lexicon.class_count;
        let class = lookahead.token.checked_sub(1).filter(|&class| class < classes);
        let view = self.view(frames, lookahead);
        let mut finishes = Vec::new();
        for &residual in Arc::clone(&frames[frame].residuals).iter() {
            let can_finish = match body_of(&frames.language, residual) {
                Body::Pattern { .. } => {
                    takes |=
                        class.is_some_and(|it| frames.terms.derive(residual.at, it) != Terms::DEAD);
                    frames.terms.is_nullable(residual.at)
                }
                _ => rest_of(&frames.language, residual).iter().all(|&slot| {
                    takes |= view.takes.slots.contains(slot);
                    watches |= view.watches.slots.contains(slot);
                    view.nullable.slots.contains(slot)
                }),
            };
            let symbol = frames.language.table.alternatives[residual.alternative as usize].yields;
            if can_finish && !finishes.contains(&symbol) {
                finishes.push(symbol);
            }
        }
        let first = self.finishes.len() as u32;
        self.finishes.extend(finishes);
        let outlook = Outlook { takes, watches, finishes: first..self.finishes.len() as u32 };
        self.known.insert((frame, lookahead), outlook.clone());
        outlook
    }
}

impl TokenView {
    fn new(
        language: &Language,
        terms: &mut Terms,
        shared: &mut Shared,
        Lookahead { token, gap }: Lookahead,
    ) -> Self {
        let Language { table, analysis, .. } = language;
        let body = |id: AlternativeId| &table.alternatives[id as usize].body;
        let tests = shared.tests.get_or_insert_with(|| {
            let all = 0..table.alternatives.len() as AlternativeId;
            all.filter(|&id| !matches!(body(id), Body::Slots(_))).collect()
        });
        let fails =
            |&id: &AlternativeId| matches!(body(id), Body::Guard(it) if !it.passes(token, gap));
        let nullable = shared.nullable.entry(tests.iter().copied().filter(fails).collect());
        let nullable = Arc::clone(nullable.or_insert_with(|| {
            Arc::new(analysis.uses.nullable(table, terms, |it| it.passes(token, gap)).0)
        }));
        let (mut takers, mut watchers) = (alloc::vec![token], Vec::new());
        let class = token.checked_sub(1).filter(|&class| class < table.lexicon.class_count);
        for alternative in tests.iter().map(|&id| &table.alternatives[id as usize]) {
            match (&alternative.body, class) {
                (Body::Pattern { pattern, .. }, Some(class)) => {
                    let term = terms.of(&table.lexicon, *pattern);
                    if terms.derive(term, class) != Terms::DEAD {
                        takers.push(alternative.yields);
                    }
                }
                (Body::Guard(guard), _)
                    if table.lexicon.alphabet != Alphabet::Characters
                        && guard.watched(&table.lexicon).any(|it| it == token) =>
                {
                    watchers.push(alternative.yields);
                }
                _ => {}
            }
        }
        let takes = beginning_with(language, &nullable, takers);
        Self { takes, watches: beginning_with(language, &nullable, watchers), nullable }
    }
}

/// All that can begin with one of `symbols`, after nothing but what is `nullable`.
fn beginning_with(language: &Language, nullable: &Subset, mut symbols: Vec<SymbolId>) -> Subset {
    let Language { table, analysis, .. } = language;
    let mut marks = Subset::none(table);
    while let Some(symbol) = symbols.pop() {
        if !marks.symbols.insert(symbol) {
            continue;
        }
        for &slot in
            analysis.uses.slots[symbol as usize].iter().filter(|&&it| marks.slots.insert(it))
        {
            for &(id, position) in &analysis.uses.places[slot as usize] {
                let alternative = &table.alternatives[id as usize];
                let before = &alternative.slots()[..position as usize];
                if before.iter().all(|&slot| nullable.slots.contains(slot))
                    && analysis.alternatives_of[alternative.yields as usize]
                        .binary_search(&id)
                        .is_ok()
                {
                    symbols.push(alternative.yields);
                }
            }
        }
    }
    marks
}
