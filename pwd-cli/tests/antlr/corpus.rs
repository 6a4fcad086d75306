//! Grammars of ANTLR's collection, unchanged, on their examples.

use pwd_parser::Grammar;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The few files of `java.base/java/util` that stand in for the examples that Java lacks.
const JAVA_FILES: [&str; 8] = [
    "AbstractQueue",
    "ArrayDeque",
    "Comparator",
    "EnumSet",
    "Timer",
    "Stack",
    "StringJoiner",
    "TimSort",
];

/// The grammars that have predicates or a `superClass`.
const WITH_CODE: [&str; 2] = ["java", "sql-postgresql"];
/// It has one `$tag$` string inside another, and only the lexer's code compares the tags.
const NEEDS_CODE: &str = "sql-postgresql/examples/brin.sql";

pub struct Sample {
    /// The name of its folder.
    pub name: String,
    pub path: PathBuf,
    pub start: String,
    pub examples: Vec<PathBuf>,
}

impl Sample {
    pub fn load(&self) -> Grammar {
        Grammar::from_file(&self.path).unwrap_or_else(|error| panic!("{}: {error}", self.name))
    }
}

/// The grammars that the corpus's own page lists; `PWD_ONLY` keeps those whose folder it names.
pub fn samples() -> Vec<Sample> {
    let corpus = env::var_os("PWD_CORPUS").expect("PWD_CORPUS names the corpus's directory");
    let (root, java) = (Path::new(&corpus).join("antlr"), java_files());
    let page = fs::read_to_string(root.join("SOURCE.md")).unwrap();
    let mut samples = Vec::new();
    for row in page.lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<&str> = row.split('`').collect();
        let name = cells[1].split('/').next().unwrap();
        let mut examples: Vec<PathBuf> = match fs::read_dir(root.join(name).join("examples")) {
            _ if name.starts_with("java") => java.clone(),
            listed => listed.into_iter().flatten().map(|it| it.unwrap().path()).collect(),
        };
        examples.sort();
        let path = root.join(cells[1]);
        samples.push(Sample { name: name.into(), path, start: cells[3].into(), examples });
    }
    assert_eq!(samples.len(), 28);
    samples.retain(|it| {
        env::var("PWD_ONLY").ok().is_none_or(|only| only.split(',').any(|name| name == it.name))
    });
    samples
}

/// `PWD_JDK_SOURCES` is the JDK's `src.zip`. With `PWD_ALL_JAVA`, all of `java/util` is taken.
fn java_files() -> Vec<PathBuf> {
    let archive =
        env::var("PWD_JDK_SOURCES").unwrap_or("/usr/lib/jvm/openjdk-17/lib/src.zip".into());
    let folder = crate::scratch();
    let names = if env::var_os("PWD_ALL_JAVA").is_some() { &["*"][..] } else { &JAVA_FILES };
    let members = names.iter().map(|name| format!("java.base/java/util/{name}.java"));
    let mut unzip = Command::new("unzip");
    unzip.args(["-q", "-j", &archive]).args(members).args(["-x", "*/util/*/*", "-d"]).arg(&folder);
    assert!(unzip.output().expect("unzip is installed").status.success(), "cannot read {archive}");
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
#[ignore = "needs the corpus and the JDK's sources"]
fn every_grammar_gives_a_tree_for_each_example() {
    let mut failures = Vec::new();
    for sample in samples() {
        let grammar = sample.load();
        let warnings: Vec<&str> = grammar.warnings().iter().map(|it| it.message()).collect();
        if warnings.is_empty() == WITH_CODE.contains(&&sample.name[..]) {
            failures.push(format!("{} has the warnings {warnings:?}", sample.name));
        }
        for path in sample.examples.iter().filter(|path| !path.ends_with(NEEDS_CODE)) {
            let text = fs::read_to_string(path).unwrap();
            // Scala's start has no `EOF` and is not the first rule, so it has to be named.
            let named = grammar.rule(&sample.start).filter(|_| sample.name == "scala-scala2");
            match named.unwrap_or_else(|| grammar.start()).tree(&text) {
                Ok(tree) if tree.to_string().starts_with(&format!("({}", sample.start)) => {}
                Ok(_) => failures.push(format!("{} starts at another rule", sample.name)),
                Err(error) => failures.push(format!("{}: {error}", path.display())),
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
#[ignore = "needs the corpus and the JDK's sources"]
fn a_word_of_java_is_what_its_lexer_says() {
    for sample in samples().iter().filter(|it| it.name.starts_with("java")) {
        let mut entry = sample.load().start();
        assert!(entry.recognize("class A extends $B { int truest; }").is_ok());
        assert!(entry.recognize("class A { int true; }").is_err());
        assert!(entry.recognize("class A extends$B {}").is_err());
    }
}
