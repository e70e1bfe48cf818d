//! The history of a role. Each version is stored with the audit entry that created it.

use std::sync::Arc;

use domain::command::ExpectedVersion;
use domain::model::role::{Role, RoleRecord};
use domain::model::role_version::{RestoreScope, Version, VersionOrigin};
use domain::support::message::Noun;
use domain::support::paging::Paged;
use domain::{Authority, Command, Refusal};
use sqlx::Row;
use sqlx::any::AnyRow;

use super::Audit;
use crate::db::{Columns, time};
use crate::{Error, Result, Store};

fn version(number: usize, row: &AnyRow) -> Result<Version> {
    let made = VersionOrigin {
        sequence: row.try_get("sequence")?,
        at: time(row.try_get("recorded_at")?),
        author: row.try_get("author_label")?,
        action: row.try_get("action")?,
        summary: row.try_get("summary")?,
    };
    let before: Option<String> = row.try_get("role_before")?;
    let before = before.as_deref().map(serde_json::from_str).transpose()?;
    Ok(Version { number, made: Some(made), before, role: row.json("role_after")?, is_current: false })
}

/// The SQL that selects one role's versions. It joins the log, so a version disappears if its entry is
/// deleted.
macro_rules! select_versions {
    ($columns:literal, $ending:literal) => {
        concat!(
            "SELECT ",
            $columns,
            " FROM role_versions JOIN audit
                 ON audit.sequence = role_versions.sequence AND audit.organization_id = role_versions.organization_id
             WHERE role_versions.organization_id = $1 AND role_id = $2 ",
            $ending
        )
    };
}

/// One role's history, for a reader who may see the role.
struct History<'a> {
    store: &'a Store,
    organization: i64,
    role: &'a Role,
    /// How many versions have no row: 1 for a built-in role, whose first version is the catalog's, and
    /// otherwise 0.
    unstored: usize,
    total: usize,
}

impl<'a> History<'a> {
    async fn open(store: &'a Store, reader: &Authority<'a>, api_id: &str) -> Result<Self> {
        let (organization, role) = (reader.organization.id().0, reader.role(api_id)?);
        let count = sqlx::query(select_versions!("COUNT(*) AS count", ""))
            .bind(organization)
            .bind(role.id.to_string());
        let stored = count.fetch_one(store.pool()).await?.unsigned("count")? as usize;
        let unstored = usize::from(role.is_builtin());
        Ok(Self { store, organization, role, unstored, total: stored + unstored })
    }

    /// The versions numbered from `after + 1` to `last`, oldest first.
    async fn between(&self, after: usize, last: usize) -> Result<Vec<Version>> {
        let skipped = after.saturating_sub(self.unstored);
        let rows = sqlx::query(select_versions!(
            "audit.sequence, recorded_at, author_label, action, summary, role_before, role_after",
            "ORDER BY audit.sequence LIMIT $3 OFFSET $4"
        ));
        let rows = rows
            .bind(self.organization)
            .bind(self.role.id.to_string())
            .bind((last - after) as i64)
            .bind(skipped as i64);
        let rows = rows.fetch_all(self.store.pool()).await?;
        let numbered = (skipped + self.unstored + 1..).zip(&rows).map(|(number, row)| version(number, row));
        let mut versions: Vec<Version> = numbered.collect::<Result<_>>()?;
        if after < self.unstored {
            let default: Option<Arc<RoleRecord>> = versions.first().and_then(|first| first.before.clone());
            let role = default.unwrap_or_else(|| self.role.record.clone());
            versions.insert(0, Version { number: 1, made: None, before: None, role, is_current: false });
        }
        versions.truncate(last - after);
        for version in &mut versions {
            version.is_current = version.number == self.total && version.role.gives_same_as(self.role);
        }
        Ok(versions)
    }
}

impl Audit<'_> {
    /// A page of a role's versions, newest first.
    pub async fn role_history(
        self,
        reader: &Authority<'_>,
        api_id: &str,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Version>> {
        let history = History::open(self.store, reader, api_id).await?;
        let last = history.total.saturating_sub(page.saturating_sub(1).saturating_mul(per_page));
        let mut versions = history.between(last.saturating_sub(per_page), last).await?;
        versions.reverse();
        Ok(Paged::new(versions, page, per_page, history.total))
    }

    /// One version of a role. Versions are numbered from 1.
    pub async fn role_version(self, reader: &Authority<'_>, api_id: &str, number: usize) -> Result<Version> {
        let history = History::open(self.store, reader, api_id).await?;
        let found = match number {
            number if (1..=history.total).contains(&number) => {
                history.between(number - 1, number).await?.pop()
            }
            _ => None,
        };
        Ok(found.ok_or_else(|| Refusal::no_such(Noun::Version))?)
    }

    /// Builds the command that restores a version of a role. It refuses nothing itself, so that committing
    /// the command is refused, and audited, like any other edit.
    pub async fn restore_command(
        self,
        writer: &Authority<'_>,
        api_id: &str,
        number: usize,
        extent: RestoreScope,
        seen: ExpectedVersion,
    ) -> Result<Command> {
        let version = match self.role_version(writer, api_id, number).await {
            Err(Error::Refused(_)) => None,
            version => Some(Box::new(version?)),
        };
        Ok(Command::RestoreRole { api_id: api_id.into(), seen, version, extent })
    }
}
