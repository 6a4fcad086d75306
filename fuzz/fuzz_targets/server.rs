#![no_main]

libfuzzer_sys::fuzz_target!(|file: &str| _ = pwd_fuzz::session(file));
