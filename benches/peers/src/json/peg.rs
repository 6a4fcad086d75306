//! peg over `str`.

use workloads::Json;

peg::parser! {
    grammar parser() for str {
        pub rule document() -> Json<'input> = _ v:value() { v }

        rule value() -> Json<'input> = v:(
            s:string() { Json::String(s) }
            / n:number() { Json::Number(n.parse().unwrap()) }
            / "[" _ v:(value() ** ("," _)) "]" { Json::Array(v) }
            / "{" _ v:(member() ** ("," _)) "}" { Json::Object(v) }
            / "null" { Json::Null }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
        ) _ { v }

        rule member() -> (&'input str, Json<'input>) = k:string() _ ":" _ v:value() { (k, v) }

        rule string() -> &'input str
            = quiet!{ "\"" s:$(([^ '"' | '\\' | '\0'..='\x1f'] / escape())*) "\"" { s } }
            / expected!("string")

        rule escape()
            = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)

        rule number() -> &'input str
            = quiet!{ $("-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?) }
            / expected!("number")

        rule _ = quiet!{ [' ' | '\n' | '\t' | '\r']* }
    }
}

pub fn parse(text: &str) -> Result<Json<'_>, String> {
    parser::document(text).map_err(|e| e.to_string())
}
