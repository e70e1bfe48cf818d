//! Reach, which is the set of resources that a grant applies to, and the kinds of ownership that determine
//! which reaches a resource type offers.

use serde::{Deserialize, Serialize};

/// Which resources a grant applies to, relative to the user who holds it. Each reach includes all those
/// before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reach {
    /// Resources that the user owns.
    Own,
    /// Also those in one of the user's groups.
    Group,
    /// Also those in the groups below the user's, or above them: see [`Division`].
    Division,
    /// Every resource in the user's organization.
    Organization,
    /// Every resource in every organization that uses the same catalog.
    System,
}

impl Reach {
    pub const ALL: [Self; 5] = [Self::Own, Self::Group, Self::Division, Self::Organization, Self::System];

    /// The reach as files and the API spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Own => "own",
            Self::Group => "group",
            Self::Division => "division",
            Self::Organization => "organization",
            Self::System => "system",
        }
    }

    /// The inverse of [`Self::name`].
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|reach| reach.name() == name)
    }

    /// Whether the resources that it covers depend on which user holds it: own, group or division.
    pub fn is_relative(self) -> bool {
        self < Self::Organization
    }
}

/// Who can own the resources of a type.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ownership {
    /// Nobody. The type is open to every user, except in a system organization.
    None,
    /// Users. A resource also counts as being in its owners' groups.
    User,
    /// Groups.
    Group,
    /// Users and groups, independently of each other.
    UserAndGroup,
    /// The organization as a whole.
    Organization,
}

impl Ownership {
    /// Whether resources are placed in groups directly, instead of inheriting their owners' groups.
    pub fn is_by_group(self) -> bool {
        matches!(self, Self::Group | Self::UserAndGroup)
    }

    /// Whether a permission on a type with this ownership can be granted at `reach`.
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

/// The direction in which [`Reach::Division`] extends from the user's groups.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Division {
    /// To their descendants.
    #[default]
    Below,
    /// To their ancestors.
    Above,
}
