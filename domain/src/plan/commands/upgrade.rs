//! Brings an organization's records into line with a catalog that has just changed.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::change::ChangeTarget;
use crate::model::grants::{Entries, Grants, Pattern, RoleOwner, Validity};
use crate::model::reach::Reach;
use crate::model::role::{Assigned, RoleId, RoleRecord};
use crate::model::settings::Settings;
use crate::plan::{Planned, Planner, done};

impl Planner<'_> {
    pub(crate) fn follow_catalog(&mut self, renamed: &BTreeMap<String, String>) -> Planned {
        self.authority.require_vendor("", "upgrade a catalog")?;
        let stored: Vec<_> = self.org.roles().iter().filter_map(|role| self.stored_role(&role.id)).collect();
        for role in stored {
            let is_derived = role.generated || self.catalog.builtin_role(&role.id).is_some();
            let entries = self.carried_over(&role.entries, role.resource.as_deref(), is_derived, renamed);
            let assigns: Vec<RoleId> =
                self.org.assigned_roles(&role).map(|assigned| assigned.id.clone()).collect();
            if entries != role.entries || assigns != role.assigns {
                self.write_role(RoleRecord { entries, assigns, ..RoleRecord::clone(&role) });
            }
        }
        for role in self.dropped_roles() {
            let (users, groups, resources) = self.holders_without(&role, None);
            users.into_iter().for_each(|user| self.write_user(user));
            groups.into_iter().for_each(|group| self.write_group(group));
            resources.into_iter().for_each(|resource| self.write_resource(resource));
        }
        // Switching back puts these entries into roles again.
        let mut settings = Settings::clone(self.org.settings());
        for rewrite in settings.legacy.iter_mut().flat_map(|legacy| &mut legacy.rewrites) {
            rewrite.before = self.carried_over(&rewrite.before, None, true, renamed);
            rewrite.after = self.carried_over(&rewrite.after, None, true, renamed);
        }
        self.write_settings(settings);
        done(ChangeTarget::Organization, format!("Upgraded the catalog {}", self.catalog.name))
    }

    /// The entries under their new names, less those that the catalog no longer allows. Left in, those would
    /// stand in the way of every edit, and would wake if a later catalog used the name again.
    fn carried_over(
        &self,
        entries: &Entries,
        resource: Option<&str>,
        is_derived: bool,
        renamed: &BTreeMap<String, String>,
    ) -> Entries {
        let validity = self.catalog.validity(RoleOwner::Organization, resource);
        let width = |reach: Option<Reach>| reach.unwrap_or(Reach::Organization);
        let carry = |into: &mut Entries, name: &String, reach: Option<Reach>| {
            let permission = self.catalog.permission_named(name);
            let reach = reach.filter(|_| permission.is_none_or(|it| it.resource.is_some()));
            // A switch copies a default into the organization's roles, with what only the vendor may give.
            let mut defaults = self.catalog.builtin_roles().filter(|role| is_derived && !role.is_locked());
            let is_copied = permission.is_some_and(|it| defaults.any(|role| role.grants.contains(it.id)));
            let author = if is_copied { RoleOwner::Vendor } else { RoleOwner::Organization };
            if (Validity { author, ..validity }).check_entry(name, reach).is_ok() {
                let entry = into.entry(name.clone()).or_insert(reach);
                *entry = std::cmp::max_by_key(reach, *entry, |&reach| width(reach));
            }
        };
        let mut carried = Entries::new();
        for (entry, &reach) in entries {
            carry(&mut carried, renamed.get(entry).unwrap_or(entry), reach);
        }
        // A new name may lie outside the pattern that covered the old one.
        let granted = Grants::expand(self.catalog, &carried, RoleOwner::Organization, validity.unstated);
        for (entry, &reach) in entries {
            let Some(pattern) = Pattern::parse(entry) else { continue };
            for (_, new) in renamed.iter().filter(|(old, new)| pattern.covers(old) && !pattern.covers(new)) {
                let held = self.catalog.permission_named(new).and_then(|it| granted.stated(it.id));
                if held.map(width) < Some(width(reach)) {
                    carry(&mut carried, new, reach);
                }
            }
        }
        carried
    }

    /// The built-in roles that records still name, and that the catalog no longer has or now gives everyone.
    fn dropped_roles(&self) -> BTreeSet<RoleId> {
        let of_users = self.org.users().flat_map(|user| user.named_roles());
        let of_groups = self.org.groups().flat_map(|group| &group.roles).map(|assignment| &assignment.role);
        let resources = self.catalog.declared_types().flat_map(|kind| self.org.resources(&kind.name));
        let shared = resources.flat_map(|resource| &resource.shares).map(|share| &share.assignment.role);
        let is_dropped =
            |id: &&RoleId| self.org.role(id).is_none_or(|role| role.assigned == Some(Assigned::Everyone));
        of_users.chain(of_groups).chain(shared).filter(is_dropped).cloned().collect()
    }
}
