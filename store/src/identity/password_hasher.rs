//! Hashes and verifies passwords with Argon2id. Each hash takes 19 MiB and tens of milliseconds, so only a
//! few run at once, off the async threads.

use std::num::NonZeroUsize;
use std::sync::Arc;

use argon2::{Argon2, PasswordHasher as _, PasswordVerifier};
use domain::Refusal;
use domain::support::validate;
use tokio::sync::{Semaphore, SemaphorePermit};

use crate::db::token;
use crate::{Error, Result};

const MAX_CONCURRENT_HASHES: usize = 4;
/// How many sign-ins may wait for each that is being hashed: a few seconds' worth.
const QUEUE_LENGTH: usize = 64;

/// The salted hash of a password that was strong enough to be set.
#[derive(Clone)]
pub struct HashedPassword(String);

impl HashedPassword {
    pub(super) fn as_str(&self) -> &str {
        &self.0
    }
}

/// Leaves the hash out, so that it cannot end up in a log.
impl std::fmt::Debug for HashedPassword {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("HashedPassword").finish_non_exhaustive()
    }
}

/// The password hasher, with the limits on how much of it runs at once.
pub(crate) struct PasswordHasher {
    /// Limits the hashes that are being computed.
    hashing: Arc<Semaphore>,
    /// Limits the sign-ins that are in progress.
    signing_in: Semaphore,
    /// Limits the sign-ins that are waiting to start.
    queue: Semaphore,
}

impl Default for PasswordHasher {
    fn default() -> Self {
        // Half of the cores stay free for decisions.
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let at_once = (cores / 2).clamp(1, MAX_CONCURRENT_HASHES);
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

impl PasswordHasher {
    /// Waits for a permit that covers a whole sign-in, so that a burst of them cannot take all connections or
    /// all memory. Fails with [`Error::Busy`] if the queue is full.
    pub(crate) async fn sign_in_permit(&self) -> Result<SemaphorePermit<'_>> {
        let _place = self.queue.try_acquire().map_err(|_| Error::Busy)?;
        self.signing_in.acquire().await.map_err(failed)
    }

    async fn run<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        // The closure owns the permit, because it keeps running even if the request is dropped.
        let permit = self.hashing.clone().acquire_owned().await.map_err(failed)?;
        tokio::task::spawn_blocking(move || (work(), permit).0).await.map_err(failed)
    }

    /// Hashes a new password. One that is too weak is refused, as a problem with the field "password".
    pub(crate) async fn hash_new(&self, password: &str) -> Result<HashedPassword> {
        validate::password(password).map_err(|why| Refusal::invalid("password", why))?;
        self.hash(password).await.map(HashedPassword)
    }

    async fn hash(&self, password: &str) -> Result<String> {
        let (password, salt) = (password.to_owned(), token::random_bytes::<16>()?);
        let hash = move || {
            Argon2::default().hash_password_with_salt(password.as_bytes(), &salt).map(|hash| hash.to_string())
        };
        self.run(hash).await?.map_err(failed)
    }

    /// Whether `password` matches `hash`. With no hash it does the same work and returns false, so that the
    /// response time does not reveal whether an account exists.
    pub(crate) async fn verify(&self, password: &str, hash: Option<String>) -> Result<bool> {
        let Some(hash) = hash else { return self.hash(password).await.map(|_| false) };
        let password = password.to_owned();
        self.run(move || Argon2::default().verify_password(password.as_bytes(), hash.as_str()).is_ok()).await
    }
}
