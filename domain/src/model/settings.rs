//! An organization's id and settings.

use std::collections::BTreeSet;
use std::fmt;
use std::num::ParseIntError;
use std::str::FromStr;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::legacy::Legacy;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct OrganizationId(pub i64);

impl FromStr for OrganizationId {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        text.parse().map(Self)
    }
}

impl fmt::Display for OrganizationId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    pub id: OrganizationId,
    pub alias: String,
    pub name: String,
    pub catalog: String,
    /// The plan; `None` is every feature, also those of a later catalog.
    pub features: Option<BTreeSet<String>>,
    pub system: bool,
    /// Present until the legacy data is deleted, also after a switch.
    pub legacy: Option<Legacy>,
    pub created_at: Timestamp,
    pub version: u64,
}

impl Settings {
    pub fn has_feature(&self, feature: &str) -> bool {
        self.features.as_ref().is_none_or(|plan| plan.contains(feature))
    }
}
