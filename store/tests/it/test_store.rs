//! A database of its own, a clock, and the organization Acme. "ana" is ana@example.com.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use domain::command::UserEdit;
use domain::user::UserId;
use domain::{Command, Organization, OrganizationId, RefusalKind, Timestamp};
use rolewright_store::{Account, Author, Committed, Error, Result, Store};
use sqlx::Connection;

pub const ACME: OrganizationId = OrganizationId(1);
pub const CLI: Author = Author::CommandLine;
pub const DAY: i64 = 24 * 60 * 60;
const PEOPLE: &str = r#"
    catalog = "local-presence"
    roles = [{ api_id = "poster", name = "Poster", permissions = ["posts"] }, { api_id = "group_manager", permissions = [] }]
    groups = [{ name = "Équipe" }, { name = "South" }]
    users = [
      { email = "ana@example.com", role = "ORG_ADMIN" }, { email = "ben@example.com", role = "ORG_ADMIN" },
      { email = "cy@example.com", groups = ["South"], custom_role = "poster", sidebar_pages = ["posts"] },
    ]
    resources = [{ type = "business", id = "shop", owners = ["cy@example.com"], fields = { city = "Nîmes" } }]
    [legacy]"#;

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
        let site = Self { store: open(&url, clock.clone()).await, url, clock, _folder: folder };
        site.found("acme").await;
        site
    }

    pub async fn found(&self, alias: &str) -> Arc<Organization> {
        let file = toml::from_str(&format!("alias = '{alias}'{PEOPLE}")).unwrap();
        self.store.apply(CLI, file, false, false).await.unwrap().organization
    }

    /// A second server, or this one after a restart.
    pub async fn another(&self) -> Store {
        open(&self.url, self.clock.clone()).await
    }

    pub fn wait(&self, seconds: i64) {
        self.clock.fetch_add(seconds, Ordering::SeqCst);
    }

    pub async fn acme(&self) -> Arc<Organization> {
        self.store.organization(ACME).await.unwrap()
    }

    pub async fn person(&self, name: &str) -> (UserId, Author) {
        let id = self.acme().await.user_by_email(&format!("{name}@example.com")).unwrap().id;
        (id, Author::Account(Account::User(ACME, id)))
    }

    pub async fn commit(&self, author: Author, command: Command) -> Result<Committed> {
        self.store.commit(ACME, author, &command).await
    }

    /// Acme's actions, newest first; a refused one ends in "!".
    pub async fn audit(&self) -> Vec<String> {
        let acme = self.acme().await;
        let reader = domain::Authority::new(&acme, domain::Actor::Vendor, self.store.now()).unwrap();
        let entries = self.store.audit_log(&reader, 1, 100).await.unwrap().items;
        entries.into_iter().map(|entry| entry.action + if entry.refused { "!" } else { "" }).collect()
    }
}

pub fn disable(id: UserId, disabled: bool) -> Command {
    Command::UpdateUser { id, seen: None, edit: UserEdit { disabled: Some(disabled), ..UserEdit::default() } }
}

pub fn make(id: UserId, role: &str) -> Command {
    Command::UpdateUser {
        id,
        seen: None,
        edit: UserEdit { base_role: Some(role.into()), ..UserEdit::default() },
    }
}

pub fn refusal<T>(result: Result<T>) -> Option<RefusalKind> {
    if let Err(Error::Refused(refusal)) = result { Some(refusal.kind) } else { None }
}
