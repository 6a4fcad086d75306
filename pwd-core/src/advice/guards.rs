//! Finds the places where a `!` would rule out one reading and spare the other.

use super::Evidence;
use super::phrases::{Phrase, Phrases};
use crate::hash::{Map, Set};
use crate::table::{
    Alternative, AlternativeId, Body, Form, Guard, Nonterminal, Order, Role, RuleId, Slot, Table,
    TokenId, Variant, Written,
};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// A `!token` after an item of a written alternative.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ban {
    pub written: u32,
    pub item: usize,
    /// Whether the item is an option, and the ban holds only where that is absent.
    pub if_absent: bool,
    pub token: TokenId,
}

/// A ban, and where it strikes the reading that it rules out.
pub(super) struct Proposal {
    pub ban: Ban,
    /// The index of the reading that it spares.
    pub spares: usize,
    pub rule: RuleId,
    pub matched: Range<usize>,
    /// The index of the banned token.
    pub at: usize,
}

/// The end of an item in a reading.
struct Gap<'p> {
    phrase: &'p Phrase,
    variant: &'p Variant,
    ban: Ban,
    at: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Item,
    Group,
    Rule,
}

/// What a reading has, for the other to be held against.
struct Survey<'p> {
    gaps: Vec<Gap<'p>>,
    bans: Set<Ban>,
    /// What its phrases and items match, each with the most that it is.
    spans: Map<Range<usize>, Standing>,
    /// All its phrases but the top. If that is the longer one, a rank settles it with no loss.
    by_start: Map<usize, Vec<&'p Phrase>>,
}

impl Gap<'_> {
    fn tokens_of(&self, item: usize) -> Range<usize> {
        self.phrase.tokens_of(self.variant.slots_of(item))
    }
}

impl<'p> Survey<'p> {
    fn new(written: &'p Written, reading: &'p Phrases<'_>, evidence: &dyn Evidence) -> Self {
        let (gaps, bans, spans, by_start) = Default::default();
        let mut survey = Self { gaps, bans, spans, by_start };
        for phrase in &reading.all[1..] {
            survey.by_start.entry(phrase.tokens.start).or_default().push(phrase);
        }
        for phrase in &reading.all {
            let is_rule = reading.is_rule(phrase);
            let standing = survey.spans.entry(phrase.tokens.clone()).or_insert(Standing::Item);
            *standing = (*standing).max(if is_rule { Standing::Rule } else { Standing::Group });
            let Some(variant) = written.variants.get(&phrase.alternative) else { continue };
            for (item, it) in
                written.alternatives[variant.written as usize].items.iter().enumerate()
            {
                let tokens = phrase.tokens_of(variant.slots_of(item));
                survey.spans.entry(tokens.clone()).or_insert(Standing::Item);
                let Some(token) = evidence.token(tokens.end) else { continue };
                let if_absent = it.form == Form::Optional && variant.slots_of(item).is_empty();
                let ban = Ban { written: variant.written, item, if_absent, token };
                survey.bans.extend([ban, Ban { if_absent: false, ..ban }]);
                survey.gaps.push(Gap { phrase, variant, ban, at: tokens.end });
            }
        }
        survey
    }

    /// Whether it has a phrase that begins as `short` does, and goes on where that ends.
    fn carries_on(&self, short: &Phrase) -> bool {
        let ends = |phrase: &'_ Phrase| -> Vec<usize> {
            let ends = phrase.slots.iter().map(|it| it.0);
            ends.filter(|&end| end < short.tokens.end).collect()
        };
        // If both readings have its last child, and the longer phrase has put that inside another
        // child, two operators compete for an operand.
        let last = short.tokens_of(short.slots.len().saturating_sub(1)..short.slots.len());
        let is_operand = self.spans.get(&last) == Some(&Standing::Rule);
        let mut rivals = self.by_start.get(&short.tokens.start).into_iter().flatten();
        rivals.any(|long| {
            long.rule == short.rule
                && long.tokens.end > short.tokens.end
                && ends(long) == ends(short)
                && (!is_operand || long.slots.iter().any(|it| it.0 == short.tokens.end))
        })
    }
}

/// The bans that rule out just one of `readings`, the most natural first.
///
/// A ban is proposed only where an item can end or go on. Anywhere else, it would take more
/// sentences out of the language than readings out of the forest.
pub(super) fn proposals(
    written: &Written,
    readings: &[Phrases<'_>; 2],
    evidence: &dyn Evidence,
) -> Vec<Proposal> {
    let surveys = readings.each_ref().map(|reading| Survey::new(written, reading, evidence));
    let end = readings[0].all[0].tokens.end;
    let mut found = Vec::new();
    for spares in [0, 1] {
        let (kept, lost) = (&surveys[spares], &surveys[1 - spares]);
        let kept_alternatives: Set<u32> = kept.gaps.iter().map(|it| it.ban.written).collect();
        for gap in lost.gaps.iter().filter(|it| it.at < end && !kept.bans.contains(&it.ban)) {
            let Gap { phrase, ban, at, .. } = *gap;
            let items = &written.alternatives[ban.written as usize].items;
            let is_own = |item: usize| !kept.spans.contains_key(&gap.tokens_of(item));
            let is_last = ban.item + 1 == items.len();
            let is_natural = if is_last {
                kept.spans.get(&phrase.tokens) < Some(&Standing::Group) && kept.carries_on(phrase)
            } else {
                items[ban.item..=ban.item + 1].iter().all(|it| it.form != Form::Fixed)
                    && (is_own(ban.item) || is_own(ban.item + 1))
            };
            if is_natural {
                let (rule, matched) = (phrase.rule, phrase.tokens.clone());
                let rank = (!is_last, kept_alternatives.contains(&ban.written), at, !ban.if_absent);
                found.push((rank, Proposal { ban, spares, rule, matched, at }));
            }
        }
    }
    found.sort_by_key(|it| it.0);
    let mut seen = Set::default();
    found.into_iter().map(|it| it.1).filter(|it| seen.insert(it.ban)).collect()
}

impl Ban {
    /// The alternatives of `table` that it goes into, each with the number of slots before it.
    pub fn places<'a>(
        self,
        table: &'a Table,
        written: &'a Written,
    ) -> impl Iterator<Item = (AlternativeId, usize)> + 'a {
        let variants = written.variants.iter().filter(move |it| it.1.written == self.written);
        variants.filter_map(move |(&id, variant)| {
            let own = variant.slots_of(self.item);
            let has_slots = matches!(table.alternatives[id as usize].body, Body::Slots(_));
            (has_slots && (own.is_empty() || !self.if_absent)).then_some((id, own.end))
        })
    }

    /// `table`, with this ban written into it.
    pub fn applied_to(self, original: &Table, written: &Written) -> Table {
        let mut table = original.clone();
        let (symbol, slot) = (table.symbol_count() as u32, table.slots.len() as u32);
        table.nonterminals.push(Nonterminal { rule: 0, role: Role::Group, whole: symbol });
        table.slots.push(Slot { symbols: vec![symbol], name: None, joins: false });
        table.alternatives.push(Alternative {
            yields: symbol,
            body: Body::Guard(Guard::Not(vec![self.token])),
            rank: 0,
            order: Order::NONE,
            height: 0,
            height_over_first: 0,
        });
        for (id, index) in self.places(original, written) {
            if let Body::Slots(slots) = &mut table.alternatives[id as usize].body {
                slots.insert(index, slot);
            }
        }
        table
    }
}
