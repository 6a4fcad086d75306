//! JSON text to the typed tree of the `json` example.

pub mod chumsky;
pub mod hand;
pub mod lalrpop;
pub mod logos;
pub mod peg;
pub mod peg_bytes;
pub mod pest;
pub mod winnow;

use workloads::Json;
