//! Decides whether a term matches anything at all.
//!
//! Without intersection and complement only `DEAD` is empty. With them, it takes a search for a
//! nullable derivative, which can be exponential. So searches draw on a credit that each new
//! question tops up a little, and a term that exhausts it is taken to be inhabited.

use alloc::vec;
use alloc::vec::Vec;

use super::{Node, Terms};
use crate::hash::{Map, Set};
use crate::table::ClassId;

pub(super) const FULL_CREDIT: u32 = 20_000;
const CREDIT_PER_SEARCH: u32 = 32;

/// What is known of a term's language. A sequence has the least of its parts, a union the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Language {
    Empty,
    Unknown,
    Inhabited,
    Nullable,
}

impl Terms {
    #[inline]
    pub(super) fn language(&self, term: u32) -> Language {
        self.languages[term as usize]
    }

    #[inline]
    pub(super) fn dead_if_empty(&mut self, term: u32) -> u32 {
        if self.is_inhabited(term) { term } else { Self::DEAD }
    }

    /// Whether `term` matches some text that is not empty.
    pub fn can_go_on(&mut self, term: u32) -> bool {
        if let Node::Race(_) = self.node(term) {
            return true;
        }
        if term == Self::EMPTY || !self.is_nullable(term) {
            return term != Self::EMPTY && self.is_inhabited(term);
        }
        self.distinct_classes(term).into_iter().any(|class| self.derive(term, class) != Self::DEAD)
    }

    #[inline]
    fn is_inhabited(&mut self, term: u32) -> bool {
        if self.language(term) == Language::Unknown {
            self.decide(term);
        }
        self.language(term) != Language::Empty
    }

    fn decide(&mut self, term: u32) {
        let is_inhabited = match self.node(term) {
            Node::Classes(classes) => !classes.is_empty(),
            Node::Sequence { .. } => return self.decide_sequence(term),
            Node::Union(members) => {
                (0..members.len()).any(|index| self.is_inhabited(self.members(term)[index]))
            }
            Node::Race(_) => true,
            Node::Repeat { body, .. } => self.is_inhabited(body),
            Node::Intersection(_) | Node::Complement(_) => self.search(term),
        };
        self.record(term, is_inhabited);
    }

    fn decide_sequence(&mut self, mut term: u32) {
        let mut chain = Vec::new();
        while let (Node::Sequence { head, tail }, Language::Unknown) =
            (self.node(term), self.language(term))
        {
            chain.push((term, head));
            term = tail;
        }
        let mut is_inhabited = self.is_inhabited(term);
        for (link, head) in chain.into_iter().rev() {
            is_inhabited = is_inhabited && self.is_inhabited(head);
            self.record(link, is_inhabited);
        }
    }

    fn record(&mut self, term: u32, is_inhabited: bool) {
        self.languages[term as usize] =
            if is_inhabited { Language::Inhabited } else { Language::Empty };
    }

    /// Looks, breadth first, for a derivative of `root` that is known to be inhabited.
    fn search(&mut self, root: u32) -> bool {
        self.credit = FULL_CREDIT.min(self.credit + CREDIT_PER_SEARCH);
        // Each term with the index of the one that it was derived from.
        let mut queue = vec![(root, 0)];
        let mut seen = Set::from_iter([root]);
        let mut index = 0;
        while let Some(&(term, _)) = queue.get(index) {
            for class in self.distinct_classes(term) {
                let next = self.derivative(term, class);
                self.credit = self.credit.saturating_sub(1);
                if self.credit == 0 || self.language(next) >= Language::Inhabited {
                    while index != 0 {
                        self.record(queue[index].0, true);
                        index = queue[index].1;
                    }
                    return true;
                }
                if self.language(next) == Language::Unknown && seen.insert(next) {
                    queue.push((next, index));
                }
            }
            index += 1;
        }
        queue.into_iter().for_each(|(term, _)| self.record(term, false));
        false
    }

    /// One class for each group of classes that the start of `term` does not tell apart.
    fn distinct_classes(&self, term: u32) -> Vec<ClassId> {
        let mut groups = vec![0; self.class_count as usize];
        let mut splits = Map::default();
        let mut pending = vec![term];
        let mut seen = Set::default();
        while let Some(term) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            match self.node(term) {
                Node::Classes(classes) => {
                    for &class in classes {
                        let fresh = splits.len() + 1;
                        let group = &mut groups[class as usize];
                        *group = *splits.entry((term, *group)).or_insert(fresh);
                    }
                }
                Node::Race(_) => return (0..self.class_count).collect(),
                Node::Sequence { head, tail } if self.is_nullable(head) => {
                    pending.extend([head, tail]);
                }
                Node::Union(members) | Node::Intersection(members) => pending.extend(members),
                Node::Sequence { head: inner, .. }
                | Node::Complement(inner)
                | Node::Repeat { body: inner, .. } => pending.push(inner),
            }
        }
        let mut is_taken = vec![false; splits.len() + 1];
        (0..self.class_count)
            .filter(|&class| !core::mem::replace(&mut is_taken[groups[class as usize]], true))
            .collect()
    }
}
