//! Used files in `grammar!`, with their types and actions.

#![deny(warnings)]

use pwd_parser::grammar;

#[test]
fn actions_of_a_used_file_see_the_parameters_and_can_fail() {
    grammar! {
        grammar Dialect(x: i64);
        use "grammars/sums.pwd";
        sum |= "ten" { 10 };
        override token number = r"0x[0-9a-f]+" { i64::from_str_radix(&text[2..], 16)? };
    }
    assert_eq!(Dialect::sum(100).parse("ten + (0x10 + x)").unwrap(), 126);
    assert!(Dialect::sum(0).parse("ten + y").unwrap_err().to_string().contains("no y"));
}

#[test]
fn an_override_keeps_the_type_and_the_entry_also_in_a_macro() {
    macro_rules! dialect {
        ($name:ident, $value:expr) => {
            grammar! {
                grammar $name;
                use "grammars/sums.pwd";
                override sum = number;
                sum |= "it" { $value * 2 };
            }
        };
    }
    dialect!(Plain, 1 + 2);
    assert_eq!([Plain::sum().parse("7").unwrap(), Plain::sum().parse("it").unwrap()], [7, 6]);
}

grammar! {
    #[visit]
    pub grammar Outer(comments: &mut Vec<&'input str>);
    use "grammars/lists/list.pwd" as list;
    skip = " ";
    skip = r"#[A-Za-z]*";
    list::Item |= "-" inner:list::word => Negated;

    #[derive(Debug, PartialEq)]
    pub enum Line = "let" name:list::word list::List => Let | list::List;
}

#[test]
fn a_module_declares_its_types_and_runs_the_actions_of_its_skips() {
    let mut comments = Vec::new();
    let line = Outer::line(&mut comments).parse("#own [a#first,_nil,-b,[#second]]").unwrap();
    let empty = Item::List(List { items: vec![] });
    let items = vec![Item::Word("a"), Item::Nil, Item::Negated { inner: "b" }, empty];
    assert_eq!(line, Line::List(List { items }));
    assert_eq!(comments, ["#first", "#second"]);
    let tree = Outer::line(&mut comments).tree("[nil]").unwrap();
    assert_eq!(tree.to_string(), r#"(Line (list::List "[" (list::Item "nil") "]"))"#);
    assert!(Outer::line(&mut comments).parse("[a, b]").is_err());
}

#[test]
fn a_rule_of_abnf_gives_its_text() {
    grammar! {
        grammar Span;
        use "grammars/time.abnf" as time;
        pub span: (&'input str, &'input str) = $time::clock_time "-" $time::clock_time;
    }
    assert_eq!(Span::span().parse("09:00-17:30").unwrap(), ("09:00", "17:30"));
}

#[test]
fn the_header_of_the_user_makes_tokens_match_arms() {
    enum Token {
        Plus,
        Number { value: u8 },
    }
    grammar! {
        grammar Foreign for Token;
        use "grammars/foreign.pwd";
    }
    let tokens = [Token::Number { value: 1 }, Token::Plus, Token::Number { value: 2 }];
    let tokens = tokens.into_iter().zip(0..).map(|(token, at)| (token, at..at + 1));
    assert_eq!(Foreign::sum().parse_tokens(tokens).unwrap(), 3);
}

#[test]
fn prefixes_and_streams_end_in_a_module() {
    grammar! {
        grammar Lets(x: i64);
        use "grammars/sums.pwd" as sums;
        skip = "_";
        pub item: i64 = "let" "=" sums::sum;
    }
    assert_eq!(Lets::item(1).parse_prefix("_let= 2 + x _?").unwrap(), (3, "?"));
    let items = Lets::item(1).parse_each("let=1 _let=2 + 2_ let=x ".as_bytes());
    assert_eq!(items.collect::<Result<Vec<_>, _>>().unwrap(), [1, 4, 1]);
}

#[test]
fn actions_of_a_used_file_see_the_parameters_through_a_macro() {
    macro_rules! by_path {
        ($path:literal) => {
            grammar! { grammar ByPath(x: i64); use $path; }
        };
    }
    macro_rules! by_name {
        ($name:ident) => {
            grammar! { grammar ByName($name: i64); use "grammars/sums.pwd"; }
        };
    }
    by_path!("grammars/sums.pwd");
    by_name!(x);
    assert_eq!([ByPath::sum(1).parse("x").unwrap(), ByName::sum(2).parse("x").unwrap()], [1, 2]);
}
