//! Any text as a grammar in ABNF.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &str| pwd_fuzz::read(file, pwd_parser::Grammar::from_abnf));
