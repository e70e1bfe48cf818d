//! Stops an actor from managing a more privileged user: one who holds something that the actor neither holds
//! nor may assign.

use std::collections::BTreeSet;

use super::escalation::comparison::Comparison;
use super::escalation::exemptions::Exemptions;
use super::escalation::{Escalation, Step};
use crate::authority::Authority;
use crate::decision::{EvalContext, Evaluator};
use crate::model::role::Role;
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::message::{AccessTerm, CheckMessage, Message, UserAction};
use crate::support::refusal::Refusal;

/// What the actor wants to do to a user. It decides how much of the user's access is compared with the
/// actor's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Intent {
    /// Changing their roles, or disabling or deleting them. Only their roles are compared. Whatever the
    /// change gives them is checked separately.
    Change,
    /// Enabling them. That gives their roles back, so the actor's right to assign a role must last as long as
    /// it does.
    Enable,
    /// Getting their link, or setting their password, email or external id. What they own and what is shared
    /// with them is compared too.
    SignInAs,
}

impl Authority<'_> {
    /// Fails if signing in as `user` would give the actor more access. `action` completes "You cannot … Ana".
    pub fn check_target_not_more_privileged(
        &self,
        user: &User,
        action: impl Into<Message>,
    ) -> Result<(), Message> {
        self.check_intent(Intent::SignInAs, user, action.into())
    }

    /// Like [`Self::check_target_not_more_privileged`], but for changing a user's roles or deleting them.
    /// What they own and what is shared with them does not count.
    pub fn check_manageable(&self, user: &User, action: impl Into<Message>) -> Result<(), Message> {
        self.check_intent(Intent::Change, user, action.into())
    }

    pub(super) fn check_intent(&self, intent: Intent, user: &User, action: Message) -> Result<(), Message> {
        if let Some((excess, referral)) = self.describe_privilege(intent, user) {
            return Err(
                CheckMessage::MorePrivileged { action, user: user.display_name(), excess, referral }.into()
            );
        }
        if intent == Intent::SignInAs
            && let Some((role, Escalation { excess, at })) = self.expiring_delegation(user)
        {
            let (user, role, referral) = (user.display_name(), role.name.clone(), self.referral_for(&excess));
            return Err(CheckMessage::DelegationEnds { action, user, role, until: at, referral }.into());
        }
        Ok(())
    }

    /// Describes something that `user` has and the actor lacks, and says whom to ask instead.
    fn describe_privilege(&self, intent: Intent, user: &User) -> Option<(Message, Message)> {
        if let Some(Escalation { excess, at }) = self.excess_of_user(intent, user) {
            let referral = self.referral_for(&excess);
            let is_later = self.evaluator.is_some_and(|actor| at > actor.lens.at);
            let right = excess.description;
            return Some((
                if is_later { AccessTerm::AfterOwnEnds { right, ends_at: at }.into() } else { right },
                referral,
            ));
        }
        let their_base = self.organization.base_role_of(user).filter(|_| !self.is(user))?;
        let mut assignable =
            their_base.assigns.iter().filter_map(|name| self.organization.catalog().base_role(name));
        let base = assignable.find(|base| !self.may_give_base_role(base))?;
        let referral = self.referral_message(|other| other.may_give_base_role(base));
        Some((AccessTerm::GivingBaseRole { base_role: base.label.clone() }.into(), referral))
    }

    /// The first thing that `user` holds, now or later, that the actor neither holds nor may assign.
    pub(super) fn excess_of_user(&self, intent: Intent, user: &User) -> Option<Escalation> {
        let now = self.evaluator.filter(|_| !self.is(user))?.lens.at;
        self.evaluators_over_time(BTreeSet::new(), false).into_iter().find_map(|actor| {
            // A change is over at once, so the roles that the actor may assign today are enough for it.
            let at = if intent == Intent::Change { now } else { actor.lens.at };
            let delegate = Evaluator { lens: EvalContext { at, ..actor.lens }, ..actor };
            let theirs = Evaluator::with_context(self.organization, user, actor.lens);
            let comparison =
                Comparison::new(actor, None, theirs, Exemptions::for_recipient(&delegate, false));
            let permissions = self.organization.catalog().permissions();
            let excess = match intent {
                Intent::Change | Intent::Enable => comparison.roles_only().excess(permissions),
                Intent::SignInAs => {
                    comparison.excess(permissions).or_else(|| comparison.excess_of_owned_records())
                }
            };
            Some(Escalation { excess: excess?, at: actor.lens.at })
        })
    }

    /// A role that the actor may assign only for a limited time.
    ///
    /// The actor could have just taken it from `user`, who may get it back permanently, and could still sign
    /// in as them then. A user who is only invited has no account to take over.
    fn expiring_delegation(&self, user: &User) -> Option<(&Role, Escalation)> {
        let actor = self.evaluator.filter(|_| !self.is(user) && !user.invited)?;
        actor.assignable_roles().iter().filter_map(|id| self.organization.role(id)).find_map(|role| {
            let escalation =
                self.escalation_in_role(self.organization, Step::Assigning, None, role, None, false)?;
            Some((role, escalation))
        })
    }
}

impl Planner<'_> {
    /// Refuses `action` if `user`, as they are in the draft, is more privileged than the actor.
    pub(crate) fn check_target_not_more_privileged(
        &self,
        field: &str,
        intent: Intent,
        user: &User,
        action: UserAction,
    ) -> Result<(), Refusal> {
        let in_draft = Authority { organization: &self.draft, ..self.authority };
        in_draft.check_intent(intent, user, action.into()).map_err(|why| Refusal::forbidden(field, why))
    }

    /// Whether `user`, as they are in `state`, has only roles that the actor holds or may assign.
    pub(super) fn may_manage(&self, state: &Organization, user: &User) -> bool {
        Authority { organization: state, ..self.authority }.excess_of_user(Intent::Change, user).is_none()
    }
}
