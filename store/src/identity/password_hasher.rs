//! Argon2id, off the async threads and a few at a time: each hash takes 19 MiB and tens of milliseconds.

use std::num::NonZeroUsize;
use std::sync::Arc;

use argon2::{Argon2, PasswordHasher, PasswordVerifier};
use domain::{Refusal, text};
use tokio::sync::{Semaphore, SemaphorePermit};

use crate::db::token;
use crate::{Error, Result};

const MOST_AT_ONCE: usize = 4;
/// How many sign-ins may wait for each that is being hashed: a few seconds' worth.
const QUEUE_LENGTH: usize = 64;

pub(crate) struct Hasher {
    hashing: Arc<Semaphore>,
    signing_in: Semaphore,
    queue: Semaphore,
}

impl Default for Hasher {
    fn default() -> Self {
        // Half of the cores stay free for decisions.
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let at_once = (cores / 2).clamp(1, MOST_AT_ONCE);
        Self {
            hashing: Arc::new(Semaphore::new(at_once)),
            signing_in: Semaphore::new(2 * at_once),
            queue: Semaphore::new(QUEUE_LENGTH * at_once),
        }
    }
}

fn failed(error: impl std::fmt::Display) -> Error {
    Error::System(format!("a password could not be hashed: {error}"))
}

impl Hasher {
    /// A turn for a whole sign-in, so that a burst of them takes neither the database nor memory for itself.
    pub(crate) async fn admit(&self) -> Result<SemaphorePermit<'_>> {
        let _place = self.queue.try_acquire().map_err(|_| Error::Busy)?;
        self.signing_in.acquire().await.map_err(failed)
    }

    async fn run<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        // The permit goes with the work, which carries on even if its request is dropped.
        let permit = self.hashing.clone().acquire_owned().await.map_err(failed)?;
        tokio::task::spawn_blocking(move || (work(), permit).0).await.map_err(failed)
    }

    /// Refuses a password that is too weak, as a problem with `field`.
    pub(crate) async fn hash_new(&self, field: &str, password: &str) -> Result<String> {
        text::password(password).map_err(|why| Refusal::invalid(field, why))?;
        self.hash(password).await
    }

    async fn hash(&self, password: &str) -> Result<String> {
        let (password, salt) = (password.to_owned(), token::random_bytes::<16>()?);
        let hash = move || {
            Argon2::default().hash_password_with_salt(password.as_bytes(), &salt).map(|hash| hash.to_string())
        };
        self.run(hash).await?.map_err(failed)
    }

    /// With no hash it does the same work and says no, so that the time taken does not tell.
    pub(crate) async fn verify(&self, password: &str, hash: Option<String>) -> Result<bool> {
        let Some(hash) = hash else { return self.hash(password).await.map(|_| false) };
        let password = password.to_owned();
        self.run(move || Argon2::default().verify_password(password.as_bytes(), hash.as_str()).is_ok()).await
    }
}
