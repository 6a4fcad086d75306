//! A packed forest in the terms of the user's grammar and input, for messages and drawings.

use crate::Span;
use crate::engine::Lexeme;
use crate::engine::packed::{NIL, NodeId, Pack, Packed, SENT, TOKEN};
use crate::json::Quoted;
use crate::table::{AlternativeId, Body, Nonterminal, Role, SlotId, Table};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

/// An excerpt that is longer than twice this keeps only so many characters at each end.
const EXCERPT_END: usize = 16;
/// The same for someone else's tokens.
const EXCERPT_END_TOKENS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub forest: &'a Packed,
    pub table: &'a Table,
    /// `None` for someone else's tokens, whose places are their indices.
    pub text: Option<&'a str>,
}

/// What one item of an alternative matched.
#[derive(Clone, Copy, Debug)]
pub(super) struct Child {
    /// A symbol node; or [`TOKEN`] for a token, or with no lexer a whole literal or pattern.
    pub node: NodeId,
    pub span: Span,
}

/// The part of a body up to some place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prefix<'a> {
    /// A frame node, or [`NIL`].
    pub frame: NodeId,
    pub slots: &'a [SlotId],
}

impl<'a> View<'a> {
    pub fn nonterminal(self, node: NodeId) -> &'a Nonterminal {
        let symbol = self.forest.node(node).symbol as usize;
        &self.table.nonterminals[symbol - self.table.token_count()]
    }

    /// The role of a symbol node; a token has none.
    pub fn role(self, node: NodeId) -> Option<Role> {
        (node != TOKEN).then(|| self.nonterminal(node).role)
    }

    pub fn rule_name(self, node: NodeId) -> &'a str {
        &self.table.rules[self.nonterminal(node).rule as usize].name
    }

    /// The children of a reading of `node`, and the part before them if `choose` stopped there.
    pub fn children(
        self,
        node: NodeId,
        reading: Pack,
        choose: impl FnMut(NodeId) -> Option<Pack>,
    ) -> (Option<Prefix<'a>>, Vec<Child>) {
        let alternative = &self.table.alternatives[reading.right as usize];
        if let Body::Pattern { .. } = alternative.body {
            return (None, vec![Child { node: TOKEN, span: self.forest.node(node).span() }]);
        }
        self.read_back(Prefix { frame: reading.left, slots: alternative.slots() }, choose)
    }

    /// Goes from the end of `prefix` to its start, by the split that `choose` gives for each frame.
    pub fn read_back(
        self,
        mut prefix: Prefix<'a>,
        mut choose: impl FnMut(NodeId) -> Option<Pack>,
    ) -> (Option<Prefix<'a>>, Vec<Child>) {
        let (mut children, mut joins) = (Vec::<Child>::new(), false);
        while let Some((&slot, slots)) = prefix.slots.split_last()
            && let Some(split) = choose(prefix.frame)
        {
            match (self.child(prefix.frame, split), children.last_mut()) {
                (Some(child), Some(literal)) if joins => literal.span.start = child.span.start,
                (child, _) => children.extend(child),
            }
            joins = self.table.slots[slot as usize].joins;
            prefix = Prefix { frame: split.left, slots };
        }
        children.reverse();
        ((prefix.frame != NIL && !prefix.slots.is_empty()).then_some(prefix), children)
    }

    /// The last child of a split of `frame`, unless that is a guard.
    pub fn child(self, frame: NodeId, split: Pack) -> Option<Child> {
        if split.right >= SENT {
            let (lexemes, end) = (&self.forest.lexemes, self.forest.node(frame).end);
            let token = lexemes.get(lexemes.partition_point(|it| it.end < end))?;
            return Some(Child { node: TOKEN, span: token.span() });
        }
        let (node, span) = (split.right, self.forest.node(split.right).span());
        match self.forest.packs(node) {
            [only] if self.role(node) != Some(Role::Rule) => match self.body(only.right) {
                Body::Guard(_) => None,
                Body::Pattern { .. } => Some(Child { node: TOKEN, span }),
                Body::Slots(_) => Some(Child { node, span }),
            },
            _ => Some(Child { node, span }),
        }
    }

    fn body(self, alternative: AlternativeId) -> &'a Body {
        &self.table.alternatives[alternative as usize].body
    }

    /// The number of tokens that end by `place`.
    pub fn tokens_before(self, place: u32) -> usize {
        self.forest.lexemes.partition_point(|it| it.end <= place)
    }

    /// The span of the tokens with these numbers, of which there is at least one.
    pub fn span_of(self, tokens: core::ops::Range<usize>) -> Span {
        let span = |index: usize| self.forest.lexemes[index].span();
        Span { start: span(tokens.start).start, end: span(tokens.end - 1).end }
    }

    /// The input in `span`, without its middle if it is long. Foreign tokens go by their names.
    pub fn excerpt(self, span: Span) -> String {
        let Some(text) = self.text else { return self.token_names(span) };
        let text = &text[span.range()];
        let offsets = || text.char_indices().map(|(offset, _)| offset);
        match (offsets().nth(EXCERPT_END), offsets().nth_back(EXCERPT_END - 1)) {
            (Some(head), Some(tail)) if head + "...".len() < tail => {
                format!("{}...{}", &text[..head], &text[tail..])
            }
            _ => text.into(),
        }
    }

    /// An excerpt as a tree prints a token.
    pub fn quote(self, span: Span) -> String {
        let excerpt = self.excerpt(span);
        if self.text.is_some() { Quoted(&excerpt).to_string() } else { excerpt }
    }

    fn token_names(self, span: Span) -> String {
        let names = |lexemes: &[Lexeme]| {
            let name = |it: &Lexeme| &self.table.lexicon.tokens[it.token as usize].name[..];
            lexemes.iter().map(name).collect::<Vec<_>>().join(" ")
        };
        let (lexemes, kept) = (&self.forest.lexemes[span.range()], EXCERPT_END_TOKENS);
        if lexemes.len() <= 2 * kept + 1 {
            return names(lexemes);
        }
        format!("{} ... {}", names(&lexemes[..kept]), names(&lexemes[lexemes.len() - kept..]))
    }
}
