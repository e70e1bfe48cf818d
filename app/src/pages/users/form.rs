//! Inviting and editing a user. Each part is editable only for those who may change it.

use domain::command::UserEdit;
use domain::model::catalog::Operation;
use domain::model::change::ChangeTarget;
use domain::model::group::GroupId;
use domain::model::resource::Holder;
use domain::model::role::Assignment;
use domain::model::user::{User, UserId};
use domain::support::message::Noun;
use domain::{Authority, Command, Refusal, RefusalKind};
use leptos::prelude::*;

use super::access_fields::{AccessFields, ROLES_SHOWN_FIELD};
use super::rights::Rights;
use crate::forms::Fields;
use crate::pages::audit::activity_link;
use crate::pages::legacy::sidebar_pages::sidebar_pages_form;
use crate::pages::roles::legacy_mode_notice;
use crate::pages::shared::assignments::{held_resources, picked_resources, picked_roles};
use crate::pages::shared::next_page;
use crate::pages::shared::reasons::why_not;
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess, AppError};
use crate::ui::{
    ButtonLink, CardHead, Fact, Form, FormStart, Identifier, Notice, Page, PageResult, TextField, Tone,
    status_badge, view,
};

pub fn new(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    authority.require_somewhere(Operation::CreateUsers)?;
    let (form, catalog) = (ctx.form::<InviteUser>(), ctx.organization.catalog());
    let mut base_roles = catalog.narrowest_base_role().into_iter().chain(&catalog.base_roles);
    let base_role =
        base_roles.find(|base| authority.may_give_base_role(base)).or(catalog.narrowest_base_role());
    let user = User { base_role: base_role.map(|base| base.name.clone()), ..User::default() };
    let body = view! {
        {legacy_mode_notice(ctx, &authority)}
        {form.draft().is_none().then(|| base_role_notice(ctx, &authority, &user))}
        {user_form(ctx, &authority, &form, &user, &Rights::over_new_user(&authority), "Create invitation")}
    };
    let page = Page::new("Invite a user", body).parent("Users", ctx.paths().users());
    Ok(page.lead("You get a one-time link to send them, with which they choose a password."))
}

/// Warns the viewer, before they fill in the form, if they may not give the default permissions of the base
/// role.
fn base_role_notice(ctx: &OrgContext, authority: &Authority<'_>, user: &User) -> Option<AnyView> {
    // With a narrower reach, the answer depends on the groups that they have yet to choose.
    let base = ctx.organization.base_role_of(user).filter(|_| authority.may(Operation::CreateUsers))?;
    let edit = UserEdit {
        email: Some("new.user@example.invalid".into()),
        base_role: user.base_role.clone(),
        skips_default_role: true,
        ..UserEdit::default()
    };
    let refusal = ctx.dry_run(&Command::CreateUser { edit, invited: true }).err();
    let text = why_not::<()>(Err(refusal.filter(|refusal| refusal.kind == RefusalKind::Forbidden)?))?;
    let title =
        format!("You cannot invite someone with the default permissions of the base role {}", base.label);
    Some(view! { <Notice title text tone=Tone::Warning /> })
}

pub fn edit(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let user = authority.user_named(ctx.param("id"))?;
    let rights = Rights::over(&authority, user);
    let editable = rights.any() || authority.may_somewhere(Operation::ManageMembers);
    let form =
        ctx.form::<SaveUser>().with("user", user.id).expect_version(user.version).editable_if(editable);
    let assigns_roles = authority.may_on_user(Operation::AssignRoles, user);
    let why_read_only = if assigns_roles { rights.give_roles.clone() } else { rights.names.clone() };
    let body = view! {
        {why_read_only.err().filter(|_| !editable).map(|text| view! { <Notice text /> })}
        {user_form(ctx, &authority, &form, user, &rights, "Save user")}
        {sidebar_pages_form(ctx, &authority, user)}
        {super::account_status::card(ctx, &authority, user)}
    };
    let access = view! { <ButtonLink label="Effective permissions" href=ctx.paths().user_access(user.id) /> };
    let page = Page::new(user.display_name(), body)
        .badges(status_badge(user.status()))
        .actions(view! { {activity_link(ctx, &ChangeTarget::User(user.id))} {(authority.is(user) || authority.may_inspect()).then_some(access)} });
    Ok(if authority.may_somewhere(Operation::ReadUsers) {
        page.parent("Users", ctx.paths().users())
    } else {
        page
    })
}

fn user_form(
    ctx: &OrgContext,
    authority: &Authority<'_>,
    form: &Form,
    user: &User,
    rights: &Rights,
    submit: &str,
) -> AnyView {
    let is_stored = authority.organization.user(user.id).is_some();
    let id = is_stored.then(|| view! { <dl class="facts"><Fact label="User id" value=view! { <Identifier text=user.id.to_string() what="the user id" /> } /></dl> });
    let access = AccessFields { ctx, authority, form, user, rights };
    let why_locked = rights.identity.clone().err().filter(|_| !form.read_only).unwrap_or_default();
    view! {
        <form method="post" action=form.action() class="card stack">
            <FormStart form />
            <CardHead title="Profile" />
            {(!why_locked.is_empty()).then(|| view! { <p class="hint">{why_locked}</p> })}
            <div class="grid">
                <TextField form name="first_name" label="First name" value=&user.first_name read_only=rights.names.is_err() />
                <TextField form name="last_name" label="Last name" value=&user.last_name read_only=rights.names.is_err() />
                <TextField form name="email" label="Email" value=&user.email required=true read_only=rights.identity.is_err() />
                <TextField
                    form
                    name="external_id"
                    label="External id"
                    value=user.external_id.clone().unwrap_or_default()
                    hint="Optional: how your own systems name this person."
                    read_only=rights.identity.is_err()
                />
            </div>
            {id}
            <hr />
            <CardHead title="Access" />
            {access.roles()}
            <div class="grid pickers">
                {access.groups()}
                {held_resources(authority, form, Holder::User(user.id), rights.any())}
            </div>
            {form.footer(submit)}
        </form>
    }
}

fn edit_from(ctx: &OrgContext, fields: &Fields, current: &[Assignment]) -> Result<UserEdit, Refusal> {
    Ok(UserEdit {
        email: fields.text("email"),
        first_name: fields.text("first_name"),
        last_name: fields.text("last_name"),
        external_id: fields.optional("external_id"),
        base_role: fields.text("role"),
        custom_role: fields.optional("custom_role"),
        roles: picked_roles(ctx, fields, current)?,
        groups: fields.picker_edit::<GroupId>("groups")?,
        owns: picked_resources(&ctx.organization, fields)?,
        ..UserEdit::default()
    })
}

#[server(prefix = "/actions", endpoint = "users/invite")]
pub async fn invite_user(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    let edit =
        UserEdit { skips_default_role: fields.has(ROLES_SHOWN_FIELD), ..edit_from(&ctx, &fields, &[])? };
    let (committed, link) = ctx.store().identity().invite(ctx.organization.id(), ctx.author(), edit).await?;
    let ChangeTarget::User(id) = committed.subject else { return Err(AppError::Unavailable) };
    let user = committed.organization.user(id).ok_or_else(|| Refusal::no_such(Noun::User))?;
    let done = ActionSuccess::notice(format!("Invited {}.", user.display_name()))
        .showing(ctx.one_time_link(&user.email, &link));
    Ok(done.then(next_page::user(&ctx, &committed, id)))
}

#[server(prefix = "/actions", endpoint = "users/save")]
pub async fn save_user(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    let id: UserId = fields.required("user")?;
    let edit = edit_from(&ctx, &fields, ctx.organization.user(id).map_or(&[], |user| &user.roles))?;
    let committed = ctx
        .commit_reviewed(Command::UpdateUser { id, seen: Some(fields.required("version")?), edit }, &fields)
        .await?;
    Ok(ActionSuccess::notice("The user is saved.").then(next_page::user(&ctx, &committed, id)))
}
