//! Who is asking, and where. Pages and server functions get at the store only through these handles.

use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr};
use std::ops::Deref;
use std::sync::Arc;

use axum::extract::{ConnectInfo, FromRequestParts, Path};
use axum::http::request::Parts;
use axum::http::{HeaderMap, Method, header};
use domain::user::{Status, User};
use domain::{Actor, Authority, Command, Organization, OrganizationId, Refusal, moment};
use leptos::prelude::use_context;
use store::links::Issued;
use store::{Account, Author, Committed, Store};
use tower_sessions::Session;

use crate::answer::{Failure, Secret};
use crate::flash::Flash;

#[derive(Debug, Clone)]
pub struct Console {
    pub store: Store,
    /// The scheme and host at which people reach the console, if that is not what they ask for.
    pub public_url: Option<Arc<str>>,
    /// The folder of the stylesheet and the bundle. Its name changes with their contents.
    pub assets: &'static str,
    pub has_bundle: bool,
    /// Offered on the sign-in page. Empty outside the demo.
    pub demo_accounts: &'static [DemoAccount],
}

#[derive(Debug, Clone, Copy)]
pub struct DemoAccount {
    pub who: &'static str,
    pub email: &'static str,
    pub password: &'static str,
}

/// The scheme and host to put in a link that goes back to the caller.
pub fn origin(public_url: Option<&str>, headers: &HeaderMap) -> String {
    let host = headers.get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or("localhost");
    public_url.map_or_else(|| format!("http://{host}"), str::to_owned)
}

/// A request, from anyone.
#[derive(Debug, Clone)]
pub struct Visit {
    pub console: Console,
    pub session: Session,
    pub address: Option<IpAddr>,
    pub origin: String,
    pub path: String,
    pub query: Vec<(String, String)>,
    pub is_get: bool,
    params: HashMap<String, String>,
    /// What the form that led to this page left for it.
    pub flash: Arc<Flash>,
}

impl FromRequestParts<Console> for Visit {
    type Rejection = axum::response::Response;

    async fn from_request_parts(parts: &mut Parts, console: &Console) -> Result<Self, Self::Rejection> {
        use axum::response::IntoResponse;
        let session =
            Session::from_request_parts(parts, console).await.map_err(IntoResponse::into_response)?;
        let query =
            form_urlencoded::parse(parts.uri.query().unwrap_or_default().as_bytes()).into_owned().collect();
        let mut visit = Self {
            console: console.clone(),
            session,
            address: parts.extensions.get::<ConnectInfo<SocketAddr>>().map(|peer| peer.ip().to_canonical()),
            origin: origin(console.public_url.as_deref(), &parts.headers),
            path: parts.uri.path().to_owned(),
            query,
            is_get: parts.method == Method::GET,
            // A segment that is not text names nothing, which is what a missing one does too.
            params: Path::from_request_parts(parts, console)
                .await
                .map(|Path(params)| params)
                .unwrap_or_default(),
            flash: Arc::default(),
        };
        // In an outage, each query would first wait for a connection.
        console.store.ensure_recent().await.map_err(|error| visit.fail(error.into()))?;
        if visit.is_get {
            visit.flash = Arc::new(
                Flash::take(&visit.session, &visit.path).await.map_err(|failure| visit.fail(failure))?,
            );
        }
        Ok(visit)
    }
}

impl Visit {
    /// The request that the running server function belongs to.
    pub fn current() -> Result<Self, Failure> {
        use_context().ok_or(Failure::Unavailable)
    }

    pub fn store(&self) -> &Store {
        &self.console.store
    }

    pub fn param(&self, name: &str) -> &str {
        self.params.get(name).map_or("", String::as_str)
    }

    pub fn query(&self, name: &str) -> &str {
        self.query.iter().find(|(key, _)| key == name).map_or("", |(_, value)| value)
    }

    /// This page's address, with some of its query changed. An empty value removes its key.
    pub fn url_with(&self, changes: &[(&str, &str)]) -> String {
        let kept = self.query.iter().map(|(key, value)| (key.as_str(), value.as_str()));
        let kept = kept.filter(|(key, _)| changes.iter().all(|(changed, _)| changed != key));
        let pairs = kept.chain(changes.iter().copied()).filter(|(_, value)| !value.is_empty());
        match form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish().as_str() {
            "" => self.path.clone(),
            query => format!("{}?{query}", self.path),
        }
    }

    pub fn link_for(&self, email: &str, link: &Issued) -> Secret {
        Secret {
            label: "One-time link".into(),
            value: format!("{}{}", self.origin, link.path()),
            advice: format!(
                "Send it to {email}, who can use it once to choose a password, until {}. It is not shown again.",
                moment::minute(link.expires_at)
            ),
        }
    }

    /// The account is looked at on every request, so that disabling it takes effect at once.
    pub async fn viewer(&self) -> Result<Viewer, Failure> {
        let (account, author) =
            self.store().signed_in_author(&self.session).await?.ok_or(Failure::SignedOut)?;
        let identity = match account {
            Account::Staff(id) => {
                let member = self.store().staff_member(id).await?;
                (member.status != Status::Disabled).then_some((member.name, member.email, None))
            }
            Account::User(organization, user) => {
                let organization = self.store().organization(organization).await?;
                let user = organization.user(user).filter(|user| !user.disabled).cloned();
                user.map(|user| (user.display_name(), user.email.clone(), Some(organization)))
            }
        };
        let Some((name, email, home)) = identity else {
            self.session.flush().await?;
            return Err(Failure::SignedOut);
        };
        Ok(Viewer { visit: self.clone(), account, author, name, email, home })
    }
}

/// A request from someone who is signed in.
#[derive(Debug, Clone)]
pub struct Viewer {
    visit: Visit,
    pub account: Account,
    author: Author,
    pub name: String,
    pub email: String,
    /// `None` for staff.
    pub home: Option<Arc<Organization>>,
}

impl Viewer {
    pub async fn current() -> Result<Self, Failure> {
        Visit::current()?.viewer().await
    }

    pub fn author(&self) -> Author {
        self.author
    }

    pub fn is_staff(&self) -> bool {
        self.home.is_none()
    }

    pub fn start_page(&self) -> String {
        self.home.as_ref().map_or("/staff".into(), |home| format!("/o/{}", home.settings().alias))
    }

    /// `None` for staff.
    pub fn at_home(&self) -> Option<Place> {
        let (organization, (_, user)) = self.home.clone().zip(self.author().user())?;
        Some(Place { viewer: self.clone(), organization, actor: Actor::User(user) })
    }

    pub async fn enter(&self, id: OrganizationId) -> Result<Place, Failure> {
        let actor = self.author().actor_in(id)?;
        match self.at_home() {
            Some(place) => Ok(place),
            None => {
                Ok(Place { viewer: self.clone(), organization: self.store().organization(id).await?, actor })
            }
        }
    }

    pub async fn enter_alias(&self, alias: &str) -> Result<Place, Failure> {
        let id = match &self.home {
            Some(home) => home.settings().alias.eq_ignore_ascii_case(alias).then(|| home.id()),
            None => self.store().organization_id(alias).await?,
        };
        self.enter(id.ok_or_else(|| Refusal::not_found("organization"))?).await
    }
}

impl Deref for Viewer {
    type Target = Visit;

    fn deref(&self) -> &Visit {
        &self.visit
    }
}

/// A viewer inside an organization that they may enter.
#[derive(Debug, Clone)]
pub struct Place {
    viewer: Viewer,
    pub organization: Arc<Organization>,
    actor: Actor,
}

impl Place {
    /// For a server function, whose form names the organization.
    pub async fn current(organization: OrganizationId) -> Result<Self, Failure> {
        let viewer = Viewer::current().await?;
        viewer.store().admit_to(viewer.author(), organization).await?;
        viewer.enter(organization).await
    }

    pub fn authority(&self) -> Result<Authority<'_>, Refusal> {
        Authority::new(&self.organization, self.actor, self.store().now())
    }

    /// `None` for staff.
    pub fn user(&self) -> Option<&Arc<User>> {
        self.organization.user(self.author().user()?.1)
    }

    pub async fn commit(&self, command: Command) -> Result<Committed, Failure> {
        Ok(self.store().commit(self.organization.id(), self.author(), &command).await?)
    }

    /// Whether a command would be allowed, so that a page can say why not before anyone tries.
    pub fn try_out(&self, command: &Command) -> Result<domain::plan::Plan, Refusal> {
        let preview = || self.store().preview_on(&self.organization, self.author(), command);
        let plan = match command {
            // These can concern every user, and so take long.
            Command::DeleteRole { .. } | Command::RestoreRole { .. } => {
                store::previews::without_blocking_others(preview)
            }
            _ => preview(),
        };
        plan.map_err(|error| Failure::from(error).into_refusal())
    }

    /// The address of one of the organization's pages.
    pub fn url(&self, segments: &[&str]) -> String {
        const IN_SEGMENT: &percent_encoding::AsciiSet =
            &percent_encoding::NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
        let root = format!("/o/{}", self.organization.settings().alias);
        segments.iter().fold(root, |url, segment| {
            format!("{url}/{}", percent_encoding::utf8_percent_encode(segment, IN_SEGMENT))
        })
    }
}

impl Deref for Place {
    type Target = Viewer;

    fn deref(&self) -> &Viewer {
        &self.viewer
    }
}
