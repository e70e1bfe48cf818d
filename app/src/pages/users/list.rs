//! The users list: its filters and buttons. Its columns are in `list_columns`.

use domain::Organization;
use domain::decision::Target;
use domain::model::catalog::Operation;
use domain::model::group::GroupId;
use domain::model::user::Status;
use leptos::prelude::*;

use super::list_columns::Columns;
use crate::pages::shared::hints::hint_list;
use crate::request::OrgContext;
use crate::ui::{ButtonLink, ListState, Page, PageResult, SelectOption, Tone, view};

pub fn page(ctx: &OrgContext) -> PageResult {
    let (authority, list) = (ctx.authority()?, ListState::new(ctx));
    authority.require_somewhere(Operation::ReadUsers)?;
    let organization: &Organization = &ctx.organization;
    let role = Some(ctx.query("role"))
        .filter(|api_id| !api_id.is_empty())
        .map(|api_id| authority.role(api_id))
        .transpose()?;
    let group = ctx.query("group").parse().ok().map(|id| authority.group(GroupId(id))).transpose()?;
    if let Some(group) = group {
        authority.require_on(Operation::ReadMembers, &Target::group(organization, group), "")?;
    }
    let candidates = match (group, role) {
        (Some(group), _) => Some(organization.members(group.id).collect()),
        (_, Some(role)) => Some(organization.users_having(role)),
        _ => None,
    };
    let mut users = match candidates {
        Some(candidates) => authority.users_among(candidates, &list.search()),
        None => authority.users(&list.search()),
    };
    if let Some(role) = role {
        users.retain(|user| organization.user_has_role(user, role));
    }
    if let Some(status) = Some(ctx.query("status")).filter(|status| !status.is_empty()) {
        users.retain(|user| user.status().name() == status);
    }
    let columns = Columns::new(ctx, authority);
    columns.sort(&mut users, list.sort);

    let statuses = [Status::Active, Status::Invited, Status::Disabled]
        .map(|status| SelectOption::new(status.name(), domain::support::wording::humanize(status.name())));
    let filters = vec![(
        "status",
        "Status",
        [SelectOption::new("", "Any status")].into_iter().chain(statuses).collect(),
    )];
    let body = view! {
        {hint_list(ctx, &authority.user_hints())}
        {list.search_bar("users", filters)}
        {list.table(list.paged(users), columns.header(&list), |user| columns.row(user), ("No users yet", "Invite the first one."))}
    };
    let lead = match (role, group) {
        (Some(role), _) => format!("Those who hold the role {}.", role.name),
        (_, Some(group)) => format!("The members of {}.", group.name),
        _ => format!("The people of {}.", organization.settings().name),
    };
    let invite = view! { <ButtonLink label="Invite user" href=ctx.paths().new_user() tone=Tone::Accent /> };
    let import = view! { <ButtonLink label="Import" href=ctx.paths().import_users() /> };
    let actions = view! {
        <a class="button" href=ctx.paths().users_csv() download>"Export"</a>
        {authority.require_import().is_ok().then_some(import)}
        {authority.may_somewhere(Operation::CreateUsers).then_some(invite)}
    };
    Ok(Page::new("Users", body).lead(lead).actions(actions))
}
