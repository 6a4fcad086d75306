//! Finds the end of a run in eight bytes at once, with the arithmetic of any processor.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const TOPS: u64 = ONES << 7;

/// The offset of the first byte that is outside `ranges` or, unless `WITHIN`, inside them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_end<const N: usize, const WITHIN: bool>(
    block: &[u8; 8],
    ranges: &[(u8, u8); N],
) -> Option<usize> {
    let block = u64::from_le_bytes(*block);
    // With the top bits clear, no sum below carries into the next byte.
    let low = block & !TOPS;
    let mut inside = 0;
    for &(first, last) in ranges {
        let from_first = low + ONES * u64::from(0x80 - first);
        let past_last = low + ONES * u64::from(0x7F - last);
        inside |= from_first & !past_last;
    }
    inside &= !block;
    let ends = TOPS & if WITHIN { !inside } else { inside };
    if ends == 0 { None } else { Some(ends.trailing_zeros() as usize / 8) }
}
