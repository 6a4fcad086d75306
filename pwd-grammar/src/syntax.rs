//! A grammar as it was written. Names are not resolved, and Rust code is kept as tokens.

mod files;
mod layout;
mod tokens;

use crate::diagnostic::Place;
use proc_macro2::{Group, TokenStream};
use pwd_core::table::Encoding;

pub use files::{Edit, Module, Use, built_in_word, unqualified};
pub use layout::{
    LAYOUT_ITEMS, LayoutDeclaration, LayoutSetting, LayoutStart, NewlinePolicy, TokenMention,
};
pub use tokens::{
    Case, Commands, Lookahead, Overlap, Pattern, PatternKind, Terminal, TokenBody,
    TokenDeclaration, TokenName, Yield,
};

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// A grammar that is loaded at run time may have none.
    pub header: Option<Header>,
    /// The `token` and `skip` declarations, in the order written.
    pub tokens: Vec<TokenDeclaration>,
    /// From `keywords = ..;`.
    pub keywords: Option<Pattern>,
    /// From `layout word = ..;`.
    pub word: Option<Pattern>,
    /// The other `layout` declarations, which are about lines.
    pub layout: Vec<LayoutDeclaration>,
    /// From `#[standalone_lexer]`: the modes that it starts in, if it names any.
    pub standalone: Option<Vec<Name>>,
    pub rules: Vec<Rule>,
    /// Linking follows these, applies the edits, and leaves none of either.
    pub uses: Vec<Use>,
    pub edits: Vec<Edit>,
    /// Those that linking has opened. The first has the number 1.
    pub modules: Vec<Module>,
    /// Whether linking has added any file.
    pub has_several_files: bool,
    /// For an editor, the names that are written and not kept: each before a `|=` or ABNF's `=/`,
    /// and all in what was replaced or given twice.
    pub edited_names: Vec<Name>,
    /// The warnings that the header's `#[allow(..)]`, or a `#![allow(..)]`, turns off everywhere.
    pub allowed: Vec<String>,
    /// From `#[bytes]`, or from how the grammar is loaded.
    pub encoding: Encoding,
    /// From `#[ordered]` on the header, or `#![ordered]`.
    pub ordered: bool,
    pub proof: Proof,
}

/// Whether a grammar is to be proved unambiguous.
#[derive(Clone, Debug, Default)]
pub enum Proof {
    #[default]
    Unwanted,
    /// By the `#[unambiguous]` at this place, so that anything else is an error.
    Required(Place),
    /// By a tool, which shows the verdict itself.
    Asked,
}

/// `pub grammar Name<generics>(parameters) for Token where ..;`
#[derive(Clone, Debug)]
pub struct Header {
    pub attributes: Attributes,
    pub visibility: TokenStream,
    pub name: Name,
    pub generics: Generics,
    pub parameters: Vec<(Name, TokenStream)>,
    pub token_type: Option<TokenStream>,
}

/// The header's generics, with its `where` clause.
#[derive(Clone, Default)]
pub struct Generics(pub syn::Generics);

impl std::fmt::Debug for Generics {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", quote::ToTokens::to_token_stream(&self.0))
    }
}

#[derive(Clone, Debug)]
pub struct Name {
    /// Without the `r#` of a raw identifier.
    pub text: String,
    pub place: Place,
}

#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// From `#[label = ".."]`.
    pub label: Option<String>,
    /// From `#[highlight = ".."]`: its semantic token type in an editor.
    pub highlight: Option<String>,
    /// Whether `#[symbol]` puts it in an editor's outline.
    pub is_symbol: bool,
    /// Whether it is a `skip` with `#[no_break]`.
    pub no_break: bool,
    /// Those of our own warnings that `#[allow(..)]` names.
    pub allowed: Vec<String>,
    /// Doc comments, each a whole `#[doc = ".."]`.
    pub docs: Vec<TokenStream>,
    /// All that is for Rust, each a whole `#[..]`.
    pub others: Vec<TokenStream>,
    /// Whether `others` has a `#[derive]`.
    pub has_derive: bool,
    /// From `#[climbing]`.
    pub climbing: bool,
    pub commands: Commands,
    /// On a header: see [`Grammar::standalone`].
    pub standalone: Option<Vec<Name>>,
    /// From `#[span]`, `#[owned]`, `#[long_runs]` and `#[visit]`, which are about generated types.
    pub span: bool,
    pub owned: bool,
    pub long_runs: bool,
    pub visit: bool,
    /// Where its `#[operator]` is.
    pub operator: Option<Place>,
    /// Whether a rule was read from ABNF, where it could have no attribute.
    pub is_abnf: bool,
    /// From `#[bytes]`.
    pub bytes: bool,
    /// Where its `#[unambiguous]` is.
    pub unambiguous: Option<Place>,
    /// The number of a rule's or a token's [`Module`], or 0 if it is the grammar's own.
    pub module: usize,
    /// From `#[ordered]`.
    pub ordered: bool,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub attributes: Attributes,
    /// Empty unless the rule is an entry.
    pub visibility: TokenStream,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub value: RuleValue,
    /// Empty only if the rule could not be read, which has been reported.
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub enum RuleValue {
    Unit,
    Written(TokenStream),
    Enum,
    Struct,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub attributes: Attributes,
    /// The number of `>` before it: 0 is the tightest level.
    pub level: u32,
    /// That of its level.
    pub associativity: Option<Associativity>,
    /// From its `#[prefer]`, or else 0.
    pub rank: i32,
    pub items: Vec<Item>,
    pub ending: Ending,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
}

/// What says how an alternative's value is made.
#[derive(Clone, Debug)]
pub enum Ending {
    None,
    Action(Group),
    /// `=> Name`
    Variant(Name),
    /// `=> Op::Add`
    Tag(Name, Name),
    /// `=> _`
    PassThrough,
}

#[derive(Clone, Debug)]
pub struct Item {
    /// Only the items of an alternative have one, never those inside another item.
    pub binding: Option<Binding>,
    pub kind: ItemKind,
    pub place: Place,
}

/// `name:` or `mut name:`
#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub mutable: bool,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    Terminal(Terminal),
    /// A parameter, a rule or a token; else the built-in `any`, `eof`, `error` or `text<x>`.
    Reference {
        name: Name,
        arguments: Vec<Item>,
    },
    Group(Vec<Alternative>),
    Optional(Box<Item>),
    Repeat {
        item: Box<Item>,
        min: u32,
        max: Option<u32>,
        separator: Option<Separator>,
    },
    /// `$x`
    Text(Box<Item>),
    /// `@x`
    Spanned(Box<Item>),
    /// `!x`
    Not(Box<Item>),
    /// `&x`
    Ahead(Box<Item>),
    /// `~`
    Glued,
}

#[derive(Clone, Debug)]
pub struct Separator {
    pub item: Box<Item>,
    /// Whether one may also follow the last item.
    pub trailing: bool,
}

impl Grammar {
    /// The indices of the `pub` rules, or else of the first rule.
    pub fn entries(&self) -> Vec<usize> {
        let all = 0..self.rules.len();
        let public: Vec<usize> =
            all.clone().filter(|&index| !self.rules[index].visibility.is_empty()).collect();
        if public.is_empty() { all.take(1).collect() } else { public }
    }

    /// The patterns of all its declarations.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        let of_tokens = self.tokens.iter().flat_map(TokenDeclaration::patterns);
        of_tokens.chain(self.all_keywords().flatten()).chain(&self.word)
    }

    /// The indices of the tokens that are no part of another token or of a `skip`. `any` has the
    /// lexer look for them, though no rule may name them.
    pub fn whole_tokens(&self) -> Vec<usize> {
        let patterns = self.tokens.iter().filter_map(TokenDeclaration::pattern);
        let parts = patterns.flat_map(Pattern::descendants).filter_map(|part| match &part.kind {
            PatternKind::Reference(name) => Some(name.text.as_str()),
            _ => None,
        });
        let parts: std::collections::HashSet<&str> = parts.collect();
        let is_whole = |&index: &usize| match &self.tokens[index].name {
            TokenName::Skip => false,
            name => name.text().is_none_or(|name| !parts.contains(name)),
        };
        (0..self.tokens.len()).filter(is_whole).collect()
    }

    /// Whether `rule`, or the header for all rules, has the attribute that `has` looks for.
    pub fn asks(&self, rule: usize, has: fn(&Attributes) -> bool) -> bool {
        has(&self.rules[rule].attributes) || self.header.iter().any(|it| has(&it.attributes))
    }

    /// Whether it reads someone else's tokens.
    pub fn is_foreign(&self) -> bool {
        self.header.as_ref().is_some_and(|header| header.token_type.is_some())
    }
}

impl Alternative {
    /// Whether it has a level or an associativity.
    pub fn has_precedence(&self) -> bool {
        self.level > 0 || self.associativity.is_some()
    }
}

impl Rule {
    pub fn declares_type(&self) -> bool {
        matches!(self.value, RuleValue::Enum | RuleValue::Struct)
    }

    /// The alternatives of each of its groups, at any depth.
    pub fn groups(&self) -> impl Iterator<Item = &[Alternative]> {
        self.items().filter_map(|item| match &item.kind {
            ItemKind::Group(alternatives) => Some(&alternatives[..]),
            _ => None,
        })
    }

    /// Its own alternatives, and then those of its groups.
    pub fn all_alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.alternatives.iter().chain(self.groups().flatten())
    }

    /// Whether it has several levels, or an associativity.
    pub fn has_precedence(&self) -> bool {
        self.alternatives.iter().any(Alternative::has_precedence)
    }

    /// All its items at any depth, in the order written.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        let top = self.alternatives.iter().flat_map(|alternative| &alternative.items);
        descendants(top.collect(), Item::children)
    }
}

/// Each of `roots`, followed by all that is inside it.
fn descendants<'a, T>(
    mut roots: Vec<&'a T>,
    children: fn(&'a T) -> Vec<&'a T>,
) -> impl Iterator<Item = &'a T> {
    roots.reverse();
    std::iter::from_fn(move || {
        roots.pop().inspect(|&next| roots.extend(children(next).into_iter().rev()))
    })
}

impl Item {
    /// Itself, and the items inside it at any depth.
    pub fn descendants(&self) -> impl Iterator<Item = &Item> {
        descendants(vec![self], Item::children)
    }

    /// The items directly inside it, in the order written.
    pub fn children(&self) -> Vec<&Item> {
        match &self.kind {
            ItemKind::Terminal(_) | ItemKind::Glued => Vec::new(),
            ItemKind::Reference { arguments, .. } => arguments.iter().collect(),
            ItemKind::Group(alternatives) => {
                alternatives.iter().flat_map(|alternative| &alternative.items).collect()
            }
            ItemKind::Repeat { item, separator: Some(separator), .. } => {
                vec![item, &separator.item]
            }
            ItemKind::Repeat { item, .. }
            | ItemKind::Optional(item)
            | ItemKind::Text(item)
            | ItemKind::Spanned(item)
            | ItemKind::Not(item)
            | ItemKind::Ahead(item) => vec![item],
        }
    }
}
