//! Token declarations, as they reach the lexer through the macro.

use pwd_parser::{ErrorKind, Span, grammar};

/// The rest of `r#"..."#`, whose end has as many `#` as its start.
fn raw_string(matched: &str, rest: &str) -> Option<usize> {
    let end = format!("\"{}", "#".repeat(matched.len() - 2));
    rest.find(&end).map(|at| at + end.len())
}

mod comments {
    pub fn line(_: &str, rest: &str) -> Option<usize> {
        Some(rest.find('\n').unwrap_or(rest.len()))
    }
}

grammar! {
    grammar Tokens;
    skip = r"\s+";
    skip = "/*" until "*/";
    skip = "--" via comments::line;
    keywords = keywords - "close";
    token digit = '0'..='9';
    #[label = "a number"]
    token number: (u32, Span) = digit+ & r"[^0].*" { (text.parse()?, span) };
    token name = r"[a-z]+" - keywords;
    token raw: usize = "r" "#"* "\"" via raw_string { text.len() };
    #[no_skip]
    token inside = r"[^`{]+";

    pub statement: &'input str = "let" name | "close" n:name "." | name;
    pub number_list: Vec<(u32, Span)> = number*;
    pub raws: Vec<usize> = raw*;
    pub string: Vec<&'input str> = "`" (inside | "{" name "}")* "`";
    pub generics: usize = name { 0 } | name "<" depth:generics ">" { depth + 1 } | number ">>" number { 99 };
}

#[test]
fn patterns_combine_and_skips_are_ignored() {
    let numbers = Tokens::number_list().parse("10 /* 2 */ -- 3\n 4").unwrap();
    assert_eq!(numbers, [(10, Span::from(0..2)), (4, Span::from(17..18))]);
    assert_eq!(
        Tokens::number_list().parse("01").unwrap_err().expected(),
        ["a number", "end of input"]
    );
}

#[test]
fn keywords_are_reserved_and_end_with_their_word() {
    assert_eq!(Tokens::statement().parse("letter").unwrap(), "letter");
    assert_eq!(Tokens::statement().parse("let close").unwrap(), "close");
    assert_eq!(Tokens::statement().parse("let let").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_via_function_finds_the_end() {
    assert_eq!(Tokens::raws().parse(r###"r"a" r##"b"#"##"###).unwrap(), [4, 10]);
    assert!(Tokens::raws().parse("r#\"a\"").is_err());
}

#[test]
fn only_tokens_that_can_come_next_are_looked_for() {
    assert_eq!(Tokens::generics().parse("a<b<c>>").unwrap(), 2);
    assert_eq!(Tokens::string().parse("` a { b } /* */`").unwrap(), [" a ", "b", " /* */"]);
}

#[test]
fn a_users_name_hides_a_built_in_one() {
    grammar! {
        grammar Hiding;
        skip = " ";
        token eof = "$";
        pub all: (u8, &'input str, &'input str) = span:error text:text<"t"> e:eof { (span, text, e) };
        error: u8 = "e" { 7 };
        text<T>: T = "<" T ">";
    }
    assert_eq!(Hiding::all().parse("e <t> $").unwrap(), (7, "t", "$"));
}

#[test]
fn a_byte_order_mark_is_passed_over() {
    assert_eq!(Tokens::statement().parse("\u{feff}x").unwrap(), "x");
}
