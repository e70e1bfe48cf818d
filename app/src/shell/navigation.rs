//! The sidebar's links. A link appears only if the viewer may use its page.

use domain::model::catalog::{Operation, ResourceType};
use leptos::prelude::*;

use crate::request::{OrgContext, paths};
use crate::ui::{Icon, view};

/// A link of the sidebar.
pub struct Link {
    label: String,
    url: String,
    icon: Icon,
    /// Paths outside `url` under which the link is also marked as current.
    related: Vec<String>,
}

/// A section of the sidebar: a heading, and the links under it.
pub type Section = (&'static str, Vec<Link>);

impl Link {
    fn new(label: &str, url: String, icon: Icon) -> Self {
        Self { label: label.into(), url, icon, related: Vec::new() }
    }

    fn related(self, related: Vec<String>) -> Self {
        Self { related, ..self }
    }

    fn only_if(self, is_shown: bool) -> Option<Self> {
        is_shown.then_some(self)
    }
}

/// The label of the link to other organizations' resources, which is also the title of that page.
pub fn foreign_resources_title(kind: &ResourceType) -> String {
    format!("Other {}", kind.plural.to_lowercase())
}

pub fn for_staff() -> Vec<Section> {
    let links = vec![
        Link::new("Organizations", paths::staff::organizations(), Icon::Building),
        Link::new("Bulk changes", paths::staff::batches(), Icon::Arrows),
        Link::new("Catalogs", paths::staff::catalogs(), Icon::Book),
        Link::new("Team", paths::staff::team(), Icon::People),
        Link::new("API keys", paths::staff::api_keys(), Icon::Key),
        Link::new("Audit log", paths::staff::audit_log(), Icon::History),
    ];
    vec![("", links)]
}

pub fn for_organization(ctx: &OrgContext) -> Vec<Section> {
    let Ok(authority) = ctx.authority() else { return Vec::new() };
    let (organization, paths) = (&ctx.organization, ctx.paths());
    let catalog = organization.catalog();
    let main = [
        Some(Link::new("Home", paths.home(), Icon::Home)),
        Link::new("Roles", paths.roles(), Icon::Shield)
            .related(vec![paths.new_role(), paths.matrix(), paths.compare_roles(), paths.permissions()])
            .only_if(authority.may(Operation::ReadRoles)),
        Link::new("Users", paths.users(), Icon::People)
            .related(vec![paths.new_user(), paths.import_users()])
            .only_if(authority.may_somewhere(Operation::ReadUsers)),
        Link::new(catalog.labels.group_plural(), paths.groups(), Icon::Tree)
            .related(vec![paths.new_group()])
            .only_if(authority.lists_groups()),
        Link::new("Checker", paths.checker(), Icon::Question).only_if(authority.may_inspect()),
    ];
    let resources = catalog.declared_types().filter(|kind| authority.lists(kind)).map(|kind| {
        Link::new(&kind.plural, paths.resources(&kind.name), Icon::Box)
            .related(vec![paths.new_resource(&kind.name)])
    });
    let foreign_resources =
        catalog.declared_types().filter(|kind| authority.reads_elsewhere(kind)).map(|kind| {
            Link::new(&foreign_resources_title(kind), paths.foreign_resources(&kind.name), Icon::Building)
        });
    let may_migrate = authority.may(Operation::ManageRoles) && organization.legacy().is_some();
    let has_legacy_settings = may_migrate && organization.in_legacy_mode();
    let legacy = [
        Link::new("Migration", paths.migration(), Icon::Arrows).only_if(may_migrate),
        Link::new("Business Fields", paths.business_fields(), Icon::Sliders).only_if(has_legacy_settings),
        Link::new("Sidebar Pages", paths.sidebar_pages(), Icon::Sidebar).only_if(has_legacy_settings),
    ];
    let settings = [
        Link::new("Organization", paths.settings(), Icon::Building)
            .only_if(authority.may(Operation::ReadOrganization)),
        Link::new("API keys", paths.api_keys(), Icon::Key).only_if(authority.may(Operation::ReadKeys)),
        Link::new("Audit log", paths.audit_log(), Icon::History).only_if(authority.may(Operation::ReadAudit)),
    ];
    vec![
        ("", main.into_iter().flatten().chain(resources).chain(foreign_resources).collect()),
        ("Legacy system", legacy.into_iter().flatten().collect()),
        ("Settings", settings.into_iter().flatten().collect()),
    ]
}

/// Renders the links, and marks as current the one with the longest match for `path`.
pub fn view(sections: Vec<Section>, path: &str) -> AnyView {
    let contains =
        |url: &str| path.strip_prefix(url).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
    let current = sections
        .iter()
        .flat_map(|(_, links)| links)
        .filter(|link| contains(&link.url) || link.related.iter().any(|url| contains(url)));
    let current = current.max_by_key(|link| link.url.len()).map(|link| link.url.clone());
    let item = |link: Link| {
        let is_current = current.as_ref() == Some(&link.url);
        view! { <li><a href=link.url aria-current=is_current.then_some("page")>{link.icon.view()} {link.label}</a></li> }
    };
    let section = |(heading, links): Section| {
        view! {
            {(!heading.is_empty()).then(|| view! { <p class="nav-heading">{heading}</p> })}
            <ul>{links.into_iter().map(item).collect_view()}</ul>
        }
    };
    view! { <nav aria-label="Main">{sections.into_iter().filter(|(_, links)| !links.is_empty()).map(section).collect_view()}</nav> }
}
