//! Identifies the objects that audit entries are about, and parses a filter for one.

use crate::model::change::ChangeTarget;
use crate::model::resource::ResourceKey;
use crate::model::user::User;
use crate::organization::Organization;

/// The kinds of object that appear in the log but are not records of an organization.
const OTHER_KINDS: [&str; 3] = ["key", "staff", "catalog"];

/// The key under which the log indexes a record, such as `group:12`. It is made from the id, so it stays
/// valid after the record is renamed or deleted.
pub fn key(target: &ChangeTarget) -> String {
    match target {
        ChangeTarget::Organization => "organization".into(),
        ChangeTarget::Role(id) => format!("role:{id}"),
        ChangeTarget::User(id) => format!("user:{id}"),
        ChangeTarget::Group(id) => format!("group:{id}"),
        ChangeTarget::Resource(key) => format!("resource:{key}"),
    }
}

/// A user's name with their email, since two people can have the same name.
pub(super) fn user_name(user: &User) -> String {
    match user.display_name() {
        name if name == user.email => name,
        name => format!("{name} ({})", user.email),
    }
}

/// A record's current name, or `None` if the organization has no such record.
pub fn name_in(organization: &Organization, target: &ChangeTarget) -> Option<String> {
    Some(match target {
        ChangeTarget::Organization => organization.settings().name.clone(),
        ChangeTarget::Role(id) => organization.role(id)?.name.clone(),
        ChangeTarget::User(id) => user_name(organization.user(*id)?),
        ChangeTarget::Group(id) => organization.group(*id)?.name.clone(),
        ChangeTarget::Resource(key) => organization.resource(&key.kind, &key.id)?.display_name().to_owned(),
    })
}

/// A filter on the object of an entry.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ObjectFilter {
    /// One object, and its name if it still exists.
    One { key: String, name: Option<String> },
    /// Any object whose name has ever contained this text.
    Named(String),
}

impl ObjectFilter {
    /// Parses `user:ID`, `group:ID`, `role:API_ID`, `TYPE:ID` or a [`key`]. Any other text is a search by
    /// name.
    pub fn parse(text: &str, organization: Option<&Organization>) -> Self {
        if let Some((organization, target)) =
            organization.and_then(|own| Some((own, parse_target(text, own)?)))
        {
            return Self::One { key: key(&target), name: name_in(organization, &target) };
        }
        match text.split_once(':') {
            Some((kind, _)) if OTHER_KINDS.contains(&kind) => Self::One { key: text.into(), name: None },
            // A deleted record can still be found by its former name.
            Some(("user" | "group" | "role", name)) => Self::Named(name.into()),
            _ => Self::Named(text.into()),
        }
    }
}

fn parse_target(text: &str, organization: &Organization) -> Option<ChangeTarget> {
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
