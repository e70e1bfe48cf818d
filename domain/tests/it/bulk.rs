//! `Command::Bulk`, and the two older variants that are planned as one.

use rolewright_domain::command::{Bulk, CommandList, GroupEdit, UserEdit};
use rolewright_domain::model::audit_action::AuditAction;
use rolewright_domain::plan::ExpiringKey;
use rolewright_domain::support::message::SummaryMessage;
use rolewright_domain::{Command, Refusal};

use crate::world::{NEXT_WEEK, STAFF, World, at};

fn create_groups(names: &[&str]) -> Vec<Command> {
    let create =
        |&name: &&str| Command::CreateGroup(GroupEdit { name: Some(name.into()), ..GroupEdit::default() });
    names.iter().map(create).collect()
}

fn bulk(lists: Vec<CommandList>) -> Command {
    let summary = SummaryMessage::ResourcesChangedInBulk.into();
    Command::Bulk(Bulk { action: AuditAction::ResourceBulk, summary, lists })
}

fn batch(commands: Vec<Command>) -> Command {
    Command::Batch { name: "groups", commands }
}

fn together(commands: Vec<Command>) -> Command {
    Command::Together { action: "group.setup", summary: "Set up the groups", commands }
}

fn refused_fields(command: Command) -> Vec<String> {
    let Refusal { problems, .. } = World::helpdesk("").run(STAFF, command).unwrap_err();
    problems.into_iter().map(|problem| problem.field).collect()
}

#[test]
fn a_bulk_command_runs_all_its_lists_under_one_action() {
    let lists = [("first", "North"), ("second", "South")];
    let command = bulk(lists.map(|(list, group)| CommandList::named(list, create_groups(&[group]))).into());
    assert!(command.may_create_groups());
    assert_eq!(command.action(), "resource.bulk");
    let plan = World::helpdesk("").run(STAFF, command).unwrap();
    assert_eq!((plan.changes.len(), &*plan.outcome.summary), (2, "Changed resources in bulk"));
}

#[test]
fn a_bulk_command_reports_every_failure_of_the_first_list_that_fails() {
    let list = |name| CommandList::named(name, create_groups(&["", "North", ""]));
    assert_eq!(refused_fields(bulk(vec![list("first"), list("second")])), ["first[0].name", "first[2].name"]);
}

#[test]
fn the_older_variants_keep_their_actions_summaries_and_fields() {
    let described = |command: Command| {
        (command.action(), World::helpdesk("").run(STAFF, command).unwrap().outcome.summary)
    };
    let groups = || create_groups(&["North", "South"]);
    assert_eq!(described(batch(groups())), ("group.create", "Changed groups in bulk (2)".into()));
    assert_eq!(described(batch(Vec::new())), ("batch", "Changed groups in bulk (0)".into()));
    assert_eq!(described(together(groups())), ("group.setup", "Set up the groups".into()));

    let invalid = || create_groups(&["", "North", ""]);
    assert_eq!(refused_fields(batch(invalid())), ["groups[0].name", "groups[2].name"]);
    assert_eq!(refused_fields(together(invalid())), ["name"]);
}

#[test]
fn an_expiring_key_cannot_set_its_users_password_inside_a_bulk_command() {
    let ana = World::helpdesk(r#"users = [{ email = "ana" }]"#).id("ana");
    let key = ExpiringKey { expires_at: at(NEXT_WEEK), holders: vec![ana] };
    let edit = UserEdit { sets_password: true, ..UserEdit::default() };
    let set_password = || vec![Command::UpdateUser { id: ana, seen: None, edit: edit.clone() }];
    let in_bulk = bulk(vec![CommandList::named("users", set_password())]);
    for command in [in_bulk, batch(set_password()), together(set_password())] {
        assert_eq!(key.check_plan(&command, &[]).unwrap_err().problems[0].field, "password");
    }
}
