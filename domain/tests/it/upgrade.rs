//! Catalog upgrades: what a newer catalog does to an organization, and whether the report says so.

use std::sync::Arc;

use rolewright_domain::catalog_upgrade::{CatalogChanges, Consent, OrganizationReport, Report};
use rolewright_domain::model::catalog::file::{CatalogFile, Names};
use rolewright_domain::{Catalog, Command, Organization};

use crate::random::{self, Coverage, Rng, Tenants};
use crate::world::{HELPDESK, LOCAL_PRESENCE, STAFF, World, compile, permissions};

const PEOPLE: &str = r#"
    roles = [
      { api_id = "biller", name = "Biller", permissions = ["invoice:view", "report:view"] },
      { api_id = "queues", name = "Queues", permissions = ["queue:*"], reach = { "queue:*" = "division" } },
    ]
    users = [
      { email = "ana", roles = ["office"] }, { email = "ben", roles = ["agent"] },
      { email = "cy", roles = ["biller", "queues"] }, { email = "dee" },
    ]
    resources = [{ type = "ticket", id = "1", shares = [{ user = "dee", role = "ticket_keeper" }] }]"#;

fn edited(text: &str, edits: &[(&str, &str)]) -> Arc<Catalog> {
    let edit = |text: String, &(from, to): &(&str, &str)| {
        assert!(text.contains(from), "{from}");
        text.replace(from, to)
    };
    compile(&edits.iter().fold(text.to_owned(), edit)).unwrap()
}

/// Reads the organization's records under another catalog, as the store does.
fn upgrade(world: &mut World, catalog: Arc<Catalog>) -> Report {
    let before = world.org.clone();
    let changes = CatalogChanges::between(before.catalog(), &catalog);
    let after = &mut world.org;
    *after = Organization::new((**before.settings()).clone(), catalog);
    after.revision = before.revision;
    let stored = before.roles().into_iter().filter(|role| role.version > 0);
    stored.for_each(|role| after.put_role(role.record.clone()));
    before.groups().for_each(|group| after.put_group(group.clone()));
    before.users().for_each(|user| after.put_user(user.clone()));
    let resources = before.catalog().declared_types().flat_map(|kind| before.resources(&kind.name));
    resources.for_each(|resource| after.put_resource(resource.clone()));
    world.run(STAFF, Command::FollowCatalog { renamed: changes.renamed.clone() }).unwrap();
    let mut report = Report { changes, ..Report::default() };
    report.add(OrganizationReport::of(&before, &world.org, world.now));
    report
}

fn helpdesk(edits: &[(&str, &str)]) -> (World, Report) {
    let mut world = World::helpdesk(PEOPLE);
    let report = upgrade(&mut world, edited(HELPDESK, edits));
    (world, report)
}

#[track_caller]
fn assert_says(report: &Report, expected: &[&str]) {
    let of_organizations = report.organizations.iter().flat_map(OrganizationReport::sentences);
    let said: Vec<String> = report.changes.sentences().into_iter().chain(of_organizations).collect();
    let typed = report.organizations.iter().flat_map(OrganizationReport::messages);
    let typed = Vec::from_iter(report.changes.messages().into_iter().chain(typed));
    assert_eq!(Vec::from_iter(typed.iter().map(ToString::to_string)), said);
    assert!(!serde_json::to_string(&typed).unwrap().contains("untyped"));
    for part in expected {
        assert!(said.iter().any(|sentence| sentence.contains(part)), "{part} is not in {said:#?}");
    }
}

const LOSSES: Consent = Consent { losses: true, lockout: false };
const INVOICE: &str = r#"{ name = "invoice:view", resource = "invoice" },"#;

#[test]
fn an_added_permission_goes_to_patterns_and_needs_no_consent() {
    let first = r#"{ name = "ticket:view","#;
    let (_, report) =
        helpdesk(&[(first, &format!(r#"{{ name = "queue:empty", resource = "queue" }}, {first}"#))]);
    assert_says(&report, &["Added: queue:empty.", "1 person gains queue:empty: cy@example.com."]);
    assert_eq!(report.organizations[0].findings.len(), 1);
    report.check_unattended().unwrap();
}

#[test]
fn a_role_that_named_a_removed_permission_stays_editable() {
    let (mut world, report) = helpdesk(&[(INVOICE, "")]);
    assert_says(&report, &["Removed: invoice:view.", "1 person loses invoice:view: cy@", "Biller loses"]);
    assert_eq!(report.needs(), LOSSES);
    assert!(report.check(Consent::default()).is_err() && report.check(LOSSES).is_ok());
    assert_eq!(world.entries("biller"), ["report:view"]);
    world.edit_role(STAFF, "biller", permissions(&["report:view", "note:create"])).unwrap();
}

#[test]
fn a_renamed_permission_is_rewritten_in_roles_even_if_it_leaves_their_pattern() {
    let (world, report) = helpdesk(&[
        (r#"name = "invoice:view""#, r#"name = "bill:view", renamed_from = "invoice:view""#),
        (r#"name = "queue:view""#, r#"name = "inbox:view", renamed_from = ["line:view", "queue:view"]"#),
    ]);
    assert_says(&report, &["Renamed: invoice:view to bill:view.", "The role Biller now names bill:view."]);
    assert_eq!(world.entries("biller"), ["bill:view", "report:view"]);
    assert_eq!(world.entries("queues"), ["inbox:view"]);
    assert!(report.organizations[0].findings.is_empty());
    assert!(report.check(Consent::default()).is_ok() && report.check_unattended().is_err());
}

#[test]
fn a_former_name_cannot_still_be_declared_or_be_claimed_twice() {
    let text = HELPDESK
        .replace(r#"name = "key:manage""#, r#"name = "key:manage", renamed_from = ["role:manage", "old"]"#)
        .replace(r#"name = "user:create""#, r#"name = "user:create", renamed_from = "old""#);
    let refusal = compile(&text).unwrap_err().to_string();
    assert!(
        refusal.contains("“role:manage” is still declared") && refusal.contains("“old” is renamed twice")
    );
}

#[test]
fn a_new_dependency_is_reported_as_a_loss_and_is_not_granted_automatically() {
    let needy = INVOICE.replace(" }", r#", depends_on = "note:create" }"#);
    let (world, report) = helpdesk(&[(INVOICE, &needy)]);
    assert_says(&report, &["now depends on note:create", "loses invoice:view", "Biller lacks a dependency"]);
    assert!(!world.has("cy", "note:create"));
}

#[test]
fn a_changed_default_counts_for_holders_and_shares_but_not_for_an_override() {
    let edits = [
        (
            r#"reach = { "ticket:edit" = "own" }"#,
            r#"reach = { "ticket:edit" = "own", "ticket:view" = "own" }"#,
        ),
        (r#", "ticket:edit", "ticket:delete"]"#, r#", "ticket:edit"]"#),
    ];
    let shared = "1 person loses ticket:delete on records shared with them: dee@";
    assert_says(&helpdesk(&edits).1, &["case:read and ticket:view with a narrower reach: ben@", shared]);

    let mut world = World::helpdesk(PEOPLE);
    world.apply(r#"roles = [{ api_id = "agent", permissions = ["ticket:view"] }]"#).unwrap();
    let report = upgrade(&mut world, edited(HELPDESK, &edits[..1]));
    assert_says(&report, &["The override of Agent stays."]);
    assert!(report.check_unattended().is_ok() && world.may("ben", "ticket:view", "1"));
    world.reset_role(STAFF, "agent").unwrap();
    assert!(!world.may("ben", "ticket:view", "1"));
}

#[test]
fn a_changed_guard_can_lock_an_organization_out() {
    let (_, report) = helpdesk(&[(r#"manage_roles = "role:manage""#, r#"manage_roles = "billing:manage""#)]);
    assert_says(&report, &["loses the right to manage roles: ana@", "Nobody is left"]);
    assert!(report.check(LOSSES).is_err() && report.check(report.needs()).is_ok());
}

#[test]
fn changing_the_direction_of_division_reach_counts_as_a_loss() {
    let queue = r#"name = "queue", ownership = "group""#;
    let (_, report) = helpdesk(&[(queue, &format!(r#"{queue}, division = "above""#))]);
    assert_says(
        &report,
        &["The type queue has another division.", "holds queue:view on other records than before: cy@"],
    );
    assert_eq!(report.needs(), LOSSES);
}

#[test]
fn a_dropped_built_in_role_is_taken_from_its_holders() {
    let (world, report) = helpdesk(&[(r#"api_id = "agent""#, r#"api_id = "helper""#)]);
    assert_says(&report, &["The built-in role Agent (agent) is removed.", "Agent (helper) is new.", "ben@"]);
    assert!(world.user("ben").roles.is_empty());
}

#[test]
fn a_role_that_becomes_everyones_is_removed_from_user_records() {
    let (world, report) = helpdesk(&[(r#"api_id = "agent""#, "api_id = 'agent'\nassigned = 'everyone'")]);
    assert_says(&report, &["Agent now goes to everyone.", "dee@"]);
    assert!(world.user("ben").roles.is_empty());
}

#[test]
fn a_file_that_lists_every_feature_does_not_get_later_ones() {
    let mut world = World::helpdesk("");
    world.apply(&format!("features = {:?}", Vec::from_iter(&world.org.catalog().features))).unwrap();
    assert!(!world.org.has_feature("a_later_one"));
}

#[test]
fn no_consent_lets_a_built_in_role_take_a_custom_ones_name() {
    let (_, report) = helpdesk(&[(r#"name = "Office""#, r#"name = "BILLER""#)]);
    assert_says(&report, &["Rename it first."]);
    assert!(report.check(Consent { losses: true, lockout: true }).is_err());
}

#[test]
fn a_switch_can_be_taken_back_after_a_rename() {
    let mut world = World::bakery("[legacy]\ndisabled_fields = { BUSINESS_MANAGER = ['name'] }");
    world.switch(STAFF, false).unwrap();
    let mut file: CatalogFile = toml::from_str(&LOCAL_PRESENCE.replace(r#""posts""#, r#""news""#)).unwrap();
    let subsections = file.sections.iter_mut().flat_map(|section| &mut section.subsections);
    let news = subsections.flat_map(|it| &mut it.permissions).find(|it| it.name == "news").unwrap();
    news.renamed_from = Some(Names::One("posts".into()));
    assert_eq!(upgrade(&mut world, Arc::new(Catalog::compile(&file).unwrap())).needs(), Consent::default());
    world.switch_back(STAFF).unwrap();
    assert_eq!(world.org.role_by_api_id("business_manager").unwrap().version, 0);
}

#[test]
fn an_unassignable_permission_that_a_switch_copied_survives_an_upgrade() {
    let catalog = || {
        let mut file: CatalogFile = toml::from_str(LOCAL_PRESENCE).unwrap();
        let subsections = file.sections.iter_mut().flat_map(|section| &mut section.subsections);
        let posts = subsections.flat_map(|it| &mut it.permissions).find(|it| it.name == "posts").unwrap();
        posts.assignable = Some(false);
        Arc::new(Catalog::compile(&file).unwrap())
    };
    let mut world = World::new(&catalog(), "[legacy]\ndisabled_fields = { BUSINESS_MANAGER = ['name'] }");
    world.switch(STAFF, false).unwrap();
    assert!(upgrade(&mut world, catalog()).organizations.is_empty());
    assert!(world.entries("business_manager").contains(&"posts"));
}

#[test]
fn reordering_permissions_changes_nothing() {
    random::cases(40, |rng| {
        let Tenants { mut catalog, mut home, .. } = Tenants::new(rng);
        catalog
            .sections
            .iter_mut()
            .flat_map(|it| &mut it.subsections)
            .for_each(|it| it.permissions.reverse());
        let revision = home.org.revision;
        let report = upgrade(&mut home, Arc::new(Catalog::compile(&catalog).unwrap()));
        assert!(report.organizations.is_empty() && report.changes.sentences().is_empty(), "{report:#?}");
        assert_eq!(home.org.revision, revision);
    });
}

/// One random edit, if the catalog is still valid after it.
fn mutated(rng: &mut Rng, mut file: CatalogFile) -> Option<Catalog> {
    let subsections = file.sections.iter_mut().flat_map(|section| &mut section.subsections);
    let mut all: Vec<_> = subsections.flat_map(|subsection| &mut subsection.permissions).collect();
    let other = rng.any(all.iter().map(|permission| permission.name.clone()))?;
    match rng.below(6) {
        0 => rng.any(all.iter_mut())?.depends_on = Some(other),
        1 => rng.any(all.iter_mut())?.name.push('2'),
        2 => rng.any(all.iter_mut())?.replaced_by = rng.maybe(50, |_| other),
        3 => rng.any(file.roles.iter_mut())?.permissions.push(other),
        4 => {
            rng.any(file.resource_types.iter_mut())?.ownership =
                rng.any(&file.resource_types.clone())?.ownership
        }
        _ => {
            let role = rng.any(file.roles.iter_mut())?;
            role.reach.shift_remove(&role.permissions.pop()?);
        }
    }
    Catalog::compile(&file).ok()
}

#[test]
fn every_decision_that_changes_is_in_the_report() {
    let mut coverage = Coverage::default();
    random::cases(60, |rng| {
        let Tenants { catalog, home, .. } = Tenants::new(rng);
        for newer in Vec::from_iter((0..4).filter_map(|_| mutated(rng, catalog.clone()))) {
            let (mut before, mut after) = (home.clone(), home.clone());
            let report = upgrade(&mut after, Arc::new(newer));
            let findings = Vec::from_iter(report.organizations.iter().flat_map(|it| &it.findings));
            for moment in random::moments() {
                (before.now, after.now) = (moment, moment);
                let (old, new) = (before.decisions(), after.decisions());
                for decision @ (user, permission, _) in old.symmetric_difference(&new) {
                    let (is_lost, email) =
                        (old.contains(decision), &home.org.user_named(user).unwrap().email);
                    let is_reported = findings.iter().any(|finding| {
                        (finding.effect.takes_away() || !is_lost)
                            && finding.names.contains(permission)
                            && finding.emails.contains(email)
                    });
                    assert!(is_reported, "{decision:?}, lost: {is_lost}, is not in {report:#?}");
                    coverage.add(if is_lost { "a loss" } else { "a gain" });
                }
            }
        }
    });
    coverage.assert_reached(20, &["a loss", "a gain"]);
}

#[test]
fn delegation_and_new_guards_wait_until_they_are_accepted() {
    let assigning = (r#"name = "Agent""#, "name = \"Agent\"\nassigns = [\"office\"]");
    let guarding = ("[guards]", "[guards]\nread_keys = \"report:view\"");
    for (edit, words) in
        [(assigning, "The default of Agent now assigns Office."), (guarding, "The guard read_keys is now")]
    {
        let (_, report) = helpdesk(&[edit]);
        assert_says(&report, &[words]);
        assert!(report.check(report.needs()).is_ok() && report.check_unattended().is_err());
    }
}
