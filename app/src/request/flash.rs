//! The flash: a form's outcome, kept in the session across the redirect to the next page. The store encrypts
//! it.

use std::sync::atomic::AtomicBool;

use domain::Refusal;
use serde::{Deserialize, Serialize};
use tower_sessions::Session;

use crate::response::{AppError, Review, Secret};

const KEY: &str = "flash";

/// What the next page shows about the form that led to it.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Flash {
    /// The path of the page that it is for, so that a request from another tab does not consume it.
    pub path: String,
    pub notice: Option<String>,
    pub secret: Option<Secret>,
    pub draft: Option<Draft>,
}

/// A form that was sent and not saved, to be shown again with what was typed.
#[derive(Debug, Serialize, Deserialize)]
pub struct Draft {
    /// The path of the server function that it was posted to.
    pub action: String,
    pub fields: Vec<(String, String)>,
    /// Why it was not saved. With neither this nor a review, it was sent only to search in a picker.
    pub refusal: Option<Refusal>,
    /// The review that its sender must confirm.
    pub review: Option<Review>,
    /// Set when a form displays this draft. If none does, the shell shows the refusal above the page.
    #[serde(skip)]
    pub claimed: AtomicBool,
}

impl Flash {
    /// Stores it in the session, replacing any earlier one.
    pub async fn save(self, session: &Session) -> Result<(), AppError> {
        Ok(session.insert(KEY, self).await?)
    }

    /// Removes and returns the session's flash if it is for `path`. Otherwise returns an empty one.
    pub async fn take(session: &Session, path: &str) -> Result<Self, AppError> {
        match session.get::<Self>(KEY).await? {
            Some(flash) if flash.path == path => Ok(session.remove_value(KEY).await.map(|_| flash)?),
            _ => Ok(Self::default()),
        }
    }
}
