//! JSON, as RFC 8259 defines it.

use pwd_parser::grammar;

use super::ast::Json;

grammar! {
    /// Reads one JSON document.
    #[unambiguous]
    pub grammar JsonParser;

    skip = r"[ \t\r\n]+";

    #[label = "a number"]
    token number: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" { text.parse()? };

    #[label = "a string"]
    token string: &'input str = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# {
        &text[1..text.len() - 1]
    };

    #[label = "a value"]
    pub value: Json<'input> =
        | "null" { Json::Null }
        | "true" { Json::Bool(true) }
        | "false" { Json::Bool(false) }
        | n:number { Json::Number(n) }
        | s:string { Json::String(s) }
        | "[" items:value ** "," "]" { Json::Array(items) }
        | "{" members:member ** "," "}" { Json::Object(members) };

    member: (&'input str, Json<'input>) = string ":" value;
}
