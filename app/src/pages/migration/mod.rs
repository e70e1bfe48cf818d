//! The migration assistant: the switch to custom roles and back, with what it will do shown first.

mod changes;
mod deadline;
pub mod people;
mod roles;

use axum::response::Response;
use domain::catalog::Operation;
use domain::legacy::RoleNames;
use domain::migration::{Report, Step};
use domain::text::count;
use domain::{Authority, Command, OrganizationId, moment};
use leptos::prelude::*;

pub use self::deadline::{deadline_banner, deadline_notice};
use crate::answer::{Done, Failure};
use crate::ui::{Badge, Form, FormStart, Icon, Notice, Page, Shown, Tone, migration_badge};
use crate::visit::Place;

/// The key of the address that says how to switch.
const KEEP_ACCESS: &str = "keep_access";

type Previewed = Result<Report, Failure>;

/// The steps that the organization can take from where it is.
fn open_steps(place: &Place) -> &'static [Step] {
    match place.organization.legacy() {
        None => &[],
        Some(legacy) if legacy.switched => &[Step::SwitchBack],
        Some(_) => &[Step::Switch, Step::SwitchKeepingAccess],
    }
}

async fn preview(place: &Place, step: Step) -> Previewed {
    Ok(place.store().migration_report(place.author(), &place.organization, step).await?)
}

fn assistant_url(place: &Place, step: Step) -> String {
    match step {
        Step::SwitchKeepingAccess => format!("{}?{KEEP_ACCESS}=true", place.url(&["migration"])),
        Step::Switch | Step::SwitchBack => place.url(&["migration"]),
    }
}

pub async fn page(place: Place) -> Response {
    let mut previews = Vec::new();
    for &step in open_steps(&place) {
        previews.push((step, preview(&place, step).await));
    }
    place.show(|| assistant(&place, previews))
}

fn assistant(place: &Place, previews: Vec<(Step, Previewed)>) -> Shown {
    let authority = place.authority()?;
    authority.require(Operation::ManageRoles)?;
    let (text, tone) = migration_badge(place.organization.migration_status());
    let badge = view! { <Badge text tone /> };
    let Some(legacy) = place.organization.legacy() else {
        let text = "This organization is on custom roles for good. It has no legacy settings to go back to.";
        return Ok(Page::new("Migration", view! { <Notice text /> }).badges(badge));
    };
    let step = Step::next(legacy, place.query(KEEP_ACCESS) == "true");
    let forbidden = authority.require_switch().err();
    let form = match step {
        Step::SwitchBack => place.form::<SwitchBack>(),
        _ => place.form::<Switch>().with(KEEP_ACCESS, step == Step::SwitchKeepingAccess),
    };
    let form = form.with("version", place.organization.revision).editable_if(forbidden.is_none());
    let ways = (step != Step::SwitchBack).then(|| ways(place, step, &previews));
    let previewed =
        previews.into_iter().find(|&(previewed, _)| previewed == step).ok_or(Failure::Unavailable)?;
    let review = match previewed.1 {
        Ok(report) => review(place, &authority, &form, step, &report),
        Err(Failure::Refused(refusal)) => {
            let text =
                refusal.problems.into_iter().map(|problem| problem.message).collect::<Vec<_>>().join(" ");
            view! { <Notice title="This is not possible" text tone=Tone::Danger /> }.into_any()
        }
        Err(failure) => return Err(failure),
    };
    let day = moment::day(legacy.ends_at);
    let lead = match legacy.switched {
        true => {
            format!(
                "Roles decide today. Below is what switching back would do. That is possible until {day}, when the legacy settings are deleted."
            )
        }
        false => format!(
            "Business Fields and Sidebar Pages decide today. On {day} the organization is switched to custom roles \
             by itself, keeping everyone's access, and there is no way back."
        ),
    };
    let body = view! {
        {forbidden.map(|refusal| view! { <Notice text=refusal.to_string() /> })}
        {ways}
        {review}
    };
    Ok(Page::new("Migration", body).badges(badge).lead(lead))
}

/// The two ways to switch, each with what it comes to.
fn ways(place: &Place, chosen: Step, previews: &[(Step, Previewed)]) -> AnyView {
    let way = |(step, previewed): &(Step, Previewed)| {
        let (title, text) = match step {
            Step::SwitchKeepingAccess => {
                ("Keep everyone's access", "Makes a role for each distinct set of permissions.")
            }
            _ => ("Plain switch", "Everyone gets their built-in role, with all its pages."),
        };
        let figures = match previewed {
            Ok(report) => format!(
                "{} affected · {}",
                count(report.people_affected(), "person", "people"),
                count(report.made.len(), "new role", "new roles")
            ),
            Err(_) => "Not possible".into(),
        };
        view! {
            <a class="way" href=assistant_url(place, *step) aria-current=(*step == chosen).then_some("true")>
                <strong>{title}</strong> " " <span class="muted">{text}</span> " " <span class="way-figures">{figures}</span>
            </a>
        }
    };
    view! { <nav class="ways" aria-label="How to switch">{previews.iter().map(way).collect_view()}</nav> }
        .into_any()
}

fn review(place: &Place, authority: &Authority<'_>, form: &Form, step: Step, report: &Report) -> AnyView {
    let reading = changes::Reading::new(place, authority, step);
    let (button, afterwards) = match step {
        Step::SwitchBack => {
            ("Switch back to the legacy system", "You can switch again while support allows it.")
        }
        _ => ("Switch to custom roles", "It happens all at once. You can switch back until the deadline."),
    };
    let decision = (!form.read_only).then(|| {
        view! { <div class="card decision"><p class="muted">{afterwards}</p> <button class="button primary">{button}</button></div> }
    });
    view! {
        <form method="post" action=form.action() class="stack">
            <FormStart form refused="Nothing was switched." keeps_draft=false />
            // As the first button, it keeps Enter in a role's name from making the switch.
            <button disabled hidden></button>
            {verdict(step, report)}
            {roles::made(&reading, form, report)}
            {changes::changed(&reading, report)}
            {changes::prepared(&reading, report)}
            {changes::delegations(&reading, report)}
            {roles::removed(&reading, report)}
            {roles::builtins(&reading, report)}
            {decision}
        </form>
    }
    .into_any()
}

fn verdict(step: Step, report: &Report) -> AnyView {
    let compared = format!(
        "Every permission of {} was compared, before and after.",
        count(report.compared, "person", "people")
    );
    let affected = report.people_affected();
    let title = match (affected, report.people_changed()) {
        (0, _) => "Nobody's access would change".into(),
        (_, 0) if step != Step::SwitchBack => {
            format!("Only what you prepared would change, for {}", count(affected, "person", "people"))
        }
        _ => format!("The access of {} would change", count(affected, "person", "people")),
    };
    let is_calm = affected == 0 || (step != Step::SwitchBack && report.changed.is_empty());
    let detail = match step {
        Step::Switch if !is_calm => "Sidebar Pages are not carried over by a plain switch.",
        Step::Switch => "",
        Step::SwitchKeepingAccess => "If anything else differed, the switch would be refused.",
        Step::SwitchBack => "The legacy settings would decide again, exactly as they did.",
    };
    view! {
        <div class=if is_calm { "notice good finding" } else { "notice warning finding" }>
            {if is_calm { Icon::Check } else { Icon::People }.view()}
            <div><h2>{title}</h2> <p>{format!("{compared} {detail}")}</p></div>
        </div>
    }
    .into_any()
}

#[server(prefix = "/actions", endpoint = "migration/switch")]
pub async fn switch(
    org: OrganizationId,
    version: u64,
    #[server(default)] keep_access: bool,
    #[server(default)] role_names: RoleNames,
) -> Result<Done, Failure> {
    let (place, seen) = (Place::current(org).await?, Some(version));
    let command = match keep_access {
        true => Command::SwitchNamingRoles { seen, names: role_names },
        false => Step::Switch.command(seen),
    };
    place.commit(command).await.map_err(roles::beside_their_fields)?;
    Ok(Done::notice("Switched. Roles decide from now on.").then(place.url(&["migration"])))
}

#[server(prefix = "/actions", endpoint = "migration/switch-back")]
pub async fn switch_back(org: OrganizationId, version: u64) -> Result<Done, Failure> {
    Place::current(org).await?.commit(Step::SwitchBack.command(Some(version))).await?;
    Ok(Done::notice("Switched back. Business Fields and Sidebar Pages decide again."))
}
