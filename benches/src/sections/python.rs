//! CPython's standard library to trees.

use std::hint::black_box;

use ours::python::parse;
use peers::python::{TreeSitter, ruff};
use workloads::installed::{File, python_library_without_tests};
use workloads::timing::{Runner, race};

use super::OURS;
use crate::report::{bytes, header, note, ratio, row, seconds, speed};
use crate::rounds::Rounds;

const ROUNDS: Rounds = Rounds(7);

/// The three trees have different shapes, so they are compared by their top-level statements.
fn check(File { path, text }: &File, tree_sitter: &mut TreeSitter) {
    let count = parse(text).unwrap().body.len();
    assert_eq!(Some(count), tree_sitter.count_statements(text), "tree-sitter, {}", path.display());
    assert_eq!(count, ruff(text).unwrap().suite().len(), "Ruff, {}", path.display());
}

/// Each tree is dropped before the next file is parsed, as by a tool that goes through a project.
fn parse_all<'a, T>(files: &'a [File], mut parse: impl FnMut(&'a str) -> T + 'a) -> Runner<'a> {
    Runner::new(move || files.iter().for_each(|file| drop(black_box(parse(&file.text)))))
}

pub fn run() {
    let files = python_library_without_tests();
    let size: usize = files.iter().map(|file| file.text.len()).sum();
    let mut tree_sitter = TreeSitter::default();
    files.iter().for_each(|file| check(file, &mut tree_sitter));

    let mut runners = [
        parse_all(&files, |text| parse(text).unwrap()),
        parse_all(&files, |text| tree_sitter.parse(text)),
        parse_all(&files, |text| ruff(text).unwrap()),
    ];
    let times = race(&mut runners, ROUNDS.get());

    header(&["Parser", "Time", "Speed", "Our speed against it"]);
    for (name, &time) in [OURS, "tree-sitter-python", "ruff_python_parser"].into_iter().zip(&times)
    {
        row(name, [seconds(time), speed(size, time), ratio(time / times[0])]);
    }
    note(&format!("{} files, {}; medians of {ROUNDS} rounds.", files.len(), bytes(size)));
}
