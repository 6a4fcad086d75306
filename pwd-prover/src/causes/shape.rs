//! Tells the kinds of ambiguity apart, since each is settled in its own way.

use super::Example;
use crate::Question;
use crate::witness::Tree;
use pwd_core::table::{END, TokenId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// One reading holds the other.
    Cycle,
    /// Two operators compete for the operand between them.
    Operators,
    /// Two alternatives match the same text.
    Alternatives,
    /// One alternative matches it in two ways, which part before this token.
    Split(TokenId),
}

impl Shape {
    pub fn of(Question { table, origins, .. }: Question<'_>, example: &Example) -> Self {
        let [a, b] = &example.readings.both;
        let origin = |tree: &Tree| tree.alternative.map(|id| origins[id as usize]);
        let yields =
            |tree: &Tree| tree.alternative.map(|id| table.alternatives[id as usize].yields);
        let holds_itself = |tree: &Tree| {
            let mut below = tree.descendants().skip(1);
            below.any(|it| it.letters == tree.letters && yields(it) == yields(tree))
        };
        // `left` is `(x + y) * z`, and `right` is `x + (y * z)`.
        let compete = |left: &Tree, right: &Tree| {
            let (first, last) = (ends(left)?[0], ends(right)?[1]);
            let (y, same_y) = (ends(first)?[1], ends(last)?[0]);
            let rule = Some(left.rule(table)?);
            let is_swapped = origin(first) == origin(right) && origin(last) == origin(left);
            let is_one_rule = [right, y, same_y].iter().all(|it| it.rule(table) == rule);
            (is_swapped && is_one_rule && y.letters == same_y.letters).then_some(())
        };
        if holds_itself(a) || holds_itself(b) {
            Self::Cycle
        } else if compete(a, b).or(compete(b, a)).is_some() {
            Self::Operators
        } else if origin(a) != origin(b) {
            Self::Alternatives
        } else {
            let at = [parting(a, b), parting(b, a)].into_iter().flatten().min();
            let lexeme = example.sentence.lexemes.get(at.unwrap_or(a.letters.start));
            Self::Split(lexeme.map_or(END, |it| it.token))
        }
    }
}

/// Its first and last children that are not empty.
fn ends(tree: &Tree) -> Option<[&Tree; 2]> {
    let filled = || tree.children.iter().filter(|it| !it.letters.is_empty());
    Some([filled().next()?, filled().next_back()?])
}

/// The first place where a child of `tree` ends, and none of `other`.
fn parting(tree: &Tree, other: &Tree) -> Option<usize> {
    let mut ends = tree.children.iter().map(|it| it.letters.end);
    ends.find(|&end| other.children.iter().all(|it| it.letters.end != end))
}
