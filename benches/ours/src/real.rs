//! Grammars from ANTLR's collection, loaded as they are, with real files to parse.

use std::path::PathBuf;

use pwd_parser::{Entry, Grammar};
use workloads::corpus::{self, Program};

pub struct Real {
    pub name: &'static str,
    /// Within the corpus.
    grammar: &'static str,
    pub files: fn() -> Vec<Program>,
}

pub const JAVA8: Real =
    Real { name: "java8", grammar: "antlr/java8/Java8Parser.g4", files: corpus::java_programs };
pub const JAVA: Real =
    Real { name: "java", grammar: "antlr/java/JavaParser.g4", files: corpus::java_programs };
pub const POSTGRESQL: Real = Real {
    name: "postgresql",
    grammar: "antlr/sql-postgresql/PostgreSQLParser.g4",
    files: corpus::sql_programs,
};

pub fn find(name: &str) -> Option<Real> {
    [JAVA8, JAVA, POSTGRESQL].into_iter().find(|real| real.name == name)
}

impl Real {
    pub fn path(&self) -> PathBuf {
        corpus::root().join(self.grammar)
    }

    pub fn load(&self) -> Entry {
        Grammar::from_file(self.path()).unwrap().start()
    }

    /// The files that are sentences: some of the JDK's are not Java 8.
    pub fn sentences(&self, entry: &mut Entry) -> Vec<Program> {
        (self.files)().into_iter().filter(|it| entry.tree(&it.text).is_ok()).collect()
    }
}
