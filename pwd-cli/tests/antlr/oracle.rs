//! Compares us with ANTLR's own interpreter. `PWD_ANTLR_JAR` is its complete jar, 4.10 or later.

use crate::{corpus, scratch};
use fastrand::Rng;
use pwd_parser::{Entry, ErrorKind, Grammar};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const REJECTED: &str = "rejected";

/// Texts for one grammar.
struct Batch {
    grammar: PathBuf,
    start: String,
    texts: Vec<String>,
}

/// For each text of each batch, ANTLR's tree or [`REJECTED`]. One run of the JVM does for all.
fn ask(folder: &Path, batches: &[Batch]) -> Vec<Vec<String>> {
    let jar = env::var_os("PWD_ANTLR_JAR").expect("PWD_ANTLR_JAR names ANTLR's complete jar");
    let mut orders = String::new();
    for (number, batch) in batches.iter().enumerate() {
        writeln!(orders, "grammar\t{}\t{}", batch.grammar.display(), batch.start).unwrap();
        for (index, text) in batch.texts.iter().enumerate() {
            let path = folder.join(format!("{number}-{index}.txt"));
            fs::write(&path, text).unwrap();
            writeln!(orders, "input\t{}", path.display()).unwrap();
        }
    }
    fs::write(folder.join("orders"), orders).unwrap();
    let mut java = Command::new("java");
    java.args(["-Xss256m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp"]).arg(jar);
    java.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/antlr/Oracle.java"));
    let output = java.arg(folder.join("orders")).output().expect("java is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answers = String::from_utf8(output.stdout).unwrap();
    let mut answers = answers.lines().map(String::from);
    batches
        .iter()
        .map(|batch| batch.texts.iter().map(|_| answers.next().unwrap()).collect())
        .collect()
}

fn answer(entry: &mut Entry, text: &str) -> String {
    match entry.tree(text) {
        Ok(tree) => tree.to_string(),
        Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Incomplete) => {
            REJECTED.into()
        }
        Err(error) => panic!("{error}"),
    }
}

/// Both answers from a little before where they part.
fn difference(ours: &str, theirs: &str) -> String {
    let same = ours.chars().zip(theirs.chars()).take_while(|(a, b)| a == b).count();
    let near = |it: &str| it.chars().skip(same.saturating_sub(60)).take(400).collect::<String>();
    format!("  ours:    {}\n  ANTLR's: {}", near(ours), near(theirs))
}

/// `text` with a word or a sign dropped, doubled, replaced, or joined to the next.
fn damaged(text: &str, random: &mut Rng) -> String {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    let characters: Vec<char> = text.chars().collect();
    let mut pieces: Vec<&[char]> = characters
        .chunk_by(|&a, &b| is_word(a) && is_word(b) || a.is_whitespace() && b.is_whitespace())
        .collect();
    let (at, other) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
    match random.u8(..4) {
        0 => _ = pieces.remove(at),
        1 => pieces.insert(at, pieces[other]),
        2 => pieces[at] = pieces[other],
        _ => pieces.swap(at, other),
    }
    pieces.concat().into_iter().collect()
}

#[test]
#[ignore = "needs the corpus, the JDK's sources, Java and ANTLR"]
fn the_corpus_is_read_as_antlr_reads_it() {
    const COPIES: usize = 40;
    /// A longer example is not damaged, since it takes long and tells no more.
    const LONGEST: usize = 12_000;
    let (samples, mut random) = (corpus::samples(), Rng::with_seed(1));
    let batch = |sample: &corpus::Sample| {
        let mut texts: Vec<String> =
            sample.examples.iter().map(|it| fs::read_to_string(it).unwrap()).collect();
        let shortest = texts.iter().map(String::len).min().unwrap_or(0);
        let short: Vec<String> = texts
            .iter()
            .filter(|it| (1..=LONGEST.max(shortest)).contains(&it.len()))
            .cloned()
            .collect();
        texts.extend(short.iter().cycle().take(COPIES).map(|text| damaged(text, &mut random)));
        Batch { grammar: sample.path.clone(), start: sample.start.clone(), texts }
    };
    let batches: Vec<Batch> = samples.iter().map(batch).collect();
    let (folder, mut differences) = (scratch(), Vec::new());
    // For the examples and for their copies: how many there are, have a tree, and agree.
    let mut counts = [[0; 3]; 2];
    for (number, answers) in ask(&folder, &batches).iter().enumerate() {
        let (sample, texts) = (&samples[number], &batches[number].texts);
        let mut entry = sample.load().rule(&sample.start).unwrap();
        for (index, (text, theirs)) in texts.iter().zip(answers).enumerate() {
            let ours = answer(&mut entry, text);
            let [all, trees, agreed] = &mut counts[usize::from(index >= sample.examples.len())];
            *all += 1;
            *trees += usize::from(theirs != REJECTED);
            *agreed += usize::from(ours == *theirs);
            if ours != *theirs {
                let path = folder.join(format!("{number}-{index}.txt"));
                differences.push(format!(
                    "{} on {}\n{}",
                    sample.name,
                    path.display(),
                    difference(&ours, theirs)
                ));
            }
        }
    }
    for (kind, [all, trees, agreed]) in ["examples", "damaged copies"].iter().zip(counts) {
        println!("{kind}: {agreed} of {all} agree; ANTLR gives {trees} of them a tree");
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
#[ignore = "needs Java and ANTLR"]
fn random_grammars_are_read_as_antlr_reads_them() {
    let (folder, mut random) = (scratch(), Rng::with_seed(2));
    let count = env::var("PWD_CASES").map_or(120, |it| it.parse().unwrap());
    let batch = |number: usize| {
        let make =
            if number.is_multiple_of(2) { crate::random::lexer } else { crate::random::operators };
        let (files, texts) = make(&format!("G{number}"), &mut random);
        for (name, text) in &files {
            fs::write(folder.join(name), text).unwrap();
        }
        Batch { grammar: folder.join(&files[0].0), start: "s".into(), texts }
    };
    let batches: Vec<Batch> = (0..count).map(batch).collect();
    let (mut differences, mut trees, mut all) = (Vec::new(), 0, 0);
    for (batch, answers) in batches.iter().zip(ask(&folder, &batches)) {
        let grammar = Grammar::from_file(&batch.grammar).unwrap_or_else(|it| panic!("{it}"));
        let mut entry = grammar.start();
        for (text, theirs) in batch.texts.iter().zip(answers) {
            let ours = answer(&mut entry, text);
            (trees, all) = (trees + usize::from(theirs != REJECTED), all + 1);
            if ours != theirs {
                differences.push(format!(
                    "{} on {text:?}\n{}",
                    batch.grammar.display(),
                    difference(&ours, &theirs)
                ));
            }
        }
    }
    println!("{} of {all} agree; ANTLR gives {trees} of them a tree", all - differences.len());
    assert!(4 * trees > all, "too few of the texts are sentences");
    assert!(differences.is_empty(), "{}", differences[..differences.len().min(12)].join("\n"));
}
