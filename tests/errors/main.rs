//! What errors say, how they are shown, and how parsing goes on after them.

mod grammars;
mod messages;
mod random;
mod recovery;
mod render;
