//! Reads the elements of an alternative: references, literals, sets and groups, with their suffixes.

use super::{RULE_HELP, Reader};
use crate::antlr::scanner::{Read, fail};
use crate::antlr::sets::{Flaw, Inside, Set};
use crate::antlr::syntax::{Element, Shape, is_token};
use crate::limits;

impl Reader<'_, '_, '_> {
    pub(super) fn element(&mut self) -> Read<Element> {
        let start = self.scanner.here();
        let mut label = None;
        let is_labelled = self.scanner.is_after_word("=") || self.scanner.is_after_word("+=");
        if is_labelled && !self.scanner.word().is_empty() {
            label = Some(self.scanner.name("a label", RULE_HELP)?.text);
            self.scanner.eat("+");
            self.scanner.eat("=");
        }
        let mut element = self.atom()?;
        if let Some(sign) = ["?", "*", "+"].into_iter().find(|sign| self.scanner.eat(sign)) {
            let (sign, is_lazy) = (char::from(sign.as_bytes()[0]), self.scanner.eat("?"));
            let shape = Shape::Repeat { element: Box::new(element), sign, is_lazy };
            element = Element { label: None, shape, bytes: self.scanner.since(start) };
        }
        Ok(Element { label, ..element })
    }

    fn atom(&mut self) -> Read<Element> {
        let start = self.scanner.here();
        if self.depth > limits::NESTING {
            let message =
                format!("this is nested deeper than the limit of {} levels", limits::NESTING);
            return fail(start..start, message, "move the inner part to a rule of its own");
        }
        self.depth += 1;
        let shape = self.shape()?;
        self.depth -= 1;
        let bytes = self.scanner.since(start);
        if self.element_options()?.is_some_and(|it| it.text == "right") {
            let message = "`assoc` has no effect on a token, here or in ANTLR";
            let help = "put `<assoc = right>` at the start of the alternative";
            self.findings.warning(&self.scanner.since(start), message, help);
        }
        Ok(Element { label: None, shape, bytes })
    }

    fn shape(&mut self) -> Read<Shape> {
        let start = self.scanner.here();
        if self.scanner.eat("(") {
            let has_prequel = self.scanner.word() == "options" && self.scanner.is_after_word("{");
            if has_prequel || self.scanner.is("@") || self.scanner.is(":") {
                self.prequel()?;
                self.scanner.expect(":", "a group's options end with `:`")?;
            }
            let alternatives = self.alternatives()?;
            if !self.scanner.eat(")") {
                return self.scanner.expected("an element, `|` or `)`", "close the group with `)`");
            }
            Ok(Shape::Group(alternatives))
        } else if self.scanner.eat("~") {
            Ok(Shape::Not(Box::new(self.atom()?)))
        } else if self.scanner.eat(".") {
            Ok(Shape::Any)
        } else if self.scanner.is("'") {
            self.literal_or_range()
        } else if self.scanner.is("[") && self.is_lexer {
            self.inside(']', "set", Inside::set).map(Shape::Set)
        } else if self.scanner.is("[") {
            let help = "move it to a lexer rule, whose name begins with a capital";
            fail(start..start + 1, "a parser rule cannot hold a set of characters", help)
        } else {
            let name = self.scanner.name("an element", RULE_HELP)?;
            if !self.is_lexer && !is_token(&name.text) && self.scanner.is("[") {
                self.drop_code(self.scanner.here(), '[', ']')?;
            }
            Ok(Shape::Reference(name.text))
        }
    }

    fn literal_or_range(&mut self) -> Read<Shape> {
        let start = self.scanner.here();
        let first = self.inside('\'', "literal", Inside::literal)?;
        if !self.scanner.eat("..") {
            return Ok(Shape::Literal(first.into_iter().map(char::from_u32).collect()));
        }
        let help = "a range is `'a'..'z'`";
        if !self.scanner.is("'") {
            return self.scanner.expected("a literal", help);
        }
        let last = self.inside('\'', "literal", Inside::literal)?;
        let set = match (&first[..], &last[..]) {
            (&[first], &[last]) => Set::range(first, last),
            _ => Err(("each end of a range is one character".into(), help)),
        };
        set.map(Shape::Set)
            .or_else(|(message, help)| fail(self.scanner.since(start), message, help))
    }
}

impl<'a> Reader<'a, '_, '_> {
    fn inside<T>(
        &mut self,
        closer: char,
        what: &str,
        read: fn(&mut Inside<'a>) -> Result<T, Flaw>,
    ) -> Read<T> {
        let start = self.scanner.here();
        let mut inside = Inside::new(self.scanner.quoted(closer, what)?);
        let (value, bytes) = (read(&mut inside), self.scanner.since(start));
        if let Some(character) = inside.needless_escape {
            let message = format!("`\\{character}` is no escape, and is read as `{character}`");
            self.findings.warning(
                &bytes,
                message,
                "remove the `\\`, or write `\\\\` for a backslash",
            );
        }
        value.or_else(|(message, help)| fail(bytes, message, help))
    }
}
