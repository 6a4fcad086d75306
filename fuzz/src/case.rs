//! A grammar with its inputs.

use crate::calls;
use crate::model::Model;
use arbitrary::{Arbitrary, Result, Unstructured};
use pwd_parser::Grammar;
use std::fmt;

const INPUTS: usize = 2;
/// The most items that are rewritten to make one input.
const STEPS: usize = 36;
const STRAYS: &[char] = &['a', 'b', 'c', '(', ')', ' ', '\n', 'é', '\u{feff}'];

/// What the engine is run on.
pub struct Case {
    pub(crate) source: String,
    pub(crate) inputs: Vec<String>,
}

impl Case {
    /// Does nothing if the grammar is refused, as one that derives no text is.
    pub fn run(&self) {
        if let Ok(grammar) = Grammar::from_text(&self.source) {
            self.inputs.iter().for_each(|input| calls::cross_check(&grammar, input, false));
        }
    }
}

impl Arbitrary<'_> for Case {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let model = Model::new(bytes)?;
        let input = |_| damaged(&model.derive(bytes, STEPS)?, bytes);
        let inputs = (0..INPUTS).map(input).collect::<Result<_>>()?;
        Ok(Self { source: model.to_string(), inputs })
    }
}

/// `text`, most often as it is, and else with a few characters changed.
fn damaged(text: &str, bytes: &mut Unstructured<'_>) -> Result<String> {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..*bytes.choose(&[0, 0, 0, 1, 1, 3])? {
        let start = bytes.int_in_range(0..=characters.len())?;
        let end = characters.len().min(start + bytes.int_in_range(0..=1)?);
        let stray = Some(*bytes.choose(STRAYS)?).filter(|_| bytes.arbitrary().unwrap_or(true));
        characters.splice(start..end, stray);
    }
    Ok(characters.into_iter().collect())
}

/// As `cargo fuzz` shows a find: the grammar as it loads, and then the inputs.
impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:?}", self.source, self.inputs)
    }
}
