//! An organization's home page: what a user may do in the product, or for staff, the numbers of records.

use domain::decision::Source;
use domain::model::catalog::{Operation, Permission, Section};
use domain::support::time;
use domain::support::wording::pluralize;
use domain::{Authority, Evaluator, Organization};
use leptos::prelude::*;

use crate::request::OrgContext;
use crate::shell::{Route, near_deadline};
use crate::ui::{ButtonLink, CardHead, Fact, Icon, Notice, Page, PageResult, Tone, view};

/// For a catalog with more permissions than this, the page shows only a count.
const MAX_LISTED: usize = 500;

pub fn routes() -> Vec<Route> {
    vec![Route::org_page("/o/{alias}", page)]
}

fn page(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let notice = deadline_notice(ctx, &authority);
    let Some(evaluator) = authority.evaluator else {
        let page = Page::new(ctx.organization.settings().name.clone(), view! { {notice} {overview(ctx)} });
        return Ok(page.lead("As support staff you can see and change everything here."));
    };
    let name = Some(evaluator.user.first_name.clone())
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| evaluator.user.display_name());
    let page = Page::new(format!("Welcome, {name}"), view! { {notice} {access(&evaluator)} });
    let why = view! { <ButtonLink label="See why" href=ctx.paths().user_access(evaluator.user.id) /> };
    Ok(page.lead(format!("This is what you can do in {}.", ctx.organization.settings().name)).actions(why))
}

/// The numbers of roles, users, groups and resources, each linking to its list.
fn overview(ctx: &OrgContext) -> AnyView {
    let organization: &Organization = &ctx.organization;
    let tile = |label: &str, number: usize, href: String| {
        view! { <a class="card stat" href=href><strong>{number}</strong> <span class="muted">{label.to_owned()}</span></a> }
    };
    let types = organization.catalog().declared_types();
    view! {
        <div class="stats">
            {tile("Roles", organization.roles().len(), ctx.paths().roles())}
            {tile("Users", organization.user_count(), ctx.paths().users())}
            {tile(organization.catalog().labels.group_plural(), organization.group_count(), ctx.paths().groups())}
            {types.map(|kind| tile(&kind.plural, organization.resource_count(&kind.name), ctx.paths().resources(&kind.name))).collect_view()}
        </div>
    }
}

/// A user's roles, pages and actions.
fn access(evaluator: &Evaluator<'_>) -> AnyView {
    let catalog = evaluator.organization.catalog();
    let mut roles: Vec<String> = Vec::new();
    evaluator.find_source(|source| {
        roles.extend(match source {
            Source::Legacy(_) => Some("Set by Business Fields and Sidebar Pages".into()),
            Source::Role(role) => Some(role.name.clone()),
            Source::GroupRole(group, role) => Some(format!("{}, through {}", role.name, group.name)),
            _ => None,
        });
        None::<()>
    });
    let base_role = evaluator.base_role.map(|base| {
        let value =
            view! { <strong>{base.label.clone()}</strong> <p class="muted">{base.description.clone()}</p> };
        view! { <Fact label="Base role" value /> }
    });
    let roles = (!roles.is_empty())
        .then(|| view! { <Fact label="Permissions" value=view! { <strong>{roles.join("; ")}</strong> } /> });
    let pages = catalog.legacy.as_ref().map(|mapping| {
        let page = |(name, permissions): (&String, &Vec<_>)| {
            let open = permissions.iter().any(|&id| evaluator.holds_somewhere(catalog.permission(id)));
            view! { <li class:off=!open>{Icon::yes_or_no(open)} {catalog.labels.page(name)}</li> }
        };
        view! {
            <section class="card stack">
                <CardHead title="Your pages" />
                <ul class="tiles" aria-label="Your pages">{mapping.pages.iter().map(page).collect_view()}</ul>
            </section>
        }
    });
    let sections = match catalog.permissions().len() {
        ..=MAX_LISTED => {
            catalog.sections.iter().map(|section| actions(evaluator, section)).collect_view().into_any()
        }
        total => {
            let held =
                catalog.permissions().filter(|permission| evaluator.holds_somewhere(permission)).count();
            view! { <p>{format!("You hold {held} of the {total} permissions. “See why” lists and searches them.")}</p> }
        }
    };
    view! {
        {(base_role.is_some() || roles.is_some()).then(|| view! { <section class="card"><dl class="facts">{base_role} {roles}</dl></section> })}
        {pages}
        <section class="card stack">
            <CardHead title="Your actions" />
            {sections}
        </section>
    }
}

/// The permissions of one section that are in the organization's plan, each marked as held or not.
fn actions(evaluator: &Evaluator<'_>, section: &Section) -> AnyView {
    let organization = evaluator.organization;
    let ids = section.subsections.iter().flat_map(|subsection| &subsection.permissions);
    let in_plan = ids
        .map(|&id| organization.catalog().permission(id))
        .filter(|permission| organization.plan_includes(permission));
    let verdicts: Vec<(&Permission, bool)> =
        in_plan.map(|permission| (permission, evaluator.holds_somewhere(permission))).collect();
    let held = verdicts.iter().filter(|(_, held)| *held).count();
    let tally = format!("{held} of {}", pluralize(verdicts.len(), "action", "actions"));
    let item = |&(permission, held): &(&Permission, bool)| view! { <li class:off=!held>{Icon::yes_or_no(held)} {permission.label.clone()}</li> };
    let details = view! {
        <details class="actions-list" open={held > 0}>
            <summary><strong>{section.label.clone()}</strong> " " <span class="count">{tally}</span></summary>
            <ul class="verdicts" aria-label=section.label.clone()>{verdicts.iter().map(item).collect_view()}</ul>
        </details>
    };
    (!verdicts.is_empty()).then_some(details).into_any()
}

/// A reminder of the migration's deadline, until it is near enough for the shell's banner.
fn deadline_notice(ctx: &OrgContext, authority: &Authority<'_>) -> Option<AnyView> {
    let legacy = ctx.organization.legacy().filter(|legacy| {
        !legacy.switched && authority.may(Operation::ManageRoles) && near_deadline(ctx).is_none()
    })?;
    let text =
        format!("This organization is on the legacy system, which ends on {}.", time::day(legacy.ends_at));
    Some(
        view! { <Notice text tone=Tone::Warning link=Some(("See the migration", ctx.paths().migration())) /> },
    )
}
