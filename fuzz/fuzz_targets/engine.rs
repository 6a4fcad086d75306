//! Well-formed grammars, on inputs that are their sentences or nearly so.

#![no_main]

libfuzzer_sys::fuzz_target!(|case: pwd_fuzz::Case| case.run());
