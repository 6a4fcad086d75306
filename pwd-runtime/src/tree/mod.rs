//! The untyped tree. Its nodes lie in one array, so nothing about it recurses.

mod build;
mod node;

use crate::Span;
use crate::language::Language;
use crate::offsets::Offsets;
use crate::placing::Placing;
use crate::table::{AlternativeId, END, RuleId, SlotId, TokenId};
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

pub(crate) use build::Builder;
pub use node::{Node, Visit};

const NONE: u32 = u32::MAX;

/// A parse as rule names, spans and token texts. It holds a copy of its input, and loses none of it.
///
/// It displays as `(rule child child)`, with tokens as JSON strings. What groups and repetitions
/// matched lies flat in their rule's node.
///
/// ```
/// pwd_parser::grammar! {
///     grammar List;
///     skip = " ";
///     token word = r"[a-z]+";
///     list = "[" item ** "," "]";
///     item = word;
/// }
///
/// let tree = List::list().tree(" [a, b] ")?;
/// assert_eq!(tree.to_string(), r#"(list "[" (item "a") "," (item "b") "]")"#);
///
/// let items: Vec<&str> = tree.root().children_named("item").map(|item| item.text()).collect();
/// assert_eq!(items, ["a", "b"]);
///
/// let mut rebuilt = String::new();
/// for token in tree.root().tokens() {
///     rebuilt += token.skipped_before();
///     rebuilt += token.text();
/// }
/// assert_eq!(rebuilt + tree.skipped_at_end(), tree.text());
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    language: Arc<Language>,
    text: Box<str>,
    /// The input of a `#[bytes]` grammar. `text` then has `?` for each byte past ASCII.
    bytes: Option<Box<[u8]>>,
    /// Children come before their parent, so the root is last.
    nodes: Vec<Raw>,
    dropped: Vec<Span>,
    /// From the spans of `nodes`, which index `text`, to the caller's.
    placing: Placing,
}

#[derive(Clone, Copy)]
struct Raw {
    kind: NodeKind,
    start: u32,
    end: u32,
    first_child: u32,
    /// The next sibling; for the last one, [`Raw::UP`] and the parent; for the root, [`NONE`].
    next: u32,
}

impl Raw {
    const UP: u32 = 1 << 31;
}

/// Where in the table a node's name is: a tag in the low two bits, and an id above them.
#[derive(Clone, Copy)]
struct NodeKind(u32);

impl NodeKind {
    const RULE: u32 = 0;
    const TOKEN: u32 = 1;
    const SLOT: u32 = 2;
    const PATTERN: u32 = 3;
    /// The text that is left where recovery gave up. `END` is free for it, being never shifted.
    const REST: Self = Self(END << 2 | Self::TOKEN);

    fn rule(id: RuleId) -> Self {
        Self(id << 2 | Self::RULE)
    }

    fn token(id: TokenId) -> Self {
        Self(id << 2 | Self::TOKEN)
    }

    fn slot(id: SlotId) -> Self {
        Self(id << 2 | Self::SLOT)
    }

    fn pattern(id: AlternativeId) -> Self {
        Self(id << 2 | Self::PATTERN)
    }

    fn is_leaf(self) -> bool {
        self.tag_and_id().0 != Self::RULE
    }

    fn tag_and_id(self) -> (u32, usize) {
        (self.0 & 3, self.0 as usize >> 2)
    }
}

impl Tree {
    /// The node of the entry's rule.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!(tree.root().rule(), Some("pair"));
    /// ```
    #[must_use]
    pub fn root(&self) -> Node<'_> {
        Node::new(self, self.nodes.len() as u32 - 1)
    }

    /// The whole input.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!((tree.text(), tree.root().text()), ("a = 1 ", "a = 1"));
    /// ```
    #[must_use]
    pub fn text(&self) -> &str {
        self.text_at(0..self.text.len())
    }

    /// The whole input, as bytes.
    ///
    /// ```
    /// pwd_parser::grammar! { #[bytes] grammar High; high = b"\xff"+; }
    ///
    /// assert_eq!(High::high().tree(b"\xff")?.bytes(), b"\xff");
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or(self.text.as_bytes())
    }

    #[inline]
    fn text_at(&self, range: core::ops::Range<usize>) -> &str {
        let exact = self.bytes.as_ref().and_then(|it| str::from_utf8(&it[range.clone()]).ok());
        exact.unwrap_or_else(|| &self.text[range])
    }

    /// The tree of a widened text, as that of its bytes. Not a part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn narrowed(mut self) -> Self {
        if self.text.is_ascii() {
            return self;
        }
        let offsets = Offsets::new(&self.text);
        for node in &mut self.nodes {
            [node.start, node.end] =
                [node.start, node.end].map(|it| offsets.narrow(it as usize) as u32);
        }
        let offset = self.placing.offset();
        self.dropped.iter_mut().for_each(|span| *span = offsets.span_after(offset, *span));
        self.bytes = Some(pwd_core::bytes::narrow(&self.text).into());
        self.text = self.text.chars().map(|it| if it.is_ascii() { it } else { '?' }).collect();
        self
    }

    /// What was skipped after the last token.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!(tree.skipped_at_end(), " ");
    /// ```
    #[must_use]
    pub fn skipped_at_end(&self) -> &str {
        self.text_at(self.end_of_token_before(self.nodes.len())..self.text.len())
    }

    /// What [`Entry::recover_tree`](crate::Entry::recover_tree) had to drop, in order. Each span is
    /// an `error` token, or else a part of what was skipped or of a token's text.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar List; skip = " "; list = "[" "x" ** "," "]"; }
    ///
    /// let (tree, _) = List::list().recover_tree("[x ?]");
    /// assert_eq!(&tree.text()[tree.dropped()[0].range()], "?");
    /// assert_eq!(tree.root().tokens().last().unwrap().skipped_before(), " ?");
    /// ```
    #[must_use]
    pub fn dropped(&self) -> &[Span] {
        &self.dropped
    }

    pub(crate) fn with_dropped(self, dropped: Vec<Span>) -> Self {
        Self { dropped, ..self }
    }

    /// The same tree, with spans as the caller counts them.
    pub(crate) fn placed(mut self, placing: &Placing) -> Self {
        self.dropped.iter_mut().for_each(|span| *span = placing.of(*span));
        Self { placing: placing.clone(), ..self }
    }

    fn end_of_token_before(&self, index: usize) -> usize {
        self.nodes[..index]
            .iter()
            .rfind(|it| it.kind.is_leaf())
            .map_or(0, |token| token.end as usize)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Trees are equal if their inputs are, and their nodes have the same names, spans and nesting.
impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        fn outline(visit: Visit<'_>) -> Option<(Option<&str>, Option<&str>, Span)> {
            match visit {
                Visit::Enter(node) | Visit::Token(node) => {
                    Some((node.rule(), node.token(), node.span()))
                }
                Visit::Leave(_) => None,
            }
        }
        self.bytes() == other.bytes()
            && self.root().walk().map(outline).eq(other.root().walk().map(outline))
    }
}

impl Eq for Tree {}
