//! The scout changes no result: on long inputs, a parse is the same with it, without it, without the
//! inner loop's glances, and with the smallest cache. The oracles, which take short inputs only, vouch for the parse without it.

use crate::properties::seeds;
use fastrand::Rng;
use pwd_parser::{Entry, Error, Grammar};

const RULES: usize = 6;

#[derive(Clone, Copy)]
enum Item {
    Token(&'static str),
    /// A rule, with `""`, `?` or `*` after it.
    Rule(usize, &'static str),
}

/// For each rule its alternatives, of which the first calls only later rules.
type Rules = Vec<Vec<Vec<Item>>>;

/// With so few tokens, most alternatives begin like another, and many go on alike through brackets.
fn rules(rng: &mut Rng) -> Rules {
    let alternative = |rng: &mut Rng, own: usize, is_first: bool| {
        let token = |rng: &mut Rng| Item::Token(["a", "a", "b", "c", "d"][rng.usize(..5)]);
        let any = |rng: &mut Rng, mark| Item::Rule(rng.usize(..RULES), mark);
        let later = |rng: &mut Rng| match own + 1..RULES {
            rest if rest.is_empty() => Item::Token("a"),
            rest => Item::Rule(rng.usize(rest), ""),
        };
        let (open, close) = (Item::Token("("), Item::Token(")"));
        match rng.u8(..if is_first { 4 } else { 11 }) {
            0 => vec![token(rng)],
            1 => vec![later(rng)],
            2 => vec![later(rng), token(rng)],
            3 => vec![later(rng), later(rng), token(rng)],
            4 => vec![open, any(rng, "*"), close],
            5 | 6 => vec![later(rng), open, Item::Rule(0, ""), close, token(rng)],
            7 => vec![token(rng), Item::Rule(own, "")],
            8 => vec![Item::Rule(own, ""), token(rng), later(rng)],
            9 => vec![token(rng), any(rng, "?"), token(rng)],
            _ => vec![later(rng), any(rng, "*"), token(rng)],
        }
    };
    let rule = |own| (0..rng.usize(2..5)).map(|index| alternative(rng, own, index == 0)).collect();
    (0..RULES).map(rule).collect()
}

fn source(rules: &Rules, rng: &mut Rng) -> String {
    let mut text = String::from(r#"skip = " "; s = (r0 ";")*;"#);
    for (index, alternatives) in rules.iter().enumerate() {
        text += &format!("\nr{index} =");
        for items in alternatives {
            text += if rng.u8(..8) == 0 { " | #[prefer]" } else { " |" };
            for item in items {
                text += &match item {
                    Item::Token(token) => format!(" {token:?}"),
                    Item::Rule(rule, mark) => format!(" r{rule}{mark}"),
                };
            }
        }
        text += ";";
    }
    text
}

fn derive(rules: &Rules, rule: usize, depth: u32, rng: &mut Rng, tokens: &mut Vec<&str>) {
    let choices = if depth > 7 || tokens.len() > 40 { 1 } else { rules[rule].len() };
    for &item in &rules[rule][rng.usize(..choices)] {
        match item {
            Item::Token(token) => tokens.push(token),
            Item::Rule(rule, mark) => {
                let counts = [("", 1..2), ("?", 0..2), ("*", 0..3)];
                let count = rng.u8(counts.into_iter().find(|it| it.0 == mark).unwrap().1);
                (0..count).for_each(|_| derive(rules, rule, depth + 1, rng, tokens));
            }
        }
    }
}

fn shown<T: ToString>(result: Result<T, Error>) -> String {
    let failure = |it: Error| format!("{:?} {:?} {:?} {it}", it.kind(), it.span(), it.expected());
    result.map_or_else(failure, |value| value.to_string())
}

/// What `recognize` and `tree` give, and the tokens of the tree that were scouted.
fn outcome(entry: &mut Entry, text: &str) -> ([String; 2], u64) {
    let results = [shown(entry.recognize(text).map(|()| "")), shown(entry.tree(text))];
    (results, entry.statistics().scouted_tokens)
}

/// Compares on `texts`, as they are and ordered; and gives the tokens that were scouted.
fn compare(source: &str, texts: &[String]) -> u64 {
    let (grammar, mut scouted) = (Grammar::from_text(source).unwrap(), 0);
    for entry in [grammar.start(), grammar.start().ordered()] {
        let mut plain = entry.clone().without_scout();
        let wanted = Vec::from_iter(texts.iter().map(|text| outcome(&mut plain, text)));
        assert!(wanted.iter().all(|it| it.1 == 0));
        for mut entry in [entry.clone().without_glances(), entry.clone(), entry.max_cache(0)] {
            for (text, wanted) in texts.iter().zip(&wanted) {
                let (found, count) = outcome(&mut entry, text);
                assert_eq!(found, wanted.0, "{text:?} in\n{source}");
                scouted += count;
            }
        }
    }
    scouted
}

#[test]
fn random_grammars() {
    let mut scouted = 0;
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let (rules, mut texts) = (rules(rng), Vec::new());
        for index in 0..8 {
            let mut tokens = Vec::new();
            derive(&rules, 0, 0, rng, &mut tokens);
            tokens.push(";");
            if index % 4 == 3 {
                tokens.remove(rng.usize(..tokens.len()));
            }
            texts.push(tokens.join(" "));
        }
        scouted += compare(&source(&rules, rng), &texts);
    }
    assert!(scouted > 20 * seeds().count() as u64, "{scouted}");
}

/// Checks that `text` needs no graph, and compares on it and on each text with one word less.
fn is_scouted(source: &str, text: &str) {
    let mut entry = Grammar::from_text(source).unwrap().start();
    entry.tree(text).unwrap();
    assert_eq!(entry.statistics().graph_tokens, 0, "{source}");
    let words = Vec::from_iter(text.split(' '));
    let without = |index: usize| [&words[..index], &words[index + 1..]].concat().join(" ");
    let texts = Vec::from_iter((0..words.len()).map(without).chain([text.into()]));
    assert!(compare(source, &texts) > 0);
}

const NAMES: &str = r#"skip = " "; token n = r"[a-z]+"; a = n; b = n;"#;

#[test]
fn forks_inside_forks_to_any_depth() {
    let source = format!(r#"s = a e "!" | b e ";"; e = n | "(" s* ")"; {NAMES}"#);
    is_scouted(&source, "f ( g ( h x ; k y ! ) ! m ( ) ; ) ;");
    let mut entry = Grammar::from_text(&source).unwrap().start();
    entry.tree(&format!("{}f x ;{}", "f ( ".repeat(500), " ) !".repeat(500))).unwrap();
    assert_eq!(entry.statistics().graph_tokens, 0);
}

#[test]
fn right_recursion_is_not_followed_down_at_each_item() {
    let source = format!(r#"s = l "." | "(" l n ")"; l = n l | n; {NAMES}"#);
    is_scouted(&source, "a b c d e f g h i .");
    let mut entry = Grammar::from_text(&source).unwrap().start();
    entry.tree(&format!("{}.", "a ".repeat(2000))).unwrap();
    assert!(entry.statistics().scouted_tokens >= 1990);
    compare(&source, &["( a b c d e f g )".into()]);
}

#[test]
fn a_long_chain_is_followed_down_once_its_token_comes() {
    let source = format!(r#"s = (l "," "." | "(" l "," "!")*; l = n "," l | n; {NAMES}"#);
    is_scouted(&source, "a , b , c , d , e , f , g , h , . ( a , b , c , d , e , f , g , ! a , .");
    compare(
        &source,
        &["a , b , c , d , e , f , g , !".into(), "( a , b , c , d , e , f , g , .".into()],
    );
}

#[test]
fn a_fork_that_its_callers_settle_needs_no_second_trip() {
    let source =
        format!(r#"s = ("[" x "." | "(" y ".")*; x = a "!" | b ";"; y = a ";" | b "!"; {NAMES}"#);
    let text = "[ f ! . ( f ! . [ f ; . ( f ; . ".repeat(3);
    is_scouted(&source, text.trim_end());
    let mut entry = Grammar::from_text(&source).unwrap().start();
    let [cold, warm] =
        [(); 2].map(|()| (shown(entry.tree(&text)), entry.statistics().scouted_tokens));
    assert!(cold.0 == warm.0 && cold.1 > 0 && warm.1 == 0, "{cold:?}, then {warm:?}");
    assert_eq!(outcome(&mut entry.without_glances(), &text).1, 12);
}

#[test]
fn tokens_with_rivals_and_gaps() {
    let rules = r#"s = (a "." "if" ";" | b "." n "!" | a "." "(" ~ n ")" | b "." "(" n "]")*;"#;
    is_scouted(&format!("{rules} {NAMES}"), "x . if ; x . (y ) x . ( y ] x . z !");
    compare(&format!("{rules} {NAMES}"), &["x . if ! x . ( y )".into(), "x . if !".into()]);
}

#[test]
fn lines_and_indentation() {
    let source = r#"skip = r"[ \n]+"; layout newline = always; layout free = "(" ")";
        token n = r"[a-z]+"; a = n; b = n;
        pub s = line*; line = n "(" n* ")" newline | a block "!" newline | b block "?" newline;
        block = ":" newline indent line+ dedent;"#;
    is_scouted(source, "x :\n  y :\n    f ( a\n b )\n  ?\n  g ( )\n!\nh ( )\n");
}

#[test]
fn a_reading_is_not_lost_with_one_that_it_was_merged_into() {
    compare(r#"r = r r | lazy<r ** "b"> r"[ab]+";"#, &["abab".into()]);
    let source =
        r#"skip = " "; s = x y; x = "a" "b"+; y = "b" | "b"? lazy<("a" ** "a") ++ "b"> "a";"#;
    compare(source, &["a b b a".into()]);
}

#[test]
fn a_doubt_inside_brackets_leaves_only_itself_to_the_graph() {
    let rules = r#"s = a e "!" | b e ";"; e = "(" item* ")"; item = n | "[" l "]" | s; l = n l*;"#;
    let source = format!("{rules} {NAMES}");
    let text = format!("f ( {0} [ p q r ] {0} ) ;", "x ".repeat(50));
    compare(&source, &[text.clone(), text.replace(';', "!"), text.replace(';', "]")]);
    let mut entry = Grammar::from_text(&source).unwrap().start().ordered();
    entry.tree(&text).unwrap();
    assert!((1..10).contains(&entry.statistics().graph_tokens), "{:?}", entry.statistics());
}

#[test]
fn a_list_with_an_element_beats_one_with_none() {
    let source = format!(r#"s = a* member; member = b* "(" n ")"; {NAMES}"#);
    let mut entry = Grammar::from_text(&source).unwrap().start().ordered();
    assert_eq!(entry.tree("f ( x )").unwrap().to_string(), r#"(s (a "f") (member "(" "x" ")"))"#);
    assert_eq!(entry.statistics().graph_tokens, 0);
}

#[test]
fn the_order_of_alternatives_is_settled_at_the_join() {
    let source = format!(r#"s = call*; call = b "(" call* ")" | a "(" call* ")"; {NAMES}"#);
    let mut entry = Grammar::from_text(&source).unwrap().start().ordered();
    let tree = entry.tree("f ( g ( ) )").unwrap().to_string();
    assert_eq!(tree, r#"(s (call (b "f") "(" (call (b "g") "(" ")") ")"))"#);
    assert_eq!(entry.statistics().graph_tokens, 0);
}
