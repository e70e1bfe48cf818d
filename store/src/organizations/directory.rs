//! Finding things across organizations.

use std::collections::BTreeSet;
use std::sync::Arc;

use domain::catalog::ResourceType;
use domain::group::GroupId;
use domain::legacy::MigrationStatus;
use domain::listing::{Paged, Search};
use domain::migration::Due;
use domain::organization::Settings;
use domain::resource::Resource;
use domain::text::{clean, fold};
use domain::user::UserId;
use domain::{Authority, Organization, OrganizationId, Refusal};
use sqlx::any::AnyArguments;
use sqlx::query::Query;
use sqlx::{Any, Row};

use crate::db::{containing, offset, searchable};
use crate::snapshots::rows::{self, Columns, SETTINGS_COLUMNS};
use crate::{Author, Result, Store};

/// What a [`Filter`] comes to, with the parameters that [`Store::matching`] binds.
const MATCHING: &str = "FROM organizations
     WHERE (name_key LIKE $1 ESCAPE '!' OR alias LIKE $1 ESCAPE '!')
         AND ($2 = '' OR migration_status = $2) AND ($3 = 0 OR id = $3)
         AND ($4 = '' OR (ends_at > $5 AND ends_at <= $6))";

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Name,
    Deadline,
    Status,
}

#[derive(Debug, Clone, Default)]
pub struct Filter<'a> {
    /// Part of a name or alias.
    pub search: &'a str,
    pub status: Option<MigrationStatus>,
    pub due: Option<Due>,
    pub order: Order,
    pub descending: bool,
}

#[derive(Debug, Clone)]
pub enum Selection<'a> {
    These(BTreeSet<OrganizationId>),
    Matching(Filter<'a>),
}

/// How many organizations there are of each status and deadline.
#[derive(Debug, Clone, Default)]
pub struct Census(Vec<(MigrationStatus, Option<Due>, usize)>);

impl Census {
    /// With no `due`, whatever their deadline.
    pub fn count(&self, status: MigrationStatus, due: Option<Due>) -> usize {
        self.0.iter().find(|counted| (counted.0, counted.1) == (status, due)).map_or(0, |counted| counted.2)
    }
}

#[derive(Debug, Clone)]
pub struct Listed {
    pub settings: Settings,
    pub users: u64,
}

/// A record of another organization than the reader's.
#[derive(Debug, Clone)]
pub struct Foreign {
    pub organization: Arc<Organization>,
    pub resource: Arc<Resource>,
}

impl Store {
    /// What a reader with System reach may see in the other organizations; for anyone else, nothing.
    /// With `id`, only the records that have it.
    pub async fn resources_elsewhere(
        &self,
        reader: &Authority<'_>,
        kind: &ResourceType,
        id: Option<&str>,
        search: &Search,
    ) -> Result<Vec<Foreign>> {
        if !reader.reads_elsewhere(kind) {
            return Ok(Vec::new());
        }
        let others = sqlx::query_scalar(
            "SELECT id FROM organizations WHERE catalog = $1 AND id <> $2 AND EXISTS (
                 SELECT 1 FROM resources
                 WHERE organization_id = organizations.id AND resource_type = $3 AND ($4 IS NULL OR resources.id = $4))
             ORDER BY name_key, id",
        );
        let others = others
            .bind(&reader.organization.settings().catalog)
            .bind(reader.organization.id().0)
            .bind(&kind.name)
            .bind(id.map(searchable));
        let mut found = Vec::new();
        for other in others.fetch_all(self.pool()).await? {
            let organization = self.organization(OrganizationId(other)).await?;
            let readable = reader.resources_in(&organization, kind, search).into_iter();
            let wanted = readable.filter(|resource| id.is_none_or(|id| *resource.key.id == *id));
            found.extend(
                wanted.map(|resource| Foreign {
                    organization: organization.clone(),
                    resource: resource.clone(),
                }),
            );
        }
        Ok(found)
    }

    /// The organizations that `reader` may know of: all of them for the vendor, and otherwise their own.
    pub async fn organizations(
        &self,
        reader: Author,
        filter: &Filter<'_>,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Listed>> {
        self.end_due_migrations().await?;
        let direction = if filter.descending { "DESC" } else { "ASC" };
        let order = match filter.order {
            Order::Name => "name_key",
            Order::Deadline => "ends_at IS NULL, ends_at",
            Order::Status => "migration_status",
        };
        let matching = |sql: String| self.matching(sql, reader, filter);
        let total = matching(format!("SELECT COUNT(*) AS count {MATCHING}"))
            .fetch_one(self.pool())
            .await?
            .unsigned("count")?;
        let users = "(SELECT COUNT(*) FROM users WHERE organization_id = organizations.id) AS user_count";
        let listing = matching(format!(
            "SELECT {SETTINGS_COLUMNS}, {users} {MATCHING}
             ORDER BY {order} {direction}, name_key, id LIMIT $7 OFFSET $8"
        ));
        let found = listing.bind(per_page as i64).bind(offset(page, per_page)).fetch_all(self.pool()).await?;
        let listed = found
            .iter()
            .map(|row| Ok(Listed { settings: rows::settings(row)?, users: row.unsigned("user_count")? }));
        Ok(Paged::new(listed.collect::<Result<_>>()?, page, per_page, total as usize))
    }

    /// `sql` is spliced together from constants alone, [`MATCHING`] among them.
    fn matching(
        &self,
        sql: String,
        reader: Author,
        filter: &Filter<'_>,
    ) -> Query<'static, Any, AnyArguments> {
        let (after, until) = filter.due.map_or((0, 0), |due| due.seconds(self.now()));
        sqlx::query(sqlx::AssertSqlSafe(sql))
            .bind(containing(&fold(clean(filter.search).trim())))
            .bind(filter.status.map_or("", MigrationStatus::name))
            .bind(reader.user().map_or(0, |(own, _)| own.0))
            .bind(filter.due.map_or("", Due::name))
            .bind(after)
            .bind(until)
    }

    pub async fn census(&self, reader: Author) -> Result<Census> {
        reader.require_vendor()?;
        self.end_due_migrations().await?;
        let mut census = Census::default();
        for due in Due::ALL.map(Some).into_iter().chain([None]) {
            let sql =
                format!("SELECT migration_status, COUNT(*) AS count {MATCHING} GROUP BY migration_status");
            let counting = self.matching(sql, reader, &Filter { due, ..Filter::default() });
            for row in counting.fetch_all(self.pool()).await? {
                let (status, count): (String, _) = (row.try_get("migration_status")?, row.unsigned("count")?);
                census.0.extend(MigrationStatus::named(&status).map(|status| (status, due, count as usize)));
            }
        }
        Ok(census)
    }

    /// By name. Refuses an id that is unknown, and a selection that comes to nothing.
    pub async fn selected(&self, reader: Author, selection: &Selection<'_>) -> Result<Vec<Settings>> {
        reader.require_vendor()?;
        self.end_due_migrations().await?;
        let (filter, ids) = match selection {
            Selection::These(ids) => (&Filter::default(), Some(ids)),
            Selection::Matching(filter) => (filter, None),
        };
        let listing = self.matching(
            format!("SELECT {SETTINGS_COLUMNS} {MATCHING} ORDER BY name_key, id"),
            reader,
            filter,
        );
        let (mut selected, mut unknown) = (Vec::new(), ids.cloned().unwrap_or_default());
        for row in listing.fetch_all(self.pool()).await? {
            if ids.is_none() || unknown.remove(&OrganizationId(row.try_get("id")?)) {
                selected.push(rows::settings(&row)?);
            }
        }
        match unknown.first() {
            Some(id) => {
                Err(Refusal::invalid("org_ids", format!("There is no organization with the id {id}.")).into())
            }
            None if selected.is_empty() => Err(Refusal::invalid("", "No organization is selected.").into()),
            None => Ok(selected),
        }
    }

    pub async fn organization_id(&self, alias: &str) -> Result<Option<OrganizationId>> {
        let alias = searchable(&alias.trim().to_ascii_lowercase());
        let found = sqlx::query_scalar("SELECT id FROM organizations WHERE alias = $1").bind(alias);
        Ok(found.fetch_optional(self.pool()).await?.map(OrganizationId))
    }

    pub async fn organization_of_user(&self, user: UserId) -> Result<OrganizationId> {
        let found =
            sqlx::query_scalar("SELECT organization_id FROM users WHERE id = $1").bind(user.to_string());
        Ok(OrganizationId(
            found.fetch_optional(self.pool()).await?.ok_or_else(|| Refusal::not_found("user"))?,
        ))
    }

    pub async fn organization_of_group(&self, group: GroupId) -> Result<OrganizationId> {
        let found = sqlx::query_scalar("SELECT organization_id FROM groups WHERE id = $1").bind(group.0);
        Ok(OrganizationId(
            found.fetch_optional(self.pool()).await?.ok_or_else(|| Refusal::not_found("group"))?,
        ))
    }

    /// Unlike users and groups, resources of two organizations can have the same id.
    pub async fn organization_of_resource(&self, kind: &str, id: &str) -> Result<OrganizationId> {
        let found =
            sqlx::query("SELECT organization_id FROM resources WHERE resource_type = $1 AND id = $2 LIMIT 2");
        match &found.bind(searchable(kind)).bind(searchable(id)).fetch_all(self.pool()).await?[..] {
            [] => Err(Refusal::not_found(kind).into()),
            [only] => Ok(OrganizationId(only.try_get("organization_id")?)),
            _ => {
                Err(Refusal::invalid("org_id", "Several organizations have this id. Say which one is meant.")
                    .into())
            }
        }
    }
}
