//! The tables. Each section checks that the parsers agree before it times them.

mod build;
pub mod first;
mod forest;
mod forks;
pub mod growth;
mod loaded;
mod lua;
mod memory;
mod python;
pub mod real;
mod small;
mod typed;

use std::path::PathBuf;

pub struct Section {
    pub name: &'static str,
    pub title: &'static str,
    pub run: fn(),
}

pub const SECTIONS: &[Section] = &[
    Section { name: "typed", title: "Text to a typed tree", run: typed::run },
    Section { name: "python", title: "Python's standard library", run: python::run },
    Section { name: "lua", title: "The Lua corpus", run: lua::run },
    Section { name: "java", title: "Java, by ANTLR's two grammars", run: real::java },
    Section { name: "sql", title: "PostgreSQL, by ANTLR's grammar", run: real::sql },
    Section { name: "forks", title: "The cost of a fork", run: forks::run },
    Section { name: "forest", title: "The forest of an ambiguous sum", run: forest::run },
    Section { name: "loaded", title: "A grammar loaded at run time", run: loaded::trees },
    Section { name: "abnf", title: "Grammars with no lexer", run: loaded::no_lexer },
    Section { name: "small", title: "A 20-byte input", run: small::run },
    Section { name: "first", title: "The first parse in a process", run: first::run },
    Section { name: "memory", title: "Peak memory of a typed parse", run: memory::run },
    Section { name: "growth", title: "Growth with the input's length", run: growth::run },
    Section { name: "build", title: "Time to compile", run: build::run },
];

const OURS: &str = "pwd-parser";

/// An empty directory beside this program, under Cargo's target directory.
fn scratch(name: &str) -> PathBuf {
    let directory = std::env::current_exe().unwrap().with_file_name("scratch").join(name);
    if directory.exists() {
        std::fs::remove_dir_all(&directory).unwrap();
    }
    std::fs::create_dir_all(&directory).unwrap();
    directory
}
