//! How the log names the things that it is about, and how a reader asks for one.

use crate::model::change::ChangeTarget;
use crate::model::resource::ResourceKey;
use crate::model::user::User;
use crate::organization::Organization;

/// The kinds of thing that are in the log without being records of an organization.
const OTHER_KINDS: [&str; 3] = ["key", "staff", "catalog"];

/// It outlives every change of name, and the thing itself.
pub fn key(subject: &ChangeTarget) -> String {
    match subject {
        ChangeTarget::Organization => "organization".into(),
        ChangeTarget::Role(id) => format!("role:{id}"),
        ChangeTarget::User(id) => format!("user:{id}"),
        ChangeTarget::Group(id) => format!("group:{id}"),
        ChangeTarget::Resource(key) => format!("resource:{key}"),
    }
}

/// With the email, since two people can have one name.
pub(super) fn user_name(user: &User) -> String {
    match user.display_name() {
        name if name == user.email => name,
        name => format!("{name} ({})", user.email),
    }
}

/// `None` if the organization has no such thing.
pub fn name_in(organization: &Organization, subject: &ChangeTarget) -> Option<String> {
    Some(match subject {
        ChangeTarget::Organization => organization.settings().name.clone(),
        ChangeTarget::Role(id) => organization.role(id)?.name.clone(),
        ChangeTarget::User(id) => user_name(organization.user(*id)?),
        ChangeTarget::Group(id) => organization.group(*id)?.name.clone(),
        ChangeTarget::Resource(key) => organization.resource(&key.kind, &key.id)?.display_name().to_owned(),
    })
}

/// The object that a reader filters by.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ObjectFilter {
    /// One thing, and its name if it still exists.
    One { key: String, name: Option<String> },
    /// Whatever has had this in its name.
    Named(String),
}

impl ObjectFilter {
    /// Reads `user:ID`, `group:ID`, `role:API_ID`, `TYPE:ID` or a [`key`]. Anything else is part of a name.
    pub fn parse(text: &str, organization: Option<&Organization>) -> Self {
        if let Some((organization, subject)) = organization.and_then(|own| Some((own, subject(text, own)?))) {
            return Self::One { key: key(&subject), name: name_in(organization, &subject) };
        }
        match text.split_once(':') {
            Some((kind, _)) if OTHER_KINDS.contains(&kind) => Self::One { key: text.into(), name: None },
            // One that was deleted is still known by what it was called.
            Some(("user" | "group" | "role", name)) => Self::Named(name.into()),
            _ => Self::Named(text.into()),
        }
    }
}

fn subject(text: &str, organization: &Organization) -> Option<ChangeTarget> {
    let resource = |kind: &str, id: &str| ChangeTarget::Resource(ResourceKey::new(kind, id));
    if text == "organization" {
        return Some(ChangeTarget::Organization);
    }
    match text.split_once(':')? {
        ("organization", _) => Some(ChangeTarget::Organization),
        ("user", name) => organization
            .user_named(name)
            .map(|user| user.id)
            .or_else(|| name.parse().ok())
            .map(ChangeTarget::User),
        ("group", name) => {
            name.parse().ok().or_else(|| Some(organization.group_by_name(name)?.id)).map(ChangeTarget::Group)
        }
        ("role", name) => {
            let current = organization.role_by_api_id(name).map(|role| role.id.clone());
            current.or_else(|| name.parse().ok()).map(ChangeTarget::Role)
        }
        ("resource", rest) if rest.contains(':') => rest.split_once(':').map(|(kind, id)| resource(kind, id)),
        (kind, id) => organization.catalog().declared_type(kind).map(|_| resource(kind, id)),
    }
}
