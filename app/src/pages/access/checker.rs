//! The checker: whether a user has a permission, and why. The question is in the URL, so an answer can be
//! shared.

use domain::model::catalog::{Permission, ResourceType, ResourceTypeId};
use domain::support::message::ConsoleMessage;
use domain::support::wording::with_article;
use domain::{Authority, Organization, Refusal};
use leptos::prelude::*;

use crate::forms::Fields;
use crate::islands::picker::{Kind, search};
use crate::request::{OrgContext, paths};
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{FormStart, Icon, Page, PageResult, PickerField, view};

/// The checker's URL with a question filled in. `record` is an id. `record_organization` is the alias of the
/// record's organization, if that is not this one. Either may be empty.
pub fn url(
    ctx: &OrgContext,
    user: &str,
    permission: &str,
    (record, record_organization): (&str, &str),
) -> String {
    let question =
        [("user", user), ("permission", permission), ("record", record), ("in", record_organization)];
    paths::with_query(ctx.paths().checker(), &question)
}

/// The kind of picker for the records of a type. `None` for the organization, which has only one.
fn record_kind(kind: &ResourceType) -> Option<Kind> {
    match kind.id {
        ResourceTypeId::USER => Some(Kind::Users),
        ResourceTypeId::GROUP => Some(Kind::Groups),
        ResourceTypeId::ORGANIZATION => None,
        _ => Some(Kind::Resources(kind.name.clone())),
    }
}

/// The checker. If the record is in another organization, the query's `in` is that organization's alias.
pub async fn page(ctx: OrgContext) -> PageResult {
    let catalog = ctx.organization.catalog();
    let kind = catalog.permission_named(ctx.query("permission")).and_then(|permission| permission.resource);
    let record_organization = match kind.zip(Some(ctx.query("in")).filter(|alias| !alias.is_empty())) {
        Some((kind, alias)) => {
            ctx.store()
                .directory()
                .other_organization(&ctx.organization, Some(alias), catalog.resource_type(kind))
                .await?
        }
        None => None,
    };
    question(&ctx, record_organization.as_deref())
}

/// Renders the checker's form. If the query has a user and a permission, the decision is shown above it.
fn question(ctx: &OrgContext, record_organization: Option<&Organization>) -> PageResult {
    let authority = ctx.authority()?;
    let given = |name: &str| Some(ctx.query(name)).filter(|value| !value.is_empty());
    let own = authority.user().filter(|_| !authority.may_inspect()).map(|user| user.id.to_string());
    let user = given("user").map(str::to_owned).or(own);
    let permission = given("permission").map(|name| authority.permission(name)).transpose()?;
    let kind = permission
        .and_then(|permission| permission.resource)
        .map(|kind| ctx.organization.catalog().resource_type(kind));
    let answer = user
        .as_deref()
        .zip(permission)
        .map(|(user, permission)| answer(ctx, &authority, user, permission, kind, record_organization));

    let form = ctx.form::<Check>().with("asked", ctx.query("permission"));
    let form = if record_organization.is_some() {
        form.with("in", ctx.query("in")).with("record", ctx.query("record"))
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
                {kind.filter(|_| record_organization.is_none()).and_then(record)}
            </div>
            {form.footer("Check")}
        </form>
    };
    Ok(Page::new("Checker", body).lead("Ask what the product would be told, and read why."))
}

/// The decision with its explanation: on one record if the query names one, and otherwise on all.
fn answer(
    ctx: &OrgContext,
    authority: &Authority<'_>,
    user: &str,
    permission: &Permission,
    kind: Option<&ResourceType>,
    record_organization: Option<&Organization>,
) -> Result<AnyView, Refusal> {
    let subject = authority.inspect(user, ctx.store().now())?;
    let (id, picked_from) = (ctx.query("record"), kind.and_then(record_kind));
    let (explanation, place_words) = match kind.zip(picked_from) {
        Some((kind, picked_from)) if !id.is_empty() => {
            let foreign = record_organization.and_then(|other| {
                Some(format!(
                    "{} of {}",
                    other.resource(&kind.name, id)?.display_name(),
                    other.settings().name
                ))
            });
            let name = foreign
                .or_else(|| Some(search::find(authority, &picked_from, id)?.label))
                .unwrap_or_else(|| id.to_owned());
            (
                authority.explain(
                    &subject,
                    permission,
                    Some(&authority.target_at(record_organization, kind, id)?),
                ),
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
        .then(|| view! { " · " <a href=ctx.paths().permission(&permission.name)>"Who holds it"</a> });
    Ok(view! {
        <section class="card answer" class:allowed=allowed role="status" aria-label="Answer">
            <h2>{Icon::yes_or_no(allowed)} {verdict}</h2>
            <p>{explanation.text} {advice}</p>
            <p class="hint"><a href=ctx.paths().user_access(subject.user.id)>"All their permissions"</a> {holders}</p>
        </section>
    })
}

/// Redirects to the checker with the form's choices in the query. It changes nothing.
#[server(prefix = "/actions", endpoint = "check")]
pub async fn check(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    let own = || ctx.user().filter(|_| !fields.has("user")).map(|user| user.id.to_string());
    let user = fields
        .optional("user")
        .flatten()
        .or_else(own)
        .ok_or_else(|| Refusal::invalid("user", ConsoleMessage::NoUser))?;
    let permission = fields
        .optional("permission")
        .flatten()
        .ok_or_else(|| Refusal::invalid("permission", ConsoleMessage::NoPermission))?;
    let type_of =
        |name: &str| ctx.organization.catalog().permission_named(name).and_then(|found| found.resource);
    let same_type = type_of(&permission) == type_of(&fields.text("asked").unwrap_or_default());
    let [record, record_organization] =
        ["record", "in"].map(|name| fields.text(name).filter(|_| same_type).unwrap_or_default());
    Ok(ActionSuccess::default().then(url(&ctx, &user, &permission, (&record, &record_organization))))
}
