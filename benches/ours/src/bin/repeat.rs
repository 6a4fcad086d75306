//! Runs one of our workloads over and over, for a profiler. It links no peer.

use std::hint::black_box;
use std::process::ExitCode;

use ours::json::JsonParser;
use ours::{Arith, Calc, Sums, forks, growth, lua, python, real};
use pwd_parser::Entry;
use workloads::timing::{median, time};
use workloads::{SMALL_SUM, arith, corpus, installed};

const USAGE: &str = "\
usage: repeat WORKLOAD [TIMES]

  canada, citm_catalog, twitter   JSON to a typed tree; or as FILE/recognize, FILE/tree,
                                  FILE/loaded (to a `Tree`) or FILE/abnf (recognised, no lexer)
  arith, lua, python              to a typed tree
  lua/short                       one file of 100 lines; with TIMES 1, the first parse alone
  toml                            recognised, with no lexer
  sums                            the forest of 200 operands
  small                           20 bytes through the calculator, 10,000 times
  fork/NAME                       a small grammar that forks: none, short, follow, path, nested
  java8, java, postgresql         real files to a `Tree`; as NAME/N, only every Nth file
  SHAPE/CALL                      the smaller size of a row of the growth table, as in leo/parse";

type Work = Box<dyn FnMut()>;

fn on<T>(text: String, mut work: impl FnMut(&str) -> T + 'static) -> Work {
    Box::new(move || drop(black_box(work(black_box(&text)))))
}

fn recognize(mut entry: Entry, text: String) -> Work {
    on(text, move |text| entry.recognize(text).unwrap())
}

fn parse_lua(text: &str) {
    black_box(lua::parse(text).unwrap());
}

fn json_workload(name: &str) -> Option<Work> {
    let (file, call) = name.split_once('/').unwrap_or((name, "parse"));
    let text = corpus::LARGE_JSON.contains(&file).then(|| corpus::large_json(file))?;
    Some(match call {
        "parse" => on(text, |text| drop(black_box(JsonParser::value().parse(text).unwrap()))),
        "recognize" => on(text, |text| JsonParser::value().recognize(text).unwrap()),
        "tree" => on(text, |text| drop(black_box(JsonParser::value().tree(text).unwrap()))),
        "loaded" => {
            let mut entry = ours::load_json();
            on(text, move |text| drop(black_box(entry.tree(text).unwrap())))
        }
        "abnf" => recognize(ours::load_json_abnf(), text),
        _ => return None,
    })
}

fn growth_workload(name: &str) -> Option<Work> {
    let (shape, call) = growth::find(name)?;
    Some(on((shape.text)(shape.sizes[0]), move |text| (shape.run)(call, text)))
}

fn fork_workload(name: &str) -> Option<Work> {
    let fork = forks::FORKS.iter().find(|it| Some(it.name) == name.strip_prefix("fork/"))?;
    let mut entry = fork.entry();
    Some(on(fork.text(), move |text| entry.tree(text).unwrap()))
}

fn real_workload(name: &str) -> Option<Work> {
    let (name, stride) = name.split_once('/').unwrap_or((name, "1"));
    let (real, stride) = (real::find(name)?, stride.parse().ok().filter(|&it| it > 0)?);
    let (mut entry, mut files) =
        (real.load(), Vec::from_iter((real.files)().into_iter().step_by(stride)));
    Some(Box::new(move || files.retain(|file| black_box(entry.tree(&file.text)).is_ok())))
}

fn workload(name: &str) -> Option<Work> {
    Some(match name {
        "arith" => on(arith::text(), |text| Arith::program().parse(text).unwrap()),
        "lua" => {
            let programs = corpus::lua_programs();
            Box::new(move || programs.iter().for_each(|program| parse_lua(&program.text)))
        }
        "python" => {
            let files = installed::python_library_without_tests();
            Box::new(move || files.iter().for_each(|it| _ = black_box(python::parse(&it.text))))
        }
        "lua/short" => on(corpus::short_lua_program().text, parse_lua),
        "toml" => recognize(ours::load_toml_abnf(), corpus::large_toml()),
        "sums" => on(workloads::sums(200), |text| drop(Sums::sum().forest(text).unwrap())),
        "small" => on(SMALL_SUM.into(), |text| {
            (0..10_000).map(|_| Calc::expr().parse(black_box(text)).unwrap()).sum::<f64>()
        }),
        _ => {
            return [json_workload, growth_workload, fork_workload, real_workload]
                .iter()
                .find_map(|find| find(name));
        }
    })
}

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let work = arguments.next().and_then(|name| workload(&name));
    let times = arguments.next().map_or(Some(10_usize), |times| times.parse().ok());
    let (Some(mut work), Some(times @ 1..)) = (work, times) else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    let seconds: Vec<f64> = (0..times).map(|_| time(&mut work).as_secs_f64()).collect();
    let least = seconds.iter().copied().fold(f64::INFINITY, f64::min);
    println!("median {:.3} ms, least {:.3} ms, drop included", median(&seconds) * 1e3, least * 1e3);
    ExitCode::SUCCESS
}
