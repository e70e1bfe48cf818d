//! Read-only pages about the installed catalogs. Catalogs are loaded on the command line.

use domain::catalog_upgrade::Report;
use domain::model::catalog::{Permission, Section, Subsection};
use domain::model::role::Role;
use domain::support::message::Noun;
use domain::support::wording::{join_list, pluralize, with_article};
use domain::{Catalog, Refusal};
use leptos::prelude::*;
use store::catalogs::upgrade::Source;
use store::catalogs::{CatalogEntry, CatalogOrigin, Divergence};

use crate::request::{CurrentUser, paths};
use crate::ui::{Badge, CardHead, ListState, Notice, Page, PageResult, Tone, view};

fn origin_badge(origin: CatalogOrigin) -> AnyView {
    let text = match origin {
        CatalogOrigin::Shipped => "Shipped".into(),
        CatalogOrigin::Loaded { revision } => format!("Loaded, revision {revision}"),
    };
    view! { <Badge text /> }
}

fn notice(name: &str, divergence: Divergence, link: Option<(&'static str, String)>) -> AnyView {
    let text = divergence.sentence(name);
    match divergence {
        Divergence::Waiting { .. } => {
            view! { <Notice title="An upgrade is waiting" tone=Tone::Warning text link /> }
        }
        _ => view! { <Notice text /> },
    }
}

/// How the catalog differs from the shipped one, with the report of an upgrade that is waiting.
async fn upgrade_status(viewer: &CurrentUser) -> store::Result<Option<(Divergence, Option<Report>)>> {
    let (store, name) = (viewer.store(), viewer.param("name"));
    Ok(match store.catalog_registry().divergence(name).await? {
        Some(waiting @ Divergence::Waiting { .. }) => Some((
            waiting,
            Some(
                store
                    .catalog_registry()
                    .preview_upgrade(viewer.author(), Source::Shipped(name))
                    .await?
                    .report,
            ),
        )),
        other => other.map(|divergence| (divergence, None)),
    })
}

fn upgrade_report(mut report: Report) -> AnyView {
    const MAX_SHOWN: usize = 20;
    let verdict =
        report.check_unattended().map_or_else(|harm| harm.to_string(), |()| "It takes nothing away.".into());
    let part = |title: String, sentences: Vec<String>| {
        let lines = sentences.into_iter().map(|sentence| view! { <li>{sentence}</li> }).collect_view();
        view! { <div><h3>{title}</h3> <ul class="rows">{lines}</ul></div> }
    };
    let changes = Some(report.changes.sentences()).filter(|sentences| !sentences.is_empty());
    report.organizations.sort_by_key(|it| (it.obstacles.is_empty(), !it.locks_out, !it.takes_away()));
    let shown = report.organizations.iter().take(MAX_SHOWN);
    let left_out = report.organizations.len().checked_sub(MAX_SHOWN).filter(|&more| more > 0);
    view! {
        <section class="card stack">
            <CardHead title="What the upgrade would do" text=verdict />
            {changes.map(|changes| part("In the catalog".into(), changes))}
            {shown.map(|it| part(format!("In {}", it.alias), it.sentences())).collect_view()}
            {left_out.map(|more| view! { <p class="muted">{format!("The dry run shows {more} more.")}</p> })}
        </section>
    }
}

pub async fn list(viewer: CurrentUser) -> PageResult {
    let divergent = viewer.store().catalog_registry().divergent().await?;
    let catalogs = viewer.store().catalog_registry().list().await?;
    let list = ListState::new(&viewer);
    let head = view! {
        <th scope="col">"Catalog"</th>
        <th scope="col" class="optional">"Permissions"</th>
        <th scope="col" class="optional">"Built-in roles"</th>
        <th scope="col">"Organizations"</th>
    };
    let row = |CatalogEntry { catalog, origin, organizations }: CatalogEntry| {
        view! {
            <tr>
                <td>
                    <div class="title-line"><a class="name" href=paths::staff::catalog(&catalog.name)>{catalog.label.clone()}</a> {origin_badge(origin)}</div>
                    <p><code>{catalog.name.clone()}</code></p>
                </td>
                <td class="number optional">{catalog.permissions().len()}</td>
                <td class="number optional">{catalog.builtin_roles().count()}</td>
                <td class="number">{organizations}</td>
            </tr>
        }
    };
    let table = list.table(list.paged(catalogs), head, row, ("No catalogs", "Load one on the command line."));
    let notices = divergent.into_iter().map(|(name, divergence)| {
        notice(name, divergence, Some(("See what it would do", paths::staff::catalog(name))))
    });
    Ok(Page::new("Catalogs", view! { {notices.collect_view()} {table} }).lead(
        "A catalog describes one product's permissions. Add your own with “rolewright catalog load FILE”.",
    ))
}

pub async fn page(viewer: CurrentUser) -> PageResult {
    let catalogs = viewer.store().catalog_registry().list().await?;
    let entry = catalogs.into_iter().find(|entry| entry.catalog.name == viewer.param("name"));
    let CatalogEntry { catalog, origin, .. } = entry.ok_or_else(|| Refusal::no_such(Noun::Catalog))?;
    let role = |role: &Role| {
        let permissions = pluralize(role.grants.permissions().len(), "permission", "permissions");
        view! { <li><span><strong>{role.name.clone()}</strong> " " <code>{role.api_id.clone()}</code></span> <span class="muted nowrap">{permissions}</span></li> }
    };
    let types: Vec<&String> = catalog.declared_types().map(|kind| &kind.name).collect();
    let (divergence, report) = upgrade_status(&viewer).await?.unzip();
    let body = view! {
        {divergence.map(|divergence| notice(&catalog.name, divergence, None))}
        {report.flatten().map(upgrade_report)}
        <section class="card">
            <CardHead title="Built-in roles" text=if types.is_empty() { String::new() } else { format!("Resource types: {}.", join_list(&types, 30)) } />
            <ul class="rows">{catalog.builtin_roles().map(role).collect_view()}</ul>
        </section>
        {permissions(&viewer, &catalog)}
    };
    Ok(Page::new(catalog.label.clone(), body)
        .parent("Catalogs", paths::staff::catalogs())
        .badges(origin_badge(origin))
        .lead(catalog.description.clone()))
}

fn permissions(viewer: &CurrentUser, catalog: &Catalog) -> AnyView {
    let list = ListState::new(viewer);
    let search = list.search();
    let mut rows: Vec<(&Section, &Subsection, &Permission)> = Vec::new();
    for section in &catalog.sections {
        for subsection in &section.subsections {
            rows.extend(
                subsection.permissions.iter().map(|&id| (section, subsection, catalog.permission(id))),
            );
        }
    }
    rows.retain(|(section, _, permission)| {
        search.matches(&[&section.label, &permission.name, &permission.label])
    });
    let head = view! { <th scope="col">"Permission"</th> <th scope="col" class="optional">"Section"</th> <th scope="col">"Rules"</th> };
    let row = |(section, subsection, permission): (&Section, &Subsection, &Permission)| {
        let rules = [
            permission
                .resource
                .map(|kind| format!("On {}", with_article(&catalog.resource_type(kind).noun()))),
            permission.depends_on.map(|id| format!("Needs {}", catalog.permission(id).name)),
            permission
                .feature
                .as_ref()
                .map(|feature| format!("Feature: {}", catalog.labels.feature(feature))),
            permission.replaced_by.map(|id| format!("Replaced by {}", catalog.permission(id).name)),
            (!permission.assignable).then(|| "Not assignable".into()),
        ];
        view! {
            <tr>
                <td class="long"><strong>{permission.label.clone()}</strong> <p><code>{permission.name.clone()}</code></p></td>
                <td class="optional muted">{format!("{} › {}", section.label, subsection.label)}</td>
                <td><ul class="chips">{rules.into_iter().flatten().map(|rule| view! { <li class="badge">{rule}</li> }).collect_view()}</ul></td>
            </tr>
        }
    };
    view! {
        {list.search_bar("permissions", Vec::new())}
        {list.table(list.paged(rows), head, row, ("No permissions", "Add some to the catalog's file, and load it again."))}
    }
}
