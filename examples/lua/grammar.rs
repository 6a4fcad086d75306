//! The syntax of Lua 5.4, in the shape that section 9 of its reference manual gives it.

use pwd_parser::grammar;

use super::ast::BinaryOp::*;
use super::ast::UnaryOp::*;
use super::ast::*;
use super::literal::{self, until_closing_bracket};

/// Parses the text of one file.
pub fn parse(text: &str) -> Result<Block<'_>, pwd_parser::Error> {
    // Lua lets constructs nest 200 deep, and each takes several levels of our tree.
    Lua::chunk().max_depth(10_000).parse(text)
}

grammar! {
    /// Lua 5.4.
    pub grammar Lua;

    skip = r"[ \t\n\r\v\f]+";
    skip = r"--[^\n\r]*";
    skip = r"--\[=*\[" via until_closing_bracket;

    // These two are words of the grammar only between `<` and `>`.
    keywords = keywords - ("const" | "close");

    #[label = "a name"]
    token name = r"[A-Za-z_][A-Za-z0-9_]*" - keywords;

    // Like Lua, take all that looks like a numeral and judge it afterwards. Else `1..2` would be
    // a concatenation, and `a = 3x = 4` two statements.
    #[label = "a number"]
    token numeral: Number =
        r"\.?[0-9]([0-9a-fA-F.]|[eE][+-])*[A-Za-z_]?" | r"0[xX]([0-9a-fA-F.]|[pP][+-]?)*[A-Za-z_]?"
        { literal::number(text)? };

    token escape = r"\\((?s:.)|\r\n|\n\r|z[ \t\n\r\v\f]+)";

    #[label = "a string"]
    token short_string: Bytes<'input> =
        '"' (r#"[^"\\\n\r]"# | escape)* '"' | "'" (r"[^'\\\n\r]" | escape)* "'"
        { literal::short_string(text)? };

    #[label = "a long string"]
    token long_string: Bytes<'input> =
        r"\[=*\[" via until_closing_bracket { literal::long_string(text) };

    #[label = "a `#!` line"]
    token shebang = r"#[^\n]*";

    /// A whole file.
    pub chunk: Block<'input> = (~ shebang)? b:block { b };

    block: Block<'input> =
        statements:(@statement)* returned:return_statement? { Block { statements, returned } };

    return_statement: Vec<Expr<'input>> = "return" values:expr ** "," ";"? { values };

    #[label = "a statement"]
    statement: Statement<'input> =
        | ";" { Statement::Empty }
        | targets:variable ++ "," "=" values:expr ++ "," { Statement::Assign { targets, values } }
        // A `(` never begins a new statement where it could go on with a call.
        | c:call !"(" { Statement::Call(c) }
        | "::" label:name "::" { Statement::Label(label) }
        | "goto" label:name { Statement::Goto(label) }
        | "break" { Statement::Break }
        | "do" body:block "end" { Statement::Do(body) }
        | "while" condition:expr "do" body:block "end" {
            Statement::While(Box::new(Guarded { condition, body }))
        }
        | "repeat" body:block "until" condition:expr {
            Statement::Repeat(Box::new(Guarded { condition, body }))
        }
        | "if" branches:branch ++ "elseif" otherwise:("else" block)? "end" {
            Statement::If { branches, otherwise: otherwise.map(Box::new) }
        }
        | "for" name:name "=" first:expr "," last:expr step:("," expr)? "do" body:block "end" {
            Statement::NumericFor(Box::new(NumericFor { name, first, last, step, body }))
        }
        | "for" names:name ++ "," "in" values:expr ++ "," "do" body:block "end" {
            Statement::GenericFor(Box::new(GenericFor { names, values, body }))
        }
        | "function" path:name ++ "." method:(":" name)? function:function_body {
            Statement::Function { path, method, function }
        }
        | "local" "function" name:name function:function_body {
            Statement::LocalFunction { name, function }
        }
        | "local" names:(name attribute?) ++ "," values:("=" expr ++ ",")? {
            Statement::Local { names, values: values.unwrap_or_default() }
        };

    branch: Guarded<'input> = condition:expr "then" body:block { Guarded { condition, body } };

    // Our lexer looks only for tokens that can come next, and Lua's looks for all. So `!` has to
    // say that `<const>=` ends in `>=`, and below, that `a...5` has `...` in it.
    attribute: Attribute =
        "<" a:("const" { Attribute::Const } | "close" { Attribute::Close }) !">=" ">" { a };

    #[label = "an expression"]
    expr: Expr<'input> =
        | "nil" { Expr::Nil }
        | "true" { Expr::Bool(true) }
        | "false" { Expr::Bool(false) }
        | "..." { Expr::Varargs }
        | n:numeral { Expr::Number(n) }
        | s:string { Expr::String(s) }
        | fields:table { Expr::Table(fields) }
        | "function" f:function_body { Expr::Function(f) }
        | prefix !"("
        > #[right] a:expr "^" b:expr { binary(a, Power, b) }
        > "not" e:expr { unary(Not, e) }
        | "#" e:expr { unary(Length, e) }
        | "-" e:expr { unary(Negate, e) }
        | "~" e:expr { unary(BitNot, e) }
        > #[left] a:expr "*" b:expr { binary(a, Multiply, b) }
        | a:expr "/" b:expr { binary(a, Divide, b) }
        | a:expr "//" b:expr { binary(a, FloorDivide, b) }
        | a:expr "%" b:expr { binary(a, Modulo, b) }
        > #[left] a:expr "+" b:expr { binary(a, Add, b) }
        | a:expr "-" b:expr { binary(a, Subtract, b) }
        > #[right] a:expr !"..." ".." b:expr { binary(a, Concat, b) }
        > #[left] a:expr "<<" b:expr { binary(a, ShiftLeft, b) }
        | a:expr ">>" b:expr { binary(a, ShiftRight, b) }
        > #[left] a:expr "&" b:expr { binary(a, BitAnd, b) }
        > #[left] a:expr "~" b:expr { binary(a, BitXor, b) }
        > #[left] a:expr "|" b:expr { binary(a, BitOr, b) }
        > #[left] a:expr "<" b:expr { binary(a, Less, b) }
        | a:expr ">" b:expr { binary(a, Greater, b) }
        | a:expr "<=" b:expr { binary(a, LessOrEqual, b) }
        | a:expr ">=" b:expr { binary(a, GreaterOrEqual, b) }
        | a:expr "~=" b:expr { binary(a, NotEqual, b) }
        | a:expr "==" b:expr { binary(a, Equal, b) }
        > #[left] a:expr "and" b:expr { binary(a, And, b) }
        > #[left] a:expr "or" b:expr { binary(a, Or, b) };

    // What can be called or indexed.
    prefix: Expr<'input> =
        | v:variable { Expr::Variable(v) }
        | c:call { Expr::Call(c) }
        | "(" e:expr ")" { Expr::Parenthesized(Box::new(e)) };

    variable: Variable<'input> =
        | n:name { Variable::Name(n) }
        | object:prefix "." n:name { Variable::Member(Box::new(object), n) }
        | object:prefix "[" key:expr "]" { Variable::Index(Box::new(object), Box::new(key)) };

    call: Box<Call<'input>> = callee:prefix method:(":" name)? arguments:arguments {
        Box::new(Call { callee, method, arguments })
    };

    arguments: Vec<Expr<'input>> =
        | "(" expr ** "," ")"
        | fields:table { vec![Expr::Table(fields)] }
        | s:string { vec![Expr::String(s)] };

    function_body: Box<Function<'input>> = "(" parameters:parameters? ")" body:block "end" {
        Box::new(Function { parameters: parameters.unwrap_or_default(), body })
    };

    parameters: Parameters<'input> =
        | names:name ++ "," { Parameters { names, varargs: false } }
        | names:name ++ "," "," "..." { Parameters { names, varargs: true } }
        | "..." { Parameters { names: Vec::new(), varargs: true } };

    table: Vec<Field<'input>> = "{" field **? ("," | ";") "}";

    field: Field<'input> =
        | value:expr { Field::Positional(value) }
        | key:name "=" value:expr { Field::Named(key, value) }
        | "[" key:expr "]" "=" value:expr { Field::Keyed(key, value) };

    string: Bytes<'input> = short_string | long_string;
}

fn unary(op: UnaryOp, operand: Expr<'_>) -> Expr<'_> {
    Expr::Unary(op, Box::new(operand))
}

fn binary<'a>(left: Expr<'a>, op: BinaryOp, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(Box::new(Binary { left, op, right }))
}
