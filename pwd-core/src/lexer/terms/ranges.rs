//! Drops the members of a union that another covers with wider ranges, as `a{0,9}` covers `a{0,4}`.
//!
//! Without this, a derivative of `(a{1,1000}){1,1000}` has a member for each pair of counts.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{Node, Terms};

/// A member is compared with only this many of the widest, so that the work stays linear.
const WIDEST: usize = 8;

/// The ranges of counts that lie along a term's sequences.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ranges {
    /// A hash of the term without its counts.
    shape: u32,
    /// The sum of their widths, with none for `?`, `*` and `+`.
    width: u32,
}

impl Terms {
    /// Of a term whose operands' ranges are known.
    pub(super) fn measure(&self, term: u32) -> Ranges {
        let mix =
            |first: u32, second: u32| (first.rotate_left(13) ^ second).wrapping_mul(0x9e37_79b9);
        match self.node(term) {
            Node::Sequence { head, tail } => {
                let (head, tail) = (self.ranges[head as usize], self.ranges[tail as usize]);
                let width = head.width.saturating_add(tail.width);
                Ranges { shape: mix(head.shape, tail.shape), width }
            }
            Node::Repeat { body, min, max } if max.unwrap_or(min) > 1 => Ranges {
                shape: mix(1, body),
                width: max.unwrap_or(u32::MAX >> 8).saturating_sub(min),
            },
            _ => Ranges { shape: term, width: 0 },
        }
    }

    /// Those of the sorted `members` that are not covered, if any is.
    pub(super) fn without_covered(&self, members: &[u32]) -> Option<Vec<u32>> {
        let ranges = |term: u32| self.ranges[term as usize];
        members.iter().filter(|&&member| ranges(member).width > 0).nth(1)?;
        let mut by_shape = members.to_vec();
        by_shape.sort_by_key(|&member| (ranges(member).shape, Reverse(ranges(member).width)));
        let mut kept = Vec::with_capacity(members.len());
        for alike in
            by_shape.chunk_by(|&first, &second| ranges(first).shape == ranges(second).shape)
        {
            let first = kept.len();
            for &member in alike {
                if !kept[first..].iter().take(WIDEST).any(|&wider| self.covers(wider, member)) {
                    kept.push(member);
                }
            }
        }
        kept.sort_unstable();
        (kept.len() < members.len()).then_some(kept)
    }

    fn covers(&self, mut wide: u32, mut narrow: u32) -> bool {
        while wide != narrow {
            match (self.node(wide), self.node(narrow)) {
                (Node::Sequence { head, tail }, Node::Sequence { head: inner, tail: rest })
                    if self.covers(head, inner) =>
                {
                    (wide, narrow) = (tail, rest);
                }
                (
                    Node::Repeat { body, min, max },
                    Node::Repeat { body: same, min: low, max: high },
                ) => {
                    let reaches = max.is_none_or(|max| high.is_some_and(|high| high <= max));
                    return body == same && min <= low && reaches;
                }
                _ => return false,
            }
        }
        true
    }
}
