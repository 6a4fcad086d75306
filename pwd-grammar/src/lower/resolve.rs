//! From syntax to nodes: resolves names, instantiates generic rules, and decides which items make
//! each alternative's value.

use super::node::{Node, NodeId, Repeat, Resolved, Sequence};
use super::types::is_unit;
use crate::diagnostic::{Place, Report};
use crate::limits;
use crate::read::Mentions;
use crate::syntax::{
    Alternative, Ending, Grammar, Item, ItemKind, Name, Rule, RuleValue, Terminal, built_in_word,
};
use crate::terminals::{Spelling, Terminals};
use pwd_core::table::{Alphabet, END, TokenId};
use std::collections::HashMap;

/// Which rules get their alternatives.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    /// Only the rules as written. This ends even if the grammar did not pass the checks.
    Rules,
    Instances,
}

pub(super) fn grammar<'g>(
    grammar: &'g Grammar,
    terminals: &Terminals,
    extent: Extent,
    report: &mut Report,
) -> Resolved<'g> {
    let rules = grammar.rules.iter().enumerate();
    let mut resolver = Resolver {
        grammar,
        terminals,
        report,
        rule_ids: rules.clone().rev().map(|(id, rule)| (rule.name.text.as_str(), id)).collect(),
        resolved: Resolved::default(),
        pending: Vec::new(),
        expanded: 0,
    };
    for (id, rule) in rules {
        let place = &rule.name.place;
        let parameters = (0..rule.parameters.len()).map(Node::Parameter);
        let arguments = parameters.map(|node| resolver.insert(node, place)).collect();
        let node = resolver.insert(Node::Rule(id, arguments), place);
        resolver.resolved.rules.push(node);
    }
    while !resolver.pending.is_empty() {
        for instance in std::mem::take(&mut resolver.pending) {
            resolver.instantiate(instance);
        }
        if extent == Extent::Rules {
            break;
        }
    }
    resolver.resolved
}

struct Resolver<'g, 'r> {
    grammar: &'g Grammar,
    terminals: &'r Terminals,
    report: &'r mut Report,
    rule_ids: HashMap<&'g str, usize>,
    resolved: Resolved<'g>,
    /// The rules and instances whose alternatives are still to be resolved.
    pending: Vec<NodeId>,
    /// The number of items in the instances of generic rules and in their arguments.
    expanded: usize,
}

/// The rule that is being resolved, with its arguments.
struct Scope<'g> {
    rule: &'g Rule,
    arguments: Vec<NodeId>,
}

impl Scope<'_> {
    fn argument(&self, name: &Name) -> Option<NodeId> {
        let index = self.rule.parameters.iter().position(|other| other.text == name.text)?;
        self.arguments.get(index).copied()
    }
}

impl<'g> Resolver<'g, '_> {
    fn insert(&mut self, node: Node<'g>, place: &Place) -> NodeId {
        let is_rule = matches!(node, Node::Rule(..));
        let (id, is_new) = self.resolved.insert(node, place);
        if is_rule && is_new {
            self.pending.push(id);
        }
        id
    }

    fn instantiate(&mut self, instance: NodeId) {
        let Node::Rule(rule, arguments) = &self.resolved.nodes[instance] else { return };
        let scope = Scope { rule: &self.grammar.rules[*rule], arguments: arguments.clone() };
        let is_allowed = scope.arguments.is_empty() || self.may_expand(instance, scope.rule);
        let alternatives = if is_allowed { scope.rule.alternatives.as_slice() } else { &[] };
        let body = alternatives.iter().map(|written| {
            let items = self.items(&written.items, &scope);
            let kept = self.kept_by_rule(written, &items, &scope);
            self.tagged(Sequence { items, kept, written })
        });
        let body = body.collect();
        self.resolved.bodies.insert(instance, body);
    }

    /// Makes the tag that ends an alternative its value.
    fn tagged(&mut self, mut sequence: Sequence<'g>) -> Sequence<'g> {
        if let Ending::Tag(name, variant) = &sequence.written.ending {
            sequence.kept = vec![sequence.items.len()];
            sequence.items.push(self.insert(Node::Tag(&name.text, &variant.text), &name.place));
        }
        sequence
    }

    /// Generic rules whose expansion ends can still double their arguments at each step.
    fn may_expand(&mut self, instance: NodeId, rule: &Rule) -> bool {
        if self.expanded > limits::EXPANSION {
            return false;
        }
        let facts = &self.resolved.facts[instance];
        self.expanded = self.expanded.saturating_add(facts.size);
        if self.expanded > limits::EXPANSION {
            let (name, limit) = (&rule.name.text, limits::EXPANSION);
            self.report.error(
                &facts.place,
                format!("with this `{name}`, generic rules expand past the limit of {limit} items"),
                "give a large argument a rule of its own, and pass that rule",
            );
        }
        self.expanded <= limits::EXPANSION
    }

    fn items(&mut self, items: &'g [Item], scope: &Scope<'g>) -> Vec<NodeId> {
        items.iter().map(|item| self.item(item, scope)).collect()
    }

    fn item(&mut self, item: &'g Item, scope: &Scope<'g>) -> NodeId {
        if !scope.arguments.is_empty() && self.expanded < limits::EXPANSION {
            self.expanded += 1;
        }
        let node = match &item.kind {
            ItemKind::Terminal(terminal) => {
                Node::Terminal(terminal, self.grammar.skip_set(&scope.rule.attributes))
            }
            ItemKind::Reference { name, arguments } => match scope.argument(name) {
                Some(argument) => return argument,
                None => {
                    let arguments = self.items(arguments, scope);
                    self.reference(name, arguments)
                }
            },
            ItemKind::Group(alternatives) => Node::Group(self.group(alternatives, scope)),
            ItemKind::Optional(inner) => Node::Optional(self.item(inner, scope)),
            ItemKind::Repeat { item, min, max, separator } => Node::Repeat(Repeat {
                item: self.item(item, scope),
                separator: separator.as_ref().map(|separator| self.item(&separator.item, scope)),
                trailing: separator.as_ref().is_some_and(|separator| separator.trailing),
                min: *min,
                max: *max,
            }),
            ItemKind::Text(inner) => Node::Text(self.item(inner, scope)),
            ItemKind::Spanned(inner) => Node::Spanned(self.item(inner, scope)),
            ItemKind::Not(inner) => Node::Not(self.next_tokens('!', inner, scope)),
            ItemKind::Ahead(inner) => Node::Only(self.next_tokens('&', inner, scope)),
            ItemKind::Glued => Node::Glued,
        };
        self.insert(node, &item.place)
    }

    fn reference(&self, name: &Name, arguments: Vec<NodeId>) -> Node<'g> {
        if let Some(&rule) = self.rule_ids.get(name.text.as_str()) {
            return Node::Rule(rule, arguments);
        }
        let word = built_in_word(&name.text);
        let error = self.terminals.lexicon.error.filter(|_| word == "error");
        match (self.terminals.named(&name.text).or(error), arguments.first()) {
            (Some(token), _) => Node::Token(token),
            (None, Some(&argument)) if word == "text" => Node::Text(argument),
            (None, Some(&argument)) if word == "lazy" => Node::Lazy(argument),
            (None, None) if word == "eof" => Node::End,
            (None, None) if word == "any" => Node::Any,
            (None, _) => Node::Unknown,
        }
    }

    fn group(&mut self, alternatives: &'g [Alternative], scope: &Scope<'g>) -> Vec<Sequence<'g>> {
        let sequences = alternatives.iter().map(|written| {
            let items = self.items(&written.items, scope);
            let kept = self.kept(written, &items, scope, true);
            self.tagged(Sequence { items, kept, written })
        });
        sequences.collect()
    }

    /// The tokens that `item`, the operand of a `!` or a `&`, is a choice of.
    fn next_tokens(&mut self, sign: char, item: &'g Item, scope: &Scope<'g>) -> Vec<TokenId> {
        let node = self.item(item, scope);
        let mut tokens = Vec::new();
        if !self.gather_tokens(node, &mut tokens) {
            let (what, help) = if self.terminals.lexicon.alphabet == Alphabet::Characters {
                (
                    "characters and classes",
                    "declare a `token` or a `skip` to look further ahead".into(),
                )
            } else {
                let verb = if sign == '!' { "must not" } else { "may" };
                (
                    "tokens",
                    format!("list the tokens that {verb} come next, as in `{sign}(\"a\" | \"b\")`"),
                )
            };
            self.report.error(&item.place, format!("`{sign}` takes only single {what}"), help);
        }
        tokens.sort_unstable();
        tokens.dedup();
        tokens.extend(self.terminals.ties_of(&tokens));
        tokens.sort_unstable();
        tokens
    }

    /// Adds the tokens that `node` is a choice of, and says whether it is such a choice.
    fn gather_tokens(&self, node: NodeId, tokens: &mut Vec<TokenId>) -> bool {
        match &self.resolved.nodes[node] {
            Node::Token(token) => tokens.push(*token),
            Node::End => tokens.push(END),
            Node::Any => tokens.extend(self.terminals.any()),
            Node::Parameter(_) => {}
            Node::Terminal(terminal, set) => match self.terminals.spelling_in(terminal, *set) {
                Spelling::Token(token) => tokens.push(token),
                Spelling::Slots(slots) if slots.len() == 1 => tokens.extend(&slots[0].symbols),
                _ => return false,
            },
            Node::Group(sequences) => {
                return sequences.iter().all(|sequence| {
                    matches!(sequence.items[..], [item] if self.gather_tokens(item, tokens))
                });
            }
            _ => return false,
        }
        true
    }

    fn kept_by_rule(
        &self,
        written: &Alternative,
        items: &[NodeId],
        scope: &Scope<'_>,
    ) -> Vec<usize> {
        match (&scope.rule.value, &written.ending) {
            (value, Ending::None) if is_unit(value) => Vec::new(),
            (RuleValue::Enum | RuleValue::Struct, _)
            | (_, Ending::Variant(_) | Ending::PassThrough) => {
                self.kept(written, items, scope, false)
            }
            _ => self.kept(written, items, scope, true),
        }
    }

    /// The bound items; else those with a value; else, if `or_literal`, a lone literal.
    fn kept(
        &self,
        written: &Alternative,
        items: &[NodeId],
        scope: &Scope<'_>,
        or_literal: bool,
    ) -> Vec<usize> {
        let select = |test: &dyn Fn(usize) -> bool| -> Vec<usize> {
            (0..items.len()).filter(|&index| test(index)).collect()
        };
        let bound = select(&|index| written.items[index].binding.is_some());
        if !bound.is_empty() || matches!(written.ending, Ending::Action(_)) {
            return bound;
        }
        let valued = select(&|index| {
            self.has_value(items[index]) || names_type_parameter(&written.items[index], scope)
        });
        let literals = select(&|index| {
            matches!(self.resolved.nodes[items[index]], Node::Terminal(Terminal::Literal { .. }, _))
        });
        if valued.is_empty() && or_literal && literals.len() == 1 { literals } else { valued }
    }

    fn has_value(&self, node: NodeId) -> bool {
        match &self.resolved.nodes[node] {
            Node::Terminal(terminal, _) => !matches!(terminal, Terminal::Literal { .. }),
            Node::Rule(rule, _) => !matches!(self.grammar.rules[*rule].value, RuleValue::Unit),
            Node::Token(token) if self.terminals.lexicon.is_textless(*token) => false,
            Node::Token(token) if self.terminals.lexicon.alphabet == Alphabet::Foreign => {
                let declaration = self.terminals.declaration(*token);
                declaration.is_none_or(|index| self.grammar.tokens[index].value_type.is_some())
            }
            Node::Any => self.terminals.lexicon.alphabet != Alphabet::Foreign,
            Node::Not(_) | Node::Only(_) | Node::Glued | Node::End => false,
            _ => true,
        }
    }
}

/// Whether `item` is a parameter that its rule's type is made of. Such a one has a value whatever
/// its argument is, while in `between<L, T, R>: T = L T R` literals for `L` and `R` have none.
fn names_type_parameter(item: &Item, scope: &Scope<'_>) -> bool {
    let ItemKind::Reference { name, .. } = &item.kind else { return false };
    scope.argument(name).is_some()
        && match &scope.rule.value {
            RuleValue::Unit => false,
            RuleValue::Written(tokens) => Mentions::of_type(tokens).has(&name.text),
            RuleValue::Enum | RuleValue::Struct => true,
        }
}
