//! The fields that users and groups share: their roles, with end dates, and the resources that they hold.

use std::collections::BTreeMap;

use domain::catalog::{ResourceOperation, ResourceType};
use domain::command::{RoleOffer, SetEdit};
use domain::resource::Holder;
use domain::role::{Assignment, Role};
use domain::{Authority, Organization, Reach, Refusal, Timestamp, moment};
use leptos::prelude::*;

use crate::actions::Fields;
use crate::islands::picker::Kind;
use crate::ui::{Form, PickerField, TextField};
use crate::visit::Place;

/// The end date of the roles that are being added.
const NEW_UNTIL: &str = "until";
pub const UNTIL_HINT: &str = "Optional. Access stops at the start of that day, UTC.";

fn until_field(role: &Role) -> String {
    format!("until-{}", role.api_id)
}

/// "Until 8 January 2030", or "Ended on" that day.
pub fn ending(until: Timestamp, now: Timestamp) -> String {
    format!("{} {}", if until > now { "Until" } else { "Ended on" }, moment::day_or_minute(until))
}

/// A form shows only the day, so an unchanged day keeps its time. A field that was not sent changes nothing.
pub fn end_date(
    fields: &Fields,
    name: &str,
    current: Option<Timestamp>,
    now: Timestamp,
) -> Result<Option<Timestamp>, Refusal> {
    match fields.optional(name) {
        Some(None) => Ok(None),
        Some(Some(day)) if Some(&day) != current.map(moment::iso_day).as_ref() => match moment::parse(&day) {
            Ok(until) if until <= now => {
                Err(Refusal::invalid(name, "This day has begun. Choose a later one."))
            }
            parsed => parsed.map(Some).map_err(|why| Refusal::invalid(name, why)),
        },
        _ => Ok(current),
    }
}

pub struct RolesField<'a> {
    pub label: &'a str,
    pub assignments: &'a [Assignment],
    pub editable: bool,
}

impl RolesField<'_> {
    pub fn view(self, place: &Place, form: &Form, authority: &Authority<'_>) -> AnyView {
        let now = place.store().now();
        let held =
            self.assignments.iter().filter_map(|one| Some((place.organization.role(&one.role)?, one.until)));
        let (by_hand, by_system): (Vec<_>, Vec<_>) = held.partition(|(role, _)| role.is_given_by_hand());
        let ends = by_hand
            .iter()
            .filter_map(|(role, until)| Some(format!("{}: {}.", role.name, ending((*until)?, now))));
        let owned = by_system
            .iter()
            .map(|(role, _)| format!("They are also the {}, which changes hands by a transfer.", role.name));
        let picker =
            PickerField::new(Kind::Roles, "roles", self.label, by_hand.iter().map(|(role, _)| &role.api_id))
                .hint(owned.chain(ends).collect::<Vec<String>>().join(" "))
                .editable_if(self.editable);
        let date = |(role, until): &(&Role, Option<Timestamp>)| {
            let value = until.map(moment::iso_day).unwrap_or_default();
            view! { <TextField form name=until_field(role) label=format!("{} ends on", role.name) kind="date" value /> }
        };
        let is_drafted = form.draft().is_some_and(|draft| {
            draft.fields.iter().any(|(name, value)| name.starts_with(NEW_UNTIL) && !value.is_empty())
        });
        let picker = picker.view(form, authority);
        let dates = (self.editable && !form.read_only).then(|| {
            view! {
                <details class="end-dates" open=is_drafted || by_hand.iter().any(|(_, until)| until.is_some())>
                    <summary>"Temporary access"</summary>
                    <div class="grid">
                        <TextField form name=NEW_UNTIL label="Roles added now end on" kind="date" hint=UNTIL_HINT />
                        {by_hand.iter().map(date).collect_view()}
                    </div>
                </details>
            }
        });
        view! { <div class="stack roles-field">{picker} {dates}</div> }.into_any()
    }
}

/// The roles that the field leaves, each with its end date. `None` if nothing about them has changed.
pub fn picked_roles(
    place: &Place,
    fields: &Fields,
    current: &[Assignment],
) -> Result<Option<Vec<RoleOffer>>, Refusal> {
    let now = place.store().now();
    let current = current.iter().filter_map(|one| Some((place.organization.role(&one.role)?, one.until)));
    let current: BTreeMap<String, _> =
        current.map(|(role, until)| (role.api_id.clone(), (role, until))).collect();
    let held: Vec<String> = current.keys().cloned().collect();
    let wanted =
        fields.picked::<String>("roles")?.map_or_else(|| held.clone(), |edit| edit.applied_to(&held));
    let new_until = end_date(fields, NEW_UNTIL, None, now)?;
    if new_until.is_some() && wanted.iter().all(|api_id| current.contains_key(api_id)) {
        return Err(Refusal::invalid(
            NEW_UNTIL,
            "No role is being added. Tick one, or set the date of one that is held.",
        ));
    }
    let offer = |api_id: String| {
        let until = match current.get(&api_id) {
            Some(&(role, until)) => end_date(fields, &until_field(role), until, now)?,
            None => new_until,
        };
        Ok(RoleOffer { api_id, until })
    };
    let offers: Vec<RoleOffer> = wanted.into_iter().map(offer).collect::<Result<_, Refusal>>()?;
    let stored = current.iter().map(|(api_id, (_, until))| (api_id, *until));
    let is_unchanged = offers.iter().map(|offer| (&offer.api_id, offer.until)).eq(stored);
    Ok((!is_unchanged).then_some(offers))
}

/// A picker for each type of resource that a user can own, or a group can hold.
pub fn held_resources(authority: &Authority<'_>, form: &Form, holder: Holder) -> AnyView {
    let organization = authority.organization;
    let is_user = matches!(holder, Holder::User(_));
    let is_offered = |kind: &ResourceType, held: &[&str]| {
        // What follows its owners is in their groups already, and is put in others only by exception.
        let is_usual = if is_user { kind.ownership.offers(Reach::Own) } else { kind.ownership.is_by_group() };
        (is_usual || !held.is_empty()) && authority.may_on_some_resource(ResourceOperation::Read, kind)
    };
    let picker = |kind: &ResourceType| {
        let held = organization.resources_held_by(holder).filter(|resource| *resource.key.kind == kind.name);
        let held: Vec<&str> = held.map(|resource| &*resource.key.id).collect();
        let label = if is_user { format!("{} they own", kind.plural) } else { kind.plural.clone() };
        let field =
            PickerField::new(Kind::Resources(kind.name.clone()), format!("{}_ids", kind.name), label, &held);
        let editable = authority.may_on_some_resource(ResourceOperation::Assign, kind);
        is_offered(kind, &held).then(|| field.editable_if(editable).view(form, authority))
    };
    organization.catalog().declared_types().map(picker).collect_view().into_any()
}

pub fn picked_resources(
    organization: &Organization,
    fields: &Fields,
) -> Result<BTreeMap<String, SetEdit<String>>, Refusal> {
    let picked = |name: &String| {
        Some(fields.picked(&format!("{name}_ids")).transpose()?.map(|edit| (name.clone(), edit)))
    };
    organization.catalog().declared_types().filter_map(|kind| picked(&kind.name)).collect()
}
