//! The columns, and the headers that people give them.

use crate::support::message::{CsvMessage, Listed, Message, Quoted};
use crate::support::text::name_key;

/// To pass over a column such as "Status" could leave someone with access that the file meant to take away.
const ABOUT_ACCESS: &[&str] = &[
    "role",
    "group",
    "permission",
    "access",
    "admin",
    "status",
    "active",
    "enable",
    "disable",
    "deactivat",
    "actif",
    "suspend",
    "locked",
    "banned",
    "terminat",
    "usertype",
    "memberof",
    "password",
    "sidebar",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Email,
    FirstName,
    LastName,
    ExternalId,
    Role,
    CustomRole,
    Roles,
    Groups,
    SidebarPages,
    Disabled,
}

impl Column {
    /// In the order of an export.
    pub const ALL: [Self; 10] = [
        Self::Email,
        Self::FirstName,
        Self::LastName,
        Self::ExternalId,
        Self::Role,
        Self::CustomRole,
        Self::Roles,
        Self::Groups,
        Self::SidebarPages,
        Self::Disabled,
    ];

    /// Also the field under which a refusal of a user's edit names it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Email => "email",
            Self::FirstName => "first_name",
            Self::LastName => "last_name",
            Self::ExternalId => "external_id",
            Self::Role => "role",
            Self::CustomRole => "custom_role",
            Self::Roles => "roles",
            Self::Groups => "groups",
            Self::SidebarPages => "sidebar_pages",
            Self::Disabled => "disabled",
        }
    }

    fn synonyms(self) -> &'static [&'static str] {
        match self {
            Self::Email => &["emailaddress", "mail"],
            Self::FirstName => &["givenname", "forename"],
            Self::LastName => &["surname", "familyname"],
            Self::Role => &["baserole"],
            Self::Roles => &["furtherroles"],
            Self::Groups => &["group"],
            Self::SidebarPages => &["pages"],
            Self::ExternalId | Self::CustomRole | Self::Disabled => &[],
        }
    }

    pub(crate) fn headed(header: &str) -> Option<Self> {
        let key = letters(header);
        let is_named = |column: &Self| column.name().chars().filter(|&c| c != '_').eq(key.chars());
        Self::ALL.into_iter().find(|column| is_named(column) || column.synonyms().contains(&&*key))
    }

    /// For a header that names no column and looks as if it was meant to. Any other is just not ours.
    pub(crate) fn objection(header: &str) -> Option<CsvMessage> {
        let key = Some(letters(header)).filter(|key| !key.is_empty())?;
        let distance = |column: &Self| strsim::osa_distance(&key, &letters(column.name()));
        // Two slips would turn "Notes" into "roles".
        let is_near = |column: &Self| distance(column) <= if column.name().len() > 6 { 2 } else { 1 };
        let header = Quoted::new(header);
        match Self::ALL.into_iter().filter(is_near).min_by_key(distance) {
            Some(nearest) => Some(CsvMessage::MisspelledColumn { header, nearest: nearest.name() }),
            None if matches!(&*key, "name" | "fullname") => Some(CsvMessage::FullNameColumn { header }),
            None if ABOUT_ACCESS.iter().any(|word| key.contains(word)) => {
                Some(CsvMessage::AccessColumn { header, advice: Self::advice_on_access() })
            }
            None => None,
        }
    }

    /// What to do about an unknown column that cannot be skipped.
    pub(super) fn advice_on_access() -> Message {
        CsvMessage::AccessAdvice { columns: Listed::new(Self::ALL.map(Self::name), Self::ALL.len()) }.into()
    }
}

fn letters(header: &str) -> String {
    name_key(header).chars().filter(|letter| letter.is_alphanumeric()).collect()
}
