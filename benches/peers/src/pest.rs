//! pest's untyped pairs, from a grammar that is compiled and from one that is loaded at run time.

use pest::Parser;
use pest::iterators::Pairs;

use crate::json::pest as json;

pub const JSON: &str = include_str!("../grammars/json.pest");
pub const TOML: &str = include_str!("../grammars/toml.pest");

#[derive(pest_derive::Parser)]
#[grammar = "grammars/toml.pest"]
struct Toml;

pub fn compiled_accepts_json(text: &str) -> bool {
    json::Grammar::parse(json::Rule::document, text).is_ok()
}

pub fn compiled_accepts_toml(text: &str) -> bool {
    Toml::parse(Rule::document, text).is_ok()
}

/// A grammar in `pest_vm`.
pub struct Loaded(pest_vm::Vm);

impl Loaded {
    pub fn new(source: &str) -> Self {
        let (_, rules) = pest_meta::parse_and_optimize(source).unwrap();
        Loaded(pest_vm::Vm::new(rules))
    }

    pub fn parse<'a>(&'a self, text: &'a str) -> Option<Pairs<'a, &'a str>> {
        self.0.parse("document", text).ok()
    }

    /// The texts of a JSON document's strings and numbers, in order.
    pub fn strings_and_numbers<'a>(&'a self, text: &'a str) -> Vec<&'a str> {
        let pairs = self.parse(text).unwrap().flatten();
        let wanted = pairs.filter(|pair| matches!(pair.as_rule(), "string" | "number"));
        wanted.map(|pair| pair.as_str()).collect()
    }
}
