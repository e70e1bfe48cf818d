//! Reads the equivalent of the legacy Business Fields setting from an organization's roles.

use jiff::Timestamp;

use crate::decision::Evaluator;
use crate::model::user::User;
use crate::organization::Organization;

impl Organization {
    /// Whether users of every base role to which Business Fields applies may edit a field without a custom
    /// role.
    pub fn managers_may_edit(&self, field: &str) -> bool {
        let catalog = self.catalog();
        let Some((mapping, &id)) =
            catalog.legacy.as_ref().and_then(|mapping| Some((mapping, mapping.fields.get(field)?)))
        else {
            return false;
        };
        mapping.field_roles.iter().all(|base_role| {
            let manager = User { base_role: Some(base_role.clone()), ..User::default() };
            // They have no temporary role, so any moment will do.
            Evaluator::new(self, &manager, Timestamp::MIN).reach(catalog.permission(id)).is_some()
        })
    }
}
