//! A group's members, who get its roles and all that is shared with it. Nobody adds one unless they could give those.

use domain::Authority;
use domain::catalog::Operation;
use domain::decision::Target;
use domain::delegation::Giving;
use domain::group::Group;
use domain::resource::{Holder, Resource};
use domain::role::{Assignment, Role};
use leptos::prelude::*;

use crate::islands::picker::Kind;
use crate::pages::reasons::why_not;
use crate::ui::{Form, PickerField};

/// A picker asks about many groups, so it looks at only some of each one's shares. Saving looks at all.
const MOST_SHARES_EXAMINED: usize = 20;

fn is_in_force(authority: &Authority<'_>, assignment: &Assignment) -> bool {
    authority.evaluator.is_none_or(|viewer| assignment.holds_at(viewer.lens.at))
}

/// The group's roles that the viewer could not give, and so cannot take away either.
pub fn roles_beyond<'a>(authority: &Authority<'a>, group: &Group) -> Vec<&'a Role> {
    let in_force = group.roles.iter().filter(|one| is_in_force(authority, one));
    let roles = in_force.filter_map(|one| authority.organization.role(&one.role));
    roles.filter(|role| !authority.may_give_role(role, Giving::ToOthers)).collect()
}

fn may_give_shares_of(authority: &Authority<'_>, group: &Group) -> bool {
    let (organization, holder) = (authority.organization, Holder::Group(group.id));
    let may_give = |resource: &Resource| {
        let Some(kind) = organization.catalog().declared_type(&resource.key.kind) else { return true };
        let shares = resource
            .shares
            .iter()
            .filter(|share| share.holder == holder && is_in_force(authority, &share.assignment));
        let mut roles = shares.filter_map(|share| organization.role(&share.assignment.role));
        roles.all(|role| authority.may_share_as(role, &Target::resource(organization, kind, resource)))
    };
    organization.resources_shared_with(holder).take(MOST_SHARES_EXAMINED).all(|resource| may_give(resource))
}

pub fn may_add_to(authority: &Authority<'_>, group: &Group) -> bool {
    authority.may_on_group(Operation::ManageMembers, group)
        && roles_beyond(authority, group).is_empty()
        && may_give_shares_of(authority, group)
}

/// `may_give_its_roles` is false where the page has already said that they may not.
pub fn members_field(
    authority: &Authority<'_>,
    form: &Form,
    group: &Group,
    may_give_its_roles: bool,
) -> AnyView {
    let target = Target::group(authority.organization, group);
    if let Some(why) = why_not(authority.require_on(Operation::ReadMembers, &target, "")) {
        return view! { <div class="field wide"><strong>"Members"</strong> <p class="hint">{why}</p></div> }
            .into_any();
    }
    let why_read_only = why_not(authority.require_on(Operation::ManageMembers, &target, ""));
    let editable = may_give_its_roles && why_read_only.is_none();
    let can_add = editable && may_give_shares_of(authority, group);
    let why_no_adding = (editable && !can_add).then(|| {
        let who = authority.referral(|other| may_add_to(other, group));
        format!("You cannot add members: they would get shared access that you do not have yourself. {who}")
    });
    let members =
        PickerField::new(Kind::Users, "members", "Members", authority.organization.member_ids(group.id));
    PickerField { editable, can_add, ..members }
        .hint(why_read_only.filter(|_| !form.read_only).or(why_no_adding))
        .view(form, authority)
}
