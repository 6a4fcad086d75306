//! `if` guards: what they see, and that every call asks them.

use pwd_parser::{Derivative, ErrorKind, grammar};
use std::collections::HashSet;

type Names = HashSet<String>;

grammar! {
    grammar Types(types: &mut Names);
    skip = r"\s+";
    token name = r"[a-z]+" - keywords;
    token ty = r"[a-z]+" - keywords if types.contains(text);

    pub program: String = all:statement* { all.into_iter().collect() };
    pub statement: char =
        | declared ";" { 't' }
        | ty "*" name ";" { 'd' }
        | name "*" name ";" { 'e' }
        | "both" (name | name) ";" { '?' };
    declared = "type" n:name { types.insert(n.into()); };
}

fn names(all: &[&str]) -> Names {
    all.iter().map(|&name| name.into()).collect()
}

#[test]
fn a_guard_sees_what_ended_before_the_previous_token() {
    let text = "t * x; type t; t * x; u * t;";
    assert_eq!(Types::program(&mut names(&[])).parse(text).unwrap(), "etde");
    assert_eq!(Types::program(&mut names(&[])).ordered().parse(text).unwrap(), "etde");
    assert_eq!(Types::program(&mut names(&[])).recover(text).0.unwrap(), "etde");
    let each = Types::statement(&mut names(&[]))
        .parse_each(text.as_bytes())
        .collect::<Result<String, _>>();
    assert_eq!(each.unwrap(), "etde");
}

#[test]
fn calls_that_run_no_action_ask_it_too() {
    let (mut types, text) = (names(&["t"]), "t * x; u * x;");
    let firsts = |tree: &pwd_parser::Tree| {
        let statements = tree.root().children();
        statements
            .map(|it| it.tokens().next().unwrap().token().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(firsts(&Types::program(&mut types).tree(text).unwrap()), "ty name");
    assert_eq!(firsts(&Types::program(&mut types).recover_tree("t * x u * x;").0), "ty name");
    let forest = Types::program(&mut types).forest(text).unwrap();
    assert_eq!(forest.values().map(Result::unwrap).collect::<String>(), "de");
    assert_eq!(Types::statement(&mut types).parse_prefix(text).unwrap(), ('d', "u * x;"));
}

#[test]
fn recovery_keeps_the_actions_up_with_the_lexer() {
    let mut types = names(&[]);
    let (value, errors) =
        Types::program(&mut types).recover("type t; t * x type u; u * ; x; u * t;");
    assert_eq!((value.as_deref(), errors.len()), (Some("tdtdd"), 2), "{errors:#?}");
    assert_eq!(types, names(&["t", "u"]));
}

#[test]
fn an_ambiguity_is_reported_though_the_text_now_reads_otherwise() {
    for text in ["type t; both x;", "type t; both x; t * x;"] {
        assert_eq!(
            Types::program(&mut names(&[])).parse(text).unwrap_err().kind(),
            ErrorKind::Ambiguous
        );
        let (value, errors) = Types::program(&mut names(&[])).recover(text);
        assert_eq!((value, errors[0].kind()), (None, ErrorKind::Ambiguous));
    }
    let error = Once::all(&mut names(&[])).parse("a b !").unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::Ambiguous, 5));
}

grammar! {
    grammar Once(seen: &mut Names);
    skip = " ";
    token fresh = r"[a-z]+" if !seen.contains(text) { seen.insert(text.into()); };
    pub all = fresh+ ("!" | "!");
}

grammar! {
    grammar Known<T: AsRef<str>>(known: &[T], longest: usize);
    skip = " ";
    token word = r"[a-z]+" if known.iter().any(|it| it.as_ref() == text) && text.len() <= *longest;
    pub words = word+;
}

#[test]
fn a_derivative_keeps_the_parameters() {
    let known = ["ab".to_owned(), "abcd".to_owned()];
    assert!(Known::words(&known, 3).recognize("ab ab").is_ok());
    assert!(Known::words(&known, 3).recognize("abcd").is_err());
    let mut left = Known::words(&known, 9).derivative();
    left.feed("ab a").unwrap();
    assert!(!left.is_complete() && left.clone().feed("x ").is_err());
    left.feed("bcd").unwrap();
    assert!(left.is_complete() && left.to_string().contains(" if guard;"));
}

grammar! {
    grammar Bytes;
    skip = " ";
    token byte: u8 = r"[0-9]+" if text.parse::<u8>().is_ok() { text.parse()? };
    token large = r"[0-9]+";
    token even = r"[a-z]+" if match text.len() { 1 => false, length => length % 2 == 0 } before ".";
    token letter = r"[a-z]";
    pub all: Vec<u8> = (byte | large { 0 } | even "." { 2 } | letter "."? { 1 })*;
}

#[test]
fn a_guard_judges_the_longest_match_alone() {
    assert_eq!(Bytes::all().parse("255 256 ab. abc.").unwrap(), [255, 0, 2, 1, 2]);
    let mut left: Derivative = Bytes::all().derivative();
    assert!(left.feed("256 ab.").is_ok() && left.is_complete());
}

grammar! {
    grammar Words(types: &mut Names) for &'input str;
    token "type" = "type";
    token ";" = ";";
    token ty = word if types.contains(*word);
    token name: &'input str = word => word;
    pub all: String = all:(declared ";" { 't' } | ty { 'y' } | name { 'n' })* { all.into_iter().collect() };
    declared = "type" n:name { types.insert(n.into()); };
}

#[test]
fn a_guard_of_your_own_tokens_sees_the_parameters() {
    let tokens = "a type a ; a b".split(' ').zip(0..).map(|(word, at)| (word, at..at + 1));
    assert_eq!(Words::all(&mut names(&[])).parse_tokens(tokens).unwrap(), "ntyn");
}

#[test]
fn load_refuses_a_guard() {
    let error = pwd_parser::Grammar::from_text(r#"token t = "a" if true; s = t;"#).unwrap_err();
    assert!(error.to_string().contains("`if` asks Rust code"), "{error}");
}

grammar! {
    grammar Mixed(longest: usize);
    skip = " ";
    token name = r"[a-c]+" - keywords;
    token short = r"[a-cé]+" - keywords if text.len() <= *longest;
    pub all: String = all:item* { all.concat() };
    item: String =
        | name { "n".into() }
        | short "!"? { "s".into() }
        | "ab" name { "k".into() }
        | "(" inner:all ")" { format!("({inner})") };
}

/// `parse` has short cuts that `forest`, which asks the exact lexer for every token, has not.
#[test]
fn a_typed_parse_agrees_with_the_forest_on_random_texts() {
    let (random, mut accepted) = (&mut fastrand::Rng::with_seed(0), 0);
    for _ in 0..2000 {
        let pieces = ["a", "b", "c", "ab ", "é", " ", " ", "!", "(", ")", "(a)"];
        let text: String = (0..random.usize(..9)).map(|_| random.choice(pieces).unwrap()).collect();
        let longest = random.usize(..4);
        let forest = Mixed::all(longest).forest(&text);
        let expected = forest.map(|it| it.values().next().unwrap().unwrap());
        let found = Mixed::all(longest).parse(&text);
        accepted += usize::from(found.is_ok());
        assert_eq!(
            found.map_err(|it| it.to_string()),
            expected.map_err(|it| it.to_string()),
            "{text:?}"
        );
    }
    assert!(accepted > 300, "{accepted} accepted");
}

grammar! {
    grammar Casts(types: &mut Names);
    skip = " ";
    token name = r"[a-z]" - keywords;
    token ty = r"[a-z]" - keywords if types.contains(text);

    pub program: String = all:statement* { all.into_iter().collect() };
    #[allow(empty_repetition)]
    statement: char =
        | declared ";" { 't' }
        | ty value ";" { 'd' }
        | name value ";" { 'e' }
        | "go" idle* ";" { 'g' }
        | error ";" { '?' };
    declared = "type" n:name { types.insert(n.into()); };
    value = name | "(" value ")" | "(" ty ")" value;
    idle = "!"?;
}

#[test]
fn ordered_keeps_up_with_a_guard_though_an_empty_item_is_repeated() {
    let kinds = Casts::program(&mut names(&[])).ordered().parse("t x; type t; go ! !; t x;");
    assert_eq!(kinds.unwrap(), "etgd");
}

#[test]
fn no_repair_takes_back_a_token_that_the_actions_have_had() {
    let words = ["t", "x", "(", ")", ";", "type"];
    let (mut random, mut values) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..400 {
        let text = (0..random.usize(1..9)).map(|_| words[random.usize(..words.len())]);
        let text = text.collect::<Vec<_>>().join(" ");
        let (value, errors) = Casts::program(&mut names(&["t"])).ordered().recover(&text);
        let parsed = Casts::program(&mut names(&["t"])).ordered().parse(&text);
        assert_eq!(errors.is_empty(), parsed.is_ok(), "{text}: {errors:?}");
        values += usize::from(value.is_some());
    }
    // The others end inside a `(` that only a name can finish.
    assert!(values > 300, "{values}");
}

#[test]
fn nor_does_one_among_another_lexers_tokens() {
    grammar! {
        grammar Digits(most: char) for char;
        token "(" = '(';
        token ")" = ')';
        token ";" = ';';
        token digit: char = it if it.is_ascii_digit() && it <= most => it;
        pub all: Vec<char> = (value ";")*;
        value: char = digit | "(" value ")";
    }
    let (value, errors) = Digits::all('5').recover_tokens([('(', 0..1), ('1', 1..2)]);
    assert_eq!((value, errors.len()), (Some(vec!['1']), 1));
    // No literal can finish this one, and the `(` cannot be dropped once a guard has been asked.
    assert_eq!(Digits::all('5').recover_tokens([('(', 0..1)]).1.len(), 1);
}

#[test]
fn recovery_invents_no_error_after_an_action_has_failed() {
    grammar! {
        grammar Failing(types: &mut Names);
        skip = " ";
        token name = r"[a-z]";
        token ty = r"[a-z]" if types.contains(text);
        token byte: u8 = r"[0-9]+" { text.parse()? };
        pub all = (statement ";")*;
        statement = "!" new:name { types.insert(new.into()); } | ty "*" name | byte;
    }
    let (_, errors) = Failing::all(&mut names(&[])).recover("999; !t; t*x; t*y;");
    assert_eq!(errors.iter().map(|it| it.kind()).collect::<Vec<_>>(), [ErrorKind::Action]);
}
