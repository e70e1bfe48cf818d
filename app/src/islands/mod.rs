//! The interactive components, which are hydrated in the browser. Each works as plain HTML before that, and
//! without the bundle.

pub mod copy;
pub mod picker;
pub mod role_editor;

use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// A signal that turns true once the island is hydrated. It is false on the server and during hydration, so
/// that both render the same markup.
fn hydrated() -> ReadSignal<bool> {
    let (hydrated, set_hydrated) = signal(false);
    Effect::new(move || set_hydrated.set(true));
    hydrated
}

/// The page's elements that match a CSS selector. Empty on the server.
fn select_all<T: JsCast>(selector: &str) -> Vec<T> {
    let found = cfg!(target_arch = "wasm32").then(|| document().query_selector_all(selector).ok()).flatten();
    let nodes = found.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)));
    nodes.filter_map(|node| node.dyn_into().ok()).collect()
}
