//! What an entry of the audit log says, in people's words.
//!
//! An entry keeps the records that changed, and an [`EntryContext`] with what is needed to read them after the
//! things that they name have been renamed or deleted. The words are made when it is read.

mod attempt;
mod difference;
mod object;
mod records;
mod role_version;
mod wording;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::attempt::refused_attempt_named;
pub use self::attempt::{proposed_name, refused_attempt, target};
pub use self::difference::{ChangeDescription, Difference, Verb};
pub use self::object::{ObjectFilter, key, name_in};
pub use self::records::{net, role_states};
pub use self::wording::{catalog_change, describe, role_differences, role_differences_in};
#[doc(hidden)]
pub use crate::compat::audit::*;
use crate::model::catalog::Catalog;
use crate::model::change::{Change, ChangeTarget};
use crate::model::role::RoleRecord;
use crate::organization::Organization;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct EntryContext {
    /// What the things that the entry refers to were called, by [`key`].
    pub names: BTreeMap<String, String>,
    /// The catalog's defaults for the built-in roles that were overridden or reset.
    pub defaults: Vec<Arc<RoleRecord>>,
    /// Changes to what is not one of an organization's records, such as a key.
    pub notes: Vec<ChangeDescription>,
}

impl EntryContext {
    pub fn of(subject: &ChangeTarget, changes: &[Change], organization: &Organization) -> Self {
        let changes = net(changes);
        let mut names = BTreeMap::new();
        for mentioned in changes.iter().flat_map(records::references).chain([subject.clone()]) {
            if let Some(name) = name_in(organization, &mentioned) {
                names.insert(key(&mentioned), name);
            }
        }
        Self { names, ..Self::of_defaults(&changes, organization.catalog()) }
    }

    pub fn of_defaults(changes: &[Change], catalog: &Catalog) -> Self {
        let default = |change: &Change| match records::identify(change)? {
            (ChangeTarget::Role(id), _) => catalog.builtin_role(&id).map(|role| role.record.clone()),
            _ => None,
        };
        let roles = changes.iter().filter(|change| matches!(change, Change::Role(_)));
        Self { defaults: roles.filter_map(default).collect(), ..Self::default() }
    }

    /// Everything that an entry concerns, by [`key`], with its name if that is known. A user who joins a
    /// group concerns the group too.
    pub fn objects(&self, subject: &str, changes: &[Change]) -> BTreeMap<String, String> {
        let mentioned = changes.iter().flat_map(records::references).map(|subject| key(&subject));
        let mut objects: BTreeMap<String, String> = mentioned
            .chain((!subject.is_empty()).then(|| subject.to_owned()))
            .map(|key| {
                let name = self.names.get(&key).cloned().unwrap_or_default();
                (key, name)
            })
            .collect();
        objects.extend(self.notes.iter().map(|note| (note.object.clone(), note.name.clone())));
        let changed = changes.iter().filter_map(records::identify);
        objects.extend(changed.map(|(subject, name)| (key(&subject), name)));
        objects
    }
}
