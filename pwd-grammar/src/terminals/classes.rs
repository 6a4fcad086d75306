//! The coarsest partition of all characters that splits none of the given sets.

use pwd_core::table::ClassId;
use std::ops::Range;

/// Code points as inclusive ranges, in rising order.
pub(super) type CharacterSet = Vec<(u32, u32)>;

const SURROGATES: Range<u32> = 0xD800..0xE000;
const CODE_POINTS: u32 = char::MAX as u32 + 1;

pub(super) struct Partition {
    /// The first code point of each run, with its class. Classes are numbered as they first appear.
    pub runs: Vec<(u32, ClassId)>,
    pub class_count: u32,
    /// For each set, its classes in rising order.
    pub members: Vec<Vec<ClassId>>,
}

/// Cuts the code points into pieces at every edge of a set, and lets each set split the classes of
/// its pieces. The work is the number of pieces that each set covers, whatever their width.
pub(super) fn partition(sets: &[CharacterSet]) -> Partition {
    let mut starts = vec![0];
    for &(first, last) in sets.iter().flatten() {
        starts.extend([first, after(last)]);
    }
    starts.sort_unstable();
    starts.dedup();
    starts.retain(|&start| start < CODE_POINTS);
    let covered: Vec<Vec<Range<usize>>> = sets.iter().map(|set| pieces(set, &starts)).collect();
    let (class_of, class_count) = renumber(&refine(starts.len(), &covered));

    let mut last_set = vec![usize::MAX; class_count as usize];
    let mut members = vec![Vec::new(); sets.len()];
    for (set, pieces) in covered.iter().enumerate() {
        for &class in pieces.iter().flat_map(|range| &class_of[range.clone()]) {
            if std::mem::replace(&mut last_set[class as usize], set) != set {
                members[set].push(class);
            }
        }
    }
    let mut runs: Vec<(u32, ClassId)> = starts.into_iter().zip(class_of).collect();
    runs.dedup_by_key(|run| run.1);
    Partition { runs, class_count, members }
}

/// The character after `last`. The surrogates stay with the character before them, so that every
/// class has a real member.
fn after(last: u32) -> u32 {
    if last + 1 == SURROGATES.start { SURROGATES.end } else { last + 1 }
}

fn pieces(set: &CharacterSet, starts: &[u32]) -> Vec<Range<usize>> {
    let index = |point: u32| starts.partition_point(|&start| start < point);
    set.iter().map(|&(first, last)| index(first)..index(after(last))).collect()
}

/// Gives two pieces the same number exactly if the same sets cover them.
fn refine(piece_count: usize, covered: &[Vec<Range<usize>>]) -> Vec<usize> {
    let mut class_of = vec![0; piece_count];
    // For each class: the last set that split it, and the class of its part inside that set.
    let mut splits = vec![(usize::MAX, 0)];
    for (set, pieces) in covered.iter().enumerate() {
        for range in pieces {
            for class in &mut class_of[range.clone()] {
                if splits[*class].0 != set {
                    splits[*class] = (set, splits.len());
                    splits.push((usize::MAX, 0));
                }
                *class = splits[*class].1;
            }
        }
    }
    class_of
}

/// Numbers the classes from 0 in the order in which they appear, and counts them.
fn renumber(sparse: &[usize]) -> (Vec<ClassId>, u32) {
    let mut numbers = vec![None; sparse.iter().max().map_or(0, |most| most + 1)];
    let mut count = 0;
    let number = |&class: &usize| {
        *numbers[class].get_or_insert_with(|| {
            count += 1;
            count - 1
        })
    };
    (sparse.iter().map(number).collect(), count)
}
