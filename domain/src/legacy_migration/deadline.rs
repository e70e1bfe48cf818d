//! How near an organization's deadline is.

use jiff::Timestamp;

use crate::model::legacy::Legacy;

const DAY: i64 = 24 * 60 * 60;

/// How soon a deadline is due: within 7, 30 or 90 days, or later. The ranges do not overlap.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Due {
    Week,
    Month,
    Quarter,
    Later,
}

impl Due {
    pub const ALL: [Self; 4] = [Self::Week, Self::Month, Self::Quarter, Self::Later];

    pub fn name(self) -> &'static str {
        match self {
            Self::Week => "week",
            Self::Month => "month",
            Self::Quarter => "quarter",
            Self::Later => "later",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|due| due.name() == name)
    }

    /// The range of deadlines that it covers, in Unix seconds. The start is excluded and the end is included.
    pub fn seconds(self, now: Timestamp) -> (i64, i64) {
        let in_days = |days: i64| now.as_second() + days * DAY;
        match self {
            Self::Week => (i64::MIN, in_days(7)),
            Self::Month => (in_days(7), in_days(30)),
            Self::Quarter => (in_days(30), in_days(90)),
            Self::Later => (in_days(90), i64::MAX),
        }
    }

    /// Whether the deadline is near enough to warn about.
    pub fn is_near(self) -> bool {
        self <= Self::Month
    }
}

impl Legacy {
    /// How soon the deadline is due.
    pub fn due(&self, now: Timestamp) -> Due {
        let covers = |due: &Due| self.ends_at.as_second() <= due.seconds(now).1;
        Due::ALL.into_iter().find(covers).unwrap_or(Due::Later)
    }

    /// The days until the deadline, rounded up.
    pub fn days_left(&self, now: Timestamp) -> usize {
        let seconds = (self.ends_at.as_second() - now.as_second()).max(0);
        seconds.unsigned_abs().div_ceil(DAY.unsigned_abs()) as usize
    }
}
