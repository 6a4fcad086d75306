//! Shows what compaction does for the textbook algorithm: the size of a list's grammar, derived by
//! more and more items.
//!
//! Run it with `cargo run --example textbook`.

use pwd_parser::textbook::{Arena, Error};

const ITEMS: usize = 100;

/// The size of `list = "x" list | ""` after 0, 1, .. `ITEMS` items.
fn sizes(arena: &Arena<char>) -> Result<Vec<usize>, Error> {
    let list = arena.rule::<usize>();
    let longer = arena.literal('x').then(list).map(|(_, length)| length + 1);
    list.define(longer.or(arena.epsilon(0)));

    let mut rest = list;
    let mut sizes = vec![rest.size()?];
    for _ in 0..ITEMS {
        rest = rest.derive('x')?;
        sizes.push(rest.size()?);
    }
    assert_eq!(rest.parse_empty()?, [ITEMS]);
    Ok(sizes)
}

fn main() -> Result<(), Error> {
    let compacted = sizes(&Arena::new())?;
    let plain = sizes(&Arena::new().with_compaction(false))?;

    println!("Nodes in the derivative of  list = \"x\" list | \"\"\n");
    println!("items  with compaction  without");
    for items in [0, 1, 2, 5, 10, 20, 50, ITEMS] {
        println!("{items:>5}  {:>15}  {:>7}", compacted[items], plain[items]);
    }
    Ok(())
}
