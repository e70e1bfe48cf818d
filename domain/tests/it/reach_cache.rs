//! The reach cache stays correct when users who shared a role set stop doing so without their own records
//! changing, and it does not grow without bound.

use crate::world::{STAFF, World};

#[test]
fn giving_a_group_its_first_role_affects_only_its_members() {
    let mut world = World::helpdesk(
        r#"groups = [{ name = "North" }]
        roles = [{ api_id = "analyst", name = "Analyst", permissions = ["report:view"] }]
        users = [{ email = "ana", groups = ["North"] }, { email = "ben" }]"#,
    );
    for (roles, expected) in [(&[][..], false), (&["analyst"], true), (&[], false)] {
        world.set_group_roles(STAFF, "North", roles).unwrap();
        assert_eq!(["ana", "ben"].map(|user| world.has(user, "report:view")), [expected, false]);
    }
}

#[test]
fn switching_back_separates_users_whose_sidebar_pages_differ() {
    let mut world = World::bakery("[legacy]\nswitched = true");
    world.apply("users = [{ email = 'bea', sidebar_pages = [] }]").unwrap();
    let posting = |world: &World| {
        [("bea", "lille"), ("sam", "nice")].map(|(user, shop)| world.may(user, "posts", shop))
    };
    assert_eq!(posting(&world), [true, true]);
    world.switch_back(STAFF).unwrap();
    assert_eq!(posting(&world), [false, true]);
}

#[test]
fn unused_role_sets_are_dropped() {
    let mut world = World::helpdesk(
        r#"roles = [{ api_id = "analyst", name = "Analyst", permissions = ["report:view"] }]
        users = [{ email = "ana" }, { email = "ben" }, { email = "cy", roles = ["analyst"] }]"#,
    );
    for year in 2040..2240 {
        let role = format!("{{ role = 'analyst', until = '{year}-01-01' }}");
        world.apply(&format!("users = [{{ email = 'ana', roles = [{role}] }}]")).unwrap();
        assert_eq!(["ana", "ben", "cy"].map(|user| world.has(user, "report:view")), [true, false, true]);
    }
    assert!((3..100).contains(&format!("{:?}", world.org).matches("RoleSet {").count()));
}
