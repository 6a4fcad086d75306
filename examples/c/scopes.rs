//! Which names are types, block by block.

use std::collections::HashMap;

/// What a declaration makes of its names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Type,
    /// A variable, a function or an enumeration constant.
    Value,
}

/// The names that one block, or one list of parameters, declares.
pub type Scope<'input> = HashMap<&'input str, Meaning>;

/// The scopes that are open.
#[derive(Debug, Default)]
pub struct Scopes<'input> {
    file: Scope<'input>,
    /// The innermost is last.
    blocks: Vec<Scope<'input>>,
}

impl<'input> Scopes<'input> {
    /// Whether the innermost declaration of `name` is a `typedef`.
    pub fn is_type(&self, name: &str) -> bool {
        let mut scopes = self.blocks.iter().rev().chain([&self.file]);
        scopes.find_map(|scope| scope.get(name)) == Some(&Meaning::Type)
    }

    pub fn declare(&mut self, name: &'input str, meaning: Meaning) {
        self.blocks.last_mut().unwrap_or(&mut self.file).insert(name, meaning);
    }

    pub fn open(&mut self, scope: Scope<'input>) {
        self.blocks.push(scope);
    }

    pub fn close(&mut self) -> Scope<'input> {
        self.blocks.pop().unwrap_or_default()
    }
}
