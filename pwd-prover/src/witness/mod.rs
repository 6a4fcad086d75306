//! From a join to a whole sentence, and from that to its two readings.

mod chart;
mod readings;
mod sentences;

pub(crate) use chart::Chart;
pub(crate) use readings::{Readings, Tree};
pub(crate) use sentences::{Part, Sentences};
