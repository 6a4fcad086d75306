//! Checks that the alternatives which share a variant give it the same fields.

use super::{Field, Shapes, declarations};
use crate::diagnostic::Report;
use crate::lower::plan::Plan;
use crate::syntax::{Grammar, RuleValue};

pub(crate) fn check(grammar: &Grammar, plan: &Plan, report: &mut Report) {
    if !grammar.rules.iter().any(|rule| matches!(rule.value, RuleValue::Enum)) {
        return;
    }
    let shapes = Shapes::new(grammar, plan);
    for (owner, declaration) in declarations(grammar, plan, &shapes) {
        for variant in &declaration.variants {
            let (Some(name), [(first, fields), others @ ..]) = (&variant.name, &variant.makers[..])
            else {
                continue;
            };
            let spell = |fields: &[Field]| Spelling::of(fields, &shapes, owner);
            let expected = spell(fields);
            let others = others.iter().map(|(alternative, fields)| (alternative, spell(fields)));
            let others: Vec<_> =
                others.filter(|(_, found)| !found.agrees_with(&expected)).collect();
            let Some((second, found)) = others.first() else { continue };
            let name = format!("{}::{}", grammar.rules[owner].name.text, name.text);
            let message = |here: &Spelling, there: &Spelling| {
                format!("this makes `{name}{here}`, but another alternative makes `{name}{there}`")
            };
            let help =
                "give both the same fields, with their types spelled alike, or rename one variant";
            report.duplicate(&first.place, &second.place, message(&expected, found), help);
            for (other, found) in &others {
                report.duplicate(&other.place, &first.place, message(found, &expected), help);
            }
        }
    }
}

/// The fields of a variant, as they would be declared.
struct Spelling {
    fields: Vec<String>,
    is_named: bool,
}

impl Spelling {
    fn of(fields: &[Field], shapes: &Shapes<'_>, owner: usize) -> Self {
        let spell = |field: &Field| {
            let name = field.name.as_ref().map_or(String::new(), |name| format!("{}: ", name.text));
            name + &shapes.spelling(&field.shape, owner)
        };
        Self {
            fields: fields.iter().map(spell).collect(),
            is_named: fields.iter().any(|field| field.name.is_some()),
        }
    }

    /// Named fields may come in any order.
    fn agrees_with(&self, other: &Self) -> bool {
        let key = |it: &Self| {
            let mut fields = it.fields.clone();
            if it.is_named {
                fields.sort();
            }
            fields
        };
        key(self) == key(other)
    }
}

impl std::fmt::Display for Spelling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.fields.join(", ") {
            list if list.is_empty() => Ok(()),
            list if self.is_named => write!(f, " {{ {list} }}"),
            list => write!(f, "({list})"),
        }
    }
}
