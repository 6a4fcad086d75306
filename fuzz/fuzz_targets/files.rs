//! Any texts as the files of one grammar.

#![no_main]

libfuzzer_sys::fuzz_target!(|files: &str| pwd_fuzz::files::read(files));
