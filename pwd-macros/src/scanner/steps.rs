//! The states of an automaton as the steps that code takes: a run, a literal, then a branch.

use super::automaton::{Action, Automaton, UNSURE, Verdict};

/// Bytes in rising order.
pub(super) type Bytes = Vec<u8>;

pub(super) struct Steps {
    /// Bytes that are skipped wherever a token could begin, whatever follows them.
    pub blanks: Bytes,
    /// For each byte, the token that it is whatever follows, or 0. `None` if there are none.
    pub signs: Option<[u8; 256]>,
    pub states: Vec<Step>,
}

#[derive(Clone)]
pub(super) struct Step {
    /// The bytes that lead back to this state.
    pub run: Bytes,
    /// What must come after the run, or the scanner is unsure.
    pub literal: Vec<u8>,
    /// What the next byte leads to. The last arm has the most bytes.
    pub arms: Vec<(Action, Bytes)>,
}

impl Steps {
    pub fn of(automaton: &Automaton) -> Self {
        let mut states: Vec<Step> =
            (0..automaton.rows.len()).map(|state| Step::of(automaton, state)).collect();
        let is_blank = |arm: &(Action, Bytes)| leads_to_blanks(automaton, arm.0);
        let blanks =
            states[0].arms.iter().position(is_blank).map(|arm| states[0].arms.remove(arm).1);
        let plain = states.clone();
        for step in &mut states[1..] {
            step.join_literal(&plain);
        }
        let signs = states[0].take_signs(&plain);
        Self { blanks: blanks.unwrap_or_default(), signs, states }
    }

    /// For each state, those that its arms lead to. Those that only stop are copied, not shared.
    pub fn successors(&self) -> Vec<Vec<usize>> {
        let target = |arm: &(Action, Bytes)| match arm.0 {
            Action::Go(next) if !self.states[next].only_stops() => Some(next),
            _ => None,
        };
        self.states.iter().map(|step| step.arms.iter().filter_map(target).collect()).collect()
    }
}

impl Step {
    fn of(automaton: &Automaton, state: usize) -> Self {
        let mut arms: Vec<(Action, Bytes)> = Vec::new();
        let mut arm_of_column = vec![None; automaton.rows[state].len()];
        for (byte, &column) in (0..=u8::MAX).zip(&automaton.columns) {
            let arm = *arm_of_column[column].get_or_insert_with(|| {
                let action = automaton.rows[state][column];
                arms.iter().position(|arm| arm.0 == action).unwrap_or_else(|| {
                    arms.push((action, Vec::new()));
                    arms.len() - 1
                })
            });
            arms[arm].1.push(byte);
        }
        let run =
            arms.iter().position(|arm| arm.0 == Action::Go(state)).map(|arm| arms.remove(arm).1);
        arms.sort_by_key(|arm| arm.1.len());
        Self { run: run.unwrap_or_default(), literal: Vec::new(), arms }
    }

    pub fn only_stops(&self) -> bool {
        self.run.is_empty()
            && self.literal.is_empty()
            && matches!(self.arms[..], [(Action::Stop { .. }, _)])
    }

    /// Takes out the arms that end a token at once, if its number fits a byte.
    fn take_signs(&mut self, plain: &[Step]) -> Option<[u8; 256]> {
        let mut signs = None;
        self.arms.retain(|(action, bytes)| {
            if let Action::Go(next) = *action
                && plain[next].only_stops()
                && let Action::Stop { verdict: Verdict::Token(token), back: 0 } =
                    plain[next].arms[0].0
                && let Ok(token) = u8::try_from(token)
            {
                let signs = signs.get_or_insert([0; 256]);
                bytes.iter().for_each(|&byte| signs[usize::from(byte)] = token);
                return false;
            }
            true
        });
        signs
    }

    /// The one byte that may come next, and where it leads.
    fn forced(&self) -> Option<(u8, usize)> {
        match &self.arms[..] {
            [(Action::Go(next), bytes), (UNSURE, _)] if bytes.len() == 1 => Some((bytes[0], *next)),
            _ => None,
        }
    }

    /// Takes in a line of states that each allow one byte, but for the last of them.
    fn join_literal(&mut self, plain: &[Step]) {
        const LONGEST: usize = 16;
        while let Some((byte, next)) = self.forced()
            && plain[next].run.is_empty()
            && plain[next].forced().is_some()
            && self.literal.len() < LONGEST
        {
            self.literal.push(byte);
            self.arms.clone_from(&plain[next].arms);
        }
    }
}

/// Whether the bytes on which the start takes `first` can be passed over one by one.
fn leads_to_blanks(automaton: &Automaton, first: Action) -> bool {
    const SKIP: Action = Action::Stop { verdict: Verdict::Skip, back: 0 };
    let Action::Go(state) = first else { return false };
    automaton.rows[state].iter().zip(&automaton.rows[0]).all(|(&action, &at_start)| {
        action == SKIP || (action == at_start && (action == first || action == UNSURE))
    })
}
