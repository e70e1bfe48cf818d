//! Access reports (entitlements, holders, explanations, the matrix and hints) agree with actual decisions.

use std::collections::BTreeSet;

use rolewright_domain::reports::explanation::Reason;
use rolewright_domain::reports::matrix::{Cell, Matrix, MatrixFilter};
use rolewright_domain::support::paging::Search;
use rolewright_domain::{Actor, Authority, Command, Evaluator, Reach, RefusalKind};

use crate::random::{self, Coverage, Tenants};
use crate::world::{Refused, World, at};

const DESK: &str = r#"
groups = [{ name = "North", roles = ["twin"] }]
users = [
  { email = "ada", roles = ["admin"] },
  { email = "bo", roles = ["old", { role = "spare", until = "2029-12-01" }] },
  { email = "cy", roles = ["scoped"], groups = ["North"] },
]
roles = [
  { api_id = "old", name = "=Old", permissions = ["case:read", "report:view", "report:export"], reach = { "case:read" = "group" } },
  { api_id = "spare", name = "Spare", permissions = ["tickets:import"] },
  { api_id = "twin", name = "Twin", permissions = ["ticket:view", "ticket:edit"], reach = { "ticket:edit" = "own" } },
  { api_id = "scoped", name = "Scoped", permissions = ["user:view"] },
]
resources = [{ type = "ticket", id = "T1", owners = ["ada"] }]
features = []
"#;

fn vendor(world: &World) -> Authority<'_> {
    Authority::new(&world.org, Actor::Vendor, world.now).unwrap()
}

#[test]
fn every_report_agrees_with_the_decisions() {
    let mut coverage = Coverage::default();
    random::cases(40, |rng| {
        let world = Tenants::new(rng).home;
        let (org, reader, everyone) = (&world.org, vendor(&world), Search::default());
        for permission in org.catalog().permissions() {
            let kind = permission.resource.map(|kind| org.catalog().resource_type(kind));
            let targets =
                kind.map_or(vec![None], |kind| org.targets(kind).map(|(_, target)| Some(target)).collect());
            let holders = reader.holders_of_permission(permission, &everyone, world.now).unwrap();
            for user in org.users() {
                let subject = Evaluator::new(org, user, world.now);
                let listed = holders.contains(&user).then(|| reader.entitlement(user, permission, world.now));
                let listed = listed.as_ref();
                assert_eq!(
                    listed.is_some(),
                    subject.holds_somewhere(permission),
                    "{} {}",
                    user.email,
                    permission.name
                );
                assert!(
                    listed.is_none_or(|held| held.holding.is_none() || !held.grants.is_empty()),
                    "no source"
                );
                coverage
                    .add(listed.map_or("none", |held| if held.holding.is_some() { "role" } else { "share" }));
                for target in &targets {
                    let reason = reader.explain(&subject, permission, target.as_ref()).reason;
                    assert_eq!(reason.allows(), subject.allows(permission, target.as_ref()));
                    coverage.add(reason.name());
                }
            }
            for target in targets.iter().flatten() {
                let users = reader.users_with_access(target, &everyone, world.now).unwrap();
                let mut allowances =
                    Vec::from_iter(users.iter().map(|user| reader.allowance(user, target, world.now)));
                assert!(allowances.iter().all(|one| !one.permissions.is_empty()));
                allowances
                    .retain(|one| one.permissions.iter().any(|(allowed, _)| allowed.id == permission.id));
                assert_eq!(
                    allowances.iter().map(|one| one.user.id).collect::<BTreeSet<_>>(),
                    org.users_allowed(permission, Some(target), world.now).map(|user| user.id).collect()
                );
            }
        }
    });
    coverage.assert_reached(
        5,
        &["none", "role", "share", "group_role", "plan", "dependency", "reach", "no_grant"],
    );
}

#[test]
fn a_denial_gives_its_most_specific_reason() {
    let world = World::helpdesk(DESK);
    let reason = |user, permission| {
        let reader = vendor(&world);
        let target = reader.target(reader.resource_type("ticket").unwrap(), "T1").unwrap();
        reader.explain(&world.evaluator(user), reader.permission(permission).unwrap(), Some(&target)).reason
    };
    assert_eq!(reason("bo", "tickets:import"), Reason::Expired);
    assert_eq!(reason("bo", "report:export"), Reason::Plan);
    assert_eq!(reason("bo", "case:read"), Reason::Reach);
    assert_eq!(reason("bo", "ticket:edit"), Reason::NoGrant);
    assert_eq!(reason("cy", "case:read"), Reason::GroupRole);
}

#[test]
fn every_share_of_a_record_is_listed_with_its_expiry() {
    let mut world = World::helpdesk(DESK);
    let shares = r#"[{ group = "North", role = "ticket_reader" }, { user = "cy", role = "ticket_keeper", until = "2030-01-08" }]"#;
    world.apply(&format!(r#"resources = [{{ type = "ticket", id = "T1", shares = {shares} }}]"#)).unwrap();
    let reader = vendor(&world);
    let target = reader.target(reader.resource_type("ticket").unwrap(), "T1").unwrap();
    let cy = reader.users_with_access(&target, &Search::new("cy"), world.now).unwrap()[0];
    let (_, grounds) = &reader.allowance(cy, &target, world.now).permissions[0];
    assert_eq!(
        grounds.iter().map(|ground| reader.describe_ground(ground)).collect::<Vec<_>>(),
        [
            "the role Twin of the group North",
            "a share as Ticket keeper (until 8 January 2030)",
            "a share with the group North as Ticket reader"
        ]
    );
}

#[test]
fn inspecting_another_users_access_needs_the_right_to_read_roles() {
    let world = World::helpdesk(DESK);
    let cy = Authority::new(&world.org, Actor::User(world.id("cy")), world.now).unwrap();
    cy.inspect("cy", world.now).unwrap();
    cy.inspect("bo", world.now).refused(RefusalKind::Forbidden, "see the roles");
}

#[test]
fn hints_report_deprecated_dormant_duplicate_and_unused_roles() {
    let mut world = World::helpdesk(DESK);
    let hints = |world: &World| -> Vec<String> {
        vendor(world).hints(world.now).unwrap().iter().map(|hint| hint.sentence()).collect()
    };
    assert_eq!(
        hints(&world),
        [
            "=Old has 1 deprecated permission: case:read.",
            "=Old has 1 permission outside the plan: report:export.",
            "Agent and Twin give exactly the same permissions.",
            "Nobody holds Spare.",
        ]
    );
    world.now = at("2029-11-30");
    assert_eq!(hints(&world).len(), 3);
}

#[test]
fn a_replacement_takes_the_place_and_the_reach_of_a_deprecated_permission() {
    let mut world = World::helpdesk(DESK);
    let edit = world.org.role_by_api_id("old").unwrap().replacing_deprecated(world.org.catalog());
    world.run("ada", Command::UpdateRole { api_id: "old".into(), seen: None, edit }).unwrap();
    assert_eq!(world.entries("old"), ["report:view", "report:export", "ticket:view"]);
    assert_eq!(world.org.role_by_api_id("old").unwrap().entries["ticket:view"], Some(Reach::Group));
}

#[test]
fn the_matrix_shows_reaches_shares_and_what_is_dormant() {
    let world = World::helpdesk(DESK);
    let reader = vendor(&world);
    let columns = ["old", "twin", "ticket_reader"].map(|key| reader.column(key).unwrap()).to_vec();
    let filter =
        MatrixFilter { search: Search::new("report"), only_differences: true, ..MatrixFilter::default() };
    let matrix = Matrix::new(&world.org, columns, &filter);
    let cells = |name| matrix.cells(reader.permission(name).unwrap()).collect::<Vec<_>>();
    assert_eq!(
        cells("case:read"),
        [Cell::Reach(Reach::Group), Cell::Reach(Reach::Organization), Cell::Shared]
    );
    assert_eq!(
        String::from_utf8(matrix.csv()).unwrap().lines().collect::<Vec<_>>(),
        [
            "\u{feff}Section,Subsection,Permission,Name,'=Old,Twin,Ticket reader",
            "Support,Records,report:view,report:view,Yes,No,No",
            "Support,Records,report:export,report:export,Not in the plan,No,No",
        ]
    );
}
