//! `pwd-parser check`.
//!
//! Whether a grammar is ambiguous cannot be decided, so this tries sentences: all the shortest, then
//! each alternative inside each other one, and then random ones. The parser judges each. If none is
//! ambiguous, a short attempt at a proof follows.
//!
//! The work is counted in steps, so the answer is the same on every machine. The parser's own work
//! cannot be foreseen, so there is a limit of time too.

use crate::arguments::Start;
use crate::grammar;
use crate::proof::{Objection, Subject};
use crate::sentences::{Piece, Sentences, Speller, Spelt};
use crate::source::Source;
use crate::terminal::{Failure, Progress, Status};
use fastrand::Rng;
use pwd_core::bytes::Shown;
use pwd_core::json::Quoted;
use pwd_core::table::{Alphabet, RuleId, Table};
use pwd_grammar::proof::Effort;
use pwd_grammar::text::Purpose;
use pwd_parser::__tools::Internals;
use pwd_parser::{Entry, Error, ErrorKind, Grammar, Tree};
use std::io::Write;
use std::time::{Duration, Instant};

const LONGEST: u64 = 24;
const LONGEST_SHORTENED: usize = 200;
/// The steps for each of the three kinds of sentence. All entries share them, down to a least share.
const EFFORT: u64 = 400_000;
const LEAST_EFFORT: u64 = 20_000;
/// The most random sentences.
const SAMPLES: usize = 10_000;
/// How many random spellings follow the plainest, if the lexer reads that as other tokens.
const RESPELLINGS: usize = 8;
/// The memory for one parse.
const MEMORY: usize = 64 << 20;
/// The time for all entries together.
const TIME: Duration = Duration::from_secs(5);

pub fn run(arguments: &Start, out: &mut dyn Write) -> Result<Status, Failure> {
    let subject = Subject::open(arguments, Purpose::Inspect)?;
    let rules = subject.entries(arguments)?;
    if search(&subject, &rules, out)? == Status::Rejected {
        return Ok(Status::Rejected);
    }
    let objections = subject.prove(&rules, Effort::Verdict);
    if objections.is_empty() {
        writeln!(out, "Proved unambiguous: no input has two trees.")?;
    }
    for Objection { cause, evidence } in objections {
        if let (Some(sentence), Some(found)) = (cause.sentence, evidence) {
            let how = "The attempt at a proof led to it.";
            return show(&subject.grammar, sentence.entry, found, how, out);
        }
    }
    Ok(Status::Accepted)
}

fn search(subject: &Subject, rules: &[RuleId], out: &mut dyn Write) -> Result<Status, Failure> {
    let grammar = &subject.grammar;
    let (table, lexicon) = (grammar.table(), &grammar.table().lexicon);
    if lexicon.alphabet == Alphabet::Foreign {
        writeln!(out, "No errors. Its tokens need Rust, so it was not searched for ambiguity.")?;
        return Ok(Status::Accepted);
    }
    if subject.needs_rust {
        writeln!(
            out,
            "Tokens with `via` or `if` need Rust, so no sentence that was tried has one."
        )?;
    }
    let unit = match lexicon.alphabet {
        Alphabet::Characters if grammar::reads_bytes(grammar) => "bytes",
        Alphabet::Characters => "characters",
        _ => "tokens",
    };
    let mut status = Status::Accepted;
    let (mut sentences, mut speller) = (Sentences::new(table), Speller::new(lexicon));
    let (effort, end) = (LEAST_EFFORT.max(EFFORT / rules.len() as u64), Instant::now() + TIME);
    for (index, &rule) in rules.iter().enumerate() {
        let name = &table.rules[rule as usize].name;
        grammar::refuse_prose(table, rule)?;
        if let Some(length) = sentences.excessive_length(rule) {
            writeln!(out, "Tried no sentence of `{name}`: each has {length} {unit} or more.")?;
            continue;
        }
        let time = end.saturating_duration_since(Instant::now()) / (rules.len() - index) as u32;
        let mut search = Search::new(grammar, rule, &mut speller);
        search.run(&mut sentences, effort, time);
        let reach = search.reach(unit);
        match search.found {
            None => writeln!(out, "Found no ambiguous sentence of `{name}`. {reach}")?,
            Some(found) => status = show(grammar, rule, found, &reach, out)?,
        }
        out.flush()?;
    }
    Ok(status)
}

/// Shows an ambiguous text of `rule` with the parser's error, and says `how` it was found.
fn show(
    grammar: &Grammar,
    rule: RuleId,
    (text, error): (String, Error),
    how: &str,
    out: &mut dyn Write,
) -> Result<Status, Failure> {
    let (name, quoted) = (&grammar.table().rules[rule as usize].name, quoted(grammar, &text));
    writeln!(out, "`{name}` is ambiguous: {quoted} has more than one tree. {how}\n")?;
    let sentence =
        Source { name: "<sentence>".into(), text, is_bytes: grammar::reads_bytes(grammar) };
    write!(out, "{}", sentence.render(&sentence.exact(error.report()), false))?;
    Ok(Status::Rejected)
}

pub fn quoted(grammar: &Grammar, sentence: &str) -> String {
    let quoted = Quoted(sentence).to_string();
    if grammar::reads_bytes(grammar) { Shown(&quoted).to_string() } else { quoted }
}

struct Search<'s, 'a> {
    table: &'a Table,
    rule: RuleId,
    entry: Entry,
    speller: &'s mut Speller<'a>,
    found: Option<(String, Error)>,
    /// The sentences that the parser read as the tokens that were meant.
    tried: u64,
    /// The sentences for which no such text was found, or whose parse passed a limit.
    left_out: u64,
    /// The length up to which every sentence has been tried.
    exhausted: Option<u64>,
    /// The work of spelling and parsing, as bytes parsed; and the most for the present kind of sentence.
    bytes: u64,
    most_bytes: u64,
    deadline: Instant,
    is_out_of_time: bool,
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(grammar: &'a Grammar, rule: RuleId, speller: &'s mut Speller<'a>) -> Self {
        Self {
            table: grammar.table(),
            rule,
            entry: grammar.entry(rule).max_memory(MEMORY),
            speller,
            found: None,
            tried: 0,
            left_out: 0,
            exhausted: None,
            bytes: 0,
            most_bytes: 0,
            deadline: Instant::now(),
            is_out_of_time: false,
        }
    }

    fn run(&mut self, sentences: &mut Sentences<'_>, effort: u64, time: Duration) {
        let (progress, start) = (Progress::new("searching", LONGEST + 3), Instant::now());
        (self.most_bytes, self.deadline) = (effort, start + time / 2);
        let most_effort = sentences.effort() + effort;
        // The length of the shortest sentences that have not all been listed.
        let mut length = 0;
        while length <= LONGEST
            && sentences.each_of_length(self.rule, length, most_effort, &mut |it| {
                self.must_stop() || self.is_ambiguous(it)
            })
        {
            self.exhausted = if self.left_out == 0 { Some(length) } else { self.exhausted };
            length += 1;
            progress.advance(1);
        }
        if self.found.is_some() {
            return;
        }
        (self.most_bytes, self.deadline) = (self.bytes + 2 * effort, start + time);
        let mut samples =
            if self.must_stop() { Vec::new() } else { self.samples(sentences, effort) };
        samples.retain(|it| {
            it.iter().filter(|it| matches!(it, Piece::Token(_))).count() as u64 >= length
        });
        progress.advance(1);
        for sample in samples {
            if self.must_stop() {
                break;
            } else if self.is_ambiguous(&sample) {
                return self.shorten(sample);
            }
        }
    }

    /// The nestings and the random sentences, the shortest first.
    fn samples(&self, sentences: &mut Sentences<'_>, effort: u64) -> Vec<Vec<Piece>> {
        let (mut samples, mut rng) = (sentences.nestings(self.rule, effort), Rng::with_seed(0));
        let most_effort = sentences.effort() + effort;
        for _ in 0..SAMPLES {
            if sentences.effort() > most_effort {
                break;
            }
            samples.extend(sentences.random(self.rule, rng.usize(..24), &mut rng));
        }
        samples.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        samples.dedup();
        samples
    }

    fn must_stop(&mut self) -> bool {
        let is_late = Instant::now() >= self.deadline;
        self.is_out_of_time |= is_late;
        is_late || self.bytes > self.most_bytes
    }

    /// Leaves out each run of a few tokens without which the sentence is still ambiguous.
    fn shorten(&mut self, mut pieces: Vec<Piece>) {
        if pieces.len() > LONGEST_SHORTENED {
            return;
        }
        // Most of what is tried here is no sentence.
        let counts = (self.tried, self.left_out);
        for width in (1..=4).rev() {
            for end in (width..=pieces.len()).rev() {
                let Some(after) = pieces.get(end..).filter(|_| Instant::now() < self.deadline)
                else {
                    continue;
                };
                let shorter = [&pieces[..end - width], after].concat();
                if self.is_ambiguous(&shorter) {
                    pieces = shorter;
                }
            }
        }
        (self.tried, self.left_out) = counts;
    }

    /// How far it looked.
    fn reach(&self, unit: &str) -> String {
        let plural = if self.tried == 1 { "" } else { "s" };
        let mut reach = format!("Tried {} sentence{plural}", self.tried);
        match self.exhausted {
            Some(length @ 2..) if self.tried > 0 => {
                reach += &format!(", among them all of up to {length} {unit}.");
            }
            _ => reach += ".",
        }
        if self.left_out > 0 {
            reach += &format!(
                " Left out {}: too large, or with no spelling that the lexer read as meant.",
                self.left_out
            );
        }
        if self.is_out_of_time {
            reach += " The time ran out.";
        }
        reach
    }

    fn is_ambiguous(&mut self, pieces: &[Piece]) -> bool {
        let mut rng = Rng::with_seed(0);
        for tries in 0..=RESPELLINGS {
            let before = self.speller.effort();
            let spelt = self.speller.spell(pieces, (tries > 0).then_some(&mut rng));
            self.bytes += (self.speller.effort() - before) / 16;
            let Some(spelt) = spelt else { break };
            self.bytes += 1 + spelt.text.len() as u64;
            match self.entry.tree(&spelt.text) {
                Ok(tree) if self.is_read_as_meant(&tree, &spelt) => {
                    self.tried += 1;
                    return false;
                }
                Err(error) if error.kind() == ErrorKind::Ambiguous => {
                    self.tried += 1;
                    self.found = Some((spelt.text, error));
                    return true;
                }
                Err(error) if error.kind() == ErrorKind::Limit => break,
                // To explain an error takes as long as a few parses.
                _ => self.bytes += 4 * spelt.text.len() as u64,
            }
        }
        self.left_out += 1;
        false
    }

    fn is_read_as_meant(&self, tree: &Tree, spelt: &Spelt) -> bool {
        let lexicon = &self.table.lexicon;
        let meant = spelt.tokens.iter().filter(|(_, span)| !span.is_empty());
        let meant =
            meant.map(|(token, span)| (Some(&*lexicon.tokens[*token as usize].name), span.clone()));
        lexicon.alphabet == Alphabet::Characters
            || tree.root().tokens().map(|node| (node.token(), node.span().range())).eq(meant)
    }
}
