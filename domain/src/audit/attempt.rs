//! What a refused write was meant to do.

use crate::command::Command;
use crate::model::change::ChangeTarget;
use crate::organization::Organization;
use crate::support::refusal::Refusal;
use crate::support::wording::{quote, with_article};

/// A refusal can list a hundred problems, and is repeated at no cost to whoever earns it.
const REASON_LENGTH: usize = 1_000;

/// The record that a command names, if it names one. It may not exist.
pub fn target(command: &Command, organization: &Organization) -> Option<ChangeTarget> {
    match command {
        Command::UpdateRole { api_id, .. }
        | Command::ResetRole { api_id, .. }
        | Command::RestoreRole { api_id, .. }
        | Command::DeleteRole { api_id, .. } => {
            organization.role_by_api_id(api_id).map(|role| ChangeTarget::Role(role.id.clone()))
        }
        Command::UpdateUser { id, .. }
        | Command::DeleteUser { id, .. }
        | Command::TransferOwnership { to: id }
        | Command::IssueLink { user: id }
        | Command::RedeemLink { user: id }
        | Command::IssueKey { user: Some(id), .. }
        | Command::RevokeKey { user: Some(id), .. } => Some(ChangeTarget::User(*id)),
        Command::UpdateGroup { id, .. } | Command::DeleteGroup { id, .. } => Some(ChangeTarget::Group(*id)),
        Command::UpdateResource { key, .. }
        | Command::PutResource { key, .. }
        | Command::Share { key, .. }
        | Command::DeleteResource { key, .. } => Some(ChangeTarget::Resource(key.clone())),
        Command::UpdateSettings { .. } => Some(ChangeTarget::Organization),
        Command::Previewed { command, .. } => target(command, organization),
        _ => None,
    }
}

/// What a command would have called the record that it creates. It has not been checked, so it is quoted.
pub fn proposed_name(command: &Command) -> Option<String> {
    let name = match command {
        Command::CreateRole(edit) => edit.name.as_ref(),
        Command::CreateGroup(edit) => edit.name.as_ref(),
        Command::CreateUser { edit, .. } => edit.email.as_ref(),
        Command::CreateResource { id, edit, .. } => edit.name.as_ref().or(id.as_ref()),
        Command::Previewed { command, .. } => return proposed_name(command),
        _ => None,
    };
    name.map(|name| quote(name))
}

/// "Tried to delete the role Poster. It is held by …". `name` is that of the target.
pub fn attempted(action: &str, name: Option<&str>, refusal: &Refusal) -> String {
    let messages = Vec::from_iter(refusal.problems.iter().map(|problem| problem.message.as_str())).join(" ");
    let mut reason: String = messages.chars().filter(|c| !c.is_control()).take(REASON_LENGTH + 1).collect();
    if reason.chars().count() > REASON_LENGTH {
        reason.pop();
        reason.push('…');
    }
    format!("Tried to {}. {reason}", deed(action, name))
}

fn deed(action: &str, name: Option<&str>) -> String {
    let (deed, link) = match action {
        "session.sign_in" => ("sign in", "as"),
        "link.issue" => ("make a one-time link", "for"),
        "link.redeem" => ("use a one-time link", "for"),
        "key.create" => ("make a key", "for"),
        "key.revoke" => ("revoke a key", "of"),
        "key.write" => ("write with a decision key", "in"),
        "user.change_password" | "staff.change_password" => ("change the password", "of"),
        "organization.enter" => ("act in another organization", "than"),
        "organization.apply" => ("apply an organization's file", "to"),
        "organization.transfer" => ("transfer the ownership", "to"),
        "legacy.set_business_fields" => ("change the Business Fields", "of"),
        "legacy.switch" => ("switch to custom roles", "in"),
        "legacy.switch_back" => ("switch back to the legacy system", "in"),
        _ => return plain_deed(action, name),
    };
    name.map_or_else(|| deed.into(), |name| format!("{deed} {link} {name}"))
}

/// For an action that reads as `noun.verb`.
fn plain_deed(action: &str, name: Option<&str>) -> String {
    let (noun, verb) = action.split_once('.').unwrap_or((action, "run"));
    let noun = if noun == "staff" { "staff member" } else { noun };
    match (verb, name) {
        ("bulk" | "import", _) => format!("change {noun}s in bulk"),
        ("update" | "put", _) => plain_deed(&format!("{noun}.change"), name),
        (_, Some(name)) => format!("{} the {noun} {name}", verb.replace('_', " ")),
        (_, None) => {
            format!("{} {}", verb.replace('_', " "), with_article(noun))
        }
    }
}
