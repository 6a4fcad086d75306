//! The engine, through `load`, against known results and against two independent parsers.
//!
//! `PWD_SEEDS=5000` tries more random grammars, and `PWD_SEEDS=5000..6000` tries those.

#![cfg(feature = "load")]

mod cases;
mod chart;
mod compare;
mod model;
mod oracle;
mod pieces;
mod plain;
mod properties;
mod random;
mod scout;
mod shrink;
mod terminals;
mod textbook;
mod trees;
