//! The derivative of a grammar, as a zipper.
//!
//! A *residual* is what is left of one alternative. A *frame* `F` is a set of residuals that began
//! at one place. A *context* `K` is what follows when a frame is finished, and a *focus* `F·K` is a
//! frame with its context. The derivative by the input so far is the union of the live foci:
//!
//! ```text
//! D_t(F·K)       = D_t(F)·K  ∪  D_t(calls F)·(F·K)  ∪  ⋃ D_t(return(A, K)) for each A finished in F
//! return(A, F·K) = D_A(F)·K  ∪  D_A(calls F)·(F·K)
//! ```
//!
//! The first equation is [`Graph::derive`], and the second [`Zipper::returned`]. The two terms that
//! they share depend on the grammar alone, and are [`Frames::halves`].
//!
//! The [`Cache`] remembers all that depends on the grammar alone. The [`Zipper`] holds the contexts
//! of one input. A [`Parser`] runs the two, and sends what it has read to a sink.

mod cache;
mod graph;
mod ids;
mod lexeme;
mod limits;
mod lookahead;
mod order;
pub(crate) mod packed;
mod parser;
mod profile;
mod scout;
mod stack;
mod zipper;

pub(crate) use cache::{Cache, Frames, Half, Residual, body_of, rest_of};
pub(crate) use graph::{Derived, Graph};
pub(crate) use ids::{ContextId, FrameId};
pub(crate) use lexeme::{Lexeme, Lookahead};
pub(crate) use limits::{Halt, Limit, Limits};
pub(crate) use lookahead::{Alignment, Due, Input, Lexed, Lexing, Lines, Prospect, Relayout};
pub(crate) use parser::{Goal, Parser, Parts};
pub(crate) use profile::Profile;
pub use profile::{Branch, ForkSite, Statistics};
pub(crate) use zipper::{Focus, Mark, Zipper};
