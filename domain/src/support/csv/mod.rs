//! CSV, written so that a spreadsheet opens it as it was meant, and read however a spreadsheet saved it.

pub(crate) mod cell;
// The browser reads no files, so its bundle has no use for the decoding tables.
#[cfg(not(target_arch = "wasm32"))]
mod decode;
pub(crate) mod rows;
mod sheet;

#[cfg(not(target_arch = "wasm32"))]
pub use self::decode::{Decoded, decode, too_large};
pub use self::sheet::Sheet;
