//! Published grammars, unchanged, on their conformance suites and on samples.

use crate::{load, tells_apart};
use pwd_parser::{Entry, ErrorKind};
use serde_json::Value;
use std::path::Path;

fn read(path: &str) -> String {
    let corpus = std::env::var_os("PWD_CORPUS").expect("PWD_CORPUS names the corpus's directory");
    let path = Path::new(&corpus).join(path);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn entry(path: &str, rule: &str) -> Entry {
    load(&read(path)).rule(rule).unwrap()
}

fn cases(path: &str) -> Vec<Value> {
    read(path).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn toml_agrees_with_its_suite() {
    let (mut toml, cases) = (entry("toml/toml.abnf", "toml"), cases("toml/conformance.jsonl"));
    let mut ambiguous = 0;
    for case in &cases {
        let text = case["text"].as_str().unwrap();
        // The grammar has no byte order mark, but the parser passes over one.
        let is_marked = text.starts_with('\u{feff}') && case["valid"] == true;
        assert_eq!(toml.recognize(text).is_ok(), case["abnf"] == true || is_marked, "{case}");
        if case["valid"] == true && !is_marked {
            let kind = toml.tree(text).err().map(|error| error.kind());
            ambiguous += usize::from(kind == Some(ErrorKind::Ambiguous));
        }
    }
    assert_eq!((cases.len(), ambiguous), (700, 30));
}

#[test]
#[ignore = "needs the corpus"]
fn each_valid_toml_file_has_one_tree_by_order() {
    let (mut toml, mut count) = (entry("toml/toml.abnf", "toml").ordered(), 0);
    for case in cases("toml/conformance.jsonl").iter().filter(|case| case["valid"] == true) {
        let text = case["text"].as_str().unwrap();
        let tree = toml.tree(text).unwrap_or_else(|error| panic!("{}: {error}", case["name"]));
        assert_eq!(tree.text(), text);
        count += 1;
    }
    assert_eq!(count, 210);
}

#[test]
#[ignore = "needs the corpus"]
fn json_agrees_with_its_suite() {
    let mut json = entry("abnf/rfc8259-json.abnf", "JSON-text");
    let cases = cases("json/conformance.jsonl");
    for case in &cases {
        let is_accepted = json.recognize(case["text"].as_str().unwrap()).is_ok();
        assert_eq!(is_accepted, case["accept"] == true, "{}", case["name"]);
    }
    assert_eq!(cases.len(), 271);
}

#[test]
#[ignore = "needs the corpus"]
fn json_recognises_large_files() {
    let mut json = entry("abnf/rfc8259-json.abnf", "JSON-text");
    for name in ["twitter", "citm_catalog", "canada"] {
        json.recognize(&read(&format!("json/{name}.json"))).expect(name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn uris() {
    let mut uri = entry("abnf/rfc3986-uri.abnf", "URI-reference");
    let tree = uri.tree("https://me@example.org:8080/a%20b?q=1#top").unwrap();
    let part = |rule| tree.root().descendants().find(|it| it.rule() == Some(rule)).unwrap().text();
    let parts = ["scheme", "userinfo", "host", "port", "path-abempty", "query", "fragment"];
    assert_eq!(parts.map(part), ["https", "me", "example.org", "8080", "/a%20b", "q=1", "top"]);
    // An IPv4 address is a `reg-name` too.
    assert!(uri.clone().forest("//192.0.2.1").unwrap().count() == 2);
    // The standard says that the first match wins.
    for (host, kind) in
        [("192.0.2.1", "IPv4address"), ("192.0.2.256", "reg-name"), ("[::1]", "IP-literal")]
    {
        let tree = uri.clone().ordered().tree(&format!("http://{host}/a")).unwrap();
        let found = tree.root().descendants().find(|it| it.rule() == Some("host")).unwrap();
        assert_eq!(found.child(kind).map(|it| it.text()), Some(host));
    }

    let accepted = ["", "urn:", "../a;b", "ldap://[2001:db8::7]/c=GB", "//[::ffff:192.0.2.1]"];
    tells_apart(uri, &accepted, &["a b", "%zz", "//[1::2::3]", "1:a", "//[::256.0.0.1]", "é"]);
}

#[test]
#[ignore = "needs the corpus"]
fn mail() {
    let message = "From: \"Doe, J.\" <j@example.org>\r\nTo: a@example.org,\r\n b@example.org (B)\r\n\
                   Date: Mon, 2 Mar 2020 09:55:06 -0600\r\nSubject: Hello\r\n\r\nA line.\r\n";
    let grammar = load(&read("abnf/rfc5322-email.abnf"));
    tells_apart(grammar.start(), &[message], &["No colon\r\n\r\n", "Subject: é\r\n"]);
    let addresses = ["a.b@example.org", "\"a b\"@[192.0.2.1]", "(note) a@example.org"];
    tells_apart(grammar.rule("addr-spec").unwrap(), &addresses, &["a", "a@@b", "a..b@example.org"]);
}

#[test]
#[ignore = "needs the corpus"]
fn dhall() {
    let program = "-- A record {- and a comment -}\n\
                   let twice = λ(n : Natural) → n * 2\n\
                   let Shape = < Dot | Line : { length : Double } >\n\
                   in  { sizes = [ twice 1, 0x1F ], name = \"n ${Natural/show 3}\\n\" }\n";
    let accepted = [program, "if True then ./a.dhall else env:HOME as Text", "''\n  text\n  ''"];
    let rejected = ["let x = 1 in", "{ a = 1", "[ 1, , 2 ]", "\"\\q\""];
    tells_apart(entry("abnf/dhall.abnf", "complete-dhall-file"), &accepted, &rejected);
}

#[test]
#[ignore = "needs the corpus"]
fn abnf_parses_abnf() {
    // The standard's own grammar wants CRLF, and rules at the margin.
    let strict = |path: &str, margin: usize| -> String {
        let line = |line: &str| {
            let indent = line.len() - line.trim_start().len();
            format!("{}\r\n", &line[indent.min(margin)..])
        };
        read(path).lines().map(line).collect()
    };
    let (own, uri) = (strict("abnf/rfc5234-abnf.abnf", 9), strict("abnf/rfc3986-uri.abnf", 3));
    let rulelist = entry("abnf/rfc5234-abnf.abnf", "rulelist");
    tells_apart(rulelist, &[&own, &uri], &["a = (b\r\n", "a = b", "a = %x\r\n"]);
}
