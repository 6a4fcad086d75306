//! The header: entries, generics, parameters and `where` clauses.

use pwd_parser::grammar;
use std::collections::HashMap;
use std::fmt::Write;
use std::str::FromStr;

#[test]
fn entries_are_the_pub_rules_in_snake_case_or_else_the_first() {
    grammar! {
        grammar Named;
        pub HTTPRequest: u8 = "a" { 1 };
        pub(crate) r#type: u8 = "b" { 2 };
        pub Match: char = "c" { 'c' };
        pub Crate: u8 = "d" { 4 };
    }
    grammar! {
        grammar First;
        first: u8 = second;
        second: u8 = "a" { 3 };
    }
    assert_eq!(Named::http_request().parse("a").unwrap(), 1);
    assert_eq!(Named::r#type().parse("b").unwrap(), 2);
    assert_eq!(Named::r#match().parse("c").unwrap(), 'c');
    assert_eq!(Named::crate_().parse("d").unwrap(), 4);
    assert_eq!(First::first().parse("a").unwrap(), 3);
}

mod public {
    struct Private<'a>(&'a str);

    pwd_parser::grammar! {
        pub grammar Public;
        pub private: Private<'input> = word:r"[a-z]+" { Private(word) };
    }

    #[test]
    fn a_pub_grammar_may_give_a_private_type() {
        assert_eq!(Public::private().parse("ab").unwrap().0, "ab");
    }
}

#[test]
fn generics_have_bounds_and_a_where_clause() {
    grammar! {
        grammar Numbers<T: FromStr, const BASE: u32> where T::Err: std::error::Error + Send + Sync + 'static;
        skip = " ";
        token number: T = r"[0-9.]+" { text.parse()? };
        pub list: (Vec<T>, u32) = list:number* { (list, BASE) };
    }
    assert_eq!(Numbers::list::<u8, 10>().parse("1 2").unwrap(), (vec![1, 2], 10));
    assert_eq!(Numbers::list::<f32, 2>().parse("1.5").unwrap(), (vec![1.5], 2));
}

#[test]
fn every_action_reborrows_the_parameters() {
    fn note(mut out: impl Write, text: &str) {
        out.write_str(text).unwrap();
    }
    grammar! {
        grammar Eval(variables: &HashMap<&str, i32>, out: &mut dyn Write, scale: i32, seen: Vec<i32>);
        skip = " ";
        token name: i32 = r"[a-z]+" { note(out, text); variables[text] * scale };
        pub sum: (i32, usize) = terms:name ++ "+" {
            write!(out, "*{scale}")?;
            seen.extend(&terms);
            (terms.iter().sum(), seen.len())
        };
    }
    let (variables, mut out) = (HashMap::from([("x", 1), ("y", 2)]), String::new());
    let mut entry = Eval::sum(&variables, &mut out, 10, Vec::new());
    assert_eq!(entry.parse("x + y").unwrap(), (30, 2));
    assert_eq!(entry.parse("y").unwrap(), (20, 3));
    drop(entry);
    assert_eq!(out, "xy*10y*10");
}

#[test]
fn a_parameter_may_be_a_closure() {
    grammar! {
        grammar Calls<F: FnMut(&str) -> usize>(first: F, second: impl Fn(&str) -> &str, third: &dyn Fn(&str) -> usize);
        pub word: usize = word:r"[a-z ]+" { first(second(word)) + third(word) };
    }
    let mut calls = 0;
    let count = |word: &str| {
        calls += 1;
        word.len()
    };
    assert_eq!(Calls::word(count, |word| word.trim(), &str::len).parse(" ab ").unwrap(), 6);
    assert_eq!(calls, 1);
}

#[test]
fn a_parameter_may_keep_the_input() {
    grammar! {
        grammar Collect(words: &mut Vec<&'input str>);
        skip = " ";
        pub all = (word:r"[a-z]+" { words.push(word) })*;
    }
    let (text, mut words) = (String::from("a b"), Vec::new());
    Collect::all(&mut words).parse(&text).unwrap();
    assert_eq!(words, ["a", "b"]);
}

#[test]
fn values_may_borrow_an_arena_and_the_input() {
    #[derive(Debug, PartialEq)]
    enum List<'a, 'input> {
        End,
        Word(&'input str, &'a List<'a, 'input>),
    }
    grammar! {
        grammar Borrowing<'a>(arena: &'a bumpalo::Bump);
        skip = " ";
        pub list: &'a List<'a, 'input> =
            "" { &List::End } | word:r"[a-z]+" rest:list { arena.alloc(List::Word(word, rest)) };
    }
    grammar! {
        grammar Shorter<'a>(arena: &'a bumpalo::Bump) where 'input: 'a;
        pub word: &'a [&'a str] = word:r"[a-z]+" { arena.alloc([word]) };
    }
    let arena = bumpalo::Bump::new();
    let list = Borrowing::list(&arena).parse("a b").unwrap();
    assert_eq!(list, &List::Word("a", &List::Word("b", &List::End)));
    assert_eq!(Shorter::word(&arena).parse("ab").unwrap(), ["ab"]);
}

#[test]
fn a_public_grammars_value_may_come_from_a_private_trait() {
    trait Digit {
        type Value: FromStr;
    }
    impl Digit for () {
        type Value = u8;
    }
    grammar! {
        pub grammar Digits<D: Digit>;
        pub any: Option<D::Value> = it:r"[0-9]" { it.parse().ok() };
        pub byte: <() as Digit>::Value = it:r"[0-9]" { it.parse()? };
    }
    assert_eq!(Digits::any::<()>().parse("7").unwrap(), Some(7));
    assert_eq!(Digits::byte::<()>().parse("8").unwrap(), 8);
}
