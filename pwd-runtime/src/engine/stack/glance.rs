//! Settles a fork without leaving the inner loop, where the token and the top of the stack decide it.
//!
//! Many forks are only the fault of follow sets, which allow a token after a rule wherever that is
//! called. A glance learns nothing: it uses the derivatives that the scout has already taken.

use super::StackEntry;
use crate::engine::cache::{Below, Bundles, Certainty, EdgeKind, Mission, Notes, Step};
use crate::engine::ids::PairRow;
use crate::engine::lexeme::Lookahead;
use crate::table::{Gap, TokenId};

pub(crate) struct Glance<'a> {
    bundles: &'a Bundles,
    /// The weakest claim that the surviving reading may have; none if there are to be no glances.
    certainty: Option<Certainty>,
}

impl<'a> Glance<'a> {
    #[inline]
    pub fn new(bundles: &'a Bundles, mission: Option<Mission>) -> Self {
        Self { bundles, certainty: mission.filter(|it| it.glances).map(|it| it.certainty) }
    }

    /// The next step of the one reading that `token` leaves of `pair` on `entries`, if that is known.
    #[inline(never)]
    pub fn settle(
        &self,
        pair: PairRow,
        token: TokenId,
        entries: &[StackEntry],
    ) -> Option<&'a Step> {
        let (certainty, mut callers) = (self.certainty?, entries.iter().rev().map(|it| it.caller));
        let next = Lookahead { token, gap: Gap::Skipped };
        let mut edge = self.bundles.first_edge(pair, callers.next()?, next)?;
        // The inner loop does not know the gap.
        while !edge.notes.has(Notes::READS_GAP) {
            match edge.kind {
                EdgeKind::NeedsCaller => {
                    edge = self.bundles.deeper_edge(edge, Below::Caller(callers.next()?))?;
                }
                EdgeKind::Returns | EdgeKind::ShiftsAlone => {
                    let is_sure =
                        self.bundles.traces[edge.first_trace as usize].certainty <= certainty;
                    return self.bundles.steps(edge.first_trace).first().filter(|_| is_sure);
                }
                _ => break,
            }
        }
        None
    }
}
