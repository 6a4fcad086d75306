//! Translates lexer rules into the tokens of a `#[standalone_lexer]`.

use super::syntax::{Alternative, Command, Element, Name, Rule, Shape, is_token};
use super::whole::Whole;
use super::{Findings, sets};
use crate::print::{Branch, Comment, Declaration, Part, spell};
use std::collections::HashSet;

/// Alternatives of one character are joined into classes of about this many bytes.
const CLASS_WIDTH: usize = 80;

pub(super) struct Translator<'a> {
    whole: &'a Whole,
    /// The rules that are parts of others.
    parts: HashSet<&'a str>,
    modes: HashSet<&'a str>,
    /// The literals of the parser that stand for no rule of the lexer.
    own_literals: HashSet<&'a str>,
    /// The offsets of all comments, in rising order.
    comments: Vec<usize>,
    /// Of the current rule.
    ignores_case: bool,
}

impl<'a> Translator<'a> {
    pub fn new(whole: &'a Whole, comments: &[Comment]) -> Self {
        let parts = whole.token_rules().flat_map(Rule::references).map(|it| it.0).collect();
        let mut comments: Vec<usize> = comments.iter().map(Comment::offset).collect();
        comments.sort_unstable();
        let modes = whole.modes.iter().map(String::as_str).collect();
        let aliases = whole.aliases();
        let own_literals = (whole.parser_rules().flat_map(Rule::elements))
            .filter_map(|element| match &element.shape {
                Shape::Literal(text) => text.as_deref().filter(|it| !aliases.contains_key(it)),
                _ => None,
            })
            .collect();
        Self { whole, parts, modes, own_literals, comments, ignores_case: false }
    }

    pub fn declaration(&mut self, rule: &Rule, findings: &mut Findings<'_>) -> Declaration {
        self.ignores_case = self.whole.ignores_case_in(rule);
        let whole_rule = self.up_to_closer(rule, findings).or_else(|| self.rival_of_literal(rule));
        let branches = match whole_rule {
            Some(branch) => vec![branch],
            None => self.branches(&rule.alternatives, findings),
        };
        Declaration {
            is_set_apart: rule.is_set_apart,
            attributes: self.attributes(rule, findings),
            head: format!("token {}", rule.name.text),
            bytes: rule.name.bytes.clone(),
            branches,
            ..Declaration::default()
        }
    }

    fn attributes(&self, rule: &Rule, findings: &mut Findings<'_>) -> Vec<String> {
        if rule.is_fragment {
            if let Some(command) = rule.commands.first() {
                let message = "a fragment's commands have no effect, here or in ANTLR";
                let help = "move them to the rules that use it";
                findings.warning(&command.name.bytes, message, help);
            }
            return vec!["#[fragment]".into()];
        }
        let mut attributes = Vec::from_iter(rule.mode.iter().map(|it| format!("#[mode({it})]")));
        // Of `skip`, `more` and `type`, the last holds.
        let (mut outcome, mut hider) = (None, None);
        let mut moves = Vec::new();
        for Command { name, argument } in &rule.commands {
            match (&name.text[..], argument) {
                ("skip", None) => outcome = Some("#[skip]".to_owned()),
                ("more", None) => outcome = Some("#[more]".to_owned()),
                ("type", Some(token)) if token.text == rule.name.text => outcome = None,
                ("type", Some(token)) if is_token(&token.text) && token.text != "EOF" => {
                    outcome = Some(format!("#[as_token({})]", token.text));
                }
                ("channel", Some(channel)) => hider = self.hides(channel, findings).then_some(name),
                ("popMode", None) => moves.push("#[pop_mode]".to_owned()),
                ("pushMode", Some(mode)) => {
                    moves.push(format!("#[push_mode({})]", self.mode(mode, findings)));
                }
                ("mode", Some(mode)) => {
                    moves.push(format!("#[set_mode({})]", self.mode(mode, findings)));
                }
                ("type", Some(token)) => {
                    let message = format!("`type({})` is dropped", token.text);
                    findings.warning(&token.bytes, message, "name a token of the grammar");
                }
                _ => findings.error(
                    &name.bytes,
                    format!("there is no command `{}` of this form", name.text),
                    "the commands are `skip`, `more`, `popMode`, `pushMode(M)`, `mode(M)`, `type(T)` \
                     and `channel(C)`",
                ),
            }
        }
        match hider {
            Some(name) if outcome.as_deref() == Some("#[more]") => {
                let help = "move it to the rule that ends the token";
                findings.warning(&name.bytes, "`channel` is dropped beside `more`", help);
            }
            Some(_) => outcome = Some("#[skip]".into()),
            None => {}
        }
        attributes.extend(outcome.into_iter().chain(moves));
        attributes
    }

    /// Whether the parser does not see `channel`.
    fn hides(&self, channel: &Name, findings: &mut Findings<'_>) -> bool {
        let Name { text, bytes } = channel;
        if let Ok(number) = text.parse::<u64>() {
            return number != 0;
        }
        let is_default = text == "DEFAULT_TOKEN_CHANNEL";
        if !is_default && text != "HIDDEN" && !self.whole.channels.contains(text) {
            let message =
                format!("the channel `{text}` is not declared, and is taken to be hidden");
            findings.warning(bytes, message, "declare it in `channels { .. }`");
        }
        !is_default
    }

    fn mode(&self, Name { text, bytes }: &Name, findings: &mut Findings<'_>) -> String {
        if let Some(mode) = text.parse().ok().and_then(|index: usize| self.whole.modes.get(index)) {
            return mode.clone();
        }
        if !self.modes.contains(&text[..]) {
            let message = format!("there is no mode named `{text}`");
            findings.error(bytes, message, format!("begin its rules with `mode {text};`"));
        }
        text.clone()
    }

    /// `'/*' .*? '*/'` as `"/*" until "*/"`. Inside another rule it would mean something else, since
    /// a lazy loop goes on if what follows the closer does not match.
    fn up_to_closer(&self, rule: &Rule, findings: &mut Findings<'_>) -> Option<Branch> {
        let [only] = &rule.alternatives[..] else { return None };
        let [opener, inside, closer] = &only.elements[..] else { return None };
        let Shape::Repeat { element, sign: '*', is_lazy: true } = &inside.shape else {
            return None;
        };
        let is_plain = matches!(
            [&opener.shape, &element.shape, &closer.shape],
            [Shape::Literal(Some(_)), Shape::Any, Shape::Literal(Some(_))]
        );
        (is_plain && !self.parts.contains(&rule.name.text[..])).then(|| {
            let opener = self.part(opener, findings);
            Branch::new(
                vec![opener, self.part(closer, findings).between("until ", "")],
                &only.bytes,
            )
        })
    }

    /// `('a')` as a pattern, if the parser's `'a'` is a token of its own. To us the two would be one.
    fn rival_of_literal(&self, rule: &Rule) -> Option<Branch> {
        let mut inner = rule.elements().filter(|it| !matches!(it.shape, Shape::Group(_)));
        let (Some(Element { shape: Shape::Literal(Some(text)), bytes, .. }), None) =
            (inner.next(), inner.next())
        else {
            return None;
        };
        let is_sole = |it: &Element| !matches!(&it.shape, Shape::Group(all) if all.len() > 1);
        let is_rival = !rule.is_fragment && self.own_literals.contains(&text[..]);
        (is_rival && rule.alternatives.len() == 1 && rule.elements().all(is_sole)).then(|| {
            let flags = if self.ignores_case { "(?i)" } else { "" };
            let pattern = spell::regex(&format!("{flags}{}", regex_syntax::escape(text)));
            Branch::new(vec![Part::word(pattern, bytes)], bytes)
        })
    }

    fn branches(&self, alternatives: &[Alternative], findings: &mut Findings<'_>) -> Vec<Branch> {
        let (mut branches, mut rest) = (Vec::new(), alternatives);
        while let Some(first) = rest.first() {
            let (members, count) = self.leading_characters(rest);
            if count > 1 {
                let bytes = first.bytes.start..rest[count - 1].bytes.end;
                let class = Part::word(sets::class(&members, false), &bytes);
                branches.push(Branch::new(vec![class], &bytes));
            } else {
                let parts = first.elements.iter().map(|it| self.part(it, findings)).collect();
                branches.push(Branch::new(parts, &first.bytes));
            }
            rest = &rest[count.max(1)..];
        }
        branches
    }

    /// The members of one class for the first of `alternatives`, and how many those are.
    fn leading_characters(&self, alternatives: &[Alternative]) -> (Vec<String>, usize) {
        let start = alternatives[0].bytes.start;
        let comment = self.comments.get(self.comments.partition_point(|&at| at < start));
        let (mut all, mut width, mut count) = (Vec::new(), 0, 0);
        for alternative in alternatives {
            let [only] = &alternative.elements[..] else { break };
            let Some(members) = self.members(only) else { break };
            width += members.iter().map(String::len).sum::<usize>();
            if width > CLASS_WIDTH || comment.is_some_and(|&at| at < alternative.bytes.end) {
                break;
            }
            all.extend(members);
            count += 1;
        }
        (all, count)
    }

    /// As a class has them, if `element` is one character.
    fn members(&self, element: &Element) -> Option<Vec<String>> {
        match &element.shape {
            Shape::Set(set) => Some(set.spelt(self.ignores_case)),
            Shape::Literal(None) => Some(Vec::new()),
            Shape::Literal(Some(text)) => {
                text.parse().ok().map(|only| sets::Set::of(only).spelt(self.ignores_case))
            }
            _ => None,
        }
    }

    fn part(&self, element: &Element, findings: &mut Findings<'_>) -> Part {
        let bytes = &element.bytes;
        let word = match &element.shape {
            Shape::Literal(Some(text)) => literal(text, self.ignores_case),
            Shape::Literal(None) => spell::NOTHING.into(),
            Shape::Set(set) => sets::class(&set.spelt(self.ignores_case), false),
            Shape::Any => sets::class(&[], true),
            Shape::Reference(name) if name == "EOF" => "eof".into(),
            Shape::Reference(name) => {
                if !is_token(name) {
                    let message = format!("a lexer rule cannot use the parser rule `{name}`");
                    findings.error(bytes, message, "a lexer rule's name begins with a capital");
                }
                name.clone()
            }
            Shape::Not(inner) => {
                let members = inner.members().and_then(|all| {
                    all.into_iter().map(|it| self.members(it)).collect::<Option<Vec<_>>>()
                });
                if members.is_none() {
                    let message = "in a lexer rule, `~` takes only characters, ranges and sets";
                    findings.error(bytes, message, "write the characters out, as in `~[\\r\\n]`");
                }
                sets::class(&members.unwrap_or_default().concat(), true)
            }
            Shape::Group(alternatives) => {
                let mut branches = self.branches(alternatives, findings);
                return match branches.len() {
                    1 if alternatives.len() > 1 => Part::whole(branches.remove(0).parts, bytes),
                    _ => Part::group(branches, bytes),
                };
            }
            Shape::Repeat { element, sign, is_lazy } => {
                let repeated = self.part(element, findings).between("", &sign.to_string());
                return if *is_lazy { repeated.between("lazy<", ">") } else { repeated };
            }
        };
        Part::word(word, bytes)
    }
}

pub(super) fn literal(text: &str, ignores_case: bool) -> String {
    let has_case = text.chars().any(|it| it.is_lowercase() || it.is_uppercase());
    spell::literal(text) + if ignores_case && has_case { "i" } else { "" }
}

/// The tokens that have a name and no rule: only a `type` command, or code, can make them.
pub(super) fn without_rules(whole: &Whole, findings: &mut Findings<'_>) -> Vec<Declaration> {
    let mut named: Vec<(&str, _)> =
        whole.tokens.iter().map(|it| (&it.text[..], &it.bytes)).collect();
    let types = whole.token_rules().filter_map(|rule| rule.command("type")?.argument.as_ref());
    named.extend(types.map(|it| (&it.text[..], &it.bytes)));
    let mut known: HashSet<&str> = named.iter().map(|it| it.0).collect();
    for (name, bytes) in whole.parser_rules().flat_map(Rule::references) {
        let is_made = name == "EOF" || whole.rule(name).is_some_and(|rule| !rule.is_fragment);
        if is_token(name) && !is_made && known.insert(name) {
            let message = format!("no lexer rule makes the token `{name}`, so it never matches");
            findings.warning(bytes, message, "give it a rule that is not a fragment");
            named.push((name, bytes));
        }
    }
    let mut seen = HashSet::from(["EOF"]);
    named.retain(|&(name, _)| is_token(name) && whole.rule(name).is_none() && seen.insert(name));
    let declare = |(index, (name, bytes)): (usize, (&str, &std::ops::Range<usize>))| {
        // An empty place draws no comments to it.
        let bytes = bytes.start..bytes.start;
        Declaration {
            is_set_apart: index == 0,
            attributes: vec!["#[fragment]".into()],
            head: format!("token {name}"),
            branches: vec![Branch::new(vec![Part::word(spell::NOTHING, &bytes)], &bytes)],
            bytes,
            ..Declaration::default()
        }
    };
    named.into_iter().enumerate().map(declare).collect()
}
