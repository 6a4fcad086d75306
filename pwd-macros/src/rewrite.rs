//! Rewrites the user's types by their trees.

use crate::tokens;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use pwd_grammar::read::Mentions;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Token, Type, TypeParamBound, parse_quote};

/// The reader has refused any type that `syn` does not take, and ours are built from its.
pub(crate) fn tree(value_type: &TokenStream) -> Type {
    syn::parse2(value_type.clone()).unwrap_or_else(|_| Type::Verbatim(value_type.clone()))
}

fn rewritten(value_type: &TokenStream, mut visitor: impl VisitMut) -> TokenStream {
    let mut tree = tree(value_type);
    visitor.visit_type_mut(&mut tree);
    tree.into_token_stream()
}

/// `value_type` with each generic that `replacement` knows replaced. A lifetime has its `'`.
pub(crate) fn substitute(
    value_type: &TokenStream,
    replacement: &dyn Fn(&str) -> Option<TokenStream>,
) -> TokenStream {
    rewritten(value_type, Substitute(replacement))
}

struct Substitute<'a>(&'a dyn Fn(&str) -> Option<TokenStream>);

impl Substitute<'_> {
    /// What `T` or `T::Rest` becomes, if `T` is replaced.
    fn path(&self, path: &syn::Path) -> Option<TokenStream> {
        let first = path.segments.first().filter(|_| path.leading_colon.is_none())?;
        let new = self.0(&first.ident.unraw().to_string())?;
        let rest: Vec<_> = path.segments.iter().skip(1).collect();
        Some(if rest.is_empty() { new } else { quote!(<#new> #(::#rest)*) })
    }
}

impl VisitMut for Substitute<'_> {
    fn visit_type_mut(&mut self, value_type: &mut Type) {
        visit_mut::visit_type_mut(self, value_type);
        if let Type::Path(syn::TypePath { qself: None, path, .. }) = value_type
            && let Some(new) = self.path(path)
        {
            *value_type = Type::Verbatim(new);
        }
    }

    fn visit_expr_mut(&mut self, expression: &mut syn::Expr) {
        visit_mut::visit_expr_mut(self, expression);
        if let syn::Expr::Path(syn::ExprPath { qself: None, path, .. }) = expression
            && path.segments.len() > 1
            && let Some(new) = self.path(path)
        {
            *expression = syn::Expr::Verbatim(new);
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if let Some(new) = self.0(&lifetime.to_string()) {
            *lifetime = parse_quote!(#new);
        }
    }

    /// The arguments of a macro have no tree, so each name among them is taken for the generic.
    fn visit_token_stream_mut(&mut self, arguments: &mut TokenStream) {
        let mut output: Vec<TokenTree> = Vec::new();
        let mut is_changed = false;
        for token in arguments.clone() {
            let is_member = matches!(&output[..], [.., a, b] if tokens::is_punct(a, ':') && tokens::is_punct(b, ':'));
            let new = match &token {
                TokenTree::Ident(name)
                    if output.last().is_some_and(|it| tokens::is_punct(it, '\'')) =>
                {
                    self.0(&format!("'{name}")).inspect(|_| drop(output.pop()))
                }
                TokenTree::Ident(name) if !is_member => self.0(&name.unraw().to_string())
                    .map(|new| Group::new(Delimiter::None, new).into_token_stream()),
                TokenTree::Group(group) => {
                    let mut inside = group.stream();
                    self.visit_token_stream_mut(&mut inside);
                    (inside.to_string() != group.stream().to_string())
                        .then(|| Group::new(group.delimiter(), inside).into_token_stream())
                }
                _ => None,
            };
            is_changed |= new.is_some();
            output.extend(new.unwrap_or_else(|| token.into()));
        }
        // Tokens that are handed back unopened keep the grouping of their fragments.
        if is_changed {
            *arguments = output.into_iter().collect();
        }
    }
}

/// Gives names to what a type leaves unnamed.
pub(crate) trait Namer {
    fn lifetime(&mut self) -> Lifetime;
    /// A name for `impl bounds`, if it can have one.
    fn opaque(&mut self, bounds: &Punctuated<TypeParamBound, Token![+]>) -> Option<Type>;
}

/// Names each elided lifetime `'input`.
pub(crate) struct AsInput;

impl Namer for AsInput {
    fn lifetime(&mut self) -> Lifetime {
        Lifetime::new(crate::signature::INPUT, Span::call_site())
    }

    fn opaque(&mut self, _: &Punctuated<TypeParamBound, Token![+]>) -> Option<Type> {
        None
    }
}

/// A type with names for its `&`, `'_` and `impl`.
pub(crate) fn name_elided(
    value_type: &TokenStream,
    private: &TokenStream,
    namer: &mut dyn Namer,
) -> TokenStream {
    rewritten(value_type, NameElided { private, namer })
}

struct NameElided<'a> {
    private: &'a TokenStream,
    namer: &'a mut dyn Namer,
}

impl VisitMut for NameElided<'_> {
    fn visit_type_mut(&mut self, value_type: &mut Type) {
        if let Type::Reference(reference) = value_type {
            reference.lifetime.get_or_insert_with(|| self.namer.lifetime());
        }
        visit_mut::visit_type_mut(self, value_type);
        let new = match value_type {
            Type::ImplTrait(opaque) => self.namer.opaque(&opaque.bounds),
            // Only rustc knows what the macro gives. As the result of a function of one lifetime,
            // whatever it elides is given that lifetime.
            Type::Macro(call) if may_elide(&call.mac.tokens) => {
                let (lifetime, private) = (self.namer.lifetime(), self.private);
                Some(parse_quote!(<fn(&#lifetime ()) -> #call as #private::Returns>::Output))
            }
            _ => None,
        };
        if let Some(new) = new {
            *value_type = new;
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = self.namer.lifetime();
        }
    }

    // A function's signature and a constant's expression elide by rules of their own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

/// Whether the arguments of a macro have a `'_`, or a `&` with no lifetime.
fn may_elide(arguments: &TokenStream) -> bool {
    tokens::leaves(arguments).windows(2).any(|pair| match &pair[1] {
        TokenTree::Ident(name) if name == "_" && tokens::is_punct(&pair[0], '\'') => true,
        next => tokens::is_punct(&pair[0], '&') && !tokens::is_punct(next, '\''),
    })
}

/// For each `&'a T` in a type: `'a`, and what `T` mentions.
pub(crate) fn references(value_type: &TokenStream) -> Vec<(String, Mentions)> {
    struct References(Vec<(String, Mentions)>);

    impl VisitMut for References {
        fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
            if let Some(lifetime) = &reference.lifetime {
                let mentions = Mentions::of_type(&reference.elem.to_token_stream());
                self.0.push((lifetime.to_string(), mentions));
            }
            visit_mut::visit_type_reference_mut(self, reference);
        }
    }

    let mut found = References(Vec::new());
    found.visit_type_mut(&mut tree(value_type));
    found.0
}
