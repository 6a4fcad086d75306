//! The type of each node's value, and the fields of generated types.

use super::node::{Node, NodeId, Resolved, Sequence};
use super::plan::{Field, Plan, Type, TypeId, TypedAction};
use crate::diagnostic::Report;
use crate::syntax::{Ending, Grammar, Rule, RuleValue, TokenBody};
use pwd_core::table::{Alphabet, Lexicon, TokenId};

/// Fills in the plan's types and fields, and gives the type of each node.
pub(super) fn assign(
    grammar: &Grammar,
    lexicon: &Lexicon,
    resolved: &Resolved<'_>,
    plan: &mut Plan,
) -> Vec<TypeId> {
    plan.contributors = crate::declared::contributors(grammar);
    let mut typer = Typer { grammar, lexicon, plan, of_node: Vec::new() };
    for id in 0..resolved.nodes.len() {
        let value_type = typer.node(id, &resolved.nodes[id]);
        typer.of_node.push(value_type);
    }
    for (index, rule) in grammar.rules.iter().enumerate() {
        if rule.declares_type() || typer.plan.contributors.contains_key(&index) {
            let body = &resolved.bodies[&resolved.rules[index]];
            let fields = body.iter().map(|sequence| typer.fields(rule, sequence)).collect();
            typer.plan.fields.insert(index, fields);
        }
    }
    for token in (0..).take(lexicon.tokens.len()) {
        if let value_type @ Type::Token(_) = typer.token(token) {
            let value_type = typer.insert(value_type);
            typer.plan.values.insert(super::plan::Source::Token(token), value_type);
        }
    }
    typer.of_node
}

/// The actions of all rules and groups, given the type of each node.
pub(super) fn of_actions(resolved: &Resolved<'_>, types: &[TypeId]) -> Vec<TypedAction> {
    let bodies = (0..resolved.nodes.len()).filter_map(|id| match &resolved.nodes[id] {
        Node::Group(sequences) => Some(sequences),
        _ => resolved.bodies.get(&id),
    });
    let typed = |sequence: &Sequence<'_>| {
        let items = sequence.written.items.iter().zip(&sequence.items);
        let bindings = items.filter_map(|(item, &node)| Some((item.binding.clone()?, types[node])));
        Some(TypedAction { code: sequence.action()?.clone(), bindings: bindings.collect() })
    };
    bodies.flatten().filter_map(typed).collect()
}

/// Reports the fields whose types cannot be written down.
pub(super) fn check_fields(plan: &Plan, report: &mut Report) {
    let mut is_inferred = Vec::new();
    for id in 0..plan.types.len() {
        is_inferred.push(match &plan.types[id] {
            Type::Inferred(_) => true,
            Type::Option(inner) | Type::Vec(inner) | Type::Spanned(inner) => is_inferred[*inner],
            Type::Tuple(parts) | Type::Written(_, parts) | Type::Generated(_, parts) => {
                parts.iter().any(|&part| is_inferred[part])
            }
            _ => false,
        });
    }
    for field in plan.fields.values().flatten().flatten().filter(|it| is_inferred[it.value_type]) {
        let help = "move the group to a rule of its own, and write that rule's type";
        report.error(&field.place, "a group with an action cannot be a field", help);
    }
}

struct Typer<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    plan: &'a mut Plan,
    of_node: Vec<TypeId>,
}

impl Typer<'_> {
    fn insert(&mut self, value_type: Type) -> TypeId {
        self.plan.types.insert(value_type).0
    }

    fn node(&mut self, id: NodeId, node: &Node<'_>) -> TypeId {
        let value_type = match node {
            Node::Terminal(..) | Node::Any if self.lexicon.alphabet == Alphabet::Foreign => {
                Type::Unit
            }
            Node::Terminal(..) | Node::Any | Node::Text(_) => Type::Text,
            Node::Token(token) if self.lexicon.is_textless(*token) => Type::Unit,
            Node::Token(token) => self.token(*token),
            Node::Rule(rule, arguments) => self.rule(*rule, arguments),
            Node::Parameter(index) => Type::Parameter(*index),
            Node::Tag(name, _) => Type::Tag((*name).to_owned()),
            Node::Unknown => Type::Unknown,
            Node::Not(_) | Node::Only(_) | Node::Glued | Node::End => Type::Unit,
            Node::Group(sequences) if sequences.iter().any(|s| s.action().is_some()) => {
                Type::Inferred(id)
            }
            Node::Group(sequences) => sequences.first().map_or(Type::Unit, |s| self.tuple(s)),
            Node::Lazy(item) => return self.of_node[*item],
            Node::Optional(item) => Type::Option(self.of_node[*item]),
            Node::Repeat(repeat) => Type::Vec(self.of_node[repeat.item]),
            Node::Spanned(item) => Type::Spanned(self.of_node[*item]),
        };
        self.insert(value_type)
    }

    fn token(&self, token: TokenId) -> Type {
        let Some(index) = self.plan.declarations[token as usize] else {
            return if self.lexicon.error == Some(token) { Type::Span } else { Type::Text };
        };
        let declaration = &self.grammar.tokens[index];
        match (&declaration.value_type, &declaration.body) {
            (Some(_), _) => Type::Token(index),
            (None, TokenBody::Pattern { action: None, .. }) => Type::Text,
            (None, _) => Type::Unit,
        }
    }

    fn rule(&self, index: usize, arguments: &[NodeId]) -> Type {
        let rule = &self.grammar.rules[index];
        let arguments: Vec<TypeId> = arguments.iter().map(|&node| self.of_node[node]).collect();
        match &rule.value {
            RuleValue::Enum | RuleValue::Struct => Type::Generated(index, arguments),
            _ if self.plan.owner(index) != index => {
                Type::Generated(self.plan.owner(index), Vec::new())
            }
            RuleValue::Written(tokens) if !is_unit(&rule.value) => {
                // `parens<T>: T` is as open to boxing and to inference as its argument is.
                let written = tokens.to_string();
                match rule.parameters.iter().zip(&arguments).find(|(p, _)| p.text == written) {
                    Some((_, &argument)) => self.plan.types[argument].clone(),
                    None => Type::Written(index, arguments),
                }
            }
            RuleValue::Written(_) | RuleValue::Unit => Type::Unit,
        }
    }

    fn tuple(&self, sequence: &Sequence<'_>) -> Type {
        let types = sequence.kept.iter().map(|&index| self.of_node[sequence.items[index]]);
        let types: Vec<TypeId> = types.collect();
        match types[..] {
            [] => Type::Unit,
            [only] => self.plan.types[only].clone(),
            _ => Type::Tuple(types),
        }
    }

    fn fields(&self, rule: &Rule, sequence: &Sequence<'_>) -> Vec<Field> {
        let has_fields = match sequence.written.ending {
            Ending::None => rule.declares_type(),
            Ending::Variant(_) => true,
            Ending::Action(_) | Ending::PassThrough | Ending::Tag(..) => false,
        };
        if !has_fields {
            return Vec::new();
        }
        let field = |&index: &usize| {
            let item = &sequence.written.items[index];
            Field {
                name: item.binding.as_ref().map(|binding| binding.name.clone()),
                value_type: self.of_node[sequence.items[index]],
                place: item.place.clone(),
            }
        };
        sequence.kept.iter().map(field).collect()
    }
}

/// Whether a rule has no type, or has the type `()`.
pub(super) fn is_unit(value: &RuleValue) -> bool {
    match value {
        RuleValue::Unit => true,
        RuleValue::Written(tokens) => tokens.to_string() == "()",
        RuleValue::Enum | RuleValue::Struct => false,
    }
}
