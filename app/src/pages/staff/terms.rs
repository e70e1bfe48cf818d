//! What only staff decide about an organization: its alias, its plan and the terms of its migration.

use axum::response::Response;
use domain::command::SettingsEdit;
use domain::legacy::Legacy;
use domain::{Command, Refusal, moment};
use leptos::prelude::*;

use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::ui::{
    Badge, ButtonLink, CardHead, Checkbox, Checkboxes, FormStart, Opt, Page, TextField, Tone, migration_badge,
};
use crate::visit::{Place, Viewer};

const SYSTEM_DETAIL: &str = "Only System reach counts for its users, and it covers the records of every organization on this catalog.";

pub async fn page(viewer: Viewer) -> Response {
    let place = async {
        viewer.enter(viewer.param("id").parse().map_err(|_| Refusal::not_found("organization"))?).await
    }
    .await;
    viewer.show(|| {
        let place = place?;
        let (settings, catalog) = (place.organization.settings(), place.organization.catalog());
        let form = place.form::<SaveTerms>().seen(settings.version);
        let options: Vec<Opt> = catalog.features.iter().map(|feature| Opt::new(feature, catalog.labels.feature(feature))).collect();
        let has_system_reach = settings.system || catalog.permissions().any(|permission| catalog.statable_reaches(permission).next().is_some());
        let values = place.organization.features().cloned().collect();
        let hint = "Roles keep the permissions of a feature that is taken away, and these have no effect until it returns.";
        let body = view! {
            {place.organization.legacy().map(|legacy| migration(&place, legacy))}
            <form method="post" action=form.action() class="card stack">
                <CardHead title="Details and plan" />
                <FormStart form=&form />
                <div class="grid">
                    <TextField form=&form name="name" label="Name" value=&settings.name required=true />
                    <TextField form=&form name="alias" label="Alias" value=&settings.alias required=true hint="Changing it breaks bookmarks and integrations that use it." />
                </div>
                {(!options.is_empty()).then(|| view! { <Checkboxes form=&form name="features" label="Plan" options values hint /> })}
                {has_system_reach.then(|| view! {
                    <input type="hidden" name="system_shown" value="yes" />
                    <Checkbox form=&form name="system" label="System organization" value=settings.system detail=SYSTEM_DETAIL />
                })}
                {form.footer("Save details and plan")}
            </form>
        };
        let (text, tone) = migration_badge(place.organization.migration_status());
        let page = Page::new(settings.name.clone(), body).under("Organizations", "/staff").badges(view! { <Badge text tone /> });
        let lead = format!("On the {} catalog since {}.", catalog.label, moment::day(settings.created_at));
        Ok(page.lead(lead).actions(view! { <ButtonLink label="Open console" href=place.url(&[]) tone=Tone::Accent /> }))
    })
}

fn migration(place: &Place, legacy: &Legacy) -> AnyView {
    let form = place.form::<SaveMigration>().seen(place.organization.settings().version);
    let (state, switch) = match legacy.switched {
        true => ("It is on custom roles, and can go back until the deadline.", "Review and switch back"),
        false => ("It is on the legacy system.", "Review and switch"),
    };
    // Offered once a date in the past has been refused.
    let end_now = form
        .typed("ends_at")
        .and_then(|date| moment::parse(date).ok())
        .is_some_and(|date| date <= place.store().now());
    view! {
        <form method="post" action=form.action() class="card stack">
            <CardHead title="Migration" text=state />
            <FormStart form=&form />
            <Checkbox form=&form name="can_switch" label="Its administrators may switch" value=legacy.can_switch detail="In either direction. Staff always may." />
            <div class="grid">
                <TextField
                    form=&form
                    name="ends_at"
                    label="Deadline"
                    kind="date"
                    value=moment::iso_day(legacy.ends_at)
                    required=true
                    hint="On that day, UTC, it is switched keeping everyone's access, and its legacy settings are deleted."
                />
            </div>
            {end_now.then(|| view! { <Checkbox form=&form name="end_now" label="End the legacy system now" detail="There is no way back." /> })}
            <div class="card-foot">
                <ButtonLink label=switch href=place.url(&["migration"]) />
                <button class="button primary">"Save migration"</button>
            </div>
        </form>
    }
    .into_any()
}

async fn staff_place(fields: &Fields) -> Result<Place, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    place.store().admit_vendor(place.author(), "organization.update").await?;
    Ok(place)
}

#[server(prefix = "/actions", endpoint = "staff/organizations/terms")]
pub async fn save_terms(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = staff_place(&fields).await?;
    let edit = SettingsEdit {
        name: fields.text("name"),
        alias: fields.text("alias"),
        features: fields.ticked("features").map(Some),
        system: fields.ticked("system").map(|ticked| !ticked.is_empty()),
        ..SettingsEdit::default()
    };
    place
        .commit_reviewed(Command::UpdateSettings { seen: Some(fields.required("version")?), edit }, &fields)
        .await?;
    Ok(Done::notice("The details and plan are saved."))
}

#[server(prefix = "/actions", endpoint = "staff/organizations/migration")]
pub async fn save_migration(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = staff_place(&fields).await?;
    // The form shows only the day, so an unchanged day keeps its time.
    let current = place.organization.legacy().map(|legacy| moment::iso_day(legacy.ends_at));
    let moved = fields.text("ends_at").filter(|date| Some(date) != current.as_ref());
    let ends_at =
        moved.as_deref().map(moment::parse).transpose().map_err(|why| Refusal::invalid("ends_at", why))?;
    if ends_at.is_some_and(|ends_at| ends_at <= place.store().now()) && !fields.has("end_now") {
        let message = "This day has begun, so the legacy system would end at once. Confirm that below, or choose a later day.";
        return Err(Refusal::invalid("ends_at", message).into());
    }
    let edit =
        SettingsEdit { can_switch: Some(fields.has("can_switch")), ends_at, ..SettingsEdit::default() };
    let committed =
        place.commit(Command::UpdateSettings { seen: Some(fields.required("version")?), edit }).await?;
    Ok(Done::notice(match committed.organization.legacy() {
        Some(_) => "The migration is saved.",
        None => "The deadline has passed. The organization is on custom roles for good.",
    }))
}
