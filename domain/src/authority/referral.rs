//! The last sentence of a refusal, which tells the actor whom to ask for help.

use super::Authority;
use crate::decision::Evaluator;
use crate::model::role::{Assignment, Role};
use crate::model::user::User;
use crate::support::message::{AuthorityMessage, Message};

/// The most roles to name. A longer list would not help anyone find a person to ask.
const MAX_ROLES_NAMED: usize = 3;

impl Authority<'_> {
    /// A sentence such as "Ask someone with the role Admin or Owner.", naming roles whose holders satisfy
    /// `able`. If there are none, it refers the actor to support.
    pub fn referral_message(&self, able: impl Fn(&Authority<'_>) -> bool) -> Message {
        let organization = self.organization;
        let is_able = |holder: User| self.as_typical(&holder, &able);
        let base_roles = &organization.catalog().base_roles;
        let roles: Vec<String> = if base_roles.is_empty() {
            let held = organization.roles().into_iter().filter(|role| organization.role_is_assigned(role));
            held.filter(|role| is_able(holder_of(role)))
                .take(MAX_ROLES_NAMED)
                .map(|role| role.name.clone())
                .collect()
        } else {
            // Leave out the actor's own base role. It would be a confusing answer, even if others who have it
            // are able to help.
            let own = self.user().and_then(|actor| actor.base_role.as_ref());
            let able = (base_roles.iter().filter(|base| Some(&base.name) != own))
                .filter(|base| is_able(User { base_role: Some(base.name.clone()), ..User::default() }));
            able.take(MAX_ROLES_NAMED).map(|base| base.label.clone()).collect()
        };
        if roles.is_empty() {
            AuthorityMessage::AskSupport.into()
        } else {
            AuthorityMessage::AskHolderOf { roles }.into()
        }
    }

    /// The English text of [`Self::referral_message`].
    pub fn referral(&self, able: impl Fn(&Authority<'_>) -> bool) -> String {
        self.referral_message(able).to_string()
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
