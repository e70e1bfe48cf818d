//! Where a form leads once it is saved.
//!
//! A change can take a page away from its own author: they hand a record on, or give up a role. So each of these
//! returns the nearest page that they can still open: the record, else its list, else their home page.

use domain::Authority;
use domain::catalog::Operation;
use domain::group::GroupId;
use domain::resource::ResourceKey;
use domain::user::UserId;
use store::Committed;

use super::groups;
use crate::visit::Place;

/// The author as the change has left them. `None` if they have disabled or deleted themselves.
pub fn author_after<'a>(place: &Place, committed: &'a Committed) -> Option<Authority<'a>> {
    let actor = place.author().actor_in(place.organization.id()).ok()?;
    Authority::new(&committed.organization, actor, place.store().now()).ok()
}

fn nearest(place: &Place, list: &[&str], opens_list: bool, record: Option<&str>) -> String {
    match record {
        Some(id) => place.url(&[list, &[id]].concat()),
        None if opens_list => place.url(list),
        None => place.url(&[]),
    }
}

/// With no `api_id`, the list of roles.
pub fn role(place: &Place, committed: &Committed, api_id: Option<&str>) -> String {
    let reads = author_after(place, committed).is_some_and(|author| author.may(Operation::ReadRoles));
    nearest(place, &["roles"], reads, api_id.filter(|_| reads))
}

pub fn user(place: &Place, committed: &Committed, id: UserId) -> String {
    let Some(author) = author_after(place, committed) else { return place.url(&[]) };
    let user = committed.organization.user(id).filter(|user| author.sees_user(user));
    let id = user.map(|user| user.id.to_string());
    nearest(place, &["users"], author.may_somewhere(Operation::ReadUsers), id.as_deref())
}

/// With no `id`, the list of groups.
pub fn group(place: &Place, committed: &Committed, id: Option<GroupId>) -> String {
    let Some(author) = author_after(place, committed) else { return place.url(&[]) };
    let id = id.filter(|&id| author.group(id).is_ok()).map(|id| id.to_string());
    nearest(place, &["groups"], groups::has_list(&author), id.as_deref())
}

pub fn resource(place: &Place, committed: &Committed, key: &ResourceKey) -> String {
    let kind = committed.organization.catalog().declared_type(&key.kind);
    let Some((author, kind)) = author_after(place, committed).zip(kind) else { return place.url(&[]) };
    let id = author.resource(kind, &key.id).is_ok().then_some(&*key.id);
    nearest(place, &["resources", &kind.name], author.lists(kind), id)
}
