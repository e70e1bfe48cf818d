//! Bounds on input, set well above real use. Lengths count characters.

pub const NAME_LENGTH: usize = 200;
pub const IDENTIFIER_LENGTH: usize = 100;
pub const FOREIGN_ID_LENGTH: usize = 255;
pub const EMAIL_LENGTH: usize = 254;
pub const DESCRIPTION_LENGTH: usize = 2_000;
pub const FIELD_LENGTH: usize = 20_000;
pub const GROUP_DEPTH: usize = 100;
pub const IMPORT_BYTES: usize = 8 << 20;
pub const IMPORT_ROWS: usize = 50_000;
/// As many as a spreadsheet has.
pub const IMPORT_COLUMNS: usize = 16_384;
pub const PASSWORD_MIN_LENGTH: usize = 12;
pub const PASSWORD_MAX_LENGTH: usize = 1_000;
