//! The switch to custom roles and back, with what it will do shown first.

use domain::catalog::{Catalog, Operation, PermissionId};
use domain::impact::{self, PersonalImpact};
use domain::legacy::Legacy;
use domain::text::{count, enumerate};
use domain::{Authority, Command, Organization, OrganizationId, moment};
use leptos::prelude::*;
use store::Author;

use super::users::person;
use crate::answer::{Done, Failure};
use crate::ui::{
    Badge, CardHead, Fact, Form, FormStart, ListState, Notice, Opt, Page, Radios, Shown, Tone,
    migration_badge,
};
use crate::visit::Place;

/// For the home page of those who can do something about it.
pub fn deadline_notice(place: &Place, authority: &Authority<'_>) -> Option<AnyView> {
    let legacy = place
        .organization
        .legacy()
        .filter(|legacy| !legacy.switched && authority.may(Operation::ManageRoles))?;
    let text =
        format!("This organization is on the legacy system, which ends on {}.", moment::day(legacy.ends_at));
    Some(view! { <Notice text tone=Tone::Warning link=Some(("See the migration", place.url(&["migration"]))) /> }.into_any())
}

pub fn page(place: &Place) -> Shown {
    let authority = place.authority()?;
    authority.require(Operation::ManageRoles)?;
    let (text, tone) = migration_badge(place.organization.migration_status());
    let badge = view! { <Badge text tone /> };
    let Some(legacy) = place.organization.legacy() else {
        let text = "This organization is on custom roles for good. It has no legacy settings to go back to.";
        return Ok(Page::new("Migration", view! { <Notice text /> }).badges(badge));
    };
    let command = if legacy.switched {
        Command::SwitchBack { seen: None }
    } else {
        Command::Switch { seen: None, keep_access: false }
    };
    // As the vendor, so that an organization can look before it is allowed to switch.
    let after = place.store().preview_on(&place.organization, Author::CommandLine, &command)?.after;
    let impacts = impact::between(&place.organization, &after, place.store().now());
    let forbidden = authority.require_switch().err();
    let form = if legacy.switched { place.form::<SwitchBack>() } else { place.form::<Switch>() };
    let form = form.with("version", place.organization.revision).editable_if(forbidden.is_none());

    let (decides, at_deadline) = match legacy.switched {
        true => ("Roles", "The legacy settings are deleted, and there is no way back."),
        false => (
            "Business Fields and Sidebar Pages",
            "It is switched by itself, keeping everyone's access, and there is no way back.",
        ),
    };
    let deadline =
        view! { <strong>{moment::day(legacy.ends_at)}</strong> <p class="muted">{at_deadline}</p> };
    let body = view! {
        {forbidden.map(|refusal| view! { <Notice text=refusal.to_string() /> })}
        <section class="card">
            <dl class="facts">
                <Fact label="What decides today" value=view! { <strong>{decides}</strong> } />
                <Fact label="Deadline" value=deadline />
            </dl>
        </section>
        {if legacy.switched { way_back(place, &after) } else { builtins(place, legacy) }}
        {people(place, legacy, impacts)}
        {decision(&form, legacy)}
    };
    let lead = if legacy.switched {
        "You are on custom roles. Until the deadline you can go back."
    } else {
        "See what a switch to custom roles would change, then make it."
    };
    Ok(Page::new("Migration", body).badges(badge).lead(lead))
}

fn builtins(place: &Place, legacy: &Legacy) -> AnyView {
    let catalog = place.organization.catalog();
    let row = |name: &String| {
        let role = place.organization.role(catalog.base_role(name)?.builtin_role.as_ref()?)?;
        let fields = catalog.legacy.iter().flat_map(|mapping| mapping.fields.keys());
        let off: Vec<String> = fields
            .filter(|field| legacy.disables(name, field))
            .map(|field| catalog.labels.field(field))
            .collect();
        let text = if off.is_empty() {
            "Can edit every field.".into()
        } else {
            format!("Can edit every field but {}.", enumerate(&off, 30))
        };
        Some(
            view! { <li><span class="choice-text"><a class="name" href=place.url(&["roles", &role.api_id])>{role.name.clone()}</a> <span class="muted">{text}</span></span></li> },
        )
    };
    view! {
        <section class="card">
            <CardHead title="Business Fields are carried over" text="These built-in roles are rewritten to match them. Their other permissions are left alone." />
            <ul class="rows">{catalog.legacy.iter().flat_map(|mapping| &mapping.field_roles).filter_map(row).collect_view()}</ul>
        </section>
    }
    .into_any()
}

fn way_back(place: &Place, after: &Organization) -> AnyView {
    let roles = place.organization.roles();
    let removed: Vec<&String> =
        roles.iter().filter(|role| after.role(&role.id).is_none()).map(|role| &role.name).collect();
    let removed = (!removed.is_empty()).then(|| {
        format!(
            "These roles were made by the switch and never edited, so they are removed: {}.",
            enumerate(&removed, 10)
        )
    });
    view! {
        <section class="card stack">
            <CardHead title="What switching back does" />
            <p>
                <a href=place.url(&["business-fields"])>"Business Fields"</a> " and " <a href=place.url(&["sidebar-pages"])>"Sidebar Pages"</a>
                " decide again, exactly as they did. Your own roles and their holders are kept for the next switch."
            </p>
            {removed.map(|removed| view! { <p>{removed}</p> })}
        </section>
    }
    .into_any()
}

/// Names the permissions, leaving out those that only follow another one in the list.
fn headline(catalog: &Catalog, permissions: &[PermissionId]) -> String {
    let leading = permissions
        .iter()
        .map(|&id| catalog.permission(id))
        .filter(|permission| permission.depends_on.is_none_or(|needed| !permissions.contains(&needed)));
    let labels: Vec<&String> = leading.map(|permission| &permission.label).collect();
    match permissions.len() - labels.len() {
        0 if labels.is_empty() => "Nothing".into(),
        0 => enumerate(&labels, 12),
        following => {
            let following = count(following, "permission that depends", "permissions that depend");
            format!("{}, with {following} on them", enumerate(&labels, 12))
        }
    }
}

fn people(place: &Place, legacy: &Legacy, impacts: Vec<PersonalImpact>) -> AnyView {
    let (list, catalog) = (ListState::new(place), place.organization.catalog());
    let title = match impacts.len() {
        0 => "Nobody's access would change".into(),
        people => format!("The access of {} would change", count(people, "person", "people")),
    };
    let head =
        view! { <th scope="col">"User"</th> <th scope="col">"Gains"</th> <th scope="col">"Loses"</th> };
    let row = |impact: PersonalImpact| {
        let prepared =
            impact.user.named_roles().filter_map(|id| place.organization.role(id)).map(|role| &role.name);
        let prepared = Some(enumerate(&prepared.collect::<Vec<_>>(), 3))
            .filter(|roles| !roles.is_empty() && !legacy.switched);
        view! {
            <tr>
                <td>{person(place, &impact.user)} {prepared.map(|roles| view! { <Badge text=format!("Prepared: {roles}") tone=Tone::Accent /> })}</td>
                <td>{headline(catalog, &impact.gained)}</td>
                <td>{headline(catalog, &impact.lost)}</td>
            </tr>
        }
    };
    let warning = "After a plain switch every manager has all the pages of their role, also those that are hidden from them today.";
    view! {
        {(!legacy.switched).then(|| view! { <Notice title="Sidebar Pages are not carried over" text=warning tone=Tone::Warning /> })}
        <section class="stack">
            <CardHead title />
            {(!impacts.is_empty()).then(|| list.table(list.paged(impacts), head, row, ("", "")))}
        </section>
    }
    .into_any()
}

fn decision(form: &Form, legacy: &Legacy) -> Option<AnyView> {
    let options = vec![
        Opt::new("false", "Plain switch").detail("Access changes as listed above."),
        Opt::new("true", "Keep everyone's access").detail("Makes and assigns a role for each distinct set of pages. Only those with a prepared role see a change."),
    ];
    let choice = (!legacy.switched)
        .then(|| view! { <Radios form name="keep_access" label="How to switch" options value="false" /> });
    let text = if legacy.switched {
        "You can switch again while support allows it."
    } else {
        "You can switch back until the deadline."
    };
    let form = (!form.read_only).then(|| {
        view! {
            <form method="post" action=form.action() class="card stack">
                <FormStart form refused="Nothing was switched." keeps_draft=false />
                {choice}
                <p class="muted">{text}</p>
                {form.footer(if legacy.switched { "Switch back to the legacy system" } else { "Switch to custom roles" })}
            </form>
        }
    });
    form.map(IntoAny::into_any)
}

#[server(prefix = "/actions", endpoint = "migration/switch")]
pub async fn switch(
    org: OrganizationId,
    version: u64,
    #[server(default)] keep_access: bool,
) -> Result<Done, Failure> {
    Place::current(org).await?.commit(Command::Switch { seen: Some(version), keep_access }).await?;
    Ok(Done::notice("Switched. Roles decide from now on."))
}

#[server(prefix = "/actions", endpoint = "migration/switch-back")]
pub async fn switch_back(org: OrganizationId, version: u64) -> Result<Done, Failure> {
    Place::current(org).await?.commit(Command::SwitchBack { seen: Some(version) }).await?;
    Ok(Done::notice("Switched back. Business Fields and Sidebar Pages decide again."))
}
