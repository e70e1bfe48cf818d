//! What a form leaves in the session for the page that follows it. The store encrypts it.

use std::sync::atomic::AtomicBool;

use domain::Refusal;
use serde::{Deserialize, Serialize};
use tower_sessions::Session;

use crate::response::{AppError, Review, Secret};

const KEY: &str = "flash";

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Flash {
    /// The page that it is for. Another tab must not use it up.
    pub path: String,
    pub notice: Option<String>,
    pub secret: Option<Secret>,
    pub draft: Option<Draft>,
}

/// A form as it was sent, to be shown again.
#[derive(Debug, Serialize, Deserialize)]
pub struct Draft {
    pub action: String,
    pub fields: Vec<(String, String)>,
    /// With neither this nor a review, it was sent only to search in one of its pickers.
    pub refusal: Option<Refusal>,
    pub review: Option<Review>,
    /// Set by the form that shows it. Otherwise the page does.
    #[serde(skip)]
    pub claimed: AtomicBool,
}

impl Flash {
    pub async fn save(self, session: &Session) -> Result<(), AppError> {
        Ok(session.insert(KEY, self).await?)
    }

    pub async fn take(session: &Session, path: &str) -> Result<Self, AppError> {
        match session.get::<Self>(KEY).await? {
            Some(flash) if flash.path == path => Ok(session.remove_value(KEY).await.map(|_| flash)?),
            _ => Ok(Self::default()),
        }
    }
}
