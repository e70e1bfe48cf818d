//! Adding and removing one share at a time.

use rolewright_domain::command::ShareEdit;
use rolewright_domain::model::resource::{Holder, ResourceKey};
use rolewright_domain::model::role::AssignmentInput;
use rolewright_domain::{Command, RefusalKind};

use crate::world::{NEXT_WEEK, Planned, Refused, World, at, until};

const DESK: &str = r#"
users = [{ email = "ada", roles = ["sharer"] }, { email = "bo" }, { email = "cy" }, { email = "di", roles = ["blind"] }]
roles = [
  { api_id = "sharer", name = "Sharer", permissions = ["ticket:view", "ticket:share", "user:view"] },
  { api_id = "blind", name = "Blind", permissions = ["ticket:view", "ticket:share"] },
]
resources = [{ type = "ticket", id = "T1", shares = [{ user = "cy", role = "ticket_reader" }] }]
"#;

fn change(world: &mut World, actor: &str, edit: ShareEdit) -> Planned {
    world.run(actor, Command::Share { key: ResourceKey::new("ticket", "T1"), edit })
}

fn give(world: &mut World, actor: &str, user: &str, offer: AssignmentInput) -> Planned {
    change(world, actor, ShareEdit { add: vec![(Holder::User(world.id(user)), offer)], remove: Vec::new() })
}

#[test]
fn a_share_is_added_shortened_and_removed_without_touching_the_others() {
    let mut world = World::helpdesk(DESK);
    let plan = give(&mut world, "ada", "bo", "ticket_reader".into()).unwrap();
    assert_eq!(plan.outcome.summary, "On the ticket T1, gave Ticket reader to bo@example.com");
    give(&mut world, "ada", "bo", until("ticket_reader", NEXT_WEEK)).unwrap();
    assert!(world.may("bo", "ticket:view", "T1"));
    world.now = at(NEXT_WEEK);
    assert!(!world.may("bo", "ticket:view", "T1") && world.may("cy", "ticket:view", "T1"));
    let remove = vec![(Holder::User(world.id("cy")), "ticket_reader".into())];
    change(&mut world, "ada", ShareEdit { remove, add: Vec::new() }).unwrap();
    assert!(!world.may("cy", "ticket:view", "T1"));
}

#[test]
fn sharing_needs_the_guard_the_shared_permissions_and_a_visible_recipient() {
    let mut world = World::helpdesk(DESK);
    give(&mut world, "cy", "cy", "ticket_reader".into()).refused(RefusalKind::Forbidden, "share this ticket");
    give(&mut world, "ada", "ada", "ticket_keeper".into()).refused(RefusalKind::Forbidden, "ticket:edit");
    give(&mut world, "di", "bo", "ticket_reader".into()).refused(RefusalKind::Invalid, "no user with the id");
}
