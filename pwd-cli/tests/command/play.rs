//! The playground's server. The page itself is tested in `tests/browser`.

use crate::{LISTS, SUMS, command, file, run};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

struct Server {
    child: Child,
    /// As a `Host` header has it.
    address: String,
}

impl Server {
    fn start(arguments: &[&str]) -> Self {
        let mut child = command(&[&["play"], arguments].concat()).spawn().unwrap();
        let line = BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        let port = line.strip_prefix("http://127.0.0.1:").unwrap().trim_end_matches('/');
        Self { child, address: format!("127.0.0.1:{port}") }
    }

    fn connect(&self, sent: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.write_all(sent.replace("OURS", &self.address).as_bytes()).unwrap();
        stream
    }

    /// The status and the whole response. `OURS` stands for the server's address.
    fn send(&self, request: &str) -> (u16, String) {
        let mut response = String::new();
        self.connect(request).read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response)
    }

    fn get(&self, headers: &str) -> (u16, String) {
        self.send(&format!("GET / HTTP/1.1\r\n{headers}\r\n\r\n"))
    }

    /// The status and the body.
    fn ask(&self, question: &Value) -> (u16, String) {
        let (body, head) = (question.to_string(), "POST /ask HTTP/1.1\r\nHost: OURS");
        let (status, response) =
            self.send(&format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()));
        (status, response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn count(&self, grammar: &str, input: &str) -> Value {
        let (_, body) = self.ask(&json!({"about": "input", "grammar": grammar, "input": input}));
        serde_json::from_str::<Value>(&body).expect(&body)["count"].take()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn serves_one_page_that_loads_nothing() {
    let server = Server::start(&[]);
    let (status, page) = server.get("Host: OURS");
    assert_eq!(status, 200);
    assert!(page.contains("Content-Security-Policy: default-src 'none'; script-src 'nonce-"));
    assert!(!page.contains(" src=") && !page.contains("href=\"http"));
    assert_eq!(server.send("GET /Cargo.toml HTTP/1.1\r\nHost: OURS\r\n\r\n").0, 404);
    assert_eq!(server.count(SUMS, "1+2+3+4"), "5");
}

#[test]
fn begins_with_the_grammar_of_a_rust_file() {
    let source = "fn main() {}\ngrammar! {\n    grammar G;\n    s =\n        'x';\n}\n";
    let (_, page) = Server::start(&[&file("g.rs", source)]).get("Host: OURS");
    assert!(page.contains(r#""grammar G;\ns =\n    'x';\n""#));
}

#[test]
fn says_when_the_port_is_taken() {
    let server = Server::start(&[]);
    let port = server.address.split_once(':').unwrap().1;
    run(&["play", "--port", port]).assert_fails(2, &format!("cannot listen on port {port}"));
}

#[test]
fn refuses_a_foreign_host_or_origin() {
    let server = Server::start(&[]);
    let named = |name| format!("Host: {}", server.address.replace("127.0.0.1", name));
    for ours in [&named("localhost"), "Host: OURS\r\nOrigin: http://OURS"] {
        assert_eq!(server.get(ours).0, 200, "{ours}");
    }
    for foreign in [
        &named("example.org"),
        &named("localhost.example.org"),
        "Host: 127.0.0.1:1\r\nOrigin: http://OURS",
        "Host: localhost:80.example.org",
        "Accept: */*",
        "Host: OURS\r\nHost: example.org",
        "Host: OURS\r\nOrigin: http://example.org",
        "Host: OURS\r\nOrigin: http://127.0.0.1:1",
        "Host: OURS\r\nOrigin: null",
    ] {
        assert_eq!(server.get(foreign).0, 403, "{foreign}");
    }
}

#[test]
fn serves_a_forwarded_port() {
    let server = Server::start(&[]);
    for host in ["localhost:9000", "127.0.0.1:9000", "[::1]:9000", "localhost"] {
        assert_eq!(server.get(&format!("Host: {host}\r\nOrigin: http://{host}")).0, 200, "{host}");
    }
}

#[test]
fn no_answer_to_head_has_a_body() {
    let server = Server::start(&[]);
    for (rest, status) in [
        ("/ HTTP/1.1\r\nHost: OURS", 200),
        ("/none HTTP/1.1\r\nHost: OURS", 404),
        ("/ask HTTP/1.1\r\nHost: OURS", 405),
        ("/ HTTP/1.1\r\nHost: example.org", 403),
        ("/ nonsense", 400),
    ] {
        let response = server.send(&format!("HEAD {rest}\r\n\r\n"));
        assert_eq!((response.0, response.1.split_once("\r\n\r\n").unwrap().1), (status, ""));
    }
}

#[test]
fn a_refused_method_is_told_the_allowed_ones() {
    let server = Server::start(&[]);
    for (path, allowed) in [("/", "GET, HEAD"), ("/ask", "POST")] {
        let (status, response) = server.send(&format!("PUT {path} HTTP/1.1\r\nHost: OURS\r\n\r\n"));
        assert!(status == 405 && response.contains(&format!("\r\nAllow: {allowed}\r\n")));
    }
}

#[test]
fn a_content_length_is_one_number() {
    let (server, body) = (Server::start(&[]), r#"{"about":"grammar"}"#);
    for (lengths, status) in [
        ("19\r\nContent-Length: 19", 200),
        ("19\r\nContent-Length: 2", 400),
        ("19, 2", 400),
        ("+19", 400),
    ] {
        let head = format!("POST /ask HTTP/1.1\r\nHost: OURS\r\nContent-Length: {lengths}");
        assert_eq!(server.send(&format!("{head}\r\n\r\n{body}")).0, status, "{lengths}");
    }
}

#[test]
fn refuses_a_request_that_is_too_large_or_malformed() {
    let server = Server::start(&[]);
    assert_eq!(server.ask(&json!({"input": "x".repeat(1 << 20)})).0, 413);
    assert_eq!(server.get(&format!("Host: OURS\r\nCookie: {}", "x".repeat(40_000))).0, 431);
    assert_eq!(server.send("POST /ask HTTP/1.1\r\nHost: OURS\r\n\r\n").0, 411);
    assert_eq!(server.send("\u{1}\r\n\r\n").0, 400);
    assert_eq!(server.ask(&json!({"about": "weather", "grammar": LISTS})).0, 400);
}

#[test]
fn long_work_ends_at_a_limit_and_the_server_goes_on() {
    let server = Server::start(&[]);
    let cubic = json!({"about": "derivative", "grammar": "s = s s s | s s | 'a';", "input": "a".repeat(200_000)});
    let (_, body) = server.ask(&cubic);
    assert!(body.contains("limit of"), "{body}");
    assert_eq!(server.count(LISTS, "[]"), "1");
}

#[test]
fn idle_connections_keep_no_one_out_and_are_ended() {
    let server = Server::start(&[]);
    let idle: Vec<_> = (0..100).map(|_| server.connect("GET / HT")).collect();
    assert_eq!(server.count(LISTS, "[]"), "1");
    assert!(std::io::read_to_string(&idle[99]).unwrap().starts_with("HTTP/1.1 408"));
}

#[test]
fn only_the_text_of_the_users_own_file_may_use_another() {
    let source = format!("use {:?};", file("used.pwd", "s = s s | 'a';\nspare = 'b';"));
    let server = Server::start(&[&file("user.pwd", &source)]);
    assert_eq!(server.count(&source, "aaa"), "2");
    let (_, own) = server.ask(&json!({"about": "grammar", "grammar": source}));
    assert!(own.contains("used.pwd:2: the rule `spare` is never used"), "{own}");
    let (_, typed) = server.ask(&json!({"about": "grammar", "grammar": source + " "}));
    assert!(typed.contains("comes as a string cannot read"), "{typed}");
}
