//! Runs the command as a user would.

mod additions;
mod bytes;
mod check;
mod corpus;
mod drawings;
mod files;
mod generate;
mod grammars;
mod lsp;
mod parse;
mod play;
mod profile;
mod prove;
mod tokens;
mod usage;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

const SUMS: &str = r#"skip = r"\s+"; token n = r"[0-9]+"; e = e "+" e | n;"#;
const LISTS: &str =
    r#"skip = r"\s+"; token n = r"[0-9é]+"; list = "[" item ** "," "]"; item = n | list;"#;

#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Outcome {
    /// The output of a run that must have gone well.
    #[track_caller]
    fn accepted(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (0, ""), "{}", self.out);
        self.out
    }

    #[track_caller]
    fn assert_fails(&self, status: i32, saying: &str) {
        assert!(self.status == status && self.err.contains(saying), "{self:#?}");
    }
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pwd-parser"));
    command.args(arguments).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(arguments: &[&str]) -> Outcome {
    run_on(arguments, "")
}

fn run_on(arguments: &[&str], input: &str) -> Outcome {
    let mut child = command(arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// The path of a new file whose name ends in `name`.
fn file(name: &str, contents: impl AsRef<[u8]>) -> String {
    static FILES: AtomicUsize = AtomicUsize::new(0);
    let number = FILES.fetch_add(1, Ordering::Relaxed);
    let directory =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("command-{}", std::process::id()));
    std::fs::create_dir_all(&directory).unwrap();
    let path = directory.join(format!("{number}-{name}"));
    std::fs::write(&path, contents).unwrap();
    path.to_str().unwrap().into()
}

fn grammar(source: &str) -> String {
    file("grammar.pwd", source)
}

fn example(path: &str) -> String {
    format!("{}/../examples/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// Whether each text is accepted, by one run over all of them.
fn verdicts(grammar: &[&str], texts: &[&str]) -> Vec<bool> {
    let paths: Vec<_> = texts.iter().map(|text| file("input.txt", text)).collect();
    let mut arguments = [&["parse", "--format", "none"], grammar].concat();
    arguments.extend(paths.iter().map(String::as_str));
    let outcome = run(&arguments);
    let verdicts: Vec<_> = paths.iter().map(|path| !outcome.err.contains(path.as_str())).collect();
    assert_eq!(outcome.status, i32::from(verdicts.contains(&false)), "{}", outcome.err);
    verdicts
}
