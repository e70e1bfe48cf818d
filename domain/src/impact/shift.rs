//! A [`Shift`] is the unit of an impact: what happens to one permission, and for which period.

use jiff::Timestamp;

use crate::decision::record_ref::RecordRef;
use crate::model::catalog::PermissionId;
use crate::model::reach::Reach;

/// One change in a user's access to one permission.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shift {
    pub permission: PermissionId,
    pub effect: Effect,
    pub period: Period,
    /// Set for an effect on single records.
    pub records: Option<RecordCount>,
}

/// What happens to a permission. The variants are in the order in which a preview shows them, with losses
/// first.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effect {
    /// No role gives it any longer.
    Loses,
    /// It is lost on these stored records, because of a share, an owner or the group tree and not because its
    /// reach narrows. [`Shift::records`] says whether the list is complete.
    LosesOn(Vec<RecordRef>),
    /// Its widest reach changes.
    Changes { from: Reach, to: Reach },
    /// A role newly gives it, with this reach. A capability has no reach.
    Gains(Option<Reach>),
    /// The opposite of [`Self::LosesOn`].
    GainsOn(Vec<RecordRef>),
}

impl Effect {
    /// The records that it lists. An effect through roles lists none.
    pub fn records(&self) -> &[RecordRef] {
        match self {
            Self::LosesOn(records) | Self::GainsOn(records) => records,
            Self::Loses | Self::Changes { .. } | Self::Gains(_) => &[],
        }
    }
}

/// The time during which a difference holds. The default starts now and never ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Period {
    pub from: Option<Timestamp>,
    pub until: Option<Timestamp>,
}

impl Period {
    pub fn includes(self, moment: Timestamp) -> bool {
        self.from.is_none_or(|from| from <= moment) && self.until.is_none_or(|until| moment < until)
    }
}

/// How many records a shift is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RecordCount {
    /// Counts only those that the reader may see. With no reader, that is all of them.
    pub visible: usize,
    /// Whether there are others, which the reader may not see.
    pub has_hidden: bool,
    /// Whether the effect lists every record. If not, it lists a few of the visible ones.
    pub is_complete: bool,
    /// Whether the records have too many different dates to list. The shift's period then spans them all.
    pub dates_differ: bool,
}
