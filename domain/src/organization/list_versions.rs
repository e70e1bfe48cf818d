//! Versions of the lists that are shown with a user or group but stored on other records: a group's members,
//! a group's resources, and a user's resources.
//!
//! Changing such a list does not write the user or group itself. Without these versions, a save from an
//! outdated form could overwrite the list unnoticed.

use std::collections::BTreeSet;

use super::Organization;
use crate::model::change::{Change, Transition};
use crate::model::group::Group;
use crate::model::resource::Holder;
use crate::model::user::User;

impl Organization {
    /// The user's version as clients see it. It also changes when the set of resources that they own does.
    pub fn user_version(&self, user: &User) -> u64 {
        user.version.max(self.list_version(Holder::User(user.id)))
    }

    /// The group's version as clients see it. It also changes when its members or resources do.
    pub fn group_version(&self, group: &Group) -> u64 {
        group.version.max(self.list_version(Holder::Group(group.id)))
    }

    fn list_version(&self, holder: Holder) -> u64 {
        self.list_versions.get(&holder).copied().unwrap_or(0)
    }

    /// Records the revision that last changed one of `holder`'s lists.
    pub fn put_list_version(&mut self, holder: Holder, version: u64) {
        self.list_versions.insert(holder, version);
    }

    /// The users and groups whose lists were altered by `changes`. `self` must be the snapshot after those
    /// changes.
    ///
    /// A holder whose own record was also written is left out, because the record's version covers its lists.
    pub fn holders_with_changed_lists(&self, changes: &[Change]) -> BTreeSet<Holder> {
        let mut holders = BTreeSet::new();
        for change in changes {
            match change {
                Change::User(user) => holders.extend(changed_items(user, |it| &it.groups).map(Holder::Group)),
                Change::Resource(resource) => {
                    holders.extend(changed_items(resource, |it| &it.owners).map(Holder::User));
                    holders.extend(changed_items(resource, |it| &it.groups).map(Holder::Group));
                }
                Change::Organization(_) | Change::Role(_) | Change::Group(_) => {}
            }
        }
        holders.retain(|&holder| {
            let version = match holder {
                Holder::User(id) => self.user(id).map(|user| user.version),
                Holder::Group(id) => self.group(id).map(|group| group.version),
            };
            version.is_some_and(|version| version < self.revision)
        });
        holders
    }
}

/// The items that a transition adds to or removes from one of the record's lists.
fn changed_items<R, T: Ord + Copy>(
    transition: &Transition<R>,
    list: fn(&R) -> &Vec<T>,
) -> impl Iterator<Item = T> {
    let [before, after] = [&transition.before, &transition.after]
        .map(|record| record.iter().flat_map(|record| list(record)).copied().collect::<BTreeSet<T>>());
    (&before ^ &after).into_iter()
}
