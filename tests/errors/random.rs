//! What holds of recovery on any text.

use crate::grammars::{Bare, Json, Script, Settings, rebuilt};
use pwd_parser::{Entry, Error, Tree};

/// The tokens of `tree`, inserted ones too, with `gap` between them.
fn repaired(tree: &Tree, gap: &str) -> String {
    let spelt = tree.root().tokens().map(|token| match token.is_inserted() {
        true => serde_json::from_str(token.token().unwrap()).unwrap(),
        false => token.text().to_string(),
    });
    spelt.collect::<Vec<String>>().join(gap)
}

fn damaged(random: &mut fastrand::Rng, sentence: &str) -> String {
    let mut tokens: Vec<&str> = sentence.split(' ').collect();
    let spare: Vec<&str> = tokens.iter().copied().chain(["?", "\"", "é", "\n"]).collect();
    for _ in 0..random.usize(..4) {
        let at = random.usize(..tokens.len());
        let new = random.choice(&spare).copied().filter(|_| random.bool());
        tokens.splice(at..at + random.usize(..2), new);
    }
    tokens.join(" ")
}

fn check<A: Clone>(mut entry: Entry<A>, sentence: &str, gap: Option<&str>) {
    let mut random = fastrand::Rng::with_seed(6);
    let mut forgetful = entry.clone().max_cache(0);
    let told = |errors: &[Error]| errors.iter().map(Error::to_string).collect::<Vec<_>>();
    for round in 0..60 {
        let text = damaged(&mut random, sentence);
        let text = if gap == Some("") { text.replace(' ', "") } else { text };
        let (tree, errors) = entry.recover_tree(&text);
        assert_eq!(rebuilt(&tree), text);
        match entry.tree(&text) {
            Ok(plain) => assert!(plain == tree && errors.is_empty(), "{text:?}"),
            Err(first) => {
                assert_eq!(
                    (errors[0].span(), errors[0].expected()),
                    (first.span(), first.expected())
                );
                assert_eq!(
                    (errors[0].kind(), errors[0].message()),
                    (first.kind(), first.message())
                );
            }
        }
        assert!(errors.is_sorted_by(|a, b| a.span().start < b.span().start), "{text:?}");
        for node in tree.root().descendants() {
            let mut spans = node.children().map(|it| it.span());
            assert!(
                spans.all(|it| node.span().start <= it.start && it.end <= node.span().end),
                "{text:?}"
            );
        }
        if let Some(gap) = gap {
            assert!(entry.recognize(&repaired(&tree, gap)).is_ok(), "{text:?} became {tree}");
        }
        if round % 6 == 0 {
            let (again, same) = forgetful.recover_tree(&text);
            assert_eq!((again, told(&same)), (tree, told(&errors)));
        }
    }
}

#[test]
fn json() {
    check(
        Json::value(),
        r#"[ { "a" : [ 1 , true ] , "b" : { } } , [ [ 2 ] , "c" ] , null ]"#,
        Some(" "),
    );
}

#[test]
fn statements() {
    check(
        Script::block(),
        "let a = ( 1 + b ) * 2 ; while a < 3 do f ( a , b [ 1 ] ) ; end return a ;",
        Some(" "),
    );
}

#[test]
fn with_error_items() {
    check(Settings::file(), "a = 1 ; b = 2 ; c = 3 ; d = 4 ;", None);
}

#[test]
fn with_no_lexer() {
    check(Bare::text(), r#"[ [ 12 , true ] , [ ] , [ [ 3 ] , 45 ] , null ]"#, Some(""));
}

/// Small grammars with empty rules, cycles, guards, patterns and `error` items.
#[cfg(feature = "load")]
#[test]
fn random_grammars() {
    let items = r#""a" "b" "(" ")" "ab" "" r"[bc]+" s t u s t u t* u? error !"a" ~ eof"#;
    let items: Vec<&str> = items.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(7);
    let (mut broken, mut repaired) = (0, 0);
    for _ in 0..150 {
        let mut source = String::from(if random.bool() { "skip = ' ';" } else { "" });
        for rule in ["s", "t", "u"] {
            let alternative = |_| {
                let chosen = (0..random.usize(1..4)).map(|_| items[random.usize(..items.len())]);
                chosen.collect::<Vec<_>>().join(" ")
            };
            source +=
                &format!("{rule} = {};", (0..3).map(alternative).collect::<Vec<_>>().join("|"));
        }
        let Ok(grammar) = pwd_parser::Grammar::from_text(&source) else { continue };
        for _ in 0..6 {
            let character = |_| random.choice("aabbc() é".chars().collect::<Vec<_>>()).unwrap();
            let text: String = (0..7).map(character).collect();
            let (tree, errors) = grammar.start().recover_tree(&text);
            assert_eq!(rebuilt(&tree), text, "{source}\n{tree}");
            assert_eq!(
                errors.is_empty(),
                grammar.start().tree(&text).is_ok(),
                "{source}\n{text:?}"
            );
            errors.iter().for_each(|error| assert!(error.render("f", &text).contains("^")));
            broken += usize::from(!errors.is_empty());
            repaired += usize::from(!tree.dropped().is_empty());
        }
    }
    assert!(broken > 500 && repaired > 400, "{broken} {repaired}");
}
