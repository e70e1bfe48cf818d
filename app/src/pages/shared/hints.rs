//! The "Tidy up" card, which lists the hints about roles, users or groups.

use domain::Authority;
use domain::model::catalog::Operation;
use domain::reports::role_hints::Hint;
use domain::support::wording::pluralize;
use leptos::prelude::*;

use crate::request::{OrgContext, paths};
use crate::ui::view;

const MAX_SHOWN: usize = 30;

/// The card for roles. `None` for a viewer who may not manage them.
pub fn role_hints(ctx: &OrgContext, authority: &Authority<'_>) -> Option<AnyView> {
    let hints = authority.may(Operation::ManageRoles).then(|| authority.hints(ctx.store().now()).ok())??;
    hint_list(ctx, &hints)
}

/// The label and address of each link beside a hint.
fn links(ctx: &OrgContext, hint: &Hint<'_>) -> Vec<(String, String)> {
    let pages = ctx.paths();
    let one = |label: &str, href: String| vec![(label.to_owned(), href)];
    let open_each = |hrefs: Vec<String>| {
        let labels = ["first", "second", "third", "fourth", "fifth"].map(|ordinal| format!("Open {ordinal}"));
        labels.into_iter().zip(hrefs).collect()
    };
    match (hint, hint.roles()) {
        (Hint::Unheld(role), _) => one("Delete", pages.delete_role(&role.api_id)),
        (Hint::Deprecated(role, _), _) => one("Replace", pages.replace_deprecated(&role.api_id)),
        (Hint::OutsidePlan(role, _), _) => one("Open", pages.role(&role.api_id)),
        (Hint::Identical(_), [a, b, ..]) => {
            one("Compare", paths::with_query(pages.compare_roles(), &[("a", &a.api_id), ("b", &b.api_id)]))
        }
        (Hint::Identical(_), _) => Vec::new(),
        (Hint::LookAlikeRoles(roles), _) => {
            open_each(roles.iter().map(|role| pages.role(&role.api_id)).collect())
        }
        (Hint::LookAlikeGroups(groups), _) => {
            open_each(groups.iter().map(|group| pages.group(group.id)).collect())
        }
        (Hint::LookAlikeEmails(users) | Hint::LookAlikeExternalIds(users), _) => {
            open_each(users.iter().map(|user| pages.user(user.id)).collect())
        }
    }
}

/// The card. `None` if there are no hints.
pub fn hint_list(ctx: &OrgContext, hints: &[Hint<'_>]) -> Option<AnyView> {
    let row = |hint: &Hint<'_>| {
        let roles = hint.roles().iter().map(|role| &role.name);
        let groups = hint.groups().iter().map(|group| &group.name);
        let subject = roles.chain(groups).chain(hint.users().iter().map(|user| &user.email)).next()?;
        let link = |(label, href): (String, String)| {
            let about = format!("{label} {subject}");
            view! { <a class="button small" href=href aria-label=about>{label}</a> }
        };
        let links = links(ctx, hint).into_iter().map(link).collect_view();
        Some(view! { <li><span>{hint.sentence()}</span> <span class="actions">{links}</span></li> })
    };
    let more = hints.len().checked_sub(MAX_SHOWN).filter(|&more| more > 0);
    (!hints.is_empty()).then(|| {
        view! {
            <details class="card tidy-up">
                <summary><strong>"Tidy up"</strong> " " <span class="badge warning">{pluralize(hints.len(), "hint", "hints")}</span></summary>
                <ul class="rows" aria-label="Hints">
                    {hints.iter().take(MAX_SHOWN).map(row).collect_view()}
                    {more.map(|more| view! { <li class="muted">{format!("And {more} more.")}</li> })}
                </ul>
            </details>
        }
    })
}
