//! Running many commands, or many entries of a file, as one.

use crate::command::{Bulk, CommandList};
use crate::model::change::ChangeTarget;
use crate::plan::{Planned, Planner, done};
use crate::support::refusal::{Problems, Refusal};

/// How many items of one list may fail before the rest are skipped.
const MAX_FAILURES: usize = 100;

impl Planner<'_> {
    pub(super) fn run_bulk(&mut self, bulk: &Bulk) -> Planned {
        for CommandList { name, commands } in &bulk.lists {
            match name {
                Some(name) => {
                    self.for_each_item(name, commands, |planner, command| planner.run(command).map(drop))?
                }
                None => commands.iter().try_for_each(|command| self.run(command).map(drop))?,
            }
        }
        done(ChangeTarget::Organization, bulk.summary.clone())
    }

    /// Runs `step` on each item of a list. It goes on after a failure, and reports each one under
    /// `name[index]`.
    pub(super) fn for_each_item<T>(
        &mut self,
        name: &str,
        items: &[T],
        mut step: impl FnMut(&mut Self, &T) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let mut problems = Problems::default();
        let failures = (items.iter().enumerate())
            .filter_map(|(index, item)| Some(step(self, item).err()?.within(&format!("{name}[{index}]"))));
        failures.take(MAX_FAILURES).for_each(|refusal| problems.absorb(refusal));
        problems.finish()
    }
}
