//! Text in Graphviz's dot language.

use core::fmt::{self, Write};

/// Displays its text as a quoted label that shows just that text, line by line.
#[derive(Clone, Copy, Debug)]
pub struct Label<'a>(pub &'a str);

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '\n' => f.write_str("\\n"),
                '"' | '\\' => write!(f, "\\{character}"),
                '&' => f.write_str("&amp;"),
                _ if character.is_control() => f.write_char(' '),
                _ => f.write_char(character),
            }?;
        }
        f.write_char('"')
    }
}
