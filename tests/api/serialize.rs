//! The feature `serde`. The command's tests compare its JSON with this.

use pwd_parser::{Span, grammar};
use serde::{Deserialize, Serialize};
use serde_json::json;

grammar! {
    #[span] #[owned]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    grammar Sums;
    skip = " ";
    token name = r"[a-z]+";
    #[serde(rename_all = "lowercase")]
    pub enum Sum =
        | name:@name => Name
        > #[left] #[serde(rename = "+")] left:Sum op:("+" => Op::Add) right:Sum => Binary;
    pub nest = "(" nest ")" | name;
}

#[test]
fn a_typed_tree_goes_out_and_comes_back() {
    let span = json!({ "start": 1, "end": 3 });
    let name = json!({ "name": { "name": { "value": "ab", "span": span }, "span": span } });
    assert_eq!(json!(Sums::sum().parse(" ab").unwrap()), name);
    let sum = Sums::sum().parse("a + b + c").unwrap();
    assert_eq!(serde_json::from_str::<Sum>(&json!(sum).to_string()).unwrap(), sum);
}

#[test]
fn a_span_is_read_from_the_pair_in_a_tree_too() {
    let tree = json!(Sums::nest().tree(" (a)").unwrap());
    assert_eq!(Span::deserialize(&tree["span"]).unwrap(), Span::from(1..4));
}

#[test]
fn a_tree_and_an_error_have_the_commands_shape() {
    let token = json!({ "token": "name", "span": [0, 2], "text": "ab" });
    let tree = json!({ "rule": "nest", "span": [0, 2], "children": [token] });
    assert_eq!(json!(Sums::nest().tree("ab").unwrap()), tree);
    let error = Sums::nest().tree("(a").unwrap_err();
    let details = json!({
        "kind": "incomplete", "span": [2, 2], "line": 1, "column": 3,
        "expected": ["\")\""], "message": error.message(),
    });
    assert_eq!(json!(error), json!({ "error": details }));
}

#[test]
fn a_tree_that_is_too_deep_is_refused() {
    let tree = |depth: usize| {
        Sums::nest().tree(&format!("{}a{}", "(".repeat(depth - 1), ")".repeat(depth - 1))).unwrap()
    };
    assert_eq!(serde_json::to_string(&tree(1000)).unwrap().matches("nest").count(), 1000);
    assert!(serde_json::to_string_pretty(&tree(1000)).is_ok());
    assert!(serde_json::to_value(tree(1000)).is_ok());
    for depth in [1001, 100_000] {
        let error = serde_json::to_value(tree(depth)).unwrap_err();
        assert_eq!(error.to_string(), "cannot serialize a tree of more than 1000 levels");
    }
}
