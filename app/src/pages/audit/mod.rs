//! The audit log: an organization's, and the staff's.

mod entry;
mod filters;
mod list;

use axum::body::Body;
use axum::response::{IntoResponse, Response};
use domain::plan::Subject;
use leptos::prelude::*;
use store::audit::{Filter, Format, Log};

use crate::answer::Failure;
use crate::ui::{ButtonLink, Shown};
use crate::visit::{Place, Viewer, Visit};

/// Leads to the entries about one record, for those who may read the log.
pub fn activity_link(place: &Place, subject: &Subject) -> Option<AnyView> {
    let owner = Owner::Organization(place.clone());
    let href = owner.url("", [("object", domain::audit::key(subject).as_str())]);
    owner.log().is_ok().then(|| view! { <ButtonLink label="Activity" href /> }.into_any())
}

/// Whose log a page shows.
pub enum Owner {
    Organization(Place),
    Staff(Viewer),
}

impl From<Place> for Owner {
    fn from(place: Place) -> Self {
        Self::Organization(place)
    }
}

impl From<Viewer> for Owner {
    fn from(viewer: Viewer) -> Self {
        Self::Staff(viewer)
    }
}

impl Owner {
    fn visit(&self) -> &Visit {
        match self {
            Self::Organization(place) => place,
            Self::Staff(viewer) => viewer,
        }
    }

    fn log(&self) -> Result<Log, Failure> {
        Ok(match self {
            Self::Organization(place) => Log::of(&place.authority()?)?,
            Self::Staff(viewer) => Log::of_staff(viewer.author())?,
        })
    }

    /// The address of the log, or with `below`, of a page under it. Empty values are left out of the query.
    fn url<'a>(&self, below: &str, query: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
        let root = match self {
            Self::Organization(place) => place.url(&["audit"]),
            Self::Staff(_) => "/staff/audit".into(),
        };
        let path = if below.is_empty() { root } else { format!("{root}/{below}") };
        let pairs = query.into_iter().filter(|(_, value)| !value.is_empty());
        match form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish().as_str() {
            "" => path,
            query => format!("{path}?{query}"),
        }
    }

    /// The filters in this page's address, to be carried to another.
    fn filters(&self) -> impl Iterator<Item = (&str, &str)> {
        Filter::PARAMETERS.into_iter().map(|name| (name, self.visit().query(name)))
    }

    fn show(&self, build: impl FnOnce() -> Shown) -> Response {
        match self {
            Self::Organization(place) => place.show(build),
            Self::Staff(viewer) => viewer.show(build),
        }
    }
}

pub async fn list(owner: impl Into<Owner>) -> Response {
    list::page(owner.into()).await
}

pub async fn entry(owner: impl Into<Owner>) -> Response {
    entry::page(owner.into()).await
}

pub async fn export(owner: impl Into<Owner>) -> Response {
    let owner: Owner = owner.into();
    let download = async {
        let (visit, log) = (owner.visit(), owner.log()?);
        let filter = Filter::parse(&log, |name| visit.query(name))?;
        let format: Format = visit.query("format").parse()?;
        let headers = format.headers(&log, visit.store().now());
        let chunks = visit.store().export_audit(log, filter, format).await?;
        Ok::<_, Failure>((headers, Body::from_stream(chunks)).into_response())
    };
    download.await.unwrap_or_else(|failure| owner.show(|| Err(failure)))
}
