//! Each grammar here is both compiled and loaded, and the two must give the same tree or error.

use pwd_parser::{Error, Grammar, Tree, grammar};

fn outcome(result: Result<Tree, Error>) -> Result<String, String> {
    let describe =
        |error: Error| format!("{:?} {:?} {:?}", error.kind(), error.span(), error.expected());
    result.map(|tree| tree.to_string()).map_err(describe)
}

macro_rules! agree {
    ($name:ident, $pieces:expr, $($source:tt)*) => {
        #[test]
        fn $name() {
            grammar! { grammar Compiled; $($source)* }
            let loaded = Grammar::from_text(stringify!($($source)*)).unwrap();
            let mut accepted = 0;
            for text in crate::texts(&$pieces, 700) {
                let expected = outcome(loaded.start().tree(&text));
                assert_eq!(outcome(Compiled::s().tree(&text)), expected, "{text:?}");
                assert_eq!(Compiled::s().parse(&text).is_ok(), expected.is_ok(), "{text:?}");
                accepted += usize::from(expected.is_ok() && text.len() > 3);
            }
            assert!(accepted > 15, "only {accepted} texts were accepted");
        }
    };
}

agree! {
    json, ["\"", "\"a\"", "\\u00e9", "\\n", "é", "0", "12", "-", ".5", "e+", "null", "nul", " ", "\n", ","],
    skip = r"[ \t\r\n]+";
    token number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token string = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    s = (n | string | "null" | "true" | ",")*;
    n = number;
}

agree! {
    keywords, ["if", "else", "SeLeCt", "ſelect", "soft", "a_very_long_keyword", "x", "1", "_", "é", " ", "\u{a0}"],
    skip = r"\s+";
    keywords = keywords - "soft" | "xx";
    token name = r"\w+" - keywords;
    s = (n | "if" n | "else" | "elseif" | "select"i | "soft" "1" | "a_very_long_keyword")*;
    n = name;
}

agree! {
    unreserved_words, ["let", "in", "ter", "-", "1", "A", " ", " "],
    skip = " ";
    token name = r"[a-z][a-z-]*";
    s = ("let" n | "in" | n | "1" | "-" | "A")*;
    n = name;
}

agree! {
    comments_and_operators, ["/*", "*/", "//", "/", "*", "\n", ".", "..", ">", "<", "1", "é", " "],
    skip = r"\s+" | "/*" until "*/" | r"//[^\n]*";
    token number = r"[0-9]+(\.[0-9]+)?";
    s = (number | "/" | "*" | "." | "..." | ">>" | generic)*;
    generic = "<" generic? ">";
}

agree! {
    loops_with_several_entries, ["ab", "ba", "a", "b", "c", ";", "x", "y", "13579", "!"],
    token zigzag = r"(ab)*a?;|(ba)+b?;" | r"c(ab|ba)*(ac|bc)*;";
    token third_last = r"[xy]*x[xy]{2}!";
    token odd = r"[13579acegik]+";
    s = (z | third_last | odd | "x" | "y" | "b" | ";")*;
    z = zigzag;
}

agree! {
    large_and_deep_tokens, ["a", "b", "ab", "aaaaaaaabbbbbbbb", "0", "0000000011111111", "1", " ", "#"],
    skip = " ";
    token large = r"[ab]*a[ab]{30}";
    token deep = r"[01]{1,60}";
    token short = r"[ab]+";
    s = ("#" l | d | short)*;
    l = large;
    d = deep;
}

agree! {
    text_with_holes, ["\"", "\"\"", "{", "}", "{a}", "a", " ", "é", "#", "\n"],
    skip = r"[ \n]+";
    token shebang = r"#[^\n]*";
    #[no_skip] token text = r#"[^"{]+"#;
    token name = r"[a-z]+";
    s = (~ shebang)? e*;
    e = name | "#" | "\"" (text | "{" e "}")* "\"";
}

agree! {
    a_loop_of_literals_with_no_way_out_in_ascii, ["<", "<é", "<abé", ">é", "ab", "é", "a", "a"],
    token ring = "<" "ab"* "é" | ">" "abcdefghijklmnopq"* "é";
    s = (ring | "a" | "b")*;
}
