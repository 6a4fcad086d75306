//! The prover, against known grammars, against the parser, and against a plain test for LR(1).
//!
//! `PWD_SEEDS=5000` tries more random grammars, and `PWD_SEEDS=5000..6000` tries those.

mod causes;
mod lr1;
mod random;
mod soundness;
mod strength;

use pwd_grammar::files::{File, Notation};
use pwd_grammar::proof::{self, Cause, Effort, Origins, Question, Verdict};
use pwd_grammar::text::{self, Options, Purpose};
use pwd_runtime::table::Table;
use std::ops::Range;

/// What the prover says of a grammar, with no parser to confirm its sentences.
struct Answer {
    verdict: Verdict,
    causes: Vec<Cause>,
    table: Table,
}

/// `None` if the grammar has a mistake.
fn ask(source: &str, effort: Effort) -> Option<Answer> {
    // Only a grammar with a path may `use` another.
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/proof/grammar.pwd");
    let file = File { path: Some(path.into()), ..File::from_text(source, Notation::Pwd) };
    let options = Options { purpose: Purpose::Prove, ..Options::default() };
    let outcome = text::compile(file, options, |grammar, lowered, _| {
        let entries = Vec::from_iter(grammar.entries().into_iter().map(|it| it as u32));
        let origins = &Origins::new(grammar, &lowered).indices;
        let question = Question { table: &lowered.table, entries: &entries, origins, effort };
        let causes = proof::prove(question, &mut |_| true);
        Answer { verdict: Verdict::of(&causes), causes, table: lowered.table }
    });
    outcome.value
}

#[track_caller]
fn assert_verdict(source: &str, verdict: Verdict) {
    let answer = ask(source, Effort::Causes).expect(source);
    assert_eq!(answer.verdict, verdict, "{source}\n{:#?}", answer.causes);
}

fn seeds(usual: u64) -> Range<u64> {
    let Ok(setting) = std::env::var("PWD_SEEDS") else { return 0..usual };
    let (first, end) = setting.split_once("..").unwrap_or(("0", &setting));
    let number = |text: &str| text.parse().expect("PWD_SEEDS is a count, or a range such as 5..9");
    number(first)..number(end)
}
