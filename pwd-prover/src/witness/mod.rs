//! From a join to a whole sentence, and from that to its two readings.

mod chart;
mod readings;
mod sentences;

pub(crate) use chart::{Chart, Node, Way};
pub(crate) use readings::{Readings, Tree};
pub(crate) use sentences::{Part, Sentences};

/// For making and judging the sentences of one join.
pub(crate) const SENTENCE_STEPS: usize = 20_000;
