//! The list of checks that every command passes.
//!
//! Each write runs the list for its kind of record, and [`plan`](super::plan) runs [`ON_RESULT`] at the end,
//! so a new command is checked without its author doing anything. The only way to skip a check is a
//! [`Waiver`](waivers::Waiver). A list runs in order, and its first refusal is the one reported.
//!
//! Passwords, links and keys are stored outside the snapshot, so a command that hands one out must check that
//! itself.
//!
//! **To add a check**, write a function in this folder and name it in one of the lists below: an
//! `ON_<RECORD>` list if it is about one record, and [`ON_RESULT`] if it is about the organization as a
//! whole.
//!
//! A function named `guard_…` requires the permission that the catalog sets for an operation. One named
//! `check_…` protects against one of these:
//!
//! | Threat | Meaning | Shared code |
//! | --- | --- | --- |
//! | Escalation | The actor gives access that they do not hold. | [`escalation`] |
//! | Takeover | The actor gets control of a more privileged user. | [`privileged_users`], [`takeover`] |
//! | Lock-out | Nobody is left who can administer the organization. | [`lockout`], [`owner`] |
//!
//! Two modules are not in the lists. [`expiring_key`] depends on how the actor signed in, so the store
//! applies it to each plan. [`givable_roles`] lets a form ask the escalation check in advance.

pub(super) mod escalation;
pub(super) mod expiring_key;
mod givable_roles;
mod groups;
mod legacy;
pub(super) mod lockout;
mod owner;
pub(super) mod privileged_users;
mod resources;
mod roles;
mod settings;
mod takeover;
mod users;
pub(super) mod waivers;

use self::WriteCheck::{After, Before, Invariant};
use super::Planner;
use crate::model::change::{Change, Transition};
use crate::model::group::Group;
use crate::model::resource::Resource;
use crate::model::role::RoleRecord;
use crate::model::settings::Settings;
use crate::model::user::User;
use crate::organization::Organization;
use crate::support::refusal::Refusal;

// Each of these five runs whenever a record of its kind is created, changed or deleted.

pub(super) const ON_USER: &[WriteCheck<User>] = &[
    Before(users::guard_edit),
    Before(users::guard_membership),
    Before(users::guard_deletion),
    Invariant(owner::check_not_deleted),
    After(users::guard_creation),
    After(users::check_gains),
];

pub(super) const ON_ROLE: &[WriteCheck<RoleRecord>] =
    &[Before(roles::guard_write), After(roles::check_additions), After(roles::check_removals)];

pub(super) const ON_GROUP: &[WriteCheck<Group>] = &[
    Before(groups::guard_deletion),
    After(groups::guard_creation_or_edit),
    After(groups::check_roles),
    After(groups::check_move),
];

pub(super) const ON_RESOURCE: &[WriteCheck<Resource>] =
    &[Before(resources::guard_creation), Before(resources::check_edit), Before(resources::guard_deletion)];

pub(super) const ON_SETTINGS: &[WriteCheck<Settings>] = &[
    Before(settings::guard_edit),
    Before(legacy::guard_edit),
    Before(legacy::check_enabled_fields),
    After(legacy::check_edit_gains),
];

/// Run after each command, also after each one inside a bulk command, on the changes that it made.
pub(super) const ON_COMMAND: &[CommandCheck] = &[owner::check_not_disabled];

/// Run once, on the finished plan.
pub(super) const ON_RESULT: &[ResultCheck] = &[lockout::check_result, takeover::check_result];

/// A check on one record that is being created, changed or deleted.
pub(super) enum WriteCheck<T> {
    /// Runs before the record is written to the draft.
    Before(fn(&Planner<'_>, &Transition<T>) -> Verdict),
    /// Like `Before`, but no waiver skips it.
    Invariant(fn(&Planner<'_>, &Transition<T>) -> Verdict),
    /// Runs after the record is written, and is also given the organization as it was just before.
    After(fn(&Planner<'_>, &Transition<T>, &Organization) -> Verdict),
}

type CommandCheck = fn(&Planner<'_>, &[Change]) -> Verdict;
type ResultCheck = fn(&Planner<'_>) -> Verdict;

/// What a check returns.
type Verdict = Result<(), Refusal>;
