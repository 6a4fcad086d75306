//! The grammars that these tests share.

use pwd_parser::{Span, grammar};

grammar! {
    pub grammar Blocks;
    skip = r"[ \t\r\n]+";
    skip = r"#[^\n]*";
    #[no_break] skip = r"\\\r?\n";
    layout newline = always;
    layout free = "(" ")" | "[" "]";
    token name = r"[a-z]+" - keywords;

    /// The statements, with `;` and braces for the layout.
    pub file: String = all:statement* { all.concat() };
    pub statement: String =
        | value:sum newline { format!("{value};") }
        | target:name "=" value:sum newline { format!("{target}={value};") }
        | "pass" newline { "pass;".into() }
        | "if" test:sum ":" body:block { format!("if {test}{{{body}}}") };
    block: String = newline indent all:statement+ dedent { all.concat() };
    sum: String = terms:term ++ "+" { terms.join("+") };
    term: String =
        | text:name { text.into() }
        | "(" items:sum ** "," ")" { format!("({})", items.join(",")) }
        | "[" items:sum ** "," "]" { format!("[{}]", items.join(",")) };

    pub places: (Span, &'input str, Span, Span) =
        "if" body:@block text:$(name newline) name end:@newline { (body.span, text, end.span, span) };
}

grammar! {
    /// Lines end where they may, and a comment with `///` belongs to the statement after it.
    pub grammar Lines;
    skip = r"\s+";
    skip = r"//[^\n]*";
    skip = "/*" until "*/";
    token doc = r"///[^\n]*";
    token name = r"[a-z]+";
    token number: u32 = r"[0-9]+" { text.parse()? };

    pub file: Vec<(Vec<&'input str>, u32)> = (doc* sum newline)*;
    pub line: u32 = sum newline;
    sum: u32 = terms:(number | name { 0 }) ++ "+" { terms.iter().sum() };
}

grammar! {
    /// Semicolons as JavaScript inserts them.
    pub grammar Script;
    skip = r"\s+";
    layout newline = needed;
    token name = r"[a-z]+" - keywords;

    pub file: Vec<String> = (statement end)*;
    end = ";" | newline | &"}";
    statement: String =
        | expr
        | "return" value:(!newline expr)? { format!("return<{}>", value.unwrap_or_default()) }
        | "{" all:file "}" { format!("{{{}}}", all.join(";")) };
    expr: String =
        | text:name { text.into() }
        | callee:expr "(" argument:expr ")" { format!("{callee}({argument})") }
        | operand:expr !newline "++" { format!("{operand}++") }
        > "++" operand:expr { format!("++{operand}") }
        | "+" operand:expr { format!("+{operand}") }
        > #[left] left:expr "+" right:expr { format!("{left}+{right}") };
}
