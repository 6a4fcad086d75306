//! Regular expressions whose derivatives are values.

use std::fmt;
use std::string::String;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::vec::Vec;

use pwd_runtime::lexer::{Recognizer, Terms};
use pwd_runtime::table::{Lexicon, Matcher};

/// The size in bytes at which a cache is given up for a new one.
const CACHE_LIMIT: usize = 1 << 20;

/// A regular expression that is matched by taking derivatives. It needs the feature `load`.
///
/// The syntax is that of a raw string in a grammar: the `regex` crate's, without anchors, `\b` and
/// lazy quantifiers. Matching takes time linear in the text, and memory that does not grow with it.
///
/// ```
/// use pwd_parser::Regex;
///
/// let regex = Regex::new("foo|bar|baz")?;
/// assert!(regex.is_match("bar"));
///
/// let after_b = regex.derive('b');
/// assert!(after_b.is_match("ar") && after_b.is_match("az"));
/// assert!(after_b.derive('a').derive('z').is_nullable());
/// # Ok::<(), pwd_parser::RegexError>(())
/// ```
pub struct Regex {
    source: Arc<Source>,
    store: Arc<Store>,
    term: u32,
    is_derivative: bool,
    /// Automata that no call is using, so that threads need not take turns.
    idle: Mutex<Vec<Recognizer>>,
}

/// What a pattern and all its derivatives have in common.
struct Source {
    pattern: String,
    lexicon: Lexicon,
}

/// Terms that derivatives share until there are too many.
struct Store {
    terms: Mutex<Terms>,
    limit: usize,
}

impl Store {
    fn new(terms: Terms) -> Arc<Self> {
        Arc::new(Self { limit: CACHE_LIMIT.max(2 * terms.memory()), terms: Mutex::new(terms) })
    }
}

impl Regex {
    /// Reads `pattern`.
    ///
    /// # Errors
    ///
    /// If the pattern is malformed or too large, or has an anchor, `\b` or a lazy quantifier.
    ///
    /// # Examples
    ///
    /// ```
    /// use pwd_parser::Regex;
    ///
    /// assert!(Regex::new(r"\p{Greek}+").is_ok());
    /// assert!(Regex::new("[a-").is_err());
    /// ```
    pub fn new(pattern: &str) -> Result<Self, RegexError> {
        let (mut lexicon, id) = pwd_grammar::terminals::regex(pattern)
            .map_err(|message| RegexError { pattern: pattern.into(), message })?;
        let matcher = Matcher { pattern: id, ..Matcher::default() };
        lexicon.matchers.push(matcher);
        let mut terms = Terms::new(&lexicon);
        let term = terms.of(&lexicon, id);
        Ok(Self {
            source: Arc::new(Source { pattern: pattern.into(), lexicon }),
            store: Store::new(terms),
            term,
            is_derivative: false,
            idle: Mutex::default(),
        })
    }

    /// Whether the whole of `text` matches.
    ///
    /// ```
    /// let decimal = pwd_parser::Regex::new(r"[+-]?[0-9]*\.[0-9]+")?;
    /// assert!(decimal.is_match("-2.0"));
    /// assert!(!decimal.is_match("-2.0 "));
    /// # Ok::<(), pwd_parser::RegexError>(())
    /// ```
    #[must_use]
    pub fn is_match(&self, text: &str) -> bool {
        let lexicon = &self.source.lexicon;
        let idle = lock(&self.idle).pop();
        let mut recognizer = idle.unwrap_or_else(|| {
            Recognizer::new(lexicon, &lock(&self.store.terms), self.term, CACHE_LIMIT)
        });
        let is_match = recognizer.is_match(lexicon, text);
        lock(&self.idle).push(recognizer);
        is_match
    }

    /// The derivative by `character`: it matches what this one matches after that character.
    ///
    /// ```
    /// let regex = pwd_parser::Regex::new("(ab)+")?;
    /// assert!(regex.derive('a').is_match("bab"));
    /// assert!(!regex.derive('b').is_match("ab"));
    /// # Ok::<(), pwd_parser::RegexError>(())
    /// ```
    #[must_use]
    pub fn derive(&self, character: char) -> Self {
        let class = self.source.lexicon.class_of(character);
        let mut terms = lock(&self.store.terms);
        let (store, term) = if terms.memory() <= self.store.limit {
            (Arc::clone(&self.store), terms.derive(self.term, class))
        } else {
            let mut fresh = terms.successor();
            let term = fresh.import(&terms, self.term);
            let term = fresh.derive(term, class);
            (Store::new(fresh), term)
        };
        let source = Arc::clone(&self.source);
        Self { source, store, term, is_derivative: true, idle: Mutex::default() }
    }

    /// Whether the empty text matches.
    ///
    /// ```
    /// let regex = pwd_parser::Regex::new("a+")?;
    /// assert!(!regex.is_nullable());
    /// assert!(regex.derive('a').is_nullable());
    /// # Ok::<(), pwd_parser::RegexError>(())
    /// ```
    #[must_use]
    pub fn is_nullable(&self) -> bool {
        lock(&self.store.terms).is_nullable(self.term)
    }
}

/// No code of the user's runs under these locks, so poison means nothing.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Clone for Regex {
    fn clone(&self) -> Self {
        let (source, store) = (Arc::clone(&self.source), Arc::clone(&self.store));
        Self { source, store, idle: Mutex::default(), ..*self }
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = if self.is_derivative { "derivative_of" } else { "pattern" };
        formatter.debug_struct("Regex").field(field, &self.source.pattern).finish()
    }
}

impl std::str::FromStr for Regex {
    type Err = RegexError;

    fn from_str(pattern: &str) -> Result<Self, RegexError> {
        Self::new(pattern)
    }
}

/// Why [`Regex::new`] refused a pattern. It displays the cause, and what to write instead.
///
/// ```
/// let error = pwd_parser::Regex::new("a*?").unwrap_err();
/// assert!(error.to_string().contains("lazy"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegexError {
    pattern: String,
    message: String,
}

impl RegexError {
    /// The pattern that was refused.
    ///
    /// ```
    /// assert_eq!(pwd_parser::Regex::new("(a").unwrap_err().pattern(), "(a");
    /// ```
    #[must_use]
    pub fn pattern(&self) -> &str {
        &self.pattern
    }
}

impl fmt::Display for RegexError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for RegexError {}

#[cfg(test)]
mod tests {
    use std::string::ToString;

    use super::*;

    fn regex(pattern: &str) -> Regex {
        pattern.parse().unwrap()
    }

    #[test]
    fn a_derivative_matches_what_may_follow() {
        let after_b = regex("foo|bar|baz").derive('b');
        assert!(after_b.is_match("ar") && after_b.is_match("az"));
        assert!(["", "a", "oo", "bar", "arr"].iter().all(|text| !after_b.is_match(text)));
        assert_eq!(std::format!("{after_b:?}"), r#"Regex { derivative_of: "foo|bar|baz" }"#);
    }

    #[test]
    fn matches_only_whole_texts() {
        let decimal = regex(r"[+-]?[0-9]*\.[0-9]+");
        assert!(["-2.0", "+12.12", "1.0"].iter().all(|text| decimal.is_match(text)));
        assert!(["1", "", "1.0x", "x1.0"].iter().all(|text| !decimal.is_match(text)));
    }

    #[test]
    fn empty_patterns_and_empty_languages() {
        assert!(regex("").is_nullable() && regex("").is_match("") && !regex("").is_match("a"));
        let dead = regex("a*").derive('b');
        assert!(!dead.is_nullable() && !dead.is_match("") && !dead.derive('a').is_match("a"));
    }

    #[test]
    fn knows_unicode() {
        assert!(regex(r"(?i)\p{Greek}+ß").is_match("λΩẞ"));
        assert!(regex(r"\w😀.").derive('é').is_match("😀\u{10ffff}"));
        assert!(!regex(r"[^é]*").is_match("èèèé"));
    }

    #[test]
    fn errors_name_the_cause() {
        for (pattern, cause) in [("a+?", "lazy"), ("(a", "unclosed"), ("^a", "anchor")] {
            let message = Regex::new(pattern).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }

    #[test]
    fn a_long_chain_of_derivatives_stays_small() {
        let whole = regex("[ab]*a[ab]{30}");
        let letter = |n: u64| if (n * n * n % 1_000_003).is_multiple_of(2) { 'a' } else { 'b' };
        let text: String = (0..15_000).map(letter).collect();
        let mut rest = whole.clone();
        for (at, character) in text.char_indices() {
            rest = rest.derive(character);
            assert_eq!(rest.is_nullable(), at >= 30 && text.as_bytes()[at - 30] == b'a');
            assert!(lock(&rest.store.terms).memory() < 3 * CACHE_LIMIT);
        }
        assert!(!Arc::ptr_eq(&rest.store, &whole.store));
        assert_eq!(whole.is_match(&text), rest.is_nullable());
    }

    #[test]
    fn threads_share_one() {
        let regex = regex("(a|bc)+");
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| assert!(regex.is_match("abca") && regex.derive('b').is_match("c")));
            }
        });
    }
}
