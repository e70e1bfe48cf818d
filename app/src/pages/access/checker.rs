//! May this user do this, and why? The question is in the address, so that an answer can be passed on.

use axum::response::Response;
use domain::catalog::{Permission, ResourceType, ResourceTypeId};
use domain::text::with_article;
use domain::{Authority, Organization, Refusal};
use leptos::prelude::*;

use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::choices;
use crate::islands::picker::Kind;
use crate::ui::{FormStart, Icon, Page, PickerField, Shown};
use crate::visit::Place;

/// The address of a question. `record` is an id, and the alias of its organization if that is another.
pub fn url(place: &Place, user: &str, permission: &str, (record, elsewhere): (&str, &str)) -> String {
    let pairs = [("user", user), ("permission", permission), ("record", record), ("in", elsewhere)];
    let pairs = pairs.into_iter().filter(|(_, value)| !value.is_empty());
    format!(
        "{}?{}",
        place.url(&["checker"]),
        form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    )
}

/// What the records of a permission's type are picked from. An organization has only itself.
fn record_kind(kind: &ResourceType) -> Option<Kind> {
    match kind.id {
        ResourceTypeId::USER => Some(Kind::Users),
        ResourceTypeId::GROUP => Some(Kind::Groups),
        ResourceTypeId::ORGANIZATION => None,
        _ => Some(Kind::Resources(kind.name.clone())),
    }
}

/// With `in`, the address names the other organization that the record is in.
pub async fn page(place: Place) -> Response {
    let catalog = place.organization.catalog();
    let kind = catalog.permission_named(place.query("permission")).and_then(|permission| permission.resource);
    let elsewhere = match kind.zip(Some(place.query("in")).filter(|alias| !alias.is_empty())) {
        Some((kind, alias)) => {
            place
                .store()
                .other_organization(&place.organization, Some(alias), catalog.resource_type(kind))
                .await
        }
        None => Ok(None),
    };
    place.show(|| question(&place, elsewhere?.as_deref()))
}

fn question(place: &Place, elsewhere: Option<&Organization>) -> Shown {
    let authority = place.authority()?;
    let given = |name: &str| Some(place.query(name)).filter(|value| !value.is_empty());
    let own = authority.user().filter(|_| !authority.may_inspect()).map(|user| user.id.to_string());
    let user = given("user").map(str::to_owned).or(own);
    let permission = given("permission").map(|name| authority.permission(name)).transpose()?;
    let kind = permission
        .and_then(|permission| permission.resource)
        .map(|kind| place.organization.catalog().resource_type(kind));
    let answer = user
        .as_deref()
        .zip(permission)
        .map(|(user, permission)| answer(place, &authority, user, permission, kind, elsewhere));

    let form = place.form::<Check>().with("asked", place.query("permission"));
    let form = if elsewhere.is_some() {
        form.with("in", place.query("in")).with("record", place.query("record"))
    } else {
        form
    };
    let one = |field: PickerField, none: &'static str| {
        PickerField { none: Some(none), ..field }.view(&form, &authority)
    };
    let who = PickerField::new(Kind::Users, "user", "User", &user).editable_if(authority.may_inspect());
    let record = |kind: &ResourceType| {
        Some(one(
            PickerField::new(record_kind(kind)?, "record", &kind.label, given("record")),
            "None in particular",
        ))
    };
    let body = view! {
        {answer.transpose()?}
        <form method="post" action=form.action() class="card stack">
            <FormStart form=&form refused="Nothing was checked." />
            <div class="grid pickers">
                {one(who, "Nobody yet")}
                {one(PickerField::new(Kind::Permissions, "permission", "Permission", given("permission")), "None yet")}
                {kind.filter(|_| elsewhere.is_none()).and_then(record)}
            </div>
            {form.footer("Check")}
        </form>
    };
    Ok(Page::new("Checker", body).lead("Ask what the product would be told, and read why."))
}

fn answer(
    place: &Place,
    authority: &Authority<'_>,
    user: &str,
    permission: &Permission,
    kind: Option<&ResourceType>,
    elsewhere: Option<&Organization>,
) -> Result<AnyView, Refusal> {
    let subject = authority.inspect(user, place.store().now())?;
    let (id, picked_from) = (place.query("record"), kind.and_then(record_kind));
    let (explanation, place_words) = match kind.zip(picked_from) {
        Some((kind, picked_from)) if !id.is_empty() => {
            let foreign = elsewhere.and_then(|other| {
                Some(format!(
                    "{} of {}",
                    other.resource(&kind.name, id)?.display_name(),
                    other.settings().name
                ))
            });
            let name = foreign
                .or_else(|| Some(choices::find(authority, &picked_from, id)?.label))
                .unwrap_or_else(|| id.to_owned());
            (
                authority.explain(&subject, permission, Some(&authority.target_at(elsewhere, kind, id)?)),
                format!(" on {name}"),
            )
        }
        Some((kind, _)) => {
            (authority.explain_everywhere(&subject, permission), format!(" on every {}", kind.noun()))
        }
        None => (authority.explain_everywhere(&subject, permission), String::new()),
    };
    let allowed = explanation.reason.allows();
    let verdict = format!(
        "{} {} “{}”{place_words}.",
        subject.user.display_name(),
        if allowed { "has" } else { "does not have" },
        permission.label
    );
    let advice = kind.filter(|_| !allowed && id.is_empty() && subject.holds_somewhere(permission));
    let advice =
        advice.map(|kind| format!(" They may have it on some: choose {} below.", with_article(&kind.noun())));
    let holders = authority
        .may_inspect()
        .then(|| view! { " · " <a href=place.url(&["permissions", &permission.name])>"Who holds it"</a> });
    Ok(view! {
        <section class="card answer" class:allowed=allowed role="status" aria-label="Answer">
            <h2>{Icon::yes_or_no(allowed)} {verdict}</h2>
            <p>{explanation.text} {advice}</p>
            <p class="hint"><a href=place.url(&["users", &subject.user.id.to_string(), "access"])>"All their permissions"</a> {holders}</p>
        </section>
    }
    .into_any())
}

/// Changes nothing: it only turns the pickers' choices into an address.
#[server(prefix = "/actions", endpoint = "check")]
pub async fn check(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let own = || place.user().filter(|_| !fields.has("user")).map(|user| user.id.to_string());
    let user = fields
        .optional("user")
        .flatten()
        .or_else(own)
        .ok_or_else(|| Refusal::invalid("user", "Choose a user."))?;
    let permission = fields
        .optional("permission")
        .flatten()
        .ok_or_else(|| Refusal::invalid("permission", "Choose a permission."))?;
    let type_of =
        |name: &str| place.organization.catalog().permission_named(name).and_then(|found| found.resource);
    let same_type = type_of(&permission) == type_of(&fields.text("asked").unwrap_or_default());
    let [record, elsewhere] =
        ["record", "in"].map(|name| fields.text(name).filter(|_| same_type).unwrap_or_default());
    Ok(Done::default().then(url(&place, &user, &permission, (&record, &elsewhere))))
}
