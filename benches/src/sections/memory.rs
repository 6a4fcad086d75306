//! How much a deterministic typed parse needs beyond its result.

use ours::Arith;
use ours::json::JsonParser;
use peers::TYPED;
use workloads::heap::{Usage, measure};
use workloads::{arith, corpus};

use crate::report::{bytes, header, note, row};

fn print(title: &str, ours: Usage, theirs: Option<Usage>) {
    let theirs = theirs.map_or(String::new(), |usage| bytes(usage.peak));
    row(title, [bytes(ours.result), bytes(ours.peak), bytes(ours.peak - ours.result), theirs]);
}

pub fn run() {
    let peer = &TYPED[0];
    header(&[
        "Input",
        "Our result",
        "Our peak",
        "Beyond the result",
        &format!("Peak of {}", peer.name),
    ]);
    for name in corpus::LARGE_JSON {
        let text = corpus::large_json(name);
        let ours = measure(|| JsonParser::value().parse(&text).unwrap());
        print(name, ours, Some(measure(|| (peer.json)(&text).unwrap())));
    }
    let text = arith::text();
    let ours = measure(|| Arith::program().parse(&text).unwrap());
    print("arithmetic", ours, Some(measure(|| (peer.arith)(&text))));

    let programs = corpus::lua_programs();
    let parse_all =
        || programs.iter().map(|it| ours::lua::parse(&it.text).unwrap()).collect::<Vec<_>>();
    print("the Lua corpus", measure(parse_all), None);
    note("Bytes asked of the allocator, on a new thread, so our memo tables count.");
}
