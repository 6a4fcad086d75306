//! Finds the Rust file that a `use` is in, and has Cargo watch the files that were read.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::path::{Path, PathBuf};

/// The file that `span` is in, which names the file `used`.
pub(crate) fn holder(span: Span, used: &str) -> PathBuf {
    // A doc test has no file of its own, but goes by the name of the one that it was cut from.
    let named = proc_macro::is_available().then(|| {
        let span = span.unwrap();
        span.local_file().unwrap_or_else(|| span.file().into())
    });
    named.filter(|path| path.is_file()).unwrap_or_else(|| guess(used))
}

/// An editor that stands in for the compiler may know no files, so the usual folders are tried.
fn guess(used: &str) -> PathBuf {
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut folders =
        ["src", "tests", "examples", "benches"].into_iter().map(|it| package.join(it));
    folders.find(|it| it.join(used).is_file()).unwrap_or(package.join("src")).join("lib.rs")
}

/// Items that make the crate depend on each of `files`.
pub(crate) fn track(files: &[PathBuf]) -> TokenStream {
    let absolute = files.iter().filter_map(|path| std::path::absolute(path).ok());
    let paths = absolute.filter_map(|path| Path::to_str(&path).map(String::from));
    quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
}
