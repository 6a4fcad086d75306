//! Lowers `any`, and the tokens that `#[also]` lets tie with others.

use super::builder::Builder;
use super::choices::Choice;
use super::node::NodeId;
use super::plan::{Reading, Source, Take};
use pwd_core::table::{Alphabet, Body, Role, Slot, SlotId, SymbolId, TokenId};

impl Builder<'_, '_> {
    /// The slot that takes `token`, and every tie that can be read as it.
    pub(super) fn token_slot(&mut self, token: TokenId) -> SlotId {
        let symbol = match self.plan.tie_readings.get(&token) {
            Some(&reading) => self.table.alternatives[reading as usize].yields,
            None => self.token_or_ties(token),
        };
        self.slot(vec![symbol])
    }

    /// A tie's shift cannot know which token it will be read as, so a reduction says that later.
    fn token_or_ties(&mut self, token: TokenId) -> SymbolId {
        let ties = self.terminals.ties_of(&[token]);
        if ties.is_empty() {
            return token;
        }
        let symbol = self.nonterminal(Role::Token(token));
        let [alone, tied] = [vec![token], ties].map(|it| Body::Slots(vec![self.slot(it)]));
        self.bare_alternative(symbol, alone);
        let reading = self.bare_alternative(symbol, tied);
        self.plan.tie_readings.insert(token, reading);
        symbol
    }

    /// A helper for any one token. It takes a tie as it is, or that would have several readings.
    pub(super) fn any(&mut self, node: NodeId) -> Choice {
        let mut tokens = self.terminals.any();
        let alphabet = self.table.lexicon.alphabet;
        if alphabet == Alphabet::Characters {
            let name = Some("any character".into());
            let slot = self.insert_slot(Slot { symbols: tokens, name, joins: false });
            return self.leaf(node, Body::Slots(vec![slot]), Take::Text);
        }
        tokens.extend(self.terminals.ties_of(&tokens));
        let symbol = self.nonterminal(Role::Group);
        self.plan.wildcards.push(symbol);
        // Each token has an alternative of its own, since each may have pushed something else.
        for token in tokens {
            let body = Body::Slots(vec![self.slot(vec![token])]);
            self.pass_on(symbol, node, body, Reading::Child(Source::Token(token), Take::Unit));
        }
        let take = if alphabet == Alphabet::Foreign { Take::Unit } else { Take::Text };
        let slot = self.slot(vec![symbol]);
        self.child(node, slot, Source::Helper(node), take)
    }
}
