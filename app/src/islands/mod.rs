//! The parts of a page that come alive in the browser. Each works as plain HTML until it does.

pub mod copy;
pub mod picker;
pub mod role_editor;

use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// False on the server and while hydrating, so that both render the same.
fn hydrated() -> ReadSignal<bool> {
    let (hydrated, set_hydrated) = signal(false);
    Effect::new(move || set_hydrated.set(true));
    hydrated
}

/// The page's elements that match. On the server there are none.
fn select_all<T: JsCast>(selector: &str) -> Vec<T> {
    let found = cfg!(target_arch = "wasm32").then(|| document().query_selector_all(selector).ok()).flatten();
    let nodes = found.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)));
    nodes.filter_map(|node| node.dyn_into().ok()).collect()
}
