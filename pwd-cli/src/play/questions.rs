//! What the page may ask about a grammar and an input. Spans are in bytes.

use crate::generate::Generator;
use crate::proof::{self, Subject};
use crate::source::Source;
use crate::terminal::Failure;
use crate::{diagram, drawing, formats, grammar};
use fastrand::Rng;
use pwd_core::bytes;
use pwd_grammar::files::{File, Notation};
use pwd_grammar::proof::Effort;
use pwd_grammar::text::{Input, Options, Purpose};
use pwd_parser::__tools::{self as tools, Internals, Level, Report};
use pwd_parser::{Entry, ErrorKind, Tree};
use serde_json::{Value, json};
use std::path::PathBuf;

/// Below the worker's own limit, so that the parser can still say where it stopped.
const PARSER_MEMORY: usize = 128 << 20;
const MOST_PROBLEMS: usize = 50;
/// The most nodes of a tree that is drawn.
const MOST_DRAWN: usize = 400;
/// The most lines of a printed tree or grammar.
const MOST_LINES: usize = 2000;

/// With a `path`, the grammar may use the files beside it.
pub fn answer(question: &str, path: Option<PathBuf>) -> Result<Value, Failure> {
    let unreadable = |cause: String| Failure::new(cause, "only the playground's page asks here");
    let question: Value =
        serde_json::from_str(question).map_err(|it| unreadable(format!("not JSON: {it}")))?;
    let field = |name: &str| question[name].as_str().unwrap_or_default();
    let (source, input) = (field("grammar"), field("input"));
    let notation = if field("notation") == "abnf" { Notation::Abnf } else { Notation::Pwd };
    let file = File { path, ..File::from_text(source, notation) };
    let is_bytes = question["bytes"] == true;
    let options = Options {
        input: if is_bytes { Input::Bytes } else { Input::AsDeclared },
        ..Options::default()
    };
    if field("about") == "grammar" {
        return Ok(about_grammar(file, options));
    }
    if field("about") == "proof" {
        return Ok(about_proof(file, options));
    }
    let Some((grammar, ())) = tools::load(file, options, |_, _, _| ()).value else {
        return Ok(Value::Null);
    };
    // While a rule is being renamed, the page may still ask for it.
    let rule =
        grammar::rule(&grammar, question["rule"].as_str()).unwrap_or(grammar.public_rules()[0]);
    let entry = grammar.entry(rule).max_memory(PARSER_MEMORY);
    let input = &Source::from_argument(input, grammar::reads_bytes(&grammar));
    let seed = question["seed"].as_u64();
    match field("about") {
        "input" => Ok(about_input(entry, input, seed)),
        "derivative" => Ok(about_derivative(entry, &input.text)),
        "sentence" => {
            let mut rng = seed.map_or_else(Rng::new, Rng::with_seed);
            let text = Generator::new(&grammar, rule).sentence(&mut rng)?;
            if !input.is_bytes {
                return Ok(json!({ "text": text }));
            }
            let text = String::from_utf8(bytes::narrow(&text).into()).map_err(|_| {
                Failure::new("this sentence is not UTF-8, so the page cannot hold it", "try again")
            })?;
            Ok(json!({ "text": text }))
        }
        other => Err(unreadable(format!("no question is about `{other}`"))),
    }
}

fn about_grammar(file: File, options: Options<'_>) -> Value {
    let outcome = tools::load(file, options, |syntax, table, _| {
        let starts = table.rules.iter().filter(|rule| rule.start.is_some());
        json!({
            "rules": Vec::from_iter(starts.map(|rule| &rule.name)),
            "start": table.rules[syntax.entries()[0]].name,
            "diagram": diagram::of(syntax).to_string(),
        })
    });
    let mut answer = outcome.value.map_or_else(|| json!({}), |(_, answer)| answer);
    let mut reports: Vec<_> =
        outcome.findings.iter().map(|it| on_page(tools::report_of(it), Some(&it.file))).collect();
    reports.sort_by_key(|report| report.level != Level::Error);
    answer["problems"] = reports.iter().take(MOST_PROBLEMS).map(problem).collect();
    answer
}

/// The page has only the first file, so a place in another goes into the message.
fn on_page(mut report: Report, file: Option<&File>) -> Report {
    if let Some(file @ File { path: Some(path), start: 1.., .. }) = file {
        let start = report.labels.drain(..).next().map_or(0, |label| label.span.start);
        let line = 1 + file.text[..start].matches('\n').count();
        report.message = format!("{}:{line}: {}", path.display(), report.message);
    }
    report
}

fn about_proof(file: File, options: Options<'_>) -> Value {
    let options = Options { purpose: Purpose::Prove, ..options };
    let Some(subject) = Subject::load(file, options).value else { return Value::Null };
    let objections = subject.prove(subject.grammar.public_rules(), Effort::Verdict);
    let reports = objections.iter().take(MOST_PROBLEMS).map(|it| subject.report(it));
    let reports = reports.map(|(report, file)| on_page(report, file));
    let problems = reports.map(|report| problem(&Report { level: Level::Warning, ..report }));
    json!({ "verdict": proof::verdict(&objections).to_string(), "problems": Vec::from_iter(problems) })
}

/// With a seed, the tree is a random one; else the first. Rejected input gets its repaired tree.
fn about_input(mut entry: Entry, source: &Source, seed: Option<u64>) -> Value {
    let input = source.text.as_str();
    let forest = match entry.clone().forest(input) {
        Ok(forest) => forest,
        Err(error) if error.kind() == ErrorKind::Limit => {
            return json!({ "problems": [problem(&source.exact(error.report()))] });
        }
        Err(error) => {
            let (tree, errors) = entry.recover_tree(input);
            let tree = if source.is_bytes { tree.narrowed() } else { tree };
            let errors = if errors.is_empty() { vec![error] } else { errors };
            let problems =
                errors.iter().take(MOST_PROBLEMS).map(|it| problem(&source.exact(it.report())));
            return json!({ "problems": Vec::from_iter(problems), "tree": shown(&tree) });
        }
    };
    let tree = seed.map(|seed| forest.sample(seed)).or_else(|| forest.trees().next());
    let count = forest.count();
    let mut answer =
        json!({ "problems": [], "count": count.to_string(), "tree": tree.as_ref().map(shown) });
    if count != 1 && seed.is_none() {
        answer["forest"] = drawing::svg(&forest.to_dot()).ok().into();
        let ambiguity = entry.tree(input).err().map(|error| source.exact(error.report()));
        let warning = ambiguity.map(|report| problem(&Report { level: Level::Warning, ..report }));
        answer["problems"] = warning.into_iter().collect();
    }
    answer
}

fn about_derivative(entry: Entry, prefix: &str) -> Value {
    let mut derivative = entry.derivative();
    if let Err(error) = derivative.feed(prefix) {
        return json!({ "problem": problem(error.report()) });
    }
    json!({
        "complete": derivative.is_complete(),
        "expected": derivative.expected(),
        "text": shortened(&derivative.to_string()),
        "svg": drawing::svg(&derivative.to_dot()).ok(),
    })
}

fn shown(tree: &Tree) -> Value {
    let mut outline = Vec::new();
    _ = formats::write_indented(tree, &mut outline);
    let is_small = tree.root().descendants().nth(MOST_DRAWN).is_none();
    json!({
        "text": shortened(&String::from_utf8_lossy(&outline)),
        "svg": is_small.then(|| drawing::svg(&formats::dot(tree)).ok()),
    })
}

fn shortened(text: &str) -> String {
    match text.match_indices('\n').nth(MOST_LINES) {
        Some((end, _)) => {
            format!("{}\n… and {} more lines", &text[..end], text[end + 1..].lines().count())
        }
        None => text.into(),
    }
}

fn problem(report: &Report) -> Value {
    let span = report.labels.first().map(|label| [label.span.start, label.span.end]);
    json!({
        "level": if report.level == Level::Error { "error" } else { "warning" },
        "span": span.unwrap_or_default(),
        "message": report.message,
        "notes": report.notes,
        "help": report.help,
    })
}
