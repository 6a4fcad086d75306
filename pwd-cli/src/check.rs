//! `pwd-parser check`.
//!
//! Whether a grammar is ambiguous cannot be decided, so this tries sentences: all the shortest, then
//! each alternative inside each other one, and then random ones. The parser judges each.

use crate::arguments::Start;
use crate::grammar;
use crate::sentences::{Piece, Sentences, Speller};
use crate::terminal::{Failure, Progress, Status};
use fastrand::Rng;
use pwd_core::json::Quoted;
use pwd_core::table::{Alphabet, RuleId, Table};
use pwd_grammar::text::Purpose;
use pwd_parser::__tools::{Internals, Level};
use pwd_parser::{Entry, Error, ErrorKind, Grammar};
use std::io::Write;

const LONGEST: u64 = 24;
const LONGEST_SHORTENED: usize = 200;
/// The steps that listing all short sentences may take.
const STEPS: u64 = 400_000;
/// The most sentences of each of the other two kinds.
const SAMPLES: usize = 10_000;
/// The most tokens in all the sentences of one of those kinds, and the memory for one parse.
const SAMPLED_TOKENS: usize = 100_000;
const MEMORY: usize = 64 << 20;

pub fn run(arguments: &Start, out: &mut dyn Write) -> Result<Status, Failure> {
    let drop_vias = |_: &_, table: &mut Table, _: &_| {
        // There is no Rust to call, so the search leaves these tokens out.
        let before = table.lexicon.matchers.len();
        table.lexicon.matchers.retain(|matcher| matcher.via.is_none());
        table.lexicon.matchers.len() < before
    };
    let (grammar, has_via) =
        grammar::load(&arguments.file, Purpose::Inspect, Level::Warning, drop_vias)?;
    let (table, lexicon) = (grammar.table(), &grammar.table().lexicon);
    if lexicon.alphabet == Alphabet::Foreign {
        writeln!(out, "No errors. Its tokens need Rust, so it was not searched for ambiguity.")?;
        return Ok(Status::Accepted);
    }
    if has_via {
        writeln!(out, "Tokens with `via` need Rust, so no sentence that was tried has one.")?;
    }
    let rules = match &arguments.rule {
        Some(name) => vec![grammar::rule(&grammar, Some(name))?],
        None => grammar.public_rules().to_vec(),
    };
    let unit = if lexicon.alphabet == Alphabet::Characters { "characters" } else { "tokens" };
    let mut status = Status::Accepted;
    for rule in rules {
        let (name, search) = (&table.rules[rule as usize].name, Search::of(&grammar, rule));
        let reach = search.reach(unit);
        match search.found {
            None => writeln!(out, "Found no ambiguous sentence of `{name}`. {reach}")?,
            Some((text, error)) => {
                writeln!(
                    out,
                    "`{name}` is ambiguous: {} has more than one tree. {reach}\n",
                    Quoted(&text)
                )?;
                write!(out, "{}", error.render("<sentence>", &text))?;
                status = Status::Rejected;
            }
        }
        out.flush()?;
    }
    Ok(status)
}

struct Search<'a> {
    entry: Entry,
    speller: Speller<'a>,
    found: Option<(String, Error)>,
    tried: u64,
    /// The length up to which every sentence has been tried.
    exhausted: Option<u64>,
}

impl<'a> Search<'a> {
    fn of(grammar: &'a Grammar, rule: RuleId) -> Self {
        let (table, entry) = (grammar.table(), grammar.entry(rule).max_memory(MEMORY));
        let speller = Speller::new(&table.lexicon);
        let mut search = Self { entry, speller, found: None, tried: 0, exhausted: None };
        let (mut sentences, mut steps) = (Sentences::new(table, rule), STEPS);
        let progress = Progress::new("searching", LONGEST + 3);
        for length in 0..=LONGEST {
            if !sentences.each_of_length(length, &mut steps, &mut |it| search.is_ambiguous(it)) {
                break;
            }
            search.exhausted = Some(length);
            progress.advance(1);
        }
        if search.found.is_some() {
            return search;
        }
        let mut rng = Rng::with_seed(0);
        let mut samples = affordable(sentences.nestings(SAMPLES).into_iter());
        let random = (0..SAMPLES).filter_map(|_| sentences.random(rng.usize(..24), &mut rng));
        samples.extend(affordable(random));
        samples.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        samples.dedup();
        progress.advance(1);
        if let Some(sample) = samples.into_iter().find(|it| search.is_ambiguous(it)) {
            search.shorten(sample);
        }
        search
    }

    /// Leaves out each run of a few tokens without which the sentence is still ambiguous.
    fn shorten(&mut self, mut pieces: Vec<Piece>) {
        if pieces.len() > LONGEST_SHORTENED {
            return;
        }
        for width in (1..=4).rev() {
            for end in (width..=pieces.len()).rev() {
                let Some(after) = pieces.get(end..) else { continue };
                let shorter = [&pieces[..end - width], after].concat();
                if self.is_ambiguous(&shorter) {
                    pieces = shorter;
                }
            }
        }
    }

    /// How far it looked.
    fn reach(&self, unit: &str) -> String {
        let tried =
            format!("Tried {} sentence{}", self.tried, if self.tried == 1 { "" } else { "s" });
        match self.exhausted {
            Some(length @ 2..) => format!("{tried}, among them all of up to {length} {unit}."),
            _ => format!("{tried}."),
        }
    }

    fn is_ambiguous(&mut self, pieces: &[Piece]) -> bool {
        let Some(text) = self.speller.spell(pieces, None) else { return false };
        match self.entry.tree(&text) {
            Ok(_) => self.tried += 1,
            Err(error) if error.kind() == ErrorKind::Ambiguous => {
                self.tried += 1;
                self.found = Some((text, error));
                return true;
            }
            Err(_) => {}
        }
        false
    }
}

fn affordable(sentences: impl Iterator<Item = Vec<Piece>>) -> Vec<Vec<Piece>> {
    let mut tokens = 0;
    let has_room = |sentence: &Vec<Piece>| {
        let has_room = tokens < SAMPLED_TOKENS;
        tokens += sentence.len();
        has_room
    };
    sentences.take_while(has_room).collect()
}
