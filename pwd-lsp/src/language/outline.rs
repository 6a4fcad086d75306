//! A tree's nesting, for an editor: the outline of `#[symbol]` rules, and selection ranges.

use super::{Parsed, Vocabulary};
use lsp_types::{DocumentSymbol, Position, Range, SelectionRange, SymbolKind};
use pwd_parser::{Node, Span, Visit};

/// Answers are nested JSON, which many clients read only to a depth of about a hundred.
const DEEPEST: usize = 48;
/// A symbol's name is looked for among so many nodes.
const NAME_REACH: usize = 256;
const LONGEST_NAME: usize = 80;

pub fn symbols(vocabulary: &Vocabulary, parsed: &Parsed) -> Vec<DocumentSymbol> {
    // The symbols found so far at the top, and inside each open symbol.
    let mut levels: Vec<Vec<DocumentSymbol>> = vec![Vec::new()];
    for visit in parsed.tree.root().walk() {
        match visit {
            Visit::Enter(node) if vocabulary.is_symbol(node) => levels.push(Vec::new()),
            Visit::Leave(node) if vocabulary.is_symbol(node) => {
                let children = levels.pop().unwrap_or_default();
                if levels.len() <= DEEPEST && !node.span().is_empty() {
                    let outer = levels.len() - 1;
                    levels[outer].push(symbol(vocabulary, parsed, node, children));
                }
            }
            _ => {}
        }
    }
    levels.swap_remove(0)
}

/// It is named by its first child that is one token and no literal, or else by the first such token.
fn symbol(
    vocabulary: &Vocabulary,
    parsed: &Parsed,
    node: Node<'_>,
    children: Vec<DocumentSymbol>,
) -> DocumentSymbol {
    let is_name = |it: &Node<'_>| {
        it.rule().is_none() && !vocabulary.is_literal(*it) && !it.text().trim().is_empty()
    };
    let near = node.descendants().take(NAME_REACH);
    let is_whole_child =
        |it: &Node<'_>| node.children().take(NAME_REACH).any(|child| child.span() == it.span());
    let mut names = near.filter(is_name);
    let name = names.clone().find(is_whole_child).or_else(|| names.next());
    let rule = node.rule().unwrap_or_default();
    let shown = name.and_then(|it| it.text().trim().lines().next()).unwrap_or(rule);
    #[expect(deprecated, reason = "the protocol's struct has the field")]
    DocumentSymbol {
        name: shown.chars().take(LONGEST_NAME).collect(),
        detail: Some(rule.into()),
        kind: kind(rule),
        tags: None,
        deprecated: None,
        range: parsed.text.range(node.span()),
        selection_range: parsed.text.range(name.unwrap_or(node).span()),
        children: Some(children),
    }
}

/// The icon for a symbol, by the name of its rule.
fn kind(rule: &str) -> SymbolKind {
    const KINDS: [(&str, SymbolKind); 11] = [
        ("method", SymbolKind::METHOD),
        ("func", SymbolKind::FUNCTION),
        ("class", SymbolKind::CLASS),
        ("interface", SymbolKind::INTERFACE),
        ("struct", SymbolKind::STRUCT),
        ("enum", SymbolKind::ENUM),
        ("module", SymbolKind::MODULE),
        ("const", SymbolKind::CONSTANT),
        ("field", SymbolKind::FIELD),
        ("member", SymbolKind::PROPERTY),
        ("var", SymbolKind::VARIABLE),
    ];
    let rule = rule.to_ascii_lowercase();
    KINDS.iter().find(|(word, _)| rule.contains(word)).map_or(SymbolKind::OBJECT, |it| it.1)
}

/// The token at `position`, and the nodes around it.
pub fn selection(parsed: &Parsed, position: Position) -> SelectionRange {
    let offset = parsed.text.offset(position);
    let holds = |node: &Node<'_>| (node.span().start..=node.span().end).contains(&offset);
    let filled = |node: &Node<'_>| !node.span().is_empty();
    let root = Some(parsed.tree.root()).filter(holds);
    let path =
        std::iter::successors(root, |node| node.children().filter(filled).filter(holds).last());
    let mut spans: Vec<Span> = path.map(Node::span).collect();
    spans.dedup();
    let ranges =
        spans[spans.len().saturating_sub(DEEPEST)..].iter().map(|&it| parsed.text.range(it));
    let innermost = ranges.fold(None, |parent: Option<SelectionRange>, range| {
        Some(SelectionRange { range, parent: parent.map(Box::new) })
    });
    innermost.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
}
