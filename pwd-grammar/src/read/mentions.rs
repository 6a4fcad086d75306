//! Which generics a type may refer to.

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};

/// The lifetimes, with their `'`, and the names that begin a path, in the order written.
///
/// `Iterator<Item = u8>` and `a::Item` do not mention `Item`. What a macro does with its arguments
/// is not known, so every name among them counts.
#[derive(Default)]
pub struct Mentions(pub Vec<String>);

impl Mentions {
    pub fn of_type(tokens: &TokenStream) -> Self {
        let mut mentions = Self::default();
        match syn::parse2(tokens.clone()) {
            Ok(mut tree) => mentions.visit_type_mut(&mut tree),
            Err(_) => mentions.visit_token_stream_mut(&mut tokens.clone()),
        }
        mentions
    }

    pub fn of_predicate(predicate: &syn::WherePredicate) -> Self {
        let mut mentions = Self::default();
        mentions.visit_where_predicate_mut(&mut predicate.clone());
        mentions
    }

    pub fn has(&self, word: &str) -> bool {
        self.0.iter().any(|other| other == word)
    }
}

impl VisitMut for Mentions {
    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        self.0.push(lifetime.to_string());
    }

    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        let first = path.segments.first().filter(|_| path.leading_colon.is_none());
        self.0.extend(first.map(|segment| segment.ident.unraw().to_string()));
        visit_mut::visit_path_mut(self, path);
    }

    fn visit_type_infer_mut(&mut self, _: &mut syn::TypeInfer) {
        self.0.push("_".to_owned());
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        self.visit_token_stream_mut(&mut call.tokens);
    }

    fn visit_token_stream_mut(&mut self, tokens: &mut TokenStream) {
        let mut tick = "";
        for token in tokens.clone() {
            match &token {
                TokenTree::Ident(name) => self.0.push(format!("{tick}{}", name.unraw())),
                TokenTree::Group(group) => self.visit_token_stream_mut(&mut group.stream()),
                _ => {}
            }
            tick = if matches!(token, TokenTree::Punct(it) if it.as_char() == '\'') {
                "'"
            } else {
                ""
            };
        }
    }
}
