//! The sidebar's links: only what the viewer may use.

use domain::catalog::Operation;
use leptos::prelude::*;

use super::Icon;
use crate::pages::{elsewhere, groups};
use crate::visit::Place;

pub struct Link {
    label: String,
    url: String,
    icon: Icon,
    /// The addresses of other pages that count as part of it.
    also: Vec<String>,
}

/// A heading, and the links under it.
pub type Group = (&'static str, Vec<Link>);

fn link(label: &str, url: String, icon: Icon) -> Link {
    Link { label: label.into(), url, icon, also: Vec::new() }
}

pub fn for_staff() -> Vec<Group> {
    let page = |label: &str, url: &str, icon: Icon| link(label, url.into(), icon);
    let links = vec![
        page("Organizations", "/staff", Icon::Building),
        page("Bulk changes", "/staff/batches", Icon::Arrows),
        page("Catalogs", "/staff/catalogs", Icon::Book),
        page("Team", "/staff/team", Icon::People),
        page("API keys", "/staff/keys", Icon::Key),
        page("Audit log", "/staff/audit", Icon::History),
    ];
    vec![("", links)]
}

pub fn for_organization(place: &Place) -> Vec<Group> {
    let Ok(authority) = place.authority() else { return Vec::new() };
    let organization = &place.organization;
    let page = |shown: bool, label: &str, segment: &str, icon: Icon| {
        let new = format!("new-{}", segment.trim_end_matches('s'));
        let views: &[&str] = match segment {
            "roles" => &["matrix", "compare", "permissions"],
            "users" => &["import-users"],
            _ => &[],
        };
        let also = views.iter().chain([&new.as_str()]).map(|page| place.url(&[page])).collect();
        shown.then(|| Link { also, ..link(label, place.url(&[segment]), icon) })
    };
    let types = organization.catalog().declared_types().filter(|kind| authority.lists(kind));
    let resources = types.map(|kind| Link {
        also: vec![place.url(&["new", &kind.name])],
        ..link(&kind.plural, place.url(&["resources", &kind.name]), Icon::Box)
    });
    let far_reaching = organization.catalog().declared_types().filter(|kind| authority.reads_elsewhere(kind));
    let foreign = far_reaching
        .map(|kind| link(&elsewhere::title(kind), place.url(&["elsewhere", &kind.name]), Icon::Building));
    let main = [
        Some(link("Home", place.url(&[]), Icon::Home)),
        page(authority.may(Operation::ReadRoles), "Roles", "roles", Icon::Shield),
        page(authority.may_somewhere(Operation::ReadUsers), "Users", "users", Icon::People),
        page(
            groups::has_list(&authority),
            organization.catalog().labels.group_plural(),
            "groups",
            Icon::Tree,
        ),
        page(authority.may_inspect(), "Checker", "checker", Icon::Question),
    ];
    let migrates = authority.may(Operation::ManageRoles) && organization.legacy().is_some();
    let legacy = [
        page(migrates, "Migration", "migration", Icon::Arrows),
        page(migrates && organization.in_legacy_mode(), "Business Fields", "business-fields", Icon::Sliders),
        page(migrates && organization.in_legacy_mode(), "Sidebar Pages", "sidebar-pages", Icon::Sidebar),
    ];
    let settings = [
        page(authority.may(Operation::ReadOrganization), "Organization", "organization", Icon::Building),
        page(authority.may(Operation::ReadKeys), "API keys", "keys", Icon::Key),
        page(authority.may(Operation::ReadAudit), "Audit log", "audit", Icon::History),
    ];
    vec![
        ("", main.into_iter().flatten().chain(resources).chain(foreign).collect()),
        ("Legacy system", legacy.into_iter().flatten().collect()),
        ("Settings", settings.into_iter().flatten().collect()),
    ]
}

pub fn view(groups: Vec<Group>, path: &str) -> AnyView {
    let contains =
        |url: &str| path.strip_prefix(url).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
    let current = groups
        .iter()
        .flat_map(|(_, links)| links)
        .filter(|link| contains(&link.url) || link.also.iter().any(|url| contains(url)));
    let current = current.max_by_key(|link| link.url.len()).map(|link| link.url.clone());
    let item = |link: Link| {
        let is_current = current.as_ref() == Some(&link.url);
        view! { <li><a href=link.url aria-current=is_current.then_some("page")>{link.icon.view()} {link.label}</a></li> }
    };
    let group = |(heading, links): Group| {
        view! {
            {(!heading.is_empty()).then(|| view! { <p class="nav-heading">{heading}</p> })}
            <ul>{links.into_iter().map(item).collect_view()}</ul>
        }
    };
    view! { <nav aria-label="Main">{groups.into_iter().filter(|(_, links)| !links.is_empty()).map(group).collect_view()}</nav> }.into_any()
}
