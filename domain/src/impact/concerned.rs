//! Whom a plan can concern, so that a preview costs what it touches and not the size of the organization.

use std::collections::BTreeSet;

use super::records::RecordComparison;
use crate::change::{Change, Transition};
use crate::organization::Organization;
use crate::resource::Holder;
use crate::role::RoleId;
use crate::user::UserId;

/// It may name too many.
pub(super) fn concerned(
    before: &Organization,
    after: &Organization,
    changes: &[Change],
    records: Option<&RecordComparison<'_>>,
) -> BTreeSet<UserId> {
    let settings_changed = changes.iter().any(|change| matches!(change, Change::Organization(_)));
    if settings_changed || records.is_some_and(RecordComparison::may_concern_anyone) {
        return before.users().chain(after.users()).map(|user| user.id).collect();
    }
    // Whoever has a role or a group only afterwards is among the changes too, so the state before suffices.
    let mut holders: Vec<Holder> = records.into_iter().flat_map(RecordComparison::holders).collect();
    let mut roles: BTreeSet<&RoleId> = BTreeSet::new();
    for change in changes {
        match change {
            Change::User(Transition { before, after }) => {
                holders.extend(before.iter().chain(after).map(|user| Holder::User(user.id)));
            }
            Change::Group(Transition { before: Some(old), after })
                if after.as_ref().is_none_or(|new| new.roles != old.roles) =>
            {
                holders.push(Holder::Group(old.id));
            }
            Change::Role(Transition { before, after }) => {
                roles.extend(before.iter().chain(after).map(|role| &role.id))
            }
            _ => {}
        }
    }
    for role in roles.into_iter().filter_map(|id| before.role(id)) {
        holders.extend(before.users_having(role).into_iter().map(|user| Holder::User(user.id)));
        let shares = before.resources_sharing_role(&role.id).flat_map(|resource| &resource.shares);
        holders.extend(shares.filter(|share| share.assignment.role == role.id).map(|share| share.holder));
    }
    let mut users: Vec<UserId> = Vec::new();
    for holder in BTreeSet::from_iter(holders) {
        match holder {
            Holder::User(id) => users.push(id),
            Holder::Group(id) => users.extend(before.member_ids(id)),
        }
    }
    users.into_iter().collect()
}
