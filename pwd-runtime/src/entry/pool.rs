//! The parsers that are kept warm for each grammar.

use super::Entry;
use crate::actions::{Compiled, Traits};
use crate::engine::{Parser, Parts};
use crate::language::Language;
use crate::table::{Alphabet, RuleId, Table};
use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;

/// A grammar that was made at run time.
#[derive(Clone)]
pub struct Loaded {
    language: Arc<Language>,
    /// Kept here, not by the thread, so that they go when the grammar does.
    #[cfg(feature = "std")]
    idle: Arc<std::sync::Mutex<alloc::vec::Vec<Parser>>>,
}

impl Loaded {
    /// Analyses `table`, and makes it ready to parse with.
    pub fn new(table: Table) -> Self {
        Self {
            language: Language::new(table, None),
            #[cfg(feature = "std")]
            idle: Arc::default(),
        }
    }

    /// The grammar as it was given.
    pub fn table(&self) -> &Table {
        &self.language.table
    }

    /// The entry for `rule`, which must have a start alternative.
    pub fn entry(&self, rule: RuleId) -> Entry {
        Entry::new(Origin::Loaded(self.clone()), rule, (), ())
    }
}

impl fmt::Debug for Loaded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loaded").finish_non_exhaustive()
    }
}

/// Where an entry's grammar comes from.
#[derive(Clone)]
pub(crate) enum Origin {
    Compiled(&'static Compiled),
    Loaded(Loaded),
}

impl Origin {
    #[inline(always)]
    pub fn traits(&self) -> Traits {
        match self {
            Self::Compiled(compiled) => compiled.traits,
            Self::Loaded(loaded) => Traits {
                is_ordered: loaded.table().ordered,
                is_unambiguous: false,
                reads_characters: loaded.table().lexicon.alphabet == Alphabet::Characters,
                guards_see_actions: false,
            },
        }
    }

    fn new_parser(&self) -> Box<Parser> {
        Box::new(Parser::new(match self {
            Self::Loaded(loaded) => Arc::clone(&loaded.language),
            Self::Compiled(compiled) => {
                let table = Table::decode(compiled.table);
                let table = table.expect("the macro and the runtime are pinned to one version");
                Language::new(table, Some(compiled))
            }
        }))
    }
}

/// Lends out parsers for one grammar. One is taken out for the length of a parse, since an action
/// may parse too; if an action panics, it is dropped and not put back.
pub(crate) struct Parsers {
    origin: Origin,
    /// What each parser is given as it is lent.
    pub parts: Parts,
    #[cfg(not(feature = "std"))]
    idle: Option<Box<Parser>>,
}

impl Parsers {
    /// Always inlined, since the parts of a compiled grammar must be known as it is compiled.
    #[inline(always)]
    pub fn new(origin: Origin) -> Self {
        let (traits, mut parts) = (origin.traits(), Parts::default());
        if traits.is_ordered {
            parts.add_order();
        }
        if traits.reads_characters {
            parts.add_states();
        }
        Self::with_parts(origin, parts)
    }

    #[inline]
    fn with_parts(origin: Origin, parts: Parts) -> Self {
        Self {
            origin,
            parts,
            #[cfg(not(feature = "std"))]
            idle: None,
        }
    }

    #[inline]
    pub fn with<R>(&mut self, work: impl FnOnce(&mut Parser) -> R) -> R {
        let mut parser = self.take();
        let result = work(&mut parser);
        self.put_back(parser);
        result
    }

    pub fn take(&mut self) -> Box<Parser> {
        let mut parser = self.take_idle().unwrap_or_else(|| self.origin.new_parser());
        parser.parts = self.parts;
        parser
    }

    pub fn put_back(&mut self, mut parser: Box<Parser>) {
        parser.rest();
        self.keep_idle(parser);
    }
}

impl Clone for Parsers {
    fn clone(&self) -> Self {
        Self::with_parts(self.origin.clone(), self.parts)
    }
}

#[cfg(not(feature = "std"))]
impl Parsers {
    fn take_idle(&mut self) -> Option<Box<Parser>> {
        self.idle.take()
    }

    fn keep_idle(&mut self, parser: Box<Parser>) {
        self.idle = Some(parser);
    }
}

#[cfg(feature = "std")]
std::thread_local! {
    /// The idle parsers of compiled grammars, the last used last.
    static IDLE: core::cell::RefCell<alloc::vec::Vec<(&'static Compiled, Box<Parser>)>> =
        const { core::cell::RefCell::new(alloc::vec::Vec::new()) };
}

#[cfg(feature = "std")]
impl Parsers {
    fn take_idle(&mut self) -> Option<Box<Parser>> {
        match &self.origin {
            Origin::Loaded(loaded) => loaded.idle.lock().ok()?.pop().map(Box::new),
            Origin::Compiled(compiled) => (IDLE.try_with(|idle| {
                let mut idle = idle.borrow_mut();
                let index = idle.iter().rposition(|(it, _)| core::ptr::eq(*it, *compiled))?;
                Some(idle.swap_remove(index).1)
            }))
            .ok()?,
        }
    }

    fn keep_idle(&mut self, parser: Box<Parser>) {
        match &self.origin {
            Origin::Loaded(loaded) => {
                if let Ok(mut idle) = loaded.idle.lock() {
                    idle.push(*parser);
                }
            }
            // This fails only while the thread ends, when there is nothing to keep it for.
            Origin::Compiled(compiled) => {
                _ = IDLE.try_with(|idle| idle.borrow_mut().push((*compiled, parser)));
            }
        }
    }
}
