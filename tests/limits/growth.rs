//! How steps and memory grow with the input, on the grammars that the benchmarks time.

#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../../benches/ours/src/growth.rs"]
mod shapes;

use crate::counting::with_peak;
use shapes::{Call, SHAPES, Shape};

/// The steps on the graph and the peak of the heap, on a new thread so that no buffer is warm.
fn cost(shape: &'static Shape, call: Call, tokens: usize) -> [f64; 2] {
    let measure = move || {
        let text = (shape.text)(tokens);
        (shape.run)(call, &(shape.text)(36));
        let ((), peak) = with_peak(|| (shape.run)(call, &text));
        [(shape.graph_steps)() as f64, peak as f64]
    };
    std::thread::spawn(measure).join().unwrap()
}

fn is_cubic(shape: &Shape) -> bool {
    ["pairs", "triples"].contains(&shape.name)
}

/// The steps of recovery are counted in `tests/errors`.
#[test]
fn unambiguous_shapes_are_linear() {
    for shape in SHAPES.iter().filter(|shape| !is_cubic(shape)) {
        for &call in shape.calls.iter().filter(|&&call| call != Call::Recover) {
            // Recognition leaves a fork of over 2,048 tokens to the graph, where each takes more steps.
            let sizes = if call == Call::Recognize { [4000, 32_000] } else { [1000, 8000] };
            let [small, large] = sizes.map(|tokens| cost(shape, call, tokens));
            let name = format!("{}/{}: {small:?} to {large:?}", shape.name, call.name());
            assert!(large[0] <= 8.5 * small[0] + 100.0, "steps of {name}");
            assert!(large[1] <= 12.0 * small[1] + 20_000.0, "memory of {name}");
            assert!(call != Call::Count || small[0] >= 1000.0, "no steps were counted in {name}");
        }
    }
}

#[test]
fn the_most_ambiguous_shapes_are_cubic() {
    for shape in SHAPES.iter().filter(|shape| is_cubic(shape)) {
        for &call in shape.calls {
            let [small, large] = [40, 80].map(|tokens| cost(shape, call, tokens)[0]);
            let ratio = large / small;
            assert!((4.0..9.0).contains(&ratio), "{}/{}: {ratio}", shape.name, call.name());
        }
    }
}

#[test]
fn recognize_keeps_no_forest() {
    let (fork, _) = shapes::find("long-fork/recognize").unwrap();
    let [short, long] = [4000, 32_000].map(|tokens| cost(fork, Call::Recognize, tokens));
    assert!(long[0] > 32_000.0 && long[1] <= short[1], "{short:?} to {long:?}");

    let (pairs, _) = shapes::find("pairs/recognize").unwrap();
    let [bare, forest] = [Call::Recognize, Call::Count].map(|call| cost(pairs, call, 150)[1]);
    assert!(bare * 10.0 < forest, "{bare} against {forest}");
}
