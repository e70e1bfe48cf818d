//! Inviting and editing a user. Each part is editable only for those who may change it.

use domain::catalog::{BaseRole, Operation};
use domain::command::UserEdit;
use domain::group::GroupId;
use domain::listing::Search;
use domain::plan::Subject;
use domain::resource::Holder;
use domain::role::Assignment;
use domain::user::{User, UserId};
use domain::{Authority, Command, Refusal};
use leptos::prelude::*;

use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::islands::picker::Kind;
use crate::pages::assignments::{RolesField, held_resources, picked_resources, picked_roles};
use crate::pages::audit::activity_link;
use crate::pages::legacy::sidebar_pages_form;
use crate::pages::roles::dormant_notice;
use crate::ui::{
    ButtonLink, CardHead, Fact, Form, FormStart, Identifier, Notice, Opt, Page, PickerField, Radios, Select,
    Shown, TextField, status_badge,
};
use crate::visit::Place;

/// Which parts of the form the viewer may change.
#[derive(Debug, Clone, Copy)]
struct Rights {
    names: bool,
    identity: bool,
    roles: bool,
}

pub fn new(place: &Place) -> Shown {
    let authority = place.authority()?;
    authority.require_somewhere(Operation::CreateUsers)?;
    let form = place.form::<InviteUser>();
    let base_role = place.organization.catalog().narrowest_base_role().map(|base| base.name.clone());
    let rights = Rights { names: true, identity: true, roles: true };
    let body = view! {
        {dormant_notice(place, &authority)}
        {user_form(place, &authority, &form, &User { base_role, ..User::default() }, rights, "Create invitation")}
    };
    let page = Page::new("Invite a user", body).under("Users", place.url(&["users"]));
    Ok(page.lead("You get a one-time link to send them, with which they choose a password."))
}

pub fn edit(place: &Place) -> Shown {
    let authority = place.authority()?;
    let user = authority.user_named(place.param("id"))?;
    let may = |operation: Operation| authority.may_on_user(operation, user);
    let names = may(Operation::UpdateUsers) || (authority.is(user) && may(Operation::UpdateProfile));
    let has_a_say = may(Operation::UpdateUsers) || may(Operation::AssignRoles);
    let outranked =
        authority.check_not_outranked(user, "change the roles or the email of").err().filter(|_| has_a_say);
    let rights = Rights {
        names,
        identity: may(Operation::UpdateUsers) && outranked.is_none(),
        roles: may(Operation::AssignRoles) && outranked.is_none(),
    };
    let editable = names || rights.roles || authority.may_somewhere(Operation::ManageMembers);
    let form = place.form::<SaveUser>().with("user", user.id).seen(user.version).editable_if(editable);
    let body = view! {
        {outranked.map(|text| view! { <Notice text /> })}
        {user_form(place, &authority, &form, user, rights, "Save user")}
        {sidebar_pages_form(place, &authority, user)}
        {super::standing::card(place, &authority, user)}
    };
    let access = view! { <ButtonLink label="Effective permissions" href=place.url(&["users", &user.id.to_string(), "access"]) /> };
    let page = Page::new(user.display_name(), body)
        .badges(status_badge(user.status()))
        .actions(view! { {activity_link(place, &Subject::User(user.id))} {(authority.is(user) || authority.may_inspect()).then_some(access)} });
    Ok(if authority.may_somewhere(Operation::ReadUsers) {
        page.under("Users", place.url(&["users"]))
    } else {
        page
    })
}

fn user_form(
    place: &Place,
    authority: &Authority<'_>,
    form: &Form,
    user: &User,
    rights: Rights,
    submit: &str,
) -> AnyView {
    let is_stored = authority.organization.user(user.id).is_some();
    let id = is_stored.then(|| view! { <dl class="facts"><Fact label="User id" value=view! { <Identifier text=user.id.to_string() what="the user id" /> } /></dl> });
    let groups = authority.may_somewhere(Operation::ReadGroups).then(|| {
        let field = PickerField::new(
            Kind::Groups,
            "groups",
            authority.organization.catalog().labels.group_plural(),
            &user.groups,
        );
        field.editable_if(authority.may_somewhere(Operation::ManageMembers))
    });
    view! {
        <form method="post" action=form.action() class="card stack">
            <FormStart form />
            <CardHead title="Profile" />
            <div class="grid">
                <TextField form name="first_name" label="First name" value=&user.first_name read_only=!rights.names />
                <TextField form name="last_name" label="Last name" value=&user.last_name read_only=!rights.names />
                <TextField form name="email" label="Email" value=&user.email required=true read_only=!rights.identity />
                <TextField
                    form
                    name="external_id"
                    label="External id"
                    value=user.external_id.clone().unwrap_or_default()
                    hint="Optional: how your own systems name this person."
                    read_only=!rights.identity
                />
            </div>
            {id}
            <hr />
            <CardHead title="Access" />
            {roles(place, authority, form, user, rights.roles)}
            <div class="grid pickers">
                {groups.map(|field| field.view(form, authority))}
                {held_resources(authority, form, Holder::User(user.id))}
            </div>
            {form.footer(submit)}
        </form>
    }
    .into_any()
}

fn roles(place: &Place, authority: &Authority<'_>, form: &Form, user: &User, editable: bool) -> AnyView {
    let organization = authority.organization;
    let catalog = organization.catalog();
    let is_current = |base: &BaseRole| user.base_role.as_ref() == Some(&base.name);
    let offered = catalog
        .base_roles
        .iter()
        .filter(|base| is_current(base) || (editable && authority.may_give_base_role(base)));
    let bases: Vec<Opt> =
        offered.map(|base| Opt::new(&base.name, &base.label).detail(&base.description)).collect();
    let withheld: Vec<&str> = catalog
        .base_roles
        .iter()
        .filter(|base| !is_current(base) && !authority.may_give_base_role(base))
        .map(|base| base.label.as_str())
        .collect();
    let hint = match domain::text::enumerate(&withheld, 5) {
        withheld if editable && !withheld.is_empty() => {
            format!("It decides how far their permissions reach. Not yours to give: {withheld}.")
        }
        _ => "It decides how far their permissions reach.".into(),
    };
    let assigns = editable && authority.may_somewhere(Operation::AssignRoles);
    let customizable = organization.base_role_of(user).is_none_or(BaseRole::is_customizable);

    let current = user.custom_role.as_ref().and_then(|id| organization.role(id));
    let candidates =
        authority.roles(&Search::default()).unwrap_or_else(|_| Vec::from_iter(current)).into_iter();
    let candidates = candidates.filter(|role| {
        role.is_given_by_hand() && (!role.is_builtin() || user.custom_role.as_ref() == Some(&role.id))
    });
    let options = [Opt::new("", "None")]
        .into_iter()
        .chain(candidates.map(|role| Opt::new(&role.api_id, &role.name)))
        .collect();
    let custom_role = (current.is_some() || (!bases.is_empty() && (customizable || editable))).then(|| {
        let value = current.map(|role| role.api_id.clone()).unwrap_or_default();
        let hint = "It takes the place of their base role's built-in role.";
        view! { <div class="grid"><Select form name="custom_role" label="Custom role" options value hint read_only=!assigns /></div> }
    });
    let further = (!user.roles.is_empty() || bases.is_empty() || (customizable && assigns)).then(|| {
        let label = if bases.is_empty() { "Roles" } else { "Further roles" };
        RolesField { label, assignments: &user.roles, editable: assigns }.view(place, form, authority)
    });
    let value = user.base_role.clone().unwrap_or_default();
    view! {
        {(!bases.is_empty()).then(|| view! { <Radios form name="role" label="Base role" options=bases value hint read_only=!editable /> })}
        {custom_role}
        {further}
    }
    .into_any()
}

fn edit_from(place: &Place, fields: &Fields, current: &[Assignment]) -> Result<UserEdit, Refusal> {
    Ok(UserEdit {
        email: fields.text("email"),
        first_name: fields.text("first_name"),
        last_name: fields.text("last_name"),
        external_id: fields.optional("external_id"),
        base_role: fields.text("role"),
        custom_role: fields.optional("custom_role"),
        roles: picked_roles(place, fields, current)?,
        groups: fields.picked::<GroupId>("groups")?,
        owns: picked_resources(&place.organization, fields)?,
        ..UserEdit::default()
    })
}

#[server(prefix = "/actions", endpoint = "users/invite")]
pub async fn invite_user(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let edit = edit_from(&place, &fields, &[])?;
    let (committed, link) = place.store().invite(place.organization.id(), place.author(), edit).await?;
    let Subject::User(id) = committed.subject else { return Err(Failure::Unavailable) };
    let user = committed.organization.user(id).ok_or_else(|| Refusal::not_found("user"))?;
    let done =
        Done::notice(format!("Invited {}.", user.display_name())).showing(place.link_for(&user.email, &link));
    Ok(done.then(place.url(&["users", &id.to_string()])))
}

#[server(prefix = "/actions", endpoint = "users/save")]
pub async fn save_user(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let id: UserId = fields.required("user")?;
    let edit = edit_from(&place, &fields, place.organization.user(id).map_or(&[], |user| &user.roles))?;
    place
        .commit_reviewed(Command::UpdateUser { id, seen: Some(fields.required("version")?), edit }, &fields)
        .await?;
    Ok(Done::notice("The user is saved."))
}
