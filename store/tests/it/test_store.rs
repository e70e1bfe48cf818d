//! The fixture: a store on a database of its own, with a fake clock and one organization, Acme.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use domain::command::UserEdit;
use domain::model::catalog::file::CatalogFile;
use domain::model::user::UserId;
use domain::{Command, Organization, OrganizationId, RefusalKind, Timestamp};
use rolewright_store::audit::{Filter, Log};
use rolewright_store::catalogs::upgrade::{Acceptance, Outcome, Source};
use rolewright_store::commit::Committed;
use rolewright_store::{Account, Author, Error, Result, Store};
use sqlx::Connection;

pub const ACME: OrganizationId = OrganizationId(1);
pub const CLI: Author = Author::CommandLine;
pub const DAY: i64 = 24 * 60 * 60;
/// Ana and Ben are administrators, and Cy is an ordinary user. The legacy system is still on.
const ORGANIZATION_FILE: &str = r#"
    catalog = "local-presence"
    roles = [{ api_id = "poster", name = "Poster", permissions = ["posts"] }, { api_id = "group_manager", permissions = [] }]
    groups = [{ name = "Équipe" }, { name = "South" }]
    users = [
      { email = "ana@example.com", role = "ORG_ADMIN" }, { email = "ben@example.com", role = "ORG_ADMIN" },
      { email = "cy@example.com", groups = ["South"], custom_role = "poster", sidebar_pages = ["posts"] },
    ]
    resources = [{ type = "business", id = "shop", owners = ["cy@example.com"], fields = { city = "Nîmes" } }]
    [legacy]"#;

/// A store, with the URL of its database and the clock that it reads.
pub struct TestStore {
    pub store: Store,
    pub url: String,
    clock: Arc<AtomicI64>,
    _folder: tempfile::TempDir,
}

async fn open(url: &str, clock: Arc<AtomicI64>) -> Store {
    let now = move || Timestamp::from_second(clock.load(Ordering::SeqCst)).unwrap();
    Store::open_with_clock(url, Arc::new(now)).await.unwrap()
}

/// Runs SQL behind the store's back.
pub async fn execute(url: &str, sql: &str) {
    sqlx::any::install_default_drivers();
    let mut connection = sqlx::AnyConnection::connect(url).await.unwrap();
    sqlx::raw_sql(sqlx::AssertSqlSafe(sql)).execute(&mut connection).await.unwrap();
}

impl TestStore {
    pub async fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self::on(format!("sqlite:{}/test.db", folder.path().display()), folder).await
    }

    pub async fn postgres() -> Self {
        let server =
            std::env::var("ROLEWRIGHT_TEST_POSTGRES").expect("ROLEWRIGHT_TEST_POSTGRES names a server");
        let name = format!("test_{:x}", getrandom::u64().unwrap());
        execute(&format!("{server}/postgres"), &format!("CREATE DATABASE {name}")).await;
        Self::on(format!("{server}/{name}"), tempfile::tempdir().unwrap()).await
    }

    async fn on(url: String, folder: tempfile::TempDir) -> Self {
        let clock = Arc::new(AtomicI64::new(1_900_000_000));
        let test = Self { store: open(&url, clock.clone()).await, url, clock, _folder: folder };
        test.create_organization("acme").await;
        test
    }

    /// Creates another organization like Acme.
    pub async fn create_organization(&self, alias: &str) -> Arc<Organization> {
        let file = toml::from_str(&format!("alias = '{alias}'{ORGANIZATION_FILE}")).unwrap();
        self.store.directory().apply_file(CLI, file, false, false).await.unwrap().organization
    }

    /// A second server, or this one after a restart.
    pub async fn another_server(&self) -> Store {
        open(&self.url, self.clock.clone()).await
    }

    pub fn advance_clock(&self, seconds: i64) {
        self.clock.fetch_add(seconds, Ordering::SeqCst);
    }

    pub async fn acme(&self) -> Arc<Organization> {
        self.store.organization(ACME).await.unwrap()
    }

    /// The id and author of a user of Acme: "ana" is ana@example.com.
    pub async fn user(&self, name: &str) -> (UserId, Author) {
        let id = self.acme().await.user_by_email(&format!("{name}@example.com")).unwrap().id;
        (id, Author::Account(Account::User(ACME, id)))
    }

    pub async fn commit(&self, author: Author, command: Command) -> Result<Committed> {
        self.store.commit(ACME, author, &command).await
    }

    /// Acme's actions, newest first; a refused one ends in "!".
    pub async fn audit_actions(&self) -> Vec<String> {
        let acme = self.acme().await;
        let reader = domain::Authority::new(&acme, domain::Actor::Vendor, self.store.now()).unwrap();
        let entries = self
            .store
            .audit()
            .entries(&Log::of(&reader).unwrap(), &Filter::default(), 1, 100)
            .await
            .unwrap()
            .items;
        entries.into_iter().map(|entry| entry.action + if entry.refused { "!" } else { "" }).collect()
    }
}

pub fn disable(id: UserId, disabled: bool) -> Command {
    Command::UpdateUser { id, seen: None, edit: UserEdit { disabled: Some(disabled), ..UserEdit::default() } }
}

pub fn set_base_role(id: UserId, role: &str) -> Command {
    Command::UpdateUser {
        id,
        seen: None,
        edit: UserEdit { base_role: Some(role.into()), ..UserEdit::default() },
    }
}

/// The kind of refusal, if `result` is one.
pub fn refusal<T>(result: Result<T>) -> Option<RefusalKind> {
    if let Err(Error::Refused(refusal)) = result { Some(refusal.kind) } else { None }
}

/// Loads a catalog with no consent to any harm. Returns whether it differed from the stored one.
pub async fn load_catalog(store: &Store, author: Author, file: &CatalogFile) -> Result<bool> {
    match store.catalog_registry().upgrade(author, Source::File(file), &Acceptance::default()).await?.1 {
        Outcome::Unchanged => Ok(false),
        Outcome::Loaded => Ok(true),
        Outcome::Refused(refusal) => Err(refusal.into()),
    }
}
