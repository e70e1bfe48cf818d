//! Leaving the legacy system without surprises: what a switch would do, how near the deadline is, and what
//! staff can do about many organizations at once.

mod action;
mod business_fields;
mod deadline;
mod report;

pub use self::action::Action;
pub use self::deadline::Due;
pub use self::report::{BuiltinChange, HeldRole, Report};
use crate::command::{Command, ExpectedVersion};
use crate::model::legacy::Legacy;

/// The ways in which an organization can switch.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Switch,
    SwitchKeepingAccess,
    SwitchBack,
}

impl Step {
    /// The one that leads away from where the organization is.
    pub fn next(legacy: &Legacy, keep_access: bool) -> Self {
        match (legacy.switched, keep_access) {
            (true, _) => Self::SwitchBack,
            (false, true) => Self::SwitchKeepingAccess,
            (false, false) => Self::Switch,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Switch => "switch",
            Self::SwitchKeepingAccess => "switch_keeping_access",
            Self::SwitchBack => "switch_back",
        }
    }

    pub fn command(self, seen: ExpectedVersion) -> Command {
        match self {
            Self::Switch => Command::Switch { seen, keep_access: false },
            Self::SwitchKeepingAccess => Command::Switch { seen, keep_access: true },
            Self::SwitchBack => Command::SwitchBack { seen },
        }
    }
}
