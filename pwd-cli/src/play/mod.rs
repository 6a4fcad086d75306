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
    page: Page,
    workers: Workers,
}

pub fn run(arguments: &Play, out: &mut dyn Write) -> Result<Status, Failure> {
    let page = Page::new(arguments.file().as_ref())?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, arguments.port)).map_err(|error| {
        let message = format!("cannot listen on port {}: {error}", arguments.port);
        Failure::new(message, "leave out `--port` to take a free one")
    })?;
    let server = &Server { page, workers: Workers::new()? };
    writeln!(out, "http://127.0.0.1:{}/", listener.local_addr()?.port())?;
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
            check_source(&request)?;
            match (request.method.as_str(), request.path.as_str()) {
                ("GET" | "HEAD", "/") => Ok(self.page.response()),
                ("POST", "/ask") => {
                    let question = connection.read_body(&request)?;
                    let file = self.page.file_of(&question);
                    ticket.while_busy(|| self.workers.ask(&question, file)).map(Response::json)
                }
                (_, "/") => Err(Refusal::of_method("GET, HEAD")),
                (_, "/ask") => Err(Refusal::of_method("POST")),
                _ => Err(Refusal::new(404, "there is no such page")),
            }
        });
        connection.finish(&response.unwrap_or_else(Response::from));
    }
}

/// A foreign `Host` is a name rebound to loopback, and a foreign `Origin` is another site's page.
///
/// The port may be any, since it may have been forwarded; but the page must have come from there.
fn check_source(request: &Request) -> Result<(), Refusal> {
    let host = match Vec::from_iter(request.values("host"))[..] {
        [host] if is_loopback(host) => host,
        _ => return Err(Refusal::new(403, "the Host is not this playground")),
    };
    let is_ours =
        |it: &str| it.strip_prefix("http://").is_some_and(|it| it.eq_ignore_ascii_case(host));
    if !request.values("origin").all(is_ours) {
        return Err(Refusal::new(403, "the Origin is not this playground"));
    }
    Ok(())
}

fn is_loopback(host: &str) -> bool {
    let with_port = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok());
    let name = with_port.map_or(host, |(name, _)| name);
    matches!(name, "127.0.0.1" | "[::1]") || name.eq_ignore_ascii_case("localhost")
}
