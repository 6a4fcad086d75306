//! `pwd-parser profile`.

use crate::arguments::Profile;
use crate::parse::status_of;
use crate::source::{self, Source};
use crate::terminal::{Failure, Progress, Status};
use pwd_core::table::Table;
use pwd_parser::__tools::{Branch, ForkSite, Internals};
use pwd_parser::{Entry, Error, ErrorKind, Span};
use std::collections::BTreeMap;
use std::io::Write;
use std::time::{Duration, Instant};

/// The most characters of a sample, and of the text before it.
const SAMPLE_LENGTH: usize = 60;
const LEAD_LENGTH: usize = 24;

/// A site, summed over all inputs.
#[derive(Default)]
struct Site {
    count: u64,
    scouted_tokens: u64,
    graph_tokens: u64,
    cost: u64,
    /// The cost of the dearest fork, and what to show of it.
    sample: (u64, String),
}

#[derive(Default)]
struct Totals {
    inputs: usize,
    bytes: usize,
    tokens: u64,
    /// The first parse of each input, and a second, which finds all its derivatives in the cache.
    times: [Duration; 2],
    sites: BTreeMap<Vec<Branch>, Site>,
}

pub fn run(arguments: &Profile, out: &mut dyn Write) -> Result<Status, Failure> {
    let grammar = crate::grammar::open(&arguments.start.file)?;
    let entry = grammar.entry(crate::grammar::rule(&grammar, arguments.start.rule.as_deref())?);
    let mut entry = if arguments.ordered { entry.ordered() } else { entry };
    let mut progress = Progress::new("profiling", arguments.files.len() as u64);
    let (mut totals, mut worst) = (Totals::default(), Status::Accepted);
    let prefers_saved = source::prefers_saved(&arguments.start.file);
    for file in &arguments.files {
        worst = worst.max(match Source::read(file, crate::grammar::reads_bytes(&grammar)) {
            Ok(source) => totals.add(&mut entry, source, prefers_saved, &mut progress),
            Err(failure) => progress.aside(|| failure.report()),
        });
        progress.advance(1);
    }
    if totals.inputs > 0 {
        progress.aside(|| totals.write(grammar.table(), arguments.top, out))?;
    }
    Ok(worst)
}

impl Totals {
    /// Parses `saved` as `parse` does. If it has no tree, it shows why and counts nothing.
    fn add(
        &mut self,
        entry: &mut Entry,
        saved: Source,
        prefers_saved: bool,
        progress: &mut Progress,
    ) -> Status {
        let mut timed = |source: &Source| {
            let start = Instant::now();
            entry.tree(&source.text).map(|tree| (start.elapsed(), tree.root().tokens().count()))
        };
        let chosen = saved.cleaned().and_then(|clean| {
            if prefers_saved && let Ok(measured) = timed(&saved) {
                return Some(Ok((measured, None)));
            }
            Some(Ok::<_, Error>((timed(&clean).ok()?, Some(clean))))
        });
        let ((first, tokens), source) = match chosen.unwrap_or_else(|| Ok((timed(&saved)?, None))) {
            Ok((measured, clean)) => (measured, clean.unwrap_or(saved)),
            Err(error) => {
                let mut report = error.report().clone();
                if error.kind() == ErrorKind::Ambiguous {
                    report.notes.push("`--ordered` profiles the parse of the first reading".into());
                }
                progress.aside(|| saved.show(&saved.exact(&report)));
                return status_of(&error);
            }
        };
        self.times[0] += first;
        self.times[1] += timed(&source).map_or(first, |(time, _)| time);
        self.inputs += 1;
        self.bytes += source.text.len();
        self.tokens += tokens as u64;
        for found in entry.fork_sites(&source.text) {
            let site = self.sites.entry(found.branches).or_default();
            site.count += found.count;
            site.scouted_tokens += found.scouted_tokens;
            site.graph_tokens += found.graph_tokens;
            site.cost += found.cost;
            if found.dearest.0 > site.sample.0 {
                site.sample = (found.dearest.0, sample(&source, found.dearest.1));
            }
        }
        Status::Accepted
    }

    fn write(&self, table: &Table, top: usize, out: &mut dyn Write) -> std::io::Result<()> {
        let [first, again] = self.times.map(|time| time.as_secs_f64() * 1e3);
        writeln!(
            out,
            "{}, {}, {}: {first:.1} ms, or {again:.1} ms with a warm cache",
            counted(self.inputs as u64, "input"),
            counted(self.bytes as u64, "byte"),
            counted(self.tokens, "token"),
        )?;
        let mut sites = Vec::from_iter(&self.sites);
        if sites.is_empty() {
            return writeln!(out, "no forks: each token decides what comes next");
        }
        sites.sort_by_key(|(_, site)| std::cmp::Reverse(site.cost));
        let sum = |part: fn(&Site) -> u64| sites.iter().map(|(_, site)| part(site)).sum::<u64>();
        let whole = sum(|it| it.cost) + self.tokens * ForkSite::COST_OF_TOKEN;
        let share = |cost: u64| 100.0 * cost as f64 / whole as f64;
        writeln!(
            out,
            "{} at {}: about {:.0}% of the work, with {} read ahead and {} on the graph",
            counted(sum(|it| it.count), "fork"),
            counted(sites.len() as u64, "site"),
            share(sum(|it| it.cost)),
            counted(sum(|it| it.scouted_tokens), "token"),
            sum(|it| it.graph_tokens),
        )?;
        for (branches, site) in sites.iter().take(top) {
            writeln!(
                out,
                "\n{:5.1}%  {}, {} read ahead, {} on the graph",
                share(site.cost),
                counted(site.count, "fork"),
                counted(site.scouted_tokens, "token"),
                site.graph_tokens,
            )?;
            writeln!(out, "        {}\n{}", describe(branches, table), site.sample.1)?;
        }
        if sites.len() > top {
            let rest = counted((sites.len() - top) as u64, "cheaper site");
            writeln!(out, "\nand {rest}; `--top N` shows more")?;
        }
        Ok(())
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn describe(branches: &[Branch], table: &Table) -> String {
    let describe = |branch: &Branch| {
        let (rule, deed) = match *branch {
            Branch::Ends(rule) => (rule, "ends"),
            Branch::PartEnds(rule) => (rule, "ends a list or group"),
            Branch::Empty(rule) => (rule, "matches nothing"),
            Branch::GoesOn(rule) => (rule, "goes on"),
        };
        format!("`{}` {deed}", table.rules[rule as usize].name)
    };
    let text = Vec::from_iter(branches.iter().map(describe)).join(", or ");
    if branches.len() == 1 { text + ", in a way that depends on more than the token" } else { text }
}

/// The place of a fork, and its text on one line with the tokens that it took to decide underlined.
fn sample(source: &Source, span: Span) -> String {
    let before = &source.text[..span.start];
    let lead = before.rsplit('\n').next().unwrap_or(before);
    let (line, column) = (before.matches('\n').count() + 1, lead.chars().count() + 1);
    let plain = |it: char| if it.is_control() { ' ' } else { it };
    let lead = String::from_iter(lead.chars().skip(column.saturating_sub(LEAD_LENGTH)).map(plain));
    let words = source.text[span.range()].split_whitespace().flat_map(|it| it.chars().chain([' ']));
    let text = String::from_iter(words.take(SAMPLE_LENGTH + 1).map(plain));
    let cut = if text.chars().count() > SAMPLE_LENGTH { "…" } else { "" };
    let (lead, text) = (lead.trim_start(), text.trim_end());
    let [indent, marks] = [lead, text].map(|it| it.chars().count());
    let underline = " ".repeat(indent) + &"^".repeat(marks.max(1));
    format!(
        "        {}:{line}:{column}\n          {lead}{text}{cut}\n          {underline}",
        source.name
    )
}
