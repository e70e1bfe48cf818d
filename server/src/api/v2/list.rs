//! The reply to a request for a paged list.

use domain::support::paging::Paged;
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Debug, Serialize, ToSchema)]
pub struct Paging {
    page: usize,
    max_page: usize,
    /// How many there are on all pages together.
    count: usize,
}

/// Converts each item of a page with `show`. The result converts into any type that [`paged_list!`] declares.
pub fn listed<T, U>(paged: Paged<T>, show: impl FnMut(T) -> U) -> (Paging, Vec<U>) {
    (
        Paging { page: paged.page, max_page: paged.last_page, count: paged.total },
        paged.items.into_iter().map(show).collect(),
    )
}

/// Declares the reply type of a list: `{page, max_page, count, KEY: […]}`.
macro_rules! paged_list {
    ($name:ident { $key:ident: $item:ident }) => {
        #[derive(Debug, serde::Serialize, utoipa::ToSchema)]
        struct $name {
            #[serde(flatten)]
            paging: $crate::api::v2::list::Paging,
            $key: Vec<$item>,
        }

        impl From<($crate::api::v2::list::Paging, Vec<$item>)> for $name {
            fn from((paging, $key): ($crate::api::v2::list::Paging, Vec<$item>)) -> Self {
                Self { paging, $key }
            }
        }
    };
}
pub(super) use paged_list;
