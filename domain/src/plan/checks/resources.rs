//! The checks on a write of a resource.
//!
//! No other record's access depends on a resource, so they all run before the write and compare its two
//! versions.

use std::collections::{BTreeMap, BTreeSet};

use super::Verdict;
use super::escalation::exposure::Exposed;
use crate::decision::Target;
use crate::model::catalog::{Permission, ResourceOperation, ResourceType};
use crate::model::change::Transition;
use crate::model::resource::{NAME_FIELD, Resource};
use crate::plan::Planner;
use crate::support::message::{CheckMessage, StaffAction};
use crate::support::refusal::{Problems, Refusal};

/// Requires the right to create the resource. That is also enough to choose its owners and groups, since
/// nobody had access to it before.
pub(super) fn guard_creation(planner: &Planner<'_>, resource: &Transition<Resource>) -> Verdict {
    let Transition { before: None, after: Some(new) } = resource else { return Ok(()) };
    let kind = planner.authority.resource_type(&new.key.kind)?;
    let creator_share = planner.creator_share(kind);
    let target = Target { shares: creator_share.as_slice(), ..Target::resource(&planner.draft, kind, new) };
    planner.authority.require_on_resource(ResourceOperation::Create, &target, "")?;
    if !new.tags.is_empty() {
        planner.authority.require_vendor_to("tags", StaffAction::SetTags)?;
    }
    Ok(())
}

/// Checks each part of the resource that changes: its fields, tags, owners and groups, and shares.
pub(super) fn check_edit(planner: &Planner<'_>, resource: &Transition<Resource>) -> Verdict {
    let Some(new) = resource.after.as_deref() else { return Ok(()) };
    let kind = planner.authority.resource_type(&new.key.kind)?;
    let old = match resource.before.as_deref() {
        Some(old) => old,
        // A new resource is checked as an edit of one with no fields and only its creator's share.
        None => &Resource {
            shares: Vec::from_iter(planner.creator_share(kind)),
            fields: BTreeMap::new(),
            ..new.clone()
        },
    };
    let [before, after] = [old, new].map(|resource| Target::resource(&planner.draft, kind, resource));

    guard_fields(planner, &before, old, new)?;
    if old.tags != new.tags {
        planner.authority.require_vendor_to("tags", StaffAction::ChangeTags)?;
    }
    check_assignment(planner, kind, &before, &after)?;
    check_shares(planner, kind, &before, &after)
}

/// Requires the right to delete the resource.
pub(super) fn guard_deletion(planner: &Planner<'_>, resource: &Transition<Resource>) -> Verdict {
    let Transition { before: Some(old), after: None } = resource else { return Ok(()) };
    let target = Target::resource(&planner.draft, planner.authority.resource_type(&old.key.kind)?, old);
    planner.authority.require_on_resource(ResourceOperation::Delete, &target, "")
}

/// Requires the permission for each field that changes, and reports all that are missing.
fn guard_fields(planner: &Planner<'_>, target: &Target<'_>, old: &Resource, new: &Resource) -> Verdict {
    let fields: BTreeSet<&String> = old.fields.keys().chain(new.fields.keys()).collect();
    let changed = fields.into_iter().filter(|&field| old.fields.get(field) != new.fields.get(field));
    let mut problems = Problems::default();
    for field in changed.map(String::as_str).chain((old.name != new.name).then_some(NAME_FIELD)) {
        if let Err(refusal) = planner.authority.require_field(target, field) {
            problems.absorb(refusal);
        }
    }
    problems.finish()
}

/// Checks a change of owners or groups. The actor's right to assign must cover the resource before and after.
fn check_assignment(
    planner: &Planner<'_>,
    kind: &ResourceType,
    before: &Target<'_>,
    after: &Target<'_>,
) -> Verdict {
    if before.owners == after.owners && before.groups == after.groups {
        return Ok(());
    }
    let (authority, assign) = (&planner.authority, ResourceOperation::Assign);
    let field = if before.owners == after.owners { "groups" } else { "owners" };
    authority.require_on_resource(assign, before, field)?;
    if !authority.may_on_resource(assign, after) {
        let any_record = Target::bare(&planner.draft, kind.id);
        let message = CheckMessage::AssignedBeyondReach {
            kind: kind.term(),
            guard: authority.resource_guard(kind, assign).map(Permission::term),
            referral: authority.referral_message(|other| other.may_on_resource(assign, &any_record)),
        };
        return Err(Refusal::forbidden(field, message));
    }
    // A permission to assign exists so that records can be handed to people who can do more with them, so
    // only the actor's own gains are refused. If the catalog has no such permission, the right to edit stands
    // in for it, and then nobody may gain.
    let has_assign_permission = kind.guards.contains_key(&assign);
    planner.check_exposure(field, Exposed::Resource(kind), [before, after], |_| {
        if has_assign_permission {
            Vec::from_iter(planner.actor_in_draft())
        } else {
            planner.users_gaining_reach(before, after)
        }
    })
}

/// Requires the right to share, and refuses a new share that gives what the actor may not do on the resource.
fn check_shares(
    planner: &Planner<'_>,
    kind: &ResourceType,
    before: &Target<'_>,
    after: &Target<'_>,
) -> Verdict {
    let added = || after.shares.iter().filter(|share| !before.shares.contains(share));
    if added().next().is_none() && before.shares.iter().all(|share| after.shares.contains(share)) {
        return Ok(());
    }
    planner.authority.require_on_resource(ResourceOperation::Share, before, "shares")?;
    added().try_for_each(|share| planner.check_share_given(share, before))?;
    // A share can also activate a permission that its holder already has: one that depends on a shared
    // permission, or a deprecated one that a shared permission replaces.
    planner.check_exposure("shares", Exposed::Resource(kind), [before, after], |_| {
        planner.share_recipients(added())
    })
}
