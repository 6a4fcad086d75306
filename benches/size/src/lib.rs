//! What each calculator is put through, so that each links its parser and its error messages.

use std::fmt::Display;
use std::hint::black_box;

/// Panics, which in WebAssembly is a trap, unless `evaluate` works.
pub fn exercise<E: Display>(evaluate: impl Fn(&'static str) -> Result<i64, E>) {
    let answer = |text| evaluate(black_box(text)).map_err(|error| error.to_string());
    assert!(answer("2 * (3 + 4) - 6 / -2") == Ok(17));
    // One parser begins that word with a capital.
    assert!(answer("2 * )").is_err_and(|message| message.contains("xpected")));
}

/// Our calculator, as `Calc`, with the given attributes on its header.
#[macro_export]
macro_rules! calculator {
    ($($attribute:tt)*) => {
        pwd_parser::grammar! {
            $($attribute)*
            grammar Calc;
            skip = r"[ \t\n]+";
            token number: i64 = r"[0-9]+" { text.parse()? };
            pub expr: i64 =
                | number
                | "(" expr ")"
                > "-" a:expr { -a }
                > #[left] a:expr "*" b:expr { a * b } | a:expr "/" b:expr { a / b }
                > #[left] a:expr "+" b:expr { a + b } | a:expr "-" b:expr { a - b };
        }
    };
}
