//! How the audit log describes changes and refusals.

use rolewright_domain::Reach::{Division, Own};
use rolewright_domain::audit::{EntryContext, ObjectFilter, describe, refused_attempt};
use rolewright_domain::command::{GroupEdit, RoleEdit, Successor};
use rolewright_domain::model::audit_action::AuditAction;
use rolewright_domain::plan::Plan;
use rolewright_domain::support::message::Message;
use rolewright_domain::{Command, Refusal};

use crate::world::*;

const DESK: &str = r#"
    roles = [{ api_id = "lead", name = "Lead", permissions = ["ticket:view", "report:view"] }]
    groups = [{ name = "Paris" }]
    users = [{ email = "ana", roles = ["admin"] }, { email = "ben", first_name = "Ben", roles = ["lead"] }]
    resources = [{ type = "ticket", id = "T-1", name = "Printer" }]"#;

fn annex(plan: &Plan) -> EntryContext {
    EntryContext::of(&plan.outcome.subject, &plan.changes, &plan.after)
}

/// The lines of the plan's audit entry, as shown when the organization is in the state `today`.
fn lines(plan: &Plan, today: &World) -> Vec<String> {
    let changes = describe(&plan.changes, &annex(plan), Some(&today.org));
    let lines = changes.iter().flat_map(|change| {
        let heading = format!("{} {} {}", change.noun, change.name, change.verb.name());
        [heading].into_iter().chain(change.differences.iter().map(|difference| difference.in_brief(9)))
    });
    lines.collect()
}

#[test]
fn a_role_change_lists_names_permissions_patterns_and_reaches() {
    let mut world = World::helpdesk(DESK);
    let entries = reaching(&[("ticket:view", Division), ("ticket:edit", Own), ("asset:*", Own)]);
    let edit = RoleEdit {
        name: Some("Chief".into()),
        api_id: Some("chief".into()),
        description: Some("Leads.".into()),
        ..entries
    };
    let plan = world.edit_role("ana", "lead", edit).unwrap();
    let label = |name: &str| world.org.catalog().permission_named(name).unwrap().label.clone();
    let expected = [
        "Role Chief changed".to_owned(),
        "Name: Lead → Chief".into(),
        "API id: lead → chief".into(),
        "Description: Leads.".into(),
        format!("Permissions: added {} (Their own); removed {}", label("ticket:edit"), label("report:view")),
        "Patterns: added Everything under asset (Their own)".into(),
        format!("Reach of {}: Whole organization → Their division", label("ticket:view")),
    ];
    assert_eq!(lines(&plan, &world), expected);
}

#[test]
fn an_override_and_a_reset_are_described_relative_to_the_default() {
    let mut world = World::bakery("");
    let mut fewer = world.entries("business_manager");
    fewer.retain(|&entry| entry != "posts");
    let fewer = permissions(&fewer);
    let overridden = world.edit_role("admin", "business_manager", fewer).unwrap();
    assert_eq!(
        lines(&overridden, &world),
        ["Role Business Manager changed", "Permissions: removed Publish posts"]
    );
    let reset = world.reset_role("admin", "business_manager").unwrap();
    assert_eq!(lines(&reset, &world), ["Role Business Manager changed", "Permissions: added Publish posts"]);
}

#[test]
fn an_entry_keeps_the_names_that_records_had_when_it_was_written() {
    let mut world = World::helpdesk(DESK);
    let joined = world.join("ana", "ben", "Paris").unwrap();
    let shared = world.share("ana", "ticket:T-1", "ben", until("ticket_reader", NEXT_WEEK)).unwrap();
    let deleted = world.delete_role("ana", "lead", Some(Successor::Role("agent".into()))).unwrap();
    world
        .edit_group("ana", "Paris", GroupEdit { name: Some("Lyon".into()), ..GroupEdit::default() })
        .unwrap();
    world.delete_user("ana", "ben").unwrap();

    assert_eq!(lines(&joined, &world), ["User Ben (ben@example.com) changed", "Groups: added Paris"]);
    assert_eq!(
        lines(&shared, &world)[1],
        "Shares: added Ben (ben@example.com) as Ticket reader, until 8 January 2030"
    );
    assert_eq!(lines(&deleted, &world)[1..3], ["Roles: added Agent; removed Lead", "Role Lead deleted"]);
    let group = format!("group:{}", world.group("Lyon"));
    assert_eq!(annex(&joined).objects("", &joined.changes)[&group], "Paris");
}

#[test]
fn a_record_that_one_command_writes_twice_is_one_change() {
    let mut world = World::helpdesk(DESK);
    let rename = |name: &str| Command::UpdateGroup {
        id: world.group("Paris"),
        seen: None,
        edit: GroupEdit { name: Some(name.into()), ..GroupEdit::default() },
    };
    let commands = vec![rename("Lyon"), rename("Nice")];
    let plan = world.run("ana", Command::Batch { name: "groups", commands }).unwrap();
    assert_eq!(lines(&plan, &world), ["Group Nice changed", "Name: Paris → Nice"]);
}

#[test]
fn the_object_filter_accepts_api_ids_external_ids_and_free_text() {
    let world = World::helpdesk(DESK);
    let name = |text: &str| match ObjectFilter::parse(text, Some(&world.org)) {
        ObjectFilter::One { name, .. } => name.unwrap_or("gone".into()),
        ObjectFilter::Named(words) => format!("~{words}"),
    };
    let group = format!("group:{}", world.group("Paris"));
    let asked = [
        "role:LEAD",
        "role:agent",
        "user:ben",
        &group,
        "ticket:T-1",
        "resource:ticket:T-1",
        "ticket:T-2",
        "role:old",
        "a: b",
    ];
    let found =
        ["Lead", "Agent", "Ben (ben@example.com)", "Paris", "Printer", "Printer", "gone", "~old", "~a: b"];
    assert_eq!(asked.map(name), found);
}

#[test]
fn a_refusal_says_what_was_tried_and_is_kept_short() {
    let attempted = |action, name, why: &str| {
        refused_attempt(action, name, &Refusal::forbidden("field", Message::Untyped(why.into()))).to_string()
    };
    assert_eq!(attempted(AuditAction::RoleUpdate, Some("Lead"), "No."), "Tried to change the role Lead. No.");
    assert_eq!(
        attempted(AuditAction::OrganizationCreate, None, "No."),
        "Tried to create an organization. No."
    );
    assert!(attempted(AuditAction::UserCreate, None, &"é".repeat(5_000)).chars().count() < 1_100);
}
