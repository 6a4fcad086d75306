//! Grammars with lines and blocks, on texts that are laid out well or badly.

#![no_main]

libfuzzer_sys::fuzz_target!(|case: pwd_fuzz::LayoutCase| {
    case.run();
});
