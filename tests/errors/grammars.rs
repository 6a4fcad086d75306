//! The grammars that these tests share.

use pwd_parser::{Span, Tree, grammar};

grammar! {
    pub grammar Json;
    skip = r"[ \t\r\n]+";
    #[label = "a number"]
    token number = r"-?[0-9]+(\.[0-9]+)?";
    #[label = "a string"]
    token string = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    #[label = "a value"]
    pub value: String =
        | "[" items:value ** "," "]" { format!("[{}]", items.join(",")) }
        | "{" members:member ** "," "}" { format!("{{{}}}", members.join(",")) }
        | text:(number | string | "null" | "true" | "false") { text.into() };
    member: String = key:string ":" value:value { format!("{key}:{value}") };
}

grammar! {
    /// Much the same with no lexer, and with brackets in rules of their own, as RFC 8259 has them.
    pub grammar Bare;
    pub text: String = space v:value space { v };
    value: String =
        | open items:value ** comma close { format!("[{}]", items.join(",")) }
        | digits:r"[0-9]+" { digits.into() }
        | text:$('"' r#"[^"\\\n]"#* '"') { text.into() }
        | word:("null" | "true") { word.into() };
    open = "[" space;
    close = "]";
    comma = "," space;
    space = " "*;
}

grammar! {
    pub grammar Script;
    skip = r"\s+";
    skip = "/*" until "*/";
    token name = r"[a-z]+" - keywords;
    token number = r"[0-9]+";

    pub block = statement*;
    statement =
        | "let" name "=" expr ";"
        | "while" expr "do" block "end"
        | "return" expr ";"
        | name "=" expr ";"
        | name "(" expr ** "," ")" ";";
    #[label = "an expression"]
    expr =
        | name | number | "(" expr ")" | expr "[" expr "]"
        > #[left] expr "*" expr | expr "/" expr | expr "%" expr
        > #[left] expr "+" expr | expr "-" expr
        > #[left] expr "<" expr | expr ">" expr | expr "==" expr;
}

grammar! {
    pub grammar Settings;
    skip = r"\s+";
    token name = r"[a-z]+";
    token number: u8 = r"[0-9]+" { text.parse()? };

    pub file: Vec<Result<u8, Span>> = setting*;
    setting: Result<u8, Span> = name "=" n:number ";" { Ok(n) } | span:error ";" { Err(span) };
}

/// The input, from a tree's tokens and what lies between them.
pub fn rebuilt(tree: &Tree) -> String {
    let tokens = tree.root().tokens().flat_map(|token| [token.skipped_before(), token.text()]);
    tokens.chain([tree.skipped_at_end()]).collect()
}
