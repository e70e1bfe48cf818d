//! What happens to a posted form, from the request's body to the commit.

pub mod draft;
mod fields;
mod review;
pub mod submit;

pub use self::fields::Fields;

/// The hidden field with the address of the page that the form is on.
pub const PAGE_FIELD: &str = "page";
/// The field sent by a picker's Search button, which asks for the form to be shown again instead of saved.
pub const SEARCH_FIELD: &str = "search_in";
/// The hidden field with the fingerprint of the review that the sender was shown.
pub const REVIEWED_FIELD: &str = "reviewed";
