//! The `grammar!` macro. Use it through the `pwd-parser` crate.
