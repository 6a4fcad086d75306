//! The tokens of a repaired text, and the second pass, which reads them to a sink.

use crate::Span;
use crate::actions::Sink;
use crate::engine::{Goal, Halt, Lexeme, Limits, Parser};
use crate::room::heap_size;
use crate::table::{END, RuleId};
use alloc::vec::Vec;

/// A repaired text. The engine knows token `i` by the place `i..i + 1`.
pub(crate) struct Log {
    /// One that was inserted is empty, and lies at the end of the one before it.
    pub(super) lexemes: Vec<Lexeme>,
    /// In rising order.
    pub dropped: Vec<Span>,
    /// Where the text begins, after its byte order mark.
    start: usize,
}

impl Log {
    pub(super) fn new(start: usize) -> Self {
        Self { lexemes: Vec::new(), dropped: Vec::new(), start }
    }

    pub fn is_sentence(&self) -> bool {
        self.lexemes.last().is_some_and(|last| last.token == END)
    }

    /// Tells `sink` of one tree. A repair can make a text ambiguous, which is not its writer's fault.
    pub fn read(
        &self,
        parser: &mut Parser,
        rule: RuleId,
        limits: Limits,
        sink: &mut Sink<'_>,
    ) -> Result<(), Halt> {
        let statistics = parser.statistics;
        parser.begin(rule, Goal::AnyTree, limits, 0);
        parser.statistics = statistics;
        parser.uncharged_steps = statistics.graph_steps;
        self.read_on(parser, &mut 0, sink)
    }

    /// Gives `parser` the tokens after the first `taken`, and counts those that it takes.
    pub fn read_on(
        &self,
        parser: &mut Parser,
        taken: &mut usize,
        sink: &mut Sink<'_>,
    ) -> Result<(), Halt> {
        let mut sink = |event, place| sink(event, self.span_of(place));
        parser.take_listed(&self.lexemes, taken, &mut sink).map_err(|halt| match halt {
            Halt::Action(place, error) => Halt::Action(self.span_of(place), error),
            Halt::Limit(place, limit) => Halt::Limit(self.span_of(place), limit),
            Halt::Rejected | Halt::Ambiguous => halt,
        })
    }

    /// The text of the tokens at `place`, from the first that has any.
    pub(super) fn span_of(&self, place: Span) -> Span {
        let end = self.lexemes[..place.end].last().map_or(self.start, |last| last.end as usize);
        let first = self.lexemes[place.range()].iter().find(|it| it.start < it.end);
        Span { start: first.map_or(end, |first| first.start as usize), end }
    }

    pub(super) fn offset_of(&self, place: u32) -> Option<usize> {
        self.lexemes.get(place as usize).map(|it| it.start as usize)
    }

    /// Where the last token ends.
    pub(super) fn end(&self) -> usize {
        self.end_of(self.lexemes.len())
    }

    /// Where the first `count` tokens end.
    pub fn end_of(&self, count: usize) -> usize {
        self.span_of(Span { start: count, end: count }).end
    }

    /// Notes `span`, which may take in what was dropped before.
    pub(super) fn note_dropped(&mut self, span: Span) {
        let before = self.dropped.partition_point(|it| it.start < span.start);
        self.dropped.truncate(before);
        self.dropped.push(span);
    }

    pub(super) fn memory(&self) -> usize {
        heap_size(&self.lexemes) + heap_size(&self.dropped)
    }
}
