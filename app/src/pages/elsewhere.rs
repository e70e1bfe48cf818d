//! Records of other organizations, for those whose right to read has System reach. They are never editable.

use axum::response::Response;
use domain::Refusal;
use domain::catalog::{ResourceOperation, ResourceType};
use domain::listing::Search;
use domain::resource::NAME_FIELD;
use leptos::prelude::*;
use store::directory::Foreign;

use super::access::checker;
use crate::answer::Failure;
use crate::ui::{ButtonLink, Fact, ListState, Page};
use crate::visit::Place;

async fn find<'a>(
    place: &'a Place,
    id: Option<&str>,
    search: &Search,
) -> Result<(&'a ResourceType, Vec<Foreign>), Failure> {
    let authority = place.authority()?;
    let kind = authority.resource_type(place.param("type"))?;
    if !authority.reads_elsewhere(kind) {
        return Err(Refusal::not_found("page").into());
    }
    Ok((kind, place.store().resources_elsewhere(&authority, kind, id, search).await?))
}

pub fn title(kind: &ResourceType) -> String {
    format!("Other {}", kind.plural.to_lowercase())
}

pub async fn list(place: Place) -> Response {
    let list = ListState::new(&place);
    let found = find(&place, None, &list.search()).await;
    place.show(|| {
        let (kind, found) = found?;
        let head = view! { <th scope="col">"Name"</th> {list.column("organization", "Organization", true)} };
        let row = |Foreign { organization, resource }: Foreign| {
            let href = place.url(&["elsewhere", &kind.name, &organization.settings().alias, &resource.key.id]);
            view! {
                <tr>
                    <td><a class="name" href=href>{resource.display_name().to_owned()}</a></td>
                    <td>{organization.settings().name.clone()}</td>
                </tr>
            }
        };
        let body = view! {
            {list.search_bar(&kind.plural, Vec::new())}
            {list.table(list.paged(found), head, row, ("Nothing to see yet", "Support decides what is visible to you."))}
        };
        Ok(Page::new(title(kind), body).lead("Those of other organizations that you may look at."))
    })
}

pub async fn page(place: Place) -> Response {
    let found = find(&place, Some(place.param("id")), &Search::default()).await;
    place.show(|| {
        let (kind, found) = found?;
        let named = found.into_iter().find(|foreign| foreign.organization.settings().alias == place.param("owner"));
        let Foreign { organization, resource } = named.ok_or_else(|| Refusal::not_found(&kind.noun()))?;
        let catalog = organization.catalog();
        let fields = catalog.legacy.iter().flat_map(|mapping| mapping.field_categories.values().flatten());
        let filled = fields.filter(|field| *field != NAME_FIELD && resource.fields.contains_key(*field));
        let facts = filled.map(|field| view! { <Fact label=catalog.labels.field(field) value=resource.field_text(field) /> });
        let body = view! {
            <section class="card">
                <dl class="facts"><Fact label="Organization" value=organization.settings().name.clone() /> {facts.collect_view()}</dl>
            </section>
        };
        let own = place.user().map(|user| user.id.to_string()).unwrap_or_default();
        let read = kind.guards.get(&ResourceOperation::Read).map_or("", |&id| &place.organization.catalog().permission(id).name);
        let href = checker::url(&place, &own, read, (&resource.key.id, &organization.settings().alias));
        let page = Page::new(resource.display_name(), body).actions(view! { <ButtonLink label="Check a decision" href /> });
        Ok(page.under(title(kind), place.url(&["elsewhere", &kind.name])))
    })
}
