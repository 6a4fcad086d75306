//! The grammar language, as `grammar!` compiles it.

mod actions;
mod foreign;
mod generated;
mod generic;
mod header;
mod heights;
mod hygiene;
mod items;
mod pratt;
mod precedence;
mod random;
mod tokens;
