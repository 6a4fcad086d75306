//! The tokens, patterns and classes that grammars get.

use super::*;
use crate::syntax::Case;
use pwd_core::lexer::Terms;
use pwd_core::table::{Alphabet, Matcher};

fn collected(source: &str) -> (Terminals, Vec<String>) {
    let mut report = Report::default();
    let grammar = crate::read::grammar(source.parse().unwrap(), &mut report);
    assert!(!report.has_errors(), "{report:?}");
    let terminals = collect(&grammar, &mut report);
    (terminals, report.diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect())
}

fn terminals(source: &str) -> Terminals {
    let (terminals, messages) = collected(source);
    assert_eq!(messages, [""; 0]);
    terminals
}

#[track_caller]
fn refuses(source: &str, expected: &[&str]) {
    let messages = collected(source).1;
    assert_eq!(messages.len(), expected.len(), "{messages:?}");
    for (message, part) in messages.iter().zip(expected) {
        assert!(message.contains(part), "{message:?} lacks {part:?}");
    }
}

fn matcher<'t>(terminals: &'t Terminals, name: &str) -> &'t Matcher {
    let token = terminals.named(name);
    terminals.lexicon.matchers.iter().find(|matcher| matcher.token == token).unwrap()
}

/// Those of the `texts`, which are set apart by spaces, that `pattern` matches.
fn matched(lexicon: &Lexicon, pattern: PatternId, texts: &str) -> String {
    let mut terms = Terms::new(lexicon);
    let start = terms.of(lexicon, pattern);
    let is_match = |text: &&str| {
        let end = text.chars().fold(start, |term, c| terms.derive(term, lexicon.class_of(c)));
        terms.is_nullable(end)
    };
    texts.split(' ').filter(is_match).collect::<Vec<_>>().join(" ")
}

/// What the token `t` matches of `texts`, and what it reserves.
fn token_t(declarations: &str, texts: &str) -> (String, Option<String>) {
    let terminals = terminals(&format!(r#"{declarations} s = t | "let" | "IF"i | "+";"#));
    let Matcher { pattern, reserved, .. } = *matcher(&terminals, "t");
    let matched = |pattern| matched(&terminals.lexicon, pattern, texts);
    (matched(pattern), reserved.map(matched))
}

fn literal(text: &str) -> Terminal {
    Terminal::Literal { text: text.into(), case: Case::Exact }
}

#[test]
fn operators_of_patterns() {
    let t = |pattern: &str, texts| {
        token_t(&format!("token d = '0'..='9'; token t = {pattern};"), texts).0
    };
    assert_eq!(t(r#"d+ ("." d*)?"#, "1 12. 1.5 .5 1.."), "1 12. 1.5");
    assert_eq!(t(r#"r"[a-c]+" & r".*b.*" | "x""#, "a ab bd x"), "ab x");
    assert_eq!(t(r#"d+ - "0" d+"#, "0 01 10"), "0 10");
    assert_eq!(t(r#""/*" until "*/""#, "/**/ /*/ /*a**/ /**/*/ /*é*/"), "/**/ /*a**/ /*é*/");
    assert_eq!(t(r#""é"i r"\p{Greek}{2}""#, "Éαβ éαβ eαβ éα"), "Éαβ éαβ");
}

#[test]
fn a_closing_keywords_reserves_them() {
    const TEXTS: &str = "let Let if iF x +";
    let words = || "let Let if iF x".to_owned();
    let name = r#"r"[a-zA-Z]+""#;
    let reserved = |source: String| token_t(&source, TEXTS);
    assert_eq!(reserved(format!("token t = {name};")), (words(), None));
    assert_eq!(
        reserved(format!("token t = {name} - keywords;")),
        (words(), Some("let if iF".into()))
    );
    assert_eq!(
        reserved(format!(
            r#"token t = n; token n = {name} - keywords; keywords = keywords - "let" | "x";"#
        )),
        (words(), Some("if iF x".into()))
    );
    assert_eq!(
        reserved(format!(r#"token t = "if" | {name} - keywords;"#)),
        (words(), Some("let iF".into()))
    );
    assert_eq!(reserved(format!(r#"token t = {name} - keywords - "x";"#)), ("Let".into(), None));
    assert_eq!(
        reserved(format!(r#"token keywords = "x"; token t = {name} - keywords;"#)),
        ("let Let if iF".into(), None)
    );
}

#[test]
fn matchers_are_in_the_order_of_ties() {
    let terminals = terminals(
        r##"skip = " "; token a = r"a+"; token part = "p";
            s = r#"b"+"# a c "+" 'x'..='z' word;
            token c = r"c+" part; token word = "w";"##,
    );
    let Lexicon { tokens, matchers, .. } = &terminals.lexicon;
    let name = |matcher: &Matcher| matcher.token.map_or("skip", |t| &tokens[t as usize].name);
    let names: Vec<&str> = matchers.iter().map(name).collect();
    assert_eq!(names, [r#""+""#, "word", "a", r##"r#"b"+"#"##, "'x'..='z'", "c", "skip"]);
    let words: Vec<&str> = matchers.iter().filter(|matcher| matcher.is_word).map(name).collect();
    assert_eq!(words, ["word"]);
}

#[test]
fn a_literal_is_the_plain_token_that_is_just_that_literal() {
    let terminals = terminals(
        r#"token plus = "+"; token yes: bool = "y" { true }; #[no_skip] token close = "'"; token dot = ".";
           s = plus yes close "+" "y" "'" "." "+"i;"#,
    );
    let declared = |text| match terminals.spelling(&literal(text)) {
        Spelling::Token(token) => terminals.declaration(token),
        other => panic!("{other:?}"),
    };
    assert_eq!(["+", "y", "'", "."].map(declared), [Some(0), None, None, None]);
    assert_eq!(terminals.lexicon.tokens.len(), 8);
}

#[test]
fn vias_labels_and_the_error_item() {
    let terminals = terminals(
        r#"skip = "(*" via nested; #[label = "a string"] token raw = "r'" via rest; s = raw | error;"#,
    );
    let raw = &terminals.lexicon.tokens[1];
    assert_eq!((raw.display_name(), &raw.literal), ("a string", &None));
    assert_eq!(
        (&terminals.vias[..], matcher(&terminals, "raw").via.clone()),
        (&[0, 1][..], Some(pwd_core::table::Closer::Function(1)))
    );
    assert_eq!(terminals.lexicon.error, Some(2));
    assert_eq!(self::terminals(r#"s = error; error = "e";"#).lexicon.error, None);
    assert_eq!(self::terminals(r#"s = t<"e">; t<error> = error;"#).lexicon.error, None);
}

#[test]
fn without_a_lexer_classes_are_tokens() {
    let terminals = terminals(r#"s = "ab" r"[a-z]" r"[0-9]*" "";"#);
    let lexicon = &terminals.lexicon;
    assert_eq!((lexicon.alphabet, lexicon.class_count), (Alphabet::Characters, 5));
    let slot = |characters: &str, name: &str, joins| {
        let symbols = characters.chars().map(|c| 1 + lexicon.class_of(c)).collect();
        Slot { symbols, name: Some(name.into()), joins }
    };
    let regex = |source: &str| terminals.spelling(&Terminal::Regex(source.into()));
    let ab = vec![slot("a", r#""ab""#, false), slot("b", r#""b""#, true)];
    assert_eq!(terminals.spelling(&literal("ab")), Spelling::Slots(ab));
    assert_eq!(regex("[a-z]"), Spelling::Slots(vec![slot("abz", r#"r"[a-z]""#, false)]));
    assert!(matches!(regex("[0-9]*"), Spelling::Pattern { .. }));
    assert_eq!(terminals.spelling(&literal("")), Spelling::Empty);
}

#[test]
fn foreign_tokens_are_numbered_as_written() {
    let header = r#"grammar G for Tok; token n = Tok::N; token "+" = Tok::Plus;"#;
    let terminals = terminals(&format!(r#"{header} s = "+" n;"#));
    assert_eq!(terminals.named("n"), Some(1));
    assert_eq!(terminals.spelling(&literal("+")), Spelling::Token(2));
    refuses(
        &format!(r#"{header} s = "-" r"a" "+"i;"#),
        &["no token is declared", "no text", "letter case"],
    );
}

#[test]
fn mistakes_are_all_reported() {
    refuses(r#"s = r"a*?" r"^a" r"a$" r"\ba";"#, &["lazy", "`^`", "`$`", "word boundary"]);
    refuses(
        r#"s = r"é[a" r"(?=a)" r"\p{Nope}";"#,
        &["at character 2 (`[`)", "look-around", "not found"],
    );
    refuses(r#"s = r"[^\s\S]";"#, &["can match nothing"]);
    refuses(r#"skip = r"\s*"; s = r"a?";"#, &["this pattern can be empty", "`skip` can be empty"]);
    refuses(r#"token t = r"a+" & r"b+"; s = t;"#, &["`t` can match nothing"]);
    refuses(r#"token t = "if" - keywords; s = t "if";"#, &["`t` can match nothing"]);
    refuses(r#"token a = "x" b; token b = a?; token c = a; s = c;"#, &["a -> b -> a"]);
    refuses(r#"token a = r"." - keywords; keywords = a; s = a;"#, &["a -> keywords -> a"]);
    refuses(r#"token a = "x" via f; token b = a a; s = b;"#, &["`via`", "`via`"]);
}

#[test]
fn chains_of_names_are_bounded() {
    let chain = |body: fn(usize) -> String, length: usize| {
        let links: String = (0..length).map(|n| format!("token t{n} = {};", body(n + 1))).collect();
        format!(r#"{links} token t{length} = "x"; s = t0;"#)
    };
    refuses(&chain(|n| format!("t{n}"), 5000), &[]);
    refuses(&chain(|n| format!("'x' t{n}"), 1000), &["levels deep"]);
    refuses(&chain(|n| format!("t{n} t{n}"), 64), &["parts"]);
}

#[test]
fn classes_are_the_coarsest_partition() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..200 {
        let mut range = |base: u32| (base + random.u32(..5), base + 4 + random.u32(..5));
        let sets: Vec<_> = (0..4).map(|_| vec![range(0), range(9)]).collect();
        let partition = classes::partition(&sets);
        let lexicon = Lexicon { runs: partition.runs, ..Lexicon::default() };
        let class = |point: u32| lexicon.class_of(char::from(point as u8));
        let inside = |point| -> Vec<bool> {
            sets.iter().map(|set| set.iter().any(|&(a, b)| (a..=b).contains(&point))).collect()
        };
        for a in 0..20 {
            let listed = partition.members.iter().map(|classes| classes.contains(&class(a)));
            assert_eq!(listed.collect::<Vec<_>>(), inside(a));
            assert!((0..20).all(|b| (class(a) == class(b)) == (inside(a) == inside(b))));
        }
    }
}

#[test]
fn surrogates_are_no_class() {
    refuses(r#"token t = r"(?s)." - r"[\x00-\x{D7FF}\x{E000}-\x{10FFFF}]"; s = t;"#, &["nothing"]);
}

#[test]
fn a_regex_on_its_own() {
    let (lexicon, pattern) = regex(r"[+-]?[0-9]*\.[0-9]+").unwrap();
    assert_eq!(matched(&lexicon, pattern, "-2.0 1 .5 +"), "-2.0 .5");
    assert!(regex("a+?").unwrap_err().contains("until"));
}
