//! Helpers that make a refusal name the field of the request that caused it.

use domain::{Refusal, Timestamp, moment};

pub fn parse_time(field: &str, text: Option<&str>) -> Result<Option<Timestamp>, Refusal> {
    text.map(moment::parse).transpose().map_err(|why| Refusal::invalid(field, why))
}

/// Gives a refusal's fields the names that they have in this API.
pub fn rename_fields<T>(result: store::Result<T>, names: &[(&str, &str)]) -> store::Result<T> {
    result.map_err(|error| match error {
        store::Error::Refused(refusal) => {
            names.iter().fold(refusal, |refusal, (from, to)| refusal.rename(from, to)).into()
        }
        other => other,
    })
}
