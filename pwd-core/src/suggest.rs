//! Finds the name that a misspelt one was meant to be.

use alloc::vec::Vec;

/// Longer names are compared only without regard to case, since the distance is quadratic.
const LONGEST_COMPARED: usize = 64;

/// The candidate closest to `name`, if one is close enough to be a slip. The first wins a tie.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted = folded(name);
    let allowed = if wanted.len() > LONGEST_COMPARED { 0 } else { (wanted.len() + 1) / 3 };
    let scored = candidates.into_iter().filter(|other| *other != name).filter_map(|other| {
        let letters = folded(other);
        if letters == wanted {
            return Some((0, other));
        }
        if allowed == 0 || letters.len().abs_diff(wanted.len()) > allowed {
            return None;
        }
        Some((distance(&wanted, &letters), other)).filter(|(edits, _)| *edits <= allowed)
    });
    scored.min_by_key(|(edits, _)| *edits).map(|(_, other)| other)
}

fn folded(name: &str) -> Vec<char> {
    name.chars().flat_map(char::to_lowercase).collect()
}

/// The fewest insertions, deletions, replacements and swaps of neighbours from `a` to `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut previous: Vec<usize> = (0..=b.len()).collect();
    let mut earlier = previous.clone();
    let mut row = previous.clone();
    for i in 0..a.len() {
        row[0] = i + 1;
        for j in 0..b.len() {
            let replaced = previous[j] + usize::from(a[i] != b[j]);
            row[j + 1] = replaced.min(previous[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(earlier[j - 1] + 1);
            }
        }
        core::mem::swap(&mut earlier, &mut previous);
        core::mem::swap(&mut previous, &mut row);
    }
    previous[b.len()]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn slips_are_mended_and_strangers_are_not() {
        let names = ["expr", "Statement", "number", "a"];
        assert_eq!(nearest("exrp", names), Some("expr"));
        assert_eq!(nearest("statement", names), Some("Statement"));
        assert_eq!(nearest("numbers", names), Some("number"));
        assert_eq!(nearest("block", names), None);
        assert_eq!(nearest("b", names), None);
    }
}
