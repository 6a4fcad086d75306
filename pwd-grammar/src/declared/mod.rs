//! The types that a grammar declares: those of its `enum` and `struct` rules, and the enums of
//! unit variants that `=> Op::Add` names.

mod agreement;
mod shape;

pub(crate) use agreement::check;
pub use shape::{Holder, Shape, Shapes};

use crate::diagnostic::Report;
use crate::lower::plan::Plan;
use crate::syntax::{Alternative, Ending, Grammar, Item, ItemKind, Name, RuleValue, unqualified};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The type of an `enum` or `struct` rule.
#[derive(Default)]
pub struct Declaration<'g> {
    /// A `struct` has one, with no name.
    pub variants: Vec<Variant<'g>>,
    /// Whether a mistake kept its rule's alternatives from being read.
    pub is_unread: bool,
}

pub struct Variant<'g> {
    pub name: Option<Name>,
    /// The alternatives that make it, each with its fields. The first decides their order.
    pub makers: Vec<(&'g Alternative, Vec<Field>)>,
}

pub struct Field {
    pub name: Option<Name>,
    pub shape: Shape,
}

/// An enum of unit variants, declared by its uses.
pub struct Tags<'g> {
    pub name: &'g Name,
    /// Each with the first alternative that gives it.
    pub variants: Vec<(&'g Name, &'g Alternative)>,
}

impl Variant<'_> {
    pub fn fields(&self) -> &[Field] {
        &self.makers[0].1
    }
}

impl Declaration<'_> {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(Variant::fields)
    }
}

/// The declaration of each `enum` and `struct` rule, by its index.
pub fn declarations<'g>(
    grammar: &'g Grammar,
    plan: &Plan,
    shapes: &Shapes<'_>,
) -> BTreeMap<usize, Declaration<'g>> {
    let mut all: BTreeMap<usize, Declaration<'g>> = BTreeMap::new();
    let mut positions = HashMap::new();
    // An enum's own variants come before those that other rules add.
    let mut rules: Vec<_> = plan.fields.keys().map(|&rule| (plan.owner(rule), rule)).collect();
    rules.sort_by_key(|&(owner, rule)| owner != rule);
    for (owner, rule) in rules {
        let Declaration { variants, is_unread } = all.entry(owner).or_default();
        *is_unread = grammar.rules[owner].alternatives.is_empty();
        let written = &grammar.rules[rule];
        for (index, alternative) in written.alternatives.iter().enumerate() {
            let name = variant_name(&written.value, alternative);
            if name.is_none() && !(matches!(written.value, RuleValue::Struct) && index == 0) {
                continue;
            }
            let key = (owner, name.as_ref().map(|name| name.text.clone()));
            let position = *positions.entry(key).or_insert_with(|| {
                variants.push(Variant { name, makers: Vec::new() });
                variants.len() - 1
            });
            variants[position].makers.push((alternative, shapes.fields(rule, index)));
        }
    }
    all
}

/// The types of all files are declared side by side, without the prefixes of their rules.
pub(crate) fn check_names(grammar: &Grammar, report: &mut Report) {
    let mut seen: HashMap<&str, &Name> = HashMap::new();
    for name in grammar.rules.iter().filter(|rule| rule.declares_type()).map(|rule| &rule.name) {
        let own = unqualified(&name.text);
        if let Some(other) = seen.insert(own, name).filter(|other| other.text != name.text) {
            let message =
                format!("`{}` and `{}` both declare the type `{own}`", other.text, name.text);
            let help = "rename one of them, or use their file just once";
            report.duplicate(&name.place, &other.place, message, help);
        }
    }
}

/// The variant that an alternative makes, in a rule with this kind of value.
pub fn variant_name(value: &RuleValue, alternative: &Alternative) -> Option<Name> {
    match (value, &alternative.ending, &alternative.items[..]) {
        (RuleValue::Struct, ..) => None,
        (_, Ending::Variant(name), _) => Some(name.clone()),
        (RuleValue::Enum, Ending::None, [Item { kind: ItemKind::Reference { name, .. }, .. }]) => {
            Some(Name { text: upper_camel_case(&name.text), place: name.place.clone() })
        }
        _ => None,
    }
}

/// `number` gives `Number`, and `if_else` gives `IfElse`. A name from another file loses its `file::`.
fn upper_camel_case(name: &str) -> String {
    let name = unqualified(name);
    let capitalise = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let joined: String = name.split('_').map(capitalise).collect();
    if joined.starts_with(char::is_alphabetic) { joined } else { name.to_owned() }
}

/// The enums that `=> Op::Add` names, and their variants, in the order of their first use.
pub fn tags(grammar: &Grammar) -> Vec<Tags<'_>> {
    let mut all: Vec<Tags<'_>> = Vec::new();
    let (mut positions, mut seen) = (HashMap::new(), HashSet::new());
    for alternative in grammar.rules.iter().flat_map(|rule| rule.all_alternatives()) {
        let Ending::Tag(name, variant) = &alternative.ending else { continue };
        let position = *positions.entry(&name.text).or_insert_with(|| {
            all.push(Tags { name, variants: Vec::new() });
            all.len() - 1
        });
        if seen.insert((position, &variant.text)) {
            all[position].variants.push((variant, alternative));
        }
    }
    all
}

/// For each rule whose written type is that of an `enum` rule and which has a `=> Name` or a
/// `=> _`, that `enum`. Such a rule makes the variants as the `enum` does. Neither may be generic.
pub(crate) fn contributors(grammar: &Grammar) -> BTreeMap<usize, usize> {
    let plain = || grammar.rules.iter().enumerate().filter(|(_, rule)| rule.parameters.is_empty());
    let enums = plain().filter(|(_, rule)| matches!(rule.value, RuleValue::Enum));
    let enums: HashMap<&str, usize> =
        enums.map(|(index, rule)| (unqualified(&rule.name.text), index)).collect();
    let has_arrow =
        |it: &Alternative| matches!(it.ending, Ending::Variant(_) | Ending::PassThrough);
    let pairs = plain().filter_map(|(index, rule)| match &rule.value {
        RuleValue::Written(tokens) if rule.alternatives.iter().any(has_arrow) => {
            let name = shape::plain_name(grammar, &syn::parse2(tokens.clone()).ok()?)?;
            Some((index, *enums.get(name.as_str())?))
        }
        _ => None,
    });
    pairs.collect()
}
