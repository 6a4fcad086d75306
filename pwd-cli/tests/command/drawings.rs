//! The SVG of forests, trees, derivatives and diagrams.

use crate::{SUMS, example, grammar, run};
use roxmltree::{Document, Node};

/// A literal that XML, dot and JSON each treat specially, as the grammar and the pictures write it.
const AWKWARD: &str = r#""<b>&amp;\"\\n\n漢""#;
const AWKWARD_TEXT: &str = "<b>&amp;\"\\n\n漢";

fn number(node: Node<'_, '_>, name: &str) -> f64 {
    node.attribute(name).unwrap().parse().unwrap()
}

/// The texts of a picture, from left to right.
fn labels(arguments: &[&str]) -> Vec<String> {
    let svg = run(arguments).accepted();
    let document = Document::parse(&svg).unwrap();
    let mut texts: Vec<_> = document.descendants().filter(|it| it.has_tag_name("text")).collect();
    texts.sort_by(|&a, &b| number(a, "x").total_cmp(&number(b, "x")));
    texts.iter().map(|it| it.text().unwrap_or_default().trim().into()).collect()
}

#[test]
fn text_stays_text() {
    let path = grammar(&format!(r#"s = "(" {AWKWARD} "\u{{0}}\u{{ffff}}"?;"#));
    let input = format!("({AWKWARD_TEXT}");
    let parse = ["parse", &path, "--text", &input, "--format", "svg"];
    let derive = ["derive", &path, "--text", "(", "--format", "svg"];
    for arguments in
        [&parse[..], &[&parse[..], &["--trees", "1"]].concat(), &derive, &["diagram", &path]]
    {
        let labels = labels(arguments);
        assert!(labels.iter().any(|it| it.contains(AWKWARD.trim_matches('"'))), "{labels:?}");
    }
}

#[test]
fn leaves_are_in_the_order_of_the_input() {
    let forest = ["parse", &grammar(SUMS), "--text", "1+2+3+4+5", "--format", "svg"];
    let mut leaves = labels(&forest);
    leaves.retain(|it| it.starts_with('"'));
    assert_eq!(leaves.concat().replace('"', ""), "1+2+3+4+5");
}

#[test]
fn boxes_lie_apart_and_inside_the_picture() {
    let (sums, long) = (grammar(SUMS), ["1"; 40].join("+"));
    let cycles = grammar(r#"s = s s | t | ""; t = s | "a";"#);
    let calculator = example("grammars/calculator.pwd");
    for [command, path, text] in
        [["parse", &sums, &long], ["parse", &cycles, "aa"], ["derive", &calculator, "(1+2*"]]
    {
        let svg = run(&[command, path, "--text", text, "--format", "svg"]).accepted();
        let document = Document::parse(&svg).unwrap();
        let boxes = document.descendants().filter(|it| it.has_attribute("rx"));
        let boxes: Vec<_> =
            boxes.map(|it| ["x", "y", "width", "height"].map(|name| number(it, name))).collect();
        let size = ["width", "height"].map(|name| number(document.root_element(), name));
        assert!(boxes.len() > 3);
        for (index, a) in boxes.iter().enumerate() {
            assert!((0..2).all(|axis| a[axis] > 0.0 && a[axis] + a[axis + 2] < size[axis]));
            let is_apart = |b: &[f64; 4]| {
                (0..2)
                    .any(|axis| a[axis] > b[axis] + b[axis + 2] || b[axis] > a[axis] + a[axis + 2])
            };
            assert!(boxes[..index].iter().all(is_apart), "{text}: {a:?}");
        }
    }
}

#[test]
fn a_diagram_has_every_rule_token_and_level() {
    let labels = labels(&["diagram", &example("grammars/calculator.pwd")]);
    for label in ["expr", "token number", "skip", "level 2, right", "\"^\""] {
        assert!(labels.iter().any(|it| it == label), "{label}: {labels:?}");
    }
}
