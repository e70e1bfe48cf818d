//! A preview says who can newly assign which roles, and who no longer can.

use rolewright_domain::catalog_upgrade::OrganizationReport;
use rolewright_domain::command::{RoleEdit, Successor};
use rolewright_domain::{Command, Organization, RefusalKind};

use crate::world::{
    HELPDESK, NEXT_WEEK, Planned, Refused, STAFF, World, compile, disabled, role_until, roles, strings,
};

const DESK: &str = r#"
groups = [{ name = "Hiring", roles = ["hirer"] }]
users = [{ email = "ada", roles = ["admin"] }, { email = "bo", roles = ["hirer"] }, { email = "cy" }]
roles = [
  { api_id = "analyst", name = "Analyst", permissions = ["report:view"] },
  { api_id = "hirer", name = "Hirer", permissions = [], assigns = ["analyst"] },
]
"#;

fn assigning(api_ids: &[&str]) -> RoleEdit {
    RoleEdit { assigns: Some(strings(api_ids)), ..RoleEdit::default() }
}

fn preview_sentences(step: impl FnOnce(&mut World) -> Planned) -> Vec<String> {
    let world = World::helpdesk(DESK);
    let impact = step(&mut world.clone()).unwrap().impact(&world.org, world.now);
    assert_eq!(impact.needs_review(), !impact.delegations.is_empty());
    assert_eq!(impact.people(), usize::from(impact.needs_review()));
    impact.delegations.iter().map(|delegation| delegation.sentence()).collect()
}

#[test]
fn every_way_of_gaining_or_losing_the_right_to_assign_is_reported() {
    let (gain, loss) =
        ("1 person can now assign the role Analyst.", "1 person can no longer assign the role Analyst.");
    assert_eq!(
        preview_sentences(|world| world.edit_role(STAFF, "hirer", assigning(&["agent", "office"]))),
        [loss, "1 person can now assign the roles Agent and Office."]
    );
    assert_eq!(preview_sentences(|world| world.edit_user(STAFF, "cy", roles(&["hirer"]))), [gain]);
    assert_eq!(preview_sentences(|world| world.join(STAFF, "cy", "Hiring")), [gain]);
    assert_eq!(preview_sentences(|world| world.edit_user(STAFF, "bo", roles(&[]))), [loss]);
    assert_eq!(preview_sentences(|world| world.edit_user(STAFF, "bo", disabled(true))), [loss]);
    assert_eq!(
        preview_sentences(|world| world.delete_role(STAFF, "analyst", Some(Successor::Nothing))),
        [loss]
    );
    assert_eq!(
        preview_sentences(|world| world.edit_user(STAFF, "cy", role_until("hirer", NEXT_WEEK))),
        ["1 person can now assign the role Analyst (until 8 January 2030)."]
    );
    assert_eq!(
        preview_sentences(|world| world.edit_user(STAFF, "bo", role_until("hirer", NEXT_WEEK))),
        ["From 8 January 2030, 1 person can no longer assign the role Analyst."]
    );
}

#[test]
fn a_second_route_to_the_same_delegated_roles_is_not_reported() {
    assert_eq!(preview_sentences(|world| world.join(STAFF, "bo", "Hiring")), [""; 0]);
    let renamed = RoleEdit { name: Some("Researcher".into()), ..RoleEdit::default() };
    assert_eq!(preview_sentences(|world| world.edit_role(STAFF, "analyst", renamed)), [""; 0]);
}

#[test]
fn the_fingerprint_covers_who_can_assign() {
    let mut world = World::helpdesk(DESK);
    let command = Command::UpdateRole { api_id: "hirer".into(), seen: None, edit: assigning(&["admin"]) };
    let plan = world.clone().run(STAFF, command.clone()).unwrap();
    let fingerprint = plan.impact(&world.org, world.now).fingerprint();
    let previewed = Command::Previewed { fingerprint, command: Box::new(command) };
    world.clone().run(STAFF, previewed.clone()).unwrap();
    world.edit_user(STAFF, "cy", roles(&["hirer"])).unwrap();
    world.run(STAFF, previewed).refused(RefusalKind::Conflict, "as the preview showed");
}

#[test]
fn an_upgrade_report_says_who_can_assign_what() {
    let world = World::helpdesk(r#"users = [{ email = "bo", roles = ["office"] }]"#);
    let delegating = HELPDESK.replace("name = \"Office\"", "name = \"Office\"\nassigns = [\"agent\"]");
    let mut upgraded = Organization::new((**world.org.settings()).clone(), compile(&delegating).unwrap());
    world.org.users().for_each(|user| upgraded.put_user(user.clone()));
    let forwards = OrganizationReport::of(&world.org, &upgraded, world.now);
    assert_eq!(forwards.sentences(), ["1 person can now assign Agent: bo@example.com."]);
    let backwards = OrganizationReport::of(&upgraded, &world.org, world.now);
    assert_eq!(backwards.sentences(), ["1 person can no longer assign Agent: bo@example.com."]);
    assert!(backwards.takes_away() && !forwards.takes_away());
}
