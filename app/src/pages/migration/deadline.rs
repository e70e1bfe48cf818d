//! Reminders of the deadline, for those who can do something about it.

use domain::catalog::Operation;
use domain::legacy::Legacy;
use domain::migration::Due;
use domain::text::count;
use domain::{Authority, moment};
use leptos::prelude::*;

use crate::ui::{Notice, Tone};
use crate::visit::Place;

/// Staff are left out: they have a banner of their own, and the overview.
fn pressing(place: &Place) -> Option<&Legacy> {
    let legacy = place.organization.legacy().filter(|legacy| legacy.due(place.store().now()).is_near())?;
    (!place.is_staff() && place.authority().ok()?.may(Operation::ManageRoles)).then_some(legacy)
}

/// For every page, once the deadline is near.
pub fn deadline_banner(place: &Place) -> Option<AnyView> {
    let (legacy, now) = (pressing(place)?, place.store().now());
    let when =
        format!("in {}, on {}.", count(legacy.days_left(now), "day", "days"), moment::day(legacy.ends_at));
    let (class, what, then) = match (legacy.switched, legacy.due(now)) {
        (true, _) => ("deadline-banner", "The way back to the legacy system closes", ""),
        (false, due) => (
            if due == Due::Week { "deadline-banner danger" } else { "deadline-banner warning" },
            "The legacy system ends",
            " You will then be switched to custom roles.",
        ),
    };
    let url = place.url(&["migration"]);
    let link = (place.path != url).then(|| view! { <a href=url>"See the migration"</a> });
    let banner = view! {
        <section class=class aria-label="Migration deadline">
            <p><strong>{format!("{what} {when}")}</strong> {then}</p>
            {link}
        </section>
    };
    Some(banner.into_any())
}

/// For the home page, until the banner takes over.
pub fn deadline_notice(place: &Place, authority: &Authority<'_>) -> Option<AnyView> {
    let legacy = place.organization.legacy().filter(|legacy| {
        !legacy.switched && authority.may(Operation::ManageRoles) && pressing(place).is_none()
    })?;
    let text =
        format!("This organization is on the legacy system, which ends on {}.", moment::day(legacy.ends_at));
    Some(view! { <Notice text tone=Tone::Warning link=Some(("See the migration", place.url(&["migration"]))) /> }.into_any())
}
