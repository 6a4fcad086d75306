//! Actions, and the values of alternatives that have none.

use pwd_parser::{ErrorKind, Span, grammar};
use std::cell::RefCell;
use std::rc::Rc;

#[test]
fn an_alternative_without_an_action_has_a_default_value() {
    grammar! {
        grammar Defaults;
        skip = " ";
        token name = r"[a-z]+";
        token number: u8 = r"[0-9]+" { text.parse()? };
        pub bound: (u8, &'input str) = a:number name b:"!";
        pub valued: (u8, &'input str) = "(" number silent ~ name ")" eof;
        pub lone: &'input str = "+" silent | "-";
        pub nothing: () = "+" "-" | "*";
        pub disagreeing: u8 = n:number (name | number | "+" "+" | "-" { 1.5 })*;
        pub silent = "." number?;
    }
    assert_eq!(Defaults::bound().parse("1 x !").unwrap(), (1, "!"));
    assert_eq!(Defaults::valued().parse("(1 .2x)").unwrap(), (1, "x"));
    assert_eq!(Defaults::lone().parse("+ .").unwrap(), "+");
    assert!(matches!(Defaults::nothing().parse("*"), Ok(())));
    assert_eq!(Defaults::disagreeing().parse("1 x 2 + + - 3").unwrap(), 1);
}

#[test]
fn values_of_one_type_keep_their_places() {
    grammar! {
        grammar Places;
        skip = " ";
        token n: u8 = r"[0-9]" { text.parse()? };
        pub first: u8 = v:n n n;
        pub middle: u8 = n v:n n?;
        pub after_options: u8 = n? "," v:n;
    }
    assert_eq!(Places::first().parse("1 2 3").unwrap(), 1);
    assert_eq!(Places::middle().parse("1 2 3").unwrap(), 2);
    assert_eq!(Places::after_options().parse("1 , 2").unwrap(), 2);
    assert_eq!(Places::after_options().parse(", 2").unwrap(), 2);
}

#[test]
fn actions_run_once_each_children_first_and_never_for_a_loser() {
    grammar! {
        grammar Order(log: &mut Vec<&'static str>);
        skip = " ";
        token t = "t" { log.push("token") };
        pub s = a ("g" { log.push("group") })? b "x" t { log.push("s") } | loser "g" b "y";
        a = "a" { log.push("a") };
        loser = "a" { log.push("loser") };
        b = "b" { log.push("b") };
    }
    let mut log = Vec::new();
    Order::s(&mut log).parse("a g b x t").unwrap();
    assert_eq!(log, ["a", "group", "b", "token", "s"]);
}

#[test]
fn an_action_sees_its_span_and_fails_there() {
    grammar! {
        grammar Failing;
        skip = " ";
        token number: u8 = r"[0-9]+" { text.parse()? };
        pub place: (Span, String) = "(" ")" { (span, format!("{span:?}")) };
        pub quotients: Vec<u8> = quotient ++ ",";
        quotient: u8 =
            | a:number "/" b:number {
                if a == 0 {
                    return Ok(200);
                }
                match a.checked_div(b) {
                    Some(quotient) => quotient,
                    None => return Err("division by zero".into()),
                }
            }
            | "!" { return Err("never".into()) }
            | "?" { unimplemented!() };
    }
    let (span, shown) = Failing::place().parse(" ( ) ").unwrap();
    assert_eq!((span, shown), (Span::from(1..4), format!("{span:?}")));
    assert_eq!(Failing::quotients().parse("6 / 2, 0 / 0").unwrap(), [3, 200]);
    for (text, range, message) in
        [("1/1, 6 / 0 ", 5..10, "division by zero"), ("1/300", 2..5, "too large")]
    {
        let error = Failing::quotients().parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, Span::from(range)));
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn a_group_takes_its_type_from_its_actions() {
    grammar! {
        grammar Inferred;
        skip = " ";
        token word = r"[a-z]+";
        pub total: usize = mut parts:(w:word { w.to_uppercase() } | "_" { String::new() })+ {
            parts.sort();
            parts.iter().map(|part| part.len()).sum()
        };
        pub nested: usize = g:("(" inner:(w:word { w.as_bytes() })? ")" { inner.map_or(0, |it| it.len()) }) {
            g.pow(2)
        };
    }
    assert_eq!(Inferred::total().parse("ab _ cde").unwrap(), 5);
    assert_eq!(Inferred::nested().parse("(abc)").unwrap(), 9);
}

/// Neither `Clone`, `Default` nor `'static`.
struct Counted<'a>(&'a str, Rc<RefCell<Vec<String>>>);

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0.to_owned());
    }
}

#[test]
fn each_value_is_dropped_once_whatever_happens() {
    grammar! {
        grammar Drops(dropped: &Rc<RefCell<Vec<String>>>);
        skip = " ";
        token word: Counted<'input> = r"[a-z]+" { Counted(text, Rc::clone(dropped)) };
        pub all: Vec<Counted<'input>> = word kept:word* "." | word* "!" { panic!("on purpose") };
    }
    let dropped = Rc::default();
    let mut entry = Drops::all(&dropped);
    let sorted = || {
        let mut words = dropped.take();
        words.sort();
        words
    };
    let panics = std::panic::AssertUnwindSafe(|| entry.parse("a b c !").is_ok());
    assert!(std::panic::catch_unwind(panics).is_err());
    assert_eq!(sorted(), ["a", "b", "c"]);
    let kept = entry.parse("a b c .").unwrap();
    assert_eq!(sorted(), ["a"]);
    drop(kept);
    assert_eq!(sorted(), ["b", "c"]);
}

#[test]
fn an_action_may_call_its_own_parser() {
    grammar! {
        grammar Nested;
        token quoted = r"'[^']*'";
        token digit: u32 = r"[0-9]" { text.parse()? };
        pub sum: u32 = terms:(digit | q:quoted { Nested::sum().parse(q.trim_matches('\''))? })* {
            terms.iter().sum()
        };
    }
    assert_eq!(Nested::sum().parse("1'23'4").unwrap(), 10);
}

#[test]
fn an_entry_reads_inputs_of_different_lifetimes() {
    grammar! {
        grammar Word;
        word: &str = r"[a-z]+";
    }
    let mut entry = Word::word();
    let first = entry.parse("static").unwrap();
    for owned in ["one", "two"].map(String::from) {
        assert_eq!(entry.parse(&owned).unwrap(), owned);
    }
    let mut copy = entry.clone();
    drop(entry);
    assert_eq!(std::thread::spawn(move || copy.parse("static").unwrap()).join().unwrap(), first);
}

#[test]
fn an_inserted_literal_has_its_text_and_error_has_its_span() {
    grammar! {
        grammar Repaired;
        skip = " ";
        token yes: usize = "yes" { text.len() };
        pub all: (&'input str, &'input str, usize, Span) =
            "(" a:"+" "," b:"Select"i "," c:yes "," d:@"." ")" { (a, b, c, d.span) };
        pub dropped: Vec<Option<Span>> = ("a" ";" { None } | e:error ";" { Some(e) })*;
    }
    for text in ["( , Select , yes , . )", "( + , , yes , . )", "( + , Select , , . )"] {
        let (value, errors) = Repaired::all().recover(text);
        let (plus, select, yes, _) = value.unwrap();
        assert_eq!((plus, select, yes, errors.len()), ("+", "Select", 3, 1));
    }
    assert!(Repaired::all().recover("( + , Select , yes , )").0.unwrap().3.is_empty());
    let text = format!("a ; {}; a ;", ") ( ".repeat(10));
    assert_eq!(
        Repaired::dropped().recover(&text).0.unwrap(),
        [None, Some(Span::from(4..43)), None]
    );
}
