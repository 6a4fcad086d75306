//! Searches and rewrites the user's Rust as tokens.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// All tokens but the groups themselves, at any depth, in the order written.
pub(crate) fn leaves(tokens: &TokenStream) -> Vec<TokenTree> {
    flatten(tokens, |_| true)
}

/// The tokens, less the invisible groups that `macro_rules!` puts round its fragments.
pub(crate) fn unwrapped(tokens: &TokenStream) -> Vec<TokenTree> {
    flatten(tokens, |group| group.delimiter() == Delimiter::None)
}

fn flatten(tokens: &TokenStream, opens: fn(&Group) -> bool) -> Vec<TokenTree> {
    let mut leaves = Vec::new();
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(tokens) = open.last_mut() {
        match tokens.next() {
            Some(TokenTree::Group(group)) if opens(&group) => open.push(group.stream().into_iter()),
            Some(leaf) => leaves.push(leaf),
            None => drop(open.pop()),
        }
    }
    leaves
}

pub(crate) fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

/// The identifiers and the lifetimes, with their `'`, in `tokens`.
pub(crate) fn words(tokens: &TokenStream) -> Vec<String> {
    let leaves = leaves(tokens);
    let word = |(index, leaf): (usize, &TokenTree)| {
        let TokenTree::Ident(ident) = leaf else { return None };
        let is_lifetime = is_punct(leaves[..index].last(), '\'');
        Some(if is_lifetime { format!("'{ident}") } else { ident.to_string() })
    };
    leaves.iter().enumerate().filter_map(word).collect()
}

pub(crate) fn has_word(tokens: &TokenStream, word: &str) -> bool {
    words(tokens).iter().any(|other| other == word)
}

fn regroup(group: &Group, stream: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), stream);
    new.set_span(group.span());
    new.into()
}

/// `tokens` with each word that `replacement` knows replaced, except after a `::`.
pub(crate) fn substitute(
    tokens: &TokenStream,
    replacement: &impl Fn(&str) -> Option<TokenStream>,
) -> TokenStream {
    let mut output: Vec<TokenTree> = Vec::new();
    for token in tokens.clone() {
        let is_lifetime = is_punct(output.last(), '\'');
        let is_member =
            output.iter().rev().take(2).filter(|it| is_punct(Some(it), ':')).count() == 2;
        let new = match &token {
            TokenTree::Group(group) => {
                Some(regroup(group, substitute(&group.stream(), replacement)).into())
            }
            TokenTree::Ident(ident) if is_lifetime => {
                replacement(&format!("'{ident}")).inspect(|_| drop(output.pop()))
            }
            TokenTree::Ident(ident) if !is_member => replacement(&ident.to_string()),
            _ => None,
        };
        output.extend(new.unwrap_or_else(|| token.into()));
    }
    output.into_iter().collect()
}

/// The length of the type that `tokens` begin with: up to a `,`, `;` or `>` that is not its own.
fn type_length(tokens: &[TokenTree]) -> usize {
    let mut open = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Punct(punct) = token else { continue };
        match punct.as_char() {
            '>' if is_punct(tokens[..index].last(), '-') => {}
            ',' | ';' | '>' if open == 0 => return index,
            '<' => open += 1,
            '>' => open -= 1,
            _ => {}
        }
    }
    tokens.len()
}

/// Gives names to what a type leaves unnamed.
pub(crate) trait Namer {
    fn lifetime(&mut self) -> TokenStream;
    /// A name for `impl bounds`, if it can have one.
    fn opaque(&mut self, bounds: TokenStream) -> Option<TokenStream>;
}

/// Names each elided lifetime `'input`.
pub(crate) struct AsInput;

impl Namer for AsInput {
    fn lifetime(&mut self) -> TokenStream {
        quote!('input)
    }

    fn opaque(&mut self, _: TokenStream) -> Option<TokenStream> {
        None
    }
}

/// A type with names for its `&`, `'_` and `impl`, but for those in the signature of a function.
pub(crate) fn name_elided(value_type: &TokenStream, namer: &mut impl Namer) -> TokenStream {
    let tokens: Vec<TokenTree> = value_type.clone().into_iter().collect();
    let mut output = TokenStream::new();
    let mut rest = &tokens[..];
    while let [token, after @ ..] = rest {
        let (length, named) = match (token, after.first()) {
            (TokenTree::Ident(word), Some(TokenTree::Group(group))) if is_call(word, group) => {
                (2 + if is_punct(after.get(1), '-') { type_length(&after[1..]) } else { 0 }, None)
            }
            (TokenTree::Ident(word), _) if word == "impl" => {
                let bounds = after[..type_length(after)].iter().cloned().collect();
                let bounds = name_elided(&bounds, namer);
                (1 + type_length(after), namer.opaque(bounds))
            }
            (TokenTree::Group(group), _) => {
                (1, Some(regroup(group, name_elided(&group.stream(), namer)).into()))
            }
            (_, Some(TokenTree::Ident(word))) if is_punct(Some(token), '\'') && word == "_" => {
                (2, Some(namer.lifetime()))
            }
            (_, next) if is_punct(Some(token), '&') && !is_lifetime(next) => {
                let lifetime = namer.lifetime();
                (1, Some(quote!(&#lifetime)))
            }
            _ => (1, None),
        };
        output.extend(named.unwrap_or_else(|| rest[..length].iter().cloned().collect()));
        rest = &rest[length..];
    }
    output
}

fn is_call(word: &Ident, arguments: &Group) -> bool {
    let is_function = ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| word == name);
    is_function && arguments.delimiter() == Delimiter::Parenthesis
}

/// Whether a lifetime begins at `token`. One that came through a `$l:lifetime` is in a group.
fn is_lifetime(token: Option<&TokenTree>) -> bool {
    match token {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
            is_punct(group.stream().into_iter().next().as_ref(), '\'')
        }
        _ => is_punct(token, '\''),
    }
}

/// For each `&'a T` in a type: the word `'a`, and the words of `T`.
pub(crate) fn references(value_type: &TokenStream) -> Vec<(String, Vec<String>)> {
    let tokens: Vec<TokenTree> = value_type.clone().into_iter().collect();
    let mut found = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let after = &tokens[index + 1..];
        if let TokenTree::Group(group) = token {
            found.extend(references(&group.stream()));
        } else if is_punct(Some(token), '&') && is_lifetime(after.first()) {
            let mut words = words(&after[..type_length(after)].iter().cloned().collect());
            found.push((words.remove(0), words));
        }
    }
    found
}

/// The span of each token of some code that may use the variable `name`: itself, or a format string.
pub(crate) fn uses(leaves: &[TokenTree], name: &str) -> Vec<Span> {
    let is_use = |leaf: &&TokenTree| match leaf {
        TokenTree::Ident(ident) => ident.to_string().trim_start_matches("r#") == name,
        TokenTree::Literal(literal) => {
            let text = literal.to_string();
            text.contains(&format!("{{{name}")) || text.contains(&format!("{name}$"))
        }
        TokenTree::Group(_) | TokenTree::Punct(_) => false,
    };
    leaves.iter().filter(is_use).map(TokenTree::span).collect()
}
