//! Any text as a grammar in ANTLR 4's notation.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &str| pwd_fuzz::read_antlr(file));
