//! A text that stands in for someone else's tokens, since trees, forests and recovery work on text.
//!
//! A literal stands as itself and any other token as `<name>`, with a space between two.

use crate::Span;
use crate::engine::{Lexeme, Limit, Limits};
use crate::error::Error;
use crate::placing::Placing;
use crate::table::{END, Gap, Lexicon, TokenId};
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

pub(super) struct StandIn {
    pub text: String,
    /// For each token, its span in `text` and its own.
    spans: Arc<[(Span, Span)]>,
}

impl StandIn {
    pub fn new(
        lexicon: &Lexicon,
        tokens: impl Iterator<Item = (Option<TokenId>, Span)>,
    ) -> Result<Self, Error> {
        let (mut text, mut spans) = (String::new(), Vec::new());
        for (id, own) in tokens.filter(|&(id, _)| id != Some(END)) {
            text.extend((!spans.is_empty()).then_some(' '));
            let (start, token) = (text.len(), id.map(|id| &lexicon.tokens[id as usize]));
            match token.and_then(|it| it.literal.as_deref()).filter(|it| !it.trim().is_empty()) {
                Some(literal) => text.push_str(literal),
                None => text.extend(["<", token.map_or("unknown", |it| &it.name), ">"]),
            }
            if text.len() > Limits::LARGEST_INPUT {
                return Err(Error::limit(own, Limit::Input));
            }
            spans.push((Span { start, end: text.len() }, own));
        }
        Ok(Self { text, spans: spans.into() })
    }

    pub fn placing(&self) -> Placing {
        Placing::Tokens(Arc::clone(&self.spans))
    }

    /// The index of the first token that starts at `offset` or later, or else their number.
    pub fn index_from(&self, offset: usize) -> usize {
        self.spans.partition_point(|(span, _)| span.start < offset)
    }

    /// The token at `index`, read as `token`. Past the last one lies the end of the text.
    pub fn lexeme(&self, index: usize, token: TokenId) -> Lexeme {
        let end = Span { start: self.text.len(), end: self.text.len() };
        let before = self.spans[..index].last().map_or(0, |(_, own)| own.end);
        let (span, start) = self.spans.get(index).map_or((end, before), |it| (it.0, it.1.start));
        let gap = Gap::plain(start == before);
        Lexeme { token, start: span.start as u32, end: span.end as u32, gap }
    }
}
