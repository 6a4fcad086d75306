//! What can follow a symbol and a token, in any context at all: a follow set that is two tokens long.

use super::frames::{Frames, Residual};
use crate::engine::ids::FrameId;
use crate::hash::Set;
use crate::table::{SymbolId, TokenId};
use alloc::sync::Arc;
use alloc::vec::Vec;

impl Frames {
    /// A frame whose next tokens are at least those that come after one of `symbols` and then
    /// `token`, in some sentence. The grammar must have a lexer, or someone else's tokens.
    #[cold]
    pub fn after_any(&mut self, mut symbols: Vec<SymbolId>, token: TokenId) -> FrameId {
        let language = Arc::clone(&self.language);
        let (table, analysis) = (&language.table, &language.analysis);
        // Each residual, and whether one of `symbols` lies in the part of it that has been read.
        let (mut waiting, mut seen) = (Vec::new(), Set::default());
        let mut derived = Vec::new();
        loop {
            for symbol in symbols.drain(..) {
                for &slot in &analysis.uses.slots[symbol as usize] {
                    let places = analysis.uses.places[slot as usize].iter();
                    waiting.extend(places.map(|&(id, position)| (id, position + 1, true)));
                }
            }
            let Some((id, at, is_begun)) = waiting.pop() else { break };
            if !seen.insert((id, at, is_begun)) {
                continue;
            }
            let alternative = &table.alternatives[id as usize];
            let Some(&slot) = alternative.slots().get(at as usize) else {
                symbols.extend(is_begun.then_some(alternative.yields));
                continue;
            };
            if analysis.nullable_slots.contains(slot) {
                waiting.push((id, at + 1, is_begun));
            }
            if analysis.first[slot as usize].contains(token) {
                for &symbol in &table.slots[slot as usize].symbols {
                    derived.extend(
                        (symbol == token).then_some(Residual { alternative: id, at: at + 1 }),
                    );
                    let called = analysis.alternatives_of[symbol as usize].iter();
                    waiting.extend(called.map(|&called| (called, 0, false)));
                }
            }
        }
        derived.sort_unstable();
        derived.dedup();
        self.intern(&derived)
    }
}
