//! The header's generics and parameters, in the form in which they can be kept in an entry.

use crate::names;
use crate::rewrite::{self, AsInput, Namer};
use proc_macro2::{Span, TokenStream};
use pwd_grammar::read::Mentions;
use pwd_grammar::syntax::{Grammar, Header, Name, RuleValue};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{GenericParam, Lifetime, Token, TypeParamBound, WherePredicate, parse_quote};

pub(crate) const INPUT: &str = "'input";

pub(crate) struct Signature {
    /// `'input`, the other lifetimes, and then the types and constants. None has bounds.
    pub generics: Vec<Generic>,
    /// The header's bounds and `where` clause, and what its types imply.
    predicates: Vec<WherePredicate>,
    /// With every lifetime named.
    pub parameters: Vec<(Name, TokenStream)>,
    pub token_type: Option<TokenStream>,
    /// Whether an entry's own type depends on `'input`. If not, one entry can read any inputs.
    pub is_tied_to_input: bool,
}

#[derive(Clone)]
pub(crate) struct Generic {
    /// A lifetime has its `'`.
    pub word: String,
    pub declaration: TokenStream,
    pub argument: TokenStream,
    /// A type that uses it, for a `PhantomData`. A constant needs none.
    pub marker: Option<TokenStream>,
}

impl Generic {
    fn lifetime(lifetime: &Lifetime) -> Self {
        let argument = lifetime.to_token_stream();
        let marker = Some(quote!(&#argument ()));
        Self { word: lifetime.to_string(), declaration: argument.clone(), argument, marker }
    }

    fn of_type(ident: &syn::Ident) -> Self {
        let argument = ident.to_token_stream();
        let marker = Some(quote!(fn() -> *const #ident));
        Self { word: ident.unraw().to_string(), declaration: argument.clone(), argument, marker }
    }

    fn constant(syn::ConstParam { ident, ty, .. }: &syn::ConstParam) -> Self {
        Self { declaration: quote!(const #ident: #ty), marker: None, ..Self::of_type(ident) }
    }

    pub fn is_lifetime(&self) -> bool {
        self.word.starts_with('\'')
    }
}

impl Signature {
    pub fn new(private: &TokenStream, grammar: &Grammar, header: &Header) -> Self {
        let token_type =
            header.token_type.as_ref().map(|it| rewrite::name_elided(it, private, &mut AsInput));
        let mut signature = Self {
            generics: vec![Generic::lifetime(&Lifetime::new(INPUT, Span::call_site()))],
            predicates: Vec::new(),
            parameters: Vec::new(),
            is_tied_to_input: false,
            token_type,
        };
        header.generics.0.params.iter().for_each(|generic| signature.declare(generic));
        let clause = header.generics.0.where_clause.iter().flat_map(|clause| &clause.predicates);
        signature.predicates.extend(clause.cloned());
        for (name, written) in &header.parameters {
            let named = rewrite::name_elided(written, private, &mut signature);
            signature.parameters.push((name.clone(), named));
        }
        signature.generics.sort_by_key(|generic| !generic.is_lifetime());
        signature.is_tied_to_input |= signature.token_type.is_some() || signature.holds_input();
        signature.add_implied_bounds(grammar);
        signature
    }

    fn declare(&mut self, parameter: &GenericParam) {
        let (generic, bounds) = match parameter {
            GenericParam::Lifetime(it) => {
                (Generic::lifetime(&it.lifetime), it.bounds.to_token_stream())
            }
            GenericParam::Type(it) => (Generic::of_type(&it.ident), it.bounds.to_token_stream()),
            GenericParam::Const(it) => (Generic::constant(it), TokenStream::new()),
        };
        let argument = &generic.argument;
        self.predicates.extend((!bounds.is_empty()).then(|| parse_quote!(#argument: #bounds)));
        if generic.word == INPUT {
            self.is_tied_to_input = true;
        } else {
            self.generics.push(generic);
        }
    }

    /// Whether `'input` is in a parameter's type or in a trait bound.
    fn holds_input(&self) -> bool {
        let is_outlives = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Lifetime(_));
        let has_trait = |predicate: &&WherePredicate| matches!(predicate, WherePredicate::Type(it) if !it.bounds.iter().all(is_outlives));
        let bounds = self.predicates.iter().filter(has_trait).map(Mentions::of_predicate);
        let types = self.parameters.iter().map(|(_, value_type)| Mentions::of_type(value_type));
        types.chain(bounds).any(|mentions| mentions.has(INPUT))
    }

    /// Whether actions that give `value_type` can run only on a text that lives for `'input`.
    pub fn needs_input(&self, value_type: &TokenStream) -> bool {
        self.is_tied_to_input
            || Mentions::of_type(value_type).has(INPUT)
            || self.predicates.iter().any(|it| Mentions::of_predicate(it).has(INPUT))
    }

    /// A function that returns `&'a Expr<'input>` may assume `'input: 'a`; an `impl` must say it.
    fn add_implied_bounds(&mut self, grammar: &Grammar) {
        let of_rules = grammar.rules.iter().filter_map(|rule| match &rule.value {
            RuleValue::Written(written) => Some((written, &rule.parameters[..])),
            _ => None,
        });
        let of_tokens =
            grammar.tokens.iter().filter_map(|it| Some((it.value_type.as_ref()?, &[][..])));
        let mut pairs = std::collections::BTreeSet::new();
        for (written, hidden) in of_rules.chain(of_tokens) {
            for (lifetime, Mentions(words)) in rewrite::references(written) {
                let words = words.iter().filter(|word| hidden.iter().all(|it| it.text != **word));
                pairs.extend(
                    words.filter_map(|word| self.position(word).zip(self.position(&lifetime))),
                );
            }
        }
        for (longer, shorter) in pairs {
            let (longer, shorter) = (&self.generics[longer], &self.generics[shorter].argument);
            if longer.marker.is_some() {
                let longer = &longer.argument;
                self.predicates.push(parse_quote!(#longer: #shorter));
            }
        }
    }

    /// The index of the generic that is spelled `word`.
    pub fn position(&self, word: &str) -> Option<usize> {
        self.generics.iter().position(|generic| generic.word == word)
    }

    /// The generics of an entry.
    pub fn of_entry(&self) -> &[Generic] {
        &self.generics[usize::from(!self.is_tied_to_input)..]
    }

    /// A `where` clause with the predicates that name no generics but `known`.
    pub fn where_clause(&self, known: &[Generic]) -> TokenStream {
        let is_known = |word: &String| {
            self.position(word).is_none() || known.iter().any(|it| it.word == *word)
        };
        let predicates =
            self.predicates.iter().filter(|it| Mentions::of_predicate(it).0.iter().all(is_known));
        quote!(where #(#predicates,)*)
    }

    /// The type of all parameters together.
    pub fn tuple(&self) -> TokenStream {
        let types = self.parameters.iter().map(|(_, value_type)| value_type);
        quote!((#(#types,)*))
    }

    pub fn parameter_names(&self) -> Vec<syn::Ident> {
        self.parameters.iter().map(|(name, _)| names::ident(name)).collect()
    }
}

impl Namer for Signature {
    fn lifetime(&mut self) -> Lifetime {
        let lifetime = Lifetime::new(&format!("'__{}", self.generics.len()), Span::call_site());
        self.generics.push(Generic::lifetime(&lifetime));
        lifetime
    }

    fn opaque(&mut self, bounds: &Punctuated<TypeParamBound, Token![+]>) -> Option<syn::Type> {
        let ident = format_ident!("__Impl{}", self.generics.len());
        self.generics.push(Generic::of_type(&ident));
        self.predicates.push(parse_quote!(#ident: #bounds));
        Some(parse_quote!(#ident))
    }
}

/// `'a, T, const N: usize,`
pub(crate) fn declarations(generics: &[Generic]) -> TokenStream {
    generics.iter().map(|Generic { declaration, .. }| quote!(#declaration,)).collect()
}

/// `'a, T, N,`
pub(crate) fn arguments(generics: &[Generic]) -> TokenStream {
    generics.iter().map(|Generic { argument, .. }| quote!(#argument,)).collect()
}
