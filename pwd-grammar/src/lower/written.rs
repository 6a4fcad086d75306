//! Notes how each alternative was written, for the advice of the ambiguity error.

use super::builder::{Builder, id};
use super::node::{Node, NodeId, Sequence};
use crate::syntax::{Alternative, Grammar, Item, ItemKind, Proof, Terminal};
use crate::terminals::spelling_of;
use pwd_core::table::{
    Alphabet, AlternativeId, Form, Variant, Written, WrittenAlternative, WrittenItem,
};
use std::collections::HashMap;

/// What is inside an item is left out if it has more items than this.
const MOST_ITEMS: usize = 12;

pub(super) struct Notes {
    written: Written,
    /// All instances of a generic rule share its alternatives.
    indices: HashMap<*const Alternative, u32>,
}

impl Notes {
    pub fn new(grammar: &Grammar) -> Self {
        let rules =
            (0..).zip(&grammar.rules).filter(|(_, rule)| rule.attributes.operator.is_some());
        let written =
            Written { operator_rules: rules.map(|it| it.0).collect(), ..Written::default() };
        Self { written, indices: HashMap::new() }
    }

    pub fn encode(&self) -> Vec<u8> {
        self.written.encode()
    }
}

impl Builder<'_, '_> {
    /// Notes that `variant` spells `sequence`, with its items ending after so many slots.
    pub(super) fn note_variant(
        &mut self,
        variant: AlternativeId,
        sequence: &Sequence<'_>,
        is_in_rule: bool,
        ends: Vec<u32>,
    ) {
        // An ordered grammar is never found to be ambiguous, but by a proof.
        let is_settled = self.grammar.ordered && matches!(self.grammar.proof, Proof::Unwanted);
        if is_settled || self.grammar.rules[self.rule].attributes.is_abnf {
            return;
        }
        let next = id(self.notes.written.alternatives.len());
        let written = *self.notes.indices.entry(sequence.written).or_insert(next);
        if written == next {
            let items = sequence.written.items.iter().zip(&sequence.items);
            let items = items.map(|(item, &node)| WrittenItem {
                text: spelling(item),
                form: self.form(item, node),
            });
            self.notes.written.alternatives.push(WrittenAlternative {
                level: is_in_rule.then_some(sequence.written.level),
                has_associativity: sequence.written.associativity.is_some(),
                items: items.collect(),
            });
        }
        self.notes.written.variants.insert(variant, Variant { written, ends });
    }

    fn form(&self, item: &Item, node: NodeId) -> Form {
        let has_lexer = self.table.lexicon.alphabet != Alphabet::Characters;
        match (&item.kind, &self.resolved.nodes[self.bare(node)]) {
            (ItemKind::Optional(_), _) => Form::Optional,
            (ItemKind::Group(alternatives), _) if alternatives.len() > 1 => Form::Choice,
            (_, Node::Token(_) | Node::Terminal(Terminal::Literal { .. }, _)) => Form::Fixed,
            (_, Node::Terminal(..)) if has_lexer => Form::Fixed,
            _ => Form::Other,
        }
    }
}

fn spelling(item: &Item) -> String {
    spelt(item, item.descendants().nth(MOST_ITEMS).is_none())
}

/// `item` in the grammar's notation. Unless it `is_whole`, groups and arguments are left empty.
fn spelt(item: &Item, is_whole: bool) -> String {
    let inner = |item: &Item| spelt(item, is_whole);
    let list = |items: &[Item], gap: &str| items.iter().map(inner).collect::<Vec<_>>().join(gap);
    match &item.kind {
        ItemKind::Terminal(terminal) => spelling_of(terminal),
        ItemKind::Reference { name, arguments } if arguments.is_empty() => name.text.clone(),
        ItemKind::Reference { name, .. } if !is_whole => format!("{}<..>", name.text),
        ItemKind::Reference { name, arguments } => {
            format!("{}<{}>", name.text, list(arguments, ", "))
        }
        ItemKind::Group(_) if !is_whole => "(..)".to_owned(),
        ItemKind::Group(alternatives) => {
            let all: Vec<String> = alternatives.iter().map(|it| list(&it.items, " ")).collect();
            format!("({})", all.join(" | "))
        }
        ItemKind::Optional(item) => inner(item) + "?",
        ItemKind::Repeat { item, min, max, separator } => {
            let sign = if *min == 0 { "*" } else { "+" };
            inner(item)
                + &match (separator, min, max) {
                    (Some(separator), ..) => {
                        let mark = if separator.trailing { "?" } else { "" };
                        format!(" {sign}{sign}{mark} {}", inner(&separator.item))
                    }
                    (None, 0 | 1, None) => sign.to_owned(),
                    (None, _, None) => format!("[{min}..]"),
                    (None, _, Some(max)) if min == max => format!("[{min}]"),
                    (None, _, Some(max)) => format!("[{min}..={max}]"),
                }
        }
        ItemKind::Text(item) => format!("${}", inner(item)),
        ItemKind::Spanned(item) => format!("@{}", inner(item)),
        ItemKind::Not(item) => format!("!{}", inner(item)),
        ItemKind::Ahead(item) => format!("&{}", inner(item)),
        ItemKind::Glued => "~".to_owned(),
    }
}
