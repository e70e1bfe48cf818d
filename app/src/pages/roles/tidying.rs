//! Hints about roles, users and groups that could be tidied, and the replacing of deprecated permissions.

use domain::catalog::Operation;
use domain::role::Role;
use domain::text::count;
use domain::tidying::Hint;
use domain::{Authority, Command};
use leptos::prelude::*;

use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::ui::{Confirmation, Findings, Shown};
use crate::visit::Place;

const MOST_SHOWN: usize = 30;

/// For those who can act on them.
pub fn hints(place: &Place, authority: &Authority<'_>) -> Option<AnyView> {
    let hints =
        authority.may(Operation::ManageRoles).then(|| authority.hints(place.store().now()).ok())??;
    hint_list(place, &hints)
}

/// The label and address of each link beside a hint.
fn links(place: &Place, hint: &Hint<'_>) -> Vec<(String, String)> {
    let of = |role: &Role, page: &str| place.url(&["roles", &role.api_id, page]);
    let open = |list: &str, ids: Vec<String>| {
        let ordinals = ["first", "second", "third", "fourth", "fifth"];
        let link = |(ordinal, id): (&str, String)| (format!("Open {ordinal}"), place.url(&[list, &id]));
        ordinals.into_iter().zip(ids).map(link).collect()
    };
    let (label, href) = match (hint, hint.roles()) {
        (Hint::Unheld(role), _) => ("Delete", of(role, "delete")),
        (Hint::Deprecated(role, _), _) => ("Replace", of(role, "replace-deprecated")),
        (Hint::OutsidePlan(role, _), _) => ("Open", place.url(&["roles", &role.api_id])),
        (Hint::Identical(_), [a, b, ..]) => {
            ("Compare", format!("{}?a={}&b={}", place.url(&["compare"]), a.api_id, b.api_id))
        }
        (Hint::Identical(_), _) => return Vec::new(),
        (Hint::LookAlikeRoles(roles), _) => {
            return open("roles", roles.iter().map(|role| role.api_id.clone()).collect());
        }
        (Hint::LookAlikeGroups(groups), _) => {
            return open("groups", groups.iter().map(|group| group.id.to_string()).collect());
        }
        (Hint::LookAlikeEmails(users) | Hint::LookAlikeExternalIds(users), _) => {
            return open("users", users.iter().map(|user| user.id.to_string()).collect());
        }
    };
    vec![(label.into(), href)]
}

/// Nothing if there are no hints.
pub fn hint_list(place: &Place, hints: &[Hint<'_>]) -> Option<AnyView> {
    let row = |hint: &Hint<'_>| {
        let roles = hint.roles().iter().map(|role| &role.name);
        let groups = hint.groups().iter().map(|group| &group.name);
        let subject = roles.chain(groups).chain(hint.users().iter().map(|user| &user.email)).next()?;
        let link = |(label, href): (String, String)| {
            let about = format!("{label} {subject}");
            view! { <a class="button small" href=href aria-label=about>{label}</a> }
        };
        let links = links(place, hint).into_iter().map(link).collect_view();
        Some(view! { <li><span>{hint.sentence()}</span> <span class="actions">{links}</span></li> })
    };
    let more = hints.len().checked_sub(MOST_SHOWN).filter(|&more| more > 0);
    (!hints.is_empty()).then(|| {
        view! {
            <details class="card tidy-up">
                <summary><strong>"Tidy up"</strong> " " <span class="badge warning">{count(hints.len(), "hint", "hints")}</span></summary>
                <ul class="rows" aria-label="Hints">
                    {hints.iter().take(MOST_SHOWN).map(row).collect_view()}
                    {more.map(|more| view! { <li class="muted">{format!("And {more} more.")}</li> })}
                </ul>
            </details>
        }
        .into_any()
    })
}

fn replacing(place: &Place, role: &Role, seen: Option<u64>) -> Command {
    Command::UpdateRole {
        api_id: role.api_id.clone(),
        seen,
        edit: role.replacing_deprecated(place.organization.catalog()),
    }
}

pub fn confirm_replace(place: &Place) -> Shown {
    let (role, catalog) = (place.authority()?.role(place.param("api_id"))?, place.organization.catalog());
    let review = place.review(&replacing(place, role, None))?;
    let swaps = role.deprecated(catalog).into_iter().map(|old| {
        let new = catalog.replacements(old).last().unwrap_or(old);
        view! { <li><code>{old.name.clone()}</code> " becomes " <code>{new.name.clone()}</code></li> }
    });
    let swaps: Vec<_> = swaps.collect();
    let text = match swaps.is_empty() {
        true => "This role has no deprecated permission.",
        false => "A check of a deprecated name still passes for whoever holds its replacement.",
    };
    let form = place
        .form::<ReplaceDeprecated>()
        .with("role", &role.api_id)
        .with("version", role.version)
        .reviewed(&review);
    let title = format!("Replace the deprecated permissions of {}?", role.name);
    let back = (role.name.clone(), place.url(&["roles", &role.api_id]));
    let body = view! { <p>{text}</p> <ul>{swaps}</ul> <Findings review /> };
    Ok(Confirmation { form, title, button: "Replace them", back }.plain_page(body))
}

#[server(prefix = "/actions", endpoint = "roles/replace-deprecated")]
pub async fn replace_deprecated(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let role = place.authority()?.role(&fields.required::<String>("role")?)?;
    let command = replacing(&place, role, Some(fields.required("version")?));
    super::saving::saved(&place, &place.commit_reviewed(command, &fields).await?, "Saved")
}
