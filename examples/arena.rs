//! A tree in an arena, through a parameter of the grammar's header.
//!
//! `cargo run --example arena -- "(a | !b) & (b | c)"` lists the ways to make a formula true.

use bumpalo::Bump;
use std::process::ExitCode;

/// Nodes are plain references, so a subtree can be shared, and all are freed at once.
#[derive(Clone, Copy, Debug)]
enum Formula<'a> {
    Variable(usize),
    Not(&'a Formula<'a>),
    And(&'a Formula<'a>, &'a Formula<'a>),
    Or(&'a Formula<'a>, &'a Formula<'a>),
}

use Formula::{And, Not, Or, Variable};

const MOST_VARIABLES: usize = 12;

pwd_parser::grammar! {
    grammar Logic<'a>(arena: &'a Bump, names: &mut Vec<String>);

    skip = r"\s+";
    token variable: usize = r"[a-z]+" { number(names, text)? };

    pub formula: &'a Formula<'a> =
        | index:variable { arena.alloc(Variable(index)) }
        | "(" formula ")"
        > "!" a:formula { arena.alloc(Not(a)) }
        > #[left] a:formula "&" b:formula { arena.alloc(And(a, b)) }
        > #[left] a:formula "|" b:formula { arena.alloc(Or(a, b)) }
        > #[right] a:formula "->" b:formula { arena.alloc(Or(arena.alloc(Not(a)), b)) };
}

/// The number of the variable `name`, which is given one if it is new.
fn number(names: &mut Vec<String>, name: &str) -> Result<usize, String> {
    if let Some(index) = names.iter().position(|known| known == name) {
        return Ok(index);
    }
    if names.len() == MOST_VARIABLES {
        return Err(format!("a formula may have at most {MOST_VARIABLES} variables"));
    }
    names.push(name.to_owned());
    Ok(names.len() - 1)
}

impl Formula<'_> {
    /// Bit `i` of `values` is the value of variable `i`.
    fn holds(self, values: u32) -> bool {
        match self {
            Variable(index) => values >> index & 1 == 1,
            Not(a) => !a.holds(values),
            And(a, b) => a.holds(values) && b.holds(values),
            Or(a, b) => a.holds(values) || b.holds(values),
        }
    }
}

fn main() -> ExitCode {
    let text =
        std::env::args().nth(1).unwrap_or_else(|| "(rain -> wet) & (rain | sun) & !wet".into());
    let (arena, mut names) = (Bump::new(), Vec::new());
    let formula = match Logic::formula(&arena, &mut names).parse(&text) {
        Ok(formula) => formula,
        Err(error) => {
            eprintln!("{}", error.render("formula", &text));
            return ExitCode::FAILURE;
        }
    };
    println!("{text}\nis {formula:?}\nand holds when:");
    for values in (0..1 << names.len()).filter(|&values| formula.holds(values)) {
        let literal = |(index, name)| {
            format!("{}{name}", if Variable(index).holds(values) { "" } else { "!" })
        };
        println!("  {}", names.iter().enumerate().map(literal).collect::<Vec<_>>().join(" & "));
    }
    ExitCode::SUCCESS
}

#[test]
fn implication_is_loosest_and_names_are_numbered_in_order() {
    let (arena, mut names) = (Bump::new(), Vec::new());
    let formula = Logic::formula(&arena, &mut names).parse("b & a -> !b").unwrap();
    assert_eq!(names, ["b", "a"]);
    assert_eq!([0, 1, 2, 3].map(|values| formula.holds(values)), [true, true, true, false]);
}
