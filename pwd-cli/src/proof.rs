//! `pwd-parser check --prove`, and the proof that plain `check` and the playground try.
//!
//! The prover sees only tokens. A sentence of its counts once the parser has found a text of it
//! ambiguous, or if its tokens need Rust, so that there is no parser to ask.

use crate::arguments::Start;
use crate::sentences::{Piece, Speller};
use crate::terminal::{Failure, Status};
use crate::{check, grammar};
use fastrand::Rng;
use pwd_core::table::{Alphabet, Closer, Gap, Matcher, RuleId, Table, TokenId};
use pwd_grammar::files::File;
use pwd_grammar::proof::{self, Cause, Effort, Origins, Question, Sentence, Verdict};
use pwd_grammar::text::{Options, Outcome, Purpose};
use pwd_parser::__tools::{self as tools, Internals, Label, Level, Report};
use pwd_parser::{Error, ErrorKind, Grammar, Span};
use std::collections::HashMap;
use std::io::Write;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// How many random spellings of a sentence follow the plainest.
const RESPELLINGS: usize = 24;
/// The memory for one parse.
const MEMORY: usize = 64 << 20;

/// A grammar, with what a proof needs to know of its text.
pub struct Subject {
    /// Its lexer lacks the tokens that need Rust.
    pub grammar: Grammar,
    /// Whether it had such a token or `skip`.
    pub needs_rust: bool,
    /// Those tokens.
    unspellable: Vec<TokenId>,
    has_order: bool,
    /// For each of the table's alternatives, an index into `places`.
    origins: Vec<usize>,
    places: Vec<(Arc<File>, Range<usize>)>,
}

/// A cause that stands against a proof.
pub struct Objection {
    pub cause: Cause,
    /// A text of its sentence, and the parser's error for that.
    pub evidence: Option<(String, Error)>,
}

pub fn run(arguments: &Start, out: &mut dyn Write) -> Result<Status, Failure> {
    let subject = Subject::open(arguments, Purpose::Prove)?;
    let objections = subject.prove(&subject.entries(arguments)?, Effort::Causes);
    if subject.has_order && !objections.is_empty() {
        writeln!(
            out,
            "The proof is of the grammar without its order, which decides all of these.\n"
        )?;
    }
    for objection in &objections {
        let (report, file) = subject.report(objection);
        let path = file.and_then(|it| it.path.as_deref()).unwrap_or(Path::new("<text>"));
        let text = file.map_or("", |it| &it.text);
        writeln!(out, "{}", report.render(&path.to_string_lossy(), text, false))?;
    }
    let verdict = verdict(&objections);
    writeln!(out, "{verdict}")?;
    Ok(if verdict == Verdict::Unambiguous { Status::Accepted } else { Status::Rejected })
}

pub fn verdict(objections: &[Objection]) -> Verdict {
    Verdict::of(objections.iter().map(|it| &it.cause))
}

impl Subject {
    /// Loads the grammar that the command line names, and shows its errors and warnings.
    pub fn open(arguments: &Start, purpose: Purpose) -> Result<Self, Failure> {
        let file = &arguments.file;
        let outcome = Self::load(grammar::read(file)?, grammar::options(file, purpose));
        grammar::shown(outcome, Level::Warning)
    }

    pub fn load(file: File, options: Options<'_>) -> Outcome<Self> {
        let Outcome { value, findings, files } =
            tools::load_lowered(file, options, |syntax, lowered, files| {
                let Origins { indices, places } = Origins::new(syntax, lowered);
                let places = places.iter().map(|place| files.locate(place));
                let places = places.map(|(file, bytes)| (Arc::clone(file), bytes)).collect();
                let table = &mut lowered.table;
                table.ordered &= options.purpose != Purpose::Prove;
                let dropped =
                    Vec::from_iter(table.lexicon.matchers.extract_if(.., |it| needs_rust(it)));
                (indices, places, dropped, syntax.ordered)
            });
        let value = value.map(|(grammar, (origins, places, dropped, has_order))| Self {
            grammar,
            needs_rust: !dropped.is_empty(),
            unspellable: dropped.iter().filter_map(|matcher| matcher.token).collect(),
            has_order,
            origins,
            places,
        });
        Outcome { value, findings, files }
    }

    /// The rule that the command line names, or else all the entries.
    pub fn entries(&self, arguments: &Start) -> Result<Vec<RuleId>, Failure> {
        Ok(match &arguments.rule {
            Some(name) => vec![grammar::rule(&self.grammar, Some(name))?],
            None => self.grammar.public_rules().to_vec(),
        })
    }

    /// With no objection, the proof is done.
    pub fn prove(&self, entries: &[RuleId], effort: Effort) -> Vec<Objection> {
        let table = self.grammar.table();
        let (mut speller, mut tried) = (Speller::new(&table.lexicon), HashMap::new());
        let question = Question { table, entries, origins: &self.origins, effort };
        let causes = proof::prove(question, &mut |sentence| {
            let is_unspellable = table.lexicon.alphabet == Alphabet::Foreign
                || sentence.lexemes.iter().any(|it| self.unspellable.contains(&it.token));
            let try_texts = || self.ambiguous_text(sentence, &mut speller);
            is_unspellable || tried.entry(sentence.clone()).or_insert_with(try_texts).is_some()
        });
        let objection = |cause: Cause| {
            let evidence = cause.sentence.as_ref().and_then(|it| tried.remove(it)).flatten();
            Objection { cause, evidence }
        };
        causes.into_iter().map(objection).collect()
    }

    fn ambiguous_text(
        &self,
        sentence: &Sentence,
        speller: &mut Speller<'_>,
    ) -> Option<(String, Error)> {
        let mut entry = self.grammar.entry(sentence.entry).max_memory(MEMORY);
        let mut rng = Rng::with_seed(0);
        (0..=RESPELLINGS).find_map(|tries| {
            let pieces = pieces(self.grammar.table(), sentence, tries);
            let text = speller.spell(&pieces, (tries > 0).then_some(&mut rng))?.text;
            let error = entry.tree(&text).err().filter(|it| it.kind() == ErrorKind::Ambiguous)?;
            Some((text, error))
        })
    }

    /// `objection` at its alternatives, and the file of the first of those.
    pub fn report(&self, Objection { cause, evidence }: &Objection) -> (Report, Option<&File>) {
        let places =
            Vec::from_iter(proof::indices_of(cause, &self.origins).map(|it| &self.places[it]));
        let file = places.first().map(|(file, _)| file);
        let mut report = Report {
            level: if cause.sentence.is_some() { Level::Error } else { Level::Warning },
            message: cause.message.clone(),
            help: Some(cause.help.clone()),
            ..Report::default()
        };
        for (home, bytes) in places {
            if file.is_some_and(|file| Arc::ptr_eq(file, home)) {
                report.labels.push(Label { span: Span::from(bytes.clone()), text: String::new() });
            } else if let Some(path) = &home.path {
                let line = 1 + home.text[..bytes.start].matches('\n').count();
                report.notes.push(format!("line {line} of {} is concerned too", path.display()));
            }
        }
        if let (Some(sentence), Some((text, _))) = (&cause.sentence, evidence) {
            let entry = &self.grammar.table().rules[sentence.entry as usize].name;
            let text = check::quoted(&self.grammar, text);
            report.notes.push(format!("as `{entry}`, the text {text} has more than one tree"));
        }
        (report, file.map(|it| &**it))
    }
}

fn needs_rust(matcher: &Matcher) -> bool {
    matches!(matcher.via, Some(Closer::Function(_))) || matcher.condition.is_some()
}

/// A tie has no pattern of its own, so each `turn` spells it as another of its readings.
fn pieces(table: &Table, sentence: &Sentence, turn: usize) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for lexeme in &sentence.lexemes {
        pieces.extend(match lexeme.gap {
            Gap::Glued => Some(Piece::Glue),
            Gap::Broken => Some(Piece::Break),
            Gap::Skipped => None,
        });
        let readings = &table.lexicon.tokens[lexeme.token as usize].readings;
        let literal =
            readings.iter().find(|&&it| table.lexicon.tokens[it as usize].literal.is_some());
        let reading = literal.or(readings.get(turn % readings.len().max(1)));
        pieces.push(Piece::Token(*reading.unwrap_or(&lexeme.token)));
    }
    pieces
}
