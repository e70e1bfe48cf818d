//! The audit log of an organization, and that of the staff.

use std::num::NonZeroUsize;

use axum::body::Body;
use axum::http::Method;
use axum::response::{IntoResponse, Response};
use domain::audit::Described;
use domain::catalog::Operation;
use serde::Serialize;
use store::audit::{Entry, Filter, Format, Log};
use utoipa::ToSchema;

use super::{list, listed};
use crate::api::call::Call;
use crate::api::endpoint::{Endpoint, NoBody};
use crate::api::error::ApiResult;

const FEED_SIZE: usize = 100;
const LARGEST_FEED: usize = 1_000;

macro_rules! filters_and {
    ($($name:literal),*) => { &["person", "object", "kind", "outcome", "from", "to", $($name),*] };
}

pub fn endpoints() -> Vec<Endpoint> {
    let of_organization =
        of_log::<false>("/v2/org/{org_id}/audit", "An organization's audit log, newest first");
    let of_staff = of_log::<true>("/v2/audit", "The audit entries of no organization, newest first (staff)");
    of_organization.into_iter().chain(of_staff).collect()
}

fn of_log<const STAFF: bool>(root: &str, summary: &'static str) -> [Endpoint; 4] {
    const FILES: &[&str] = &["text/csv", "application/x-ndjson"];
    let below = |segment: &str| format!("{root}/{segment}");
    [
        Endpoint::new(Method::GET, root, summary, search::<STAFF>).query(filters_and!("page", "per_page")),
        Endpoint::new(
            Method::GET,
            &below("{sequence}"),
            "Read an entry, with all its changes",
            read::<STAFF>,
        ),
        Endpoint::new(Method::GET, &below("feed"), "The entries after a cursor, oldest first", feed::<STAFF>)
            .query(filters_and!("cursor", "limit")),
        Endpoint::download::<AuditEntry, _>(
            &below("export"),
            "The log as a file, oldest first",
            FILES,
            export::<STAFF>,
        )
        .query(filters_and!("format")),
    ]
}

#[derive(Debug, Serialize, ToSchema)]
struct AuditEntry {
    /// Rises with each entry. Those of other logs leave gaps.
    sequence: i64,
    at: String,
    /// The same whatever they are called. It can be given as `person`.
    author_id: String,
    author: String,
    action: String,
    /// What it is mainly about. It can be given as `object`.
    subject: String,
    summary: String,
    refused: bool,
    hash: String,
    /// Before and after, in words. In the list it is null for a large entry: read that one by itself.
    changes: Option<Vec<AuditChange>>,
    /// The same changes as they are stored, with ids and the catalog's names.
    #[schema(value_type = Option<Vec<Object>>)]
    records: Option<Vec<domain::change::Change>>,
}

#[derive(Debug, Serialize, ToSchema)]
struct AuditChange {
    object: String,
    noun: String,
    name: String,
    /// created, changed or deleted.
    verb: &'static str,
    differences: Vec<Difference>,
}

/// Either one value, before and after, or a list, with what was added and removed.
#[derive(Debug, Serialize, ToSchema)]
#[schema(as = DifferenceInWords)]
pub(super) struct Difference {
    label: String,
    before: Option<String>,
    after: Option<String>,
    added: Vec<String>,
    removed: Vec<String>,
}

pub(super) fn differences(found: Vec<domain::audit::Difference>) -> Vec<Difference> {
    let show = |domain::audit::Difference { label, before, after, added, removed }| Difference {
        label,
        before,
        after,
        added,
        removed,
    };
    found.into_iter().map(show).collect()
}

list!(AuditList { entries: AuditEntry });

#[derive(Debug, Serialize, ToSchema)]
struct AuditFeed {
    entries: Vec<AuditEntry>,
    /// To send next time, also when there were no entries.
    cursor: i64,
    /// Whether more are waiting. A page of large entries can be shorter than the limit.
    has_more: bool,
}

fn show(entry: Entry) -> AuditEntry {
    let change = |Described { object, noun, name, verb, differences: found, .. }| AuditChange {
        object,
        noun,
        name,
        verb: verb.name(),
        differences: differences(found),
    };
    AuditEntry {
        sequence: entry.sequence,
        at: entry.at.to_string(),
        author_id: entry.author,
        author: entry.author_label,
        action: entry.action,
        subject: entry.subject,
        summary: entry.summary,
        refused: entry.refused,
        hash: entry.hash,
        changes: entry.changes.map(|changes| changes.into_iter().map(change).collect()),
        records: entry.records,
    }
}

async fn log(call: &Call, of_staff: bool) -> ApiResult<Log> {
    if of_staff {
        return Ok(Log::of_staff(call.author)?);
    }
    Ok(Log::of(&call.tenant(None).await?.reader(Operation::ReadAudit, "audit log")?)?)
}

async fn filtered(call: &Call, of_staff: bool) -> ApiResult<(Log, Filter)> {
    let log = log(call, of_staff).await?;
    let filter = Filter::parse(&log, |name| call.text(name))?;
    Ok((log, filter))
}

async fn search<const STAFF: bool>(call: Call, _: NoBody) -> ApiResult<AuditList> {
    let ((log, filter), (page, per_page)) = (filtered(&call, STAFF).await?, call.page()?);
    Ok(listed(call.store().audit_entries(&log, &filter, page, per_page).await?, show).into())
}

async fn read<const STAFF: bool>(call: Call, _: NoBody) -> ApiResult<AuditEntry> {
    let log = log(&call, STAFF).await?;
    Ok(show(call.store().audit_entry(&log, call.id("sequence", "entry")?).await?))
}

async fn feed<const STAFF: bool>(call: Call, _: NoBody) -> ApiResult<AuditFeed> {
    let (log, filter) = filtered(&call, STAFF).await?;
    let limit = call.parsed("limit")?.map_or(FEED_SIZE, NonZeroUsize::get).min(LARGEST_FEED);
    let feed = call.store().audit_feed(&log, &filter, call.parsed("cursor")?.unwrap_or(0), limit).await?;
    Ok(AuditFeed {
        entries: feed.entries.into_iter().map(show).collect(),
        cursor: feed.cursor,
        has_more: feed.has_more,
    })
}

async fn export<const STAFF: bool>(call: Call) -> ApiResult<Response> {
    let (log, filter) = filtered(&call, STAFF).await?;
    let format: Format = call.text("format").parse()?;
    let headers = format.headers(&log, call.store().now());
    Ok((headers, Body::from_stream(call.store().export_audit(log, filter, format).await?)).into_response())
}
