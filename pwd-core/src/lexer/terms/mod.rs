//! Regular expressions over classes of characters, and their derivatives (Brzozowski 1964).
//!
//! Equal terms have one id, and unions and intersections are flat, sorted and free of repeats, so a
//! term has finitely many derivatives. A sequence is a chain that is walked in a loop: recursion
//! follows only the nesting of a pattern.

mod build;
mod emptiness;
mod race;
mod ranges;

use alloc::vec::Vec;

use super::fingerprint::Fingerprint;
use crate::hash::Map;
use crate::interner::Interner;
use crate::table::{ClassId, Lexicon, Pattern, PatternId};
use emptiness::{FULL_CREDIT, Language};
use race::Threads;
use ranges::Ranges;

/// The terms of one lexicon. A term is a `u32`.
#[derive(Clone, Debug)]
pub struct Terms {
    /// Each term as a tag and its operands.
    nodes: Interner,
    languages: Vec<Language>,
    ranges: Vec<Ranges>,
    /// For each term, the [`bit`] of every class that it may begin with.
    firsts: Vec<u64>,
    /// Those of the first terms. Most texts never need one.
    fingerprints: Vec<Fingerprint>,
    /// The terms of the lexicon's first patterns.
    patterns: Vec<u32>,
    derivatives: Map<(u32, ClassId), u32>,
    /// A stack of the operands of unions and intersections that are being built.
    operands: Vec<u32>,
    threads: Threads,
    class_count: u32,
    /// How many derivatives may still be spent on proving languages empty.
    credit: u32,
}

/// A term, read from its words.
#[derive(Clone, Copy)]
enum Node<'a> {
    Classes(&'a [ClassId]),
    Sequence {
        head: u32,
        tail: u32,
    },
    Union(&'a [u32]),
    Intersection(&'a [u32]),
    Complement(u32),
    Repeat {
        body: u32,
        min: u32,
        max: Option<u32>,
    },
    /// Its words are no terms: only `race` reads them.
    Race(&'a [u32]),
}

const CLASSES: u32 = 0;
const SEQUENCE: u32 = 1;
const UNION: u32 = 2;
const INTERSECTION: u32 = 3;
const COMPLEMENT: u32 = 4;
const REPEAT: u32 = 5;
const RACE: u32 = 6;

/// Stands for `class` in a word that holds a set of classes, or a few more.
#[inline]
fn bit(class: ClassId) -> u64 {
    1 << (class % 64)
}

impl Terms {
    /// Matches nothing.
    pub const DEAD: u32 = 0;
    /// Matches every text.
    pub const ANYTHING: u32 = 1;
    /// Matches only the empty text.
    pub const EMPTY: u32 = 2;

    pub fn new(lexicon: &Lexicon) -> Self {
        Self::with_credit(lexicon.class_count, Threads::new(&lexicon.patterns), FULL_CREDIT)
    }

    /// No terms, for the same lexicon: where to [`import`](Self::import) those still needed.
    #[must_use]
    pub fn successor(&self) -> Self {
        Self::with_credit(self.class_count, self.threads.successor(), self.credit)
    }

    fn with_credit(class_count: u32, threads: Threads, credit: u32) -> Self {
        let mut terms = Self {
            nodes: Interner::new(),
            languages: Vec::new(),
            ranges: Vec::new(),
            firsts: Vec::new(),
            fingerprints: Vec::new(),
            patterns: Vec::new(),
            derivatives: Map::default(),
            operands: Vec::new(),
            threads,
            class_count,
            credit,
        };
        terms.intern(CLASSES, &[], Language::Empty);
        terms.intern(COMPLEMENT, &[Self::DEAD], Language::Nullable);
        terms.intern(REPEAT, &[Self::DEAD, 0, 0], Language::Nullable);
        terms
    }

    /// The term of `pattern`; [`DEAD`](Self::DEAD) if it matches nothing, unless that is too
    /// costly to prove.
    pub fn of(&mut self, lexicon: &Lexicon, pattern: PatternId) -> u32 {
        self.translate_all(&lexicon.patterns[..=pattern as usize]);
        self.dead_if_empty(self.patterns[pattern as usize])
    }

    /// What may follow a character of `class` in `term`; [`DEAD`](Self::DEAD) if nothing may,
    /// unless that is too costly to prove.
    #[inline]
    pub fn derive(&mut self, term: u32, class: ClassId) -> u32 {
        if !self.may_begin_with(term, class) {
            return Self::DEAD;
        }
        let derivative = self.derivative(term, class);
        self.dead_if_empty(derivative)
    }

    /// Whether `term` matches the empty text.
    #[inline]
    pub fn is_nullable(&self, term: u32) -> bool {
        self.languages[term as usize] == Language::Nullable
    }

    /// Copies `term` from `other`, which is for the same lexicon.
    pub fn import(&mut self, other: &Terms, term: u32) -> u32 {
        self.importer(other)(term)
    }

    /// [`import`](Self::import) for many terms, which copies what they share once.
    pub(super) fn importer(&mut self, other: &Terms) -> impl FnMut(u32) -> u32 {
        let mut copies = Map::default();
        move |term| self.copy(other, term, &mut copies)
    }

    /// The outermost form of `term`, with terms where a pattern has patterns. That of a pattern
    /// that [needs order](Pattern::needs_order) is opaque: a recursion to itself.
    pub fn shape(&self, term: u32) -> Pattern {
        match self.node(term) {
            Node::Classes(classes) => Pattern::Classes(classes.to_vec()),
            Node::Sequence { .. } => {
                let (mut parts, mut rest) = (Vec::new(), term);
                while let Node::Sequence { head, tail } = self.node(rest) {
                    parts.push(head);
                    rest = tail;
                }
                parts.push(rest);
                Pattern::Sequence(parts)
            }
            Node::Union(members) => Pattern::Union(members.to_vec()),
            Node::Intersection(members) => Pattern::Intersection(members.to_vec()),
            Node::Complement(inner) => Pattern::Complement(inner),
            Node::Repeat { body, min, max } => Pattern::Repeat { pattern: body, min, max },
            Node::Race(_) => Pattern::Recursion(term),
        }
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.nodes.memory()
            + self.threads.memory()
            + self.languages.capacity()
            + self.firsts.capacity() * 8
            + self.ranges.capacity() * size_of::<Ranges>()
            + (self.patterns.capacity() + self.operands.capacity()) * 4
            + self.derivatives.capacity() * 13
            + self.fingerprints.capacity() * size_of::<Fingerprint>()
    }

    /// Makes the terms of `patterns`, which are the first of the lexicon.
    #[inline]
    pub(super) fn translate_all(&mut self, patterns: &[Pattern]) {
        while let Some(pattern) = patterns.get(self.patterns.len()) {
            let id = self.patterns.len() as PatternId;
            let term = if self.threads.needs_race(id) {
                self.start_race(id)
            } else {
                self.translate(pattern)
            };
            self.patterns.push(term);
        }
    }

    pub(super) fn fingerprint(&mut self, term: u32) -> Fingerprint {
        // A term is made after its operands.
        for next in self.fingerprints.len() as u32..=term {
            let of = |term: u32| self.fingerprints[term as usize];
            let words = self.nodes.get(next);
            let tag = Fingerprint::default().with_word(words[0]);
            let fingerprint = match self.node(next) {
                Node::Classes(classes) => classes.iter().copied().fold(tag, Fingerprint::with_word),
                Node::Sequence { head, tail } => tag.with(of(head)).with(of(tail)),
                Node::Race(words) => tag.with(self.threads.fingerprint(words)),
                // Members are sorted by id, which differs from cache to cache.
                Node::Union(members) | Node::Intersection(members) => {
                    tag.with(members.iter().map(|&member| of(member)).fold(tag, Fingerprint::plus))
                }
                Node::Complement(inner) | Node::Repeat { body: inner, .. } => {
                    words[2..].iter().copied().fold(tag.with(of(inner)), Fingerprint::with_word)
                }
            };
            self.fingerprints.push(fingerprint);
        }
        self.fingerprints[term as usize]
    }

    #[inline]
    fn node(&self, term: u32) -> Node<'_> {
        let words = self.nodes.get(term);
        match words[0] {
            CLASSES => Node::Classes(&words[1..]),
            SEQUENCE => Node::Sequence { head: words[1], tail: words[2] },
            UNION => Node::Union(&words[1..]),
            INTERSECTION => Node::Intersection(&words[1..]),
            COMPLEMENT => Node::Complement(words[1]),
            RACE => Node::Race(&words[1..]),
            _ => Node::Repeat { body: words[1], min: words[2], max: words.get(3).copied() },
        }
    }

    /// The operands of a union or an intersection.
    fn members(&self, term: u32) -> &[u32] {
        &self.nodes.get(term)[1..]
    }

    /// The term of a pattern whose parts have been translated.
    fn translate(&mut self, pattern: &Pattern) -> u32 {
        match pattern {
            Pattern::Classes(classes) => self.classes(classes),
            Pattern::Sequence(parts) => parts
                .iter()
                .rev()
                .fold(Self::EMPTY, |tail, &part| self.sequence(self.patterns[part as usize], tail)),
            Pattern::Union(parts) | Pattern::Intersection(parts) => {
                let tag = if matches!(pattern, Pattern::Union(_)) { UNION } else { INTERSECTION };
                self.combine(tag, parts.len(), |terms, index| terms.patterns[parts[index] as usize])
            }
            Pattern::Lazy(_) | Pattern::Recursion(_) | Pattern::End => unreachable!("it is a race"),
            Pattern::Complement(inner) => self.complement(self.patterns[*inner as usize]),
            Pattern::Repeat { pattern, min, max } => {
                self.repeat(self.patterns[*pattern as usize], *min, *max)
            }
        }
    }

    /// Rules out most tokens of a mode at a glance: 16% fewer instructions in the first parse of a
    /// 100-line Lua file by a loaded grammar.
    #[inline]
    fn may_begin_with(&self, term: u32, class: ClassId) -> bool {
        self.firsts[term as usize] & bit(class) != 0
    }

    /// The derivative, which may be empty without being `DEAD`.
    fn derivative(&mut self, term: u32, class: ClassId) -> u32 {
        if !self.may_begin_with(term, class) {
            return Self::DEAD;
        }
        let step = |classes: &[ClassId], then: u32| {
            if classes.binary_search(&class).is_ok() { then } else { Self::DEAD }
        };
        // Literals are most of a lexer, and are quicker to derive than to look up.
        match self.node(term) {
            Node::Classes(classes) => return step(classes, Self::EMPTY),
            Node::Sequence { head, tail } => {
                if let Node::Classes(classes) = self.node(head) {
                    return step(classes, tail);
                }
            }
            _ => {}
        }
        if let Some(&known) = self.derivatives.get(&(term, class)) {
            return known;
        }
        let derivative = self.new_derivative(term, class);
        self.derivatives.insert((term, class), derivative);
        derivative
    }

    fn new_derivative(&mut self, term: u32, class: ClassId) -> u32 {
        let base = self.operands.len();
        match self.node(term) {
            Node::Classes(_) | Node::Sequence { .. } => {
                self.push_derivatives(term, class, None);
                self.close(UNION, base)
            }
            Node::Union(members) => {
                for index in 0..members.len() {
                    self.push_derivatives(self.members(term)[index], class, Some(term));
                }
                self.close(UNION, base)
            }
            Node::Intersection(members) => {
                self.combine(INTERSECTION, members.len(), |terms, index| {
                    terms.derivative(terms.members(term)[index], class)
                })
            }
            Node::Complement(inner) => {
                let inner = self.derivative(inner, class);
                self.complement(inner)
            }
            Node::Race(_) => self.derive_race(term, class),
            Node::Repeat { max: Some(0), .. } => Self::DEAD,
            Node::Repeat { body, min, max } => {
                let head = self.derivative(body, class);
                if head == Self::DEAD {
                    return Self::DEAD;
                }
                let tail = self.repeat(body, min.saturating_sub(1), max.map(|max| max - 1));
                self.push_sequences(head, tail);
                self.close(UNION, base)
            }
        }
    }

    /// Pushes `head` `tail` as operands of a union, one for each member of `head`. A derivative
    /// then has at most one member for each place in its pattern (Antimirov 1996).
    fn push_sequences(&mut self, head: u32, tail: u32) {
        let count = if let Node::Union(members) = self.node(head) { members.len() } else { 1 };
        for index in 0..count {
            let member = if count == 1 { head } else { self.members(head)[index] };
            let operand = self.sequence(member, tail);
            self.push_operand(UNION, operand);
        }
    }

    /// Pushes the operands of a union that is the derivative of `term`, a member of `union`.
    fn push_derivatives(&mut self, mut term: u32, class: ClassId, union: Option<u32>) {
        if !self.may_begin_with(term, class) {
            return;
        }
        while let Node::Sequence { head, tail } = self.node(term) {
            let derivative = self.derivative(head, class);
            self.push_sequences(derivative, tail);
            // A tail that is a member gets its own turn; this keeps `a?a?a?..` linear.
            if !self.is_nullable(head)
                || union.is_some_and(|union| self.members(union).binary_search(&tail).is_ok())
            {
                return;
            }
            term = tail;
        }
        let operand = self.derivative(term, class);
        self.push_operand(UNION, operand);
    }

    fn copy(&mut self, other: &Terms, term: u32, copies: &mut Map<u32, u32>) -> u32 {
        let mut chain = Vec::new();
        let mut last = term;
        while let (Node::Sequence { head, tail }, None) = (other.node(last), copies.get(&last)) {
            chain.push((last, head));
            last = tail;
        }
        let mut copy = match (copies.get(&last), other.node(last)) {
            (Some(&copy), _) => copy,
            (None, Node::Sequence { .. }) => unreachable!("the chain ends at a copied sequence"),
            (None, Node::Race(words)) => self.import_race(other, words),
            (None, Node::Classes(classes)) => self.classes(classes),
            (None, Node::Union(members) | Node::Intersection(members)) => {
                self.combine(other.nodes.get(last)[0], members.len(), |terms, index| {
                    terms.copy(other, members[index], copies)
                })
            }
            (None, Node::Complement(inner)) => {
                let inner = self.copy(other, inner, copies);
                self.complement(inner)
            }
            (None, Node::Repeat { body, min, max }) => {
                let body = self.copy(other, body, copies);
                self.repeat(body, min, max)
            }
        };
        copies.insert(last, copy);
        for (link, head) in chain.into_iter().rev() {
            let head = self.copy(other, head, copies);
            copy = self.sequence(head, copy);
            copies.insert(link, copy);
        }
        copy
    }
}
