//! Reads column values that sqlx's `Any` driver has no type for.

use serde::de::DeserializeOwned;
use sqlx::Row;
use sqlx::any::AnyRow;

use crate::{Error, Result};

/// Typed access to a row's columns, each of which is stored as an integer or as text.
pub(crate) trait Columns {
    /// A boolean, stored as 0 or 1.
    fn flag(&self, column: &str) -> Result<bool>;
    /// A count or a version, stored as a signed integer.
    fn unsigned(&self, column: &str) -> Result<u64>;
    /// A value stored as JSON. NULL reads as JSON's `null`.
    fn json<T: DeserializeOwned>(&self, column: &str) -> Result<T>;
    /// A value stored in its `Display` form, or `None` for NULL.
    fn parsed<T: std::str::FromStr>(&self, column: &str) -> Result<Option<T>>;
}

impl Columns for AnyRow {
    fn flag(&self, column: &str) -> Result<bool> {
        Ok(self.unsigned(column)? != 0)
    }

    fn unsigned(&self, column: &str) -> Result<u64> {
        Ok(self.try_get::<i64, _>(column)?.unsigned_abs())
    }

    fn json<T: DeserializeOwned>(&self, column: &str) -> Result<T> {
        Ok(serde_json::from_str(self.try_get::<Option<String>, _>(column)?.as_deref().unwrap_or("null"))?)
    }

    fn parsed<T: std::str::FromStr>(&self, column: &str) -> Result<Option<T>> {
        let text: Option<String> = self.try_get(column)?;
        text.map(|text| text.parse().map_err(|_| malformed(column))).transpose()
    }
}

/// The error for a column whose content cannot be parsed.
pub(crate) fn malformed(column: &str) -> Error {
    Error::Unreadable(format!("the column {column} is malformed"))
}
