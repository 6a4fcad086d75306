//! What `max_depth` counts as a level.

use pwd_parser::{ErrorKind, grammar};

grammar! {
    grammar Heights;
    pub nested: usize = "x" { 0 } | "(" (n:nested "!"?)? ")" { 1 };
    pub list: Vec<&'input str> = "x"*;
    pub sum: usize = "1" { 1 } > #[left] a:sum "*" b:sum { a * b } > #[left] a:sum "+" b:sum { a + b };
    pub path: usize = "x" { 0 } | field;
    field: usize = p:path "." { p + 1 };
    pub enum Chain = "x" => End | Chain "." => Link;
}

#[test]
fn a_rule_is_a_level_and_a_group_is_none() {
    let text = |depth: usize| format!("{}x{}", "(".repeat(depth - 1), ")".repeat(depth - 1));
    assert!(Heights::nested().max_depth(10).parse(&text(10)).is_ok());
    assert_eq!(
        Heights::nested().max_depth(10).parse(&text(11)).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn a_repetition_is_one_level() {
    assert_eq!(Heights::list().max_depth(2).parse(&"x".repeat(5_000)).unwrap().len(), 5_000);
}

#[test]
fn a_run_of_left_recursion_is_one_level_with_a_written_type() {
    assert_eq!(Heights::sum().max_depth(3).parse(&("1*1+".repeat(5_000) + "1")).unwrap(), 5_001);
    let dots = format!("x{}", ".".repeat(5_000));
    assert_eq!(Heights::path().parse(&dots).unwrap(), 5_000);
    assert_eq!(Heights::chain().parse(&dots).unwrap_err().kind(), ErrorKind::Limit);
}
