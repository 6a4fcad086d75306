//! The shared forest of `S = S + S | 1`, against gearley.

use ours::Sums;
use peers::gearley;
use workloads::timing::{Runner, race};
use workloads::{heap, sums};

use crate::report::{bytes, header, note, ratio, row, seconds};
use crate::rounds::Rounds;

const ROUNDS: Rounds = Rounds(11);

fn check() {
    // The 50th Catalan number. gearley has no way to count short of listing the trees.
    let count = Sums::sum().forest(&sums(51)).unwrap().count();
    assert_eq!(count.to_string(), "1978261657756160653623774456");
    for wrong in ["1+", "1++1", "11"] {
        assert!(Sums::sum().forest(wrong).is_err() && gearley::forest(wrong).is_none());
    }
}

pub fn run() {
    check();
    header(&["Operands", "Ours", "gearley", "Our speed", "Our peak", "gearley's", "Our memory"]);
    for operands in [50, 100, 200] {
        let text = sums(operands);
        let ours = || Sums::sum().forest(&text).unwrap();
        let theirs = || gearley::forest(&text).unwrap();
        let times = race(&mut [Runner::new(ours), Runner::new(theirs)], ROUNDS.get());
        let peaks = [heap::measure(ours).peak, heap::measure(theirs).peak];
        let speed = [seconds(times[0]), seconds(times[1]), ratio(times[1] / times[0])];
        let memory = [bytes(peaks[0]), bytes(peaks[1]), ratio(peaks[0] as f64 / peaks[1] as f64)];
        row(&operands.to_string(), speed.into_iter().chain(memory));
    }
    note(&format!("No tree is taken from either forest; medians of {ROUNDS} rounds."));
}
