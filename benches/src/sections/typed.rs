//! Text to a typed tree: three JSON files and arithmetic.

use ours::Arith;
use ours::json::JsonParser;
use peers::{Peer, TYPED};
use workloads::timing::{Runner, geometric_mean, race};
use workloads::{arith, corpus};

use super::OURS;
use crate::report::{header, note, ratio, row, speed};
use crate::rounds::Rounds;

const ROUNDS: Rounds = Rounds(31);

const US: Peer = Peer {
    name: OURS,
    is_rival: false,
    json: |text| JsonParser::value().parse(text).map_err(|error| error.to_string()),
    arith: |text| Arith::program().parse(text).unwrap(),
};

/// The median times on one input: the peers' in their order, then ours.
struct Column {
    bytes: usize,
    times: Vec<f64>,
}

impl Column {
    fn measure<'a, T: PartialEq>(text: &'a str, parse: fn(&Peer, &'a str) -> T) -> Self {
        let tree = parse(&US, text);
        for peer in TYPED {
            assert!(parse(peer, text) == tree, "{} gives another tree", peer.name);
        }
        drop(tree);
        let mut runners: Vec<_> =
            all().map(|peer| Runner::new(move || parse(peer, text))).collect();
        Column { bytes: text.len(), times: race(&mut runners, ROUNDS.get()) }
    }

    fn ours(&self) -> f64 {
        self.times[TYPED.len()]
    }

    fn best_rival(&self) -> f64 {
        let rivals = TYPED.iter().zip(&self.times).filter(|(peer, _)| peer.is_rival);
        rivals.map(|(_, &time)| time).fold(f64::INFINITY, f64::min)
    }
}

fn all() -> impl Iterator<Item = &'static Peer> {
    TYPED.iter().chain([&US])
}

/// No parser gains by checking less. The long cases are left out: they overflow the peers' stacks.
fn check_conformance() {
    for case in corpus::json_cases().iter().filter(|case| case.text.len() < 1000) {
        for peer in all() {
            let accepts = (peer.json)(&case.text).is_ok();
            assert_eq!(accepts, case.is_sentence, "{} on {}", peer.name, case.name);
        }
    }
}

fn ratios(title: &str, columns: &[Column], of: impl Fn(&Column) -> f64) {
    let ratios: Vec<f64> = columns.iter().map(of).collect();
    row(title, ratios.iter().copied().chain([geometric_mean(&ratios)]).map(ratio));
}

pub fn run() {
    check_conformance();
    let json =
        |name| Column::measure(&corpus::large_json(name), |peer, text| (peer.json)(text).unwrap());
    let mut columns = Vec::from(corpus::LARGE_JSON.map(json));
    columns.push(Column::measure(&arith::text(), |peer, text| (peer.arith)(text)));

    header(&[&["Speed"], &corpus::LARGE_JSON[..], &["arithmetic", "geometric mean"]].concat());
    for (index, peer) in all().enumerate() {
        ratios(peer.name, &columns, |column| column.times[0] / column.times[index]);
    }
    let title = "pwd-parser, against the best of lalrpop, peg, pest and chumsky";
    ratios(title, &columns, |column| column.best_rival() / column.ours());
    let speeds = columns.iter().map(|column| speed(column.bytes, column.ours()));
    row("pwd-parser, absolute", speeds.chain([String::new()]));
    note(&format!("Multiples of the speed of {}; medians of {ROUNDS} rounds.", TYPED[0].name));
}
