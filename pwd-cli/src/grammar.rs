//! Loads the grammar that a command was given.

use crate::arguments::GrammarFile;
use crate::source::Source;
use crate::terminal::{self, Failure};
use pwd_core::suggest;
use pwd_core::table::{RuleId, Table};
use pwd_grammar::syntax;
use pwd_grammar::text::{self, Finding, Notation, Outcome, Purpose};
use pwd_runtime::{Entry, Level, Loaded, Report};

/// A grammar that is ready to parse with.
pub struct Grammar {
    pub loaded: Loaded,
    /// The `pub` rules, or else the first.
    pub entries: Vec<RuleId>,
    ignores_case: bool,
}

impl Grammar {
    pub fn new(syntax: &syntax::Grammar, table: Table, notation: Notation<'_>) -> Self {
        let entries = syntax.entries().into_iter().map(|index| index as RuleId).collect();
        Self { loaded: Loaded::new(table), entries, ignores_case: notation == Notation::Abnf }
    }

    /// Reads `file`, and shows its errors. Warnings are for `check` to show.
    pub fn open(file: &GrammarFile) -> Result<Self, Failure> {
        let new = |syntax: &syntax::Grammar, table| Self::new(syntax, table, notation(file));
        compile(file, Purpose::Run, Level::Error, new)
    }

    /// The rule called `name`, or else the first entry.
    pub fn rule(&self, name: Option<&str>) -> Result<RuleId, Failure> {
        let Some(name) = name else { return Ok(self.entries[0]) };
        let rules = &self.loaded.table().rules;
        let is_named =
            |it: &str| it == name || (self.ignores_case && it.eq_ignore_ascii_case(name));
        match (0..).zip(rules).find(|(_, rule)| is_named(&rule.name)) {
            Some((id, rule)) if rule.start.is_some() => Ok(id),
            Some(_) => Err(Failure::new(
                format!("the rule `{name}` is generic, so it cannot be the start"),
                "name a rule that gives it its arguments",
            )),
            None => {
                let names = rules.iter().map(|rule| rule.name.as_str());
                let help = match suggest::nearest(name, names.clone()) {
                    Some(nearest) => format!("did you mean `{nearest}`?"),
                    None => {
                        format!("its rules begin with {}", Vec::from_iter(names.take(8)).join(", "))
                    }
                };
                Err(Failure::new(format!("the grammar has no rule `{name}`"), help))
            }
        }
    }

    pub fn entry(&self, name: Option<&str>) -> Result<Entry, Failure> {
        Ok(self.loaded.entry(self.rule(name)?))
    }
}

pub fn notation(file: &GrammarFile) -> Notation<'_> {
    match file.path.extension().map(|it| it.to_ascii_lowercase()) {
        Some(extension) if extension == "abnf" => Notation::Abnf,
        Some(extension) if extension == "rs" => Notation::Rust(file.name.as_deref()),
        _ => Notation::Pwd,
    }
}

pub fn read(file: &GrammarFile) -> Result<Source, Failure> {
    let source = Source::read(&file.path)?;
    source.refuse_unmarked()?;
    let mut source = source.cleaned().unwrap_or(source);
    // If lines end in a bare `\r`, the first comment would swallow the rest.
    if !source.text.contains('\n') {
        source.text = source.text.replace('\r', "\n");
    }
    Ok(source)
}

/// Gives the grammar in `file` to `take`, and shows what was found in it, down to `least`.
pub fn compile<T: Send>(
    file: &GrammarFile,
    purpose: Purpose,
    least: Level,
    take: impl FnOnce(&syntax::Grammar, Table) -> T + Send,
) -> Result<T, Failure> {
    let source = read(file)?;
    shown(text::compile(&source.text, notation(file), purpose, take), &source, least)
}

/// Shows what was found in `source`, down to `least`.
pub fn shown<T>(outcome: Outcome<T>, source: &Source, least: Level) -> Result<T, Failure> {
    let Outcome { value, findings } = outcome;
    for report in findings.into_iter().map(report_of) {
        if report.level == Level::Error || least == Level::Warning {
            terminal::show(&report, &source.name, &source.text);
        }
    }
    value.ok_or(Failure::Reported)
}

pub fn report_of(finding: Finding) -> Report {
    Report {
        level: if finding.lint.is_some() { Level::Warning } else { Level::Error },
        notes: Vec::from_iter(
            finding.lint.map(|lint| format!("`#[allow({lint})]` turns this off")),
        ),
        help: Some(finding.help).filter(|help| !help.is_empty()),
        ..Report::new(finding.message, finding.bytes.into())
    }
}
