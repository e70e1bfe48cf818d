//! The rules of the shipped crm catalog.

use rolewright_domain::Command;
use rolewright_domain::Reach::{Group, Organization, Own, System};
use rolewright_domain::RefusalKind::{Forbidden, Invalid};
use rolewright_domain::command::{ResourceEdit, SetEdit, SettingsEdit, Successor};

use crate::world::*;

/// Max manages Europe. Staff have prepared a role with System reach, which nobody holds.
fn company() -> World {
    World::new(
        &compile(CRM).unwrap(),
        r#"
        roles = [
          { api_id = "roamer", name = "Roamer", permissions = ["lead:view"], reach = { "lead:view" = "system" } },
          { api_id = "blank", name = "Blank" },
        ]
        groups = [
          { name = "HQ" }, { name = "Europe", parent = "HQ" }, { name = "Iberia", parent = "Europe" },
          { name = "Canada", parent = "HQ" }, { name = "Roamers", roles = ["roamer"] },
        ]
        users = [
          { email = "ada", roles = ["administrator"] },
          { email = "max", roles = ["sales_manager"], groups = ["Europe"] },
          { email = "ines", roles = ["sales_rep", "blank"], groups = ["Iberia"] },
          { email = "cal", roles = ["sales_rep"], groups = ["Canada"] },
        ]
        resources = [
          { type = "lead", id = "iberian", owners = ["ines"] }, { type = "lead", id = "canadian", owners = ["cal"] },
          { type = "price_list", id = "iberian", groups = ["Iberia"] }, { type = "country", id = "ES" },
          { type = "email_template", id = "hq", groups = ["HQ"] }, { type = "email_template", id = "canadian", groups = ["Canada"] },
        ]"#,
    )
}

#[test]
fn a_resource_type_offers_only_the_reaches_that_its_ownership_allows() {
    let mut world = company();
    for (name, too_narrow) in
        [("price_list:view", Own), ("product:view", Group), ("country:view", Organization)]
    {
        world.edit_role("ada", "blank", reaching(&[(name, too_narrow)])).refused(Invalid, "does not offer");
    }
    world.edit_role("ada", "blank", reaching(&[("data:export", Group)])).refused(Invalid, "on or off");
    world.edit_role("ada", "blank", reaching(&[("lead:view", Own), ("price_list:view", Group)])).unwrap();
}

#[test]
fn reach_follows_membership_changes_and_group_moves() {
    let mut world = company();
    assert_eq!(world.reached("max", "lead:view"), "iberian");
    assert_eq!(world.reached("ines", "email_template:view"), "hq");
    world.move_group("ada", "Canada", "Europe").unwrap();
    assert_eq!(world.reached("max", "lead:view"), "canadian iberian");
    world.join("ada", "ines", "Canada").unwrap();
    assert_eq!(world.reached("ines", "lead:view"), "canadian iberian");
    assert_eq!(world.reached("ines", "lead:edit"), "iberian");
}

#[test]
fn changing_an_owner_needs_the_assign_permission_before_and_after() {
    let mut world = company();
    world.set_owner("ines", "lead:iberian", "max").refused(Forbidden, "lead:assign");
    world.set_owner("max", "lead:iberian", "cal").refused(Forbidden, "lead:assign");
    world.edit_user("ada", "max", roles(&["sales_manager", "auditor"])).unwrap();
    world.set_owner("max", "lead:canadian", "ines").refused(Forbidden, "lead:assign");
    world.set_owner("max", "lead:iberian", "max").unwrap();
    assert_eq!(world.reached("ines", "lead:edit"), "");
}

#[test]
fn moving_a_record_between_units_needs_assign_too() {
    let mut world = company();
    let groups = Some(SetEdit::Replace(vec![world.group("Europe")]));
    let edit = ResourceEdit { groups, ..ResourceEdit::default() };
    world.edit_resource("max", "price_list:iberian", edit.clone()).refused(Forbidden, "price_list:assign");
    world.edit_resource("ada", "price_list:iberian", edit).unwrap();
}

#[test]
fn nobody_but_staff_introduces_system_reach() {
    let mut world = company();
    for (entry, words) in [
        ("lead:view", "beyond your own reach"),
        ("*", "beyond your own reach"),
        ("country:view", "country:view"),
    ] {
        world.create_role("ada", "Wide", reaching(&[(entry, System)])).refused(Forbidden, words);
        world.edit_role("ada", "sales_rep", reaching(&[(entry, System)])).refused(Forbidden, words);
    }
    world.edit_user("ada", "ada", roles(&["administrator", "roamer"])).refused(Forbidden, "lead:view");
    world.set_group_roles("ada", "Iberia", &["roamer"]).refused(Forbidden, "lead:view");
    world.join("ada", "cal", "Roamers").refused(Forbidden, "lead:view");
    world.delete_role("ada", "blank", Some(Successor::Role("roamer".into()))).refused(Forbidden, "lead:view");
    let edit = SettingsEdit { system: Some(true), ..SettingsEdit::default() };
    world.run("ada", Command::UpdateSettings { seen: None, edit }).refused(Forbidden, "Only support staff");

    world.edit_user(STAFF, "ada", roles(&["administrator", "roamer"])).unwrap();
    world.edit_user("ada", "cal", roles(&["roamer"])).unwrap();
    world.edit_role("ada", "roamer", reaching(&[("lead:edit", System)])).refused(Forbidden, "lead:edit");
}

#[test]
fn in_a_system_organization_only_system_reach_counts_and_it_crosses_organizations() {
    let company = company();
    let group = company.neighbour(
        r#"system = true
        roles = [{ api_id = "roamer", name = "Roamer", permissions = ["lead:view"], reach = { "lead:view" = "system" } }]
        users = [{ email = "ada", roles = ["administrator"] }, { email = "vic", roles = ["roamer"] }]
        resources = [{ type = "lead", id = "own", owners = ["ada"] }, { type = "country", id = "ES" }]"#,
    );
    assert!(group.may_in(&company, "vic", "lead:view", "iberian") && group.may("vic", "lead:view", "own"));
    assert!(!group.may_in(&company, "vic", "lead:edit", "iberian"));
    assert!(!group.may("ada", "lead:view", "own") && group.has("ada", "roles:manage"));
    assert!(!group.may("ada", "country:view", "ES") && company.may("cal", "country:view", "ES"));
}
