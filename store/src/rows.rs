//! An organization's records as rows. Each query is written once, for both engines.

use std::sync::Arc;

use domain::change::{Change, Transition};
use domain::group::{Group, GroupId};
use domain::legacy::MigrationStatus;
use domain::organization::Settings;
use domain::resource::{Resource, ResourceKey};
use domain::role::{RoleId, RoleRecord};
use domain::text::fold;
use domain::user::{User, UserId};
use domain::{Organization, OrganizationId, Refusal};
use futures_util::TryStreamExt;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::to_string as json;
use sqlx::any::AnyRow;
use sqlx::{AnyConnection, Row};

use crate::database::time;
use crate::{Error, Result};

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Deleted {
    Role(RoleId),
    Group(GroupId),
    User(UserId),
    Resource(ResourceKey),
}

pub(crate) async fn write(
    connection: &mut AnyConnection,
    organization: OrganizationId,
    revision: u64,
    change: &Change,
) -> Result<()> {
    let id = organization.0;
    let deleted = match change {
        Change::Organization(Transition { after: Some(settings), .. }) => {
            return put_settings(connection, settings).await;
        }
        Change::Role(Transition { after: Some(role), .. }) => return put_role(connection, id, role).await,
        Change::Group(Transition { after: Some(group), .. }) => {
            return put_group(connection, id, group).await;
        }
        Change::User(Transition { after: Some(user), .. }) => return put_user(connection, id, user).await,
        Change::Resource(Transition { after: Some(resource), .. }) => {
            return put_resource(connection, id, resource).await;
        }
        Change::Role(Transition { before: Some(role), .. }) => Deleted::Role(role.id.clone()),
        Change::Group(Transition { before: Some(group), .. }) => Deleted::Group(group.id),
        Change::User(Transition { before: Some(user), .. }) => Deleted::User(user.id),
        Change::Resource(Transition { before: Some(resource), .. }) => {
            Deleted::Resource(resource.key.clone())
        }
        _ => return Ok(()),
    };
    let delete = |sql: &'static str| sqlx::query(sql).bind(id);
    let deletion = match &deleted {
        Deleted::Role(role) => {
            delete("DELETE FROM roles WHERE organization_id = $1 AND id = $2").bind(role.to_string())
        }
        Deleted::Group(group) => {
            delete("DELETE FROM groups WHERE organization_id = $1 AND id = $2").bind(group.0)
        }
        Deleted::User(user) => {
            delete("DELETE FROM users WHERE organization_id = $1 AND id = $2").bind(user.to_string())
        }
        Deleted::Resource(key) => {
            delete("DELETE FROM resources WHERE organization_id = $1 AND resource_type = $2 AND id = $3")
                .bind(&*key.kind)
                .bind(&*key.id)
        }
    };
    deletion.execute(&mut *connection).await?;
    sqlx::query("INSERT INTO deletions (organization_id, version, record) VALUES ($1, $2, $3)")
        .bind(id)
        .bind(revision as i64)
        .bind(json(&deleted)?)
        .execute(connection)
        .await?;
    Ok(())
}

async fn put_settings(connection: &mut AnyConnection, settings: &Settings) -> Result<()> {
    let written = sqlx::query(
        "INSERT INTO organizations (id, alias, name, name_key, catalog, features, is_system, legacy,
             migration_status, ends_at, created_at, version, revision)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $12)
         ON CONFLICT (id) DO UPDATE SET alias = $2, name = $3, name_key = $4, features = $6, is_system = $7,
             legacy = $8, migration_status = $9, ends_at = $10, version = $12",
    )
    .bind(settings.id.0)
    .bind(&settings.alias)
    .bind(&settings.name)
    .bind(fold(&settings.name))
    .bind(&settings.catalog)
    .bind(settings.features.as_ref().map(json).transpose()?)
    .bind(i64::from(settings.system))
    .bind(settings.legacy.as_ref().map(json).transpose()?)
    .bind(MigrationStatus::of(settings.legacy.as_ref()).name())
    .bind(settings.legacy.as_ref().map(|legacy| legacy.ends_at.as_second()))
    .bind(settings.created_at.as_second())
    .bind(settings.version as i64)
    .execute(connection)
    .await;
    match written {
        // The one rule that spans organizations, and so cannot be judged on a snapshot of one.
        Err(sqlx::Error::Database(error)) if error.is_unique_violation() => {
            Err(Refusal::conflict("alias", "Another organization already has this alias.").into())
        }
        other => Ok(other.map(drop)?),
    }
}

async fn put_role(connection: &mut AnyConnection, organization: i64, role: &RoleRecord) -> Result<()> {
    sqlx::query(
        "INSERT INTO roles (organization_id, id, api_id, name, description, resource_type, entries, is_generated, version)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
         ON CONFLICT (organization_id, id) DO UPDATE SET api_id = $3, name = $4, description = $5, entries = $7,
             is_generated = $8, version = $9",
    )
    .bind(organization)
    .bind(role.id.to_string())
    .bind(&role.api_id)
    .bind(&role.name)
    .bind(&role.description)
    .bind(&role.resource)
    .bind(json(&role.entries)?)
    .bind(i64::from(role.generated))
    .bind(role.version as i64)
    .execute(connection)
    .await?;
    Ok(())
}

async fn put_group(connection: &mut AnyConnection, organization: i64, group: &Group) -> Result<()> {
    sqlx::query(
        "INSERT INTO groups (organization_id, id, name, name_key, parent_id, roles, version)
         VALUES ($1, $2, $3, $4, $5, $6, $7)
         ON CONFLICT (id) DO UPDATE SET name = $3, name_key = $4, parent_id = $5, roles = $6, version = $7",
    )
    .bind(organization)
    .bind(group.id.0)
    .bind(&group.name)
    .bind(fold(&group.name))
    .bind(group.parent.map(|parent| parent.0))
    .bind(json(&group.roles)?)
    .bind(group.version as i64)
    .execute(connection)
    .await?;
    Ok(())
}

async fn put_user(connection: &mut AnyConnection, organization: i64, user: &User) -> Result<()> {
    sqlx::query(
        "INSERT INTO users (organization_id, id, email, email_key, first_name, last_name, external_id, base_role,
             custom_role, roles, group_ids, sidebar_pages, invited, disabled, version)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15)
         ON CONFLICT (id) DO UPDATE SET email = $3, email_key = $4, first_name = $5, last_name = $6,
             external_id = $7, base_role = $8, custom_role = $9, roles = $10, group_ids = $11,
             sidebar_pages = $12, invited = $13, disabled = $14, version = $15",
    )
    .bind(organization)
    .bind(user.id.to_string())
    .bind(&user.email)
    .bind(fold(&user.email))
    .bind(&user.first_name)
    .bind(&user.last_name)
    .bind(&user.external_id)
    .bind(&user.base_role)
    .bind(user.custom_role.as_ref().map(RoleId::to_string))
    .bind(json(&user.roles)?)
    .bind(json(&user.groups)?)
    .bind(user.sidebar_pages.as_ref().map(json).transpose()?)
    .bind(i64::from(user.invited))
    .bind(i64::from(user.disabled))
    .bind(user.version as i64)
    .execute(connection)
    .await?;
    Ok(())
}

async fn put_resource(connection: &mut AnyConnection, organization: i64, resource: &Resource) -> Result<()> {
    sqlx::query(
        "INSERT INTO resources (organization_id, resource_type, id, name, owner_ids, group_ids, tags, shares, fields, version)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
         ON CONFLICT (resource_type, id, organization_id) DO UPDATE SET name = $4, owner_ids = $5, group_ids = $6,
             tags = $7, shares = $8, fields = $9, version = $10",
    )
    .bind(organization)
    .bind(&*resource.key.kind)
    .bind(&*resource.key.id)
    .bind(&resource.name)
    .bind(json(&resource.owners)?)
    .bind(json(&resource.groups)?)
    .bind(json(&resource.tags)?)
    .bind(json(&resource.shares)?)
    .bind(json(&resource.fields)?)
    .bind(resource.version as i64)
    .execute(connection)
    .await?;
    Ok(())
}

/// Reads the columns that the `Any` driver has no type for.
pub(crate) trait Columns {
    fn flag(&self, column: &str) -> Result<bool>;
    fn unsigned(&self, column: &str) -> Result<u64>;
    /// NULL reads as JSON's `null`.
    fn json<T: DeserializeOwned>(&self, column: &str) -> Result<T>;
    fn parsed<T: std::str::FromStr>(&self, column: &str) -> Result<Option<T>>;
}

impl Columns for AnyRow {
    fn flag(&self, column: &str) -> Result<bool> {
        Ok(self.unsigned(column)? != 0)
    }

    fn unsigned(&self, column: &str) -> Result<u64> {
        Ok(self.try_get::<i64, _>(column)?.unsigned_abs())
    }

    fn json<T: DeserializeOwned>(&self, column: &str) -> Result<T> {
        Ok(serde_json::from_str(self.try_get::<Option<String>, _>(column)?.as_deref().unwrap_or("null"))?)
    }

    fn parsed<T: std::str::FromStr>(&self, column: &str) -> Result<Option<T>> {
        let text: Option<String> = self.try_get(column)?;
        text.map(|text| text.parse().map_err(|_| malformed(column))).transpose()
    }
}

pub(crate) fn malformed(column: &str) -> Error {
    Error::Unreadable(format!("the column {column} is malformed"))
}

pub(crate) fn settings(row: &AnyRow) -> Result<Settings> {
    Ok(Settings {
        id: OrganizationId(row.try_get("id")?),
        alias: row.try_get("alias")?,
        name: row.try_get("name")?,
        catalog: row.try_get("catalog")?,
        features: row.json("features")?,
        system: row.flag("is_system")?,
        legacy: row.json("legacy")?,
        created_at: time(row.try_get("created_at")?),
        version: row.unsigned("version")?,
    })
}

fn role(row: &AnyRow) -> Result<RoleRecord> {
    Ok(RoleRecord {
        id: row.parsed("id")?.ok_or_else(|| malformed("id"))?,
        api_id: row.try_get("api_id")?,
        name: row.try_get("name")?,
        description: row.try_get("description")?,
        resource: row.try_get("resource_type")?,
        entries: row.json("entries")?,
        generated: row.flag("is_generated")?,
        version: row.unsigned("version")?,
    })
}

fn group(row: &AnyRow) -> Result<Group> {
    Ok(Group {
        id: GroupId(row.try_get("id")?),
        name: row.try_get("name")?,
        parent: row.try_get::<Option<i64>, _>("parent_id")?.map(GroupId),
        roles: row.json("roles")?,
        version: row.unsigned("version")?,
    })
}

fn user(row: &AnyRow) -> Result<User> {
    Ok(User {
        id: row.parsed("id")?.ok_or_else(|| malformed("id"))?,
        email: row.try_get("email")?,
        first_name: row.try_get("first_name")?,
        last_name: row.try_get("last_name")?,
        external_id: row.try_get("external_id")?,
        base_role: row.try_get("base_role")?,
        custom_role: row.parsed("custom_role")?,
        roles: row.json("roles")?,
        groups: row.json("group_ids")?,
        sidebar_pages: row.json("sidebar_pages")?,
        invited: row.flag("invited")?,
        disabled: row.flag("disabled")?,
        version: row.unsigned("version")?,
    })
}

fn resource(row: &AnyRow) -> Result<Resource> {
    Ok(Resource {
        key: ResourceKey::new(&row.try_get::<String, _>("resource_type")?, &row.try_get::<String, _>("id")?),
        name: row.try_get("name")?,
        owners: row.json("owner_ids")?,
        groups: row.json("group_ids")?,
        tags: row.json("tags")?,
        shares: row.json("shares")?,
        fields: row.json("fields")?,
        version: row.unsigned("version")?,
    })
}

/// Applies everything written after the snapshot's revision. For a new snapshot, that is everything.
pub(crate) async fn catch_up(connection: &mut AnyConnection, organization: &mut Organization) -> Result<()> {
    let (id, since) = (organization.id().0, organization.revision as i64);
    let newer = |sql: &'static str| sqlx::query(sql).bind(id).bind(since);
    if since > 0 {
        let mut rows = newer("SELECT record FROM deletions WHERE organization_id = $1 AND version > $2")
            .fetch(&mut *connection);
        while let Some(row) = rows.try_next().await? {
            match row.json("record")? {
                Deleted::Role(id) => organization.remove_role(&id),
                Deleted::Group(id) => organization.remove_group(id),
                Deleted::User(id) => organization.remove_user(id),
                Deleted::Resource(key) => organization.remove_resource(&key),
            }
        }
    }
    type Put = fn(&mut Organization, &AnyRow) -> Result<()>;
    let tables: [(&'static str, Put); 4] = [
        ("SELECT * FROM roles WHERE organization_id = $1 AND version > $2", |into, row| {
            role(row).map(|role| into.put_role(Arc::new(role)))
        }),
        ("SELECT * FROM groups WHERE organization_id = $1 AND version > $2", |into, row| {
            group(row).map(|group| into.put_group(Arc::new(group)))
        }),
        ("SELECT * FROM users WHERE organization_id = $1 AND version > $2", |into, row| {
            user(row).map(|user| into.put_user(Arc::new(user)))
        }),
        ("SELECT * FROM resources WHERE organization_id = $1 AND version > $2", |into, row| {
            resource(row).map(|resource| into.put_resource(Arc::new(resource)))
        }),
    ];
    for (sql, put) in tables {
        let mut rows = newer(sql).fetch(&mut *connection);
        while let Some(row) = rows.try_next().await? {
            put(organization, &row)?;
        }
    }
    Ok(())
}
