//! peg over `[u8]`: no UTF-8 decoding, but errors give an offset rather than line and column.
use workloads::Json;

peg::parser! {
    grammar parser<'s>(text: &'s str) for [u8] {
        pub rule document() -> Json<'s> = _ v:value() { v }

        rule value() -> Json<'s> = v:(
            s:string() { Json::String(s) }
            / a:position!() number() b:position!() { Json::Number(text[a..b].parse().unwrap()) }
            / [b'['] _ v:(value() ** ([b','] _)) [b']'] { Json::Array(v) }
            / [b'{'] _ v:(member() ** ([b','] _)) [b'}'] { Json::Object(v) }
            / "null" { Json::Null }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
        ) _ { v }

        rule member() -> (&'s str, Json<'s>) = k:string() _ [b':'] _ v:value() { (k, v) }

        rule string() -> &'s str
            = [b'"'] a:position!() ([^ b'"' | b'\\' | 0..=0x1f] / escape())* b:position!() [b'"'] { &text[a..b] }

        rule escape() = [b'\\'] (
            [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / [b'u'] [c if c.is_ascii_hexdigit()]*<4>
        )

        rule number() = [b'-']? ([b'0'] / [b'1'..=b'9'] [b'0'..=b'9']*)
            ([b'.'] [b'0'..=b'9']+)? ([b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9']+)?

        rule _ = quiet!{ [b' ' | b'\n' | b'\t' | b'\r']* }
    }
}

pub fn parse(text: &str) -> Result<Json<'_>, String> {
    parser::document(text.as_bytes(), text).map_err(|e| e.to_string())
}
