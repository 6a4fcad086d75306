//! Generic rules.

use pwd_parser::grammar;

grammar! {
    grammar Generic;
    skip = " ";
    token name = r"[a-z]+";
    token number: u32 = r"[0-9]+" { text.parse()? };

    parens<T>: T = "(" T ")";
    comma<T>: Vec<T> = T **? ",";
    between<Open, T, Close>: T = Open T Close;
    pair<A, B>: (A, B) = A ":" B;
    count<T>: usize = items:T* { items.len() };
    unless<T, Stop>: T = T !Stop;
    sum<T>: u32 = T > #[left] a:sum<T> "*" b:sum<T> { a * b } > #[left] a:sum<T> "+" b:sum<T> { a + b };
    reversed<T>: Vec<T> = "" { Vec::new() } | first:T mut rest:reversed<T> { rest.push(first); rest };

    pub nested: Vec<Vec<u32>> = comma<parens<comma<number>>>;
    pub literal: (&'input str, &'input str) = pair<"+", name>;
    pub brackets: u32 = between<"[", number, "]">;
    pub counted: usize = count<(name | $number | "-")>;
    pub inferred: usize = list:comma<(n:name { n.to_owned() })> { list.iter().map(|it| it.len()).sum() };
    pub guarded: (&'input str, Option<u32>) = a:unless<name, number> "."? b:number?;
    pub product: u32 = sum<parens<number>>;
    pub backwards: Vec<u32> = reversed<number>;
}

#[test]
fn a_parameter_stands_for_its_argument_and_its_type() {
    assert_eq!(Generic::nested().parse("(1, 2,), ()").unwrap(), [vec![1, 2], vec![]]);
    assert_eq!(Generic::literal().parse("+ : x").unwrap(), ("+", "x"));
    assert_eq!(Generic::counted().parse("a 1 -").unwrap(), 3);
    assert_eq!(Generic::inferred().parse("ab, cde").unwrap(), 5);
    assert_eq!(Generic::guarded().parse("x . 1").unwrap(), ("x", Some(1)));
    assert!(Generic::guarded().parse("x 1").is_err());
}

#[test]
fn a_literal_argument_outside_the_type_is_a_bare_literal() {
    assert_eq!(Generic::brackets().parse("[ 4 ]").unwrap(), 4);
}

#[test]
fn an_instance_may_recurse_and_have_precedence() {
    assert_eq!(Generic::product().parse("(1) + (2) * (3) + (4)").unwrap(), 11);
    assert_eq!(Generic::backwards().parse("1 2 3").unwrap(), [3, 2, 1]);
}

#[test]
fn an_instance_is_named_as_its_rule_in_a_tree() {
    let tree = Generic::nested().tree("(1)").unwrap();
    assert_eq!(tree.to_string(), r#"(nested (comma (parens "(" (comma "1") ")")))"#);
}
