//! Finding things across organizations.

use std::sync::Arc;

use domain::catalog::ResourceType;
use domain::group::GroupId;
use domain::legacy::MigrationStatus;
use domain::listing::{Paged, Search};
use domain::organization::Settings;
use domain::resource::Resource;
use domain::text::fold;
use domain::user::UserId;
use domain::{Authority, Organization, OrganizationId, Refusal};
use sqlx::Row;

use crate::database::{containing, offset, searchable};
use crate::rows::{self, Columns};
use crate::{Author, Result, Store};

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
    pub order: Order,
    pub descending: bool,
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
        const MATCHING: &str = "FROM organizations
             WHERE (name_key LIKE $1 ESCAPE '!' OR alias LIKE $1 ESCAPE '!')
                 AND ($2 = '' OR migration_status = $2) AND ($3 = 0 OR id = $3)";
        self.end_due_migrations().await?;
        let direction = if filter.descending { "DESC" } else { "ASC" };
        let order = match filter.order {
            Order::Name => "name_key",
            Order::Deadline => "ends_at IS NULL, ends_at",
            Order::Status => "migration_status",
        };
        // Only the constants above are spliced in.
        let matching = |sql: String| {
            sqlx::query(sqlx::AssertSqlSafe(sql))
                .bind(containing(&fold(filter.search.trim())))
                .bind(filter.status.map_or("", MigrationStatus::name))
                .bind(reader.user().map_or(0, |(own, _)| own.0))
        };
        let total = matching(format!("SELECT COUNT(*) AS count {MATCHING}"))
            .fetch_one(self.pool())
            .await?
            .unsigned("count")?;
        let users = "(SELECT COUNT(*) FROM users WHERE organization_id = organizations.id) AS user_count";
        let listing = matching(format!(
            "SELECT *, {users} {MATCHING} ORDER BY {order} {direction}, name_key, id LIMIT $4 OFFSET $5"
        ));
        let found = listing.bind(per_page as i64).bind(offset(page, per_page)).fetch_all(self.pool()).await?;
        let listed = found
            .iter()
            .map(|row| Ok(Listed { settings: rows::settings(row)?, users: row.unsigned("user_count")? }));
        Ok(Paged::new(listed.collect::<Result<_>>()?, page, per_page, total as usize))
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
