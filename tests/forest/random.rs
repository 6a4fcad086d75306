//! On random grammars, all that a forest says agrees with itself, and with `tree`.

use crate::drawings::labels;
use fastrand::Rng;
use pwd_parser::{Entry, ErrorKind, Grammar};

fn item(random: &mut Rng) -> String {
    let atoms = ["s", "s", "t", "'a'", "'a'", "'b'", "\"ab\"", "r\"a+\"", "('a' | t 'b')"];
    let suffixes = ["", "", "", "", "", "", "", "?", "*", "+", "[1..=2]", "[2..]", " !'b'"];
    random.choice(atoms).unwrap().to_owned() + random.choice(suffixes).unwrap()
}

fn rule(random: &mut Rng, name: &str) -> String {
    let mut rule = format!("{name} = {}", random.choice(["'a'", "'b'", "'a'", "\"\""]).unwrap());
    for _ in 0..=random.usize(..3) {
        rule += random.choice([" |", " |", " |", " >", " > #[left]", " | #[prefer]"]).unwrap();
        (0..=random.usize(..3)).for_each(|_| rule += &format!(" {}", item(random)));
    }
    rule + ";\n"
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
    let (mut random, mut ambiguous) = (Rng::with_seed(1), 0);
    for _ in 0..250 {
        let skip = random.choice(["", "skip = \" \";"]).unwrap();
        let source = [skip.to_owned(), rule(&mut random, "s"), rule(&mut random, "t")].concat();
        let Ok(grammar) = Grammar::from_text(&source) else { continue };
        for text in ["", "a", "aa", "ab", "ba", "aaa", "aba", "abab", "a a b a"] {
            // Shown only if the check fails.
            println!("{source}on {text:?}");
            ambiguous += usize::from(check(&mut grammar.start(), text));
        }
    }
    assert!(ambiguous > 200, "only {ambiguous} inputs were ambiguous");
}
