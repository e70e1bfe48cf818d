//! Sidebar Pages: the legacy setting of which pages of the product each manager may open.

use std::sync::Arc;

use domain::command::UserEdit;
use domain::model::catalog::Operation;
use domain::model::user::{User, UserId};
use domain::support::wording::join_list;
use domain::{Authority, Command, Organization};
use leptos::prelude::*;

use super::settings::{legacy_settings, switched_notice};
use crate::pages::shared::person::person;
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{CardHead, Checkboxes, FormStart, ListState, Page, PageResult, SelectOption, view};

/// Whether the legacy settings restrict this user.
fn is_bound(organization: &Organization, user: &User) -> bool {
    organization.base_role_of(user).is_some_and(|base| base.is_customizable())
}

pub fn page(ctx: &OrgContext) -> PageResult {
    let (authority, list) = (ctx.authority()?, ListState::new(ctx));
    let (legacy, mapping) = legacy_settings(&authority)?;
    let labels = &ctx.organization.catalog().labels;
    let mut users = authority.users(&list.search());
    users.retain(|user| is_bound(&ctx.organization, user));
    if list.sort == "pages" {
        users.sort_by_key(|user| user.sidebar_pages.as_ref().map_or(mapping.pages.len(), Vec::len));
    }
    let head = view! {
        {list.column("name", "User", true)}
        {list.column("pages", "Pages they may open", false)}
        <th scope="col"><span class="visually-hidden">"Change"</span></th>
    };
    let row = |user: &Arc<User>| {
        let pages = match user.sidebar_pages.as_deref() {
            None => "All pages".into(),
            Some([]) => "No page".into(),
            Some(pages) => join_list(
                &pages.iter().map(|page| labels.page(page)).collect::<Vec<String>>(),
                mapping.pages.len(),
            ),
        };
        let href = format!("{}#sidebar-pages", ctx.paths().user(user.id));
        let change = view! { <a class="button small" href=href aria-label=format!("Change the pages of {}", user.display_name())>"Change"</a> };
        view! { <tr><td>{person(ctx, user)}</td> <td>{pages}</td> <td class="end">{(!legacy.switched).then_some(change)}</td></tr> }
    };
    let body = view! {
        {switched_notice(ctx, legacy)}
        {list.search_bar("users", Vec::new())}
        {list.table(list.paged(users), head, row, ("No managers yet", "Invite one, then choose their pages here."))}
    };
    Ok(Page::new("Sidebar Pages", body).lead("The pages of the product that each manager may open."))
}

/// The form on a user's own page. `None` unless the legacy settings restrict them.
pub fn sidebar_pages_form(ctx: &OrgContext, authority: &Authority<'_>, user: &User) -> Option<AnyView> {
    let catalog = ctx.organization.catalog();
    let mapping = catalog
        .legacy
        .as_ref()
        .filter(|_| ctx.organization.in_legacy_mode() && is_bound(&ctx.organization, user))?;
    let why_read_only = crate::pages::shared::reasons::why_not(authority.require(Operation::ManageRoles));
    let form = ctx
        .form::<SaveSidebarPages>()
        .with("user", user.id)
        .expect_version(user.version)
        .editable_if(why_read_only.is_none());
    let options =
        mapping.pages.keys().map(|page| SelectOption::new(page, catalog.labels.page(page))).collect();
    let values = mapping.pages.keys().filter(|page| user.has_page(page)).cloned().collect();
    let form = view! {
        <form method="post" action=form.action() class="card stack" id="sidebar-pages">
            <CardHead title="Sidebar Pages" text="Until the organization switches, these and the Business Fields decide. A custom role has no effect yet." />
            <FormStart form=&form />
            <Checkboxes form=&form name="sidebar_pages" label="Pages they may open" options values hint=why_read_only.unwrap_or_default() />
            {form.footer("Save Sidebar Pages")}
        </form>
    };
    Some(form)
}

#[server(prefix = "/actions", endpoint = "legacy/sidebar-pages")]
pub async fn save_sidebar_pages(
    org: domain::OrganizationId,
    user: UserId,
    version: u64,
    #[server(default)] sidebar_pages: Vec<String>,
) -> ActionResult {
    let edit = UserEdit { sidebar_pages: Some(Some(sidebar_pages)), ..UserEdit::default() };
    OrgContext::authorize(org)
        .await?
        .commit(Command::UpdateUser { id: user, seen: Some(version), edit })
        .await?;
    Ok(ActionSuccess::notice("The Sidebar Pages are saved."))
}
