//! One request and its response on each connection, both bounded in size and time.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

/// Cookies from other programs on `localhost` come along, so this is generous.
const LONGEST_HEAD: u64 = 32 << 10;
const MOST_HEADERS: usize = 64;
const LONGEST_BODY: usize = 1 << 20;
/// The time for a whole request to arrive, and again for a whole response to be taken.
const PATIENCE: Duration = Duration::from_secs(10);
/// How long the rest of a refused request is read.
const LINGER: Duration = Duration::from_secs(1);

pub struct Request {
    pub method: String,
    /// Without its query.
    pub path: String,
    headers: Vec<(String, String)>,
}

impl Request {
    pub fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self.headers.iter().filter(move |it| it.0.eq_ignore_ascii_case(name));
        named.map(|it| it.1.as_str())
    }
}

pub struct Refusal {
    status: u16,
    message: String,
}

impl Refusal {
    pub fn new(status: u16, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock => {
                Self::new(408, "the request came too slowly")
            }
            _ => Self::new(400, "the request was cut short"),
        }
    }
}

pub struct Response {
    head: String,
    body: Vec<u8>,
}

impl Response {
    /// `allowed` is what the content security policy lets the body do; each part ends in `;`.
    pub fn new(status: u16, content_type: &str, allowed: &str, body: Vec<u8>) -> Self {
        let reason = if status == 200 { "OK" } else { "Refused" };
        let head = format!(
            "HTTP/1.1 {status} {reason}\r\n\
             Content-Type: {content_type}; charset=utf-8\r\n\
             Content-Length: {}\r\n\
             Content-Security-Policy: default-src 'none'; {allowed} base-uri 'none'; \
             form-action 'none'; frame-ancestors 'none'\r\n\
             X-Content-Type-Options: nosniff\r\n\
             Cross-Origin-Resource-Policy: same-origin\r\n\
             Cache-Control: no-store\r\n\
             Connection: close\r\n\r\n",
            body.len()
        );
        Self { head, body }
    }

    pub fn json(body: Vec<u8>) -> Self {
        Self::new(200, "application/json", "", body)
    }

    pub fn without_body(self) -> Self {
        Self { body: Vec::new(), ..self }
    }
}

impl From<Refusal> for Response {
    fn from(refusal: Refusal) -> Self {
        Self::new(refusal.status, "text/plain", "", refusal.message.into_bytes())
    }
}

pub struct Connection<'a>(BufReader<Timed<'a>>);

impl<'a> Connection<'a> {
    pub fn new(stream: &'a TcpStream) -> Self {
        Self(BufReader::new(Timed::new(stream, PATIENCE)))
    }

    pub fn read_head(&mut self) -> Result<Request, Refusal> {
        let (mut head, mut reader) = (Vec::new(), (&mut self.0).take(LONGEST_HEAD));
        while !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") {
            match reader.read_until(b'\n', &mut head)? {
                0 if reader.limit() == 0 => return Err(Refusal::new(431, "the head is too long")),
                0 => break,
                _ => {}
            }
        }
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut parsed = httparse::Request::new(&mut headers);
        if !parsed.parse(&head).is_ok_and(|status| status.is_complete()) {
            return Err(Refusal::new(400, "this is not an HTTP request"));
        }
        let owned = |it: &httparse::Header<'_>| {
            (it.name.to_owned(), String::from_utf8_lossy(it.value).trim().to_owned())
        };
        Ok(Request {
            method: parsed.method.unwrap_or_default().into(),
            path: parsed.path.and_then(|it| it.split('?').next()).unwrap_or_default().into(),
            headers: parsed.headers.iter().map(owned).collect(),
        })
    }

    pub fn read_body(&mut self, request: &Request) -> Result<Vec<u8>, Refusal> {
        let length = request.values("content-length").next().and_then(|it| it.parse::<u64>().ok());
        match length.filter(|_| request.values("transfer-encoding").next().is_none()) {
            None => Err(Refusal::new(411, "the request needs a Content-Length")),
            Some(length) if length > LONGEST_BODY as u64 => {
                let limit = LONGEST_BODY >> 20;
                Err(Refusal::new(
                    413,
                    format!("this is past the playground's limit of {limit} MiB"),
                ))
            }
            Some(length) => {
                let mut body = vec![0; length as usize];
                self.0.read_exact(&mut body)?;
                Ok(body)
            }
        }
    }

    /// A client that has gone is no failure of ours, so errors are dropped.
    pub fn finish(self, response: &Response) {
        let stream = self.0.get_ref().stream;
        let whole = [response.head.as_bytes(), &response.body].concat();
        _ = Timed::new(stream, PATIENCE).write_all(&whole);
        // Closing with unread input would reset the connection, and the response could be lost.
        _ = stream.shutdown(Shutdown::Write);
        _ = io::copy(&mut Timed::new(stream, LINGER), &mut io::sink());
    }
}

/// A stream with one deadline for all its calls, which a trickle of bytes cannot put off.
struct Timed<'a> {
    stream: &'a TcpStream,
    deadline: Instant,
}

impl<'a> Timed<'a> {
    fn new(stream: &'a TcpStream, time: Duration) -> Self {
        Self { stream, deadline: Instant::now() + time }
    }

    fn time_left(&self) -> io::Result<Duration> {
        let left = self.deadline.saturating_duration_since(Instant::now());
        if left.is_zero() { Err(io::ErrorKind::TimedOut.into()) } else { Ok(left) }
    }
}

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.set_read_timeout(Some(self.time_left()?))?;
        self.stream.read(buffer)
    }
}

impl Write for Timed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.set_write_timeout(Some(self.time_left()?))?;
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
