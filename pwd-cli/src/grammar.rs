//! Loads the grammar that a command was given, and shows what is wrong with it.

use crate::arguments::{GrammarFile, Start};
use crate::sentences::Sentences;
use crate::terminal::{self, Failure};
use pwd_core::suggest;
use pwd_core::table::{Encoding, RuleId, Table};
use pwd_grammar::files::{File, Files};
use pwd_grammar::syntax;
use pwd_grammar::text::{Input, Options, Outcome, Purpose};
use pwd_parser::__tools::{self as tools, Internals, Level};
use pwd_parser::{Entry, Grammar};
use std::io;
use std::path::Path;

/// Reads `file`, and shows its errors. Warnings are for `check` to show.
pub fn open(file: &GrammarFile) -> Result<Grammar, Failure> {
    Ok(load(file, Purpose::Run, Level::Error, |_, _, _| ())?.0)
}

/// The entry that the command line asks for, and whether it [reads bytes](reads_bytes).
pub fn entry(start: &Start) -> Result<(Entry, bool), Failure> {
    let grammar = open(&start.file)?;
    Ok((grammar.entry(rule(&grammar, start.rule.as_deref())?), reads_bytes(&grammar)))
}

/// Whether its entries take [widened](pwd_core::bytes) text.
pub fn reads_bytes(grammar: &Grammar) -> bool {
    grammar.table().lexicon.encoding == Encoding::Bytes
}

/// The rule called `name`, or else the first entry.
pub fn rule(grammar: &Grammar, name: Option<&str>) -> Result<RuleId, Failure> {
    let rule = named_rule(grammar, name)?;
    refuse_prose(grammar.table(), rule)?;
    Ok(rule)
}

/// Fails if each sentence of `rule` needs something that the grammar leaves to prose.
pub fn refuse_prose(table: &Table, rule: RuleId) -> Result<(), Failure> {
    let needed = table.lexicon.error.and_then(|_| Sentences::new(table).needed_prose(rule));
    let Some(prose) = needed else { return Ok(()) };
    let name = &table.rules[rule as usize].name;
    Err(Failure::new(
        format!("the rule `{name}` derives no text: it needs `{prose}`, which is not defined"),
        "define that in ABNF, or start from another rule with `--rule`",
    ))
}

fn named_rule(grammar: &Grammar, name: Option<&str>) -> Result<RuleId, Failure> {
    let Some(name) = name else { return Ok(grammar.public_rules()[0]) };
    match grammar.rule_id(name) {
        Some(id) if grammar.table().rules[id as usize].start.is_some() => Ok(id),
        Some(_) => Err(Failure::new(
            format!("the rule `{name}` is generic, so it cannot be the start"),
            "name a rule that gives it its arguments",
        )),
        None => {
            let names = grammar.table().rules.iter().map(|rule| rule.name.as_str());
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

/// The path `-` is standard input.
pub fn read(file: &GrammarFile) -> Result<File, Failure> {
    Ok(match file.path.to_str() {
        Some("-") => File::read_from(Path::new("<stdin>"), io::stdin())?,
        _ => File::read(&file.path)?,
    })
}

/// Loads `file`, lets `inspect` see it, and shows what was found in it, down to `least`.
pub fn load<T: Send>(
    file: &GrammarFile,
    purpose: Purpose,
    least: Level,
    inspect: impl FnOnce(&syntax::Grammar, &mut Table, &Files) -> T + Send,
) -> Result<(Grammar, T), Failure> {
    shown(tools::load(read(file)?, options(file, purpose), inspect), least)
}

pub fn options(file: &GrammarFile, purpose: Purpose) -> Options<'_> {
    Options {
        purpose,
        input: if file.bytes { Input::Bytes } else { Input::AsDeclared },
        name: file.name.as_deref(),
    }
}

/// Shows what was found, down to `least`.
pub fn shown<T>(outcome: Outcome<T>, least: Level) -> Result<T, Failure> {
    for finding in &outcome.findings {
        if finding.lint.is_none() || least == Level::Warning {
            let path = finding.file.path.as_deref().unwrap_or(Path::new("<text>"));
            terminal::show(&tools::report_of(finding), &path.to_string_lossy(), &finding.file.text);
        }
    }
    outcome.value.ok_or(Failure::Reported)
}
