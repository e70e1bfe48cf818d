//! A record's values before and after a change.

use domain::audit::Difference;
use leptos::prelude::*;

use super::view;

/// The rest of a longer list is folded away.
const MAX_UNFOLDED: usize = 30;

/// One line for each field that differs. The meaning does not depend on colour.
pub fn differences(differences: Vec<Difference>) -> AnyView {
    let line = |difference: Difference| {
        let Difference { label, before, after, added, removed } = difference;
        let arrow = (before.is_some() && after.is_some())
            .then(|| view! { " " <span class="muted" aria-hidden="true">"→"</span> " " });
        view! {
            <div>
                <dt>{label}</dt>
                <dd>
                    {before.map(|text| view! { <del><span class="visually-hidden">"Before: "</span>{text}</del> })}
                    {arrow}
                    {after.map(|text| view! { <ins><span class="visually-hidden">"After: "</span>{text}</ins> })}
                    {members("Added", "badge good", added)}
                    {members("Removed", "badge danger", removed)}
                </dd>
            </div>
        }
    };
    view! { <dl class="differences">{differences.into_iter().map(line).collect_view()}</dl> }
}

fn members(verb: &'static str, class: &'static str, mut members: Vec<String>) -> Option<AnyView> {
    let chips = move |members: Vec<String>| {
        let items = members.into_iter().map(|member| view! { <li class=class>{member}</li> });
        view! { <ul class="chips" aria-label=verb>{items.collect_view()}</ul> }
    };
    let folded = members.split_off(MAX_UNFOLDED.min(members.len()));
    let more = format!("{} more", folded.len());
    let folded =
        (!folded.is_empty()).then(|| view! { <details><summary>{more}</summary> {chips(folded)}</details> });
    (!members.is_empty()).then(|| {
        view! { <div class="members"><span class="muted" aria-hidden="true">{verb}</span> <div>{chips(members)} {folded}</div></div> }
    })
}
