//! Formats a small language, and keeps every comment.
//!
//! ```text
//! cargo run --example formatter -- FILE..
//! ```
//!
//! An action on `skip` collects the comments, and the nodes have spans. So before it prints a
//! statement, the printer can put out the comments that began earlier. A comment inside a statement
//! moves to the line above it.

use std::collections::VecDeque;
use std::process::ExitCode;
use std::{env, fs};

use pwd_parser::{Error, Span, grammar};

grammar! {
    #[span]
    grammar Script(comments: &mut VecDeque<Span>);

    skip = r"\s+";
    skip = r"//[^\r\n]*" { comments.push_back(span) };
    skip = nested "/*" "*/" { comments.push_back(span) };

    #[label = "a name"]
    token name = r"[A-Za-z_][A-Za-z0-9_]*" - keywords;
    #[label = "a number or a string"]
    token literal = r"[0-9]+" | r#""[^"\n]*""#;

    pub file: Vec<Statement<'input>> = Statement*;
    struct Block = "{" statements:Statement* "}";

    enum Statement =
        | "let" name:name "=" value:Expr ";" => Let
        | value:Expr ";" => Evaluate
        | "while" condition:Expr body:Block => While
        | "if" condition:Expr body:Block otherwise:("else" Block)? => If;

    #[label = "an expression"]
    enum Expr =
        | text:name => Atom
        | text:literal => Atom
        | "(" inner:Expr ")" => Parenthesized
        | callee:name "(" arguments:Expr **? "," ")" => Call
        > #[left] left:Expr op:$("*" | "/") right:Expr => Binary
        > #[left] left:Expr op:$("+" | "-") right:Expr => Binary
        > #[nonassoc] left:Expr op:$("<" | "==") right:Expr => Binary;
}

fn format(source: &str) -> Result<String, Error> {
    let mut comments = VecDeque::new();
    let statements = Script::file(&mut comments).parse(source)?;
    let mut printer = Printer {
        source,
        comments,
        output: String::new(),
        depth: 0,
        passed: 0,
        is_first: true,
        ends_with_room: false,
    };
    printer.statements(&statements, source.len());
    if !printer.output.is_empty() {
        printer.output.push('\n');
    }
    Ok(printer.output)
}

struct Printer<'a> {
    source: &'a str,
    /// Those that are still to be printed.
    comments: VecDeque<Span>,
    output: String,
    depth: usize,
    /// Where the last statement, brace or comment that was printed ends in the source.
    passed: usize,
    /// Whether no line has been printed in the block that is open.
    is_first: bool,
    /// Whether a comment may be put at the end of the output's last line.
    ends_with_room: bool,
}

impl Printer<'_> {
    /// Prints the statements of a block that ends at `end`, and all its comments.
    fn statements(&mut self, statements: &[Statement<'_>], end: usize) {
        for statement in statements {
            let Span { start, end } = statement.span();
            self.comments_before(start);
            self.keep_blank_line(start);
            match statement {
                Statement::Let { name, value, .. } => {
                    self.head(&format!("let {name} = {};", show(value)), end)
                }
                Statement::Evaluate { value, .. } => self.head(&format!("{};", show(value)), end),
                Statement::While { condition, body, .. } => {
                    self.head(&format!("while {}", show(condition)), body.span.start);
                    self.block(body);
                }
                Statement::If { condition, body, otherwise, .. } => {
                    self.head(&format!("if {}", show(condition)), body.span.start);
                    self.block(body);
                    if let Some(otherwise) = otherwise {
                        self.output += " else";
                        self.block(otherwise);
                    }
                }
            }
        }
        self.comments_before(end);
    }

    /// Prints a statement as far as `end`, below the comments that were inside it.
    fn head(&mut self, text: &str, end: usize) {
        while let Some(comment) = self.take_comment_before(end) {
            self.line(self.source[comment.range()].trim_end());
        }
        self.line(text);
        self.passed = end;
    }

    fn block(&mut self, block: &Block<'_>) {
        self.output += " {";
        (self.depth, self.passed, self.is_first) = (self.depth + 1, block.span.start + 1, true);
        // Those from around an `else` move into its block.
        while let Some(comment) = self.take_comment_before(block.span.start) {
            self.line(self.source[comment.range()].trim_end());
        }
        self.statements(&block.statements, block.span.end);
        self.depth -= 1;
        self.line("}");
        self.passed = block.span.end;
    }

    /// A comment stays at the end of the line that it was on, or else has a line of its own.
    fn comments_before(&mut self, offset: usize) {
        while let Some(comment) = self.take_comment_before(offset) {
            let text = self.source[comment.range()].trim_end();
            if self.line_ends_before(comment.start) == 0 && self.ends_with_room {
                self.output += &format!(" {text}");
            } else {
                self.keep_blank_line(comment.start);
                self.line(text);
            }
            self.passed = comment.end;
        }
    }

    fn take_comment_before(&mut self, offset: usize) -> Option<Span> {
        self.comments.front().filter(|comment| comment.start < offset)?;
        self.comments.pop_front()
    }

    fn line_ends_before(&self, offset: usize) -> usize {
        self.source[self.passed..offset].matches('\n').count()
    }

    fn keep_blank_line(&mut self, offset: usize) {
        if !self.is_first && self.line_ends_before(offset) > 1 {
            self.output.push('\n');
        }
    }

    fn line(&mut self, text: &str) {
        if !self.output.is_empty() {
            self.output.push('\n');
        }
        self.output += &"    ".repeat(self.depth);
        self.output += text;
        (self.is_first, self.ends_with_room) = (false, !text.starts_with("//"));
    }
}

fn show(expr: &Expr<'_>) -> String {
    match expr {
        Expr::Atom { text, .. } => (*text).to_owned(),
        Expr::Parenthesized { inner, .. } => format!("({})", show(inner)),
        Expr::Call { callee, arguments, .. } => {
            format!("{callee}({})", arguments.iter().map(show).collect::<Vec<_>>().join(", "))
        }
        Expr::Binary { left, op, right, .. } => format!("{} {op} {}", show(left), show(right)),
    }
}

const SAMPLE: &str = r#"// Counts down.
let n=3;   // from here


while 0<n{ /* once a second */
  print( "left: //",/* the count */n, ) ;let n=(n-1);
  // and again
}
if n==0 {done();} /* or not */ else {}
"#;

fn main() -> ExitCode {
    let paths: Vec<String> = env::args().skip(1).collect();
    let format_file = |path: &String| {
        let source =
            fs::read_to_string(path).map_err(|error| format!("cannot read {path}: {error}"))?;
        format(&source).map_err(|error| error.render(path, &source))
    };
    let formatted = match paths.is_empty() {
        true => format(SAMPLE).map_err(|error| error.to_string()),
        false => paths.iter().map(format_file).collect(),
    };
    match formatted {
        Ok(text) => print!("{text}"),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn formats_the_sample() {
    let expected = r#"// Counts down.
let n = 3; // from here

while 0 < n { /* once a second */
    /* the count */
    print("left: //", n);
    let n = (n - 1);
    // and again
}
if n == 0 {
    done();
} else {
    /* or not */
}
"#;
    assert_eq!(format(SAMPLE).unwrap(), expected);
}

#[test]
fn keeps_every_comment_and_changes_nothing_on_a_second_run() {
    let program =
        "let a = f ( 1 , ( b + 2 ) * 3 ) ; if a < 1 { } else { while a { g ( ) ; h ; } } a ;";
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let (mut source, mut comments) = (String::new(), Vec::new());
        for token in program.split(' ').chain([""]) {
            while random.u8(..3) == 0 {
                let n = comments.len();
                let all = [
                    format!("// {n}.\n"),
                    format!("/* {n}. */"),
                    format!("/* {n}.\n\n /**/ */"),
                    "\n".to_owned(),
                ];
                let piece = random.choice(all).unwrap();
                source += &piece;
                comments.extend((piece != "\n").then(|| piece.trim_end().to_owned()));
            }
            source += &format!("{token} ");
        }
        let once = format(&source).unwrap();
        let mut kept = VecDeque::new();
        Script::file(&mut kept).parse(&once).unwrap();
        assert_eq!(Vec::from_iter(kept.iter().map(|it| &once[it.range()])), comments, "{source}");
        assert_eq!(format(&once).unwrap(), once, "{source}");
    }
}
