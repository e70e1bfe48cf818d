//! The entry point of the browser bundle. `boot.js` calls it, and then hydrates each island.
#![cfg(target_arch = "wasm32")]

// Linked for the islands that it exports.
use app as _;

#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    console_error_panic_hook::set_once();
    leptos::mount::hydrate_islands();
}
