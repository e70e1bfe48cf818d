//! Previews the switch from the legacy system to custom roles, or back: whose access would change, and how.

use std::collections::HashMap;
use std::slice;
use std::sync::Arc;

use axum::http::Method;
use domain::impact::{Cohort, Effect, Impact};
use domain::legacy_migration::{BuiltinChange, HeldRole, Report, Step};
use domain::model::catalog::{Operation, PermissionId};
use domain::model::user::{User, UserId};
use domain::support::message::{ApiMessage, Noun};
use domain::{Authority, Catalog, Refusal};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::support::{
    ApiRequest, Endpoint, NoBody, PageQuery, PreviewDelegation, PreviewLists, Query, SearchQuery, Tenant,
};
use crate::api::v2::list::{listed, paged_list};
use crate::http::error::ApiResult;

const MAX_NAMED: usize = 10;
const MAX_GROUPS: usize = 1_000;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(
            Method::GET,
            "/v2/org/{org_id}/switch_to_custom_roles/preview",
            "What the next switch would do, to custom roles or back",
            preview,
        ),
        Endpoint::new(
            Method::GET,
            "/v2/org/{org_id}/switch_to_custom_roles/preview/users",
            "Everyone whose access or role it would change, or who has something prepared",
            users,
        ),
    ]
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct SwitchQuery {
    /// Previews a switch that keeps everyone's access.
    keep_access: Option<bool>,
}

#[derive(Debug, Serialize, ToSchema)]
struct SwitchPreview {
    org_id: i64,
    /// Send it with the switch, which is then refused if anything has changed since.
    version: u64,
    /// switch, switch_keeping_access or switch_back.
    step: &'static str,
    people_compared: usize,
    /// How many people's access changes, prepared or not.
    people_affected: usize,
    builtin_roles: Vec<SwitchedBuiltin>,
    roles_made: Vec<GeneratedRole>,
    roles_removed: Vec<GeneratedRole>,
    /// Those for whom nothing was prepared, grouped by change. Empty when everyone's access is kept.
    changes: Vec<SwitchGroup>,
    /// Those who were given a role or share of their own, grouped likewise.
    prepared: Vec<SwitchGroup>,
    /// How many groups are left out, past the largest 1,000 of each list. The list of users covers everyone.
    groups_left_out: usize,
    /// Who could newly assign which roles, and who no longer could.
    delegations: Vec<PreviewDelegation>,
}

#[derive(Debug, Serialize, ToSchema)]
struct SwitchedBuiltin {
    api_id: String,
    name: String,
    added: Vec<String>,
    removed: Vec<String>,
    /// The organization has edits to it, which count only on custom roles.
    edited: bool,
    /// On custom roles.
    holders: usize,
}

#[derive(Debug, Serialize, ToSchema)]
struct GeneratedRole {
    /// Its key in the switch's `role_names`. Another name does not change it.
    api_id: String,
    name: String,
    permissions: Vec<String>,
    holders: SomePeople,
}

#[derive(Debug, Serialize, ToSchema)]
struct SwitchGroup {
    people: SomePeople,
    #[serde(flatten)]
    change: SwitchEffect,
}

#[derive(Debug, Serialize, ToSchema)]
struct SomePeople {
    count: usize,
    /// The emails of the first ten.
    first: Vec<String>,
}

#[derive(Debug, Default, Serialize, ToSchema)]
struct SwitchEffect {
    gains: Vec<String>,
    loses: Vec<String>,
    /// Permissions whose reach or end date changes, or that change only on shared records.
    altered: Vec<String>,
    /// All of it in sentences, with reaches, dates and records.
    summary: Vec<String>,
}

#[derive(Debug, Serialize, ToSchema)]
struct SwitchedUser {
    id: String,
    email: String,
    /// They were given a role or share of their own.
    prepared: bool,
    /// The API id of the generated role that they get, or that switching back takes away.
    generated_role: Option<String>,
    #[serde(flatten)]
    change: SwitchEffect,
}

paged_list!(SwitchedUserList { users: SwitchedUser });

async fn report(request: &ApiRequest, options: SwitchQuery) -> ApiResult<(Tenant<'_>, Step, Report)> {
    let tenant = request.tenant(None).await?;
    tenant.reader(Operation::ManageRoles, Noun::Organization)?;
    let already_migrated = || Refusal::conflict("", ApiMessage::NoSwitchToPreview);
    let step = Step::next(
        tenant.organization.legacy().ok_or_else(already_migrated)?,
        options.keep_access == Some(true),
    );
    let report =
        request.store().previews().migration_report(request.author, &tenant.organization, step).await?;
    Ok((tenant, step, report))
}

fn names(catalog: &Catalog, permissions: impl IntoIterator<Item = PermissionId>) -> Vec<String> {
    permissions.into_iter().map(|id| catalog.permission(id).name.clone()).collect()
}

fn first_people(reader: &Authority<'_>, users: &[Arc<User>]) -> SomePeople {
    let first = users.iter().filter(|user| reader.sees_user(user)).take(MAX_NAMED);
    SomePeople { count: users.len(), first: first.map(|user| user.email.clone()).collect() }
}

/// What happens to `users`, who are some or all of the cohort.
fn effect(reader: &Authority<'_>, cohort: &Cohort, users: &[Arc<User>]) -> SwitchEffect {
    let cohorts = vec![Cohort { users: users.to_vec(), shifts: cohort.shifts.clone() }];
    let findings = Impact { cohorts, ..Impact::default() }.findings();
    let summary = findings.iter().map(|finding| finding.sentence(reader)).collect();
    let mut effect = SwitchEffect { summary, ..SwitchEffect::default() };
    for shift in &cohort.shifts {
        let list = match shift.effect {
            _ if shift.period.from.is_some() => &mut effect.altered,
            Effect::Gains(_) => &mut effect.gains,
            Effect::Loses => &mut effect.loses,
            _ => &mut effect.altered,
        };
        list.push(reader.organization.catalog().permission(shift.permission).name.clone());
    }
    effect.altered.dedup();
    effect
}

async fn preview(
    request: ApiRequest,
    Query(options): Query<SwitchQuery>,
    _: NoBody,
) -> ApiResult<SwitchPreview> {
    let (tenant, step, report) = report(&request, options).await?;
    let (reader, catalog) = (tenant.authority()?, tenant.organization.catalog());
    let builtin = |change: &BuiltinChange| SwitchedBuiltin {
        api_id: change.role.api_id.clone(),
        name: change.role.name.clone(),
        added: names(catalog, change.added.iter().copied()),
        removed: names(catalog, change.removed.iter().copied()),
        edited: change.edited,
        holders: change.holders,
    };
    let role = |HeldRole { role, holders }: &HeldRole| GeneratedRole {
        api_id: role.api_id.clone(),
        name: role.name.clone(),
        permissions: names(catalog, role.grants.permissions()),
        holders: first_people(&reader, holders),
    };
    let group = |cohort: &Cohort| SwitchGroup {
        people: first_people(&reader, &cohort.users),
        change: effect(&reader, cohort, &cohort.users),
    };
    Ok(SwitchPreview {
        org_id: tenant.organization.id().0,
        version: report.revision,
        step: step.name(),
        people_compared: report.compared,
        people_affected: report.people_affected(),
        builtin_roles: report.builtins.iter().map(builtin).collect(),
        roles_made: report.made.iter().map(role).collect(),
        roles_removed: report.removed.iter().map(role).collect(),
        changes: report.changed.iter().take(MAX_GROUPS).map(group).collect(),
        prepared: report.prepared.iter().take(MAX_GROUPS).map(group).collect(),
        groups_left_out: [&report.changed, &report.prepared]
            .map(|all| all.len().saturating_sub(MAX_GROUPS))
            .iter()
            .sum(),
        delegations: PreviewLists::new(&reader).delegations(&report.delegations),
    })
}

async fn users(
    request: ApiRequest,
    (Query(options), Query(search), Query(page)): (Query<SwitchQuery>, Query<SearchQuery>, Query<PageQuery>),
    _: NoBody,
) -> ApiResult<SwitchedUserList> {
    let (tenant, _, report) = report(&request, options).await?;
    let reader = tenant.authority()?;
    let (mut cohorts, mut roles) =
        (HashMap::<UserId, (&Cohort, bool)>::new(), HashMap::<UserId, &String>::new());
    for (list, prepared) in [(&report.changed, false), (&report.prepared, true)] {
        cohorts.extend(
            list.iter().flat_map(|cohort| cohort.users.iter().map(move |user| (user.id, (cohort, prepared)))),
        );
    }
    for HeldRole { role, holders } in report.made.iter().chain(&report.removed) {
        roles.extend(holders.iter().map(|user| (user.id, &role.api_id)));
    }
    let mut concerned = reader.users(&search.words());
    concerned.retain(|user| cohorts.contains_key(&user.id) || roles.contains_key(&user.id));
    let show = |user: &Arc<User>| {
        let found = cohorts.get(&user.id);
        SwitchedUser {
            id: user.id.to_string(),
            email: user.email.clone(),
            prepared: found.is_some_and(|&(_, prepared)| prepared),
            generated_role: roles.get(&user.id).map(|&api_id| api_id.clone()),
            change: found
                .map(|(cohort, _)| effect(&reader, cohort, slice::from_ref(user)))
                .unwrap_or_default(),
        }
    };
    Ok(listed(page.of(concerned), show).into())
}
