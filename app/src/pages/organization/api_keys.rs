//! The API keys of an organization and of staff: listing, creating and revoking them.

use std::collections::HashMap;
use std::sync::Arc;

use domain::authority::keys::{Key, KeyId, KeyKind};
use domain::model::catalog::Operation;
use domain::support::message::Noun;
use domain::support::time;
use domain::support::wording::{join_list, pluralize};
use domain::{Command, Organization, OrganizationId, Refusal};
use leptos::prelude::*;

use crate::request::{CurrentUser, OrgContext, paths};
use crate::response::{ActionResult, ActionSuccess, Secret};
use crate::ui::{
    Badge, CardHead, Confirmation, Form, FormStart, ListState, Page, PageResult, Radios, SelectOption,
    TextField, view,
};

type Organizations = HashMap<OrganizationId, Arc<Organization>>;

pub async fn of_organization(ctx: OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let keys = ctx.store().identity().keys(&authority).await?;
    // Someone who may no longer make keys can still revoke those they have.
    if keys.is_empty() && !authority.may(Operation::ManageKeys) {
        authority.require(Operation::ReadKeys)?;
    }
    let text = match (authority.is_vendor(), ctx.author().key()) {
        (true, _) => "It may only ask for decisions about this organization.",
        (false, None) => "It acts as you, and never holds more than you do at the time.",
        (false, Some(_)) => {
            "It acts as you. You signed in through a link that was made with a key, so it also ends when that key does."
        }
    };
    let form = authority.may(Operation::ManageKeys).then(|| new_key(&ctx.form::<CreateKey>(), text, ()));
    let organizations = Organizations::from([(ctx.organization.id(), ctx.organization.clone())]);
    Ok(page(&ctx, keys, &organizations, form, |key| authority.may_revoke_key(key.kind)))
}

pub async fn of_staff(viewer: CurrentUser) -> PageResult {
    let keys = viewer.store().identity().all_keys(viewer.author()).await?;
    let shown = ListState::new(&viewer).paged(keys.iter().collect());
    let mut organizations = Organizations::new();
    for id in shown.items.iter().filter_map(|key| key.kind.organization()) {
        organizations.insert(id, viewer.store().organization(id).await?);
    }
    let form = viewer.form::<CreateStaffKey>();
    let options = vec![
        SelectOption::new("decisions", "Decisions")
            .detail("May only ask who may do what, in any organization."),
        SelectOption::new("staff", "Staff")
            .detail("May do all that you can. It ends if your account is disabled."),
    ];
    let kind = view! { <Radios form=&form name="kind" label="Kind" options value="decisions" /> };
    Ok(page(
        &viewer,
        keys,
        &organizations,
        Some(new_key(&form, "For a key of one organization, open its console.", kind)),
        |_| true,
    ))
}

/// Describes whom a key acts as.
fn acts_as(key: &Key, organizations: &Organizations, viewer: &CurrentUser) -> String {
    let organization = key.kind.organization().and_then(|id| organizations.get(&id));
    let within = organization
        .filter(|_| viewer.is_staff())
        .map(|organization| format!(", in {}", organization.settings().name))
        .unwrap_or_default();
    match key.kind {
        KeyKind::User(_, user) => format!(
            "{}{within}",
            organization
                .and_then(|organization| organization.user(user))
                .map_or("A user", |user| &user.email)
        ),
        KeyKind::Staff => "Staff".into(),
        KeyKind::Decisions(_) => format!("Decisions only{within}"),
    }
}

fn page(
    viewer: &CurrentUser,
    keys: Vec<Key>,
    organizations: &Organizations,
    form: Option<AnyView>,
    may_revoke: impl Fn(&Key) -> bool,
) -> Page {
    let names: HashMap<KeyId, String> = keys.iter().map(|key| (key.id, key.name.clone())).collect();
    let list = ListState::new(viewer);
    let head = view! {
        <th scope="col">"Key"</th>
        <th scope="col" class="optional">"Last used"</th>
        <th scope="col">"Expires"</th>
        <th scope="col"><span class="visually-hidden">"Revoke"</span></th>
    };
    let row = |key: Key| {
        let revocable = may_revoke(&key);
        let maker = key.made_with.map(|id| match names.get(&id) {
            Some(name) => format!("Ends with the key {name}"),
            None => "Ends with the key that made it".into(),
        });

        let revoke = view! { <a class="button small danger" href=paths::revoke_key(key.id, &viewer.path) aria-label=format!("Revoke {}", key.name)>"Revoke"</a> };
        view! {
            <tr>
                <td>
                    <strong>{key.name.clone()}</strong>
                    <p class="muted">{acts_as(&key, organizations, viewer)}</p>
                    {maker.map(|maker| view! { <p class="muted">{maker}</p> })}
                </td>
                <td class="optional muted">{key.last_used_at.map_or("Never".into(), time::minute)}</td>
                <td class="muted">{key.expires_at.map_or("Never".into(), time::day)} " " {key.is_expired(viewer.store().now()).then(|| view! { <Badge text="Expired" /> })}</td>
                <td class="end">{revocable.then_some(revoke)}</td>
            </tr>
        }
    };
    let advice = match form {
        Some(_) => "Make one below to connect an application.",
        None => "Someone who may manage API keys can make one.",
    };
    let body = view! { {list.table(list.paged(keys), head, row, ("No keys yet", advice))} {form} };
    Page::new("API keys", body)
        .lead("A key lets an application use the API.")
        .actions(view! { <a class="button" href=paths::api_reference()>"API reference"</a> })
}

fn new_key(form: &Form, text: &'static str, kind: impl IntoView) -> AnyView {
    view! {
        <form method="post" action=form.action() class="card stack">
            <CardHead title="New key" text />
            <FormStart form />
            <div class="grid">
                <TextField form name="name" label="Name" hint="What will use it." required=true />
                <TextField form name="expires_at" label="Expires on" kind="date" hint="Optional. It stops at the start of that day, UTC." />
            </div>
            {kind.into_any()}
            {form.footer("Create key")}
        </form>
    }
}

pub async fn confirm_revoke(viewer: CurrentUser) -> PageResult {
    let keys = match viewer.own_organization() {
        Some(ctx) => viewer.store().identity().keys(&ctx.authority()?).await?,
        None => viewer.store().identity().all_keys(viewer.author()).await?,
    };
    let key = keys
        .iter()
        .find(|key| key.id.0.to_string() == viewer.param("id"))
        .ok_or_else(|| Refusal::no_such(Noun::Key))?;
    if let Some(ctx) = viewer.own_organization() {
        ctx.dry_run(&Command::RevokeKey { user: key.kind.user(), name: key.name.clone() })?;
    }
    let dependents = key.dependents(&keys, viewer.author().key());
    let dependents: Vec<&String> = dependents.into_iter().map(|key| &key.name).collect();
    let dependents = (!dependents.is_empty())
        .then(|| format!("The keys that were made with it are revoked too: {}.", join_list(&dependents, 10)));
    let from = paths::local_or_root(viewer.query("from"));
    let used = key
        .last_used_at
        .map_or("It has never been used.".into(), |at| format!("It was last used on {}.", time::minute(at)));
    let form = viewer.form::<RevokeKey>().with("key", key.id.0).with("from", &from);
    let confirmation = Confirmation {
        form,
        title: format!("Revoke {}?", key.name),
        button: "Revoke key",
        back: ("API keys".into(), from),
    };
    Ok(confirmation.page(view! {
        <p>{format!("Whatever uses this key is refused from now on, and its unused links stop working. {used} This cannot be undone.")}</p>
        {dependents.map(|dependents| view! { <p>{dependents}</p> })}
    }))
}

async fn create(viewer: &CurrentUser, kind: KeyKind, name: &str, expires_at: &str) -> ActionResult {
    let expires_at = Some(expires_at).filter(|date| !date.is_empty()).map(time::parse).transpose();
    let expires_at = expires_at.map_err(|why| Refusal::invalid("expires_at", why))?;
    let (key, value) = viewer.store().identity().create_key(viewer.author(), kind, name, expires_at).await?;
    let secret = Secret {
        label: "New key".into(),
        value,
        advice: "Copy it now. Only a hash is kept, so it cannot be shown again.".into(),
    };
    Ok(ActionSuccess::notice(format!("Created the key {}.", key.name)).showing(secret))
}

#[server(prefix = "/actions", endpoint = "keys/create")]
pub async fn create_key(
    org: OrganizationId,
    #[server(default)] name: String,
    #[server(default)] expires_at: String,
) -> ActionResult {
    let ctx = OrgContext::authorize(org).await?;
    let kind = ctx.user().map_or(KeyKind::Decisions(Some(org)), |user| KeyKind::User(org, user.id));
    create(&ctx, kind, &name, &expires_at).await
}

#[server(prefix = "/actions", endpoint = "staff/keys/create")]
pub async fn create_staff_key(
    kind: String,
    #[server(default)] name: String,
    #[server(default)] expires_at: String,
) -> ActionResult {
    let kind = if kind == KeyKind::Staff.name() { KeyKind::Staff } else { KeyKind::Decisions(None) };
    create(&CurrentUser::authenticate().await?, kind, &name, &expires_at).await
}

#[server(prefix = "/actions", endpoint = "keys/revoke")]
pub async fn revoke_key(key: KeyId, #[server(default)] from: String) -> ActionResult {
    let viewer = CurrentUser::authenticate().await?;
    let (key, dependents) = viewer.store().identity().revoke_key(viewer.author(), key).await?;
    let others = match dependents.len() {
        0 => String::new(),
        others => format!(", and {} made with it", pluralize(others, "key", "keys")),
    };
    Ok(ActionSuccess::notice(format!("Revoked the key {}{others}.", key.name))
        .then(paths::local_or_root(&from)))
}
