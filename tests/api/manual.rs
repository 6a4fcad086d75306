//! Every page's examples are tests, and its links lead somewhere.

use std::fs;
use std::path::Path;

/// The path and the text of each page.
fn pages() -> Vec<(String, String)> {
    let mut pages = Vec::new();
    for directory in [".", "docs", "benches"] {
        for file in fs::read_dir(directory).unwrap() {
            let path = format!("{directory}/{}", file.unwrap().file_name().display());
            if path.ends_with(".md") {
                let text = fs::read_to_string(&path).unwrap();
                pages.push((path.trim_start_matches("./").to_owned(), text));
            }
        }
    }
    pages
}

/// What stands outside fenced blocks.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("\n```").step_by(2)
}

fn links(page: &str) -> impl Iterator<Item = &str> {
    let outside_code = prose(page).flat_map(|text| text.split('`').step_by(2));
    outside_code.flat_map(|text| text.split("](").skip(1)).filter_map(|it| it.split(')').next())
}

fn anchors(page: &str) -> impl Iterator<Item = String> {
    let headings = prose(page).flat_map(str::lines).filter(|line| line.starts_with('#'));
    headings.map(|heading| {
        let name = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        name.replace(|it: char| !it.is_alphanumeric() && !"-_".contains(it), "")
    })
}

#[test]
fn every_page_with_rust_is_a_doc_test() {
    let library = fs::read_to_string("src/lib.rs").unwrap();
    for (path, _) in pages().iter().filter(|(_, text)| text.contains("```rust")) {
        assert!(library.contains(&format!("\"../{path}\"")), "src/lib.rs does not list {path}");
    }
}

#[test]
fn every_link_resolves() {
    let mut broken = Vec::new();
    for (path, text) in pages() {
        for link in links(&text).filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let page = Path::new(&path);
            let target = if file.is_empty() { page.into() } else { page.with_file_name(file) };
            let has_anchor =
                || anchors(&fs::read_to_string(&target).unwrap()).any(|it| it == anchor);
            if !(target.exists() && (anchor.is_empty() || has_anchor())) {
                broken.push(format!("{path}: {link}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
