//! Limits password guessing. Attempts are counted in the database, so the limits hold across servers.

use std::net::IpAddr;

use super::Identity;
use crate::db::token;
use crate::{Error, Result};

/// The period over which attempts are counted.
pub(crate) const THROTTLE_SECONDS: i64 = 15 * 60;
const GUESSES_AT_ONE_EMAIL_FROM_ONE_ADDRESS: i64 = 10;
const GUESSES_AT_ONE_EMAIL: i64 = 50;
const GUESSES_FROM_ONE_ADDRESS: i64 = 200;

/// The hash that identifies a counter, and its limit.
type Counter = (String, i64);

/// The counters for an attempt on `target`, which is an email or an account, from `address`.
pub(super) fn counters(target: &str, address: Option<IpAddr>) -> Vec<Counter> {
    let mut counters = vec![
        (format!("pair {address:?} {target}"), GUESSES_AT_ONE_EMAIL_FROM_ONE_ADDRESS),
        (format!("target {target}"), GUESSES_AT_ONE_EMAIL),
    ];
    // A loopback address is a local proxy, which all clients share, so it gets no limit of its own.
    let remote = address.filter(|address| !address.is_loopback());
    counters.extend(remote.map(|address| (format!("address {address}"), GUESSES_FROM_ONE_ADDRESS)));
    counters.into_iter().map(|(source, limit)| (token::hash(&source), limit)).collect()
}

impl Identity<'_> {
    /// Counts an attempt, and fails if it is over a limit. Call it before checking the password, so that
    /// concurrent guesses cannot exceed the limit.
    pub(super) async fn count_attempt(self, counters: &[Counter]) -> Result<()> {
        let now = self.store.now().as_second();
        for (source, limit) in counters {
            let count = sqlx::query_as(
                "INSERT INTO password_guesses (source_hash, guesses, since) VALUES ($1, 1, $2)
                 ON CONFLICT (source_hash) DO UPDATE SET
                     guesses = CASE WHEN password_guesses.since <= $3 THEN 1 ELSE password_guesses.guesses + 1 END,
                     since = CASE WHEN password_guesses.since <= $3 THEN $2 ELSE password_guesses.since END
                 RETURNING guesses, since",
            );
            let counted: Vec<(i64, i64)> = count
                .bind(source)
                .bind(now)
                .bind(now - THROTTLE_SECONDS)
                .fetch_all(self.store.pool())
                .await?;
            if let Some((_, since)) = counted.into_iter().find(|(guesses, _)| guesses > limit) {
                return Err(Error::Throttled { seconds: (since + THROTTLE_SECONDS - now).unsigned_abs() });
            }
        }
        Ok(())
    }

    /// Takes back the one attempt that had the right password. Resetting the counters instead would let
    /// someone with the same email in another organization guess without limit.
    pub(super) async fn refund_attempt(self, counters: &[Counter]) -> Result<()> {
        for (source, _) in counters {
            let refund = sqlx::query(
                "UPDATE password_guesses SET guesses = guesses - 1 WHERE source_hash = $1 AND guesses > 0",
            );
            refund.bind(source).execute(self.store.pool()).await?;
        }
        Ok(())
    }
}
