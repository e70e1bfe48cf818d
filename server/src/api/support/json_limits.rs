//! Parsing makes `{},` a hundred times its size, so a body's values are counted before it is parsed.

use axum::http::StatusCode;

use crate::http::error::{ApiError, ApiResult};

/// Both leave room for a full batch, or a full bulk write.
const MOST_CONTAINERS: usize = 150_000;
pub const MOST_VALUES: usize = 500_000;

pub fn check(body: &[u8]) -> ApiResult<()> {
    if body.len() <= MOST_CONTAINERS {
        return Ok(());
    }
    let (mut containers, mut commas, mut in_string) = (0, 0, false);
    let mut bytes = body.iter();
    while let Some(byte) = bytes.next() {
        match (byte, in_string) {
            (b'"', _) => in_string = !in_string,
            (b'\\', true) => _ = bytes.next(),
            (b'{' | b'[', false) => containers += 1,
            (b',', false) => commas += 1,
            _ => {}
        }
    }
    if containers <= MOST_CONTAINERS && commas < MOST_VALUES {
        return Ok(());
    }
    let message =
        format!("The body may hold at most {MOST_VALUES} values, and {MOST_CONTAINERS} objects and lists.");
    Err(ApiError::request(StatusCode::PAYLOAD_TOO_LARGE, &message))
}
