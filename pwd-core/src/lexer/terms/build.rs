//! The constructors of terms, which keep them in normal form.

use super::{
    CLASSES, COMPLEMENT, INTERSECTION, Language, Node, REPEAT, SEQUENCE, Terms, UNION, bit,
};
use crate::table::ClassId;

impl Terms {
    pub(super) fn intern(&mut self, tag: u32, operands: &[u32], language: Language) -> u32 {
        let (term, is_new) = self.nodes.intern(tag, operands);
        if is_new {
            self.languages.push(language);
            self.ranges.push(self.measure(term));
            self.firsts.push(self.first_classes(term));
        }
        term
    }

    fn first_classes(&self, term: u32) -> u64 {
        let of = |term: &u32| self.firsts[*term as usize];
        match self.node(term) {
            Node::Classes(classes) => classes.iter().fold(0, |all, &class| all | bit(class)),
            Node::Sequence { head, tail } if self.is_nullable(head) => of(&head) | of(&tail),
            Node::Sequence { head: first, .. } | Node::Repeat { body: first, .. } => of(&first),
            Node::Union(members) => members.iter().fold(0, |all, member| all | of(member)),
            Node::Intersection(members) => members.iter().fold(!0, |all, member| all & of(member)),
            Node::Complement(_) | Node::Race(_) => !0,
        }
    }

    pub(super) fn classes(&mut self, classes: &[ClassId]) -> u32 {
        self.intern(CLASSES, classes, Language::Inhabited)
    }

    pub(super) fn sequence(&mut self, head: u32, tail: u32) -> u32 {
        match (head, tail) {
            (Self::DEAD, _) | (_, Self::DEAD) => Self::DEAD,
            (Self::EMPTY, other) | (other, Self::EMPTY) => other,
            _ => self.intern(SEQUENCE, &[head, tail], self.language(head).min(self.language(tail))),
        }
    }

    pub(super) fn complement(&mut self, inner: u32) -> u32 {
        if let Node::Complement(term) = self.node(inner) {
            return term;
        }
        let language = if self.is_nullable(inner) { Language::Unknown } else { Language::Nullable };
        self.intern(COMPLEMENT, &[inner], language)
    }

    pub(super) fn repeat(&mut self, body: u32, min: u32, max: Option<u32>) -> u32 {
        if max.is_some_and(|max| max < min) || (body == Self::DEAD && min > 0) {
            return Self::DEAD;
        }
        if max == Some(0) || body == Self::DEAD || body == Self::EMPTY {
            return Self::EMPTY;
        }
        // The derivative of a repetition is only right if a nullable body need not be counted.
        let min = if self.is_nullable(body) { 0 } else { min };
        let language = if min == 0 { Language::Nullable } else { self.language(body) };
        match (self.node(body), max) {
            (Node::Repeat { min: 0, max: None, .. }, _) => body,
            (_, _) if body == Self::ANYTHING || (min, max) == (1, Some(1)) => body,
            (Node::Classes(all), None) if min == 0 && all.len() == self.class_count as usize => {
                Self::ANYTHING
            }
            (_, Some(max)) => self.intern(REPEAT, &[body, min, max], language),
            (_, None) => self.intern(REPEAT, &[body, min], language),
        }
    }

    /// What both terms match; [`DEAD`](Self::DEAD) if that is nothing, unless it is too costly to prove.
    pub fn both(&mut self, first: u32, second: u32) -> u32 {
        let both = self.combine(INTERSECTION, 2, |_, index| [first, second][index]);
        self.dead_if_empty(both)
    }

    /// What `first` matches and `second` does not, as [`both`](Self::both).
    pub fn except(&mut self, first: u32, second: u32) -> u32 {
        let others = self.complement(second);
        self.both(first, others)
    }

    /// The union or intersection, by `tag`, of `count` operands.
    pub(super) fn combine(
        &mut self,
        tag: u32,
        count: usize,
        mut operand: impl FnMut(&mut Self, usize) -> u32,
    ) -> u32 {
        let base = self.operands.len();
        for index in 0..count {
            let term = operand(self, index);
            self.push_operand(tag, term);
        }
        self.close(tag, base)
    }

    pub(super) fn push_operand(&mut self, tag: u32, term: u32) {
        let words = self.nodes.get(term);
        if words[0] == tag {
            self.operands.extend_from_slice(&words[1..]);
        } else if term != neutral_and_absorbing(tag).0 {
            self.operands.push(term);
        }
    }

    /// Pops the operands from `base` on, and gives their union or intersection.
    pub(super) fn close(&mut self, tag: u32, base: usize) -> u32 {
        let mut stack = core::mem::take(&mut self.operands);
        let (neutral, absorbing) = neutral_and_absorbing(tag);
        let members = sort_without_repeats(&mut stack[base..]);
        let uncovered = if tag == UNION { self.without_covered(members) } else { None };
        let term = match uncovered.as_deref().unwrap_or(members) {
            [] => neutral,
            &[only] => only,
            members if members[0] == absorbing || self.has_opposites(members) => absorbing,
            members => {
                let languages = members.iter().map(|&member| self.language(member));
                let language = match tag {
                    UNION => languages.max(),
                    _ => languages.min().filter(|&least| least == Language::Nullable),
                };
                self.intern(tag, members, language.unwrap_or(Language::Unknown))
            }
        };
        stack.truncate(base);
        self.operands = stack;
        term
    }

    /// Whether the sorted `members` hold a term and its complement.
    fn has_opposites(&self, members: &[u32]) -> bool {
        members.iter().any(|&member| {
            matches!(self.node(member), Node::Complement(inner) if members.binary_search(&inner).is_ok())
        })
    }
}

fn neutral_and_absorbing(tag: u32) -> (u32, u32) {
    if tag == UNION { (Terms::DEAD, Terms::ANYTHING) } else { (Terms::ANYTHING, Terms::DEAD) }
}

fn sort_without_repeats(terms: &mut [u32]) -> &[u32] {
    terms.sort_unstable();
    let mut kept = 0;
    for index in 0..terms.len() {
        if kept == 0 || terms[kept - 1] != terms[index] {
            terms[kept] = terms[index];
            kept += 1;
        }
    }
    &terms[..kept]
}
