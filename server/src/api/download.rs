//! An endpoint that answers with a file instead of JSON.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::Method;
use axum::response::Response;
use axum::routing::get;
use utoipa::ToSchema;

use super::Api;
use super::call::{Call, Caller};
use super::endpoint::{Endpoint, describe};
use super::error::ApiResult;

impl Endpoint {
    /// `Item` describes one record of the file.
    pub fn download<Item: ToSchema, F>(
        path: &str,
        summary: &'static str,
        file_types: &'static [&'static str],
        handler: fn(Call) -> F,
    ) -> Self
    where
        F: Future<Output = ApiResult<Response>> + Send + 'static,
    {
        let serve = move |State(api): State<Arc<Api>>, request: Request| async move {
            let (mut parts, _) = request.into_parts();
            handler(Call::identify(api, &mut parts).await?).await
        };
        Self {
            method: Method::GET,
            path: path.into(),
            tag: "",
            summary,
            query: &[],
            previewable: false,
            needs_key: true,
            input: None,
            input_type: "",
            reply: describe::<Item>,
            file_types,
            handler: get(serve),
        }
    }
}
