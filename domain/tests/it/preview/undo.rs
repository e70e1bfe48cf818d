//! A preview warns of a step that its author could not undo, and says who could.

use rolewright_domain::command::{SetEdit, ShareEdit, UserEdit};
use rolewright_domain::impact::{Impact, Remedy, never_stop};
use rolewright_domain::model::resource::{Holder, ResourceKey};
use rolewright_domain::{Actor, Authority, Command};

use crate::random::{self, CLERK, Coverage, Tenants};
use crate::world::{Planned, STAFF, World, disabled, permissions, roles};

const DESK: &str = r#"
groups = [{ name = "North" }, { name = "Admins", roles = ["admin"] }]
users = [
  { email = "ada", first_name = "Ada", roles = ["admin"] },
  { email = "bo", first_name = "Bo", roles = ["keeper"] },
  { email = "cy", first_name = "Cy", roles = ["agent"] },
  { email = "di", first_name = "Di", groups = ["Admins"] },
  { email = "ed", first_name = "Ed" },
]
roles = [
  { api_id = "keeper", name = "Keeper", permissions = ["role:manage", "user:view", "user:edit", "report:view"] },
  { api_id = "sharer", name = "Sharer", resource = "ticket", permissions = ["ticket:view", "ticket:share"] },
]
resources = [{ type = "ticket", id = "T1", name = "Printer", shares = [{ user = "ed", role = "sharer" }] }]
"#;

fn impact(world: &World, author: &str, step: impl FnOnce(&mut World) -> Planned) -> Impact {
    let actor = if author == STAFF { Actor::Vendor } else { Actor::User(world.id(author)) };
    let (author, plan) =
        (Authority::new(&world.org, actor, world.now).unwrap(), step(&mut world.clone()).unwrap());
    let Ok(impact) = Impact::for_author(&author, &plan, world.now, &never_stop);
    impact
}

fn warned(world: &World, author: &str, step: impl FnOnce(&mut World) -> Planned) -> Vec<String> {
    impact(world, author, step).warnings.into_iter().map(|warning| warning.sentence).collect()
}

#[test]
fn every_way_of_giving_up_ones_own_rights_gets_a_warning() {
    let world = World::helpdesk(DESK);
    assert_eq!(
        warned(&world, "ada", |world| world.edit_user("ada", "ada", roles(&["agent"]))),
        ["You will not be able to restore your own roles. You would have to ask Di."]
    );
    assert_eq!(
        warned(&world, "di", |world| world.leave("di", "di", "Admins")),
        ["You will not be able to restore your own groups. You would have to ask Ada."]
    );
    assert_eq!(
        warned(&world, "di", |world| world.set_group_roles("di", "Admins", &[])),
        ["You will not be able to restore the roles of Admins. You would have to ask Ada."]
    );
    let without_reports = permissions(&["role:manage", "user:view", "user:edit"]);
    assert_eq!(
        warned(&world, "bo", |world| world.edit_role("bo", "keeper", without_reports)),
        ["You will not be able to change the role Keeper back. You would have to ask Ada or Di."]
    );
}

#[test]
fn disabling_a_user_whom_one_could_not_enable_gets_a_warning() {
    let world = World::helpdesk(DESK);
    let impact = impact(&world, "bo", |world| world.edit_user("bo", "cy", disabled(true)));
    assert_eq!(
        impact.warnings[0].sentence,
        "You will not be able to enable Cy again. You would have to ask Ada or Di."
    );
    assert!(impact.warnings[0].reason.as_ref().unwrap().contains("ticket:view"));
    assert_eq!(warned(&world, "ada", |world| world.edit_user("ada", "cy", disabled(true))), [""; 0]);
}

#[test]
fn the_warning_about_removing_ones_own_share_names_no_hidden_user() {
    let world = World::helpdesk(DESK);
    let edit = ShareEdit { remove: vec![(Holder::User(world.id("ed")), "sharer".into())], add: Vec::new() };
    let command = Command::Share { key: ResourceKey::new("ticket", "T1"), edit };
    assert_eq!(
        warned(&world, "ed", |world| world.run("ed", command)),
        ["You will not be able to restore the sharing of Printer. You would have to ask support."]
    );
}

#[test]
fn a_transfer_can_be_undone_only_by_the_new_owner() {
    let world =
        World::with_system_roles(r#"users = [{ email = "ada" }, { email = "bo", first_name = "Bo" }]"#);
    assert_eq!(
        warned(&world, "ada", |world| world.run("ada", Command::TransferOwnership { to: world.id("bo") })),
        ["You will not be able to take the ownership back. You would have to ask Bo."]
    );
}

#[test]
fn a_deletion_is_permanent_for_staff_too_and_needs_no_review_by_itself() {
    let world = World::helpdesk(DESK);
    for author in ["ada", STAFF] {
        let command = Command::DeleteGroup { id: world.group("North"), seen: None };
        let impact = impact(&world, author, |world| world.run(author, command));
        assert_eq!(impact.warnings[0].sentence, "Deleting North is permanent. Nobody can undo it.");
        assert!(impact.warnings.len() == 1 && !impact.needs_review());
    }
}

#[test]
fn a_step_that_changes_nobodys_access_is_reviewed_if_it_cannot_be_undone() {
    let mut world = World::helpdesk(DESK);
    world.create_role(STAFF, "Spare", permissions(&["invoice:view"])).unwrap();
    let impact = impact(&world, "bo", |world| world.edit_role("bo", "spare", permissions(&[])));
    assert!(impact.is_empty() && impact.needs_review());
}

/// Undoes a change of a user's groups and status by hand, and compares that with the warning.
#[test]
fn there_is_a_warning_exactly_when_undoing_it_is_refused_and_those_named_can_undo_it() {
    let mut coverage = Coverage::default();
    random::cases(60, |rng| {
        let world = Tenants::new(rng).home;
        for name in [CLERK, "ana", "ben", "cy", "dee"] {
            let old = world.user(name);
            let groups = rng.some(40, ["A", "B", "C", "D"].map(|group| world.group(group)));
            let (edit, undo) = match rng.chance(50) {
                true => (disabled(!old.disabled), disabled(old.disabled)),
                false => [groups, old.groups.clone()]
                    .map(|groups| UserEdit { groups: Some(SetEdit::Replace(groups)), ..UserEdit::default() })
                    .into(),
            };
            let mut after = world.clone();
            let Ok(plan) = after.edit_user(CLERK, name, edit) else { continue };
            let can_undo = |actor: &str| {
                let mut undone = after.clone();
                undone.edit_user(actor, name, undo.clone()).is_ok() && undone.user(name).groups == old.groups
            };
            let warnings = impact(&world, CLERK, |_| Ok(plan)).warnings;
            let changed = after.user(name) != old;
            assert_eq!(warnings.is_empty(), !changed || can_undo(CLERK), "{warnings:?}");
            coverage.add(if warnings.is_empty() { "undone" } else { "warned" });
            if let Some(Remedy::Users(users)) = warnings.first().map(|warning| &warning.remedy) {
                assert!(users.iter().all(|user| can_undo(&user.email)));
            }
        }
    });
    coverage.assert_reached(10, &["undone", "warned"]);
}
