//! The “Reach” and “Why” cells of a table of permissions or of their holders.

use domain::Authority;
use domain::reports::entitlements::{Entitlement, TimedGrant};
use domain::support::wording::{capitalize, join_list};
use leptos::prelude::*;

use crate::pages::shared::assignments::ending;
use crate::request::OrgContext;
use crate::ui::{Badge, Tone, view};

/// The reach with which a permission is held, and its end date if it has one.
pub(super) fn extent(ctx: &OrgContext, entitlement: &Entitlement<'_>) -> AnyView {
    let Some(holding) = entitlement.holding else {
        let text = if entitlement.shared.is_empty() { "Not held" } else { "Where shared" };
        return view! { <span class="muted">{text}</span> };
    };
    let reach =
        holding.reach.map_or("Yes", |reach| ctx.organization.catalog().labels.reach(reach)).to_owned();
    let until = holding
        .until
        .map(|until| view! { <p><Badge text=ending(until, ctx.store().now()) tone=Tone::Warning /></p> });
    view! { {reach} {until} }
}

/// A line for each role and share that gives a permission.
pub(super) fn sources(authority: &Authority<'_>, entitlement: &Entitlement<'_>) -> AnyView {
    let labels = &authority.organization.catalog().labels;
    let held = entitlement.holding.and_then(|holding| holding.reach);
    let of_role = |ground: &TimedGrant<'_>| {
        let grant = ground.grant;
        let reach = grant
            .reach
            .filter(|&reach| Some(reach) != held)
            .map(|reach| format!(" ({})", labels.reach(reach)));
        let tag = grant.source.only_tagged().map(|tag| format!(", only where tagged {}", labels.tag(tag)));
        format!(
            "{}{}{}",
            authority.describe_ground(ground),
            reach.unwrap_or_default(),
            tag.unwrap_or_default()
        )
    };
    let mut shares: Vec<(String, Vec<&str>)> = Vec::new();
    for (resource, ground) in &entitlement.shared {
        let source = authority.describe_ground(ground);
        match shares.iter_mut().find(|(known, _)| *known == source) {
            Some((_, names)) => names.push(resource.display_name()),
            None => shares.push((source, vec![resource.display_name()])),
        }
    }
    let shares = shares.into_iter().map(|(source, names)| format!("{source}, on {}", join_list(&names, 5)));
    let lines = entitlement.grants.iter().map(of_role).chain(shares);
    lines.map(|line| view! { <p>{capitalize(&line)}</p> }).collect_view().into_any()
}
