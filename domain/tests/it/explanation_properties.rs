//! Property test: what an explanation says is true according to the reference evaluator, on random catalogs
//! and organizations.

use rolewright_domain::decision::{Source, Target};
use rolewright_domain::files::organization::OrganizationFile;
use rolewright_domain::model::catalog::Permission;
use rolewright_domain::reports::explanation::{Explanation, Reason};
use rolewright_domain::{Actor, Authority, Evaluator, Timestamp};

use crate::decision_properties::each_question;
use crate::random::{self, Coverage};
use crate::reference::{Record, Reference};

#[test]
fn an_explanation_agrees_with_its_decision() {
    let mut coverage = Coverage::default();
    random::cases(200, |rng| {
        each_question(rng, |evaluator, reference, permission, target, record| {
            let reader = Authority::new(evaluator.organization, Actor::Vendor, reference.now).unwrap();
            let why = reader.explain(evaluator, permission, Some(target));
            let context =
                || format!("{} with {} on {}: {why:?}", evaluator.user.email, permission.name, record.id);
            assert_eq!(why.text, evaluator.explain(permission, Some(target)));
            assert_eq!(why.reason.allows(), reference.allows(&permission.name, record), "{}", context());
            let is_true = match evaluator.decide(permission, Some(target)) {
                Ok(grant) => {
                    let labels = &evaluator.organization.catalog().labels;
                    let lasts =
                        Reference { now: Timestamp::MAX, ..*reference }.allows(&permission.name, record);
                    grant.reach.is_none_or(|reach| why.text.contains(labels.reach(reach)))
                        && names_the_true_source(evaluator, grant.source, target, &why.text)
                        && why.text.contains("It ends on") != lasts
                }
                Err(_) => is_a_true_denial(&why, reference, permission, record),
            };
            assert!(is_true, "{}", context());
            coverage.add(why.reason.name());
        });
    });
    coverage.assert_reached(5, &["base_role", "role", "group_role", "share", "unowned"]);
    coverage.assert_reached(
        5,
        &["disabled", "plan", "wrong_resource", "dependency", "reach", "tag", "base_role_excludes"],
    );
    coverage.assert_reached(
        5,
        &["expired", "legacy_field", "legacy_page", "not_switched", "system_organization", "no_grant"],
    );
}

fn is_a_true_denial(
    why: &Explanation,
    reference: &Reference<'_>,
    permission: &Permission,
    record: &Record<'_>,
) -> bool {
    let (organization, user, name) = (reference.organization, reference.user, &permission.name);
    let (written, base) = (reference.permission(name), reference.base_role());
    let was_allowed = || Reference { now: Timestamp::MIN, ..*reference }.allows(name, record);
    let will_be_allowed = || {
        let switched = OrganizationFile { legacy: None, ..organization.clone() };
        reference.in_legacy_mode() && Reference { organization: &switched, ..*reference }.allows(name, record)
    };
    match why.reason {
        Reason::Disabled => user.disabled == Some(true),
        Reason::Plan => {
            let (feature, plan) =
                (written.feature.as_ref().unwrap(), organization.features.clone().flatten());
            why.text.to_lowercase().contains(feature) && !plan.unwrap().contains(feature)
        }
        Reason::WrongResource => written.resource.as_ref().is_some_and(|kind| *kind != record.kind),
        Reason::Dependency => (written.depends_on.as_ref()).is_some_and(|needed| {
            why.text.starts_with(&format!("It depends on “{needed}”")) && !reference.allows(needed, record)
        }),
        Reason::Reach => written.resource.is_some() && why.text.contains("does not cover"),
        Reason::Tag => {
            base.and_then(|base| base.only_tagged.as_ref()).is_some_and(|tag| !record.tags.contains(tag))
        }
        Reason::BaseRoleExcludes => base.is_some_and(|base| {
            base.builtin_role.is_none() || written.disabled_for_roles.contains(&base.name)
        }),
        Reason::Expired => was_allowed(),
        Reason::LegacyField | Reason::LegacyPage => {
            reference.in_legacy_mode() && reference.legacy_withholds(name)
        }
        Reason::NotSwitched => will_be_allowed(),
        Reason::SystemOrganization => organization.system == Some(true) && written.resource.is_some(),
        Reason::NoGrant => !was_allowed() && !will_be_allowed(),
        Reason::BaseRole | Reason::Role | Reason::GroupRole | Reason::Share | Reason::Unowned => false,
    }
}

/// Whether the explanation names the grant's role, and the user really has that role by the route that it
/// names.
fn names_the_true_source(
    evaluator: &Evaluator<'_>,
    source: Source<'_>,
    target: &Target<'_>,
    why: &str,
) -> bool {
    let (org, user) = (evaluator.organization, evaluator.user);
    match source {
        Source::BaseRole(base) => why.contains(&base.label) && user.base_role.as_ref() == Some(&base.name),
        Source::Legacy(role) => why.contains(&role.name) && org.in_legacy_mode(),
        Source::Role(role) => why.contains(&role.name) && org.user_has_role(user, role),
        Source::GroupRole(group, role) => {
            why.contains(&format!("{} of the group {}", role.name, group.name))
                && user.groups.contains(&group.id)
                && group.roles.iter().any(|assignment| assignment.role == role.id)
        }
        Source::Share(holder, role) => {
            why.contains(&format!("as {}", role.name))
                && target
                    .shares
                    .iter()
                    .any(|share| share.holder == holder && share.assignment.role == role.id)
        }
        Source::Unowned => why.contains("open to every user"),
    }
}
