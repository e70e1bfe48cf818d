//! Keeps "never set" apart from "empty" for a resource's owners and groups.
//!
//! A read returns a list that was never set as empty, and names it in `unset`. So a client can send back what
//! it has read without turning that list into an empty one.

use domain::Organization;
use domain::command::{ResourceEdit, SetEdit};
use domain::model::resource::{Resource, ResourceKey, Unset};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A list that was never set. A decision takes it as its request describes it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum UnsetList {
    Owners,
    Groups,
}

fn lists(Unset { owners, groups }: Unset) -> Vec<UnsetList> {
    [owners.then_some(UnsetList::Owners), groups.then_some(UnsetList::Groups)].into_iter().flatten().collect()
}

pub fn of(resource: &Resource) -> Vec<UnsetList> {
    lists(resource.unset)
}

/// The unset lists of a stored resource. A new one has both.
fn stored(organization: &Organization, key: Option<&ResourceKey>) -> Vec<UnsetList> {
    lists(
        key.and_then(|key| organization.resource(&key.kind, &key.id))
            .map_or(Unset::BOTH, |found| found.unset),
    )
}

/// Whether a list that the request calls unset has been set in the meantime. A list cannot be unset again.
pub fn is_outdated(sent: Option<&[UnsetList]>, organization: &Organization, key: &ResourceKey) -> bool {
    sent.is_some_and(|sent| {
        let unset = stored(organization, Some(key));
        sent.iter().any(|list| !unset.contains(list))
    })
}

/// Removes from `edit` each empty list that the request calls unset and that still is, so that it stays so.
pub fn keep(
    edit: &mut ResourceEdit,
    sent: Option<&[UnsetList]>,
    organization: &Organization,
    key: Option<&ResourceKey>,
) {
    let stays =
        |list| sent.is_some_and(|sent| sent.contains(&list) && stored(organization, key).contains(&list));
    edit.owners.take_if(|owners| stays(UnsetList::Owners) && *owners == SetEdit::Replace(Vec::new()));
    edit.groups.take_if(|groups| stays(UnsetList::Groups) && *groups == SetEdit::Replace(Vec::new()));
}
