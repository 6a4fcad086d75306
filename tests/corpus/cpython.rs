//! The `python` example against `ast.parse`, on CPython's standard library and on seeded damage.
//!
//! `PWD_PYTHON` names the interpreter, if that is not `python3.11`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use fastrand::Rng;

use crate::examples::python::grammar::{Python, parse};
use crate::installed::{python, python_library};
use crate::python::{INVALID, VALID};

/// Reads texts, each after a line with its length, and answers each with a line.
const JUDGE: &str = r#"
import ast, sys, warnings
warnings.simplefilter("ignore")
for line in sys.stdin.buffer:
    try:
        text = sys.stdin.buffer.read(int(line)).decode("utf-8-sig")
        print("ok", len(ast.parse(text).body), flush=True)
    except (SyntaxError, ValueError) as error:
        print(ascii(error), flush=True)
"#;

/// The example lists these as what it does not look for.
const UNCHECKED: &[&str] = &["f-string", "unknown Unicode character name"];

const FRAGMENTS: &str = r#"and as assert async await break case class def del elif else except
    finally for from global if import in is lambda match not or pass raise return try while with
    yield None _ x 0 1. 2j + - * ** / // @ ~ < == != = += := -> ( ) [ ] { } , : ; . ... ' " '''
    's' b'b' \ # é"#;
const BLANKS: [&str; 6] = ["\n", " ", "    ", "\t", "\n    ", "\\\n"];

struct Judge(Child, BufReader<ChildStdout>);

impl Judge {
    fn new() -> Self {
        let mut command = Command::new(python());
        command.args(["-c", JUDGE]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().expect("Python 3.11 must be installed");
        let answers = BufReader::new(child.stdout.take().unwrap());
        Self(child, answers)
    }

    /// The number of top-level statements, or the error.
    fn ask(&mut self, text: &str) -> Result<usize, String> {
        write!(self.0.stdin.as_mut().unwrap(), "{}\n{text}", text.len()).unwrap();
        let mut answer = String::new();
        self.1.read_line(&mut answer).unwrap();
        assert!(!answer.is_empty(), "Python has stopped");
        answer.trim().strip_prefix("ok ").map(|count| count.parse().unwrap()).ok_or(answer)
    }

    /// Says whether `text` is Python, and adds to `differences` if the example says otherwise.
    fn compare(&mut self, text: &str, name: &str, differences: &mut Vec<String>) -> bool {
        let (theirs, ours) = (self.ask(text), parse(text).map(|module| module.body.len()));
        match (&theirs, ours) {
            (Ok(count), Ok(own)) if own == *count => {}
            (Err(_), Err(error)) if error.kind() != pwd_parser::ErrorKind::Ambiguous => {}
            (Err(why), Ok(_)) if UNCHECKED.iter().any(|phrase| why.contains(phrase)) => {}
            (_, Err(error)) => differences.push(error.render(name, text)),
            (_, Ok(count)) => differences.push(format!("{name}: {count}, but {theirs:?}")),
        }
        theirs.is_ok()
    }
}

impl Drop for Judge {
    fn drop(&mut self) {
        drop(self.0.stdin.take());
        self.0.wait().unwrap();
    }
}

#[test]
#[ignore = "needs Python 3.11"]
fn python_agrees_on_the_samples() {
    let mut judge = Judge::new();
    VALID.iter().for_each(|text| _ = judge.ask(text).expect(text));
    INVALID.iter().for_each(|text| _ = judge.ask(text).expect_err(text));
}

#[test]
#[ignore = "needs Python 3.11"]
fn the_standard_library_parses() {
    let (mut judge, mut differences) = (Judge::new(), Vec::new());
    let files = python_library();
    let valid = files.iter().filter(|file| {
        judge.compare(&file.text, &file.path.display().to_string(), &mut differences)
    });
    let valid = valid.count();
    println!("{valid} of {} files are Python", files.len());
    assert!(differences.is_empty() && valid > 500, "{}", differences.join("\n"));
}

/// Deletes a token or a character, puts something before it or in its place, or does both.
fn damage(text: &str, tokens: &[std::ops::Range<usize>], rng: &mut Rng) -> String {
    let mut place = tokens[rng.usize(..tokens.len())].clone();
    if rng.u8(..4) == 0 {
        let near = place.start.saturating_sub(rng.usize(..3));
        let (at, character) = text.char_indices().find(|it| it.0 >= near).unwrap();
        place = at..at + character.len_utf8();
    }
    let fragments: Vec<&str> = FRAGMENTS.split_whitespace().collect();
    let new = match rng.u8(..5) {
        0 => String::new(),
        1 => BLANKS[rng.usize(..BLANKS.len())].to_owned(),
        2 => fragments[rng.usize(..fragments.len())].to_owned(),
        _ => format!(" {} ", fragments[rng.usize(..fragments.len())]),
    };
    let rest = if new.is_empty() || rng.bool() { place.end } else { place.start };
    [&text[..place.start], &new, &text[rest..]].concat()
}

/// Whether a `\` is alone on its line, which the example lists as a difference.
fn has_idle_continuation(text: &str) -> bool {
    text.lines().any(|line| line.trim() == "\\")
}

#[test]
#[ignore = "needs Python 3.11"]
fn damaged_copies_get_the_same_verdict() {
    let rounds = std::env::var("PWD_SEEDS").map_or(3, |count| count.parse().unwrap());
    let (mut judge, mut differences, rng) = (Judge::new(), Vec::new(), &mut Rng::with_seed(311));
    let files = python_library();
    let files = files.iter().filter(|it| it.text.len() < 6000).map(|it| (&*it.text, rounds));
    let (mut copies, mut valid) = (0, 0);
    for (text, rounds) in files.chain(VALID.iter().map(|&text| (text, 100 * rounds))) {
        let Ok(tree) = Python::module().tree(text) else { continue };
        let tokens: Vec<_> = tree.root().tokens().map(|token| token.span().range()).collect();
        for _ in (0..rounds).filter(|_| !tokens.is_empty()) {
            let copy = damage(text, &tokens, rng);
            if has_idle_continuation(&copy) {
                continue;
            }
            let name = if copy.len() < 200 { format!("{copy:?}") } else { "a copy".into() };
            valid += usize::from(judge.compare(&copy, &name, &mut differences));
            copies += 1;
        }
    }
    println!("{valid} of {copies} copies are Python, and {} differ", differences.len());
    assert!(differences.is_empty() && valid * 10 > copies, "{}", differences.join("\n"));
}
