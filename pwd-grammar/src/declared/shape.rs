//! The type of a field, taken apart as far as a grammar can know it.
//!
//! A written type is looked into where it is made of text, tuples, `Option`, `Vec`, `Box`,
//! `Spanned` and the grammar's own types. So `args: Vec<Expr<'input>>` and `Expr*` are one shape.

use super::Field;
use crate::lower::plan::{Plan, Type, TypeId};
use crate::read::Mentions;
use crate::syntax::{Grammar, RuleValue};
use proc_macro2::TokenStream;
use quote::ToTokens;
use std::collections::HashMap;
use syn::ext::IdentExt;
use syn::{GenericArgument, GenericParam, PathArguments};

#[derive(Clone)]
pub enum Shape {
    /// `&'input str`
    Text,
    /// Text that `#[owned]` has copied to a `String`.
    Copied,
    Span,
    /// With no parts, `()`.
    Tuple(Vec<Shape>),
    /// With the path by which the user named the holder, if they did.
    Held(Holder, Option<TokenStream>, Box<Shape>),
    /// The type of an `enum` or `struct` rule, with its arguments.
    Declared(usize, Vec<Shape>),
    /// The enum that `=> Op::Add` names.
    Tag(String),
    /// A parameter of the generic rule that the field is in.
    Parameter(usize),
    /// Any other written type, with the value of each parameter of its rule that it mentions.
    Written(TokenStream, Vec<(String, Shape)>),
    /// That of a group with an action.
    Inferred,
    /// That of a name that is not declared.
    Unknown,
}

/// A type with one argument, whose values hold values of that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holder {
    Option,
    Vec,
    Box,
    Spanned,
}

impl Holder {
    /// Whether what it holds lies in its own bytes.
    pub fn is_inline(self) -> bool {
        matches!(self, Self::Option | Self::Spanned)
    }

    fn named(name: &syn::Ident) -> Option<Self> {
        [Self::Option, Self::Vec, Self::Box, Self::Spanned]
            .into_iter()
            .find(|it| *name == format!("{it:?}"))
    }
}

impl Shape {
    fn owned(self) -> Self {
        match self {
            Self::Text => Self::Copied,
            Self::Tuple(parts) => Self::Tuple(parts.into_iter().map(Self::owned).collect()),
            Self::Held(holder, path, inner) => Self::Held(holder, path, Box::new(inner.owned())),
            other => other,
        }
    }
}

/// Works out shapes.
pub struct Shapes<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    /// The types that the grammar declares and that have no parameters.
    by_name: HashMap<&'a str, Shape>,
}

impl<'a> Shapes<'a> {
    pub fn new(grammar: &'a Grammar, plan: &'a Plan) -> Self {
        let tags = super::tags(grammar).into_iter();
        let tags = tags.map(|it| (it.name.text.as_str(), Shape::Tag(it.name.text.clone())));
        let rules = grammar.rules.iter().enumerate();
        let rules = rules.filter(|(_, rule)| rule.declares_type() && rule.parameters.is_empty());
        let rules = rules.map(|(index, it)| {
            (crate::syntax::unqualified(&it.name.text), Shape::Declared(index, Vec::new()))
        });
        Self { grammar, plan, by_name: tags.chain(rules).collect() }
    }

    /// The fields that an alternative of `rule` fills, but for the one of `#[span]`.
    pub fn fields(&self, rule: usize, alternative: usize) -> Vec<Field> {
        let fields = self.plan.fields[&rule][alternative].iter();
        let owner = self.plan.owner(rule);
        fields
            .map(|it| Field { name: it.name.clone(), shape: self.kept_by(owner, it.value_type) })
            .collect()
    }

    fn kept_by(&self, owner: usize, id: TypeId) -> Shape {
        let is_owned = self.grammar.asks(owner, |attributes| attributes.owned);
        if is_owned { self.of(id).owned() } else { self.of(id) }
    }

    pub fn of(&self, id: TypeId) -> Shape {
        let held =
            |holder: Holder, inner: TypeId| Shape::Held(holder, None, Box::new(self.of(inner)));
        match &self.plan.types[id] {
            Type::Unit => Shape::Tuple(Vec::new()),
            Type::Text => Shape::Text,
            Type::Span => Shape::Span,
            Type::Option(inner) => held(Holder::Option, *inner),
            Type::Vec(inner) => held(Holder::Vec, *inner),
            Type::Spanned(inner) => held(Holder::Spanned, *inner),
            Type::Tuple(parts) => Shape::Tuple(parts.iter().map(|&part| self.of(part)).collect()),
            Type::Token(index) => {
                self.written(self.grammar.tokens[*index].value_type.to_token_stream(), &[])
            }
            Type::Written(rule, arguments) => {
                let rule = &self.grammar.rules[*rule];
                let RuleValue::Written(tokens) = &rule.value else { return Shape::Unknown };
                let pairs = rule.parameters.iter().zip(arguments);
                let arguments: Vec<_> = pairs.map(|(name, &id)| (name.text.as_str(), id)).collect();
                self.written(tokens.clone(), &arguments)
            }
            Type::Generated(rule, arguments) => Shape::Declared(
                *rule,
                arguments.iter().map(|&it| self.kept_by(*rule, it)).collect(),
            ),
            Type::Tag(name) => Shape::Tag(name.clone()),
            Type::Parameter(index) => Shape::Parameter(*index),
            Type::Inferred(_) => Shape::Inferred,
            Type::Unknown => Shape::Unknown,
        }
    }

    fn written(&self, tokens: TokenStream, arguments: &[(&str, TypeId)]) -> Shape {
        syn::parse2(tokens).map_or(Shape::Unknown, |tree| self.of_tree(&tree, arguments))
    }

    fn of_tree(&self, tree: &syn::Type, arguments: &[(&str, TypeId)]) -> Shape {
        self.known(tree, arguments).unwrap_or_else(|| {
            let tokens = tree.to_token_stream();
            let mentions = Mentions::of_type(&tokens);
            let used = arguments.iter().filter(|(name, _)| mentions.has(name));
            Shape::Written(tokens, used.map(|&(name, id)| (name.to_owned(), self.of(id))).collect())
        })
    }

    fn known(&self, tree: &syn::Type, arguments: &[(&str, TypeId)]) -> Option<Shape> {
        match tree {
            syn::Type::Tuple(tuple) => Some(Shape::Tuple(
                tuple.elems.iter().map(|it| self.of_tree(it, arguments)).collect(),
            )),
            syn::Type::Reference(syn::TypeReference {
                lifetime, mutability: None, elem, ..
            }) => {
                let is_str = matches!(&**elem, syn::Type::Path(it) if it.path.is_ident("str"));
                (is_str && lifetime.as_ref().is_none_or(is_input)).then_some(Shape::Text)
            }
            syn::Type::Path(syn::TypePath { qself: None, path, .. }) => {
                let name = plain_name(self.grammar, tree).unwrap_or_default();
                let argument = arguments.iter().find(|(parameter, _)| *parameter == name);
                let named = argument
                    .map(|&(_, id)| self.of(id))
                    .or_else(|| self.by_name.get(&*name).cloned());
                named.or_else(|| self.held(path, arguments))
            }
            _ => None,
        }
    }

    fn held(&self, path: &syn::Path, arguments: &[(&str, TypeId)]) -> Option<Shape> {
        let mut path = path.clone();
        let last = path.segments.last_mut()?;
        let holder = Holder::named(&last.ident)?;
        let PathArguments::AngleBracketed(list) = std::mem::take(&mut last.arguments) else {
            return None;
        };
        let [GenericArgument::Type(inner)] = Vec::from_iter(&list.args)[..] else { return None };
        Some(Shape::Held(
            holder,
            Some(path.to_token_stream()),
            Box::new(self.of_tree(inner, arguments)),
        ))
    }

    /// The type as a person would write it. Two shapes are taken for one type if this is the same.
    pub(super) fn spelling(&self, shape: &Shape, owner: usize) -> String {
        let list = |parts: &[Shape]| {
            Vec::from_iter(parts.iter().map(|it| self.spelling(it, owner))).join(", ")
        };
        let rules = &self.grammar.rules;
        match shape {
            Shape::Text => "&str".to_owned(),
            Shape::Copied => "String".to_owned(),
            Shape::Span => "Span".to_owned(),
            Shape::Tuple(parts) => {
                format!("({}{})", list(parts), if parts.len() == 1 { "," } else { "" })
            }
            Shape::Held(holder, _, inner) => format!("{holder:?}<{}>", self.spelling(inner, owner)),
            Shape::Declared(rule, parts) if parts.is_empty() => rules[*rule].name.text.clone(),
            Shape::Declared(rule, parts) => format!("{}<{}>", rules[*rule].name.text, list(parts)),
            Shape::Tag(name) => name.clone(),
            Shape::Parameter(index) => rules[owner].parameters[*index].text.clone(),
            Shape::Written(tokens, arguments) => {
                let argument = |word: &str| arguments.iter().find(|(name, _)| name == word);
                let word = |word: &str| {
                    argument(word).map_or(word.to_owned(), |it| self.spelling(&it.1, owner))
                };
                tidy(&tokens.to_string(), word)
            }
            Shape::Inferred | Shape::Unknown => "_".to_owned(),
        }
    }
}

/// Printed tokens with `word` applied to each word, and spaces only between words and after commas.
fn tidy(printed: &str, word: impl Fn(&str) -> String) -> String {
    let is_letter = |it: char| it == '_' || it.is_alphanumeric();
    let mut tidy = String::new();
    for piece in printed.split_inclusive(|it| !is_letter(it)) {
        let (letters, sign) = piece.split_at(piece.trim_end_matches(|it| !is_letter(it)).len());
        if tidy.ends_with([',', ';']) && piece != " "
            || !letters.is_empty() && tidy.ends_with(is_letter)
        {
            tidy.push(' ');
        }
        tidy += &if letters == "_" && tidy.ends_with('\'') {
            "input".to_owned()
        } else {
            word(letters)
        };
        tidy += sign.trim();
    }
    tidy
}

fn is_input(lifetime: &syn::Lifetime) -> bool {
    lifetime.ident == "input" || lifetime.ident == "_"
}

/// The name of a type that is one word, with no arguments but the header's own generics.
pub(super) fn plain_name(grammar: &Grammar, tree: &syn::Type) -> Option<String> {
    let syn::Type::Path(syn::TypePath { qself: None, path, .. }) = tree else { return None };
    let [only] = Vec::from_iter(&path.segments)[..] else { return None };
    let generics = || grammar.header.iter().flat_map(|header| &header.generics.0.params);
    let is_generic = |argument: &GenericArgument| {
        matches!(argument, GenericArgument::Lifetime(it) if is_input(it))
            || generics().any(|generic| match (generic, argument) {
                (GenericParam::Lifetime(own), GenericArgument::Lifetime(it)) => own.lifetime == *it,
                (
                    GenericParam::Type(syn::TypeParam { ident, .. })
                    | GenericParam::Const(syn::ConstParam { ident, .. }),
                    GenericArgument::Type(syn::Type::Path(it)),
                ) => it.path.is_ident(ident),
                _ => false,
            })
    };
    let is_plain = match &only.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().all(is_generic),
        arguments => arguments.is_none(),
    };
    (is_plain && path.leading_colon.is_none()).then(|| only.ident.unraw().to_string())
}
