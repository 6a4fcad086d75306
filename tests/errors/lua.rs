//! How well real programs with one wrong token are repaired. To see the figures:
//!
//! ```text
//! PWD_CORPUS=DIRECTORY cargo test --test errors lua -- --ignored --nocapture
//! ```

use crate::corpus::lua_programs;
use crate::example::grammar::Lua;
use pwd_parser::Span;

/// What is done to a token, by whether it goes and whether another comes in front of it.
const DAMAGES: [(&str, bool, bool); 3] =
    [("deleted", true, false), ("inserted", false, true), ("replaced", true, true)];
/// How often each file gets each damage.
const ROUNDS: usize = 3;

#[derive(Default)]
struct Tally {
    broken: u32,
    finished: u32,
    single: u32,
}

impl Tally {
    fn count(&mut self, is_finished: bool, errors: usize) {
        self.broken += 1;
        self.finished += u32::from(is_finished);
        self.single += u32::from(errors == 1);
    }

    fn percentages(&self) -> [f64; 2] {
        [self.finished, self.single].map(|it| 100.0 * f64::from(it) / f64::from(self.broken))
    }
}

#[test]
#[ignore = "needs the corpus"]
fn one_wrong_token_is_nearly_always_one_error() {
    let mut random = fastrand::Rng::with_seed(2024);
    let mut chunk = Lua::chunk();
    let mut tallies: [Tally; 4] = Default::default();
    for program in lua_programs() {
        let text = &program.text;
        let tokens: Vec<Span> =
            chunk.tree(text).unwrap().root().tokens().map(|it| it.span()).collect();
        for kind in (0..DAMAGES.len()).cycle().take(ROUNDS * DAMAGES.len()) {
            let (name, goes, comes) = DAMAGES[kind];
            let [place, other] =
                [(); 2].map(|()| tokens[random.u32(..tokens.len() as u32) as usize]);
            let new = if comes { &text[other.range()] } else { "" };
            let rest = &text[if goes { place.end } else { place.start }..];
            let damaged = format!("{} {new} {rest}", &text[..place.start]);

            let (value, errors) = chunk.recover(&damaged);
            if errors.is_empty() {
                continue;
            }
            if value.is_none() || errors.len() > 1 {
                println!("{}: a token {name} at byte {}", program.path.display(), place.start);
                errors.iter().for_each(|error| println!("    {error}"));
            }
            [kind, 3].into_iter().for_each(|it| tallies[it].count(value.is_some(), errors.len()));
        }
    }
    for (name, tally) in DAMAGES.map(|it| it.0).into_iter().chain(["all"]).zip(&tallies) {
        let [finished, single] = tally.percentages();
        println!(
            "{name}: {} broken, {finished:.1}% to the end, {single:.1}% with one error",
            tally.broken
        );
    }
    let [finished, single] = tallies[3].percentages();
    assert!(finished >= 98.0 && single >= 90.0);
}
