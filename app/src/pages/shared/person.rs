//! The table cell for a user.

use domain::model::user::User;
use leptos::prelude::*;

use crate::request::OrgContext;
use crate::ui::{Avatar, view};

/// A user's avatar, name and email, linking to their page if the viewer may open it.
pub fn person(ctx: &OrgContext, user: &User) -> AnyView {
    let name = user.display_name();
    let title = match ctx.authority().is_ok_and(|authority| authority.sees_user(user)) {
        true => view! { <a class="name" href=ctx.paths().user(user.id)>{name.clone()}</a> },
        false => view! { <strong>{name.clone()}</strong> },
    };
    view! {
        <div class="person">
            <Avatar name=name.clone() />
            <div>
                {title}
                {(name != user.email).then(|| view! { <p class="muted">{user.email.clone()}</p> })}
            </div>
        </div>
    }
}
