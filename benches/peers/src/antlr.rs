//! PostgreSQL, by the parser that ANTLR generates for Java, in a JVM that stays up between rounds.

use std::fs;
use std::io::{BufRead, BufReader, Lines, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

const DRIVER: &str = include_str!("../grammars/Race.java");
const GRAMMARS: [&str; 2] = ["PostgreSQLLexer.g4", "PostgreSQLParser.g4"];

pub struct Jvm {
    child: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

/// A grammar without its calls of hand-written Java, which we drop too.
fn without_code(grammar: &str) -> String {
    let mut pieces = grammar.split("{this.");
    let mut kept = pieces.next().unwrap().replace("superClass", "// superClass");
    pieces.for_each(|it| kept += it.split_once('}').unwrap().1.trim_start_matches('?'));
    kept
}

/// Generates and compiles the parser in `folder`, from the grammar files in `source`.
pub fn build(jar: &Path, source: &Path, folder: &Path) {
    for name in GRAMMARS {
        let text = fs::read_to_string(source.join(name)).unwrap();
        fs::write(folder.join(name), without_code(&text)).unwrap();
    }
    fs::write(folder.join("Race.java"), DRIVER).unwrap();
    let run = |command: &mut Command| {
        let output = command.current_dir(folder).output().expect("a JDK is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    };
    run(Command::new("java").arg("-jar").arg(jar).arg("-no-listener").args(GRAMMARS));
    let path = std::env::join_paths([jar, folder]).unwrap();
    run(Command::new("javac").arg("-cp").arg(path).arg("Race.java"));
}

impl Jvm {
    /// Starts the parser that [`build`] left in `folder`. It reads `files` into memory.
    pub fn start(jar: &Path, folder: &Path, files: &[PathBuf]) -> Self {
        let mut java = Command::new("java");
        java.arg("-Xss64m").arg("-cp").arg(std::env::join_paths([jar, folder]).unwrap());
        java.arg("Race").args(files).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = java.spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap()).lines();
        Self { child, answers }
    }

    /// Parses all the files to trees, and gives the number of syntax errors.
    pub fn parse_all(&mut self) -> usize {
        writeln!(self.child.stdin.as_ref().unwrap()).unwrap();
        self.answers.next().unwrap().unwrap().parse().unwrap()
    }
}

impl Drop for Jvm {
    fn drop(&mut self) {
        drop(self.child.stdin.take());
        _ = self.child.wait();
    }
}
