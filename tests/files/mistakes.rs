//! Each mistake is reported once, in the file that has it.

use crate::{load, try_load};
use pwd_parser::Grammar;

/// `place` is `file:line:column`, and `part` is in the message or its help.
#[track_caller]
fn refuses(files: &[(&str, &str)], place: &str, part: &str) {
    let error = try_load(files).unwrap_err();
    let shown = error.render("", "");
    assert_eq!(error.mistakes().len(), 1, "{shown}");
    assert!(shown.contains(&format!("{place}\n")) && shown.contains(part), "{shown}");
}

#[test]
fn mistakes_in_a_use() {
    let b = ("b.pwd", r#"x = "x";"#);
    for (root, place, part) in [
        (r#"s = x; use "none.pwd";"#, "a.pwd:1:12", "cannot read"),
        (r#"s = x; use ".";"#, "a.pwd:1:12", "not a plain file"),
        (r#"s = x; use 7;"#, "a.pwd:1:12", "a plain string"),
        (r#"s = b::x; use "b.pwd" as;"#, "a.pwd:1:25", "expected a name"),
        (r#"s = x; use "b.pwd" b;"#, "a.pwd:1:20", "expected `;`"),
        (r#"use "b.pwd"; grammar G;"#, "a.pwd:1:22", "must come first"),
        (r#"use "b.pwd" as b; use "c.pwd" as b;"#, "a.pwd:1:34", "two files are used as `b`"),
        (r#"use "c.pwd" as c; s = c::t;"#, "a.pwd:1:5", "`c.pwd` has a lexer"),
        (r#"use "b.pwd" as b; skip = " "; s = b::x;"#, "a.pwd:1:5", "`b.pwd` has no lexer"),
        (r#"use "d.g4";"#, "a.pwd:1:5", "pwd-parser convert"),
        (r#"use "b.pwd" as b; s = b::whole;"#, "a.pwd:1:23", "that file declares no `whole`"),
        (r#"s = json::value;"#, "a.pwd:1:5", "no file is used as `json`"),
        (r#"use "b.pwd" as b; s = "s"; b::y = "y";"#, "a.pwd:1:28", "outside its own file"),
    ] {
        refuses(&[("a.pwd", root), b, ("c.pwd", r#"token t = "t";"#), ("d.g4", "")], place, part);
    }
}

#[test]
fn mistakes_in_an_edit() {
    let base = ("b.pwd", r#"token t = "t"; pub sum = #[left] sum sum | many<t>; many<X> = X;"#);
    for (edit, column, part) in [
        (r#"override sun = "x";"#, 10, "did you mean `sum`?"),
        (r#"override token other = "x";"#, 16, "there is no token `other` to override"),
        (r#"override t = "x";"#, 10, "write `override token t = ..;`"),
        (r#"override token sum = "x";"#, 16, "write `override sum = ..;`"),
        (r#"override skip = " ";"#, 10, "there is no `skip` to override"),
        (r#"override sum = t; override sum = t;"#, 28, "overridden twice"),
        (r#"override layout word = "x";"#, 1, "cannot be overridden"),
        (r#"other |= "x";"#, 1, "there is no rule `other` to add to"),
        (r#"token t |= "x";"#, 9, "only the bare name of a rule"),
        (r#"pub sum |= "x";"#, 5, "only adds alternatives"),
        (r#"sum |= "x" > "y";"#, 14, "only to the tightest level"),
        (r#"sum |= #[right] sum t sum;"#, 17, "another associativity"),
        (r#"sum |= #[serde(skip)] t;"#, 23, "no `enum` rule"),
        (r#"many |= "x";"#, 1, "write `many<X> |= ..;`"),
        (r#"sum = "x";"#, 1, "the other is on line 1 of"),
        (r#"token t = "x";"#, 7, "replace the first with `override`"),
    ] {
        let root = format!("use \"b.pwd\";\n{edit}");
        refuses(&[("a.pwd", &root), base], &format!("a.pwd:2:{column}"), part);
    }
}

#[test]
fn a_cycle_through_as_is_named() {
    let (a, c) = (("a.pwd", r#"use "b.pwd" as b; s = b::x;"#), ("c.pwd", r#"use "a.pwd" as a;"#));
    let cycle = "a.pwd -> b.pwd -> c.pwd -> a.pwd";
    refuses(&[a, ("b.pwd", r#"use "c.pwd";"#), c], "c.pwd:1:5", cycle);
    refuses(&[c, ("a.pwd", r#"use "c.pwd";"#)], "c.pwd:1:5", "a.pwd -> c.pwd -> a.pwd");
}

#[test]
fn a_mistake_in_a_used_file_is_placed_there() {
    let root = ("a.pwd", r#"use "b.pwd" as b; use "b.pwd" as c; s = b::x c::x;"#);
    refuses(&[root, ("b.pwd", "\nx = \"é\" / y;")], "b.pwd:2:9", "separated by `|`");
    refuses(&[root, ("b.pwd", "\nx = (;")], "b.pwd:2:5", "never closed");
    let root = ("a.pwd", r#"use "b.abnf" as b; s = b::x;"#);
    refuses(&[root, ("b.abnf", "y = \"y\"\nx = %q1\n")], "b.abnf:2:5", "");

    let grammar = load(&[("a.pwd", r#"s = "s"; use "b.pwd";"#), ("b.pwd", "\nx = \"x\";")]);
    let [unused] = grammar.warnings() else { panic!("{:?}", grammar.warnings()) };
    assert!(unused.file().unwrap().ends_with("b.pwd") && unused.line() == 2);
    let quiet = ("b.pwd", r#"#![allow(unused_rule)] x = "x";"#);
    assert_eq!(load(&[("a.pwd", r#"s = "s"; use "b.pwd"; y = s;"#), quiet]).warnings().len(), 1);
}

#[test]
fn a_string_reads_no_file() {
    let error = Grammar::from_text(r#"use "examples/grammars/json.pwd";"#).unwrap_err();
    assert!(error.to_string().contains("comes as a string cannot read"), "{error}");
}

#[test]
fn modules_that_double_at_each_file_meet_a_limit() {
    let twice = |it: usize| format!("use \"{0}.pwd\" as a; use \"{0}.pwd\" as b;", it + 1);
    let mut files: Vec<_> = (0..60).map(|it| (format!("{it}.pwd"), twice(it))).collect();
    files.push(("60.pwd".into(), r#"s = "s";"#.into()));
    let files: Vec<(&str, &str)> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
    let error = try_load(&files).unwrap_err();
    assert!(error.to_string().contains("reads files more than 1024 times"), "{error}");
}
