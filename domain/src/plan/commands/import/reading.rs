//! Reads a row into the edit that it asks for.

use super::names::Names;
use crate::authority::Authority;
use crate::command::{SetEdit, UserEdit};
use crate::files::users_csv::access_words::StatusColumn;
use crate::files::users_csv::export::{UNTIL, written};
use crate::files::users_csv::table::letter;
use crate::files::users_csv::{Column, Table};
use crate::model::group::GroupId;
use crate::model::role::{AssignmentInput, Role};
use crate::model::user::User;
use crate::support::csv::cell;
use crate::support::csv::rows::Row;
use crate::support::refusal::Problems;
use crate::support::text::{clean, fold, reveal};
use crate::support::time;
use crate::support::wording::{join_list, quote};

/// What a formula that failed leaves in its cell.
const FAILED_FORMULAS: &[&str] =
    &["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!"];
/// A spreadsheet keeps this many digits of a number, and writes zeros for the rest.
const DIGITS_KEPT: usize = 15;
const ALL_PAGES: &str = "all";
/// How many of the mistakes in one list are reported.
const MOST_MISTAKES: usize = 20;

/// What the actor can name in an organization.
pub struct Reader<'a> {
    authority: Authority<'a>,
    table: &'a Table,
    base_roles: Names<&'a str>,
    /// These give API ids.
    roles: Names<&'a str>,
    groups: Names<(GroupId, &'a str)>,
    pages: Names<&'a str>,
}

impl Table {
    /// The address in a row: as it is stored if it names a user, and otherwise as it was typed.
    pub(crate) fn email<'r>(&self, row: &'r Row, authority: &Authority<'r>) -> &'r str {
        let typed = cell::unguard(self.cell(row, Column::Email));
        let stored = authority.organization.user_by_email(typed).filter(|user| authority.sees_user(user));
        stored.map_or(typed, |user| &user.email)
    }
}

impl<'a> Reader<'a> {
    pub fn new(authority: Authority<'a>, table: &'a Table) -> Self {
        let organization = authority.organization;
        let (catalog, roles) = (organization.catalog(), organization.roles());
        let bases = catalog.base_roles.iter();
        let api_ids = roles.iter().map(|&role| (role.api_id.as_str(), role.api_id.as_str()));
        let role_names = roles.iter().map(|&role| (role.name.as_str(), role.api_id.as_str()));
        let groups = organization.groups().filter(|group| authority.knows_group(group));
        let pages = catalog.legacy.iter().flat_map(|mapping| mapping.pages.keys());
        let pages: Vec<(&'a str, String)> =
            pages.map(|page| (page.as_str(), catalog.labels.page(page))).collect();
        Self {
            authority,
            table,
            base_roles: Names::new(
                bases.flat_map(|base| [(&*base.name, &*base.name), (&*base.label, &*base.name)]),
            ),
            roles: Names::new(api_ids.chain(role_names)),
            groups: Names::new(groups.map(|group| (&*group.name, (group.id, &*group.name)))),
            pages: Names::new(
                pages.iter().flat_map(|(page, label)| [(*page, *page), (label.as_str(), *page)]),
            ),
        }
    }

    /// What can be read of a row. `stored` is the user whom it is about, unless it adds one.
    pub fn edit(&self, row: &Row, stored: Option<&User>, problems: &mut Problems) -> UserEdit {
        let mut edit = UserEdit::default();
        for column in Column::ALL {
            let cell = self.table.cell(row, column);
            // A new base role decides afresh which other roles can stand.
            let in_question = matches!(column, Column::CustomRole | Column::Roles)
                && edit.base_role.is_some()
                && edit.base_role.as_ref() != stored.and_then(|user| user.base_role.as_ref());
            // What is still as it was exported stands, even if it could not be given today.
            let is_untouched = || stored.is_some_and(|user| written(&self.authority, user, column) == cell);
            if !cell.is_empty() && (in_question || column == Column::Disabled || !is_untouched()) {
                let text = (cell != cell::NONE).then(|| cell::unguard(cell));
                problems.check(column.name(), self.read(column, text, stored, &mut edit));
            }
        }
        // Where the columns disagree, the one that blocks wins.
        for (place, _, column) in self.table.status_columns() {
            let value = row.cells.get(place).filter(|cell| !cell.is_empty());
            let disables = value.and_then(|value| problems.check(letter(place), column.disables(value)));
            edit.disabled = edit.disabled.max(disables);
        }
        edit.email = stored.is_none().then(|| self.table.email(row, &self.authority).into());
        edit
    }

    /// No `text` means none.
    fn read(
        &self,
        column: Column,
        text: Option<&str>,
        stored: Option<&User>,
        edit: &mut UserEdit,
    ) -> Result<(), String> {
        if let Some(error) = text.filter(|text| FAILED_FORMULAS.contains(text)) {
            return Err(format!(
                "{} comes from a formula that failed. Mend it, or empty the cell.",
                quote(error)
            ));
        }
        match column {
            Column::Email => {}
            Column::FirstName => edit.first_name = Some(name(text.unwrap_or_default())?),
            Column::LastName => edit.last_name = Some(name(text.unwrap_or_default())?),
            Column::ExternalId => {
                edit.external_id = Some(text.map(|id| external_id(id, stored)).transpose()?)
            }
            Column::Role => edit.base_role = self.base_role(text)?,
            Column::CustomRole => {
                edit.custom_role = Some(text.map(|name| self.role(name, stored)).transpose()?)
            }
            Column::Roles => edit.roles = Some(list(text, |item| self.offer(item, stored))?),
            Column::Groups => edit.groups = Some(SetEdit::Replace(list(text, |name| self.group(name))?)),
            Column::SidebarPages => {
                let is_all = |text: &str| fold(text) == ALL_PAGES && self.pages.meanings(text).is_empty();
                let pages = (!text.is_some_and(is_all)).then(|| list(text, |name| self.page(name)));
                edit.sidebar_pages = Some(pages.transpose()?);
            }
            Column::Disabled => {
                edit.disabled = Some(
                    text.map_or(Ok(false), |text| StatusColumn::Blocked.disables(text))
                        .map_err(|why| why.to_string())?,
                )
            }
        }
        Ok(())
    }

    fn base_role(&self, name: Option<&str>) -> Result<Option<String>, String> {
        let labels = || {
            let bases = &self.authority.organization.catalog().base_roles;
            join_list(&bases.iter().map(|base| &base.label).collect::<Vec<_>>(), 10)
        };
        let Some(name) = name else {
            return match labels().as_str() {
                "" => Ok(None),
                labels => Err(format!("Everyone has a base role. There are {labels}.")),
            };
        };
        match self.base_roles.meanings(name) {
            [base] => Ok(Some((*base).into())),
            [] if labels().is_empty() => {
                Err("This organization has no base roles. To give roles, name the column “roles”.".into())
            }
            [] if !self.roles.meanings(name).is_empty() => Err(format!(
                "{} is not a base role. Put it in the column “custom_role” or “roles”.",
                quote(name)
            )),
            [] => Err(format!("There is no base role named {}. There are {}.", quote(name), labels())),
            several => Err(ambiguous(name, several.iter().map(|base| quote(base)))),
        }
    }

    /// Its API id. Where a name is also another role's API id, it means the one that the user has.
    fn role(&self, name: &str, stored: Option<&User>) -> Result<String, String> {
        let meanings = self.roles.meanings(name);
        let roles =
            || meanings.iter().filter_map(|api_id| self.authority.organization.role_by_api_id(api_id));
        let is_held = |role: &&Role| stored.is_some_and(|user| user.named_roles().any(|id| *id == role.id));
        match meanings {
            [api_id] => Ok((*api_id).into()),
            [] if !self.base_roles.meanings(name).is_empty() => {
                Err(format!("{} is a base role. Put it in the column “role”.", quote(name)))
            }
            [] => Err(unknown("role", name)),
            _ => roles().find(is_held).map(|role| role.api_id.clone()).ok_or_else(|| {
                ambiguous(
                    name,
                    roles().map(|role| format!("{} (API id {})", quote(&reveal(&role.name)), role.api_id)),
                )
            }),
        }
    }

    /// `lead`, or `lead until 2027-03-31`.
    fn offer(&self, item: &str, stored: Option<&User>) -> Result<AssignmentInput, String> {
        let parts =
            item.to_ascii_lowercase().rfind(UNTIL).map(|at| (item[..at].trim(), &item[at + UNTIL.len()..]));
        // A role's name may hold the word too. An API id with a date is what an export writes, so that wins.
        let is_dated = |&(name, date): &(&str, &str)| {
            self.roles.meanings(item).is_empty()
                || (self.roles.meanings(name).contains(&name) && time::parse(date).is_ok())
        };
        match parts.filter(is_dated) {
            Some((name, date)) => Ok(AssignmentInput {
                api_id: self.role(name, stored)?,
                until: Some(time::parse(date).map_err(|why| why.to_string())?),
            }),
            None => Ok(AssignmentInput { api_id: self.role(item, stored)?, until: None }),
        }
    }

    fn group(&self, name: &str) -> Result<GroupId, String> {
        match self.groups.meanings(name) {
            [(id, _)] => Ok(*id),
            [] => Err(unknown("group", name)),
            several => Err(ambiguous(name, several.iter().map(|(_, name)| quote(&reveal(name))))),
        }
    }

    fn page(&self, name: &str) -> Result<String, String> {
        match self.pages.meanings(name) {
            [page] => Ok((*page).into()),
            [] => Err(unknown("page", name)),
            several => Err(ambiguous(name, several.iter().map(|page| quote(page)))),
        }
    }
}

/// Fails with what is wrong with each item.
fn list<T>(text: Option<&str>, read: impl Fn(&str) -> Result<T, String>) -> Result<Vec<T>, String> {
    let items = text.map(cell::split).unwrap_or_default();
    if text.is_some() && items.is_empty() {
        return Err(
            "This list names nothing. Write “-” for none, or leave the cell empty to change nothing.".into(),
        );
    }
    let (mut found, mut mistakes) = (Vec::new(), Vec::new());
    for item in items {
        match read(&item) {
            Ok(thing) => found.push(thing),
            Err(why) => mistakes.push(why),
        }
        if mistakes.len() == MOST_MISTAKES {
            break;
        }
    }
    if mistakes.is_empty() { Ok(found) } else { Err(mistakes.join(" ")) }
}

fn unknown(noun: &str, name: &str) -> String {
    let hint = if name.contains([',', ';', '\n']) { " A list is separated by “|”." } else { "" };
    format!("There is no {noun} named {}.{hint}", quote(name))
}

fn ambiguous(name: &str, meanings: impl Iterator<Item = String>) -> String {
    let mut meanings: Vec<String> = meanings.collect();
    meanings.sort();
    format!("{} could mean {}. Write it so that it names only one.", quote(name), meanings.join(" or "))
}

/// Saving in a code page turns each letter that it lacks into a question mark.
fn name(text: &str) -> Result<String, String> {
    if text.contains("??") {
        return Err(format!("{} has lost its letters. Save the sheet as “CSV UTF-8”.", quote(text)));
    }
    Ok(text.into())
}

/// Refuses an id that a spreadsheet has taken for a number, and damaged.
fn external_id(id: &str, stored: Option<&User>) -> Result<String, String> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_rounded = id
        .split_once("E+")
        .is_some_and(|(digits, power)| is_digits(&digits.replacen(['.', ','], "", 1)) && is_digits(power));
    let old = stored.and_then(|user| user.external_id.as_deref());
    let has_lost_zeros = is_digits(id) && old.is_some_and(|old| old.trim_start_matches('0') == id);
    let is_cut = |old: &str| {
        is_digits(old)
            && old.len() > DIGITS_KEPT
            && id == format!("{:0<width$}", &old[..DIGITS_KEPT], width = old.len())
    };
    let damage = match old {
        // Marks that came with pasting must not give the user a new id that looks the same.
        Some(old) if old == id || old == clean(id) => return Ok(old.into()),
        Some(old) if has_lost_zeros => format!("is {} without its leading zeros", quote(old)),
        _ if is_rounded || old.is_some_and(is_cut) => "is a number that a spreadsheet has rounded".into(),
        _ => return Ok(id.into()),
    };
    Err(format!(
        "{} {damage}. Format the column as text and enter the ids again, or delete the column.",
        quote(id)
    ))
}
