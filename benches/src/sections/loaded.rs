//! Grammars loaded at run time, against `pest_vm`. Loading is not timed.

use ours::json::JsonParser;
use peers::pest;
use pwd_parser::Entry;
use workloads::corpus::{self, Case};
use workloads::timing::{Runner, race};

use crate::report::{bytes, header, note, ratio, row, speed};
use crate::rounds::Rounds;

const ROUNDS: Rounds = Rounds(11);

/// Our speed, then its ratio to each other runner's.
fn race_row(title: &str, text: &str, runners: &mut [Runner<'_>]) {
    let times = race(runners, ROUNDS.get());
    let ratios = times[1..].iter().map(|time| ratio(time / times[0]));
    row(title, [bytes(text.len()), speed(text.len(), times[0])].into_iter().chain(ratios));
}

pub fn trees() {
    let (mut entry, vm) = (ours::load_json(), pest::Loaded::new(pest::JSON));
    header(&[
        "JSON to a `Tree`",
        "Size",
        "Ours",
        "Against `pest_vm`",
        "Against the macro's `tree`",
    ]);
    for name in corpus::LARGE_JSON {
        let text = corpus::large_json(name);
        let tree = entry.tree(&text).unwrap();
        assert!(tree.to_string() == JsonParser::value().tree(&text).unwrap().to_string());
        let mut tokens = ours::token_texts(&tree);
        tokens.retain(|token| matches!(token.as_bytes()[0], b'"' | b'-' | b'0'..=b'9'));
        assert!(tokens == vm.strings_and_numbers(&text), "pest_vm finds other tokens in {name}");

        let mut runners = [
            Runner::new(|| entry.tree(&text).unwrap()),
            Runner::new(|| vm.parse(&text).unwrap()),
            Runner::new(|| JsonParser::value().tree(&text).unwrap()),
        ];
        race_row(name, &text, &mut runners);
    }
    note(&format!("Medians of {ROUNDS} rounds."));
}

/// One language, as ABNF for us and as a PEG for pest.
struct Recognizers {
    abnf: Entry,
    vm: pest::Loaded,
    compiled: fn(&str) -> bool,
}

impl Recognizers {
    /// The long cases are left out: they nest too deep for pest.
    fn check(&mut self, cases: &[Case]) {
        for Case { name, text, is_sentence } in cases.iter().filter(|case| case.text.len() < 10_000)
        {
            let ours = self.abnf.recognize(text).is_ok();
            let verdicts = [ours, self.vm.parse(text).is_some(), (self.compiled)(text)];
            assert_eq!(verdicts, [*is_sentence; 3], "{name}");
        }
    }

    fn race(&mut self, title: &str, text: &str) {
        let mut runners = [
            Runner::new(|| self.abnf.recognize(text).unwrap()),
            Runner::new(|| self.vm.parse(text).unwrap()),
            Runner::new(|| assert!((self.compiled)(text))),
        ];
        race_row(title, text, &mut runners);
    }
}

pub fn no_lexer() {
    let mut json = Recognizers {
        abnf: ours::load_json_abnf(),
        vm: pest::Loaded::new(pest::JSON),
        compiled: pest::compiled_accepts_json,
    };
    let mut toml = Recognizers {
        abnf: ours::load_toml_abnf(),
        vm: pest::Loaded::new(pest::TOML),
        compiled: pest::compiled_accepts_toml,
    };
    json.check(&corpus::json_cases());
    toml.check(&corpus::toml_cases());

    header(&["Recognising", "Size", "Ours", "Against `pest_vm`", "Against compiled pest"]);
    for name in corpus::LARGE_JSON {
        json.race(&format!("`rfc8259-json.abnf`, {name}"), &corpus::large_json(name));
    }
    toml.race("`toml.abnf`, toml-test's valid documents", &corpus::large_toml());
    note(&format!(
        "We run the standards' ambiguous grammars as printed, and pest runs grammars written for \
         it; medians of {ROUNDS} rounds."
    ));
}
