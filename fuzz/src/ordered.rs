//! Holds the reading by order to the other calls.

use crate::calls::{MAX_MEMORY, check_shape, failure, settled};
use crate::{LONGEST_INPUT, SEPARATOR};
use pwd_parser::Grammar;

/// The chosen tree is looked for in a forest with no more trees than this.
const MOST_LISTED: usize = 200;

/// Loads the grammar in `file`, and if it is good, parses the input after it by order.
pub fn read(file: &str) {
    let (source, input) = file.split_once(SEPARATOR).unwrap_or((file, ""));
    if let Ok(grammar) = Grammar::from_text(source) {
        check(&grammar, &input.chars().take(LONGEST_INPUT).collect::<String>());
    }
}

fn check(grammar: &Grammar, text: &str) -> Option<()> {
    let plain = grammar.start().max_memory(MAX_MEMORY);
    let verdict = settled(plain.clone().recognize(text), text)?;
    let mut entry = plain.clone().ordered();
    let chosen = settled(entry.tree(text), text)?;
    assert_eq!(failure(&chosen), failure(&verdict), "the language has changed");
    let chosen = chosen.ok()?;
    check_shape(&chosen, text);

    let forgetful = settled(entry.clone().max_cache(0).tree(text), text)?;
    assert_eq!(forgetful.ok().as_ref(), Some(&chosen), "with no cache");
    let (recovered, errors) = entry.recover_tree(text);
    match errors.into_iter().next() {
        None => assert_eq!(recovered, chosen, "`recover_tree` against `tree`"),
        Some(error) => assert!(settled::<()>(Err(error), text).is_none(), "an error in a sentence"),
    }

    let forest = settled(plain.forest(text), text)?.expect("a forest of a sentence");
    let ordered_forest = settled(entry.forest(text), text)?.expect("a forest of a sentence");
    assert_eq!(ordered_forest.count().to_string(), forest.count().to_string());
    if forest.count() <= MOST_LISTED {
        assert!(forest.trees().any(|tree| tree == chosen), "{chosen} is not in the forest");
    }
    Some(())
}

#[test]
fn each_seed_passes_every_check() {
    for seed in std::fs::read_dir("seeds/ordered").unwrap() {
        let file = std::fs::read_to_string(seed.unwrap().path()).unwrap();
        let (source, input) = file.split_once(SEPARATOR).unwrap();
        check(&Grammar::from_text(source).expect(source), input).expect(source);
    }
}
