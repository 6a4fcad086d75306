//! A standalone lexer works through every call.

use crate::{load, random, read, save};
use fastrand::Rng;
use pwd_parser::{ErrorKind, Grammar};

const TAGS: &str = r#"
    #![standalone_lexer]
    pub element = "<" name ">" (text | element)* "<" "/" name ">";
    #[push_mode(TAG)] token open = "<";
    token text = r"[^<]+";
    #[mode(TAG)] #[pop_mode] token close = ">";
    #[mode(TAG)] token slash = "/";
    #[mode(TAG)] token name = r"[a-z]+";
    #[mode(TAG)] #[skip] token space = " ";
"#;

#[test]
fn pieces_and_printed_derivatives_agree_with_the_whole_text() {
    let mut random = Rng::with_seed(3);
    for _ in 0..40 {
        let (files, texts) = random::lexer("G", &mut random);
        let grammar = Grammar::from_file(save(&files)).unwrap();
        for text in &texts[..12] {
            let is_sentence = grammar.start().recognize(text).is_ok();
            let mut derivative = grammar.start().derivative();
            let is_fed = text.split_inclusive(|_| true).all(|piece| {
                // Neither a question nor a piece that is refused may change what follows.
                let mut other = derivative.clone();
                if other.feed("cbacba").is_err() {
                    derivative = other;
                }
                _ = (derivative.is_complete(), derivative.expected());
                derivative.feed(piece).is_ok()
            });
            assert_eq!(is_fed && derivative.is_complete(), is_sentence, "{text} by {files:?}");
        }
        let printed = grammar.start().derivative().to_string();
        let again = Grammar::from_text(&printed).unwrap_or_else(|error| panic!("{printed}{error}"));
        for text in &texts {
            let [first, second] = [&grammar, &again].map(|it| it.start().recognize(text).is_ok());
            assert_eq!(first, second, "{text} by {printed}");
        }
    }
}

#[test]
fn a_printed_derivative_starts_in_the_modes_that_were_reached() {
    let mut derivative = Grammar::from_text(TAGS).unwrap().start().derivative();
    derivative.feed("<a>x<").unwrap();
    let printed = derivative.to_string();
    assert!(printed.starts_with("#![standalone_lexer(DEFAULT_MODE, TAG)]\n"), "{printed}");
    let rest = Grammar::from_text(&printed).unwrap();
    assert!(rest.start().recognize(" b>y z</b></a>").is_ok());
    assert!(rest.start().recognize("y</a>").is_err());
}

#[test]
fn recovery_keeps_to_the_modes_of_a_long_text() {
    let grammar = Grammar::from_text(TAGS).unwrap();
    let good = "<b>some text</b>".repeat(700);
    let text = format!("<a>{good}<b c>x</b>{good}<b>y</b ?></a>");
    let (tree, errors) = grammar.start().recover_tree(&text);
    let wrong: Vec<&str> = errors.iter().map(|error| &text[error.span().range()]).collect();
    assert_eq!(wrong, ["c", "?"]);
    assert_eq!(tree.root().children_named("element").count(), 1402);
}

#[test]
fn errors_show_signs_and_tell_a_cut_text_from_a_wrong_one() {
    let grammar =
        load("s : IF ID SEMI ; IF : 'if' ; SEMI : ';' ; ID : [a-z]+ ; WS : ' ' -> skip ;");
    let error = |text: &str| grammar.start().recognize(text).unwrap_err();
    assert_eq!(error("if a").expected(), ["\";\""]);
    assert_eq!(error("if a").kind(), ErrorKind::Incomplete);
    assert_eq!(error("i").kind(), ErrorKind::Incomplete);
    assert_eq!(error("if a b").kind(), ErrorKind::Syntax);
}

#[test]
fn expected_names_only_the_tokens_that_have_begun() {
    let grammar = load("s : ('abc' | 'abd' | 'x') EOF ; OTHER : 'abe' ;");
    let mut derivative = grammar.start().derivative();
    derivative.feed("ab").unwrap();
    assert_eq!(derivative.expected(), ["\"abc\"", "\"abd\""]);
}

#[test]
fn comments_that_never_close_take_no_more_than_linear_work() {
    let grammar = load("s : .* EOF ; C : '(' (C | .)*? ')' -> skip ; O : . ;");
    assert_ne!(read(&grammar, &"(".repeat(3_000)), "rejected");
}

pwd_parser::grammar! {
    #[standalone_lexer]
    grammar Template;

    #[push_mode(CODE)] token open = "{";
    token text = r"[^{]+";
    #[mode(CODE)] #[pop_mode] token close = "}";
    #[mode(CODE)] token number: u32 = r"[0-9]+" { text.parse()? };
    #[mode(CODE)] #[skip] token comment = "(" lazy<(comment | r"(?s).")*> ")";

    pub sum: u32 = parts:(text { 0 } | "{" number "}")* { parts.iter().sum() };
}

#[test]
fn the_macro_has_it_too() {
    assert_eq!(Template::sum().parse("1 {2(a(})b)} (3) {40}").unwrap(), 42);
}
