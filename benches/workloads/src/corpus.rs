//! The public files in the directory that `PWD_CORPUS` names.
//!
//! The tests of the corpus use this file too.

use std::fs;
use std::path::{Path, PathBuf};

/// The large documents of `json/`, from nativejson-benchmark.
pub const LARGE_JSON: [&str; 3] = ["canada", "citm_catalog", "twitter"];

pub fn root() -> PathBuf {
    std::env::var_os("PWD_CORPUS").expect("PWD_CORPUS must name the corpus's directory").into()
}

/// Reads a file, given its path within the corpus.
pub fn read(path: impl AsRef<Path>) -> String {
    let path = root().join(path);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn large_json(name: &str) -> String {
    read(format!("json/{name}.json"))
}

/// A text from a conformance suite.
pub struct Case {
    pub name: String,
    pub text: String,
    pub is_sentence: bool,
}

/// The cases of JSONTestSuite that have a verdict.
pub fn json_cases() -> Vec<Case> {
    cases("json/conformance.jsonl", "accept")
}

/// The cases of toml-test, judged by TOML's ABNF, less those that begin with a byte order mark.
pub fn toml_cases() -> Vec<Case> {
    let all = cases("toml/conformance.jsonl", "abnf");
    all.into_iter().filter(|case| !case.text.starts_with('\u{FEFF}')).collect()
}

fn cases(path: &str, verdict: &str) -> Vec<Case> {
    let read_case = |line| {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let field = |name: &str| case[name].as_str().unwrap().to_owned();
        let is_sentence = case[verdict].as_bool().unwrap();
        Case { name: field("name"), text: field("text"), is_sentence }
    };
    read(path).lines().map(read_case).collect()
}

/// About a megabyte: the valid documents of toml-test, end to end and over again.
pub fn large_toml() -> String {
    let valid = toml_cases().into_iter().filter(|case| case.name.starts_with("valid/"));
    let once: String = valid.map(|case| case.text + "\n").collect();
    once.repeat(1_000_000_usize.div_ceil(once.len()))
}

/// A source file.
pub struct Program {
    pub path: PathBuf,
    pub text: String,
}

/// All of `lua/`.
pub fn lua_programs() -> Vec<Program> {
    programs_in(&root().join("lua"), "lua")
}

/// The examples of ANTLR's grammar for PostgreSQL.
pub fn sql_programs() -> Vec<Program> {
    programs_in(&root().join("antlr/sql-postgresql/examples"), "sql")
}

/// The package `java.util`, from the JDK's `src.zip`, which `PWD_JDK_SOURCES` names.
pub fn java_programs() -> Vec<Program> {
    let folder = std::env::current_exe().unwrap().with_file_name("jdk");
    if !folder.exists() {
        let archive = std::env::var("PWD_JDK_SOURCES");
        let archive = archive.as_deref().unwrap_or("/usr/lib/jvm/openjdk-17/lib/src.zip");
        let mut unzip = std::process::Command::new("unzip");
        unzip.args(["-qj", archive, "java.base/java/util/*.java", "-x", "*/util/*/*", "-d"]);
        assert!(unzip.arg(&folder).status().is_ok_and(|it| it.success()), "cannot unzip {archive}");
    }
    programs_in(&folder, "java")
}

/// The files with an extension, in the order of their paths.
fn programs_in(folder: &Path, wanted: &str) -> Vec<Program> {
    let (mut pending, mut paths) = (vec![folder.to_owned()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == wanted) {
            paths.push(path);
        }
    }
    assert!(!paths.is_empty(), "there is no .{wanted} file in {}", folder.display());
    paths.sort();
    let read_program = |path| Program { text: fs::read_to_string(&path).unwrap(), path };
    paths.into_iter().map(read_program).collect()
}

/// The program whose length is nearest to 100 lines.
pub fn short_lua_program() -> Program {
    let programs = lua_programs().into_iter();
    programs.min_by_key(|program| program.text.lines().count().abs_diff(100)).unwrap()
}
