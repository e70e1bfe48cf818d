//! What the server hands the editor, and how the editor's form says what is granted.

use std::ops::Range;

use domain::Reach;
use domain::model::role_selection::{Level, ON, Row};
use serde::{Deserialize, Serialize};

/// Checkboxes send an entry's name in this field.
pub const TICKS_FIELD: &str = "permissions[]";
/// Everything else sends lines in this one: an entry's name, and perhaps a space and a reach.
pub const LEVELS_FIELD: &str = "levels[]";
/// The picker, elsewhere in the same form, of the roles that this role assigns.
pub const ASSIGNS_FIELD: &str = "assigns";

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct EditorModel {
    pub sections: Vec<Branch>,
    /// The permissions in the order of the sections, and then the patterns.
    pub entries: Vec<Entry>,
    pub permission_count: usize,
    /// The patterns that belong to no branch.
    pub loose_patterns: Vec<usize>,
    /// The catalog's words for no reach, and then for each reach.
    pub level_words: Vec<String>,
    pub has_default: bool,
    /// Whether what is on or off is drawn as a switch.
    pub switches: bool,
    /// Too large to draw whole: a branch is drawn only while it is unfolded.
    pub lazy: bool,
    /// The API ids of the roles that the stored role assigns.
    pub saved_assigns: Vec<String>,
    /// `None` makes it a view.
    pub saving: Option<Saving>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Saving {
    pub label: String,
    pub discard_url: String,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A section, or with no children a subsection.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Branch {
    pub label: String,
    pub rows: Range<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<Branch>,
    /// The entry of the pattern that covers exactly this branch.
    #[serde(skip_serializing_if = "is_default")]
    pub pattern: Option<usize>,
    /// With these, the section is a grid and its children are its rows.
    #[serde(skip_serializing_if = "is_default")]
    pub columns: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub open: bool,
}

/// A permission or a pattern. What is at its default is not sent, since there may be many thousands.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Entry {
    pub name: String,
    /// Empty if it is the name.
    #[serde(skip_serializing_if = "is_default")]
    pub label: String,
    #[serde(skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(skip_serializing_if = "is_default")]
    pub depends_on: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub replaced_by: Option<usize>,
    /// Its place in a row of a grid.
    #[serde(skip_serializing_if = "is_default")]
    pub column: usize,
    /// The narrowest reach that it offers, and the widest that the viewer may set. `None` is on or off.
    #[serde(skip_serializing_if = "is_default")]
    pub reaches: Option<(Reach, Reach)>,
    /// Whether there is a reach to choose. Otherwise a checkbox is enough.
    #[serde(skip_serializing_if = "is_default")]
    pub has_picker: bool,
    /// Differs from `saved` after a refused save.
    #[serde(skip_serializing_if = "is_default")]
    pub level: Level,
    #[serde(skip_serializing_if = "is_default")]
    pub saved: Level,
    /// For a built-in role, what its default gives.
    #[serde(skip_serializing_if = "is_default")]
    pub default: Level,
    /// Why it cannot be changed.
    #[serde(skip_serializing_if = "is_default")]
    pub fixed: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub note: Option<String>,
}

impl Entry {
    pub fn label(&self) -> &str {
        if self.label.is_empty() { &self.name } else { &self.label }
    }

    pub fn row(&self, read_only: bool) -> Row {
        Row {
            name: self.name.clone(),
            level: self.level,
            narrowest: self.reaches.map(|(narrowest, _)| narrowest),
            widest: self.reaches.map_or(ON, |(_, widest)| widest),
            fixed: read_only || self.fixed.is_some(),
            depends_on: self.depends_on,
        }
    }

    /// Its line in [`LEVELS_FIELD`].
    pub fn line(&self, reach: Reach) -> String {
        if self.has_picker { format!("{} {}", self.name, reach.name()) } else { self.name.clone() }
    }
}

/// The name in a line of [`LEVELS_FIELD`], and its reach if it has one.
pub fn parse_line(line: &str) -> (&str, Option<Reach>) {
    let with_reach = line.split_once(' ').and_then(|(name, reach)| Some((name, Some(Reach::named(reach)?))));
    with_reach.unwrap_or((line, None))
}
