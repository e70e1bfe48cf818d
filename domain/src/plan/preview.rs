//! The impact of a plan that is not committed.

use jiff::Timestamp;

use super::Plan;
use super::undo::warnings;
use crate::authority::Authority;
use crate::impact::Impact;
use crate::impact::cohorts::compare;
use crate::organization::Organization;

impl Plan {
    /// Who gains and who loses what, compared with the organization that was planned on.
    pub fn impact(&self, before: &Organization, now: Timestamp) -> Impact {
        Impact::of_changes(before, &self.after, &self.changes, now)
    }
}

impl Impact {
    /// The impact as it is shown to the plan's author: it counts only the records that they may see, and warns
    /// of what they could not undo. Its fingerprint is that of [`Plan::impact`].
    ///
    /// `checkpoint` is called for each user and record, and its first error stops the work.
    pub fn for_author<E>(
        author: &Authority<'_>,
        plan: &Plan,
        now: Timestamp,
        checkpoint: &impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let impact = Self::for_reader(author, plan, now, checkpoint)?;
        Ok(Self { warnings: warnings(author, plan, now, checkpoint)?, ..impact })
    }

    /// As [`Self::for_author`], without the warnings.
    pub fn for_reader<E>(
        reader: &Authority<'_>,
        plan: &Plan,
        now: Timestamp,
        checkpoint: &impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        compare([reader.organization, &plan.after], &plan.changes, now, Some(reader), checkpoint)
    }
}
