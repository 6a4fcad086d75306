//! Grammars from text, and the files that they use, with each mistake placed in its file.

mod finding;
pub mod in_macro;
mod isolation;
mod portable;
mod rust_file;
#[cfg(test)]
mod tests;
mod tokens;

use crate::diagnostic::{Place, Report};
use crate::files::{self, File, Files, Notation};
use crate::lower::{Entries, Lowered};
use crate::syntax::{Grammar, Proof, TokenBody};
use crate::{abnf, limits, link, read};
#[cfg(feature = "text")]
use crate::{antlr, print};
use pwd_core::table::Encoding;
use std::ops::Range;
use std::sync::Arc;

pub use finding::Finding;

/// How a text is to be read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    pub purpose: Purpose,
    /// Which `grammar!` of a Rust file to take, in place of the first.
    pub name: Option<&'a str>,
    pub input: Input,
}

/// What the grammar's entries are to take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Input {
    /// Bytes if the grammar has `#[bytes]`, and else text.
    #[default]
    AsDeclared,
    /// `#[bytes]` is refused.
    Text,
    /// As if the grammar had `#[bytes]`.
    Bytes,
}

/// What the grammar is wanted for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    /// To parse with: `via` and `for` are refused, since they need Rust.
    #[default]
    Run,
    /// To check or to draw. The table must not be parsed with if the grammar has `via` or `for`.
    Inspect,
    /// The same, for a proof whose verdict the caller shows: `#[unambiguous]` gives no error.
    Prove,
}

/// What came of a text.
#[derive(Debug)]
pub struct Outcome<T> {
    /// `None` if there were errors.
    pub value: Option<T>,
    /// File by file, in the order of the text.
    pub findings: Vec<Finding>,
    /// All that were read, the root first.
    pub files: Vec<Arc<File>>,
}

/// Reads, checks and lowers `root`, with an entry for each rule that has no parameters.
///
/// A syntax tree cannot leave the thread that made it, so `take` is called there to pick what is
/// wanted of it and of the table. [`Files::locate`] says where a part of it was written.
pub fn compile<T: Send>(
    root: File,
    options: Options<'_>,
    take: impl FnOnce(&Grammar, Lowered, &Files) -> T + Send,
) -> Outcome<T> {
    isolated(root, |files, report| {
        let mut grammar = read(&files.root(), options, files, report)?;
        choose_input(&mut grammar, options.input, report);
        match options.purpose {
            Purpose::Run => refuse_rust(&grammar, report),
            Purpose::Inspect => {}
            Purpose::Prove => grammar.proof = Proof::Asked,
        }
        let lowered = crate::compile(&grammar, Entries::All, report)?;
        Some(take(&grammar, lowered, files))
    })
}

/// `root`, which is in ANTLR's notation or else in ABNF, as a file in the grammar language.
#[cfg(feature = "text")]
pub fn convert(root: File, input: Input) -> Outcome<String> {
    isolated(root, |files, report| {
        let (root, options) = (files.root(), Options { input, ..Options::default() });
        let grammar = read(&root, options, files, report)?;
        crate::compile(&grammar, Entries::All, report)?;
        match root.notation {
            Notation::Antlr => {
                let attribute = if input == Input::Bytes { "#![bytes]\n" } else { "" };
                files.iter().last().map(|translation| format!("{attribute}{}", translation.text))
            }
            _ => Some(print::abnf(&grammar, &root).text),
        }
    })
}

/// Where the inside of a `grammar!` is in a Rust file: of the one with this name, or else the first.
pub fn find_in_rust(file: File, name: Option<&str>) -> Outcome<Range<usize>> {
    isolated(file, |files, report| {
        let tokens = tokens::of(&files.root().text, report)?;
        let inside = rust_file::grammar_in(tokens, name, report)?;
        Some(inside.span_open().byte_range().end..inside.span_close().byte_range().start)
    })
}

/// Runs `work` on a thread of its own, and places all that it reports.
pub fn isolated<T: Send>(
    root: File,
    work: impl FnOnce(&mut Files, &mut Report) -> Option<T> + Send,
) -> Outcome<T> {
    isolation::run(|| {
        let (mut files, mut report) = (Files::new(root), Report::default());
        let value = work(&mut files, &mut report);
        let findings = finding::all_in(&files, report);
        Outcome { value, findings, files: files.iter().cloned().collect() }
    })
}

/// Reads one of `files` in its notation, with the files that it uses.
pub fn read(
    file: &File,
    options: Options<'_>,
    files: &mut Files,
    report: &mut Report,
) -> Option<Grammar> {
    if file.text.len() > limits::TEXT_BYTES {
        let (message, help) = files::too_long("this text");
        report.error(&file.place(0..0), message, help);
        return None;
    }
    match file.notation {
        Notation::Abnf => Some(abnf::grammar(file, options.input == Input::Bytes, report)),
        #[cfg(not(feature = "text"))]
        Notation::Antlr => None,
        #[cfg(feature = "text")]
        Notation::Antlr => {
            let translation = antlr::translate(file, files, report)?;
            read(&files.add_translation(translation), options, files, report)
        }
        Notation::Pwd | Notation::Rust => {
            let mut own = read::grammar(tokens_of(file, options.name, files, report)?, report);
            if options.input == Input::Bytes && !own.is_foreign() {
                own.encoding = Encoding::Bytes;
            }
            let linked = link::grammar(own, files, &mut read_used, report);
            linked.is_whole.then_some(linked.grammar)
        }
    }
}

/// A [`link::Reader`].
fn read_used(
    file: &File,
    (user, _): (&Grammar, &Place),
    files: &mut Files,
    report: &mut Report,
) -> Option<Grammar> {
    Some(match file.notation {
        Notation::Abnf => abnf::grammar(file, user.encoding == Encoding::Bytes, report),
        _ => read::used(tokens_of(file, None, files, report)?, user, report),
    })
}

/// Those of the grammar in `file`. In Rust, that is the `grammar!` with this `name`, or the first.
fn tokens_of(
    file: &File,
    name: Option<&str>,
    files: &mut Files,
    report: &mut Report,
) -> Option<proc_macro2::TokenStream> {
    file.reporting(report, |report| {
        let mut tokens = tokens::of(&file.text, report)?;
        files.note_tokens(file, &tokens);
        if file.notation == Notation::Rust {
            tokens = rust_file::grammar_in(tokens, name, report)?.stream();
        }
        tokens::are_shallow(&tokens, report).then_some(tokens)
    })
}

fn choose_input(grammar: &mut Grammar, input: Input, report: &mut Report) {
    if input == Input::Bytes && !grammar.is_foreign() {
        grammar.encoding = Encoding::Bytes;
    } else if input == Input::Text && grammar.encoding == Encoding::Bytes {
        let place = grammar.header.as_ref().map_or(&Place::Bytes(0..0), |it| &it.name.place);
        let message = "this grammar has `#[bytes]`, but the entries of a `Grammar` take text";
        report.error(place, message, "load it as a `ByteGrammar`");
    }
}

fn refuse_rust(grammar: &Grammar, report: &mut Report) {
    if let Some(header) = grammar.header.as_ref().filter(|_| grammar.is_foreign()) {
        let message = "a grammar with `for` reads Rust values, so it cannot be loaded at run time";
        let help = "declare its tokens with patterns, or compile it with `grammar!`";
        report.error(&header.name.place, message, help);
    }
    for token in &grammar.tokens {
        if let Some(condition) = &token.overlap.condition {
            let message = "`if` asks Rust code, so it cannot be loaded at run time";
            let help = "use `before` or `#[also]`, or compile the grammar with `grammar!`";
            report.error(&Place::of(condition).unwrap_or(token.place.clone()), message, help);
        }
        if let TokenBody::Pattern { via: Some(path), .. } = &token.body {
            let message = "`via` calls a Rust function, so it cannot be loaded at run time";
            let help =
                "match the whole token with a pattern, or compile the grammar with `grammar!`";
            report.error(&Place::of(path).unwrap_or(token.place.clone()), message, help);
        }
    }
}
