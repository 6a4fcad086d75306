//! On random grammars, all that a forest says agrees with itself, and with `tree`.

use crate::drawings::labels;
use pwd_parser::{Entry, ErrorKind, Grammar};

struct Random(u64);

impl Random {
    fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        items[self.below(items.len())]
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn item(&mut self) -> String {
        let atoms = ["s", "s", "t", "'a'", "'a'", "'b'", "\"ab\"", "r\"a+\"", "('a' | t 'b')"];
        let suffixes = ["", "", "", "", "", "", "", "?", "*", "+", "[1..=2]", "[2..]", " !'b'"];
        self.pick(&atoms).to_owned() + self.pick(&suffixes)
    }

    fn rule(&mut self, name: &str) -> String {
        let mut rule = format!("{name} = {}", self.pick(&["'a'", "'b'", "'a'", "\"\""]));
        for _ in 0..=self.below(3) {
            rule += self.pick(&[" |", " |", " |", " >", " > #[left]", " | #[prefer]"]);
            (0..=self.below(3)).for_each(|_| rule += &format!(" {}", self.item()));
        }
        rule + ";\n"
    }
}

/// Says whether `text` is ambiguous.
fn check(entry: &mut Entry, text: &str) -> bool {
    let Ok(forest) = entry.clone().forest(text) else {
        assert!(entry.recognize(text).is_err());
        return false;
    };
    let (count, trees) = (forest.count(), forest.trees().take(20).collect::<Vec<_>>());
    assert!(count == trees.len() || (count > 20 && trees.len() == 20));
    assert!(count > 20 || trees.contains(&forest.sample(1)));
    assert!(!labels(&forest.to_dot()).is_empty());
    match entry.tree(text) {
        Ok(tree) => assert_eq!(trees, [tree]),
        Err(error) => assert!(error.kind() == ErrorKind::Ambiguous && count > 1, "{error}"),
    }
    count > 1
}

#[test]
fn forests_agree_with_themselves_and_with_tree() {
    let (mut random, mut ambiguous) = (Random(1), 0);
    for _ in 0..250 {
        let skip = random.pick(&["", "skip = \" \";"]);
        let source = [skip.to_owned(), random.rule("s"), random.rule("t")].concat();
        let Ok(grammar) = Grammar::from_text(&source) else { continue };
        for text in ["", "a", "aa", "ab", "ba", "aaa", "aba", "abab", "a a b a"] {
            // Shown only if the check fails.
            println!("{source}on {text:?}");
            ambiguous += usize::from(check(&mut grammar.start(), text));
        }
    }
    assert!(ambiguous > 200, "only {ambiguous} inputs were ambiguous");
}
