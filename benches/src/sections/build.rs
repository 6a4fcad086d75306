//! Debug builds of crates that have one grammar each, made in a scratch directory.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use workloads::timing::median;

use super::scratch;
use crate::report::{header, note, ratio, row, seconds};
use crate::rounds::Rounds;

const CLEAN_ROUNDS: Rounds = Rounds(3);
const EDIT_ROUNDS: Rounds = Rounds(5);

/// The recipe of a crate.
struct Recipe {
    title: &'static str,
    /// With `ROOT` for the project's directory.
    dependencies: &'static str,
    /// Each file's path in the project, and in the crate. The grammar comes first.
    files: &'static [(&'static str, &'static str)],
    main: &'static str,
    /// The start of a literal in the grammar, which each edit makes longer.
    literal: &'static str,
}

const PEST: Recipe = Recipe {
    title: "pest, JSON",
    dependencies: "pest = '2'\npest_derive = '2'",
    files: &[
        ("benches/peers/grammars/json.pest", "grammars/json.pest"),
        ("benches/peers/src/json/pest.rs", "src/parser.rs"),
        ("examples/json/ast.rs", "src/ast.rs"),
    ],
    main: "extern crate self as workloads; mod ast; mod parser; pub use ast::Json;
           fn main() { parser::parse(\"[1]\").unwrap(); }",
    literal: "\"null",
};

const JSON: Recipe = Recipe {
    title: "pwd-parser, JSON",
    dependencies: "pwd-parser = { path = 'ROOT' }",
    files: &[
        ("examples/json/grammar.rs", "src/grammar.rs"),
        ("examples/json/ast.rs", "src/ast.rs"),
    ],
    main: "mod ast; mod grammar; fn main() { grammar::JsonParser::value().parse(\"[1]\").unwrap(); }",
    ..PEST
};

const LUA: Recipe = Recipe {
    title: "pwd-parser, Lua",
    files: &[
        ("examples/lua/grammar.rs", "src/grammar.rs"),
        ("examples/lua/ast.rs", "src/ast.rs"),
        ("examples/lua/literal.rs", "src/literal.rs"),
    ],
    main: "mod ast; mod grammar; mod literal; fn main() { grammar::parse(\"f()\").unwrap(); }",
    literal: "\"goto",
    ..JSON
};

/// The seconds that a build took, on the clock and of the processors.
type Cost = [f64; 2];

struct Crate {
    recipe: &'static Recipe,
    directory: PathBuf,
}

impl Crate {
    fn new(index: usize, recipe: &'static Recipe) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let directory = scratch(&format!("build-{index}"));
        for (from, to) in recipe.files.iter().chain([&("benches/Cargo.lock", "Cargo.lock")]) {
            let to = directory.join(to);
            fs::create_dir_all(to.parent().unwrap()).unwrap();
            fs::copy(root.join(from), to).unwrap();
        }
        let dependencies = recipe.dependencies.replace("ROOT", root.to_str().unwrap());
        // Cargo compiles a dependency incrementally only if it is a path, as ours is just here.
        let manifest = format!(
            "[workspace]\n[package]\nname = 'one'\nedition = '2024'\n\
             [profile.dev.package.'*']\nincremental = false\n[dependencies]\n{dependencies}"
        );
        fs::write(directory.join("Cargo.toml"), manifest).unwrap();
        fs::write(directory.join("src/main.rs"), recipe.main).unwrap();
        Crate { recipe, directory }
    }

    fn cargo(&self, verb: &str) -> Cost {
        let mut command = Command::new(env!("CARGO"));
        command.args([verb, "--quiet", "--offline", "--target-dir", "target"]);
        let (start, processor_start) = (Instant::now(), children_processor_time());
        let output = command.current_dir(&self.directory).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        [start.elapsed().as_secs_f64(), children_processor_time() - processor_start]
    }

    fn build_clean(&self) -> Cost {
        self.cargo("clean");
        self.cargo("build")
    }

    fn edit_and_build(&self) -> Cost {
        let Recipe { files, literal, .. } = self.recipe;
        let path = self.directory.join(files[0].1);
        let grammar = fs::read_to_string(&path).unwrap();
        assert!(grammar.contains(literal), "{} has no {literal}", path.display());
        fs::write(path, grammar.replace(literal, &format!("{literal}x"))).unwrap();
        self.cargo("build")
    }
}

/// The user and system time of the children that have ended. Not a number, except on Linux.
fn children_processor_time() -> f64 {
    const TICKS_IN_A_SECOND: f64 = 100.0;
    let Ok(stat) = fs::read_to_string("/proc/self/stat") else { return f64::NAN };
    let fields = stat.rsplit(')').next().unwrap().split_whitespace();
    fields.skip(13).take(2).map(|ticks| ticks.parse::<f64>().unwrap() / TICKS_IN_A_SECOND).sum()
}

/// Builds the crates in turn, round after round, and prints the medians against the first crate's.
fn compare(title: &str, crates: &[Crate], rounds: usize, build: fn(&Crate) -> Cost) {
    let samples: Vec<Vec<Cost>> = (0..rounds).map(|_| crates.iter().map(build).collect()).collect();
    let cost = |index: usize, kind: usize| {
        median(&samples.iter().map(|round| round[index][kind]).collect::<Vec<_>>())
    };
    header(&[title, "Time", "Against pest's", "Processor time", "Against pest's"]);
    for (index, one) in crates.iter().enumerate() {
        let cells = |kind| [seconds(cost(index, kind)), ratio(cost(index, kind) / cost(0, kind))];
        row(one.recipe.title, [cells(0), cells(1)].concat());
    }
    note(&format!("Medians of {rounds} rounds."));
}

pub fn run() {
    let crates = [Crate::new(0, &PEST), Crate::new(1, &JSON), Crate::new(2, &LUA)];
    compare("Clean debug build", &crates[..2], CLEAN_ROUNDS.get(), Crate::build_clean);
    for one in &crates {
        one.cargo("run");
    }
    compare(
        "Debug rebuild after an edit to the grammar",
        &crates,
        EDIT_ROUNDS.get(),
        Crate::edit_and_build,
    );
}
