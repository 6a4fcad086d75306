//! The `lua` example against `luac5.4 -p`, on seeded damage.

use std::io::Write;
use std::ops::Range;
use std::process::{Command, Stdio};

use fastrand::Rng;
use pwd_parser::ErrorKind;

use crate::corpus;
use crate::examples::lua::grammar::parse;
use crate::lua::{INVALID, VALID};

/// `luac` stops at these too, though they are not about syntax. A syntax error may lie beyond one.
const SEMANTIC: &[&str] = &[
    "no visible label",
    "break outside",
    "already defined",
    "jumps into the scope",
    "outside a vararg function",
    "attempt to assign to const",
    "multiple to-be-closed",
];

const FRAGMENTS: &str = r#"and break do else elseif end false for function goto if in local nil not
    or repeat return then true until while + - * / // % ^ # & ~ | << >> == ~= <= >= < > = ( ) { } [ ]
    :: ; : , . .. ... x e _ 0 1 0x .5 1e p ' " 's' \ \z \x \u{ [[ ]] [=[ ]=] -- --[[ <const> const é"#;

#[derive(Debug, PartialEq)]
enum Verdict {
    Accepted,
    SyntaxError { line: usize, message: String },
    Undecided,
}

fn ask_luac(text: &str) -> Verdict {
    let mut command = Command::new("luac5.4");
    command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut luac = command.spawn().expect("luac5.4 must be installed");
    // It stops reading at the first error, which may break the pipe.
    let _ = luac.stdin.take().unwrap().write_all(text.as_bytes());
    let output = luac.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr).into_owned();
    if output.status.success() {
        Verdict::Accepted
    } else if SEMANTIC.iter().any(|phrase| message.contains(phrase)) {
        Verdict::Undecided
    } else {
        // As in `luac5.4: stdin:3: unexpected symbol near '='`.
        let line = message.split(':').nth(2).and_then(|line| line.parse().ok());
        Verdict::SyntaxError { line: line.expect(&message), message }
    }
}

/// Whether the error is at a token of one line, so that `luac`, which gives the line where it
/// stopped reading, must name the same line as we do.
fn has_exact_line(text: &str, message: &str) -> bool {
    let vague = ["near <eof>", "near '[[", "near '[=", "near '\"", "near ''"];
    !text.contains('\r') && !vague.iter().any(|phrase| message.contains(phrase))
}

/// How many texts `luac` accepted, refused for their syntax, and left undecided.
#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    refused: usize,
    undecided: usize,
}

impl Tally {
    fn compare(&mut self, name: &str, text: &str) {
        match (ask_luac(text), parse(text)) {
            (_, Err(error)) if error.kind() == ErrorKind::Ambiguous => panic!("{name}: {error}"),
            (Verdict::Undecided, _) => self.undecided += 1,
            (Verdict::Accepted, Ok(_)) => self.accepted += 1,
            (Verdict::Accepted, Err(error)) => {
                panic!("only we refuse {}", error.render(name, text))
            }
            (Verdict::SyntaxError { message, .. }, Ok(_)) => panic!("we accept {name}: {message}"),
            (Verdict::SyntaxError { line, message }, Err(error)) => {
                let agree = error.line() == line || !has_exact_line(text, &message);
                assert!(agree, "{message}{}", error.render(name, text));
                self.refused += 1;
            }
        }
    }

    /// Damage that nearly always led to one verdict would show little.
    fn assert_varied(&self) {
        println!("{self:?}");
        let all = self.accepted + self.refused + self.undecided;
        assert!(
            self.accepted.min(self.refused) > all / 10 && self.undecided < all / 10,
            "{self:?}"
        );
    }
}

/// A word or one other character, at a random place.
fn pick_piece(text: &str, random: &mut Rng) -> Range<usize> {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let at = random.usize(..=text.len());
    let at = (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap();
    let at = text.len() - text[at..].trim_start().len();
    match text[at..].chars().next() {
        Some(c) if is_word(c) => {
            let after = text[at..].trim_start_matches(is_word);
            text[..at].trim_end_matches(is_word).len()..text.len() - after.len()
        }
        other => at..at + other.map_or(0, char::len_utf8),
    }
}

fn damage(text: &str, random: &mut Rng) -> String {
    let piece = pick_piece(text, random);
    let (before, old, after) = (&text[..piece.start], &text[piece.clone()], &text[piece.end..]);
    let fragments: Vec<&str> = FRAGMENTS.split_whitespace().collect();
    let new = random.choice(fragments).unwrap();
    match random.u8(..8) {
        0 => format!("{before}{after}"),
        1 => format!("{before}{new}{after}"),
        2 => format!("{before}{new}{old}{after}"),
        3 => format!("{before} {new} {old}{after}"),
        4 => format!("{before}{old} {old}{after}"),
        5 => format!("{}{old}{}", before.trim_end(), after.trim_start()),
        6 => format!("{before}{}", after.split_once('\n').map_or("", |(_, rest)| rest)),
        _ => before.to_owned(),
    }
}

#[test]
#[ignore = "needs luac5.4"]
fn luac_agrees_with_our_samples() {
    for text in VALID {
        assert_eq!(ask_luac(text), Verdict::Accepted, "{text:?}");
    }
    for text in INVALID {
        assert!(matches!(ask_luac(text), Verdict::SyntaxError { .. }), "{text:?}");
    }
}

#[test]
#[ignore = "needs luac5.4"]
fn agrees_on_damaged_samples() {
    let (mut random, mut tally) = (Rng::with_seed(1), Tally::default());
    for sample in VALID.iter().chain(VALID).chain(INVALID) {
        for _ in 0..40 {
            let text = damage(sample, &mut random);
            tally.compare(&format!("{text:?}"), &text);
        }
    }
    tally.assert_varied();
}

#[test]
#[ignore = "needs PWD_CORPUS and luac5.4"]
fn agrees_on_damaged_files() {
    let (mut random, mut tally) = (Rng::with_seed(2), Tally::default());
    for corpus::Program { path, text } in corpus::lua_programs() {
        for copy in 0..8 {
            tally.compare(&format!("{}, copy {copy}", path.display()), &damage(&text, &mut random));
        }
    }
    tally.assert_varied();
}
