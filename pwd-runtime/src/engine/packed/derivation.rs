//! One tree of a forest, as the moves that a single focus would make to read it.

use super::{NIL, NodeId, ON_STACK, Pack, SENT, TOKEN};
use crate::engine::cache::Half;
use crate::room::{Room, heap_size};
use crate::table::AlternativeId;
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instruction {
    Shift,
    Reduce(AlternativeId),
    /// Reduces an alternative that matched nothing at all.
    Empty(AlternativeId),
    /// Says where the symbol just made goes: on with an alternative, or first in a new one.
    Place(Half),
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Frame(NodeId),
    Symbol(NodeId),
    Emit(Instruction),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Derivation {
    pub instructions: Vec<Instruction>,
    tasks: Vec<Task>,
}

impl Derivation {
    pub fn clear(&mut self) {
        self.instructions.clear();
    }

    /// Adds a tree of the frame node `read`, unless that makes more than `max_length` instructions.
    ///
    /// `choose` picks a pack of each node met: parents first, and then from left to right.
    pub fn extend<E>(
        &mut self,
        read: NodeId,
        (max_length, too_many): (usize, E),
        mut choose: impl FnMut(NodeId) -> Result<Pack, E>,
    ) -> Result<(), E> {
        self.tasks.clear();
        self.tasks.push(Task::Frame(read));
        while let Some(task) = self.tasks.pop() {
            self.instructions.make_room(1);
            self.tasks.make_room(3);
            match task {
                Task::Emit(event) => self.instructions.push(event),
                Task::Frame(NIL | ON_STACK) | Task::Symbol(SENT) => {}
                Task::Symbol(TOKEN) => self.instructions.push(Instruction::Shift),
                Task::Frame(node) => {
                    let Pack { left, right } = choose(node)?;
                    let half = if left == NIL { Half::Entered } else { Half::Continued };
                    let place = Task::Emit(Instruction::Place(half));
                    self.tasks.extend([place, Task::Symbol(right), Task::Frame(left)]);
                }
                Task::Symbol(node) => match choose(node)? {
                    Pack { left: NIL, right, .. } => {
                        self.instructions.push(Instruction::Empty(right))
                    }
                    Pack { left, right, .. } => {
                        self.tasks
                            .extend([Task::Emit(Instruction::Reduce(right)), Task::Frame(left)]);
                    }
                },
            }
            // Shared empty matches can unfold into a tree far larger than its forest.
            if self.instructions.len() + self.tasks.len() > max_length {
                return Err(too_many);
            }
        }
        Ok(())
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.instructions) + heap_size(&self.tasks)
    }
}
