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

    /// It may be given several times, but only as one number (RFC 9110, section 8.6).
    fn content_length(&self) -> Result<Option<u64>, Refusal> {
        let mut length = None;
        for digits in self.values("content-length").flat_map(|it| it.split(',')).map(str::trim) {
            let is_number = !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit());
            let number = digits.parse().unwrap_or(u64::MAX);
            if !is_number || *length.get_or_insert(number) != number {
                return Err(Refusal::new(400, "the Content-Length is not one number"));
            }
        }
        Ok(length)
    }
}

pub struct Refusal {
    status: u16,
    message: String,
    /// For a method that is not allowed, those that are.
    allow: Option<&'static str>,
}

impl Refusal {
    pub fn new(status: u16, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), allow: None }
    }

    pub fn of_method(allow: &'static str) -> Self {
        Self { allow: Some(allow), ..Self::new(405, "this method is not allowed here") }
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
    /// Without the empty line that ends it.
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
             Connection: close\r\n",
            body.len()
        );
        Self { head, body }
    }

    pub fn json(body: Vec<u8>) -> Self {
        Self::new(200, "application/json", "", body)
    }
}

impl From<Refusal> for Response {
    fn from(refusal: Refusal) -> Self {
        let mut response =
            Self::new(refusal.status, "text/plain", "", refusal.message.into_bytes());
        response.head.extend(refusal.allow.map(|methods| format!("Allow: {methods}\r\n")));
        response
    }
}

pub struct Connection<'a> {
    reader: BufReader<Timed<'a>>,
    /// Whether the method is `HEAD`, to which not even a refusal has a body.
    wants_only_head: bool,
}

impl<'a> Connection<'a> {
    pub fn new(stream: &'a TcpStream) -> Self {
        Self { reader: BufReader::new(Timed::new(stream, PATIENCE)), wants_only_head: false }
    }

    pub fn read_head(&mut self) -> Result<Request, Refusal> {
        let (mut head, mut reader) = (Vec::new(), (&mut self.reader).take(LONGEST_HEAD));
        while !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") {
            let read = reader.read_until(b'\n', &mut head);
            self.wants_only_head = head.starts_with(b"HEAD ");
            match read? {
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
        let request = Request {
            method: parsed.method.unwrap_or_default().into(),
            path: parsed.path.and_then(|it| it.split('?').next()).unwrap_or_default().into(),
            headers: parsed.headers.iter().map(owned).collect(),
        };
        request.content_length()?;
        Ok(request)
    }

    pub fn read_body(&mut self, request: &Request) -> Result<Vec<u8>, Refusal> {
        let length = request.content_length()?;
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
                self.reader.read_exact(&mut body)?;
                Ok(body)
            }
        }
    }

    /// A client that has gone is no failure of ours, so errors are dropped.
    pub fn finish(self, response: &Response) {
        let stream = self.reader.get_ref().stream;
        let body = if self.wants_only_head { &[] } else { &response.body[..] };
        let whole = [response.head.as_bytes(), b"\r\n", body].concat();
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
