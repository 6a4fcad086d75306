//! The `lua` example's trees. `luac.rs` checks which texts it accepts against Lua itself.

use pwd_parser::ErrorKind;

use crate::examples::lua::ast::{Attribute, Expr, Field, Number, Statement};
use crate::examples::lua::grammar::{Lua, parse};
use crate::{corpus, on_small_stack};

/// Programs at the edges of the syntax.
pub const VALID: &[&str] = &[
    "",
    ";;",
    "return",
    "return 1, 2;",
    "#!/usr/bin/lua",
    "\u{FEFF}#!/usr/bin/lua\nx = 1",
    "# any first line [[\nx = #t",
    "--[==[ ]] ]=] ]==] x = 1 --[ not long\n--[=x nor this",
    "--[[\n]]x=1--",
    "-- ends at a carriage return\rx = 1",
    "--[[ short ]] x = 1 -- and a longer comment",
    "x = t[ [[k]] ] f[[s]] f[=[]]]=] f'a' \"b\" {1}",
    "local a <const>, b <close> = 1, nil",
    "local const, close = const, close const.close = close:const()",
    "local a<const> =1",
    "goto done do end ::done::",
    "while x do break x = 1 end",
    "x = a::l::",
    "for i = 1, 2, 3 do end for k, v in a, b do end repeat until x",
    "function a.b.c:d(x, ...) return ... end local function f(...) end",
    "if a then elseif b then else end",
    "x = {1, a = 2; [3] = 4, f(),}",
    "x = a..5 .. 1 ..b x = .....5",
    "x = 1 (f)()",
    "(a).b, c[1] = 1, 2",
    "x = a<b>c<=d>=e~=f==g<<h>>i~~j//k",
    "x = 0xe+1 x = 0x.8p-1 x = 3. x = .5e+1 x=1;y=2",
    "endx, iff, _and, nil1 = 1",
    "x = 'a\\z\n\n  b\\\r\nc\\\n' x = '\0'",
    "x\x0B=\x0C1",
];

/// Texts that are not programs, mostly because Lua's lexer takes the longest token that it can.
pub const INVALID: &[&str] = &[
    "x",
    "(f())",
    "f() = 1",
    "(a) = 1",
    "a, f() = 1",
    "a:b = 1",
    "a = b (c) = 1",
    "a = b\n(c).d = 1",
    "return 1 x = 1",
    "return;;",
    " #!/usr/bin/lua",
    "\n#!/usr/bin/lua",
    "x = 1 #!",
    "local a <const>= 1",
    "local a <constant> = 1",
    "local end",
    "x = t.end",
    "goto = 1",
    "x = a...5",
    "x = 1..2",
    "a = 3x = 4",
    "for i = 1, 2do end",
    "x = 1or 2",
    "x = 0x",
    "x = 1e",
    "x = 0x1p",
    "x = 1_0",
    "x = t[[[k]]]",
    "x = [=[ ]]",
    "x = [=",
    "--[[ open",
    "x = 'a\nb'",
    "x = '\\q'",
    "x = '\\256'",
    "x = '\\xg0'",
    "x = '\\u{80000000}'",
    "x = '\\u{}'",
    "x = {,}",
    "x = 'a':len()",
    "x = a != b",
    "f(a,)",
    "function f(..., a) end",
    "function f(a,) end",
    "if x thenx = 1 end",
    "é = 1",
];

fn expression(text: &str) -> Expr<'_> {
    parse(text).unwrap().returned.unwrap().remove(0)
}

/// An expression of names and operators, with each operation in brackets.
fn bracket(expr: &Expr<'_>) -> String {
    match expr {
        Expr::Name(name) => name.to_string(),
        Expr::Unary { op, operand } => format!("({op:?} {})", bracket(operand)),
        Expr::Binary { left, op, right } => {
            format!("({} {op:?} {})", bracket(left), bracket(right))
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn accepts_the_edges_of_the_syntax() {
    for text in VALID {
        parse(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    }
}

#[test]
fn refuses_what_lua_refuses() {
    for text in INVALID {
        assert_ne!(parse(text).expect_err(text).kind(), ErrorKind::Ambiguous, "{text:?}");
    }
}

#[test]
fn follows_the_manuals_precedence() {
    let cases = [
        ("a or b and c < d | e", "(a Or (b And (c Less (d BitOr e))))"),
        ("a | b ~ c & d << e", "(a BitOr (b BitXor (c BitAnd (d ShiftLeft e))))"),
        ("a >> b .. c + d * e", "(a ShiftRight (b Concat (c Add (d Multiply e))))"),
        ("a .. b .. c", "(a Concat (b Concat c))"),
        ("a - b - c", "((a Subtract b) Subtract c)"),
        ("a < b == c", "((a Less b) Equal c)"),
        ("-a ^ b ^ c", "(Negate (a Power (b Power c)))"),
        ("a ^ -b // c", "((a Power (Negate b)) FloorDivide c)"),
        ("not a == #b", "((Not a) Equal (Length b))"),
        ("a ~ ~b", "(a BitXor (BitNot b))"),
    ];
    for (text, tree) in cases {
        assert_eq!(bracket(&expression(&format!("return {text}"))), tree);
    }
}

#[test]
fn a_parenthesis_goes_on_with_the_call_before_it() {
    let count = |text| parse(text).unwrap().statements.len();
    assert_eq!(count("a = b (c)"), 1);
    assert_eq!(count("a = b + c\n(f)(x)"), 1);
    assert_eq!(count("f()\n(g)()"), 1);
    assert_eq!(count("a = b; (f)(x)"), 3);
    assert_eq!(count("a = {} (f)(x)"), 2);
}

#[test]
fn numerals_have_the_values_that_lua_gives_them() {
    let cases = [
        ("42", Number::Integer(42)),
        ("0XfF", Number::Integer(255)),
        ("0x1ffffffffffffffff", Number::Integer(-1)),
        ("9223372036854775807", Number::Integer(i64::MAX)),
        ("9223372036854775808", Number::Float(9223372036854775808.0)),
        ("3.", Number::Float(3.0)),
        (".5E+1", Number::Float(5.0)),
        ("0xA.8", Number::Float(10.5)),
        ("0x.1p4", Number::Float(1.0)),
        ("0x1p-1074", Number::Float(5e-324)),
        ("1e999", Number::Float(f64::INFINITY)),
    ];
    for (text, value) in cases {
        assert_eq!(expression(&format!("return {text}")), Expr::Number(value), "{text}");
    }
}

#[test]
fn strings_have_the_values_that_lua_gives_them() {
    let cases: [(&str, &[u8]); 7] = [
        (r#"'\a\b\f\n\r\t\v\\\"\''"#, b"\x07\x08\x0C\n\r\t\x0B\\\"'"),
        (r"'\x41\65\0653\255'", b"AAA3\xFF"),
        (r"'\u{41}\u{20AC}\u{7FFFFFFF}'", b"A\xE2\x82\xAC\xFD\xBF\xBF\xBF\xBF\xBF"),
        ("'a\\z \n b\\\r\nc'", b"ab\nc"),
        ("[[\nfirst\\n]]", b"first\\n"),
        ("[[\r\na\r\nb\rc]]", b"a\nb\nc"),
        ("[==[]]]=]]==]", b"]]]=]"),
    ];
    for (text, value) in cases {
        let program = format!("return {text}");
        let Expr::String(string) = &expression(&program) else { panic!("{text}") };
        assert_eq!(*string.0, *value, "{text}");
    }
}

#[test]
fn statements_have_their_parts_and_spans() {
    let text = "-- first\nlocal a <close>, b = { k = v; w, } -- last\n";
    let block = parse(text).unwrap();
    let [statement] = &block.statements[..] else { panic!("{block:?}") };
    let name = Expr::Name;
    let table = Expr::Table(vec![Field::Named("k", name("v")), Field::Positional(name("w"))]);
    let names = vec![("a", Some(Attribute::Close)), ("b", None)];
    assert_eq!(statement.value, Statement::Local { names, values: Some(vec![table]) });
    assert_eq!(
        &text[statement.span.start..statement.span.end],
        "local a <close>, b = { k = v; w, }"
    );
}

#[test]
fn nests_as_deep_as_lua_does() {
    let pairs =
        [("(", ")"), ("{k = ", "}"), ("f(function() return ", " end)"), ("- ", ""), ("a .. ", "")];
    for (open, close) in pairs {
        parse(&format!("x = {}a{}", open.repeat(200), close.repeat(200))).unwrap();
    }
    let error = parse(&format!("x = {}{}", "{".repeat(20_000), "}".repeat(20_000))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn what_lua_reads_in_a_loop_may_be_of_any_length() {
    on_small_stack(|| {
        for link in [" + 1", " or a == b", ".b", ":m(1)", "[1]()", ", 1", " f()"] {
            parse(&format!("x = a{}", link.repeat(20_000))).unwrap();
        }
        parse(&format!("if a then {}end", "elseif a then ".repeat(20_000))).unwrap();
    });
}

#[test]
fn everyday_code_never_forks() {
    let text = "
        local t <const> = { 1, a = -b ^ 2; [c] = f(d), e, }
        function t.a:m(x, ...) for k, v in p(x) do t[k], y = v .. 'z', #v end return ... end
        for i = 1, 2 do if a < b and c then f() g() elseif not d then h{} else break end end";
    let mut entry = Lua::chunk();
    entry.parse(text).unwrap();
    assert_eq!(entry.statistics().forks, 0);
}

#[test]
#[ignore = "needs PWD_CORPUS"]
fn parses_every_file_without_a_fork() {
    for corpus::Program { path, text } in corpus::lua_programs() {
        let (name, mut entry) = (path.display().to_string(), Lua::chunk());
        entry.parse(&text).unwrap_or_else(|error| panic!("{}", error.render(&name, &text)));
        assert_eq!(entry.statistics().forks, 0, "{name}");
    }
}
