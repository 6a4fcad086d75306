//! What the fuzzers have found.

use crate::counting::with_peak;
use pwd_parser::Grammar;

/// With no lexer, each character of a literal was a node that copied all those before it.
#[test]
fn a_search_for_a_repair_among_long_literals_keeps_within_max_memory() {
    const LIMIT: usize = 1 << 20;
    let long = "p".repeat(200);
    let source = format!(r#"s = s s | n s "b" | "a" | s; n = "" | n n | "a{long}"?;"#);
    let mut entry = Grammar::from_text(&source).unwrap().start().max_memory(LIMIT);
    let ((tree, errors), peak) = with_peak(|| entry.recover_tree("aa&mut Vec<u8>);*b"));
    assert!(peak < 2 * LIMIT, "{peak}");
    assert_eq!((errors.len(), errors[0].span().start), (1, 2), "{tree}");
}

/// Precedence copies the nested repetitions, so each context has hundreds of frames. That is slow
/// enough to look like a hang, but it is a constant factor.
#[test]
fn nested_repetitions_of_a_nullable_cycle_are_cubic() {
    let many = "((r[0..=3])[0..=3])[0..=3]";
    let source = format!(r#"r = "b" r > #[left] r r > #[left] {many} {many} > #[right] r r;"#);
    let mut entry = pwd_parser::Grammar::from_text(&source).unwrap().start();
    let [short, long] = ["bbb", "bbbbbb"].map(|text| {
        entry.recognize(text).unwrap();
        entry.statistics().graph_steps
    });
    assert!(short < long && long < 8 * short, "{short} and {long} steps");
}

/// The one case in which the first error of recovery is not that of a plain parse.
#[test]
fn recovery_blames_the_quote_of_a_string_that_runs_on() {
    let source = r##"skip = r"\s"; token text = r#""[^"]*""#; s = (text ";")*;"##;
    let mut entry = Grammar::from_text(source).unwrap().start();
    let text = "\"a;\n\"b\";";
    assert_eq!(entry.recognize(text).unwrap_err().span().start, 5);
    let (_, errors) = entry.recover_tree(text);
    assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [0]);
}

/// The shortest sentence has hundreds of tokens, which the grammar reads in very many ways.
#[test]
fn to_finish_a_short_text_takes_no_cubic_time_in_what_is_inserted() {
    let mut entry = Grammar::from_text(r#"s = ("a" "a"*)[777];"#).unwrap().start();
    let (_, errors) = entry.recover_tree("a");
    assert_eq!(errors.len(), 1);
    assert!(entry.statistics().graph_steps < 3_000_000, "{:?}", entry.statistics());
}
