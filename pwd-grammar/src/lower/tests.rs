//! The size and shape of tables. What they parse is tested through the macro.

use super::Entries;
use crate::diagnostic::Report;
use crate::limits;
use pwd_core::table::{Role, Table};

fn lower(source: &str) -> Result<Table, Vec<String>> {
    let report = &mut Report::default();
    let source = format!("grammar G; {source}");
    let grammar = crate::read::grammar(source.parse().unwrap(), report);
    let lowered = crate::compile(&grammar, Entries::Public, report);
    let errors = report.diagnostics.iter().filter(|it| it.lint.is_none());
    lowered.map(|it| it.table).ok_or_else(|| errors.map(|it| it.message.clone()).collect())
}

fn count(source: &str, role: Role) -> usize {
    lower(source).unwrap().nonterminals.iter().filter(|it| it.role == role).count()
}

#[test]
fn options_spans_and_plain_groups_need_no_helper() {
    assert_eq!(count("s: T = 'a'? @t $t ('b' t | 'c')*; t: U = 'x';", Role::Group), 0);
}

#[test]
fn equal_repetitions_and_instances_are_shared() {
    let source = "s = ('a' t)* 'b' | ('a' t)+ 'c' p<t> p<t>; t = 'x'; p<X> = ('a' X)*;";
    assert_eq!((count(source, Role::Repetition), count(source, Role::Rule)), (1, 3));
}

#[test]
fn splicing_is_bounded() {
    let table = lower(&format!("s = {};", "'a'? ".repeat(100))).unwrap();
    assert_eq!(table.alternatives.len(), 1 + 16 + 2);
}

#[test]
fn a_large_bound_makes_a_small_table() {
    assert!(count("s = 'a'[12345..=65535];", Role::Repetition) < 80);
}

#[test]
fn precedence_makes_no_unit_alternative_and_no_needless_copy() {
    let source = "e = 'n' > #[right] e '^' e > '-' e > #[left] e '*' e > #[left] e '+' e;";
    assert_eq!(lower(source).unwrap().alternatives.len(), 1 + 5);
}

#[test]
fn the_deepest_nesting_fits_the_stack() {
    let bounds = "[32]".repeat(limits::NESTING - 2);
    assert!(lower(&format!("s = p<'a'{bounds}>; p<X> = X{bounds};")).is_ok());
}

/// The macro runs on the compiler's stack of 8 MB, and is not optimised in a debug build.
#[test]
fn every_kind_of_nesting_fits_half_the_compilers_stack() {
    let nestings = [
        ("", "?"),
        ("", "[1..]"),
        ("", "[32]"),
        ("$", ""),
        ("@", ""),
        ("(", " 'b')"),
        ("('b' | ", ")"),
    ];
    let test = move || {
        for (open, close) in nestings {
            let depth = limits::NESTING - 2;
            let nest = |inside: &str| open.repeat(depth) + inside + &close.repeat(depth);
            for source in [
                format!("s = p<{}>; p<X> = {};", nest("'a'"), nest("X")),
                format!("e = 'n' > #[left] {} '+' {};", nest("e"), nest("e")),
            ] {
                assert_eq!(lower(&source).err(), None, "{open}x{close}");
            }
        }
    };
    std::thread::Builder::new().stack_size(4 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_table_past_the_limit_is_refused() {
    let errors = lower(&format!("e = 'n' > #[left] {};", "e? ".repeat(3_000))).unwrap_err();
    assert!(errors[0].starts_with("the grammar is too large"), "{errors:?}");
}

#[test]
fn what_only_the_lowering_can_see_is_reported() {
    for (source, message) in [
        ("s = !\"ab\" 'a';", "`!` takes only single characters and classes"),
        ("skip = ' '; s = p<t>; t = 'a'; p<X> = !X 'b';", "`!` takes only single tokens"),
        ("struct S = ('a' { 1 })*;", "a group with an action cannot be a field"),
    ] {
        assert_eq!(lower(source).unwrap_err(), [message]);
    }
}
