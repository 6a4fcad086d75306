//! Reads ABNF (RFC 5234, with the strings of RFC 7405) as a grammar with no lexer.
//! It also takes what standards print beside it: page breaks, older spellings and HTTP's lists.
//!
//! The text is cut into tokens, the tokens into definitions, and the core rules that they use are
//! added as more definitions. Every stage goes on after a mistake, so that all are reported.

mod comments;
mod core_rules;
mod definitions;
mod elements;
mod pages;
mod rules;
mod tokens;
mod values;

use crate::diagnostic::{Diagnostic, Place, Report, lints};
use crate::files::File;
use crate::syntax::Grammar;
use comments::Comment;
use pwd_core::table::Encoding;
use std::ops::Range;

/// Past this many mistakes the text is not ABNF, and more messages would only fill memory.
const MOST_MISTAKES: usize = 1_000;

/// Reads `file`. The first rule is the start, and every use is spelt as its rule's definition is.
pub fn grammar(file: &File, is_bytes: bool, report: &mut Report) -> Grammar {
    read(file, is_bytes, report).0
}

/// The grammar and the comments of `file`. If a comment runs on, it is read again with the `;` put in.
pub(crate) fn read(file: &File, is_bytes: bool, report: &mut Report) -> (Grammar, Vec<Comment>) {
    let before = report.diagnostics.len();
    let (mut grammar, mut comments) = read_text(&file.text, file.start, is_bytes, report);
    let runs = comments::run_on(&comments, file.start, &report.diagnostics[before..]);
    let (mut mended, mut left_out) = (None, Vec::new());
    for lines in runs {
        let text = mended.get_or_insert_with(|| file.text.clone());
        for line in lines {
            text.replace_range(line.clone(), &";".repeat(line.len()));
        }
        left_out.push(lines[0].start..lines[lines.len() - 1].end);
    }
    if let Some(text) = mended {
        report.diagnostics.truncate(before);
        (grammar, comments) = read_text(&text, file.start, is_bytes, report);
    }
    comments::suggest_sign(&comments, file.start, &mut report.diagnostics[before..]);
    for bytes in left_out {
        let words = Vec::from_iter(file.text[bytes.clone()].split_whitespace()).join(" ");
        let message =
            format!("`{words}` is not ABNF, so it is left out as more of the comment above");
        let help = "begin each line of a comment with `;`";
        report.warning(lints::PROSE, &file.place(bytes), message, help.into());
    }
    (grammar, comments)
}

fn read_text(
    text: &str,
    offset: usize,
    is_bytes: bool,
    report: &mut Report,
) -> (Grammar, Vec<Comment>) {
    let mistakes = &mut Mistakes { report, count: 0, warnings: 0 };
    let (tokens, places) = tokens::of(text, offset, is_bytes, mistakes);
    let mut definitions = definitions::of(tokens, mistakes);
    if definitions.is_empty() && mistakes.count == 0 {
        let help = "add one, such as `word = 1*ALPHA`";
        mistakes.add(&(offset..offset), "this grammar has no rules", help);
    }
    let comments = comments::of(text, offset, places, &definitions);
    core_rules::add_those_used(&mut definitions, is_bytes);
    // ABNF marks no entries and has no precedence, so these warnings could not be heeded.
    let allowed = [lints::UNUSED_RULE, lints::MISSING_ASSOCIATIVITY].map(String::from).into();
    let (mut rules, edited_names) = rules::of(&definitions, mistakes);
    rules.iter_mut().for_each(|rule| rule.attributes.is_abnf = true);
    let encoding = if is_bytes { Encoding::Bytes } else { Encoding::TextOrOctets };
    (Grammar { encoding, rules, edited_names, allowed, ..Grammar::default() }, comments)
}

/// A report that takes bytes for places, and has a bound.
struct Mistakes<'a> {
    report: &'a mut Report,
    count: usize,
    warnings: usize,
}

impl Mistakes<'_> {
    fn add(&mut self, bytes: &Range<usize>, message: impl Into<String>, help: impl Into<String>) {
        self.push(Diagnostic::error(&Place::Bytes(bytes.clone()), message.into(), help.into()));
    }

    /// Warns of something that matches nothing.
    fn warn(&mut self, bytes: &Range<usize>, message: String, help: String) {
        if self.warnings < MOST_MISTAKES {
            self.report.warning(lints::PROSE, &Place::Bytes(bytes.clone()), message, help);
        }
        self.warnings += 1;
    }

    fn push(&mut self, mistake: Diagnostic) {
        if self.count < MOST_MISTAKES {
            self.report.diagnostics.push(mistake);
        } else if self.count == MOST_MISTAKES {
            let message =
                format!("there are more than {MOST_MISTAKES} mistakes; no more are shown");
            self.report.error(&mistake.place, message, "check that this text is ABNF");
        }
        self.count += 1;
    }
}
