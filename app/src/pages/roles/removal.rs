//! Resetting a built-in role and deleting a custom one, each after saying what it will do.

use domain::catalog::Operation;
use domain::command::Successor;
use domain::listing::Search;
use domain::role::Role;
use domain::text::{count, enumerate};
use domain::{Command, Refusal};
use leptos::prelude::*;

use super::holders_phrase;
use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::ui::{Confirmation, Findings, Opt, Select, Shown};
use crate::visit::Place;

/// No API id starts with a hyphen.
const NO_SUCCESSOR: &str = "-";

pub fn confirm_reset(place: &Place) -> Shown {
    let authority = place.authority()?;
    let role = authority.role(place.param("api_id"))?;
    let review = place.review(&Command::ResetRole { api_id: role.api_id.clone(), seen: None })?;
    let catalog = place.organization.catalog();
    let default = catalog.builtin_role(&role.id).unwrap_or(role);
    let only_in = |verb: &str, one: &Role, other: &Role| {
        let ids = one.grants.permissions().filter(|&id| !other.grants.contains(id));
        let items: Vec<_> =
            ids.map(|id| view! { <li class="badge">{catalog.permission(id).label.clone()}</li> }).collect();
        let heading = format!("{verb} {}", count(items.len(), "permission", "permissions"));
        (!items.is_empty()).then(|| view! { <h2>{heading}</h2> <ul class="chips">{items}</ul> })
    };
    let body = view! {
        <p>{format!("This organization's changes to the role are discarded. It is held by {}.", holders_phrase(&place.organization, role))}</p>
        {only_in("The role gains", default, role)}
        {only_in("The role loses", role, default)}
        <Findings review=review.clone() />
    };
    let form =
        place.form::<ResetRole>().with("role", &role.api_id).with("version", role.version).reviewed(&review);
    let back = (role.name.clone(), place.url(&["roles", &role.api_id]));
    Ok(Confirmation {
        form,
        title: format!("Reset {} to its default?", role.name),
        button: "Reset role",
        back,
    }
    .page(body))
}

pub fn confirm_delete(place: &Place) -> Shown {
    let authority = place.authority()?;
    let role = authority.role(place.param("api_id"))?;
    authority.require(Operation::ManageRoles)?;
    if role.is_builtin() {
        place.try_out(&Command::DeleteRole { api_id: role.api_id.clone(), seen: None, successor: None })?;
    }
    let form = place.form::<DeleteRole>().with("role", &role.api_id).with("version", role.version);
    let holders = authority.holders_of(role);
    let body = if holders.is_empty() {
        view! { <p>"Nobody holds this role. Deleting it cannot be undone."</p> }.into_any()
    } else {
        let nothing = if place.organization.catalog().base_roles.is_empty() {
            "No other role"
        } else {
            "The built-in role of their base role"
        };
        let heirs = authority
            .roles(&Search::default())
            .unwrap_or_default()
            .into_iter()
            .filter(|heir| heir.can_succeed(role));
        let fixed = [Opt::new("", "Choose…"), Opt::new(NO_SUCCESSOR, nothing)];
        let options = fixed.into_iter().chain(heirs.map(|heir| Opt::new(&heir.api_id, &heir.name))).collect();
        view! {
            <p>{format!("It is held by {}. Deleting it cannot be undone.", enumerate(&holders, 10))}</p>
            <Select form=&form name="reassign_to" label="What its holders get instead" options />
        }
        .into_any()
    };
    let back = (role.name.clone(), place.url(&["roles", &role.api_id]));
    Ok(Confirmation { form, title: format!("Delete {}?", role.name), button: "Delete role", back }.page(body))
}

#[server(prefix = "/actions", endpoint = "roles/reset")]
pub async fn reset_role(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let (place, role) = (Place::current(fields.required("org")?).await?, fields.required::<String>("role")?);
    let command = Command::ResetRole { api_id: role.clone(), seen: Some(fields.required("version")?) };
    place.commit_reviewed(command, &fields).await?;
    Ok(Done::notice("The role is back at its default.").then(place.url(&["roles", &role])))
}

#[server(prefix = "/actions", endpoint = "roles/delete")]
pub async fn delete_role(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let (place, role) = (Place::current(fields.required("org")?).await?, fields.required::<String>("role")?);
    let successor = match fields.text("reassign_to").unwrap_or_default().as_str() {
        "" => None,
        NO_SUCCESSOR => Some(Successor::Nothing),
        heir => Some(Successor::Role(heir.to_owned())),
    };
    let name = place.organization.role_by_api_id(&role).map(|role| role.name.clone());
    let command = Command::DeleteRole { api_id: role, seen: Some(fields.required("version")?), successor };
    place.commit_reviewed(command, &fields).await?;
    Ok(Done::notice(format!("Deleted {}.", name.ok_or_else(|| Refusal::not_found("role"))?))
        .then(place.url(&["roles"])))
}
