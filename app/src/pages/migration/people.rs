//! The people in a report, a page at a time: all of them, one group, or the holders of one role.

use std::slice;
use std::sync::Arc;

use axum::response::Response;
use domain::Refusal;
use domain::impact::Cohort;
use domain::migration::{HeldRole, Report, Step};
use domain::user::User;
use leptos::prelude::*;

use super::changes::Reading;
use super::{assistant_url, open_steps, preview, roles};
use crate::pages::users::person;
use crate::ui::{CardHead, ListState, Page, Shown};
use crate::visit::Place;

pub async fn page(place: Place) -> Response {
    with_report(place, affected).await
}

pub async fn of_role(place: Place) -> Response {
    with_report(place, holders).await
}

async fn with_report(place: Place, page: fn(&Reading<'_>, &Report) -> Shown) -> Response {
    let previewed = async {
        let step = open_steps(&place).iter().find(|step| step.name() == place.param("step"));
        let step = *step.ok_or_else(|| Refusal::not_found("preview"))?;
        preview(&place, step).await.map(|report| (step, report))
    }
    .await;
    place.show(|| {
        let (authority, (step, report)) = (place.authority()?, previewed?);
        Ok(page(&Reading::new(&place, &authority, step), &report)?
            .under("Migration", assistant_url(&place, step)))
    })
}

/// Whether the reader may see a user, and is looking for them.
fn sought<'a>(reading: &'a Reading<'_>, list: &ListState<'_>) -> impl Fn(&User) -> bool + use<'a> {
    let (search, authority) = (list.search(), *reading.authority);
    move |user| search.matches(&[&user.first_name, &user.last_name, &user.email]) && authority.sees_user(user)
}

fn affected(reading: &Reading<'_>, report: &Report) -> Shown {
    let (place, list) = (reading.place, ListState::new(reading.place));
    let (like, is_sought) = (place.query("like"), sought(reading, &list));
    let is_alike = |cohort: &&Cohort| {
        like.is_empty() || cohort.users.iter().any(|user| like.parse().is_ok_and(|id| user.id == id))
    };
    let rows = report
        .cohorts()
        .filter(is_alike)
        .flat_map(|cohort| cohort.users.iter().map(move |user| (cohort, user)));
    let rows = list.paged(rows.filter(|(_, user)| is_sought(user)).collect());
    let row = |(cohort, user): (&Cohort, &Arc<User>)| {
        let only = slice::from_ref(user);
        view! { <tr><td>{person(place, user)}</td> <td>{reading.shifts(cohort, only, &reading.given_to(only))}</td></tr> }
    };
    let head = view! { <th scope="col">"User"</th> <th scope="col">"Change"</th> };
    let body = view! {
        {list.search_bar("people", Vec::new())}
        {list.table(rows, head, row, ("Nobody's access would change", "Go back to the migration to make the switch."))}
    };
    let lead = match reading.step {
        Step::Switch => "By a plain switch to custom roles.",
        Step::SwitchKeepingAccess => {
            "By a switch that keeps everyone's access, because a role or share was prepared for them."
        }
        Step::SwitchBack => "By switching back to the legacy system.",
    };
    Ok(Page::new(if like.is_empty() { "People affected" } else { "People affected alike" }, body).lead(lead))
}

fn holders(reading: &Reading<'_>, report: &Report) -> Shown {
    let (place, list) = (reading.place, ListState::new(reading.place));
    let found =
        report.made.iter().chain(&report.removed).find(|held| held.role.api_id == place.param("api_id"));
    let HeldRole { role, holders } = found.ok_or_else(|| Refusal::not_found("role"))?;
    let is_sought = sought(reading, &list);
    let rows = list.paged(holders.iter().filter(|user| is_sought(user)).collect());
    let row = |user: &Arc<User>| view! { <tr><td>{person(place, user)}</td></tr> };
    let body = view! {
        <section class="card"><CardHead title="Permissions" text=roles::permission_list(reading, role) /></section>
        {list.search_bar("holders", Vec::new())}
        {list.table(rows, view! { <th scope="col">"Holder"</th> }, row, ("No holders", "Nobody has this role."))}
    };
    let lead = match reading.step {
        Step::SwitchBack => "Switching back would remove this role.",
        _ => "The switch would make this role, and give it to these people.",
    };
    Ok(Page::new(role.name.clone(), body).lead(lead))
}
