//! The command that updates an organization's records after its catalog has changed.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::change::ChangeTarget;
use crate::model::grants::{Entries, Grants, Pattern, RoleOwner, Validity};
use crate::model::reach::Reach;
use crate::model::role::{Assigned, RoleId, RoleRecord};
use crate::model::settings::Settings;
use crate::plan::{Planned, Planner, done};
use crate::support::message::{StaffAction, SummaryMessage};

impl Planner<'_> {
    pub(crate) fn follow_catalog(&mut self, renamed: &BTreeMap<String, String>) -> Planned {
        self.authority.require_vendor_to("", StaffAction::UpgradeCatalog)?;
        let stored: Vec<_> =
            self.draft.roles().iter().filter_map(|role| self.draft.stored_role(&role.id)).collect();
        for role in stored {
            let is_from_default = role.generated || self.catalog.builtin_role(&role.id).is_some();
            let entries =
                self.upgraded_entries(&role.entries, role.resource.as_deref(), is_from_default, renamed);
            let assigns: Vec<RoleId> =
                self.draft.assigned_roles(&role).map(|assigned| assigned.id.clone()).collect();
            if entries != role.entries || assigns != role.assigns {
                self.write_role(RoleRecord { entries, assigns, ..RoleRecord::clone(&role) })?;
            }
        }
        for role in self.dropped_roles() {
            self.replace_role(&role, None)?;
        }
        // Switching back compares these entries with the roles and restores them, so they are upgraded too.
        let mut settings = Settings::clone(self.draft.settings());
        for rewrite in settings.legacy.iter_mut().flat_map(|legacy| &mut legacy.rewrites) {
            rewrite.before = self.upgraded_entries(&rewrite.before, None, true, renamed);
            rewrite.after = self.upgraded_entries(&rewrite.after, None, true, renamed);
        }
        self.write_settings(settings)?;
        done(
            ChangeTarget::Organization,
            SummaryMessage::CatalogFollowed { catalog: self.catalog.name.clone() },
        )
    }

    /// The entries under their new names, without those that the catalog no longer allows. If those were
    /// kept, they would block every edit of the role, and would grant access again if a later catalog reused
    /// the name.
    ///
    /// `is_from_default` is set for a role whose entries started as a copy of a built-in role's.
    fn upgraded_entries(
        &self,
        entries: &Entries,
        resource: Option<&str>,
        is_from_default: bool,
        renamed: &BTreeMap<String, String>,
    ) -> Entries {
        let validity = self.catalog.validity(RoleOwner::Organization, resource);
        let width = |reach: Option<Reach>| reach.unwrap_or(Reach::Organization);
        let add = |into: &mut Entries, name: &String, reach: Option<Reach>| {
            let permission = self.catalog.permission_named(name);
            let reach = reach.filter(|_| permission.is_none_or(|permission| permission.resource.is_some()));
            // Such a copy may hold permissions that only the vendor can put in a role, and it keeps them.
            let mut defaults =
                self.catalog.builtin_roles().filter(|role| is_from_default && !role.is_locked());
            let is_copied =
                permission.is_some_and(|permission| defaults.any(|role| role.grants.contains(permission.id)));
            let owner = if is_copied { RoleOwner::Vendor } else { RoleOwner::Organization };
            if (Validity { author: owner, ..validity }).validate_entry(name, reach).is_ok() {
                let entry = into.entry(name.clone()).or_insert(reach);
                *entry = std::cmp::max_by_key(reach, *entry, |&reach| width(reach));
            }
        };
        let mut upgraded = Entries::new();
        for (entry, &reach) in entries {
            add(&mut upgraded, renamed.get(entry).unwrap_or(entry), reach);
        }
        // If a pattern covered the old name but does not cover the new one, the new name is added.
        let granted = Grants::expand(self.catalog, &upgraded, RoleOwner::Organization, validity.unstated);
        for (entry, &reach) in entries {
            let Some(pattern) = Pattern::parse(entry) else { continue };
            for (_, new) in renamed.iter().filter(|(old, new)| pattern.covers(old) && !pattern.covers(new)) {
                let held =
                    self.catalog.permission_named(new).and_then(|permission| granted.stated(permission.id));
                if held.map(width) < Some(width(reach)) {
                    add(&mut upgraded, new, reach);
                }
            }
        }
        upgraded
    }

    /// The built-in roles that records still refer to, although the catalog has removed them or gives them to
    /// everyone.
    fn dropped_roles(&self) -> BTreeSet<RoleId> {
        let of_users = self.draft.users().flat_map(|user| user.named_roles());
        let of_groups = self.draft.groups().flat_map(|group| &group.roles).map(|assignment| &assignment.role);
        let resources = self.catalog.declared_types().flat_map(|kind| self.draft.resources(&kind.name));
        let shared = resources.flat_map(|resource| &resource.shares).map(|share| &share.assignment.role);
        let is_dropped =
            |id: &&RoleId| self.draft.role(id).is_none_or(|role| role.assigned == Some(Assigned::Everyone));
        of_users.chain(of_groups).chain(shared).filter(is_dropped).cloned().collect()
    }
}
