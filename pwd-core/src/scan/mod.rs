//! What the scanners that the macro emits are made of.
//!
//! A scanner passes constants to these functions. They are inlined in optimised builds, so that
//! the constants fold, and left as calls in debug builds, which then compile faster.

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;
mod words;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable as block;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2 as block;

pub use words::Words;

/// What a scanner found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scanned {
    /// A token, perhaps with [`Scanned::CONTESTED`] added, or [`Scanned::UNSURE`].
    pub token: u32,
    pub start: usize,
    pub end: usize,
}

impl Scanned {
    /// Marks a token where another token or a `skip` may match too, at any length.
    pub const CONTESTED: u32 = 1 << 31;
    /// Leaves this token to the table. `end` is then how far the scanner had read.
    pub const UNSURE: u32 = u32::MAX;
}

/// Stands for the end of the text, since UTF-8 never has this byte.
pub const END_OF_TEXT: u8 = 0xFF;

/// The byte at `at`, or [`END_OF_TEXT`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn byte(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { END_OF_TEXT }
}

/// Whether `literal` stands at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has<const N: usize>(bytes: &[u8], at: usize, literal: &[u8; N]) -> bool {
    chunk(bytes, at) == Some(literal)
}

/// The end of the run of bytes from `at` on that are in `ranges`, which are inclusive and ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_within<const N: usize>(bytes: &[u8], at: usize, ranges: &[(u8, u8); N]) -> usize {
    run::<N, true>(bytes, at, ranges)
}

/// As [`run_within`], for bytes that are in none of `ranges`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_outside<const N: usize>(bytes: &[u8], at: usize, ranges: &[(u8, u8); N]) -> usize {
    run::<N, false>(bytes, at, ranges)
}

/// The end of the run of bytes from `at` on whose entry in `table` is not zero.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_in_table(bytes: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while at < bytes.len() && table[bytes[at] as usize] != 0 {
        at += 1;
    }
    at
}

/// A block at a time, so that the length of a short run costs no mispredicted branch. Against
/// a loop over bytes for digits and names, whole parses gain 5% on numbers and 3% on Lua.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run<const N: usize, const WITHIN: bool>(
    bytes: &[u8],
    mut at: usize,
    ranges: &[(u8, u8); N],
) -> usize {
    while let Some(block) = chunk(bytes, at) {
        if let Some(length) = block::run_end::<N, WITHIN>(block, ranges) {
            return at + length;
        }
        at += block.len();
    }
    last_run(bytes, at, ranges, WITHIN)
}

/// For the last few bytes of a text.
#[cold]
fn last_run(bytes: &[u8], mut at: usize, ranges: &[(u8, u8)], within: bool) -> usize {
    let is_within = |byte: u8| ranges.iter().any(|&(first, last)| (first..=last).contains(&byte));
    while at < bytes.len() && is_within(bytes[at]) == within {
        at += 1;
    }
    at
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn chunk<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..at.wrapping_add(N))?.first_chunk()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees<const N: usize, const WITHIN: bool>(ranges: &[(u8, u8); N], filler: u8) {
        for byte in 0..=u8::MAX {
            for place in 0..40 {
                let mut text = [filler; 40];
                text[place] = byte;
                let end = last_run(&text, 0, ranges, WITHIN);
                assert_eq!(run::<N, WITHIN>(&text, 0, ranges), end);
                let in_block = portable::run_end::<N, WITHIN>(text.first_chunk().unwrap(), ranges);
                assert_eq!(in_block, (end < 8).then_some(end));
            }
        }
    }

    #[test]
    fn blocks_agree_with_single_bytes() {
        agrees::<3, true>(&[(b'0', b'9'), (b'_', b'_'), (b'a', 0x7F)], b'a');
        agrees::<1, true>(&[(0, 0x7F)], 0);
        agrees::<2, false>(&[(0, 0x1F), (b'"', b'"')], 0xC3);
        agrees::<0, false>(&[], b'x');
    }
}
