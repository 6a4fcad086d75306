//! `pwd-parser convert`.

use crate::arguments::Convert;
use crate::grammar;
use crate::terminal::{Failure, Status};
use pwd_grammar::files::{File, Notation};
use pwd_grammar::text::{self, Input};
use pwd_parser::__tools::Level;
use std::io::Write;

pub fn run(arguments: &Convert, out: &mut dyn Write) -> Result<Status, Failure> {
    let file = File::read(&arguments.path)?;
    if !matches!(file.notation, Notation::Abnf | Notation::Antlr) {
        let message = format!("{} is neither ANTLR nor ABNF", arguments.path.display());
        return Err(Failure::new(message, "`convert` takes a file that ends in `.g4` or `.abnf`"));
    }
    let input = if arguments.bytes { Input::Bytes } else { Input::AsDeclared };
    out.write_all(grammar::shown(text::convert(file, input), Level::Warning)?.as_bytes())?;
    Ok(Status::Accepted)
}
