use logos::Logos;

lalrpop_util::lalrpop_mod!(calc_logos);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\n]+")]
pub enum Token {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
}

fn main() {
    size::exercise(|text| {
        let tokens = Token::lexer(text).spanned().map(|(token, span)| {
            token.map(|token| (span.start, token, span.end)).or(Err("no token"))
        });
        let value = calc_logos::SumParser::new().parse(tokens);
        value.map_err(|error| error.map_token(|token| format!("{token:?}")))
    });
}
