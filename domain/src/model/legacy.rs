//! The permission system that came before custom roles, and an organization's way out of it.

use std::collections::{BTreeMap, BTreeSet};

use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};
use serde::{Deserialize, Serialize};

use super::catalog::Permission;
use super::grants::Entries;
use super::role::RoleId;
use super::user::User;

/// For each base role, the fields that it may not edit.
pub type DisabledFields = BTreeMap<String, BTreeSet<String>>;

/// Names for the roles that a switch makes, by the API id that its preview shows for each.
pub type RoleNames = BTreeMap<String, String>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Legacy {
    pub can_switch: bool,
    pub ends_at: Timestamp,
    pub switched: bool,
    pub disabled_fields: DisabledFields,
    /// What the switch did to the built-in roles, so that switching back can undo it.
    pub rewrites: Vec<Rewrite>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rewrite {
    pub role: RoleId,
    pub before: Entries,
    pub after: Entries,
}

/// The legacy control that keeps a permission from a user.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Withheld<'a> {
    Field(&'a str),
    Page(&'a str),
}

impl Legacy {
    pub fn starting(created_at: Timestamp) -> Self {
        let in_six_months = created_at.to_zoned(TimeZone::UTC).saturating_add(6.months());
        Self {
            can_switch: false,
            ends_at: in_six_months.timestamp(),
            switched: false,
            disabled_fields: DisabledFields::new(),
            rewrites: Vec::new(),
        }
    }

    pub fn disables(&self, base_role: &str, field: &str) -> bool {
        self.disabled_fields.get(base_role).is_some_and(|fields| fields.contains(field))
    }

    pub fn withholds<'a>(&self, user: &User, permission: &'a Permission) -> Option<Withheld<'a>> {
        let base_role = user.base_role.as_deref()?;
        let field = permission.legacy_field.as_deref().filter(|field| self.disables(base_role, field));
        let page = permission.legacy_page.as_deref().filter(|page| !user.has_page(page));
        field.map(Withheld::Field).or(page.map(Withheld::Page))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MigrationStatus {
    /// On the legacy system; only staff can switch it.
    Legacy,
    /// On the legacy system; its admins may switch.
    Ready,
    /// On custom roles, with a way back.
    Switched,
    /// On custom roles for good.
    Migrated,
}

impl MigrationStatus {
    pub const ALL: [Self; 4] = [Self::Legacy, Self::Ready, Self::Switched, Self::Migrated];

    pub fn of(legacy: Option<&Legacy>) -> Self {
        match legacy {
            None => Self::Migrated,
            Some(Legacy { switched: true, .. }) => Self::Switched,
            Some(Legacy { can_switch: true, .. }) => Self::Ready,
            Some(_) => Self::Legacy,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Legacy => "legacy",
            Self::Ready => "ready",
            Self::Switched => "switched",
            Self::Migrated => "migrated",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|status| status.name() == name)
    }
}
