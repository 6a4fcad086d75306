//! Real grammars that fork, loaded from ANTLR's files: warm, cold, and their peak memory.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use ours::real::{self, JAVA, JAVA8, POSTGRESQL, Real};
use peers::antlr::{self, Jvm};
use peers::java::TreeSitter;
use pwd_parser::Entry;
use workloads::corpus::Program;
use workloads::heap;
use workloads::timing::{Runner, median, race, time};

use super::scratch;
use crate::child;
use crate::report::{bytes, header, note, ratio, row, seconds, speed};
use crate::rounds::Rounds;

/// Begins the name of a child's job, which goes on with a parser's name, a colon and a file's path.
pub const COLD: &str = "cold:";
const TREE_SITTER: &str = "tree-sitter";
const ROUNDS: Rounds = Rounds(7);
const PROCESSES: Rounds = Rounds(5);
/// Rounds that ANTLR gets first, for its own cache and for the JIT compiler.
const JVM_WARM_UP: Rounds = Rounds(8);

/// In a new process: the time to get a parser, and that of its first parse.
pub fn measure(job: &str) -> Vec<f64> {
    let (name, path) = job[COLD.len()..].split_once(':').unwrap();
    let (text, start) = (std::fs::read_to_string(path).unwrap(), Instant::now());
    let mut parse: Box<dyn FnMut()> = match real::find(name).map(|real| real.load()) {
        Some(mut entry) => Box::new(move || drop(black_box(entry.tree(&text).unwrap()))),
        None => {
            let mut tree_sitter = TreeSitter::default();
            Box::new(move || drop(black_box(tree_sitter.parse(&text))))
        }
    };
    vec![start.elapsed().as_secs_f64(), time(&mut parse).as_secs_f64()]
}

fn cold(name: &str, file: &Program) -> [f64; 2] {
    let job = format!("{COLD}{name}:{}", file.path.display());
    let samples = Vec::from_iter((0..PROCESSES.get()).map(|_| child::run::<2>(&job).unwrap()));
    [0, 1].map(|index| median(&Vec::from_iter(samples.iter().map(|it| it[index]))))
}

/// A cold parse can be hundreds of times slower than its peer, which two decimals would hide.
fn against(speed: f64) -> String {
    if speed < 0.1 { format!("1/{:.0}", 1.0 / speed) } else { ratio(speed) }
}

fn of_median_length(files: &[Program]) -> &Program {
    let mut files = Vec::from_iter(files);
    files.sort_by_key(|file| file.text.len());
    files[files.len() / 2]
}

/// Each tree is dropped before the next file is parsed, as by a tool that goes through a project.
fn parse_all<'a, T>(files: &'a [Program], mut parse: impl FnMut(&str) -> T + 'a) -> Runner<'a> {
    Runner::new(move || files.iter().for_each(|file| drop(black_box(parse(&file.text)))))
}

/// Prints all that is measured of one grammar. `theirs` is the peer's runner, and its time for one
/// file in a new process.
fn report(
    real: &Real,
    mut entry: Entry,
    files: &[Program],
    peer: &str,
    theirs: Option<(Runner, f64)>,
) {
    let (mut tokens, mut scouted, mut on_graph) = (0, 0, 0);
    for file in files {
        tokens += entry.tree(&file.text).unwrap().root().tokens().count();
        scouted += entry.statistics().scouted_tokens;
        on_graph += entry.statistics().graph_tokens;
    }
    let (runner, their_cold) = theirs.unzip();
    let mut runners = vec![parse_all(files, |text| entry.tree(text).unwrap())];
    runners.extend(runner.map(|mut it| Runner::new(move || it.run())));
    let times = race(&mut runners, ROUNDS.get());
    let peak = heap::measure(|| {
        let mut entry = real.load();
        files.iter().for_each(|file| drop(entry.tree(&file.text)));
    });
    let mut fresh = real.load();
    let first_pass = parse_all(files, |text| fresh.tree(text).unwrap()).run().as_secs_f64();
    let (size, file) = (files.iter().map(|it| it.text.len()).sum(), of_median_length(files));
    let [load, first] = cold(real.name, file);

    header(&[&format!("`{}`", real.name), "pwd-parser", peer, "Our speed against it"]);
    let print = |title: &str, ours: f64, theirs: Option<f64>| {
        let [time, share] = theirs.map(|it| [seconds(it), against(it / ours)]).unwrap_or_default();
        row(title, [seconds(ours), time, share]);
    };
    print(&format!("all files, warm ({})", speed(size, times[0])), times[0], times.get(1).copied());
    print("all files, our cache empty at first", first_pass, times.get(1).copied());
    print(&format!("one file of {}, in a new process", bytes(file.text.len())), first, their_cold);
    print("the same, with loading the grammar", load + first, their_cold);
    let share = |count: u64| 100.0 * count as f64 / tokens as f64;
    note(&format!(
        "{} files, {}, {tokens} tokens: {:.1}% are scouted, and {:.1}% taken on the graph. Peak \
         memory, with the grammar and the largest tree: {}. Medians of {ROUNDS} rounds, and of \
         {PROCESSES} processes.",
        files.len(),
        bytes(size),
        share(scouted),
        share(on_graph),
        bytes(peak.peak),
    ));
}

pub fn java() {
    for real in [JAVA8, JAVA] {
        let (mut entry, mut tree_sitter) = (real.load(), TreeSitter::default());
        let files = real.sentences(&mut entry);
        // The two trees have different shapes, so they are compared by their statements.
        for Program { path, text } in &files {
            let ends =
                entry.tree(text).unwrap().root().tokens().filter(|it| it.text() == ";").count();
            assert_eq!(ends, tree_sitter.count(text, ";"), "{}", path.display());
        }
        let their_cold = cold(TREE_SITTER, of_median_length(&files)).iter().sum();
        let theirs = (parse_all(&files, |text| tree_sitter.parse(text)), their_cold);
        report(&real, entry, &files, "tree-sitter-java", Some(theirs));
    }
}

pub fn sql() {
    let mut entry = POSTGRESQL.load();
    let files = POSTGRESQL.sentences(&mut entry);
    let Some(jar) = std::env::var_os("PWD_ANTLR_JAR").map(PathBuf::from) else {
        return report(&POSTGRESQL, entry, &files, "`PWD_ANTLR_JAR` is not set", None);
    };
    let folder = scratch("antlr");
    antlr::build(&jar, POSTGRESQL.path().parent().unwrap(), &folder);
    let one = [of_median_length(&files).path.clone()];
    let first = || time(|| Jvm::start(&jar, &folder, &one).parse_all()).as_secs_f64();
    let their_cold = median(&Vec::from_iter((0..PROCESSES.get()).map(|_| first())));
    let mut jvm =
        Jvm::start(&jar, &folder, &Vec::from_iter(files.iter().map(|it| it.path.clone())));
    (0..JVM_WARM_UP.get()).for_each(|_| assert_eq!(jvm.parse_all(), 0, "ANTLR's syntax errors"));
    let theirs = (Runner::new(|| jvm.parse_all()), their_cold);
    report(&POSTGRESQL, entry, &files, "ANTLR on the JVM", Some(theirs));
}
