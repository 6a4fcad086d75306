//! Input that comes in pieces: derivatives, prefixes and streams.

mod counting;
mod derivative;
#[cfg(feature = "load")]
mod exhaustive;
mod prefix;
mod stream;

pwd_parser::grammar! {
    pub grammar Json;
    skip = r"\s+";
    token number: f64 = r"-?[0-9]+(\.[0-9]+)?" { text.parse()? };
    token string = r#""[^"]*""#;

    /// The sum of all numbers.
    pub sum: f64 =
        | number
        | string { 0.0 }
        | "true" { 1.0 }
        | "[" items:sum ** "," "]" { items.iter().sum() };
}
