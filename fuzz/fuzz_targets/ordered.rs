//! Any text as a grammar, whose reading by order is held to its forest.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &str| pwd_fuzz::ordered::read(file));
