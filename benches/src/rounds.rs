//! How many rounds a section runs.

use std::fmt;

/// A section's usual number of rounds. `PWD_ROUNDS` overrides it, as for a quick check.
pub struct Rounds(pub usize);

impl Rounds {
    pub fn get(&self) -> usize {
        let Ok(rounds) = std::env::var("PWD_ROUNDS") else { return self.0 };
        rounds.parse().ok().filter(|&rounds| rounds > 0).expect("PWD_ROUNDS must be 1 or more")
    }
}

impl fmt::Display for Rounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
