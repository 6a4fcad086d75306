//! One tree of a forest, as the moves that a single focus would make to read it.

use super::packed::{NIL, NodeId, ON_STACK, Pack, SENT, TOKEN};
use crate::engine::{Room, heap_size};
use crate::table::AlternativeId;
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Shift,
    Reduce(AlternativeId),
    /// Reduces an alternative that matched nothing at all.
    Empty(AlternativeId),
    /// Says where the symbol just made goes: on with an alternative, or first in a new one.
    Place {
        stays: bool,
    },
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Frame(NodeId),
    Symbol(NodeId),
    Emit(Event),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Derivation {
    pub events: Vec<Event>,
    tasks: Vec<Task>,
}

impl Derivation {
    pub fn clear(&mut self) {
        self.events.clear();
    }

    /// Adds a tree of the frame node `read`, with at most `max_events` in all.
    ///
    /// `choose` picks a pack of each node met: parents first, and then from left to right.
    pub fn extend<E>(
        &mut self,
        read: NodeId,
        (max_events, too_many): (usize, E),
        mut choose: impl FnMut(NodeId) -> Result<Pack, E>,
    ) -> Result<(), E> {
        self.tasks.clear();
        self.tasks.push(Task::Frame(read));
        while let Some(task) = self.tasks.pop() {
            self.events.make_room(1);
            self.tasks.make_room(3);
            match task {
                Task::Emit(event) => self.events.push(event),
                Task::Frame(NIL | ON_STACK) | Task::Symbol(SENT) => {}
                Task::Symbol(TOKEN) => self.events.push(Event::Shift),
                Task::Frame(node) => {
                    let Pack { left, right } = choose(node)?;
                    let place = Task::Emit(Event::Place { stays: left != NIL });
                    self.tasks.extend([place, Task::Symbol(right), Task::Frame(left)]);
                }
                Task::Symbol(node) => match choose(node)? {
                    Pack { left: NIL, right, .. } => self.events.push(Event::Empty(right)),
                    Pack { left, right, .. } => {
                        self.tasks.extend([Task::Emit(Event::Reduce(right)), Task::Frame(left)]);
                    }
                },
            }
            // Shared empty matches can unfold into a tree far larger than its forest.
            if self.events.len() + self.tasks.len() > max_events {
                return Err(too_many);
            }
        }
        Ok(())
    }

    pub fn memory(&self) -> usize {
        heap_size(&self.events) + heap_size(&self.tasks)
    }
}
