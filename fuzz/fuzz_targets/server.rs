//! Any document and edits, for the language server.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &str| {
    pwd_fuzz::session(file);
});
