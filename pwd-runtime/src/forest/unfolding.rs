//! One tree taken out of a forest, and told to a sink just as the parser would tell it.

use super::parses::Parses;
use crate::Span;
use crate::actions::{ActionError, Driver, Scanned, Sink};
use crate::engine::packed::{Derivation, Instruction};
use crate::engine::packed::{NIL, NodeId, Pack};
use crate::engine::{Half, Limit};
use crate::error::Error;
use crate::tree::{Builder, Tree};
use alloc::vec::Vec;
use core::convert::Infallible;

/// What is set aside for each empty match in a tree: its events, its choices and its node.
const BYTES_PER_EMPTY_MATCH: usize = 256;

#[derive(Clone, Debug, Default)]
pub(super) struct Unfolding {
    derivation: Derivation,
    /// Where the first empty match is whose children were left out for want of memory.
    cut_at: Option<Span>,
}

/// An alternative that has begun.
struct Open {
    start: u32,
    first_height: u32,
    other_height: u32,
}

impl Unfolding {
    /// Takes out the tree that has the pack `choose(node)` wherever a node has several.
    ///
    /// Empty matches are shared even within one tree, which can so be exponentially larger than its
    /// forest. When there is no room for more, the rest of them get no children.
    pub fn unfold(&mut self, parses: &Parses, mut choose: impl FnMut(NodeId) -> usize) {
        let forest = &parses.packed;
        let mut room = forest.node_count().max(parses.spare_memory() / BYTES_PER_EMPTY_MATCH);
        self.cut_at = None;
        self.derivation.clear();
        let pick = |id: NodeId| {
            let (node, packs) = (forest.node(id), forest.packs(id));
            if node.start == node.end && !node.is_frame() {
                if room == 0 {
                    self.cut_at.get_or_insert(node.span());
                    return Ok(Pack { left: NIL, ..packs[0] });
                }
                room -= 1;
            }
            Ok(packs[if packs.len() > 1 { choose(id) } else { 0 }])
        };
        // The instructions have no bound of their own, so nothing can fail.
        _ = self.derivation.extend(parses.root, (usize::MAX, ()), pick);
    }

    pub fn to_tree(&self, parses: &Parses, text: &str) -> Tree {
        let mut builder = Builder::new(&parses.language, text);
        let Ok(()) = self.tell(parses, |told| {
            builder.leave_out(told.left_out);
            builder.take_event(told.event, told.span);
            Ok::<(), Infallible>(())
        });
        let tree = builder.finish().placed(&parses.placing);
        if parses.language.is_bytes() { tree.narrowed() } else { tree }
    }

    fn tell<E>(
        &self,
        parses: &Parses,
        mut sink: impl FnMut(Told) -> Result<(), E>,
    ) -> Result<(), E> {
        let (table, mut lexemes) = (&parses.language.table, &parses.packed.lexemes[..]);
        let before_all = parses.packed.packs(parses.root)[0].left;
        let mut end = parses.packed.node(before_all).end;
        let mut open: Vec<Open> = Vec::new();
        // Where the symbol that was made last begins, and its height.
        let (mut start, mut height) = (end, 0);
        for &instruction in &self.derivation.instructions {
            let (id, body) = match instruction {
                Instruction::Place(half) => {
                    match open.last_mut().filter(|_| half == Half::Continued) {
                        Some(body) => body.other_height = body.other_height.max(height),
                        None => open.push(Open { start, first_height: height, other_height: 0 }),
                    }
                    continue;
                }
                Instruction::Shift => {
                    let lexeme = lexemes[0];
                    (lexemes, start, end, height) = (&lexemes[1..], lexeme.start, lexeme.end, 0);
                    sink(Told { event: lexeme.token, span: lexeme.span(), height, left_out: 0 })?;
                    continue;
                }
                Instruction::Reduce(id) => (id, open.pop()),
                Instruction::Empty(id) => (id, None),
            };
            let alternative = &table.alternatives[id as usize];
            let left_out = if body.is_some() { 0 } else { alternative.slots().len() };
            let next = lexemes.first().map_or(end, |next| next.start);
            let body = body.unwrap_or(Open { start: next, first_height: 0, other_height: 0 });
            start = body.start;
            height = (body.other_height + u32::from(alternative.height))
                .max(body.first_height + u32::from(alternative.height_over_first));
            let span = Span { start: start.min(end) as usize, end: end as usize };
            sink(Told { event: table.token_count() as u32 + id, span, height, left_out })?;
        }
        Ok(())
    }
}

/// A shift or a reduction.
struct Told {
    event: u32,
    span: Span,
    height: u32,
    /// The children that there was no room for.
    left_out: usize,
}

/// Runs a grammar's actions on one tree.
pub(super) struct TreeDriver<'a> {
    pub parses: &'a Parses,
    pub tree: &'a Unfolding,
    pub text: &'a str,
}

impl TreeDriver<'_> {
    fn run(&self, sink: &mut Sink<'_>) -> Result<(), Error> {
        let limits = self.parses.limits;
        if let Some(span) = self.tree.cut_at {
            return Err(Error::limit(span, Limit::Memory(limits.memory)));
        }
        self.tree.tell(self.parses, |Told { event, span, height, .. }| {
            if height > limits.depth {
                return Err(Error::limit(span, Limit::Depth(limits.depth)));
            }
            sink(event, span).map_err(|error| Error::action(span, error))
        })
    }
}

impl Driver for TreeDriver<'_> {
    type Error = Error;

    fn offset(&self) -> usize {
        self.parses.placing.offset()
    }

    fn failure(text: &str, span: Span, cause: ActionError) -> Self::Error {
        Error::action(span, cause).located_in(text)
    }

    fn drive<const TOKENS: u32, const LINES: bool>(
        self,
        _scanner: impl Fn(&[u8], usize) -> Scanned,
        mut sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Error> {
        self.run(&mut sink).map_err(|error| error.located_in(self.text))
    }
}
