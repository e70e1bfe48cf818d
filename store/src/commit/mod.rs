//! The one path by which an organization changes.
//!
//! In one transaction: lock the organization, catch up, have `domain` plan the command, and write the
//! rows and the audit entry. Only then does memory change.

pub(crate) mod import;
pub(crate) mod migration;

use std::sync::Arc;

use domain::audit::{self, Annex};
use domain::change::{Change, Transition};
use domain::organization::Settings;
use domain::organization::file::OrganizationFile;
use domain::plan::{self, Context, Plan, Subject};
use domain::{Command, Organization, OrganizationId, Refusal};

use crate::actor::key_chain;
use crate::audit::{Event, is_worth_recording};
use crate::db::Write;
use crate::db::blocking::without_blocking_others;
use crate::db::token;
use crate::snapshots::rows;
use crate::{Account, Author, Error, Result, Store};

#[derive(Debug, Clone)]
pub struct Committed {
    pub organization: Arc<Organization>,
    pub subject: Subject,
    /// Empty if everything was as asked already.
    pub changes: Vec<Change>,
}

/// A command that has been allowed and written, in a transaction that is still open. Whoever holds it can
/// add the secrets that go with the command before [`Store::conclude`] commits all of it.
pub(crate) struct Pending<'a> {
    pub(crate) write: Write<'a>,
    pub(crate) plan: Plan,
    pub(crate) event: Event,
}

/// The organization that a command is for.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Scope<'a> {
    Existing(OrganizationId),
    New { catalog: &'a str },
}

impl Store {
    pub async fn commit(
        &self,
        organization: OrganizationId,
        author: Author,
        command: &Command,
    ) -> Result<Committed> {
        self.commit_in(Scope::Existing(organization), author, command).await
    }

    async fn commit_in(&self, scope: Scope<'_>, author: Author, command: &Command) -> Result<Committed> {
        let pending = self.begin(scope, author, command).await?;
        if pending.plan.changes.is_empty() {
            return Ok(committed(pending.plan));
        }
        let mut committed = self.conclude(pending).await?;
        committed.organization = self.past_its_deadline(committed.organization).await?;
        Ok(committed)
    }

    /// What [`Self::commit`] would do now: the same plan, not committed.
    pub async fn preview(
        &self,
        organization: OrganizationId,
        author: Author,
        command: &Command,
    ) -> Result<Plan> {
        author.actor_in(organization)?;
        let (store, snapshot, command) =
            (self.clone(), self.organization(organization).await?, command.clone());
        self.run_preview(organization, move |_| store.preview_on(&snapshot, author, &command)).await
    }

    /// As [`Self::preview`], on a snapshot that the caller holds.
    pub fn preview_on(&self, organization: &Organization, author: Author, command: &Command) -> Result<Plan> {
        // Far above any id that was drawn, and never stored.
        self.plan(organization, author, command, i64::MAX / 2)
    }

    fn plan(
        &self,
        before: &Organization,
        author: Author,
        command: &Command,
        next_group_id: i64,
    ) -> Result<Plan> {
        let context = Context { now: self.now(), next_group_id, random: &mut token::id_source()? };
        Ok(plan::plan(before, author.actor_in(before.id())?, command, context)?)
    }

    /// Creates or updates the organization that a file describes.
    pub async fn apply(
        &self,
        author: Author,
        file: OrganizationFile,
        prune: bool,
        dry_run: bool,
    ) -> Result<Committed> {
        if dry_run {
            author.require_vendor()?
        } else {
            self.admit_vendor(author, "organization.apply").await?
        }
        let catalog = file.catalog.clone();
        let scope = match (self.organization_id(&file.alias).await?, &catalog) {
            (Some(id), _) => Scope::Existing(id),
            (None, Some(catalog)) => Scope::New { catalog },
            (None, None) => {
                return Err(Refusal::invalid("catalog", "A new organization must name its catalog.").into());
            }
        };
        let command = Command::Apply { file: Box::new(file), prune };
        match scope {
            _ if !dry_run => self.commit_in(scope, author, &command).await,
            Scope::Existing(id) => self.preview(id, author, &command).await.map(committed),
            Scope::New { catalog } => {
                let unborn = self.unborn(OrganizationId(0), self.catalog(catalog).await?);
                without_blocking_others(|| self.preview_on(&unborn, author, &command)).map(committed)
            }
        }
    }

    fn unborn(&self, id: OrganizationId, catalog: Arc<domain::Catalog>) -> Organization {
        Organization::new(
            Settings { id, catalog: catalog.name.clone(), created_at: self.now(), ..Settings::default() },
            catalog,
        )
    }

    pub(crate) async fn past_its_deadline(
        &self,
        organization: Arc<Organization>,
    ) -> Result<Arc<Organization>> {
        if !organization.is_past_deadline(self.now()) {
            return Ok(organization);
        }
        let pending = self
            .lock_and_write(Scope::Existing(organization.id()), Author::Deadline, &Command::EndLegacy)
            .await?;
        let ended = if pending.plan.changes.is_empty() {
            committed(pending.plan)
        } else {
            self.conclude(pending).await?
        };
        Ok(ended.organization)
    }

    /// Plans and writes a command, or records why it was refused.
    pub(crate) async fn begin(
        &self,
        scope: Scope<'_>,
        author: Author,
        command: &Command,
    ) -> Result<Pending<'_>> {
        if let Scope::Existing(id) = scope {
            self.admit_to(author, id).await?;
        }
        let refusal = match self.begin_unrecorded(scope, author, command).await {
            Err(Error::Refused(refusal)) => refusal,
            other => return other,
        };
        Err(match scope {
            Scope::Existing(id) => {
                Box::pin(self.record_refused_command(id, author, command, &refusal)).await?;
                refusal.into()
            }
            // An organization that was not founded has no log.
            Scope::New { .. } if is_worth_recording(&refusal) => {
                self.refuse(author, "organization.create", None, refusal).await
            }
            Scope::New { .. } => refusal.into(),
        })
    }

    pub(crate) async fn begin_unrecorded(
        &self,
        scope: Scope<'_>,
        author: Author,
        command: &Command,
    ) -> Result<Pending<'_>> {
        match scope {
            Scope::New { .. } => author.require_vendor()?,
            Scope::Existing(id) => {
                author.actor_in(id)?;
                // Loads it, and settles its deadline, before any lock is held.
                self.organization(id).await?;
            }
        }
        self.lock_and_write(scope, author, command).await
    }

    async fn lock_and_write(
        &self,
        scope: Scope<'_>,
        author: Author,
        command: &Command,
    ) -> Result<Pending<'_>> {
        let (mut write, before) = match scope {
            Scope::Existing(id) => {
                let turn = self.0.organizations.turns(id).writing.lock_owned().await;
                let mut write = self.0.database.write_organization(id.0, turn).await?;
                let before = self.caught_up(&mut write, id).await?;
                (write, before)
            }
            Scope::New { catalog } => {
                let mut write = self.0.database.write().await?;
                // Drawing the id first waits for a catalog that is being loaded.
                let id = OrganizationId(write.draw("organization", 1).await?);
                let catalog = self.current_catalog(&mut write, catalog).await?;
                (write, Arc::new(self.unborn(id, catalog)))
            }
        };
        let label = self.confirm_author(&mut write, author, Some(&before)).await?;
        let event = Event {
            organization: Some(before.id()),
            ..Event::new(author, label, command.action(), String::new())
        };
        let first_group_id = if command.may_create_groups() { write.draw("group", 0).await? } else { 0 };
        let plan = crate::commit::import::making_way(command, || {
            self.plan(&before, author, command, first_group_id)
        })?;
        key_chain::check_plan(&mut *write, author, command, &plan).await?;
        if plan.next_group_id > first_group_id {
            write.draw("group", plan.next_group_id - first_group_id).await?;
        }
        rows::write(&mut write, before.id(), plan.after.revision, &plan.changes).await?;
        rows::write_list_versions(&mut write, &plan).await?;
        for change in &plan.changes {
            end_credentials(&mut write, before.id(), change).await?;
        }
        let event = Event {
            subject: audit::key(&plan.outcome.subject),
            summary: plan.outcome.summary.clone(),
            changes: plan.changes.clone(),
            annex: Annex::of(&plan.outcome.subject, &plan.changes, &plan.after),
            ..event
        };
        Ok(Pending { write, plan, event })
    }

    pub(crate) async fn conclude(
        &self,
        Pending { mut write, plan, event }: Pending<'_>,
    ) -> Result<Committed> {
        sqlx::query("UPDATE organizations SET revision = $2 WHERE id = $1")
            .bind(plan.after.id().0)
            .bind(plan.after.revision as i64)
            .execute(&mut *write)
            .await?;
        self.finish(write, event).await?;
        let committed = committed(plan);
        self.0.organizations.keep(&committed.organization);
        Ok(committed)
    }
}

fn committed(plan: Plan) -> Committed {
    Committed { organization: Arc::new(plan.after), subject: plan.outcome.subject, changes: plan.changes }
}

/// Sessions and links are deleted rather than just refused, so that enabling a user does not revive them.
async fn end_credentials(write: &mut Write<'_>, organization: OrganizationId, change: &Change) -> Result<()> {
    let Change::User(Transition { before: Some(before), after }) = change else { return Ok(()) };
    let account = Account::User(organization, before.id);
    if after.as_ref().is_none_or(|after| after.disabled && !before.disabled) {
        crate::identity::sign_in::shut_out(write, account).await?;
        key_chain::end_sessions_from_keys_of(write, account).await?;
    }
    match after {
        None => key_chain::delete_keys_of(write, account).await?,
        // An invitation that went to a mistyped address must stop working.
        Some(after) if after.email != before.email => {
            sqlx::query(crate::identity::links::CANCEL_ALL)
                .bind(account.to_string())
                .execute(&mut **write)
                .await?;
        }
        Some(_) => {}
    }
    Ok(())
}
