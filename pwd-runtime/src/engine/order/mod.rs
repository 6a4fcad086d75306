//! One reading out of many, for `ordered`: the first that a backtracking parser would meet.
//!
//! A reading is a string of *turns*: for each choice of the written grammar, from the top down and
//! from left to right, which way was taken. The least string wins. The best reading of a node is
//! made of the best of its children, so no tree is ever listed.
//!
//! | Module | Job |
//! |---|---|
//! | `compare` | picks one pack of a node |
//! | `heard` | keeps what a comparison may need of the symbols that the sink already has |
//! | `outdone` | drops the foci that can no longer come first, so that `(x+)+` takes linear time |
//! | `untangle` | takes out the readings that go round a cycle, or repeat an empty item in vain |

mod compare;
mod heard;
mod outdone;
mod untangle;

use super::cache::Residual;
use super::packed::{Derivation, Instruction, NodeId, ON_STACK, Pack, Packed};
use crate::Span;
use crate::actions::ActionError;
use crate::language::Language;
use crate::table::Table;
use alloc::vec::Vec;
use compare::{Judge, Part, Verdicts};
use outdone::Crowds;
use untangle::Tangles;

pub(crate) use heard::Heard;
pub(crate) use outdone::Shifted;

/// Choosing would take more memory than is left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooLarge;

/// All that a parser keeps in order to choose. It is empty until an ordered parse begins.
#[derive(Default)]
pub(crate) struct Chooser {
    pub heard: Heard,
    tangles: Option<Tangles>,
    verdicts: Verdicts,
    crowds: Crowds,
}

impl Chooser {
    /// Gets ready for an input.
    pub fn begin(&mut self, language: &Language) {
        self.tangles.get_or_insert_with(|| Tangles::new(language));
        self.heard.begin(&language.table);
    }

    /// Whether a part of a reading can be ruled out by what is later built on it. Then nothing is
    /// known to be right, and so nothing may go to the sink, before the input ends.
    pub fn needs_whole_input(&self) -> bool {
        self.tangles.as_ref().is_some_and(Tangles::exist)
    }

    /// Adds to `derivation` the first reading of each frame node in `line`, which comes with its
    /// frame's residuals. It uses at most `room` bytes.
    ///
    /// Gives false if that reading depends on which residual will be finished.
    pub fn derive(
        &mut self,
        language: &Language,
        forest: &mut Packed,
        line: &[(NodeId, &[Residual])],
        derivation: &mut Derivation,
        room: usize,
    ) -> Result<bool, TooLarge> {
        let table = &language.table;
        let most_instructions = room / 2 / size_of::<Instruction>();
        self.verdicts.clear();
        for &(read, residuals) in line {
            let part_of = |it: &Residual| Part { alternative: it.alternative, length: it.at };
            let mut part = part_of(&residuals[0]);
            let copy = match self.tangles.as_ref().filter(|it| it.exist()) {
                Some(tangles) => tangles.without_idling(table, forest, (read, part), room)?,
                None => Some(read),
            };
            let Some(read) = copy else {
                // Precedence or `#[prefer]` has left only readings that idle.
                let oldest = |node| Ok(forest.packs(node)[0]);
                derivation.extend(read, (most_instructions, TooLarge), oldest)?;
                continue;
            };
            let mut judge = Judge::new(table, forest, &self.heard, &mut self.verdicts, room);
            if !splits_alike(&mut judge, forest, read, residuals.iter().map(part_of))? {
                return Ok(false);
            }
            // The frames of a body are asked for in a row, from its end, before any of its children.
            derivation.extend(read, (most_instructions, TooLarge), |node| {
                if forest.node(node).is_frame() {
                    let split = judge.split(node, part)?;
                    part.length = part.length.saturating_sub(1);
                    return Ok(split);
                }
                let reading = judge.reading(node)?;
                part = Part::whole(table, reading.right);
                Ok(reading)
            })?;
        }
        Ok(true)
    }

    /// `sink` as the stack calls it. If the parse `is_ordered`, each event is noted on its way.
    #[inline]
    pub fn listening<'a>(
        &'a mut self,
        (table, is_ordered): (&'a Table, bool),
        sink: &'a mut (impl FnMut(u32, Span) -> Result<(), ActionError> + ?Sized),
    ) -> impl FnMut(bool, u32, Span) -> Result<(), ActionError> {
        #[inline(always)]
        move |is_shift, event, span| {
            if is_ordered && !is_shift {
                self.heard.note(table, event, span);
            }
            sink(event, span)
        }
    }

    /// Gives back the memory that a large input needed.
    pub fn rest(&mut self) {
        (self.heard, self.verdicts, self.crowds) = Default::default();
    }

    pub fn memory(&self) -> usize {
        self.heard.memory() + self.verdicts.memory() + self.crowds.memory()
    }
}

/// Whether the frame node `read` is best split into children in one way for all of `parts`. It need
/// not be where one of them goes on with a list and another ends it, as in `(x y)* x z`.
fn splits_alike(
    judge: &mut Judge<'_>,
    forest: &Packed,
    mut read: NodeId,
    parts: impl Iterator<Item = Part>,
) -> Result<bool, TooLarge> {
    let mut parts: Vec<Part> = parts.collect();
    while (read as usize) < forest.node_count() {
        let mut agreed: Option<Pack> = None;
        for part in &mut parts {
            let split = judge.split(read, *part)?;
            if *agreed.get_or_insert(split) != split {
                return Ok(false);
            }
            part.length = part.length.saturating_sub(1);
        }
        read = agreed.map_or(ON_STACK, |split| split.left);
    }
    Ok(true)
}
