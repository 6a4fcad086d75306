//! `pwd-parser derive`.

use crate::arguments::{Derive, DeriveFormat};
use crate::terminal::{self, Failure, Status};
use crate::{drawing, grammar, parse};
use std::io::Write;

pub fn run(arguments: &Derive, out: &mut dyn Write) -> Result<Status, Failure> {
    let entry = grammar::entry(&arguments.start)?;
    let mut derivative = entry.derivative();
    if let Err(error) = derivative.feed(&arguments.text) {
        terminal::show(error.report(), "<text>", &arguments.text);
        return Ok(parse::status_of(&error));
    }
    match arguments.format {
        DeriveFormat::Grammar => write!(out, "{derivative}")?,
        DeriveFormat::Dot => drawing::write(&derivative.to_dot(), false, out)?,
        DeriveFormat::Svg => drawing::write(&derivative.to_dot(), true, out)?,
    }
    Ok(Status::Accepted)
}
