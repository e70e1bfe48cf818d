//! The cases in which checks are skipped, each with its reason.

use super::{Verdict, legacy, owner};
use crate::authority::Actor;
use crate::command::Command;
use crate::organization::Organization;
use crate::plan::Planner;

/// A reason to skip some of the [checks](super). [`Waiver::skips`] says which.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Waiver {
    /// The actor is staff, the command line or the migration deadline.
    Vendor,
    /// References to a deleted user or group are being removed.
    Cascade,
    /// The owner's role is moving from one user to another.
    OwnershipTransfer,
    /// The organization is switching to custom roles, or back.
    LegacySwitch,
    /// The deadline is ending the legacy system.
    LegacyDeadline,
    /// Records are being fitted to a new version of the catalog.
    CatalogUpgrade,
}

/// The checks that a waiver skips.
pub(in crate::plan) enum Skips {
    /// The checks on each write, except the invariants. `instead` runs after the last of the writes.
    WriteChecks { instead: &'static [Substitute] },
    /// The checks on the finished plan.
    ResultChecks,
}

/// A check on several writes together. It is given the organization as it was before the first of them.
type Substitute = fn(&Planner<'_>, &Organization) -> Verdict;

impl Waiver {
    pub(in crate::plan) fn skips(self) -> Skips {
        match self {
            // The vendor holds every right, so no write of theirs could be refused.
            Self::Vendor => Skips::WriteChecks { instead: &[] },
            // The deletion itself has been checked, and must not fail on a record that the actor cannot edit.
            // These writes only take access away: subgroups move up, which widens nobody's reach.
            Self::Cascade => Skips::WriteChecks { instead: &[] },
            // The owner hands over their own role, whatever it gives the new owner. Nobody else may.
            Self::OwnershipTransfer => Skips::WriteChecks { instead: &[owner::guard_transfer] },
            // A switch rewrites roles and users that do not decide access yet, or no longer will. What
            // matters is each user's access under the old system compared with their access under the new
            // one.
            Self::LegacySwitch => {
                Skips::WriteChecks { instead: &[legacy::guard_switch, legacy::check_switch_gains] }
            }
            // The deadline cannot be refused, even if it locks the organization out.
            Self::LegacyDeadline => Skips::ResultChecks,
            // Both states here already have the new catalog. The upgrade's own report compares access with
            // that under the old one, and refuses a lock-out.
            Self::CatalogUpgrade => Skips::ResultChecks,
        }
    }

    /// The waiver that covers every write of this actor.
    pub(crate) fn for_actor(actor: Actor) -> Option<Self> {
        match actor {
            Actor::Vendor => Some(Self::Vendor),
            Actor::User(_) => None,
        }
    }

    /// The waiver that covers the result of this command. A command that is not named here has none.
    pub(crate) fn for_command(command: &Command) -> Option<Self> {
        match command {
            Command::EndLegacy => Some(Self::LegacyDeadline),
            Command::FollowCatalog { .. } => Some(Self::CatalogUpgrade),
            _ => None,
        }
    }

    pub(crate) fn skips_write_checks(self) -> bool {
        matches!(self.skips(), Skips::WriteChecks { .. })
    }

    pub(crate) fn skips_result_checks(self) -> bool {
        matches!(self.skips(), Skips::ResultChecks)
    }
}
