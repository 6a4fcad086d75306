//! Which of two readings of one text wins, where their alternatives alone can tell.

use crate::language::Language;
use crate::table::{Alternative, AlternativeId};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// How a reading stands to the others that it was merged with. Each is weaker than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// There are none, or they lost to a `#[prefer]`.
    Only,
    /// It comes first in the order of `ordered`.
    First,
    /// Only a forest can tell.
    Doubtful,
}

/// The best so far of some readings that begin and end at the same places.
#[derive(Clone, Copy, Debug)]
pub(super) struct Best {
    /// Unknown for a reading that was reduced before the bundle was made.
    pub alternative: Option<AlternativeId>,
    pub certainty: Certainty,
}

impl Best {
    /// Meets another reading of the same symbol, and says whether that takes its place.
    pub fn meet_reading(&mut self, language: &Language, rival: AlternativeId) -> bool {
        let analysis = &language.analysis;
        let own = self.alternative.filter(|_| !analysis.has_cycles);
        let rank = |id: AlternativeId| analysis.ranks[id as usize];
        match own.map(|own| rank(rival).cmp(&rank(own))) {
            Some(Ordering::Less) => false,
            Some(Ordering::Greater) => {
                *self = Self { alternative: Some(rival), certainty: Certainty::Only };
                true
            }
            _ => self.meet(language, Some(rival)),
        }
    }

    /// The same by order alone, for a rival that may be of another symbol.
    pub fn meet(&mut self, language: &Language, rival: Option<AlternativeId>) -> bool {
        // In a cycle, the rival may be made of the reading that it would replace.
        let (Some(own), Some(rival), false) =
            (self.alternative, rival, language.analysis.has_cycles)
        else {
            *self = Self { alternative: None, certainty: Certainty::Doubtful };
            return false;
        };
        let [own_turns, rival_turns] = [own, rival].map(|id| opening(language, id));
        let (is_replaced, certainty) =
            match own_turns.iter().zip(&rival_turns).find(|(a, b)| a != b) {
                Some((own, rival)) if own < rival => (false, self.certainty.max(Certainty::First)),
                Some(_) => (true, Certainty::First),
                // What beats the one with fewer turns beats both.
                None => (rival_turns.len() < own_turns.len(), Certainty::Doubtful),
            };
        *self = Self { alternative: Some(if is_replaced { rival } else { own }), certainty };
        is_replaced
    }
}

/// The turns with which every reading of an alternative begins: its own, and then those that all
/// readings of its first child share. So in `x* y`, having an `x` can beat having none.
fn opening(Language { table, analysis, .. }: &Language, id: AlternativeId) -> Vec<u32> {
    let own = |alternative: &Alternative| Vec::from_iter(alternative.order.turns_at(0));
    let first_child = |alternative: &Alternative| {
        let slot = *alternative.slots().first()?;
        // An empty list is ranked by a rule of its own.
        match table.slots[slot as usize].symbols[..] {
            [symbol] if !analysis.nullable_slots.contains(slot) => Some(symbol),
            _ => None,
        }
    };
    let alternative = &table.alternatives[id as usize];
    let mut turns = own(alternative);
    if let Some(child) = first_child(alternative) {
        let ways = analysis.alternatives_of[child as usize].iter();
        // Left recursion that takes no turn first begins as one of the other ways does.
        let openings = ways.map(|&way| &table.alternatives[way as usize]).filter_map(|way| {
            Some(own(way)).filter(|turns| !turns.is_empty() || first_child(way) != Some(child))
        });
        let shared = openings.reduce(|mut shared, other| {
            shared.truncate(shared.iter().zip(&other).take_while(|(a, b)| a == b).count());
            shared
        });
        turns.extend(shared.unwrap_or_default());
    }
    turns
}
