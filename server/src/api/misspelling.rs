//! Management ignores unknown keys, because Partoo's clients send more than is kept here. A key that is
//! nearly a known one is a slip instead, and ignoring it would report success for nothing done.

use std::collections::BTreeMap;

use domain::Refusal;
use domain::refusal::Problems;
use serde::de::IgnoredAny;
use utoipa::ToSchema;
use utoipa::openapi::{RefOr, Schema};

use super::preview::means_dry_run;

pub fn check<T: ToSchema>(body: &[u8]) -> Result<(), Refusal> {
    // A type that takes any key judges each of them itself.
    let known = match T::schema() {
        RefOr::T(Schema::Object(object)) if object.additional_properties.is_none() => object.properties,
        _ => return Ok(()),
    };
    let sent: BTreeMap<String, IgnoredAny> = serde_json::from_slice(body).unwrap_or_default();
    let mut problems = Problems::default();
    for key in sent.keys().filter(|key| !known.contains_key(*key)) {
        if means_dry_run(key) {
            problems
                .add(key, "A dry run is asked for in the address, with “?dry_run=true”. Nothing was done.");
        } else if let Some(meant) = known.keys().find(|known| is_near(&key.to_lowercase(), known)) {
            problems.add(key, format!("There is no such key. Did you mean “{meant}”?"));
        }
    }
    problems.finish()
}

fn is_near(sent: &str, known: &str) -> bool {
    let slips = if known.len() < 8 { 1 } else { 2 };
    known.strip_prefix(sent).is_some_and(|rest| rest.starts_with('_'))
        || (sent.len().abs_diff(known.len()) <= slips && strsim::osa_distance(sent, known) <= slips)
}
