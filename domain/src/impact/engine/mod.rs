//! The engine that compares access between two states of an organization.
//!
//! The states are the snapshots before and after a plan, or the same records under two versions of a catalog.
//! The engine asks the evaluator about both, so it cannot disagree with what is enforced. It reports plain
//! differences, which [`Impact`](super::Impact) and the report of a catalog upgrade each summarize in their
//! own way.
//!
//! Its cost grows with users plus records, not with their product:
//!
//! | File | Job |
//! | --- | --- |
//! | `permissions` | Matches each permission before with the same permission after |
//! | `roles` | Compares what roles give, once for all users with the same roles |
//! | `partition`, `classifier` | Divide the records into classes that get the same decisions for a user |
//! | `records` | Compares the decisions on one record of each class |
//!
//! A new input to decisions must be added to `RoleSet` in `roles` if it is a fact about the user, and to the
//! facts of `partition` and the routes of `classifier` if it relates a user to a record.

mod classifier;
mod partition;
mod permissions;
mod records;
mod roles;
mod user;

use std::hash::{DefaultHasher, Hash, Hasher};

pub(crate) use self::classifier::Classifier;
pub(crate) use self::partition::{BorrowedRecord, Class, ClassId, Partition, SetSummary};
pub(crate) use self::permissions::{MatchId, PermissionMatch, PermissionMatches, successor};
pub(crate) use self::records::RecordComparer;
pub(crate) use self::roles::{ReachChange, RoleComparer, RoleDiff, RoleTimeline};
pub(crate) use self::user::{Moment, UserStates};
use crate::organization::Organization;

/// An organization before and after a change, in that order.
pub(crate) type States<'a> = [&'a Organization; 2];

/// A hash that is the same in every process of one build, so that one server can confirm another's preview.
pub(super) fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
