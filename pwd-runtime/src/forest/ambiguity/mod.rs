//! The error for an input with several trees: where they part, how, and what would settle it.

mod evidence;
mod readings;
mod show;
mod site;

use super::parses::write_out_tails;
use super::view::View;
use crate::Span;
use crate::engine::packed::Keep;
use crate::engine::{Goal, Halt, Limits, Parser};
use crate::error::{Error, ErrorKind};
use crate::language::Language;
use crate::table::{Table, Written};
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use evidence::ForestEvidence;
use pwd_core::advice;
use readings::Readings;
use site::Site;

/// The smallest part of an input that can be read in two ways.
pub(crate) struct Ambiguity {
    pub span: Span,
    message: String,
    help: String,
}

impl Ambiguity {
    /// Reads an ambiguous sentence again by `read`, this time into a forest. Someone else's tokens
    /// have no `text`.
    pub fn find(
        parser: &mut Parser,
        limits: Limits,
        text: Option<&str>,
        mut read: impl FnMut(&mut Parser, Goal, Limits) -> Result<(), Halt>,
    ) -> Result<Self, Halt> {
        // The buffers of the parse that failed are not to count against the forest.
        parser.rest();
        // If the whole forest is large, one with two splits to a node will do.
        if read(parser, Goal::Forest(Keep::All), Limits { is_frugal: true, ..limits }).is_err() {
            parser.rest();
            read(parser, Goal::Forest(Keep::Two), limits)?;
        }
        write_out_tails(parser);
        let language = parser.language();
        let view = View { forest: &parser.graph.forest, table: &language.table, text };
        let Some(mut site) = Site::smallest(view, parser.root) else {
            debug_assert!(false, "the parser found two trees, and its forest has one");
            let (message, help) = ("ambiguous input".into(), "`forest` gives its trees".into());
            return Ok(Self { span: view.forest.node(parser.root).span(), message, help });
        };
        // Of two operators, the reading that groups to the left comes first.
        if Readings::at(view, &site).operands(1).is_some() {
            site.ways.reverse();
        }
        let readings = Readings::at(view, &site);
        let phrases = site.ways.map(|way| evidence::phrases(view, &[way], site.rule));
        let rule = &view.table.rules[site.rule as usize].name;
        let ways = match readings.show(&phrases) {
            [a, b] if a == b => format!("as `{a}` in more than one way"),
            [a, b] => format!("as `{a}` or as `{b}`"),
        };
        let message = format!("ambiguous input: `{rule}` can be read {ways}");

        let written = Written::decode(&view.table.written).unwrap_or_default();
        let (root, cyclic) = (parser.root, &language.analysis.cyclic);
        let mut cures = if readings.have_cycle(cyclic) {
            Vec::from([advice::cure_for_cycle(readings.role, rule)])
        } else {
            let is_sentence = &mut |table| {
                let trial = &mut Parser::new(with_table(language, table));
                trial.parts = parser.parts;
                read(trial, Goal::Recognition, limits).is_ok()
            };
            let evidence = &mut ForestEvidence { view, site: &site, root, cyclic, is_sentence };
            advice::cures(&written, rule, &phrases, evidence)
        };
        cures.push("let the order of the grammar decide, with `.ordered()` or `--ordered`".into());
        Ok(Self { span: readings.span, message, help: cures.join("; or ") })
    }

    pub fn into_error(self) -> Error {
        Error::new(ErrorKind::Ambiguous, self.span, self.message)
            .with_caption("this has more than one reading".into())
            .with_help(self.help)
    }
}

/// `table` has the tokens of `language`, and so needs the same functions to find them.
fn with_table(language: &Language, table: Table) -> Arc<Language> {
    let mut other = Language::new(table, None);
    if let Some(other) = Arc::get_mut(&mut other) {
        (other.vias, other.conditions) = (language.vias, language.conditions);
    }
    other
}
