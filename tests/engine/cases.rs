//! Every input of `cases.toml` gives its stated result, with a whole cache and with none.

use pwd_parser::{Entry, ErrorKind, Grammar};
use toml::{Table, Value};

#[test]
fn every_case_gives_its_stated_result() {
    let cases: Table = include_str!("cases.toml").parse().unwrap();
    for (name, case) in &cases {
        let grammar = Grammar::from_text(case["grammar"].as_str().unwrap());
        let grammar = grammar.unwrap_or_else(|error| panic!("{name}: {error}"));
        for mut entry in [grammar.start(), grammar.start().max_cache(0)] {
            for input in case["inputs"].as_array().unwrap() {
                check(&mut entry, input, &format!("{name}: {input}"));
            }
        }
    }
}

fn check(entry: &mut Entry, input: &Value, case: &str) {
    let text = input["text"].as_str().unwrap();
    let count = match (input.get("trees"), input.get("sexp")) {
        (Some(trees), _) => trees.to_string().replace('"', ""),
        (None, Some(sexp)) => {
            assert_eq!(entry.tree(text).expect(case).to_string(), sexp.as_str().unwrap(), "{case}");
            "1".into()
        }
        (None, None) => {
            let error = entry.tree(text).expect_err(case);
            assert_eq!(Value::from(error.span().start as i64), input["error_at"], "{case}");
            assert_eq!(Value::from(error.expected().to_vec()), input["expected"], "{case}");
            "0".into()
        }
    };
    let counted = entry.clone().forest(text).map_or("0".into(), |it| it.count().to_string());
    assert_eq!(counted, count, "{case}");
    assert_eq!(entry.recognize(text).is_ok(), count != "0", "{case}");
    match (entry.tree(text).map_err(|error| error.kind()), count.as_str()) {
        (Ok(_), "1") | (Err(ErrorKind::Syntax | ErrorKind::Incomplete), "0") => {}
        (Err(ErrorKind::Ambiguous), count) if count != "0" && count != "1" => {}
        (outcome, _) => panic!("{case}: `tree` gives {outcome:?}"),
    }
}
