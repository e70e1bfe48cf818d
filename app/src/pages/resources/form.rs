//! A resource's own page, and the page that creates one.

use domain::command::{ResourceEdit, SetEdit};
use domain::decision::Target;
use domain::model::catalog::{ResourceOperation, ResourceType};
use domain::model::change::ChangeTarget;
use domain::model::reach::Ownership;
use domain::model::resource::{NAME_FIELD, Resource};
use domain::{Command, Reach, RefusalKind};
use leptos::prelude::*;

use super::fields::{SaveResource, fields_form};
use super::placement::{PlaceResource, placement_fields, placement_from, reach_hint};
use super::posted::{name_of, no_access_note};
use super::sharing;
use crate::forms::Fields;
use crate::pages::audit::activity_link;
use crate::pages::shared::next_page;
use crate::pages::shared::reasons::why_not;
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess, AppError};
use crate::ui::{
    Badge, ButtonLink, CardHead, Fact, Form, FormStart, Identifier, Page, PageResult, TextField, Tone, view,
};

/// Whether the viewer may set a new resource's id, which a dry run tells.
fn may_choose_id(ctx: &OrgContext, kind: &ResourceType) -> bool {
    let command = Command::CreateResource {
        kind: kind.name.clone(),
        id: Some("id".into()),
        edit: ResourceEdit::default(),
    };
    !ctx.dry_run(&command).is_err_and(|refusal| {
        refusal.kind == RefusalKind::Forbidden && refusal.problems.iter().any(|problem| problem.field == "id")
    })
}

pub fn new(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let kind = authority.resource_type(ctx.param("type"))?;
    authority.require_on_some_resource(ResourceOperation::Create, kind)?;
    let form = ctx.form::<CreateResource>().with("type", &kind.name);
    // The viewer starts as the owner, since a narrow reach allows creating only what someone within it owns.
    let owner = authority.user().filter(|_| kind.ownership == Ownership::User);
    let start = Resource { owners: Vec::from_iter(owner.map(|user| user.id)), ..Resource::default() };
    let body = view! {
        <form method="post" action=form.action() class="card stack">
            <FormStart form=&form />
            <div class="grid">
                <TextField form=&form name=NAME_FIELD label="Name" required=true />
                {may_choose_id(ctx, kind).then(|| view! { <TextField form=&form name="id" label="Id" hint="Optional: the id that your own systems use. It cannot change later." /> })}
            </div>
            {reach_hint(&authority, ResourceOperation::Create, kind)}
            {placement_fields(&authority, &form, kind, &start)}
            {form.footer(&format!("Create {}", kind.noun()))}
        </form>
    };
    Ok(Page::new(format!("New {}", kind.noun()), body)
        .parent(&kind.plural, ctx.paths().resources(&kind.name)))
}

pub fn edit(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let kind = authority.resource_type(ctx.param("type"))?;
    let resource = authority.resource(kind, ctx.param("id"))?;
    let target = Target::resource(&ctx.organization, kind, resource);
    let about = |form: Form| {
        form.with("type", &kind.name).with("id", &resource.key.id).expect_version(resource.version)
    };
    let why_fixed = why_not(authority.require_on_resource(ResourceOperation::Assign, &target, ""));
    let placement = about(ctx.form::<PlaceResource>()).editable_if(why_fixed.is_none());
    let placement_hint = match why_fixed {
        Some(why) => Some(view! { <p class="hint">{why}</p> }),
        None => reach_hint(&authority, ResourceOperation::Assign, kind),
    };
    let id = view! { <dl class="facts"><Fact label="Id" value=view! { <Identifier text=&*resource.key.id what="the id" /> } /></dl> };
    let catalog = ctx.organization.catalog();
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
        },
        false => view! { <section class="card">{id}</section> },
    };
    let body = view! {
        {fields_form(&authority, about(ctx.form::<SaveResource>()), kind, resource)}
        {sharing::card(ctx, &authority, kind, resource)}
        {placement}
    };
    let labels = &ctx.organization.catalog().labels;
    let tags = resource.tags.iter().map(|tag| view! { <Badge text=labels.tag(tag) /> }).collect_view();
    let delete = view! { <ButtonLink label="Delete" href=ctx.paths().delete_resource(&resource.key) tone=Tone::Danger /> };
    let page =
        Page::new(resource.display_name(), body).parent(&kind.plural, ctx.paths().resources(&kind.name));
    let access =
        view! { <ButtonLink label="Who has access" href=ctx.paths().resource_access(&resource.key) /> };
    Ok(page.badges(tags).actions(view! {
        {activity_link(ctx, &ChangeTarget::Resource(resource.key.clone()))}
        {authority.may_inspect().then_some(access)}
        {authority.may_on_resource(ResourceOperation::Delete, &target).then_some(delete)}
        {sharing::button(ctx, &authority, kind, resource)}
    }))
}

#[server(prefix = "/actions", endpoint = "resources/create")]
pub async fn create_resource(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    // The form may start with its sender ticked as owner, so all that is ticked counts, not only what
    // changed.
    let owners = fields.parse_all("owners")?.map(SetEdit::Replace);
    let name = Some(fields.text(NAME_FIELD).unwrap_or_default());
    let edit = ResourceEdit { name, owners, ..placement_from(&fields)? };
    let command =
        Command::CreateResource { kind: fields.required("type")?, id: fields.optional("id").flatten(), edit };
    let committed = ctx.commit(command).await?;
    let ChangeTarget::Resource(key) = &committed.subject else { return Err(AppError::Unavailable) };
    let notice = format!(
        "Created {}.{}",
        name_of(&committed.organization, key),
        no_access_note(&ctx, &committed, key)
    );
    Ok(ActionSuccess::notice(notice).then(next_page::resource(&ctx, &committed, key)))
}
