//! What joins the files of a grammar: `use`, `|=` and `override`.

use super::{Attributes, Grammar, Name, Pattern, Rule, TokenDeclaration};
use crate::diagnostic::Place;
use pwd_core::table::SkipSet;

/// `use "path";` or `use "path" as alias;`
#[derive(Clone, Debug)]
pub struct Use {
    pub path: String,
    /// That of the path.
    pub place: Place,
    pub alias: Option<Name>,
    /// How many rules and tokens of its file were written before it.
    pub rules_before: usize,
    pub tokens_before: usize,
    /// Whether it could not be read, which has been reported.
    pub is_broken: bool,
}

impl Use {
    /// One of which only the place is known yet.
    pub(crate) fn at(place: Place) -> Self {
        let path = String::new();
        Self { path, place, alias: None, rules_before: 0, tokens_before: 0, is_broken: false }
    }
}

/// A declaration that changes another.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "a grammar has few, and linking takes them apart")]
pub enum Edit {
    /// `name |= ..;`
    Extend(Rule),
    /// `override name = ..;`
    Rule(Rule),
    /// `override token name = ..;` or `override skip = ..;`
    Token(TokenDeclaration),
    /// `override keywords = ..;`
    Keywords(Pattern, Place),
}

/// What one `use .. as` brought in. Its rules and tokens lie among the grammar's own.
#[derive(Clone, Debug, Default)]
pub struct Module {
    /// What all its names begin with, such as `json::`.
    pub prefix: String,
    pub keywords: Option<Pattern>,
    /// Modules that skip the same share a set. That of the grammar itself is 0.
    pub skip_set: SkipSet,
}

/// `value`, for `json::value`.
pub fn unqualified(name: &str) -> &str {
    name.rsplit("::").next().unwrap_or(name)
}

/// The built-in word that `name` is, if no declaration has that name. A module's `eof` is kept as
/// `::eof` where the grammar itself declares an `eof`.
pub fn built_in_word(name: &str) -> &str {
    name.strip_prefix("::").unwrap_or(name)
}

impl Grammar {
    /// The skips that go with the tokens of a declaration.
    pub fn skip_set(&self, declaration: &Attributes) -> SkipSet {
        declaration.module.checked_sub(1).map_or(0, |index| self.modules[index].skip_set)
    }

    /// The number of the module whose `keywords` is called `name`.
    pub fn keywords_owner(&self, name: &str) -> Option<usize> {
        let prefixes = self.modules.iter().map(|module| module.prefix.as_str());
        let wanted = name.strip_suffix("keywords")?;
        [""].into_iter().chain(prefixes).position(|prefix| prefix == wanted)
    }

    /// The `keywords = ..;` of each module by its number, the grammar's own first.
    pub fn all_keywords(&self) -> impl Iterator<Item = Option<&Pattern>> {
        let of_modules = self.modules.iter().map(|module| module.keywords.as_ref());
        [self.keywords.as_ref()].into_iter().chain(of_modules)
    }

    /// How to mend the unknown `name`, if it has a path that no `use .. as` gives.
    pub(crate) fn help_for_path(&self, name: &str) -> Option<String> {
        let path = &name[..name.len() - unqualified(name).len()];
        let alias = unqualified(path.strip_suffix("::")?);
        let is_known = self.modules.iter().any(|module| module.prefix == path);
        (!is_known).then(|| format!("no file is used as `{alias}`: add `use \"..\" as {alias};`"))
    }
}
