//! The `view!` macro for everything that is rendered only on the server.
//!
//! Leptos's macro gives each element its own type, and its rendering, hydration and streaming code is compiled
//! again for every `Option` and `Vec` of such a type. This one always returns an `AnyView`, so that code is
//! compiled once. The HTML is the same.

/// Leptos's `view!`, returning an `AnyView`. Importing it shadows the one in Leptos's prelude.
macro_rules! view {
    ($($markup:tt)*) => {
        // `into_inner` drops Leptos's `View` wrapper, which would be a second type for each element.
        ::leptos::prelude::IntoAny::into_any(::leptos::view! { $($markup)* }.into_inner())
    };
}

pub(crate) use view;
