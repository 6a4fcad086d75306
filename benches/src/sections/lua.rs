//! The Lua corpus to trees, and how much of it needs the graph.

use std::path::{Path, PathBuf};
use std::process::Command;

use ours::lua::Lua;
use ours::lua::ast::Statement;
use peers::lua::{TreeSitter, count_full_moon_statements, full_moon};
use workloads::corpus::{self, Program};
use workloads::timing::{Runner, race};

use super::{OURS, scratch};
use crate::report::{bytes, header, note, ratio, row, seconds, speed};
use crate::rounds::Rounds;

const ROUNDS: Rounds = Rounds(15);
const LUAC: &str = "luac5.4";

/// The three trees have different shapes, so they are compared by their top-level statements.
fn check(programs: &[Program], tree_sitter: &mut TreeSitter) {
    for Program { path, text } in programs {
        let block = ours::lua::parse(text).unwrap();
        let written = block.statements.iter().filter(|it| it.value != Statement::Empty).count();
        let count = written + usize::from(block.returned.is_some());
        assert_eq!(count, tree_sitter.count_statements(text), "tree-sitter, {}", path.display());
        assert_eq!(count, count_full_moon_statements(text), "full_moon, {}", path.display());
    }
}

/// One file with each program as a function, so that `luac` starts only once. (Given several
/// files, its version 5.4.4 crashes.)
fn write_for_luac(name: &str, programs: &[Program]) -> PathBuf {
    let wrap = |Program { text, .. }: &Program| {
        let hide_shebang = if text.starts_with('#') { "--" } else { "" };
        format!("_ = function(...) {hide_shebang}{text}\nend\n")
    };
    let path = scratch(name).join("all.lua");
    std::fs::write(&path, programs.iter().map(wrap).collect::<String>()).unwrap();
    path
}

fn luac_accepts(file: &Path) -> std::io::Result<bool> {
    Ok(Command::new(LUAC).arg("-p").arg(file).status()?.success())
}

fn parse_all<'a, T>(
    programs: &'a [Program],
    mut parse: impl FnMut(&'a str) -> T + 'a,
) -> Runner<'a> {
    Runner::new(move || programs.iter().map(|program| parse(&program.text)).collect::<Vec<T>>())
}

fn print_graph_share(programs: &[Program]) {
    let (mut tokens, mut on_graph, mut forks) = (0, 0, 0);
    for program in programs {
        let mut entry = Lua::chunk();
        tokens += ours::token_texts(&entry.tree(&program.text).unwrap()).len();
        entry.parse(&program.text).unwrap();
        on_graph += entry.statistics().graph_tokens;
        forks += entry.statistics().forks;
    }
    let share = 100.0 * on_graph as f64 / tokens as f64;
    println!(
        "Of {tokens} tokens, {on_graph} ({share:.2}%) are taken on the graph, in {forks} forks.\n"
    );
}

pub fn run() {
    let programs = corpus::lua_programs();
    let size: usize = programs.iter().map(|program| program.text.len()).sum();
    let mut tree_sitter = TreeSitter::default();
    check(&programs, &mut tree_sitter);
    let files = [write_for_luac("lua", &programs), write_for_luac("no-lua", &[])];

    let mut runners = vec![
        parse_all(&programs, |text| ours::lua::parse(text).unwrap()),
        parse_all(&programs, |text| tree_sitter.parse(text)),
        parse_all(&programs, full_moon),
    ];
    if luac_accepts(&files[0]).is_ok() {
        runners
            .extend(files.iter().map(|file| Runner::new(|| assert!(luac_accepts(file).unwrap()))));
    }
    let times = race(&mut runners, ROUNDS.get());

    header(&["Parser", "Time", "Speed", "Our speed against it"]);
    let print = |name, time| row(name, [seconds(time), speed(size, time), ratio(time / times[0])]);
    print(OURS, times[0]);
    print("tree-sitter-lua", times[1]);
    print("full_moon", times[2]);
    match times[3..] {
        [all, none] => print("`luac5.4 -p`, less its time on an empty file", all - none),
        _ => row("`luac5.4` is not installed", [""; 3].map(String::from)),
    }
    note(&format!("{} files, {}; medians of {ROUNDS} rounds.", programs.len(), bytes(size)));
    print_graph_share(&programs);
}
