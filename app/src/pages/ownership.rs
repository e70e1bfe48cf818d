//! The organization's one owner, and the transfer to another.

use domain::catalog::BaseRole;
use domain::delegation::Giving;
use domain::listing::Search;
use domain::role::{Assigned, Role};
use domain::{Authority, Command, Refusal};
use leptos::prelude::*;

use super::reasons::role_names;
use super::users::person;
use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::islands::picker::Kind;
use crate::ui::{ButtonLink, CardHead, Form, FormStart, Opt, PickerField, Select, Shown};
use crate::visit::Place;

fn owner_role(place: &Place) -> Option<&Role> {
    place.organization.catalog().roles_assigned(Assigned::Owner).next()
}

/// For the organization's page. `None` where the catalog has no owner.
pub fn card(place: &Place, authority: &Authority<'_>) -> Option<AnyView> {
    let role = owner_role(place)?;
    let owner = place
        .organization
        .owner()
        .filter(|owner| authority.knows_user(owner))
        .map(|owner| person(place, owner));
    let transfer = match authority.require_transfer() {
        Ok(()) => {
            view! { <ButtonLink label="Transfer ownership" href=place.url(&["organization", "transfer"]) /> }
                .into_any()
        }
        Err(refusal) => view! { <span class="muted">{refusal.to_string()}</span> }.into_any(),
    };
    let card = view! {
        <section class="card">
            <CardHead title=&role.name text="Exactly one person holds this role." />
            <ul class="rows"><li>{owner} {transfer}</li></ul>
        </section>
    };
    Some(card.into_any())
}

pub fn dialog(place: &Place) -> Shown {
    let authority = place.authority()?;
    let role = owner_role(place).ok_or_else(|| Refusal::not_found("page"))?;
    authority.require_transfer()?;
    let form = place.form::<TransferOwnership>();
    let except = place.organization.owner().map(|owner| owner.id.to_string());
    let heir = PickerField {
        none: Some("Nobody yet"),
        except,
        ..PickerField::new(Kind::ActiveUsers, "to", "New owner", None::<&str>)
    };
    let text = format!(
        "The role {} passes to them, and only they can pass it on. The present owner keeps their other roles.",
        role.name
    );
    let body = view! {
        <form method="post" action=form.action() class="stack">
            <FormStart form=&form refused="Nothing was transferred." />
            <p>{text}</p>
            {heir.view(&form, &authority)}
            {kept_role_field(&authority, &form)}
            <div class="actions"><button class="button destructive">"Transfer ownership"</button></div>
        </form>
    };
    Ok(super::organization::page(place)?.dialog("Transfer the ownership", place.url(&["organization"]), body))
}

/// `None` if there is no owner yet, or their base role takes no other role.
fn kept_role_field(authority: &Authority<'_>, form: &Form) -> Option<AnyView> {
    let organization = authority.organization;
    let owner = organization.owner()?;
    if !organization.base_role_of(owner).is_none_or(BaseRole::is_customizable) {
        return None;
    }
    let held = owner.named_roles().filter_map(|id| organization.role(id));
    let held: Vec<&Role> = held.filter(|role| role.is_given_by_hand()).collect();
    let hint = match held.is_empty() {
        true => format!(
            "{} has no other role. Choose one, or they may be left unable to work here.",
            owner.display_name()
        ),
        false => format!("{} keeps {} in any case.", owner.display_name(), role_names(&held)),
    };
    let search = Search::default();
    let roles =
        authority.givable_roles(&search, Giving::ToSelf).map(|role| Opt::new(&role.api_id, &role.name));
    let options = [Opt::new("", "No additional role")].into_iter().chain(roles).collect();
    Some(
        view! { <Select form name="keep_role" label="Role that the former owner keeps" options hint /> }
            .into_any(),
    )
}

#[server(prefix = "/actions", endpoint = "organization/transfer")]
pub async fn transfer_ownership(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let to = fields.number("to")?.ok_or_else(|| Refusal::invalid("to", "Choose the new owner."))?;
    let command = match fields.optional("keep_role").flatten() {
        Some(role) => Command::TransferOwnershipKeeping { to, role },
        None => Command::TransferOwnership { to },
    };
    let committed = place.commit_confirmed(command, &fields).await?;
    let name = committed.organization.owner().map(|owner| owner.display_name()).unwrap_or_default();
    Ok(Done::notice(format!("{name} is now the owner.")).then(place.url(&[])))
}
