//! A program written against the first release still compiles.
//!
//! This file names every public path of that release, and calls every public method with its released
//! signature. None of it runs: it only has to compile.
#![allow(dead_code, deprecated, unused_imports)]

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::Arc;

use domain::catalog::ResourceType;
use domain::catalog::file::CatalogFile;
use domain::command::{Seen, SettingsEdit, UserEdit};
use domain::group::GroupId;
use domain::history::{Extent, Version};
use domain::import::{Import, ImportPreview};
use domain::listing::{Paged, Search};
use domain::migration::{Action, Report, Step};
use domain::organization::Settings;
use domain::organization::file::OrganizationFile;
use domain::plan::Plan;
use domain::user::UserId;
use domain::{Authority, Catalog, Command, Organization, OrganizationId, Refusal, Timestamp};
use futures_util::stream::BoxStream;
use rolewright_store::audit::{Anchor, Entry, Feed, Filter, Flaw, Format, KINDS, Log, Verdict};
use rolewright_store::batches::{Batch, BatchId, Item};
use rolewright_store::directory::{Census, Foreign, Listed, Order, Selection};
use rolewright_store::keys::{Bearer, Key, KeyKind};
use rolewright_store::links::{Issued, Link, Purpose};
use rolewright_store::sessions::{IDLE_SECONDS, LIFETIME_SECONDS};
use rolewright_store::staff::Member;
use rolewright_store::upgrade::{Acceptance, Outcome, Source, Upgrade};
use rolewright_store::{
    Account, Author, CatalogEntry, CatalogOrigin, Clock, Committed, DEFAULT_CATALOG, Divergence, Error,
    KeyId, Proof, Result, StaffId, Store, back_up, batches, copy_to_postgres, directory,
    require_installation,
};
use tower_sessions::Session;

fn methods_of_other_types(log: &Log) {
    let _ = (Account::organization, Author::user, Author::actor_in, Author::require_vendor);
    let _ = (
        Log::of,
        Log::of_staff,
        Log::organization,
        Format::headers,
        Filter::PARAMETERS,
        Filter::parse(log, |_| ""),
    );
    let _ = (batches::Outcome::ALL, batches::Outcome::name, batches::Outcome::named);
    let _ =
        (Batch::count, Batch::total, Batch::is_finished, Census::count, Divergence::sentence, Issued::path);
    let _ = (KeyKind::name, KeyKind::organization, KeyKind::user, Key::is_expired, Bearer::author);
    let _ = (KeyId(1), StaffId(1), BatchId(1), Flaw::Altered(1), Anchor { sequence: 1, hash: String::new() });
}

fn session_store(store: Store) -> impl tower_sessions::SessionStore {
    store
}

async fn verify_audit(store: &Store, anchors: &[Anchor]) -> Result<Verdict> {
    store.verify_audit(anchors).await
}

async fn export_audit(
    store: &Store,
    log: Log,
    filter: Filter,
    format: Format,
) -> Result<BoxStream<'static, Result<Vec<u8>>>> {
    store.export_audit(log, filter, format).await
}

async fn audit_log(
    store: &Store,
    reader: &Authority<'_>,
    page: usize,
    per_page: usize,
) -> Result<Paged<Entry>> {
    store.audit_log(reader, page, per_page).await
}

async fn staff_audit_log(
    store: &Store,
    reader: Author,
    page: usize,
    per_page: usize,
) -> Result<Paged<Entry>> {
    store.staff_audit_log(reader, page, per_page).await
}

async fn audit_entries(
    store: &Store,
    log: &Log,
    filter: &Filter,
    page: usize,
    per_page: usize,
) -> Result<Paged<Entry>> {
    store.audit_entries(log, filter, page, per_page).await
}

async fn audit_entry(store: &Store, log: &Log, sequence: i64) -> Result<Entry> {
    store.audit_entry(log, sequence).await
}

async fn audit_feed(store: &Store, log: &Log, filter: &Filter, cursor: i64, most: usize) -> Result<Feed> {
    store.audit_feed(log, filter, cursor, most).await
}

async fn refuse(
    store: &Store,
    author: Author,
    action: &'static str,
    about: Option<Account>,
    refusal: Refusal,
) -> Error {
    store.refuse(author, action, about, refusal).await
}

async fn admit_vendor(store: &Store, author: Author, action: &'static str) -> Result<()> {
    store.admit_vendor(author, action).await
}

async fn admit_to(store: &Store, author: Author, organization: OrganizationId) -> Result<()> {
    store.admit_to(author, organization).await
}

async fn admit_key(store: &Store, bearer: Bearer) -> Result<Author> {
    store.admit_key(bearer).await
}

async fn batch(store: &Store, reader: Author, id: BatchId) -> Result<Batch> {
    store.batch(reader, id).await
}

async fn batches(store: &Store, reader: Author, page: usize, per_page: usize) -> Result<Paged<Batch>> {
    store.batches(reader, page, per_page).await
}

async fn batch_items(
    store: &Store,
    batch: &Batch,
    outcome: Option<batches::Outcome>,
    page: usize,
    per_page: usize,
) -> Result<Paged<Item>> {
    store.batch_items(batch, outcome, page, per_page).await
}

async fn start_batch(
    store: &Store,
    author: Author,
    action: Action,
    selection: &Selection<'_>,
) -> Result<Batch> {
    store.start_batch(author, action, selection).await
}

async fn stop_batch(store: &Store, author: Author, id: BatchId) -> Result<Batch> {
    store.stop_batch(author, id).await
}

async fn organization(store: &Store, id: OrganizationId) -> Result<Arc<Organization>> {
    store.organization(id).await
}

async fn organization_by_alias(store: &Store, alias: &str) -> Result<Arc<Organization>> {
    store.organization_by_alias(alias).await
}

async fn other_organization(
    store: &Store,
    home: &Organization,
    alias: Option<&str>,
    kind: &ResourceType,
) -> Result<Option<Arc<Organization>>> {
    store.other_organization(home, alias, kind).await
}

fn organizations_in_memory(store: &Store) -> usize {
    store.organizations_in_memory()
}

async fn catalog(store: &Store, name: &str) -> Result<Arc<Catalog>> {
    store.catalog(name).await
}

async fn catalogs(store: &Store) -> Result<Vec<CatalogEntry>> {
    store.catalogs().await
}

async fn catalog_file(store: &Store, name: &str) -> Result<CatalogFile> {
    store.catalog_file(name).await
}

async fn commit(
    store: &Store,
    organization: OrganizationId,
    author: Author,
    command: &Command,
) -> Result<Committed> {
    store.commit(organization, author, command).await
}

async fn preview(
    store: &Store,
    organization: OrganizationId,
    author: Author,
    command: &Command,
) -> Result<Plan> {
    store.preview(organization, author, command).await
}

fn preview_on(store: &Store, organization: &Organization, author: Author, command: &Command) -> Result<Plan> {
    store.preview_on(organization, author, command)
}

async fn apply(
    store: &Store,
    author: Author,
    file: OrganizationFile,
    prune: bool,
    dry_run: bool,
) -> Result<Committed> {
    store.apply(author, file, prune, dry_run).await
}

async fn resources_elsewhere(
    store: &Store,
    reader: &Authority<'_>,
    kind: &ResourceType,
    id: Option<&str>,
    search: &Search,
) -> Result<Vec<Foreign>> {
    store.resources_elsewhere(reader, kind, id, search).await
}

async fn organizations(
    store: &Store,
    reader: Author,
    filter: &directory::Filter<'_>,
    page: usize,
    per_page: usize,
) -> Result<Paged<Listed>> {
    store.organizations(reader, filter, page, per_page).await
}

async fn census(store: &Store, reader: Author) -> Result<Census> {
    store.census(reader).await
}

async fn selected(store: &Store, reader: Author, selection: &Selection<'_>) -> Result<Vec<Settings>> {
    store.selected(reader, selection).await
}

async fn organization_id(store: &Store, alias: &str) -> Result<Option<OrganizationId>> {
    store.organization_id(alias).await
}

async fn organization_of_user(store: &Store, user: UserId) -> Result<OrganizationId> {
    store.organization_of_user(user).await
}

async fn organization_of_group(store: &Store, group: GroupId) -> Result<OrganizationId> {
    store.organization_of_group(group).await
}

async fn organization_of_resource(store: &Store, kind: &str, id: &str) -> Result<OrganizationId> {
    store.organization_of_resource(kind, id).await
}

async fn follow(store: &Store) -> Result<()> {
    store.follow().await
}

async fn ensure_recent(store: &Store) -> Result<()> {
    store.ensure_recent().await
}

async fn recent_organization(store: &Store, id: OrganizationId) -> Result<Arc<Organization>> {
    store.recent_organization(id).await
}

async fn recent_organization_by_alias(store: &Store, alias: &str) -> Result<Arc<Organization>> {
    store.recent_organization_by_alias(alias).await
}

async fn role_history(
    store: &Store,
    reader: &Authority<'_>,
    api_id: &str,
    page: usize,
    per_page: usize,
) -> Result<Paged<Version>> {
    store.role_history(reader, api_id, page, per_page).await
}

async fn role_version(store: &Store, reader: &Authority<'_>, api_id: &str, number: usize) -> Result<Version> {
    store.role_version(reader, api_id, number).await
}

async fn restoration(
    store: &Store,
    writer: &Authority<'_>,
    api_id: &str,
    number: usize,
    extent: Extent,
    seen: Seen,
) -> Result<Command> {
    store.restoration(writer, api_id, number, extent, seen).await
}

async fn preview_import(
    store: &Store,
    organization: Arc<Organization>,
    author: Author,
    import: Import,
) -> Result<ImportPreview> {
    store.preview_import(organization, author, import).await
}

async fn bearer(store: &Store, token: &str) -> Result<Option<Bearer>> {
    store.bearer(token).await
}

async fn create_key(
    store: &Store,
    author: Author,
    kind: KeyKind,
    name: &str,
    expires_at: Option<Timestamp>,
) -> Result<(Key, String)> {
    store.create_key(author, kind, name, expires_at).await
}

async fn keys(store: &Store, reader: &Authority<'_>) -> Result<Vec<Key>> {
    store.keys(reader).await
}

async fn all_keys(store: &Store, reader: Author) -> Result<Vec<Key>> {
    store.all_keys(reader).await
}

async fn revoke_key(store: &Store, author: Author, id: KeyId) -> Result<Key> {
    store.revoke_key(author, id).await
}

async fn open(url: &str) -> Result<Store> {
    Store::open(url).await
}

async fn open_with_clock(url: &str, clock: Clock) -> Result<Store> {
    Store::open_with_clock(url, clock).await
}

fn now(store: &Store) -> Timestamp {
    store.now()
}

async fn close(store: &Store) {
    store.close().await
}

async fn found(
    store: &Store,
    author: Author,
    catalog: &str,
    settings: SettingsEdit,
    first_admin: Option<UserEdit>,
) -> Result<(Committed, Option<Issued>)> {
    store.found(author, catalog, settings, first_admin).await
}

async fn invite(
    store: &Store,
    organization: OrganizationId,
    author: Author,
    edit: UserEdit,
) -> Result<(Committed, Issued)> {
    store.invite(organization, author, edit).await
}

async fn issue_link(
    store: &Store,
    organization: OrganizationId,
    author: Author,
    user: UserId,
    purpose: Purpose,
) -> Result<Issued> {
    store.issue_link(organization, author, user, purpose).await
}

async fn link(store: &Store, token: &str) -> Result<Link> {
    store.link(token).await
}

async fn redeem(store: &Store, link: &Link, password: Option<&str>) -> Result<Account> {
    store.redeem(link, password).await
}

async fn affected_by_switch(
    store: &Store,
    reader: Author,
    shown: &[Settings],
) -> Result<BTreeMap<OrganizationId, usize>> {
    store.affected_by_switch(reader, shown).await
}

async fn migration_report(
    store: &Store,
    reader: Author,
    organization: &Arc<Organization>,
    step: Step,
) -> Result<Report> {
    store.migration_report(reader, organization, step).await
}

async fn sign_in(store: &Store, session: &Session, account: Account) -> Result<()> {
    store.sign_in(session, account).await
}

async fn signed_in(store: &Store, session: &Session) -> Result<Option<Account>> {
    store.signed_in(session).await
}

async fn divergence(store: &Store, name: &str) -> Result<Option<Divergence>> {
    store.divergence(name).await
}

async fn divergent_catalogs(store: &Store) -> Result<Vec<(&'static str, Divergence)>> {
    store.divergent_catalogs().await
}

async fn adopt_harmless_catalogs(store: &Store) -> Result<Vec<String>> {
    store.adopt_harmless_catalogs().await
}

async fn accounts_matching(
    store: &Store,
    email: &str,
    password: &str,
    address: Option<IpAddr>,
) -> Result<Vec<Proof>> {
    store.accounts_matching(email, password, address).await
}

async fn sign_in_with(store: &Store, session: &Session, proof: &Proof) -> Result<()> {
    store.sign_in_with(session, proof).await
}

async fn commit_with_password(
    store: &Store,
    organization: OrganizationId,
    author: Author,
    command: &Command,
    password: &str,
) -> Result<Committed> {
    store.commit_with_password(organization, author, command, password).await
}

async fn change_password(store: &Store, account: Account, current: &str, new: &str) -> Result<()> {
    store.change_password(account, current, new).await
}

async fn staff_member(store: &Store, id: StaffId) -> Result<Member> {
    store.staff_member(id).await
}

async fn staff(store: &Store, reader: Author) -> Result<Vec<Member>> {
    store.staff(reader).await
}

async fn first_staff_link(store: &Store) -> Result<Option<Issued>> {
    store.first_staff_link().await
}

async fn create_first_staff(
    store: &Store,
    link: &Link,
    email: &str,
    name: &str,
    password: &str,
) -> Result<Account> {
    store.create_first_staff(link, email, name, password).await
}

async fn invite_staff(store: &Store, author: Author, email: &str, name: &str) -> Result<(Member, Issued)> {
    store.invite_staff(author, email, name).await
}

async fn issue_staff_link(store: &Store, author: Author, id: StaffId) -> Result<Issued> {
    store.issue_staff_link(author, id).await
}

async fn set_staff_disabled(store: &Store, author: Author, id: StaffId, disabled: bool) -> Result<Member> {
    store.set_staff_disabled(author, id, disabled).await
}

async fn load_catalog(store: &Store, author: Author, file: &CatalogFile) -> Result<bool> {
    store.load_catalog(author, file).await
}

async fn preview_catalog(store: &Store, reader: Author, source: Source<'_>) -> Result<Upgrade> {
    store.preview_catalog(reader, source).await
}

async fn upgrade_catalog(
    store: &Store,
    author: Author,
    source: Source<'_>,
    acceptance: &Acceptance,
) -> Result<(Upgrade, Outcome)> {
    store.upgrade_catalog(author, source, acceptance).await
}

async fn end_due_migrations(store: &Store) -> Result<()> {
    store.end_due_migrations().await
}

async fn tidy_up(store: &Store) -> Result<()> {
    store.tidy_up().await
}
