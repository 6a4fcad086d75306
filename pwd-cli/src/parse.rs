//! `pwd-parser parse`.

use crate::arguments::{Parse, ParseFormat};
use crate::source::Source;
use crate::terminal::{Failure, Progress, Status};
use crate::{drawing, formats, grammar};
use pwd_grammar::files::encoding;
use pwd_parser::{Entry, Error, ErrorKind, Forest, Tree};
use std::io::Write;
use std::path::PathBuf;

/// As much of a parse as the format needs.
enum Parsed<'a> {
    Nothing,
    Tree(Tree),
    Forest(Forest<'a>),
}

struct Run<'a> {
    arguments: &'a Parse,
    entry: Entry,
    progress: Progress,
    out: &'a mut dyn Write,
}

pub fn run(arguments: &Parse, out: &mut dyn Write) -> Result<Status, Failure> {
    let (entry, is_bytes) = grammar::entry(&arguments.start)?;
    let entry = if arguments.ordered { entry.ordered() } else { entry };
    let standard_input = [PathBuf::from("-")];
    let files = if arguments.files.is_empty() { &standard_input[..] } else { &arguments.files };
    // Waiting for someone to type is no work, so the first input comes before the bar.
    let mut first = Some(match &arguments.text {
        Some(text) => Ok(Source::from_argument(text, is_bytes)),
        None => Source::read(&files[0], is_bytes),
    });
    let mut run =
        Run { arguments, entry, progress: Progress::new("parsing", files.len() as u64), out };
    let mut worst = Status::Accepted;
    for file in files {
        let source = first.take().unwrap_or_else(|| Source::read(file, is_bytes));
        worst = worst.max(match source.and_then(|source| run.input(&source)) {
            Ok(status) => status,
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) => run.progress.aside(|| failure.report()),
        });
        run.progress.advance(1);
    }
    Ok(worst)
}

impl Run<'_> {
    fn input(&mut self, saved: &Source) -> Result<Status, Failure> {
        let is_file = self.arguments.text.is_none() && !saved.is_bytes;
        let grammar = &self.arguments.start.file;
        let clean = if is_file { saved.cleaned_for(&mut self.entry, grammar) } else { None };
        let source = clean.as_ref().unwrap_or(saved);
        let (parsed, errors) = match self.parse(&source.text) {
            Ok(parsed) => (parsed, Vec::new()),
            Err(error) => {
                // It is UTF-8 all the same, so the verdict stands; this only says what went wrong.
                if is_file && let Err(fault) = encoding::refuse_unmarked(&source.name, &source.text)
                {
                    self.progress.aside(|| Failure::from(fault).report());
                }
                self.fail(&source.text, error)
            }
        };
        let parsed = match parsed {
            Parsed::Tree(tree) if source.is_bytes => Parsed::Tree(tree.narrowed()),
            other => other,
        };
        let Self { arguments, progress, out, entry } = self;
        progress.aside(|| {
            errors
                .iter()
                .try_for_each(|error| write_error(error, source, arguments, entry, out))?;
            if arguments.files.len() > 1
                && arguments.format == ParseFormat::Tree
                && !matches!(parsed, Parsed::Nothing)
            {
                writeln!(out, "==> {} <==", source.name)?;
            }
            write_parsed(&parsed, arguments, out)?;
            out.flush()?;
            Ok(errors.iter().map(status_of).max().unwrap_or(Status::Accepted))
        })
    }

    fn parse<'a>(&mut self, text: &'a str) -> Result<Parsed<'a>, Error> {
        match (self.arguments.format, self.arguments.trees) {
            (ParseFormat::None, _) => self.entry.recognize(text).map(|()| Parsed::Nothing),
            (ParseFormat::Tree | ParseFormat::Sexp | ParseFormat::Json, None) => {
                self.entry.tree(text).map(Parsed::Tree)
            }
            _ => self.entry.clone().forest(text).map(Parsed::Forest),
        }
    }

    fn fail<'a>(&mut self, text: &str, error: Error) -> (Parsed<'a>, Vec<Error>) {
        if !self.arguments.recover || error.kind() == ErrorKind::Limit {
            return (Parsed::Nothing, vec![error]);
        }
        let (tree, errors) = self.entry.recover_tree(text);
        (Parsed::Tree(tree), errors)
    }
}

pub fn status_of(error: &Error) -> Status {
    if error.kind() == ErrorKind::Limit { Status::Failed } else { Status::Rejected }
}

fn write_error(
    error: &Error,
    source: &Source,
    arguments: &Parse,
    entry: &mut Entry,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let mut report = source.exact(error.report());
    if arguments.format == ParseFormat::Json {
        return Ok(writeln!(out, "{}", formats::json_error(error, &report))?);
    }
    if error.kind() == ErrorKind::Ambiguous {
        report
            .notes
            .push("`--trees N` prints the first N trees, and `--format count` counts them".into());
    } else if &source.text[error.span().start..] == "\n"
        && entry.recognize(&source.text[..error.span().start]).is_ok()
    {
        report.help = Some("without its last line break, the input is a sentence".into());
    }
    source.show(&report);
    Ok(())
}

fn write_parsed(
    parsed: &Parsed<'_>,
    arguments: &Parse,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let format = arguments.format;
    match (parsed, arguments.trees) {
        (Parsed::Nothing, _) => Ok(()),
        (Parsed::Tree(tree), _) => write_tree(tree, format, out),
        (Parsed::Forest(forest), _) if format == ParseFormat::Count => {
            Ok(writeln!(out, "{}", forest.count())?)
        }
        (Parsed::Forest(forest), Some(count)) => {
            forest.trees().take(count).try_for_each(|tree| write_tree(&tree, format, out))
        }
        (Parsed::Forest(forest), None) => {
            drawing::write(&forest.to_dot(), format == ParseFormat::Svg, out)
        }
    }
}

fn write_tree(tree: &Tree, format: ParseFormat, out: &mut dyn Write) -> Result<(), Failure> {
    match format {
        ParseFormat::Tree => formats::write_indented(tree, out)?,
        ParseFormat::Sexp => writeln!(out, "{tree}")?,
        ParseFormat::Json => formats::write_json(tree, out)?,
        ParseFormat::Dot | ParseFormat::Svg => {
            drawing::write(&formats::dot(tree), format == ParseFormat::Svg, out)?
        }
        // Only a repaired tree comes here, and the input itself has none.
        ParseFormat::Count | ParseFormat::None => {}
    }
    Ok(())
}
