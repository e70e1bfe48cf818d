//! What a server function answers.

use domain::support::message::{ConsoleMessage, Message};
use domain::support::refusal::Problem;
use domain::{Refusal, RefusalKind};
use leptos::server_fn::codec::JsonEncoding;
use leptos::server_fn::error::{FromServerFnError, ServerFnErrorErr};
use serde::{Deserialize, Serialize};

pub type ActionResult = Result<ActionSuccess, AppError>;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct ActionSuccess {
    /// The page to show next; by default, the one that the form was on.
    pub location: Option<String>,
    pub notice: Option<String>,
    pub secret: Option<Secret>,
}

/// A link or key, which is shown once.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Secret {
    pub label: String,
    pub value: String,
    pub advice: String,
}

/// Who would gain and who would lose what, in words.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Review {
    pub fingerprint: String,
    pub headline: String,
    pub lines: Vec<ReviewLine>,
    pub left_out: usize,
    /// What its author could not undo, and who could.
    #[serde(default)]
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct ReviewLine {
    pub direction: Direction,
    pub sentence: String,
    /// Lists of names.
    pub people: Vec<String>,
    /// The permissions, if they are too many for the sentence.
    pub permissions: Option<String>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    Loss,
    Change,
    Gain,
    Kept,
}

impl ActionSuccess {
    pub fn notice(notice: impl Into<String>) -> Self {
        Self { notice: Some(notice.into()), ..Self::default() }
    }

    #[must_use]
    pub fn then(self, location: impl Into<String>) -> Self {
        Self { location: Some(location.into()), ..self }
    }

    #[must_use]
    pub fn showing(self, secret: Secret) -> Self {
        Self { secret: Some(secret), ..self }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum AppError {
    SignedOut,
    Refused(Refusal),
    /// It would change people's access, and the sender has not been shown how.
    Unreviewed(Box<Review>),
    Throttled(String),
    /// The disk of the database is full, so not even a draft can be kept.
    DiskFull(String),
    /// The cause is in the server's log, not here.
    Unavailable,
}

impl AppError {
    pub fn http_status(&self) -> u16 {
        match self {
            Self::SignedOut => 401,
            Self::Refused(refusal) => refusal.kind.http_status(),
            Self::Unreviewed(_) => 428,
            Self::Throttled(_) => 429,
            Self::DiskFull(_) | Self::Unavailable => 503,
        }
    }

    #[cfg(feature = "ssr")]
    pub(crate) fn status_code(&self) -> axum::http::StatusCode {
        use axum::http::StatusCode;
        StatusCode::from_u16(self.http_status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    pub fn into_refusal(self) -> Refusal {
        match self {
            Self::Refused(refusal) => refusal,
            Self::SignedOut => Refusal::forbidden("", ConsoleMessage::SignedOut),
            // These three carry only their text, which is what clients receive as JSON.
            Self::Unreviewed(review) => Refusal::conflict("", Message::Untyped(review.headline)),
            Self::Throttled(text) => Refusal::forbidden("", Message::Untyped(text)),
            Self::DiskFull(text) => Refusal::conflict("", Message::Untyped(text)),
            Self::Unavailable => Refusal::conflict("", ConsoleMessage::Unavailable),
        }
    }
}

impl From<Refusal> for AppError {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

#[cfg(feature = "ssr")]
impl From<store::Error> for AppError {
    fn from(error: store::Error) -> Self {
        match error {
            store::Error::Refused(refusal) => Self::Refused(refusal),
            store::Error::Throttled { .. } | store::Error::Busy => Self::Throttled(error.to_string()),
            store::Error::DiskFull => {
                tracing::error!(%error, "a console request failed");
                Self::DiskFull(error.to_string())
            }
            _ => {
                tracing::error!(%error, "a console request failed");
                Self::Unavailable
            }
        }
    }
}

#[cfg(feature = "ssr")]
impl From<tower_sessions::session::Error> for AppError {
    fn from(error: tower_sessions::session::Error) -> Self {
        store::Error::from(error).into()
    }
}

impl FromServerFnError for AppError {
    type Encoder = JsonEncoding;

    fn from_server_fn_error(error: ServerFnErrorErr) -> Self {
        match error {
            ServerFnErrorErr::Args(why)
            | ServerFnErrorErr::MissingArg(why)
            | ServerFnErrorErr::Deserialization(why) => {
                // Not `Refusal::invalid`, which would link the text of every message into the browser's bundle.
                let message = ConsoleMessage::UnreadableForm { cause: why }.to_string();
                let problem = Problem { field: String::new(), message, typed: None };
                Self::Refused(Refusal { kind: RefusalKind::Invalid, problems: vec![problem] })
            }
            _ => Self::Unavailable,
        }
    }
}
