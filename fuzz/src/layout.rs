//! A grammar with a layout and a text for it, held to the simple layout pass of `tests/layout`.

#[path = "../../tests/layout/compare.rs"]
mod compare;
#[path = "../../tests/layout/model.rs"]
mod model;
#[path = "../../tests/layout/pass.rs"]
mod pass;

use crate::calls;
use arbitrary::{Arbitrary, Result, Unstructured};
use compare::Subject;
use fastrand::Rng;
use model::Model;
use pwd_parser::Grammar;
use std::fmt;

const EDIT_COUNTS: &[usize] = &[0, 1, 1, 2, 4, 12];
/// What an edit puts in.
const PIECES: &[&str] =
    &["", "\n", " ", "\t", "\n ", "\r\n", "\\\n", "#", "1", "2", "(", ")", "[", "]", "?"];

/// The model's own grammar and text come from a seed. The fuzzer steers by its edits to the text.
pub struct LayoutCase {
    model: Model,
    text: String,
    cut: usize,
}

impl LayoutCase {
    /// Says whether the text is a sentence.
    pub fn run(&self) -> bool {
        calls::cross_check(&Grammar::from_text(&self.model.source()).unwrap(), &self.text, false);
        Subject::new(self.model.clone()).check(&self.text, self.cut)
    }
}

impl Arbitrary<'_> for LayoutCase {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let model = Model::random(&mut Rng::with_seed(bytes.arbitrary::<u32>()?.into()));
        let mut text = model.text(&mut Rng::with_seed(bytes.arbitrary::<u16>()?.into()));
        for _ in 0..*bytes.choose(EDIT_COUNTS)? {
            let start = bytes.int_in_range(0..=text.len())?;
            let end = text.len().min(start + bytes.int_in_range(0..=1)?);
            text.replace_range(start..end, bytes.choose(PIECES)?);
        }
        Ok(Self { cut: bytes.int_in_range(0..=text.len())?, model, text })
    }
}

impl fmt::Debug for LayoutCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:?}, cut at {}", self.model.source(), self.text, self.cut)
    }
}

#[test]
fn some_cases_are_sentences_and_some_are_not() {
    let mut random = Rng::with_seed(1);
    let is_sentence = |_: &usize| {
        let bytes: Vec<u8> = (0..48).map(|_| random.u8(..)).collect();
        Unstructured::new(&bytes).arbitrary::<LayoutCase>().unwrap().run()
    };
    let count = (0..100).filter(is_sentence).count();
    assert!((3..97).contains(&count), "{count}");
}
