//! `examples/grammars/go.pwd`, on samples of our own and on Go's standard library.
//!
//! `PWD_GO` names the `go` command, if that is not on the path.

use std::process::Command;

use pwd_parser::{Entry, Grammar};

use crate::installed::{files_under, folder_named_by};

fn go() -> Entry {
    let grammar = Grammar::from_text(include_str!("../../examples/grammars/go.pwd")).unwrap();
    assert_eq!(grammar.warnings(), []);
    grammar.start()
}

fn in_function(body: &str) -> String {
    format!("package p\nfunc f() {{\n{body}\n}}")
}

#[test]
fn what_the_specification_leaves_open_has_one_tree() {
    let bodies = [
        "if a { b() }\nc\nd{e}.f()",
        "for _, a := range []b{c} { d <- <-e }",
        "a = []b.c(d).e * (*f)(g)[h, i]",
        "var a func() (b)\nvar c chan<- chan int\nvar d <-chan func(e, f g, h ...i) *j",
        "type A[P *C] E\ntype B[P *C,] E\ntype (C = D; E struct { *F; g, h [2]I `j` })",
        "switch a := b; c := d.(type) { case e, *f: ; default: break }",
        "a: for { select { case b, c := <-d: continue a } }\ne:",
        "a := b /* c\n */ d++\nreturn\n+e",
    ];
    let mut go = go();
    for text in bodies.map(in_function) {
        go.tree(&text).unwrap_or_else(|error| panic!("{}", error.render("sample", &text)));
    }
}

#[test]
fn a_line_ends_where_go_inserts_a_semicolon() {
    let mut go = go();
    for body in ["if a\n{ b() }", "if a { b() }\nelse { c() }", "a(b\n)", "a = b\n.c", "a b"] {
        assert!(go.recognize(&in_function(body)).is_err(), "{body}");
    }
}

/// A debug build takes every tenth file.
#[test]
#[ignore = "needs Go"]
fn the_standard_library_has_one_tree_for_each_file() {
    let command = std::env::var_os("PWD_GO").unwrap_or("go".into());
    let root = folder_named_by(Command::new(command).args(["env", "GOROOT"]));
    let files = files_under(&root.join("src"), "go", "testdata");
    assert!(files.len() > 1000, "{} has no standard library", root.display());

    let (mut go, mut failures) = (go(), Vec::new());
    for path in files.iter().step_by(if cfg!(debug_assertions) { 10 } else { 1 }) {
        let text = std::fs::read_to_string(path).unwrap();
        let Err(error) = go.tree(&text) else { continue };
        let gofmt = Command::new(root.join("bin/gofmt")).arg("-e").arg(path).output().unwrap();
        if gofmt.status.success() {
            failures.push(error.render(&path.display().to_string(), &text));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
