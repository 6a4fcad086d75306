//! The scanners that the macro emits, against the table lexer that a loaded grammar uses, and against
//! a naive reading of the lexer's rules.

#![cfg(feature = "load")]
#![forbid(unsafe_code)]
#![deny(clippy::pedantic)]

mod grammars;
mod naive;

/// Seeded texts made of `pieces`, some of them repeated, so that runs cross the blocks of a scan.
fn texts<'a>(pieces: &'a [&str], count: usize) -> impl Iterator<Item = String> + 'a {
    let mut random = fastrand::Rng::with_seed(1);
    let mut below = move |bound: usize| random.usize(..bound);
    (0..count).map(move |_| {
        let length = below(12);
        let mut piece =
            |_| pieces[below(pieces.len())].repeat(if below(12) == 0 { below(40) } else { 1 });
        (0..length).map(&mut piece).collect()
    })
}
