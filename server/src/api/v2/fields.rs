//! Helpers that make a refusal name the field of the request that caused it.

use domain::support::time;
use domain::{Refusal, Timestamp};

/// Parses a date or an RFC 3339 time that was sent as `field`.
pub fn parse_time(field: &str, text: Option<&str>) -> Result<Option<Timestamp>, Refusal> {
    text.map(time::parse).transpose().map_err(|why| Refusal::invalid(field, why))
}

/// Renames the fields in a refusal from the domain's names to this API's. Each pair is `(from, to)`.
pub fn rename_fields<T>(result: store::Result<T>, names: &[(&str, &str)]) -> store::Result<T> {
    result.map_err(|error| match error {
        store::Error::Refused(refusal) => {
            names.iter().fold(refusal, |refusal, (from, to)| refusal.rename(from, to)).into()
        }
        other => other,
    })
}
