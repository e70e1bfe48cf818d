//! Inviting and editing a user. Each part is editable only for those who may change it.

use std::collections::BTreeMap;

use domain::catalog::{BaseRole, Operation, ResourceOperation};
use domain::command::{RoleOffer, SetEdit, UserEdit};
use domain::group::GroupId;
use domain::listing::Search;
use domain::plan::Subject;
use domain::resource::Holder;
use domain::role::Assignment;
use domain::user::{User, UserId};
use domain::{Authority, Command, Organization, Reach, Refusal};
use leptos::prelude::*;

use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::islands::picker::Kind;
use crate::pages::legacy::sidebar_pages_form;
use crate::pages::roles::dormant_notice;
use crate::ui::{
    CardHead, Fact, Form, FormStart, Identifier, Notice, Opt, Page, PickerField, Radios, Select, Shown,
    TextField, status_badge,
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
        {user_form(&authority, &form, &User { base_role, ..User::default() }, rights, "Create invitation")}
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
        {user_form(&authority, &form, user, rights, "Save user")}
        {sidebar_pages_form(place, &authority, user)}
        {super::standing::card(place, &authority, user)}
    };
    let page = Page::new(user.display_name(), body).badges(status_badge(user.status()));
    Ok(if authority.may_somewhere(Operation::ReadUsers) {
        page.under("Users", place.url(&["users"]))
    } else {
        page
    })
}

fn user_form(authority: &Authority<'_>, form: &Form, user: &User, rights: Rights, submit: &str) -> AnyView {
    let is_stored = authority.organization.user(user.id).is_some();
    let id = is_stored.then(|| view! { <dl class="facts"><Fact label="User id" value=view! { <Identifier text=user.id.to_string() what="the user id" /> } /></dl> });
    let groups = authority.may_somewhere(Operation::ReadGroups).then(|| {
        let field = PickerField::new(Kind::Groups, "groups", "Groups", &user.groups);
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
            {roles(authority, form, user, rights.roles)}
            <div class="grid pickers">
                {groups.map(|field| field.view(form, authority))}
                {held_resources(authority, form, Holder::User(user.id))}
            </div>
            {form.footer(submit)}
        </form>
    }
    .into_any()
}

fn roles(authority: &Authority<'_>, form: &Form, user: &User, editable: bool) -> AnyView {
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
    // Where there are base roles, further ones come from the API or a file, and are shown when they do.
    let further = (bases.is_empty() || !user.roles.is_empty()).then(|| {
        let label = if bases.is_empty() { "Roles" } else { "Further roles" };
        roles_picker(organization, label, &user.roles).editable_if(assigns).view(form, authority)
    });
    let value = user.base_role.clone().unwrap_or_default();
    view! {
        {(!bases.is_empty()).then(|| view! { <Radios form name="role" label="Base role" options=bases value hint read_only=!editable /> })}
        {custom_role}
        {further}
    }
    .into_any()
}

pub fn roles_picker(organization: &Organization, label: &str, assignments: &[Assignment]) -> PickerField {
    let api_ids = assignments
        .iter()
        .filter_map(|assignment| organization.role(&assignment.role))
        .map(|role| &role.api_id);
    let ends = assignments.iter().filter_map(|assignment| {
        Some(format!(
            "{} ends on {}.",
            organization.role(&assignment.role)?.name,
            domain::moment::minute(assignment.until?)
        ))
    });
    PickerField::new(Kind::Roles, "roles", label, api_ids).hint(ends.collect::<Vec<String>>().join(" "))
}

/// The roles that a picker leaves, each with the end date that it had.
pub fn picked_roles(
    organization: &Organization,
    fields: &Fields,
    current: &[Assignment],
) -> Result<Option<Vec<RoleOffer>>, Refusal> {
    let offer = |assignment: &Assignment| {
        Some((organization.role(&assignment.role)?.api_id.clone(), assignment.until))
    };
    let current: BTreeMap<String, _> = current.iter().filter_map(offer).collect();
    let wanted = fields
        .picked::<String>("roles")?
        .map(|edit| edit.applied_to(&current.keys().cloned().collect::<Vec<String>>()));
    Ok(wanted.map(|wanted| {
        wanted
            .into_iter()
            .map(|api_id| RoleOffer { until: current.get(&api_id).copied().flatten(), api_id })
            .collect()
    }))
}

/// A picker for each type of resource that a user can own, or a group can hold.
pub fn held_resources(authority: &Authority<'_>, form: &Form, holder: Holder) -> AnyView {
    let organization = authority.organization;
    let needed = if matches!(holder, Holder::User(_)) { Reach::Own } else { Reach::Group };
    let kinds = organization.catalog().declared_types();
    let kinds = kinds.filter(|kind| {
        kind.ownership.offers(needed) && authority.may_on_some_resource(ResourceOperation::Read, kind)
    });
    let picker = |kind: &domain::catalog::ResourceType| {
        let held = organization.resources_held_by(holder).filter(|resource| *resource.key.kind == kind.name);
        let label =
            if needed == Reach::Own { format!("{} they own", kind.plural) } else { kind.plural.clone() };
        let field = PickerField::new(
            Kind::Resources(kind.name.clone()),
            format!("{}_ids", kind.name),
            label,
            held.map(|resource| &resource.key.id),
        );
        field
            .editable_if(authority.may_on_some_resource(ResourceOperation::Assign, kind))
            .view(form, authority)
    };
    kinds.map(picker).collect_view().into_any()
}

pub fn picked_resources(
    organization: &Organization,
    fields: &Fields,
) -> Result<BTreeMap<String, SetEdit<String>>, Refusal> {
    let picked = |name: &String| {
        Some(fields.picked(&format!("{name}_ids")).transpose()?.map(|edit| (name.clone(), edit)))
    };
    organization.catalog().declared_types().filter_map(|kind| picked(&kind.name)).collect()
}

fn edit_from(
    organization: &Organization,
    fields: &Fields,
    current: &[Assignment],
) -> Result<UserEdit, Refusal> {
    Ok(UserEdit {
        email: fields.text("email"),
        first_name: fields.text("first_name"),
        last_name: fields.text("last_name"),
        external_id: fields.optional("external_id"),
        base_role: fields.text("role"),
        custom_role: fields.optional("custom_role"),
        roles: picked_roles(organization, fields, current)?,
        groups: fields.picked::<GroupId>("groups")?,
        owns: picked_resources(organization, fields)?,
        ..UserEdit::default()
    })
}

#[server(prefix = "/actions", endpoint = "users/invite")]
pub async fn invite_user(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let edit = edit_from(&place.organization, &fields, &[])?;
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
    let edit =
        edit_from(&place.organization, &fields, place.organization.user(id).map_or(&[], |user| &user.roles))?;
    place.commit(Command::UpdateUser { id, seen: Some(fields.required("version")?), edit }).await?;
    Ok(Done::notice("The user is saved."))
}
