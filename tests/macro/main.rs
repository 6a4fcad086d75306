//! The grammar language, as `grammar!` compiles it.

mod actions;
mod foreign;
mod generated;
mod generic;
mod header;
mod heights;
mod hygiene;
mod items;
#[cfg(feature = "load")]
mod lowering;
mod pratt;
mod precedence;
mod rust;
mod skips;
mod tokens;
mod trees;
