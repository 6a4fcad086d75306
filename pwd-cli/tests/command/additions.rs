//! Runs the cases in `additions/*.toml`, most of them reduced from other tools' bug reports.
//!
//! A case has a `grammar`, and may have `abnf`, `rule`, `flags` for `parse`, and `files` that stand
//! beside the grammar. `warns` is a text that `check` must print, and `check` is its exit status.
//! Each of its `inputs` has a `text` and one of: `trees` (0 is a rejection), `sexp` (the one tree),
//! `error_at` (a byte offset) with the exact `expected` list, or `says`, a text of the error.

use std::fs;
use std::path::Path;

use toml::{Table, Value};

use crate::{Outcome, run};

#[test]
fn every_case_gives_its_stated_result() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/additions");
    let mut count = 0;
    for file in fs::read_dir(folder).unwrap() {
        let sections: Table = fs::read_to_string(file.unwrap().path()).unwrap().parse().unwrap();
        for (section, cases) in &sections {
            for (name, case) in cases.as_table().unwrap() {
                Case::write(format!("{section}.{name}"), case).verify();
                count += 1;
            }
        }
    }
    assert!(count > 0);
}

struct Case<'a> {
    name: String,
    fields: &'a Value,
    /// The grammar's path.
    grammar: String,
}

impl<'a> Case<'a> {
    /// Puts the case's files in a folder of their own.
    fn write(name: String, fields: &'a Value) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("additions").join(&name);
        fs::create_dir_all(&folder).unwrap();
        for (file, text) in fields.get("files").and_then(Value::as_table).into_iter().flatten() {
            fs::write(folder.join(file), string(text)).unwrap();
        }
        let is_abnf = fields.get("abnf").and_then(Value::as_bool) == Some(true);
        let path = folder.join(if is_abnf { "grammar.abnf" } else { "grammar.pwd" });
        fs::write(&path, string(&fields["grammar"])).unwrap();
        Self { name, fields, grammar: path.to_str().unwrap().into() }
    }

    fn verify(&self) {
        let (warns, status) = (self.fields.get("warns"), self.fields.get("check"));
        let inputs = list(self.fields.get("inputs"));
        assert!(warns.or(status).or(inputs.first()).is_some(), "{}: claims nothing", self.name);
        if warns.or(status).is_some() {
            let outcome = run(&["check", &self.grammar]);
            let is_warned = warns.is_none_or(|warning| outcome.err.contains(string(warning)));
            let has_status = status.is_none_or(|status| *status == Value::from(outcome.status));
            assert!(is_warned && has_status, "{}: {outcome:#?}", self.name);
        }
        inputs.iter().for_each(|input| self.verify_input(input));
    }

    fn verify_input(&self, input: &Value) {
        let case = format!("{}: {input}", self.name);
        let text = string(&input["text"]);
        if let Some(trees) = input.get("trees") {
            let outcome = self.parse(text, "count");
            let count = if outcome.status == 1 { "0" } else { outcome.out.trim_end() };
            assert_eq!(count, trees.to_string().replace('"', ""), "{case}: {}", outcome.err);
        } else if let Some(sexp) = input.get("sexp") {
            let outcome = self.parse(text, "sexp");
            assert_eq!(outcome.out.trim_end(), string(sexp), "{case}: {}", outcome.err);
        } else if let Some(says) = input.get("says") {
            let outcome = self.parse(text, "sexp");
            let is_said = outcome.status == 1 && outcome.err.contains(string(says));
            assert!(is_said, "{case}: {outcome:#?}");
        } else {
            let output: serde_json::Value =
                serde_json::from_str(&self.parse(text, "json").out).expect(&case);
            let expected: Vec<_> = list(input.get("expected")).iter().map(string).collect();
            let error = &output["error"];
            assert_eq!(error["span"][0].as_i64(), input["error_at"].as_integer(), "{case}");
            assert_eq!(error["expected"], serde_json::json!(expected), "{case}");
        }
    }

    fn parse(&self, text: &str, format: &str) -> Outcome {
        let text = format!("--text={text}");
        let mut arguments = vec!["parse", &self.grammar, &text, "--format", format];
        arguments.extend(list(self.fields.get("flags")).iter().map(string));
        arguments.extend(self.fields.get("rule").into_iter().flat_map(|it| ["--rule", string(it)]));
        run(&arguments)
    }
}

fn string(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn list(value: Option<&Value>) -> &[Value] {
    value.map_or(&[], |list| list.as_array().unwrap())
}
