//! The `c` example: how it reads names, and real files after `gcc -E -P`.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::examples::c::grammar::{Item, parse};

/// How the last `T * x` in `body` is read, where `T` is a type in the file's scope.
#[track_caller]
fn is_declaration(body: &str) -> bool {
    let text = format!("typedef int T; {body}");
    let items = parse(&text).unwrap_or_else(|error| panic!("{}", error.render("text", &text)));
    let last =
        items.iter().rfind(|it| matches!(it, Item::Declaration("x") | Item::Expression("T * x")));
    *last.unwrap() == Item::Declaration("x")
}

#[test]
fn a_name_is_a_type_until_an_inner_declaration_hides_it() {
    for body in [
        "T * x;",
        "void f(void) { { int T; } T * x; }",
        "void f(int T); void g(void) { T * x; }",
        "void f(int T) {} T * x;",
        "void f(int (*g)(int T)) { T * x; }",
        "int (*f(int a))(int T) { T * x; }",
        "void f(void) { struct s { int T; } s; s.T; T * x; }",
        "void f(void) { T: goto T; T * x; }",
        "void f(void) { int T; { long typedef long T; T * x; } }",
        "void f(void) { for (int T;;) ; ; T * x; }",
    ] {
        assert!(is_declaration(body), "{body}");
    }
    for body in [
        "void f(void) { int T; T * x; }",
        "void f(void) { T T; T * x; }",
        "void f(void) { int a, T = sizeof(T); T * x; }",
        "void f(int T) { T * x; }",
        "void f(void) { enum { T }; T * x; }",
        "void f(void) { for (int T;;) T * x; }",
        "int (*f(int T))(int a) { T * x; }",
    ] {
        assert!(!is_declaration(body), "{body}");
    }
}

#[test]
fn the_rarer_parts_of_the_standard_have_one_reading() {
    let text = r#"
        typedef struct point { int x : 3, : 0; union { float f; }; _Static_assert(1, "a" "b"); } P;
        _Alignas(P) _Atomic(int) a; _Atomic int const * restrict b<:2:> = <% [1] = 0, %>;
        _Noreturn static inline void f(int n, int v[static const 3], int w[*], int (P), int (), ...);
        int old(a, b) int a; P b; { if (a) if (a) a++; else --a; return (P){ .x = 1 }.x + (int)-a; }
        double d = 0x1.8p-1f + .5e3L + 1. + 077ull + L'\x41' + sizeof(P) * _Alignof(int (*)[2]) + sizeof u8"é";
        int g(void) { switch (a) { case 1 ? 2 : 3: default: do ; while (_Generic(a, P: 0, default: 1)); } }
    "#;
    let items = parse(text).unwrap_or_else(|error| panic!("{}", error.render("text", text)));
    assert!(items.contains(&Item::Function("old")) && items.contains(&Item::Expression("--a")));
    for wrong in
        ["U x;", "typedef int T; T int x;", "int f(void) { a + b = c; }", "int if;", "int a = 08;"]
    {
        assert!(parse(wrong).is_err(), "{wrong}");
    }
}

fn gcc(file: &Path, flags: &[&str]) -> Option<String> {
    let output = Command::new("gcc").arg("-std=c11").args(flags).arg(file).output();
    let output = output.expect("gcc must be installed");
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

#[test]
#[ignore = "needs gcc, and C files in PWD_C_SOURCES or Debian's zlib1g-dev"]
fn real_files_define_the_functions_that_gcc_finds() {
    let folder = std::env::var_os("PWD_C_SOURCES");
    let folder = folder.map_or("/usr/share/doc/zlib1g-dev/examples".into(), PathBuf::from);
    let header = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/c/standard.h");
    let listing = concat!(env!("CARGO_TARGET_TMPDIR"), "/prototypes.txt");
    let mut count = 0;
    for file in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        // Some files need headers that are not installed.
        if file.extension().is_none_or(|it| it != "c")
            || gcc(&file, &["-fsyntax-only", "-aux-info", listing]).is_none()
        {
            continue;
        }
        let text = gcc(&file, &["-E", "-P", "-include", header]).unwrap();
        let items = parse(&text)
            .unwrap_or_else(|it| panic!("{}", it.render(&file.to_string_lossy(), &text)));
        let ours = items
            .iter()
            .filter_map(|it| if let Item::Function(name) = it { Some(name) } else { None });
        // A definition is listed as in `/* gun.c:74:NF */ static unsigned in (void *, ..);`.
        let prototypes = std::fs::read_to_string(listing).unwrap();
        let theirs: Vec<&str> = prototypes.lines().filter(|line| line.contains("F */")).collect();
        assert_eq!(ours.clone().count(), theirs.len(), "{file:?}");
        assert!(
            ours.zip(theirs).all(|(name, line)| line.contains(&format!("{name} ("))),
            "{file:?}"
        );
        count += 1;
    }
    assert!(count > 0);
}
