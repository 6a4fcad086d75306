//! The grammar language, as `grammar!` compiles it.

mod actions;
mod foreign;
mod foreign_calls;
mod generated;
mod generic;
mod header;
mod heights;
mod hygiene;
mod items;
#[cfg(feature = "load")]
mod lowering;
mod placing;
mod pratt;
mod precedence;
mod rust;
mod skips;
mod tokens;
mod trees;
