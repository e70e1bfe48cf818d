//! Staff accounts: the vendor's support people, who belong to no organization.
//!
//! The rules are in [`domain::authority::staff`].

use domain::Refusal;
use domain::audit::{ChangeDescription, Difference, Verb};
use domain::authority::staff;
use domain::model::audit_action::AuditAction;
use domain::model::user::Status;
use domain::support::message::{EventMessage, Noun};
use domain::support::refusal::Problems;
use domain::support::{text, validate, wording};
use sqlx::any::AnyRow;
use sqlx::{Any, AnyConnection, Executor, Row};

use super::Identity;
use super::links::{Issued, Link, Purpose, invalid_link};
use super::passwords::set_password;
use crate::actor::confirm_author;
use crate::audit::Event;
use crate::commit::revoke::{revoke_keys_of, revoke_sessions_and_links};
use crate::db::{Columns, WriteTransaction};
use crate::{Account, Author, Result, StaffId};

/// A staff member.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Member {
    pub id: StaffId,
    pub email: String,
    pub name: String,
    pub status: Status,
}

fn read_member(row: &AnyRow) -> Result<Member> {
    let has_password = row.try_get::<Option<String>, _>("password_hash")?.is_some();
    Ok(Member {
        id: StaffId(row.try_get("id")?),
        email: row.try_get("email")?,
        name: row.try_get("name")?,
        status: staff::status(row.flag("disabled")?, has_password),
    })
}

async fn find(connection: &mut AnyConnection, id: StaffId) -> Result<Member> {
    let row = sqlx::query("SELECT id, email, name, password_hash, disabled FROM staff WHERE id = $1")
        .bind(id.0)
        .fetch_optional(connection)
        .await?;
    read_member(&row.ok_or_else(|| Refusal::no_such(Noun::StaffMember))?)
}

async fn has_no_staff(connection: &mut AnyConnection) -> Result<bool> {
    Ok(sqlx::query("SELECT id FROM staff LIMIT 1").fetch_optional(connection).await?.is_none())
}

/// Every staff member, by email.
async fn all(database: impl Executor<'_, Database = Any>) -> Result<Vec<Member>> {
    let select = sqlx::query("SELECT id, email, name, password_hash, disabled FROM staff ORDER BY email_key");
    select.fetch_all(database).await?.iter().map(read_member).collect()
}

/// Validates and stores a new member. `problems` are those found in the rest of the input, to report
/// together.
async fn insert(
    write: &mut WriteTransaction<'_>,
    email: &str,
    name: &str,
    problems: Problems,
) -> Result<Member> {
    let taken: Vec<String> = sqlx::query_scalar("SELECT email FROM staff").fetch_all(&mut **write).await?;
    let staff::NewMember { email, name } = staff::check_new_member(email, name, &taken, problems)?;
    let id = write.next_ids("staff", 1).await?;
    let add =
        sqlx::query("INSERT INTO staff (id, email, email_key, name, disabled) VALUES ($1, $2, $3, $4, 0)");
    add.bind(id).bind(&email).bind(text::fold(&email)).bind(&name).execute(&mut **write).await?;
    Ok(Member { id: StaffId(id), email, name, status: Status::Invited })
}

/// An audit entry about `member`.
fn event(
    author: Author,
    label: String,
    action: AuditAction,
    summary: EventMessage,
    member: &Member,
) -> Event {
    let event = Event::new(author, label, action, summary);
    event.about(Account::Staff(member.id).to_string(), &member.email)
}

/// Describes for the audit log a member who is new, or whose status changed.
fn note(before: Option<&Member>, after: &Member) -> ChangeDescription {
    let compared = |label: &str, word: fn(&Member) -> String| {
        Difference::value(label, before.map(word).unwrap_or_default(), word(after))
    };
    let differences = vec![
        compared("Email", |member| member.email.clone()),
        compared("Name", |member| member.name.clone()),
        compared("Status", |member| wording::humanize(member.status.name())),
    ];
    let verb = if before.is_some() { Verb::Changed } else { Verb::Created };
    ChangeDescription::new(
        Account::Staff(after.id).to_string(),
        "Staff member",
        &after.email,
        verb,
        differences,
    )
}

impl Identity<'_> {
    pub async fn staff_member(self, id: StaffId) -> Result<Member> {
        find(&mut *self.store.db().read().await?, id).await
    }

    /// Every staff member, by email. Only the vendor may list them.
    pub async fn staff(self, reader: Author) -> Result<Vec<Member>> {
        reader.require_vendor()?;
        all(self.store.pool()).await
    }

    /// Makes a link to create the first staff account. Returns `None` if there is a staff account already.
    pub async fn first_staff_link(self) -> Result<Option<Issued>> {
        let (mut write, label) = self.store.writer().begin_vendor_write(Author::CommandLine).await?;
        if !has_no_staff(&mut write).await? {
            return Ok(None);
        }
        let link = self.write_link(&mut write, Purpose::FirstStaff, None, Author::CommandLine).await?;
        let event = Event::new(
            Author::CommandLine,
            label,
            AuditAction::LinkIssue,
            EventMessage::FirstStaffLinkIssued,
        );
        self.store.audit().commit_with_audit(write, event).await?;
        Ok(Some(link))
    }

    /// Uses a link from [`Self::first_staff_link`] to create the first staff account, and cancels the other
    /// such links.
    pub async fn create_first_staff(
        self,
        link: &Link,
        email: &str,
        name: &str,
        password: &str,
    ) -> Result<Account> {
        let mut problems = Problems::default();
        let hash = match problems.ok_or_add("password", validate::password(password)) {
            Some(()) => Some(self.hash_password(password).await?),
            None => None,
        };
        let (mut write, _) = self.store.writer().begin_vendor_write(Author::CommandLine).await?;
        if link.purpose != Purpose::FirstStaff || !has_no_staff(&mut write).await? {
            return Err(invalid_link().into());
        }
        link.consume(&mut write).await?;
        sqlx::query("DELETE FROM links WHERE account IS NULL").execute(&mut *write).await?;
        let member = insert(&mut write, email, name, problems).await?;
        let account = Account::Staff(member.id);
        // Without a hash there was a problem with the password, and `insert` has refused.
        if let Some(hash) = &hash {
            set_password(&mut write, account, hash).await?;
        }
        let author = Author::Account(account);
        let label = confirm_author(&mut write, author, None, self.store.now()).await?;
        let member = Member { status: Status::Active, ..member };
        let summary = EventMessage::FirstStaffCreated { email: member.email.clone() };
        let event = event(author, label, AuditAction::StaffCreate, summary, &member);
        self.store.audit().commit_with_audit(write, event.with_note(note(None, &member))).await?;
        Ok(account)
    }

    /// Adds a staff member, with a link by which they choose their password.
    pub async fn invite_staff(self, author: Author, email: &str, name: &str) -> Result<(Member, Issued)> {
        let work = async {
            let (mut write, label) = self.store.writer().begin_vendor_write(author).await?;
            let member = insert(&mut write, email, name, Problems::default()).await?;
            let link = self
                .write_link(&mut write, Purpose::SetPassword, Some(Account::Staff(member.id)), author)
                .await?;
            let summary = EventMessage::StaffInvited { email: member.email.clone() };
            let event = event(author, label, AuditAction::StaffInvite, summary, &member);
            self.store.audit().commit_with_audit(write, event.with_note(note(None, &member))).await?;
            Ok((member, link))
        };
        self.store.audit().audit_if_refused(author, AuditAction::StaffInvite, None, work).await
    }

    /// Makes a link by which a staff member chooses a new password.
    pub async fn issue_staff_link(self, author: Author, id: StaffId) -> Result<Issued> {
        let work = async {
            let (mut write, label) = self.store.writer().begin_vendor_write(author).await?;
            let member = find(&mut write, id).await?;
            staff::check_may_get_link(member.status)?;
            let link =
                self.write_link(&mut write, Purpose::SetPassword, Some(Account::Staff(id)), author).await?;
            let summary = EventMessage::StaffLinkIssued { email: member.email.clone() };
            let event = event(author, label, AuditAction::LinkIssue, summary, &member);
            self.store.audit().commit_with_audit(write, event).await?;
            Ok(link)
        };
        self.store
            .audit()
            .audit_if_refused(author, AuditAction::LinkIssue, Some(Account::Staff(id)), work)
            .await
    }

    /// Disables or enables a staff member. Disabling also revokes their sessions, links and staff keys.
    pub async fn set_staff_disabled(self, author: Author, id: StaffId, disabled: bool) -> Result<Member> {
        let action = if disabled { AuditAction::StaffDisable } else { AuditAction::StaffEnable };
        let work = async {
            let (mut write, label) = self.store.writer().begin_vendor_write(author).await?;
            let member = find(&mut write, id).await?;
            let account = Account::Staff(id);
            sqlx::query("UPDATE staff SET disabled = $2 WHERE id = $1")
                .bind(id.0)
                .bind(i64::from(disabled))
                .execute(&mut *write)
                .await?;
            if disabled {
                let others = all(&mut *write).await?.into_iter().filter(|other| other.id != id);
                staff::check_may_disable(member.status, others.map(|other| other.status))?;
                revoke_sessions_and_links(&mut write, account).await?;
                // Revoke their staff keys too, or those would let them back in.
                revoke_keys_of(&mut write, account).await?;
            }
            let after = find(&mut write, id).await?;
            let email = after.email.clone();
            let summary = if disabled {
                EventMessage::StaffDisabled { email }
            } else {
                EventMessage::StaffEnabled { email }
            };
            let event = event(author, label, action, summary, &after).with_note(note(Some(&member), &after));
            self.store.audit().commit_with_audit(write, event).await?;
            self.store.shared.keys.clear();
            Ok(after)
        };
        self.store.audit().audit_if_refused(author, action, Some(Account::Staff(id)), work).await
    }
}
