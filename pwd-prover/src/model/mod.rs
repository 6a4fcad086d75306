//! A table as a plain context-free grammar, whose productions may ask what comes next.
//!
//! **Every tree of an input is a derivation here, and all are derivations of the same letters.** That
//! is all that a proof needs of the lexer: however it cuts a text, the readings share its tokens. The
//! model may have more derivations than the parser has trees, which costs only proofs.

mod facts;
mod letters;
mod patterns;
mod translate;

use pwd_core::bits::BitSet;
use pwd_core::table::{AlternativeId, RuleId};

pub(crate) use facts::{Facts, Weight};
pub(crate) use letters::Letters;
pub(crate) use translate::Obstacle;

/// A letter or a nonterminal: the letters come first.
pub(crate) type Symbol = u32;
/// An index into [`Model::productions`].
pub(crate) type ProductionId = u32;
/// An index into [`Model::slots`].
pub(crate) type SlotId = u32;
/// An index into [`Model::items`]. The next item of a production has the next id.
pub(crate) type ItemId = u32;

pub(crate) struct Model {
    pub letters: Letters,
    pub symbol_count: usize,
    /// The symbols that may fill each slot.
    pub slots: Vec<Vec<Symbol>>,
    pub productions: Vec<Production>,
    pub items: Vec<Item>,
    /// Each entry with its production, which ends in the end of the input.
    pub starts: Vec<(RuleId, ProductionId)>,
}

pub(crate) struct Production {
    pub yields: Symbol,
    pub slots: Vec<SlotId>,
    /// For a guard, which has no slots: the letters that may come next.
    pub only_before: Option<BitSet>,
    /// Of the productions of one symbol that match one text, those of the highest rank are kept.
    pub rank: i32,
    /// What it was made from. A pattern makes many.
    pub alternative: AlternativeId,
    pub first_item: ItemId,
}

/// A production, of which the slots before `dot` have been matched.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub production: ProductionId,
    pub dot: usize,
    pub next: Option<SlotId>,
}

impl Model {
    pub fn is_letter(&self, symbol: Symbol) -> bool {
        (symbol as usize) < self.letters.count()
    }

    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id as usize]
    }

    pub fn item(&self, id: ItemId) -> Item {
        self.items[id as usize]
    }

    /// The symbols that may come after the dot.
    pub fn awaited(&self, id: ItemId) -> &[Symbol] {
        self.item(id).next.map_or(&[], |slot| &self.slots[slot as usize])
    }

    /// The symbol that the item's production yields.
    pub fn goal(&self, id: ItemId) -> Symbol {
        self.production(self.item(id).production).yields
    }

    fn add_slot(&mut self, symbols: Vec<Symbol>) -> SlotId {
        self.slots.push(symbols);
        self.slots.len() as SlotId - 1
    }

    fn add_nonterminal(&mut self) -> Symbol {
        self.symbol_count += 1;
        self.symbol_count as Symbol - 1
    }

    fn add_production(
        &mut self,
        yields: Symbol,
        slots: Vec<SlotId>,
        alternative: AlternativeId,
    ) -> &mut Production {
        let (production, first_item) =
            (self.productions.len() as ProductionId, self.items.len() as ItemId);
        let item = |dot| Item { production, dot, next: slots.get(dot).copied() };
        self.items.extend((0..=slots.len()).map(item));
        let (only_before, rank) = (None, 0);
        self.productions.push(Production {
            yields,
            slots,
            only_before,
            rank,
            alternative,
            first_item,
        });
        &mut self.productions[production as usize]
    }
}

impl Production {
    pub fn last_item(&self) -> ItemId {
        self.first_item + self.slots.len() as ItemId
    }
}
