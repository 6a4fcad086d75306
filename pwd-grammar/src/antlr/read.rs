//! Reads one `.g4` file. Its code is reported and kept as comments, and has no part in the result.

mod elements;

use super::Findings;
use super::scanner::{Read, Scanner, fail};
use super::syntax::{Alternative, Command, Kind, Name, Rule, Unit, is_token};
use crate::files::File;
use crate::print::{Bytes, Comment, spell};
use std::sync::Arc;

const RULE_HELP: &str = "a rule is `name : a b | c ;`";

/// `None` if the file is no grammar at all.
pub(super) fn unit(file: &Arc<File>, findings: &mut Findings<'_>) -> Option<Unit> {
    let scanner = Scanner::new(file);
    let mut reader = Reader { scanner, findings, is_lexer: false, depth: 0, code: Vec::new() };
    let mut unit = reader.header(file).map_err(|it| reader.findings.mistake(it)).ok()?;
    let mut mode = None;
    while !reader.scanner.rest().is_empty() && !reader.findings.is_full() {
        if let Err(mistake) = reader.declaration(&mut unit, &mut mode) {
            reader.findings.mistake(mistake);
            reader.scanner.pass_rule();
        }
    }
    reader.report_code();
    reader.findings.comments.append(&mut reader.scanner.comments);
    Some(unit)
}

struct Reader<'a, 'f, 'r> {
    scanner: Scanner<'a>,
    findings: &'f mut Findings<'r>,
    /// Whether the current rule is the lexer's.
    is_lexer: bool,
    depth: usize,
    /// The dropped code that cannot change what matches.
    code: Vec<Bytes>,
}

impl Reader<'_, '_, '_> {
    fn header(&mut self, file: &Arc<File>) -> Read<Unit> {
        let help = "an ANTLR 4 file begins with `grammar Name;`, `lexer grammar Name;` or \
                    `parser grammar Name;`";
        let scanner = &mut self.scanner;
        let kind = match () {
            () if scanner.eat_word("lexer") => Kind::Lexer,
            () if scanner.eat_word("parser") => Kind::Parser,
            () => Kind::Combined,
        };
        if !scanner.eat_word("grammar") {
            return scanner.expected("`grammar`", help);
        }
        let name = scanner.name("the grammar's name", help)?;
        scanner.expect(";", help)?;
        Ok(Unit {
            file: Arc::clone(file),
            kind,
            name,
            vocabulary: None,
            ignores_case: None,
            imports: Vec::new(),
            tokens: Vec::new(),
            channels: Vec::new(),
            modes: Vec::new(),
            rules: Vec::new(),
        })
    }

    fn declaration(&mut self, unit: &mut Unit, mode: &mut Option<String>) -> Read<()> {
        (self.is_lexer, self.depth) = (false, 0);
        let is_rule = self.scanner.is_after_word(":");
        let first_comment = self.scanner.comments.len();
        if self.scanner.eat_block("options") {
            for (name, value) in self.options()? {
                match &name.text[..] {
                    "tokenVocab" => unit.vocabulary = Some(value),
                    "caseInsensitive" => unit.ignores_case = Some(truth(&value)?),
                    _ => self.other_option(&name, &value),
                }
            }
        } else if self.scanner.eat_block("tokens") {
            unit.tokens.extend(self.names()?);
        } else if self.scanner.eat_block("channels") {
            unit.channels.extend(self.names()?);
        } else if self.scanner.is("@") {
            self.named_action()?;
        } else if !is_rule && self.scanner.eat_word("import") {
            self.imports(&mut unit.imports)?;
        } else if !is_rule && self.scanner.eat_word("mode") {
            let help = "a mode begins with `mode NAME;`";
            let name = self.scanner.name("the name of a mode", help)?;
            self.scanner.expect(";", help)?;
            *mode = Some(name.text.clone()).filter(|it| it != super::DEFAULT_MODE);
            unit.modes.push(name);
        } else {
            unit.rules.push(self.rule(mode)?);
            return Ok(());
        }
        // Only rules are printed, and the one above is not what these comments are about.
        self.scanner.comments[first_comment..].iter_mut().for_each(|it| it.is_trailing = false);
        Ok(())
    }

    /// What follows `options {`.
    fn options(&mut self) -> Read<Vec<(Name, Name)>> {
        let (help, mut options) = ("an option is `name = value;`", Vec::new());
        while !self.scanner.eat("}") {
            let name = self.scanner.name("an option or `}`", help)?;
            self.scanner.expect("=", help)?;
            options.push((name, self.value(help)?));
            self.scanner.expect(";", help)?;
        }
        Ok(options)
    }

    /// A name with dots, a number, a literal or code.
    fn value(&mut self, help: &str) -> Read<Name> {
        let scanner = &mut self.scanner;
        let start = scanner.here();
        if scanner.is("'") {
            let text = scanner.quoted('\'', "literal")?.into();
            return Ok(Name { text, bytes: scanner.since(start) });
        }
        if scanner.is("{") {
            scanner.code('{', '}')?;
        } else {
            scanner.name("a value", help)?;
            while scanner.eat(".") {
                scanner.name("a name", help)?;
            }
        }
        let bytes = scanner.since(start);
        Ok(Name { text: scanner.text_of(&bytes).into(), bytes })
    }

    fn other_option(&mut self, name: &Name, value: &Name) {
        let bytes = name.bytes.start..value.bytes.end;
        let (message, help) = match &name.text[..] {
            // These only shape the code that ANTLR writes.
            "language" | "accessLevel" | "exportMacro" | "TokenLabelType" | "contextSuperClass" => {
                return self.keep_as_comment(&bytes);
            }
            "superClass" => (
                format!("the class `{}` is not run", value.text),
                "the grammar is used without it, so tokens that its code makes or changes are missing",
            ),
            other => (format!("the option `{other}` has no effect"), "remove it"),
        };
        self.findings.warning(&bytes, message, help);
        self.keep_as_comment(&bytes);
    }

    /// What follows `tokens {` or `channels {`.
    fn names(&mut self) -> Read<Vec<Name>> {
        let (help, mut names) = ("list the names with commas between them", Vec::new());
        while !self.scanner.eat("}") {
            names.push(self.scanner.name("a name or `}`", help)?);
            if !self.scanner.is("}") {
                self.scanner.expect(",", help)?;
            }
        }
        Ok(names)
    }

    fn imports(&mut self, imports: &mut Vec<Name>) -> Read<()> {
        let help = "write `import First, Second;`";
        loop {
            let mut name = self.scanner.name("the name of a grammar", help)?;
            if self.scanner.eat("=") {
                name = self.scanner.name("the name of a grammar", help)?;
            }
            imports.push(name);
            if !self.scanner.eat(",") {
                return self.scanner.expect(";", help);
            }
        }
    }

    /// `@members { .. }` or `@lexer::header { .. }`
    fn named_action(&mut self) -> Read<()> {
        let (start, help) = (self.scanner.here(), "a named action is `@name { code }`");
        self.scanner.eat("@");
        self.scanner.name("the name of an action", help)?;
        if self.scanner.eat("::") {
            self.scanner.name("the name of an action", help)?;
        }
        self.drop_code(start, '{', '}')
    }

    /// Passes code in brackets, which belongs to what began at `start`.
    fn drop_code(&mut self, start: usize, open: char, close: char) -> Read<()> {
        if !self.scanner.rest().starts_with(open) {
            return self.scanner.expected(&format!("`{open}`"), "code goes in brackets here");
        }
        self.scanner.code(open, close)?;
        let bytes = self.scanner.since(start);
        self.keep_as_comment(&bytes);
        self.code.push(bytes);
        Ok(())
    }

    fn keep_as_comment(&mut self, bytes: &Bytes) {
        let text = format!("dropped: {}", self.scanner.text_of(bytes));
        let is_alone = self.depth == 0;
        let comment = if is_alone { Comment::heading } else { Comment::remark };
        // The text has the comments that are inside it.
        let comments = &mut self.scanner.comments;
        let later = comments.iter().rev().take_while(|it| it.offset() >= bytes.start).count();
        let later = comments.split_off(comments.len() - later);
        comments.extend(later.into_iter().filter(|it| it.offset() >= bytes.end));
        comments.push(comment(bytes.start, &text));
    }

    /// One warning does for all the code that only computes things.
    fn report_code(&mut self) {
        let Some(first) = self.code.first() else { return };
        let message = match self.code.len() - 1 {
            0 => "this code is dropped".into(),
            more => format!("this code is dropped, and {more} more like it in this file"),
        };
        let first_line = self.scanner.text_of(first).lines().next().unwrap_or_default();
        let help = "it has no part in what matches; `pwd-parser convert` keeps it in comments";
        self.findings.warning(&(first.start..first.start + first_line.len()), message, help);
    }

    fn rule(&mut self, mode: &Option<String>) -> Read<Rule> {
        let is_set_apart = spell::is_set_apart(self.scanner.file, self.scanner.at);
        let first_comment = self.scanner.comments.len();
        let mut is_fragment = false;
        while let word @ ("fragment" | "public" | "private" | "protected") = self.scanner.word()
            && !self.scanner.is_after_word(":")
        {
            is_fragment |= word == "fragment";
            self.scanner.eat(word);
        }
        if !self.scanner.word().starts_with(char::is_alphabetic) {
            return self.scanner.expected("a rule", RULE_HELP);
        }
        let name = self.scanner.name("a rule", RULE_HELP)?;
        (self.is_lexer, self.depth) = (is_token(&name.text), 1);
        let mut rule = Rule {
            name,
            is_first: false,
            is_set_apart,
            is_fragment,
            mode: mode.clone(),
            ignores_case: None,
            alternatives: Vec::new(),
            commands: Vec::new(),
        };
        rule.ignores_case = self.prequel()?;
        self.scanner.expect(":", RULE_HELP)?;
        rule.alternatives = self.alternatives()?;
        if self.scanner.is("->") {
            rule.commands = self.commands(rule.alternatives.len())?;
        }
        if !self.scanner.eat(";") {
            let is_next_rule = self.scanner.is(":");
            let help =
                if is_next_rule { "the rule before this one lacks its `;`" } else { RULE_HELP };
            return self.scanner.expected("an element, `|` or `;`", help);
        }
        self.handlers()?;
        // A comment before the rule's name or its end would else go to a neighbour.
        let tail = self.scanner.since(rule.alternatives.last().map_or(0, |it| it.bytes.end));
        for comment in &mut self.scanner.comments[first_comment..] {
            comment.is_trailing |= tail.contains(&comment.offset());
            comment.is_trailing &= comment.offset() > rule.name.bytes.start;
        }
        Ok(rule)
    }

    /// All between a rule's name and its `:`. Gives its `caseInsensitive`.
    fn prequel(&mut self) -> Read<Option<bool>> {
        let mut ignores_case = None;
        loop {
            let start = self.scanner.here();
            let scanner = &mut self.scanner;
            if scanner.eat_word("returns") || scanner.eat_word("locals") || scanner.is("[") {
                self.drop_code(start, '[', ']')?;
            } else if scanner.eat_word("throws") {
                while self.value("list the exceptions").map(|_| self.scanner.eat(","))? {}
            } else if scanner.is("@") {
                self.named_action()?;
            } else if scanner.eat_block("options") {
                for (name, value) in self.options()? {
                    match &name.text[..] {
                        "caseInsensitive" => ignores_case = Some(truth(&value)?),
                        _ => self.other_option(&name, &value),
                    }
                }
            } else {
                return Ok(ignores_case);
            }
        }
    }

    /// `catch [..] {..}` and `finally {..}`
    fn handlers(&mut self) -> Read<()> {
        loop {
            let start = self.scanner.here();
            if self.scanner.is_after_word("[") && self.scanner.eat_word("catch") {
                self.scanner.code('[', ']')?;
            } else if !(self.scanner.is_after_word("{") && self.scanner.eat_word("finally")) {
                return Ok(());
            }
            self.drop_code(start, '{', '}')?;
        }
    }

    fn commands(&mut self, alternatives: usize) -> Read<Vec<Command>> {
        let arrow = self.scanner.here()..self.scanner.here() + 2;
        if !self.is_lexer {
            let help =
                "ANTLR 4 has no rewrite rules, and a lexer rule's name begins with a capital";
            return fail(arrow, "only a lexer rule can have `->`", help);
        }
        self.scanner.eat("->");
        let (help, mut commands) = ("a command is like `skip` or `pushMode(NAME)`", Vec::new());
        loop {
            let name = self.scanner.name("a command", help)?;
            let mut argument = None;
            if self.scanner.eat("(") {
                argument = Some(self.scanner.name("a name or a number", help)?);
                self.scanner.expect(")", help)?;
            }
            commands.push(Command { name, argument });
            if !self.scanner.eat(",") {
                break;
            }
        }
        if alternatives > 1 || self.scanner.is("|") {
            let message = "commands belong to a whole rule, which must have one alternative";
            return fail(arrow, message, "write `(a | b) -> skip`, or make two rules");
        }
        Ok(commands)
    }

    fn alternatives(&mut self) -> Read<Vec<Alternative>> {
        let mut all = vec![self.alternative()?];
        while self.scanner.eat("|") {
            all.push(self.alternative()?);
        }
        Ok(all)
    }

    fn alternative(&mut self) -> Read<Alternative> {
        let start = self.scanner.here();
        let is_right = self.element_options()?.is_some_and(|it| it.text == "right");
        let mut elements = Vec::new();
        loop {
            if self.scanner.is("{") {
                self.action()?;
            } else if !self.scanner.word().is_empty()
                || self.scanner.rest().starts_with(['\'', '[', '.', '~', '('])
            {
                elements.push(self.element()?);
            } else {
                break;
            }
        }
        // An empty alternative needs a place that holds its comments.
        let is_empty = self.scanner.here() == start;
        let bytes = if is_empty { self.scanner.last_sign() } else { self.scanner.since(start) };
        if self.scanner.eat("#") {
            let label = self.scanner.name("a label", "an alternative's label is `# Name`")?;
            self.scanner.comments.push(Comment::remark(label.bytes.start, &label.text));
        }
        Ok(Alternative { is_right, elements, bytes })
    }

    /// Reads `<name = value, ..>` if it comes next, and gives the value of `assoc`.
    fn element_options(&mut self) -> Read<Option<Name>> {
        let (help, mut associativity) = ("options are written as `<assoc = right>`", None);
        if !self.scanner.eat("<") {
            return Ok(None);
        }
        loop {
            let name = self.value(help)?;
            let value = if self.scanner.eat("=") { self.value(help)? } else { name.clone() };
            match &name.text[..] {
                "assoc" => associativity = Some(value),
                // The message of a predicate, which has its own warning.
                "fail" => {}
                _ => self.other_option(&name, &value),
            }
            if !self.scanner.eat(",") {
                return self.scanner.expect(">", help).map(|()| associativity);
            }
        }
    }

    fn action(&mut self) -> Read<()> {
        let start = self.scanner.here();
        self.scanner.code('{', '}')?;
        let is_predicate = self.scanner.eat("?");
        let bytes = self.scanner.since(start);
        self.keep_as_comment(&bytes);
        if is_predicate {
            let help = "code is not run, so the grammar may accept more than ANTLR does, or read \
                        it in another way";
            self.findings.warning(&bytes, "this predicate is taken to be true", help);
        } else if self.is_lexer {
            let help = "code is not run: if it changes the token, say that with a command, such as \
                        `-> skip` or `-> type(NAME)`";
            self.findings.warning(&bytes, "this action of the lexer is dropped", help);
        } else {
            self.code.push(bytes);
        }
        self.element_options().map(drop)
    }
}

fn truth(value: &Name) -> Read<bool> {
    let help = "write `caseInsensitive = true;`";
    value.text.parse().or_else(|_| fail(value.bytes.clone(), "expected `true` or `false`", help))
}
