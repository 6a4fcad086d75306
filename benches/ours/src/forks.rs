//! Small grammars that fork once in each statement, and one like them that never does.

use pwd_parser::{Entry, Grammar};

/// How often a statement is repeated.
const REPEATS: usize = 20_000;

pub struct Fork {
    pub name: &'static str,
    /// All but the rules `a` and `b`, which are both the name token `n`.
    pub rules: &'static str,
    pub statement: &'static str,
}

/// The first is the yardstick.
pub const FORKS: &[Fork] = &[
    Fork { name: "none", rules: r#"s = (a "(" n ")" ";")*;"#, statement: "f ( x ) ; " },
    Fork {
        name: "short",
        rules: r#"s = (a "(" n ")" ";" | b "(" "!" ")" ";")*;"#,
        statement: "f ( x ) ; ",
    },
    Fork {
        name: "follow",
        rules: r#"s = (l ";" | "!" l n "!")*; l = n l | n;"#,
        statement: "a b c d ; ",
    },
    Fork {
        name: "path",
        rules: r#"s = (a ++ "." "=" n ";" | b ++ "." "(" ")" ";")*;"#,
        statement: "a . b . c . d ( ) ; ",
    },
    Fork {
        name: "nested",
        rules: r#"s = (a e "!" | b e ";")*; e = n | "(" e* ")";"#,
        statement: "f ( a ( b c ) d ) ; ",
    },
];

impl Fork {
    pub fn entry(&self) -> Entry {
        let text = format!(r#"skip = " "; token n = r"[a-z]+"; {} a = n; b = n;"#, self.rules);
        Grammar::from_text(&text).unwrap().start()
    }

    pub fn text(&self) -> String {
        self.statement.repeat(REPEATS)
    }

    pub fn token_count(&self) -> usize {
        self.statement.split_whitespace().count() * REPEATS
    }
}
