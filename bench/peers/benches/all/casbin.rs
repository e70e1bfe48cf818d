//! The workload in Casbin.
//!
//! Everything is a link in Casbin's role graph. Its usual model, with a policy line for each grant, would scan
//! all of those lines for each decision.

use std::sync::Arc;

use anyhow::Result;
use bench::Contender;
use bench::workload::{self, Workload};
use casbin::{CoreApi, DefaultModel, DefaultRoleManager, Enforcer, MemoryAdapter};
use parking_lot::RwLock;

const QUESTIONS: usize = 10_000;
const MOST_LINKS: usize = 100;

/// A user as a member of their group: a node with no links of its own, so that a search ends there.
fn seat(user: &str) -> String {
    format!("seat of {user}")
}

pub fn enter(workload: &Workload) -> Result<Contender<'_>> {
    let reach = if workload.has_tree() { " && g(r.obj, r.seat)" } else { "" };
    let model = format!(
        "[request_definition]\nr = sub, act, obj, seat\n[policy_definition]\np = sub\n[role_definition]\ng = _, _\n\
         [policy_effect]\ne = some(where (p.eft == allow))\n[matchers]\nm = g(r.sub, r.act){reach}"
    );
    let start =
        async { Enforcer::new(DefaultModel::from_str(&model).await?, MemoryAdapter::default()).await };
    let mut enforcer = tokio::runtime::Builder::new_current_thread().build()?.block_on(start)?;
    enforcer.set_role_manager(Arc::new(RwLock::new(DefaultRoleManager::new(MOST_LINKS))))?;

    let graph = enforcer.get_role_manager();
    let link = |from: String, to: String| graph.write().add_link(&from, &to, None);
    for (index, permissions) in workload.roles.iter().enumerate() {
        permissions
            .iter()
            .for_each(|&permission| link(workload::role(index), workload::permission(permission)));
    }
    for (index, user) in workload.users.iter().enumerate() {
        link(workload::user(index), workload::role(user.role));
        user.group.into_iter().for_each(|home| link(workload::group(home), seat(&workload::user(index))));
    }
    for (index, parent) in workload.parents.iter().enumerate() {
        parent.iter().for_each(|&parent| link(workload::group(index), workload::group(parent)));
    }
    for (index, &home) in workload.documents.iter().enumerate() {
        link(workload::document(index), workload::group(home));
    }

    let requests = workload.questions[..QUESTIONS].iter().map(|question| (question, seat(&question.user)));
    Ok(Contender::new(requests.collect(), move |(question, seat)| {
        let document = question.document.as_deref().unwrap_or_default();
        enforcer.enforce((&question.user, &question.permission, document, seat)).is_ok_and(|allowed| allowed)
    }))
}
