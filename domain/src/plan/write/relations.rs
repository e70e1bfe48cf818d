//! Copies of a record with one relation added or removed.

use crate::command::SetEdit;
use crate::model::group::GroupId;
use crate::model::resource::{Holder, Resource};
use crate::model::user::User;

/// Returns a copy of `user`, added to or removed from `group`.
pub(crate) fn with_membership(user: &User, group: GroupId, is_member: bool) -> User {
    User { groups: SetEdit::toggle(group, is_member).applied_to(&user.groups), ..user.clone() }
}

/// Returns a copy of `resource`, with `holder` added to or removed from its owners or groups.
pub(crate) fn with_holder(resource: &Resource, holder: Holder, is_held: bool) -> Resource {
    let mut resource = resource.clone();
    match holder {
        Holder::User(id) => resource.owners = SetEdit::toggle(id, is_held).applied_to(&resource.owners),
        Holder::Group(id) => resource.groups = SetEdit::toggle(id, is_held).applied_to(&resource.groups),
    }
    resource.unset.owners &= resource.owners.is_empty();
    resource.unset.groups &= resource.groups.is_empty();
    resource
}
