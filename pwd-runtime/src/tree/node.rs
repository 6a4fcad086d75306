//! Ways to look at a tree and to walk it.

use super::{NONE, NodeKind, Raw, Tree};
use crate::Span;
use crate::table::Body;
use core::hash::{Hash, Hasher};
use core::ops::Range;
use core::{fmt, iter, ptr};
use pwd_core::bytes::QuotedBytes;

/// A rule's match or a token, in a [`Tree`]. A node equals only itself, not one that looks alike.
///
/// ```
/// pwd_parser::grammar! {
///     grammar Setting;
///     skip = " ";
///     token word = r"[a-z]+";
///     setting = key "=" word;
///     key = word;
/// }
///
/// let tree = Setting::setting().tree("size = big")?;
/// let key = tree.root().child("key").unwrap();
/// assert_eq!((key.rule(), key.text(), key.span().range()), (Some("key"), "size", 0..4));
/// assert_eq!(key.parent().unwrap().rule(), Some("setting"));
///
/// let value = tree.root().children().last().unwrap();
/// assert_eq!((value.token(), value.skipped_before()), (Some("word"), " "));
/// assert_eq!(tree.root().descendants().count(), 5);
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    tree: &'tree Tree,
    index: u32,
}

/// One step of [`Node::walk`]. There will be no other kinds, so a `match` needs no `_`.
///
/// ```
/// use pwd_parser::Visit;
///
/// pwd_parser::grammar! { grammar Nest; nest = "(" nest? ")"; }
///
/// let (mut depth, mut deepest) = (0, 0);
/// for visit in Nest::nest().tree("((()))")?.root().walk() {
///     match visit {
///         Visit::Enter(_) => depth += 1,
///         Visit::Token(_) => deepest = deepest.max(depth),
///         Visit::Leave(_) => depth -= 1,
///     }
/// }
/// assert_eq!(deepest, 3);
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Visit<'tree> {
    /// A rule's node, before its children.
    Enter(Node<'tree>),
    /// A token.
    Token(Node<'tree>),
    /// A rule's node, after its children.
    Leave(Node<'tree>),
}

impl<'tree> Node<'tree> {
    pub(super) fn new(tree: &'tree Tree, index: u32) -> Self {
        Self { tree, index }
    }

    /// The name of its rule, or `None` for a token.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert!(tree.root().children().map(|it| it.rule()).eq([Some("key"), None, None]));
    /// ```
    #[must_use]
    pub fn rule(self) -> Option<&'tree str> {
        let (tag, id) = self.raw().kind.tag_and_id();
        (tag == NodeKind::RULE).then(|| self.tree.language.table.rules[id].name.as_str())
    }

    /// The name of its token, or `None` for a rule. A literal's name is its text as a JSON string,
    /// and that of a pattern in a rule is the pattern as written.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!(tree.root().token(), None);
    /// assert_eq!(tree.root().children().nth(1).unwrap().token(), Some(r#""=""#));
    /// ```
    #[must_use]
    pub fn token(self) -> Option<&'tree str> {
        let table = &self.tree.language.table;
        match self.raw().kind.tag_and_id() {
            _ if self.is_error() => Some("error"),
            (NodeKind::TOKEN, id) => Some(&table.lexicon.tokens[id].name),
            (NodeKind::SLOT, id) => table.slots[id].name.as_deref(),
            (NodeKind::PATTERN, id) => match &table.alternatives[id].body {
                Body::Pattern { name, .. } => Some(name),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether it is a literal that recovery inserted. Its span is then empty.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let (tree, _) = Nest::nest().recover_tree("(x");
    /// let inserted = tree.root().tokens().find(|token| token.is_inserted()).unwrap();
    /// assert_eq!((inserted.token(), inserted.text()), (Some(r#"")""#), ""));
    /// ```
    #[must_use]
    pub fn is_inserted(self) -> bool {
        self.raw().kind.is_leaf() && self.range().is_empty() && !self.is_error()
    }

    /// Its place in the input, which never begins or ends with skipped text.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!(tree.root().span().range(), 0..5);
    /// ```
    #[must_use]
    pub fn span(self) -> Span {
        self.tree.placing.of(self.range().into())
    }

    /// The input that it spans.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!(tree.root().child("key").unwrap().text(), "a");
    /// ```
    #[must_use]
    pub fn text(self) -> &'tree str {
        self.tree.text_at(self.range())
    }

    /// The same as bytes. If they are not UTF-8, [`text`](Self::text) has `?` for each past ASCII.
    ///
    /// ```
    /// pwd_parser::grammar! { #[bytes] grammar Marked; marked = b"\xff" "a"; }
    ///
    /// let tree = Marked::marked().tree(b"\xffa")?;
    /// assert_eq!((tree.root().bytes(), tree.root().text()), (&b"\xffa"[..], "?a"));
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    #[must_use]
    pub fn bytes(self) -> &'tree [u8] {
        &self.tree.bytes()[self.range()]
    }

    /// What was skipped just before its first token; nothing, if it has none.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert!(tree.root().children().map(|it| it.skipped_before()).eq(["", " ", " "]));
    /// ```
    #[must_use]
    pub fn skipped_before(self) -> &'tree str {
        self.tokens().next().map_or("", |first| {
            self.tree
                .text_at(self.tree.end_of_token_before(first.index as usize)..first.range().start)
        })
    }

    /// The node that it is a child of. This takes time in the number of its later siblings.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!(tree.root().child("key").unwrap().parent(), Some(tree.root()));
    /// assert_eq!(tree.root().parent(), None);
    /// ```
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        let last = iter::successors(Some(self), |node| node.next_sibling()).last()?;
        self.at(last.raw().next).map(|link| Self { index: link.index & !Raw::UP, ..self })
    }

    /// The child of its parent that comes after it.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!(tree.root().child("key").unwrap().next_sibling().unwrap().text(), "=");
    /// ```
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        self.at(self.raw().next).filter(|link| link.index < Raw::UP)
    }

    /// Its children, tokens included, from left to right.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert!(tree.root().children().map(|it| it.text()).eq(["a", "=", "1"]));
    /// ```
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        iter::successors(self.at(self.raw().first_child), |node| node.next_sibling())
    }

    /// Its children of the rule or token `name`.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert!(tree.root().children_named("key").map(|it| it.text()).eq(["a"]));
    /// ```
    pub fn children_named(self, name: &str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.rule().or_else(|| child.token()) == Some(name))
    }

    /// Its first child of the rule or token `name`.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert!(tree.root().child("key").is_some() && tree.root().child("pair").is_none());
    /// ```
    #[must_use]
    pub fn child(self, name: &str) -> Option<Self> {
        self.children_named(name).next()
    }

    /// Itself and all nodes under it, each before its children.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert!(tree.root().descendants().filter_map(|it| it.rule()).eq(["pair", "key"]));
    /// ```
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().filter_map(|visit| match visit {
            Visit::Enter(node) | Visit::Token(node) => Some(node),
            Visit::Leave(_) => None,
        })
    }

    /// The tokens that it spans, in order.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!(tree.root().tokens().map(|it| it.text()).collect::<String>(), "a=1");
    /// ```
    pub fn tokens(self) -> impl Iterator<Item = Self> + Clone {
        self.descendants().filter(|node| node.rule().is_none())
    }

    /// Walks it depth first, in constant memory.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pair; skip = " "; pair = key "=" r"[0-9]"; key = r"[a-z]"; }
    ///
    /// let tree = Pair::pair().tree("a = 1 ").unwrap();
    /// assert_eq!(tree.root().walk().last(), Some(pwd_parser::Visit::Leave(tree.root())));
    /// ```
    pub fn walk(self) -> impl Iterator<Item = Visit<'tree>> + Clone {
        iter::successors(Some(self.arrival()), move |&visit| match visit {
            Visit::Enter(node) => {
                Some(node.children().next().map_or(Visit::Leave(node), Self::arrival))
            }
            Visit::Token(node) | Visit::Leave(node) if node.index == self.index => None,
            Visit::Token(node) | Visit::Leave(node) => {
                node.next_sibling().map(Self::arrival).or_else(|| node.parent().map(Visit::Leave))
            }
        })
    }

    fn is_error(self) -> bool {
        let NodeKind(kind) = self.raw().kind;
        let item = self.tree.language.table.lexicon.error.map(NodeKind::token);
        kind == NodeKind::REST.0 || item.is_some_and(|item| kind == item.0)
    }

    fn arrival(self) -> Visit<'tree> {
        if self.rule().is_some() { Visit::Enter(self) } else { Visit::Token(self) }
    }

    fn at(self, index: u32) -> Option<Self> {
        (index != NONE).then_some(Self { index, ..self })
    }

    /// Where it is in the tree's own text.
    fn range(self) -> Range<usize> {
        self.raw().start as usize..self.raw().end as usize
    }

    fn raw(self) -> &'tree Raw {
        &self.tree.nodes[self.index as usize]
    }
}

/// Prints `(rule child child)`, with tokens as JSON strings. Recovery adds `(MISSING literal)` and
/// `(ERROR text)`.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut space = "";
        for visit in self.walk() {
            match visit {
                Visit::Enter(node) => write!(f, "{space}({}", node.rule().unwrap_or_default()),
                Visit::Token(node) if node.is_inserted() => {
                    write!(f, "{space}(MISSING {})", node.token().unwrap_or_default())
                }
                Visit::Token(node) if node.is_error() => {
                    write!(f, "{space}(ERROR {})", QuotedBytes(node.bytes()))
                }
                Visit::Token(node) => write!(f, "{space}{}", QuotedBytes(node.bytes())),
                Visit::Leave(_) => f.write_str(")"),
            }?;
            space = " ";
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
