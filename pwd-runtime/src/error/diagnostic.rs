//! Errors as `miette` diagnostics. They hold no text: add it with `with_source_code`.

use super::{Error, ErrorKind, Label};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use miette::{Diagnostic, LabeledSpan};

impl Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(match self.kind() {
            ErrorKind::Syntax => "pwd_parser::syntax",
            ErrorKind::Incomplete => "pwd_parser::incomplete",
            ErrorKind::Ambiguous => "pwd_parser::ambiguous",
            ErrorKind::Action => "pwd_parser::action",
            ErrorKind::Limit => "pwd_parser::limit",
            ErrorKind::Io => "pwd_parser::io",
        }))
    }

    /// `miette` has no notes, so they come before the help. That of recovery is in the message.
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let notes = &self.notes()[..self.notes().len() - usize::from(self.0.is_repaired)];
        let lines: Vec<&str> = notes.iter().map(String::as_str).chain(self.help()).collect();
        (!lines.is_empty()).then(|| Box::new(lines.join("\n")) as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labels =
            self.0.report.labels.iter().enumerate().map(|(index, Label { span, text })| {
                let text = (!text.is_empty()).then(|| text.clone());
                match index {
                    0 => LabeledSpan::new_primary_with_span(text, span.range()),
                    _ => LabeledSpan::new_with_span(text, span.range()),
                }
            });
        Some(Box::new(labels))
    }
}
