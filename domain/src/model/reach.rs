//! How far a grant extends, and which extents make sense for a kind of resource.

use serde::{Deserialize, Serialize};

/// Each reach covers all that the one before it does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reach {
    Own,
    Group,
    Division,
    Organization,
    System,
}

impl Reach {
    pub const ALL: [Self; 5] = [Self::Own, Self::Group, Self::Division, Self::Organization, Self::System];

    pub fn name(self) -> &'static str {
        match self {
            Self::Own => "own",
            Self::Group => "group",
            Self::Division => "division",
            Self::Organization => "organization",
            Self::System => "system",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|reach| reach.name() == name)
    }

    /// Whether what it covers depends on who holds it.
    pub fn is_relative(self) -> bool {
        self < Self::Organization
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ownership {
    None,
    /// A resource is also in the groups of its owners.
    User,
    Group,
    UserAndGroup,
    Organization,
}

impl Ownership {
    /// Whether its records are put in groups, rather than following their owners there.
    pub fn is_by_group(self) -> bool {
        matches!(self, Self::Group | Self::UserAndGroup)
    }

    pub fn offers(self, reach: Reach) -> bool {
        reach
            >= match self {
                Self::User | Self::UserAndGroup => Reach::Own,
                Self::Group => Reach::Group,
                Self::Organization => Reach::Organization,
                Self::None => Reach::System,
            }
    }
}

/// Which way a division runs from its holder's groups.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Division {
    #[default]
    Below,
    Above,
}
