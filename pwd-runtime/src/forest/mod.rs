//! All the parses of a text, shared and packed.

pub(crate) mod ambiguity;
pub(crate) mod derivation;
pub(crate) mod packed;
