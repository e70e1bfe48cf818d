//! The rules for staff: the support people of the vendor, which is the company that runs Rolewright. They
//! belong to no organization, and may act in all of them.
//!
//! Staff have no roles. Whoever acts for the vendor (a staff member, a staff key or the command line) may
//! invite, disable and enable any member, and a user may do none of that. A member is never deleted, only
//! disabled.

use super::Actor;
use crate::model::settings::OrganizationId;
use crate::model::user::{Status, UserId};
use crate::support::message::{Noun, StoreMessage};
use crate::support::refusal::{Problems, Refusal};
use crate::support::{text, validate};

/// Refuses anyone who does not act for the vendor.
pub fn require_vendor(actor: Actor) -> Result<(), Refusal> {
    match actor {
        Actor::Vendor => Ok(()),
        Actor::User(_) => Err(Refusal::forbidden("", StoreMessage::StaffOnly)),
    }
}

/// The actor of a request to `organization`, made by `user` or, if that is `None`, by the vendor.
///
/// The vendor acts in every organization. A user is told that any but their own does not exist.
pub fn actor_in(
    user: Option<(OrganizationId, UserId)>,
    organization: OrganizationId,
) -> Result<Actor, Refusal> {
    match user {
        None => Ok(Actor::Vendor),
        Some((own, user)) if own == organization => Ok(Actor::User(user)),
        Some(_) => Err(Refusal::no_such(Noun::Organization)),
    }
}

/// A member's status. They count as invited until they have chosen a password.
pub fn status(disabled: bool, has_password: bool) -> Status {
    match (disabled, has_password) {
        (true, _) => Status::Disabled,
        (false, false) => Status::Invited,
        (false, true) => Status::Active,
    }
}

/// The email and name of a new member, as they are to be stored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NewMember {
    pub email: String,
    pub name: String,
}

/// Validates a new member. `taken` are the emails of all existing members, and one that only looks like one
/// of them is refused too. `problems` are those found in the rest of the input, so that all are reported
/// together.
pub fn check_new_member(
    email: &str,
    name: &str,
    taken: &[String],
    mut problems: Problems,
) -> Result<NewMember, Refusal> {
    let email = problems.ok_or_add("email", validate::email(email)).unwrap_or_default();
    let name = problems.ok_or_add("name", validate::name(name)).unwrap_or_default();
    if taken.iter().any(|other| text::email_key(other) == text::email_key(&email)) {
        problems.taken("email", StoreMessage::StaffEmailTaken);
    }
    problems.finish().map(|()| NewMember { email, name })
}

/// Refuses a password link for a disabled member.
pub fn check_may_get_link(member: Status) -> Result<(), Refusal> {
    if member == Status::Disabled {
        return Err(Refusal::conflict("", StoreMessage::StaffDisabled));
    }
    Ok(())
}

/// Refuses to disable the last member who can sign in. `others` are the statuses of all the other members.
pub fn check_may_disable(member: Status, others: impl IntoIterator<Item = Status>) -> Result<(), Refusal> {
    if member == Status::Active && !others.into_iter().any(|other| other == Status::Active) {
        return Err(Refusal::conflict("", StoreMessage::LastStaffMember));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::refusal::RefusalKind;

    fn ana() -> UserId {
        "1".repeat(16).parse().unwrap()
    }

    #[test]
    fn a_user_cannot_do_the_work_of_staff() {
        assert!(require_vendor(Actor::Vendor).is_ok());
        assert_eq!(require_vendor(Actor::User(ana())).unwrap_err().kind, RefusalKind::Forbidden);
    }

    #[test]
    fn only_the_vendor_acts_in_every_organization() {
        let (acme, other) = (OrganizationId(1), OrganizationId(2));
        assert_eq!(actor_in(None, other).unwrap(), Actor::Vendor);
        assert_eq!(actor_in(Some((acme, ana())), acme).unwrap(), Actor::User(ana()));
        assert_eq!(actor_in(Some((acme, ana())), other).unwrap_err().kind, RefusalKind::NotFound);
    }

    #[test]
    fn the_last_member_who_can_sign_in_cannot_be_disabled() {
        let (active, invited, disabled) = (status(false, true), status(false, false), status(true, true));
        assert_eq!(check_may_disable(active, [invited, disabled]).unwrap_err().kind, RefusalKind::Conflict);
        assert!(check_may_disable(active, [invited, active]).is_ok());
        assert!(check_may_disable(invited, []).is_ok());
        assert!(check_may_disable(disabled, []).is_ok());
    }

    #[test]
    fn a_disabled_member_gets_no_link() {
        assert!(check_may_get_link(Status::Invited).is_ok() && check_may_get_link(Status::Active).is_ok());
        assert_eq!(check_may_get_link(Status::Disabled).unwrap_err().kind, RefusalKind::Conflict);
    }

    #[test]
    fn a_new_member_needs_an_email_that_nobody_has() {
        let check =
            |email| check_new_member(email, " Sam ", &["sue@example.com".into()], Problems::default());
        assert_eq!(check("sam@example.com").unwrap().name, "Sam");
        assert_eq!(check("SUE@example.com").unwrap_err().kind, RefusalKind::Conflict);
    }

    #[test]
    fn all_problems_with_a_new_member_are_reported_together() {
        let mut problems = Problems::default();
        problems.absorb(require_vendor(Actor::User(ana())).unwrap_err());
        let refusal = check_new_member("not an email", "", &[], problems).unwrap_err();
        assert_eq!(
            Vec::from_iter(refusal.problems.iter().map(|problem| &problem.field)),
            ["", "email", "name"]
        );
    }
}
