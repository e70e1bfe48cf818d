//! The settings of an organization that only staff change: its alias, its plan and the terms of its
//! migration.

use domain::command::SettingsEdit;
use domain::model::audit_action::AuditAction;
use domain::model::legacy::Legacy;
use domain::support::message::{ConsoleMessage, Noun};
use domain::support::time;
use domain::{Command, Refusal};
use leptos::prelude::*;

use crate::forms::Fields;
use crate::request::{CurrentUser, OrgContext, paths};
use crate::response::{ActionResult, ActionSuccess, AppError};
use crate::ui::{
    Badge, ButtonLink, CardHead, Checkbox, Checkboxes, FormStart, Page, PageResult, SelectOption, TextField,
    Tone, migration_badge, view,
};

const SYSTEM_DETAIL: &str = "Only System reach counts for its users, and it covers the records of every organization on this catalog.";

pub async fn page(viewer: CurrentUser) -> PageResult {
    let id = viewer.param("id").parse().map_err(|_| Refusal::no_such(Noun::Organization))?;
    let ctx = viewer.open_organization(id).await?;
    let (settings, catalog) = (ctx.organization.settings(), ctx.organization.catalog());
    let form = ctx.form::<SaveTerms>().expect_version(settings.version);
    let options: Vec<SelectOption> = catalog
        .features
        .iter()
        .map(|feature| SelectOption::new(feature, catalog.labels.feature(feature)))
        .collect();
    let has_system_reach = settings.system
        || catalog.permissions().any(|permission| catalog.statable_reaches(permission).next().is_some());
    let values = ctx.organization.features().cloned().collect();
    let hint = "Roles keep the permissions of a feature that is taken away, and these have no effect until it returns.";
    let body = view! {
        {ctx.organization.legacy().map(|legacy| migration(&ctx, legacy))}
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
    let (text, tone) = migration_badge(ctx.organization.migration_status());
    let page = Page::new(settings.name.clone(), body)
        .parent("Organizations", paths::staff::organizations())
        .badges(view! { <Badge text tone /> });
    let lead = format!("On the {} catalog since {}.", catalog.label, time::day(settings.created_at));
    Ok(page
        .lead(lead)
        .actions(view! { <ButtonLink label="Open console" href=ctx.paths().home() tone=Tone::Accent /> }))
}

fn migration(ctx: &OrgContext, legacy: &Legacy) -> AnyView {
    let form = ctx.form::<SaveMigration>().expect_version(ctx.organization.settings().version);
    let (state, switch) = match legacy.switched {
        true => ("It is on custom roles, and can go back until the deadline.", "Review and switch back"),
        false => ("It is on the legacy system.", "Review and switch"),
    };
    // The "end now" checkbox appears only after a date in the past has been refused.
    let end_now = form
        .draft_value("ends_at")
        .and_then(|date| time::parse(date).ok())
        .is_some_and(|date| date <= ctx.store().now());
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
                    value=time::iso_day(legacy.ends_at)
                    required=true
                    hint="On that day, UTC, it is switched keeping everyone's access, and its legacy settings are deleted."
                />
            </div>
            {end_now.then(|| view! { <Checkbox form=&form name="end_now" label="End the legacy system now" detail="There is no way back." /> })}
            <div class="card-foot">
                <ButtonLink label=switch href=ctx.paths().migration() />
                <button class="button primary">"Save migration"</button>
            </div>
        </form>
    }
}

async fn authorize_vendor_in_organization(fields: &Fields) -> Result<OrgContext, AppError> {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    ctx.store().audit().authorize_vendor(ctx.author(), AuditAction::OrganizationUpdate).await?;
    Ok(ctx)
}

#[server(prefix = "/actions", endpoint = "staff/organizations/terms")]
pub async fn save_terms(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = authorize_vendor_in_organization(&fields).await?;
    let edit = SettingsEdit {
        name: fields.text("name"),
        alias: fields.text("alias"),
        features: fields.checkbox_group("features").map(Some),
        system: fields.checkbox_group("system").map(|ticked| !ticked.is_empty()),
        ..SettingsEdit::default()
    };
    ctx.commit_reviewed(Command::UpdateSettings { seen: Some(fields.required("version")?), edit }, &fields)
        .await?;
    Ok(ActionSuccess::notice("The details and plan are saved."))
}

#[server(prefix = "/actions", endpoint = "staff/organizations/migration")]
pub async fn save_migration(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = authorize_vendor_in_organization(&fields).await?;
    // The form shows only the day, so an unchanged day keeps its time.
    let current = ctx.organization.legacy().map(|legacy| time::iso_day(legacy.ends_at));
    let moved = fields.text("ends_at").filter(|date| Some(date) != current.as_ref());
    let ends_at =
        moved.as_deref().map(time::parse).transpose().map_err(|why| Refusal::invalid("ends_at", why))?;
    if ends_at.is_some_and(|ends_at| ends_at <= ctx.store().now()) && !fields.has("end_now") {
        return Err(Refusal::invalid("ends_at", ConsoleMessage::DeadlineNotConfirmed).into());
    }
    let edit =
        SettingsEdit { can_switch: Some(fields.has("can_switch")), ends_at, ..SettingsEdit::default() };
    let committed =
        ctx.commit(Command::UpdateSettings { seen: Some(fields.required("version")?), edit }).await?;
    Ok(ActionSuccess::notice(match committed.organization.legacy() {
        Some(_) => "The migration is saved.",
        None => "The deadline has passed. The organization is on custom roles for good.",
    }))
}
