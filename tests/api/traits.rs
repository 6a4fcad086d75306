//! A change to a private field can take `Send` or `Sync` from a public type without a word.

use pwd_parser::{
    Count, Derivative, Entry, Error, ErrorKind, Forest, Node, Span, Spanned, TokenEntry, Tree,
    Trees, Values, Visit,
};
use std::collections::HashSet;
use std::fmt::Debug;

const fn is_shareable<T: Clone + Debug + Send + Sync>() {}
const fn is_error<T: std::error::Error + Send + Sync + 'static>() {}

const _: () = {
    is_shareable::<(Entry, TokenEntry<(), ()>, Derivative)>();
    is_shareable::<(Tree, Node<'_>, Visit<'_>, Span, Spanned<()>, ErrorKind)>();
    is_shareable::<(Forest<'_>, Trees, Values<'_, ()>, Count)>();
    is_error::<Error>();
    is_error::<pwd_parser::textbook::Error>();
};

#[cfg(feature = "load")]
const _: () = {
    is_shareable::<(pwd_parser::Grammar, pwd_parser::Diagnostic, pwd_parser::Regex)>();
    is_error::<pwd_parser::GrammarError>();
    is_error::<pwd_parser::RegexError>();
};

#[test]
fn a_node_equals_only_itself() {
    pwd_parser::grammar! { grammar Twins; twins = nothing nothing; nothing = ""; }

    let tree = Twins::twins().tree("").unwrap();
    let twice = tree.root().descendants().chain(tree.root().descendants());
    assert_eq!(twice.collect::<HashSet<_>>().len(), 3);
    assert_ne!(tree.root(), tree.clone().root());
}
