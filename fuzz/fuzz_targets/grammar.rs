//! Any text as a grammar in our own notation.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &str| pwd_fuzz::read(file, pwd_parser::Grammar::from_text));
