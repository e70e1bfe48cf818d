//! Nobody manages a user who holds something that they neither hold nor may assign.

use std::collections::BTreeSet;

use super::comparison::{Comparison, Excess, Right};
use super::escalation::{Escalation, Step};
use super::exemptions::Exemptions;
use crate::authority::Authority;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::model::catalog::{Operation, Permission};
use crate::model::change::{Change, Transition};
use crate::model::reach::Reach;
use crate::model::resource::Holder;
use crate::model::role::Role;
use crate::model::user::{User, UserId};
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::refusal::Refusal;
use crate::support::time;

/// What the actor wants to do to a user, which decides how much of the user's access is compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Intent {
    /// Changing their roles, or disabling or deleting them. Anything that this gives is judged separately.
    Change,
    /// This gives their roles back, so a delegation must last as long as those do.
    Enable,
    /// Getting their link, or setting their password, email or external id. This reaches their records too.
    SignInAs,
}

impl Authority<'_> {
    /// Says why not, if the actor may not sign in as `user`. `action` completes "You cannot … Ana".
    pub fn check_target_not_more_privileged(&self, user: &User, action: &str) -> Result<(), String> {
        self.check_intent(Intent::SignInAs, user, action)
    }

    /// As [`Self::check_target_not_more_privileged`], for changing their roles or deleting them. What they own or have been
    /// shared does not count.
    pub fn check_manageable(&self, user: &User, action: &str) -> Result<(), String> {
        self.check_intent(Intent::Change, user, action)
    }

    /// As [`Self::check_manageable`], for enabling a user who is disabled.
    pub fn check_may_enable(&self, user: &User) -> Result<(), String> {
        self.check_intent(Intent::Enable, user, "enable")
    }

    fn check_intent(&self, intent: Intent, user: &User, action: &str) -> Result<(), String> {
        let catalog = self.organization.catalog();
        let unassignable = || {
            let base = self.organization.base_role_of(user).filter(|_| !self.is(user))?;
            let mut assigns = base.assigns.iter().filter_map(|name| catalog.base_role(name));
            let base = assigns.find(|base| !self.may_give_base_role(base))?;
            let referral = self.referral(|other| other.may_give_base_role(base));
            Some((format!("the right to give the base role {}", base.label), referral))
        };
        let excess = self.excess_of_user(intent, user).map(|Escalation { excess, at }| {
            let is_later = self.evaluator.is_some_and(|actor| at > actor.lens.at);
            let ending = is_later.then(|| format!(", once your own access ends on {}", time::minute(at)));
            (excess.words.clone() + &ending.unwrap_or_default(), self.referral_for(&excess))
        });
        let name = user.display_name();
        if let Some((words, referral)) = excess.or_else(unassignable) {
            return Err(format!(
                "You cannot {action} {name}, who holds what you do not: {words}. {referral}"
            ));
        }
        match self.ending_delegation(user).filter(|_| intent == Intent::SignInAs) {
            None => Ok(()),
            Some((role, Escalation { excess, at })) => Err(format!(
                "You cannot {action} {name}, because you may assign {} only until {}, and could sign in as them \
                 after that. {}",
                role.name,
                time::minute(at),
                self.referral_for(&excess)
            )),
        }
    }

    fn excess_of_user(&self, intent: Intent, user: &User) -> Option<Escalation> {
        let actor = self.evaluator.filter(|_| !self.is(user))?;
        self.evaluators_over_time(BTreeSet::new(), false).into_iter().find_map(|held| {
            let at = if intent == Intent::Change { actor.lens.at } else { held.lens.at };
            let delegate = Evaluator { lens: EvalContext { at, ..held.lens }, ..held };
            let comparison = Comparison {
                held,
                before: None,
                after: Evaluator::with_context(self.organization, user, held.lens),
                exemptions: &Exemptions::for_recipient(&delegate, false),
                with_records: intent == Intent::SignInAs,
            };
            let excess = (comparison.excess(self.organization.catalog().permissions()))
                .or_else(|| comparison.with_records.then(|| comparison.excess_of_owned_records())?)?;
            Some(Escalation { excess, at: held.lens.at })
        })
    }

    /// A role that the actor may assign only for a while. They could have just taken it from `user`, who would
    /// get it back for good. Someone who is only invited has no account to take over.
    fn ending_delegation(&self, user: &User) -> Option<(&Role, Escalation)> {
        let actor = self.evaluator.filter(|_| !self.is(user) && !user.invited)?;
        actor.assignable_roles().iter().filter_map(|id| self.organization.role(id)).find_map(|role| {
            Some((
                role,
                self.escalation_in_role(self.organization, Step::Assigning, None, role, None, false)?,
            ))
        })
    }
}

impl Comparison<'_> {
    /// What the user can do on a record of theirs that the actor cannot. That includes what any role which the
    /// actor can take away would add, or taking it away first would be a way in.
    fn excess_of_owned_records(&self) -> Option<Excess> {
        let (organization, catalog) = (self.after.organization, self.after.organization.catalog());
        let assignable = || self.exemptions.assignable.iter().filter_map(|id| organization.role(id));
        let is_at_stake = |permission: &Permission| {
            self.after.reach(permission).is_some()
                || self.held.reach(permission).is_some()
                || assignable().any(|role| role.grants.contains(permission.id))
        };
        organization.resources_held_by(Holder::User(self.after.user.id)).find_map(|resource| {
            let kind = catalog
                .declared_type(&resource.key.kind)
                .filter(|kind| kind.ownership.offers(Reach::Group))?;
            let target = Target::resource(organization, kind, resource);
            let lacking = catalog.permissions_on(kind.id).find(|permission| {
                !self.held.allows(permission, Some(&target))
                    && self.counts(permission)
                    && is_at_stake(permission)
            })?;
            let words = format!(
                "{} on {} that they own",
                lacking.mention(),
                crate::support::wording::with_article(&kind.noun())
            );
            Some(Excess::new(Right::Permission(lacking), Reach::Organization, words))
        })
    }
}

impl Planner<'_> {
    /// `action` completes "You cannot … Ana".
    pub(crate) fn check_target_not_more_privileged(
        &self,
        field: &str,
        intent: Intent,
        user: &User,
        action: &str,
    ) -> Result<(), Refusal> {
        let in_working_state = Authority { organization: &self.org, ..self.authority };
        in_working_state.check_intent(intent, user, action).map_err(|why| Refusal::forbidden(field, why))
    }

    /// Whether the user, as they are in `state`, has only roles that the actor holds or may assign.
    pub(crate) fn manages(&self, state: &Organization, user: &User) -> bool {
        Authority { organization: state, ..self.authority }.excess_of_user(Intent::Change, user).is_none()
    }

    /// Refuses to weaken a stronger user, through groups or shares, to the point where the actor could sign in
    /// as them. The actor would keep that way in once someone else restored the user's access.
    pub(crate) fn check_no_takeover(&self) -> Result<(), Refusal> {
        let (before, after) = (self.authority, Authority { organization: &self.org, ..self.authority });
        let weakened = self.weakened_users();
        if weakened.is_empty() || !before.may_somewhere(Operation::UpdateUsers) || self.reaches_every_record()
        {
            return Ok(());
        }
        for (id, intent) in weakened {
            let Some((was, is)) = before.organization.user(id).zip(self.org.user(id)) else { continue };
            if before.excess_of_user(intent, was).is_some() && after.excess_of_user(intent, is).is_none() {
                let checked = before.check_intent(intent, was, "take this access away from");
                return checked.map_err(|why| Refusal::forbidden("", why));
            }
        }
        Ok(())
    }

    /// If so, no group or share can make anyone stronger than the actor.
    fn reaches_every_record(&self) -> bool {
        let mut on_records = self.catalog.permissions().filter(|permission| permission.resource.is_some());
        let holdings = self.authority.evaluators_over_time(BTreeSet::new(), false);
        on_records.all(|permission| {
            let any_record = permission.resource.map(|kind| Target::bare(self.authority.organization, kind));
            holdings.iter().all(|held| held.allows(permission, any_record.as_ref()))
        })
    }

    /// The users who have left a group, lost a share, or had a group move out of their division. Shares stop only
    /// signing in, and must not stop a move, so they count only where one is itself removed.
    fn weakened_users(&self) -> BTreeSet<(UserId, Intent)> {
        let (earlier, mut weakened) = (self.authority.organization, BTreeSet::new());
        for change in if self.authority.is_vendor() { &[][..] } else { &self.changes } {
            match change {
                Change::User(Transition { before: Some(old), after: Some(new) })
                    if old.groups.iter().any(|group| !new.groups.contains(group)) =>
                {
                    weakened.insert((new.id, Intent::Change));
                }
                Change::Group(Transition { before: Some(old), after: Some(new) })
                    if old.parent != new.parent =>
                {
                    let groups = earlier.lineage(old.id).chain(earlier.levels_from(old.id).flatten());
                    weakened
                        .extend(groups.flat_map(|id| earlier.member_ids(id)).map(|id| (id, Intent::Change)));
                }
                Change::Resource(Transition { before: Some(old), after: Some(new) }) => {
                    let removed = old.shares.iter().filter(|share| !new.shares.contains(share));
                    weakened.extend(self.recipients(removed).into_iter().map(|it| (it.id, Intent::SignInAs)));
                }
                _ => {}
            }
        }
        weakened
    }
}
