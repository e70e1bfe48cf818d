//! The workload in Cedar: one policy over an entity hierarchy.
//!
//! The hierarchy's transitive closure and the requests are built beforehand, so only `is_authorized` is timed.

use std::collections::{HashMap, HashSet};

use anyhow::Result;
use bench::Contender;
use bench::workload::{self, Question, Workload};
use cedar_policy::{
    Authorizer, Context, Decision, Entities, Entity, EntityId, EntityUid, PolicySet, Request,
    RestrictedExpression,
};

const BY_ROLE: &str = "permit(principal, action, resource) when { principal in action };";
const BY_DIVISION: &str =
    "permit(principal, action, resource) when { principal in action && resource in principal.group };";

/// Enough questions to overflow the CPU's caches, without making the run slow.
const QUESTIONS: usize = 50_000;

pub fn enter(workload: &Workload) -> Result<Contender<'_>> {
    let named = |kind: &str| {
        let kind = kind.parse()?;
        anyhow::Ok(move |name: &str| {
            EntityUid::from_type_name_and_id(Clone::clone(&kind), EntityId::new(name))
        })
    };
    let (user, role, action) = (named("User")?, named("Role")?, named("Action")?);
    let (group, document) = (named("Group")?, named("Document")?);
    let within = |index: usize| group(&workload::group(index));

    let mut entities: Vec<Entity> = Vec::new();
    for (index, permissions) in workload.roles.iter().enumerate() {
        let actions = permissions.iter().map(|&permission| action(&workload::permission(permission)));
        entities.push(Entity::new_no_attrs(role(&workload::role(index)), actions.collect()));
    }
    for (index, member) in workload.users.iter().enumerate() {
        let home =
            member.group.map(|home| ("group".into(), RestrictedExpression::new_entity_uid(within(home))));
        let parents = HashSet::from([role(&workload::role(member.role))]);
        entities.push(Entity::new(user(&workload::user(index)), HashMap::from_iter(home), parents)?);
    }
    for (index, parent) in workload.parents.iter().enumerate() {
        entities.push(Entity::new_no_attrs(within(index), parent.map(within).into_iter().collect()));
    }
    for (index, &home) in workload.documents.iter().enumerate() {
        entities.push(Entity::new_no_attrs(document(&workload::document(index)), [within(home)].into()));
    }
    let entities = Entities::from_entities(entities, None)?;
    let policies: PolicySet = if workload.has_tree() { BY_DIVISION } else { BY_ROLE }.parse()?;

    let request = |question: &Question| {
        let resource = document(question.document.as_deref().unwrap_or_default());
        anyhow::Ok(Request::new(
            user(&question.user),
            action(&question.permission),
            resource,
            Context::empty(),
            None,
        )?)
    };
    let requests: Vec<Request> =
        workload.questions[..QUESTIONS].iter().map(request).collect::<Result<_>>()?;
    let authorizer = Authorizer::new();
    Ok(Contender::new(requests, move |request| {
        authorizer.is_authorized(request, &policies, &entities).decision() == Decision::Allow
    }))
}
