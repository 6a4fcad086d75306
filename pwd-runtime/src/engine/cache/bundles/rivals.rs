//! Which of two readings of one text wins, where their alternatives alone can tell.

use crate::language::Language;
use crate::table::AlternativeId;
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
        let turns = |id: AlternativeId| language.table.alternatives[id as usize].order.turns_at(0);
        let (is_replaced, certainty) = match turns(own).zip(turns(rival)).find(|(a, b)| a != b) {
            Some((own, rival)) if own < rival => (false, self.certainty.max(Certainty::First)),
            Some(_) => (true, Certainty::First),
            // What beats the one with fewer turns beats both.
            None => (turns(rival).count() < turns(own).count(), Certainty::Doubtful),
        };
        *self = Self { alternative: Some(if is_replaced { rival } else { own }), certainty };
        is_replaced
    }
}
