//! The second oracle: the textbook algorithm, on the tokens that the first one found.

use crate::oracle::{Lexeme, Verdict};
use crate::plain::{Plain, Symbol, Token};
use crate::trees::{Trees, displayed};
use pwd_parser::textbook::{Arena, Error, Language};

/// The textbook algorithm is slow, so it gets no more tokens than this.
const LONGEST_INPUT: usize = 8;

type Input = (Token, String);
/// Its value is the nodes as they are displayed, and the text under them.
type Nodes<'a> = Language<'a, Input, (String, String)>;

/// Panics unless it finds the same trees, or the same tokens to expect. Says whether it could be
/// asked: it knows no guards.
pub fn confirm(plain: &Plain, verdict: &Verdict<'_>) -> bool {
    let arena = Arena::new();
    let Some(start) = start(plain, &arena).filter(|_| verdict.lexemes.len() <= LONGEST_INPUT)
    else {
        return false;
    };
    let mut input = verdict.lexemes.iter().map(|&Lexeme { token, text }| (token, text.to_owned()));
    let rest = input.try_fold(start, Language::derive).unwrap();
    match &verdict.outcome {
        Ok(sentence) => match &sentence.derivations {
            Trees::Infinite => assert_eq!(rest.parse_empty(), Err(Error::Infinite)),
            Trees::Many(_) => assert_eq!(rest.is_nullable(), Ok(true)),
            few => {
                let trees = rest.parse_empty().unwrap().into_iter().map(|(tree, _)| tree);
                assert_eq!(&Trees::sorted(trees), few);
            }
        },
        Err(rejection) => {
            let expects = |name: &str| rejection.expected.iter().any(|it| it == name);
            assert_eq!(rest.is_empty(), Ok(false));
            assert_eq!(rest.is_nullable(), Ok(expects("end of input")));
            let terminals = plain.productions.iter().flat_map(|production| &production.body);
            let mut is_expected = std::collections::BTreeMap::new();
            for symbol in terminals {
                let Symbol::Tokens(tokens, name) = symbol else { continue };
                for &token in tokens {
                    *is_expected.entry(token).or_insert(false) |= expects(name);
                }
            }
            for (token, _) in is_expected.into_iter().filter(|(_, is_expected)| !is_expected) {
                assert_eq!(rest.derive((token, String::new())).unwrap().is_empty(), Ok(true));
            }
        }
    }
    true
}

fn start<'a>(plain: &Plain, arena: &'a Arena<Input>) -> Option<Nodes<'a>> {
    let rules: Vec<Nodes<'a>> = plain.roles.iter().map(|_| arena.rule()).collect();
    for (head, &role) in plain.roles.iter().enumerate() {
        let mut union = arena.empty();
        for (_, production) in plain.of(head) {
            let mut body: Nodes<'a> = arena.epsilon(Default::default());
            for symbol in &production.body {
                let next = match symbol.clone() {
                    Symbol::Nonterminal(index) => rules[index],
                    Symbol::Tokens(all, name) => {
                        let token = arena.token(&name, move |(token, _)| all.contains(token));
                        token.map(|(_, text)| (String::new(), text))
                    }
                    Symbol::Not(_) | Symbol::Glued | Symbol::Eof => return None,
                };
                body = body.then(next).map(|(left, right)| (left.0 + &right.0, left.1 + &right.1));
            }
            union = union.or(body);
        }
        rules[head]
            .define(union.map(move |(nodes, text)| (displayed(role, head, &nodes, &text), text)));
    }
    Some(rules[0])
}
