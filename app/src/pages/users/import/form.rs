//! Parses the multipart forms of the import: the upload, and the preview that resends it.

use axum::extract::{FromRequest, Multipart, Request};
use domain::Refusal;
use domain::support::message::ConsoleMessage;
use domain::support::{csv, limits};
use futures_util::TryStreamExt;

use crate::forms::REVIEWED_FIELD;

/// The preview's form carries the file as UTF-8, in which a byte of Windows-1252 takes up to three.
const MAX_BODY_BYTES: usize = 3 * limits::IMPORT_BYTES;
/// A body that is too large is still read up to this size. Otherwise the browser would report a broken
/// connection and not show the error.
const MAX_DRAINED_BYTES: usize = 16 * limits::IMPORT_BYTES;

/// The fields of either form.
#[derive(Debug, Default)]
pub struct Upload {
    pub file_name: String,
    pub text: String,
    /// Warnings about what was assumed about the file, or ignored in it.
    pub notes: Vec<String>,
    /// Which page of the preview's rows to show.
    pub page: usize,
    /// The fingerprint of the preview, if it is being confirmed.
    pub confirmed: Option<String>,
}

impl Upload {
    pub async fn read(request: Request) -> Result<Self, Refusal> {
        let mut form =
            Multipart::from_request(buffer_body(request).await?, &()).await.map_err(|_| no_file())?;
        let mut upload = Self::default();
        while let Some(field) = form.next_field().await.map_err(|_| incomplete_upload())? {
            let (name, file_name) =
                (field.name().unwrap_or_default().to_owned(), field.file_name().map(str::to_owned));
            let bytes = field.bytes().await.map_err(|_| incomplete_upload())?;
            let text = || String::from_utf8_lossy(&bytes).into_owned();
            match name.as_str() {
                "file" => {
                    upload.file_name = file_name.unwrap_or_default();
                    if upload.file_name.is_empty() && bytes.is_empty() {
                        return Err(no_file());
                    }
                    let decoded = csv::decode(&bytes)?;
                    upload.notes.extend(decoded.assumption.map(str::to_owned));
                    upload.text = decoded.text;
                }
                "text" => upload.text = text(),
                "file_name" => upload.file_name = text(),
                "page" => upload.page = text().parse().unwrap_or_default(),
                REVIEWED_FIELD => upload.confirmed = Some(text()),
                _ => {}
            }
        }
        Ok(upload)
    }
}

/// Reads the whole body before it is parsed. The parser (multer 3.1) wrongly reports a truncated body if all
/// of it arrives between its first two polls, which can happen when another thread reads the connection.
async fn buffer_body(request: Request) -> Result<Request, Refusal> {
    let (head, body) = request.into_parts();
    let (mut chunks, mut kept, mut received) = (body.into_data_stream(), Vec::new(), 0);
    while received <= MAX_DRAINED_BYTES
        && let Some(chunk) = chunks.try_next().await.map_err(|_| incomplete_upload())?
    {
        received += chunk.len();
        if received <= MAX_BODY_BYTES {
            kept.extend_from_slice(&chunk);
        }
    }
    if received > MAX_BODY_BYTES { Err(csv::too_large()) } else { Ok(Request::from_parts(head, kept.into())) }
}

fn no_file() -> Refusal {
    Refusal::invalid("", ConsoleMessage::NoFile)
}

fn incomplete_upload() -> Refusal {
    Refusal::invalid("", ConsoleMessage::IncompleteUpload)
}
