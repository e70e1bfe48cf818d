//! Checks that a command which only writes records, and calls no check, is refused like any other.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::checks::waivers::Waiver;
use super::{Context, Plan, Planner, done, plan_with};
use crate::authority::Actor;
use crate::command::Command;
use crate::model::catalog::Catalog;
use crate::model::change::ChangeTarget;
use crate::model::group::Group;
use crate::model::resource::{Holder, Resource, ResourceKey};
use crate::model::role::{Assignment, RoleRecord};
use crate::model::settings::Settings;
use crate::model::user::User;
use crate::organization::Organization;
use crate::support::message::SummaryMessage;
use crate::support::refusal::{Refusal, RefusalKind};

const CATALOG: &str = include_str!("../../tests/it/fixtures/helpdesk.toml");

/// Ana is the only permanent administrator. Eve manages roles, users and groups, but may not view reports as
/// Bob can, or the ticket that is shared with Cy.
const ORGANIZATION: &str = r#"
    alias = "acme"
    roles = [
      { api_id = "analyst", name = "Analyst", permissions = ["report:view"] },
      { api_id = "clerk", name = "Clerk", permissions = ["role:manage", "user:*", "group:*", "ticket:share"] },
    ]
    groups = [{ name = "Analysts", roles = ["analyst"] }, { name = "Sales" }]
    users = [
      { email = "ana@example.com", roles = ["admin"] },
      { email = "bob@example.com", groups = ["Analysts"] },
      { email = "cy@example.com" },
      { email = "eve@example.com", roles = [{ role = "clerk", until = "2031-01-01" }] },
    ]
    resources = [
      { type = "ticket", id = "1", shares = [{ user = "cy@example.com", role = "ticket_reader" }] },
    ]"#;

type Writes<'a> = &'a dyn Fn(&mut Planner<'_>) -> Result<(), Refusal>;

/// Plans a new command whose whole body is `writes`.
fn plan_writes(before: &Organization, actor: Actor, writes: Writes<'_>) -> Result<Plan, Refusal> {
    let mut draws = 0;
    let mut random = || {
        draws += 1;
        draws << 11
    };
    let context =
        Context { now: "2030-01-01T00:00:00Z".parse().unwrap(), next_group_id: 1, random: &mut random };
    plan_with(before, actor, context, None, &|planner| {
        writes(planner)?;
        done(ChangeTarget::Organization, SummaryMessage::ResourcesChangedInBulk)
    })
}

fn organization() -> Organization {
    let catalog = Catalog::compile(&toml::from_str(CATALOG).unwrap()).unwrap();
    let empty = Organization::new(Settings::default(), Arc::new(catalog));
    let apply = Command::Apply { file: Box::new(toml::from_str(ORGANIZATION).unwrap()), prune: false };
    plan_writes(&empty, Actor::Vendor, &|planner| planner.run(&apply).map(drop)).unwrap().after
}

fn run_as(name: &str, writes: Writes<'_>) -> Result<Plan, Refusal> {
    let organization = organization();
    plan_writes(&organization, Actor::User(user(&organization, name).id), writes)
}

#[track_caller]
fn assert_refused(name: &str, code: &str, writes: Writes<'_>) {
    let Err(refusal) = run_as(name, writes) else { unreachable!("it was allowed, instead of {code}") };
    assert!(refusal.problems[0].to_message().code().starts_with(code), "{refusal}");
}

fn user(organization: &Organization, name: &str) -> User {
    User::clone(organization.user_by_email(&format!("{name}@example.com")).unwrap())
}

fn group(organization: &Organization, name: &str) -> Group {
    Group::clone(organization.group_by_name(name).unwrap())
}

fn role(organization: &Organization, api_id: &str) -> RoleRecord {
    RoleRecord::clone(organization.role_by_api_id(api_id).unwrap())
}

fn ticket(organization: &Organization) -> Resource {
    Resource::clone(organization.resource("ticket", "1").unwrap())
}

fn make_eve_an_analyst(planner: &mut Planner<'_>) -> Result<(), Refusal> {
    let mut eve = user(&planner.draft, "eve");
    eve.roles.push(Assignment::lasting(role(&planner.draft, "analyst").id));
    planner.write_user(eve)
}

#[test]
fn an_escalation_is_refused_through_each_kind_of_record() {
    let writes: [Writes<'_>; 4] = [
        &make_eve_an_analyst,
        &|planner| {
            let mut clerk = role(&planner.draft, "clerk");
            clerk.entries.insert("report:view".into(), None);
            planner.write_role(clerk)
        },
        &|planner| {
            let roles = group(&planner.draft, "Analysts").roles;
            planner.write_group(Group { roles, ..group(&planner.draft, "Sales") })
        },
        &|planner| {
            let mut ticket = ticket(&planner.draft);
            ticket.shares[0].holder = Holder::User(user(&planner.draft, "eve").id);
            planner.write_resource(ticket)
        },
    ];
    for writes in writes {
        assert_refused("eve", "escalation.", writes);
        run_as("ana", writes).unwrap();
    }
}

#[test]
fn every_write_and_deletion_needs_its_permission() {
    let writes: [Writes<'_>; 9] = [
        &|planner| planner.write_user(User { first_name: "Rob".into(), ..user(&planner.draft, "bob") }),
        &|planner| planner.erase_user(user(&planner.draft, "bob").into()),
        &|planner| {
            planner.write_role(RoleRecord { name: "Reader".into(), ..role(&planner.draft, "analyst") })
        },
        &|planner| planner.write_group(Group { name: "Shop".into(), ..group(&planner.draft, "Sales") }),
        &|planner| planner.erase_group(group(&planner.draft, "Sales").into()),
        &|planner| planner.write_resource(Resource { name: "Mine".into(), ..ticket(&planner.draft) }),
        &|planner| {
            planner.write_resource(Resource { key: ResourceKey::new("ticket", "2"), ..Resource::default() })
        },
        &|planner| planner.erase_resource(ticket(&planner.draft).into()),
        &|planner| {
            planner
                .write_settings(Settings { name: "Mine".into(), ..Settings::clone(planner.draft.settings()) })
        },
    ];
    for writes in writes {
        assert_eq!(run_as("cy", writes).map(drop).unwrap_err().kind, RefusalKind::Forbidden);
        run_as("ana", writes).unwrap();
    }
}

#[test]
fn only_staff_can_write_the_plan() {
    let refusal = run_as("ana", &|planner| {
        planner.write_settings(Settings {
            features: Some(BTreeSet::new()),
            ..Settings::clone(planner.draft.settings())
        })
    });
    assert_eq!(
        refusal.map(drop).unwrap_err().to_string(),
        "features: Only support staff can change the plan."
    );
}

#[test]
fn a_takeover_is_refused() {
    assert_refused("eve", "user.more_privileged", &|planner| {
        planner.write_user(User { email: "eve@example.org".into(), ..user(&planner.draft, "bob") })
    });
    assert_refused("eve", "user.more_privileged", &|planner| {
        planner.write_user(User { invited: true, ..user(&planner.draft, "bob") })
    });
    assert_refused("eve", "role.removal_not_held", &|planner| {
        planner.erase_role(&role(&planner.draft, "analyst").id)
    });
    // Eve may remove this share, so only the check on the result can refuse it.
    assert_refused("eve", "user.more_privileged", &|planner| {
        planner.write_resource(Resource { shares: Vec::new(), ..ticket(&planner.draft) }).unwrap();
        Ok(())
    });
}

#[test]
fn a_lockout_is_refused() {
    assert_refused("ana", "lockout.", &|planner| {
        planner.write_user(User { roles: Vec::new(), ..user(&planner.draft, "ana") })
    });
}

#[test]
fn ignoring_a_refusal_does_not_let_the_write_through() {
    assert_refused("eve", "escalation.", &|planner| {
        let _ = make_eve_an_analyst(planner);
        Ok(())
    });
}

#[test]
fn a_refused_write_that_is_rolled_back_leaves_no_trace() {
    let plan = run_as("eve", &|planner| {
        make_eve_an_analyst(planner).unwrap_err();
        planner.draft.roll_back(0);
        Ok(())
    });
    let plan = plan.unwrap();
    assert!(plan.changes.is_empty());
    assert_eq!(user(&plan.after, "eve"), user(&organization(), "eve"));
}

#[test]
fn a_waiver_runs_its_own_checks_and_ends_with_its_writes() {
    let borrowed =
        run_as("eve", &|planner| planner.with_waiver(Waiver::OwnershipTransfer, make_eve_an_analyst));
    assert!(borrowed.map(drop).unwrap_err().to_string().starts_with("Only the owner can transfer"));
    assert_refused("eve", "escalation.", &|planner| {
        planner.erase_group(group(&planner.draft, "Sales").into())?;
        make_eve_an_analyst(planner)
    });
}
