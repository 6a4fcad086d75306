//! Lowers `!newline` and `&newline`, which ask about the gap and not about the next token.

use super::builder::Builder;
use super::choices::Choice;
use super::node::NodeId;
use super::plan::Reading;
use pwd_core::table::{Guard, TokenId};

impl Builder<'_, '_> {
    /// `!(a | b)`, where one of the `tokens` may be `newline`.
    pub(super) fn none_of(&mut self, node: NodeId, tokens: &[TokenId]) -> Vec<Choice> {
        let Some(others) = self.other_than_newline(tokens) else {
            return vec![self.guard(node, Guard::Not(tokens.to_vec()))];
        };
        let rest = (!others.is_empty()).then_some(Guard::Not(others));
        vec![self.all_of(node, [Guard::Breaks(false)].into_iter().chain(rest))]
    }

    /// `&(a | b)`, likewise. At most one of the choices holds, so they are not ambiguous.
    pub(super) fn one_of(&mut self, node: NodeId, tokens: &[TokenId]) -> Vec<Choice> {
        let Some(others) = self.other_than_newline(tokens) else {
            return vec![self.guard(node, Guard::Only(tokens.to_vec()))];
        };
        let mut choices = vec![self.all_of(node, [Guard::Breaks(true)])];
        if !others.is_empty() {
            choices.push(self.all_of(node, [Guard::Breaks(false), Guard::Only(others)]));
        }
        choices
    }

    /// The rest of `tokens`, if `newline` is among them.
    fn other_than_newline(&self, tokens: &[TokenId]) -> Option<Vec<TokenId>> {
        let newline = self.table.lexicon.layout.as_ref()?.newline;
        tokens
            .contains(&newline)
            .then(|| tokens.iter().copied().filter(|&it| it != newline).collect())
    }

    fn all_of(&mut self, node: NodeId, guards: impl IntoIterator<Item = Guard>) -> Choice {
        let slots = guards.into_iter().flat_map(|guard| self.guard(node, guard).slots).collect();
        Choice { slots, ..Choice::empty(Reading::Unit) }
    }
}
