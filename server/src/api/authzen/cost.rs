//! How much work a request for decisions is, in bytes to be read. A batch's defaults count for each evaluation.

use std::sync::Arc;

use serde_json::Value;

use super::messages::{Entity, Question};
use crate::api::support::{ApiState, Object};
use crate::http::error::ApiResult;
use crate::http::offload;

/// Up to this, a request takes a few milliseconds at worst.
const LIGHT: usize = 128 << 10;
/// Even an empty name must be looked up.
const EACH_VALUE: usize = 8;

fn of_value(value: &Value) -> usize {
    EACH_VALUE
        + match value {
            Value::String(text) => text.len(),
            Value::Array(values) => values.iter().map(of_value).sum(),
            _ => 0,
        }
}

pub fn of(Question { subject, action, resource, context, page: _ }: &Question) -> usize {
    let length = |text: &Option<String>| text.as_ref().map_or(0, String::len);
    let named = |Object(entity): &Object<Entity>| length(&entity.kind) + length(&entity.id);
    let properties = resource.iter().flat_map(|resource| &resource.0.properties).flatten();
    EACH_VALUE
        + subject.iter().chain(resource).map(named).sum::<usize>()
        + action.as_ref().map_or(0, |action| length(&action.0.name))
        + context.as_ref().map_or(0, |context| length(&context.0.organization))
        + properties.map(|(_, value)| of_value(value)).sum::<usize>()
}

pub fn is_light(cost: usize) -> bool {
    cost <= LIGHT
}

/// Keeps heavy work off the threads that everybody's decisions share.
pub async fn offload<T: Send + 'static>(
    api: Arc<ApiState>,
    work: impl Future<Output = ApiResult<T>> + Send + 'static,
) -> ApiResult<T> {
    offload::run(api.management_runtime.as_ref(), work).await?
}
