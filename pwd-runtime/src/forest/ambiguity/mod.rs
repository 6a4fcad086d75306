//! The error for an input with several trees: where they part, how, and what would settle it.

mod cure;
mod readings;
mod site;

use super::parses::write_out_tails;
use super::view::View;
use crate::Span;
use crate::engine::packed::Keep;
use crate::engine::{Goal, Halt, Limits, Parser};
use crate::error::{Error, ErrorKind};
use alloc::format;
use alloc::string::String;
use cure::Cause;
use readings::Readings;
use site::Site;

/// A whole forest is tried within this many bytes; after that, one with two splits to a node.
const WHOLE_FOREST: usize = 64 << 20;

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
        let small = Limits { memory: limits.memory.min(WHOLE_FOREST), ..limits };
        if read(parser, Goal::Forest(Keep::All), small).is_err() {
            read(parser, Goal::Forest(Keep::Two), limits)?;
        }
        write_out_tails(parser);
        let language = parser.language();
        let view = View { forest: &parser.graph.forest, table: &language.table, text };
        let Some(site) = Site::smallest(view, parser.root) else {
            debug_assert!(false, "the parser found two trees, and its forest has one");
            let (message, help) = ("ambiguous input".into(), "`forest` gives its trees".into());
            return Ok(Self { span: view.forest.node(parser.root).span(), message, help });
        };
        let readings = Readings::at(view, &site);
        let cause = Cause::of(&readings, &language.analysis.cyclic);
        let rule = &view.table.rules[site.rule as usize].name;
        let ways = match cause.show(&readings) {
            [a, b] if a == b => format!("as `{a}` in more than one way"),
            [a, b] => format!("as `{a}` or as `{b}`"),
        };
        let message = format!("ambiguous input: `{rule}` can be read {ways}");
        Ok(Self { span: readings.span, message, help: cause.cure(&readings, rule) })
    }

    pub fn into_error(self) -> Error {
        Error::new(ErrorKind::Ambiguous, self.span, self.message)
            .with_caption("this has more than one reading".into())
            .with_help(self.help + "; or take the first reading everywhere, with `ordered`")
    }
}
