//! The versions of the lists that are shown with a user or a group, but stored on other records: a group's
//! members, what is in a group, and what a user owns.

use std::collections::BTreeSet;

use super::Organization;
use crate::model::change::{Change, Transition};
use crate::model::group::Group;
use crate::model::resource::Holder;
use crate::model::user::User;

impl Organization {
    /// The version that a reader is shown. It also covers the records that the user owns.
    pub fn user_version(&self, user: &User) -> u64 {
        user.version.max(self.list_version(Holder::User(user.id)))
    }

    /// The version that a reader is shown. It also covers the group's members and its records.
    pub fn group_version(&self, group: &Group) -> u64 {
        group.version.max(self.list_version(Holder::Group(group.id)))
    }

    fn list_version(&self, holder: Holder) -> u64 {
        self.list_versions.get(&holder).copied().unwrap_or(0)
    }

    /// Records the revision that last changed one of the holder's lists.
    pub fn put_list_version(&mut self, holder: Holder, version: u64) {
        self.list_versions.insert(holder, version);
    }

    /// The users and groups whose lists `changes` altered, where this snapshot is their result. Those whose own
    /// record was written too are left out, since its version covers the lists.
    pub fn holders_with_changed_lists(&self, changes: &[Change]) -> BTreeSet<Holder> {
        let mut holders = BTreeSet::new();
        for change in changes {
            match change {
                Change::User(user) => holders.extend(differing(user, |it| &it.groups).map(Holder::Group)),
                Change::Resource(resource) => {
                    holders.extend(differing(resource, |it| &it.owners).map(Holder::User));
                    holders.extend(differing(resource, |it| &it.groups).map(Holder::Group));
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

/// The items that a transition adds to one of the record's lists, or removes from it.
fn differing<R, T: Ord + Copy>(
    transition: &Transition<R>,
    list: fn(&R) -> &Vec<T>,
) -> impl Iterator<Item = T> {
    let [before, after] = [&transition.before, &transition.after]
        .map(|record| record.iter().flat_map(|record| list(record)).copied().collect::<BTreeSet<T>>());
    (&before ^ &after).into_iter()
}
