//! `pwd-parser lsp`: the language server, on standard input and output.

use crate::terminal::{Failure, Status};
use clap::Args;
use pwd_lsp::Choice;
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// A .pwd, .abnf, .g4 or .rs file, which is loaded again whenever it is saved
    #[arg(value_name = "GRAMMAR")]
    path: Option<PathBuf>,

    /// Which grammar to take from a .rs file that has several
    #[arg(long = "grammar", value_name = "NAME", requires = "path")]
    name: Option<String>,

    /// The rule of a document [default: the first `pub` rule, or else the first rule]
    #[arg(long, value_name = "R", requires = "path")]
    rule: Option<String>,

    /// Some editors always pass this.
    #[arg(long, hide = true)]
    stdio: bool,
}

/// The protocol asks for the status 1 if the client leaves without shutting the server down.
pub fn run(arguments: Arguments, out: &mut dyn Write) -> Result<Status, Failure> {
    let Arguments { path, name, rule, .. } = arguments;
    let choice = path.map(|path| Choice { path, name, rule });
    let was_shut_down = pwd_lsp::serve(choice, io::stdin(), out)?;
    Ok(if was_shut_down { Status::Accepted } else { Status::Rejected })
}
