//! [`TestApp`], an in-process server with a database of its own, and the callers that tests send requests as.

pub mod contract;

use std::sync::Arc;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{HeaderMap, Request};
use domain::Organization;
use domain::authority::keys::KeyKind;
use domain::model::catalog::file::CatalogFile;
use rolewright::router;
use serde_json::Value;
use sqlx::{AnyConnection, Connection};
use store::catalogs::upgrade::{Acceptance, Outcome, Source};
use store::identity::links::Purpose;
use store::{Author, Store};
use tempfile::TempDir;
use tower::ServiceExt;

pub const PASSWORD: &str = "correct horse battery";

/// Makes two tests of each `async fn(TestApp)`: one on SQLite and one on Postgres.
macro_rules! on_both_engines {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[tokio::test]
            async fn sqlite() {
                super::$test($crate::harness::TestApp::new().await).await;
            }

            #[tokio::test]
            #[ignore = "needs Postgres: run make test"]
            async fn postgres() {
                super::$test($crate::harness::TestApp::on_postgres().await).await;
            }
        }
    )*};
}
pub(crate) use on_both_engines;

async fn connect(database: &str) -> AnyConnection {
    sqlx::any::install_default_drivers();
    AnyConnection::connect(database).await.unwrap()
}

/// The router and its store, on a temporary database.
pub struct TestApp {
    pub store: Store,
    pub router: Router,
    pub database: String,
    _folder: TempDir,
}

impl TestApp {
    /// An app on an empty SQLite database.
    pub async fn with(settings: router::Settings) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let database = format!("sqlite:{}/test.db", folder.path().display());
        Self::on(database, folder, settings).await
    }

    async fn on(database: String, folder: TempDir, settings: router::Settings) -> Self {
        let store = Store::open(&database).await.unwrap();
        Self { router: router::build(store.clone(), settings), store, database, _folder: folder }
    }

    /// An app with two organizations: `lumiere` on custom roles, and `norvik` on the legacy system.
    pub async fn new() -> Self {
        Self::with(router::Settings::default()).await.with_demo().await
    }

    /// As [`Self::new`], in a new database on the server that `ROLEWRIGHT_TEST_POSTGRES` names.
    pub async fn on_postgres() -> Self {
        let server =
            std::env::var("ROLEWRIGHT_TEST_POSTGRES").expect("ROLEWRIGHT_TEST_POSTGRES names a server");
        let name = format!("test_{:x}", getrandom::u64().unwrap());
        let create = sqlx::raw_sql(sqlx::AssertSqlSafe(format!("CREATE DATABASE {name}")));
        create.execute(&mut connect(&format!("{server}/postgres")).await).await.unwrap();
        let folder = tempfile::tempdir().unwrap();
        Self::on(format!("{server}/{name}"), folder, router::Settings::default()).await.with_demo().await
    }

    async fn with_demo(self) -> Self {
        self.apply(include_str!("../../demo/lumiere.toml")).await;
        self.apply(include_str!("../../demo/norvik.toml")).await;
        self
    }

    pub async fn load_catalog(&self, file: &CatalogFile) {
        let (registry, acceptance) = (self.store.catalog_registry(), Acceptance::default());
        let (_, outcome) =
            registry.upgrade(Author::CommandLine, Source::File(file), &acceptance).await.unwrap();
        assert!(!matches!(outcome, Outcome::Refused(_)), "{outcome:?}");
    }

    pub async fn apply(&self, file: &str) {
        self.store
            .directory()
            .apply_file(Author::CommandLine, toml::from_str(file).unwrap(), false, false)
            .await
            .unwrap();
    }

    pub async fn organization(&self, alias: &str) -> Arc<Organization> {
        self.store.directory().organization_by_alias(alias).await.unwrap()
    }

    pub fn anonymous(&self) -> Caller {
        Caller { router: self.router.clone(), headers: Vec::new() }
    }

    pub async fn key(&self, kind: KeyKind) -> Caller {
        let (_, token) =
            self.store.identity().create_key(Author::CommandLine, kind, "Test", None).await.unwrap();
        self.anonymous().with("authorization", &format!("Bearer {token}"))
    }

    pub async fn key_of(&self, alias: &str, user: &str) -> Caller {
        let organization = self.organization(alias).await;
        self.key(KeyKind::User(organization.id(), organization.user_named(user).unwrap().id)).await
    }

    pub async fn link_for(&self, alias: &str, user: &str, purpose: Purpose) -> String {
        let organization = self.organization(alias).await;
        let user = organization.user_named(user).unwrap().id;
        self.store
            .identity()
            .issue_link(organization.id(), Author::CommandLine, user, purpose)
            .await
            .unwrap()
            .token
    }

    pub async fn set_password(&self, alias: &str, user: &str) {
        let link = self
            .store
            .identity()
            .link(&self.link_for(alias, user, Purpose::SetPassword).await)
            .await
            .unwrap();
        self.store.identity().redeem_link(&link, Some(PASSWORD)).await.unwrap();
    }

    /// A user who has both an API key and a browser session.
    pub async fn person(&self, alias: &str, user: &str) -> Caller {
        let arrival = self
            .anonymous()
            .get(&format!("/link/{}", self.link_for(alias, user, Purpose::SignIn).await))
            .await;
        self.key_of(alias, user).await.with("cookie", &arrival.cookie())
    }

    /// Creates the first staff account, and returns a caller with its session and a staff key.
    pub async fn staff_person(&self) -> Caller {
        let token = self.store.identity().first_staff_link().await.unwrap().unwrap().token;
        let form = format!(
            "token={token}&name=Sam&email=sam@example.com&password={PASSWORD}&password_again={PASSWORD}"
        );
        let arrival = self.anonymous().form("/actions/link/first-staff", &form).await;
        self.key(KeyKind::Staff).await.with("cookie", &arrival.cookie())
    }

    /// The actions of the audit entries that are not refusals, oldest first.
    pub async fn audited(&self) -> Vec<String> {
        let mut connection = connect(&self.database).await;
        sqlx::query_scalar("SELECT action FROM audit WHERE refused = 0 ORDER BY sequence")
            .fetch_all(&mut connection)
            .await
            .unwrap()
    }
}

/// Sends requests straight to the router, with a fixed set of headers.
#[derive(Clone)]
pub struct Caller {
    router: Router,
    headers: Vec<(&'static str, String)>,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub bytes: Vec<u8>,
}

impl Reply {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.bytes)
            .unwrap_or_else(|_| panic!("{} is not JSON: {}", self.status, self.text()))
    }

    /// Asserts a 200, and returns the JSON body.
    #[track_caller]
    pub fn ok(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.text());
        self.json()
    }

    /// Asserts the status, and that the error names `field`.
    #[track_caller]
    pub fn assert_refused(&self, status: u16, field: &str) {
        assert_eq!(self.status, status, "{}", self.text());
        let errors = &self.json()["errors"];
        let named = errors["json"][field].is_string()
            || errors["authorization"].as_str().is_some_and(|text| text.contains(field));
        assert!(named, "{field} is not named in {errors}");
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn cookie(&self) -> String {
        self.header("set-cookie").split(';').next().unwrap().to_owned()
    }
}

impl Caller {
    pub fn with(&self, name: &'static str, value: &str) -> Self {
        let mut caller = self.clone();
        caller.headers.push((name, value.to_owned()));
        caller
    }

    /// Sends a request. Panics if a reply of the API does not match the OpenAPI document.
    pub async fn send(&self, method: &str, path: &str, content_type: &str, body: impl Into<Body>) -> Reply {
        let request = Request::builder()
            .method(method)
            .uri(path)
            .header("host", "roles.test")
            .header("content-type", content_type);
        let request =
            self.headers.iter().fold(request, |request, (name, value)| request.header(*name, value));
        let (parts, body) =
            self.router.clone().oneshot(request.body(body.into()).unwrap()).await.unwrap().into_parts();
        let reply = Reply {
            status: parts.status.as_u16(),
            headers: parts.headers,
            bytes: to_bytes(body, usize::MAX).await.unwrap().into(),
        };
        contract::check(method, path, &reply);
        reply
    }

    pub async fn get(&self, path: &str) -> Reply {
        self.send("GET", path, "", "").await
    }

    pub async fn delete(&self, path: &str) -> Reply {
        self.send("DELETE", path, "", "").await
    }

    pub async fn post(&self, path: &str, body: Value) -> Reply {
        self.send("POST", path, "application/json", body.to_string()).await
    }

    pub async fn form(&self, path: &str, fields: &str) -> Reply {
        self.send("POST", path, "application/x-www-form-urlencoded", fields.replace(' ', "+")).await
    }
}
