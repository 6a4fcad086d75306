//! Trees and errors as text. A tree may be of any depth, so each format is written during a walk.

use pwd_core::bytes::QuotedBytes;
use pwd_core::json::Quoted;
use pwd_parser::__tools::Report;
use pwd_parser::__tools::dot::Label;
use pwd_parser::{Error, Node, Tree, Visit};
use std::fmt::Write as _;
use std::io::{self, Write};

/// Past this depth a line gives its depth as a number, so that the output stays linear.
const DEEPEST_INDENT: usize = 60;

pub fn write_indented(tree: &Tree, out: &mut dyn Write) -> io::Result<()> {
    let mut depth: usize = 0;
    for visit in tree.root().walk() {
        let (Visit::Enter(node) | Visit::Token(node)) = visit else {
            depth -= 1;
            continue;
        };
        write!(out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
        if depth > DEEPEST_INDENT {
            write!(out, "[{depth}] ")?;
        }
        writeln!(out, "{}", caption(node))?;
        depth += usize::from(node.rule().is_some());
    }
    Ok(())
}

/// A rule's name; or a token's text, after its name unless that says the same.
pub fn caption(node: Node<'_>) -> String {
    let Some(name) = node.token() else { return node.rule().unwrap_or_default().into() };
    let is_declared = name.chars().all(|it| it.is_alphanumeric() || it == '_');
    match QuotedBytes(node.bytes()) {
        _ if node.is_inserted() => format!("missing {name}"),
        text if is_declared => format!("{name} {text}"),
        text => text.to_string(),
    }
}

pub fn write_json(tree: &Tree, out: &mut dyn Write) -> io::Result<()> {
    let mut comma = "";
    for visit in tree.root().walk() {
        let head = |key: &str, name: Option<&str>, node: Node<'_>| {
            let (name, span) = (Quoted(name.unwrap_or_default()), node.span());
            format!("{comma}{{\"{key}\":{name},\"span\":[{},{}]", span.start, span.end)
        };
        match visit {
            Visit::Enter(node) => write!(out, "{},\"children\":[", head("rule", node.rule(), node)),
            Visit::Token(node) => write!(
                out,
                "{},\"text\":{:#}}}",
                head("token", node.token(), node),
                QuotedBytes(node.bytes())
            ),
            Visit::Leave(_) => write!(out, "]}}"),
        }?;
        comma = if matches!(visit, Visit::Enter(_)) { "" } else { "," };
    }
    writeln!(out)
}

/// `report` is the [exact](crate::source::Source::exact) one of `error`.
pub fn json_error(error: &Error, report: &Report) -> serde_json::Value {
    let span = report.labels[0].span;
    serde_json::json!({ "error": {
        "kind": format!("{:?}", error.kind()).to_lowercase(),
        "span": [span.start, span.end],
        "line": error.line(),
        "column": error.column(),
        "expected": error.expected(),
        "message": report.message,
    }})
}

pub fn dot(tree: &Tree) -> String {
    let (mut dot, mut parents) = (String::from("digraph tree {\n  ordering=out;\n"), Vec::new());
    for (id, visit) in tree.root().walk().enumerate() {
        let (Visit::Enter(node) | Visit::Token(node)) = visit else {
            parents.pop();
            continue;
        };
        let fill = match node.token() {
            None => "#e8eefc",
            Some(name) if name == "error" || node.is_inserted() => "#fddcdc",
            Some(_) => "#e3f5e1",
        };
        _ = writeln!(
            dot,
            "  n{id} [shape=box, style=filled, fillcolor=\"{fill}\", tooltip=\"{:?}\", label={}];",
            node.span().range(),
            Label(&caption(node))
        );
        parents.last().iter().for_each(|parent| _ = writeln!(dot, "  n{parent} -> n{id};"));
        parents.extend(node.rule().map(|_| id));
    }
    dot + "}\n"
}

/// Escapes what a drawing cannot show. XML has no way at all to write most of these.
pub fn visible(text: &str) -> String {
    let shown = |it: char| match it {
        _ if it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}') => {
            it.escape_default().collect()
        }
        _ => String::from(it),
    };
    text.chars().map(shown).collect()
}
