//! What is ticked, and what the filters show.

use std::ops::Range;

use domain::selection::{Row, Selection};
use domain::text::enumerate;
use leptos::prelude::*;
use web_sys::{HtmlElement, HtmlInputElement, HtmlTextAreaElement};

use super::PermissionRow;
use crate::islands::{hydrated, select_all};

#[derive(Debug, Clone, Copy)]
pub struct Editor {
    pub rows: StoredValue<Vec<PermissionRow>>,
    pub read_only: bool,
    pub hydrated: ReadSignal<bool>,
    pub search: RwSignal<String>,
    pub only_granted: RwSignal<bool>,
    pub only_changed: RwSignal<bool>,
    /// What followed from the last tick.
    pub announcement: RwSignal<String>,
    selection: RwSignal<Selection>,
    changed_details: RwSignal<usize>,
    shown: Memo<Vec<bool>>,
}

impl PermissionRow {
    fn matches(&self, search: &str) -> bool {
        search.is_empty() || {
            let text = format!("{} {} {}", self.label, self.name, self.description).to_lowercase();
            search.split_whitespace().all(|word| text.contains(word))
        }
    }
}

impl Editor {
    pub fn new(rows: Vec<PermissionRow>, read_only: bool) -> Self {
        let as_row = |row: &PermissionRow| Row {
            ticked: row.ticked,
            fixed: read_only || row.fixed.is_some(),
            depends_on: row.depends_on,
        };
        let selection = RwSignal::new(Selection::new(rows.iter().map(as_row).collect()));
        let rows = StoredValue::new(rows);
        let (search, only_granted, only_changed) =
            (RwSignal::new(String::new()), RwSignal::new(false), RwSignal::new(false));
        // Ticks are not tracked: a row that vanished as it was unticked would take the keyboard's focus with it.
        let shown = Memo::new(move |_| {
            let (search, selection) = (search.read(), selection.read_untracked());
            let (only_granted, only_changed) = (only_granted.get(), only_changed.get());
            let shows = |(index, row): (usize, &PermissionRow)| {
                let ticked = selection.is_ticked(index);
                let changed = ticked != row.saved || row.default.is_some_and(|default| default != ticked);
                row.matches(&search) && (ticked || !only_granted) && (changed || !only_changed)
            };
            rows.read_value().iter().enumerate().map(shows).collect()
        });
        let editor = Self {
            rows,
            read_only,
            hydrated: hydrated(),
            search,
            only_granted,
            only_changed,
            announcement: RwSignal::new(String::new()),
            selection,
            changed_details: RwSignal::new(0),
            shown,
        };
        editor.adopt_early_ticks();
        editor
    }

    /// Hydration resets each checkbox to what the server sent, so what was ticked while the bundle loaded
    /// is read first and replayed afterwards.
    fn adopt_early_ticks(self) {
        let boxes: Vec<HtmlInputElement> = select_all(".tree .permission input[type=checkbox]");
        let changed_to = |ticked: bool| -> Vec<usize> {
            let changed = |(_, input): &(usize, &HtmlInputElement)| {
                input.checked() == ticked && input.default_checked() != ticked
            };
            boxes.iter().enumerate().filter(changed).map(|(index, _)| index).collect()
        };
        let early = [(changed_to(false), false), (changed_to(true), true)];
        Effect::new(move || {
            for (rows, ticked) in early.iter().filter(|(rows, _)| !rows.is_empty()) {
                self.set(rows, *ticked);
            }
        });
    }

    pub fn is_ticked(self, row: usize) -> bool {
        self.selection.read().is_ticked(row)
    }

    pub fn set(self, chosen: &[usize], ticked: bool) {
        let followers = self.selection.write().set(chosen, ticked);
        let labels: Vec<String> =
            followers.iter().map(|&row| format!("“{}”", self.rows.read_value()[row].label)).collect();
        self.announcement.set(match (enumerate(&labels, 3), ticked) {
            _ if labels.is_empty() => String::new(),
            (labels, true) => format!("Also ticked {labels}, which this depends on."),
            (labels, false) => format!("Also unticked {labels}, which cannot work without this."),
        });
    }

    /// Ticks a whole branch, or unticks it if all that can be ticked is.
    pub fn toggle_branch(self, rows: Range<usize>) {
        let changeable = self.changeable(rows);
        let is_full = changeable.iter().all(|&row| self.selection.read_untracked().is_ticked(row));
        self.set(&changeable, !is_full);
    }

    pub fn changeable(self, rows: Range<usize>) -> Vec<usize> {
        let all = self.rows.read_value();
        rows.filter(|&row| !self.read_only && all[row].fixed.is_none()).collect()
    }

    /// How many of these rows are ticked, and how many there are, whether they are shown or not.
    pub fn tally(self, rows: Range<usize>) -> (usize, usize) {
        let rows = rows.start..rows.end.min(self.rows.read_value().len());
        let selection = self.selection.read();
        (rows.clone().filter(|&row| selection.is_ticked(row)).count(), rows.len())
    }

    pub fn shows_any(self, rows: Range<usize>) -> bool {
        self.shown.read().iter().take(rows.end).skip(rows.start).any(|&shown| shown)
    }

    pub fn unsaved(self) -> usize {
        let (rows, selection) = (self.rows.read_value(), self.selection.read());
        let permissions =
            rows.iter().enumerate().filter(|&(index, row)| selection.is_ticked(index) != row.saved);
        permissions.count() + self.changed_details.get()
    }

    /// The role's name and other details are plain fields of the same form.
    pub fn count_changed_details(self) {
        let differs = |field: &HtmlElement, value: String| field.get_attribute("data-saved") != Some(value);
        let (lines, paragraphs): (Vec<HtmlInputElement>, Vec<HtmlTextAreaElement>) =
            (select_all("input[data-saved]"), select_all("textarea[data-saved]"));
        let count = lines.iter().filter(|input| differs(input, input.value())).count()
            + paragraphs.iter().filter(|area| differs(area, area.value())).count();
        self.changed_details.set(count);
    }
}
