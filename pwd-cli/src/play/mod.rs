//! `pwd-parser play`: one page on loopback, and the answers to its questions.
//!
//! The server never reads a grammar. Each question goes to a worker process, which has limits.

mod admission;
mod http;
mod page;
mod questions;
pub mod worker;

use crate::arguments::Play;
use crate::terminal::{Failure, Status};
use admission::{Connections, Ticket};
use http::{Refusal, Request, Response};
use page::Page;
use std::io::Write;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::time::Duration;
use worker::Workers;

/// How long to wait when the system has no room for another connection.
const PAUSE: Duration = Duration::from_millis(50);

struct Server {
    port: u16,
    page: Page,
    workers: Workers,
}

pub fn run(arguments: &Play, out: &mut dyn Write) -> Result<Status, Failure> {
    let page = Page::new(arguments.file().as_ref())?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, arguments.port)).map_err(|error| {
        let message = format!("cannot listen on port {}: {error}", arguments.port);
        Failure::new(message, "leave out `--port` to take a free one")
    })?;
    let server = &Server { port: listener.local_addr()?.port(), page, workers: Workers::new()? };
    writeln!(out, "http://127.0.0.1:{}/", server.port)?;
    out.flush()?;
    _ = writeln!(std::io::stderr(), "The playground is at that address. Ctrl-C stops it.");
    let connections = Connections::default();
    std::thread::scope(|scope| {
        loop {
            let started = listener.accept().and_then(|(stream, _)| {
                let ticket = connections.admit(&stream)?;
                std::thread::Builder::new()
                    .spawn_scoped(scope, move || server.serve(&stream, &ticket))
            });
            if started.is_err() {
                std::thread::sleep(PAUSE);
            }
        }
    })
}

impl Server {
    fn serve(&self, stream: &TcpStream, ticket: &Ticket<'_>) {
        let mut connection = http::Connection::new(stream);
        let response = connection.read_head().and_then(|request| {
            self.check_source(&request)?;
            match (request.method.as_str(), request.path.as_str()) {
                ("GET", "/") => Ok(self.page.response()),
                ("HEAD", "/") => Ok(self.page.response().without_body()),
                ("POST", "/ask") => {
                    let question = connection.read_body(&request)?;
                    ticket.while_busy(|| self.workers.ask(&question)).map(Response::json)
                }
                (_, "/" | "/ask") => Err(Refusal::new(405, "this method is not allowed here")),
                _ => Err(Refusal::new(404, "there is no such page")),
            }
        });
        connection.finish(&response.unwrap_or_else(Response::from));
    }

    /// A foreign `Host` is a name rebound to loopback, and a foreign `Origin` is another site's page.
    fn check_source(&self, request: &Request) -> Result<(), Refusal> {
        let is_ours = |host: &str| {
            let (name, port) = host.rsplit_once(':').unwrap_or((host, "80"));
            (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
                && port == self.port.to_string()
        };
        if !matches!(Vec::from_iter(request.values("host"))[..], [host] if is_ours(host)) {
            return Err(Refusal::new(403, "the Host is not this playground"));
        }
        if !request.values("origin").all(|it| it.strip_prefix("http://").is_some_and(is_ours)) {
            return Err(Refusal::new(403, "the Origin is not this playground"));
        }
        Ok(())
    }
}
