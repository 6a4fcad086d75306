//! Writes a grammar of another notation as a `.pwd` file for people.
//!
//! A translator builds a `Document` whose parts know where they were written. `comments` puts each
//! comment beside its part, and `lines` lays the whole out.

mod abnf;
mod comments;
mod lines;
pub(crate) mod spell;

use std::ops::Range;

pub use abnf::abnf;
pub(crate) use comments::Comment;

/// Offsets among all the files of a grammar.
pub(crate) type Bytes = Range<usize>;

/// A grammar as text in the grammar language.
#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub text: String,
    /// In rising order: an offset in `text`, and what the word that starts there was made from.
    pub(crate) origins: Vec<(usize, Bytes)>,
}

#[derive(Default)]
pub(crate) struct Document {
    pub declarations: Vec<Declaration>,
    /// In any order.
    pub comments: Vec<Comment>,
}

/// The lines of comment round a part. An empty one is a blank line.
#[derive(Default)]
pub(crate) struct Notes {
    before: Vec<String>,
    after: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Declaration {
    /// Whether a blank line comes before its comments.
    pub begins_section: bool,
    /// Whether a blank line comes just before it.
    pub is_set_apart: bool,
    /// Each a whole `#[..]`.
    pub attributes: Vec<String>,
    /// All before the `=`, or before the `;` if there are no branches.
    pub head: String,
    /// Of its name.
    pub bytes: Bytes,
    pub branches: Vec<Branch>,
    pub notes: Notes,
}

/// An alternative.
#[derive(Default)]
pub(crate) struct Branch {
    pub begins_level: bool,
    /// A whole `#[..]`.
    pub attribute: Option<&'static str>,
    pub parts: Vec<Part>,
    pub bytes: Bytes,
    pub notes: Notes,
}

/// An item or a pattern, between the text of its prefixes and that of its suffixes.
pub(crate) struct Part {
    pub prefix: String,
    pub core: Core,
    pub suffix: String,
    pub bytes: Bytes,
    /// The comments that lead up to it: `after` the part on its left, and then `before` itself.
    gap: Notes,
}

pub(crate) enum Core {
    Word(String),
    Group(Vec<Branch>),
}

impl Document {
    pub fn print(mut self) -> Printed {
        let last = comments::attach(&mut self.declarations, self.comments);
        lines::of(&self.declarations, &last)
    }
}

impl Branch {
    /// With no parts it is `""`.
    pub fn new(mut parts: Vec<Part>, bytes: &Bytes) -> Self {
        if parts.is_empty() {
            parts.push(Part::word("\"\"", bytes));
        }
        Self { parts, bytes: bytes.clone(), ..Self::default() }
    }
}

impl Part {
    pub fn word(text: impl Into<String>, bytes: &Bytes) -> Self {
        Self::new(Core::Word(text.into()), bytes)
    }

    pub fn group(branches: Vec<Branch>, bytes: &Bytes) -> Self {
        Self::new(Core::Group(branches), bytes)
    }

    /// One part for a sequence, which can take a suffix.
    pub fn whole(mut parts: Vec<Self>, bytes: &Bytes) -> Self {
        match &parts[..] {
            [only] if only.prefix.is_empty() && only.suffix.is_empty() => parts.remove(0),
            _ => Self::group(vec![Branch::new(parts, bytes)], bytes),
        }
    }

    /// One of `words`.
    pub fn choice(words: impl IntoIterator<Item = String>, bytes: &Bytes) -> Self {
        let mut parts: Vec<Self> = words.into_iter().map(|it| Self::word(it, bytes)).collect();
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Self::group(parts.into_iter().map(|it| Branch::new(vec![it], bytes)).collect(), bytes)
    }

    pub fn between(mut self, prefix: &str, suffix: &str) -> Self {
        self.prefix.insert_str(0, prefix);
        self.suffix += suffix;
        self
    }

    fn new(core: Core, bytes: &Bytes) -> Self {
        Self {
            prefix: String::new(),
            core,
            suffix: String::new(),
            bytes: bytes.clone(),
            gap: Notes::default(),
        }
    }
}
