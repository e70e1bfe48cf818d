//! Removes the references to a user or group that is being deleted.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::relations::{with_holder, with_membership};
use crate::model::change::{Change, Transition};
use crate::model::group::Group;
use crate::model::resource::{Holder, Resource, ResourceKey};
use crate::plan::Planner;
use crate::plan::checks::waivers::Waiver;
use crate::support::refusal::Refusal;

impl Planner<'_> {
    /// Makes the writes that must come before `change`, so that no record refers to one that is gone.
    pub(super) fn cascade(&mut self, change: &Change) -> Result<(), Refusal> {
        match change {
            Change::User(Transition { before: Some(user), after: None }) => {
                self.with_waiver(Waiver::Cascade, |planner| planner.detach_resources(Holder::User(user.id)))
            }
            Change::Group(Transition { before: Some(group), after: None }) => {
                self.with_waiver(Waiver::Cascade, |planner| planner.detach_group(group))
            }
            Change::Organization(_)
            | Change::Role(_)
            | Change::Group(_)
            | Change::User(_)
            | Change::Resource(_) => Ok(()),
        }
    }

    fn detach_group(&mut self, group: &Group) -> Result<(), Refusal> {
        let earlier = self.draft.clone();
        for child in earlier.children(Some(group.id)) {
            self.write_group(Group { parent: group.parent, ..Group::clone(child) })?;
        }
        for member in earlier.members(group.id) {
            self.write_user(with_membership(member, group.id, false))?;
        }
        self.detach_resources(Holder::Group(group.id))
    }

    /// Removes a user or group from the owners, groups and shares of every resource.
    fn detach_resources(&mut self, holder: Holder) -> Result<(), Refusal> {
        let attached = self.draft.resources_held_by(holder).chain(self.draft.resources_shared_with(holder));
        let attached: BTreeMap<ResourceKey, Arc<Resource>> =
            attached.map(|resource| (resource.key.clone(), resource.clone())).collect();
        for resource in attached.into_values() {
            let mut resource = with_holder(&resource, holder, false);
            resource.shares.retain(|share| share.holder != holder);
            self.write_resource(resource)?;
        }
        Ok(())
    }
}
