//! lalrpop: with its own lexer, and behind logos with each of its back ends.

use std::sync::LazyLock;

use lalrpop_util::lalrpop_mod;
use workloads::Json;

use crate::logos_tokens;

lalrpop_mod!(own_lexer, "/json.rs");
lalrpop_mod!(table, "/json_logos.rs");
lalrpop_mod!(ascent, "/json_logos_ascent.rs");

pub fn parse(text: &str) -> Result<Json<'_>, String> {
    // `new` compiles the lexer's regular expressions, so do it once.
    static PARSER: LazyLock<own_lexer::ValueParser> = LazyLock::new(own_lexer::ValueParser::new);
    PARSER.parse(text).map_err(|error| error.to_string())
}

pub fn parse_by_table(text: &str) -> Result<Json<'_>, String> {
    table::ValueParser::new().parse(logos_tokens(text)).map_err(|error| format!("{error:?}"))
}

pub fn parse_by_ascent(text: &str) -> Result<Json<'_>, String> {
    ascent::ValueParser::new().parse(logos_tokens(text)).map_err(|error| format!("{error:?}"))
}
