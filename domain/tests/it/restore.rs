//! Restoring an earlier version of a role passes the same checks as editing it.

use rolewright_domain::RefusalKind::{Conflict, Forbidden, Invalid, NotFound, Outdated};
use rolewright_domain::command::{ExpectedVersion, RoleEdit};
use rolewright_domain::model::role::Origin;
use rolewright_domain::model::role_version::{RestoreScope, Version};
use rolewright_domain::{Command, Reach};

use crate::world::*;

const DESK: &str = r#"
    users = [{ email = "ana", roles = ["admin"] }, { email = "olga", roles = ["office"] }, { email = "ben", roles = ["lead"] }]
    [[roles]]
    api_id = "lead"
    name = "Lead"
    permissions = ["ticket:view", "report:view", "report:export"]
    reach = { "ticket:view" = "division" }"#;

fn version_of(world: &World, api_id: &str) -> Version {
    let role = world.org.role_by_api_id(api_id).unwrap().record.clone();
    Version { number: 1, made: None, before: None, role, is_current: false }
}

fn restore(api_id: &str, version: &Version, extent: RestoreScope, seen: ExpectedVersion) -> Command {
    Command::RestoreRole { api_id: api_id.into(), seen, version: Some(Box::new(version.clone())), extent }
}

fn whole(api_id: &str, version: &Version) -> Command {
    restore(api_id, version, RestoreScope::Whole, None)
}

#[test]
fn a_restore_brings_back_the_whole_role_or_only_its_permissions() {
    let mut world = World::helpdesk(DESK);
    let (first, decisions) = (version_of(&world, "lead"), world.decisions());
    let edit = RoleEdit {
        name: Some("Chief".into()),
        api_id: Some("chief".into()),
        ..reaching(&[("ticket:view", Reach::Own)])
    };
    world.edit_role("ana", "lead", edit).unwrap();

    world.run("ana", restore("chief", &first, RestoreScope::Permissions, None)).unwrap();
    assert_eq!(version_of(&world, "chief").role.entries, first.role.entries);
    assert_eq!(world.decisions(), decisions);
    let plan = world.run("ana", whole("chief", &first)).unwrap();
    assert_eq!(plan.outcome.summary, "Restored version 1 of the role Chief");
    assert_eq!(version_of(&world, "lead").role.name, "Lead");
}

#[test]
fn a_restore_is_refused_where_an_edit_would_be() {
    let mut world = World::helpdesk(DESK);
    let first = version_of(&world, "lead");
    world.edit_role("ana", "lead", RoleEdit { name: Some("Chief".into()), ..permissions(&[]) }).unwrap();

    world.run("ben", whole("lead", &first)).refused(Forbidden, "manage roles");
    world.run("olga", whole("lead", &first)).refused(Forbidden, "ticket:view");
    world
        .run("ana", restore("lead", &first, RestoreScope::Whole, Some(first.role.version)))
        .refused(Outdated, "changed");
    world.run("ana", whole("agent", &first)).refused(NotFound, "version");
    world.apply("roles = [{ api_id = 'other', name = 'Lead' }]").unwrap();
    world.run("ana", whole("lead", &first)).refused(Conflict, "already a role named");
    world.apply("features = []").unwrap();
    world.run("ana", restore("lead", &first, RestoreScope::Permissions, None)).refused(Invalid, "plan");
}

#[test]
fn a_restore_is_validated_against_the_current_catalog() {
    let mut world = World::helpdesk(DESK);
    let mut first = version_of(&world, "lead");
    std::sync::Arc::make_mut(&mut first.role).entries.insert("fax:send".into(), None);
    world.run("ana", whole("lead", &first)).refused(Invalid, "fax:send");
}

#[test]
fn a_restore_cannot_lock_everyone_out() {
    let mut world = World::helpdesk(
        "roles = [{ api_id = 'boss', name = 'Boss' }]\nusers = [{ email = 'ana', roles = ['boss'] }]",
    );
    let powerless = version_of(&world, "boss");
    world.edit_role(STAFF, "boss", permissions(&["role:manage"])).unwrap();
    world.run("ana", whole("boss", &powerless)).refused(Conflict, "manage roles");
}

#[test]
fn restoring_a_default_ends_the_override() {
    let mut world = World::helpdesk(DESK);
    let default = version_of(&world, "agent");
    world.edit_role("ana", "agent", permissions(&["report:view"])).unwrap();
    world.run("ana", whole("agent", &default)).unwrap();
    assert_eq!(world.org.role_by_api_id("agent").unwrap().origin, Origin::Builtin { editable: true });
}
