//! The banners above every page of an organization.

use domain::legacy_migration::Due;
use domain::model::catalog::Operation;
use domain::model::legacy::Legacy;
use domain::support::time;
use domain::support::wording::pluralize;
use leptos::prelude::*;

use crate::request::{OrgContext, paths};
use crate::ui::view;

/// The legacy settings, if their deadline is near and the viewer can act on it. `None` for staff, who have
/// their own banner and see deadlines in their list of organizations.
pub fn near_deadline(ctx: &OrgContext) -> Option<&Legacy> {
    let legacy = ctx.organization.legacy().filter(|legacy| legacy.due(ctx.store().now()).is_near())?;
    (!ctx.is_staff() && ctx.authority().ok()?.may(Operation::ManageRoles)).then_some(legacy)
}

/// Counts down to the migration's deadline, once that is near.
pub fn deadline_banner(ctx: &OrgContext) -> Option<AnyView> {
    let (legacy, now) = (near_deadline(ctx)?, ctx.store().now());
    let when =
        format!("in {}, on {}.", pluralize(legacy.days_left(now), "day", "days"), time::day(legacy.ends_at));
    let (class, what, then) = match (legacy.switched, legacy.due(now)) {
        (true, _) => ("deadline-banner", "The way back to the legacy system closes", ""),
        (false, due) => (
            if due == Due::Week { "deadline-banner danger" } else { "deadline-banner warning" },
            "The legacy system ends",
            " You will then be switched to custom roles.",
        ),
    };
    let url = ctx.paths().migration();
    let link = (ctx.path != url).then(|| view! { <a href=url>"See the migration"</a> });
    let banner = view! {
        <section class=class aria-label="Migration deadline">
            <p><strong>{format!("{what} {when}")}</strong> {then}</p>
            {link}
        </section>
    };
    Some(banner)
}

/// Reminds a staff member that they are inside a customer's organization.
pub fn staff_banner(ctx: &OrgContext) -> AnyView {
    let settings = ctx.organization.settings();
    view! {
        <div class="staff-banner">
            <p>"You are in " <strong>{settings.name.clone()}</strong> " as support staff. What you change is recorded in its audit log."</p>
            <a href=paths::staff::organization(settings.id)>"Back to support"</a>
        </div>
    }
}
