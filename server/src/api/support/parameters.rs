//! Typed path and query parameters.
//!
//! A handler takes them as structs that derive `Deserialize` and `IntoParams`, wrapped in [`Path`] or
//! [`Query`]. The OpenAPI document and the check for unknown parameters are made from the same structs.

use std::num::NonZeroUsize;

use axum::http::request::Parts;
use domain::Refusal;
use domain::support::message::{ApiMessage, Noun, Quoted};
use domain::support::paging::{Paged, Search};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use utoipa::IntoParams;
use utoipa::openapi::path::{Parameter, ParameterIn};

const PER_PAGE: usize = 30;
const MAX_PER_PAGE: usize = 100;

/// Decoded names and values, in the order in which they were sent.
pub type Pairs = Vec<(String, String)>;

pub fn query_pairs(parts: &Parts) -> Pairs {
    form_urlencoded::parse(parts.uri.query().unwrap_or_default().as_bytes()).into_owned().collect()
}

/// The parameters of a request, before they are parsed into a handler's structs.
#[derive(Debug, Default)]
pub struct RawParameters {
    pub path: Pairs,
    pub query: Pairs,
}

/// What a handler reads from the URL: a [`Path`], a [`Query`], a tuple of those, or `()`.
pub trait Parameters: Sized + Send + 'static {
    fn describe() -> Vec<Parameter>;

    fn read(raw: &RawParameters) -> Result<Self, Refusal>;
}

/// The parameters in a request's path.
#[derive(Debug)]
pub struct Path<T>(pub T);

/// A struct that can be read from a request's path.
pub trait PathParameters: DeserializeOwned + IntoParams + Send + 'static {
    /// What the path names. A malformed id gets the same 404 as one that does not exist.
    const NOUN: Noun;
}

/// Some of the parameters in a request's query string. A handler can take several such structs.
#[derive(Debug)]
pub struct Query<T>(pub T);

/// Deserializes `pairs`. The error is the name of the parameter that could not be parsed.
fn parse<T: DeserializeOwned>(pairs: &Pairs) -> Result<T, String> {
    let encoded = form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish();
    let input = serde_urlencoded::Deserializer::new(form_urlencoded::parse(encoded.as_bytes()));
    serde_path_to_error::deserialize(input).map_err(|error| error.path().to_string())
}

/// The refusal for a query in which the parameter `name` could not be parsed.
fn invalid_query(query: &Pairs, name: String) -> Refusal {
    match query.iter().find(|(sent, _)| *sent == name) {
        Some(_) if name == "org_id" => Refusal::no_such(Noun::Organization),
        Some((_, value)) => Refusal::invalid(name, ApiMessage::InvalidValue { value: Quoted::new(value) }),
        None => Refusal::invalid("", ApiMessage::InvalidQuery),
    }
}

impl<T: PathParameters> Parameters for Path<T> {
    fn describe() -> Vec<Parameter> {
        T::into_params(|| Some(ParameterIn::Path))
    }

    fn read(raw: &RawParameters) -> Result<Self, Refusal> {
        parse(&raw.path).map(Self).map_err(|_| Refusal::no_such(T::NOUN))
    }
}

impl<T: DeserializeOwned + IntoParams + Send + 'static> Parameters for Query<T> {
    fn describe() -> Vec<Parameter> {
        T::into_params(|| Some(ParameterIn::Query))
    }

    fn read(raw: &RawParameters) -> Result<Self, Refusal> {
        parse(&raw.query).map(Self).map_err(|name| invalid_query(&raw.query, name))
    }
}

impl Parameters for () {
    fn describe() -> Vec<Parameter> {
        Vec::new()
    }

    fn read(_: &RawParameters) -> Result<Self, Refusal> {
        Ok(())
    }
}

macro_rules! tuple_of_parameters {
    ($($part:ident),+) => {
        impl<$($part: Parameters),+> Parameters for ($($part,)+) {
            fn describe() -> Vec<Parameter> {
                [$($part::describe()),+].concat()
            }

            fn read(raw: &RawParameters) -> Result<Self, Refusal> {
                Ok(($($part::read(raw)?,)+))
            }
        }
    };
}
tuple_of_parameters!(A, B);
tuple_of_parameters!(A, B, C);

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct OrganizationPath {
    /// The organization.
    #[param(minimum = 1)]
    pub org_id: i64,
}

impl PathParameters for OrganizationPath {
    const NOUN: Noun = Noun::Organization;
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct OrganizationQuery {
    /// The organization. With a user's key, the default is their own.
    #[param(minimum = 1)]
    pub org_id: Option<i64>,
}

#[derive(Debug, Default, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct PreviewQuery {
    /// Changes nothing, and answers with who would gain and who would lose what.
    pub dry_run: Option<bool>,
    /// From a dry run. The change is refused unless it still does exactly what that showed.
    pub fingerprint: Option<String>,
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct VersionQuery {
    /// If given, the change is refused unless the record is still at this version.
    pub version: Option<u64>,
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct SearchQuery {
    /// Words that must all occur in a name, in any case.
    query: Option<String>,
}

impl SearchQuery {
    pub fn text(&self) -> &str {
        self.query.as_deref().unwrap_or_default()
    }

    pub fn words(&self) -> Search {
        Search::new(self.text())
    }
}

#[derive(Debug, Clone, Copy, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct PageQuery {
    /// Counted from 1.
    #[param(value_type = Option<u64>, minimum = 1)]
    page: Option<NonZeroUsize>,
    /// 30 by default. More than 100 gives 100.
    #[param(value_type = Option<u64>, minimum = 1)]
    per_page: Option<NonZeroUsize>,
}

impl PageQuery {
    pub fn number(self) -> usize {
        self.page.map_or(1, NonZeroUsize::get)
    }

    pub fn size(self) -> usize {
        self.per_page.map_or(PER_PAGE, NonZeroUsize::get).min(MAX_PER_PAGE)
    }

    /// The requested page of `all`.
    pub fn of<T>(self, all: Vec<T>) -> Paged<T> {
        Paged::of(all, self.number(), self.size())
    }
}

/// Parses one of a fixed set of words. Any other is refused, since a typo would otherwise select everything.
pub fn one_of<T: Copy>(
    field: &str,
    word: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<T, Refusal> {
    all.iter().copied().find(|&one| name(one) == word).ok_or_else(|| {
        let known = all.iter().copied().map(name).collect();
        Refusal::invalid(field, ApiMessage::NotOneOf { value: Quoted::new(word), known })
    })
}

/// The trimmed value of a filter. An empty one is refused, since it usually comes from a variable that the
/// client never set.
pub fn filter_value<'a>(name: &str, value: Option<&'a str>) -> Result<Option<&'a str>, Refusal> {
    match value.map(str::trim) {
        Some("") => Err(Refusal::invalid(name, ApiMessage::EmptyFilter)),
        value => Ok(value),
    }
}

/// The values of a filter that takes several, separated by commas.
pub fn filter_values<'a>(name: &str, value: Option<&'a str>) -> Result<Option<Vec<&'a str>>, Refusal> {
    Ok(filter_value(name, value)?.map(|list| list.split(',').map(str::trim).collect()))
}
