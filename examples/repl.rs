//! A read-eval-print loop. A derivative tells an unfinished statement from a wrong one, and knows
//! what may come next: end a line with `?` to see that.
//!
//! ```text
//! cargo run --example repl
//! printf 'let x = (1 +\n2?\n2) * 7;\nprint x;\n' | cargo run --example repl
//! ```

use std::collections::HashMap;
use std::io::{self, IsTerminal, Write};

use pwd_parser::{Derivative, grammar};

grammar! {
    grammar Statements(variables: &mut HashMap<String, f64>);

    skip = r"\s+";
    #[label = "a number"]
    token number: f64 = r"[0-9]+(\.[0-9]+)?" { text.parse()? };
    #[label = "a name"]
    token name = r"[a-z]+" - keywords;

    pub program = statement+;

    statement =
        | "let" n:name "=" e:expr ";" { variables.insert(n.to_owned(), e); }
        | "print" e:expr ";" { println!("{e}"); };

    expr: f64 =
        | number
        | n:name { *variables.get(n).ok_or_else(|| format!("`{n}` has no value"))? }
        | "(" expr ")"
        > #[left] a:expr "*" b:expr { a * b }
        | a:expr "/" b:expr { a / b }
        > #[left] a:expr "+" b:expr { a + b }
        | a:expr "-" b:expr { a - b };
}

/// What is typed when there is no terminal and no input.
const SAMPLE: &str = "let x = (1 +\n2?\n) * 7;\n2) * 7;\npr?\nprint x;\n";

struct Session {
    variables: HashMap<String, f64>,
    /// The lines of an unfinished statement, and what is left of the language after them.
    lines: String,
    left: Derivative,
}

impl Session {
    fn new(mut variables: HashMap<String, f64>) -> Self {
        let left = Statements::program(&mut variables).derivative();
        Self { variables, lines: String::new(), left }
    }

    fn prompt(&self) -> &'static str {
        if self.lines.trim().is_empty() { ">>> " } else { "... " }
    }

    fn read(&mut self, line: &str) {
        let (typed, wants_help) =
            line.strip_suffix('?').map_or((line, false), |typed| (typed, true));
        let mut left = self.left.clone();
        let piece = if wants_help { typed.to_owned() } else { format!("{typed}\n") };
        let lines = format!("{}{piece}", self.lines);
        if let Err(error) = left.feed(&piece) {
            // Only the wrong line is dropped.
            print!("{}", error.render("<input>", &lines));
        } else if wants_help {
            println!("next: {}", left.expected().join(", "));
        } else if left.is_complete() {
            if let Err(error) = Statements::program(&mut self.variables).parse(&lines) {
                print!("{}", error.render("<input>", &lines));
            }
            *self = Self::new(std::mem::take(&mut self.variables));
        } else {
            (self.lines, self.left) = (lines, left);
        }
    }
}

fn main() -> io::Result<()> {
    let mut session = Session::new(HashMap::new());
    if io::stdin().is_terminal() {
        println!(
            "Type `let x = 1 + 2;` or `print x;`. End a line with `?` for what may come next."
        );
        let mut lines = io::stdin().lines();
        loop {
            print!("{}", session.prompt());
            io::stdout().flush()?;
            let Some(line) = lines.next() else { return Ok(()) };
            session.read(&line?);
        }
    }
    let piped = io::read_to_string(io::stdin())?;
    for line in if piped.is_empty() { SAMPLE } else { &piped }.lines() {
        println!("{}{line}", session.prompt());
        session.read(line);
    }
    Ok(())
}
