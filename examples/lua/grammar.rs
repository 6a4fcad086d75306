//! The syntax of Lua 5.4, in the shape that section 9 of its reference manual gives it.
//!
//! The `enum` and `struct` rules declare the tree. Names, and strings that need no decoding, borrow
//! from the text.

use pwd_parser::grammar;

use super::ast::{Bytes, Number};
use super::literal::{self, until_closing_bracket};

/// Parses the text of one file.
pub fn parse(text: &str) -> Result<Block<'_>, pwd_parser::Error> {
    // Lua lets constructs nest 200 deep, and each takes several levels of our tree.
    Lua::chunk().max_depth(10_000).parse(text)
}

grammar! {
    /// Lua 5.4.
    #[derive(Debug, PartialEq)]
    #[long_runs]
    #[unambiguous]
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
    pub chunk: Block<'input> = (~ shebang)? block:Block;

    /// `returned` has the values of the `return` that ends the block, if one does.
    struct Block = statements:(@Statement)* returned:return_statement?;

    return_statement: Vec<Expr<'input>> = "return" values:Expr ** "," ";"?;

    #[label = "a statement"]
    enum Statement =
        | ";" => Empty
        | targets:variable ++ "," "=" values:Expr ++ "," => Assign
        // A `(` never begins a new statement where it could go on with a call.
        | Call !"(" => Call
        | "::" name "::" => Label
        | "goto" name => Goto
        | "break" => Break
        | "do" Block "end" => Do
        | "while" condition:Expr "do" body:Block "end" => While
        | "repeat" body:Block "until" condition:Expr => Repeat
        | "if" branches:Branch ++ "elseif" otherwise:("else" Block)? "end" => If
        | "for" name:name "=" bounds:bounds "do" body:Block "end" => NumericFor
        | "for" names:name ++ "," "in" values:Expr ++ "," "do" body:Block "end" => GenericFor
        | "function" path:name ++ "." method:(":" name)? function:function => Function
        | "local" "function" name:name function:function => LocalFunction
        | "local" names:(name attribute?) ++ "," values:("=" Expr ++ ",")? => Local;

    struct Branch = condition:Expr "then" body:Block;
    struct Bounds = first:Expr "," last:Expr step:("," Expr)?;

    // Our lexer looks only for tokens that can come next, and Lua's looks for all. So `!` has to
    // say that `<const>=` ends in `>=`, and below, that `a...5` has `...` in it.
    attribute: Attribute = "<" ("const" => Attribute::Const | "close" => Attribute::Close) !">=" ">";

    #[label = "an expression"]
    enum Expr =
        | "nil" => Nil
        | "true" => True
        | "false" => False
        | "..." => Varargs
        | numeral => Number
        | string
        | table
        | "function" function => Function
        | prefix !"(" => _
        > #[right] left:Expr op:("^" => Op::Power) right:Expr => Binary
        > op:("not" => UnaryOp::Not | "#" => UnaryOp::Length | "-" => UnaryOp::Negate
                | "~" => UnaryOp::BitNot)
            operand:Expr => Unary
        > #[left] left:Expr
            op:("*" => Op::Multiply | "/" => Op::Divide | "//" => Op::FloorDivide | "%" => Op::Modulo)
            right:Expr => Binary
        > #[left] left:Expr op:("+" => Op::Add | "-" => Op::Subtract) right:Expr => Binary
        > #[right] left:Expr !"..." op:(".." => Op::Concat) right:Expr => Binary
        > #[left] left:Expr op:("<<" => Op::ShiftLeft | ">>" => Op::ShiftRight) right:Expr => Binary
        > #[left] left:Expr op:("&" => Op::BitAnd) right:Expr => Binary
        > #[left] left:Expr op:("~" => Op::BitXor) right:Expr => Binary
        > #[left] left:Expr op:("|" => Op::BitOr) right:Expr => Binary
        > #[left] left:Expr
            op:("<" => Op::Less | ">" => Op::Greater | "<=" => Op::LessOrEqual
                | ">=" => Op::GreaterOrEqual | "~=" => Op::NotEqual | "==" => Op::Equal)
            right:Expr => Binary
        > #[left] left:Expr op:("and" => Op::And) right:Expr => Binary
        > #[left] left:Expr op:("or" => Op::Or) right:Expr => Binary;

    // What can be called or indexed.
    prefix: Expr<'input> =
        | variable => _
        | Call => Call
        /// Parentheses have a meaning: they cut a list of values down to one.
        | "(" Expr ")" => Parenthesized;

    // What can be assigned to.
    variable: Expr<'input> =
        | name => Name
        | object:prefix "." name:name => Member
        | object:prefix "[" key:Expr "]" => Index;

    struct Call = callee:prefix method:(":" name)? arguments:Arguments;
    enum Arguments = "(" Expr ** "," ")" => List | table | string;

    struct Function = "(" parameters:Parameters? ")" body:Block "end";
    enum Parameters =
        | name ++ "," => Fixed
        | name ++ "," "," "..." => Variadic
        | "..." => Varargs;

    table: Vec<Field<'input>> = "{" Field **? ("," | ";") "}";
    enum Field =
        | Expr => Positional
        | name "=" Expr => Named
        | "[" Expr "]" "=" Expr => Keyed;

    string: Bytes<'input> = short_string | long_string;

    // These are large and rare, and would else make every statement or expression as large.
    function: Box<Function<'input>> = it:Function { Box::new(it) };
    bounds: Box<Bounds<'input>> = it:Bounds { Box::new(it) };
}
