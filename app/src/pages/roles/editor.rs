//! The pages that create and edit a role, around the role editor island.

use domain::model::catalog::{Operation, ResourceType};
use domain::model::role::{Origin, Role};
use domain::support::wording::{join_list, pluralize};
use domain::{Authority, Command, Organization};
use leptos::prelude::*;

use super::delegation::{Delegation, assigners};
use super::outline::Outline;
use super::parts::{badges, holders_phrase, legacy_mode_notice};
use super::saving::{CreateRole, SaveRole};
use crate::islands::role_editor::Saving;
use crate::pages::shared::reasons::why_not;
use crate::request::{OrgContext, paths};
use crate::ui::{
    ButtonLink, Fact, Form, FormStart, Identifier, Notice, Page, PageResult, Tabs, TextField, Tone, view,
};

pub fn new(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    authority.require(Operation::ManageRoles)?;
    let original = Some(ctx.query("from"))
        .filter(|api_id| !api_id.is_empty())
        .map(|api_id| authority.role(api_id))
        .transpose()?;
    let kind = original.map_or(Some(ctx.query("type")), |role| role.resource.as_deref());
    let kind = kind.filter(|kind| !kind.is_empty()).map(|kind| authority.resource_type(kind)).transpose()?;
    let form = (ctx.form::<CreateRole>()).with("resource", kind.map_or("", |kind| &kind.name));
    let name = original.map(|role| format!("Copy of {}", role.name)).unwrap_or_default();
    let description =
        original.filter(|role| !role.is_builtin()).map(|role| role.description.clone()).unwrap_or_default();
    let saving = Saving { label: "Create role".into(), discard_url: ctx.paths().roles() };
    let body = view! {
        {legacy_mode_notice(ctx, &authority)}
        {system_notice(&ctx.organization)}
        {original.is_none().then(|| kinds(ctx, kind))}
        <form method="post" action=form.action() class="stack">
            <FormStart form=&form />
            <div class="card grid">
                <TextField form=&form name="name" label="Name" value=name required=true />
                <TextField form=&form name="api_id" label="API id" hint="How integrations name this role. Leave it empty to have one made from the name." />
                <TextField form=&form name="description" label="Description" value=description multiline=true />
            </div>
            {kind.is_none().then(|| Delegation { authority, form: &form, start: original, stored: None }.view())}
            {Outline { authority, form: &form, kind, start: original, stored: None, is_in_use: false, saving: Some(saving) }.view()}
        </form>
    };
    let page = Page::new("New role", body).parent("Roles", ctx.paths().roles());
    Ok(page.lead(match (original, kind) {
        (Some(role), _) => format!("Starts with the permissions of {}.", role.name),
        (None, Some(kind)) => format!("It is given by sharing one {}, and counts there alone.", kind.noun()),
        (None, None) => String::new(),
    }))
}

pub fn edit(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let role = authority.role(ctx.param("api_id"))?;
    let manages = authority.may(Operation::ManageRoles);
    let form = ctx
        .form::<SaveRole>()
        .with("role", &role.api_id)
        .expect_version(role.version)
        .editable_if(manages && !role.is_locked());

    let saving =
        (!form.read_only).then(|| Saving { label: "Save role".into(), discard_url: ctx.path.clone() });
    let kind = role.resource.as_deref().and_then(|kind| ctx.organization.catalog().declared_type(kind));
    let why_read_only = form.read_only.then(|| {
        let text = if manages {
            "This built-in role is locked. Duplicate it to make your own.".into()
        } else {
            let who = authority.referral(|other| other.may(Operation::ManageRoles));
            format!("You can look at this role, but not change it. {who}")
        };
        view! { <Notice text /> }
    });
    let has_reset = manages && role.origin == Origin::Overridden;
    let reset = Command::ResetRole { api_id: role.api_id.clone(), seen: None };
    let why_no_reset = has_reset.then(|| why_not(ctx.dry_run(&reset))).flatten();
    let body = view! {
        {legacy_mode_notice(ctx, &authority)}
        {system_notice(&ctx.organization)}
        {why_read_only}
        {why_no_reset.clone().map(|text| view! { <Notice title="You cannot reset this role to its default" text /> })}
        {deprecation_notice(ctx, &form, role)}
        <form method="post" action=form.action() class="stack">
            <FormStart form=&form />
            {details(ctx, &authority, &form, role)}
            {kind.is_none().then(|| Delegation { authority, form: &form, start: Some(role), stored: Some(role) }.view())}
            {Outline { authority, form: &form, kind, start: Some(role), stored: Some(role), is_in_use: ctx.organization.role_is_in_use(role), saving }.view()}
        </form>
    };
    let actions = manages.then(|| {
        view! {
            <ButtonLink label="Duplicate" href=paths::with_query(ctx.paths().new_role(), &[("from", &role.api_id)]) />
            {(has_reset && why_no_reset.is_none()).then(|| view! { <ButtonLink label="Reset to default" href=ctx.paths().reset_role(&role.api_id) /> })}
            {(!role.is_builtin()).then(|| view! { <ButtonLink label="Delete" href=ctx.paths().delete_role(&role.api_id) tone=Tone::Danger /> })}
        }
    });
    let actions = view! {
        {(!role.is_locked()).then(|| view! { <ButtonLink label="History" href=ctx.paths().role_history(&role.api_id) /> })}
        <ButtonLink label="Compare" href=paths::with_query(ctx.paths().compare_roles(), &[("a", &role.api_id)]) />
        {actions}
    };
    Ok(Page::new(role.name.clone(), body)
        .parent("Roles", ctx.paths().roles())
        .badges(badges(&ctx.organization, role))
        .actions(actions))
}

fn details(ctx: &OrgContext, authority: &Authority<'_>, form: &Form, role: &Role) -> AnyView {
    let holders = holders_phrase(&ctx.organization, role);
    let holders = if authority.may_somewhere(Operation::ReadUsers) && role.resource.is_none() {
        view! { <a href=paths::with_query(ctx.paths().users(), &[("role", &role.api_id)])>{holders}</a> }
    } else {
        holders.into_any()
    };
    let default =
        ctx.organization.catalog().builtin_role(&role.id).filter(|_| role.origin == Origin::Overridden);
    let difference = default.filter(|default| default.entries != role.entries).map(|default| {
        let only_in = |one: &Role, other: &Role| one.grants.permissions().filter(|&id| !other.grants.contains(id)).count();
        view! { <Fact label="Differs from the default" value=format!("{} added, {} removed", only_in(role, default), only_in(default, role)) /> }
    });
    let facts = view! {
        <dl class="facts wide">
            <Fact label="API id" value=view! { <Identifier text=&role.api_id what="the API id" /> } />
            <Fact label="Held by" value=holders />
            {assigners(ctx, role).map(|value| view! { <Fact label="Can be assigned by" value /> })}
            {difference}
        </dl>
    };
    if role.is_builtin() || form.read_only {
        let fixed = role.is_builtin().then(|| view! { <p class="hint">"A built-in role keeps its name, API id and description, and cannot be deleted."</p> });
        return view! { <div class="card stack"><p class="prose">{role.description.clone()}</p> {facts} {fixed}</div> };
    }
    view! {
        <div class="card grid">
            <TextField form name="name" label="Name" value=&role.name required=true />
            <TextField form name="api_id" label="API id" value=&role.api_id required=true hint="Changing it keeps every holder, but breaks integrations that use the old id." />
            <TextField form name="description" label="Description" value=&role.description multiline=true />
            {facts}
        </div>
    }
}

/// Tabs that choose whether a new role is for the organization or for one resource type. `None` if no type
/// can be shared.
fn kinds(ctx: &OrgContext, chosen: Option<&ResourceType>) -> Option<AnyView> {
    let catalog = ctx.organization.catalog();
    let tab = |label: String, kind: &str| {
        (label, ctx.url_with(&[("type", kind)]), chosen.map_or("", |kind| &kind.name) == kind)
    };
    let shareable = catalog.declared_types().filter(|kind| catalog.is_shareable(kind));
    let mut tabs = vec![tab("For the organization".into(), "")];
    tabs.extend(shareable.map(|kind| tab(format!("For one {}", kind.noun()), &kind.name)));
    (tabs.len() > 1).then(|| view! { <Tabs label="What the role is for" tabs /> })
}

fn system_notice(organization: &Organization) -> Option<AnyView> {
    let system = organization.catalog().labels.reach(domain::Reach::System);
    let text = format!(
        "This is a system organization: only “{system}” counts on records, and it reaches into every organization of this product."
    );
    organization.settings().system.then(|| view! { <Notice text tone=Tone::Warning /> })
}

fn deprecation_notice(ctx: &OrgContext, form: &Form, role: &Role) -> Option<AnyView> {
    let deprecated = role.deprecated(ctx.organization.catalog());
    let names: Vec<&String> = deprecated.iter().map(|permission| &permission.name).collect();
    let counted = pluralize(names.len(), "deprecated permission", "deprecated permissions");
    let text = format!("This role has {counted}: {}.", join_list(&names, 4));
    let link = (!form.read_only).then(|| ("Replace them all", ctx.paths().replace_deprecated(&role.api_id)));
    (!names.is_empty()).then(|| view! { <Notice text tone=Tone::Warning link /> })
}
