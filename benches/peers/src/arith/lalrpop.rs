//! lalrpop: with its own lexer, and behind logos with each of its back ends.

use std::sync::LazyLock;

use lalrpop_util::lalrpop_mod;
use workloads::Expr;

use crate::logos_tokens;

lalrpop_mod!(own_lexer, "/arith.rs");
lalrpop_mod!(table, "/arith_logos.rs");
lalrpop_mod!(ascent, "/arith_logos_ascent.rs");

pub fn parse(text: &str) -> Vec<Expr> {
    // `new` compiles the lexer's regular expressions, so do it once.
    static PARSER: LazyLock<own_lexer::ProgramParser> =
        LazyLock::new(own_lexer::ProgramParser::new);
    PARSER.parse(text).unwrap()
}

pub fn parse_by_table(text: &str) -> Vec<Expr> {
    table::ProgramParser::new().parse(logos_tokens(text)).unwrap()
}

pub fn parse_by_ascent(text: &str) -> Vec<Expr> {
    ascent::ProgramParser::new().parse(logos_tokens(text)).unwrap()
}
