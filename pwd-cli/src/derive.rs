//! `pwd-parser derive`.

use crate::arguments::{Derive, DeriveFormat};
use crate::source::Source;
use crate::terminal::{Failure, Status};
use crate::{drawing, grammar, parse};
use std::io::Write;

pub fn run(arguments: &Derive, out: &mut dyn Write) -> Result<Status, Failure> {
    let (entry, is_bytes) = grammar::entry(&arguments.start)?;
    let prefix = Source::from_argument(&arguments.text, is_bytes);
    let mut derivative = entry.derivative();
    if let Err(error) = derivative.feed(&prefix.text) {
        // A derivative keeps too little of its input to leave the places of its errors to others.
        prefix.show(error.report());
        return Ok(parse::status_of(&error));
    }
    match arguments.format {
        DeriveFormat::Grammar => write!(out, "{derivative}")?,
        DeriveFormat::Dot => drawing::write(&derivative.to_dot(), false, out)?,
        DeriveFormat::Svg => drawing::write(&derivative.to_dot(), true, out)?,
    }
    Ok(Status::Accepted)
}
