//! pest, and a walk from its pairs to the tree.

use pest::{Parser, iterators::Pair};
use workloads::Json;

#[derive(pest_derive::Parser)]
#[grammar = "grammars/json.pest"]
pub struct Grammar;

fn unquote(pair: Pair<'_, Rule>) -> &str {
    let s = pair.as_str();
    &s[1..s.len() - 1]
}

fn build(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::null => Json::Null,
        Rule::yes => Json::Bool(true),
        Rule::no => Json::Bool(false),
        Rule::number => Json::Number(pair.as_str().parse().unwrap()),
        Rule::string => Json::String(unquote(pair)),
        Rule::array => Json::Array(pair.into_inner().map(build).collect()),
        Rule::object => {
            let mut inner = pair.into_inner();
            let mut members = Vec::with_capacity(inner.len() / 2);
            while let (Some(key), Some(value)) = (inner.next(), inner.next()) {
                members.push((unquote(key), build(value)));
            }
            Json::Object(members)
        }
        _ => unreachable!(),
    }
}

pub fn parse(text: &str) -> Result<Json<'_>, String> {
    let mut pairs = Grammar::parse(Rule::document, text).map_err(|e| e.to_string())?;
    Ok(build(pairs.next().unwrap()))
}
