//! A resource's owners or groups that were never set. A read shows them as an empty list, and names them in `unset`,
//! so that sending the read back does not turn them into a list that was emptied.

use domain::Organization;
use domain::command::{ResourceEdit, SetEdit};
use domain::resource::{Resource, ResourceKey, Unset};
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

/// Whether a list that was `sent` as unset has been set. That cannot be undone.
pub fn is_outdated(sent: Option<&[UnsetList]>, organization: &Organization, key: &ResourceKey) -> bool {
    sent.is_some_and(|sent| {
        let unset = stored(organization, Some(key));
        sent.iter().any(|list| !unset.contains(list))
    })
}

/// Takes out of `edit` each empty list that was `sent` as unset, and still is.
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
