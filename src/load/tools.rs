//! What the `pwd-parser` command needs beyond the API. It is no part of the API.

use super::{Diagnostic, Grammar};
use crate::{Entry, Span};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use pwd_grammar::files::{File, Files, Notation};
use pwd_grammar::lower::Lowered;
use pwd_grammar::syntax;
use pwd_grammar::text::{self, Finding, Options, Outcome};
use pwd_runtime::Loaded;
use pwd_runtime::table::{RuleId, Table};

pub use pwd_runtime::{Branch, ForkSite, Given, Label, Level, Report, dot};

/// The one loader. `inspect` sees the syntax, which cannot outlive it, and may change the table.
pub fn load<T: Send>(
    file: File,
    options: Options<'_>,
    inspect: impl FnOnce(&syntax::Grammar, &mut Table, &Files) -> T + Send,
) -> Outcome<(Grammar, T)> {
    load_lowered(file, options, |syntax, lowered, files| inspect(syntax, &mut lowered.table, files))
}

/// The same, where `inspect` has to know what each part of the table was made from.
pub fn load_lowered<T: Send>(
    file: File,
    options: Options<'_>,
    inspect: impl FnOnce(&syntax::Grammar, &mut Lowered, &Files) -> T + Send,
) -> Outcome<(Grammar, T)> {
    let ignores_case = file.notation == Notation::Abnf;
    let Outcome { value, findings, files } =
        text::compile(file, options, |syntax, mut lowered, files| {
            let entries: Vec<RuleId> =
                syntax.entries().into_iter().map(|it| it as RuleId).collect();
            (inspect(syntax, &mut lowered, files), entries, lowered.table)
        });
    let value = value.map(|(inspected, entries, table)| {
        let warnings = findings.iter().cloned().map(Diagnostic::new).collect();
        let (loaded, entries) = (Loaded::new(table), entries.into());
        (Grammar { loaded, entries, ignores_case, warnings }, inspected)
    });
    Outcome { value, findings, files }
}

/// A grammar by the ids of its table.
pub trait Internals {
    /// What it was lowered to.
    fn table(&self) -> &Table;

    /// The `pub` rules, or else the first.
    fn public_rules(&self) -> &[RuleId];

    /// The rule called `name`, which may be generic.
    fn rule_id(&self, name: &str) -> Option<RuleId>;

    /// The entry for a rule that is not generic.
    fn entry(&self, rule: RuleId) -> Entry;
}

impl Internals for Grammar {
    fn table(&self) -> &Table {
        self.loaded.table()
    }

    fn public_rules(&self) -> &[RuleId] {
        &self.entries
    }

    fn rule_id(&self, name: &str) -> Option<RuleId> {
        let is_named =
            |it: &str| it == name || (self.ignores_case && it.eq_ignore_ascii_case(name));
        (0..).zip(&self.table().rules).find(|(_, rule)| is_named(&rule.name)).map(|(id, _)| id)
    }

    fn entry(&self, rule: RuleId) -> Entry {
        self.loaded.entry(rule)
    }
}

/// `finding` in the form that can be shown under a line of its file.
pub fn report_of(finding: &Finding) -> Report {
    let mut report = Report::new(finding.message.clone(), Span::from(finding.bytes.clone()));
    report.help = Some(finding.help.clone()).filter(|help: &String| !help.is_empty());
    if finding.is_unread {
        report.labels.clear();
    }
    if let Some(lint) = finding.lint {
        report.level = Level::Warning;
        // Other notations have no attributes.
        if matches!(finding.file.notation, Notation::Pwd | Notation::Rust) {
            report.notes.push(format!("`#[allow({lint})]` turns this warning off"));
        }
    }
    report
}
