//! The staff accounts: listing, inviting and disabling them.

use domain::model::user::Status;
use leptos::prelude::*;
use store::identity::staff::Member;
use store::{Account, StaffId};

use crate::request::CurrentUser;
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{Avatar, CardHead, FormStart, ListState, Page, PageResult, TextField, status_badge, view};

pub async fn page(viewer: CurrentUser) -> PageResult {
    let team = viewer.store().identity().staff(viewer.author()).await?;
    let (list, form) = (ListState::new(&viewer), viewer.form::<InviteStaff>());
    let head = view! { <th scope="col">"Name"</th> <th scope="col">"Status"</th> <th scope="col"><span class="visually-hidden">"Actions"</span></th> };
    let row = |member: Member| {
        view! {
            <tr>
                <td>
                    <div class="person">
                        <Avatar name=&member.name />
                        <div><strong>{member.name.clone()}</strong> <p class="muted">{member.email.clone()}</p></div>
                    </div>
                </td>
                <td>{status_badge(member.status)}</td>
                <td class="end">{(viewer.account != Account::Staff(member.id)).then(|| buttons(&viewer, &member))}</td>
            </tr>
        }
    };
    let body = view! {
        {list.table(list.paged(team), head, row, ("No staff yet", "Invite a colleague below."))}
        <form method="post" action=form.action() class="card stack">
            <CardHead title="Invite a colleague" text="You get a one-time link to send them." />
            <FormStart form=&form />
            <div class="grid">
                <TextField form=&form name="name" label="Name" required=true />
                <TextField form=&form name="email" label="Email" required=true />
            </div>
            {form.footer("Create invitation")}
        </form>
    };
    Ok(Page::new("Team", body).lead("Staff can open and change every organization. Disabling one ends their sessions and deletes their staff keys."))
}

fn buttons(viewer: &CurrentUser, member: &Member) -> AnyView {
    let toggle = viewer
        .form::<SetStaffDisabled>()
        .with("staff", member.id.0)
        .with("disabled", member.status != Status::Disabled);
    if member.status == Status::Disabled {
        return toggle.button("Enable", "button small", &member.name);
    }
    let link = viewer.form::<IssueStaffLink>().with("staff", member.id.0);
    view! { {link.button("Make a link", "button small", &format!("for {}", member.name))} " " {toggle.button("Disable", "button small danger", &member.name)} }
}

#[server(prefix = "/actions", endpoint = "staff/team/invite")]
pub async fn invite_staff(#[server(default)] name: String, #[server(default)] email: String) -> ActionResult {
    let viewer = CurrentUser::authenticate().await?;
    let (member, link) = viewer.store().identity().invite_staff(viewer.author(), &email, &name).await?;
    Ok(ActionSuccess::notice(format!("Invited {}.", member.name))
        .showing(viewer.one_time_link(&member.email, &link)))
}

#[server(prefix = "/actions", endpoint = "staff/team/link")]
pub async fn issue_staff_link(staff: StaffId) -> ActionResult {
    let viewer = CurrentUser::authenticate().await?;
    let link = viewer.store().identity().issue_staff_link(viewer.author(), staff).await?;
    Ok(ActionSuccess::notice("The link is ready.")
        .showing(viewer.one_time_link(&viewer.store().identity().staff_member(staff).await?.email, &link)))
}

#[server(prefix = "/actions", endpoint = "staff/team/set-disabled")]
pub async fn set_staff_disabled(staff: StaffId, disabled: bool) -> ActionResult {
    let viewer = CurrentUser::authenticate().await?;
    let member = viewer.store().identity().set_staff_disabled(viewer.author(), staff, disabled).await?;
    Ok(ActionSuccess::notice(format!("{} {}.", if disabled { "Disabled" } else { "Enabled" }, member.name)))
}
