//! Translates an ANTLR 4 grammar into the grammar language, as text.
//!
//! That text is both what `convert` prints and what is loaded, so the two cannot differ. `read`
//! reads a file, `whole` joins it with its lexer and its imports, and `tokens` and `rules` translate.

mod read;
mod rules;
mod scanner;
mod sets;
mod syntax;
mod tokens;
mod whole;

use crate::diagnostic::{Place, Report, lints};
use crate::files::{File, Files};
use crate::print::{Bytes, Comment, Declaration, Document, Printed, spell};
use crate::terminals::DEFAULT_MODE;
use scanner::Mistake;
use whole::Whole;

/// Past this many mistakes the text is not a grammar, and more messages would only fill memory.
const MOST_FINDINGS: usize = 1_000;

/// Reads `file`, which is one of `files`, and those that it names. `None` after an error.
pub fn translate(file: &File, files: &mut Files, report: &mut Report) -> Option<Printed> {
    let mut findings = Findings { report, errors: 0, warnings: 0, comments: Vec::new() };
    let whole = Whole::read(file, files, &mut findings).filter(|_| findings.errors == 0)?;
    let mut declarations = vec![header(&whole)];
    let mut tokens = tokens::Translator::new(&whole, &findings.comments);
    let mut rules = rules::Translator::new(&whole);
    for rule in &whole.rules {
        let declaration = match rule.is_token() {
            true => tokens.declaration(rule, &mut findings),
            false => rules.declaration(rule, &mut findings),
        };
        declarations.push(Declaration { begins_section: rule.is_first, ..declaration });
    }
    declarations.extend(tokens::without_rules(&whole, &mut findings));
    declarations.extend(rules.list_of_tokens());
    declarations[1].begins_section = true;
    (findings.errors == 0).then(|| Document { declarations, comments: findings.comments }.print())
}

fn header(whole: &Whole) -> Declaration {
    // ANTLR minds none of these: any rule may be a start, and `ordered` settles what is ambiguous.
    let unused = [lints::UNUSED_RULE, lints::UNUSED_TOKEN].join(", ");
    let ambiguous = [lints::EMPTY_REPETITION, lints::MISSING_ASSOCIATIVITY, lints::RULE_CYCLE];
    let allowed = format!("#[allow({unused}, {})]", ambiguous.join(", "));
    Declaration {
        is_set_apart: true,
        attributes: vec!["#[ordered]".into(), "#[standalone_lexer]".into(), allowed],
        head: format!("pub grammar {}", spell::rust_name(&whole.name.text)),
        bytes: whole.name.bytes.clone(),
        ..Declaration::default()
    }
}

/// A report that takes bytes for places and has a bound, and the comments of all the files.
struct Findings<'a> {
    report: &'a mut Report,
    errors: usize,
    warnings: usize,
    comments: Vec<Comment>,
}

impl Findings<'_> {
    fn error(&mut self, bytes: &Bytes, message: impl Into<String>, help: impl Into<String>) {
        let place = Place::Bytes(bytes.clone());
        if self.errors < MOST_FINDINGS {
            self.report.error(&place, message, help);
        } else if self.errors == MOST_FINDINGS {
            let message =
                format!("there are more than {MOST_FINDINGS} mistakes; no more are shown");
            self.report.error(&place, message, "check that this text is an ANTLR 4 grammar");
        }
        self.errors += 1;
    }

    fn mistake(&mut self, Mistake { bytes, message, help }: Mistake) {
        self.error(&bytes, message, help);
    }

    fn warning(&mut self, bytes: &Bytes, message: impl Into<String>, help: &str) {
        let (lint, place) = (lints::NOT_CARRIED_OVER, Place::Bytes(bytes.clone()));
        if self.warnings < MOST_FINDINGS {
            self.report.warning(lint, &place, message.into(), help.into());
        } else if self.warnings == MOST_FINDINGS {
            let message =
                format!("there are more than {MOST_FINDINGS} warnings; no more are shown");
            self.report.warning(lint, &place, message, "mend these first".into());
        }
        self.warnings += 1;
    }

    fn is_full(&self) -> bool {
        self.errors > MOST_FINDINGS
    }
}
