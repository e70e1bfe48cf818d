//! Resources of any type that the catalog declares, such as businesses.

pub mod sharing;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use domain::catalog::{ResourceOperation, ResourceType};
use domain::command::{ResourceEdit, SetEdit};
use domain::decision::Target;
use domain::group::{Group, GroupId};
use domain::plan::Subject;
use domain::reach::Ownership;
use domain::record::Record;
use domain::resource::{NAME_FIELD, Resource, ResourceKey};
use domain::text::enumerate;
use domain::{Authority, Command, Organization, Reach, Refusal, RefusalKind};
use leptos::prelude::*;
use serde_json::Value;
use store::Committed;

use super::audit::activity_link;
use super::landing;
use super::reasons::why_not;
use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::islands::picker::Kind;
use crate::ui::{
    Badge, ButtonLink, CardHead, Checkboxes, Confirmation, Fact, Form, FormStart, Identifier, ListState,
    Notice, Opt, Page, PickerField, Shown, TextField, Tone,
};
use crate::visit::Place;

/// Keeps a catalog's field from being taken for one of the form's own.
fn input_name(field: &str) -> String {
    if field == NAME_FIELD { field.to_owned() } else { format!("field-{field}") }
}

pub fn list(place: &Place) -> Shown {
    let (authority, list) = (place.authority()?, ListState::new(place));
    let kind = authority.resource_type(place.param("type"))?;
    if !authority.lists(kind) {
        authority.require_on_some_resource(ResourceOperation::Read, kind)?;
    }
    let catalog = place.organization.catalog();
    let (has_owners, has_groups) = (kind.ownership.offers(Reach::Own), kind.ownership.offers(Reach::Group));
    let is_shareable = catalog.is_shareable(kind);
    let resources = match list.sort {
        "id" => authority.resources_by_id(kind, &list.search()),
        _ => authority.resources(kind, &list.search()),
    };
    let head = view! {
        {list.column("name", "Name", true)}
        {has_groups.then(|| view! { <th scope="col">{catalog.labels.group_plural().to_owned()}</th> })}
        {has_owners.then(|| view! { <th scope="col" class="optional">"Owners"</th> })}
        {is_shareable.then(|| view! { <th scope="col">"Shared with"</th> })}
        {list.column("id", "Id", false)}
    };
    let row = |resource: &Arc<Resource>| {
        let owners: Vec<String> =
            resource.owners.iter().filter_map(|&id| authority.name_of(&Record::User(id))).collect();
        let holders: BTreeSet<String> =
            resource.shares.iter().filter_map(|share| authority.name_of(&share.holder.into())).collect();
        view! {
            <tr>
                <td><a class="name" href=place.url(&["resources", &kind.name, &resource.key.id])>{resource.display_name().to_owned()}</a></td>
                {has_groups.then(|| view! { <td class="muted">{group_names(&authority, kind, resource)}</td> })}
                {has_owners.then(|| view! { <td class="optional muted">{enumerate(&owners, 2)}</td> })}
                {is_shareable.then(|| view! { <td class="muted">{enumerate(&Vec::from_iter(holders), 2)}</td> })}
                <td><code>{resource.key.id.to_string()}</code></td>
            </tr>
        }
    };
    let creates = authority.may_on_some_resource(ResourceOperation::Create, kind);
    let plural = kind.plural.to_lowercase();
    let (empty, advice) = match why_not(authority.require_on_some_resource(ResourceOperation::Read, kind)) {
        Some(why) if kind.creator_role.is_none() => {
            (format!("You can create {plural}, but not see them"), why)
        }
        _ if creates => (format!("No {plural} yet"), "Add the first one.".into()),
        _ if authority.reads_elsewhere(kind) => (
            format!("No {plural} yet"),
            "Those of other organizations have a page of their own in the sidebar.".into(),
        ),
        _ => (format!("No {plural} yet"), "An administrator can give you access to some.".into()),
    };
    let body = view! {
        {list.search_bar(&kind.plural, Vec::new())}
        {list.table(list.paged(resources), head, row, (&empty, &advice))}
    };
    let create = creates.then(|| view! { <ButtonLink label=format!("New {}", kind.noun()) href=place.url(&["new", &kind.name]) tone=Tone::Accent /> });
    Ok(Page::new(kind.plural.clone(), body).lead("Those that you have access to.").actions(create))
}

/// The groups that a record is in. It may be in one through an owner, which shows that they are a member.
fn group_names(authority: &Authority<'_>, kind: &ResourceType, resource: &Resource) -> String {
    let organization = authority.organization;
    let is_shown = |group: &Group| {
        let mut owners = resource.owners.iter().filter_map(|&id| organization.user(id));
        (resource.groups.contains(&group.id) && authority.knows_group(group))
            || owners.any(|owner| owner.groups.contains(&group.id) && authority.sees_membership(owner, group))
    };
    let homes: BTreeSet<GroupId> = Target::resource(organization, kind, resource).homes().collect();
    let shown = homes.into_iter().filter_map(|id| organization.group(id)).filter(|group| is_shown(group));
    enumerate(&shown.map(|group| &group.name).collect::<Vec<_>>(), 2)
}

fn may_choose_id(place: &Place, kind: &ResourceType) -> bool {
    let command = Command::CreateResource {
        kind: kind.name.clone(),
        id: Some("id".into()),
        edit: ResourceEdit::default(),
    };
    !place.try_out(&command).is_err_and(|refusal| {
        refusal.kind == RefusalKind::Forbidden && refusal.problems.iter().any(|problem| problem.field == "id")
    })
}

/// For someone whose permission does not reach every record, and who must keep this one within their reach.
fn reach_hint(
    authority: &Authority<'_>,
    operation: ResourceOperation,
    kind: &ResourceType,
) -> Option<AnyView> {
    let anywhere = Target::bare(authority.organization, kind.id);
    (!authority.may_on_resource(operation, &anywhere)).then(|| {
        let who = authority.referral(|other| other.may_on_resource(operation, &anywhere));
        let groups = authority.organization.catalog().labels.group_plural().to_lowercase();
        let owners = if kind.ownership.offers(Reach::Own) { "owners or " } else { "" };
        let text = format!("Choose {owners}{groups} that your own permission reaches. Need others? {who}");
        view! { <p class="hint">{text}</p> }.into_any()
    })
}

pub fn new(place: &Place) -> Shown {
    let authority = place.authority()?;
    let kind = authority.resource_type(place.param("type"))?;
    authority.require_on_some_resource(ResourceOperation::Create, kind)?;
    let form = place.form::<CreateResource>().with("type", &kind.name);
    // A reach below the organization allows only a record that somebody within it owns.
    let owner = authority.user().filter(|_| kind.ownership == Ownership::User);
    let start = Resource { owners: Vec::from_iter(owner.map(|user| user.id)), ..Resource::default() };
    let body = view! {
        <form method="post" action=form.action() class="card stack">
            <FormStart form=&form />
            <div class="grid">
                <TextField form=&form name=NAME_FIELD label="Name" required=true />
                {may_choose_id(place, kind).then(|| view! { <TextField form=&form name="id" label="Id" hint="Optional: the id that your own systems use. It cannot change later." /> })}
            </div>
            {reach_hint(&authority, ResourceOperation::Create, kind)}
            {placement_fields(&authority, &form, kind, &start)}
            {form.footer(&format!("Create {}", kind.noun()))}
        </form>
    };
    Ok(Page::new(format!("New {}", kind.noun()), body)
        .under(&kind.plural, place.url(&["resources", &kind.name])))
}

pub fn edit(place: &Place) -> Shown {
    let authority = place.authority()?;
    let kind = authority.resource_type(place.param("type"))?;
    let resource = authority.resource(kind, place.param("id"))?;
    let target = Target::resource(&place.organization, kind, resource);
    let about =
        |form: Form| form.with("type", &kind.name).with("id", &resource.key.id).seen(resource.version);
    let why_fixed = why_not(authority.require_on_resource(ResourceOperation::Assign, &target, ""));
    let placement = about(place.form::<PlaceResource>()).editable_if(why_fixed.is_none());
    let placement_hint = match why_fixed {
        Some(why) => Some(view! { <p class="hint">{why}</p> }.into_any()),
        None => reach_hint(&authority, ResourceOperation::Assign, kind),
    };
    let id = view! { <dl class="facts"><Fact label="Id" value=view! { <Identifier text=&*resource.key.id what="the id" /> } /></dl> };
    let catalog = place.organization.catalog();
    let groups = catalog.labels.group_plural();
    let title = if kind.ownership.offers(Reach::Own) {
        format!("Owners and {}", groups.to_lowercase())
    } else {
        groups.to_owned()
    };
    let has_tags =
        catalog.base_roles.iter().any(|base| base.only_tagged.is_some()) || !resource.tags.is_empty();
    let placement = match kind.ownership.offers(Reach::Group) || (has_tags && authority.is_vendor()) {
        true => view! {
            <form method="post" action=placement.action() class="card stack">
                <CardHead title=&title text=format!("These decide whose permissions reach this {}.", kind.noun()) />
                <FormStart form=&placement />
                {placement_hint}
                {placement_fields(&authority, &placement, kind, resource)}
                {id}
                {placement.footer(&format!("Save {}", title.to_lowercase()))}
            </form>
        }.into_any(),
        false => view! { <section class="card">{id}</section> }.into_any(),
    };
    let body = view! {
        {fields_form(&authority, about(place.form::<SaveResource>()), kind, resource)}
        {sharing::card(place, &authority, kind, resource)}
        {placement}
    };
    let labels = &place.organization.catalog().labels;
    let tags = resource.tags.iter().map(|tag| view! { <Badge text=labels.tag(tag) /> }).collect_view();
    let delete = view! { <ButtonLink label="Delete" href=place.url(&["resources", &kind.name, &resource.key.id, "delete"]) tone=Tone::Danger /> };
    let page =
        Page::new(resource.display_name(), body).under(&kind.plural, place.url(&["resources", &kind.name]));
    let access = view! { <ButtonLink label="Who has access" href=place.url(&["resources", &kind.name, &resource.key.id, "access"]) /> };
    Ok(page.badges(tags).actions(view! {
        {activity_link(place, &Subject::Resource(resource.key.clone()))}
        {authority.may_inspect().then_some(access)}
        {authority.may_on_resource(ResourceOperation::Delete, &target).then_some(delete)}
        {sharing::button(place, &authority, kind, resource)}
    }))
}

fn fields_form(authority: &Authority<'_>, form: Form, kind: &ResourceType, resource: &Resource) -> AnyView {
    let catalog = authority.organization.catalog();
    let target = Target::resource(authority.organization, kind, resource);
    let mut categories: Vec<(String, Vec<&str>)> = Vec::new();
    for (category, fields) in catalog.legacy.iter().flat_map(|mapping| &mapping.field_categories) {
        let own = fields
            .iter()
            .map(String::as_str)
            .filter(|field| catalog.field_permission(kind.id, field).is_some());
        categories.push((catalog.labels.field_category(category), own.collect()));
    }
    if catalog.field_permission(kind.id, NAME_FIELD).is_none() {
        categories.insert(0, ("Details".into(), vec![NAME_FIELD]));
    }
    categories.retain(|(_, fields)| !fields.is_empty());
    let all = || categories.iter().flat_map(|(_, fields)| fields);
    let (total, editable) =
        (all().count(), all().filter(|field| authority.may_edit_field(&target, field)).count());
    let form = form.editable_if(editable > 0);
    let notice = all().find_map(|field| why_not(authority.require_field(&target, field))).map(|why| match editable {
        0 => why,
        _ => {
            let who = authority.referral(|other| all().all(|field| other.may_edit_field(&target, field)));
            format!("You can edit {editable} of the {total} fields. Those with a padlock are read-only for you. {who}")
        }
    });
    let field = |&field: &&str| {
        let value = resource.field_text(field);
        let (read_only, multiline) =
            (!authority.may_edit_field(&target, field), field != NAME_FIELD && value.chars().count() > 70);
        view! { <TextField form=&form name=input_name(field) label=catalog.labels.field(field) value read_only multiline /> }
    };
    let category = |(label, fields): &(String, Vec<&str>)| {
        view! { <section class="stack divided"><CardHead title=label /> <div class="grid">{fields.iter().map(field).collect_view()}</div></section> }
    };
    view! {
        {notice.map(|text| view! { <Notice text /> })}
        <form method="post" action=form.action() class="card stack">
            <FormStart form=&form />
            {categories.iter().map(category).collect_view()}
            {form.footer(&format!("Save {}", kind.noun()))}
        </form>
    }
    .into_any()
}

fn placement_fields(
    authority: &Authority<'_>,
    form: &Form,
    kind: &ResourceType,
    resource: &Resource,
) -> AnyView {
    let catalog = authority.organization.catalog();
    let owners = kind
        .ownership
        .offers(Reach::Own)
        .then(|| PickerField::new(Kind::Users, "owners", "Owners", &resource.owners));
    let groups = kind
        .ownership
        .offers(Reach::Group)
        .then(|| PickerField::new(Kind::Groups, "groups", catalog.labels.group_plural(), &resource.groups));
    let mut tags: Vec<&String> = catalog
        .base_roles
        .iter()
        .filter_map(|base| base.only_tagged.as_ref())
        .chain(&resource.tags)
        .collect();
    tags.sort();
    tags.dedup();
    let options: Vec<Opt> = tags.into_iter().map(|tag| Opt::new(tag, catalog.labels.tag(tag))).collect();
    view! {
        <div class="grid pickers">{owners.into_iter().chain(groups).map(|field| field.view(form, authority)).collect_view()}</div>
        {(authority.is_vendor() && !options.is_empty())
            .then(|| view! { <Checkboxes form name="tags" label="Tags" options values=resource.tags.clone() hint="Only support staff can change these." /> })}
    }
    .into_any()
}

pub fn confirm_delete(place: &Place) -> Shown {
    let authority = place.authority()?;
    let kind = authority.resource_type(place.param("type"))?;
    let resource = authority.resource(kind, place.param("id"))?;
    place.try_out(&Command::DeleteResource { key: resource.key.clone(), seen: None })?;
    let form = place
        .form::<DeleteResource>()
        .with("type", &kind.name)
        .with("id", &resource.key.id)
        .with("version", resource.version);
    let text = format!(
        "This {} is removed with its fields, and nobody has access to it any more. This cannot be undone.",
        kind.noun()
    );
    let back = (resource.display_name().to_owned(), place.url(&["resources", &kind.name, &resource.key.id]));
    Ok(Confirmation { form, title: format!("Delete {}?", resource.display_name()), button: "Delete", back }
        .page(view! { <p>{text}</p> }))
}

fn placement_from(fields: &Fields) -> Result<ResourceEdit, Refusal> {
    Ok(ResourceEdit {
        owners: fields.picked("owners")?,
        groups: fields.picked("groups")?,
        tags: fields.ticked("tags"),
        ..ResourceEdit::default()
    })
}

fn name_of<'a>(organization: &'a Organization, key: &'a ResourceKey) -> &'a str {
    organization.resource(&key.kind, &key.id).map_or(&key.id, |resource| resource.display_name())
}

/// A sentence for the notice, if the author cannot open the record that they have just saved.
fn out_of_sight(place: &Place, committed: &Committed, key: &ResourceKey) -> &'static str {
    let author = landing::author_after(place, committed);
    match author.and_then(|author| author.name_of(&Record::Resource(key.clone()))) {
        Some(_) => "",
        None => " Your permissions do not let you open it.",
    }
}

/// The resource that a form is about, and the version that it showed.
async fn subject_of(fields: &Fields) -> Result<(Place, ResourceKey, Option<u64>), Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let key = ResourceKey::new(&fields.required::<String>("type")?, &fields.required::<String>("id")?);
    Ok((place, key, Some(fields.required("version")?)))
}

#[server(prefix = "/actions", endpoint = "resources/create")]
pub async fn create_resource(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    // The form may start with its sender as the owner, so what is ticked counts, not what was changed.
    let owners = fields.all("owners")?.map(SetEdit::Replace);
    let name = Some(fields.text(NAME_FIELD).unwrap_or_default());
    let edit = ResourceEdit { name, owners, ..placement_from(&fields)? };
    let command =
        Command::CreateResource { kind: fields.required("type")?, id: fields.optional("id").flatten(), edit };
    let committed = place.commit(command).await?;
    let Subject::Resource(key) = &committed.subject else { return Err(Failure::Unavailable) };
    let notice = format!(
        "Created {}.{}",
        name_of(&committed.organization, key),
        out_of_sight(&place, &committed, key)
    );
    Ok(Done::notice(notice).then(landing::resource(&place, &committed, key)))
}

#[server(prefix = "/actions", endpoint = "resources/save")]
pub async fn save_resource(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let (place, key, seen) = subject_of(&fields).await?;
    let known: Vec<&String> =
        place.organization.catalog().legacy.iter().flat_map(|mapping| mapping.fields.keys()).collect();
    let stored = place.organization.resource(&key.kind, &key.id);
    let mut values = BTreeMap::new();
    for &field in known.iter().filter(|field| **field != NAME_FIELD) {
        let Some(text) = fields.text(&input_name(field)) else { continue };
        // A structured value, which came through the API, is shown as JSON and stays structured.
        let is_structured =
            stored.and_then(|stored| stored.fields.get(field)).is_some_and(|value| !value.is_string());
        let parsed = is_structured.then(|| serde_json::from_str(&text).ok()).flatten();
        values.insert(field.clone(), parsed.unwrap_or(Value::String(text)));
    }
    let edit = ResourceEdit { name: fields.text(NAME_FIELD), fields: values, ..ResourceEdit::default() };
    match place.commit(Command::UpdateResource { key, seen, edit }).await {
        Err(Failure::Refused(refusal)) => {
            Err(known.iter().fold(refusal, |refusal, field| refusal.rename(field, &input_name(field))).into())
        }
        committed => committed.map(|_| Done::notice("The changes are saved.")),
    }
}

#[server(prefix = "/actions", endpoint = "resources/place")]
pub async fn place_resource(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let (place, key, seen) = subject_of(&fields).await?;
    let command = Command::UpdateResource { key: key.clone(), seen, edit: placement_from(&fields)? };
    let committed = place.commit_reviewed(command, &fields).await?;
    let groups = place.organization.catalog().labels.group_plural().to_lowercase();
    let notice = format!("The owners and {groups} are saved.{}", out_of_sight(&place, &committed, &key));
    Ok(Done::notice(notice).then(landing::resource(&place, &committed, &key)))
}

#[server(prefix = "/actions", endpoint = "resources/delete")]
pub async fn delete_resource(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let (place, key, seen) = subject_of(&fields).await?;
    let notice = format!("Deleted {}.", name_of(&place.organization, &key));
    let committed = place.commit(Command::DeleteResource { key: key.clone(), seen }).await?;
    Ok(Done::notice(notice).then(landing::resource(&place, &committed, &key)))
}
