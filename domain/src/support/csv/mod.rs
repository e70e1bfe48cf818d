//! Reads CSV however a spreadsheet saved it, and writes CSV that a spreadsheet opens correctly.

pub(crate) mod cell;
// The browser reads no files, so its bundle has no use for the decoding tables.
#[cfg(not(target_arch = "wasm32"))]
mod decode;
pub(crate) mod rows;
mod sheet;

#[cfg(not(target_arch = "wasm32"))]
pub use self::decode::{Decoded, decode, too_large};
pub use self::sheet::Sheet;
