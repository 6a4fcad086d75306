//! What users rely on that no example shows: the traits of the public types, and a whole manual.

mod manual;
#[cfg(feature = "serde")]
mod serialize;
mod traits;
