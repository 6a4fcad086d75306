//! Trees, forests and recovery for another lexer's tokens, against the same grammar over text.

use pwd_parser::{Error, ErrorKind, Span, Tree, grammar, with_lexer_errors};
use std::collections::HashSet;
use std::error::Error as _;
use std::ops::Range;

macro_rules! with_rules {
    ($($header:tt)*) => {
        grammar! {
            $($header)*
            pub list: Vec<String> = item ** ",";
            #[allow(missing_associativity)]
            item: String =
                | n:digit { format!("{n}@{:?}", span.range()) }
                | "(" items:list ")" { format!("{items:?}") }
                | a:item "+" b:item { format!("({a}+{b})") };
        }
    };
}

with_rules! {
    grammar OfText;
    skip = " ";
    token digit: char = r"[0-9]" { text.parse()? };
}

with_rules! {
    grammar OfTokens for char;
    token "(" = '(';
    token ")" = ')';
    token "," = ',';
    token "+" = '+';
    token digit: char = '0'..='9';
}

fn lex(text: &str) -> impl Iterator<Item = (char, Range<usize>)> {
    text.char_indices().filter(|it| it.1 != ' ').map(|(at, it)| (it, at..at + 1))
}

fn outline(tree: Tree) -> Vec<(Option<String>, Span)> {
    tree.root()
        .descendants()
        .map(|it| (it.rule().or(it.token()).map(String::from), it.span()))
        .collect()
}

fn gist(error: Error) -> (ErrorKind, Span, Vec<String>) {
    (error.kind(), error.span(), error.expected().to_vec())
}

#[test]
fn every_call_agrees_with_the_same_grammar_over_text() {
    let (mut random, mut kinds) = (fastrand::Rng::with_seed(2), HashSet::new());
    for _ in 0..1500 {
        let parts = ["1", "2+", "3+", "4,", " 5", "(", ")", ",", "(6)", " ,7"];
        let text: String = (0..random.usize(..7)).filter_map(|_| random.choice(parts)).collect();
        let tree = OfText::list().tree(&text).map(outline).map_err(gist);
        kinds.insert(tree.as_ref().err().map(|it| it.0));
        assert_eq!(
            OfTokens::list().tree_tokens(lex(&text)).map(outline).map_err(gist),
            tree,
            "{text}"
        );
        assert_eq!(
            OfTokens::list().recognize_tokens(lex(&text)).map_err(gist),
            OfText::list().recognize(&text).map_err(gist),
        );
        if let Ok(forest) = OfText::list().forest(&text) {
            let ours = OfTokens::list().forest_tokens(lex(&text)).unwrap();
            assert_eq!(ours.count(), forest.count());
            assert!(ours.trees().map(outline).eq(forest.trees().map(outline)), "{text}");
            assert!(ours.values().map(Result::unwrap).eq(forest.values().map(Result::unwrap)));
        }
        let (value, errors) = OfTokens::list().recover_tokens(lex(&text));
        let (wanted, wanted_errors) = OfText::list().recover(&text);
        assert_eq!(value, wanted, "{text}");
        assert!(errors.into_iter().map(gist).eq(wanted_errors.into_iter().map(gist)), "{text}");
    }
    assert_eq!(kinds.len(), 4, "valid, incomplete, wrong and ambiguous texts were all met");
}

#[test]
fn recovery_drops_what_the_lexer_refuses_and_keeps_its_errors() {
    let tokens = lex("1 , x 2 , 3 y").map(|(it, span)| match it {
        'a'..='z' => (Err(std::io::Error::other(format!("no {it}"))), span),
        _ => (Ok(it), span),
    });
    let (value, errors) = OfTokens::list().recover_tokens(with_lexer_errors(tokens));
    assert_eq!(value.unwrap(), ["1@0..1", "2@6..7", "3@10..11"]);
    let told: Vec<_> = errors.iter().map(|it| (it.message(), it.span().start)).collect();
    assert_eq!(told, [("no x", 4), ("no y", 12)]);
    assert!(errors.iter().all(|it| it.source().unwrap().is::<std::io::Error>()));
}

#[test]
fn tokens_need_not_be_clone_and_an_error_item_has_their_span() {
    struct Owned(char);
    grammar! {
        grammar Statements for Owned;
        token ";" = Owned(';');
        token word: Owned = Owned('a'..='z');
        file: Vec<Result<char, Span>> = (w:word ";" { Ok(w.0) } | broken:error ";" { Err(broken) })*;
    }

    let tokens = |text| lex(text).map(|(it, span)| (Owned(it), span));
    let (value, errors) = Statements::file().recover_tokens(tokens("a; ? ? ? ?; b;"));
    assert_eq!(value.unwrap(), [Ok('a'), Err(Span { start: 3, end: 10 }), Ok('b')]);
    assert_eq!(errors.len(), 1);
    assert_eq!(Statements::file().forest_tokens(tokens("a;")).unwrap().count(), 1);
}

#[test]
fn in_recovery_a_guard_sees_what_actions_have_done() {
    grammar! {
        grammar Declared(known: &mut Vec<char>) for char;
        token "+" = '+';
        token ";" = ';';
        token old: char = it @ 'a'..='z' if known.contains(it) => it;
        token new: char = it @ 'a'..='z' => it;
        file: Vec<char> = statement*;
        statement: char = declaration ";" | old ";";
        declaration: char = "+" name:new { known.push(name); '+' };
    }

    let (value, errors) = Declared::file(&mut Vec::new()).recover_tokens(lex("+a; a a; +b; b;"));
    assert_eq!(value.unwrap().into_iter().collect::<String>().replace("aa", "a"), "+a+b");
    assert_eq!(errors.len(), 1);
}

#[test]
fn tokens_may_be_empty_and_overlap() {
    let tokens = [('1', 5..5), ('2', 5..5), (',', 0..9), ('(', 3..4)];
    let (value, errors) = OfTokens::list().recover_tokens(tokens);
    assert_eq!(value.unwrap()[0], "1@5..5");
    assert_eq!((errors[0].kind(), errors[0].span().range()), (ErrorKind::Syntax, 5..5));
}
