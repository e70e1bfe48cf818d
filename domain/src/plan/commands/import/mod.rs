//! Imports users. Each row is the command that a single edit would be, so it meets the same guards.

mod names;
mod notes;
mod preview;
mod reading;

use foldhash::HashMap;

pub use self::preview::{ImportPreview, RowChange, Totals};
use self::reading::Reader;
use crate::command::{Command, UserEdit};
use crate::files::users_csv::{Column, Import, Position, Table};
use crate::model::change::{Change, ChangeTarget, Transition};
use crate::model::user::User;
use crate::plan::checks::exposure_index::ExposureIndex;
use crate::plan::checks::lockout::is_lasting_admin;
use crate::plan::{Planned, Planner, done};
use crate::support::csv::rows::Row;
use crate::support::refusal::{Problems, Refusal, RefusalKind};
use crate::support::text::{email_key, fold};
use crate::support::wording::{self, quote};

/// A refusal about one row, with its fields turned into positions.
fn at(row: &Row, mut refusal: Refusal) -> Refusal {
    for problem in &mut refusal.problems {
        problem.field = Position { row: row.number, column: &problem.field }.to_string();
    }
    refusal
}

impl Planner<'_> {
    pub(crate) fn import_users(&mut self, import: &Import) -> Planned {
        self.authority.require_import()?;
        let (table, first_change) = (&*import.table, self.changes.len());
        self.onlookers = ExposureIndex::of(&self.authority, &self.org);
        let imported = self.import_rows(import);
        self.onlookers = None;
        imported?;
        self.check_no_lockout().map_err(|refusal| self.blame_lockout(table, refusal))?;

        let changes = &self.changes[first_change..];
        // A confirmation that is sent twice finds nothing left to do, which is no cause for alarm.
        if let Some(shown) = import.fingerprint.as_ref().filter(|_| !changes.is_empty())
            && *shown != ImportPreview::of(table, &self.authority, &self.org, changes, self.now).fingerprint
        {
            let message = "The import would no longer do what its preview showed, so nothing was saved.";
            return Err(Refusal::conflict("fingerprint", message));
        }
        done(
            ChangeTarget::Organization,
            format!("Imported a spreadsheet: {}", Totals::of(table, changes).done()),
        )
    }

    fn import_rows(&mut self, Import { table, progress, .. }: &Import) -> Result<(), Refusal> {
        let reader = Reader::new(self.authority, table);
        let mut rows: Vec<&Row> = table.rows.iter().collect();
        if let Some(owner) = self.founding_owner(&reader, &rows) {
            rows[..=owner].rotate_right(1);
        }
        let mut listed: HashMap<String, usize> = HashMap::default();
        let mut refusals: Vec<(usize, Refusal)> = Vec::new();
        for (checked, row) in rows.into_iter().enumerate() {
            let email = table.email(row, &self.authority);
            // Each of two stored look-alikes may have a row of its own.
            let is_stored = self.authority.organization.user_by_email(email).is_some();
            let identity = if is_stored { fold(email) } else { email_key(email).into() };
            let first_listed = *listed.entry(identity).or_insert(row.number);
            let imported = table.check_shape(row).and_then(|()| {
                if first_listed == row.number || email.is_empty() {
                    return self.import_row(&reader, row, email);
                }
                let message = format!("{} is in row {first_listed} too. Keep one of the two.", quote(email));
                Err(Refusal::invalid(Column::Email.name(), message))
            });
            refusals.extend(imported.err().map(|refusal| (row.number, at(row, refusal))));
            progress.iter().for_each(|report| report(checked + 1));
        }
        refusals.sort_by_key(|&(row, _)| row);
        let mut problems = Problems::default();
        refusals.into_iter().for_each(|(_, refusal)| problems.absorb(refusal));
        problems.finish()
    }

    /// An organization's first user becomes its owner, so the row that names the owner must go first.
    fn founding_owner(&self, reader: &Reader<'_>, rows: &[&Row]) -> Option<usize> {
        let owner = self.org.role(self.owner_role().filter(|_| self.org.user_count() == 0)?)?;
        rows.iter().position(|row| {
            let offers = reader.edit(row, None, &mut Problems::default()).roles;
            offers.into_iter().flatten().any(|offer| offer.api_id == owner.api_id)
        })
    }

    fn import_row(&mut self, reader: &Reader<'_>, row: &Row, email: &str) -> Result<(), Refusal> {
        let stored = self.org.user_by_email(email).filter(|user| self.authority.sees_user(user)).cloned();
        if stored.is_none() {
            let alike = self.org.users_with_email_like(email).filter(|user| self.authority.sees_user(user));
            let ambiguity = wording::ambiguity(email, alike.map(|user| &user.email));
            ambiguity.map_or(Ok(()), |why| Err(Refusal::invalid(Column::Email.name(), why)))?;
        }
        let mut problems = Problems::default();
        let edit = reader.edit(row, stored.as_deref(), &mut problems);
        let is_readable = problems.is_empty();
        let first_change = self.changes.len();
        let mut planned = match stored {
            // It takes no right to leave someone as they are.
            Some(user) if self.edited_user(User::clone(&user), &edit).is_ok_and(|new| new == *user) => Ok(()),
            Some(user) => self.run(&Command::UpdateUser { id: user.id, seen: None, edit }).map(drop),
            None => self.add_imported(edit),
        };
        if !is_readable {
            // What else is invalid is worth knowing. What the guards make of half a row is not.
            planned = planned.or_else(|it| if it.kind == RefusalKind::Forbidden { Ok(()) } else { Err(it) });
        }
        planned.unwrap_or_else(|refusal| problems.absorb(refusal));
        if !problems.is_empty() {
            self.take_back(first_change);
        } else if let Some((onlookers, user)) = self.onlookers.as_mut().zip(self.org.user_by_email(email)) {
            onlookers.note(&self.authority, &self.org, user);
        }
        problems.finish()
    }

    /// A row that says "no roles" means it, although a new user with none is given the default.
    fn add_imported(&mut self, edit: UserEdit) -> Result<(), Refusal> {
        let wants_no_roles = edit.roles.as_ref().is_some_and(Vec::is_empty);
        let ChangeTarget::User(id) = self.run(&Command::CreateUser { edit, invited: false })?.subject else {
            return Ok(());
        };
        let Some(user) = self.org.user(id).filter(|user| wants_no_roles && !user.roles.is_empty()) else {
            return Ok(());
        };
        let without = UserEdit { roles: Some(Vec::new()), ..UserEdit::default() };
        self.save_user(self.edited_user(User::clone(user), &without)?)
    }

    /// Undoes a refused row, so that it causes no mistakes in the rows after it.
    fn take_back(&mut self, first_change: usize) {
        self.last_copy.take_if(|(_, changes_in_it)| *changes_in_it > first_change);
        for change in self.changes.drain(first_change..).rev() {
            match change {
                Change::User(Transition { before: Some(user), .. }) => self.org.put_user(user),
                Change::User(Transition { after: Some(user), .. }) => self.org.remove_user(user.id),
                _ => {}
            }
        }
    }

    /// Places a lock-out at the row of the last administrator to go.
    fn blame_lockout(&self, table: &Table, refusal: Refusal) -> Refusal {
        let before = self.authority.organization;
        let was_admin = |row: &&Row| {
            before
                .user_by_email(table.email(row, &self.authority))
                .is_some_and(|user| is_lasting_admin(before, user))
        };
        match table.rows.iter().rfind(was_admin) {
            Some(row) => at(row, refusal),
            None => refusal,
        }
    }
}
