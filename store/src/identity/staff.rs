//! The vendor's support people, who belong to no organization.

use domain::audit::{Described, Difference, Verb};
use domain::refusal::Problems;
use domain::user::Status;
use domain::{Refusal, text};
use sqlx::any::AnyRow;
use sqlx::{AnyConnection, Row};

use crate::actor::key_chain;
use crate::audit::Event;
use crate::db::Write;
use crate::identity::links::{self, Issued, Link, Purpose};
use crate::identity::sign_in::{set_password, shut_out};
use crate::snapshots::rows::Columns;
use crate::{Account, Author, Result, StaffId, Store};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Member {
    pub id: StaffId,
    pub email: String,
    pub name: String,
    pub status: Status,
}

fn member(row: &AnyRow) -> Result<Member> {
    let status = match (row.flag("disabled")?, row.try_get::<Option<String>, _>("password_hash")?) {
        (true, _) => Status::Disabled,
        (_, None) => Status::Invited,
        _ => Status::Active,
    };
    Ok(Member {
        id: StaffId(row.try_get("id")?),
        email: row.try_get("email")?,
        name: row.try_get("name")?,
        status,
    })
}

async fn find(connection: &mut AnyConnection, id: StaffId) -> Result<Member> {
    let row = sqlx::query("SELECT id, email, name, password_hash, disabled FROM staff WHERE id = $1")
        .bind(id.0)
        .fetch_optional(connection)
        .await?;
    member(&row.ok_or_else(|| Refusal::not_found("staff member"))?)
}

async fn is_unstaffed(connection: &mut AnyConnection) -> Result<bool> {
    Ok(sqlx::query("SELECT id FROM staff LIMIT 1").fetch_optional(connection).await?.is_none())
}

async fn insert(write: &mut Write<'_>, email: &str, name: &str, mut problems: Problems) -> Result<Member> {
    let email = problems.check("email", text::email(email)).unwrap_or_default();
    let name = problems.check("name", text::name(name)).unwrap_or_default();
    let email_key = text::fold(&email);
    let others: Vec<String> = sqlx::query_scalar("SELECT email FROM staff").fetch_all(&mut **write).await?;
    if others.iter().any(|other| text::email_key(other) == text::email_key(&email)) {
        problems.taken("email", "A staff member already has this email.");
    }
    problems.finish()?;
    let id = write.draw("staff", 1).await?;
    let add =
        sqlx::query("INSERT INTO staff (id, email, email_key, name, disabled) VALUES ($1, $2, $3, $4, 0)");
    add.bind(id).bind(&email).bind(email_key).bind(&name).execute(&mut **write).await?;
    Ok(Member { id: StaffId(id), email, name, status: Status::Invited })
}

fn event(author: Author, label: String, action: &'static str, deed: &str, member: &Member) -> Event {
    let event = Event::new(author, label, action, format!("{deed} {}", member.email));
    event.about(Account::Staff(member.id).to_string(), &member.email)
}

/// What the audit log says of a member who is new, or whose status changed.
fn note(before: Option<&Member>, after: &Member) -> Described {
    let compared = |label: &str, word: fn(&Member) -> String| {
        Difference::value(label, before.map(word).unwrap_or_default(), word(after))
    };
    let differences = vec![
        compared("Email", |member| member.email.clone()),
        compared("Name", |member| member.name.clone()),
        compared("Status", |member| text::humanize(member.status.name())),
    ];
    let verb = if before.is_some() { Verb::Changed } else { Verb::Created };
    Described::new(Account::Staff(after.id).to_string(), "Staff member", &after.email, verb, differences)
}

impl Store {
    /// Writes outside any organization take turns, so two people cannot disable each other at once.
    pub(crate) async fn begin_staff_write(&self, author: Author) -> Result<(Write<'_>, String)> {
        author.require_vendor()?;
        let mut write = self.0.database.write().await?;
        write.draw("staff", 0).await?;
        let label = self.confirm_author(&mut write, author, None).await?;
        Ok((write, label))
    }

    pub async fn staff_member(&self, id: StaffId) -> Result<Member> {
        find(&mut *self.0.database.snapshot().await?, id).await
    }

    pub async fn staff(&self, reader: Author) -> Result<Vec<Member>> {
        reader.require_vendor()?;
        sqlx::query("SELECT id, email, name, password_hash, disabled FROM staff ORDER BY email_key")
            .fetch_all(self.pool())
            .await?
            .iter()
            .map(member)
            .collect()
    }

    /// A link to create the first staff account, while there is none.
    pub async fn first_staff_link(&self) -> Result<Option<Issued>> {
        let (mut write, label) = self.begin_staff_write(Author::CommandLine).await?;
        if !is_unstaffed(&mut write).await? {
            return Ok(None);
        }
        let link = self.write_link(&mut write, Purpose::FirstStaff, None, Author::CommandLine).await?;
        let summary = "Made a link to create the first staff account".into();
        self.finish(write, Event::new(Author::CommandLine, label, "link.issue", summary)).await?;
        Ok(Some(link))
    }

    pub async fn create_first_staff(
        &self,
        link: &Link,
        email: &str,
        name: &str,
        password: &str,
    ) -> Result<Account> {
        let mut problems = Problems::default();
        let hash = match problems.check("password", text::password(password)) {
            Some(()) => self.0.passwords.hash_new("password", password).await?,
            None => String::new(),
        };
        let (mut write, _) = self.begin_staff_write(Author::CommandLine).await?;
        if link.purpose != Purpose::FirstStaff || !is_unstaffed(&mut write).await? {
            return Err(links::spent().into());
        }
        link.spend(&mut write).await?;
        sqlx::query("DELETE FROM links WHERE account IS NULL").execute(&mut *write).await?;
        let member = insert(&mut write, email, name, problems).await?;
        let account = Account::Staff(member.id);
        set_password(&mut write, account, &hash).await?;
        let label = self.confirm_author(&mut write, Author::Account(account), None).await?;
        self.finish(
            write,
            event(
                Author::Account(account),
                label,
                "staff.create",
                "Created the first staff account,",
                &member,
            )
            .noting(note(None, &Member { status: Status::Active, ..member })),
        )
        .await?;
        Ok(account)
    }

    pub async fn invite_staff(&self, author: Author, email: &str, name: &str) -> Result<(Member, Issued)> {
        let attempt = async {
            let (mut write, label) = self.begin_staff_write(author).await?;
            let member = insert(&mut write, email, name, Problems::default()).await?;
            let link = self
                .write_link(&mut write, Purpose::SetPassword, Some(Account::Staff(member.id)), author)
                .await?;
            let event = event(author, label, "staff.invite", "Invited the staff member", &member);
            self.finish(write, event.noting(note(None, &member))).await?;
            Ok((member, link))
        };
        self.attempt(author, "staff.invite", None, attempt).await
    }

    pub async fn issue_staff_link(&self, author: Author, id: StaffId) -> Result<Issued> {
        let attempt = async {
            let (mut write, label) = self.begin_staff_write(author).await?;
            let member = find(&mut write, id).await?;
            if member.status == Status::Disabled {
                return Err(Refusal::conflict("", "This staff member is disabled. Enable them first.").into());
            }
            let link =
                self.write_link(&mut write, Purpose::SetPassword, Some(Account::Staff(id)), author).await?;
            self.finish(write, event(author, label, "link.issue", "Made a one-time link for", &member))
                .await?;
            Ok(link)
        };
        self.attempt(author, "link.issue", Some(Account::Staff(id)), attempt).await
    }

    pub async fn set_staff_disabled(&self, author: Author, id: StaffId, disabled: bool) -> Result<Member> {
        let (action, deed) = if disabled {
            ("staff.disable", "Disabled the staff member")
        } else {
            ("staff.enable", "Enabled the staff member")
        };
        let attempt = async {
            let (mut write, label) = self.begin_staff_write(author).await?;
            let member = find(&mut write, id).await?;
            let account = Account::Staff(id);
            sqlx::query("UPDATE staff SET disabled = $2 WHERE id = $1")
                .bind(id.0)
                .bind(i64::from(disabled))
                .execute(&mut *write)
                .await?;
            if disabled {
                let active = sqlx::query(
                    "SELECT id FROM staff WHERE disabled = 0 AND password_hash IS NOT NULL LIMIT 1",
                );
                if member.status == Status::Active && active.fetch_optional(&mut *write).await?.is_none() {
                    return Err(
                        Refusal::conflict("", "This would leave no staff member who can sign in. Invite another first, and wait until they have chosen a password.").into()
                    );
                }
                shut_out(&mut write, account).await?;
                // The staff keys that they made would otherwise let them back in.
                key_chain::delete_keys_of(&mut write, account).await?;
            }
            let after = find(&mut write, id).await?;
            self.finish(
                write,
                event(author, label, action, deed, &after).noting(note(Some(&member), &after)),
            )
            .await?;
            self.0.keys.forget();
            Ok(after)
        };
        self.attempt(author, action, Some(Account::Staff(id)), attempt).await
    }
}
