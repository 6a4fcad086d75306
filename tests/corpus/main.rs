//! The examples' grammars, on samples of our own and on public files.
//!
//! The tests on public files are ignored unless asked for:
//!
//! ```text
//! PWD_CORPUS=DIRECTORY cargo test --test corpus -- --include-ignored
//! ```

mod c;
mod calc;
#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../../benches/workloads/src/corpus.rs"]
mod corpus;
mod cpython;
#[cfg(feature = "load")]
mod go;
mod installed;
mod json;
mod lua;
mod luac;
mod python;

#[path = "../../examples"]
mod examples {
    #[allow(dead_code, reason = "its `main` is not called")]
    pub mod calc;

    pub mod c {
        pub mod grammar;
        mod scopes;
    }

    pub mod json {
        pub mod ast;
        pub mod grammar;
    }

    pub mod python {
        mod checks;
        pub mod grammar;
    }

    pub mod lua {
        pub mod ast;
        pub mod grammar;
        mod literal;
    }
}

/// Runs a test on a stack that any recursion on a large input's depth would overflow.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}
