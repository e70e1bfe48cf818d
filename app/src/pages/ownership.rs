//! The organization's one owner, and the transfer to another.

use domain::role::{Assigned, Role};
use domain::{Authority, Command, Refusal};
use leptos::prelude::*;

use super::users::person;
use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::islands::picker::Kind;
use crate::ui::{ButtonLink, CardHead, FormStart, PickerField, Shown};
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
        .filter(|owner| authority.sees_user(owner))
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
        ..PickerField::new(Kind::Users, "to", "New owner", None::<&str>)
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
            <div class="actions"><button class="button destructive">"Transfer ownership"</button></div>
        </form>
    };
    Ok(super::organization::page(place)?.dialog("Transfer the ownership", place.url(&["organization"]), body))
}

#[server(prefix = "/actions", endpoint = "organization/transfer")]
pub async fn transfer_ownership(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let to = fields.number("to")?.ok_or_else(|| Refusal::invalid("to", "Choose the new owner."))?;
    let committed = place.commit_confirmed(Command::TransferOwnership { to }, &fields).await?;
    let name = committed.organization.owner().map(|owner| owner.display_name()).unwrap_or_default();
    Ok(Done::notice(format!("{name} is now the owner.")).then(place.url(&[])))
}
