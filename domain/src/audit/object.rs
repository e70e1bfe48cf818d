//! How the log names the things that it is about, and how a reader asks for one.

use crate::organization::Organization;
use crate::plan::Subject;
use crate::resource::ResourceKey;
use crate::user::User;

/// The kinds of thing that are in the log without being records of an organization.
const OTHER_KINDS: [&str; 3] = ["key", "staff", "catalog"];

/// It outlives every change of name, and the thing itself.
pub fn key(subject: &Subject) -> String {
    match subject {
        Subject::Organization => "organization".into(),
        Subject::Role(id) => format!("role:{id}"),
        Subject::User(id) => format!("user:{id}"),
        Subject::Group(id) => format!("group:{id}"),
        Subject::Resource(key) => format!("resource:{key}"),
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
pub fn name_in(organization: &Organization, subject: &Subject) -> Option<String> {
    Some(match subject {
        Subject::Organization => organization.settings().name.clone(),
        Subject::Role(id) => organization.role(id)?.name.clone(),
        Subject::User(id) => user_name(organization.user(*id)?),
        Subject::Group(id) => organization.group(*id)?.name.clone(),
        Subject::Resource(key) => organization.resource(&key.kind, &key.id)?.display_name().to_owned(),
    })
}

/// The object that a reader filters by.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Wanted {
    /// One thing, and its name if it still exists.
    One { key: String, name: Option<String> },
    /// Whatever has had this in its name.
    Named(String),
}

impl Wanted {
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

fn subject(text: &str, organization: &Organization) -> Option<Subject> {
    let resource = |kind: &str, id: &str| Subject::Resource(ResourceKey::new(kind, id));
    if text == "organization" {
        return Some(Subject::Organization);
    }
    match text.split_once(':')? {
        ("organization", _) => Some(Subject::Organization),
        ("user", name) => {
            organization.user_named(name).map(|user| user.id).or_else(|| name.parse().ok()).map(Subject::User)
        }
        ("group", name) => {
            name.parse().ok().or_else(|| Some(organization.group_by_name(name)?.id)).map(Subject::Group)
        }
        ("role", name) => {
            let current = organization.role_by_api_id(name).map(|role| role.id.clone());
            current.or_else(|| name.parse().ok()).map(Subject::Role)
        }
        ("resource", rest) if rest.contains(':') => rest.split_once(':').map(|(kind, id)| resource(kind, id)),
        (kind, id) => organization.catalog().declared_type(kind).map(|_| resource(kind, id)),
    }
}
