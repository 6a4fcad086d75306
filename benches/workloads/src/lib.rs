//! The inputs, trees and instruments that the benchmarks share.

pub mod arith;
pub mod corpus;
pub mod heap;
#[path = "../../../tests/corpus/installed.rs"]
pub mod installed;
#[path = "../../../examples/json/ast.rs"]
mod json;
pub mod timing;

pub use arith::Expr;
pub use json::Json;

/// Twenty bytes for a calculator.
pub const SMALL_SUM: &str = "2 * (3 + 4) - 10 / 5";

/// `1+1+…+1`.
pub fn sums(operands: usize) -> String {
    vec!["1"; operands].join("+")
}
