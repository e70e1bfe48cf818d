//! The last sentence of a refusal, which tells the actor whom to ask for help.

use super::Authority;
use crate::decision::Evaluator;
use crate::model::role::{Assignment, Role};
use crate::model::user::User;

/// The most roles to name. A longer list would not help anyone find a person to ask.
const MAX_ROLES_NAMED: usize = 3;

impl Authority<'_> {
    /// A sentence such as "Ask someone with the role Admin or Owner.", naming roles whose holders satisfy
    /// `able`. If there are none, it refers the actor to support.
    pub fn referral(&self, able: impl Fn(&Authority<'_>) -> bool) -> String {
        let organization = self.organization;
        let is_able = |holder: User| self.as_typical(&holder, &able);
        let base_roles = &organization.catalog().base_roles;
        let is_held = |role: &&Role| {
            organization.holder_count(role) > 0 || organization.groups_with_role(&role.id).next().is_some()
        };
        let mut names: Vec<&str> = if base_roles.is_empty() {
            let held = organization.roles().into_iter().filter(is_held);
            held.filter(|role| is_able(holder_of(role)))
                .take(MAX_ROLES_NAMED)
                .map(|role| &*role.name)
                .collect()
        } else {
            // Leave out the actor's own base role. It would be a confusing answer, even if others who have it
            // are able to help.
            let own = self.user().and_then(|actor| actor.base_role.as_ref());
            let able = (base_roles.iter().filter(|base| Some(&base.name) != own))
                .filter(|base| is_able(User { base_role: Some(base.name.clone()), ..User::default() }));
            able.take(MAX_ROLES_NAMED).map(|base| &*base.label).collect()
        };
        match names.pop() {
            None => "Ask support, who can do this for you.".into(),
            Some(only) if names.is_empty() => format!("Ask someone with the role {only}."),
            Some(last) => format!("Ask someone with the role {} or {last}.", names.join(", ")),
        }
    }

    /// Evaluates `ask` for a hypothetical `user`. That user is in no group, so only rights over the whole
    /// organization count. Always false if the actor is the vendor.
    pub(crate) fn as_typical(&self, user: &User, ask: impl Fn(&Authority<'_>) -> bool) -> bool {
        let Some(actor) = self.evaluator else { return false };
        let evaluator = Some(Evaluator::with_context(self.organization, user, actor.lens));
        ask(&Authority { organization: self.organization, evaluator })
    }
}

/// A hypothetical user who holds only this role.
pub(crate) fn holder_of(role: &Role) -> User {
    User { roles: vec![Assignment::lasting(role.id.clone())], ..User::default() }
}
