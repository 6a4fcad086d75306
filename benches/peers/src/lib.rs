//! The other parsers in the race. Each grammar is written for speed, in its library's own style.

pub mod antlr;
mod arith;
pub mod calc;
pub mod gearley;
pub mod java;
mod json;
pub mod lua;
pub mod pest;
pub mod python;

use logos::Logos;
use workloads::{Expr, Json};

/// A parser that builds the shared typed trees.
pub struct Peer {
    pub name: &'static str,
    /// Whether it is one of lalrpop, peg, pest and chumsky, whose best is a yardstick.
    pub is_rival: bool,
    pub json: fn(&str) -> Result<Json<'_>, String>,
    pub arith: fn(&str) -> Vec<Expr>,
}

macro_rules! peer {
    ($name:literal, $module:ident :: $function:ident, is_rival: $is_rival:literal) => {
        Peer {
            name: $name,
            is_rival: $is_rival,
            json: json::$module::$function,
            arith: arith::$module::$function,
        }
    };
}

/// The first is the one that all speeds are given as multiples of.
pub const TYPED: &[Peer] = &[
    peer!("lalrpop + logos", lalrpop::parse_by_table, is_rival: true),
    peer!("lalrpop + logos, recursive ascent", lalrpop::parse_by_ascent, is_rival: true),
    peer!("lalrpop, its own lexer", lalrpop::parse, is_rival: true),
    peer!("peg, on `str`", peg::parse, is_rival: true),
    peer!("peg, on bytes", peg_bytes::parse, is_rival: true),
    peer!("pest", pest::parse, is_rival: true),
    peer!("chumsky, on bytes", chumsky::parse, is_rival: true),
    peer!("winnow, on bytes", winnow::parse, is_rival: false),
    peer!("hand-written", hand::parse, is_rival: false),
];

/// The tokens of a logos lexer, as lalrpop takes them.
fn logos_tokens<'a, Token>(
    text: &'a str,
) -> impl Iterator<Item = Result<(usize, Token, usize), &'static str>>
where
    Token: Logos<'a, Source = str, Extras = ()>,
{
    Token::lexer(text)
        .spanned()
        .map(|(token, at)| token.map(|token| (at.start, token, at.end)).or(Err("invalid token")))
}
