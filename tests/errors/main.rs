//! What errors say, how they are shown, and how parsing goes on after them.

mod grammars;
mod lua;
mod messages;
mod random;
mod recovery;
mod render;

#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../../benches/workloads/src/corpus.rs"]
mod corpus;

#[allow(dead_code, reason = "the trees are not looked at")]
#[path = "../../examples/lua"]
mod example {
    mod ast;
    pub mod grammar;
    mod literal;
}
