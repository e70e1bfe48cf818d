//! Estimates the cost of a decision request, as the number of bytes that must be looked up.

use std::sync::Arc;

use serde_json::Value;

use super::messages::{Entity, Question};
use crate::api::support::{ApiState, Object};
use crate::http::error::ApiResult;
use crate::http::offload;

/// A request up to this cost takes a few milliseconds at worst, and is answered in place.
const MAX_INLINE_COST: usize = 128 << 10;
/// The fixed cost of a value, since even an empty name must be looked up.
const COST_PER_VALUE: usize = 8;

fn of_value(value: &Value) -> usize {
    COST_PER_VALUE
        + match value {
            Value::String(text) => text.len(),
            Value::Array(values) => values.iter().map(of_value).sum(),
            _ => 0,
        }
}

/// The cost of one evaluation. A batch's defaults count once for each of its evaluations.
pub fn of(Question { subject, action, resource, context, page: _ }: &Question) -> usize {
    let length = |text: &Option<String>| text.as_ref().map_or(0, String::len);
    let named = |Object(entity): &Object<Entity>| length(&entity.kind) + length(&entity.id);
    let properties = resource.iter().flat_map(|resource| &resource.0.properties).flatten();
    COST_PER_VALUE
        + subject.iter().chain(resource).map(named).sum::<usize>()
        + action.as_ref().map_or(0, |action| length(&action.0.name))
        + context.as_ref().map_or(0, |context| length(&context.0.organization))
        + properties.map(|(_, value)| of_value(value)).sum::<usize>()
}

pub fn is_light(cost: usize) -> bool {
    cost <= MAX_INLINE_COST
}

/// Runs a costly request on the management runtime, so that it cannot delay other decisions.
pub async fn offload<T: Send + 'static>(
    api: Arc<ApiState>,
    work: impl Future<Output = ApiResult<T>> + Send + 'static,
) -> ApiResult<T> {
    offload::run(api.management_runtime.as_ref(), work).await?
}
