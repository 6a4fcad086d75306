//! Translates parser rules, and gives the operators of a left-recursive one their levels.

use super::syntax::{Alternative, Element, Rule, Shape, is_token};
use super::whole::Whole;
use super::{Findings, tokens};
use crate::limits;
use crate::print::{Branch, Bytes, Declaration, Part, spell};
use std::collections::{HashMap, HashSet};

pub(super) struct Translator<'a> {
    whole: &'a Whole,
    aliases: HashMap<&'a str, &'a Rule>,
    entries: HashSet<&'a str>,
    /// The tokens that can be empty, which our lexer passes over.
    optional: HashSet<&'a str>,
}

/// Where an alternative has its own rule.
#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Prefix,
    Infix,
    Postfix,
}

impl<'a> Translator<'a> {
    pub fn new(whole: &'a Whole) -> Self {
        Self { whole, aliases: whole.aliases(), entries: entries(whole), optional: optional(whole) }
    }

    pub fn declaration(&mut self, rule: &Rule, findings: &mut Findings<'_>) -> Declaration {
        let name = &rule.name.text;
        let mut branches = self.branches(&rule.alternatives, findings);
        let operators: Vec<_> = rule.alternatives.iter().map(|it| operator(it, name)).collect();
        let climbs = operators.iter().flatten().any(|&it| it != Operator::Prefix);
        if climbs {
            set_levels(&mut branches, &rule.alternatives, &operators);
        }
        let visibility = if self.entries.contains(&name[..]) { "pub " } else { "" };
        Declaration {
            is_set_apart: rule.is_set_apart,
            attributes: climbs.then(|| "#[climbing]".into()).into_iter().collect(),
            head: format!("{visibility}{}", spell::name(name)),
            bytes: rule.name.bytes.clone(),
            branches,
            ..Declaration::default()
        }
    }

    /// For a lexer on its own, a rule that takes all that it makes.
    pub fn list_of_tokens(&self) -> Option<Declaration> {
        let bytes = self.whole.name.bytes.start..self.whole.name.bytes.start;
        self.entries.is_empty().then(|| Declaration {
            is_set_apart: true,
            head: "pub tokens".into(),
            branches: vec![Branch::new(vec![Part::word("any*", &bytes)], &bytes)],
            bytes,
            ..Declaration::default()
        })
    }

    fn branches(&self, alternatives: &[Alternative], findings: &mut Findings<'_>) -> Vec<Branch> {
        let branch = |alternative: &Alternative| {
            let (mut parts, mut labels) = (Vec::new(), HashSet::new());
            for element in &alternative.elements {
                let mut own = self.parts(element, findings);
                let label = element.label.as_deref().map(spell::rust_name);
                if let Some(label) =
                    label.filter(|it| has_value(element) && labels.insert(it.clone()))
                {
                    let last = own.pop().map(|part| part.between(&format!("{label}:"), ""));
                    own.extend(last);
                }
                parts.extend(own);
            }
            Branch::new(parts, &alternative.bytes)
        };
        alternatives.iter().map(branch).collect()
    }

    fn parts(&self, element: &Element, findings: &mut Findings<'_>) -> Vec<Part> {
        let bytes = &element.bytes;
        vec![match &element.shape {
            Shape::Reference(name) if name == "EOF" => match self.whole.rule("eof") {
                None => Part::word("eof", bytes),
                Some(_) => self.any(bytes).between("!", ""),
            },
            Shape::Reference(name) if self.optional.contains(&name[..]) => {
                Part::word(name, bytes).between("", "?")
            }
            Shape::Reference(name) => Part::word(spell::name(name), bytes),
            Shape::Literal(_) | Shape::Set(_) => Part::word(self.token(element, findings), bytes),
            Shape::Any => self.any(bytes),
            Shape::Not(inner) => {
                let members = inner.members().unwrap_or(vec![inner]);
                let members = members.into_iter().filter(|it| !it.is_reference_to("EOF"));
                let words: Vec<String> = members.map(|it| self.token(it, findings)).collect();
                let guard =
                    (!words.is_empty()).then(|| Part::choice(words, bytes).between("!", ""));
                return guard.into_iter().chain([self.any(bytes)]).collect();
            }
            Shape::Group(alternatives) => Part::group(self.branches(alternatives, findings), bytes),
            Shape::Repeat { element, sign, is_lazy } => {
                let repeated = Part::whole(self.parts(element, findings), &element.bytes);
                let repeated = repeated.between("", &sign.to_string());
                if *is_lazy && self.whole.rule("lazy").is_some() {
                    let message = "this loop is read as greedy, since a rule is named `lazy`";
                    findings.warning(bytes, message, "rename that rule");
                    return vec![repeated];
                }
                if *is_lazy { repeated.between("lazy<", ">") } else { repeated }
            }
        }]
    }

    /// The spelling of `element`, which must be one token.
    fn token(&self, element: &Element, findings: &mut Findings<'_>) -> String {
        let (message, help) = match &element.shape {
            Shape::Reference(name) if is_token(name) => return name.clone(),
            Shape::Literal(Some(text)) => match self.aliases.get(&text[..]) {
                Some(rule) => {
                    return match rule.command("type").and_then(|it| it.argument.as_ref()) {
                        Some(token) => token.text.clone(),
                        None if rule.command("more").is_some() => rule.name.text.clone(),
                        None => tokens::literal(text, self.whole.ignores_case_in(rule)),
                    };
                }
                None if self.whole.makes_tokens => {
                    return tokens::literal(text, self.whole.ignores_case);
                }
                None => (
                    "no rule of the lexer is just this literal",
                    "add such a rule to the lexer grammar, or name a token here",
                ),
            },
            Shape::Literal(None) => (
                "this literal has half of a surrogate pair",
                "write the whole character, as `\\u{1F600}`",
            ),
            Shape::Set(_) => (
                "a parser rule cannot hold a range of characters",
                "move it to a lexer rule, whose name begins with a capital",
            ),
            _ => ("in a parser rule, `~` takes only tokens", "write `~TOKEN` or `~(A | 'b')`"),
        };
        findings.error(&element.bytes, message, help);
        String::new()
    }

    /// Any one token. A rule named `any` hides the built-in, and the tokens are then listed.
    fn any(&self, bytes: &Bytes) -> Part {
        if self.whole.rule("any").is_none() {
            return Part::word("any", bytes);
        }
        let mut words: Vec<String> = self.whole.tokens.iter().map(|it| it.text.clone()).collect();
        let rules = self.whole.token_rules().filter(|rule| !rule.is_fragment);
        words.extend(rules.map(|rule| rule.name.text.clone()));
        let elements = self.whole.parser_rules().flat_map(Rule::elements);
        words.extend(elements.filter_map(|element| match &element.shape {
            Shape::Literal(Some(text)) if !self.aliases.contains_key(&text[..]) => {
                Some(tokens::literal(text, self.whole.ignores_case))
            }
            _ => None,
        }));
        let mut seen = HashSet::new();
        words.retain(|word| seen.insert(word.clone()));
        words.extend(words.is_empty().then(|| spell::NOTHING.into()));
        Part::choice(words, bytes)
    }
}

/// Whether a binding may stand before it: `eof` has no value, and a group's must be of one type.
fn has_value(element: &Element) -> bool {
    match &element.shape {
        Shape::Reference(name) => name != "EOF",
        Shape::Repeat { element, .. } => has_value(element),
        Shape::Group(_) => element.members().is_some_and(|members| {
            members.iter().all(|member| match &member.shape {
                Shape::Reference(name) => is_token(name) && name != "EOF",
                shape => matches!(shape, Shape::Literal(_)),
            })
        }),
        Shape::Literal(_) | Shape::Set(_) | Shape::Any | Shape::Not(_) => true,
    }
}

fn operator(alternative: &Alternative, rule: &str) -> Option<Operator> {
    let [first, .., last] = &alternative.elements[..] else { return None };
    match (first.is_reference_to(rule), last.is_reference_to(rule)) {
        (true, true) => Some(Operator::Infix),
        (true, false) => Some(Operator::Postfix),
        (false, true) => Some(Operator::Prefix),
        (false, false) => None,
    }
}

/// In ANTLR each operator is looser than the one before it. Prefix operators in a row never compete
/// for an operand, and nor do postfix ones, so they share a level.
fn set_levels(branches: &mut [Branch], written: &[Alternative], operators: &[Option<Operator>]) {
    let mut previous = None;
    for (index, (branch, &operator)) in branches.iter_mut().zip(operators).enumerate() {
        let Some(operator) = operator else { continue };
        let is_infix = operator == Operator::Infix;
        branch.begins_level = index > 0 && (is_infix || previous.is_some_and(|it| it != operator));
        let associativity = if written[index].is_right { "#[right]" } else { "#[left]" };
        branch.attribute = is_infix.then_some(associativity);
        previous = Some(operator);
    }
}

/// The rules that end in `EOF`, or else the first. One that only may end so, as `';' | EOF` does,
/// counts only if no other rule uses it.
fn entries(whole: &Whole) -> HashSet<&str> {
    let mut used = HashSet::new();
    for rule in whole.parser_rules() {
        used.extend(rule.references().map(|it| it.0).filter(|name| *name != rule.name.text));
    }
    let is_entry = |rule: &&Rule| {
        let (may, must) = ends_in_eof(whole, &rule.alternatives);
        (must && !is_just_eof(rule)) || (may && !used.contains(&rule.name.text[..]))
    };
    let mut entries: Vec<&Rule> = whole.parser_rules().filter(is_entry).collect();
    if entries.is_empty() {
        entries.extend(whole.parser_rules().next());
    }
    entries.into_iter().map(|rule| &rule.name.text[..]).collect()
}

fn is_just_eof(rule: &Rule) -> bool {
    rule.elements().all(|it| it.is_reference_to("EOF"))
        && rule.elements().count() == rule.alternatives.len()
}

/// Whether some of `alternatives` may end in `EOF`, and whether all must.
fn ends_in_eof(whole: &Whole, alternatives: &[Alternative]) -> (bool, bool) {
    let of = |alternative: &Alternative| match alternative.elements.last().map(|it| &it.shape) {
        Some(Shape::Reference(name)) => {
            let is_eof = name == "EOF" || whole.rule(name).is_some_and(is_just_eof);
            (is_eof, is_eof)
        }
        Some(Shape::Group(inner)) => ends_in_eof(whole, inner),
        Some(Shape::Repeat { element, .. }) => (element.is_reference_to("EOF"), false),
        _ => (false, false),
    };
    alternatives.iter().map(of).fold((false, true), |all, it| (all.0 || it.0, all.1 && it.1))
}

/// The tokens of the rules that change the mode and can be empty. ANTLR's lexer gives such a token
/// with no text; one that left the mode as it was would be given for ever.
fn optional(whole: &Whole) -> HashSet<&str> {
    fn can_be_empty(alternatives: &[Alternative], known: &HashSet<&str>) -> bool {
        fn is_nullable(element: &Element, known: &HashSet<&str>) -> bool {
            match &element.shape {
                Shape::Reference(name) => known.contains(&name[..]),
                Shape::Group(alternatives) => can_be_empty(alternatives, known),
                Shape::Repeat { element, sign, .. } => *sign != '+' || is_nullable(element, known),
                _ => false,
            }
        }
        alternatives.iter().any(|it| it.elements.iter().all(|it| is_nullable(it, known)))
    }
    let mut empty = HashSet::new();
    for _ in 0..limits::NESTING {
        let before = empty.len();
        for rule in whole.token_rules() {
            if can_be_empty(&rule.alternatives, &empty) {
                empty.insert(&rule.name.text[..]);
            }
        }
        if empty.len() == before {
            break;
        }
    }
    let has = |rule: &Rule, names: [&str; 3]| names.iter().any(|it| rule.command(it).is_some());
    (whole.token_rules().filter(|rule| empty.contains(&rule.name.text[..])))
        .filter(|rule| has(rule, ["mode", "pushMode", "popMode"]))
        .filter(|rule| !has(rule, ["skip", "more", "channel"]))
        .map(|rule| rule.command("type").and_then(|it| it.argument.as_ref()).unwrap_or(&rule.name))
        .map(|name| &name.text[..])
        .collect()
}
