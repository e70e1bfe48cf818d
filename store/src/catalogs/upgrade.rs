//! Loading a catalog. The report is made and acted on in one transaction, while its organizations are locked.

use std::sync::Arc;

use domain::audit::{Annex, Described, catalog_change, key};
use domain::catalog::file::CatalogFile;
use domain::change::Change;
use domain::upgrade::{CatalogChanges, Consent, OrganizationReport, Report};
use domain::{Catalog, Command, Organization, OrganizationId, Refusal};
use sqlx::AnyConnection;
use sqlx::any::AnyRow;

use crate::audit::Event;
use crate::catalogs::definition;
use crate::catalogs::shipped::{Divergence, Shipped};
use crate::db::Write;
use crate::db::blocking::without_blocking_others;
use crate::db::token;
use crate::snapshots::rows::{self, Columns, SETTINGS_COLUMNS};
use crate::{Author, Result, Store};

#[derive(Debug, Clone, Copy)]
pub enum Source<'a> {
    File(&'a CatalogFile),
    /// This binary's catalog of that name.
    Shipped(&'a str),
}

#[derive(Debug, Clone, Default)]
pub struct Acceptance {
    pub consent: Consent,
    /// That of the preview which was agreed to, if the upgrade may do nothing else.
    pub fingerprint: Option<String>,
}

#[derive(Debug, Clone)]
pub struct Upgrade {
    pub catalog: Arc<Catalog>,
    /// Whether it is the one in use already.
    pub is_in_use: bool,
    pub report: Report,
    /// Equal for two upgrades that do the same to the same people.
    pub fingerprint: String,
}

#[derive(Debug, Clone)]
pub enum Outcome {
    Unchanged,
    Loaded,
    /// Nothing was changed.
    Refused(Refusal),
}

/// A catalog that is to be stored.
struct Candidate {
    file: CatalogFile,
    catalog: Arc<Catalog>,
    shipped: Option<Shipped>,
}

/// What an upgrade writes in one organization.
struct Rewrite {
    organization: OrganizationId,
    revision: u64,
    subject: String,
    summary: String,
    changes: Vec<Change>,
    annex: Annex,
}

struct Survey {
    upgrade: Upgrade,
    rewrites: Vec<Rewrite>,
    note: Described,
}

impl Source<'_> {
    fn candidate(self) -> Result<Candidate> {
        let (file, shipped) = match self {
            Self::File(file) => (file.clone(), None),
            Self::Shipped(name) => {
                let shipped = Shipped::named(name)?;
                (shipped.file()?, Some(shipped))
            }
        };
        Ok(Candidate { catalog: Arc::new(Catalog::compile_new(&file)?), file, shipped })
    }
}

impl Store {
    /// Adds or replaces a catalog, unless that harms anyone. Returns whether it differed from the one in use.
    pub async fn load_catalog(&self, author: Author, file: &CatalogFile) -> Result<bool> {
        match self.upgrade_catalog(author, Source::File(file), &Acceptance::default()).await?.1 {
            Outcome::Unchanged => Ok(false),
            Outcome::Loaded => Ok(true),
            Outcome::Refused(refusal) => Err(refusal.into()),
        }
    }

    /// What [`Self::upgrade_catalog`] would report now. Nobody waits for this.
    pub async fn preview_catalog(&self, reader: Author, source: Source<'_>) -> Result<Upgrade> {
        reader.require_vendor()?;
        let candidate = source.candidate()?;
        let mut snapshot = self.0.database.snapshot().await?;
        Ok(self.survey(&mut snapshot, reader, &candidate).await?.upgrade)
    }

    /// The report comes back also when it is the reason for a refusal.
    pub async fn upgrade_catalog(
        &self,
        author: Author,
        source: Source<'_>,
        acceptance: &Acceptance,
    ) -> Result<(Upgrade, Outcome)> {
        let attempt = self.try_upgrade(author, source, Some(acceptance));
        let (upgrade, outcome) = self.attempt(author, "catalog.load", None, attempt).await?;
        if let Outcome::Refused(refusal) = &outcome {
            match self.refuse(author, "catalog.load", None, refusal.clone()).await {
                crate::Error::Refused(_) => {}
                failure => return Err(failure),
            }
        }
        Ok((upgrade, outcome))
    }

    /// With no `acceptance`, nobody was asked.
    pub(crate) async fn try_upgrade(
        &self,
        author: Author,
        source: Source<'_>,
        acceptance: Option<&Acceptance>,
    ) -> Result<(Upgrade, Outcome)> {
        author.require_vendor()?;
        let candidate = source.candidate()?;
        let mut write = self.0.database.write().await?;
        // An organization founded meanwhile would be missing from the report, and keep the old catalog.
        write.draw("organization", 0).await?;
        let label = self.confirm_author(&mut write, author, None).await?;
        self.0.database.lock_users_of_catalog(&mut write, &candidate.file.name).await?;
        let survey = self.survey(&mut write, author, &candidate).await?;
        let upgrade = survey.upgrade.clone();
        let divergence = match candidate.shipped {
            Some(shipped) => shipped.divergence(&mut write).await?,
            None => None,
        };
        let verdict = match acceptance {
            _ if upgrade.is_in_use => return Ok((upgrade, Outcome::Unchanged)),
            None if divergence == Some(Divergence::Replaced) => return Ok((upgrade, Outcome::Unchanged)),
            None => upgrade.report.check_unattended(),
            Some(Acceptance { fingerprint: Some(seen), .. }) if *seen != upgrade.fingerprint => {
                Err(Refusal::conflict("", "It would no longer do what the dry run showed."))
            }
            Some(acceptance) => upgrade.report.check(acceptance.consent),
        };
        if let Err(refusal) = verdict {
            return Ok((upgrade, Outcome::Refused(refusal)));
        }
        self.install(write, author, label, &candidate, survey).await?;
        self.follow().await?;
        Ok((upgrade, Outcome::Loaded))
    }

    /// `connection` must see one moment throughout: in a snapshot, or with the organizations locked.
    async fn survey(
        &self,
        connection: &mut AnyConnection,
        author: Author,
        Candidate { file, catalog, shipped }: &Candidate,
    ) -> Result<Survey> {
        let stored = definition(connection, &file.name).await?;
        let is_in_use = match shipped {
            Some(shipped) => match shipped.divergence(connection).await? {
                Some(ahead @ Divergence::Ahead { .. }) => {
                    return Err(Refusal::conflict("", ahead.sentence(shipped.name)).into());
                }
                divergence => divergence.is_none(),
            },
            None => stored.as_ref().map(|stored| stored.is(file)).transpose()?.unwrap_or(false),
        };
        let old = stored.map(|stored| stored.compile()).transpose()?.map(Arc::new);
        let (mut report, mut rewrites) = (Report::default(), Vec::new());
        if let Some(old) = old.as_ref().filter(|_| !is_in_use) {
            report.changes = CatalogChanges::between(old, catalog);
            let command = Command::FollowCatalog { renamed: report.changes.renamed.clone() };
            let users = sqlx::query(sqlx::AssertSqlSafe(format!(
                "SELECT {SETTINGS_COLUMNS}, revision FROM organizations WHERE catalog = $1 ORDER BY id"
            )));
            for row in users.bind(&file.name).fetch_all(&mut *connection).await? {
                let before = read(connection, &row, old).await?;
                let after = read(connection, &row, catalog).await?;
                let plan = without_blocking_others(|| self.preview_on(&after, author, &command))?;
                let found =
                    without_blocking_others(|| OrganizationReport::of(&before, &plan.after, self.now()));
                if !(found.is_empty() && plan.changes.is_empty()) {
                    rewrites.push(Rewrite {
                        organization: before.id(),
                        revision: plan.after.revision,
                        subject: key(&plan.outcome.subject),
                        annex: Annex::of(&plan.outcome.subject, &plan.changes, &plan.after),
                        summary: plan.outcome.summary,
                        changes: plan.changes,
                    });
                }
                report.add(found);
            }
        }
        let mut fingerprint = token::hash(&serde_json::to_string(&(file, &report.organizations))?);
        fingerprint.truncate(16);
        Ok(Survey {
            upgrade: Upgrade { catalog: catalog.clone(), is_in_use, report, fingerprint },
            rewrites,
            note: catalog_change(old.as_deref(), catalog),
        })
    }

    async fn install(
        &self,
        mut write: Write<'_>,
        author: Author,
        label: String,
        Candidate { file, shipped, .. }: &Candidate,
        Survey { upgrade, rewrites, note }: Survey,
    ) -> Result<()> {
        sqlx::query(
            "INSERT INTO catalogs (name, definition, revision, shipped_version) VALUES ($1, $2, 1, $3)
             ON CONFLICT (name) DO UPDATE SET definition = $2, revision = catalogs.revision + 1, shipped_version = $3",
        )
        .bind(&file.name)
        .bind(serde_json::to_string(file)?)
        .bind(shipped.map(|shipped| shipped.version))
        .execute(&mut *write)
        .await?;
        // Every snapshot that was compiled against the old catalog is now out of date.
        sqlx::query("UPDATE organizations SET revision = revision + 1 WHERE catalog = $1")
            .bind(&file.name)
            .execute(&mut *write)
            .await?;
        for Rewrite { organization, revision, subject, summary, changes, annex } in rewrites {
            rows::write(&mut write, organization, revision, &changes).await?;
            let event = Event::new(author, label.clone(), "organization.upgrade", summary);
            let event = Event { organization: Some(organization), subject, changes, annex, ..event };
            self.append(&mut write, event).await?;
        }
        let loaded = match shipped {
            Some(Shipped { name, version, .. }) => format!("Adopted version {version} of the catalog {name}"),
            None => format!("Loaded the catalog {}", file.name),
        };
        let summary = match upgrade.report.check(Consent::default()) {
            Ok(()) => loaded,
            Err(harm) => format!("{loaded}, with consent. {harm}"),
        };
        self.finish(write, Event::new(author, label, "catalog.load", summary).noting(note)).await
    }
}

/// An organization's rows as `catalog` reads them. It is not kept, so only one is in memory at a time.
async fn read(connection: &mut AnyConnection, row: &AnyRow, catalog: &Arc<Catalog>) -> Result<Organization> {
    let mut organization = Organization::new(rows::settings(row)?, catalog.clone());
    rows::catch_up(connection, &mut organization).await?;
    organization.revision = row.unsigned("revision")?;
    Ok(organization)
}
