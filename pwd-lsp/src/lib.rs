//! The language server behind `pwd-parser lsp`. Not a stable API.

mod grammars;
mod language;
mod server;
mod service;
mod text;
mod transport;
mod uri;
mod watch;

use server::Server;
use std::io::{self, Read, Write};

pub use language::Choice;

/// Serves the language of the grammar in `choice`, or else grammar files, until the client exits.
/// Gives whether it shut the server down first.
pub fn serve(
    choice: Option<Choice>,
    input: impl Read + Send + 'static,
    output: &mut dyn Write,
) -> io::Result<bool> {
    let input = transport::listen(input)?;
    match choice {
        Some(choice) => Server::new(language::Served::new(choice), output).run(&input),
        None => Server::new(grammars::Grammars::default(), output).run(&input),
    }
}
