//! A button that copies text to the clipboard.

use std::time::Duration;

use leptos::prelude::*;

/// Copies `text`. `what` completes "Copy …" for a screen reader.
#[island]
pub fn CopyButton(text: String, what: String) -> impl IntoView {
    let (available, set_available) = signal(false);
    let (copied, set_copied) = signal(false);
    // Browsers offer the clipboard only over HTTPS and on localhost.
    Effect::new(move || set_available.set(window().is_secure_context()));
    let copy = move |_| {
        drop(window().navigator().clipboard().write_text(&text));
        set_copied.set(true);
        set_timeout(move || set_copied.set(false), Duration::from_secs(2));
    };
    view! {
        <button type="button" class="button small copy" hidden=move || !available.get() on:click=copy>
            <span aria-live="polite">{move || if copied.get() { "Copied" } else { "Copy" }}</span>
            <span class="visually-hidden">{format!(" {what}")}</span>
        </button>
    }
}
