//! Keeps the grouping of `macro_rules!` fragments in the user's Rust.
//!
//! A `$e:expr` arrives in an invisible group, which rustc ignores once a procedural macro has handed
//! it back: with `$e` as `1 + 2`, `$e * 2` would be 5. So where the grouping matters, it is written
//! out. An action needs none of this, since its braces are handed back unopened.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, Type};

/// The tree of a piece of Rust that may hold fragments.
pub(super) trait Syntax: ToTokens + Sized {
    /// Whether an expression in it, between commas or angle brackets, is a const argument.
    const IS_TYPE_LEVEL: bool;
    fn read(input: ParseStream<'_>) -> syn::Result<Self>;
    fn visit(&mut self, visitor: &mut Regroup);
}

macro_rules! syntax {
    ($($tree:ty: $is_type_level:literal, $read:expr, $visit:ident;)*) => {$(
        impl Syntax for $tree {
            const IS_TYPE_LEVEL: bool = $is_type_level;
            fn read(input: ParseStream<'_>) -> syn::Result<Self> {
                $read(input)
            }
            fn visit(&mut self, visitor: &mut Regroup) {
                visitor.$visit(self);
            }
        }
    )*};
}

syntax! {
    Type: true, syn::parse::Parse::parse, visit_type_mut;
    syn::TypePath: true, syn::parse::Parse::parse, visit_type_path_mut;
    syn::Generics: true, syn::parse::Parse::parse, visit_generics_mut;
    syn::WhereClause: true, syn::parse::Parse::parse, visit_where_clause_mut;
    Expr: false, syn::parse::Parse::parse, visit_expr_mut;
    Pat: false, Pat::parse_multi_with_leading_vert, visit_pat_mut;
}

/// The tree of `tokens`, which prints with the meaning that they have.
pub(super) fn parse<T: Syntax>(tokens: TokenStream) -> syn::Result<T> {
    let mut tree = T::read.parse2(bracketed(tokens, T::IS_TYPE_LEVEL))?;
    tree.visit(&mut Regroup);
    Ok(tree)
}

/// `tokens` with the grouping of their fragments written out, if they have any and are a `T`.
pub(super) fn regrouped<T: Syntax>(tokens: TokenStream) -> TokenStream {
    let tree = has_fragment(&tokens).then(|| parse::<T>(tokens.clone()).ok()).flatten();
    tree.map_or(tokens, ToTokens::into_token_stream)
}

fn has_fragment(tokens: &TokenStream) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Group(it) => it.delimiter() == Delimiter::None || has_fragment(&it.stream()),
        _ => false,
    })
}

/// Opens each fragment of an expression, since `syn` prints the parentheses that a tree needs.
pub(super) struct Regroup;

impl VisitMut for Regroup {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        visit_mut::visit_expr_mut(self, expression);
        if let Expr::Group(group) = expression {
            *expression = (*group.expr).clone();
        }
    }

    fn visit_type_mut(&mut self, value_type: &mut Type) {
        visit_mut::visit_type_mut(self, value_type);
        let Type::Group(syn::TypeGroup { elem, .. }) = value_type else { return };
        let is_sum = match &**elem {
            Type::TraitObject(it) => it.bounds.len() > 1,
            Type::ImplTrait(it) => it.bounds.len() > 1,
            _ => false,
        };
        *value_type = if is_sum { syn::parse_quote!((#elem)) } else { (**elem).clone() };
    }
}

/// Puts brackets round the fragments that `syn` would read straight through: a pattern with `|` or
/// a range, and an expression as a const argument. The arguments of a macro stay unopened.
fn bracketed(tokens: TokenStream, is_type_level: bool) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_among = |index: Option<usize>, signs: &str| {
        let token = index.and_then(|index| tokens.get(index));
        matches!(token, Some(TokenTree::Punct(it)) if signs.contains(it.as_char()))
    };
    let each = tokens.iter().enumerate().map(|(index, token)| {
        let TokenTree::Group(group) = token else { return token.to_token_stream() };
        let (inside, before) = (group.stream(), index.checked_sub(1));
        let is_fragment = group.delimiter() == Delimiter::None;
        if is_fragment && is_type_level {
            let is_argument = is_among(before, "<,=") && is_among(Some(index + 1), ">,");
            if is_argument && is_computation(&inside) {
                return quote!({ #inside });
            }
        } else if is_fragment && is_loose_pattern(&inside) {
            return quote!((#inside));
        }
        if is_among(before, "!") && !is_fragment || !has_fragment(&inside) {
            return token.to_token_stream();
        }
        let mut new = Group::new(group.delimiter(), bracketed(inside, is_type_level));
        new.set_span(group.span());
        new.into_token_stream()
    });
    each.collect()
}

fn is_computation(tokens: &TokenStream) -> bool {
    let is_type = |it: Type| !matches!(it, Type::TraitObject(object) if object.dyn_token.is_none());
    !syn::parse2(tokens.clone()).is_ok_and(is_type) && syn::parse2::<Expr>(tokens.clone()).is_ok()
}

fn is_loose_pattern(tokens: &TokenStream) -> bool {
    matches!(Pat::read.parse2(tokens.clone()), Ok(Pat::Or(_) | Pat::Range(_)))
}
