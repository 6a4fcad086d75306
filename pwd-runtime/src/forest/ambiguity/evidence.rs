//! Answers what advice on an ambiguity asks, from the forest.

use super::site::{Site, Way};
use crate::bits::BitSet;
use crate::engine::packed::{NIL, NodeId, SENT};
use crate::forest::view::View;
use crate::hash::Map;
use crate::table::{Alphabet, AlternativeId, Nonterminal, Role, RuleId, Table, TokenId, Written};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use pwd_core::advice::{Ban, Evidence, Phrase, PhraseId, Phrases};

pub(super) struct ForestEvidence<'a> {
    pub view: View<'a>,
    pub site: &'a Site,
    /// The frame node of the start alternative.
    pub root: NodeId,
    pub cyclic: &'a BitSet,
    pub is_sentence: &'a mut dyn FnMut(Table) -> bool,
}

impl Evidence for ForestEvidence<'_> {
    fn token(&self, index: usize) -> Option<TokenId> {
        self.view.forest.lexemes.get(index).map(|lexeme| lexeme.token)
    }

    fn quote(&self, tokens: Range<usize>) -> String {
        self.view.quote(self.view.span_of(tokens))
    }

    fn banned(&self, index: usize, _: bool) -> String {
        let (lexicon, lexeme) = (&self.view.table.lexicon, self.view.forest.lexemes[index]);
        match lexicon.alphabet {
            Alphabet::Characters => self.view.quote(lexeme.span()),
            _ => lexicon.tokens[lexeme.token as usize].spelling(),
        }
    }

    fn is_cyclic(&self, alternative: AlternativeId) -> bool {
        self.cyclic.contains(alternative)
    }

    fn under_references(&self, written: &Written) -> [Phrases<'_>; 2] {
        let above = self.references_to_site(written);
        self.site.ways.map(|way| phrases(self.view, &[&above[..], &[way]].concat(), self.site.rule))
    }

    fn whole_input(&self) -> Phrases<'_> {
        let (view, splits) = (self.view, self.view.forest.packs(self.root));
        let node = splits[0].right;
        let way = Way { node, reading: view.forest.packs(node)[0], fork: NIL };
        let mut phrases = phrases(view, &[way], view.nonterminal(node).rule);
        phrases.all.iter_mut().for_each(|phrase| phrase.is_disputed |= splits.len() > 1);
        phrases
    }

    fn survives(&mut self, ban: Ban, written: &Written) -> bool {
        (self.is_sentence)(ban.applied_to(self.view.table, written))
    }
}

impl ForestEvidence<'_> {
    /// The alternatives that are just a reference to the site's operator rule, outermost first.
    fn references_to_site(&self, written: &Written) -> Vec<Way> {
        let (view, forest) = (self.view, self.view.forest);
        let (mut above, mut inner) = (Vec::new(), self.site.ways[0].node);
        let is_operator = |node| {
            view.role(node) == Some(Role::Rule)
                && written.operator_rules.binary_search(&view.nonterminal(node).rule).is_ok()
        };
        while is_operator(inner) && above.len() < written.operator_rules.len() {
            let symbols =
                (0..forest.node_count() as NodeId).filter(|&it| !forest.node(it).is_frame());
            let mut ways = symbols
                .filter(|&it| forest.node(it).span() == forest.node(inner).span())
                .flat_map(|node| {
                    forest.packs(node).iter().map(move |&reading| Way { node, reading, fork: NIL })
                });
            let Some(outer) = ways.find(|Way { reading, .. }| {
                written.variants.get(&reading.right).is_some_and(|it| it.ends == [1])
                    && forest.packs(reading.left)[0].right == inner
            }) else {
                break;
            };
            above.insert(0, outer);
            inner = outer.node;
        }
        above
    }
}

/// The reading that begins with `ways`, each of which is the only child of the one before. Below them
/// it has the oldest packs.
pub(super) fn phrases<'a>(view: View<'a>, ways: &[Way], rule: RuleId) -> Phrases<'a> {
    // Each node that has been met, with the rule above it, and whether a phrase above it is disputed.
    let mut nodes = Vec::from([(ways[0].node, rule, false)]);
    let mut known: Map<NodeId, PhraseId> = Map::default();
    let mut all = Vec::new();
    while let Some(&(node, outer, is_disputed)) = nodes.get(all.len()) {
        let Nonterminal { rule, role, .. } = *view.nonterminal(node);
        let rule = if role == Role::Rule { rule } else { outer };
        let oldest = Way { node, reading: view.forest.packs(node)[0], fork: NIL };
        let Way { reading, fork, .. } = ways.get(all.len()).copied().unwrap_or(oldest);
        let mut is_disputed = is_disputed || view.forest.packs(node).len() > 1;
        let mut splits = Vec::new();
        let mut frame = reading.left;
        for _ in view.table.alternatives[reading.right as usize].slots() {
            let packs = view.forest.packs(frame);
            let split = packs[usize::from(frame == fork)];
            splits.push((view.tokens_before(view.forest.node(frame).end), split.right));
            (frame, is_disputed) = (split.left, is_disputed || packs.len() > 1);
        }
        let mut add = |child: NodeId| {
            nodes.push((child, rule, is_disputed));
            nodes.len() - 1
        };
        let slots = splits.into_iter().rev().map(|(end, child)| {
            let child = (child < SENT).then(|| match all.len() + 1 < ways.len() {
                true => add(child),
                false => *known.entry(child).or_insert_with(|| add(child)),
            });
            (end, child)
        });
        let (slots, span) = (slots.collect(), view.forest.node(node));
        let tokens = view.tokens_before(span.start)..view.tokens_before(span.end);
        all.push(Phrase { alternative: reading.right, rule, tokens, slots, is_disputed });
    }
    Phrases { table: view.table, all }
}
