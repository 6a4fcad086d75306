//! The `pwd-parser` command.

mod arguments;
mod check;
mod convert;
mod derive;
mod diagram;
mod drawing;
mod formats;
mod generate;
mod grammar;
mod lsp;
mod parse;
mod play;
mod profile;
mod proof;
mod sentences;
mod source;
mod terminal;
mod tokens;

use arguments::{Arguments, Command};
use clap::Parser;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use terminal::{Failure, Status};

/// A grammar's syntax, and its diagram, recurse on its nesting.
const STACK: usize = 64 << 20;

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let worker = std::thread::Builder::new().stack_size(STACK).spawn(|| run(command));
    let outcome =
        worker.map_err(Failure::from).and_then(|it| it.join().unwrap_or(Err(Failure::Reported)));
    ExitCode::from(outcome.unwrap_or_else(Failure::report) as u8)
}

fn run(command: Command) -> Result<Status, Failure> {
    let out = &mut BufWriter::new(io::stdout().lock());
    let status = match command {
        Command::Parse(arguments) => parse::run(&arguments, out),
        Command::Tokens(arguments) => tokens::run(&arguments, out),
        Command::Derive(arguments) => derive::run(&arguments, out),
        Command::Check(arguments) if arguments.prove => proof::run(&arguments.start, out),
        Command::Check(arguments) => check::run(&arguments.start, out),
        Command::Generate(arguments) => generate::run(&arguments, out),
        Command::Diagram(arguments) => diagram::run(&arguments, out),
        Command::Convert(arguments) => convert::run(&arguments, out),
        Command::Profile(arguments) => profile::run(&arguments, out),
        Command::Lsp(arguments) => lsp::run(arguments, out),
        Command::Play(arguments) => play::run(&arguments, out),
        Command::PlayWorker => play::worker::run(out),
    }?;
    out.flush()?;
    Ok(status)
}
