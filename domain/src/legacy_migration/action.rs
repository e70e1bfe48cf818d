//! What staff can do to many organizations at once, and what that comes to for each.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::Step;
use crate::command::{Command, SettingsEdit};
use crate::model::settings::Settings;
use crate::support::refusal::Refusal;
use crate::support::time;
use crate::support::wording::quote;

/// Each can be repeated without doing more, so work that was interrupted can simply be taken up again.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Allow,
    Forbid,
    Switch,
    SwitchKeepingAccess,
    /// To this moment. A deadline is never brought forward.
    Postpone(Timestamp),
}

impl Action {
    /// `ends_at` is the new deadline, which only a postponement has.
    pub fn parse(name: &str, ends_at: Option<&str>, now: Timestamp) -> Result<Self, Refusal> {
        let bad_date = |why: &str| Refusal::invalid("ends_at", why);
        let action = match name {
            "allow" => Self::Allow,
            "forbid" => Self::Forbid,
            "switch" => Self::Switch,
            "switch_keeping_access" => Self::SwitchKeepingAccess,
            "postpone" => {
                let date = ends_at.ok_or_else(|| bad_date("Enter the new deadline."))?;
                return match time::parse(date).map_err(|why| bad_date(&why.to_string()))? {
                    moment if moment <= now => Err(bad_date("The new deadline must be in the future.")),
                    moment => Ok(Self::Postpone(moment)),
                };
            }
            _ => {
                let known = "allow, forbid, switch, switch_keeping_access or postpone";
                return Err(Refusal::invalid(
                    "action",
                    format!("{} is not an action. Use {known}.", quote(name)),
                ));
            }
        };
        ends_at.map_or(Ok(action), |_| Err(bad_date("Only a postponement takes a deadline.")))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Allow => "allow",
            Self::Forbid => "forbid",
            Self::Switch => "switch",
            Self::SwitchKeepingAccess => "switch_keeping_access",
            Self::Postpone(_) => "postpone",
        }
    }

    pub fn ends_at(self) -> Option<Timestamp> {
        if let Self::Postpone(moment) = self { Some(moment) } else { None }
    }

    /// The command for one organization, or the reason to leave it alone.
    pub fn command(self, settings: &Settings) -> Result<Command, &'static str> {
        let legacy = settings.legacy.as_ref().ok_or("It is on custom roles for good.")?;
        let update = |can_switch, ends_at| Command::UpdateSettings {
            seen: Some(settings.version),
            edit: SettingsEdit { can_switch, ends_at, ..SettingsEdit::default() },
        };
        match self {
            Self::Allow if legacy.can_switch => Err("Its administrators may switch already."),
            Self::Forbid if !legacy.can_switch => Err("Its administrators are already unable to switch."),
            Self::Allow | Self::Forbid => Ok(update(Some(self == Self::Allow), None)),
            Self::Switch | Self::SwitchKeepingAccess if legacy.switched => Err("It has switched already."),
            Self::Switch => Ok(Step::Switch.command(None)),
            Self::SwitchKeepingAccess => Ok(Step::SwitchKeepingAccess.command(None)),
            Self::Postpone(moment) if moment <= legacy.ends_at => Err("Its deadline is that late already."),
            Self::Postpone(moment) => Ok(update(None, Some(moment))),
        }
    }
}
