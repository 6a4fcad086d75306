//! Time and memory at two lengths of input. Each row has a process of its own, with a time limit.

use ours::growth::{self, SHAPES};
use workloads::heap;
use workloads::timing::{Runner, race};

use crate::child;
use crate::report::{bytes, header, note, ratio, row, seconds};
use crate::rounds::Rounds;

const ROUNDS: Rounds = Rounds(5);

/// For a row such as `leo/parse`: its two times, then its two peaks.
pub fn measure(name: &str) -> Vec<f64> {
    let (shape, call) = growth::find(name).expect("no such row");
    let texts = shape.sizes.map(shape.text);
    let runs = texts.each_ref().map(|text| move || (shape.run)(call, text));
    let mut figures = race(&mut runs.map(Runner::new), ROUNDS.get());
    figures.extend(runs.map(|run| heap::measure(run).peak as f64));
    figures
}

fn cells([short_time, long_time, short_peak, long_peak]: [f64; 4]) -> [String; 6] {
    [
        seconds(short_time),
        seconds(long_time),
        ratio(long_time / short_time),
        bytes(short_peak as usize),
        bytes(long_peak as usize),
        ratio(long_peak / short_peak),
    ]
}

pub fn run() {
    for shapes in SHAPES.chunk_by(|a, b| a.sizes == b.sizes) {
        let [short, long] = shapes[0].sizes;
        let [time, peak] = ["Time", "Peak"].map(|what| format!("{what}, {short} tokens"));
        let longer = long.to_string();
        header(&["Grammar", "Call", &time, &longer, "Growth", &peak, &longer, "Growth"]);
        for shape in shapes {
            for call in shape.calls {
                let job = format!("{}/{}", shape.name, call.name());
                let cells = child::run(&job).map_or_else(|why| vec![why], |it| cells(it).into());
                row(shape.description, [format!("`{job}`")].into_iter().chain(cells));
            }
        }
        let factor = long / short;
        note(&format!(
            "Linear growth is {factor} ×, and cubic {} ×. `count` is `forest`, then `count`. \
             Medians of {ROUNDS} rounds.",
            factor.pow(3)
        ));
    }
}
