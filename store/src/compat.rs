//! The paths and methods of the first release, for programs that were written against it.
//!
//! Nothing in this workspace uses them. `tests/it/compat.rs` fails to compile if one is removed.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::Arc;

pub use domain::authority::keys::KeyId;
use domain::command::{ExpectedVersion, SettingsEdit, UserEdit};
use domain::files::organization::OrganizationFile;
use domain::files::users_csv::Import;
use domain::legacy_migration::{Action, Report, Step};
use domain::model::catalog::ResourceType;
use domain::model::catalog::file::CatalogFile;
use domain::model::group::GroupId;
use domain::model::role_version::{RestoreScope, Version};
use domain::model::settings::Settings;
use domain::model::user::UserId;
use domain::plan::Plan;
use domain::preview::ImportPreview;
use domain::support::paging::{Paged, Search};
use domain::{Authority, Catalog, Command, Organization, OrganizationId, Refusal, Timestamp};
use futures_util::stream::BoxStream;
use tower_sessions::Session;

use self::audit::Anchor;
use self::batches::{Batch, BatchId, Item};
use self::directory::{Census, Foreign, Listed, Selection};
use self::keys::{Bearer, Key, KeyKind};
use self::links::{Issued, Link, Purpose};
use self::staff::Member;
use self::upgrade::{Acceptance, Outcome, Source, Upgrade};
use crate::audit::{Entry, Feed, Filter, Format, Log, Verdict};
pub use crate::catalogs::{CatalogEntry, CatalogOrigin, DEFAULT_CATALOG, Divergence, upgrade};
pub use crate::commit::Committed;
pub use crate::db::{back_up, copy_to_postgres, require_installation};
pub use crate::identity::sign_in::VerifiedPassword as Proof;
pub use crate::identity::{links, sessions, staff};
pub use crate::jobs::batches;
use crate::{Account, Author, Error, Result, StaffId, Store};

pub mod directory {
    pub use crate::organizations::directory::{Filter, Listed, MigrationCounts as Census, Order, Selection};
    pub use crate::organizations::lookup::Foreign;
}

pub mod keys {
    pub use domain::authority::keys::{Key, KeyKind};

    pub use crate::identity::api_keys::AuthenticatedKey as Bearer;
}

/// Old names in the module `audit`, which re-exports them.
pub(crate) mod audit {
    pub use crate::audit::{ChainError as Flaw, Checkpoint as Anchor};
}

#[doc(hidden)]
impl Store {
    #[deprecated = "use `snapshots().organizations_in_memory`"]
    pub fn organizations_in_memory(&self) -> usize {
        self.snapshots().organizations_in_memory()
    }

    #[deprecated = "use `snapshots().poll_changes`"]
    pub async fn follow(&self) -> Result<()> {
        self.snapshots().poll_changes().await
    }

    #[deprecated = "use `snapshots().ensure_recent`"]
    pub async fn ensure_recent(&self) -> Result<()> {
        self.snapshots().ensure_recent().await
    }

    #[deprecated = "use `audit().verify`"]
    pub async fn verify_audit(&self, anchors: &[Anchor]) -> Result<Verdict> {
        self.audit().verify(anchors).await
    }

    #[deprecated = "use `audit().export`"]
    pub async fn export_audit(
        &self,
        log: Log,
        filter: Filter,
        format: Format,
    ) -> Result<BoxStream<'static, Result<Vec<u8>>>> {
        self.audit().export(log, filter, format).await
    }

    #[deprecated = "use `audit().entries`"]
    pub async fn audit_log(
        &self,
        reader: &Authority<'_>,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Entry>> {
        self.audit().entries(&Log::of(reader)?, &Filter::default(), page, per_page).await
    }

    #[deprecated = "use `audit().entries`"]
    pub async fn staff_audit_log(
        &self,
        reader: Author,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Entry>> {
        self.audit().entries(&Log::of_staff(reader)?, &Filter::default(), page, per_page).await
    }

    #[deprecated = "use `audit().entries`"]
    pub async fn audit_entries(
        &self,
        log: &Log,
        filter: &Filter,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Entry>> {
        self.audit().entries(log, filter, page, per_page).await
    }

    #[deprecated = "use `audit().entry`"]
    pub async fn audit_entry(&self, log: &Log, sequence: i64) -> Result<Entry> {
        self.audit().entry(log, sequence).await
    }

    #[deprecated = "use `audit().feed`"]
    pub async fn audit_feed(&self, log: &Log, filter: &Filter, cursor: i64, most: usize) -> Result<Feed> {
        self.audit().feed(log, filter, cursor, most).await
    }

    #[deprecated = "use `audit().record_refusal`"]
    pub async fn refuse(
        &self,
        author: Author,
        action: &'static str,
        about: Option<Account>,
        refusal: Refusal,
    ) -> Error {
        self.audit().record_refusal(author, action.into(), about, refusal).await
    }

    #[deprecated = "use `audit().authorize_vendor`"]
    pub async fn admit_vendor(&self, author: Author, action: &'static str) -> Result<()> {
        self.audit().authorize_vendor(author, action.into()).await
    }

    #[deprecated = "use `audit().authorize_organization`"]
    pub async fn admit_to(&self, author: Author, organization: OrganizationId) -> Result<()> {
        self.audit().authorize_organization(author, organization).await
    }

    #[deprecated = "use `audit().role_history`"]
    pub async fn role_history(
        &self,
        reader: &Authority<'_>,
        api_id: &str,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Version>> {
        self.audit().role_history(reader, api_id, page, per_page).await
    }

    #[deprecated = "use `audit().role_version`"]
    pub async fn role_version(&self, reader: &Authority<'_>, api_id: &str, number: usize) -> Result<Version> {
        self.audit().role_version(reader, api_id, number).await
    }

    #[deprecated = "use `audit().restore_command`"]
    pub async fn restoration(
        &self,
        writer: &Authority<'_>,
        api_id: &str,
        number: usize,
        extent: RestoreScope,
        seen: ExpectedVersion,
    ) -> Result<Command> {
        self.audit().restore_command(writer, api_id, number, extent, seen).await
    }

    #[deprecated = "use `previews().plan`"]
    pub fn preview_on(&self, organization: &Organization, author: Author, command: &Command) -> Result<Plan> {
        self.previews().plan(organization, author, command)
    }

    #[deprecated = "use `previews().import`"]
    pub async fn preview_import(
        &self,
        organization: Arc<Organization>,
        author: Author,
        import: Import,
    ) -> Result<ImportPreview> {
        self.previews().import(organization, author, import).await
    }

    #[deprecated = "use `previews().affected_by_switch`"]
    pub async fn affected_by_switch(
        &self,
        reader: Author,
        shown: &[Settings],
    ) -> Result<BTreeMap<OrganizationId, usize>> {
        self.previews().affected_by_switch(reader, shown).await
    }

    #[deprecated = "use `previews().migration_report`"]
    pub async fn migration_report(
        &self,
        reader: Author,
        organization: &Arc<Organization>,
        step: Step,
    ) -> Result<Report> {
        self.previews().migration_report(reader, organization, step).await
    }

    #[deprecated = "use `identity().authorize_key`"]
    pub async fn admit_key(&self, bearer: Bearer) -> Result<Author> {
        self.identity().authorize_key(bearer).await
    }

    #[deprecated = "use `identity().authenticate_key`"]
    pub async fn bearer(&self, token: &str) -> Result<Option<Bearer>> {
        self.identity().authenticate_key(token).await
    }

    #[deprecated = "use `identity().create_key`"]
    pub async fn create_key(
        &self,
        author: Author,
        kind: KeyKind,
        name: &str,
        expires_at: Option<Timestamp>,
    ) -> Result<(Key, String)> {
        self.identity().create_key(author, kind, name, expires_at).await
    }

    #[deprecated = "use `identity().keys`"]
    pub async fn keys(&self, reader: &Authority<'_>) -> Result<Vec<Key>> {
        self.identity().keys(reader).await
    }

    #[deprecated = "use `identity().all_keys`"]
    pub async fn all_keys(&self, reader: Author) -> Result<Vec<Key>> {
        self.identity().all_keys(reader).await
    }

    #[deprecated = "use `identity().revoke_key`"]
    pub async fn revoke_key(&self, author: Author, id: KeyId) -> Result<Key> {
        Ok(self.identity().revoke_key(author, id).await?.0)
    }

    #[deprecated = "use `identity().invite`"]
    pub async fn invite(
        &self,
        organization: OrganizationId,
        author: Author,
        edit: UserEdit,
    ) -> Result<(Committed, Issued)> {
        self.identity().invite(organization, author, edit).await
    }

    #[deprecated = "use `identity().issue_link`"]
    pub async fn issue_link(
        &self,
        organization: OrganizationId,
        author: Author,
        user: UserId,
        purpose: Purpose,
    ) -> Result<Issued> {
        self.identity().issue_link(organization, author, user, purpose).await
    }

    #[deprecated = "use `identity().link`"]
    pub async fn link(&self, token: &str) -> Result<Link> {
        self.identity().link(token).await
    }

    #[deprecated = "use `identity().redeem_link`"]
    pub async fn redeem(&self, link: &Link, password: Option<&str>) -> Result<Account> {
        self.identity().redeem_link(link, password).await
    }

    #[deprecated = "use `identity().sign_in`"]
    pub async fn sign_in(&self, session: &Session, account: Account) -> Result<()> {
        self.identity().sign_in(session, account).await
    }

    #[deprecated = "use `identity().signed_in`"]
    pub async fn signed_in(&self, session: &Session) -> Result<Option<Account>> {
        self.identity().signed_in(session).await
    }

    #[deprecated = "use `identity().verify_password`"]
    pub async fn accounts_matching(
        &self,
        email: &str,
        password: &str,
        address: Option<IpAddr>,
    ) -> Result<Vec<Proof>> {
        self.identity().verify_password(email, password, address).await
    }

    #[deprecated = "use `identity().sign_in_with_password`"]
    pub async fn sign_in_with(&self, session: &Session, proof: &Proof) -> Result<()> {
        self.identity().sign_in_with_password(session, proof).await
    }

    #[deprecated = "use `identity().commit_with_password`"]
    pub async fn commit_with_password(
        &self,
        organization: OrganizationId,
        author: Author,
        command: &Command,
        password: &str,
    ) -> Result<Committed> {
        self.identity().commit_with_password(organization, author, command, password).await
    }

    #[deprecated = "use `identity().change_password`"]
    pub async fn change_password(&self, account: Account, current: &str, new: &str) -> Result<()> {
        self.identity().change_password(Author::Account(account), account, current, new).await
    }

    #[deprecated = "use `identity().staff_member`"]
    pub async fn staff_member(&self, id: StaffId) -> Result<Member> {
        self.identity().staff_member(id).await
    }

    #[deprecated = "use `identity().staff`"]
    pub async fn staff(&self, reader: Author) -> Result<Vec<Member>> {
        self.identity().staff(reader).await
    }

    #[deprecated = "use `identity().first_staff_link`"]
    pub async fn first_staff_link(&self) -> Result<Option<Issued>> {
        self.identity().first_staff_link().await
    }

    #[deprecated = "use `identity().create_first_staff`"]
    pub async fn create_first_staff(
        &self,
        link: &Link,
        email: &str,
        name: &str,
        password: &str,
    ) -> Result<Account> {
        self.identity().create_first_staff(link, email, name, password).await
    }

    #[deprecated = "use `identity().invite_staff`"]
    pub async fn invite_staff(&self, author: Author, email: &str, name: &str) -> Result<(Member, Issued)> {
        self.identity().invite_staff(author, email, name).await
    }

    #[deprecated = "use `identity().issue_staff_link`"]
    pub async fn issue_staff_link(&self, author: Author, id: StaffId) -> Result<Issued> {
        self.identity().issue_staff_link(author, id).await
    }

    #[deprecated = "use `identity().set_staff_disabled`"]
    pub async fn set_staff_disabled(&self, author: Author, id: StaffId, disabled: bool) -> Result<Member> {
        self.identity().set_staff_disabled(author, id, disabled).await
    }

    #[deprecated = "use `catalog_registry().get`"]
    pub async fn catalog(&self, name: &str) -> Result<Arc<Catalog>> {
        self.catalog_registry().get(name).await
    }

    #[deprecated = "use `catalog_registry().list`"]
    pub async fn catalogs(&self) -> Result<Vec<CatalogEntry>> {
        self.catalog_registry().list().await
    }

    #[deprecated = "use `catalog_registry().file`"]
    pub async fn catalog_file(&self, name: &str) -> Result<CatalogFile> {
        self.catalog_registry().file(name).await
    }

    #[deprecated = "use `catalog_registry().divergence`"]
    pub async fn divergence(&self, name: &str) -> Result<Option<Divergence>> {
        self.catalog_registry().divergence(name).await
    }

    #[deprecated = "use `catalog_registry().divergent`"]
    pub async fn divergent_catalogs(&self) -> Result<Vec<(&'static str, Divergence)>> {
        self.catalog_registry().divergent().await
    }

    #[deprecated = "use `catalog_registry().adopt_harmless_upgrades`"]
    pub async fn adopt_harmless_catalogs(&self) -> Result<Vec<String>> {
        self.catalog_registry().adopt_harmless_upgrades().await
    }

    #[deprecated = "use `catalog_registry().upgrade`"]
    pub async fn load_catalog(&self, author: Author, file: &CatalogFile) -> Result<bool> {
        let (source, acceptance) = (Source::File(file), Acceptance::default());
        match self.catalog_registry().upgrade(author, source, &acceptance).await?.1 {
            Outcome::Unchanged => Ok(false),
            Outcome::Loaded => Ok(true),
            Outcome::Refused(refusal) => Err(refusal.into()),
        }
    }

    #[deprecated = "use `catalog_registry().preview_upgrade`"]
    pub async fn preview_catalog(&self, reader: Author, source: Source<'_>) -> Result<Upgrade> {
        self.catalog_registry().preview_upgrade(reader, source).await
    }

    #[deprecated = "use `catalog_registry().upgrade`"]
    pub async fn upgrade_catalog(
        &self,
        author: Author,
        source: Source<'_>,
        acceptance: &Acceptance,
    ) -> Result<(Upgrade, Outcome)> {
        self.catalog_registry().upgrade(author, source, acceptance).await
    }

    #[deprecated = "use `directory().organization_by_alias`"]
    pub async fn organization_by_alias(&self, alias: &str) -> Result<Arc<Organization>> {
        self.directory().organization_by_alias(alias).await
    }

    #[deprecated = "use `directory().other_organization`"]
    pub async fn other_organization(
        &self,
        home: &Organization,
        alias: Option<&str>,
        kind: &ResourceType,
    ) -> Result<Option<Arc<Organization>>> {
        self.directory().other_organization(home, alias, kind).await
    }

    #[deprecated = "use `directory().apply_file`"]
    pub async fn apply(
        &self,
        author: Author,
        file: OrganizationFile,
        prune: bool,
        dry_run: bool,
    ) -> Result<Committed> {
        self.directory().apply_file(author, file, prune, dry_run).await
    }

    #[deprecated = "use `directory().resources_elsewhere`"]
    pub async fn resources_elsewhere(
        &self,
        reader: &Authority<'_>,
        kind: &ResourceType,
        id: Option<&str>,
        search: &Search,
    ) -> Result<Vec<Foreign>> {
        self.directory().resources_elsewhere(reader, kind, id, search).await
    }

    #[deprecated = "use `directory().list`"]
    pub async fn organizations(
        &self,
        reader: Author,
        filter: &directory::Filter<'_>,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Listed>> {
        self.directory().list(reader, filter, page, per_page).await
    }

    #[deprecated = "use `directory().migration_counts`"]
    pub async fn census(&self, reader: Author) -> Result<Census> {
        self.directory().migration_counts(reader).await
    }

    #[deprecated = "use `directory().selected`"]
    pub async fn selected(&self, reader: Author, selection: &Selection<'_>) -> Result<Vec<Settings>> {
        self.directory().selected(reader, selection).await
    }

    #[deprecated = "use `directory().organization_id`"]
    pub async fn organization_id(&self, alias: &str) -> Result<Option<OrganizationId>> {
        self.directory().organization_id(alias).await
    }

    #[deprecated = "use `directory().organization_of_user`"]
    pub async fn organization_of_user(&self, user: UserId) -> Result<OrganizationId> {
        self.directory().organization_of_user(user).await
    }

    #[deprecated = "use `directory().organization_of_group`"]
    pub async fn organization_of_group(&self, group: GroupId) -> Result<OrganizationId> {
        self.directory().organization_of_group(group).await
    }

    #[deprecated = "use `directory().organization_of_resource`"]
    pub async fn organization_of_resource(&self, kind: &str, id: &str) -> Result<OrganizationId> {
        self.directory().organization_of_resource(kind, id).await
    }

    #[deprecated = "use `directory().recent_organization_by_alias`"]
    pub async fn recent_organization_by_alias(&self, alias: &str) -> Result<Arc<Organization>> {
        self.directory().recent_organization_by_alias(alias).await
    }

    #[deprecated = "use `directory().create_organization`"]
    pub async fn found(
        &self,
        author: Author,
        catalog: &str,
        settings: SettingsEdit,
        first_admin: Option<UserEdit>,
    ) -> Result<(Committed, Option<Issued>)> {
        self.directory().create_organization(author, catalog, settings, first_admin).await
    }

    #[deprecated = "use `directory().end_due_migrations`"]
    pub async fn end_due_migrations(&self) -> Result<()> {
        self.directory().end_due_migrations().await
    }

    #[deprecated = "use `jobs().batch`"]
    pub async fn batch(&self, reader: Author, id: BatchId) -> Result<Batch> {
        self.jobs().batch(reader, id).await
    }

    #[deprecated = "use `jobs().batches`"]
    pub async fn batches(&self, reader: Author, page: usize, per_page: usize) -> Result<Paged<Batch>> {
        self.jobs().batches(reader, page, per_page).await
    }

    #[deprecated = "use `jobs().batch_items`"]
    pub async fn batch_items(
        &self,
        batch: &Batch,
        outcome: Option<batches::Outcome>,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Item>> {
        self.jobs().batch_items(batch, outcome, page, per_page).await
    }

    #[deprecated = "use `jobs().start_batch`"]
    pub async fn start_batch(
        &self,
        author: Author,
        action: Action,
        selection: &Selection<'_>,
    ) -> Result<Batch> {
        self.jobs().start_batch(author, action, selection).await
    }

    #[deprecated = "use `jobs().stop_batch`"]
    pub async fn stop_batch(&self, author: Author, id: BatchId) -> Result<Batch> {
        self.jobs().stop_batch(author, id).await
    }

    #[deprecated = "use `jobs().run_housekeeping`"]
    pub async fn tidy_up(&self) -> Result<()> {
        self.jobs().run_housekeeping().await
    }
}
