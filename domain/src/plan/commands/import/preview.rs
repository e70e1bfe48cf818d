//! What an import would do: row by row, and to people's access.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use jiff::Timestamp;

use crate::audit::{self, Difference, EntryContext};
use crate::authority::Authority;
use crate::files::users_csv::Table;
use crate::impact::Impact;
use crate::model::change::{Change, Transition};
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::Plan;
use crate::support::wording::pluralize;

/// The preview of an import that changes more users than this says that its lists are not complete.
const MOST_LISTED: usize = 1_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Totals {
    pub added: usize,
    pub changed: usize,
    pub unchanged: usize,
}

impl Totals {
    /// `changes` are those of the table's import.
    pub fn of(table: &Table, changes: &[Change]) -> Self {
        let changes = audit::net(changes);
        let is_new = |change: &&Change| matches!(change, Change::User(Transition { before: None, .. }));
        let added = changes.iter().filter(is_new).count();
        Self {
            added,
            changed: changes.len() - added,
            unchanged: table.row_count().saturating_sub(changes.len()),
        }
    }

    pub fn changes_nothing(self) -> bool {
        self.added + self.changed == 0
    }

    /// "2 users added, 1 changed, 7 unchanged".
    pub fn done(self) -> String {
        format!(
            "{} added, {} changed, {} unchanged",
            pluralize(self.added, "user", "users"),
            self.changed,
            self.unchanged
        )
    }

    /// "2 users to add, 1 to change, 7 unchanged".
    pub fn to_do(self) -> String {
        let users = pluralize(self.added, "user", "users");
        format!("{users} to add, {} to change, {} unchanged", self.changed, self.unchanged)
    }
}

#[derive(Debug, Clone)]
pub struct RowChange {
    pub row: usize,
    /// `None` if the row adds them.
    pub before: Option<Arc<User>>,
    pub after: Arc<User>,
}

impl RowChange {
    /// In the words of the audit log. The email is left out, since it names the row.
    pub fn differences(&self, organization: &Organization) -> Vec<Difference> {
        let blank = || Arc::new(User { email: self.after.email.clone(), ..User::default() });
        let before = Some(self.before.clone().unwrap_or_else(blank));
        let change = Change::User(Transition { before, after: Some(self.after.clone()) });
        let described = audit::describe(&[change], &EntryContext::default(), Some(organization));
        described.into_iter().flat_map(|described| described.differences).collect()
    }
}

#[derive(Debug, Clone)]
pub struct ImportPreview {
    pub totals: Totals,
    /// Those that change anything, in the file's order.
    pub rows: Vec<RowChange>,
    pub impact: Impact,
    /// Says what the impact leaves out, if anything.
    pub caveat: Option<&'static str>,
    /// Equal for two plans that make the same edits, with the same impact.
    pub fingerprint: String,
}

impl ImportPreview {
    /// `actor` is in the organization as it is, and `after` and `changes` are the plan of the table's import.
    pub fn of(
        table: &Table,
        actor: &Authority<'_>,
        after: &Organization,
        changes: &[Change],
        now: Timestamp,
    ) -> Self {
        let impact = Impact::of_changes(actor.organization, after, changes, now);
        Self::with_impact(table, actor, after, changes, impact)
    }

    /// As [`Self::of`], with the same fingerprint and the [impact for its author](Impact::for_author).
    pub fn for_author<E>(
        table: &Table,
        author: &Authority<'_>,
        plan: &Plan,
        now: Timestamp,
        checkpoint: &impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let impact = Impact::for_author(author, plan, now, checkpoint)?;
        Ok(Self::with_impact(table, author, &plan.after, &plan.changes, impact))
    }

    fn with_impact(
        table: &Table,
        actor: &Authority<'_>,
        after: &Organization,
        changes: &[Change],
        impact: Impact,
    ) -> Self {
        let before = actor.organization;
        let rows = table.rows.iter().filter_map(|row| {
            let user = after.user_by_email(table.email(row, actor))?;
            let earlier = before.user(user.id);
            (earlier != Some(user)).then(|| RowChange {
                row: row.number,
                before: earlier.cloned(),
                after: user.clone(),
            })
        });
        let rows: Vec<RowChange> = rows.collect();
        let caveat = (rows.len() > MOST_LISTED).then_some(
            "In an import this large, long lists of people and records are counted, with a few examples.",
        );
        let fingerprint = fingerprint(&rows, &impact);
        Self { totals: Totals::of(table, changes), rows, impact, caveat, fingerprint }
    }
}

fn fingerprint(rows: &[RowChange], impact: &Impact) -> String {
    let mut hasher = DefaultHasher::new();
    impact.fingerprint().hash(&mut hasher);
    for RowChange { before, after, .. } in rows {
        before.hash(&mut hasher);
        // A new user's id is drawn afresh for each plan, and the version moves with any other write.
        User { id: Default::default(), version: 0, ..User::clone(after) }.hash(&mut hasher);
    }
    format!("{:016x}", hasher.finish())
}
