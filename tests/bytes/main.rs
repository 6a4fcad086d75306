//! Grammars that read bytes.

mod compiled;
#[cfg(feature = "load")]
mod loaded;
