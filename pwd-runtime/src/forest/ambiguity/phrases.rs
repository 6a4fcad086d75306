//! One reading in full, so that a cure can be tried on it.

use super::site::Way;
use crate::engine::packed::{NIL, NodeId, SENT};
use crate::forest::view::View;
use crate::hash::Map;
use crate::table::{AlternativeId, Nonterminal, Role, RuleId};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// An index into [`Phrases::all`].
pub(super) type PhraseId = usize;

/// A nonterminal of a reading. Its places are numbers of tokens.
pub(super) struct Phrase {
    pub node: NodeId,
    pub alternative: AlternativeId,
    /// The nearest rule at or above it.
    pub rule: RuleId,
    pub tokens: Range<usize>,
    /// For each slot, where it ends and what fills it, unless that is a token.
    pub slots: Vec<(usize, Option<PhraseId>)>,
    /// Whether the forest has another reading of it, or of a phrase above it.
    pub is_disputed: bool,
}

/// The top comes first, and each parent before its children, but for shared empty ones.
pub(super) struct Phrases<'a> {
    pub view: View<'a>,
    pub all: Vec<Phrase>,
}

impl Phrase {
    /// The tokens of these slots.
    pub fn tokens_of(&self, slots: Range<usize>) -> Range<usize> {
        let place =
            |slots: usize| slots.checked_sub(1).map_or(self.tokens.start, |it| self.slots[it].0);
        place(slots.start)..place(slots.end)
    }
}

impl<'a> Phrases<'a> {
    /// The reading that begins with `ways`, each of which is the only child of the one before. Below
    /// them it has the oldest packs.
    pub fn new(view: View<'a>, ways: &[Way], rule: RuleId) -> Self {
        let mut phrases = Self { view, all: Vec::new() };
        phrases.add(ways[0].node, rule, false);
        let mut known: Map<NodeId, PhraseId> = Map::default();
        let mut next = 0;
        while let Some(&Phrase { node, rule, is_disputed, .. }) = phrases.all.get(next) {
            let oldest = Way { node, reading: view.forest.packs(node)[0], fork: NIL };
            let Way { reading, fork, .. } = ways.get(next).copied().unwrap_or(oldest);
            let mut is_disputed = is_disputed || view.forest.packs(node).len() > 1;
            let mut splits = Vec::new();
            let mut frame = reading.left;
            for _ in view.table.alternatives[reading.right as usize].slots() {
                let packs = view.forest.packs(frame);
                let split = packs[usize::from(frame == fork)];
                splits.push((view.tokens_before(view.forest.node(frame).end), split.right));
                (frame, is_disputed) = (split.left, is_disputed || packs.len() > 1);
            }
            let slots = splits.into_iter().rev().map(|(end, child)| {
                let child = (child < SENT).then(|| match next + 1 < ways.len() {
                    true => phrases.add(child, rule, is_disputed),
                    false => {
                        *known.entry(child).or_insert_with(|| phrases.add(child, rule, is_disputed))
                    }
                });
                (end, child)
            });
            let slots = slots.collect();
            let phrase = &mut phrases.all[next];
            (phrase.alternative, phrase.slots, phrase.is_disputed) =
                (reading.right, slots, is_disputed);
            next += 1;
        }
        phrases
    }

    /// The oldest reading of the whole input. `root` is the frame node of the start alternative.
    pub fn of_input(view: View<'a>, root: NodeId) -> Self {
        let splits = view.forest.packs(root);
        let node = splits[0].right;
        let way = Way { node, reading: view.forest.packs(node)[0], fork: NIL };
        let mut phrases = Self::new(view, &[way], view.nonterminal(node).rule);
        phrases.all.iter_mut().for_each(|phrase| phrase.is_disputed |= splits.len() > 1);
        phrases
    }

    fn add(&mut self, node: NodeId, outer: RuleId, is_disputed: bool) -> PhraseId {
        let (view, span) = (self.view, self.view.forest.node(node));
        let Nonterminal { rule, role, .. } = *view.nonterminal(node);
        self.all.push(Phrase {
            node,
            alternative: NIL,
            rule: if role == Role::Rule { rule } else { outer },
            tokens: view.tokens_before(span.start)..view.tokens_before(span.end),
            slots: vec![],
            is_disputed,
        });
        self.all.len() - 1
    }

    pub fn nonterminal(&self, phrase: &Phrase) -> &'a Nonterminal {
        self.view.nonterminal(phrase.node)
    }
}
