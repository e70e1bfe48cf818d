//! Who holds a permission, and who may do what on a resource.

use domain::model::role::Role;
use domain::reports::entitlements::{Entitlement, ResourceAccess};
use domain::support::wording::{capitalize, join_list};
use leptos::prelude::*;

use super::cells::{extent, sources};
use crate::pages::shared::person::person;
use crate::request::OrgContext;
use crate::ui::{Badge, Fact, Identifier, ListState, Page, PageResult, Tone, view};

const MAX_ROLES: usize = 50;

/// The roles that give a permission, and the users who hold it.
pub fn of_permission(ctx: &OrgContext) -> PageResult {
    let (authority, list) = (ctx.authority()?, ListState::new(ctx));
    let permission = authority.permission(ctx.param("name"))?;
    let now = ctx.store().now();
    let holders = authority.holders_of_permission(permission, &list.search(), now)?;
    let holders = list.paged(holders).map(|user| authority.entitlement(user, permission, now));
    let roles = authority.roles_giving(permission)?;
    let role = |role: &&Role| view! { <li><a class="button small" href=ctx.paths().role(&role.api_id)>{role.name.clone()}</a></li> };
    let rest = match roles.len() {
        0 => Some("No role".to_owned()),
        total => total.checked_sub(MAX_ROLES).filter(|&more| more > 0).map(|more| format!("and {more} more")),
    };
    let roles = view! { <ul class="chips">{roles.iter().take(MAX_ROLES).map(role).collect_view()} {rest.map(|rest| view! { <li class="muted">{rest}</li> })}</ul> };
    let head = view! { <th scope="col">"User"</th> <th scope="col">"Reach"</th> <th scope="col">"Why"</th> };
    let row = |entitlement: Entitlement<'_>| {
        view! {
            <tr>
                <td>{person(ctx, entitlement.user)}</td>
                <td>{extent(ctx, &entitlement)}</td>
                <td class="muted">{sources(&authority, &entitlement)}</td>
            </tr>
        }
    };
    let body = view! {
        <section class="card">
            <dl class="facts">
                <Fact label="Name" value=view! { <Identifier text=&permission.name what="the permission's name" /> } />
                <Fact label="Given by" value=roles />
            </dl>
        </section>
        <h2>"Who holds it"</h2>
        {list.search_bar("users", Vec::new())}
        {list.table(holders, head, row, ("Nobody holds it", "Put it in a role, and give someone that role."))}
    };
    let badges = view! {
        {permission.replaced_by.map(|_| view! { <Badge text="Deprecated" tone=Tone::Warning /> })}
        {(!ctx.organization.plan_includes(permission)).then(|| view! { <Badge text="Not in your plan" /> })}
    };
    Ok(Page::new(&permission.label, body)
        .lead(&permission.description)
        .badges(badges)
        .parent("Matrix", ctx.paths().matrix()))
}

/// The users who may do anything on a resource, with what and why.
pub fn of_resource(ctx: &OrgContext) -> PageResult {
    let (authority, list) = (ctx.authority()?, ListState::new(ctx));
    let kind = authority.resource_type(ctx.param("type"))?;
    let resource = authority.resource(kind, ctx.param("id"))?;
    let (target, now) = (authority.target(kind, &resource.key.id)?, ctx.store().now());
    let users = list.paged(authority.users_with_access(&target, &list.search(), now)?);
    let allowances = users.map(|user| authority.allowance(user, &target, now));
    let total = ctx.organization.catalog().permissions_on(kind.id).count();
    let head = view! { <th scope="col">"User"</th> <th scope="col">"May"</th> <th scope="col" class="optional">"Why"</th> };
    let row = |ResourceAccess { user, permissions }: ResourceAccess<'_>| {
        let labels: Vec<&String> = permissions.iter().map(|(permission, _)| &permission.label).collect();
        let mut sources: Vec<String> = permissions
            .iter()
            .flat_map(|(_, grounds)| grounds)
            .map(|ground| authority.describe_ground(ground))
            .collect();
        sources.sort();
        sources.dedup();
        let may = match labels.len() {
            all if all == total => "Do everything".into_any(),
            0..=6 => join_list(&labels, 6).into_any(),
            some => {
                view! { <details><summary>{format!("{some} of {total} actions")}</summary> <p class="muted">{labels.iter().map(|label| label.as_str()).collect::<Vec<_>>().join(", ")}</p></details> }
            }
        };
        view! {
            <tr>
                <td>{person(ctx, user)}</td>
                <td>{may}</td>
                <td class="muted optional">{sources.iter().map(|source| view! { <p>{capitalize(source)}</p> }).collect_view()}</td>
            </tr>
        }
    };
    let body = view! {
        {list.search_bar("users", Vec::new())}
        {list.table(allowances, head, row, ("Nobody has access", "No role reaches it, and it is shared with nobody."))}
    };
    let page = Page::new("Who has access", body)
        .lead(format!("The people of this organization who may do anything on this {}.", kind.noun()));
    Ok(page.parent(resource.display_name(), ctx.paths().resource(&resource.key)))
}
