//! The words, signs, quotes and code of a `.g4` file, cut as the reader asks for them.
//!
//! There is no list of tokens, since what a `[` begins depends on the rule that it is in.

use super::syntax::Name;
use crate::files::File;
use crate::print::{Bytes, Comment};

pub(super) struct Mistake {
    pub bytes: Bytes,
    pub message: String,
    pub help: String,
}

pub(super) type Read<T> = Result<T, Mistake>;

pub(super) fn fail<T>(
    bytes: Bytes,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Read<T> {
    Err(Mistake { bytes, message: message.into(), help: help.into() })
}

/// Always stands at the start of something, or at the end.
pub(super) struct Scanner<'a> {
    pub file: &'a File,
    /// In the file's own text.
    pub at: usize,
    /// The end of what was last passed, in the file's own text.
    end: usize,
    pub comments: Vec<Comment>,
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a File) -> Self {
        let mut scanner = Self { file, at: 0, end: 0, comments: Vec::new() };
        scanner.pass(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }

    /// The offset of what comes next, among all the files.
    pub fn here(&self) -> usize {
        self.file.start + self.at
    }

    /// What has been passed since `start`, which came from [`here`](Self::here).
    pub fn since(&self, start: usize) -> Bytes {
        start..start.max(self.file.start + self.end)
    }

    /// The sign of one byte that was last passed, with the space and the comments after it.
    pub fn last_sign(&self) -> Bytes {
        self.file.start + self.end - 1..self.here()
    }

    pub fn text_of(&self, bytes: &Bytes) -> &'a str {
        &self.file.text[bytes.start - self.file.start..bytes.end - self.file.start]
    }

    /// Passes `length` bytes, and the space and comments after them.
    fn pass(&mut self, length: usize) {
        self.at += length;
        self.end = self.at;
        loop {
            let rest =
                self.rest().trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
            self.at = self.file.text.len() - rest.len();
            let Some((inside, length)) = comment(rest) else { return };
            self.comments.push(Comment::written(self.file, self.at, inside));
            self.at += length;
        }
    }

    pub fn is(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let found = self.is(sign);
        if found {
            self.pass(sign.len());
        }
        found
    }

    pub fn expect(&mut self, sign: &str, help: &str) -> Read<()> {
        if self.eat(sign) { Ok(()) } else { self.expected(&format!("`{sign}`"), help) }
    }

    pub fn expected<T>(&self, what: &str, help: &str) -> Read<T> {
        let first = self.rest().chars().next().map_or(0, char::len_utf8);
        let found = &self.rest()[..self.word().len().max(first)];
        let bytes = self.here()..self.here() + found.len();
        match found.chars().take(40).collect::<String>() {
            _ if self.is("/*") => fail(bytes, "this comment is never closed", "end it with `*/`"),
            _ if found.is_empty() => {
                let end = self.file.start + self.end;
                fail(end..end, format!("expected {what}, found the end of the file"), help)
            }
            found => fail(bytes, format!("expected {what}, found `{found}`"), help),
        }
    }

    /// The name or number that comes next, or nothing.
    pub fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(rest.len())]
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(word)
    }

    /// Whether `sign` follows the word that comes next.
    pub fn is_after_word(&self, sign: &str) -> bool {
        let mut rest = self.rest()[self.word().len()..].trim_start();
        while let Some((_, length)) = comment(rest) {
            rest = rest[length..].trim_start();
        }
        rest.starts_with(sign)
    }

    /// Passes `word {`, if that comes next.
    pub fn eat_block(&mut self, word: &str) -> bool {
        self.word() == word && self.is_after_word("{") && self.eat(word) && self.eat("{")
    }

    pub fn name(&mut self, what: &str, help: &str) -> Read<Name> {
        let (start, word) = (self.here(), self.word());
        if word.is_empty() {
            return self.expected(what, help);
        }
        self.pass(word.len());
        Ok(Name { text: word.into(), bytes: self.since(start) })
    }

    /// Passes a literal or a set, which ends at `closer` and on its line, and gives its inside.
    pub fn quoted(&mut self, closer: char, what: &str) -> Read<&'a str> {
        let rest = self.rest();
        let Some(length) = quoted_length(rest, closer) else {
            let help =
                format!("end it with `{closer}` on this line, and write `\\{closer}` inside it");
            return fail(
                self.here()..self.here() + 1,
                format!("this {what} is never closed"),
                help,
            );
        };
        self.pass(length);
        Ok(&rest[1..length - 1])
    }

    /// Passes code in the target language, from `open` to the `close` that balances it.
    pub fn code(&mut self, open: char, close: char) -> Read<()> {
        let (whole, mut at, mut depth) = (self.rest(), 0, 0_usize);
        // A quote that is not closed on its line is a plain character, and so is the rest of its kind.
        let mut plain_until = [0; 2];
        while let Some(first) = whole[at..].chars().next() {
            let rest = &whole[at..];
            at += match first {
                '\\' => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
                '"' | '\'' if at >= plain_until[usize::from(first == '"')] => {
                    quoted_length(rest, first).unwrap_or_else(|| {
                        plain_until[usize::from(first == '"')] = at + line_length(rest);
                        1
                    })
                }
                '/' if rest.starts_with("/*") => comment(rest).map_or(rest.len(), |it| it.1),
                '/' if open == '{' => comment(rest).map_or(1, |it| it.1),
                _ => first.len_utf8(),
            };
            depth = depth + usize::from(first == open) - usize::from(first == close);
            if depth == 0 {
                self.pass(at);
                return Ok(());
            }
        }
        let start = self.here();
        self.pass(whole.len());
        fail(
            start..start + 1,
            format!("this `{open}` is never closed"),
            format!("add its `{close}`"),
        )
    }

    /// After a mistake: passes the next `;` that ends its line, which is likely to end a rule.
    pub fn pass_rule(&mut self) {
        let rest = self.rest();
        let ends_line = |at: &usize| {
            let after = rest[at + 1..].trim_start_matches([' ', '\t']);
            after.starts_with(['\r', '\n']) || after.starts_with("//")
        };
        let end = rest.match_indices(';').map(|(at, _)| at).find(ends_line);
        self.pass(end.map_or(rest.len(), |at| at + 1));
    }
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

/// The inside and the length of the comment that begins `text`.
fn comment(text: &str) -> Option<(&str, usize)> {
    if let Some(rest) = text.strip_prefix("//") {
        let inside = &rest[..line_length(rest)];
        return Some((unmarked(inside, '/'), 2 + inside.len()));
    }
    let (inside, _) = text.strip_prefix("/*")?.split_once("*/")?;
    Some((unmarked(inside, '*'), inside.len() + 4))
}

/// The inside of a comment without the `mark` or the `!` that makes it a doc comment.
fn unmarked(inside: &str, mark: char) -> &str {
    // `////` is a ruler, and `///*` a comment in a comment.
    let outer = inside.strip_prefix(mark).filter(|it| mark == '*' || !it.starts_with(['/', '*']));
    let inner =
        inside.strip_prefix('!').filter(|it| it.chars().next().is_none_or(char::is_whitespace));
    outer.or(inner).unwrap_or(inside)
}

/// The length of what the first character of `text` opens, if `closer` ends it on that line.
fn quoted_length(text: &str, closer: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1).take_while(|it| !matches!(it.1, '\n' | '\r'));
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next()?,
            (at, character) if character == closer => return Some(at + 1),
            _ => {}
        }
    }
}
