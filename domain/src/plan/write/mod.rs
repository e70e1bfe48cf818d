//! The only way to add a change to a plan. Each write runs the [checks](super::checks) for its kind of
//! record.
//!
//! A `write_` method takes a valid record that still has its old version, and does nothing if the record is
//! unchanged. An `erase_` method deletes a record.

mod cascade;
mod draft;
pub(super) mod relations;

use std::sync::Arc;

pub(super) use self::draft::Draft;
use super::checks::WriteCheck;
use super::checks::waivers::{Skips, Waiver};
use super::{Planner, checks};
use crate::model::change::{Change, Transition};
use crate::model::group::Group;
use crate::model::resource::Resource;
use crate::model::role::{RoleId, RoleRecord};
use crate::model::settings::Settings;
use crate::model::user::User;
use crate::support::refusal::Refusal;

impl Planner<'_> {
    pub(super) fn write_settings(&mut self, settings: Settings) -> Result<(), Refusal> {
        let is_first = self.is_new_organization() && self.draft.changes().is_empty();
        let before = (!is_first).then(|| self.draft.settings().clone());
        if before.as_deref() == Some(&settings) {
            return Ok(());
        }
        let after = Some(Arc::new(Settings { version: self.draft.version, ..settings }));
        self.write(checks::ON_SETTINGS, Change::Organization, Transition { before, after })
    }

    /// Writing a built-in role's default deletes the organization's override of it.
    pub(super) fn write_role(&mut self, record: RoleRecord) -> Result<(), Refusal> {
        if self.catalog.builtin_role(&record.id).is_some_and(|default| default.gives_same_as(&record)) {
            return self.erase_role(&record.id);
        }
        let before = self.draft.stored_role(&record.id);
        if before.as_deref() == Some(&record) {
            return Ok(());
        }
        let after = Some(Arc::new(RoleRecord { version: self.draft.version, ..record }));
        self.write(checks::ON_ROLE, Change::Role, Transition { before, after })
    }

    /// The caller must first take a custom role away from its holders, since it chooses what they get
    /// instead.
    pub(super) fn erase_role(&mut self, id: &RoleId) -> Result<(), Refusal> {
        match self.draft.stored_role(id) {
            None => Ok(()),
            before => self.write(checks::ON_ROLE, Change::Role, Transition { before, after: None }),
        }
    }

    pub(super) fn write_user(&mut self, user: User) -> Result<(), Refusal> {
        let before = self.draft.user(user.id).cloned();
        if before.as_deref() == Some(&user) {
            return Ok(());
        }
        let after = Some(Arc::new(User { version: self.draft.version, ..user }));
        self.write(checks::ON_USER, Change::User, Transition { before, after })
    }

    /// Also removes the user from every resource.
    pub(super) fn erase_user(&mut self, user: Arc<User>) -> Result<(), Refusal> {
        self.write(checks::ON_USER, Change::User, Transition { before: Some(user), after: None })
    }

    pub(super) fn write_group(&mut self, group: Group) -> Result<(), Refusal> {
        let before = self.draft.group(group.id).cloned();
        if before.as_deref() == Some(&group) {
            return Ok(());
        }
        let after = Some(Arc::new(Group { version: self.draft.version, ..group }));
        self.write(checks::ON_GROUP, Change::Group, Transition { before, after })
    }

    /// Also removes the group from its members and from every resource, and moves its subgroups to its
    /// parent.
    pub(super) fn erase_group(&mut self, group: Arc<Group>) -> Result<(), Refusal> {
        self.write(checks::ON_GROUP, Change::Group, Transition { before: Some(group), after: None })
    }

    pub(super) fn write_resource(&mut self, resource: Resource) -> Result<(), Refusal> {
        let before = self.draft.resource(&resource.key.kind, &resource.key.id).cloned();
        if before.as_deref() == Some(&resource) {
            return Ok(());
        }
        let after = Some(Arc::new(Resource { version: self.draft.version, ..resource }));
        self.write(checks::ON_RESOURCE, Change::Resource, Transition { before, after })
    }

    pub(super) fn erase_resource(&mut self, resource: Arc<Resource>) -> Result<(), Refusal> {
        self.write(checks::ON_RESOURCE, Change::Resource, Transition { before: Some(resource), after: None })
    }

    /// Runs `writes` without the checks on each write, and then runs the checks that `waiver` puts in their
    /// place.
    pub(super) fn with_waiver(
        &mut self,
        waiver: Waiver,
        writes: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        // A waiver that is already in force covers these writes too.
        let (None, Skips::WriteChecks { instead }) = (self.draft.waiver, waiver.skips()) else {
            return writes(self);
        };
        self.remembering_refusal(|planner| {
            let earlier = (!instead.is_empty()).then(|| planner.draft.snapshot());
            planner.draft.waiver = Some(waiver);
            let written = writes(planner);
            planner.draft.waiver = None;
            written?;
            let Some(earlier) = earlier else { return Ok(()) };
            instead.iter().try_for_each(|check| check(planner, &earlier.organization))
        })
    }

    fn write<T: Clone>(
        &mut self,
        checks: &[WriteCheck<T>],
        to_change: fn(Transition<T>) -> Change,
        transition: Transition<T>,
    ) -> Result<(), Refusal> {
        let is_waived = self.draft.waiver.is_some_and(Waiver::skips_write_checks);
        self.remembering_refusal(|planner| {
            let mut needs_snapshot = false;
            for check in checks {
                match check {
                    WriteCheck::Invariant(check) => check(planner, &transition)?,
                    WriteCheck::Before(_) | WriteCheck::After(_) if is_waived => {}
                    WriteCheck::Before(check) => check(planner, &transition)?,
                    WriteCheck::After(_) => needs_snapshot = true,
                }
            }
            let earlier = needs_snapshot.then(|| planner.draft.snapshot());

            let change = to_change(transition.clone());
            planner.cascade(&change)?;
            planner.draft.push(change);

            let Some(earlier) = earlier else { return Ok(()) };
            let checked = checks.iter().try_for_each(|check| match check {
                WriteCheck::After(check) => check(planner, &transition, &earlier.organization),
                WriteCheck::Invariant(_) | WriteCheck::Before(_) => Ok(()),
            });
            planner.draft.recycle(earlier);
            checked
        })
    }

    /// Records a refusal in the draft, so that the plan fails even if the command ignores it.
    fn remembering_refusal(
        &mut self,
        write: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let change_count = self.draft.changes().len();
        write(self).inspect_err(|refusal| self.draft.mark_refused(change_count, refusal))
    }
}
