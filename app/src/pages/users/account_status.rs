//! The status of a user's account: making a password link, disabling or enabling it, and deleting it.

use domain::command::UserEdit;
use domain::model::catalog::Operation;
use domain::model::resource::Holder;
use domain::model::user::{User, UserId};
use domain::support::message::Noun;
use domain::support::wording::pluralize;
use domain::{Authority, Command, OrganizationId, Refusal};
use leptos::prelude::*;
use store::identity::links::Purpose;

use crate::pages::shared::next_page;
use crate::pages::shared::reasons::why_not;
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{ButtonLink, CardHead, Confirmation, PageResult, Tone, Warnings, view};

const WITHDRAW: &str = "Withdraw invitation";

fn set_disabled(id: UserId, disabled: bool) -> Command {
    Command::UpdateUser { id, seen: None, edit: UserEdit { disabled: Some(disabled), ..UserEdit::default() } }
}

/// The "Account" card: a row for each action that the viewer has the permission for. An action that would
/// still be refused shows the reason in place of its button.
pub fn card(ctx: &OrgContext, authority: &Authority<'_>, user: &User) -> Option<AnyView> {
    let may = |operation: Operation| authority.may_on_user(operation, user);

    let step = |title: &'static str, text: &str, command: Command, control: AnyView| match why_not(
        ctx.dry_run(&command),
    ) {
        None => row(title, text.to_owned(), Some(control)),
        Some(why) => row(title, why, None),
    };
    let mut steps = Vec::new();
    if !user.disabled
        && !authority.is(user)
        && (may(Operation::UpdateUsers) || authority.may_handle_invitation_of(user))
    {
        let (title, text) = match user.invited {
            true => ("Invitation", "Not accepted yet. A new link cancels the one before."),
            false => ("Password", "Make a one-time link with which they choose a new one."),
        };
        let button = ctx.form::<IssueLink>().with("user", user.id).button("Make a link", "button", "");
        steps.push(step(title, text, Command::IssueLink { user: user.id }, button));
    }
    if may(Operation::UpdateUsers) && user.disabled {
        let button = ctx
            .form::<SetDisabled>()
            .with("user", user.id)
            .with("disabled", false)
            .button("Enable", "button", "");
        steps.push(step(
            "Enable",
            "Gives back all the access shown above.",
            set_disabled(user.id, false),
            button,
        ));
    } else if may(Operation::UpdateUsers) {
        let button =
            view! { <ButtonLink label="Disable" href=ctx.paths().disable_user(user.id) tone=Tone::Danger /> };
        steps.push(step(
            "Disable",
            "Ends their access at once. It can be undone.",
            set_disabled(user.id, true),
            button,
        ));
    }
    if authority.may_delete_user(user) {
        let (title, text) = match user.invited {
            true => (WITHDRAW, "Their link stops working, and they are removed from the organization."),
            false => ("Delete", "Removes them from the organization for good."),
        };
        let button =
            view! { <ButtonLink label=title href=ctx.paths().delete_user(user.id) tone=Tone::Danger /> };
        steps.push(step(title, text, Command::DeleteUser { id: user.id, seen: None }, button));
    } else if let Some(why) = why_not(authority.require(Operation::DeleteUsers)).filter(|_| !steps.is_empty())
    {
        steps.push(row("Delete", why, None));
    }
    (!steps.is_empty()).then(|| view! { <section class="card"><CardHead title="Account" /> <ul class="rows">{steps}</ul></section> })
}

fn row(title: &'static str, text: String, control: Option<AnyView>) -> AnyView {
    view! { <li><span class="choice-text"><strong>{title}</strong> <span class="muted">{text}</span></span> {control}</li> }
}

fn back(ctx: &OrgContext, user: &User) -> (String, String) {
    (user.display_name(), ctx.paths().user(user.id))
}

pub fn confirm_disable(ctx: &OrgContext) -> PageResult {
    let user = ctx.authority()?.user_named(ctx.param("id"))?;
    let review = ctx.review(&set_disabled(user.id, true))?;
    let form = ctx.form::<SetDisabled>().with("user", user.id).with("disabled", true);
    let text = format!(
        "{} is signed out everywhere, their keys and links stop working, and every decision about them becomes a denial. Their roles are kept for when they are enabled again.",
        user.email
    );
    let title = format!("Disable {}?", user.display_name());
    Ok(Confirmation { form, title, button: "Disable user", back: back(ctx, user) }
        .page(view! { <p>{text}</p> <Warnings warnings=review.warnings /> }))
}

pub fn confirm_delete(ctx: &OrgContext) -> PageResult {
    let user = ctx.authority()?.user_named(ctx.param("id"))?;
    ctx.dry_run(&Command::DeleteUser { id: user.id, seen: None })?;
    let form = ctx.form::<DeleteUser>().with("user", user.id).with("version", user.version);
    let owned = match ctx.organization.resources_held_by(Holder::User(user.id)).count() {
        0 => String::new(),
        owned => {
            format!(
                " What they own ({}) stays, without them as an owner.",
                pluralize(owned, "record", "records")
            )
        }
    };
    let (name, email) = (user.display_name(), &user.email);
    let (title, button, text) = match user.invited {
        true => (
            format!("Withdraw the invitation of {name}?"),
            WITHDRAW,
            format!(
                "The link for {email} stops working, and they are removed. You can invite them again later.{owned}"
            ),
        ),
        false => (
            format!("Delete {name}?"),
            "Delete user",
            format!("{email} loses all access, with their password and keys. This cannot be undone.{owned}"),
        ),
    };
    Ok(Confirmation { form, title, button, back: back(ctx, user) }.page(view! { <p>{text}</p> }))
}

#[server(prefix = "/actions", endpoint = "users/link")]
pub async fn issue_link(org: OrganizationId, user: UserId) -> ActionResult {
    let ctx = OrgContext::authorize(org).await?;
    let link = ctx.store().identity().issue_link(org, ctx.author(), user, Purpose::SetPassword).await?;
    let user = ctx.organization.user(user).ok_or_else(|| Refusal::no_such(Noun::User))?;
    Ok(ActionSuccess::notice("The link is ready.").showing(ctx.one_time_link(&user.email, &link)))
}

#[server(prefix = "/actions", endpoint = "users/set-disabled", name = SetDisabled)]
pub async fn set_user_disabled(org: OrganizationId, user: UserId, disabled: bool) -> ActionResult {
    let ctx = OrgContext::authorize(org).await?;
    ctx.commit(set_disabled(user, disabled)).await?;
    let notice = if disabled { "The user is disabled." } else { "The user is enabled." };
    Ok(ActionSuccess::notice(notice).then(ctx.paths().user(user)))
}

#[server(prefix = "/actions", endpoint = "users/delete")]
pub async fn delete_user(org: OrganizationId, user: UserId, version: u64) -> ActionResult {
    let ctx = OrgContext::authorize(org).await?;
    let committed = ctx.commit(Command::DeleteUser { id: user, seen: Some(version) }).await?;
    let notice = match ctx.organization.user(user).filter(|user| user.invited) {
        Some(user) => format!("Withdrew the invitation of {}.", user.display_name()),
        None => "The user is deleted.".into(),
    };
    Ok(ActionSuccess::notice(notice).then(next_page::user(&ctx, &committed, user)))
}
