//! Hints that say why a control is missing or read-only, and whom to ask. `domain` makes the decisions.

use domain::decision::delegation::Giving;
use domain::model::catalog::Operation;
use domain::model::role::Role;
use domain::support::wording::join_list;
use domain::{Authority, Refusal};

/// A longer list of roles ends with "and N more".
const MAX_NAMED: usize = 3;
/// The most roles or groups that a hint examines. Each costs a comparison of access, and a hint needs only
/// examples.
pub const MAX_EXAMINED: usize = 100;

/// The text of a check's refusal, or `None` if the check passed.
pub fn why_not<T>(check: Result<T, Refusal>) -> Option<String> {
    let messages: Vec<String> = check.err()?.problems.into_iter().map(|problem| problem.message).collect();
    Some(messages.join(" "))
}

/// Lists roles by name, such as "Admin, Developer and 2 more".
pub fn role_names(roles: &[&Role]) -> String {
    join_list(&roles.iter().map(|role| &role.name).collect::<Vec<_>>(), MAX_NAMED)
}

/// A sentence naming someone who may do `operation` and may give these roles.
pub fn who_may_give(
    authority: &Authority<'_>,
    operation: Operation,
    roles: &[&Role],
    giving: Giving,
) -> String {
    // Whoever is asked would be giving the role to the viewer, who to them is someone else.
    let giving = if giving == Giving::ToSelf { Giving::ToOthers } else { giving };
    authority.referral(|other| {
        other.may(operation) && roles.iter().take(MAX_NAMED).all(|role| other.may_give_role(role, giving))
    })
}

/// The hint under a picker that does not offer some roles. `None` if it offers them all.
pub fn roles_left_out(authority: &Authority<'_>, operation: Operation, giving: Giving) -> Option<String> {
    let by_hand = authority.organization.roles().into_iter().filter(|role| role.is_given_by_hand());
    let left_out: Vec<&Role> =
        by_hand.take(MAX_EXAMINED).filter(|role| !authority.may_give_role(role, giving)).collect();
    let listed = match giving {
        Giving::ToOthers => "Only roles that you may assign, or whose permissions you hold, are offered.",
        Giving::ToSelf => "This includes you, so only roles whose permissions you hold are offered.",
        Giving::InRole => "Only roles whose permissions you hold are offered.",
    };
    let others = match authority.may(Operation::ReadRoles) {
        true => role_names(&left_out),
        false => "another role".into(),
    };
    (!left_out.is_empty())
        .then(|| format!("{listed} Need {others}? {}", who_may_give(authority, operation, &left_out, giving)))
}
