//! The `python` example, on samples of our own.

use crate::examples::python::grammar::{Expr, Op, Python, Statement, Target, parse};
use pwd_parser::ErrorKind;

/// Between them, these use every alternative of the grammar.
pub const VALID: &[&str] = &[
    "",
    "# only this\n  # and this",
    "x = y = 1; del x, (y), [z.a, w[0]], (); pass;\n",
    "a, *b = [c, (d, *e), ()] = *f, g\n(a) += 1\nb.c: int = yield\n(d): list[int]\n",
    "x = 0, 00, 1_000, 0x_fF, 0o17, 0b1, 1., .5e-3, 1e1_0, 09.5, 1j, 07J, 1if x else 2\n",
    r#"x = 'a' "b" u'\N{DIGIT ONE}\x41\\x\u00e9\U0010ffff' R'\x' f"{x!r}" Fr'\'' '''a''b''' """a
"b" \
""" ''"#,
    r#"x = b'\xff\u' B"" rb'\x' bR"""a""""#,
    "x = -a ** -b // ~c @ await d % e << f >> g & h ^ i | j\n",
    "x = not a < b <= c is not d not in e != f and g or h if i else lambda: j\n",
    "x = lambda a, /, b=1, *c, d, **e: 0, lambda *, a: 0\n",
    "x = [a async for a, in b if c if d for e in f], {a: b for c in d}, {a for b in c}, (a for b in c)\n",
    "x = {}, {a: b, **c,}, {a, *b}, [], (), (a,), (a := 1), ..., None, True, False\n",
    "x[a, *b, c:d, :, ::, e::f, g := 1].y(a, *b, c=d, *e, **f, g=h,)(a for a in b)\n",
    "import a.b as c, d\nfrom . import *\nfrom ...a.b import (c as d, e,)\nfrom a import b\n",
    "def f():\n  global a, b\n  nonlocal c\n  yield\n  yield from a\n  return *a, b\n  return\n",
    "assert a, b\nraise\nraise a from b\nwhile a := b: break\nelse: continue\n",
    "if a:\n\tb\nelif c: d; e\nelse:\n    f\n\x0c\ng = (1,\n2) + \\\n3\r\n",
    "async def f(a: int = 1, /, b=2, *c: *T, d, **e: str,) -> None:\n  async for a in b, c: d\n  else: e\n",
    "try: a\nexcept B as c: d\nexcept: e\nelse: f\nfinally: g\ntry: a\nfinally: b\ntry: a\nexcept* B: c\n",
    "with a as b, c as (d, e): f\nwith (a as b, c,): d\nwith (a, b): c\nwith (a) as b, (yield): c\n",
    "@a.b(c)\n@d := e\nclass F(G, metaclass=H): pass\nclass I: pass\nclass J(): pass\n",
    "match = case = _ = match(case)[_]\nmatch[a]: b\nmatch - a\nprint(match=match)\n",
    "match a, *b:\n  case 1 | -2 | 3 + 4j | -5.0 - 6j | 'a' 'b' | None | c.d as e if f: pass\n  case _: pass\n",
    "match (a):\n  case [b, *_], (), (c), (d, *e): pass\n  case {1: f, g.h: i, **j}: pass\n  case *k,: pass\n",
    "match -a:\n  case B() | C.D(e, f,) | G(h, i=j) | K(_=match): pass\n  case case: pass\n",
    "naïve = 变量 = ℘ = 1\n",
];

pub const INVALID: &[&str] = &[
    "x = 1\\\n",
    " x = 1\n",
    "x = 1\n  y = 2\n",
    "if x:\ny\n",
    "if x:\n    y\n  z\n",
    "if x:\n\ty\n        z\n",
    "x = (1,\ny = 2\n",
    "x = 1 +\n2\n",
    "x = 1; if y: z\n",
    "f() = 1\n",
    "a + b = 1\n",
    "a, b += 1\n",
    "a, b: int\n",
    "(*a) = b\n",
    "del *a\n",
    "del f()\n",
    "for f() in a: b\n",
    "with a as f(): b\n",
    "None = 1\n",
    "x := 1\n",
    "x = a + not b\n",
    "x = a or lambda: b\n",
    "x = await -a\n",
    "x = [a for b in c if d else e]\n",
    "x = [*a for b in c]\n",
    "x = (*a)\n",
    "x = 01\n",
    "x = 1_\n",
    "x = 'a' b'b'\n",
    "x = b'é'\n",
    "x = '\\x4'\n",
    "x = b'\\xg0'\n",
    "x = '\\\\\\u123'\n",
    "x = '\\U00110000'\n",
    "x = '\\N{}'\n",
    "x = f'\\x4'\n",
    "x = 'a\n",
    "x = '''a'\n",
    "x = 'a' '''b'\n",
    "x = b'a' b'''b'c'\n",
    "x = ur'a'\n",
    "f(a=1, b)\n",
    "f(**a, *b)\n",
    "f(a for a in b, c)\n",
    "f(a.b=1)\n",
    "def f(a=1, b): c\n",
    "def f(*): c\n",
    "def f(/, a): c\n",
    "def f(**a, b): c\n",
    "def f(*a, *b): c\n",
    "def f(a: *b): c\n",
    "lambda a: int: b\n",
    "try: a\n",
    "try: a\nelse: b\nfinally: c\n",
    "try: a\nexcept B: c\nexcept* D: e\n",
    "from a import b,\n",
    "class A(b for b in c): d\n",
    "match a:\n  b\n",
    "match a:\n  case b + c: d\n",
    "match a:\n  case b as _: d\n",
    "match a:\n  case {b: c}: d\n",
    "match a:\n  case B(c=d, e): f\n",
    "match a:\n  case _.b: c\n",
    "print 'a'\n",
];

#[test]
fn valid_programs_have_one_tree() {
    for text in VALID {
        parse(text).unwrap_or_else(|error| panic!("{}", error.render("sample", text)));
    }
}

#[test]
fn invalid_programs_are_refused() {
    for text in INVALID {
        let error = parse(text).expect_err(text);
        assert_ne!(error.kind(), ErrorKind::Ambiguous, "{text}");
    }
}

#[test]
fn the_tree_has_targets_operators_and_spans() {
    let text = "if a:\n    b.c, d = 1 + 2 * 3  # seven\n\ne\n";
    let module = parse(text).unwrap();
    let [Statement::If { branches, span, .. }, _] = &module.body[..] else { panic!("{module:?}") };
    assert_eq!(&text[span.range()], "if a:\n    b.c, d = 1 + 2 * 3");
    let [Statement::Assign { targets, value, .. }] = &branches[0].body[..] else {
        panic!("{branches:?}")
    };
    let [Target::Tuple { items, .. }] = &targets[..] else { panic!("{targets:?}") };
    assert!(matches!(items[..], [Target::Attribute { attribute: "c", .. }, Target::Name { .. }]));
    let Expr::BinOp { op: Op::Add, right, .. } = value else { panic!("{value:?}") };
    assert_eq!(&text[right.span().range()], "2 * 3");
}

#[test]
fn a_with_statement_in_parentheses_has_several_items() {
    let module = parse("with (a, b): c").unwrap();
    assert!(matches!(&module.body[..], [Statement::With { items, .. }] if items.len() == 2));
}

#[test]
fn each_mistake_in_a_file_is_one_error() {
    let text = "def f(a):\n    x = g(a, 'b\n    y = 1\n      z = 2\n    if y\n        w = [1,\n    return y\n";
    let (module, errors) = Python::module().recover(text);
    assert!(errors.iter().map(|error| error.line()).eq([2, 4, 5, 7]), "{errors:#?}");
    assert_eq!(module.unwrap().body.len(), 1);
}
